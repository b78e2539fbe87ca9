"""The skeleton of a physical building, without its loads."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Protocol

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.joining.beams import Path, lay_paths
from renfort.analysis.joining.bodies import GAP_MM, SNAP_MM, Body, heights_meet
from renfort.analysis.joining.columns import Post, raise_posts
from renfort.analysis.joining.levels import assign_planes, carried_slabs
from renfort.analysis.joining.slabs import Carriers, Floor, fit_outline, reach_column
from renfort.analysis.joining.walls import Wall, raise_walls
from renfort.analysis.skeleton import TOLERANCE_MM, Link, Skeleton
from renfort.analysis.space import (
    PARALLEL_SINE,
    cross_2d,
    norm,
    points_along,
    polygons,
    vector,
    within,
)
from renfort.arrays import Array

CONTACT_MM = 16.83  # a wider gap beside a slab that has its own support is a movement joint


class Part(Protocol):
    def nearest(self, point: Array) -> Array: ...


@dataclass
class Framework:
    """The bodies that carry load, each as its axis or mid-plane."""

    posts: dict[Body, Post]
    walls: dict[Body, Wall]
    paths: dict[Body, Path]
    floors: dict[Body, Floor] = field(default_factory=dict)
    links: list[Link] = field(default_factory=list)

    def tie(self, point: Array, other: Part) -> None:
        """A rigid arm from a point to another part, unless they touch already."""
        nearest = other.nearest(point)
        if norm(nearest - point) > TOLERANCE_MM:
            self.links.append(Link(start=vector(point), end=vector(nearest)))

    def skeleton(self) -> Skeleton:
        bars: list[Post | Path] = [*self.posts.values(), *self.paths.values()]
        plates: list[Floor | Wall] = [*self.floors.values(), *self.walls.values()]
        links = self.links + [link for path in self.paths.values() for link in path.links]
        return Skeleton(
            lines=tuple(line for bar in bars for line in bar.lines()),
            panels=tuple(panel for plate in plates for panel in plate.panels()),
            links=tuple(dict.fromkeys(links)),
        )


def join(bodies: list[Body], hung: set[Body]) -> Framework:
    """Bring axes and edges together where that moves them little, then tie what is left apart."""
    slabs_of = carried_slabs(bodies)
    planes = assign_planes(bodies, slabs_of)
    posts = raise_posts([body for body in bodies if body.form == "column"], planes)
    walls = raise_walls([body for body in bodies if body.form == "wall"], posts, planes)
    paths = {
        body: Path(body, planes[body], any(planes[s] is planes[body] for s in slabs_of[body]))
        for body in bodies
        if body.form == "beam"
    }
    lay_paths(paths, posts, walls)
    # A stub that lies wholly within a joint has no length left.
    frame = Framework(posts, walls, {b: path for b, path in paths.items() if len(path.nodes()) > 1})
    frame.links += [
        link for b, path in paths.items() if b not in frame.paths for link in path.links
    ]
    for body in bodies:
        if body.form == "slab":
            under = [other for other in body.touches if body in slabs_of.get(other, ())]
            _lay_floor(frame, Floor(body, planes[body], body.plan), under)
    for wall in walls.values():
        _tie_wall(frame, wall, hung)
    return frame


def _axis(frame: Framework, body: Body) -> Array:
    if body in frame.paths:
        return frame.paths[body].nodes()[:, :2]
    return np.array([frame.walls[body].start, frame.walls[body].end])


def _lay_floor(frame: Framework, floor: Floor, under: list[Body]) -> None:
    body = floor.body
    under = [other for other in under if other in frame.paths or other in frame.walls]
    beside = [frame.floors[other] for other in body.touches if other in frame.floors]
    axes = {other: _axis(frame, other) for other in under}
    bearing = {other: axis for other, axis in axes.items() if _bears(other, body, under)}
    posts = [frame.posts[other] for other in body.touches if other in frame.posts]
    footprints = [post.footprint(post.level(floor.plane)) for post in posts]
    floor.plan = fit_outline(body, _carriers(bearing or axes, beside, floor), footprints)
    framed = {
        post for other in under if other in frame.paths for post, _ in frame.paths[other].posts
    }
    for post, footprint in zip(posts, footprints, strict=True):
        if post not in framed and post.below not in framed:
            _bear_on_column(frame, floor, post, footprint)
    frame.floors[body] = floor
    for other in under:
        _tie_floor(frame, floor, other, axes[other])
    for neighbour in beside:
        _tie_floors(frame, floor, neighbour)


def _bears(line: Body, slab: Body, under: list[Body]) -> bool:
    """A wall does not settle where a slab's edge is if it stands on the slab, or under a beam."""
    if line.form == "beam":
        return True
    beams = (beam for beam in line.touching("beam") if beam in under)
    capped = any(
        abs(cross_2d(beam.direction, line.direction)) < PARALLEL_SINE
        and within(beam.plan, line.samples, GAP_MM).mean() > 0.71
        for beam in beams
    )
    return line.low < slab.heights(line.start)[1] - SNAP_MM and not capped


