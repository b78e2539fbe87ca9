"""A beam's run before it has forces: its spans, flange, steel and stations."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import ceil

import numpy as np

from renfort.analysis import phrases
from renfort.analysis.drafts import MOMENT
from renfort.analysis.fem.diagrams import Cuts
from renfort.analysis.flanges import Flange, Side
from renfort.analysis.members.bars import cut_offs, placed_bars, placed_stirrups, strip_bars
from renfort.analysis.members.pieces import Far, Place, cut_places, whole_spans
from renfort.analysis.members.solved import Solved
from renfort.analysis.members.spans import beam_bearings, runs_on
from renfort.analysis.members.top_bars import with_top_bars
from renfort.analysis.points import dot, to_local, to_world
from renfort.analysis.stations import stations
from renfort.analysis.topology import Chain, Junction
from renfort.arrays import Array
from renfort.building import Element
from renfort.completeness import face_of
from renfort.member import Bearing, Run, Span
from renfort.reinforcement import END_COVER_MM, Bar, Direction

STATIONS = 21


def beam_spans(beams: Sequence[Chain], solved: Solved) -> dict[Chain, list[Span]]:
    """Of these beams, and then of the others that share a span with them."""
    found: dict[Chain, list[Span]] = {}
    while beams:
        found |= _spans(beams, solved)
        met = [across_cut(beam, place) for beam in beams for place in cut_places(found[beam])]
        others = dict.fromkeys(other for other, _ in met)
        beams = [other for other in others if other not in found]
    return found


def across_cut(beam: Chain, place: Place) -> tuple[Chain, Place]:
    other = beam.junctions[-place[1]].in_line()[0]
    return other.chain, (-1, 1) if other.last else (0, 0)


def _spans(beams: Sequence[Chain], solved: Solved) -> dict[Chain, list[Span]]:
    doubtful = {beam: own for beam in beams if (own := _doubtful(beam))}
    cuts = [Cuts(beam.id, _probes(beam, own)) for beam, own in doubtful.items()]
    lifted = {
        beam: _lifted(beam, doubtful[beam], at.position_mm, unit[MOMENT, solved.permanent].sum(0))
        for beam, at, unit in zip(doubtful, cuts, solved.solution.forces_at(cuts), strict=True)
    }
    return {beam: _own_spans(beam, lifted.get(beam, set()), solved) for beam in beams}


def _own_spans(beam: Chain, lifted: set[Junction], solved: Solved) -> list[Span]:
    bearings = beam_bearings(beam, lifted)
    if _on_assumed_supports(beam, solved):
        section = beam.element.section or beam.lines[0].section
        bearings = _under_hooks(beam.element, section.height_mm, bearings)
    return [Span(start=start, end=end) for start, end in pairwise(bearings)]


def beam_run(beam: Chain, own: list[Span], fars: dict[Place, Far[Chain]], solved: Solved) -> Run:
    """Its stations lie in its `own` spans; its flange and its steel are those of the whole ones."""
    element = beam.element
    steel, section = element.reinforcement, element.section or beam.lines[0].section
    flanges = [
        solved.model.flanges.at(beam, (span.start.position_mm + span.end.position_mm) / 2)
        for span in own
    ]
    spans = tuple(
        _span(element, whole.start, whole.end, flange)
        for whole, flange in zip(whole_spans(own, fars), flanges, strict=True)
    )
    bars = placed_bars(steel.bars, spans, section.height_mm)
    bars = with_top_bars(bars, element, section.height_mm, flanges)
    stirrups = placed_stirrups(steel.stirrups, spans)
    return Run(
        section=section,
        bars=bars,
        flange_bars=tuple(_flange_bars(beam, spans, flanges)),
        stirrups=stirrups,
        tendons=steel.tendons,
        spans=spans,
        position_mm=stations(
            own, STATIONS, solved.solution.jumps(beam.id).tolist(), cut_offs((*bars, *stirrups))
        ),
        forces={},
    )


def bears_on_hooks(beam: Chain, run: Run, solved: Solved) -> bool:
    """Whether assumed supports, which have no width, were given one."""
    ends = run.spans[0].start, run.spans[-1].end
    return _on_assumed_supports(beam, solved) and all(
        0 < end.width_mm <= 2 * END_COVER_MM for end in ends
    )


def _on_assumed_supports(beam: Chain, solved: Solved) -> bool:
    notes = solved.model.assumptions.get(beam.id, ())
    return any(note.code == phrases.ENDS_AS_SUPPORTS.code for note in notes)


def _under_hooks(element: Element, height: float, bearings: list[Bearing]) -> list[Bearing]:
    """Supports of unknown width reach at least to the main bars, if those end in hooks at both."""
    first, *inner, last = bearings
    face = "top" if element.analysis.ends == "fixed" else "bottom"
    starts, ends = [], []
    for bar in (bar for bar in element.reinforcement.bars if face_of(bar, height) == face):
        if bar.hook_start_mm and bar.start_mm is not None:
            starts.append(bar.start_mm - first.position_mm)
        if bar.hook_end_mm and bar.end_mm is not None:
            ends.append(last.position_mm - bar.end_mm)
    covers = [[gap for gap in gaps if 0 < gap <= END_COVER_MM] for gaps in (starts, ends)]
    if not all(covers) or first.width_mm or last.width_mm:
        return bearings
    before, after = (2.0 * ceil(max(each)) for each in covers)
    return [replace(first, width_mm=before), *inner, replace(last, width_mm=after)]


def _doubtful(beam: Chain) -> dict[Junction, list[float]]:
    """The joints with other members that may hold the beam up, each with where to judge it.

    Slabs blur the shear at a joint, so it is judged by the moments some way to either side.
    """
    step = (beam.end - beam.start) / 5 / (len(beam.breaks()) - 1)
    return {
        junction: [min(max(junction.position + x, beam.start), beam.end) for x in (-step, 0, step)]
        for junction in beam.junctions
        if not junction.propped and _meets_member(junction)
    }


def _probes(beam: Chain, doubtful: dict[Junction, list[float]]) -> Array:
    even = [beam.start + n * ((beam.end - beam.start) / 8) for n in range(8)]
    return np.array(sorted({*even, beam.end}.union(*doubtful.values())))


def _lifted(
    beam: Chain, doubtful: dict[Junction, list[float]], probes: Array, moments: Array
) -> set[Junction]:
    """The joints at which the permanent loads' moments show the beam to be held up."""
    moment = dict(zip(probes.tolist(), moments.tolist(), strict=True))
    least = 0.05 * max(map(abs, moment.values()))
    lifted = set()
    for junction, positions in doubtful.items():
        before, here, after = (moment[x] for x in positions)
        kink = before + after - 2 * here  # the upward force, times the step
        if not (junction.first or junction.last):
            lifts = kink > least and here < -least
        elif runs_on(junction) and junction not in beam.props:
            lifts = False
        else:
            lifts = kink > (-least if junction in beam.props else least)
        if lifts:
            lifted.add(junction)
    return lifted


