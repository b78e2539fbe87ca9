"""Small geometry in space and in plan, shared by the steps of the idealisation."""

from collections.abc import Iterable
from math import hypot

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from renfort.arrays import Array, Indices, Mask, Point, Ring, Vector
from renfort.shapes import Frame

LAYER_MM = 2500.0
PARALLEL_SINE = 0.1
SPARE_CELL = 0.613  # in counting cells, so that no round length is on the edge


def vector(point: Array) -> Vector:
    x, y, z = point.tolist()
    return (x, y, z)


def norm(direction: Array) -> float:
    return hypot(*direction.tolist())


def unit(direction: Array) -> Array:
    return direction / (norm(direction) or 1.0)


def cross(a: Array, b: Array) -> Array:
    """The cross product of two vectors; twenty times as fast as numpy's general one."""
    (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def nearest_on_segments(point: Array, starts: Array, ends: Array) -> Array:
    """The point of each segment that is nearest to `point`. The arguments broadcast."""
    along = ends - starts
    share = ((point - starts) * along).sum(-1) / np.maximum((along * along).sum(-1), 1e-12)
    return np.asarray(starts + np.clip(share, 0.0, 1.0)[..., None] * along)


def nearest_in(shape: BaseGeometry, point: Point) -> Point:
    """The point of an area that is nearest to `point`."""
    if shapely.intersects_xy(shape, *point):
        return point
    return points_of(shapely.shortest_line(shape, shapely.Point(point)))[0]


def polygons(shape: BaseGeometry, least_area: float = 1.0) -> list[Polygon]:
    """The areas in a shape, without the lines, points and crumbs that clipping leaves."""
    if isinstance(shape, Polygon):
        return [shape] if shape.area > least_area else []
    return [piece for part in getattr(shape, "geoms", ()) for piece in polygons(part, least_area)]


def area_of(outline: Ring | Array, holes: Iterable[Ring | Array] = ()) -> BaseGeometry:
    """A valid polygon, or several where the outline crosses itself."""
    return valid(Polygon(np.asarray(outline), list(holes)))


def valid(shape: BaseGeometry) -> BaseGeometry:
    if shape.is_valid:
        return shape
    return shapely.make_valid(shape, method="structure", keep_collapsed=False)


def ring_of(line: BaseGeometry) -> Ring:
    return tuple(points_of(line)[:-1])


def points_of(shape: BaseGeometry) -> list[Point]:
    return [(x, y) for x, y in shapely.get_coordinates(shape).tolist()]


def rings_of(shape: Polygon) -> tuple[Ring, tuple[Ring, ...]]:
    if not shapely.get_num_interior_rings(shape):
        return ring_of(shape), ()
    outline, *holes = map(ring_of, shapely.get_rings(shape))
    return outline, tuple(holes)


def to_plan(shape: BaseGeometry, frame: Frame) -> BaseGeometry:
    """A shape in the plane z = 0 of a frame, seen from above."""
    axes, origin = frame.axes[:2, :2], np.array(frame.origin[:2])
    return valid(shapely.transform(shape, lambda points: points @ axes + origin))


def from_plan(shape: BaseGeometry, frame: Frame) -> BaseGeometry:
    """A shape in plan, dropped vertically on the plane z = 0 of a frame that is not upright."""
    inverse, origin = np.linalg.inv(frame.axes[:2, :2]), np.array(frame.origin[:2])
    return valid(shapely.transform(shape, lambda points: (points - origin) @ inverse))


def lift(points: Array, frame: Frame) -> Array:
    """Points of the plane z = 0 of a frame, in world axes."""
    return np.asarray(points @ frame.axes[:2] + frame.origin)


def bounds(points: Array) -> Array:
    """A box: the least x, y and z, then the greatest."""
    return np.concatenate([points.min(axis=0), points.max(axis=0)])


def close_boxes(first: Array, second: Array, reach: float) -> tuple[Indices, Indices]:
    """The pairs of boxes that come within `reach` of each other, in ascending order.

    The index is flat, so horizontal layers are laid side by side in it: storeys above one another
    would otherwise all be candidates.
    """
    if not len(first) or not len(second):
        return np.zeros(0, np.int64), np.zeros(0, np.int64)
    grown = first + reach * np.array([-1, -1, -1, 1, 1, 1])
    everything = np.concatenate([grown, second])
    pitch = float(everything[:, 3].max() - everything[:, 0].min()) + 1.0
    own, own_boxes = _layered(grown, pitch)
    other, other_boxes = _layered(second, pitch)
    found = shapely.STRtree(other_boxes).query(own_boxes)
    pairs = np.sort(own[found[0]] * len(second) + other[found[1]])
    i, j = np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], len(second))
    keep = (grown[i, 2] <= second[j, 5]) & (second[j, 2] <= grown[i, 5])
    return i[keep], j[keep]


def _layered(boxes: Array, pitch: float) -> tuple[Indices, NDArray[np.object_]]:
    first, last = np.floor(boxes[:, [2, 5]] / LAYER_MM).astype(np.int64).T
    counts = last - first + 1
    owner = np.repeat(np.arange(len(boxes)), counts)
    layer = np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts - first, counts)
    x0, y0, _, x1, y1, _ = boxes[owner].T
    # The index reads only a shape's bounds, and a diagonal is quicker to make than a rectangle.
    diagonals = np.column_stack([x0 + layer * pitch, y0, x1 + layer * pitch, y1])
    return owner, np.asarray(shapely.linestrings(diagonals.reshape(-1, 2, 2)))


def components(count: int, pairs: Indices) -> Indices:
    """A label for each of `count` things, shared by those that the pairs connect."""
    if not count:
        return np.zeros(0, np.int64)
    graph = coo_array((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    return connected_components(graph, directed=False)[1].astype(np.int64)


def points_along(track: BaseGeometry, spacing: float, least: int = 1) -> Array:
    """Evenly spread points of a line, or of the rings of an area."""
    lines = shapely.get_rings(polygons(track)) if track.area else [track]
    points = [
        shapely.line_interpolate_point([line], cell_centres(0.0, line.length, spacing, least))
        for line in lines
    ]
    return shapely.get_coordinates(np.concatenate(points))


def within(shape: BaseGeometry, points: Array, reach: float) -> Mask:
    """Which points lie in a shape, or that near it."""
    shapely.prepare(shape)  # an index of its edges, which stays with it
    return np.asarray(shapely.dwithin(shape, shapely.points(points[:, :2]), reach))


def cell_centres(start: float, end: float, spacing: float, least: int = 1) -> Array:
    """The middles of equal cells about `spacing` long."""
    count = max(least, int((end - start) / spacing + SPARE_CELL))
    return start + (np.arange(count) + 0.5) * (end - start) / count
