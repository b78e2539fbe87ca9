"""A beam's run: its spans, flange, steel and forces."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from renfort.analysis import phrases
from renfort.analysis.doubts import label
from renfort.analysis.envelopes import AXIAL, MOMENT, MOMENT_MINOR, SHEAR, TORSION, beam_forces
from renfort.analysis.flanges import Flange, Side
from renfort.analysis.members import relief
from renfort.analysis.members.bars import cut_offs, placed_bars, placed_stirrups, strip_bars
from renfort.analysis.members.joints import at_wide_supports, joint_forces
from renfort.analysis.members.solved import Found, Solved
from renfort.analysis.members.spans import beam_bearings, face_stations, span_of_station, stations
from renfort.analysis.properties import gross
from renfort.analysis.releases import holds_cantilever
from renfort.analysis.topology import Chain, Junction
from renfort.arrays import Array
from renfort.building import Element
from renfort.completeness import bars_known
from renfort.loads import State
from renfort.member import Bearing, Forces, Run, Span
from renfort.notes import Note
from renfort.reinforcement import Bar, Direction
from renfort.shapes import Section

STATIONS = 21
# Stresses, unfactored and in MPa, below which a secondary action is left out of the checks.
TENSION_MPA, COMPRESSION_MPA, MINOR_BENDING_MPA = 0.1, 2.0, 0.5
NEEDED_TORSION_MPA, STRAY_TORSION_MPA = 0.03, 0.25


def beam_member(beam: Chain, solved: Solved) -> Found:
    run = _bare_run(beam, solved)
    overhangs = np.array([sum(span.flange_mm) for span in run.spans])
    widths = np.where(overhangs > 0, overhangs + run.section.width_mm, 0.0)
    flange = widths[span_of_station(run.spans, run.position_mm)]
    unit = solved.solution.line_forces(beam.id, run.position_mm, flange)
    found = Found(carries_others=_carries_others(beam, solved))
    if overhangs.any():
        found.assumptions.append(phrases.FLANGE())
    run = replace(run, forces=_forces(beam, run, unit, solved, found))
    found.runs = (run,)
    found.assumptions += _neighbours(beam, run) if bars_known(beam.element) else ()
    return found


def _neighbours(beam: Chain, run: Run) -> Iterator[Note]:
    """Where the span leans on a moment that the next beam is not known to be able to give."""
    ultimate = run.forces.get("ultimate")
    for end in (0, -1):
        junction = beam.junctions[end]
        for other in () if junction.released else junction.in_line():
            element = other.chain.element
            if not bars_known(element):
                yield phrases.NEIGHBOUR_UNKNOWN()
            elif ultimate and ultimate.moment is not None and not other.released:
                bars = [bar for bar in element.reinforcement.bars if bar.extent != "span"]
                bars += [replace(bar, start_mm=None, end_mm=None) for bar in run.flange_bars]
                capacity = relief.top_capacity(element, bars, other.position)
                if -ultimate.moment[:, end].min() > capacity / relief.TRIGGER:
                    yield phrases.NEIGHBOUR_WEAK(other=label(element))


def _bare_run(beam: Chain, solved: Solved) -> Run:
    element = beam.element
    steel, section = element.reinforcement, element.section or beam.lines[0].section
    bearings = beam_bearings(beam, _lifted(beam, solved))
    flanges = [
        solved.model.flanges.at(beam, (a.position_mm + b.position_mm) / 2)
        for a, b in pairwise(bearings)
    ]
    spans = tuple(
        _span(element, *ends, flange)
        for ends, flange in zip(pairwise(bearings), flanges, strict=True)
    )
    bars = placed_bars(steel.bars, spans, section.height_mm)
    stirrups = placed_stirrups(steel.stirrups, spans)
    return Run(
        section=section,
        bars=bars,
        flange_bars=tuple(_flange_bars(beam, spans, flanges)),
        stirrups=stirrups,
        tendons=steel.tendons,
        spans=spans,
        position_mm=stations(
            spans, STATIONS, solved.solution.jumps(beam.id).tolist(), cut_offs((*bars, *stirrups))
        ),
        forces={},
    )


def _lifted(beam: Chain, solved: Solved) -> set[Junction]:
    """The joints with other members at which the permanent loads show the beam to be held up."""
    doubtful = [j for j in beam.junctions if not j.propped and _meets_member(j)]
    if not doubtful:
        return set()
    # Slabs blur the shear at a joint, so it is judged by the moments some way to either side.
    step = (beam.end - beam.start) / 5 / len(beam.breaks()[1:])
    at = np.clip(
        np.add.outer([j.position for j in doubtful], [-step, 0, step]), beam.start, beam.end
    )
    grid = np.unique(np.append(at, np.linspace(beam.start, beam.end, 9)))
    moment = solved.solution.line_forces(beam.id, grid)[MOMENT, solved.permanent].sum(axis=0)
    least = 0.05 * abs(moment).max()
    lifted = set()
    for junction, (before, here, after) in zip(doubtful, np.interp(at, grid, moment), strict=True):
        kink = before + after - 2 * here  # the upward force, times the step
        if not (junction.first or junction.last):
            lifts = kink > least and here < -least
        elif junction.in_line() and not junction.released and junction not in beam.props:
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
    slab = side.deck.element.concrete if side else None
    if beam.concrete is None:
        return 1.0
    return min(slab.fck_mpa / beam.concrete.fck_mpa, 1.0) if slab else 0.0


def _flange_bars(beam: Chain, spans: tuple[Span, ...], flanges: list[Flange]) -> Iterator[Bar]:
    """The slab's top bars within the flange over the supports, where one slab covers the beam."""
    shortest = min(span.end.position_mm - span.start.position_mm for span in spans)
    for index, sign in enumerate((-1, 1)):
        sides = [side for flange in flanges if (side := flange.sides[index])]
        if len(sides) == len(flanges) and len({side.deck.element.global_id for side in sides}) == 1:
            width = min(flange.overhangs(0.3 * shortest)[index] for flange in flanges)
            yield from _slab_bars(beam, sides[0], sign, width) if width > 1 else ()


