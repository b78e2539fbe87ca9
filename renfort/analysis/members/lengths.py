"""Effective lengths of columns from the frame round them, EN 1992-1-1 5.8.3.2."""

from collections import defaultdict
from functools import cached_property
from math import inf, sqrt

import numpy as np
import shapely

from renfort.analysis.decks import Deck
from renfort.analysis.properties import gross
from renfort.analysis.skeleton import Panel
from renfort.analysis.space import area_of, components, norm, unit
from renfort.analysis.topology import Chain, Junction, Topology, corners, is_wall
from renfort.arrays import Array

LEAST_FLEXIBILITY = 0.1  # no restraint is rigid, 5.8.3.2 (3)
MOST_FLEXIBILITY = 20.0  # a joint softer than this is a hinge
BRACING_RATIO = 5.0  # walls this much stiffer than a storey's columns brace it
SLAB_WIDTH = 0.25  # of its span: the strip of a flat slab that restrains a column
# Times a beam's E I / l: half, for cracking, of 4, and of the 6 of double curvature in sway.
BRACED_RESTRAINT, SWAY_RESTRAINT = 2.0, 3.0
STOREYS = 200


def braced_factor(k1: float, k2: float) -> float:
    """l_0 / l of a braced member, equation 5.15."""
    return 0.5 * sqrt((2 - 0.45 / (0.45 + k1)) * (2 - 0.45 / (0.45 + k2)))


def unbraced_factor(k1: float, k2: float) -> float:
    """l_0 / l of an unbraced member, equation 5.16."""
    return max(sqrt(1 + 10 / (1 / k1 + 1 / k2)), (2 - 1 / (1 + k1)) * (2 - 1 / (1 + k2)))


def effective_length(
    ends: tuple[Junction, Junction], clear: float, sway: Array, braced: bool
) -> float:
    """For buckling in the direction `sway`. A joint that holds nothing that way is passed over."""
    length, flexibilities = clear, []
    lower_first = ends[0].point[2] < ends[1].point[2]
    for junction, sign in zip(ends, (-1, 1) if lower_first else (1, -1), strict=True):
        for _ in range(STOREYS):
            flexibility, beyond = _flexibility(junction, sway, braced), _next(junction, sign)
            stiff = flexibility < MOST_FLEXIBILITY or bool(junction.joint.supports)
            if beyond is None or (_held_sideways(junction, sway) if braced else stiff):
                break
            length += norm(beyond.point - junction.point)
            junction = beyond
        flexibilities.append(flexibility)
        braced = braced and _held_sideways(junction, sway)
    k1, k2 = flexibilities
    if braced:
        return length * braced_factor(k1, k2)
    return length * unbraced_factor(min(k1, k2, MOST_FLEXIBILITY), max(k1, k2))


def _held_sideways(junction: Junction, sway: Array) -> bool:
    """A beam holds a column along its own axis; stated bracing is trusted at any beam."""
    joint, stated = junction.joint, junction.chain.element.analysis.braced
    beams = [other.chain.direction for other in junction.others("beam")]
    by_beam = any(stated or abs(direction @ sway) > 0.5 for direction in beams)
    at_end = bool(stated) and len(joint.junctions) == 1 and (junction.first or junction.last)
    return bool(joint.slabs or joint.walls or joint.supports) or by_beam or at_end


def _next(junction: Junction, sign: int) -> Junction | None:
    """The next joint up (1) or down (-1) the line of columns."""
    for here in (junction, *junction.others("column")):
        if here.goes(sign):
            junctions = here.chain.junctions
            index = junctions.index(here) + (sign if here.chain.direction[2] > 0 else -sign)
            return junctions[index] if 0 <= index < len(junctions) else None
    return None


def _rigidity(column: Chain, position: float, sway: Array) -> float:
    """E I of a column that bends in the direction `sway`."""
    side, depth = (column.axes @ sway).tolist()
    line = column.line(position)
    section = gross(line.section)
    return float(line.modulus_mpa * (section.minor * side**2 + section.major * depth**2))


def _flexibility(junction: Junction, sway: Array, braced: bool) -> float:
    """k: the columns' E I / l over the restraint's stiffness, 5.8.3.2 (3) and (4)."""
    joint = junction.joint
    if junction.released:
        return inf
    fixed = any(min(support.stiffness[3:5]) == inf for support in joint.supports)
    if fixed or any(abs(sway @ wall.frame.z) < 0.5 for wall in joint.walls):
        return LEAST_FLEXIBILITY
    columns = 0.0
    restraint = sum(_beam_stiffness(beam, sway) for beam in junction.others("beam"))
    restraint = restraint or sum(_slab_stiffness(slab, junction, sway) for slab in joint.slabs)
    restraint *= BRACED_RESTRAINT if braced else SWAY_RESTRAINT
    restraint += sum(min(support.stiffness[3:5]) for support in joint.supports)
    for sign in (-1, 1):
        if beyond := _next(junction, sign):
            rigidity = _rigidity(beyond.chain, beyond.position - sign, sway)
            stiffness = rigidity / max(norm(beyond.point - junction.point), 1.0)
            if joint.supports and beyond.joint.supports:  # a stub in the ground holds, not buckles
                restraint += 2 * stiffness
            else:
                columns += stiffness
    return max(columns / restraint, LEAST_FLEXIBILITY) if restraint else inf


