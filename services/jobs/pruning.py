"""Removing old runs, and what killed processes have left behind."""

import shutil
from contextlib import suppress
from datetime import timedelta

from services.jobs import records
from services.jobs.errors import NotFound
from services.jobs.folder import DataFolder, age_s, names_in
from services.jobs.job import Job, all_jobs, remove_job
from services.jobs.views import by_project

_DAY_S = 86400


def prunable(data: DataFolder, days: float) -> list[Job]:
    """The ended jobs older than `days`, but for each project's last job and last results."""
    cutoff = records.now() - timedelta(days=days)
    found = []
    for name, history in by_project(all_jobs(data)).items():
        kept = [history[0], next((job for job in history if job.results()), None)] if name else []
        old = (job for job in history if job.record.created < cutoff and not job.is_open())
        found += [job for job in old if job not in kept]
    return found


def prune(data: DataFolder, days: float) -> list[Job]:
    jobs = prunable(data, days)
    for job in jobs:
        with suppress(NotFound):
            remove_job(data, job.id)
    sweep(data)
    return jobs


def sweep(data: DataFolder) -> None:
    for name in names_in(data.scratch):
        if age_s(data.scratch / name) > _DAY_S:
            shutil.rmtree(data.scratch / name, ignore_errors=True)
    for name in names_in(data.alive):
        if age_s(data.alive / name) > _DAY_S:
            (data.alive / name).unlink(missing_ok=True)
