"""The cross-sections of strips and wraps, in an element's own axes.

A building has few of them, however many layouts it has, so like ones are one instance.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from renfort.arrays import Array, Indices, Vector
from renfort.shapes import Section

ALONG_X: Vector = (1.0, 0.0, 0.0)
ALONG_Y: Vector = (0.0, 1.0, 0.0)


@dataclass(frozen=True, eq=False)
class Profile:
    """Thin and flat."""

    inner: Array  # (n, 3): its bonded side
    outer: Array  # (n, 3): the matching points of its free side
    closed: bool
    sweep: Vector  # the direction in which it is swept

    @cached_property
    def tube(self) -> tuple[Array, Array, Indices]:
        """Swept, as a mesh: its corners before the sweep, how each moves with it, and triangles."""
        inner, outer, count = self.inner, self.outer, len(self.inner)
        rings = np.stack([inner, outer, outer, inner], axis=1).reshape(-1, 3)
        here = np.arange(count if self.closed else count - 1)[:, None]
        ahead, corner = (here + 1) % count, np.arange(4)
        turned = (corner + 1) % 4
        corners = [4 * here + corner, 4 * here + turned, 4 * ahead + turned, 4 * ahead + corner]
        quads = np.stack(corners, axis=-1).reshape(-1, 4)
        if not self.closed:
            quads = np.vstack([quads, corner[::-1], 4 * (count - 1) + corner])
        if np.linalg.det([outer[0] - inner[0], self.sweep, inner[1] - inner[0]]) < 0:
            quads = quads[:, ::-1]
        moves = np.outer([0.0, 0.0, 1.0, 1.0] * count, self.sweep)
        return rings, moves, quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


@dataclass(frozen=True, slots=True)
class Wrapping:
    """Where a band lies on a section."""

    section: Section
    scheme: str
    height_mm: float | None

    @property
    def closed(self) -> bool:
        return self.scheme == "closed"


@lru_cache(maxsize=1024)
def strip_profile(width: float, level: float, thickness: float, sweep: Vector) -> Profile:
    """Centred, and bonded at the height `level`. A negative thickness lies below that."""
    inner = np.outer([-width / 2, width / 2], ALONG_X if sweep == ALONG_Y else ALONG_Y)
    inner[:, 2] = level
    return Profile(inner, inner + np.array([0.0, 0.0, thickness]), False, sweep)


@lru_cache(maxsize=1024)
def band_profiles(wrapping: Wrapping, thickness: float, lean: float) -> list[Profile]:
    """`lean` is how far the band moves along the member for each mm of depth."""

    def placed(path: Array) -> Array:
        return _local(lean * (path[:, 1] - wrapping.section.height_mm / 2), path)

    closed = wrapping.closed
    return [
        Profile(placed(path), placed(_moved_out(path, thickness, closed)), closed, ALONG_X)
        for path in wrap_paths(wrapping)
    ]


def helix_profiles(wrapping: Wrapping, thickness: float, pitch: float) -> list[Profile]:
    """One flat piece for each side of the section, climbing a pitch in each turn."""
    (girth,) = wrap_paths(wrapping)
    turn = np.vstack([girth, girth[:1]])
    run = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(turn, axis=0).T))])
    climb = run / run[-1] * pitch
    return [
        Profile(
            _local(climb[side], turn[side]),
            _local(climb[side], _moved_out(turn[side], thickness, False)),
            False,
            ALONG_X,
        )
        for side in (slice(corner, corner + 2) for corner in range(len(girth)))
    ]


@lru_cache(maxsize=1024)
def band_pieces(wrapping: Wrapping, slope: float) -> tuple[int, float]:
    """How many pieces make a band, and the longest. `slope` is the sine of the fibres' angle."""
    paths = wrap_paths(wrapping)
    sides = [_sides(path, wrapping.closed) for path in paths]
    return len(paths), max(float(np.hypot(each[:, 0], each[:, 1] / slope).sum()) for each in sides)


def wrap_paths(wrapping: Wrapping) -> list[Array]:
    """The lines of (offset, depth) that one band covers, with the concrete on their left.

    A closed wrap has one, whose first point is not repeated; side bands have two.
    """
    section = wrapping.section
    if wrapping.closed:
        return [_girth(section, 0.0)]
    free = section.height_mm - (section.flange_thickness_mm or 0.0)
    girth = _girth(section, section.height_mm - min(wrapping.height_mm or free, free))
    top = np.flatnonzero(girth[:, 1] <= girth[:, 1].min() + 1e-6)
    path = np.roll(girth, -top[np.argmax(girth[top, 0])], axis=0)
    if wrapping.scheme == "u":
        return [path]
    soffit = np.flatnonzero(path[:, 1] >= path[:, 1].max() - 1e-6)
    return [path[: soffit[0] + 1], path[soffit[-1] :]]


def _girth(section: Section, below_mm: float) -> Array:
    """The taut line round the section below a depth. A wrap passes through a flange."""
    if section.shape in ("rectangle", "tee", "ell"):
        left, right = (section.web_offset_mm + side * section.width_mm / 2 for side in (-1, 1))
        height = section.height_mm
        return np.array([(left, below_mm), (right, below_mm), (right, height), (left, height)])
    whole = shapely.multipoints(section.outline).convex_hull
    left, _, right, height = whole.bounds
    part = shapely.clip_by_rect(whole, left - 1, below_mm, right + 1, height + 1).convex_hull
    return np.asarray(shapely.get_coordinates(shapely.orient_polygons(part))[:-1])


def _sides(path: Array, closed: bool) -> Array:
    return np.diff(np.vstack([path, path[:1]]) if closed else path, axis=0)


def _local(position: Array, path: Array) -> Array:
    return np.column_stack([position, path[:, 0], -path[:, 1]])


def _moved_out(path: Array, distance: float, closed: bool) -> Array:
    """The parallel line on the path's right, with mitred corners."""
    sides = _sides(path, closed)
    normals = sides[:, ::-1] * (1, -1) / np.hypot(*sides.T)[:, None]
    before = np.vstack([normals[-1:], normals[:-1]] if closed else [normals[:1], normals])
    after = normals if closed else np.vstack([normals, normals[-1:]])
    mitre = (before + after) / (1 + np.sum(before * after, axis=1))[:, None]
    return np.asarray(path + distance * mitre)
