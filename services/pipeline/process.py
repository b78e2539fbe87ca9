"""Threads and memory of the running process."""

import ctypes
import gc
import os
import sys


def tune_process() -> None:
    """For Renfort's own processes, before numpy is imported. A caller's is left as it is."""
    # Threaded BLAS sums in an order that depends on the machine, and the results must not.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    # Records are many, long-lived and free of cycles: collecting often only walks them again.
    gc.set_threshold(100_000, 50, 100)


def release_memory() -> None:
    """Hands freed memory back for other processes to use: glibc would keep it."""
    gc.collect()  # the open model and the analysis model are full of cycles
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
