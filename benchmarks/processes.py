"""Timing a command, and sampling the memory of all its processes. It reads /proc: Linux only."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

RENFORT = (sys.executable, "-m", "services.cli")
_SAMPLE_S = 0.05


@dataclass(frozen=True)
class Usage:
    wall_s: float
    cpu_s: float
    stage_mb: dict[str, float]  # the peak while each announced stage ran

    @property
    def peak_mb(self) -> float:
        return max(self.stage_mb.values(), default=0.0)


def measure(*command: object) -> Usage:
    """Memory is the sum of the resident sets, so pages that processes share count twice."""
    start, cpu = time.perf_counter(), _children_cpu_s()
    lines: list[str] = []
    peaks: dict[str, float] = {}
    ended = threading.Event()
    with subprocess.Popen(
        [str(word) for word in command],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    ) as process:
        sampler = threading.Thread(target=_sample, args=(process.pid, lines, peaks, ended))
        sampler.start()
        try:
            for line in process.stderr or ():
                lines.append(line.strip())
        finally:
            ended.set()
            sampler.join()
    if process.returncode:
        raise SystemExit("\n".join([f"{command} failed:", *lines]))
    return Usage(time.perf_counter() - start, _children_cpu_s() - cpu, peaks)


def _children_cpu_s() -> float:
    times = os.times()
    return times.children_user + times.children_system


def _sample(pid: int, lines: list[str], peaks: dict[str, float], ended: threading.Event) -> None:
    while not ended.wait(_SAMPLE_S):
        stage = next((line[:-3] for line in reversed(lines) if line.endswith("...")), "start")
        peaks[stage] = max(peaks.get(stage, 0.0), sum(_resident_mb(pid)))


def _resident_mb(pid: int) -> Iterable[float]:
    folder = Path("/proc", str(pid))
    with suppress(OSError):  # it has just ended
        yield int((folder / "statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6
        for children in folder.glob("task/*/children"):
            for child in children.read_text().split():
                yield from _resident_mb(int(child))
