"""One member for each beam, slab and column: its data, its forces and what stands in its way."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from math import inf
from typing import Literal

from renfort import completeness
from renfort.analysis import phrases
from renfort.analysis.doubts import label
from renfort.analysis.drafts import Draft
from renfort.analysis.members.beams import beam_members
from renfort.analysis.members.columns import column_members
from renfort.analysis.members.rounding import rounded_extremes, rounded_point, rounded_runs
from renfort.analysis.members.slabs import slab_member
from renfort.analysis.members.solved import Found, Solved
from renfort.analysis.members.tables import Tables
from renfort.analysis.properties import is_concrete
from renfort.analysis.stations import faces
from renfort.arrays import Array
from renfort.building import Element
from renfort.member import Member, Run
from renfort.notes import Note, unique
from renfort.reinforcement import END_COVER_MM, Face, is_zoned

log = logging.getLogger(__name__)

PLAIN_CONCRETE_MPA = 1.0  # hogging below this stress needs no bars
SAGGING_SHARE = 0.05  # of a member's greatest moment: less does not make a tension face

Source = Literal["geometry", "analysis_model", "table"]


def assemble(
    elements: Sequence[Element], solved: Solved, tables: Tables, doubts: Mapping[str, Note | None]
) -> list[Member]:
    """The elements' forces are worked out together, so they should be a few dozen at most."""
    return [
        _member(element, found, solved, tables, doubts[element.global_id])
        for element, found in zip(elements, _analysed(elements, solved), strict=True)
    ]


def _member(
    element: Element, found: Found, solved: Solved, tables: Tables, doubt: Note | None
) -> Member:
    assert element.kind in ("beam", "slab", "column")
    model, key = solved.model, element.global_id
    source: Source = "geometry" if model.roles else "analysis_model"
    if key in tables.rows and element.section:
        found, source = tables.member(element, found), "table"
        found.assumptions += _curtailment(element)
    else:
        found.reasons += [note for note in (model.reasons.get(key), doubt) if note]
        found.assumptions += _idealisation(element, solved) if found.drafts else []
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
        runs=rounded_runs(found.drafts),
        punching=tuple(rounded_point(point) for point in found.punching),
        at_joints=rounded_extremes(found.at_joints) if found.at_joints else None,
        carries_others=found.carries_others,
        redistributed=found.redistributed,
        stirrups_known=completeness.stirrups_known(element),
        installed=element.installed,
        force_source=source if found.drafts else None,
        reasons=_reasons(element, found),
        assumptions=unique((*element.assumptions, *found.assumptions)),
    )


def _analysed(elements: Sequence[Element], solved: Solved) -> list[Found]:
    try:
        return _analysed_together(elements, solved)
    except Exception as error:  # one element must not stop the rest
        if len(elements) > 1:
            return [_analysed([element], solved)[0] for element in elements]
        log.debug("no forces for %s", elements[0].global_id, exc_info=True)
        return [Found(reasons=[phrases.ANALYSIS_FAILED(cause=type(error).__name__)])]


def _analysed_together(elements: Sequence[Element], solved: Solved) -> list[Found]:
    placer, chains = solved.model.loader.placer, solved.model.topology.chains
    held = [
        e for e in elements if placer.holds(e.global_id) and solved.solution.solved(e.global_id)
    ]
    found = {e.global_id: _plate(e, solved) for e in held if e.global_id not in chains}
    lines = [chains[e.global_id] for e in held if e.global_id in chains]
    for kind, members in (("beam", beam_members), ("column", column_members)):
        own = [chain for chain in lines if chain.upright == (kind == "column")]
        for chain, one in zip(own, members(own, solved) if own else (), strict=True):
            one.reasons += [phrases.WRONG_WAY()] if chain.element.kind != kind else []
            found[chain.id] = one
    return [found.get(element.global_id) or Found() for element in elements]


def _plate(element: Element, solved: Solved) -> Found:
    if element.kind == "slab" and element.global_id in solved.model.loader.placer.decks:
        return slab_member(element, solved)
    return Found(reasons=[] if element.reasons else [phrases.WRONG_WAY()])


