"""Like storeys, checked together: their combinations follow each other in the same arrays."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import TypeAlias

import numpy as np

from renfort.arrays import Array
from renfort.columns.actions import Actions
from renfort.columns.context import Context, Finding
from renfort.columns.storeys import Storey, sways
from renfort.loads import State

Subject: TypeAlias = tuple[Context, Storey]
_MOST_STOREYS = 16  # enough to hide numpy's overhead, few enough to stay in the cache


@dataclass(frozen=True)
class Stack:
    """One state of storeys that differ only in their forces and effective lengths."""

    storeys: tuple[Storey, ...]
    state: State

    @property
    def first(self) -> Storey:
        return self.storeys[0]

    @cached_property
    def parts(self) -> list[tuple[Storey, slice]]:
        """Each storey, with the combinations that are its own."""
        ends = pairwise(accumulate(self._counts, initial=0))
        return [(storey, slice(*pair)) for storey, pair in zip(self.storeys, ends, strict=True)]

    @cached_property
    def actions(self) -> Actions:
        each = [storey.actions[self.state] for storey in self.storeys]
        if len(each) == 1:
            return each[0]
        names = tuple(name for actions in each for name in actions.names)
        return Actions(names, np.concatenate([a.table for a in each], axis=1), each[0].given)

    def by_combination(self, values: Sequence[Array]) -> Array:
        """Some numbers of each storey, as number × combination × 1."""
        return np.array(values).T.repeat(self._counts, axis=1)[:, :, None]

    @cached_property
    def _counts(self) -> list[int]:
        return [len(storey.actions[self.state].names) for storey in self.storeys]


def in_stacks(
    subjects: Sequence[Subject], *checks: Callable[[Context, Stack], list[list[Finding]]]
) -> list[list[Finding]]:
    """For each bare storey, what the checks find under its ultimate forces."""
    alike: dict[Hashable, list[int]] = {}
    for index, (context, storey) in enumerate(subjects):
        if "ultimate" in storey.actions:
            alike.setdefault(_likeness(context, storey), []).append(index)
    found: list[list[Finding]] = [[] for _ in subjects]
    for group in alike.values():
        for start in range(0, len(group), _MOST_STOREYS):
            some = group[start : start + _MOST_STOREYS]
            stack = Stack(tuple(subjects[index][1] for index in some), "ultimate")
            for check in checks:
                for index, findings in zip(some, check(subjects[some[0]][0], stack), strict=True):
                    found[index] += findings
    return found


def _likeness(context: Context, storey: Storey) -> Hashable:
    """All that the checks of a stack read from its first storey and its context."""
    return (
        context.code,
        context.concrete,
        context.steel,
        context.factors,
        context.member.settings,
        context.member.stirrups_known,
        storey.cut,
        storey.cuts,
        storey.run.stirrups,
        storey.position.tobytes(),
        storey.height,
        sways(storey.span),
        storey.actions["ultimate"].given,
    )
