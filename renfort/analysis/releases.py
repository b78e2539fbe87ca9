"""Hinges and stiffnesses, set as an engineer would: no restraint that the steel cannot give."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from renfort.analysis import phrases
from renfort.analysis.decks import RIM_MM, Deck, Edge
from renfort.analysis.flanges import Flanges
from renfort.analysis.properties import is_concrete
from renfort.analysis.skeleton import HINGE, Flags, Line, Panel, Segment, Skeleton
from renfort.analysis.space import area_of
from renfort.analysis.topology import REACH_MM, Chain, Junction, Topology, end_position, is_wall
from renfort.building import Element
from renfort.completeness import bars_known, face_of
from renfort.notes import Note
from renfort.reinforcement import Bar

# Shares of the uncracked stiffness. A beam that cracks in torsion keeps next to none; one whose
# torsion is needed has to be stiff enough to attract it.
FREE_TORSION = 0.005
NEEDED_TORSION = 0.5
STRIP_BENDING = 0.02  # a slab with no top steel rests on its beams, and does not help them
LEAST_ANCHORAGE_MM = 99.0  # EN 1992-1-1 8.4.4 (1)
MOST_PIECES = 12  # of one span; a ring of beams has no end
STUB_DEPTHS = 1.31  # from a support's axis: a beam that runs on less is no cantilever


@dataclass
class Idealised:
    skeleton: Skeleton
    twisted: set[str] = field(default_factory=set)  # beams whose torsion equilibrium needs
    assumptions: dict[str, list[Note]] = field(default_factory=lambda: defaultdict(list))


def idealise(topology: Topology, decks: list[Deck], flanges: Flanges) -> Idealised:
    result = Idealised(topology.skeleton)
    roots = {
        e.track.ends for deck in decks for bay in deck.bays if bay.overhangs for e in bay.edges
    }
    result.twisted = _twisted(decks)
    panels = {id(deck.panel): _panel(deck, roots, result) for deck in decks}
    panels |= _hinged_walls(topology.skeleton, decks, roots, result)
    lines = [
        line
        for chain in topology.chains.values()
        for line in (_column(chain, result) if chain.upright else _beam(chain, flanges, result))
    ]
    result.skeleton = _rebuilt(topology.skeleton, lines, panels)
    return result


def stated_releases(topology: Topology, decks: list[Deck]) -> Idealised:
    """A model that came with the file keeps its own releases; the user may add pinned ends."""
    lines = []
    for chain in topology.chains.values():
        pinned = chain.element.analysis.ends == "pinned" and not chain.upright
        ends = [j for j in chain.junctions if pinned and (j.first or j.last) and _bears(j)]
        lines += _with_hinges(chain, ends)
    panels = {
        id(deck.panel): replace(
            deck.panel,
            hinges=(*deck.panel.hinges, *(deck.segment(e) for e in deck.edges if e.outer)),
        )
        for deck in decks
        if deck.element.analysis.ends == "pinned"
    }
    return Idealised(_rebuilt(topology.skeleton, lines, panels))


def _rebuilt(skeleton: Skeleton, lines: list[Line], panels: dict[int, Panel]) -> Skeleton:
    kept = tuple(panels.get(id(panel), panel) for panel in skeleton.panels)
    return replace(skeleton, lines=tuple(lines), panels=kept)


def _twisted(decks: list[Deck]) -> set[str]:
    """The beams that alone hold a cantilever slab, or an edge that is said to be fixed."""
    bays = [(deck, bay) for deck in decks for bay in deck.bays]
    sides: dict[Segment, int] = defaultdict(int)
    for _, bay in bays:
        for edge in bay.edges:
            sides[edge.track.ends] += 1
    return {
        edge.track.element_id
        for deck, bay in bays
        for edge in bay.edges
        if sides[edge.track.ends] == 1
        and (deck.element.analysis.ends == "fixed" or (bay.overhangs and _one_line(bay.edges)))
    }


def _one_line(edges: list[Edge]) -> bool:
    return all(abs(edge.normal @ edges[0].normal) > 0.9 for edge in edges)


def _column(column: Chain, result: Idealised) -> list[Line]:
    hinges = [junction for junction in column.junctions if _under_loose_edge(junction)]
    for floor in (floor for junction in hinges for floor in junction.joint.floors):
        if not floor.analysis.ends:
            result.assumptions[floor.global_id].append(phrases.SLAB_RELEASED())
    return _with_hinges(column, hinges) if hinges else _under_overhang(column)


def _under_loose_edge(junction: Junction) -> bool:
    """Whether a column meets only the edges of flat slabs that are pinned, or have no top bars."""
    joint = junction.joint
    if not joint.slabs or joint.walls or joint.supports or junction.others("beam"):
        return False
    section = junction.chain.lines[0].section
    reach = RIM_MM + max(section.width_mm, section.height_mm) / 2
    for panel, floor in zip(joint.slabs, joint.floors, strict=True):
        bare = _steel_known(floor) and all(m.face != "top" for m in floor.reinforcement.mats)
        if not (floor.analysis.ends == "pinned" if floor.analysis.ends else bare):
            return False
        point = shapely.Point(panel.frame.to_local(junction.point)[:2])
        if not shapely.LinearRing(panel.outline).dwithin(point, reach):
            return False
    return True


def _under_overhang(column: Chain) -> list[Line]:
    """A pinned beam that overhangs a column needs its own moment there, so the head turns."""
    head = column.junctions[-1]
    beams = head.others("beam")
    if len(beams) != 1 or len(head.joint.junctions) > 2 or head.joint.slabs or head.goes(1):
        return column.lines
    (junction,), beam = beams, beams[0].chain
    outermost = len(beam.props) > 1 and junction in (beam.props[0], beam.props[-1])
    if beam.element.analysis.ends != "pinned" or not outermost or any(_ends(junction)):
        return column.lines
    sideways, square = (abs(column.axes @ beam.direction) > 0.3).tolist()
    release = (False, False, False, False, square, sideways)
    return [*column.lines[:-1], replace(column.lines[-1], end_release=release)]


def _ends(junction: Junction) -> tuple[bool, bool]:
    """Whether a joint is a beam's start, and its end. A bare stub past a support does not count."""
    beam = junction.chain
    if junction.first or junction.last or junction not in beam.props or len(beam.props) < 2:
        return junction.first, junction.last
    reach = STUB_DEPTHS * beam.lines[0].section.height_mm

    def stub(tip: Junction, neighbour: Junction) -> bool:
        loose = len(tip.joint.junctions) == 1 and tip not in beam.props and junction.propped
        return loose and neighbour is junction and abs(tip.position - junction.position) < reach

    return stub(*beam.junctions[:2]), stub(*beam.junctions[:-3:-1])


