"""Single points and directions as plain floats, on which numpy would be ten times as slow."""

from collections.abc import Sequence
from math import hypot
from typing import TypeAlias

from renfort.arrays import Point, Vector
from renfort.shapes import Frame

Place: TypeAlias = tuple[float, ...]  # in plan or in space: only x and y are read


def dot_2d(a: Place, b: Place) -> float:
    return a[0] * b[0] + a[1] * b[1]


def cross_2d(a: Place, b: Place) -> float:
    return a[0] * b[1] - a[1] * b[0]


def step_2d(start: Place, end: Place) -> Point:
    return end[0] - start[0], end[1] - start[1]


def distance_2d(a: Place, b: Place) -> float:
    return hypot(b[0] - a[0], b[1] - a[1])


def direction_2d(start: Place, end: Place) -> Point:
    """A unit vector, or zero where the points coincide."""
    x, y = end[0] - start[0], end[1] - start[1]
    length = hypot(x, y) or 1.0
    return x / length, y / length


def ahead(start: Place, direction: Place, distance: float) -> Point:
    return start[0] + distance * direction[0], start[1] + distance * direction[1]


def dot(a: Sequence[float], b: Sequence[float]) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def step(start: Sequence[float], end: Sequence[float]) -> Vector:
    return end[0] - start[0], end[1] - start[1], end[2] - start[2]


def scaled(a: Vector, times: float, over: float = 1.0) -> Vector:
    return a[0] * times / over, a[1] * times / over, a[2] * times / over


def between(start: Vector, end: Vector, share: float) -> Vector:
    x, y, z = start
    return x + share * (end[0] - x), y + share * (end[1] - y), z + share * (end[2] - z)


def nearest_on_segment(point: Vector, start: Vector, end: Vector) -> Vector:
    along = step(start, end)
    share = dot(step(start, point), along) / max(dot(along, along), 1e-12)
    return between(start, end, min(max(share, 0.0), 1.0))


def to_local(frame: Frame, point: Vector) -> Vector:
    arm = step(frame.origin, point)
    return dot(arm, frame.x), dot(arm, frame.y), dot(arm, frame.z)


def to_world(frame: Frame, x: float, y: float, z: float = 0.0) -> Vector:
    a, b, c, origin = frame.x, frame.y, frame.z, frame.origin
    return (
        x * a[0] + y * b[0] + z * c[0] + origin[0],
        x * a[1] + y * b[1] + z * c[1] + origin[1],
        x * a[2] + y * b[2] + z * c[2] + origin[2],
    )
