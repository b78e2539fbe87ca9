"""Steps of an embedded run, done in other processes of this machine."""

import atexit
import gc
import multiprocessing
import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from importlib import import_module
from typing import TypeVar

from renfort.errors import RenfortError
from services.pipeline.process import release_memory, tune_process

T = TypeVar("T")

_STOPPED = (
    "A process of this run was stopped. The machine may have run out of memory, or the IFC "
    "library may have crashed on this model. Close other programs, or export the model again."
)


class Pool:
    """With no executor, a step runs in this process when it is waited for."""

    def __init__(self, executor: ProcessPoolExecutor | None = None) -> None:
        self._executor = executor

    def start(self, step: Callable[[], T]) -> Callable[[], T]:
        """Gives a function that waits for the step's result."""
        if self._executor is None:
            return step
        future: Future[T] = self._executor.submit(_run, step)
        return future.result

    def make_room(self) -> None:
        """Hands this process's freed memory over to the others."""
        if self._executor is not None:
            release_memory()


@contextmanager
def pool_of(processes: int, modules: Iterable[str] = ()) -> Iterator[Pool]:
    """Each process imports `modules` at once, while the caller gets its first step ready."""
    if processes < 1:
        yield Pool()
        return
    context = multiprocessing.get_context("spawn")  # Windows has no fork
    executor = ProcessPoolExecutor(processes, context, initializer=_prepare, initargs=(modules,))
    try:
        for _ in range(processes):
            executor.submit(int)  # a process is only started for a step
        yield Pool(executor)
    except BaseException as error:
        executor.shutdown(cancel_futures=True)  # no step may write once the caller cleans up
        if isinstance(error, BrokenProcessPool):
            raise RenfortError(_STOPPED) from error
        raise
    executor.shutdown()


def _prepare(modules: Iterable[str]) -> None:
    """Garbage is collected before a step, when there is little else, and never at the end."""
    tune_process()
    gc.disable()
    import_all(modules)
    gc.freeze()
    atexit.register(os._exit, 0)


def _run(step: Callable[[], T]) -> T:
    gc.collect()
    return step()


def import_all(modules: Iterable[str]) -> None:
    for module in modules:
        import_module(module)