def _beam(beam: Chain, flanges: Flanges, result: Idealised) -> list[Line]:
    hinges = [junction for junction in beam.junctions if _hinged(junction, result)]
    torsion = NEEDED_TORSION if beam.id in result.twisted else FREE_TORSION
    return [
        replace(
            line,
            torsion_factor=torsion if is_concrete(beam.element) else 1.0,
            inertia_factor=flanges.inertia_factor(beam, line),
        )
        for line in _with_hinges(beam, hinges)
    ]


def _with_hinges(beam: Chain, hinges: list[Junction]) -> list[Line]:
    """A stub stays fixed to its support."""

    def release(position: float, given: Flags, stub_side: int) -> Flags:
        here = (j for j in hinges if abs(position - j.position) < REACH_MM)
        return HINGE if any(not _ends(j)[stub_side] for j in here) else given

    if not hinges:
        return beam.lines
    return [
        replace(
            line,
            start_release=release(line.start_position_mm, line.start_release, 1),
            end_release=release(end_position(line), line.end_release, 0),
        )
        for line in beam.lines
    ]


def _hinged(junction: Junction, result: Idealised) -> bool:
    beam = junction.chain
    element, at_end = beam.element, any(_ends(junction))
    if at_end and element.analysis.ends:
        return element.analysis.ends == "pinned" and _bears(junction)
    if junction not in beam.props or holds_cantilever(junction):
        return False
    if element.material in ("steel", "timber"):
        return at_end
    if not _steel_known(element) or _top_steel(junction):
        return False
    result.assumptions[beam.id].append(phrases.BEAM_RELEASED())
    return True


def _bears(junction: Junction) -> bool:
    """Whether an end meets anything but the tip of a cantilever."""
    joint = junction.joint
    return junction in junction.chain.props or bool(joint.walls) or len(joint.junctions) > 1


def holds_cantilever(junction: Junction) -> bool:
    """Whether equilibrium needs the hogging moment at a beam's support."""
    sides = [
        (junction, sign) for sign, end in zip((-1, 1), _ends(junction), strict=True) if not end
    ]
    sides += [(other, -1 if other.last else 1) for other in junction.in_line()]
    return not all(_propped_beyond(*side) for side in sides)


