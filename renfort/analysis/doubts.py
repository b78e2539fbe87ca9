"""The elements whose forces cannot be trusted, because something near them could not be joined."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from renfort.analysis import phrases
from renfort.analysis.joining.bodies import GAP_MM, Body
from renfort.analysis.joining.roles import HEADROOM_MM, Roles
from renfort.analysis.properties import is_concrete
from renfort.analysis.space import close_boxes
from renfort.analysis.topology import Chain, Topology
from renfort.building import ASSESSED_KINDS
from renfort.notes import Note

LOOSE_REACH_MM = 611.0  # a floating element this near was probably meant to bear

Graph = dict[Body, list[Body]]


def find_doubts(roles: Roles, topology: Topology, floating: Iterable[str]) -> dict[str, Note]:
    adrift = set(floating)
    frame = [body for body in roles.frame if body.id not in adrift]
    dangling = [body for body in frame if _dangles(topology.chains.get(body.id))]
    unread = [b for b in roles.ballast if b.form == "block" and b.element.kind in ASSESSED_KINDS]
    loose = [body for body in roles.frame if body.id in adrift]
    if not (dangling or unread or loose):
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
        blame(above[body], above, phrases.RESTS_ON_FLOATING(other=label(body)))
    for body in unread:
        blame(body.touches, defaultdict(list), phrases.TOUCHES_UNREAD(other=label(body)))
    for body, near in _near(loose, frame):
        blame([near], below, phrases.MISSES_LOAD(other=label(body)))
    return doubts


def label(body: Body) -> str:
    return f"{body.element.name} ({body.id})"


def _dangles(chain: Chain | None) -> bool:
    """Whether a column's foot meets nothing at all."""
    if chain is None or not chain.upright:
        return False
    if not is_concrete(chain.element) and chain.end - chain.start < HEADROOM_MM:
        return False  # a cleat or a hanger
    joint = chain.junctions[0 if chain.direction[2] > 0 else -1].joint
    return not (joint.supports or joint.slabs or joint.walls or len(joint.junctions) > 1)


def _near(loose: list[Body], frame: list[Body]) -> Iterable[tuple[Body, Body]]:
    boxes = (np.array([body.box for body in bodies]) for bodies in (loose, frame))
    for i, j in zip(*close_boxes(next(boxes), next(boxes), LOOSE_REACH_MM), strict=True):
        body, other = loose[i], frame[j]
        if other.low < body.high and body.plan.distance(other.plan) < LOOSE_REACH_MM:
            yield body, other


def _load_paths(frame: list[Body], topology: Topology) -> tuple[Graph, Graph]:
    """For each body: those that it rests on, and those that rest on it."""
    carrying = set(frame)
    below = {body: [o for o in _rests_on(body, topology) if o in carrying] for body in frame}
    above: Graph = defaultdict(list)
    for body, supports in below.items():
        for support in supports:
            above[support].append(body)
    return below, above


def _rests_on(body: Body, topology: Topology) -> list[Body]:
    legs = [other for other in body.touching("column", "wall") if other.low < body.low - GAP_MM]
    if body.upright:
        floors = [o for o in body.touching("beam", "slab") if o.low < body.low + GAP_MM]
        across = [leg for floor in floors for leg in _rests_on(floor, topology) if leg.upright]
        stacked = legs + [leg for leg in across if leg.plan.intersects(body.plan)]
        return stacked or floors
    if body.form == "slab":
        return legs + body.touching("beam")
    chain = topology.chains.get(body.id)
    props = [prop for prop in chain.props if not prop.propped] if chain else []
    hosts = {other.chain.id for prop in props for other in prop.others("beam")}
    return legs + [other for other in body.touching("beam") if other.id in hosts]