def _slab_bars(beam: Chain, side: Side, sign: int, width: float) -> Iterator[Bar]:
    element, slab = beam.element, side.deck.element
    mats = [mat for mat in slab.reinforcement.mats if mat.face == "top" and mat.extent == "all"]
    cosines = slab.frame.axes[:2] @ element.frame.x
    axis = int(abs(cosines).argmax())
    if not (mats and slab.steel and element.steel and element.section) or abs(cosines[axis]) < 0.98:
        return
    edge = element.section.web_offset_mm + sign * element.section.width_mm / 2
    corners = np.array([(0.0, edge, 0.0), (0.0, edge + sign * width, 0.0)])
    near, far = slab.frame.to_local(element.frame.to_world(corners))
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


def _carries_others(beam: Chain, solved: Solved) -> bool:
    carried = (
        other.goes(1) or not other.chain.upright
        for junction in beam.junctions
        for other in junction.joint.junctions
        if other is not junction and other not in junction.in_line() and junction not in beam.props
    )
    return beam.id in solved.model.flanges.under_slabs or any(carried)


def _forces(
    beam: Chain, run: Run, unit: Array, solved: Solved, found: Found
) -> dict[State, Forces]:
    flags = _secondary_actions(beam, run.section, unit, solved)
    forces = at_wide_supports(run, beam_forces(unit, solved.plan, *flags))
    found.at_joints = joint_forces(run, unit, solved.plan)
    if "ultimate" not in forces or (moment := forces["ultimate"].moment) is None:
        return forces
    ends = face_stations(run.spans, run.position_mm)
    hogging, needed = -moment.min(axis=0)[ends], _needed(beam, run.spans)

    def relieved(shares: Array) -> dict[State, Forces]:
        # Only gravity loads: the end moments under wind and earthquake hold the frame up.
        taken = -unit[MOMENT][:, ends] * shares * solved.gravity[:, None, None]
        moved = unit.copy()
        moved[[MOMENT, SHEAR]] += relief.lift(run.spans, run.position_mm, taken)
        found.at_joints = joint_forces(run, moved, solved.plan)
        return beam_forces(moved, solved.plan, *flags)

    weak = relief.weak_end_shares(beam.element, run, hogging, needed)
    if weak.any():
        forces = relieved(weak)
        found.assumptions += relief.weak_end_notes(run, weak * hogging)
    shares = relief.redistribution_shares(beam.element, run, hogging, needed)
    if (shares > weak).any():
        elastic = {state: forces[state] for state in forces if state in relief.ELASTIC_STATES}
        forces = relieved(np.maximum(shares, weak)) | elastic
        found.redistributed = True
    found.assumptions += relief.redistribution_notes(beam.element, shares)
    return forces


def _needed(beam: Chain, spans: tuple[Span, ...]) -> list[bool]:
    """For each bearing, whether a cantilever relies on the moment there."""
    positions = [spans[0].start.position_mm, *(span.end.position_mm for span in spans)]
    nearest = (min(beam.junctions, key=lambda j: abs(j.position - x)) for x in positions)
    return [holds_cantilever(junction) for junction in nearest]


def _secondary_actions(
    beam: Chain, section: Section, unit: Array, solved: Solved
) -> tuple[bool, bool, bool]:
    """Whether the axial force, the torsion and the sideways bending are worth checking."""
    most, least = np.maximum(unit, 0).sum(axis=1), np.minimum(unit, 0).sum(axis=1)
    peak = np.maximum(most, -least).max(axis=1)
    area, width, height = gross(section).area, section.width_mm, section.height_mm
    axial = most[AXIAL].max() > COMPRESSION_MPA * area or -least[AXIAL].min() > TENSION_MPA * area
    wall = width * height / (2 * (width + height))  # EN 1992-1-1 6.3.2 (1)
    limit = NEEDED_TORSION_MPA if beam.id in solved.model.twisted else STRAY_TORSION_MPA
    torsion = peak[TORSION] > limit * 2 * (width - wall) * (height - wall) * wall
    braced = beam.id in solved.model.flanges.under_slabs
    minor = not braced and peak[MOMENT_MINOR] > MINOR_BENDING_MPA * height * width**2 / 6
    return bool(axial), bool(torsion), bool(minor)
