"""Running a step in a process of its own, so that whatever it does, the worker lives on.

The process is a fork of the worker, which has imported everything already. Watching from outside
also keeps the lease alive while a library holds the interpreter's lock.
"""

import mmap
import os
import select
import signal
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from services.jobs.lifeline import die_with_parent
from services.jobs.settings import MB

_WATCH_S = 0.1


@dataclass(frozen=True)
class Exit:
    status: int  # negative for a signal
    answer: bytes
    peak_mb: float


class SharedFlag:
    """Set in one process and seen in its forks. It has no lock that a killed one could keep."""

    def __init__(self) -> None:
        self._byte = mmap.mmap(-1, 1)

    def set(self) -> None:
        self._byte[0] = 1

    def is_set(self) -> bool:
        return bool(self._byte[0])


def run_isolated(work: Callable[[], bytes], may_go_on: Callable[[float], bool]) -> Exit | None:
    """None if the process was killed because `may_go_on`, given its memory in MB, said no."""
    reader, writer = os.pipe()
    pid = os.fork()
    if pid == 0:
        _serve(work, writer)
    os.close(writer)
    answer = None
    try:
        answer = _listen(reader, lambda: may_go_on(_resident_mb(pid)))
    finally:
        os.close(reader)
        if answer is None:
            os.kill(pid, signal.SIGKILL)
        _, status, usage = os.wait4(pid, 0)
    if answer is None:
        return None
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Exit(os.waitstatus_to_exitcode(status), answer, peak / MB)


def _serve(work: Callable[[], bytes], writer: int) -> NoReturn:
    status = 1
    try:
        die_with_parent()
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        os.write(writer, work())
        status = 0
    finally:
        os._exit(status)  # never back into the worker's own loop


def _listen(reader: int, may_go_on: Callable[[], bool]) -> bytes | None:
    """All that the process says until it exits."""
    answer = b""
    while True:
        if select.select([reader], [], [], _WATCH_S)[0]:
            if not (piece := os.read(reader, 65536)):
                return answer
            answer += piece
        elif not may_go_on():
            return None


def _resident_mb(pid: int) -> float:
    if sys.platform == "linux":
        pages = Path(f"/proc/{pid}/statm").read_bytes().split()[1]
        return int(pages) * os.sysconf("SC_PAGE_SIZE") / MB
    listed = subprocess.run(["ps", "-o", "rss=", "-p", str(pid)], capture_output=True, check=False)
    return int(listed.stdout.strip() or 0) / 1024
