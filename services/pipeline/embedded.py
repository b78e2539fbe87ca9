"""A whole assessment on this machine, with no broker."""

import multiprocessing
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TypeAlias

from renfort.notes import Language
from services.outputs.results_json import read_results
from services.pipeline import publishing, stages
from services.pipeline.out_folder import CACHE, reusable_plan, staged
from services.pipeline.process import release_memory, tune_process
from services.pipeline.store import Store

Progress: TypeAlias = Callable[[str, int, int], None]  # a stage, its steps done, and in all
_Step: TypeAlias = Callable[[], object]
_Wait: TypeAlias = Callable[[], float]  # sees a step to its end, and gives the seconds it took
_LATER_MODULES = (
    "renfort.columns.assess",
    "renfort.sizing.building",
    "ifc_mapping.writing.assessed",
    "services.workbook.quantities",
    "services.report.page",
)


@dataclass(frozen=True, kw_only=True)
class Request:
    model: Path
    project: Path | None = None
    out: Path
    previous: Path | None = None
    language: Language = "en"


def run_embedded(request: Request, processes: int = 1, progress: Progress | None = None) -> None:
    """Runs the five stages. With several `processes`, the caller's main module must be guarded."""
    previous, language = request.previous, request.language
    if previous:
        read_results(previous)  # a wrong folder is refused before the work, not after it
    earlier_plan = reusable_plan(previous) if previous else None
    clock = _Clock(progress or (lambda *_: None))
    with staged(request.out) as folder, ExitStack() as stack:
        store = Store(folder / CACHE, previous / CACHE if previous and earlier_plan else None)
        with clock.stage("read"):
            inputs = stages.read(store, request.model, request.project)
        full_chunks = store.get(inputs, stages.Inputs).member_count // stages.CHUNK_SIZE
        processes = min(processes, full_chunks)
        start = stack.enter_context(_starter(processes))
        checks = _Checks(store, start, pooled=processes > 1)
        with clock.stage("analyse"):
            checks.make_room()
            plan_key = stages.analyse(store, inputs, earlier_plan, checks.start)
        with clock.stage("check"):
            checks.finish(plan_key, clock.progress)
        clock.progress("write", 0, 1)
        write = start(partial(publishing.write, store, plan_key, request.model, folder, language))
        report = start(partial(publishing.report, store, plan_key, folder, language, previous))
        clock.seconds |= {"write": write(), "report": report()}
        publishing.write_run_record(store, plan_key, folder, clock.seconds)


class _Checks:
    """Beams and slabs are checked as the analysis yields them, and columns after them."""

    def __init__(self, store: Store, start: Callable[[_Step], _Wait], pooled: bool) -> None:
        self._store, self._start, self._pooled = store, start, pooled
        self._waits: list[_Wait] = []

    def start(self, chunk: str) -> None:
        self._waits.append(self._start(partial(stages.check, self._store, chunk)))
        if len(self._waits) == 1:
            self.make_room()  # the factorised stiffness is no longer needed

    def finish(self, plan_key: str, progress: Progress) -> None:
        chunks, early = self._store.get(plan_key, stages.Plan).chunks, len(self._waits)
        for chunk in chunks[early:]:
            self.start(chunk)
        self.make_room()
        for done, wait in enumerate(self._waits, start=1):
            wait()
            progress("check", done, len(chunks))
            if self._pooled and done == early < len(chunks):
                publishing.harmonised(self._store, plan_key)  # once, for both later stages
                self.make_room()

    def make_room(self) -> None:
        if self._pooled:
            release_memory()


class _Clock:
    def __init__(self, progress: Progress) -> None:
        self.progress = progress
        self.seconds: dict[str, float] = {}

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        self.progress(name, 0, 1)
        start = time.perf_counter()
        yield
        self.seconds[name] = time.perf_counter() - start


@contextmanager
def _starter(processes: int) -> Iterator[Callable[[_Step], _Wait]]:
    """A function that starts a step in a pool; with no pool, a step runs when it is waited for."""
    if processes < 2:
        yield lambda step: partial(_timed, step)
        return
    context = multiprocessing.get_context("spawn")  # Windows has no fork
    pool = ProcessPoolExecutor(processes, context, initializer=tune_process)
    try:
        for _ in range(processes):  # they get ready while this process solves the building
            pool.submit(_import_stages)
        yield lambda step: pool.submit(_timed, step).result
    finally:
        pool.shutdown(cancel_futures=True)


def _import_stages() -> None:
    for module in _LATER_MODULES:
        import_module(module)


def _timed(step: _Step) -> float:
    start = time.perf_counter()
    step()
    return time.perf_counter() - start
