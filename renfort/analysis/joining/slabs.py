"""Slabs as panels whose edges lie on the axes of the beams and walls that carry them."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import nearest_points

from renfort.analysis.joining.bodies import GAP_MM, SNAP_MM, Body, Plane
from renfort.analysis.properties import modulus
from renfort.analysis.skeleton import TOLERANCE_MM, Panel
from renfort.analysis.space import (
    PARALLEL_SINE,
    area_of,
    cross_2d,
    from_plan,
    nearest_on_segments,
    polygons,
    rings_of,
    vector,
)
from renfort.arrays import Array, Mask

SLEEVE_MM2 = 4.1e4  # a smaller hole is left out of the mesh


@dataclass(frozen=True, slots=True)
class Carriers:
    """Straight pieces of the axes under a slab, in plan."""

    starts: Array
    ends: Array
    half_widths: Array

    @property
    def directions(self) -> Array:
        along = self.ends - self.starts
        return np.asarray(along / np.linalg.norm(along, axis=1, keepdims=True))

    def pick(self, chosen: Mask) -> "Carriers":
        return Carriers(self.starts[chosen], self.ends[chosen], self.half_widths[chosen])


@dataclass(eq=False)
class Floor:
    body: Body
    plane: Plane
    plan: BaseGeometry

    def nearest(self, point: Array) -> Array:
        flat = nearest_points(self.plan, shapely.Point(point[:2]))[0]
        return self.plane.lift(np.array(flat.coords[0]))

    def panels(self) -> list[Panel]:
        element = self.body.element
        assert element.section is not None
        shift = element.frame.to_local(self.plane.point)[2]
        origin = element.frame.to_world(np.array([0.0, 0.0, shift]))
        frame = replace(element.frame, origin=vector(origin))
        return [
            Panel(
                element_id=element.global_id,
                frame=frame,
                outline=outline,
                holes=holes,
                thickness_mm=element.section.height_mm,
                modulus_mpa=modulus(element),
                one_way=element.analysis.one_way,
            )
            for outline, holes in map(rings_of, polygons(from_plan(self.plan, frame)))
        ]


def fit_outline(slab: Body, carriers: Carriers, columns: list[BaseGeometry]) -> BaseGeometry:
    """The slab's plan, its edges moved to the axes that carry them and its notches filled."""
    zones = shapely.buffer(np.array(columns, dtype=object), GAP_MM, join_style="mitre")
    pieces = []
    for piece in polygons(slab.plan):
        outline = _fit_ring(_corners(piece.exterior), carriers, list(zones))
        holes = [
            _fit_ring(_corners(hole), carriers, [])
            for hole in piece.interiors
            if Polygon(hole).area > SLEEVE_MM2 and not shapely.covers(zones, hole).any()
        ]
        fitted = area_of(outline)
        if holes:
            fitted -= shapely.union_all([area_of(hole) for hole in holes])
        # A strip no wider than the beam under it would vanish.
        pieces += polygons(fitted, SLEEVE_MM2) if fitted.area > 0.3 * piece.area else [piece]
    return pieces[0] if len(pieces) == 1 else shapely.union_all(pieces)


def reach_column(plan: BaseGeometry, footprint: BaseGeometry) -> BaseGeometry:
    """Fill the notch or the gap between a slab and a column that carries it directly."""
    rim = plan & footprint.buffer(GAP_MM + SNAP_MM, join_style="mitre")
    filled = plan | (rim | footprint).convex_hull
    return filled.simplify(TOLERANCE_MM / 2)


def _corners(ring: shapely.LinearRing) -> Array:
    return shapely.get_coordinates(shapely.simplify(Polygon(ring), TOLERANCE_MM / 2))[:-1]


def _fit_ring(corners: Array, carriers: Carriers, zones: list[BaseGeometry]) -> Array:
    if not len(carriers.starts):
        return corners
    borne = _borne(corners, carriers)
    if not borne.any():
        return corners
    at_corner = borne | np.roll(borne, 1, axis=0)
    # Round a notch, every corner follows the axes that bear the edges on either side of it.
    for zone in zones:
        inside = shapely.intersects_xy(zone, *corners.T)
        if inside.sum() > 1:
            at_corner[inside] = at_corner[inside].any(axis=0)
    moved = np.array(
        [_move(corner, carriers.pick(at_corner[index])) for index, corner in enumerate(corners)]
    )
    used = carriers.pick(np.asarray(borne.any(axis=0)))
    return _through(moved, np.concatenate([used.starts, used.ends]))


def _borne(corners: Array, carriers: Carriers) -> Mask:
    """For each edge and each carrier, whether the edge runs along it."""
    along = carriers.directions
    across = along[:, ::-1] * (-1, 1)
    arms = corners[:, None] - carriers.starts
    x0, y0 = (arms * along).sum(-1), (arms * across).sum(-1)
    x1, y1 = np.roll(x0, -1, axis=0), np.roll(y0, -1, axis=0)
    lengths = np.linalg.norm(carriers.ends - carriers.starts, axis=1)
    shared = np.minimum(np.maximum(x0, x1), lengths) - np.maximum(np.minimum(x0, x1), 0.0)
    close = np.maximum(abs(y0), abs(y1)) < carriers.half_widths + GAP_MM
    parallel = abs(y1 - y0) < PARALLEL_SINE * abs(x1 - x0)
    return np.asarray(close & parallel & (shared > np.minimum(0.43 * abs(x1 - x0), 0.43 * lengths)))


def _move(corner: Array, carriers: Carriers) -> Array:
    """A corner on the nearest axis, or where two axes cross."""
    if not len(carriers.starts):
        return corner
    nearest = nearest_on_segments(corner, carriers.starts, carriers.ends)
    # The slab's own edge has no width, and comes after beams and walls.
    distance = np.linalg.norm(nearest - corner, axis=1) + 1e4 * (carriers.half_widths == 0)
    first, *others = np.argsort(np.round(distance + 0.137), kind="stable")
    directions = carriers.directions
    start, direction = carriers.starts[first], directions[first]
    for other in others:
        sine = cross_2d(direction, directions[other])
        if abs(sine) > 3 * PARALLEL_SINE:
            along = cross_2d(carriers.starts[other] - start, directions[other]) / sine
            return np.asarray(start + along * direction)
    return np.asarray(start + ((corner - start) @ direction) * direction)


def _through(corners: Array, nodes: Array) -> Array:
    """The ring, made to pass through the joints that lie on it or just beside it."""
    gaps = np.linalg.norm(corners[:, None] - nodes, axis=-1)
    corners = np.where(gaps.min(axis=1)[:, None] < SNAP_MM / 4, nodes[gaps.argmin(axis=1)], corners)
    ring: list[Array] = []
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        length = float(np.linalg.norm(end - start))
        if length < TOLERANCE_MM:
            continue
        along = (nodes - start) @ (end - start) / length
        beside = np.linalg.norm(nearest_on_segments(nodes, start, end) - nodes, axis=1)
        between = (beside < SNAP_MM) & (along > SNAP_MM) & (along < length - SNAP_MM)
        ring.append(start)
        last = -np.inf
        for index in np.flatnonzero(between)[np.argsort(along[between], kind="stable")]:
            if along[index] > last + SNAP_MM:
                ring.append(nodes[index])
                last = along[index]
    return np.array(ring) if len(ring) > 2 else corners
