"""The supports of a beam or column."""

from dataclasses import replace
from itertools import pairwise
from math import sqrt
from typing import Literal

from renfort.analysis.points import dot, to_local
from renfort.analysis.properties import gross, overall_width
from renfort.analysis.skeleton import Panel
from renfort.analysis.space import vector
from renfort.analysis.topology import Chain, Junction
from renfort.arrays import Vector
from renfort.member import Bearing

Kind = Literal["free", "pinned", "restrained", "continuous"]

LEAST_SPAN_MM = 47.0  # between faces: supports that leave less are one
SHALLOW_SINE = 0.3


def beam_bearings(beam: Chain, lifted: set[Junction]) -> list[Bearing]:
    """`lifted` are the joints with other beams at which the forces show this one to be held up."""
    held = [j for j in beam.junctions if _on_upright(j) or j in lifted]
    first, last = beam.junctions[0], beam.junctions[-1]
    loose = not held or all(junction.walls(-1) and not _on_upright(junction) for junction in held)
    bearings = [
        _bearing(j) if j in held or (loose and not runs_on(j)) else _loose_end(j)
        for j in beam.junctions
        if j in held or j in (first, last)
    ]
    return _merged(bearings)


def _on_upright(junction: Junction) -> bool:
    """On a column, a support or a wall across; a wall along the beam bears only at its ends."""
    if not junction.propped or junction.first or junction.last:
        return junction.propped
    direction = junction.chain.heading
    across = any(_sine(wall, direction) > SHALLOW_SINE for wall in junction.walls(-1))
    points = any(support.end is None for support in junction.joint.supports)
    return across or points or any(column.goes(-1) for column in junction.others("column"))


def _loose_end(junction: Junction) -> Bearing:
    cut = runs_on(junction)
    kind: Kind = "continuous" if cut else "free"
    return Bearing(position_mm=round(junction.position, 1), kind=kind, direct=False, cut=cut)


def runs_on(junction: Junction) -> bool:
    """A hinge on either side ends the span: what lies beyond it only hangs there."""
    return not junction.released and any(not other.released for other in junction.in_line())


def _bearing(junction: Junction) -> Bearing:
    below, above = _upright_widths(junction)
    if not junction.propped:
        below = max((_beam_width(host, junction) for host in junction.others("beam")), default=0.0)
    return Bearing(
        position_mm=round(junction.position, 1),
        width_mm=round(below, 1),
        kind=_kind(junction),
        direct=junction.propped,
        blocked_mm=round(above, 1),
    )


def _kind(junction: Junction) -> Kind:
    if junction.released:
        return "pinned"
    if not (junction.first or junction.last):
        return "continuous"
    if any(not other.released for other in junction.in_line()):
        return "continuous"
    joint = junction.joint
    simple = joint.supports and not any(any(s.stiffness[3:5]) for s in joint.supports)
    return "pinned" if simple and len(joint.junctions) == 1 else "restrained"


def _upright_widths(junction: Junction) -> tuple[float, float]:
    """Along the beam, of the widest column or wall below, and above."""
    direction, widths = junction.chain.heading, {-1: 0.0, 1: 0.0}
    columns = junction.others("column")
    for sign in widths:
        for column in columns:
            if column.goes(sign):
                widths[sign] = max(widths[sign], _extent(column, direction))
        for wall in junction.walls(sign):
            if (sine := _sine(wall, direction)) > SHALLOW_SINE:
                widths[sign] = max(widths[sign], wall.thickness_mm / sine)
    return widths[-1], widths[1]


def _sine(wall: Panel, direction: Vector) -> float:
    return abs(dot(direction, wall.frame.z))


def _extent(column: Junction, direction: Vector) -> float:
    """A column's width along a beam, through its middle; of a circle, the like square's side."""
    section = column.chain.line(column.position).section
    if section.shape == "circle":
        return sqrt(gross(section).area)
    side, depth = column.chain.axes.tolist()
    return min(
        overall_width(section) / max(abs(dot(side, direction)), 1e-6),
        section.height_mm / max(abs(dot(depth, direction)), 1e-6),
    )


