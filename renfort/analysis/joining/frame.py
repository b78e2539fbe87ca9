"""The skeleton of a physical building, without its loads."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress, pairwise
from math import dist
from typing import NamedTuple, Protocol

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.batches import owners_of, shapes_of
from renfort.analysis.joining.beams import Path, lay_paths
from renfort.analysis.joining.bodies import GAP_MM, SNAP_MM, Body, Plane
from renfort.analysis.joining.columns import Post, raise_posts
from renfort.analysis.joining.contacts import heights_meet
from renfort.analysis.joining.levels import assign_planes, carried_slabs
from renfort.analysis.joining.slabs import Carrier, Floor, fit_outline, panels_of, reach_column
from renfort.analysis.joining.walls import Wall, raise_walls
from renfort.analysis.points import Place, cross_2d, dot_2d, step_2d
from renfort.analysis.skeleton import TOLERANCE_MM, Link, Skeleton
from renfort.analysis.space import PARALLEL_SINE, points_along, within
from renfort.arrays import Vector

CONTACT_MM = 16.83  # a wider gap beside a slab that has its own support is a movement joint


class Part(Protocol):
    def nearest(self, point: Vector) -> Vector: ...


@dataclass
class Framework:
    """The bodies that carry load, each as its axis or mid-plane."""

    posts: dict[Body, Post]
    walls: dict[Body, Wall]
    paths: dict[Body, Path]
    floors: dict[Body, Floor] = field(default_factory=dict)
    links: list[Link] = field(default_factory=list)

    def tie(self, point: Vector, other: Part) -> None:
        """A rigid arm from a point to another part, unless they touch already."""
        self.link(point, other.nearest(point))

    def link(self, start: Vector, end: Vector) -> None:
        if dist(start, end) > TOLERANCE_MM:
            self.links.append(Link(start=start, end=end))

    def skeleton(self) -> Skeleton:
        bars: list[Post | Path] = [*self.posts.values(), *self.paths.values()]
        walls = [panel for wall in self.walls.values() for panel in wall.panels()]
        links = self.links + [link for path in self.paths.values() for link in path.links]
        return Skeleton(
            lines=tuple(line for bar in bars for line in bar.lines()),
            panels=(*panels_of(list(self.floors.values())), *walls),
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
    axes = _axes(frame)
    for body in bodies:
        if body.form == "slab":
            under = {o: axes[o] for o in body.touches if o in axes and body in slabs_of[o]}
            _lay_floor(frame, Floor(body, planes[body], body.plan), under)
    for wall in walls.values():
        _tie_wall(frame, wall, hung)
    return frame


class Axis(NamedTuple):
    """Of a beam or wall, in plan."""

    shape: shapely.LineString
    carriers: list[Carrier]


def _axes(frame: Framework) -> dict[Body, Axis]:
    nodes = {body: [node[:2] for node in path.nodes()] for body, path in frame.paths.items()}
    nodes |= {body: [wall.start, wall.end] for body, wall in frame.walls.items()}
    points = np.array([point for own in nodes.values() for point in own]).reshape(-1, 2)
    shapes = shapely.linestrings(points, indices=owners_of([len(own) for own in nodes.values()]))
    return {
        body: Axis(shape, [Carrier(a, b, body.half_width) for a, b in pairwise(own)])
        for (body, own), shape in zip(nodes.items(), np.asarray(shapes), strict=True)
    }


def _lay_floor(frame: Framework, floor: Floor, under: dict[Body, Axis]) -> None:
    body = floor.body
    beside = [frame.floors[other] for other in body.touches if other in frame.floors]
    level = [other for other in beside if _in_one_plane(floor, other)]
    bearing = [axis for line, axis in under.items() if _bears(line, body, under)]
    carriers = [carrier for axis in bearing or under.values() for carrier in axis.carriers]
    carriers += [side for other in level for side in other.sides]
    posts = [frame.posts[other] for other in body.touches if other in frame.posts]
    footprints = [post.footprint(post.level(floor.plane)) for post in posts]
    floor.plan = fit_outline(body, carriers, footprints)
    framed = {post for line in under if line in frame.paths for post, _ in frame.paths[line].posts}
    for post, footprint in zip(posts, footprints, strict=True):
        if post not in framed and post.below not in framed:
            _bear_on_column(frame, floor, post, footprint.shape, beside)
    frame.floors[body] = floor
    for line in _not_in_panel(frame, floor, under):
        _tie_floor(frame, floor, line, under[line])
    for other in beside:
        if other not in level:
            _tie_floors(frame, floor, other)


def _bears(line: Body, slab: Body, under: dict[Body, Axis]) -> bool:
    """A wall does not settle where a slab's edge is if it stands on the slab, or under a beam."""
    if line.form == "beam":
        return True
    beams = (beam for beam in line.touching("beam") if beam in under)
    capped = any(
        abs(cross_2d(beam.direction, line.direction)) < PARALLEL_SINE
        and within(beam.plan, np.array(line.samples), GAP_MM).mean() > 0.71
        for beam in beams
    )
    return line.low < slab.heights(line.start)[1] - SNAP_MM and not capped


