"""Combinations of actions to EN 1990, as factors on the unit results of an analysis."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import TypeAlias, get_args

import numpy as np

from renfort.arrays import Array, Indices, Mask, Vector
from renfort.factors import Factors
from renfort.loads import Combination, LoadCase, State

# EN 1990 tables A1.1 and A1.2(B). Snow is that of sites up to 1000 m, outside the Nordic countries.
_PSI: dict[str, Vector] = {
    "A": (0.7, 0.5, 0.3),
    "B": (0.7, 0.5, 0.3),
    "C": (0.7, 0.7, 0.6),
    "D": (0.7, 0.7, 0.6),
    "E": (1.0, 0.9, 0.8),
    "F": (0.7, 0.7, 0.6),
    "G": (0.7, 0.5, 0.3),
    "H": (0.0, 0.0, 0.0),
    "snow": (0.5, 0.2, 0.0),
    "wind": (0.6, 0.2, 0.0),
}
STRENGTH_STATES: tuple[State, ...] = ("ultimate", "accidental", "seismic")
GAMMA_G, GAMMA_G_FAVOURABLE, GAMMA_Q = 1.35, 1.0, 1.5
_OTHER_DIRECTION = 0.3  # EN 1998-1 4.3.3.5.1 (3)

# A case's factor is one of two values, whichever is worse; the first is never the larger.
_Terms: TypeAlias = dict[str, tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Plan:
    """Every combination, a row each, by state.

    A group is what is present or absent as a whole: a part of a variable case, or another case. Its
    factor is `base`, plus `optional` where that makes matters worse.
    """

    groups: Array  # (group, column): 1 where the column is in the group
    labels: tuple[str, ...]
    base: Array  # (combination, group)
    optional: Array
    rows: dict[State, slice]

    @cached_property
    def first_rows(self) -> Indices:
        return np.array([rows.start for rows in self.rows.values()], dtype=np.int64)

    @cached_property
    def states(self) -> list[State]:
        """That of each combination."""
        return [state for state, rows in self.rows.items() for _ in self.labels[rows]]

    @cached_property
    def for_strength(self) -> Mask:
        return np.array([state in STRENGTH_STATES for state in self.states], dtype=bool)

    @cached_property
    def is_optional(self) -> Mask:
        """The groups that some combination may leave out."""
        return np.asarray(self.optional.any(axis=0))

    @cached_property
    def settled(self) -> set[State]:
        """The states that are one combination, with no load to place."""
        single = {state: rows for state, rows in self.rows.items() if len(self.labels[rows]) == 1}
        return {state for state, rows in single.items() if not self.optional[rows].any()}

    def grouped(self, unit: Array) -> Array:
        """(..., group, station), from (..., column, station). Mostly each column is a group."""
        return unit if len(self.groups) == unit.shape[-2] else self.groups @ unit

    def names(self, state: State) -> tuple[str, ...]:
        return self.labels[self.rows.get(state, slice(0))]


def psi(case: LoadCase) -> Vector:
    """ψ0, ψ1 and ψ2. An imposed load of no known category has those of storage, the highest."""
    key = (case.category or "E").upper()[0] if case.kind == "imposed" else case.kind
    return case.psi or _PSI.get(key, _PSI["E"])


def plan_combinations(
    cases: Sequence[LoadCase],
    columns: Sequence[tuple[str, int]],
    factors: Factors,
    written: Sequence[Combination] = (),
) -> Plan:
    """Written combinations replace the generated ones of their state. Empty cases are left out."""
    names = {name for name, _ in columns}
    loaded = {case.name: case for case in cases if case.name in names}
    keys = [
        (name, part if name in loaded and _is_patterned(loaded[name]) else 0)
        for name, part in columns
    ]
    groups = list(dict.fromkeys(keys))
    labels: list[str] = []
    terms: list[_Terms] = []
    rows: dict[State, slice] = {}
    for state in get_args(State):
        found = [(c.name, _written(c, loaded)) for c in written if c.state == state]
        found = found or _labelled(_generated(state, list(loaded.values()), factors))
        if found:
            rows[state] = slice(len(labels), len(labels) + len(found))
            labels += [label for label, _ in found]
            terms += [each for _, each in found]
    limits = np.array([[each.get(name, (0.0, 0.0)) for name, _ in groups] for each in terms])
    low, high = limits.reshape(len(terms), len(groups), 2).transpose(2, 0, 1)
    members = np.array([[key == group for key in keys] for group in groups], dtype=float)
    return Plan(members.reshape(len(groups), len(keys)), tuple(labels), low, high - low, rows)


def _is_patterned(case: LoadCase) -> bool:
    return case.kind in ("imposed", "snow")


def _written(combination: Combination, cases: dict[str, LoadCase]) -> _Terms:
    """Imposed loads are still placed span by span, except in the states that are one situation."""
    placed = combination.state not in ("bonding", "permanent")
    return {
        name: (min(factor, 0.0) if placed and cases[name].kind == "imposed" else factor, factor)
        for name, factor in combination.factors.items()
        if name in cases
    }


def _labelled(generated: Iterator[_Terms]) -> list[tuple[str, _Terms]]:
    found = {}
    for terms in generated:
        label = " ".join(_term(name, *limits) for name, limits in terms.items() if any(limits))
        if label:
            found[label.removeprefix("+ ")] = terms
    return list(found.items())


def _term(name: str, low: float, high: float) -> str:
    if low == -high:
        return f"± {high:.3g} {name}"
    factor = f"{abs(high):.3g}" if low in (0, high) else f"{low:.3g}/{high:.3g}"
    return f"{'-' if high < 0 else '+'} {'' if factor == '1' else factor + ' '}{name}"


def _generated(state: State, cases: list[LoadCase], factors: Factors) -> Iterator[_Terms]:
    gamma_g, gamma_q = factors.gamma_g or GAMMA_G, factors.gamma_q or GAMMA_Q
    favourable = factors.gamma_g_favourable or GAMMA_G_FAVOURABLE
    permanent = [case.name for case in cases if case.kind == "permanent"]
    unfactored = dict.fromkeys(permanent, (1.0, 1.0))
    if state == "ultimate":  # 6.10
        relieving = (favourable, gamma_g if len(permanent) > 1 else favourable)
        for limits in ((gamma_g, gamma_g), relieving):
            for variable in _variable(cases, None, 0, gamma_q):
                yield dict.fromkeys(permanent, limits) | variable
    elif state == "characteristic":  # 6.14b
        yield from (unfactored | variable for variable in _variable(cases, None, 0))
    elif state == "quasi_permanent":  # 6.16b
        yield from (unfactored | variable for variable in _variable(cases, 2, 2))
    elif state == "accidental":  # 6.11b
        yield from (
            unfactored | variable for variable in _variable(cases, factors.fire_psi or 1, 2)
        )
    elif state == "seismic":  # 6.12b
        for variable, seismic in product(_variable(cases, 2, 2), _seismic(cases)):
            yield unfactored | variable | seismic
    elif state == "bonding":
        yield {case.name: (case.at_bonding, case.at_bonding) for case in cases}
    else:
        yield dict.fromkeys(permanent, (gamma_g, gamma_g))


def _variable(
    cases: list[LoadCase], leading: int | None, accompanying: int, gamma: float = 1.0
) -> Iterator[_Terms]:
    """Each variable action leading in turn, with ψ of these indices; None is the full value.

    The imposed loads on floors are one action (EN 1991-1-1 3.3.1 (2)), and those on roofs never
    come with snow or wind (3.3.2 (1)). The wind blows from one side at a time.
    """
    imposed = [case for case in cases if case.kind == "imposed"]
    roofs = [case for case in imposed if (case.category or "").upper() == "H"]
    floors = [case for case in imposed if case not in roofs]
    snow = [case for case in cases if case.kind == "snow"]
    winds = [[case] for case in cases if case.kind == "wind"]
    situations = [[floors, snow, wind] for wind in winds or [[]]]
    if roofs:
        situations.append([floors, roofs])
    for actions in situations:
        for leader in [action for action in actions if action] or [[]]:
            terms: _Terms = {}
            for case in (case for action in actions for case in action):
                index = leading if case in leader else accompanying
                terms[case.name] = (0.0, gamma * (1.0 if index is None else psi(case)[index]))
            yield terms


def _seismic(cases: list[LoadCase]) -> Iterator[_Terms]:
    """Each case in either sense, with a share of the others in their worse senses.

    Up to three are components (EN 1998-1 4.3.3.5.2 (4)). More are alternatives, so go in pairs.
    """
    names = [case.name for case in cases if case.kind == "seismic"]
    share = (-_OTHER_DIRECTION, _OTHER_DIRECTION)
    for main, sign in product(names, (1.0, -1.0)):
        rest = [name for name in names if name != main]
        for others in combinations(rest, len(rest) if len(rest) < 3 else 1):
            yield {main: (sign, sign)} | dict.fromkeys(others, share)
