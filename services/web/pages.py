"""The web pages. They only show; what they change, they change through the API."""

import re
from typing import Annotated

from fastapi import APIRouter, Form, Request
from fastapi.responses import HTMLResponse, RedirectResponse, Response

from services.jobs.digests import gravest_changes, latest_digests, load_digest
from services.jobs.job import all_jobs, load_job
from services.jobs.nightly import read_schedule
from services.jobs.views import health, job_view
from services.web import api
from services.web.forms import TheDesk
from services.web.guard import COOKIE, same, session_of
from services.web.rendering import page

_RECENT = 100
_SESSION_S = 30 * 86400

router = APIRouter(include_in_schema=False)


@router.get("/")
def home(desk: TheDesk) -> HTMLResponse:
    jobs = all_jobs(desk.data)
    return page(
        "home",
        jobs=[job_view(job) for job in jobs[:_RECENT]],
        count=len(jobs),
        problems=health(desk.data, desk.broker).problems,
    )


@router.get("/jobs/{job_id}")
def job_page(desk: TheDesk, job_id: str) -> HTMLResponse:
    job = load_job(desk.data, job_id)
    view = job_view(job)
    problems = health(desk.data, desk.broker).problems if view.progress else []
    return page("job", job=view, gravest=gravest_changes(job.results()), problems=problems)


@router.get("/projects")
def projects_page(desk: TheDesk) -> HTMLResponse:
    return page("projects", projects=api.list_projects(desk).projects)


@router.get("/projects/{name}")
def project_page(desk: TheDesk, name: str) -> HTMLResponse:
    return page("project", project=api.get_project(desk, name))


@router.get("/digests")
@router.get("/digests/{digest_id}")
def digest_page(desk: TheDesk, digest_id: str | None = None) -> HTMLResponse:
    digests = latest_digests(desk.data, 30)
    return page(
        "digest",
        digest=load_digest(desk.data, digest_id) if digest_id else next(iter(digests), None),
        digests=digests,
        schedule=read_schedule(desk.data),
        has_scheduler=health(desk.data, desk.broker).scheduler,
    )


@router.get("/docs")
def api_page(request: Request) -> HTMLResponse:
    """Our own rendering of the schema: Swagger's page would load scripts from another site."""
    return page("api", schema=request.app.openapi())


@router.post("/login")
def log_in(
    request: Request, token: Annotated[str, Form()] = "", target: Annotated[str, Form()] = "/"
) -> Response:
    expected = request.app.state.token
    if expected and not same(token.strip(), expected):
        return page("login", 401, target=target, is_wrong=True)
    is_ours = re.fullmatch(r"(/[\w%.~-]+)+", target, re.ASCII) and target != "/login"
    response = RedirectResponse(target if is_ours else "/", 303)
    if expected:
        is_secure = request.headers.get("origin", "").startswith("https:")
        response.set_cookie(
            COOKIE, session_of(expected), _SESSION_S, secure=is_secure, httponly=True
        )
    return response