def _carriers(axes: dict[Body, Array], beside: list[Floor], floor: Floor) -> Carriers:
    pieces = [
        (*a, *b, o.half_width) for o, axis in axes.items() for a, b in pairwise(axis.tolist())
    ]
    for neighbour in beside:
        if _in_one_plane(floor, neighbour):
            rings = shapely.get_rings(polygons(neighbour.plan))
            edges = (pairwise(shapely.get_coordinates(ring).tolist()) for ring in rings)
            pieces += [(*a, *b, 0.0) for ring in edges for a, b in ring if a != b]
    table = np.array(pieces).reshape(-1, 5)
    return Carriers(table[:, :4].reshape(-1, 2, 2), table[:, 4])


def _in_one_plane(a: Floor, b: Floor) -> bool:
    points = np.array([a.plane.point, b.plane.point])
    return bool(abs(a.plane.height(points) - b.plane.height(points)).max() < TOLERANCE_MM)


def _bear_on_column(frame: Framework, floor: Floor, post: Post, footprint: BaseGeometry) -> None:
    node = post.join(post.level(floor.plane))
    flat = shapely.Point(node[:2])
    taken = any(
        other in frame.floors and frame.floors[other].plan.distance(flat) < TOLERANCE_MM
        for other in floor.body.touches
    )
    if floor.plan.distance(flat) > TOLERANCE_MM and not taken:
        floor.plan = reach_column(floor.plan, footprint)
    frame.tie(node, floor)


def _tie_floor(frame: Framework, floor: Floor, line: Body, axis: Array) -> None:
    """Tie a beam or wall to a slab along their contact, where it does not lie in the panel."""
    part: Part = frame.paths[line] if line in frame.paths else frame.walls[line]
    points = floor.plane.lift(points_along(shapely.LineString(axis), 600.0, least=2))
    near = within(floor.body.plan, points, line.half_width + CONTACT_MM)
    inside = within(floor.plan, points, TOLERANCE_MM)
    if line in frame.paths:
        level = abs(frame.paths[line].plane.height(points) - points[:, 2]).max() < TOLERANCE_MM
        if level and near.sum() - inside.sum() < 2 and inside.any():
            return
    for point in points[near | inside]:
        if heights_meet(line, floor.body, point):
            own = part.nearest(point)
            if abs(own[2] - point[2]) < line.high - line.low or line in frame.paths:
                _tie_square(frame, own, floor, line)


def _tie_square(frame: Framework, point: Array, other: Part, line: Body) -> None:
    """Tie across a line, never along it: beyond the end of a contact nothing is joined."""
    if abs((other.nearest(point) - point)[:2] @ line.direction) < SNAP_MM:
        frame.tie(point, other)


def _tie_floors(frame: Framework, floor: Floor, other: Floor) -> None:
    """Two slabs that meet at a fold or a step, with no beam or wall to join them."""
    if _in_one_plane(floor, other):
        return
    shared = set(floor.body.touching("beam", "wall")) & set(other.body.touches)
    lines = [line.plan for line in shared if line in frame.paths or line in frame.walls]
    flat = points_along(floor.plan, 400.0)
    near = within(other.plan, flat, GAP_MM) & ~within(shapely.union_all(lines), flat, GAP_MM)
    for point in floor.plane.lift(flat[near]):
        if heights_meet(floor.body, other.body, point):
            frame.tie(point, other)


def _tie_wall(frame: Framework, wall: Wall, hung: set[Body]) -> None:
    """Tie a wall to the beams and walls that run along it, and to columns that stand on it."""
    body = wall.body
    for other in body.touches:
        parallel = abs(cross_2d(body.direction, other.direction)) < PARALLEL_SINE
        if other in frame.paths and parallel:
            for point in other.plane.lift(other.samples):
                if body.plan.distance(shapely.Point(point[:2])) < other.half_width - CONTACT_MM:
                    own = frame.paths[other].nearest(point)
                    if abs(wall.nearest(own)[2] - own[2]) < other.high - other.low + GAP_MM:
                        _tie_square(frame, own, wall, body)
        elif other in frame.walls and parallel and other.high < body.low + GAP_MM:
            for point in body.samples:
                foot = wall.nearest(np.append(point, body.low - 2000))
                _tie_square(frame, foot, frame.walls[other], body)
        elif other in frame.posts:
            _tie_column(frame, wall, frame.posts[other], body in hung or other in hung)


def _tie_column(frame: Framework, wall: Wall, post: Post, hung: bool) -> None:
    """One stands on the other; or they are side by side, and one has no other support."""
    body, column = wall.body, post.body
    if body.low < column.low - GAP_MM and not post.below and not hung:
        frame.tie(post.node(post.foot), wall)
    elif column.low < body.low - GAP_MM and column.high < body.low + GAP_MM:
        frame.tie(post.node(post.head), wall)
    elif hung:
        for height in (max(body.low, column.low), min(body.high, column.high)):
            frame.tie(post.join(height, SNAP_MM), wall)
