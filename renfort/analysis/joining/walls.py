"""Load-bearing walls as upright panels, brought to the floors and to one another."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.ops import nearest_points

from renfort.analysis.joining.bodies import GAP_MM, SNAP_MM, Body, Plane
from renfort.analysis.joining.columns import Post
from renfort.analysis.properties import modulus
from renfort.analysis.skeleton import TOLERANCE_MM, Panel, Segment
from renfort.analysis.space import (
    PARALLEL_SINE,
    area_of,
    cross,
    cross_2d,
    lift,
    norm,
    polygons,
    rings_of,
    unit,
    vector,
)
from renfort.arrays import Array, Ring
from renfort.shapes import Frame

UP = np.array([0.0, 0.0, 1.0])


@dataclass(eq=False)
class Wall:
    """Its face is drawn along the wall from `start`, against the world's height."""

    body: Body
    start: Array  # in plan
    end: Array
    faces: list[Polygon] = field(default_factory=list)

    @property
    def frame(self) -> Frame:
        along = np.append(unit(self.end - self.start), 0.0)
        origin = np.append(self.start, 0.0)
        return Frame(vector(origin), vector(along), vector(UP), vector(cross(along, UP)))

    def nearest(self, point: Array) -> Array:
        frame = self.frame
        flat = shapely.Point(frame.to_local(point)[:2])
        face = min(self.faces, key=flat.distance)
        return lift(np.array(nearest_points(face, flat)[0].coords[0]), frame)

    def feet(self) -> list[Segment]:
        """The edges on which the wall stands."""
        low = min(face.bounds[1] for face in self.faces) + 5 * GAP_MM
        edges = []
        for face in self.faces:
            corners = shapely.get_coordinates(shapely.orient_polygons(face).exterior)
            edges += [(a, b) for a, b in pairwise(corners) if b[0] > a[0] + 1 and a[1] < low > b[1]]
        return [(vector(lift(a, self.frame)), vector(lift(b, self.frame))) for a, b in edges]

    def panels(self) -> list[Panel]:
        return [
            Panel(
                element_id=self.body.id,
                frame=self.frame,
                outline=outline,
                holes=holes,
                thickness_mm=2 * self.body.half_width,
                modulus_mpa=modulus(self.body.element),
            )
            for outline, holes in map(rings_of, self.faces)
        ]


def raise_walls(
    bodies: list[Body], posts: dict[Body, Post], planes: dict[Body, Plane]
) -> dict[Body, Wall]:
    carrying = set(bodies)
    walls: dict[Body, Wall] = {}
    for body in sorted(bodies, key=lambda body: round(body.low)):
        start, end = (_end(body, point, posts, carrying) for point in (body.start, body.end))
        if (end - start) @ body.direction < GAP_MM:
            start, end = body.start[:2], body.end[:2]
        wall = Wall(body, start, end)
        wall.faces = _faces(wall, walls, planes)
        if wall.faces:
            walls[body] = wall
    return walls


def _end(body: Body, end: Array, posts: dict[Body, Post], walls: set[Body]) -> Array:
    """Where a wall's end meets the axis of a column or of another wall, in plan."""
    beside = [o for o in body.touches if min(o.high, body.high) - max(o.low, body.low) > 600]
    for other in beside:
        if other in posts and other.length < TOLERANCE_MM:
            arm = (other.start - end)[:2]
            in_line = abs(cross_2d(body.direction, arm)) < SNAP_MM
            if in_line and abs(arm @ body.direction) < other.half_width + GAP_MM:
                return other.start[:2]
    for other in beside:
        sine = cross_2d(body.direction, other.direction)
        if other in walls and abs(sine) > PARALLEL_SINE:
            shift = cross_2d((other.start - end)[:2], other.direction) / sine
            if abs(shift) < (other.half_width + body.half_width) / abs(sine) + GAP_MM:
                return np.asarray(end[:2] + shift * body.direction)
    return end[:2]


def _faces(wall: Wall, lower: dict[Body, Wall], planes: dict[Body, Plane]) -> list[Polygon]:
    body = wall.body
    floors = body.touching("slab") + [
        beam
        for beam in body.touching("beam")
        if abs(cross_2d(beam.direction, body.direction)) < PARALLEL_SINE
    ]
    floors = [floor for floor in floors if floor in planes]
    under = [lower[o] for o in body.touches if o in lower and abs(o.high - body.low) < GAP_MM]
    faces = []
    for plate in body.element.plates:
        outline = _outline(wall, plate.outline, floors, planes)
        if under:
            foot = outline[:, 1] < outline[:, 1].min() + TOLERANCE_MM
            outline[foot, 1] = max(face.bounds[3] for face in under[0].faces)
        holes = [area_of(_flatten(wall, hole)[0]) for hole in plate.holes]
        faces += polygons(area_of(outline) - shapely.union_all(holes), 1e4)
    cuts = {round(float(planes[f].height(body.start)), 6) for f in floors if not f.sloping}
    return [piece for face in faces for piece in _cut(face, sorted(cuts))]


def _flatten(wall: Wall, ring: Ring) -> tuple[Array, Array]:
    """A ring of the element on the wall's face, and in world axes."""
    world = lift(np.array(ring), wall.body.element.frame)
    return wall.frame.to_local(world)[:, :2], world


def _outline(wall: Wall, ring: Ring, floors: list[Body], planes: dict[Body, Plane]) -> Array:
    body = wall.body
    flat, world = _flatten(wall, ring)
    along = (world[:, :2] - body.start[:2]) @ body.direction
    length = norm(wall.end - wall.start)
    flat[:, 0] = np.clip(flat[:, 0], 0.0, length)
    flat[along < SNAP_MM, 0] = 0.0
    flat[along > body.length - SNAP_MM, 0] = length
    for corner, point in zip(flat, world, strict=True):
        for floor in floors:
            low, high = floor.heights(point)
            if low - GAP_MM < point[2] < high + GAP_MM:
                corner[1] = planes[floor].height(lift(corner, wall.frame))
                break
    return flat


def _cut(face: Polygon, heights: list[float]) -> list[Polygon]:
    """A face in storeys, so that every floor meets an edge."""
    left, low, right, high = face.bounds
    inside = [z for z in heights if low + SNAP_MM < z < high - SNAP_MM]
    if not inside:
        return [face]
    bands = pairwise([low - 1, *inside, high + 1])
    return [p for a, b in bands for p in polygons(face & shapely.box(left - 1, a, right + 1, b))]
