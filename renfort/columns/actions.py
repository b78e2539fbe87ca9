"""The forces at the stations of a storey."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from renfort.arrays import Array
from renfort.columns.cuts import Cut
from renfort.loads import State
from renfort.member import Forces

_KINDS = ("axial", "moment", "moment", "shear", "shear", "shear")


@dataclass(frozen=True, eq=False)
class Actions:
    """Forces about the section's principal axes, as (axis ×) combination × station."""

    names: tuple[str, ...]
    table: Array  # the six forces, one after the other
    given: frozenset[str]  # of "axial", "moment" and "shear": an absent action is not checked

    @property
    def axial(self) -> Array:
        return self.table[0, ...]

    @property
    def moment(self) -> Array:
        return self.table[1:3]

    @property
    def shear(self) -> Array:
        return self.table[3:5]

    @property
    def torsion(self) -> Array:
        return self.table[5, ...]

    @cached_property
    def eccentricity(self) -> Array:
        """From the loads alone."""
        return np.asarray(np.hypot(*self.moment) / np.maximum(np.abs(self.axial), 1e-9))

    def between(self, places: Array) -> "Actions":
        """At places given as station numbers with a fraction. Forces are straight in between."""
        below = np.minimum(places.astype(int), self.table.shape[2] - 2)
        share = places - below
        table = self.table.take(below, 2) * (1 - share) + self.table.take(below + 1, 2) * share
        return Actions(self.names, table, self.given)


def actions_at(forces: Forces, stations: list[int], of: Cut) -> Actions:
    arrays = (
        forces.axial,
        forces.moment,
        forces.moment_minor,
        forces.shear,
        forces.shear_minor,
        forces.torsion,
    )
    table, taken = np.zeros((6, len(forces.combinations), len(stations))), np.array(stations)
    for line, array in enumerate(arrays):
        if array is not None:
            table[line] = array.take(taken, 1)
    if of.outline == "other":
        turn = of.turn[:, :, None, None]
        for line in (1, 3):
            table[line : line + 2] = turn[:, 0] * table[line] + turn[:, 1] * table[line + 1]
    given = frozenset(kind for kind, array in zip(_KINDS, arrays, strict=True) if array is not None)
    return Actions(forces.combinations, table, given)


class ByState(Mapping[State, Actions]):
    """Each state's actions, worked out when first read: most states matter only with FRP."""

    def __init__(self, states: Collection[State], actions: Callable[[State], Actions]) -> None:
        self._states, self._actions = states, actions
        self._known: dict[State, Actions] = {}

    def __getitem__(self, state: State) -> Actions:
        if state not in self._states:
            raise KeyError(state)
        if state not in self._known:
            self._known[state] = self._actions(state)
        return self._known[state]

    def __contains__(self, state: object) -> bool:
        return state in self._states

    def __iter__(self) -> Iterator[State]:
        return iter(self._states)

    def __len__(self) -> int:
        return len(self._states)
