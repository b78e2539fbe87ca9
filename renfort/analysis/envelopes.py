"""From unit results to the few rows of concurrent forces that can govern a check.

A branch of an envelope seeks the most of something, such as sagging: each optional load is present
where it adds to that (EN 1992-1-1 5.1.3). Unit results are (action, column, station).
"""

from itertools import product

import numpy as np

from renfort.analysis.combinations import STRENGTH_STATES, Plan
from renfort.arrays import Array, Indices, Mask
from renfort.loads import State
from renfort.member import Forces

AXIAL, SHEAR, MOMENT, SHEAR_MINOR, MOMENT_MINOR, TORSION = range(6)
_FIELDS = ("axial", "shear", "moment", "shear_minor", "moment_minor", "torsion")
# A row is left out where another comes this close to it, as a share of the greatest value.
_CLOSE = 1e-3
_CLOSE_IN_COLUMNS = 2e-3
_NOISE = 1e-3  # N or N·mm


def branches(grouped: Array, goals: Array, plan: Plan) -> Array:
    """(combination, branch, action, station), from results and goals for each group of the plan.

    `grouped` is (action, group, station); `goals` is (branch, group, station).
    """
    chosen = (goals > 0)[:, None] * grouped
    return np.asarray((plan.optional @ chosen + plan.base @ grouped).transpose(2, 0, 1, 3))


def governing(scores: Array, peaks: Array, plan: Plan) -> Mask:
    """(combination, branch): the first of its state to come close to a positive best somewhere.

    `scores` is (combination, branch, station), and `peaks` has each branch's scale.
    """
    margin = _CLOSE * peaks[:, None] + _NOISE
    best = np.maximum.reduceat(scores, plan.first_rows)[plan.state_of_row]
    rank = np.arange(len(scores))[:, None, None]
    close = np.where((scores >= best - margin) & (best > margin), rank, len(scores))
    first = np.minimum.reduceat(close, plan.first_rows)[plan.state_of_row]
    return np.asarray((first == rank).any(axis=2))


def beam_forces(
    unit: Array, plan: Plan, axial: bool = False, torsion: bool = False, minor: bool = False
) -> dict[State, Forces]:
    """Moment and shear, with the other actions that are asked for."""
    actions = [MOMENT, SHEAR, *[AXIAL] * axial, *[TORSION] * torsion]
    actions += [MOMENT_MINOR, SHEAR_MINOR] * minor
    grouped = plan.groups @ unit[actions]
    branch = np.arange(2 * len(actions))
    sought, signs = branch // 2, 1.0 - 2 * (branch[:, None] % 2)
    values = branches(grouped, signs[:, None] * grouped[sought], plan)
    scores = signs * values[:, branch, sought]
    # Shear matters by its size alone, so one row holds whichever sign is greater at each station.
    negative = scores[:, 3] > scores[:, 2] + _NOISE
    values[:, 2] = np.where(negative[:, None], values[:, 3], values[:, 2])
    scores[:, 2], scores[:, 3] = np.abs(values[:, 2, 1]) * plan.for_strength[:, None], 0
    needed = governing(scores, np.abs(values).max(axis=(0, 1, 3), initial=0)[sought], plan)
    needed[plan.first_rows, 0] |= ~np.logical_or.reduceat(needed.any(axis=1), plan.first_rows)
    return _by_state(plan, np.nonzero(needed)[0], values[needed], actions)


def _by_state(
    plan: Plan, combinations: Indices, rows: Array, actions: list[int]
) -> dict[State, Forces]:
    """`rows` is (row, action, station), by combination. A state's equal rows are kept once."""
    kept: list[dict[bytes, int]] = [{} for _ in plan.rows]
    states = plan.state_of_row[combinations].tolist()
    for number, row in enumerate(np.round(rows) + 0.0):
        kept[states[number]].setdefault(row.tobytes(), number)
    names = [_FIELDS[action] for action in actions]
    labels = [plan.labels[n] for n in combinations.tolist()]
    found = {}
    for state, own in zip(plan.rows, kept, strict=True):
        fields = dict(zip(names, rows.swapaxes(0, 1).take(list(own.values()), axis=1), strict=True))
        found[state] = Forces(combinations=tuple(labels[n] for n in own.values()), **fields)
    return found


