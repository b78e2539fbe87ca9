"""Where the skeleton meets the ground."""

from itertools import pairwise
from math import inf

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.joining.bodies import GAP_MM, Body
from renfort.analysis.joining.columns import Post
from renfort.analysis.joining.contacts import heights_meet
from renfort.analysis.joining.frame import Framework
from renfort.analysis.joining.roles import Roles
from renfort.analysis.points import distance_2d
from renfort.analysis.skeleton import Stiffness, Support
from renfort.analysis.space import cell_centres, norm, points_along, points_of, polygons, within
from renfort.arrays import Array, Vector

FIXED: Stiffness = (inf, inf, inf, inf, inf, inf)
PINNED: Stiffness = (inf, inf, inf, 0.0, 0.0, 0.0)
PINNED_BASE: Stiffness = (inf, inf, inf, 0.0, 0.0, inf)  # a column does not spin on its footing
SIDEWAYS: Stiffness = (inf, inf, 0.0, 0.0, 0.0, 0.0)
STUB_MM = 1013.0  # a ground slab closer to the base than this adds nothing to it
STRIP_MM = 1555.0  # the widest footing that bears as a line


def find_supports(frame: Framework, roles: Roles) -> tuple[Support, ...]:
    """It adds joints, so it comes before the framework is turned into lines."""
    supports = []
    for body, post in frame.posts.items():
        if body in roles.founded and not post.below:
            supports += _column_base(post, roles)
    for body, wall in frame.walls.items():
        if body in roles.founded:
            stiffness = PINNED if body.element.analysis.base == "pinned" else FIXED
            supports += [
                Support(name=_name(body), element_id=body.id, start=a, end=b, stiffness=stiffness)
                for a, b in wall.feet()
            ]
    for body in (*frame.paths, *frame.floors):
        for ground in body.touches:
            if ground in roles.ground:
                supports += [_at(body, p, PINNED) for p in _bearings(frame, body, ground)]
    return tuple({(s.start, s.end): s for s in supports}.values())


def _name(body: Body) -> str:
    return body.element.name or body.id


def _at(body: Body, point: Vector, stiffness: Stiffness) -> Support:
    return Support(name=_name(body), element_id=body.id, start=point, stiffness=stiffness)


def _column_base(post: Post, roles: Roles) -> list[Support]:
    """The base, and the ground slab that holds the column sideways higher up."""
    body = post.body
    stiffness = PINNED_BASE if body.element.analysis.base == "pinned" else FIXED
    slabs = [slab for slab in body.touching("slab") if slab in roles.ground]
    level = max((slab.start[2] for slab in slabs), default=-inf)
    base = [_at(body, post.node(post.foot), stiffness)]
    if post.foot + STUB_MM < level < post.head - STUB_MM:
        base.append(_at(body, post.join(level), SIDEWAYS))
    return base


def _bearings(frame: Framework, body: Body, ground: Body) -> list[Vector]:
    """The points at which a beam or slab that spans rests on something on the ground."""
    few, many = sorted((body, ground), key=lambda one: len(one.touches))  # a raft touches many
    by_column = any(leg in frame.posts and many in leg.touches for leg in few.touches)
    if by_column and (ground.form != "beam" or body.form == "beam"):
        return []
    if body in frame.paths:
        path = frame.paths[body]
        corners = shapely.get_coordinates(ground.plan & body.plan.buffer(GAP_MM))
        along = (corners - body.start[:2]) @ body.direction
        middle = float(along.max() + along.min()) / 2
        if not heights_meet(body, ground, path.axis(middle)):
            return []
        return [path.joint(middle, float(np.ptp(along)) / 2)]
    floor = frame.floors[body]
    flat = [
        point for point in _spine(ground, floor.plan).tolist() if heights_meet(body, ground, point)
    ]
    near = [(floor.nearest(point), point) for point in flat]
    return [own for own, point in near if distance_2d(own, point) < STRIP_MM / 2]


def _spine(ground: Body, plan: BaseGeometry) -> Array:
    """Points along a narrow footing, or along the part of a slab's edge that is on a wide one."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(ground.plan))[:4]
    if norm(corners[1] - corners[0]) > norm(corners[2] - corners[1]):
        corners = np.roll(corners, 1, axis=0)
    if norm(corners[1] - corners[0]) < STRIP_MM:
        start, end = corners[:2].mean(axis=0), corners[2:].mean(axis=0)
        length = norm(end - start)
        shares = cell_centres(0.0, length, 400.0) / length if length > STRIP_MM else np.array([0.5])
        return np.asarray(start + shares[:, None] * (end - start))
    points = points_along(plan, 400.0)
    return points[within(ground.plan, points, GAP_MM)]


def stated_ends(frame: Framework, roles: Roles) -> tuple[Support, ...]:
    """In a model with no column, wall or footing, `ends` says how its members are held."""
    idle = any(body.element.kind == "wall" or body.upright for body in roles.ballast)
    if frame.posts or frame.walls or idle:
        return ()
    supports = []
    for body, path in frame.paths.items():
        if body.element.analysis.ends:  # the hinges of pinned ends come with the releases
            supports += [_at(body, path.nodes()[end], FIXED) for end in (0, -1)]
    for body, floor in frame.floors.items():
        if body.element.analysis.ends and not frame.paths:
            for piece in polygons(floor.plan):
                corners = map(floor.plane.lift, points_of(piece.exterior))
                supports += [
                    Support(
                        name=_name(body),
                        element_id=body.id,
                        start=start,
                        end=end,
                        stiffness=FIXED if body.element.analysis.ends == "fixed" else PINNED,
                    )
                    for start, end in pairwise(corners)
                ]
    return tuple({(s.start, s.end): s for s in supports}.values())