def _in_one_plane(a: Floor, b: Floor) -> bool:
    return _agree(a.plane, b.plane, [a.plane.point, b.plane.point])


def _agree(a: Plane, b: Plane, points: Sequence[Place]) -> bool:
    if a.gradient == b.gradient:  # one point tells
        points = points[:1]
    return all(abs(a.height(point) - b.height(point)) < TOLERANCE_MM for point in points)


def _bear_on_column(
    frame: Framework, floor: Floor, post: Post, footprint: BaseGeometry, beside: list[Floor]
) -> None:
    node = post.join(post.level(floor.plane))
    if not shapely.intersects_xy(floor.plan, *node[:2]):
        flat = shapely.Point(node[:2])
        taken = any(other.plan.distance(flat) < TOLERANCE_MM for other in beside)
        if floor.plan.distance(flat) > TOLERANCE_MM and not taken:
            floor.plan = reach_column(floor.plan, footprint)
    frame.tie(node, floor)


def _not_in_panel(frame: Framework, floor: Floor, under: dict[Body, Axis]) -> list[Body]:
    """The walls, and the beams but those whose whole axis lies in the slab's panel."""
    level = [
        beam
        for beam in under
        if (path := frame.paths.get(beam))
        and (path.plane is floor.plane or _agree(path.plane, floor.plane, path.nodes()))
    ]
    if not level:
        return list(under)
    panel = shapely.buffer(floor.plan, TOLERANCE_MM / 2, join_style="bevel")
    shapely.prepare(panel)
    inside = set(compress(level, shapely.covers(panel, shapes_of(under[b].shape for b in level))))
    return [line for line in under if line not in inside]


def _tie_floor(frame: Framework, floor: Floor, line: Body, axis: Axis) -> None:
    """Tie a beam or wall to a slab along their contact, where it does not lie in the panel."""
    part: Part = frame.paths[line] if line in frame.paths else frame.walls[line]
    flat = points_along(axis.shape, 600.0, least=2)
    points = [floor.plane.lift(point) for point in flat.tolist()]
    close = within(floor.body.plan, flat, line.half_width + CONTACT_MM)
    inside = within(floor.plan, flat, TOLERANCE_MM)
    level = line in frame.paths and _agree(frame.paths[line].plane, floor.plane, points)
    if level and close.sum() - inside.sum() < 2 and inside.any():
        return
    for point in compress(points, close | inside):
        if heights_meet(line, floor.body, point):
            own = part.nearest(point)
            if abs(own[2] - point[2]) < line.high - line.low or line in frame.paths:
                _tie_square(frame, own, floor, line)


def _tie_square(frame: Framework, point: Vector, other: Part, line: Body) -> None:
    """Tie across a line, never along it: beyond the end of a contact nothing is joined."""
    nearest = other.nearest(point)
    if abs(dot_2d(step_2d(point, nearest), line.direction)) < SNAP_MM:
        frame.link(point, nearest)


def _tie_floors(frame: Framework, floor: Floor, other: Floor) -> None:
    """Two slabs that meet at a fold or a step, with no beam or wall to join them."""
    shared = set(floor.body.touching("beam", "wall")) & set(other.body.touches)
    lines = [line.plan for line in shared if line in frame.paths or line in frame.walls]
    flat = points_along(floor.plan, 400.0)
    close = within(other.plan, flat, GAP_MM) & ~within(shapely.union_all(lines), flat, GAP_MM)
    for point in map(floor.plane.lift, flat[close].tolist()):
        if heights_meet(floor.body, other.body, point):
            frame.tie(point, other)


def _tie_wall(frame: Framework, wall: Wall, hung: set[Body]) -> None:
    """Tie a wall to the beams and walls that run along it, and to columns that stand on it."""
    body = wall.body
    for other in body.touches:
        parallel = abs(cross_2d(body.direction, other.direction)) < PARALLEL_SINE
        if other in frame.paths and parallel:
            _tie_beam(frame, wall, frame.paths[other])
        elif other in frame.walls and parallel and other.high < body.low + GAP_MM:
            for point in body.samples:
                foot = wall.nearest((*point, body.low - 2000))
                _tie_square(frame, foot, frame.walls[other], body)
        elif other in frame.posts:
            _tie_column(frame, wall, frame.posts[other], body in hung or other in hung)


def _tie_beam(frame: Framework, wall: Wall, path: Path) -> None:
    beam = path.body
    gaps = shapely.distance(wall.body.plan, np.asarray(shapely.points(beam.samples)))
    for point in compress(beam.samples, gaps < beam.half_width - CONTACT_MM):
        own = path.nearest(Plane(beam.start, beam.gradient).lift(point))
        if abs(wall.nearest(own)[2] - own[2]) < beam.high - beam.low + GAP_MM:
            _tie_square(frame, own, wall, wall.body)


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
