"""One member for each beam, slab and column: its data, its forces and what stands in its way."""

import logging
from collections.abc import Iterator
from math import inf
from typing import Literal

import numpy as np

from renfort import completeness
from renfort.analysis import phrases
from renfort.analysis.doubts import label
from renfort.analysis.members.beams import beam_member
from renfort.analysis.members.columns import column_member
from renfort.analysis.members.rounding import rounded_forces, rounded_point, rounded_runs
from renfort.analysis.members.slabs import slab_member
from renfort.analysis.members.solved import Found, Solved
from renfort.analysis.members.spans import faces, span_of_station
from renfort.analysis.members.tables import Tables
from renfort.analysis.properties import is_concrete
from renfort.arrays import Array
from renfort.building import Element
from renfort.member import Member, Run
from renfort.notes import Note, unique
from renfort.reinforcement import Bar, Face

log = logging.getLogger(__name__)

PLAIN_CONCRETE_MPA = 1.0  # hogging below this stress needs no bars
SAGGING_SHARE = 0.05  # of a member's greatest moment: less does not make a tension face
END_COVER_MM = 77.0  # bars that stop within this of a beam's end stop with it

Source = Literal["geometry", "analysis_model", "table"]


def assemble(element: Element, solved: Solved, tables: Tables, doubt: Note | None) -> Member:
    assert element.kind in ("beam", "slab", "column")
    model, key = solved.model, element.global_id
    found = _analysed(element, solved)
    source: Source = "geometry" if model.roles else "analysis_model"
    if key in tables.rows and element.section:
        found, source = tables.member(element, found), "table"
    else:
        found.reasons += [note for note in (model.reasons.get(key), doubt) if note]
        found.assumptions += _idealisation(element, solved) if found.runs else []
    return Member(
        global_id=key,
        name=element.name,
        kind=element.kind,
        storey=element.storey,
        length_mm=element.length_mm if element.section else None,
        section=element.section,
        concrete=element.concrete,
        steel=element.steel,
        settings=element.settings,
        column=element.column,
        runs=rounded_runs(found.runs),
        punching=tuple(rounded_point(point) for point in found.punching),
        at_joints=found.at_joints and rounded_forces([found.at_joints])[0],
        carries_others=found.carries_others,
        redistributed=found.redistributed,
        stirrups_known=completeness.stirrups_known(element),
        installed=element.installed,
        force_source=source if found.runs else None,
        reasons=_reasons(element, found),
        assumptions=unique((*element.assumptions, *found.assumptions)),
    )


def _analysed(element: Element, solved: Solved) -> Found:
    key = element.global_id
    if not solved.model.loader.placer.holds(key) or not solved.solution.solved(key):
        return Found()
    chain = solved.model.topology.chains.get(key)
    try:
        if chain is None:
            lying = key in solved.model.loader.placer.decks and element.kind == "slab"
            reasons = [] if element.reasons else [phrases.WRONG_WAY()]
            return slab_member(element, solved) if lying else Found(reasons=reasons)
        found = column_member(chain, solved) if chain.upright else beam_member(chain, solved)
    except Exception as error:  # one element must not stop the rest
        log.debug("no forces for %s", key, exc_info=True)
        return Found(reasons=[phrases.ANALYSIS_FAILED(cause=type(error).__name__)])
    if chain.upright != (element.kind == "column") or element.kind == "slab":
        found.reasons.append(phrases.WRONG_WAY())
    return found


def _idealisation(element: Element, solved: Solved) -> Iterator[Note]:
    yield from solved.model.assumptions.get(element.global_id, ())
    if shapeless := solved.model.shapeless.get(element.storey):
        yield phrases.NEAR_SHAPELESS(other=label(shapeless[0]))
    steel = element.reinforcement
    if any(
        one.extent != "all" for group in (steel.bars, steel.mats, steel.stirrups) for one in group
    ):
        yield phrases.USUAL_CURTAILMENT()
    if element.concrete is None and is_concrete(element) and solved.model.roles:
        yield phrases.MODULUS_ASSUMED()