def _idealisation(element: Element, solved: Solved) -> Iterator[Note]:
    yield from solved.model.assumptions.get(element.global_id, ())
    if shapeless := solved.model.shapeless.get(element.storey):
        yield phrases.NEAR_SHAPELESS(other=label(shapeless[0]))
    yield from _curtailment(element)
    if element.concrete is None and is_concrete(element) and solved.model.roles:
        yield phrases.MODULUS_ASSUMED()


def _curtailment(element: Element) -> Iterator[Note]:
    steel = element.reinforcement
    if is_zoned(steel.bars, steel.mats, steel.stirrups):
        yield phrases.USUAL_CURTAILMENT()


def _reasons(element: Element, found: Found) -> tuple[Note, ...]:
    """What is out of scope needs no survey, so that reason stands alone."""
    final = completeness.out_of_scope(element)
    final = final or next((n for n in found.reasons if n.code == completeness.ON_GROUND.code), None)
    if final:
        return unique((final, *(n for n in found.reasons if n.code in phrases.LOOSE_CODES)))
    if not found.drafts:
        explained = found.reasons or element.reasons or not element.section
        reasons = found.reasons if explained else [phrases.NO_FORCES()]
        return unique((*element.reasons, *reasons, *completeness.missing(element)))
    gaps = (*completeness.missing_data(element), *_bare_faces(element, found.drafts))
    first = found.drafts[0].course.runs[0]
    if _cage_ends_at_face(element, first) and phrases.HOOKS_ON_SUPPORTS() not in found.assumptions:
        gaps += (phrases.BARS_END_WITH_BEAM(),)
    return unique((*element.reasons, *found.reasons, *gaps))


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


def _bare_faces(element: Element, drafts: Sequence[Draft]) -> Iterator[Note]:
    """The faces that have no bar where a span's moment is greatest, unless the user said so."""
    steel = element.reinforcement
    if element.kind == "column" or not completeness.bars_known(element) or steel.tendons:
        return
    loaded = [
        (draft.course, moment.max(axis=0).tolist(), (-moment.min(axis=0)).tolist())
        for draft in drafts
        if (moment := draft.ultimate_moments()) is not None
    ]
    peak = max((max(*sagging, *hogging) for _, sagging, hogging in loaded), default=0.0)
    for course, sagging, hogging in loaded:
        for run, spans in zip(course.runs, course.face_stations, strict=True):
            plain = PLAIN_CONCRETE_MPA * run.section.width_mm * run.section.height_mm**2 / 6
            sides: dict[Face, list[float]] = {
                "bottom": _peaks(course.position, sagging, spans, SAGGING_SHARE * peak),
                "top": _peaks(course.position, hogging, spans, plain),
            }
            for face, places in sides.items():
                bare = any(not _has_bar(run, face, x) for x in places)
                if bare and not completeness.stated_bare(element, face, run.direction):
                    yield completeness.bare_face(face, run.direction)


def _peaks(
    position: Array, moments: list[float], spans: list[tuple[int, int]], least: float
) -> list[float]:
    """Where each span's greatest moment is, if that is more than `least`."""
    return [
        position.item(moments.index(most, first))
        for first, last in spans
        if (most := max(moments[first : last + 1], default=least)) > least
    ]


def _has_bar(run: Run, face: Face, x: float) -> bool:
    """At a free end, bars are looked for behind the cover."""
    if run.spans and run.spans[0].start.kind == "free":
        x = max(x, run.spans[0].start.position_mm + END_COVER_MM)
    if run.spans and run.spans[-1].end.kind == "free":
        x = min(x, run.spans[-1].end.position_mm - END_COVER_MM)
    return any(
        (bar.start_mm is None or bar.start_mm <= x)
        and (bar.end_mm is None or x <= bar.end_mm)
        and completeness.face_of(bar, run.section.height_mm) == face
        for bar in run.bars + run.flange_bars
    )
