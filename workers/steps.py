"""One delivery of a step: take it, run it under the limits, and send what comes next."""

import logging
import os
import signal
import time
from functools import partial

from renfort.errors import InputError
from services.jobs.broker import Broker
from services.jobs.errors import is_disk_full
from services.jobs.folder import DISK_FULL, DataFolder
from services.jobs.job import Job, find_job
from services.jobs.ledger import FINISH, Attempt, stage_of
from services.jobs.presence import this_engine
from services.jobs.records import Failure
from services.jobs.work import perform
from services.pipeline.store import MissingRecord
from workers.isolation import Exit, SharedFlag, run_isolated

_WORTH_ANOTHER_TRY = ("crashed", "internal")
_NO_ROOM = Failure(code="disk_full", message=DISK_FULL)

log = logging.getLogger(__name__)


class _ToldToStop(Exception):
    """The worker is stopping, which is no fault of the job's."""


def run_step(data: DataFolder, broker: Broker, job_id: str, step: str, stop: SharedFlag) -> None:
    job = find_job(data, job_id)
    if job is None or job.record.engine != this_engine():
        return
    try:
        if job.is_open() and step in job.ledger.due() and (attempt := job.ledger.take(step)):
            _attempt(job, broker, step, attempt, stop)
    except OSError as error:
        if is_disk_full(error):
            job.fail(_NO_ROOM)
        elif job.is_open():
            raise
    job.tidy()


def _attempt(job: Job, broker: Broker, step: str, attempt: Attempt, stop: SharedFlag) -> None:
    ledger, allowed = job.ledger, job.data.settings.max_attempts
    if step not in ledger.due():  # finished elsewhere just now
        attempt.withdraw()
        return
    if attempt.number > allowed:
        job.fail(_lost(job, step))
        return
    log.info("Job %s: %s, attempt %d", job.id, step, attempt.number)
    try:
        failure = _Watch(job, step, attempt, stop).run()
    except _ToldToStop:
        log.info("Job %s: %s is left for the next worker", job.id, step)
        attempt.withdraw()
        return
    except (SystemExit, KeyboardInterrupt):  # the same, by a signal to this very process
        attempt.withdraw()
        raise
    if failure:
        log.warning("Job %s: %s", job.id, failure.message)
        if failure.code not in _WORTH_ANOTHER_TRY or attempt.number == allowed:
            job.fail(failure)
    elif step == FINISH and (outcome := ledger.result(FINISH).outcome):
        job.end(outcome)
        log.info("Job %s: done", job.id)
    attempt.release()
    if job.is_open():
        beside = next((phase for phase in ledger.phases() if step in phase), [])
        # Steps beside this one were sent with it.
        broker.send(job, [due for due in ledger.due() if due == step or due not in beside])


class _Watch:
    """Holds the lease while a step runs, and stops the step at a limit or a cancellation."""

    def __init__(self, job: Job, step: str, attempt: Attempt, stop: SharedFlag) -> None:
        self.job, self.step, self.attempt, self.stop = job, step, attempt, stop
        self.settings = job.data.settings
        spent = sum(job.ledger.seconds().values())
        self.deadline = time.monotonic() + self.settings.time_limit_s - spent
        self.breach: Failure | None = None

    def run(self) -> Failure | None:
        ended = run_isolated(partial(_work, self.job, self.step), self._may_go_on)
        if ended is None or not self.job.is_open():
            return self.breach
        if ended.answer:
            return Failure.model_validate_json(ended.answer)
        if ended.status != 0:
            return _crash(self.job, self.step, ended, self.attempt.number)
        return self._breach(ended.peak_mb)

    def _may_go_on(self, memory_mb: float) -> bool:
        if self.stop.is_set():
            raise _ToldToStop
        self.attempt.renew()
        self.breach = self._breach(memory_mb)
        return self.breach is None and self.job.is_open()

    def _breach(self, memory_mb: float) -> Failure | None:
        where = _where(self.job, self.step)
        if memory_mb > self.settings.memory_limit_mb:
            return Failure(
                code="memory_limit",
                message=f"{where} passed the memory limit of {self.settings.memory_limit_mb:g} MB. "
                "Split the model, or raise RENFORT_MEMORY_LIMIT_MB on the workers.",
            )
        if time.monotonic() > self.deadline:
            return Failure(
                code="time_limit",
                message=f"{where} passed the job's time limit of {self.settings.time_limit_s:g} s. "
                "Split the model, or raise RENFORT_TIME_LIMIT_S on the workers.",
            )
        return None


def _work(job: Job, step: str) -> bytes:
    """Runs in the step's own process. An error comes back as data."""
    try:
        perform(job, step)
    except Exception as error:
        return _failure(job, step, error).model_dump_json().encode()
    return b""


def _failure(job: Job, step: str, error: Exception) -> Failure:
    text = str(error).replace(f"{job.inputs}{os.sep}", "").replace(f"{job.data.root}{os.sep}", "")
    if is_disk_full(error):
        return _NO_ROOM
    if isinstance(error, InputError):
        return Failure(code="bad_input", message=text)
    if isinstance(error, MemoryError):
        message = f"{_where(job, step)} ran out of memory. Split the model, or use a larger worker."
        return Failure(code="memory_limit", message=message)
    if isinstance(error, MissingRecord):
        job.ledger.forget_results()  # the steps run again, and redo only what the store lacks
    elif job.is_open():
        log.exception("Job %s: %s failed", job.id, step)
    return Failure(
        code="internal",
        message=f"{_where(job, step)} failed ({type(error).__name__}: {text[:500]}). "
        "The worker's log has the details.",
    )


def _crash(job: Job, step: str, ended: Exit, attempts: int) -> Failure:
    cause = signal.strsignal(-ended.status) if ended.status < 0 else f"status {ended.status}"
    return Failure(
        code="crashed",
        message=f"{_where(job, step)} crashed its process ({cause}), at attempt {attempts} of "
        f"{job.data.settings.max_attempts}. The model may be damaged, or too large for the "
        "worker's memory: export it again, with the structure alone.",
    )


def _lost(job: Job, step: str) -> Failure:
    return Failure(
        code="worker_lost",
        message=f"{_where(job, step)} was begun {job.data.settings.max_attempts} times, and its "
        "worker stopped each time. Check the workers' logs and memory, and run the job again.",
    )


def _where(job: Job, step: str) -> str:
    return f"{job.record.model}: the {stage_of(step)} stage"
