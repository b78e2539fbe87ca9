"""Columns as axes, cut at the floors and stood on one another."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from math import dist, hypot
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from renfort.analysis.joining.bodies import GAP_MM, SNAP_MM, Body, Plane
from renfort.analysis.points import distance_2d, step, to_local
from renfort.analysis.skeleton import TOLERANCE_MM, ZERO, Line
from renfort.analysis.space import area_of, points_of
from renfort.arrays import Point, Vector

FLOOR_DEPTH_MM = 1555.0  # the deepest floor between a column's head and the next one's foot


class Footprint:
    """A column's outline in plan, at one height."""

    def __init__(self, shape: BaseGeometry) -> None:
        self.shape, self.corners = shape, points_of(shape)
        # No longer line fits in the zone: a mitre is cut off at five times the gap.
        self.widest_notch = shape.length / 2 + 12 * GAP_MM

    @cached_property
    def zone(self) -> BaseGeometry:
        """With all that touches it."""
        return shapely.buffer(self.shape, GAP_MM, join_style="mitre")

    def width(self, direction: Point) -> float:
        x, y = direction
        along = [a * x + b * y for a, b in self.corners]
        return max(along) - min(along)


@dataclass(eq=False)
class Post:
    body: Body
    foot: float
    head: float
    joints: list[float] = field(default_factory=list)
    below: "Post | None" = None

    def axis(self, height: float) -> Vector:
        (x, y, z), end = self.body.start, self.body.end
        dx, dy, dz, rise = end[0] - x, end[1] - y, end[2] - z, height - z
        return x + dx * rise / dz, y + dy * rise / dz, z + dz * rise / dz

    def node(self, height: float) -> Vector:
        """The foot shares the node of the column below; an offset keeps the eccentricity."""
        if self.below and height < self.foot + TOLERANCE_MM:
            return self.below.axis(self.foot)
        return self.axis(height)

    def join(self, height: float, slack: float = TOLERANCE_MM) -> Vector:
        """The node at a height; one that is there already serves, within `slack`."""
        known = (self.foot, self.head, *self.joints)
        nearest = min(known, key=lambda joint: abs(joint - height))
        if abs(nearest - height) > slack:
            nearest = min(max(height, self.foot), self.head)
            self.joints.append(nearest)
        return self.node(nearest)

    def level(self, plane: Plane) -> float:
        """The height at which the axis passes through a plane."""
        height = plane.height(self.body.start)
        if self.body.length < TOLERANCE_MM:
            return height
        return plane.height(self.axis(height))

    @cached_property
    def _plan(self) -> Footprint:
        return Footprint(self.body.plan)

    def footprint(self, height: float) -> Footprint:
        body, section = self.body, self.body.element.section
        if body.length < TOLERANCE_MM or section is None:
            return self._plan
        frame = body.element.frame
        corners = np.array(section.outline) * (1, -1) @ frame.axes[1:, :2]
        outline = area_of(corners - corners.mean(axis=0)).convex_hull
        return Footprint(translate(outline, *self.axis(height)[:2]))

    def nearest(self, point: Vector) -> Vector:
        return self.join(point[2], SNAP_MM)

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
            self.body.line(
                start,
                end,
                to_local(element.frame, start_axis)[0],
                (_arm(start, start_axis), _arm(end, end_axis)),
            )
            for (start, start_axis), (end, end_axis) in pairwise(ends)
        ]


def _arm(node: Vector, axis: Vector) -> Vector:
    return step(node, axis) if dist(node, axis) > TOLERANCE_MM else ZERO


def raise_posts(columns: list[Body], planes: dict[Body, Plane]) -> dict[Body, Post]:
    """Each column reaches the floors that its ends touch, and the column that it stands on."""
    floors = {body: _floors_at_ends(body, planes) for body in columns}
    posts = {body: _reach_floors(body, floors[body], planes) for body in columns}
    for (body, post), heads in zip(posts.items(), _heads_near_feet(columns), strict=True):
        through = [o for floor in floors[body].foot for o in heads if floor in o.touches]
        lower = _column_below(body, [o for o in body.touches if o in posts] + through)
        if lower and (below := posts[lower]).foot + GAP_MM < post.foot:
            if floors[lower].head and abs(below.head - post.foot) < 500:
                post.foot = min(below.head, post.head - GAP_MM)
            below.head, post.below = post.foot, below
    return posts


class EndFloors(NamedTuple):
    """The beams and slabs at each end of a column."""

    foot: list[Body]
    head: list[Body]


def _floors_at_ends(column: Body, planes: dict[Body, Plane]) -> EndFloors:
    floors = [other for other in column.touches if other in planes]
    reach = GAP_MM + column.half_width * max([hypot(*f.gradient) for f in floors], default=0.0)

    def at(end: Vector) -> list[Body]:
        spans = [(floor, *floor.heights(end)) for floor in floors]
        return [floor for floor, low, high in spans if low - reach < end[2] < high + reach]

    return EndFloors(at(column.start), at(column.end))


def _reach_floors(column: Body, floors: EndFloors, planes: dict[Body, Plane]) -> Post:
    post = Post(column, column.start[2], column.end[2])
    middle = (post.foot + post.head) / 2
    feet, heads = ([post.level(planes[floor]) for floor in end] for end in floors)
    post.foot = min([z for z in feet if z < middle], default=post.foot)
    post.head = max([z for z in heads if z > middle], default=post.head)
    return post


def _heads_near_feet(columns: list[Body]) -> list[list[Body]]:
    """For each column, those that may stand under the floor that it stands on."""
    ends = np.array([(body.start, body.end) for body in columns]).reshape(-1, 2, 3)
    found = KDTree(ends[:, 1]).query_ball_point(ends[:, 0], 2 * FLOOR_DEPTH_MM, return_sorted=True)
    return [[columns[index] for index in heads] for heads in found]


def _column_below(column: Body, others: list[Body]) -> Body | None:
    candidates = [other for other in dict.fromkeys(others) if _stands_over(column, other)]
    return min(candidates, key=lambda other: round(dist(other.end, column.start)), default=None)


def _stands_over(upper: Body, lower: Body) -> bool:
    return (
        lower.low < upper.low - GAP_MM
        and upper.low - FLOOR_DEPTH_MM < lower.high < min(upper.low + FLOOR_DEPTH_MM, upper.high)
        and distance_2d(lower.end, upper.start) < lower.half_width + upper.half_width
        and bool(
            shapely.contains_xy(upper.plan, *lower.end[:2])
            or lower.plan.buffer(-TOLERANCE_MM).intersects(upper.plan)
        )
    )
