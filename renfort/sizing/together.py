"""Runs many searches side by side, so that their trials reach the rule sets in a few batches.

A search is a generator. It yields a `Trial`, a block of rows, and is sent back what its test says
of them: an array of a few values × the block's shape.
"""

from collections.abc import Callable, Generator, Mapping, Sequence
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from renfort.arrays import Array, Indices

Result = TypeVar("Result")
Test: TypeAlias = Callable[[Array], Array]  # from field × row to value × row


class Trial(NamedTuple):
    what: str  # the name of its test
    rows: Array  # field × the block's shape


Search: TypeAlias = Generator[Trial, Array, Result]


def trial(what: str, *fields: Array | Indices | float) -> Trial:
    rows = np.empty((len(fields), *np.broadcast(*fields).shape))
    for index, values in enumerate(fields):
        rows[index] = values
    return Trial(what, rows)


def run_together(searches: Sequence[Search[Result]], tests: Mapping[str, Test]) -> list[Result]:
    """The searches' results. While it runs, a search may add others to the end of the list."""
    results: dict[int, Result] = {}
    waiting: dict[str, list[tuple[int, Array]]] = {what: [] for what in tests}

    def resume(index: int, answer: Array | None) -> None:
        try:
            what, rows = next(searches[index]) if answer is None else searches[index].send(answer)
            waiting[what].append((index, rows))
        except StopIteration as stop:
            results[index] = stop.value

    started = 0
    while len(results) < len(searches):
        if started < len(searches):
            resume(started, None)
            started += 1
            continue
        # A test costs much however few its rows, so the one that most are waiting for goes next.
        what = max(waiting, key=lambda what: len(waiting[what]))
        due, waiting[what] = waiting[what], []
        answers = tests[what](np.concatenate([r.reshape(len(r), -1) for _, r in due], axis=1))
        done = 0
        for index, rows in due:
            size = rows[0].size
            resume(index, answers[:, done : done + size].reshape(len(answers), *rows.shape[1:]))
            done += size
    return [results[index] for index in range(len(searches))]
