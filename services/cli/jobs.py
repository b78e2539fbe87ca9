"""The commands that talk to the service: submit and status."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated
from urllib.parse import quote

import typer

from renfort.errors import InputError
from services.cli.console import BAD_INPUT, JsonOption, Lang, print_json, progress_bar, tell

if TYPE_CHECKING:
    from services.web.client import Client, Json, Part

_LOCAL = "http://127.0.0.1:8000"

Url = Annotated[
    str, typer.Option("--url", metavar="URL", envvar="RENFORT_URL", help="The service's address.")
]
Token = Annotated[str | None, typer.Option(envvar="RENFORT_TOKEN", help="The service's token.")]
Wait = Annotated[bool, typer.Option("--wait", help="Show progress until the end.")]
Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Wait, and download the outputs into a folder.")
]


def submit(
    models: Annotated[
        list[Path] | None,
        typer.Argument(metavar="MODEL", help="None: use the stored model of --name."),
    ] = None,
    project: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="The project file. If repeated, a.ifc takes a.toml."),
    ] = None,
    name: Annotated[
        str | None, typer.Option(help="The project on the service. Default: the model's name.")
    ] = None,
    lang: Annotated[Lang | None, typer.Option(help="Language of the report.")] = None,
    tonight: Annotated[
        bool, typer.Option("--tonight", help="Only store the files, for the nightly run.")
    ] = False,
    wait: Wait = False,
    out: Out = None,
    url: Url = _LOCAL,
    token: Token = None,
    as_json: JsonOption = False,
) -> None:
    """Send the service a model, or new loads for one that it has."""
    from services.web.client import Client

    models = models or []
    if not models and not name:
        raise InputError("Give a MODEL, or the --name of a project whose model is stored.")
    if tonight and (wait or out or len(models) > 1):
        raise InputError("--tonight stores one project and runs nothing: no --wait, no --out.")
    client = Client(url, token)
    parts = [("model", path.name, path) for path in models] + _project_parts(project or [])
    fields: dict[str, str] = {"lang": lang.code} if lang else {}
    stored = f"/api/projects/{quote(name or models[0].stem, safe='')}"
    if tonight:
        answer = client.post(f"{stored}/inputs", parts, fields)
        tell(f"Stored for the nightly run: {client.url}{stored.removeprefix('/api')}")
        return print_json(answer) if as_json else None
    if models:
        jobs = client.post("/api/jobs", parts, fields | ({"name": name} if name else {}))["jobs"]
    else:
        jobs = [client.post(f"{stored}/rerun", parts, fields)]
    for job in jobs:
        tell(f"Submitted {job['model']}: {client.url}/jobs/{job['id']}")
        if not job["project_file"]:
            tell("Warning: with no --project, only self weight and the model's own loads act.")
    _follow(client, jobs, wait, out, as_json)


def status(
    job_ids: Annotated[
        list[str] | None, typer.Argument(metavar="[JOB]...", help="None: list the jobs.")
    ] = None,
    name: Annotated[str | None, typer.Option(help="List only this project's jobs.")] = None,
    wait: Wait = False,
    out: Out = None,
    url: Url = _LOCAL,
    token: Token = None,
    as_json: JsonOption = False,
) -> None:
    """Show the service's jobs, wait for them, or download results."""
    from services.web.client import Client

    client = Client(url, token)
    if job_ids:
        jobs = [client.job(job_id) for job_id in job_ids]
    elif out:
        raise InputError("--out needs the JOB to download. `renfort status` lists them.")
    else:
        jobs = client.get("/api/jobs", **({"name": name} if name else {}))["jobs"]
        jobs = [job for job in jobs if job["progress"] or not wait]
        if not jobs:
            tell("No job is waiting or running." if wait else "There are no jobs.")
    _follow(client, jobs, wait, out, as_json)


def _project_parts(projects: Sequence[Path]) -> list["Part"]:
    """The project files, checked here so that a slip costs no upload, and their tables."""
    from services.jobs.tables import tables_beside

    tables: list[Part] = []
    for project in projects:
        found = tables_beside(project)
        if found is None:
            raise InputError(
                f"{project}: its survey or forces lie outside its folder, where the service will "
                "not look. Move them beside it, and name them by a relative path."
            )
        tables += [("files", name, path.resolve()) for name, path in found.items()]
    return [("project", path.name, path) for path in projects] + list(dict.fromkeys(tables))


def _follow(
    client: "Client", jobs: list["Json"], wait: bool, out: Path | None, as_json: bool
) -> None:
    if any(job["progress"] for job in jobs):
        for problem in client.get("/health").get("problems", []):
            tell(f"Warning: {problem}")
    if jobs and (wait or out):
        with progress_bar() as bar:
            jobs = client.wait(jobs, lambda current: bar(*_progress(current)))
    for job in jobs:
        if out and job["state"] == "done":
            client.download(job, out if len(jobs) == 1 else out / _subfolder(job, jobs))
    if as_json:
        print_json({"jobs": jobs})
    else:
        for job in jobs:
            typer.echo(_line(job))
    if wait or out:
        _exit_on_failure(jobs)


def _subfolder(job: "Json", jobs: Sequence["Json"]) -> str:
    from services.jobs.bundles import check_name

    is_alone = sum(other["name"] == job["name"] for other in jobs) == 1
    return check_name(job["name"] if job["name"] and is_alone else job["id"], "project name")


def _progress(jobs: Sequence["Json"]) -> tuple[str, int, int]:
    percent = sum(job["progress"]["percent"] if job["progress"] else 100 for job in jobs)
    if len(jobs) > 1:
        label = f"{sum(not job['progress'] for job in jobs)} of {len(jobs)} jobs ended"
    else:
        label = _state(jobs[0]) if jobs[0]["progress"] else "ending"
    return label, percent, 100 * len(jobs)


def _state(job: "Json") -> str:
    return str(job["progress"]["stage"] if job["state"] == "running" else job["state"])


def _line(job: "Json") -> str:
    from services.cli.tables import summary_line

    if job["summary"]:
        changes = ", ".join(f"{count} {kind}" for kind, count in (job["changes"] or {}).items())
        detail = summary_line(job["summary"])
        detail += f"; changes: {changes or 'none'}" if job["previous"] else ""
    elif job["state"] == "running":
        detail = f"{_state(job)}, {job['progress']['percent']} %"
    else:
        detail = job["error"]["message"] if job["error"] else ""
    return f"{job['id']}  {job['state']:9}  {job['name'] or job['model']}  {detail}".rstrip()


def _exit_on_failure(jobs: Sequence["Json"]) -> None:
    unfinished = [job for job in jobs if job["state"] != "done"]
    for job in unfinished:
        tell(f"Error: {job['error']['message'] if job['error'] else 'the job was cancelled.'}")
    if unfinished:
        is_input = all(job["error"] and job["error"]["code"] == "bad_input" for job in unfinished)
        raise typer.Exit(BAD_INPUT if is_input else 1)
