"""Beams as axes, run on to the columns, walls and beams that they meet."""

from bisect import bisect
from dataclasses import dataclass, field
from itertools import pairwise
from math import dist
from typing import NamedTuple

import shapely

from renfort.analysis.batches import shapes_of
from renfort.analysis.joining.bodies import GAP_MM, SNAP_MM, Body, Plane
from renfort.analysis.joining.columns import Footprint, Post
from renfort.analysis.joining.contacts import heights_meet
from renfort.analysis.joining.walls import Wall
from renfort.analysis.points import (
    Place,
    ahead,
    between,
    cross_2d,
    direction_2d,
    distance_2d,
    dot_2d,
    nearest_on_segment,
    step,
    step_2d,
)
from renfort.analysis.skeleton import TOLERANCE_MM, Line, Link
from renfort.analysis.space import PARALLEL_SINE
from renfort.arrays import Point, Vector


@dataclass(eq=False)
class Path:
    """A beam's axis, through its joints. Distances run along the body, in plan."""

    body: Body
    plane: Plane
    in_slab: bool
    joints: dict[float, Vector] = field(default_factory=dict)
    closed: list[bool] = field(default_factory=lambda: [False, False])  # a joint is the end
    posts: list[tuple[Post, float]] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)

    def axis(self, along: float) -> Vector:
        return self.plane.lift(ahead(self.body.start, self.body.direction, along))

    def point(self, along: float) -> Vector:
        """On the axis, as the joints have drawn it aside."""
        x, y, z = self.axis(along)
        if not self.joints:
            return x, y, z
        known = sorted(self.joints)
        passed = bisect(known, along)
        before, after = known[max(passed - 1, 0)], known[min(passed, len(known) - 1)]
        shift = self._shift(before)
        if after > before:
            shift = between(shift, self._shift(after), (along - before) / (after - before))
        return x + shift[0], y + shift[1], z + shift[2]

    def _shift(self, joint: float) -> Vector:
        return step(self.axis(joint), self.joints[joint])

    def joint(self, along: float, reach: float, wanted: Vector | None = None) -> Vector:
        """The joint with something that extends `reach` either way along the beam."""
        length = self.body.length
        end = int(along > length / 2)
        self.closed[end] |= (length - along if end else along) < reach + GAP_MM
        if close := self.joints_near(along):
            return self.joints[min(close, key=lambda at: abs(at - along))]
        own = self.point(along)
        if wanted is not None and dist(wanted, own) < SNAP_MM:
            own = own if self.in_slab and abs(self._above(wanted)) > TOLERANCE_MM / 2 else wanted
        self.joints[along] = own
        return own

    def joints_near(self, along: float) -> list[float]:
        return [at for at in self.joints if abs(at - along) < SNAP_MM]

    def attach(self, along: float, reach: float, point: Vector) -> None:
        own = self.joint(along, reach, point)
        if dist(own, point) > TOLERANCE_MM:
            self.links.append(Link(start=point, end=own))

    def _above(self, point: Vector) -> float:
        return point[2] - self.plane.height(point)

    def nodes(self) -> list[Vector]:
        along = sorted(self.joints)
        if not self.closed[0] and (not along or along[0] > SNAP_MM):
            along.insert(0, 0.0)
        if not self.closed[1] and along[-1] < self.body.length - SNAP_MM:
            along.append(self.body.length)
        return [self.joints.get(at) or self.point(at) for at in along]

    def nearest(self, point: Vector) -> Vector:
        nodes = self.nodes()
        candidates = [nearest_on_segment(point, start, end) for start, end in pairwise(nodes)]
        return min(candidates, key=lambda candidate: dist(candidate, point), default=nodes[0])

    def lines(self) -> list[Line]:
        body, nodes = self.body, self.nodes()
        scale = body.element.length_mm / body.length
        return [body.line(start, end, body.along(start) * scale) for start, end in pairwise(nodes)]


def lay_paths(paths: dict[Body, Path], posts: dict[Body, Post], walls: dict[Body, Wall]) -> None:
    """Join the beams. Columns come first, as they settle where a beam's axis runs."""
    seats = _seats(list(paths.values()), posts)
    for path in sorted(paths.values(), key=lambda path: not path.in_slab):
        _meet_columns(path, seats[path])
    for path in paths.values():
        for other in path.body.touches:
            if other in walls:
                _meet_wall(path, walls[other])
    rank = {body: order for order, body in enumerate(paths)}
    for body, path in paths.items():
        for other in body.touches:
            if rank.get(other, -1) > rank[body]:
                _cross(path, paths[other])
    for path in paths.values():
        for end in (0, 1):
            if not path.closed[end]:
                _meet_end_on(path, end, paths, walls)


