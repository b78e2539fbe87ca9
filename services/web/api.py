"""The routes under /api. Their docstrings are the OpenAPI descriptions."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Depends, Query
from fastapi.responses import FileResponse
from pydantic import BaseModel

from services.jobs import records
from services.jobs.bundles import files_in
from services.jobs.digests import Digest, latest_digests, load_digest
from services.jobs.errors import Conflict, NotFound
from services.jobs.folder import names_in
from services.jobs.job import all_jobs, load_job
from services.jobs.nightly import run_night
from services.jobs.projects import all_projects, load_project
from services.jobs.views import (
    JobView,
    ProjectView,
    State,
    by_project,
    job_view,
    project_view,
    state_of,
)
from services.web.forms import InputsForm, SubmissionForm, TheDesk, require_form

_REPORT = "report.html"
# The report brings its own policy. This one adds that it cannot act as the user.
_SANDBOX = "sandbox allow-scripts allow-modals allow-downloads; frame-ancestors 'none'"
_FORM = (Depends(require_form),)
Limit = Annotated[int, Query(ge=1, description="The most to give.")]


class Problem(BaseModel):
    detail: str


class Jobs(BaseModel):
    jobs: list[JobView]


class Projects(BaseModel):
    projects: list[ProjectView]


class Digests(BaseModel):
    digests: list[Digest]


router = APIRouter(
    prefix="/api",
    responses={
        "4XX": {
            "model": Problem,
            "description": "401 no token, 403 another site, 404 unknown, 409 wrong state, "
            "413 too large, 422 bad input, 429 queue full.",
        },
        507: {"model": Problem, "description": "The disk is full."},
    },
)


@router.post("/jobs", status_code=202, dependencies=_FORM, tags=["jobs"])
def submit(desk: TheDesk, form: SubmissionForm) -> Jobs:
    """Submits one or more models, as one job each. Poll each job until its state is final."""
    return Jobs(jobs=[job_view(job) for job in desk.submit(form.upload(), form.name)])


@router.get("/jobs", tags=["jobs"])
def list_jobs(
    desk: TheDesk,
    name: Annotated[str | None, Query(description="Only this project's.")] = None,
    state: State | None = None,
    limit: Limit = 200,
    offset: Annotated[int, Query(ge=0)] = 0,
) -> Jobs:
    """Newest first."""
    jobs = all_jobs(desk.data, name)
    chosen = [job for job in jobs if state is None or state_of(job, job.outcome()) == state]
    return Jobs(jobs=[job_view(job) for job in chosen[offset : offset + limit]])


@router.get("/jobs/{job_id}", tags=["jobs"])
def get_job(desk: TheDesk, job_id: str) -> JobView:
    """Its state and progress; once done, its summary and the addresses of its outputs."""
    return job_view(load_job(desk.data, job_id))


@router.get("/jobs/{job_id}/files/{file}", response_class=FileResponse, tags=["jobs"])
def download(desk: TheDesk, job_id: str, file: str) -> FileResponse:
    """An output: `results.json`, `report.html`, `changes.json` or another of the job's `files`."""
    job = load_job(desk.data, job_id)
    results = job.results()
    if results is None:
        raise Conflict(f"Job {job_id} has no outputs: it is {state_of(job, job.outcome())}.")
    path = _one_of({name: results / name for name in names_in(results)}, file)
    if file == _REPORT:
        return FileResponse(path, headers={"Content-Security-Policy": _SANDBOX})
    return FileResponse(path, filename=file)


@router.post("/jobs/{job_id}/cancel", tags=["jobs"])
def cancel_job(desk: TheDesk, job_id: str) -> JobView:
    """Stops a job that is queued or running."""
    return job_view(desk.cancel(job_id))


@router.post("/jobs/{job_id}/rerun", status_code=202, dependencies=_FORM, tags=["jobs"])
def rerun_job(desk: TheDesk, job_id: str, form: InputsForm) -> JobView:
    """A new job from this job's stored files. Send a new `project` file to try new loads."""
    return job_view(desk.rerun_job(job_id, form.upload()))


@router.delete("/jobs/{job_id}", status_code=204, tags=["jobs"])
def delete_job(desk: TheDesk, job_id: str) -> None:
    """Stops a job and removes its files. A project goes with its last job."""
    desk.delete_job(job_id)


@router.get("/projects", tags=["projects"])
def list_projects(desk: TheDesk) -> Projects:
    """Each with its newest job only."""
    histories = by_project(all_jobs(desk.data))
    views = [
        project_view(project, histories.get(project.name, [])[:1], compare=False)
        for project in all_projects(desk.data)
    ]
    return Projects(projects=views)


@router.get("/projects/{name}", tags=["projects"])
def get_project(desk: TheDesk, name: str) -> ProjectView:
    """Its stored inputs and its history."""
    return project_view(load_project(desk.data, name), all_jobs(desk.data, name))


@router.post("/projects/{name}/inputs", dependencies=_FORM, tags=["projects"])
def store_inputs(desk: TheDesk, name: str, form: InputsForm) -> ProjectView:
    """Stores new loads or a new model for the nightly run. A new project needs a `model`."""
    return project_view(desk.store_inputs(name, form.upload()), all_jobs(desk.data, name))


@router.get("/projects/{name}/inputs/{file:path}", response_class=FileResponse, tags=["projects"])
def download_input(desk: TheDesk, name: str, file: str) -> FileResponse:
    """One of the project's stored `inputs`."""
    path = _one_of(files_in(load_project(desk.data, name).inputs), file)
    return FileResponse(path, filename=path.name, media_type="application/octet-stream")


@router.post("/projects/{name}/rerun", status_code=202, dependencies=_FORM, tags=["projects"])
def rerun_project(desk: TheDesk, name: str, form: InputsForm) -> JobView:
    """Runs the stored inputs now. Send a new `project` file for new loads on the stored model."""
    return job_view(desk.rerun_project(name, form.upload()))


@router.delete("/projects/{name}", status_code=204, tags=["projects"])
def delete_project(desk: TheDesk, name: str) -> None:
    """Removes the project with all its jobs."""
    desk.delete_project(name)


@router.get("/digests", tags=["digests"])
def list_digests(desk: TheDesk, limit: Limit = 14) -> Digests:
    """Newest first."""
    return Digests(digests=latest_digests(desk.data, limit))


@router.post("/digests", status_code=202, tags=["digests"])
def run_nightly_now(desk: TheDesk) -> Digest:
    """Does now what the night does. Poll the digest until it is `complete`."""
    return run_night(desk, f"{records.now():%Y-%m-%dT%H%M%S-%f}")


@router.get("/digests/{digest_id}", tags=["digests"])
def get_digest(desk: TheDesk, digest_id: str) -> Digest:
    """What ran since the digest before, and what changed."""
    return load_digest(desk.data, digest_id)


def _one_of(files: Mapping[str, Path], name: str) -> Path:
    """A name from a request is only ever looked up, never joined to a path."""
    if name not in files:
        raise NotFound(f"There is no file {name!r}. There are: {', '.join(files)}.")
    return files[name]
