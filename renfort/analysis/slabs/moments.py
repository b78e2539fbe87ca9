"""A slab's design moments and shears, from unit results at its stations."""

import numpy as np

from renfort.analysis.combinations import Plan
from renfort.analysis.envelopes import STRENGTH_STATES, branches, governing
from renfort.arrays import Array
from renfort.loads import State

ALONG, ACROSS, TWIST, SHEAR = range(4)
# In pairs: most sagging, most hogging and most shear, for each sign of twist or shear.
_GOALS = np.array(
    [[1, 0, 1, 0], [1, 0, -1, 0], [-1, 0, 1, 0], [-1, 0, -1, 0], [0, 0, 0, 1], [0, 0, 0, -1]], float
)
Rows = tuple[tuple[str, ...], Array, Array]  # combinations, moments, shears


def wood_armer(along: Array, across: Array, twist: Array) -> Array:
    """The sagging moment that steel in one direction must resist (Wood, 1968).

    Negative where none is needed. For hogging, give the moments with their signs changed.
    """
    size = np.abs(twist)
    return np.asarray(along + size * size / np.maximum(np.maximum(size, -across), 1e-12))


def design_rows(unit: Array, plan: Plan) -> dict[State, Rows]:
    """`unit` is (action, column, station). Sagging rows come first, then hogging, then shear."""
    grouped = plan.groups @ unit
    along, across, twist, shear = np.moveaxis(
        branches(grouped, np.tensordot(_GOALS, grouped, 1), plan), 2, 0
    )
    moment = along.copy()
    moment[:, :2] = wood_armer(along[:, :2], across[:, :2], twist[:, :2])
    moment[:, 2:4] = -wood_armer(-along[:, 2:4], -across[:, 2:4], twist[:, 2:4])
    scores = np.concatenate([moment[:, :2], -moment[:, 2:4], np.abs(shear[:, 4:])], axis=1)
    second = scores[:, 1::2] > scores[:, 0::2]
    scores, moment, shear = (
        np.where(second, v[:, 1::2], v[:, 0::2]) for v in (scores, moment, shear)
    )
    peaks = np.array([np.abs(values).max(initial=0) for values in (moment, moment, shear)])[:, None]
    found = {}
    for state, rows in plan.rows.items():
        needed = governing(scores[rows], peaks).any(axis=2)
        needed[:, 2] &= state in STRENGTH_STATES
        needed[0, :2] |= ~needed[:, :2].any(axis=0)
        branch, combination = np.nonzero(needed.T)
        combination = combination + rows.start
        names = tuple(plan.labels[n] for n in combination)
        found[state] = names, moment[combination, branch], shear[combination, branch]
    return found
