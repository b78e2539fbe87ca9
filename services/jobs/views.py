"""Jobs, projects and health as the API gives them and the pages show them."""

from collections.abc import Sequence
from datetime import datetime
from typing import Literal
from urllib.parse import quote

from pydantic import BaseModel, Field

from renfort.notes import Language
from services.jobs import presence
from services.jobs.broker import Broker
from services.jobs.bundles import files_in
from services.jobs.folder import DataFolder, names_in
from services.jobs.job import Job
from services.jobs.ledger import CHECK, Ledger, stage_of
from services.jobs.projects import Project
from services.jobs.records import Failure, Outcome, Trigger

State = Literal["queued", "running", "done", "failed", "cancelled"]
# Where each stage starts and ends on the bar, from its usual share of the time.
_PERCENT = {"read": (0, 20), "analyse": (20, 45), CHECK: (45, 80), "write": (80, 98)}


class Progress(BaseModel):
    stage: str = Field(description="read, analyse, check or write.")
    done: int = Field(description="Steps of this stage that are done.")
    total: int = Field(description="Steps of this stage; for `check`, chunks of members.")
    percent: int = Field(description="An estimate, for the whole job.")


class JobView(BaseModel):
    id: str
    name: str | None = Field(description="Its project; null for a run of `assess --broker`.")
    state: State = Field(description="`done`, `failed` and `cancelled` are final.")
    progress: Progress | None = Field(None, description="Until it ends.")
    error: Failure | None = Field(None, description="When it has failed.")
    summary: dict[str, int] | None = Field(None, description="Elements by status, when done.")
    previous: str | None = Field(None, description="The job that it reused and is compared with.")
    changes: dict[str, int] | None = Field(None, description="Changes since `previous`, by kind.")
    recomputed: int | None = Field(None, description="Elements whose checks ran.")
    files: dict[str, str] = Field(description="Each output's address, by its name, when done.")
    model: str
    project_file: str | None
    lang: Language
    trigger: Trigger
    engine: str = Field(description="Identifies the code and catalogue that compute it.")
    created: datetime
    ended: datetime | None = None


class ProjectView(BaseModel):
    name: str
    model: str
    project_file: str | None
    lang: Language
    inputs: dict[str, str] = Field(description="Each stored input's address, by its name.")
    changed: bool | None = Field(
        description="Whether the inputs differ from its last job's. Null in a list of projects."
    )
    jobs: list[JobView] = Field(description="Its history, newest first.")


class Health(BaseModel):
    status: Literal["ok", "degraded"] = Field(description="`ok`: a job submitted now would run.")
    problems: list[str] = []
    broker: bool | None = None
    workers: int | None = None
    scheduler: bool | None = None
    open_jobs: int | None = None
    free_mb: int | None = None


def progress_of(ledger: Ledger) -> Progress:
    stage = _shown_stage(ledger.due()[0])
    steps = [step for phase in ledger.phases() for step in phase if _shown_stage(step) == stage]
    total, done = len(steps), len(ledger.done().intersection(steps))
    start, end = _PERCENT[stage]
    percent = start + (end - start) * done // total
    return Progress(stage=stage, done=done, total=total, percent=percent)


def _shown_stage(step: str) -> str:
    return stage_of(step) if stage_of(step) in _PERCENT else "write"


def state_of(job: Job, outcome: Outcome | None) -> State:
    return outcome.state if outcome else "running" if job.ledger.has_begun() else "queued"


def job_view(job: Job) -> JobView:
    outcome = job.outcome()
    results = job.results() if outcome else None
    names = names_in(results) if results else []
    return JobView.model_validate(
        job.record.model_dump()
        | (outcome.model_dump(exclude_none=True) if outcome else {})
        | {
            "state": state_of(job, outcome),
            "progress": None if outcome else progress_of(job.ledger),
            "files": {name: f"/api/jobs/{job.id}/files/{quote(name)}" for name in names},
        }
    )


def project_view(project: Project, jobs: Sequence[Job], compare: bool = True) -> ProjectView:
    """To `compare` the inputs with the last job's, it reads them all."""
    address = f"/api/projects/{quote(project.name)}/inputs"
    return ProjectView(
        name=project.name,
        model=project.contents.model,
        project_file=project.contents.project_file,
        lang=project.contents.lang,
        inputs={name: f"{address}/{quote(name)}" for name in files_in(project.inputs)},
        changed=project.differs_from(jobs[0] if jobs else None) if compare else None,
        jobs=[job_view(job) for job in jobs],
    )


def by_project(jobs: Sequence[Job]) -> dict[str | None, list[Job]]:
    histories: dict[str | None, list[Job]] = {}
    for job in jobs:
        histories.setdefault(job.record.name, []).append(job)
    return histories


def health(data: DataFolder, broker: Broker) -> Health:
    is_up, workers, free_mb = broker.is_up(), len(presence.alive(data, "worker")), data.free_mb()
    faults = {
        "The broker does not answer. Jobs are kept, and run when it is back.": not is_up,
        "No worker is running. Jobs wait until `renfort worker` starts one.": not workers,
        "The disk is nearly full, so new jobs are refused.": free_mb < data.settings.min_free_mb,
    }
    problems = [text for text, holds in faults.items() if holds]
    return Health(
        status="degraded" if problems else "ok",
        problems=problems,
        broker=is_up,
        workers=workers,
        scheduler=bool(presence.alive(data, "scheduler")),
        open_jobs=len(names_in(data.open)),
        free_mb=int(free_mb),
    )
