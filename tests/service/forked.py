"""Workers forked from one process that has imported the engine, which takes seconds each time.

They run the real command. The tests of `serve` and of the compose file start theirs from nothing.
"""

import multiprocessing
import os
import signal
import sys
import threading

_CONTEXT = multiprocessing.get_context("forkserver")


class Forked:
    """`renfort` with the faults of `faulty`, handled like a `subprocess.Popen`."""

    def __init__(self, arguments, environment, log):
        log.touch()
        self.log = log
        _CONTEXT.set_forkserver_preload(["tests.service.faulty"])
        self._process = _CONTEXT.Process(target=_run, args=(arguments, environment, log))
        self._process.start()
        self.pid, self.kill, self.wait = self._process.pid, self._process.kill, self._process.join

    def poll(self):
        return self._process.exitcode


def _run(arguments, environment, log):
    from tests.service import faulty

    os.setsid()
    os.chdir(log.parent)
    with log.open("wb") as stream:
        os.dup2(stream.fileno(), 1)
        os.dup2(stream.fileno(), 2)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv[1:] = arguments
    threading.Thread(target=_end_with_the_tests, daemon=True).start()
    faulty.run()


def _end_with_the_tests():
    multiprocessing.parent_process().join()
    os.killpg(0, signal.SIGKILL)
