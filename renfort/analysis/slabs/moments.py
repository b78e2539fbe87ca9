"""A slab's design moments and shears, from unit results at its stations."""

import numpy as np

from renfort.analysis.combinations import Plan
from renfort.analysis.envelopes import branches, governing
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
    second = scores[:, 1::2] > scores[:, 0::2] + 1  # a tie must not hang on rounding
    scores, moment, shear = (
        np.where(second, v[:, 1::2], v[:, 0::2]) for v in (scores, moment, shear)
    )
    scores[:, 2] *= plan.for_strength[:, None]
    bending = np.abs(moment).max(initial=0)
    needed = governing(scores, np.array([bending, bending, np.abs(shear).max(initial=0)]), plan)
    needed[plan.first_rows, :2] |= ~np.logical_or.reduceat(needed[:, :2], plan.first_rows)
    found = {}
    for state, rows in plan.rows.items():
        branch, combination = np.nonzero(needed[rows].T)
        combination = combination + rows.start
        names = tuple(plan.labels[n] for n in combination.tolist())
        found[state] = names, moment[combination, branch], shear[combination, branch]
    return found
