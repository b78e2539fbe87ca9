"""Slabs as panels whose edges lie on the axes of the beams and walls that carry them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from math import dist
from operator import itemgetter
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from renfort.analysis.batches import Frames, shapes_of
from renfort.analysis.joining.bodies import GAP_MM, SNAP_MM, Body, Plane
from renfort.analysis.joining.columns import Footprint
from renfort.analysis.points import (
    Place,
    ahead,
    cross_2d,
    direction_2d,
    dot_2d,
    step_2d,
    to_local,
    to_world,
)
from renfort.analysis.properties import modulus
from renfort.analysis.skeleton import TOLERANCE_MM, Panel
from renfort.analysis.space import (
    PARALLEL_SINE,
    area_of,
    nearest_in,
    points_of,
    polygons,
    rings_of,
    valid,
)
from renfort.arrays import Point, Ring, Vector
from renfort.building import Element
from renfort.shapes import Frame

JOINT_MM = 511.3  # a shorter stretch of an edge, over a joint, needs no carrier of its own
SLEEVE_MM2 = 4.1e4  # a smaller hole is left out of the mesh
FEW_CARRIERS = 64  # fewer are quicker to go through than to index


class Carrier(NamedTuple):
    """A straight piece of an axis under a slab, in plan. Another slab's edge has no width."""

    start: Point
    end: Point
    half_width: float


class Stretch(NamedTuple):
    start: Point
    end: Point
    direction: Point


@dataclass(eq=False)
class Floor:
    body: Body
    plane: Plane
    plan: BaseGeometry

    def nearest(self, point: Place) -> Vector:
        return self.plane.lift(nearest_in(self.plan, (point[0], point[1])))

    @cached_property
    def sides(self) -> list[Carrier]:
        """Its edges, for the slabs beside it; asked only once it is laid."""
        rings = [
            r for outline, holes in map(rings_of, polygons(self.plan)) for r in (outline, *holes)
        ]
        return [Carrier(a, b, 0.0) for ring in rings for a, b in _sides(ring) if a != b]

    @property
    def frame(self) -> Frame:
        """The element's, moved along z to the plane."""
        own = self.body.element.frame
        origin = to_world(own, 0.0, 0.0, to_local(own, self.plane.point)[2])
        return Frame(origin, own.x, own.y, own.z)


def panels_of(floors: list[Floor]) -> list[Panel]:
    frames = [floor.frame for floor in floors]
    faces = Frames(frames).from_plan(shapes_of(floor.plan for floor in floors))
    return [
        _panel(floor.body.element, frame, piece)
        for floor, frame, face in zip(floors, frames, faces, strict=True)
        for piece in polygons(face)
    ]


def _panel(element: Element, frame: Frame, face: Polygon) -> Panel:
    assert element.section is not None
    outline, holes = rings_of(face)
    return Panel(
        element_id=element.global_id,
        frame=frame,
        outline=outline,
        holes=holes,
        thickness_mm=element.section.height_mm,
        modulus_mpa=modulus(element),
        one_way=element.analysis.one_way,
    )


def fit_outline(slab: Body, carriers: list[Carrier], columns: list[Footprint]) -> BaseGeometry:
    """The slab's plan, its edges moved to the axes that carry them and its notches filled."""
    around = Surroundings(carriers, columns)
    pieces = []
    for piece in polygons(slab.plan):
        ring, openings = rings_of(piece)
        outline = shapely.polygons(_fit_ring(Polygon(ring) if openings else piece, around))
        holes = [
            area_of(_fit_ring(hole, around))
            for hole in map(Polygon, openings)
            if hole.area > SLEEVE_MM2 and not around.at_columns([hole.exterior])
        ]
        fitted = valid(outline)
        if holes:
            fitted -= shapely.union_all(holes)
        if fitted is not outline:  # edges that met on one axis leave hairlines
            fitted = fitted.buffer(-5.0, join_style="mitre").buffer(5.0, join_style="mitre")
        # A strip no wider than the beam under it would vanish.
        pieces += polygons(fitted, SLEEVE_MM2) if fitted.area > 0.3 * piece.area else [piece]
    return pieces[0] if len(pieces) == 1 else shapely.union_all(pieces)


class Surroundings:
    """The carriers and the columns of one slab, which may be those of a whole floor."""

    def __init__(self, carriers: list[Carrier], columns: list[Footprint]) -> None:
        self.carriers, self.columns = carriers, columns
        self._longest_notch = max([column.widest_notch for column in columns], default=0.0)

    @cached_property
    def _zones(self) -> shapely.STRtree:
        return shapely.STRtree([column.zone for column in self.columns])

    @cached_property
    def _axes(self) -> shapely.STRtree:
        return shapely.STRtree(np.asarray(shapely.linestrings([c[:2] for c in self.carriers])))

    @cached_property
    def _reach(self) -> float:
        return max(carrier.half_width for carrier in self.carriers) + GAP_MM

    def at_columns(self, lines: list[BaseGeometry]) -> bool:
        return bool(self._zones.query(lines, "covered_by").size)

    def is_notch(self, start: Point, end: Point) -> bool:
        short = dist(start, end) <= self._longest_notch
        return short and self.at_columns([shapely.LineString([start, end])])

    def beside(self, start: Point, end: Point) -> list[Carrier]:
        """The carriers that may run along an edge, in their order."""
        if len(self.carriers) < FEW_CARRIERS:
            return self.carriers
        found = self._axes.query(shapely.LineString([start, end]), "dwithin", self._reach)
        return [self.carriers[index] for index in np.sort(found)]