def _beam_width(host: Junction, guest: Junction) -> float:
    sine = sqrt(max(1 - dot(host.chain.heading, guest.chain.heading) ** 2, 0.0))
    return host.chain.line(host.position).section.width_mm / sine if sine > SHALLOW_SINE else 0.0


def column_bearings(column: Chain) -> list[tuple[Junction, Bearing]]:
    """A bearing covers the depth of the floor, so that its faces are the soffit and the top."""
    found: list[tuple[Junction, Bearing]] = []
    for junction in column.junctions:
        joint, at_end = junction.joint, junction.first or junction.last
        if not (at_end or joint.slabs or joint.supports or junction.others("beam")):
            continue
        low, high = _floor_depth(junction)
        kind: Kind = "restrained" if at_end else "continuous"
        if junction.released or (at_end and _hinged_joint(junction)):
            kind = "free" if joint.bare else "pinned"
        middle, depth = round((low + high) / 2, 1), round(high - low, 1)
        bearing = Bearing(position_mm=middle, width_mm=depth, kind=kind)
        if found and _overlap(found[-1][1], bearing) and len(column.junctions) > 2:
            earlier, before = found.pop()
            junction = earlier if earlier.first or earlier.others("beam") else junction
            bearing = _joined(before, bearing)
        found.append((junction, bearing))
    if len(found) < 2 or any(_overlap(a, b) for (_, a), (_, b) in pairwise(found)):
        ends = column.junctions[0], column.junctions[-1]
        return [(j, Bearing(position_mm=round(j.position, 1), kind="restrained")) for j in ends]
    return found


def _hinged_joint(junction: Junction) -> bool:
    joint = junction.joint
    fixed = any(any(support.stiffness[3:5]) for support in joint.supports)
    framed = any(not other.released for other in joint.junctions if other is not junction)
    return not (fixed or framed or joint.slabs or joint.walls)


def _floor_depth(junction: Junction) -> tuple[float, float]:
    """The positions on a column between which the beams and slabs of a joint are built."""
    point, low, high = vector(junction.point), 0.0, 0.0
    for floor in [other.chain.element for other in junction.others("beam")] + junction.joint.floors:
        if floor.section and abs(upright := floor.frame.z[2]) >= 0.5:
            top = -to_local(floor.frame, point)[2] / upright
            soffit = top - floor.section.height_mm / upright
            low, high = min(low, top, soffit), max(high, top, soffit)
    rise = junction.chain.heading[2]
    ends = junction.position + max(low, -2500) / rise, junction.position + min(high, 2500) / rise
    return min(ends), max(ends)


def _overlap(a: Bearing, b: Bearing) -> bool:
    return b.position_mm - a.position_mm < (a.width_mm + b.width_mm) / 2 + LEAST_SPAN_MM


def _joined(a: Bearing, b: Bearing) -> Bearing:
    low = min(a.position_mm - a.width_mm / 2, b.position_mm - b.width_mm / 2)
    high = max(a.position_mm + a.width_mm / 2, b.position_mm + b.width_mm / 2)
    kinds = [bearing.kind for bearing in (a, b) if bearing.kind != "free"]
    kind = min(kinds, key=lambda one: one == "continuous", default=a.kind)
    main = max(a, b, key=lambda bearing: bearing.width_mm)
    return replace(main, position_mm=(low + high) / 2, width_mm=high - low, kind=kind)


def _merged(bearings: list[Bearing]) -> list[Bearing]:
    kept = bearings[:1]
    for bearing in bearings[1:]:
        kept.append(_joined(kept.pop(), bearing) if _overlap(kept[-1], bearing) else bearing)
    if len(kept) > 1:
        return kept
    return [replace(bearing, width_mm=0.0) for bearing in (bearings[0], bearings[-1])]
