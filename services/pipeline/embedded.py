"""A whole assessment on this machine, with no broker."""

import multiprocessing
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeAlias

from renfort.notes import Language
from services.outputs.results_json import read_results
from services.pipeline import publishing, stages
from services.pipeline.out_folder import CACHE, reusable_plan, staged
from services.pipeline.store import Store

Progress: TypeAlias = Callable[[str, int, int], None]  # a stage, its steps done, and in all
_Step: TypeAlias = Callable[[], object]
_POOL_FROM_CHUNKS = 4  # below this, starting processes costs more than it saves


@dataclass(frozen=True, kw_only=True)
class Request:
    model: Path
    project: Path | None = None
    out: Path
    previous: Path | None = None
    language: Language = "en"


def run_embedded(request: Request, processes: int = 1, progress: Progress | None = None) -> None:
    """Runs the five stages. With several `processes`, the caller's main module must be guarded."""
    previous = request.previous
    if previous:
        read_results(previous)  # a wrong folder is refused before the work, not after it
    earlier_plan = reusable_plan(previous) if previous else None
    clock = _Clock(progress or (lambda *_: None))
    with staged(request.out) as folder, ExitStack() as stack:
        store = Store(folder / CACHE, previous / CACHE if previous and earlier_plan else None)
        with clock.stage("read"):
            inputs = stages.read(store, request.model, request.project)
        with clock.stage("analyse"):
            plan_key = stages.analyse(store, inputs, earlier_plan)
        chunks = store.get(plan_key, stages.Plan).chunks
        pool = None
        if processes > 1 and len(chunks) >= _POOL_FROM_CHUNKS:
            context = multiprocessing.get_context("spawn")  # Windows has no fork
            pool = ProcessPoolExecutor(min(processes, len(chunks)), context)
            stack.callback(pool.shutdown, cancel_futures=True)
        with clock.stage("check"):
            checks = [partial(stages.check, store, chunk) for chunk in chunks]
            for done, _ in enumerate(_each(checks, pool), start=1):
                clock.progress("check", done, len(chunks))
        language = request.language
        outputs: dict[str, _Step] = {
            "write": partial(publishing.write, store, plan_key, request.model, folder, language),
            "report": partial(publishing.report, store, plan_key, folder, language, previous),
        }
        clock.progress("write", 0, 1)
        clock.seconds |= zip(outputs, _each(list(outputs.values()), pool), strict=True)
        publishing.write_run_record(store, plan_key, folder, clock.seconds)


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


def _each(steps: Sequence[_Step], pool: ProcessPoolExecutor | None) -> Iterator[float]:
    """Runs the steps, side by side if there is a pool, and yields the seconds that each took."""
    return pool.map(_timed, steps) if pool else map(_timed, steps)


def _timed(step: _Step) -> float:
    start = time.perf_counter()
    step()
    return time.perf_counter() - start