def _propped_beyond(junction: Junction, sign: int) -> bool:
    """Whether a support lies further on (1) or back (-1): one span may be several elements."""
    for _ in range(MOST_PIECES):
        beam = junction.chain
        if any(sign * (prop.position - junction.position) > REACH_MM for prop in beam.props):
            return True
        onward = beam.junctions[-1 if sign > 0 else 0].in_line()
        if not onward or onward[0].chain.element.analysis.ends == "pinned":
            return False
        junction, sign = onward[0], -1 if onward[0].last else 1
    return False


def _top_steel(junction: Junction) -> bool:
    """Whether a top bar passes over a support, or is anchored in it."""
    element = junction.chain.element
    assert element.section is not None
    position = min(max(junction.position, 0.0), element.length_mm)
    if junction.first or junction.last:  # an end inside its support is judged at the face
        inside = abs(position - (0.0 if junction.first else element.length_mm))
        position += inside if junction.first else -inside
    return any(
        face_of(bar, element.section.height_mm) == "top"
        and bar.extent != "span"
        and embedment(bar, position) > LEAST_ANCHORAGE_MM
        for bar in element.reinforcement.bars
    )


def embedment(bar: Bar, position: float) -> float:
    """The shorter of a bar's developed lengths on the two sides of a section."""
    before = np.inf if bar.start_mm is None else position - bar.start_mm
    after = np.inf if bar.end_mm is None else bar.end_mm - position
    if min(before, after) < 0:
        return 0.0
    return min(before + bar.hook_start_mm, after + bar.hook_end_mm)


def _panel(deck: Deck, roots: set[Segment], result: Idealised) -> Panel:
    element = deck.element
    ends, known = element.analysis.ends, _steel_known(element)
    hinges = []
    for edge in deck.edges:
        if edge.outer and ends:
            hinges += [edge] if ends == "pinned" else []
        elif known and edge.track.ends not in roots and not _top_mat(element, edge):
            hinges.append(edge)
            result.assumptions[element.global_id].append(phrases.SLAB_RELEASED())
    panel = replace(deck.panel, hinges=tuple(deck.segment(edge) for edge in hinges))
    if not known or any(mat.face == "top" for mat in element.reinforcement.mats):
        return panel
    if deck.columns or len(hinges) < len(deck.edges) or any(bay.overhangs for bay in deck.bays):
        return panel
    result.assumptions[element.global_id].append(phrases.SLAB_AS_STRIPS())
    return replace(panel, twisting=False, bending_factor=STRIP_BENDING)


def _hinged_walls(
    skeleton: Skeleton, decks: list[Deck], roots: set[Segment], result: Idealised
) -> dict[int, Panel]:
    """A slab that overhangs its last wall needs its own moment there, so the wall's top turns."""
    tops: dict[str, list[Segment]] = defaultdict(list)
    for deck in decks:
        element, ends = deck.element, deck.element.analysis.ends
        for edge in _overhung(deck) if ends != "fixed" else ():
            needless = _steel_known(element) and not _top_mat(element, edge)
            if ends or (needless and edge.track.ends in roots):
                tops[edge.track.element_id].append(edge.track.ends)
                result.assumptions[element.global_id] += [] if ends else [phrases.SLAB_RELEASED()]
    return {
        id(wall): replace(wall, hinges=tuple(dict.fromkeys(tops[wall.element_id])))
        for wall in skeleton.panels
        if wall.element_id in tops and is_wall(wall)
    }


def _overhung(deck: Deck) -> list[Edge]:
    """The outermost walls of a slab that spans between supports and runs on past them."""
    inner = [edge for edge in deck.edges if not edge.outer and edge.track.line is None]
    if not inner:
        return []
    hull = shapely.MultiLineString([edge.shape for edge in deck.edges]).convex_hull
    if hull.area < RIM_MM * hull.length:
        return []
    return [edge for edge in inner if hull.boundary.dwithin(edge.shape.centroid, RIM_MM)]


def _steel_known(element: Element) -> bool:
    return bars_known(element) and not element.reinforcement.tendons


def _top_mat(element: Element, edge: Edge) -> bool:
    """Whether top bars cross most of a line of support."""
    across = {name for name, part in zip("xy", edge.normal, strict=True) if abs(part) > 0.3}
    mats = [
        mat
        for mat in element.reinforcement.mats
        if mat.face == "top" and mat.direction in across and mat.extent != "span"
    ]
    regions = [area_of(mat.region) for mat in mats if mat.region]
    if len(regions) < len(mats) or not mats:
        return bool(mats)
    points = shapely.line_interpolate_point(edge.shape, [0.3, 0.5, 0.7], normalized=True)
    return bool(
        shapely.dwithin(shapely.union_all(regions), points, edge.track.half_width).sum() > 1
    )
