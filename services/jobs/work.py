"""What each step of a job does: it calls the same stage as the embedded run."""

import shutil
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import msgspec

from renfort.errors import InputError
from services.jobs import records
from services.jobs.folder import link_or_copy
from services.jobs.job import PREVIOUS, Job, all_jobs
from services.jobs.ledger import ANALYSE, CHECK, FINISH, HARMONISE, READ, REPORT, WRITE, stage_of
from services.jobs.records import Outcome, StepResult
from services.outputs.records import field_record
from services.outputs.results_json import RESULTS, read_outline, write_json
from services.outputs.run_json import RUN, read_run
from services.pipeline import publishing, stages, stored
from services.pipeline.out_folder import CACHE, reusable_plan
from services.pipeline.store import Store

CHANGES = "changes.json"
_SOURCE = "job-id"  # in a job's copy of the previous run: whose run that is


def perform(job: Job, step: str) -> None:
    """Does one step and records it. Doing it twice writes the same bytes twice."""
    start = time.perf_counter()
    result = _STEPS[stage_of(step)](job, step)
    job.ledger.record(step, result.model_copy(update={"seconds": time.perf_counter() - start}))


def copy_previous(source: Path, target: Path) -> None:
    """A job keeps its own copy of the run that it builds on, which may be pruned meanwhile."""
    read_outline(source)
    target.mkdir()
    for name in (RESULTS, RUN):
        if (source / name).exists():
            link_or_copy(source / name, target / name)
    if reusable_plan(source) and (source / CACHE).is_dir():
        shutil.copytree(source / CACHE, target / CACHE, copy_function=link_or_copy)


def store_of(folder: Path, out: Path) -> Store:
    """The store of the job in `folder`, backed by its previous run's."""
    return Store(out / CACHE, folder / PREVIOUS / CACHE if _earlier_plan(folder) else None)


def _earlier_plan(folder: Path) -> str | None:
    return reusable_plan(folder / PREVIOUS) if (folder / PREVIOUS).exists() else None


def _store(job: Job) -> Store:
    return store_of(job.folder, job.ledger.out)


def _read(job: Job, _: str) -> StepResult:
    record = job.record
    if record.name and not (job.folder / PREVIOUS).exists():
        _take_previous(job)
    project = job.inputs / record.project_file if record.project_file else None
    return StepResult(key=stages.read(_store(job), job.inputs / record.model, project, job.inputs))


def _take_previous(job: Job) -> None:
    """Takes the project's last run that finished, and is still whole."""
    for earlier in all_jobs(job.data, job.record.name):
        results = earlier.results()
        if results is None or earlier.record.created >= job.record.created:
            continue
        with job.data.staging() as staged, suppress(InputError, FileNotFoundError, shutil.Error):
            copy_previous(results, staged / PREVIOUS)
            (staged / PREVIOUS / _SOURCE).write_text(earlier.id, encoding="ascii")
            (staged / PREVIOUS).rename(job.folder / PREVIOUS)
            return


def _analyse(job: Job, _: str) -> StepResult:
    store = _store(job)
    key = stages.analyse(store, job.ledger.result(READ).key, _earlier_plan(job.folder))
    return StepResult(key=key, chunks=store.get(key, stages.Plan).chunks)


def _check(job: Job, step: str) -> StepResult:
    if step == HARMONISE:
        for kind in stored.HARMONISED_KINDS:
            stored.harmonise(_store(job), _plan(job), kind)
    else:
        index = int(step.removeprefix(f"{CHECK}-"))
        stages.check(_store(job), job.ledger.result(ANALYSE).chunks[index])
    return StepResult()


def _write(job: Job, _: str) -> StepResult:
    model = job.inputs / job.record.model
    with _outputs(job) as folder:
        publishing.write(_store(job), _plan(job), model, folder, job.record.lang)
    return StepResult()


def _report(job: Job, _: str) -> StepResult:
    previous = job.folder / PREVIOUS if (job.folder / PREVIOUS).exists() else None
    with _outputs(job) as folder:
        changes = publishing.report(_store(job), _plan(job), folder, job.record.lang, previous)
        if changes is not None and job.record.name:
            summary = dict(Counter(change.change for change in changes))
            listed = [field_record(change) for change in changes]
            write_json({"format": 1, "summary": summary, "changes": listed}, folder / CHANGES)
    return StepResult()


class _Summarised(msgspec.Struct):
    summary: dict[str, int]


def _finish(job: Job, _: str) -> StepResult:
    with _outputs(job) as folder:
        publishing.write_run_record(_store(job), _plan(job), folder, job.ledger.seconds())
    out, source = job.ledger.out, job.folder / PREVIOUS / _SOURCE
    outcome = Outcome(
        state="done",
        engine=job.record.engine,
        summary=_summary(out / RESULTS),
        recomputed=read_run(out)["recomputed"],
        previous=source.read_text(encoding="ascii") if source.exists() else None,
        changes=_summary(out / CHANGES) if (out / CHANGES).exists() else None,
    )
    return StepResult(outcome=outcome)


def _summary(path: Path) -> dict[str, int]:
    return msgspec.json.decode(path.read_bytes(), type=_Summarised).summary


def _plan(job: Job) -> str:
    return job.ledger.result(ANALYSE).key


@contextmanager
def _outputs(job: Job) -> Iterator[Path]:
    """A folder of this attempt's own, whose files join the outputs once they are all whole."""
    with job.data.staging() as staged:
        yield staged
        for path in staged.iterdir():
            records.sync(path)
            path.replace(job.ledger.out / path.name)


_STEPS = {
    READ: _read,
    ANALYSE: _analyse,
    CHECK: _check,
    WRITE: _write,
    REPORT: _report,
    FINISH: _finish,
}
