"""From unit results to the few rows of concurrent forces that can govern a check.

A branch of an envelope seeks the most of something, such as sagging: each optional load is present
where it adds to that (EN 1992-1-1 5.1.3). Unit results are (action, column, station).
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from heapq import heapify, heappop, heapreplace
from itertools import pairwise, product
from operator import or_

import numpy as np
from numpy.typing import NDArray

from renfort.analysis.combinations import STRENGTH_STATES, Plan
from renfort.analysis.drafts import (
    AXIAL,
    MOMENT,
    MOMENT_MINOR,
    SHEAR,
    SHEAR_MINOR,
    TORSION,
    Envelope,
    numbered,
)
from renfort.analysis.stations import joined
from renfort.arrays import Array, Indices, Mask
from renfort.loads import State

# A row is left out where another comes this close to it, as a share of the greatest value.
_CLOSE = 1e-3
_CLOSE_IN_COLUMNS = 2e-3
_NOISE = 1e-3  # N or N·mm


def branches(grouped: Array, goals: Array, plan: Plan) -> Array:
    """(branch, action, combination, station), from results and goals for each group of the plan.

    `grouped` is (action, group, station); `goals` is (branch, group, station).
    """
    values = plan.optional @ ((goals > _NOISE).astype(float)[:, None] * grouped)
    values += plan.base @ grouped
    return np.asarray(values)


def governing(scores: Array, peaks: Array, plan: Plan) -> Mask:
    """Where a combination is the first of its state to come close to a positive best.

    `scores` and the result are (branch, combination, station). `peaks` are each branch's scale.
    """
    margin = _CLOSE * peaks + _NOISE
    first = np.zeros(scores.shape, dtype=bool)
    for rows in plan.rows.values():
        best = scores[:, rows].max(axis=1)
        least, wanted = best - margin, best > margin
        for row in range(rows.start, rows.stop - 1):
            first[:, row] = close = wanted & (scores[:, row] >= least)
            wanted ^= close
        first[:, rows.stop - 1] = wanted
    return first


def beam_actions(axial: bool, torsion: bool, minor: bool) -> tuple[int, ...]:
    """Moment and shear, with the other actions that are asked for."""
    others = [AXIAL] * axial + [TORSION] * torsion + [MOMENT_MINOR, SHEAR_MINOR] * minor
    return MOMENT, SHEAR, *others


def beam_envelopes(
    units: Sequence[Array], actions: Sequence[tuple[int, ...]], plan: Plan
) -> list[Envelope]:
    """For several beams at once, each with its own `beam_actions`."""
    alike = defaultdict(list)
    for number, own in enumerate(actions):
        alike[own].append(number)
    found: dict[int, Envelope] = {}
    for own, numbers in alike.items():
        unit, bounds = joined([units[number] for number in numbers])
        found.update(zip(numbers, _beam_envelopes(unit, bounds, own, plan), strict=True))
    return [found[number] for number in range(len(units))]


def _beam_envelopes(
    unit: Array, bounds: Indices, actions: tuple[int, ...], plan: Plan
) -> list[Envelope]:
    grouped, starts = plan.grouped(unit[list(actions)]), bounds[:-1]
    branch = np.arange(2 * len(actions))
    sought, signs = branch // 2, 1.0 - 2 * (branch[:, None, None] % 2)
    values = branches(grouped, signs * grouped[sought], plan)
    scores = signs * values[branch, sought]
    # Shear matters by its size alone, so one row holds whichever sign is greater at each station.
    values[2] = np.where(scores[3] > scores[2] + _NOISE, values[3], values[2])
    scores[2], scores[3] = np.abs(values[2, 1]) * plan.for_strength[:, None], 0
    sizes = np.maximum(values.max(axis=(0, 2), initial=0), -values.min(axis=(0, 2), initial=0))
    peaks = np.maximum.reduceat(sizes, starts, axis=1)[sought].repeat(np.diff(bounds), axis=1)
    needed = np.logical_or.reduceat(governing(scores, peaks, plan), starts, axis=2)
    needed[0, plan.first_rows] |= ~np.logical_or.reduceat(needed.any(axis=0), plan.first_rows)
    found = []
    for own, (first, stop) in zip(needed.T, pairwise(bounds.tolist()), strict=True):
        combination, branch = own.nonzero()
        rows = values[branch, :, combination, first:stop]
        found.append(_distinct(plan, combination.tolist(), rows, actions))
    return found


def _distinct(
    plan: Plan, combinations: list[int], rows: Array, actions: tuple[int, ...]
) -> Envelope:
    """`rows` is (row, action, station), by combination. A state's equal rows are kept once."""
    kept: dict[tuple[State, bytes], int] = {}
    labels: dict[State, list[str]] = {state: [] for state in plan.rows}
    whole = _as_bytes(np.rint(rows) + 0.0)
    for number, combination in enumerate(combinations):
        state = plan.states[combination]
        if kept.setdefault((state, whole[number]), number) == number:
            labels[state].append(plan.labels[combination])
    return Envelope(actions, numbered(labels), rows.swapaxes(0, 1).take([*kept.values()], axis=1))


def _as_bytes(rows: NDArray[np.generic]) -> list[bytes]:
    """Each row's, by which equal rows are known."""
    data = rows.tobytes()
    size = len(data) // max(len(rows), 1)
    return [data[n * size : (n + 1) * size] for n in range(len(rows))]


