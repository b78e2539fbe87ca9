"""Health, and metrics in Prometheus's text format."""

from collections import Counter
from collections.abc import Mapping
from typing import get_args

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse

from services.jobs import records
from services.jobs.job import all_jobs
from services.jobs.settings import MB
from services.jobs.views import Health, State, health, state_of
from services.web.forms import TheDesk

router = APIRouter(tags=["monitoring"])


@router.get("/health", response_model_exclude_unset=True, responses={503: {"model": Health}})
def get_health(desk: TheDesk, request: Request, response: Response) -> Health:
    """200 if a job would run, else 503. Without the token it gives only `status`."""
    found = health(desk.data, desk.broker)
    response.status_code = 200 if found.status == "ok" else 503
    return found if request.state.is_trusted else Health(status=found.status)


@router.get("/metrics", response_class=PlainTextResponse)
def get_metrics(desk: TheDesk) -> str:
    """Gauges in Prometheus's text format."""
    found = health(desk.data, desk.broker)
    jobs = [(job, job.outcome()) for job in all_jobs(desk.data)]
    states = Counter(state_of(job, outcome) for job, outcome in jobs)
    failures = Counter(outcome.error.code for _, outcome in jobs if outcome and outcome.error)
    oldest = min((job.record.created for job, outcome in jobs if not outcome), default=None)
    age_s = (records.now() - oldest).total_seconds() if oldest else 0
    by_state = {f'{{state="{state}"}}': states[state] for state in get_args(State)}
    by_code = {f'{{code="{code}"}}': failures[code] for code in get_args(records.FailureCode)}
    gauges = (
        _gauge("jobs", "Stored jobs.", by_state),
        _gauge("failed_jobs", "Stored jobs that failed.", by_code),
        _gauge("oldest_open_job_seconds", "Age of the oldest job not ended.", {"": age_s}),
        _gauge("queue_limit", "The most open jobs.", {"": desk.data.settings.max_queue}),
        _gauge("workers", "Workers alive.", {"": found.workers or 0}),
        _gauge("broker_up", "Whether the broker answers.", {"": bool(found.broker)}),
        _gauge("scheduler_up", "Whether a scheduler is alive.", {"": bool(found.scheduler)}),
        _gauge("disk_free_bytes", "Room in the data folder.", {"": (found.free_mb or 0) * MB}),
    )
    return "".join(gauges)


def _gauge(name: str, meaning: str, values: Mapping[str, float]) -> str:
    lines = [f"# HELP renfort_{name} {meaning}", f"# TYPE renfort_{name} gauge"]
    lines += [f"renfort_{name}{labels} {round(value)}" for labels, value in values.items()]
    return "\n".join(lines) + "\n"
