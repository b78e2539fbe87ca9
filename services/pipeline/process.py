"""Threads and memory of the running process."""

import ctypes
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager


def tune_process() -> None:
    """For Renfort's own processes, before numpy is imported. A caller's is left as it is."""
    # Threaded BLAS sums in an order that depends on the machine, and the results must not.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    gc.set_threshold(100_000, 50, 100)  # records are many and long-lived


@contextmanager
def without_collection() -> Iterator[None]:
    """For a stage that holds millions of records to its end: collecting would only walk them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def release_memory() -> None:
    """Hands freed memory back for other processes to use: glibc would keep it."""
    gc.collect()  # the analysis model is full of cycles
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
