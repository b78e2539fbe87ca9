"""Measuring inwards from the ends of strips, and what a bonded length can anchor."""

from collections.abc import Callable

import numpy as np

from renfort.arrays import Array
from renfort.rules.bending import Bending, Ends
from renfort.rules.stations.table import Points, blend

_STEPS = 8


def parabola(length: Array, effective: Array) -> Array:
    """The share of the greatest bond force that a length anchors (SIA 166 (12); S&P (4))."""
    ratio = np.minimum(length / effective, 1.0)
    return np.asarray(ratio * (2 - ratio))


def clear_length(ends: Ends, most: Array, excess: Callable[[Bending], Array]) -> Array:
    """From each end to where `excess` first turns positive; `most` where it does not by then."""
    count, every = len(ends.track), np.arange(len(ends.track))
    distance = np.linspace(0.0, 1.0, _STEPS + 1)[:, None] * most
    track = np.tile(ends.track, _STEPS + 1)
    position = ends.table.folded(track, (ends.position + ends.inward * distance).ravel())
    values = excess(Bending(ends.rules, ends.table.at(track, position)))
    values = np.nan_to_num(values, nan=1e30).reshape(_STEPS + 1, count)
    first = (values > 0).argmax(axis=0)
    before, after = values[np.maximum(first - 1, 0), every], values[first, every]
    steps = np.maximum(first - after / np.maximum(after - before, 1e-30), 0.0)
    return np.where(after > 0, steps / _STEPS * most, most)


def at_stations(points: Points, solve: Callable[[Points], Array]) -> Array:
    """A costly value, solved once for each station however many rows lie by it."""
    right = points.left if points.right is None else points.right
    rows, place = np.unique(np.append(points.left, right), return_inverse=True)
    weight = np.zeros(len(points)) if points.weight is None else points.weight
    values = solve(points.table.stations(rows))
    return blend(values, place[: len(points)], place[len(points) :], weight)


def bare_resistance(bending: Bending) -> Array:
    """M_Rd,0, under the ultimate axial force."""

    def solve(stations: Points) -> Array:
        return np.nan_to_num(Bending(bending.rules, stations).bare_failure("ultimate").moment)

    return at_stations(bending.points, solve)


def frp_force(bending: Bending, moment: Array) -> Array:
    """In all the strips of a cracked section, with the design laws."""
    section = bending.ultimate
    area = 0.0 if section.frp is None else section.frp.area
    return area * section.frp_stress(bending.under(moment))
