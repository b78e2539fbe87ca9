"""The forces of beams, a batch at a time, and what they lean on."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from renfort.analysis import phrases
from renfort.analysis.doubts import label
from renfort.analysis.drafts import AXIAL, MOMENT, MOMENT_MINOR, SHEAR, TORSION, Draft, Envelope
from renfort.analysis.envelopes import beam_actions, beam_envelopes
from renfort.analysis.fem.diagrams import Cuts
from renfort.analysis.members import relief
from renfort.analysis.members.beam_runs import across_cut, beam_run, beam_spans, bears_on_hooks
from renfort.analysis.members.joints import at_wide_supports, joint_forces
from renfort.analysis.members.pieces import as_drawn, far_ends, from_far_ends, shared_relief
from renfort.analysis.members.solved import Found, Solved
from renfort.analysis.members.top_bars import top_bar_notes, with_top_bars
from renfort.analysis.properties import gross
from renfort.analysis.releases import holds_cantilever
from renfort.analysis.stations import Course, joined, span_of_station
from renfort.analysis.topology import Chain
from renfort.arrays import Array
from renfort.completeness import bars_known
from renfort.loads import State
from renfort.member import Run
from renfort.notes import Note
from renfort.shapes import Section

# Stresses, unfactored and in MPa, below which a secondary action is left out of the checks.
TENSION_MPA, COMPRESSION_MPA, MINOR_BENDING_MPA = 0.1, 2.0, 0.5
NEEDED_TORSION_MPA, STRAY_TORSION_MPA = 0.03, 0.25


def beam_members(wanted: Sequence[Chain], solved: Solved) -> list[Found]:
    spans, plan = beam_spans(wanted, solved), solved.plan
    fars = {beam: far_ends(beam, spans.__getitem__, across_cut) for beam in spans}
    runs = {beam: beam_run(beam, own, fars[beam], solved) for beam, own in spans.items()}
    cuts = [Cuts(beam.id, run.position_mm, _widths(run)) for beam, run in runs.items()]
    units = dict(zip(runs, solved.solution.forces_at(cuts), strict=True))
    actions = {
        beam: _actions(beam, run.section, sizes, solved)
        for (beam, run), sizes in zip(runs.items(), _extremes([*units.values()]), strict=True)
    }

    def enveloped(beams: Collection[Chain], of: dict[Chain, Array]) -> dict[Chain, Envelope]:
        found = beam_envelopes([of[b] for b in beams], [actions[b] for b in beams], plan)
        return dict(zip(beams, found, strict=True))

    def at_faces(beam: Chain) -> Array:
        return np.asarray(units[beam][MOMENT][:, drafts[beam].course.ends])

    drafts = {beam: _elastic(runs[beam], one) for beam, one in enveloped(runs, units).items()}
    own = {b: relief.find_relief(b.element, drafts[b], partial(_needed, b)) for b in drafts}
    reliefs = {b: shared_relief(own[b], len(spans[b]), fars[b], own.__getitem__) for b in wanted}
    weak = {b: one.weak for b, one in reliefs.items() if one and one.weak.any()}
    moved = {b: one.shares for b, one in reliefs.items() if one and one.redistributed}
    # Weak ends shed their moment in every state; redistribution takes more, but not in service.
    final = dict(units)
    for shares, unchanged in ((weak, ()), (moved, relief.ELASTIC_STATES)):
        for beam, share in shares.items():
            shed = -from_far_ends(at_faces(beam), fars[beam], at_faces) * share
            final[beam] = _relieved(drafts[beam].course, units[beam], shed, solved)
        for beam, envelope in enveloped(shares, final).items():
            drafts[beam] = _replaced(drafts[beam], envelope, unchanged)
    for beam in filter(fars.get, wanted):
        runs[beam] = as_drawn(runs[beam], spans[beam])
        drafts[beam] = Draft.of(runs[beam], *drafts[beam].envelopes)
    joints = joint_forces([runs[b] for b in wanted], [final[b] for b in wanted], plan)
    return [
        _found(beam, drafts[beam], reliefs[beam], at_joints, solved)
        for beam, at_joints in zip(wanted, joints, strict=True)
    ]


def _widths(run: Run) -> Array | float:
    """Of web and flange together, where there is a flange."""
    overhangs = [sum(span.flange_mm) for span in run.spans]
    widths = [both + run.section.width_mm if both > 0 else 0.0 for both in overhangs]
    if len(widths) == 1:
        return widths[0]
    return np.array(widths)[span_of_station(run.spans, run.position_mm)]


def _elastic(run: Run, envelope: Envelope) -> Draft:
    course = Course([run])
    return Draft(course, (at_wide_supports(course, envelope),))


def _relieved(course: Course, unit: Array, shed: Array, solved: Solved) -> Array:
    """Only of gravity loads: the end moments under wind and earthquake hold the frame up."""
    moment, shear = course.lift(shed * solved.gravity[:, None, None])
    moved = unit.copy()
    moved[MOMENT] += moment
    moved[SHEAR] += shear
    return moved


def _replaced(draft: Draft, envelope: Envelope, unchanged: Sequence[State]) -> Draft:
    if not unchanged:
        return Draft(draft.course, (envelope,))
    kept = {
        state: one for state, one in draft.envelopes[0].by_state().items() if state in unchanged
    }
    return Draft(draft.course, tuple((envelope.by_state() | kept).values()))


def _found(
    beam: Chain, draft: Draft, moved: relief.Relief | None, joints: Envelope | None, solved: Solved
) -> Found:
    found = Found(drafts=(draft,), at_joints=joints, carries_others=_carries_others(beam, solved))
    if any(any(span.flange_mm) for span in draft.course.spans):
        found.assumptions.append(phrases.FLANGE())
    found.assumptions += top_bar_notes(beam.element, draft.course.runs[0])
    if bears_on_hooks(beam, draft.course.runs[0], solved):
        found.assumptions.append(phrases.HOOKS_ON_SUPPORTS())
    if moved:
        found.assumptions += moved.notes
        found.redistributed = moved.redistributed
    if "ultimate" in solved.plan.rows:
        share = moved.wanted.max() if moved else 0.0
        found.assumptions += relief.redistribution_notes(beam.element, share)
    found.assumptions += _neighbours(beam, draft, solved) if bars_known(beam.element) else ()
    return found


def _neighbours(beam: Chain, draft: Draft, solved: Solved) -> Iterator[Note]:
    """Where the span leans on a moment that the next beam is not known to be able to give."""
    moment = draft.ultimate_moments()
    for end in (0, -1):
        junction = beam.junctions[end]
        for other in () if junction.released else junction.in_line():
            element = other.chain.element
            if not bars_known(element):
                yield phrases.NEIGHBOUR_UNKNOWN()
            elif moment is not None and not other.released:
                bars = [bar for bar in element.reinforcement.bars if bar.extent != "span"]
                if element.section and draft.course.spans[end].flange_rise_mm > 0:
                    slab = [solved.model.flanges.at(other.chain, other.position)]
                    bars = list(with_top_bars(bars, element, element.section.height_mm, slab))
                flange = draft.course.runs[0].flange_bars
                bars += [replace(bar, start_mm=None, end_mm=None) for bar in flange]
                capacity = relief.top_capacity(element, bars, other.position)
                if -moment[:, end].min() > capacity / relief.TRIGGER:
                    yield phrases.NEIGHBOUR_WEAK(other=label(element))


def _carries_others(beam: Chain, solved: Solved) -> bool:
    carried = (
        other.goes(1) or not other.chain.upright
        for junction in beam.junctions
        for other in junction.joint.junctions
        if other is not junction and other not in junction.in_line() and junction not in beam.props
    )
    return beam.id in solved.model.flanges.under_slabs or any(carried)


def _needed(beam: Chain, position: float) -> bool:
    """Whether a cantilever relies on the moment at a bearing."""
    return holds_cantilever(min(beam.junctions, key=lambda j: abs(j.position - position)))


def _extremes(units: Sequence[Array]) -> list[list[list[float]]]:
    """For each beam, the most that unfactored loads give of each action, and of its reverse."""
    unit, bounds = joined(units)
    sums = [np.maximum(unit, 0).sum(axis=1), -np.minimum(unit, 0).sum(axis=1)]
    extremes: list[list[list[float]]] = np.maximum.reduceat(sums, bounds[:-1], axis=2).T.tolist()
    return extremes


def _actions(
    beam: Chain, section: Section, extremes: list[list[float]], solved: Solved
) -> tuple[int, ...]:
    """With the axial force, the torsion and the sideways bending where they are worth checking."""
    area, width, height = gross(section).area, section.width_mm, section.height_mm
    compression, tension = extremes[AXIAL]
    axial = compression > COMPRESSION_MPA * area or tension > TENSION_MPA * area
    wall = width * height / (2 * (width + height))  # EN 1992-1-1 6.3.2 (1)
    limit = NEEDED_TORSION_MPA if beam.id in solved.model.twisted else STRAY_TORSION_MPA
    torsion = max(extremes[TORSION]) > limit * 2 * (width - wall) * (height - wall) * wall
    braced = beam.id in solved.model.flanges.under_slabs
    minor = not braced and max(extremes[MOMENT_MINOR]) > MINOR_BENDING_MPA * height * width**2 / 6
    return beam_actions(axial, torsion, minor)
