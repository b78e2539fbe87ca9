"""The panels' geometry as arrays: planes, polygons and what touches them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.fem.proximity import Boxes, Shapes, boxes, dot, least, norm, overlapping
from renfort.analysis.skeleton import TOLERANCE_MM, Panel
from renfort.arrays import Array, Indices, Mask, Ring

# Local coordinates are rounded, so that like panels are equal wherever they stand.
DECIMALS = 4
_STEEPEST_SLAB = 0.5  # the cosine of 60°
_LEAST_AREA_MM2 = 100.0


def measured(ring: Ring, corner: Array) -> Array:
    return np.asarray((np.array(ring).reshape(-1, 2) - corner).round(DECIMALS) + 0.0)


def region(outline: Ring, holes: Sequence[Ring], corner: Array) -> BaseGeometry:
    """A valid polygon, measured from the corner, whatever the rings do to each other."""

    def filled(ring: Ring) -> BaseGeometry:
        if len(ring) < 3:
            return shapely.Polygon()
        shape = shapely.Polygon(measured(ring, corner))
        if shapely.is_valid(shape):
            return shape
        return shapely.make_valid(shape, method="structure", keep_collapsed=False)

    whole = filled(outline)
    return whole.difference(shapely.union_all([filled(hole) for hole in holes])) if holes else whole


@dataclass(frozen=True, slots=True)
class Sheets:
    """Local coordinates are those of the panel's frame, less `corners`."""

    panels: tuple[Panel, ...]
    corners: Array
    origins: Array
    axes: Array
    polygons: Shapes
    boxes: Boxes
    edges: Array  # world, (edge, end, xyz)

    @property
    def is_slab(self) -> Mask:
        return np.asarray(np.abs(self.axes[:, 2, 2]) > _STEEPEST_SLAB)

    def local(self, panel: Indices | int, points: Array) -> Array:
        return np.asarray(
            np.einsum("...ij,...j->...i", self.axes[panel], points - self.origins[panel])
        )

    def flat(self, panel: int, points: Array) -> Array:
        """In-plane coordinates, rounded."""
        plane = (points - self.origins[panel]) @ self.axes[panel, :2].T
        return np.asarray(plane.round(DECIMALS) + 0.0)

    def world(self, panel: Indices | int, flat: Array) -> Array:
        turned = np.einsum("...i,...ij->...j", flat, self.axes[panel, :2])
        return np.asarray(self.origins[panel] + turned)

    def holds(self, panel: Indices, points: Array, distance: float = TOLERANCE_MM) -> Mask:
        """Whether each point lies in its panel."""
        local = self.local(panel, points)
        inside = np.abs(local[:, 2]) <= distance
        near = shapely.points(local[inside, :2])
        inside[inside] = shapely.dwithin(self.polygons[panel[inside]], near, distance)
        return np.asarray(inside)

    def at(self, points: Array, distance: float) -> tuple[Indices, Indices]:
        """The pairs of a panel and a point in it, by panel."""
        panel, point = overlapping(self.boxes, (points, points), distance)
        inside = self.holds(panel, points[point], distance)
        return panel[inside], point[inside]

    def nearest(self, panels: Sequence[int], points: Array) -> tuple[Indices, Array]:
        """For each point, the nearest of these panels and the nearest local point on it."""
        return self.nearest_own([panels] * len(points), points)

    def nearest_own(self, panels: Sequence[Sequence[int]], points: Array) -> tuple[Indices, Array]:
        """The same, where each point has panels of its own."""
        point = np.repeat(np.arange(len(points)), [len(own) for own in panels])
        panel = np.fromiter(chain.from_iterable(panels), dtype=np.int64)
        local = self.local(panel, points[point])
        spots = local[:, :2].copy()
        outside = ~shapely.intersects_xy(self.polygons[panel], *spots.T)
        paths = shapely.shortest_line(self.polygons[panel[outside]], shapely.points(spots[outside]))
        spots[outside] = shapely.get_coordinates(paths)[::2]
        best = least(point, np.hypot(norm(spots - local[:, :2]), local[:, 2]))
        return panel[best], spots[best]

    def piercings(self, start: Array, end: Array) -> Array:
        """The points where the segments pass through a panel."""
        segment, panel = overlapping(boxes(start, end), self.boxes, TOLERANCE_MM)
        before, after = (self.local(panel, tips[segment])[:, 2] for tips in (start, end))
        through = (before * after < 0) & (np.minimum(abs(before), abs(after)) > TOLERANCE_MM)
        segment, share = segment[through], before[through] / (before - after)[through]
        points = start[segment] + share[:, None] * (end - start)[segment]
        return np.asarray(points[self.holds(panel[through], points)])

    def intersections(self) -> Array:
        """The segments along which two panels pass through each other."""
        i, j = overlapping(self.boxes, self.boxes, 0.0)
        skew = (i < j) & (norm(np.cross(self.axes[i, 2], self.axes[j, 2])) > 0.01)
        found = [np.empty((0, 2, 3))]
        for first, second in zip(i[skew].tolist(), j[skew].tolist(), strict=True):
            if self._straddles(first, second) and self._straddles(second, first):
                found.append(self._intersection(first, second))
        return np.concatenate(found)

    def _straddles(self, panel: int, plane: int) -> bool:
        corners = self.world(panel, shapely.get_coordinates(self.polygons[panel]))
        heights = self.local(plane, corners)[:, 2]
        return bool(heights.min() < -TOLERANCE_MM and heights.max() > TOLERANCE_MM)

    def _intersection(self, first: int, second: int) -> Array:
        normal = self.axes[second, 2]
        along = np.cross(self.axes[first, 2], normal)
        along /= norm(along)
        across = np.cross(along, self.axes[first, 2])
        gap = dot(self.origins[second] - self.origins[first], normal) / dot(across, normal)
        reach = 2 * norm(self.boxes[1][first] - self.boxes[0][first])
        segments = (self.origins[first] + gap * across + np.outer([-reach, reach], along))[None]
        for panel in (first, second):
            lines = shapely.linestrings(self.flat(panel, segments))
            parts = shapely.get_parts(shapely.intersection(lines, self.polygons[panel]))
            ends = [shapely.get_coordinates(part)[[0, -1]] for part in parts if part.length > 0]
            segments = self.world(panel, np.reshape(ends, (-1, 2, 2)))
        return np.asarray(segments)


