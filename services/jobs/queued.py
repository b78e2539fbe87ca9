"""`renfort assess --broker`: one job through the workers, with the embedded run's outputs."""

import os
import shutil
import time
from contextlib import suppress

from renfort.errors import InputError, RenfortError
from services.files import file_hash
from services.jobs import presence
from services.jobs.broker import Broker
from services.jobs.bundles import Bundle
from services.jobs.desk import Desk
from services.jobs.errors import BrokerDown, NotFound
from services.jobs.folder import DataFolder
from services.jobs.job import PREVIOUS, Job, accept, remove_job
from services.jobs.ledger import READ, Ledger
from services.jobs.records import Contents, Outcome, StepResult
from services.jobs.settings import load_settings
from services.jobs.tables import tables_beside
from services.jobs.views import progress_of
from services.jobs.work import copy_previous, store_of
from services.pipeline import stages
from services.pipeline.embedded import Progress, Request
from services.pipeline.out_folder import staged

_POLL_S = 0.1
_MORE_PATIENT_ONCE_BEGUN = 4  # time for a worker or a broker to be restarted


def run_queued(request: Request, broker: str, progress: Progress | None = None) -> None:
    data = DataFolder(load_settings())
    desk = Desk(data, Broker(broker, data))
    with staged(request.out) as folder:
        job = _submit(desk, request)
        try:
            outcome = _wait(job, desk.broker, progress or (lambda *_: None))
            results = job.results()
            if results is None:
                raise _error(outcome, request)
            shutil.copytree(results, folder, dirs_exist_ok=True)
        finally:
            with suppress(NotFound):
                remove_job(data, job.id)


def _submit(desk: Desk, request: Request) -> Job:
    bundle, is_whole = _bundle(request)
    with desk.data.staging() as folder:
        if request.previous:
            copy_previous(request.previous, folder / PREVIOUS)
        try:
            desk.broker.ping()
        except BrokerDown as error:
            raise InputError(str(error)) from error
        desk.require_places(1)
        desk.data.require_room()
        record = desk.stage(folder, bundle, None, "assess")
        if not is_whole:
            # Workers read nothing outside a job, so tables that lie elsewhere are read here.
            ledger = Ledger(folder / "runs" / record.engine, desk.data.settings.lease_s)
            start = time.perf_counter()
            key = stages.read(store_of(folder, ledger.out), request.model, request.project)
            ledger.record(READ, StepResult(key=key, seconds=time.perf_counter() - start))
        job = accept(desk.data, folder, record)
    desk.broker.send(job, job.ledger.due())
    return job


def _bundle(request: Request) -> tuple[Bundle, bool]:
    """The files for the workers, and whether they are all that reading needs."""
    model, project = request.model, request.project
    # Bad input is refused at once, in the embedded run's words.
    tables = tables_beside(project) if project else {}
    file_hash(model)
    files = {model.name: model}
    if project and tables is not None:
        files |= {project.name: project} | tables
    name = project.name if project and tables is not None else None
    contents = Contents(model=model.name, project_file=name, lang=request.language)
    return Bundle(contents, files), tables is not None


def _wait(job: Job, broker: Broker, progress: Progress) -> Outcome:
    patience = job.data.settings.patience_s
    hopeful, has_run = time.monotonic(), False
    while (outcome := job.outcome()) is None:
        if not job.folder.exists():
            raise RenfortError("The job was deleted on the service.")
        with suppress(FileNotFoundError):
            os.utime(job.data.open / job.id)  # tells the reconciler that someone still waits
        if obstacle := _obstacle(job, broker):
            progress("waiting for a worker", 0, 1)
            if time.monotonic() - hopeful > patience * (_MORE_PATIENT_ONCE_BEGUN if has_run else 1):
                raise RenfortError(obstacle)
        else:
            hopeful, has_run = time.monotonic(), job.ledger.has_begun()
            state = progress_of(job.ledger)
            progress(state.stage, state.done, state.total)
        time.sleep(_POLL_S)
    return outcome


def _obstacle(job: Job, broker: Broker) -> str | None:
    """Why the job cannot go on at present."""
    try:
        broker.ping()
    except BrokerDown as error:
        return str(error)
    engines = {worker.engine for worker in presence.alive(job.data, "worker")}
    if not engines:
        return (
            f"No worker is running on the data folder {job.data.root}. Start one with "
            f"`renfort worker --broker {broker.label}` and the same RENFORT_DATA_DIR."
        )
    if job.record.engine not in engines:
        return (
            f"The workers run another version of Renfort (engine {', '.join(sorted(engines))}; "
            f"this is {job.record.engine}). Install the same version, and restart them."
        )
    return None


def _error(outcome: Outcome, request: Request) -> RenfortError:
    if outcome.error is None:
        return RenfortError("The job was cancelled on the service.")
    message = outcome.error.message
    if outcome.error.code != "bad_input":
        return RenfortError(message)
    for path in filter(None, (request.model, request.project)):
        if message.startswith(path.name):  # workers know a file by its name alone
            return InputError(f"{path}{message.removeprefix(path.name)}")
    return InputError(message)
