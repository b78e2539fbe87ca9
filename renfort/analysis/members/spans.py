"""The supports of a beam or column."""

from dataclasses import replace
from itertools import pairwise
from math import sqrt
from typing import Literal

import numpy as np

from renfort.analysis.properties import gross, overall_width
from renfort.analysis.skeleton import Panel
from renfort.analysis.space import cross, norm
from renfort.analysis.topology import Chain, Junction
from renfort.arrays import Array
from renfort.building import Element
from renfort.member import Bearing

Kind = Literal["free", "pinned", "restrained", "continuous"]

LEAST_SPAN_MM = 47.0  # between faces: supports that leave less are one
SHALLOW_SINE = 0.3


def beam_bearings(beam: Chain, lifted: set[Junction]) -> list[Bearing]:
    """`lifted` are the joints with other beams at which the forces show this one to be held up."""
    held = [j for j in beam.junctions if _on_upright(j) or j in lifted]
    first, last = beam.junctions[0], beam.junctions[-1]
    loose = not held or all(junction.walls(-1) and not _on_upright(junction) for junction in held)
    bearings = [_bearing(j) for j in beam.junctions if j in held or (loose and j in (first, last))]
    if not loose and first not in held:
        bearings.insert(0, _loose_end(first))
    if not loose and last not in held:
        bearings.append(_loose_end(last))
    return _merged(bearings)


def _on_upright(junction: Junction) -> bool:
    """On a column, a support or a wall across; a wall along the beam bears only at its ends."""
    if not junction.propped:
        return False
    direction = junction.chain.direction
    across = any(_sine(wall, direction) > SHALLOW_SINE for wall in junction.walls(-1))
    points = any(support.end is None for support in junction.joint.supports)
    columns = any(column.goes(-1) for column in junction.others("column"))
    return across or points or columns or junction.first or junction.last


def _loose_end(junction: Junction) -> Bearing:
    kind: Kind = "continuous" if junction.in_line() and not junction.released else "free"
    return Bearing(position_mm=round(junction.position, 1), kind=kind, direct=False)


def _bearing(junction: Junction) -> Bearing:
    below = _upright_widths(junction, -1)
    hosts = [_beam_width(other, junction) for other in junction.others("beam")]
    return Bearing(
        position_mm=round(junction.position, 1),
        width_mm=round(max(below if junction.propped else hosts, default=0.0), 1),
        kind=_kind(junction),
        direct=junction.propped,
        blocked_mm=round(max(_upright_widths(junction, 1), default=0.0), 1),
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


def _upright_widths(junction: Junction, sign: int) -> list[float]:
    """Along the beam, of the columns and walls above (1) or below (-1)."""
    direction = junction.chain.direction
    widths = [
        _extent(column, direction) for column in junction.others("column") if column.goes(sign)
    ]
    sines = [(wall, _sine(wall, direction)) for wall in junction.walls(sign)]
    return widths + [wall.thickness_mm / sine for wall, sine in sines if sine > SHALLOW_SINE]


def _sine(wall: Panel, direction: Array) -> float:
    return abs(float(direction @ wall.frame.z))


def _extent(column: Junction, direction: Array) -> float:
    """A column's width along a beam, through its middle; of a circle, the like square's side."""
    section = column.chain.line(column.position).section
    if section.shape == "circle":
        return sqrt(gross(section).area)
    side, depth = np.maximum(abs(column.chain.axes @ direction), 1e-6).tolist()
    return float(min(overall_width(section) / side, section.height_mm / depth))


def _beam_width(host: Junction, guest: Junction) -> float:
    sine = norm(cross(host.chain.direction, guest.chain.direction))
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
    rise = float(junction.chain.direction[2])
    floors = [other.chain.element for other in junction.others("beam")] + junction.joint.floors
    heights = np.array([0.0, *(z for floor in floors for z in _faces_above(floor, junction.point))])
    positions = junction.position + np.clip(heights, -2500, 2500) / rise
    return float(positions.min()), float(positions.max())


def _faces_above(floor: Element, point: Array) -> tuple[float, ...]:
    if floor.section is None or abs(floor.frame.z[2]) < 0.5:
        return ()
    top = -float(floor.frame.to_local(point)[2]) / floor.frame.z[2]
    return top, top - floor.section.height_mm / floor.frame.z[2]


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
