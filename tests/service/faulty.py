"""`renfort`, with faults that a test can switch on. Only the parent of the workers imports it."""

import os
import resource
import signal
import time
from pathlib import Path

import ifcopenshell

from services.cli.app import main
from services.pipeline import engine, stages
from workers.app import preload

preload()
real_open, real_check = ifcopenshell.open, stages.check


def faulty_open(path, *args, **kwargs):
    if Path(path).stem == "crash":
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        os.kill(os.getpid(), signal.SIGSEGV)
    if Path(path).stem == "hog":
        _held = b"x" * 700 * 1024**2
        time.sleep(600)
    if Path(path).stem == "hang":
        time.sleep(600)
    return real_open(path, *args, **kwargs)


def gated_check(*args):
    """Says that it has begun, then waits while the test holds the gate shut."""
    gates = Path(os.environ["TEST_GATES"])
    (gates / f"checking-{os.getpid()}").touch()
    while (gates / "shut").exists():
        time.sleep(0.05)
    return real_check(*args)


def run():
    ifcopenshell.open, stages.check = faulty_open, gated_check
    stages.CHUNK_SIZE = 5  # so that the smallest building is spread too
    if os.environ.get("TEST_OTHER_ENGINE"):
        engine._LIBRARIES += ("celery",)
    engine._library_versions.cache_clear()
    engine.engine_hash.cache_clear()
    main()
