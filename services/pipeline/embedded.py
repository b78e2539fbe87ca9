"""A whole assessment on this machine, with no broker."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeAlias

from renfort.notes import Language
from services.outputs.results_json import read_outline
from services.pipeline import publishing, stages, stored
from services.pipeline.model_source import ModelSource
from services.pipeline.out_folder import CACHE, reusable_plan, staged
from services.pipeline.pool import Pool, import_all, pool_of
from services.pipeline.store import Store

Progress: TypeAlias = Callable[[str, int, int], None]  # a stage, its steps done, and in all

LARGE_MODEL_BYTES = 3_000_000  # a smaller one is read before another process has started
_READER_MODULES = ("ifc_mapping.reading.building", "ifc_mapping.reading.selection")
_OWN_MODULES = (
    "renfort.analysis.analyse",
    "renfort.sizing.building",
    "ifc_mapping.writing.assessed",
    "services.workbook.quantities",
)
_POOL_MODULES = ("renfort.sizing.building", "renfort.columns.assess", "services.report.page")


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
        read_outline(previous)  # a wrong folder is refused before the work, not after it
    earlier_plan = reusable_plan(previous) if previous else None
    clock = _Clock(progress or (lambda *_: None))
    with staged(request.out) as folder:
        store = Store(folder / CACHE, previous / CACHE if previous and earlier_plan else None)
        with clock.stage("read"):
            inputs = _read(store, request, processes)
        processes = min(
            processes, store.get(inputs, stages.Inputs).member_count // stages.CHUNK_SIZE
        )
        with pool_of(processes if processes > 1 else 0, _POOL_MODULES) as pool:
            checks = _Checks(store, pool)
            with clock.stage("analyse"):
                plan = stages.analyse(store, inputs, earlier_plan, checks.start)
            with clock.stage("check"):
                checks.finish(plan, clock.progress)
            report = partial(publishing.report, store, plan, folder, language, previous)
            wait_for_report = pool.start(partial(_seconds_of, report))
            with clock.stage("write"):
                publishing.write(store, plan, request.model, folder, language)
            clock.seconds["report"] = wait_for_report()
        publishing.write_run_record(store, plan, folder, clock.seconds)


def _read(store: Store, request: Request, processes: int) -> str:
    """A large model is opened by a process that then ends, and takes the open file with it."""
    model, project = request.model, request.project
    if processes > 1 and model.is_file() and model.stat().st_size > LARGE_MODEL_BYTES:
        with pool_of(1, _READER_MODULES) as reader:
            from services.inputs.project import load_project  # while that process starts

            wait = reader.start(
                partial(_store_model, store, model, load_project(project).query_places)
            )
            import_all(_OWN_MODULES)
            wait()
    return stages.read(store, model, project)


def _store_model(store: Store, model: Path, queries: dict[str, str]) -> None:
    ModelSource(model, store).store_all(queries)


class _Checks:
    """Chunks are checked as the analysis yields them: beams, then slabs, then columns."""

    def __init__(self, store: Store, pool: Pool) -> None:
        self._store, self._pool = store, pool
        self._started: list[tuple[set[str], Callable[[], None]]] = []

    def start(self, chunk: str, kinds: set[str]) -> None:
        self._started.append((kinds, self._pool.start(partial(stages.check, self._store, chunk))))
        if len(self._started) == 1:
            self._pool.make_room()  # the factorised stiffness is no longer needed

    def finish(self, plan_key: str, progress: Progress) -> None:
        """Beams and slabs are harmonised, side by side, while the pool checks the columns."""
        self._pool.make_room()
        waiting, total = deque(self._started), len(self._started)

        def wait_for_next() -> None:
            _, wait = waiting.popleft()
            wait()
            progress("check", total - len(waiting), total)

        while any(not kinds.isdisjoint(stored.HARMONISED_KINDS) for kinds, _ in waiting):
            wait_for_next()
        own, *others = (
            partial(stored.harmonise, self._store, plan_key, kind)
            for kind in stored.HARMONISED_KINDS
        )
        waits = [self._pool.start(step) for step in others]
        own()
        while waiting:
            wait_for_next()
        for wait in waits:
            wait()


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


def _seconds_of(step: Callable[[], object]) -> float:
    start = time.perf_counter()
    step()
    return time.perf_counter() - start
