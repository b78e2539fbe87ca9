"""Load-bearing walls as upright panels, brought to the floors and to one another."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from renfort.analysis.joining.bodies import GAP_MM, SNAP_MM, Body, Plane
from renfort.analysis.joining.columns import Post
from renfort.analysis.points import (
    ahead,
    cross_2d,
    direction_2d,
    distance_2d,
    dot_2d,
    step_2d,
    to_local,
    to_world,
)
from renfort.analysis.properties import modulus
from renfort.analysis.skeleton import TOLERANCE_MM, Panel, Segment
from renfort.analysis.space import (
    PARALLEL_SINE,
    area_of,
    lift,
    nearest_in,
    points_of,
    polygons,
    rings_of,
    vector,
)
from renfort.arrays import Array, Point, Ring, Vector
from renfort.shapes import Frame


@dataclass(eq=False)
class Wall:
    """Its face is drawn along the wall from `start`, against the world's height."""

    body: Body
    start: Point  # in plan
    end: Point
    faces: list[Polygon] = field(default_factory=list)

    @cached_property
    def frame(self) -> Frame:
        x, y = direction_2d(self.start, self.end)
        return Frame((*self.start, 0.0), (x, y, 0.0), (0.0, 0.0, 1.0), (y, -x, 0.0))

    def nearest(self, point: Vector) -> Vector:
        x, y, _ = to_local(self.frame, point)
        faces = self.faces
        face = min(faces, key=shapely.Point(x, y).distance) if len(faces) > 1 else faces[0]
        return to_world(self.frame, *nearest_in(face, (x, y)))

    def feet(self) -> list[Segment]:
        """The edges on which the wall stands."""
        low = min(face.bounds[1] for face in self.faces) + 5 * GAP_MM
        edges = []
        for face in self.faces:
            corners = points_of(shapely.orient_polygons(face).exterior)
            edges += [(a, b) for a, b in pairwise(corners) if b[0] > a[0] + 1 and a[1] < low > b[1]]
        return [(to_world(self.frame, *a), to_world(self.frame, *b)) for a, b in edges]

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
        if dot_2d(step_2d(start, end), body.direction) < GAP_MM:
            start, end = body.start[:2], body.end[:2]
        wall = Wall(body, start, end)
        wall.faces = _faces(wall, walls, planes)
        if wall.faces:
            walls[body] = wall
    return walls


def _end(body: Body, end: Vector, posts: dict[Body, Post], walls: set[Body]) -> Point:
    """Where a wall's end meets the axis of a column or of another wall, in plan."""
    beside = [o for o in body.touches if min(o.high, body.high) - max(o.low, body.low) > 600]
    for other in beside:
        if other in posts and other.length < TOLERANCE_MM:
            arm = step_2d(end, other.start)
            in_line = abs(cross_2d(body.direction, arm)) < SNAP_MM
            if in_line and abs(dot_2d(arm, body.direction)) < other.half_width + GAP_MM:
                return other.start[:2]
    for other in beside:
        sine = cross_2d(body.direction, other.direction)
        if other in walls and abs(sine) > PARALLEL_SINE:
            shift = cross_2d(step_2d(end, other.start), other.direction) / sine
            if abs(shift) < (other.half_width + body.half_width) / abs(sine) + GAP_MM:
                return ahead(end, body.direction, shift)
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
    cuts = {round(planes[f].height(body.start), 6) for f in floors if not f.sloping}
    return [piece for face in faces for piece in _cut(face, sorted(cuts))]


def _flatten(wall: Wall, ring: Ring) -> tuple[Array, Array]:
    """A ring of the element on the wall's face, and in world axes."""
    world = lift(np.array(ring), wall.body.element.frame)
    return wall.frame.to_local(world)[:, :2], world


def _outline(wall: Wall, ring: Ring, floors: list[Body], planes: dict[Body, Plane]) -> Array:
    body = wall.body
    flat, world = _flatten(wall, ring)
    along = (world[:, :2] - body.start[:2]) @ body.direction
    length = distance_2d(wall.start, wall.end)
    flat[:, 0] = np.clip(flat[:, 0], 0.0, length)
    flat[along < SNAP_MM, 0] = 0.0
    flat[along > body.length - SNAP_MM, 0] = length
    for corner, point in zip(flat, map(vector, world), strict=True):
        for floor in floors:
            low, high = floor.heights(point)
            if low - GAP_MM < point[2] < high + GAP_MM:
                corner[1] = planes[floor].height(to_world(wall.frame, *corner.tolist()))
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
