"""Elements as simple bodies, an outline in plan between two heights."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import hypot
from typing import Literal, TypeAlias

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.batches import Frames, boxes_of, owners_of
from renfort.analysis.points import Place, ahead, direction_2d, distance_2d, step, to_world
from renfort.analysis.properties import gross, modulus
from renfort.analysis.skeleton import ZERO, Line
from renfort.analysis.space import area_of, cell_centres, to_plan, unit, vector
from renfort.arrays import Array, Point, Vector
from renfort.building import Element
from renfort.shapes import Section

# Thresholds avoid round figures, so that rounding noise never decides a joint.
GAP_MM = 110.37  # bodies this close are taken to touch
SNAP_MM = 52.71  # axes this close are brought together; further apart, a rigid arm joins them
SAMPLE_MM = 500.0

Form: TypeAlias = Literal["beam", "column", "slab", "wall", "block"]


@dataclass(frozen=True, slots=True)
class Plane:
    """A surface that is not upright, by one of its points and its gradient in plan."""

    point: Vector
    gradient: Point

    def height(self, plan: Place) -> float:
        (x, y, z), (by_x, by_y) = self.point, self.gradient
        return z + ((plan[0] - x) * by_x + (plan[1] - y) * by_y)

    def lift(self, plan: Place) -> Vector:
        return plan[0], plan[1], self.height(plan)


@dataclass(eq=False)
class Body:
    """The form follows the way an element lies, whatever its class says."""

    element: Element
    form: Form
    plan: BaseGeometry
    low: float
    high: float
    # A beam's web, a column's centroid (from the foot up), a wall's foot. A slab: its middle.
    start: Vector
    end: Vector
    half_width: float = 0.0
    gradient: Point = (0.0, 0.0)
    touches: list["Body"] = field(default_factory=list, repr=False)

    def __post_init__(self) -> None:
        self.id = self.element.global_id
        self.upright = self.form in ("column", "wall")
        self.sloping = hypot(*self.gradient) > 2e-4
        self.direction = direction_2d(self.start, self.end)  # of the axis, seen from above
        self.length = distance_2d(self.start, self.end)  # of the axis, in plan
        self.area: float = self.plan.area
        self.bounds: tuple[float, float, float, float] = self.plan.bounds

    @property
    def box(self) -> list[float]:
        x0, y0, x1, y1 = self.bounds
        return [x0, y0, self.low, x1, y1, self.high]

    @cached_property
    def face(self) -> BaseGeometry:
        return plate_area(self.element)

    @cached_property
    def samples(self) -> list[Point]:
        """Evenly spread points of the axis, in plan."""
        along = cell_centres(0.0, self.length, SAMPLE_MM, least=2)
        return [ahead(self.start, self.direction, at) for at in along.tolist()]

    def along(self, point: Place) -> float:
        """How far along the axis a point lies, in plan."""
        start, (x, y) = self.start, self.direction
        return (point[0] - start[0]) * x + (point[1] - start[1]) * y

    def heights(self, point: Place) -> tuple[float, float]:
        """The underside and the top, above a point of the plan."""
        if not self.sloping or self.element.section is None:
            return self.low, self.high
        half = self.element.section.height_mm / 2 / abs(self.element.frame.z[2] or 1.0)
        middle = min(max(Plane(self.start, self.gradient).height(point), self.low), self.high)
        return max(middle - half, self.low), min(middle + half, self.high)

    def line(
        self,
        start: Vector,
        end: Vector,
        position: float,
        arms: tuple[Vector, Vector] = (ZERO, ZERO),
    ) -> Line:
        """A piece of a beam or column, which starts at a position along the element."""
        assert self.element.section is not None
        return Line(
            element_id=self.id,
            start=start,
            end=end,
            up=self.element.frame.z,
            section=self.element.section,
            modulus_mpa=modulus(self.element),
            start_position_mm=position,
            start_offset=arms[0],
            end_offset=arms[1],
        )

    def touching(self, *forms: Form) -> list["Body"]:
        return [other for other in self.touches if other.form in forms]


def bodies_of(elements: Sequence[Element]) -> list[Body]:
    """In the same order, without the elements that have no shape at all."""
    solid = [(e, e.section) for e in elements if e.section and e.section.area_mm2 > 0]
    bars = [(e, section) for e, section in solid if not e.plates and e.length_mm > 0]
    found = {id(body.element): body for body in _bars(bars)}
    found |= {id(e): _plate(e, section) for e, section in solid if e.plates}
    return [body for e in elements if (body := found.get(id(e)) or _block(e))]


def _block(element: Element) -> Body | None:
    if element.solid is None or not len(element.solid.vertices):
        return None
    vertices = element.solid.vertices
    middle = vector(vertices.mean(axis=0))
    return Body(element, "block", _hull(vertices), *_extent(vertices), middle, middle)


def _hull(points: Array) -> BaseGeometry:
    return shapely.LineString(points[:, :2]).convex_hull


def _extent(points: Array) -> tuple[float, float]:
    return float(points[:, 2].min()), float(points[:, 2].max())


def _bars(bars: list[tuple[Element, Section]]) -> list[Body]:
    owners = owners_of([2 * len(section.outline) for _, section in bars])
    local = [
        coordinate
        for element, section in bars
        for x in (0.0, element.length_mm)
        for y, depth in section.outline
        for coordinate in (x, y, -depth)
    ]
    frames = Frames(element.frame for element, _ in bars)
    corners = frames.to_world(np.array(local).reshape(-1, 3), owners)
    plans = shapely.convex_hull(np.asarray(shapely.linestrings(corners[:, :2], indices=owners)))
    heights = boxes_of(corners[:, 2:], owners).tolist()
    return [_bar(*bar, plan, *z) for bar, plan, z in zip(bars, plans, heights, strict=True)]


def _bar(element: Element, section: Section, plan: BaseGeometry, low: float, high: float) -> Body:
    frame, length = element.frame, element.length_mm
    if abs(frame.x[2]) > (0.42 if element.kind == "column" else 0.9):
        centroid = gross(section)
        start, end = (to_world(frame, x, centroid.offset, -centroid.depth) for x in (0.0, length))
        foot, head = (start, end) if start[2] < end[2] else (end, start)
        half = max(section.width_mm, section.height_mm) / 2
        return Body(element, "column", plan, low, high, foot, head, half)
    y, z = section.web_offset_mm, -section.height_mm / 2
    start, end = to_world(frame, 0.0, y, z), to_world(frame, length, y, z)
    dx, dy, rise = step(start, end)
    gradient = (dx * rise / (dx * dx + dy * dy), dy * rise / (dx * dx + dy * dy))
    on_its_side = abs(frame.y[2]) > abs(frame.z[2])
    half = (section.height_mm if on_its_side else section.width_mm) / 2
    return Body(element, "beam", plan, low, high, start, end, half, gradient)


def _plate(element: Element, section: Section) -> Body:
    frame, thickness = element.frame, section.height_mm
    outline = [point for plate in element.plates for point in plate.outline]
    corners = frame.to_world(np.array([(x, y, z) for x, y in outline for z in (0.0, -thickness)]))
    low, high = _extent(corners)
    middle, (x, y, z) = vector(corners.mean(axis=0)), frame.z
    if abs(z) > 0.2:
        plan = to_plan(face := plate_area(element), frame)
        slab = Body(element, "slab", plan, low, high, middle, middle, gradient=(-x / z, -y / z))
        slab.face = face
        return slab
    direction = unit(np.array([-y, x, 0.0]))
    direction *= np.sign(direction @ np.add(frame.x, np.multiply(frame.y, 0.3))) or 1.0
    along = (corners - middle) @ direction
    foot = np.array([middle[0], middle[1], low])
    start, end = vector(foot + along.min() * direction), vector(foot + along.max() * direction)
    return Body(element, "wall", _hull(corners), low, high, start, end, thickness / 2)


def plate_area(element: Element) -> BaseGeometry:
    """A slab's or a wall's face, in its own frame."""
    pieces = [area_of(plate.outline, plate.holes) for plate in element.plates]
    return pieces[0] if len(pieces) == 1 else shapely.union_all(pieces)
