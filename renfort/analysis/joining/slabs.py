"""Slabs as panels whose edges lie on the axes of the beams and walls that carry them."""

from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LinearRing, Polygon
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
    norm,
    polygons,
    rings_of,
    unit,
    vector,
)
from renfort.arrays import Array

JOINT_MM = 511.3  # a shorter stretch of an edge, over a joint, needs no carrier of its own
SLEEVE_MM2 = 4.1e4  # a smaller hole is left out of the mesh


class Carriers(NamedTuple):
    """Straight pieces of the axes under a slab, in plan."""

    ends: Array  # (piece, end, xy)
    half_widths: Array


class Stretch(NamedTuple):
    start: Array
    end: Array
    direction: Array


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
        outline = _fit_ring(piece.exterior, carriers, list(zones))
        holes = [
            _fit_ring(hole, carriers, list(zones))
            for hole in piece.interiors
            if Polygon(hole).area > SLEEVE_MM2 and not shapely.covers(zones, hole).any()
        ]
        fitted = area_of(outline)
        if holes:
            fitted -= shapely.union_all([area_of(hole) for hole in holes])
        if holes or not Polygon(outline).is_valid:  # edges that met on one axis leave hairlines
            fitted = fitted.buffer(-5.0, join_style="mitre").buffer(5.0, join_style="mitre")
        # A strip no wider than the beam under it would vanish.
        pieces += polygons(fitted, SLEEVE_MM2) if fitted.area > 0.3 * piece.area else [piece]
    return pieces[0] if len(pieces) == 1 else shapely.union_all(pieces)


def reach_column(plan: BaseGeometry, footprint: BaseGeometry) -> BaseGeometry:
    """Fill the notch or the gap between a slab and a column that carries it directly."""
    rim = plan & footprint.buffer(GAP_MM + SNAP_MM, join_style="mitre")
    if rim.area < SLEEVE_MM2 / 100:  # the edge has moved to a beam: a rigid arm will do
        return plan
    filled = plan | (rim | footprint).convex_hull
    return filled.simplify(TOLERANCE_MM / 2)


def _fit_ring(ring: LinearRing, carriers: Carriers, zones: list[BaseGeometry]) -> Array:
    """Each stretch of an edge moves to its carrier, and consecutive ones are made to meet again."""
    corners = shapely.get_coordinates(shapely.simplify(Polygon(ring), TOLERANCE_MM / 2))
    edges = np.stack([corners[:-1], corners[1:]], axis=1)
    notch = shapely.covers(np.array(zones, dtype=object)[:, None], shapely.linestrings(edges)).any(
        axis=0
    )
    edges = edges[~notch] if (~notch).sum() > 2 else edges
    stretches = [stretch for edge in edges for stretch in _stretches(edge, carriers)]
    points = np.array([p for pair in pairwise([*stretches, stretches[0]]) for p in _meet(*pair)])
    apart = np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1) > TOLERANCE_MM
    return points[apart] if apart.sum() > 2 else corners


def _stretches(edge: Array, carriers: Carriers) -> list[Stretch]:
    """An edge in pieces, each on the nearest axis that runs along it, or else where it is."""
    start, length = edge[0], norm(edge[1] - edge[0])
    along = (edge[1] - start) / length
    x, y = np.moveaxis(
        (carriers.ends - start) @ [[along[0], -along[1]], [along[1], along[0]]], 2, 0
    )
    low, high = np.clip(np.sort(x), 0.0, length).T
    run, rise = x[:, 1] - x[:, 0], y[:, 1] - y[:, 0]
    borne = (abs(rise) < PARALLEL_SINE * abs(run)) & (high > low + SNAP_MM)
    slope = rise / np.where(borne, run, 1.0)
    offset = abs(y[:, 0] + ((low + high) / 2 - x[:, 0]) * slope)
    borne &= offset < carriers.half_widths + GAP_MM
    # Another slab's edge has no width, and gives way to beams and walls.
    rank = np.round(offset + 0.137) + 1e4 * (carriers.half_widths == 0)
    options = sorted(np.flatnonzero(borne).tolist(), key=rank.tolist().__getitem__)
    cuts = sorted({0.0, length, *low[borne].tolist(), *high[borne].tolist()})
    pieces = [
        (a, b, next((i for i in options if low[i] < (a + b) / 2 < high[i]), None))
        for a, b in pairwise(cuts)
        if b > a + TOLERANCE_MM
    ]
    found = []
    for carrier, group in groupby(pieces, key=itemgetter(2)):
        firsts, lasts, _ = zip(*group, strict=True)
        ends = start + np.outer([firsts[0], lasts[-1]], along)
        if carrier is not None:
            found.append(_moved(ends, carriers.ends[carrier]))
        elif not options or lasts[-1] - firsts[0] > JOINT_MM:
            found.append(Stretch(ends[0], ends[1], along))
    return found or [Stretch(edge[0], edge[1], along)]


def _moved(ends: Array, axis: Array) -> Stretch:
    direction = unit(axis[1] - axis[0])
    on_axis = axis[0] + np.outer((ends - axis[0]) @ direction, direction)
    start, end = (next((a for a in axis if norm(a - p) < SNAP_MM), p) for p in on_axis)
    return Stretch(start, end, direction)


def _meet(a: Stretch, b: Stretch) -> list[Array]:
    """Where two stretches cross; a step between them if they run the same way."""
    sine = cross_2d(a.direction, b.direction)
    if abs(sine) > 3 * PARALLEL_SINE:
        shift = cross_2d(b.start - a.end, b.direction) / sine
        if abs(shift) < 3 * JOINT_MM:
            return [a.end + shift * a.direction]
    return [a.end, b.start]
