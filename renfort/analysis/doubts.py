"""The elements whose forces cannot be trusted, because something near them could not be joined."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

import numpy as np
import shapely

from renfort.analysis import phrases
from renfort.analysis.joining.bodies import GAP_MM, Body
from renfort.analysis.joining.roles import HEADROOM_MM, Roles
from renfort.analysis.model import Model
from renfort.analysis.properties import is_concrete
from renfort.analysis.space import bounds, close_boxes, within
from renfort.analysis.topology import Chain, Topology
from renfort.building import ASSESSED_KINDS, Element
from renfort.notes import Note

LOOSE_REACH_MM = 611.0  # a floating element this near was probably meant to bear
PROBES_MM = (131.3, 231.3, 331.3, 431.3, 531.3)  # beyond a loose end

Graph = dict[Body, list[Body]]


def find_doubts(model: Model, roles: Roles, floating: Iterable[str]) -> dict[str, Note]:
    adrift, topology = set(floating), model.topology
    frame = [body for body in roles.frame if body.id not in adrift]
    dangling = [body for body in frame if _dangles(topology.chains.get(body.id))]
    unread = [b for b in roles.ballast if b.form == "block" and b.element.kind in ASSESSED_KINDS]
    loose = [body for body in roles.frame if body.id in adrift]
    slabs = ([e for e in group if e.kind == "slab"] for group in model.shapeless.values())
    lost = [group[0] for group in slabs if group]  # one speaks for its storey
    misses = _near_misses(frame, topology)
    if not (dangling or unread or loose or lost or misses):
        return {}
    below, above = _load_paths(frame, topology)
    doubts = {body.id: phrases.ENDS_IN_THE_AIR() for body in dangling}

    def blame(starts: list[Body], graph: Graph, note: Note) -> None:
        waiting = [body for body in starts if body in below]
        while waiting:
            body = waiting.pop()
            if body.id not in doubts:
                doubts[body.id] = note
                waiting += graph[body]

    for body in dangling:
        blame(above[body], above, phrases.RESTS_ON_FLOATING(other=label(body.element)))
    for body in unread:
        blame(body.touches, defaultdict(list), phrases.TOUCHES_UNREAD(other=label(body.element)))
    for body, near in _near(loose, frame):
        blame([near], below, phrases.MISSES_LOAD(other=label(body.element)))
    for body, other in misses:
        note = phrases.STOPS_SHORT(one=label(body.element), other=label(other.element))
        carried, carrier = (other, body) if body.upright else (body, other)
        blame([carrier], below, note)
        blame([carried], above, note)
    for slab in lost:
        idle = [b for b in frame if b.element.storey == slab.storey and _bears_no_slab(b, model)]
        blame(idle, below, phrases.MISSES_UNREAD(other=label(slab)))
    return doubts


def label(element: Element) -> str:
    return f"{element.name} ({element.global_id})"


def _bears_no_slab(body: Body, model: Model) -> bool:
    """A beam with no slab on it, or a column with nothing on its head."""
    if body.form == "column":
        return not any(other.high > body.high - GAP_MM for other in body.touches)
    return body.form == "beam" and body.id not in model.flanges.under_slabs


def _dangles(chain: Chain | None) -> bool:
    """Whether a column's foot meets nothing at all."""
    if chain is None or not chain.upright or _is_fitting(chain):
        return False
    return chain.junctions[0 if chain.direction[2] > 0 else -1].joint.bare


def _is_fitting(chain: Chain) -> bool:
    """A cleat or a hanger."""
    return not is_concrete(chain.element) and chain.end - chain.start < HEADROOM_MM


def _near_misses(frame: list[Body], topology: Topology) -> list[tuple[Body, Body]]:
    """Loose ends of beams, and bare heads of columns, with the member that they point at."""
    tips = [
        (body, end.point - np.outer(PROBES_MM, end.inwards))
        for body in frame
        if (chain := topology.chains.get(body.id)) and not _is_fitting(chain)
        for end in (chain.junctions[0], chain.junctions[-1])
        if end.joint.bare and not (chain.upright and end.goes(1))
    ]
    if not tips:
        return []
    boxes = np.array([bounds(probes) for _, probes in tips])
    found = []
    for i, j in zip(*close_boxes(boxes, np.array([b.box for b in frame]), 0.0), strict=True):
        (body, probes), other = tips[i], frame[j]
        ahead = probes[within(other.plan, probes, body.half_width / 2)]
        level = any(low < p[2] < high for p in ahead.tolist() for low, high in [other.heights(p)])
        if level and other is not body and other not in body.touches:
            found.append((body, other))
    return found


def _near(loose: list[Body], frame: list[Body]) -> Iterable[tuple[Body, Body]]:
    boxes = (np.array([body.box for body in bodies]) for bodies in (loose, frame))
    for i, j in zip(*close_boxes(next(boxes), next(boxes), LOOSE_REACH_MM), strict=True):
        body, other = loose[i], frame[j]
        if other.low < body.high and body.plan.distance(other.plan) < LOOSE_REACH_MM:
            yield body, other


def _load_paths(frame: list[Body], topology: Topology) -> tuple[Graph, Graph]:
    """For each body: those that it rests on, and those that rest on it."""

    @cache
    def legs_of(floor: Body) -> tuple[list[Body], shapely.STRtree]:
        legs = _legs(floor)
        return legs, shapely.STRtree([leg.plan for leg in legs])

    def rests_on(body: Body) -> list[Body]:
        if not body.upright:
            return _legs(body) + _beams_under(body, topology)
        floors = [o for o in body.touching("beam", "slab") if o.low < body.low + GAP_MM]
        across = [
            legs[number]
            for legs, index in map(legs_of, floors)
            for number in np.sort(index.query(body.plan, "intersects"))
        ]
        return _legs(body) + across or floors

    carrying = set(frame)
    below = {body: [other for other in rests_on(body) if other in carrying] for body in frame}
    above: Graph = defaultdict(list)
    for body, supports in below.items():
        for support in supports:
            above[support].append(body)
    return below, above


def _legs(body: Body) -> list[Body]:
    return [other for other in body.touches if other.upright and other.low < body.low - GAP_MM]


def _beams_under(body: Body, topology: Topology) -> list[Body]:
    if body.form == "slab":
        return body.touching("beam")
    chain = topology.chains.get(body.id)
    props = [prop for prop in chain.props if not prop.propped] if chain else []
    hosts = {other.chain.id for prop in props for other in prop.others("beam")}
    return [other for other in body.touching("beam") if other.id in hosts]
