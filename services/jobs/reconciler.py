"""Compares the ledgers with the queue, and sends again what a fault has lost."""

import logging
import math

from services.jobs import presence
from services.jobs.broker import Broker, task_id
from services.jobs.digests import seal_digests
from services.jobs.errors import Conflict, NotFound
from services.jobs.folder import DataFolder, age_s, names_in
from services.jobs.job import Job, load_job, remove_job
from services.jobs.records import LaterFormat

ROUNDS_PER_LEASE = 4
_ABANDONED_AFTER_LEASES = 30

log = logging.getLogger(__name__)


def reconcile(data: DataFolder, broker: Broker) -> None:
    """One round, for the jobs of this worker's engine and those whose engine is gone."""
    engine = presence.this_engine()
    if not broker.take_turn(engine, 0.9 * data.settings.lease_s / ROUNDS_PER_LEASE):
        return
    waiting = broker.waiting(engine)
    others = {worker.engine for worker in presence.alive(data, "worker")} - {engine}
    for job_id in sorted(names_in(data.open), key=lambda name: -age_s(data.open / name)):
        try:
            job = _still_open(data, job_id)
            if job and job.record.engine not in others:
                _resume(job, broker, waiting)
        except Conflict as error:
            log.warning("Job %s is left aside. %s", job_id, error)
            if not isinstance(error, LaterFormat):  # which a later worker will take
                (data.open / job_id).unlink(missing_ok=True)
        except OSError as error:
            log.warning("Job %s cannot be resumed yet: %s", job_id, error)
    seal_digests(data)


def _still_open(data: DataFolder, job_id: str) -> Job | None:
    marker = data.open / job_id
    # A marker that is gone is of a job that has just ended, whose results are being fetched.
    abandoned = _ABANDONED_AFTER_LEASES * data.settings.lease_s < age_s(marker) < math.inf
    try:
        job = load_job(data, job_id)
        if abandoned and job.record.trigger == "assess":  # the command that waited is gone
            remove_job(data, job_id)
    except NotFound:
        if abandoned:
            marker.unlink(missing_ok=True)
        return None
    job.tidy()
    return job if job.is_open() else None


def _resume(job: Job, broker: Broker, waiting: set[str]) -> None:
    if job.record.engine != presence.this_engine():
        if job.record.trigger == "assess":
            return  # it must equal the embedded run of the version that asked
        log.info("Job %s starts afresh: no worker has its engine, %s", job.id, job.record.engine)
        job = job.moved_to(presence.this_engine())
    ledger = job.ledger
    lost = [s for s in ledger.due() if task_id(job, s) not in waiting and not ledger.is_held(s)]
    if lost:
        log.info("Job %s: sending %s again", job.id, ", ".join(lost[:5]))
        broker.send(job, lost)
