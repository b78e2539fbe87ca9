"""The one run of a member file: its span, its stations, and the forces along it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from renfort import simple_span
from renfort.analysis.phrases import USUAL_CURTAILMENT
from renfort.building import Element
from renfort.errors import InputError
from renfort.member import Run, Span
from renfort.notes import Note
from renfort.reinforcement import Bar, Stirrups, Tendon, is_zoned
from renfort.shapes import Section
from services.inputs import phrases
from services.inputs.files import Document
from services.inputs.keys import build, checked_table, require
from services.inputs.member_actions import ACTION_KEYS, forces_along, with_seismic_demand
from services.inputs.reinforcing import check_tendon


def read_run(
    document: Document, head: dict[str, Any], element: Element, section: Section, bars: list[Bar]
) -> Run:
    table, place = document.table("actions")
    actions = checked_table(table, ACTION_KEYS, place)
    length, width = element.length_mm, head.get("support_width_mm", 0.0)
    if width and width >= length / 2:
        raise InputError(f"{document.label}: support_width_mm needs a span_mm over twice as long")
    if element.kind == "column":
        spans = _column_span(element, actions, place)
    elif actions.keys() & {"chord_rotation", "shear_span_mm"}:
        raise InputError(f"{place}: chord_rotation and shear_span_mm apply to a column only")
    else:
        spans = (simple_span.simple_span(length, width),) if length else ()
    run = Run(
        section=section,
        bars=tuple(bars),
        stirrups=element.reinforcement.stirrups,
        tendons=_tendons(document, section, element.kind),
        spans=spans,
        position_mm=np.zeros(1),
        forces={},
    )
    run = _with_ends(run, document.label)
    position = simple_span.stations(spans[0], _cut_offs(run)) if spans else run.position_mm
    if element.kind == "column":
        position, length = np.unique(position[[0, len(position) // 2, -1]]), 0.0
    return replace(run, position_mm=position, forces=forces_along(actions, position, length))


def _column_span(element: Element, actions: dict[str, Any], place: str) -> tuple[Span, ...]:
    """With no length of its own, a column is as long as its other lengths suggest."""
    effective = element.column.effective_length_mm or 0.0
    if not (element.length_mm or effective) and "chord_rotation" in actions:
        require(actions, ["shear_span_mm"], place)
    length = element.length_mm or max(effective, 2 * max(actions.get("shear_span_mm", [0.0])))
    span = replace(simple_span.simple_span(length), braced=element.analysis.braced is not False)
    return (with_seismic_demand(span, actions),) if length else ()


def _cut_offs(run: Run) -> list[float]:
    steel: list[Bar | Stirrups] = [*run.bars, *run.stirrups]
    return [end for one in steel for end in (one.start_mm, one.end_mm) if end is not None]


def _with_ends(run: Run, label: str) -> Run:
    """Bars over the supports or in the span get the ends that they would have in a building."""
    zoned = is_zoned(run.bars, run.stirrups)
    if not run.spans and (zoned or _cut_offs(run)):
        raise InputError(
            f"{label}: bars with zones or ends need span_mm; give it, or leave them out"
        )
    if not zoned:
        return run
    from renfort.analysis.members.bars import placed_bars, placed_stirrups  # slow to import

    bars = placed_bars(run.bars, run.spans, run.section.height_mm)
    return replace(run, bars=bars, stirrups=placed_stirrups(run.stirrups, run.spans))


def _tendons(document: Document, section: Section, kind: str) -> tuple[Tendon, ...]:
    tendons = []
    for table, place in document.blocks("tendons"):
        tendons.append(build(Tendon, table, place))
        check_tendon(tendons[-1], section, kind, place)
    return tuple(tendons)


def run_assumptions(element: Element, run: Run) -> Iterator[Note]:
    steel = element.reinforcement
    if is_zoned(steel.bars, steel.mats, steel.stirrups):
        yield USUAL_CURTAILMENT()
    if element.kind == "column":
        return
    if run.spans:
        yield phrases.SIMPLE_SPAN(span=element.length_mm)
    if "ultimate" in run.forces and run.forces["ultimate"].shear is None:
        yield phrases.SHEAR_NOT_GIVEN()