def _column_goals() -> Array:
    """The directions in which a column's forces can leave its resistance."""
    turning = [(n, 0, major, 0, minor) for n, major, minor in product((1, 0, -1), repeat=3)]
    shearing = [sign * np.eye(5)[action] for action in (SHEAR, SHEAR_MINOR) for sign in (1, -1)]
    return np.array([goal for goal in (*turning, *shearing) if any(goal)], dtype=float)


_COLUMN_GOALS = _column_goals()
_LEVER_MM = 100.0  # about the moment that a column gains or loses with each unit of axial force
_COLUMN_WEIGHTS = _COLUMN_GOALS * [_LEVER_MM, 10 * _LEVER_MM, 1, 10 * _LEVER_MM, 1]
_KERN_MM = 20.0  # within this eccentricity, less compression is never worse
# In service a column's moments count one at a time, with the compression that makes it creep.
_IN_SERVICE = (_COLUMN_GOALS[:, AXIAL] > 0) & (np.abs(_COLUMN_GOALS).sum(axis=1) < 3)


def column_forces(
    unit: Array, plan: Plan, span_of_station: Indices | None = None
) -> dict[State, Forces]:
    """Axial force with both moments and shears.

    Within a span a row is one placement of the loads, so that its end moments act together.
    """
    spans = np.zeros(unit.shape[2], np.int64) if span_of_station is None else span_of_station
    ends = np.stack([np.searchsorted(spans, spans), np.searchsorted(spans, spans, "right") - 1])
    grouped = plan.groups @ unit[:TORSION]
    adds = _COLUMN_WEIGHTS @ grouped.swapaxes(0, 1) > _NOISE
    adds[~plan.optional.any(axis=0)] = False
    present = np.concatenate([adds[:, :, ends[0]], adds[:, :, ends[1]]], axis=1).swapaxes(0, 1)
    placements = np.array(list({each.tobytes(): each for each in present}.values()))
    values = branches(grouped, placements, plan).reshape(-1, TORSION, len(spans))
    kept: list[int] = []
    for state, rows in plan.rows.items():
        first = rows.start * len(placements)
        own = values[first : rows.stop * len(placements)]
        kept += [first + row for row in _cover(own, state in STRENGTH_STATES)]
    return _by_state(
        plan, np.array(kept, np.int64) // len(placements), values[kept], list(range(TORSION))
    )


def _cover(rows: Array, for_strength: bool) -> list[int]:
    """Few rows, among which one comes close to the best for every goal that can matter."""
    chosen = slice(None) if for_strength else _IN_SERVICE
    goals, scores = _COLUMN_GOALS[chosen], _COLUMN_WEIGHTS[chosen] @ rows
    best = scores.argmax(axis=0)
    winners = rows[best, :, np.arange(rows.shape[2])]  # (goal, station, action)
    axial, bending = (
        winners[:, :, AXIAL],
        np.hypot(winners[:, :, MOMENT], winners[:, :, MOMENT_MINOR]),
    )
    # Seeking a moment of the sign that a column never has only finds its least.
    matters = (winners * goals[:, None])[:, :, SHEAR:].min(axis=2) > -1
    matters &= (
        (goals[:, AXIAL, None] > 0)
        | (bending > _KERN_MM * axial)
        | goals[:, [SHEAR, SHEAR_MINOR]].any(axis=1, keepdims=True)
    )
    scores = scores[:, matters]
    candidates = np.unique(best[matters]).tolist() or [0]
    margin = _CLOSE_IN_COLUMNS * np.abs(scores).max(initial=0) + _NOISE
    close = np.packbits(scores[candidates] >= scores.max(axis=0) - margin, axis=1)
    covers = {
        row: int.from_bytes(bits.tobytes()) for row, bits in zip(candidates, close, strict=True)
    }
    kept: list[int] = []
    covered = 0
    while not kept or any(bits & ~covered for bits in covers.values()):
        kept.append(max(covers, key=lambda row: (covers[row] & ~covered).bit_count()))
        covered |= covers[kept[-1]]
    return sorted(kept)
