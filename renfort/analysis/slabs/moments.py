"""A slab's design moments and shears, from unit results at its stations."""

import numpy as np

from renfort.analysis import drafts
from renfort.analysis.combinations import Plan
from renfort.analysis.envelopes import branches, governing
from renfort.arrays import Array, Indices
from renfort.loads import State

ALONG, ACROSS, TWIST, SHEAR = range(4)
# In pairs: most sagging, most hogging and most shear, for each sign of twist or shear.
_GOALS = np.array(
    [[1, 0, 1, 0], [1, 0, -1, 0], [-1, 0, 1, 0], [-1, 0, -1, 0], [0, 0, 0, 1], [0, 0, 0, -1]], float
)
_STATIONS_AT_ONCE = 128  # so that the branches stay in the processor's cache


def wood_armer(along: Array, across: Array, twist: Array) -> Array:
    """The sagging moment that steel in one direction must resist (Wood, 1968).

    Negative where none is needed. For hogging, give the moments with their signs changed.
    """
    size = np.abs(twist)
    return np.asarray(along + size * size / np.maximum(np.maximum(size, -across), 1e-12))


def design_rows(unit: Array, plan: Plan) -> drafts.Envelope:
    """`unit` is (action, column, station). Sagging rows come first, then hogging, then shear."""
    grouped = plan.grouped(unit)
    starts = range(0, unit.shape[2], _STATIONS_AT_ONCE)
    parts = [_worse_of_pairs(grouped[..., n : n + _STATIONS_AT_ONCE], plan) for n in starts]
    scores, moment, shear = np.concatenate(parts, axis=-1)
    scores[2] *= plan.for_strength[:, None]
    bending, shearing = np.abs(moment).max(initial=0), np.abs(shear).max(initial=0)
    needed = governing(scores, np.array([[bending], [bending], [shearing]]), plan).any(axis=2)
    branch, combination, labels = _chosen(np.asarray(needed).tolist(), plan)
    values = np.array([moment[branch, combination], shear[branch, combination]])
    return drafts.Envelope((drafts.MOMENT, drafts.SHEAR), drafts.numbered(labels), values)


def _worse_of_pairs(grouped: Array, plan: Plan) -> Array:
    """(score, moment or shear; sagging, hogging or shearing; combination; station)."""
    goals = (_GOALS @ grouped.reshape(len(grouped), -1)).reshape(len(_GOALS), *grouped.shape[1:])
    moment, across, twist, shear = branches(grouped, goals, plan).swapaxes(0, 1)
    sagging = wood_armer(moment[:2], across[:2], twist[:2])
    hogging = wood_armer(-moment[2:4], -across[2:4], twist[2:4])
    scores = np.concatenate([sagging, hogging, np.abs(shear[4:])])
    moment[:2], moment[2:4] = sagging, -hogging
    second = scores[1::2] > scores[0::2] + 1  # a tie must not hang on rounding
    return np.array([np.where(second, v[1::2], v[0::2]) for v in (scores, moment, shear)])


def _chosen(
    needed: list[list[bool]], plan: Plan
) -> tuple[Indices, Indices, dict[State, list[str]]]:
    """The rows' branches, combinations and labels. Each state has a sagging and a hogging row."""
    chosen, labels = [], {}
    for state, rows in plan.rows.items():
        own = [
            (branch, row)
            for branch, fallback in enumerate(([rows.start], [rows.start], []))
            for row in [n for n in range(rows.start, rows.stop) if needed[branch][n]] or fallback
        ]
        chosen += own
        labels[state] = [plan.labels[row] for _, row in own]
    branch, combination = np.array(chosen, dtype=np.int64).reshape(-1, 2).T
    return branch, combination, labels
