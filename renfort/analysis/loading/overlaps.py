"""The volume that each element weighs for, so that overlapping concrete is counted once."""

from collections import defaultdict
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.batches import grouped, shapes_of
from renfort.analysis.joining.bodies import Body
from renfort.analysis.joining.contacts import boxes_share
from renfort.analysis.properties import is_concrete, overall_width
from renfort.analysis.space import area_of, points_of
from renfort.arrays import Point

# Shared concrete belongs to the first of these, and among equals to the first in the building.
PRECEDENCE = {"slab": 0, "column": 1, "beam": 2, "wall": 3}
LEAST_MM2 = 500.0


class Overlap(NamedTuple):
    plan: BaseGeometry
    area: float
    corners: list[Point]
    low: float
    high: float


def find_overlaps(bodies: list[Body], owners: set[Body]) -> dict[Body, list[Overlap]]:
    """For each body, the prisms that it shares with those of `owners` that take precedence."""
    ranked = sorted((b for b in bodies if b.form != "block"), key=lambda b: PRECEDENCE[b.form])
    rank = {b: order for order, b in enumerate(ranked) if b in owners and is_concrete(b.element)}
    pairs = [
        (body, other)
        for order, body in enumerate(ranked)
        if body.element.material != "steel"
        for other in body.touches
        if rank.get(other, order) < order
        and min(body.high, other.high) > max(body.low, other.low) + 1
        and boxes_share(body, other) > LEAST_MM2
    ]
    solidity = {body: _solidity(body) for body in rank}
    found = defaultdict(list)
    for (body, other), (plan, area, corners) in zip(pairs, _shared(ranked, pairs), strict=True):
        if area <= LEAST_MM2:
            continue
        point = points_of(plan.centroid)[0] if body.sloping or other.sloping else body.start
        (own_low, own_high), (low, high) = body.heights(point), other.heights(point)
        shift = body.heights(body.start)[1] - own_high if body.form == "beam" else 0.0
        top = min(own_high, high)
        depth = (top - max(own_low, low)) * solidity[other]
        if depth > 0:
            found[body].append(Overlap(plan, area, corners, top - depth + shift, top + shift))
    return found


def _shared(
    bodies: list[Body], pairs: list[tuple[Body, Body]]
) -> list[tuple[BaseGeometry, float, list[Point]]]:
    """What each pair shares in plan, its area and its corners. Like storeys are clipped once."""
    plans = shapes_of(body.plan for body in bodies)
    firsts: dict[bytes, int] = {}
    like = {
        body: firsts.setdefault(plan, number)
        for number, (body, plan) in enumerate(zip(bodies, shapely.to_wkb(plans), strict=True))
    }
    distinct: dict[tuple[int, int], int] = {}
    numbers = [distinct.setdefault((like[a], like[b]), len(distinct)) for a, b in pairs]
    i, j = np.array(list(distinct), np.int64).reshape(-1, 2).T
    shared = np.asarray(shapely.intersection(plans[i], plans[j]))
    points, owners = shapely.get_coordinates(shared, return_index=True)
    corners = grouped(points.tolist(), owners, len(shared))
    found = list(zip(shared, shapely.area(shared).tolist(), corners, strict=True))
    return [found[number] for number in numbers]


def _solidity(body: Body) -> float:
    """How much of its enclosing prism a beam or column fills."""
    section = body.element.section
    if section is None or body.form not in ("beam", "column"):
        return 1.0
    if body.form == "column":
        return min(section.area_mm2 / body.area, 1.0)
    return section.area_mm2 / (overall_width(section) * section.height_mm)


def gross_volume(body: Body) -> float:
    element = body.element
    if element.section is None or body.form == "block":
        return element.volume_mm3
    if element.plates:
        return body.face.area * element.section.height_mm
    return element.section.area_mm2 * element.length_mm


def net_volume(body: Body, overlaps: list[Overlap]) -> float:
    """An exporter may have cut the overlaps out already: the solid's own volume is the limit."""
    outlined = gross_volume(body)
    solid = body.element.volume_mm3 or outlined
    shared = 0.0
    for low, high in pairwise(sorted({z for o in overlaps for z in (o.low, o.high)})):
        layer = [o for o in overlaps if o.low < (low + high) / 2 < o.high]
        if layer and high - low > 0.01:
            area = layer[0].area if len(layer) == 1 else _united_area(*[o.plan for o in layer])
            shared += area * (high - low) * _fill(body, low, high)
    return min(solid, max(max(solid, outlined) - shared, 0.0))


@lru_cache(maxsize=16384)
def _united_area(*plans: BaseGeometry) -> float:
    return shapely.union_all(shapes_of(plans)).area


def joint_volumes(
    body: Body, overlaps: list[Overlap], net: float
) -> list[tuple[float, float, float]]:
    """From, to, and how much a beam gives up at each joint: its span weighs no less for that."""
    if body.form != "beam" or not overlaps or net >= body.element.volume_mm3 > 0:
        return []
    joints, rest = [], []
    for overlap in overlaps:
        along = [body.along(corner) / body.length for corner in overlap.corners]
        start, end = min(max(min(along), 0.0), 1.0), min(max(max(along), 0.0), 1.0)
        if end - start < 0.25:
            joints.append((start, end, overlap.area * (overlap.high - overlap.low)))
        else:
            rest.append(overlap)
    if not joints:
        return []
    share = (net_volume(body, rest) - net) / sum(volume for _, _, volume in joints)
    length = body.element.length_mm
    return [(a * length, b * length, share * volume) for a, b, volume in joints if share > 1e-6]


def _fill(body: Body, low: float, high: float) -> float:
    """The share of a body's outline in plan that is solid between two heights."""
    section = body.element.section
    if section is None or body.form != "beam" or section.shape == "rectangle":
        return _solidity(body)
    top, width = body.heights(body.start)[1], overall_width(section)
    band = shapely.box(-width, top - high, width, top - low)
    return (area_of(section.outline, section.voids) & band).area / (width * (high - low))
