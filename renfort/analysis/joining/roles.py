"""What each body does: carry load, lie on the ground, or merely weigh on the rest."""

from bisect import bisect
from dataclasses import dataclass, field
from math import dist, inf

import numpy as np
import shapely

from renfort.analysis import phrases
from renfort.analysis.batches import owners_of
from renfort.analysis.joining.bodies import GAP_MM, Body
from renfort.analysis.joining.contacts import boxes_share
from renfort.analysis.points import between
from renfort.analysis.space import components
from renfort.completeness import NOT_STRUCTURAL, ON_GROUND, is_covering, is_foundation
from renfort.notes import Note

HEADROOM_MM = 1555.0  # anything lower than this is no storey
LEAST_SIZE_MM = 121.0
DOUBLED = 0.83  # the share of a body that lies within another, for it to be set aside


@dataclass
class Roles:
    frame: list[Body] = field(default_factory=list)
    ground: set[Body] = field(default_factory=set)
    ballast: list[Body] = field(default_factory=list)  # they prop nothing
    copies: list[Body] = field(default_factory=list)  # they lie inside another: no weight either
    founded: set[Body] = field(default_factory=set)  # columns and walls that stand on the ground
    hung: set[Body] = field(default_factory=set)  # and those that stand on nothing
    structures: dict[Body, int] = field(default_factory=dict)  # a label for all that is joined
    reasons: dict[str, Note] = field(default_factory=dict)


def assign_roles(bodies: list[Body]) -> Roles:
    roles = Roles()
    for body in bodies:
        if is_foundation(body.element) or body.element.analysis.on_ground:
            roles.ground.add(body)
        elif reason := _only_weighs(body):
            roles.ballast.append(body)
            roles.reasons[body.id] = reason
        else:
            roles.frame.append(body)
    # A column or wall that is said to be on the ground stands on it, and still carries load.
    standing = {b for b in roles.ground if b.upright and not is_foundation(b.element)}
    roles.ground -= standing
    carrying = standing.union(roles.frame)
    roles.frame = [b for b in bodies if b in carrying and not (b in standing and _only_weighs(b))]
    _set_doubles_aside(roles)
    carrying = set(roles.frame)
    for body in roles.ballast:
        if body.form == "slab" and not body.sloping and body.high - body.low < 611:
            _reach_through(body, carrying)
    roles.structures = _structures(roles.frame)
    roles.founded = _founded(roles) | standing
    _find_ground_floors(roles)
    roles.founded |= {body for body in roles.frame if body.upright and _on_footing(body, roles)}
    roles.hung -= roles.founded
    return roles


def idle_walls(roles: Roles) -> list[Body]:
    """The walls of which nobody has said whether they carry load."""
    walls = (body for body in roles.ballast if body.element.kind == "wall")
    return [wall for wall in walls if wall.element.analysis.load_bearing is None]


def _only_weighs(body: Body) -> Note | None:
    element = body.element
    bearing = element.analysis.load_bearing
    if body.form == "block":
        return phrases.SHAPE_NOT_ANALYSED()
    if is_covering(element) or (element.kind == "other" and element.plates):
        return NOT_STRUCTURAL()
    if element.kind in ("wall", "other"):
        return None if bearing else NOT_STRUCTURAL()
    if body.form == "slab" and not bearing:
        light = element.material not in ("concrete", "unknown")
        if light or (element.material == "unknown" and body.sloping and not element.concrete):
            return NOT_STRUCTURAL()
    if body.high - body.low >= LEAST_SIZE_MM:
        return None
    small = shapely.minimum_bounding_radius(body.plan) * 2 < LEAST_SIZE_MM
    return phrases.TOO_SMALL() if small else None


def _set_doubles_aside(roles: Roles) -> None:
    """Take out copies, and slabs such as screeds that lie flat on another."""
    rank = {body: (round(_bulk(body) / 1e5), -order) for order, body in enumerate(roles.frame)}
    for body in roles.frame:
        for other in body.touching(body.form):
            if other in rank and rank[other] > rank[body] and (note := _doubles(body, other)):
                roles.reasons[body.id] = note
                inside = note.code == phrases.DUPLICATE.code
                (roles.copies if inside else roles.ballast).append(body)
                break
    roles.frame = [body for body in roles.frame if body.id not in roles.reasons]


def _reach_through(layer: Body, carrying: set[Body]) -> None:
    """Run columns on through a drop panel or a screed, to the slab against it."""
    for slab in layer.touching("slab"):
        for leg in layer.touching("column") if slab in carrying else ():
            if slab in leg.touches or not slab.plan.intersects(leg.plan):
                continue
            if leg.low < slab.low:
                leg.high = slab.low
            else:
                leg.low = slab.high
            leg.start, leg.end = (*leg.start[:2], leg.low), (*leg.end[:2], leg.high)
            leg.touches.append(slab)
            slab.touches.append(leg)


def _bulk(body: Body) -> float:
    low, high = body.heights(body.start)
    return body.area * (high - low)


