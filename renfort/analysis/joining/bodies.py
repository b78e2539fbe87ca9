"""Elements as simple bodies, an outline in plan between two heights, and which of them touch."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.properties import gross, modulus
from renfort.analysis.skeleton import Line
from renfort.analysis.space import area_of, cell_centres, close_boxes, norm, to_plan, unit, vector
from renfort.arrays import Array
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

    point: Array
    gradient: Array

    def height(self, plan: Array) -> Array:
        return np.asarray(self.point[2] + (plan[..., :2] - self.point[:2]) @ self.gradient)

    def lift(self, plan: Array) -> Array:
        return np.concatenate([plan[..., :2], self.height(plan)[..., None]], axis=-1)


@dataclass(eq=False)
class Body:
    """The form follows the way an element lies, whatever its class says."""

    element: Element
    form: Form
    plan: BaseGeometry
    low: float
    high: float
    # A beam's web, a column's centroid (from the foot up), a wall's foot. A slab: its middle.
    start: Array
    end: Array
    half_width: float = 0.0
    gradient: Array = field(default_factory=lambda: np.zeros(2))
    touches: list["Body"] = field(default_factory=list, repr=False)

    @property
    def id(self) -> str:
        return self.element.global_id

    @property
    def upright(self) -> bool:
        return self.form in ("column", "wall")

    @property
    def box(self) -> list[float]:
        x0, y0, x1, y1 = self.plan.bounds
        return [x0, y0, self.low, x1, y1, self.high]

    @cached_property
    def sloping(self) -> bool:
        return norm(self.gradient) > 2e-4

    @cached_property
    def plane(self) -> Plane:
        return Plane(self.start, self.gradient)

    @cached_property
    def direction(self) -> Array:
        """The axis seen from above, as a unit vector."""
        return unit((self.end - self.start)[:2])

    @cached_property
    def length(self) -> float:
        """The axis' length in plan."""
        return norm((self.end - self.start)[:2])

    @cached_property
    def samples(self) -> Array:
        """Evenly spread points of the axis, in plan."""
        along = cell_centres(0.0, self.length, SAMPLE_MM, least=2)
        return np.asarray(self.start[:2] + along[:, None] * self.direction)

    def along(self, point: Array) -> float:
        """How far along the axis a point lies, in plan."""
        return float((point[:2] - self.start[:2]) @ self.direction)

    def heights(self, point: Array) -> tuple[float, float]:
        """The underside and the top, above a point of the plan."""
        if not self.sloping or self.element.section is None:
            return self.low, self.high
        half = self.element.section.height_mm / 2 / abs(self.element.frame.z[2] or 1.0)
        middle = min(max(float(self.plane.height(point)), self.low), self.high)
        return max(middle - half, self.low), min(middle + half, self.high)

    def line(self, start: Array, end: Array, position: float) -> Line:
        """A piece of a beam or column, which starts at a position along the element."""
        assert self.element.section is not None
        return Line(
            element_id=self.id,
            start=vector(start),
            end=vector(end),
            up=self.element.frame.z,
            section=self.element.section,
            modulus_mpa=modulus(self.element),
            start_position_mm=position,
        )

    def touching(self, *forms: Form) -> list["Body"]:
        return [other for other in self.touches if other.form in forms]


def body_of(element: Element) -> Body | None:
    """None for an element with no shape at all."""
    section = element.section
    if section and section.area_mm2 > 0 and element.plates:
        return _plate(element, section)
    if section and section.area_mm2 > 0 and element.length_mm > 0:
        return _bar(element, section)
    if element.solid is None or not len(element.solid.vertices):
        return None
    vertices = element.solid.vertices
    middle = vertices.mean(axis=0)
    return Body(element, "block", _hull(vertices), *_extent(vertices), middle, middle)


def _hull(points: Array) -> BaseGeometry:
    return shapely.LineString(points[:, :2]).convex_hull


def _extent(points: Array) -> tuple[float, float]:
    return float(points[:, 2].min()), float(points[:, 2].max())


