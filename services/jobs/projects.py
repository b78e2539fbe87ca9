"""A project: a name, and the inputs that its next run will use. Its jobs are its history."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from renfort.errors import InputError
from services.jobs import records
from services.jobs.bundles import Bundle, check_name, files_in, fingerprint, stored_bundle
from services.jobs.errors import Conflict, NotFound
from services.jobs.folder import DataFolder, names_in
from services.jobs.job import INPUTS, Job
from services.jobs.presence import this_engine
from services.jobs.records import Contents

Reason = Literal["inputs_changed", "engine_changed", "retry"]
_RECORD = "project.json"


@dataclass(frozen=True)
class Project:
    name: str
    folder: Path
    contents: Contents

    @property
    def inputs(self) -> Path:
        """Users may edit these files in place, so jobs take copies of them, never links."""
        return self.folder / INPUTS

    def bundle(self) -> Bundle:
        return stored_bundle(self.inputs, self.contents)

    def differs_from(self, job: Job | None) -> bool:
        return job is None or job.record.fingerprint != fingerprint(self.inputs, self.contents)

    def reason_to_run(self, last: Job | None) -> Reason | None:
        """Why the last job no longer stands for this project."""
        if last is None or self.differs_from(last):
            return "inputs_changed"
        outcome = last.outcome()
        if outcome and last.record.engine != this_engine():
            return "engine_changed"
        if outcome and outcome.error and outcome.error.code in ("disk_full", "worker_lost"):
            return "retry"
        return None


def stage_project(staged: Path, bundle: Bundle) -> None:
    bundle.write(staged / INPUTS)
    records.write(staged / _RECORD, bundle.contents)


def commit_project(data: DataFolder, name: str, staged: Path) -> None:
    """Moves staged inputs in, the record last but for the files that it no longer needs."""
    folder = data.projects / name
    files = files_in(staged / INPUTS)
    if not (folder / _RECORD).exists():
        data.discard(folder)
        staged.rename(folder)
        return
    for file, path in files.items():
        (folder / INPUTS / file).parent.mkdir(parents=True, exist_ok=True)
        path.replace(folder / INPUTS / file)
    (staged / _RECORD).replace(folder / _RECORD)
    for file, path in files_in(folder / INPUTS).items():
        if file not in files:
            path.unlink(missing_ok=True)


def load_project(data: DataFolder, name: str) -> Project:
    with suppress(InputError):
        folder = data.projects / check_name(name, "project name")
        if contents := records.read(folder / _RECORD, Contents):
            return Project(name, folder, contents)
    raise NotFound(f"There is no project {name!r}. Submit its model first.")


def all_projects(data: DataFolder) -> list[Project]:
    projects = []
    for name in names_in(data.projects):
        with suppress(NotFound, Conflict):
            projects.append(load_project(data, name))
    return projects
