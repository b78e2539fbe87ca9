"""Settings for the processes that are Renfort's own. The library leaves its caller's alone."""

import gc
import os


def tune_process() -> None:
    """To be called before numpy is imported."""
    # Threaded BLAS sums in an order that depends on the machine, and the results must not.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    # Records are many, long-lived and free of cycles: collecting often only walks them again.
    gc.set_threshold(100_000, 50, 100)