def _reasons(element: Element, found: Found) -> tuple[Note, ...]:
    """What is out of scope needs no survey, so that reason stands alone."""
    final = completeness.out_of_scope(element)
    final = final or next((n for n in found.reasons if n.code == completeness.ON_GROUND.code), None)
    if final:
        return unique((final, *(n for n in found.reasons if n.code in phrases.LOOSE_CODES)))
    if not found.runs:
        explained = found.reasons or element.reasons or not element.section
        reasons = found.reasons if explained else [phrases.NO_FORCES()]
        return unique((*element.reasons, *reasons, *completeness.missing(element)))
    gaps = (*completeness.missing_data(element), *_bare_faces(element, found.runs))
    loose = [phrases.BARS_END_WITH_BEAM()] if _cage_ends_at_face(element, found.runs[0]) else []
    return unique((*element.reasons, *found.reasons, *gaps, *loose))


def _cage_ends_at_face(element: Element, run: Run) -> bool:
    """Whether a beam and all its bars were drawn up to a support and no further.

    That says nothing of their anchorage, whereas bars that stop short inside a longer beam do.
    """
    if element.kind != "beam" or not run.bars or not run.spans:
        return False
    first, last = run.spans[0], run.spans[-1]
    starts = [-inf if bar.start_mm is None else bar.start_mm for bar in run.bars]
    ends = [inf if bar.end_mm is None else bar.end_mm for bar in run.bars]
    sides = (  # how far the beam, and its longest bar, run past each face
        (first.start, faces(first)[0], faces(first)[0] - min(starts)),
        (last.end, element.length_mm - faces(last)[1], max(ends) - faces(last)[1]),
    )
    return any(
        bearing.kind != "free" and solid < END_COVER_MM and solid - END_COVER_MM < steel < 1
        for bearing, solid, steel in sides
    )


def _bare_faces(element: Element, runs: tuple[Run, ...]) -> Iterator[Note]:
    """The faces that have no bar where a span's moment is greatest, unless the user said so."""
    steel = element.reinforcement
    if element.kind == "column" or not completeness.bars_known(element) or steel.tendons:
        return
    if all(_covered(run, "bottom") and _covered(run, "top") for run in runs):
        return
    moments = [
        (run, forces.moment)
        for run in runs
        if (forces := run.forces.get("ultimate")) and forces.moment is not None
    ]
    peak = max((float(abs(moment).max()) for _, moment in moments), default=0.0)
    for run, moment in moments:
        plain = PLAIN_CONCRETE_MPA * run.section.width_mm * run.section.height_mm**2 / 6
        sagging, hogging = moment.max(axis=0) - SAGGING_SHARE * peak, -moment.min(axis=0) - plain
        sides: tuple[tuple[Face, Array], ...] = (("bottom", sagging), ("top", hogging))
        for face, excess in sides:
            if not completeness.stated_bare(element, face, run.direction) and _bare(
                run, face, excess
            ):
                yield completeness.bare_face(face, run.direction)


def _bars_of(run: Run, face: Face) -> list[Bar]:
    height = run.section.height_mm
    return [b for b in (*run.bars, *run.flange_bars) if completeness.face_of(b, height) == face]


def _covered(run: Run, face: Face) -> bool:
    """Whether a bar of a face runs past every station."""
    first, last = float(run.position_mm[0]), float(run.position_mm[-1])
    return any(_passes(bar, first) and _passes(bar, last) for bar in _bars_of(run, face))


def _passes(bar: Bar, x: float) -> bool:
    return (bar.start_mm is None or bar.start_mm <= x) and (bar.end_mm is None or x <= bar.end_mm)


def _bare(run: Run, face: Face, excess: Array) -> bool:
    if excess.max() <= 0:
        return False
    bars = _bars_of(run, face)
    span = span_of_station(run.spans, run.position_mm)
    for number in np.unique(span[excess > 0]):
        x = run.position_mm[np.where(span == number, excess, 0.0).argmax()]
        if not any(_passes(bar, x) for bar in bars):
            return True
    return False
