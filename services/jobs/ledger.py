"""Which steps of a job are done, under way or due, as files that need no lock.

A step is done once its result is written. A worker takes a step by creating the file of its next
attempt, which only one can do, and keeps touching that file. So a message may come twice, late or
never: the ledger alone decides what runs.
"""

import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from services.jobs import records
from services.jobs.folder import age_s, names_in
from services.jobs.records import StepResult

READ, ANALYSE, CHECK = "read", "analyse", "check"
HARMONISE = "check-together"  # the last step of that stage
WRITE, REPORT, FINISH = "write", "report", "finish"


def stage_of(step: str) -> str:
    return step.partition("-")[0]


@dataclass(frozen=True)
class Attempt:
    path: Path

    @property
    def number(self) -> int:
        return int(self.path.name)

    def renew(self) -> None:
        with suppress(FileNotFoundError):
            os.utime(self.path)

    def release(self) -> None:
        with suppress(FileNotFoundError):
            os.utime(self.path, (0, 0))

    def withdraw(self) -> None:
        """Gives the step back without using up an attempt."""
        self.path.unlink(missing_ok=True)


@dataclass(frozen=True)
class Ledger:
    """One engine's work on one job. Engines never share a ledger, so results cannot mix."""

    folder: Path
    lease_s: float

    @property
    def out(self) -> Path:
        return self.folder / "out"

    def done(self) -> set[str]:
        return set(names_in(self.folder / "done"))

    def result(self, step: str) -> StepResult:
        return records.read(self.folder / "done" / step, StepResult) or StepResult()

    def record(self, step: str, result: StepResult) -> None:
        (self.folder / "done").mkdir(exist_ok=True)
        records.write_once(self.folder / "done" / step, result)

    def forget_results(self) -> None:
        for step in self.done():
            (self.folder / "done" / step).unlink(missing_ok=True)

    def seconds(self) -> dict[str, float]:
        """The workers' time so far, by stage."""
        seconds = dict.fromkeys((READ, ANALYSE, CHECK, WRITE, REPORT), 0.0)
        for step in sorted(self.done() - {FINISH}):
            seconds[stage_of(step)] += self.result(step).seconds
        return seconds

    def phases(self) -> list[list[str]]:
        """The steps in order. Those of one phase can run side by side."""
        checks = [f"{CHECK}-{index}" for index in range(len(self.result(ANALYSE).chunks))]
        return [[READ], [ANALYSE], checks, [HARMONISE], [WRITE, REPORT], [FINISH]]

    def due(self) -> list[str]:
        """The steps that are not done, and wait for no other."""
        done = self.done()
        left = ([step for step in phase if step not in done] for phase in self.phases())
        return next(filter(None, left), [FINISH])

    def has_begun(self) -> bool:
        return self.folder.exists()

    def is_held(self, step: str) -> bool:
        return self._is_alive(self._last_attempt(step))

    def take(self, step: str) -> Attempt | None:
        """The step's next attempt, unless another worker holds it."""
        last = self._last_attempt(step)
        if self._is_alive(last):
            return None
        attempt = Attempt(last.path.with_name(str(last.number + 1)))
        attempt.path.parent.mkdir(parents=True, exist_ok=True)
        try:
            attempt.path.touch(exist_ok=False)
        except FileExistsError:
            return None
        return attempt

    def _last_attempt(self, step: str) -> Attempt:
        folder = self.folder / "attempts" / step
        return Attempt(folder / str(max(map(int, names_in(folder)), default=0)))

    def _is_alive(self, attempt: Attempt) -> bool:
        return age_s(attempt.path) < self.lease_s
