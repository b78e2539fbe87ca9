"""Effective lengths of columns from the frame round them, EN 1992-1-1 5.8.3.2."""

from functools import lru_cache
from math import dist, inf, sqrt

import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.points import dot, to_local
from renfort.analysis.properties import gross
from renfort.analysis.space import area_of, vector
from renfort.analysis.topology import Chain, Joint, Junction
from renfort.arrays import Ring, Vector

LEAST_FLEXIBILITY = 0.1  # no restraint is rigid, 5.8.3.2 (3)
MOST_FLEXIBILITY = 20.0  # a joint softer than this is a hinge
SLAB_WIDTH = 0.25  # of its span: the strip of a flat slab that restrains a column
# Times a beam's E I / l: half, for cracking, of 4, and of the 6 of double curvature in sway.
BRACED_RESTRAINT, SWAY_RESTRAINT = 2.0, 3.0
STOREYS = 200
REACH_MM = 2.0  # a point this near a slab lies in it


def braced_factor(k1: float, k2: float) -> float:
    """l_0 / l of a braced member, equation 5.15."""
    return 0.5 * sqrt((2 - 0.45 / (0.45 + k1)) * (2 - 0.45 / (0.45 + k2)))


def unbraced_factor(k1: float, k2: float) -> float:
    """l_0 / l of an unbraced member, equation 5.16."""
    return max(sqrt(1 + 10 / (1 / k1 + 1 / k2)), (2 - 1 / (1 + k1)) * (2 - 1 / (1 + k2)))


class Restraint:
    """What holds a column at a joint, as far as that is the same for sway in any direction."""

    def __init__(self, junction: Junction) -> None:
        self.junction, self.point = junction, vector(junction.point)
        self.beams = junction.others("beam")
        self.beyond = {sign: beyond for sign in (-1, 1) if (beyond := _next(junction, sign))}
        self.bending = [(beam.chain.heading, _beam_stiffness(beam)) for beam in self.beams]

    def distance(self, other: Junction) -> float:
        return dist(self.point, other.point.tolist())


def effective_lengths(
    ends: tuple[Junction, Junction], clear: float, braced: bool
) -> tuple[float, float]:
    """For buckling in the planes of `moment` and `moment_minor`."""
    restraints = [Restraint(end) for end in ends]
    minor, major = (
        _effective_length(restraints, clear, vector(sway), braced) for sway in ends[0].chain.axes
    )
    return major, minor


def _effective_length(ends: list[Restraint], clear: float, sway: Vector, braced: bool) -> float:
    """For buckling in the direction `sway`. A joint that holds nothing that way is passed over."""
    length, flexibilities = clear, []
    lower_first = ends[0].point[2] < ends[1].point[2]
    for end, sign in zip(ends, (-1, 1) if lower_first else (1, -1), strict=True):
        for _ in range(STOREYS):
            flexibility, beyond = _flexibility(end, sway, braced), end.beyond.get(sign)
            stiff = flexibility < MOST_FLEXIBILITY or bool(end.junction.joint.supports)
            if beyond is None or (_held_sideways(end, sway) if braced else stiff):
                break
            length += end.distance(beyond)
            end = Restraint(beyond)
        flexibilities.append(flexibility)
        braced = braced and _held_sideways(end, sway)
    k1, k2 = flexibilities
    if braced:
        return length * braced_factor(k1, k2)
    return length * unbraced_factor(min(k1, k2, MOST_FLEXIBILITY), max(k1, k2))


def _held_sideways(end: Restraint, sway: Vector) -> bool:
    """A beam holds a column along its own axis; stated bracing is trusted at any beam."""
    junction = end.junction
    joint, stated = junction.joint, junction.chain.element.analysis.braced
    by_beam = any(stated or abs(dot(beam.chain.heading, sway)) > 0.5 for beam in end.beams)
    at_end = bool(stated) and len(joint.junctions) == 1 and (junction.first or junction.last)
    return bool(joint.slabs or joint.walls or joint.supports) or by_beam or at_end


