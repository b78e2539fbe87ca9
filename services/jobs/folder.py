"""The data folder that every part of the service shares."""

import os
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from renfort.errors import InputError
from services.jobs import records
from services.jobs.errors import DiskFull, is_disk_full
from services.jobs.settings import MB, Settings


class _Identity(records.Stored):
    id: str


class DataFolder:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.root = settings.data_dir.expanduser().resolve()
        self.jobs = self.root / "jobs"
        self.open = self.root / "open"  # an empty file for each job that has not ended
        self.projects = self.root / "projects"
        self.digests = self.root / "digests"
        self.alive = self.root / "alive"
        self.scratch = self.root / "scratch"
        try:
            self.id = self._set_up()
        except OSError as error:
            raise InputError(
                f"{self.root}: cannot be the data folder ({error.strerror}). "
                "Set RENFORT_DATA_DIR to a folder that you can write to."
            ) from error

    def _set_up(self) -> str:
        self.root.mkdir(mode=0o700, parents=True, exist_ok=True)
        for part in (self.jobs, self.open, self.projects, self.digests, self.alive, self.scratch):
            part.mkdir(exist_ok=True)
        path = self.root / "renfort.json"
        while (identity := records.read(path, _Identity)) is None:
            records.write_once(path, _Identity(id=uuid.uuid4().hex[:8]))
        return identity.id

    def free_mb(self) -> float:
        return shutil.disk_usage(self.root).free / MB

    def require_room(self) -> None:
        if self.free_mb() < self.settings.min_free_mb:
            raise DiskFull(
                f"The data folder's disk is full: {self.free_mb():,.0f} MB are left, and "
                f"RENFORT_MIN_FREE_MB asks for {self.settings.min_free_mb:,.0f}. {MAKE_ROOM}"
            )

    @contextmanager
    def staging(self) -> Iterator[Path]:
        """An empty folder on the same disk, so that what is built in it can move in one step."""
        path = self.scratch / uuid.uuid4().hex
        try:
            path.mkdir()
            yield path
        except OSError as error:
            if is_disk_full(error):
                raise DiskFull(DISK_FULL) from error
            raise
        finally:
            shutil.rmtree(path, ignore_errors=True)

    def discard(self, path: Path) -> None:
        """Removes a folder so that nobody sees half of it."""
        hidden = self.scratch / uuid.uuid4().hex
        with suppress(FileNotFoundError):
            path.rename(hidden)
        shutil.rmtree(hidden, ignore_errors=True)


MAKE_ROOM = "Free some space, for instance with `renfort prune`, and try again."
DISK_FULL = f"The data folder's disk is full. {MAKE_ROOM}"


def names_in(folder: Path) -> list[str]:
    """Sorted, without the files that are still being written."""
    try:
        return sorted(path.name for path in folder.iterdir() if not path.name.startswith("."))
    except (FileNotFoundError, NotADirectoryError):
        return []


def age_s(path: Path) -> float:
    """The time since a file was last touched; infinite if it is gone."""
    try:
        return time.time() - path.stat().st_mtime
    except FileNotFoundError:
        return float("inf")


def link_or_copy(source: Path | str, target: Path | str) -> None:
    """For files that are never changed in place."""
    try:
        os.link(source, target)
    except OSError:
        shutil.copyfile(source, target)