def _beam_stiffness(junction: Junction, sway: Array) -> float:
    """E I / l of the spans that meet the joint, in the plane of the sway."""
    beam = junction.chain
    cosine = float(beam.direction @ sway)
    if junction.released or abs(cosine) < 0.23:
        return 0.0
    ends = [end.position for end in beam.junctions if end in beam.props or end.in_line()]
    total = 0.0
    for sign in (-1, 1):
        spans = [span for x in ends if (span := sign * (x - junction.position)) > 1]
        line = beam.line(junction.position + sign)
        bending = line.modulus_mpa * gross(line.section).major * line.inertia_factor
        total += bending / min(spans, default=inf)
    return total * cosine**2


def _slab_stiffness(slab: Panel, junction: Junction, sway: Array) -> float:
    floor = junction.joint.floors[junction.joint.slabs.index(slab)]
    if not any(mat.face == "top" for mat in floor.reinforcement.mats) and floor.reinforcement.mats:
        return 0.0
    beside = slab.frame.to_local(junction.point + np.outer([-1777, 1777], sway))
    sides = shapely.dwithin(area_of(slab.outline), shapely.points(beside[:, :2]), 2.0).sum()
    share = 1 / len(junction.joint.slabs) if len(junction.joint.slabs) > 2 else 1.0
    return float(sides * share * slab.modulus_mpa * SLAB_WIDTH * slab.thickness_mm**3 / 12)


class Bracing:
    """Whether walls brace a storey: they must be far stiffer than its columns, both ways."""

    def __init__(self, topology: Topology, decks: list[Deck]) -> None:
        self.topology = topology
        self._decks = decks
        self._walls = [panel for panel in topology.skeleton.panels if is_wall(panel)]
        self._known: dict[tuple[int, int], bool] = {}

    def braces(self, column: Chain, height: float) -> bool:
        if not self._walls:
            return False
        key = (self._structure[column.id], round(height - self._base) // 499)
        if key not in self._known:
            self._known[key] = self._stiff_enough(key[0], height)
        return self._known[key]

    @cached_property
    def _base(self) -> float:
        return min(min(line.start[2], line.end[2]) for line in self.topology.skeleton.lines)

    @cached_property
    def _structure(self) -> dict[str, int]:
        """A label for each element, shared by those that are joined into one structure."""
        number: dict[str, int] = defaultdict(lambda: len(number))
        pairs = []
        for joint in self.topology.joints:
            keys = [junction.chain.id for junction in joint.junctions]
            keys += [panel.element_id for panel in (*joint.slabs, *joint.walls)]
            pairs += [(number[keys[0]], number[key]) for key in keys]
        for deck in self._decks:
            pairs += [
                (number[deck.panel.element_id], number[e.track.element_id]) for e in deck.edges
            ]
        labels = components(len(number), np.array(pairs))
        return {key: int(labels[index]) for key, index in number.items()}

    def _stiff_enough(self, structure: int, height: float) -> bool:
        walls = np.zeros((2, 2))
        for wall in self._walls:
            heights = corners(wall)[:, 2]
            inside = self._structure.get(wall.element_id) == structure
            if inside and heights.min() < height < heights.max():
                along = unit(np.array([-wall.frame.z[1], wall.frame.z[0]]))
                walls += _wall_stiffness(wall, float(np.ptp(heights))) * np.outer(along, along)
        columns = sum(
            12
            * line.modulus_mpa
            * gross(line.section).major
            / abs(line.end[2] - line.start[2]) ** 3
            for chain in self.topology.chains.values()
            if chain.upright and self._structure[chain.id] == structure
            for line in chain.lines
            if (line.start[2] - height) * (line.end[2] - height) < 0
        )
        return bool(np.linalg.eigvalsh(walls)[0] > BRACING_RATIO * columns)


def _wall_stiffness(wall: Panel, height: float) -> float:
    """In bending and shear, as a cantilever one storey high; an opening costs thrice its area."""
    face, whole = area_of(wall.outline, wall.holes), area_of(wall.outline).convex_hull
    ratio = height * height / whole.area
    solid = max(1 - 3 * (1 - face.area / whole.area), 0.0)
    return solid * wall.modulus_mpa * wall.thickness_mm / (4 * ratio**3 + 3 * ratio)
