"""The volume that each element weighs for, so that overlapping concrete is counted once."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.joining.bodies import Body, plate_area
from renfort.analysis.properties import is_concrete, overall_width
from renfort.analysis.space import area_of

# Shared concrete belongs to the first of these, and among equals to the first in the building.
PRECEDENCE = {"slab": 0, "column": 1, "beam": 2, "wall": 3}


class Overlap(NamedTuple):
    plan: BaseGeometry
    low: float
    high: float


def find_overlaps(bodies: list[Body], owners: set[Body]) -> dict[Body, list[Overlap]]:
    """For each body, the prisms that it shares with those of `owners` that take precedence."""
    rank = {b: (PRECEDENCE[b.form], order) for order, b in enumerate(bodies) if b.form != "block"}
    pairs = [
        (body, other)
        for body in rank
        for other in body.touches
        if other in rank
        and other in owners
        and rank[other] < rank[body]
        and min(body.high, other.high) > max(body.low, other.low) + 1
        and is_concrete(other.element)
        and body.element.material != "steel"
    ]
    own = np.array([body.plan for body, _ in pairs], dtype=object)
    shared = shapely.intersection(own, np.array([o.plan for _, o in pairs], dtype=object))
    found = defaultdict(list)
    for index in np.flatnonzero(shapely.area(shared) > 500):
        (body, other), plan = pairs[index], shared[index]
        point = np.array(plan.centroid.coords[0]) if body.sloping or other.sloping else body.start
        lows, highs = zip(body.heights(point), other.heights(point), strict=True)
        shift = body.heights(body.start)[1] - highs[0] if body.form == "beam" else 0.0
        depth = (min(highs) - max(lows)) * _solidity(other)
        if depth > 0:
            found[body].append(Overlap(plan, min(highs) - depth + shift, min(highs) + shift))
    return found


def _solidity(body: Body) -> float:
    """How much of its enclosing prism a beam or column fills."""
    section = body.element.section
    if section is None or body.form not in ("beam", "column"):
        return 1.0
    if body.form == "column":
        return min(section.area_mm2 / body.plan.area, 1.0)
    return section.area_mm2 / (overall_width(section) * section.height_mm)


def gross_volume(body: Body) -> float:
    element = body.element
    if element.section is None or body.form == "block":
        return element.volume_mm3
    if element.plates:
        return plate_area(element).area * element.section.height_mm
    return element.section.area_mm2 * element.length_mm


def net_volume(body: Body, overlaps: list[Overlap]) -> float:
    """An exporter may have cut the overlaps out already: the solid's own volume is the limit."""
    solid = body.element.volume_mm3 or gross_volume(body)
    whole = max(solid, gross_volume(body))
    shared = 0.0
    for low, high in pairwise(sorted({z for o in overlaps for z in (o.low, o.high)})):
        plans = [o.plan for o in overlaps if o.low < (low + high) / 2 < o.high]
        if plans and high - low > 0.01:
            area = plans[0].area if len(plans) == 1 else shapely.union_all(plans).area
            shared += area * (high - low) * _fill(body, low, high)
    return min(solid, max(whole - shared, 0.0))


def joint_volumes(
    body: Body, overlaps: list[Overlap], net: float
) -> list[tuple[float, float, float]]:
    """From, to, and how much a beam gives up at each joint: its span weighs no less for that."""
    if body.form != "beam" or not overlaps or net >= body.element.volume_mm3 > 0:
        return []
    joints, rest = [], []
    for overlap in overlaps:
        along = (shapely.get_coordinates(overlap.plan) - body.start[:2]) @ body.direction
        start, end = np.clip([along.min(), along.max()], 0, body.length) / body.length
        if end - start < 0.25:
            joints.append((start, end, overlap.plan.area * (overlap.high - overlap.low)))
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