def _column_goals() -> Array:
    """The directions in which a column's forces can leave its resistance."""
    senses = list(product((1, 0, -1), repeat=2))
    turning = [(n, 0, major, 0, minor) for n in (1.0, 0.0, -1.0) for major, minor in senses]
    # Near its balance point, a column gains or loses less with its axial force.
    turning += [(0.4, 0, major, 0, minor) for major, minor in senses if major or minor]
    shearing = [sign * np.eye(5)[action] for action in (SHEAR, SHEAR_MINOR) for sign in (1, -1)]
    return np.array([goal for goal in (*turning, *shearing) if any(goal)], dtype=float)


_LEVER_MM = 100.0  # about the moment that a column gains or loses with each unit of axial force
_KERN_MM = 20.0  # within this eccentricity, less compression is never worse


class _Goals:
    def __init__(self, goals: Array) -> None:
        self.weights = goals * [_LEVER_MM, 10 * _LEVER_MM, 1, 10 * _LEVER_MM, 1]
        self._signs = goals.T[SHEAR:, None]
        self._at_any_eccentricity = (goals[:, AXIAL] > 0) | goals[:, [SHEAR, SHEAR_MINOR]].any(1)

    def matter(self, winners: Array) -> Mask:
        """(station, goal), from the forces that serve each best: (action, station, goal)."""
        bending = np.sqrt(winners[MOMENT] ** 2 + winners[MOMENT_MINOR] ** 2)
        eccentric = self._at_any_eccentricity | (bending > _KERN_MM * winners[AXIAL])
        # Seeking a moment of the sign that a column never has only finds its least.
        return np.asarray(eccentric & ((winners[SHEAR:] * self._signs).min(axis=0) > -1))


_ALL = _column_goals()
_FOR_STRENGTH = _Goals(_ALL)
# In service a column's moments count one at a time, with the compression that makes it creep.
_IN_SERVICE = _Goals(_ALL[(_ALL[:, AXIAL] == 1) & (np.abs(_ALL).sum(axis=1) < 3)])


def column_envelope(unit: Array, plan: Plan, span_of_station: Indices | None = None) -> Envelope:
    """Axial force with both moments and shears.

    Within a span a row is one placement of the loads, so that its end moments act together.
    """
    spans = np.zeros(unit.shape[2], np.int64) if span_of_station is None else span_of_station
    grouped = plan.grouped(unit[:TORSION]).mT
    present = _placements(grouped, spans, plan)
    count = present.shape[2]
    values = (grouped[:, :, None] * plan.optional) @ present
    values += (grouped @ plan.base.T)[..., None]
    values = values.reshape(TORSION, len(spans), len(plan.labels) * count)
    kept: list[int] = []
    for state, rows in plan.rows.items():
        first = rows.start * count
        if state in plan.settled:
            kept.append(first)
        else:
            goals = _FOR_STRENGTH if state in STRENGTH_STATES else _IN_SERVICE
            kept += [first + row for row in _cover(values[..., first : rows.stop * count], goals)]
    chosen = values.take(kept, axis=2).transpose(2, 0, 1)
    return _distinct(plan, [row // count for row in kept], chosen, tuple(range(TORSION)))


def _placements(grouped: Array, spans: Indices, plan: Plan) -> Array:
    """(station, group, placement): 1 where a load adds to a goal at one end of the span."""
    adds = _FOR_STRENGTH.weights @ grouped.swapaxes(0, 1) > _NOISE
    adds &= plan.is_optional
    ends = spans.searchsorted(spans), spans.searchsorted(spans, "right") - 1
    present = np.concatenate([adds[end].swapaxes(0, 1) for end in ends])
    distinct = {data: number for number, data in enumerate(_as_bytes(present))}
    return present[[*distinct.values()]].transpose(1, 2, 0).astype(float, order="C")


def _cover(rows: Array, goals: _Goals) -> list[int]:
    """Few rows, among which one comes close to the best for every goal that can matter.

    `rows` is (action, station, row).
    """
    scores = goals.weights @ rows.swapaxes(0, 1)
    scores -= _NOISE * np.arange(rows.shape[2])  # of equal rows the first wins, whatever the noise
    best = scores.argmax(axis=2)
    matters = goals.matter(rows[:, np.arange(len(best))[:, None], best].copy())
    best = best[matters]
    candidates = sorted(set(best.tolist()))
    if len(candidates) < 2:
        return candidates or [0]
    scores = scores[matters]
    tops = scores[np.arange(len(best)), best]
    margin = _CLOSE_IN_COLUMNS * max(tops.max(), -scores.min()) + _NOISE
    close = scores.T[candidates] >= tops - margin
    return [candidates[n] for n in _greedy_cover(close)]


def _greedy_cover(table: Mask) -> list[int]:
    """Ascending, the rows of a table of bits that each in turn set most of those still unset."""
    rows = [int.from_bytes(row) for row in _as_bytes(np.packbits(table, axis=1))]
    # Gains only fall, so just the leader's is counted again.
    queue = [(-row.bit_count(), number) for number, row in enumerate(rows)]
    heapify(queue)
    kept: list[int] = []
    unset = reduce(or_, rows)
    while unset:
        counted, leader = queue[0]
        if (gain := (rows[leader] & unset).bit_count()) == -counted:
            kept.append(heappop(queue)[1])
            unset &= ~rows[leader]
        else:
            heapreplace(queue, (-gain, leader))
    return sorted(kept) or [0]  # NaN is close to nothing, and must still reach the checks