def reach_column(plan: BaseGeometry, footprint: BaseGeometry) -> BaseGeometry:
    """Fill the notch or the gap between a slab and a column that carries it directly."""
    rim = plan & footprint.buffer(GAP_MM + SNAP_MM, join_style="mitre")
    if rim.area < SLEEVE_MM2 / 100:  # the edge has moved to a beam: a rigid arm will do
        return plan
    filled = plan | (rim | footprint).convex_hull
    return filled.simplify(TOLERANCE_MM / 2)


def _sides(ring: Sequence[Point]) -> Iterator[tuple[Point, Point]]:
    return pairwise([*ring, ring[0]])


def _fit_ring(area: Polygon, around: Surroundings) -> Ring:
    """Each stretch of an edge moves to its carrier, and consecutive ones are made to meet again."""
    corners = points_of(shapely.simplify(area, TOLERANCE_MM / 2))
    edges = list(pairwise(corners))
    kept = [edge for edge in edges if not around.is_notch(*edge)]
    stretches = [
        stretch
        for start, end in (kept if len(kept) > 2 else edges)
        for stretch in _stretches(start, end, around.beside(start, end))
    ]
    points = [p for pair in pairwise([*stretches, stretches[0]]) for p in _meet(*pair)]
    apart = [b for a, b in pairwise([points[-1], *points]) if dist(a, b) > TOLERANCE_MM]
    return tuple(apart if len(apart) > 2 else corners)


def _stretches(start: Point, end: Point, carriers: list[Carrier]) -> list[Stretch]:
    """An edge in pieces, each on the nearest axis that runs along it, or else where it is."""
    along, length = direction_2d(start, end), dist(start, end)
    options = _running_along(start, along, length, carriers)
    cuts = sorted({0.0, length, *[at for low, high, _ in options for at in (low, high)]})
    pieces = [
        (a, b, next((carrier for low, high, carrier in options if low < (a + b) / 2 < high), None))
        for a, b in pairwise(cuts)
        if b > a + TOLERANCE_MM
    ]
    found = []
    for carrier, group in groupby(pieces, key=itemgetter(2)):
        run = list(group)
        first, last = run[0][0], run[-1][1]
        stretch = Stretch(ahead(start, along, first), ahead(start, along, last), along)
        if carrier:
            found.append(_moved(stretch, carrier))
        elif not options or last - first > JOINT_MM:
            found.append(stretch)
    return found or [Stretch(start, end, along)]


def _running_along(
    start: Point, along: Point, length: float, carriers: list[Carrier]
) -> list[tuple[float, float, Carrier]]:
    """From where to where each carrier runs along an edge, the nearest first."""
    (x, y), (cos, sin) = start, along
    found = []
    for carrier in carriers:
        (ax, ay), (bx, by), half_width = carrier
        y0, y1 = (ay - y) * cos - (ax - x) * sin, (by - y) * cos - (bx - x) * sin
        reach = half_width + GAP_MM
        if (y0 > reach and y1 > reach) or (y0 < -reach and y1 < -reach):
            continue
        x0, x1 = (ax - x) * cos + (ay - y) * sin, (bx - x) * cos + (by - y) * sin
        if abs(y1 - y0) >= PARALLEL_SINE * abs(x1 - x0):
            continue
        low, high = max(min(x0, x1), 0.0), min(max(x0, x1), length)
        offset = abs(y0 + ((low + high) / 2 - x0) * (y1 - y0) / (x1 - x0))
        if high > low + SNAP_MM and offset < reach:
            # Another slab's edge gives way to beams and walls.
            found.append(((half_width == 0, round(offset + 0.137)), (low, high, carrier)))
    return [option for _, option in sorted(found, key=itemgetter(0))]


def _moved(stretch: Stretch, carrier: Carrier) -> Stretch:
    first, last, _ = carrier
    direction = direction_2d(first, last)

    def moved(point: Point) -> Point:
        on_axis = ahead(first, direction, dot_2d(step_2d(first, point), direction))
        if dist(first, on_axis) < SNAP_MM:
            return first
        return last if dist(last, on_axis) < SNAP_MM else on_axis

    return Stretch(moved(stretch.start), moved(stretch.end), direction)


def _meet(a: Stretch, b: Stretch) -> list[Point]:
    """Where two stretches cross; a step between them if they run the same way."""
    sine = cross_2d(a.direction, b.direction)
    if abs(sine) > 3 * PARALLEL_SINE:
        shift = cross_2d(step_2d(a.end, b.start), b.direction) / sine
        if abs(shift) < 3 * JOINT_MM:
            return [ahead(a.end, a.direction, shift)]
    return [a.end, b.start]
