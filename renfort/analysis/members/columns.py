"""A column's run: a span for each storey, with its effective lengths and its forces."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from renfort.analysis import phrases
from renfort.analysis.envelopes import MOMENT, MOMENT_MINOR, SHEAR, SHEAR_MINOR, column_forces
from renfort.analysis.members.bars import cut_offs, placed_bars, placed_stirrups
from renfort.analysis.members.joints import joint_forces
from renfort.analysis.members.lengths import effective_length
from renfort.analysis.members.solved import Found, Solved
from renfort.analysis.members.spans import (
    column_bearings,
    faces,
    span_of_station,
    stations,
)
from renfort.analysis.topology import Chain, Junction
from renfort.arrays import Array
from renfort.member import Run, Span

STATIONS = 5
CRACKED_DRIFT = 2.0  # half the uncracked stiffness, EN 1998-1 4.3.1 (7)
COMPANION = 0.3  # of the other directions, EN 1998-1 4.3.3.5.1


def column_member(column: Chain, solved: Solved) -> Found:
    element, found = column.element, Found(carries_others=True)
    steel, section = element.reinforcement, element.section or column.lines[0].section
    storeys = list(pairwise(column_bearings(column)))
    spans = tuple(
        _buckling(Span(start=start, end=end), (a, b), solved, found)
        for (a, start), (b, end) in storeys
    )
    position = stations(spans, STATIONS, marks=cut_offs(steel.bars))
    span = span_of_station(spans, position)
    unit = solved.solution.line_forces(column.id, position)
    if solved.of_kind("seismic").any():
        found.assumptions.append(phrases.SEISMIC_DRIFT())
        spans = tuple(
            _seismic(one, (a, b), unit[..., span == number], solved)
            for number, (one, ((a, _), (b, _))) in enumerate(zip(spans, storeys, strict=True))
        )
    if element.analysis.base is None and any(j.joint.supports for j in column.junctions):
        found.assumptions += [phrases.BASE_FIXED()] if solved.model.roles else []
    run = Run(
        section=section,
        bars=placed_bars(steel.bars, spans, section.height_mm),
        stirrups=placed_stirrups(steel.stirrups, spans),
        tendons=steel.tendons,
        spans=spans,
        position_mm=position,
        forces=column_forces(unit, solved.plan, span),
    )
    found.runs, found.at_joints = (run,), joint_forces(run, unit, solved.plan)
    return found


def _sways(ends: tuple[Junction, Junction]) -> Array:
    """The directions in which `moment` and `moment_minor` bend the column, as rows."""
    return ends[0].chain.axes[::-1]


def _buckling(span: Span, ends: tuple[Junction, Junction], solved: Solved, found: Found) -> Span:
    column = ends[0].chain
    braced = column.element.analysis.braced
    if braced is None:
        middle = float(ends[0].point[2] + ends[1].point[2]) / 2
        grounded = all(end.joint.supports for end in ends)
        braced = grounded or solved.bracing.braces(column, middle)
        if not grounded:
            found.assumptions.append(phrases.BRACED() if braced else phrases.UNBRACED())
    start, end = faces(span)
    major, minor = (effective_length(ends, end - start, sway, braced) for sway in _sways(ends))
    lengths = (round(major + 1e-3, -1), round(minor + 1e-3, -1))
    return replace(span, effective_length_mm=lengths, braced=braced)


def _seismic(span: Span, ends: tuple[Junction, Junction], unit: Array, solved: Solved) -> Span:
    """The chord rotation is the storey's drift over its clear height; the shear span is M / V."""
    cases = solved.of_kind("seismic")
    start, end = faces(span)
    position = np.array([junction.position for junction in ends])
    moves = solved.solution.line_displacements(ends[0].chain.id, position)[:, cases]
    drifts = abs(_sways(ends) @ (moves[..., 1] - moves[..., 0]))
    drift = (1 - COMPANION) * drifts.max(axis=1) + COMPANION * drifts.sum(axis=1)
    major, minor = np.round(CRACKED_DRIFT * drift / (end - start), 6).tolist()
    arms = []
    for moment, shear in ((MOMENT, SHEAR), (MOMENT_MINOR, SHEAR_MINOR)):
        moments, shears = (abs(unit[action, cases]).max(axis=1) for action in (moment, shear))
        case = shears.argmax()
        arm = moments[case] / shears[case] if shears[case] > 1 else (end - start) / 2
        arms.append(float(round(min(arm, end - start), -1)))
    return replace(span, chord_rotation=(major, minor), shear_span_mm=(arms[0], arms[1]))
