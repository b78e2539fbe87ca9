"""Hinges and stiffnesses, set as an engineer would: no restraint that the steel cannot give."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from math import inf

import shapely

from renfort.analysis import phrases
from renfort.analysis.decks import RIM_MM, Deck
from renfort.analysis.flanges import Flanges
from renfort.analysis.properties import is_concrete, steel_known
from renfort.analysis.skeleton import HINGE, Flags, Line, Panel, Skeleton
from renfort.analysis.slab_releases import released_panels, twisted_beams
from renfort.analysis.topology import MOST_PIECES, REACH_MM, Chain, Junction, Topology, end_position
from renfort.completeness import face_of
from renfort.notes import Note
from renfort.reinforcement import Bar

# Shares of the uncracked stiffness. A beam that cracks in torsion keeps next to none; one whose
# torsion is needed has to be stiff enough to attract it.
FREE_TORSION = 0.005
NEEDED_TORSION = 0.5
LEAST_ANCHORAGE_MM = 99.0  # EN 1992-1-1 8.4.4 (1)
STUB_DEPTHS = 1.31  # from a support's axis: a beam that runs on less is no cantilever


@dataclass
class Idealised:
    skeleton: Skeleton
    twisted: set[str] = field(default_factory=set)  # beams whose torsion equilibrium needs
    assumptions: dict[str, list[Note]] = field(default_factory=lambda: defaultdict(list))


def idealise(topology: Topology, decks: list[Deck], flanges: Flanges) -> Idealised:
    result = Idealised(topology.skeleton)
    result.twisted = twisted_beams(decks)
    panels = released_panels(topology.skeleton, decks, result.assumptions)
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
        bare = steel_known(floor) and all(m.face != "top" for m in floor.reinforcement.mats)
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
    if junction not in beam.props:
        return False
    if element.material in ("steel", "timber"):
        return at_end and not holds_cantilever(junction)
    if not steel_known(element) or _top_steel(junction) or holds_cantilever(junction):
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
    before = inf if bar.start_mm is None else position - bar.start_mm
    after = inf if bar.end_mm is None else bar.end_mm - position
    if min(before, after) < 0:
        return 0.0
    return min(before + bar.hook_start_mm, after + bar.hook_end_mm)
