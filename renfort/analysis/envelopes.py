"""From unit results to the few rows of concurrent forces that can govern a check.

A branch of an envelope seeks the most of something, such as sagging: each optional load is present
where it adds to that (EN 1992-1-1 5.1.3). Unit results are (action, column, station).
"""

from itertools import product

import numpy as np

from renfort.analysis.combinations import Plan
from renfort.arrays import Array, Indices, Mask
from renfort.loads import State
from renfort.member import Forces

AXIAL, SHEAR, MOMENT, SHEAR_MINOR, MOMENT_MINOR, TORSION = range(6)
_FIELDS = ("axial", "shear", "moment", "shear_minor", "moment_minor", "torsion")
STRENGTH_STATES: tuple[State, ...] = ("ultimate", "accidental", "seismic")
# A row is left out where another comes this close to it, as a share of the greatest value.
CLOSE = 1e-3
_CLOSE_IN_COLUMNS = 2e-3
_NOISE = 1e-3  # N or N·mm


def branches(grouped: Array, goals: Array, plan: Plan) -> Array:
    """(combination, branch, action, station), from results and goals for each group of the plan.

    `grouped` is (action, group, station); `goals` is (branch, group, station).
    """
    chosen = (goals > 0)[:, None] * grouped
    return np.asarray(np.moveaxis(plan.optional @ chosen + plan.base @ grouped, 2, 0))


def governing(scores: Array, peaks: Array) -> Mask:
    """Which candidate, along the first axis, is the first to come close to a positive best."""
    margin = CLOSE * peaks + _NOISE
    best = scores.max(axis=0)
    first = (scores >= best - margin).argmax(axis=0)
    return np.asarray(np.equal.outer(np.arange(len(scores)), first) & (best > margin))


def beam_forces(
    unit: Array, plan: Plan, axial: bool = False, torsion: bool = False, minor: bool = False
) -> dict[State, Forces]:
    """Moment and shear, with the other actions that are asked for."""
    actions = [MOMENT, SHEAR, *[AXIAL] * axial, *[TORSION] * torsion]
    actions += [MOMENT_MINOR, SHEAR_MINOR] * minor
    grouped = plan.groups @ unit[actions]
    sought = np.repeat(np.arange(len(actions)), 2)
    signs = np.tile([1.0, -1.0], len(actions))[:, None]
    values = branches(grouped, signs[:, None] * grouped[sought], plan)
    scores = signs * values[:, np.arange(len(sought)), sought]
    # Shear matters by its size alone, so one row holds whichever sign is greater at each station.
    negative = scores[:, 3] > scores[:, 2]
    values[:, 2] = np.where(negative[:, None], values[:, 3], values[:, 2])
    scores[:, 2], scores[:, 3] = scores[:, 2:4].max(axis=1), 0
    peaks = np.abs(values).max(axis=(0, 1, 3), initial=0)[sought, None]
    found = {}
    for state, rows in plan.rows.items():
        needed = governing(scores[rows], peaks).any(axis=2)
        needed[:, 2] &= state in STRENGTH_STATES
        needed[0, 0] |= not needed.any()
        combination, branch = np.nonzero(needed)
        combination = combination + rows.start
        found[state] = _forces(plan, combination, values[combination, branch], actions)
    return found


def _forces(plan: Plan, combinations: Indices, rows: Array, actions: list[int]) -> Forces:
    """`rows` is (row, action, station). Equal rows are kept once."""
    last_of = {row.tobytes(): n for n, row in reversed(list(enumerate(np.round(rows) + 0.0)))}
    kept = sorted(last_of.values())
    fields = {_FIELDS[action]: rows[kept, n] for n, action in enumerate(actions)}
    return Forces(combinations=tuple(plan.labels[n] for n in combinations[kept]), **fields)


def _column_goals() -> Array:
    """Directions in which a column's forces can leave its resistance, on scaled actions."""
    goals = [
        (axial, 0, major, 0, minor)
        for axial, major, minor in product((1, 0, -1), repeat=3)
        if major or minor or axial
    ]
    return np.array(
        [*goals, *(sign * np.eye(5)[n] for n in (SHEAR, SHEAR_MINOR) for sign in (1, -1))]
    )


_COLUMN_GOALS = _column_goals()
_COLUMN_LEVER_MM = 100.0  # about the moment that a column gains or loses with each unit of force


def column_forces(
    unit: Array, plan: Plan, span_of_station: Indices | None = None
) -> dict[State, Forces]:
    """Axial force with both moments and shears.

    Within a span a row is one placement of the loads, so that its end moments act together.
    """
    count = unit.shape[2]
    spans = np.zeros(count, dtype=np.int64) if span_of_station is None else span_of_station
    ends = np.stack([np.searchsorted(spans, spans), np.searchsorted(spans, spans, "right") - 1])
    grouped = plan.groups @ unit[:TORSION]
    lever = _COLUMN_LEVER_MM
    weights = _COLUMN_GOALS * [lever, 10 * lever, 1, 10 * lever, 1]
    goals = np.tensordot(weights, grouped, 1)
    present = np.concatenate([goals[:, :, ends[0]], goals[:, :, ends[1]]]) > _NOISE
    present &= plan.optional.any(axis=0)[:, None]
    placements = np.array(list({each.tobytes(): each for each in present}.values()))
    values = branches(grouped, placements, plan)
    found = {}
    for state, rows in plan.rows.items():
        candidates = values[rows].reshape(-1, *values.shape[2:])
        # In service only the greatest compression can matter.
        sought = weights if state in STRENGTH_STATES else weights[weights[:, AXIAL] > 0]
        kept = _cover((sought @ candidates).reshape(len(candidates), -1))
        combinations = rows.start + kept // len(placements)
        found[state] = _forces(plan, combinations, candidates[kept], list(range(TORSION)))
    return found


def _cover(scores: Array) -> Indices:
    """Few rows, among which one comes close to the best in every column of the scores."""
    margin = _CLOSE_IN_COLUMNS * np.abs(scores).max() + _NOISE
    close = scores >= scores.max(axis=0) - margin
    kept = []
    while close.shape[1]:
        kept.append(int(close.sum(axis=1).argmax()))
        close = close[:, ~close[kept[-1]]]
    return np.sort(kept)
