"""Runs and their forces while these are worked on: all states and actions in one array."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress, pairwise
from typing import Self, TypeAlias

import numpy as np

from renfort.analysis.stations import Course
from renfort.arrays import Array
from renfort.loads import State
from renfort.member import Forces, Run

ACTIONS = ("axial", "shear", "moment", "shear_minor", "moment_minor", "torsion")
AXIAL, SHEAR, MOMENT, SHEAR_MINOR, MOMENT_MINOR, TORSION = range(6)

Rows: TypeAlias = dict[State, tuple[tuple[str, ...], slice]]  # with their combinations


@dataclass(frozen=True, slots=True)
class Envelope:
    """Rows of concurrent forces, state by state."""

    actions: tuple[int, ...]
    rows: Rows
    values: Array  # (action, row, station)

    def of(self, action: int) -> Array:
        """(row, station), as a view."""
        return np.asarray(self.values[self.actions.index(action)])

    def with_values(self, values: Array) -> "Envelope":
        return Envelope(self.actions, self.rows, values)

    def by_state(self) -> dict[State, "Envelope"]:
        return {
            state: Envelope(self.actions, numbered({state: labels}), self.values[:, rows])
            for state, (labels, rows) in self.rows.items()
        }

    def forces(self, stations: slice = slice(None)) -> dict[State, Forces]:
        values: list[Array | None] = [None] * len(ACTIONS)
        for action, own in zip(self.actions, self.values[..., stations].copy(), strict=True):
            values[action] = own
        axial, shear, moment, shear_minor, moment_minor, torsion = values
        return {
            state: Forces(
                combinations=labels,
                moment=None if moment is None else moment[rows],
                shear=None if shear is None else shear[rows],
                axial=None if axial is None else axial[rows],
                moment_minor=None if moment_minor is None else moment_minor[rows],
                shear_minor=None if shear_minor is None else shear_minor[rows],
                torsion=None if torsion is None else torsion[rows],
            )
            for state, (labels, rows) in self.rows.items()
        }


def numbered(labels: Mapping[State, Sequence[str]]) -> Rows:
    """The states' rows, one after the other."""
    rows: Rows = {}
    first = 0
    for state, own in labels.items():
        rows[state] = tuple(own), slice(first, first + len(own))
        first += len(own)
    return rows


@dataclass(frozen=True, slots=True)
class Draft:
    """Runs that have no forces yet, and the envelopes that share the states between them."""

    course: Course
    envelopes: tuple[Envelope, ...]

    @classmethod
    def of(cls, run: Run, *envelopes: Envelope) -> Self:
        return cls(Course([run]), envelopes)

    def ultimate_moments(self) -> Array | None:
        """(row, station)."""
        for envelope in self.envelopes:
            if "ultimate" in envelope.rows:
                return envelope.of(MOMENT)[envelope.rows["ultimate"][1]]
        return None

    def only(self, kept: list[bool]) -> "Draft":
        """The same, with some of its runs."""
        stations = np.repeat(kept, np.diff(self.course.bounds))
        envelopes = tuple(one.with_values(one.values[..., stations]) for one in self.envelopes)
        return Draft(Course(compress(self.course.runs, kept)), envelopes)

    def runs(self) -> list[Run]:
        """With their forces, and their stations to a hundredth of a millimetre."""
        position, runs = self.course.position.round(2) + 0.0, []
        for run, (first, stop) in zip(self.course.runs, pairwise(self.course.bounds), strict=True):
            forces: dict[State, Forces] = {}
            for envelope in self.envelopes:
                forces |= envelope.forces(slice(first, stop))
            runs.append(replace(run, position_mm=position[first:stop], forces=forces))
        return runs
