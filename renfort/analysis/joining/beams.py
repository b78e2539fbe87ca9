"""Beams as axes, run on to the columns, walls and beams that they meet."""

from dataclasses import dataclass, field
from itertools import pairwise
from math import inf

import numpy as np
import shapely

from renfort.analysis.joining.bodies import GAP_MM, SNAP_MM, Body, Plane, heights_meet
from renfort.analysis.joining.columns import Post
from renfort.analysis.joining.walls import Wall
from renfort.analysis.skeleton import TOLERANCE_MM, Line, Link
from renfort.analysis.space import (
    PARALLEL_SINE,
    cross_2d,
    nearest_on_segments,
    norm,
    unit,
    vector,
)
from renfort.arrays import Array


@dataclass(eq=False)
class Path:
    """A beam's axis, through its joints. Distances run along the body, in plan."""

    body: Body
    plane: Plane
    in_slab: bool
    joints: dict[float, Array] = field(default_factory=dict)
    closed: list[bool] = field(default_factory=lambda: [False, False])  # a joint is the end
    posts: list[tuple[Post, float]] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)

    def axis(self, along: float) -> Array:
        return self.plane.lift(self.body.start[:2] + along * self.body.direction)

    def point(self, along: float) -> Array:
        """On the axis, as the joints have drawn it aside."""
        if not self.joints:
            return self.axis(along)
        known = sorted(self.joints)
        shifts = np.array([self.joints[at] - self.axis(at) for at in known])
        shift = [np.interp(along, known, component) for component in shifts.T]
        return np.asarray(self.axis(along) + shift)

    def joint(self, along: float, reach: float, wanted: Array | None = None) -> Array:
        """The joint with something that extends `reach` either way along the beam."""
        length = self.body.length
        end = int(along > length / 2)
        self.closed[end] |= (length - along if end else along) < reach + GAP_MM
        nearest = min(self.joints, key=lambda at: abs(at - along), default=inf)
        if abs(nearest - along) < SNAP_MM:
            return self.joints[nearest]
        own = self.point(along)
        if wanted is not None and norm(wanted - own) < SNAP_MM:
            own = own if self.in_slab and abs(self._above(wanted)) > TOLERANCE_MM / 2 else wanted
        self.joints[along] = own
        return own

    def attach(self, along: float, reach: float, point: Array) -> None:
        own = self.joint(along, reach, point)
        if norm(own - point) > TOLERANCE_MM:
            self.links.append(Link(start=vector(point), end=vector(own)))

    def _above(self, point: Array) -> float:
        return float(point[2] - self.plane.height(point))

    def nodes(self) -> Array:
        along = sorted(self.joints)
        if not self.closed[0] and (not along or along[0] > SNAP_MM):
            along.insert(0, 0.0)
        if not self.closed[1] and along[-1] < self.body.length - SNAP_MM:
            along.append(self.body.length)
        return np.array([self.joints[at] if at in self.joints else self.point(at) for at in along])

    def nearest(self, point: Array) -> Array:
        nodes = self.nodes()
        if len(nodes) < 2:
            return np.asarray(nodes[0])
        candidates = nearest_on_segments(point, nodes[:-1], nodes[1:])
        return np.asarray(candidates[np.linalg.norm(candidates - point, axis=1).argmin()])

    def lines(self) -> list[Line]:
        body, nodes = self.body, self.nodes()
        scale = body.element.length_mm / body.length
        return [body.line(start, end, body.along(start) * scale) for start, end in pairwise(nodes)]


def lay_paths(paths: dict[Body, Path], posts: dict[Body, Post], walls: dict[Body, Wall]) -> None:
    """Join the beams. Columns come first, as they settle where a beam's axis runs."""
    for path in sorted(paths.values(), key=lambda path: not path.in_slab):
        _meet_columns(path, [posts[other] for other in path.body.touches if other in posts])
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


def _meet_columns(path: Path, posts: list[Post]) -> None:
    body = path.body
    found = []
    for post in posts:
        height = post.level(path.plane)
        footprint = post.footprint(height)
        gap = footprint.distance(body.plan)
        found.append((round(gap), round(post.foot), height, post, footprint))
    for gap, _, height, post, footprint in sorted(found, key=lambda item: item[:2]):
        along = body.along(post.axis(height))
        reach = float(np.ptp(shapely.get_coordinates(footprint) @ body.direction)) / 2
        # Across a joint between two buildings, the beam has its own column already.
        twin = any(
            abs(at - along) < 2 * (reach + GAP_MM)
            and min(o.head, post.head) > max(o.foot, post.foot) + 600
            for o, at in path.posts
        )
        if gap > GAP_MM or (twin and gap > 0):
            continue
        node = post.join(height, TOLERANCE_MM if path.in_slab else SNAP_MM)
        path.attach(body.along(node), reach, node)
        path.posts.append((post, along))


def _meeting(
    body: Body, origin: Array, direction: Array, half: float
) -> tuple[float, float] | None:
    """Where a body's axis meets a band in plan, and how far the band reaches along it."""
    sine = cross_2d(body.direction, direction)
    if abs(sine) < PARALLEL_SINE:
        return None
    along = cross_2d(origin[:2] - body.start[:2], direction) / sine
    reach = (half + body.half_width * abs(float(body.direction @ direction))) / abs(sine)
    return (along, reach) if -reach - GAP_MM < along < body.length + reach + GAP_MM else None


def _meet_wall(path: Path, wall: Wall) -> None:
    meeting = _meeting(path.body, wall.start, unit(wall.end - wall.start), wall.body.half_width)
    if meeting is None:
        return
    along, reach = meeting
    point = wall.nearest(path.point(along))
    at_column = any(abs(at - along) < post.body.half_width + reach for post, at in path.posts)
    if not at_column and norm((point - path.point(along))[:2]) < path.body.half_width + 3 * GAP_MM:
        path.attach(along, reach, point)


def _cross(a: Path, b: Path) -> None:
    """Join two beams where their axes cross; one that ends there is brought to the other."""
    shared = [at for post, at in a.posts if any(post is other for other, _ in b.posts)]
    if shared:
        return
    on_a = _meeting(a.body, b.body.start, b.body.direction, b.body.half_width)
    on_b = _meeting(b.body, a.body.start, a.body.direction, a.body.half_width)
    if on_a is None or on_b is None or not heights_meet(a.body, b.body, a.axis(on_a[0])):
        return
    if min(on_b[0], b.body.length - on_b[0]) < on_b[1] + GAP_MM and not _near_joint(b, on_b[0]):
        a, b, on_a, on_b = b, a, on_b, on_a
    point = b.joint(*on_b)
    a.attach(a.body.along(point), on_a[1], point)


def _near_joint(path: Path, along: float) -> bool:
    return any(abs(at - along) < SNAP_MM for at in path.joints)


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
