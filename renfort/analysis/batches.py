"""Geometry on many shapes at once. Rows of a flat array name their shape in `owners`, in order."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, TypeAlias, TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from renfort.analysis.space import SPARE_CELL, valid
from renfort.arrays import Array, Indices, Mask, Ring
from renfort.shapes import Frame

Shapes: TypeAlias = NDArray[np.object_]
T = TypeVar("T")


def shapes_of(shapes: Iterable[BaseGeometry]) -> Shapes:
    return np.fromiter(shapes, dtype=object)


def owners_of(counts: Sequence[int] | Indices) -> Indices:
    return np.repeat(np.arange(len(counts)), np.asarray(counts, dtype=np.int64))


def ranks(owners: Indices) -> Indices:
    """The place of each row among those of its owner."""
    return np.arange(len(owners)) - np.searchsorted(owners, owners)


def grouped(rows: list[T], owners: Indices, count: int) -> list[list[T]]:
    """The rows of each of `count` owners."""
    cuts = np.searchsorted(owners, np.arange(count + 1)).tolist()
    return [rows[first:last] for first, last in pairwise(cuts)]


def boxes_of(points: Array, owners: Indices) -> Array:
    """For each owner, the least of each coordinate and then the greatest. None may be empty."""
    firsts = np.flatnonzero(np.diff(owners, prepend=-1))
    return np.hstack([np.minimum.reduceat(points, firsts), np.maximum.reduceat(points, firsts)])


def areas_of(faces: Sequence[tuple[Ring, tuple[Ring, ...]]]) -> Shapes:
    """`area_of` for each outline, with its holes."""
    rings = [ring for outline, holes in faces for ring in (outline, *holes)]
    corners = np.array([corner for ring in rings for corner in ring]).reshape(-1, 2)
    closed = shapely.linearrings(corners, indices=owners_of([len(ring) for ring in rings]))
    owners = owners_of([1 + len(holes) for _, holes in faces])
    return _all_valid(np.asarray(shapely.polygons(np.asarray(closed), indices=owners)))


def _all_valid(shapes: Shapes) -> Shapes:
    for index in np.flatnonzero(~shapely.is_valid(shapes)):
        shapes[index] = valid(shapes[index])
    return shapes


class Frames:
    def __init__(self, frames: Iterable[Frame]) -> None:
        table = np.array([(*f.origin, *f.x, *f.y, *f.z) for f in frames]).reshape(-1, 4, 3)
        self.origins, self.axes = table[:, 0], table[:, 1:]

    def to_world(self, points: Array, owners: Indices) -> Array:
        """Points with two coordinates lie in the plane z = 0."""
        axes = self.axes[owners, : points.shape[1]]
        return np.asarray(np.einsum("ni,nij->nj", points, axes) + self.origins[owners])

    def to_local(self, points: Array, owners: Indices) -> Array:
        return np.asarray(np.einsum("nj,nij->ni", points - self.origins[owners], self.axes[owners]))

    def to_plan(self, shapes: Shapes) -> Shapes:
        """A shape in the plane z = 0 of each frame, seen from above."""
        points, owners = shapely.get_coordinates(shapes, return_index=True)
        plan = self.to_world(points, owners)[:, :2]
        return _all_valid(shapely.set_coordinates(shapes.copy(), plan))

    def from_plan(self, shapes: Shapes) -> Shapes:
        """A shape in plan, dropped vertically on the plane z = 0 of each frame."""
        points, owners = shapely.get_coordinates(shapes, return_index=True)
        inverses = np.linalg.inv(self.axes[:, :2, :2])[owners]
        local = np.einsum("ni,nij->nj", points - self.origins[owners, :2], inverses)
        return _all_valid(shapely.set_coordinates(shapes.copy(), local))


def cells_along(lengths: Array, spacing: float, least: int = 1) -> tuple[Array, Indices]:
    """`cell_centres` along each length, and their owners."""
    counts = np.maximum(least, (lengths / spacing + SPARE_CELL).astype(np.int64))
    owners = owners_of(counts)
    return (ranks(owners) + 0.5) * lengths[owners] / counts[owners], owners


def points_around(areas: Shapes, spacing: float) -> tuple[Array, Indices]:
    """Evenly spread points of the rings of each area, and their owners."""
    pieces, area_of_piece = shapely.get_parts(areas, return_index=True)
    rings, piece_of_ring = shapely.get_rings(pieces, return_index=True)
    corners, ring_of_corner = shapely.get_coordinates(rings, return_index=True)
    passed = np.append(0.0, np.hypot(*np.diff(corners, axis=0).T).cumsum())
    along, ring = cells_along(shapely.length(rings), spacing)
    along += passed[np.searchsorted(ring_of_corner, ring)]
    points = np.column_stack([np.interp(along, passed, axis) for axis in corners.T])
    return points, area_of_piece[piece_of_ring[ring]]


def near(shapes: Shapes, points: Array, reach: Array | float) -> Mask:
    """Whether each point lies in its shape, or that near it."""
    shapely.prepare(shapes)
    found = np.asarray(shapely.intersects_xy(shapes, points[:, 0], points[:, 1]))
    rest = ~found
    reaches: Any = np.broadcast_to(reach, len(points))[rest]  # the stubs allow only one
    found[rest] = shapely.dwithin(shapes[rest], shapely.points(points[rest, :2]), reaches)
    return found


def enough_near(
    shapes: Shapes, points: Array, owners: Indices, reaches: Array, needed: Indices
) -> Mask:
    """Whether each shape has as many of its points within its reach as it needs."""
    x0, y0, x1, y1 = shapely.bounds(shapes).T
    x, y = points[:, 0], points[:, 1]
    boxed = ((x0 - reaches)[owners] <= x) & (x <= (x1 + reaches)[owners])
    boxed &= ((y0 - reaches)[owners] <= y) & (y <= (y1 + reaches)[owners])
    points, owners = points[boxed], owners[boxed]

    def count(rows: Mask) -> Indices:
        own = owners[rows]
        found = near(shapes[own], points[rows], reaches[own])
        return np.bincount(own[found], minlength=len(shapes))

    # The first few settle most shapes.
    first = ranks(owners) < needed[owners]
    counts = count(first)
    return counts + count(~first & (counts < needed)[owners]) >= needed


def rows_of(owners: Indices, chosen: Indices) -> tuple[Indices, Indices]:
    """The rows of each chosen owner in turn, and which of the choices each one answers."""
    firsts = np.searchsorted(owners, chosen)
    choices = owners_of(np.searchsorted(owners, chosen, side="right") - firsts)
    return firsts[choices] + ranks(choices), choices