def _meets_member(junction: Junction) -> bool:
    at_end = junction.first or junction.last
    return len(junction.joint.junctions) > 1 or (at_end and bool(junction.joint.walls))


def _span(element: Element, start: Bearing, end: Bearing, flange: Flange) -> Span:
    kinds = (start.kind, end.kind)
    # l_0 of EN 1992-1-1 figure 5.2
    share = 1.0 if "free" in kinds else 1 - 0.15 * sum(kind != "pinned" for kind in kinds)
    overhangs = flange.overhangs(share * (end.position_mm - start.position_mm))
    left, right = (
        float(round(width * _strength_ratio(element, side)))
        for width, side in zip(overhangs, flange.sides, strict=True)
    )
    return Span(
        start=start,
        end=end,
        flange_mm=(left, right),
        flange_thickness_mm=flange.thickness,
        flange_rise_mm=flange.rise + 0.0,
    )


def _strength_ratio(beam: Element, side: Side | None) -> float:
    """A weaker slab counts for less, and one of unknown grade for nothing."""
    if beam.concrete is None or side is None:
        return 1.0
    grades = (deck.element.concrete for deck in side.decks)
    return min(1.0, *(one.fck_mpa / beam.concrete.fck_mpa if one else 0.0 for one in grades))


def _flange_bars(beam: Chain, spans: tuple[Span, ...], flanges: list[Flange]) -> Iterator[Bar]:
    """The slab's top bars within the flange over the supports, where one slab covers the beam."""
    shortest = min(span.end.position_mm - span.start.position_mm for span in spans)
    for index, sign in enumerate((-1, 1)):
        sides = [side for flange in flanges if (side := flange.sides[index])]
        slabs = {deck.element.global_id for side in sides for deck in side.decks}
        if len(sides) == len(flanges) and len(slabs) == 1:
            width = min(flange.overhangs(0.3 * shortest)[index] for flange in flanges)
            yield from _slab_bars(beam, sides[0], sign, width) if width > 1 else ()


def _slab_bars(beam: Chain, side: Side, sign: int, width: float) -> Iterator[Bar]:
    element, slab = beam.element, side.decks[0].element
    mats = [mat for mat in slab.reinforcement.mats if mat.face == "top" and mat.extent == "all"]
    cosines = dot(slab.frame.x, element.frame.x), dot(slab.frame.y, element.frame.x)
    axis = int(abs(cosines[1]) > abs(cosines[0]))
    if not (mats and slab.steel and element.steel and element.section) or abs(cosines[axis]) < 0.98:
        return
    edge = element.section.web_offset_mm + sign * element.section.width_mm / 2
    near, far = (
        to_local(slab.frame, to_world(element.frame, 0.0, y)) for y in (edge, edge + sign * width)
    )
    band = (min(near[1 - axis], far[1 - axis]), max(near[1 - axis], far[1 - axis]))
    direction: Direction = "y" if axis else "x"
    share = width / 1000 * min(slab.steel.fyk_mpa / element.steel.fyk_mpa, 1.0)
    for bar in strip_bars(mats, direction, band):
        ends = [
            (None if x is None else float(round((x - near[axis]) / cosines[axis])), hook)
            for x, hook in ((bar.start_mm, bar.hook_start_mm), (bar.end_mm, bar.hook_end_mm))
        ]
        (start, start_hook), (end, end_hook) = ends if cosines[axis] > 0 else ends[::-1]
        if (start or 0.0) < element.length_mm and (end is None or end > 0):
            yield Bar(
                area_mm2=round(bar.area_mm2 * share * (1 - slab.settings.corrosion_loss), 1),
                diameter_mm=bar.diameter_mm,
                depth_mm=round(bar.depth_mm - side.rise, 1),
                offset_mm=float(round(edge + sign * width / 2)),
                start_mm=start,
                end_mm=end,
                hook_start_mm=start_hook,
                hook_end_mm=end_hook,
            )
