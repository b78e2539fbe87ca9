"""Columns as axes, cut at the floors and stood on one another."""

from dataclasses import dataclass, field, replace
from itertools import pairwise
from math import dist

import numpy as np
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from renfort.analysis.joining.bodies import GAP_MM, SNAP_MM, Body, Plane
from renfort.analysis.skeleton import TOLERANCE_MM, ZERO, Line
from renfort.analysis.space import area_of, norm, vector
from renfort.arrays import Array

FLOOR_DEPTH_MM = 1555.0  # the deepest floor between a column's head and the next one's foot


@dataclass(eq=False)
class Post:
    body: Body
    foot: float
    head: float
    joints: list[float] = field(default_factory=list)
    below: "Post | None" = None

    def axis(self, height: float) -> Array:
        start, end = self.body.start, self.body.end
        return np.asarray(start + (end - start) * (height - start[2]) / (end[2] - start[2]))

    def node(self, height: float) -> Array:
        """The foot shares the node of the column below; an offset keeps the eccentricity."""
        if self.below and height < self.foot + TOLERANCE_MM:
            return self.below.axis(self.foot)
        return self.axis(height)

    def join(self, height: float, slack: float = TOLERANCE_MM) -> Array:
        """The node at a height; one that is there already serves, within `slack`."""
        known = (self.foot, self.head, *self.joints)
        nearest = min(known, key=lambda joint: abs(joint - height))
        if abs(nearest - height) > slack:
            nearest = min(max(height, self.foot), self.head)
            self.joints.append(nearest)
        return self.node(nearest)

    def level(self, plane: Plane) -> float:
        """The height at which the axis passes through a plane."""
        height = float(plane.height(self.body.start))
        if self.body.length < TOLERANCE_MM:
            return height
        return float(plane.height(self.axis(height)))

    def footprint(self, height: float) -> BaseGeometry:
        body, section = self.body, self.body.element.section
        if body.length < TOLERANCE_MM or section is None:
            return body.plan
        frame = body.element.frame
        corners = np.array(section.outline) * (1, -1) @ frame.axes[1:, :2]
        return translate(
            area_of(corners - corners.mean(axis=0)).convex_hull, *self.axis(height)[:2]
        )

    def nearest(self, point: Array) -> Array:
        return self.join(float(point[2]), SNAP_MM)

    def lines(self) -> list[Line]:
        element = self.body.element
        heights = [self.foot]
        for height in sorted(self.joints):
            if heights[-1] + TOLERANCE_MM < height < self.head - TOLERANCE_MM:
                heights.append(height)
        ends = [(self.node(z), self.axis(z)) for z in (*heights, self.head)]
        if element.frame.x[2] < 0:
            ends.reverse()
        return [
            replace(
                self.body.line(start, end, float(element.frame.to_local(start_axis)[0])),
                start_offset=_arm(start_axis - start),
                end_offset=_arm(end_axis - end),
            )
            for (start, start_axis), (end, end_axis) in pairwise(ends)
        ]


def _arm(offset: Array) -> tuple[float, float, float]:
    return vector(offset) if norm(offset) > TOLERANCE_MM else ZERO


def raise_posts(columns: list[Body], planes: dict[Body, Plane]) -> dict[Body, Post]:
    """Each column reaches the floors that its ends touch, and the column that it stands on."""
    posts = {body: Post(body, float(body.start[2]), float(body.end[2])) for body in columns}
    for post in posts.values():
        _reach_floors(post, planes)
    for post in posts.values():
        below = _column_below(post, posts, planes)
        if below and below.foot + GAP_MM < post.foot:
            if _floors_at(below, below.body.end, planes) and abs(below.head - post.foot) < 500:
                post.foot = min(below.head, post.head - GAP_MM)
            below.head, post.below = post.foot, below
    return posts


def _floors_at(post: Post, end: Array, planes: dict[Body, Plane]) -> list[Body]:
    floors = [other for other in post.body.touches if other in planes]
    spans = [floor.heights(end) for floor in floors]
    reach = GAP_MM + post.body.half_width * max((norm(f.gradient) for f in floors), default=0.0)
    return [
        f for f, (lo, hi) in zip(floors, spans, strict=True) if lo - reach < end[2] < hi + reach
    ]


def _reach_floors(post: Post, planes: dict[Body, Plane]) -> None:
    middle = (post.foot + post.head) / 2
    feet, heads = (
        [post.level(planes[floor]) for floor in _floors_at(post, end, planes)]
        for end in (post.body.start, post.body.end)
    )
    foot = min((z for z in feet if z < middle), default=post.foot)
    head = max((z for z in heads if z > middle), default=post.head)
    post.foot, post.head = foot, head


def _column_below(post: Post, posts: dict[Body, Post], planes: dict[Body, Plane]) -> Post | None:
    """The column under a foot: touching it, or under the floor that it stands on."""
    body = post.body
    near = body.touching("column")
    near += [c for floor in _floors_at(post, body.start, planes) for c in _under(floor, body)]
    candidates = [
        posts[other]
        for other in near
        if other in posts
        and other.low < body.low - GAP_MM
        and body.low - FLOOR_DEPTH_MM < other.high < min(body.low + FLOOR_DEPTH_MM, body.high)
        and norm((other.end - body.start)[:2]) < other.half_width + body.half_width
        and other.plan.buffer(-TOLERANCE_MM).intersects(body.plan)
    ]
    return min(candidates, key=lambda c: round(norm(c.body.end - body.start)), default=None)


def _under(floor: Body, column: Body) -> list[Body]:
    """A quick first sifting, since one slab may touch every column of two storeys."""
    foot = column.start.tolist()
    lower = [o for o in floor.touches if o.form == "column" and o.low < column.low - GAP_MM]
    return [other for other in lower if dist(other.end.tolist(), foot) < 2 * FLOOR_DEPTH_MM]