def _doubles(body: Body, other: Body) -> Note | None:
    if boxes_share(body, other) < DOUBLED * body.area:
        return None
    middle = between(body.start, body.end, 0.5)
    (low, high), (other_low, other_high) = body.heights(middle), other.heights(middle)
    inside = min(high, other_high) - max(low, other_low) > DOUBLED * (high - low)
    if dist(body.gradient, other.gradient) > 0.03 or not (inside or body.form == "slab"):
        return None
    if not shapely.intersects(body.plan, other.plan):
        return None
    if shapely.intersection(body.plan, other.plan).area < DOUBLED * body.area:
        return None
    name = other.element.name or other.id
    return phrases.DUPLICATE(other=name) if inside else phrases.LIES_ON_SLAB(other=name)


def _structures(bodies: list[Body]) -> dict[Body, int]:
    number = {body: index for index, body in enumerate(bodies)}
    owners = owners_of([len(body.touches) for body in bodies])
    others = np.array([number.get(b, -1) for a in bodies for b in a.touches], dtype=np.int64)
    labels = components(len(bodies), np.column_stack([owners, others])[others > owners])
    return dict(zip(bodies, labels.tolist(), strict=True))


def _on_footing(body: Body, roles: Roles) -> bool:
    return any(other in roles.ground and other.low < body.low + GAP_MM for other in body.touches)


def _founded(roles: Roles) -> set[Body]:
    """The columns and walls whose feet reach the ground, rather than a floor or thin air."""
    carrying = set(roles.frame)
    uprights = [body for body in roles.frame if body.upright]
    lowest = min((body.low for body in uprights), default=0.0)
    founded = {body for body in uprights if _on_footing(body, roles)}
    loose = [body for body in uprights if not _stands_on(body, carrying, lowest)]
    founded |= {b for b in loose if b.low < lowest + HEADROOM_MM or b.element.analysis.base}
    roles.hung = set(loose) - founded
    return founded | _stepped(roles, founded) if roles.hung else founded


def _stepped(roles: Roles, founded: set[Body]) -> set[Body]:
    """On a slope, several full columns of a building share a higher level, with nothing below."""
    grounded = {roles.structures[body] for body in founded}
    everything = [*roles.frame, *roles.ground]
    index = shapely.STRtree([body.plan for body in everything])
    lows = np.array([body.low for body in everything])
    clear = [
        body
        for body in roles.hung
        if roles.structures[body] in grounded
        and body.high - body.low > HEADROOM_MM
        and lows[index.query(body.plan, "intersects")].min() > body.low - 611
    ]
    feet = sorted(body.low for body in clear)
    return {b for b in clear if bisect(feet, b.low + GAP_MM) - bisect(feet, b.low - GAP_MM) >= 3}


def _stands_on(body: Body, carrying: set[Body], lowest: float) -> bool:
    """Whether something that carries load lies under a foot, or level with it."""
    for other in body.touches:
        if other not in carrying:
            continue
        if other.upright and other.low < body.low - GAP_MM:
            if other.high < body.low + 3 * GAP_MM or other.form == "wall":
                return True
        elif not other.upright and other.heights(body.start)[0] < body.low + GAP_MM:
            return body.low > lowest + GAP_MM
    return False


def _find_ground_floors(roles: Roles) -> None:
    uprights = [body for body in roles.frame if body.upright]
    lowest = min((body.low for body in uprights), default=None)
    highest = {roles.structures[b]: b.high for b in sorted(uprights, key=lambda b: b.high)}
    carrying = set(roles.frame)
    found = []
    for body in roles.frame:
        if body.upright or body.element.analysis.on_ground is False:
            continue
        level = body.high - body.low < HEADROOM_MM
        if lowest is None:
            lies = False
        elif body.low < lowest + HEADROOM_MM:
            lies = (
                highest.get(roles.structures[body], inf) > body.high + HEADROOM_MM
                or body.low < lowest + GAP_MM
            )
        else:
            legs = [other for other in body.touches if other.upright and other in carrying]
            lies = _on_higher_ground(body, legs, roles)
        if level and (lies or _on_raft(body, roles)):
            found.append(body)
    roles.ground.update(found)
    roles.reasons.update({body.id: ON_GROUND() for body in found})
    roles.frame = [body for body in roles.frame if body not in roles.ground]


def _on_higher_ground(body: Body, legs: list[Body], roles: Roles) -> bool:
    """No storey beneath, and one above: every column and wall is founded just below the floor."""
    shallow = all(leg in roles.founded and leg.low > body.low - HEADROOM_MM for leg in legs)
    return shallow and any(leg.high > body.high + HEADROOM_MM for leg in legs)


def _on_raft(body: Body, roles: Roles) -> bool:
    under = [o.plan for o in body.touches if o in roles.ground and o.low < body.low + GAP_MM]
    if not under or body.sloping:
        return False
    return bool((shapely.union_all(under) & body.plan).area > 0.63 * body.area)