def _bar(element: Element, section: Section) -> Body:
    frame, length = element.frame, element.length_mm
    corners = frame.to_world(
        np.array([(x, y, -depth) for x in (0.0, length) for y, depth in section.outline])
    )
    upright = abs(frame.x[2]) > (0.42 if element.kind == "column" else 0.9)
    centroid = gross(section)
    y = centroid.offset if upright else section.web_offset_mm
    depth = centroid.depth if upright else section.height_mm / 2
    start, end = frame.to_world(np.array([(0.0, y, -depth), (length, y, -depth)]))
    if upright:
        foot, head = (start, end) if start[2] < end[2] else (end, start)
        half = max(section.width_mm, section.height_mm) / 2
        return Body(element, "column", _hull(corners), *_extent(corners), foot, head, half)
    run = (end - start)[:2]
    gradient = run * (end[2] - start[2]) / (run @ run)
    on_its_side = abs(frame.y[2]) > abs(frame.z[2])
    half = (section.height_mm if on_its_side else section.width_mm) / 2
    return Body(element, "beam", _hull(corners), *_extent(corners), start, end, half, gradient)


def _plate(element: Element, section: Section) -> Body:
    frame, thickness = element.frame, section.height_mm
    outline = [point for plate in element.plates for point in plate.outline]
    corners = frame.to_world(np.array([(x, y, z) for x, y in outline for z in (0.0, -thickness)]))
    low, high = _extent(corners)
    middle, normal = corners.mean(axis=0), np.array(frame.z)
    if abs(normal[2]) > 0.2:
        plan = to_plan(plate_area(element), frame)
        gradient = -normal[:2] / normal[2]
        return Body(element, "slab", plan, low, high, middle, middle, gradient=gradient)
    direction = unit(np.array([-normal[1], normal[0], 0.0]))
    direction *= np.sign(direction @ np.add(frame.x, np.multiply(frame.y, 0.3))) or 1.0
    along = (corners - middle) @ direction
    foot = np.array([middle[0], middle[1], low])
    start, end = foot + along.min() * direction, foot + along.max() * direction
    return Body(element, "wall", _hull(corners), low, high, start, end, thickness / 2)


def plate_area(element: Element) -> BaseGeometry:
    """A slab's or a wall's face, in its own frame."""
    pieces = [area_of(plate.outline, plate.holes) for plate in element.plates]
    return pieces[0] if len(pieces) == 1 else shapely.union_all(pieces)


def find_contacts(bodies: list[Body]) -> None:
    """Fill in what each body touches, in the building's order."""
    boxes = np.array([body.box for body in bodies])
    first, second = close_boxes(boxes, boxes, GAP_MM)
    first, second = first[first < second], second[first < second]
    plans = np.array([body.plan for body in bodies], dtype=object)
    near = shapely.dwithin(plans[first], plans[second], GAP_MM)
    for i, j in zip(first[near].tolist(), second[near].tolist(), strict=True):
        a, b = bodies[i], bodies[j]
        if not (a.sloping or b.sloping) or _meet_in_height(a, b):
            a.touches.append(b)
            b.touches.append(a)


def _meet_in_height(a: Body, b: Body) -> bool:
    shared = shapely.get_coordinates(a.plan.buffer(GAP_MM + 1) & b.plan)
    heights = np.array([(*a.heights(point), *b.heights(point)) for point in shared])
    if not len(heights):
        return False
    a_low, a_high, b_low, b_high = heights.T
    return bool((a_low - b_high).min() <= GAP_MM and (b_low - a_high).min() <= GAP_MM)


def runs_under(line: Body, slab: Body) -> bool:
    """Whether a beam or wall runs along or across a slab, rather than just ending at it."""
    points = line.samples
    near = shapely.dwithin(slab.plan, shapely.points(points), line.half_width + GAP_MM)
    count = int(near.sum())
    if line.sloping or slab.sloping:
        count = sum(heights_meet(line, slab, point) for point in points[near])
    return count >= min(3, len(points))


def heights_meet(a: Body, b: Body, point: Array) -> bool:
    (a_low, a_high), (b_low, b_high) = a.heights(point), b.heights(point)
    return max(a_low - b_high, b_low - a_high) <= GAP_MM
