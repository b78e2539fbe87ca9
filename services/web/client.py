"""The API from the other side, for `renfort submit` and `renfort status`."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, TypeAlias
from urllib.parse import quote

import httpx

from renfort.errors import InputError, RenfortError
from services.pipeline.out_folder import staged

Json: TypeAlias = dict[str, Any]
Part: TypeAlias = tuple[str, str, Path]  # a form's field, the name to send, and the file
_BAD_INPUT = (400, 401, 403, 404, 413, 422)
_POLL_S = 0.5
_RESTART_S = 120  # how long a wait outlasts a server that is down


class Unreachable(RenfortError):
    """The service does not answer."""


class Client:
    def __init__(self, url: str, token: str | None) -> None:
        self.url = (url if "://" in url else f"http://{url}").rstrip("/")
        try:
            self._http = httpx.Client(
                base_url=self.url,
                headers={"Authorization": f"Bearer {token}"} if token else {},
                timeout=httpx.Timeout(300, connect=10),
                # A proxy named in the environment cannot reach this machine's loopback.
                trust_env=httpx.URL(self.url).host not in ("localhost", "127.0.0.1", "::1"),
            )
        except (httpx.InvalidURL, UnicodeError) as error:
            raise InputError(f"--url {url} or --token is not valid ({error}).") from error

    def get(self, path: str, **query: str) -> Json:
        with self._request("GET", path, params=query) as response:
            return self._json(response)

    def job(self, job_id: str) -> Json:
        return self.get(f"/api/jobs/{quote(job_id, safe='')}")

    def post(self, path: str, parts: Sequence[Part], fields: dict[str, str]) -> Json:
        with ExitStack() as stack:
            try:
                files = [(key, (name, stack.enter_context(p.open("rb")))) for key, name, p in parts]
            except OSError as error:
                message = f"{error.filename}: cannot be read ({error.strerror}). Check the path."
                raise InputError(message) from error
            with self._request("POST", path, data=fields, files=files) as response:
                return self._json(response)

    def wait(self, jobs: Sequence[Json], show: Callable[[Sequence[Json]], None]) -> list[Json]:
        """Polls until every job has ended, through a restart of the service if need be."""
        current, heard = list(jobs), time.monotonic()
        show(current)
        while any(job["progress"] for job in current):
            time.sleep(_POLL_S)
            try:
                current = [self.job(job["id"]) if job["progress"] else job for job in current]
                heard = time.monotonic()
            except Unreachable:
                if time.monotonic() - heard > _RESTART_S:
                    raise
            show(current)
        return current

    def download(self, job: Json, out: Path) -> None:
        with staged(out) as folder:
            for name in job["files"]:
                address = f"/api/jobs/{job['id']}/files/{quote(name, safe='')}"
                target = folder / Path(name).name
                with self._request("GET", address) as response, target.open("wb") as stream:
                    stream.writelines(response.iter_bytes())

    @contextmanager
    def _request(self, method: str, path: str, **options: Any) -> Iterator[httpx.Response]:
        try:
            with self._http.stream(method, path, **options) as response:
                if not response.is_success and (path, response.status_code) != ("/health", 503):
                    raise self._refusal(response)
                yield response
        except httpx.HTTPError as error:
            raise self._unreachable(str(error) or type(error).__name__) from error

    def _refusal(self, response: httpx.Response) -> RenfortError:
        status = response.status_code
        if status in (502, 503, 504):  # from a proxy in front of it
            return self._unreachable(f"status {status}")
        if status == 401:
            return InputError(f"{self.url} needs its token. Give --token, or set RENFORT_TOKEN.")
        detail = self._json(response).get("detail", f"{self.url} answered with status {status}.")
        return (InputError if status in _BAD_INPUT else RenfortError)(detail)

    def _json(self, response: httpx.Response) -> Json:
        response.read()
        try:
            return dict(response.json())
        except (ValueError, TypeError) as error:
            raise RenfortError(
                f"{self.url} answered with status {response.status_code}, and not as Renfort does. "
                "Check --url and the server's log."
            ) from error

    def _unreachable(self, cause: str) -> Unreachable:
        return Unreachable(
            f"Cannot reach the service at {self.url} ({cause}). "
            "Start it with `renfort serve`, or give --url."
        )