def _next(junction: Junction, sign: int) -> Junction | None:
    """The next joint up (1) or down (-1) the line of columns."""
    for here in (junction, *junction.others("column")):
        if here.goes(sign):
            junctions = here.chain.junctions
            index = junctions.index(here) + (sign if here.chain.heading[2] > 0 else -sign)
            return junctions[index] if 0 <= index < len(junctions) else None
    return None


def _rigidity(column: Chain, position: float, sway: Vector) -> float:
    """E I of a column that bends in the direction `sway`."""
    side, depth = column.axes.tolist()
    line = column.line(position)
    section = gross(line.section)
    inertia = section.minor * dot(side, sway) ** 2 + section.major * dot(depth, sway) ** 2
    return line.modulus_mpa * inertia


def _flexibility(end: Restraint, sway: Vector, braced: bool) -> float:
    """k: the columns' E I / l over the restraint's stiffness, 5.8.3.2 (3) and (4)."""
    joint = end.junction.joint
    if end.junction.released:
        return inf
    supports = sum([min(support.stiffness[3:5]) for support in joint.supports])
    if supports == inf or any(abs(dot(sway, wall.frame.z)) < 0.5 for wall in joint.walls):
        return LEAST_FLEXIBILITY
    columns = restraint = 0.0
    for heading, bending in end.bending:
        if abs(cosine := dot(heading, sway)) >= 0.23:
            restraint += bending * cosine**2
    restraint = restraint or _slabs_stiffness(joint, end.point, sway)
    restraint = restraint * (BRACED_RESTRAINT if braced else SWAY_RESTRAINT) + supports
    for sign, beyond in end.beyond.items():
        rigidity = _rigidity(beyond.chain, beyond.position - sign, sway)
        stiffness = rigidity / max(end.distance(beyond), 1.0)
        if joint.supports and beyond.joint.supports:  # a stub in the ground holds, not buckles
            restraint += 2 * stiffness
        else:
            columns += stiffness
    return max(columns / restraint, LEAST_FLEXIBILITY) if restraint else inf


def _beam_stiffness(junction: Junction) -> float:
    """E I / l of the spans that meet the joint."""
    if junction.released:
        return 0.0
    beam, total = junction.chain, 0.0
    ends = [end.position for end in beam.junctions if end in beam.props or end.in_line()]
    for sign in (-1, 1):
        if spans := [span for x in ends if (span := sign * (x - junction.position)) > 1]:
            line = beam.line(junction.position + sign)
            total += line.modulus_mpa * gross(line.section).major * line.inertia_factor / min(spans)
    return total


def _slabs_stiffness(joint: Joint, point: Vector, sway: Vector) -> float:
    """That of a strip of each slab that has top bars, on each side to which it goes on."""
    (x, y, z), (u, v, w), total = point, sway, 0.0
    probes = [(x + far * u, y + far * v, z + far * w) for far in (-1777, 1777)]
    for slab, floor in zip(joint.slabs, joint.floors, strict=True):
        mats = floor.reinforcement.mats
        if not mats or any(mat.face == "top" for mat in mats):
            sides = sum(_reaches(slab.outline, to_local(slab.frame, probe)) for probe in probes)
            total += sides * slab.modulus_mpa * SLAB_WIDTH * slab.thickness_mm**3 / 12
    return total / len(joint.slabs) if len(joint.slabs) > 2 else total


def _reaches(outline: Ring, point: Vector) -> bool:
    shape, (left, bottom, right, top) = _shape(outline)
    x, y, _ = point
    if not (left - REACH_MM <= x <= right + REACH_MM and bottom - REACH_MM <= y <= top + REACH_MM):
        return False
    return bool(shapely.dwithin(shape, shapely.points(x, y), REACH_MM))


@lru_cache(maxsize=256)
def _shape(outline: Ring) -> tuple[BaseGeometry, tuple[float, ...]]:
    shape = area_of(outline)
    return shape, shape.bounds