class Seat(NamedTuple):
    """A column that a beam touches, where it passes through the beam's plane."""

    post: Post
    height: float
    footprint: Footprint


def _seats(paths: list[Path], posts: dict[Body, Post]) -> dict[Path, list[tuple[int, Seat]]]:
    """Each beam's columns with their gaps from it, the nearest and then the lowest first."""
    pairs = [(path, posts[o]) for path in paths for o in path.body.touches if o in posts]
    seats = [Seat(post, z := post.level(path.plane), post.footprint(z)) for path, post in pairs]
    footprints = shapes_of(seat.footprint.shape for seat in seats)
    gaps = shapely.distance(footprints, shapes_of(path.body.plan for path, _ in pairs)).tolist()
    found: dict[Path, list[tuple[int, Seat]]] = {path: [] for path in paths}
    for (path, _), gap, seat in zip(pairs, gaps, seats, strict=True):
        found[path].append((round(gap), seat))
    for own in found.values():
        own.sort(key=lambda item: (item[0], round(item[1].post.foot)))
    return found


def _meet_columns(path: Path, seats: list[tuple[int, Seat]]) -> None:
    body = path.body
    for gap, (post, height, footprint) in seats:
        along = body.along(post.axis(height))
        reach = footprint.width(body.direction) / 2
        # Across a joint between two buildings, the beam has its own column already.
        twin = gap > 0 and any(
            abs(at - along) < 2 * (reach + GAP_MM)
            and min(o.head, post.head) > max(o.foot, post.foot) + 600
            for o, at in path.posts
        )
        if gap > GAP_MM or twin:
            continue
        node = post.join(height, TOLERANCE_MM if path.in_slab else SNAP_MM)
        path.attach(body.along(node), reach, node)
        path.posts.append((post, along))


def _meeting(
    body: Body, origin: Place, direction: Point, half: float
) -> tuple[float, float] | None:
    """Where a body's axis meets a band in plan, and how far the band reaches along it."""
    sine = cross_2d(body.direction, direction)
    if abs(sine) < PARALLEL_SINE:
        return None
    along = cross_2d(step_2d(body.start, origin), direction) / sine
    reach = (half + body.half_width * abs(dot_2d(body.direction, direction))) / abs(sine)
    return (along, reach) if -reach - GAP_MM < along < body.length + reach + GAP_MM else None


def _meet_wall(path: Path, wall: Wall) -> None:
    meeting = _meeting(
        path.body, wall.start, direction_2d(wall.start, wall.end), wall.body.half_width
    )
    if meeting is None:
        return
    along, reach = meeting
    point = wall.nearest(path.point(along))
    at_column = any(abs(at - along) < post.body.half_width + reach for post, at in path.posts)
    if not at_column and distance_2d(point, path.point(along)) < path.body.half_width + 3 * GAP_MM:
        path.attach(along, reach, point)


def _cross(a: Path, b: Path) -> None:
    """Join two beams where their axes cross; one that ends there is brought to the other."""
    if [post for post, _ in a.posts for other, _ in b.posts if post is other]:
        return
    on_a = _meeting(a.body, b.body.start, b.body.direction, b.body.half_width)
    on_b = _meeting(b.body, a.body.start, a.body.direction, a.body.half_width)
    if on_a is None or on_b is None or not heights_meet(a.body, b.body, a.axis(on_a[0])):
        return
    if min(on_b[0], b.body.length - on_b[0]) < on_b[1] + GAP_MM and not b.joints_near(on_b[0]):
        a, b, on_a, on_b = b, a, on_b, on_a
    point = b.joint(*on_b)
    a.attach(a.body.along(point), on_a[1], point)


def _meet_end_on(path: Path, end: int, paths: dict[Body, Path], walls: dict[Body, Wall]) -> None:
    """Join a loose end to a beam or wall that runs the same way."""
    body = path.body
    along = body.length * end
    tip = path.point(along)
    flat = shapely.Point(tip[:2])
    for other in sorted(body.touches, key=lambda other: round(other.plan.distance(flat))):
        if other.plan.distance(flat) > GAP_MM or not heights_meet(body, other, tip):
            continue
        if other in paths:
            at = min(max(other.along(tip), 0.0), other.length)
            point = paths[other].joint(at, 0.0)
        elif other in walls:
            point = walls[other].nearest(tip)
        else:
            continue
        path.attach(body.along(point), 3 * GAP_MM, point)
        return
