"""A job: a folder that appears whole, with inputs that never change and one outcome."""

import re
import shutil
import uuid
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from services.jobs import records
from services.jobs.errors import Conflict, NotFound, is_disk_full
from services.jobs.folder import DISK_FULL, DataFolder, names_in
from services.jobs.ledger import Ledger
from services.jobs.records import Failure, JobRecord, Outcome

INPUTS, PREVIOUS = "inputs", "previous"
_RECORD, _OUTCOME = "job.json", "outcome.json"
_NO_ROOM = "if-disk-full.json"  # written beforehand, since a full disk would not take it
_ID = re.compile("[0-9a-f]{12}")


def new_id() -> str:
    return uuid.uuid4().hex[:12]


@dataclass(frozen=True)
class Job:
    data: DataFolder
    record: JobRecord

    @property
    def id(self) -> str:
        return self.record.id

    @property
    def folder(self) -> Path:
        return self.data.jobs / self.id

    @property
    def inputs(self) -> Path:
        return self.folder / INPUTS

    @property
    def ledger(self) -> Ledger:
        return self._ledger_of(self.record.engine)

    def outcome(self) -> Outcome | None:
        return records.read(self.folder / _OUTCOME, Outcome)

    def is_open(self) -> bool:
        return (self.folder / _RECORD).exists() and not (self.folder / _OUTCOME).exists()

    def results(self) -> Path | None:
        """The output folder, once the job is done."""
        outcome = self.outcome()
        return self._ledger_of(outcome.engine).out if outcome and outcome.engine else None

    def end(self, outcome: Outcome) -> None:
        """The first outcome stands: a late worker cannot undo a cancellation."""
        stamped = outcome.model_copy(update={"ended": records.now()})
        with suppress(FileNotFoundError):  # deleted meanwhile
            try:
                records.write_once(self.folder / _OUTCOME, stamped)
            except OSError as error:
                if not is_disk_full(error):
                    raise
                records.place_once(self.folder / _NO_ROOM, self.folder / _OUTCOME)
        self.tidy()

    def fail(self, failure: Failure) -> None:
        self.end(Outcome(state="failed", error=failure))

    def cancel(self) -> None:
        self.end(Outcome(state="cancelled"))

    def tidy(self) -> None:
        """Removes what a job that has ended, or was deleted, no longer needs."""
        if self.is_open():
            return
        if not (self.folder / _RECORD).exists():
            self.data.discard(self.folder)
        elif self.results() is None:
            shutil.rmtree(self.folder / "runs", ignore_errors=True)
        shutil.rmtree(self.folder / PREVIOUS, ignore_errors=True)
        (self.folder / _NO_ROOM).unlink(missing_ok=True)
        (self.data.open / self.id).unlink(missing_ok=True)

    def moved_to(self, engine: str) -> "Job":
        """The job, to be started afresh by another version of the engine."""
        record = self.record.model_copy(update={"engine": engine})
        records.write(self.folder / _RECORD, record)
        return Job(self.data, record)

    def _ledger_of(self, engine: str) -> Ledger:
        return Ledger(self.folder / "runs" / engine, self.data.settings.lease_s)


def prepare(staged: Path, record: JobRecord) -> None:
    """Completes a staged folder that holds the job's inputs."""
    records.write(staged / _RECORD, record)
    no_room = Failure(code="disk_full", message=DISK_FULL)
    records.write(staged / _NO_ROOM, Outcome(state="failed", error=no_room))


def accept(data: DataFolder, staged: Path, record: JobRecord) -> Job:
    """Makes a prepared folder a job. From here on it will end, whatever stops."""
    job = Job(data, record)
    (data.open / job.id).touch()  # first, so that no job exists which the reconciler cannot see
    try:
        staged.rename(job.folder)
    except OSError:
        if not job.folder.exists():  # else the nightly task came twice, and made it already
            raise
    return job


def load_job(data: DataFolder, job_id: str) -> Job:
    record = records.read(_folder(data, job_id) / _RECORD, JobRecord)
    if record is None:
        raise _not_found(job_id)
    return Job(data, record)


def find_job(data: DataFolder, job_id: str) -> Job | None:
    """None also for a job that this version cannot read."""
    with suppress(NotFound, Conflict):
        job = load_job(data, job_id)
        job.outcome()
        return job
    return None


def all_jobs(data: DataFolder, name: str | None = None) -> list[Job]:
    """Newest first; with a `name`, those of that project."""
    jobs = filter(None, (find_job(data, job_id) for job_id in names_in(data.jobs)))
    chosen = (job for job in jobs if name is None or job.record.name == name)
    return sorted(chosen, key=lambda job: job.record.created, reverse=True)


def remove_job(data: DataFolder, job_id: str) -> None:
    """A worker that is busy with the job notices, and stops."""
    data.discard(_folder(data, job_id))
    (data.open / job_id).unlink(missing_ok=True)


def _folder(data: DataFolder, job_id: str) -> Path:
    if not _ID.fullmatch(job_id) or not (data.jobs / job_id).exists():
        raise _not_found(job_id)
    return data.jobs / job_id


def _not_found(job_id: str) -> NotFound:
    return NotFound(f"There is no job {job_id!r}. It may have been deleted or pruned.")