def lay_out(panels: Sequence[Panel]) -> Sheets:
    """The panels that have an area and a stiffness."""
    kept, corners, shapes = [], [], []
    for panel in panels:
        corner = np.min(panel.outline or [(0.0, 0.0)], axis=0)
        shape = region(panel.outline, panel.holes, corner)
        if shape.area > _LEAST_AREA_MM2 and panel.thickness_mm > 0 and panel.modulus_mpa > 0:
            kept.append(panel)
            corners.append(corner)
            shapes.append(shape)
    polygons = np.array(shapes, dtype=object)
    shapely.prepare(polygons)
    shifts = np.reshape(corners, (-1, 2))
    axes = _square(np.reshape([panel.frame.axes for panel in kept], (-1, 3, 3)))
    origins = np.reshape([panel.frame.origin for panel in kept], (-1, 3))
    origins = origins + np.einsum("pi,pij->pj", shifts, axes[:, :2])
    parts, part_panel = shapely.get_parts(polygons, return_index=True)
    rings, ring_part = shapely.get_rings(parts, return_index=True)
    flat, ring = shapely.get_coordinates(rings, return_index=True)
    owner = part_panel[ring_part[ring]]
    points = origins[owner] + np.einsum("ni,nij->nj", flat, axes[owner, :2])
    low, high = np.full_like(origins, np.inf), np.full_like(origins, -np.inf)
    np.minimum.at(low, owner, points)
    np.maximum.at(high, owner, points)
    edges = np.stack([points[:-1], points[1:]], axis=1)[ring[:-1] == ring[1:]]
    return Sheets(tuple(kept), shifts, origins, axes, polygons, (low, high), edges)


def _square(axes: Array) -> Array:
    """Exactly orthonormal axes: a rounded frame would resist rigid movements."""
    z = axes[:, 2] / norm(axes[:, 2])[:, None]
    y = np.cross(z, axes[:, 0])
    y /= norm(y)[:, None]
    return np.stack([np.cross(y, z), y, z], axis=1)
