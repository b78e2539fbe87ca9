"""Finds the element of a plate that each of many points lies in, by the plate's own grid."""

import numpy as np

from renfort.analysis.fem import shells
from renfort.analysis.fem.plates import Plate
from renfort.analysis.fem.proximity import bounds, ranges
from renfort.arrays import Array, Indices

_ON_LINE_MM = 1e-3
_NEXT = np.array([1, 2, 3, 0])  # of each corner


class Locator:
    """Gives what `Plate.shares` gives, which it asks only about points that lie in no element."""

    def __init__(self, plate: Plate) -> None:
        self._plate = plate
        self._cells = np.concatenate([block[:, [0, 1, 2, -1]] for block in plate.blocks])
        corners = plate.nodes[self._cells]
        self._corners = corners.T.copy()  # (xy, corner, element)
        # Each grid line is a thin bin of its own, so most other bins meet a single element.
        sides = [-_ON_LINE_MM, _ON_LINE_MM]
        self._edges = [np.sort(np.add.outer(own, sides), axis=None) for own in plate.grid.lines]
        self._height = len(self._edges[1]) + 1
        (left, low), (right, high) = self._bins(corners.min(1)), self._bins(corners.max(1))
        cell, x = ranges(left, right + 1)
        column, y = ranges(low[cell], high[cell] + 1)
        bins = x[column] * self._height + y
        order = np.argsort(bins, kind="stable")
        self._listed = cell[column[order]]
        self._bounds = bounds(bins[order], (len(self._edges[0]) + 1) * self._height)

    def _bins(self, points: Array) -> tuple[Indices, Indices]:
        return self._edges[0].searchsorted(points[:, 0]), self._edges[1].searchsorted(points[:, 1])

    def shares(self, points: Array) -> tuple[Indices, Array]:
        """For each point, the four nodes of its element or of the nearest, and their weights."""
        point, cell = self._holders(points)
        nodes, shares = np.empty((len(points), 4), np.int64), np.empty((len(points), 4))
        nodes[point], shares[point] = self._cells[cell], self._weights(cell, points[point])
        if len(point) < len(points):
            missed = np.setdiff1d(np.arange(len(points)), point, assume_unique=True)
            nodes[missed], shares[missed] = self._plate.shares(points[missed])
        return nodes, shares

    def _holders(self, points: Array) -> tuple[Indices, Indices]:
        """The points that lie in an element, and the first such element. Elements are convex."""
        across, up = self._bins(points)
        bins = across * self._height + up
        point, place = ranges(self._bounds[bins], self._bounds[bins + 1])
        cell = self._listed[place]
        x, y = self._corners.take(cell, axis=2) - points.T.take(point, axis=1)[:, None]
        inside = (x * y[_NEXT] >= y * x[_NEXT]).all(axis=0)
        point, cell = point[inside], cell[inside]
        first = point.searchsorted(point) == np.arange(len(point))
        return point[first], cell[first]

    def _weights(self, cell: Indices, points: Array) -> Array:
        x, y = self._corners.take(cell, axis=2)
        (a, c, u), (b, d, v) = (
            (own[1] - own[0], own[3] - own[0], at - own[0])
            for own, at in zip((x, y), points.T, strict=True)
        )
        r, s = np.array([d * u - c * v, a * v - b * u]) / (a * d - b * c)
        shares = shells.shape_functions(4, r, s)
        if (triangle := self._cells[cell, 2] == self._cells[cell, 3]).any():
            shares[:3, triangle] = shells.shape_functions(3, r[triangle], s[triangle])
            shares[3, triangle] = 0
        shares = np.maximum(shares, 0)
        return np.asarray((shares / shares.sum(axis=0)).T)
