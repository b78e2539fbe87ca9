"""Submits many jobs at once to one worker and then to two, and prints how long they took.

    python benchmarks/service.py [--jobs 50] [--workers 1 2] [--grid 3 2 4]

Each job is the demo building under its own loads, so none reuses another's work. Each worker is
a `renfort worker --concurrency 1`, on a real broker.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from importlib.resources import files
from pathlib import Path

import httpx

from ifc_mapping.sample import sample_text
from services.demo.design import CONCRETE, STEEL, Grid, floors


@contextmanager
def renfort(folder: Path, *arguments: str) -> Iterator[Path]:
    """Runs a command until the block ends, and gives its log."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("RENFORT_")}
    environment["RENFORT_DATA_DIR"] = str(folder / "data")
    with tempfile.NamedTemporaryFile(dir=folder) as log:
        command = [sys.executable, "-m", "services.cli", *arguments]
        with subprocess.Popen(command, env=environment, stdout=log, stderr=log) as process:
            try:
                yield Path(log.name)
            finally:
                process.terminate()


def wait_for(log: Path, pattern: str) -> str:
    for _ in range(1200):
        if found := re.search(pattern, log.read_text(encoding="utf-8")):
            return found[0]
        time.sleep(0.1)
    raise TimeoutError(log.read_text(encoding="utf-8"))


def measure(model: bytes, jobs: int, workers: int) -> tuple[float, int]:
    project = (files("services.demo") / "project.toml").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as stack:
        folder = Path(scratch)
        log = stack.enter_context(renfort(folder, "serve", "--port", "0", "--concurrency", "1"))
        url = wait_for(log, r"http://\S+")
        more = [renfort(folder, "worker", "--concurrency", "1") for _ in range(workers - 1)]
        for each in (log, *map(stack.enter_context, more)):
            wait_for(each, "Worker ready")
        http = stack.enter_context(httpx.Client(base_url=url, timeout=300, trust_env=False))

        def submit(index: int) -> None:
            loads = project.replace("area_kn_m2 = 1.5", f"area_kn_m2 = {1.5 + index / 1000}")
            parts = {"model": (f"b{index}.ifc", model), "project": ("project.toml", loads.encode())}
            http.post("/api/jobs", files=parts).raise_for_status()

        start = time.perf_counter()
        with ThreadPoolExecutor(jobs) as pool:
            list(pool.map(submit, range(jobs)))
        while http.get("/health").json()["open_jobs"]:
            time.sleep(0.5)
        seconds = time.perf_counter() - start
        ended = http.get("/api/jobs", params={"limit": jobs}).json()["jobs"]
        if failed := [job for job in ended if job["state"] != "done"]:
            sys.exit(f"{len(failed)} of {jobs} jobs failed: {failed[0]['error']}")
        return seconds, len(ended)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--jobs", type=int, default=50)
    parser.add_argument("--workers", type=int, nargs="+", default=[1, 2])
    parser.add_argument(
        "--grid", type=int, nargs=3, default=[3, 2, 4], help="bays, bays, and storeys (4 or more)"
    )
    options = parser.parse_args()
    model = sample_text("Library", floors(Grid(*options.grid)), CONCRETE, STEEL).encode()
    sys.stdout.write(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f} at the start\n")
    first = None
    for workers in options.workers:
        seconds, done = measure(model, options.jobs, workers)
        first = first or seconds
        sys.stdout.write(
            f"{workers} worker(s): {done} of {options.jobs} jobs done in "
            f"{seconds:.1f} s, speed-up {first / seconds:.2f}\n"
        )
        sys.stdout.flush()


if __name__ == "__main__":
    main()
