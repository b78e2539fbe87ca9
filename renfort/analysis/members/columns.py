"""A column's run: a span for each storey, with its effective lengths and its forces."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from renfort.analysis import phrases
from renfort.analysis.drafts import MOMENT, MOMENT_MINOR, SHEAR, SHEAR_MINOR, Draft
from renfort.analysis.envelopes import column_envelope
from renfort.analysis.fem.diagrams import Cuts
from renfort.analysis.members.bars import cut_offs, placed_bars, placed_stirrups
from renfort.analysis.members.joints import joint_forces
from renfort.analysis.members.lengths import effective_lengths
from renfort.analysis.members.solved import Found, Solved
from renfort.analysis.members.spans import column_bearings
from renfort.analysis.stations import faces, span_of_station, stations
from renfort.analysis.topology import Chain, Junction
from renfort.arrays import Array
from renfort.member import Bearing, Run, Span

STATIONS = 5
CRACKED_DRIFT = 2.0  # half the uncracked stiffness, EN 1998-1 4.3.1 (7)
COMPANION = 0.3  # of the other directions, EN 1998-1 4.3.3.5.1


def column_members(columns: Sequence[Chain], solved: Solved) -> list[Found]:
    founds = [Found(carries_others=True) for _ in columns]
    floors = [column_bearings(column) for column in columns]
    runs = [_run(*each, solved) for each in zip(columns, floors, founds, strict=True)]
    cuts = [Cuts(column.id, run.position_mm) for column, run in zip(columns, runs, strict=True)]
    units = solved.solution.forces_at(cuts)
    if solved.seismic.any():
        runs = _with_drifts(
            runs, [[junction for junction, _ in own] for own in floors], units, solved
        )
    joints = joint_forces(runs, units, solved.plan)
    for found, run, unit, at_joints in zip(founds, runs, units, joints, strict=True):
        envelope = column_envelope(unit, solved.plan, span_of_station(run.spans, run.position_mm))
        found.drafts, found.at_joints = (Draft.of(run, envelope),), at_joints
    return founds


def _run(
    column: Chain, floors: list[tuple[Junction, Bearing]], found: Found, solved: Solved
) -> Run:
    element = column.element
    steel, section = element.reinforcement, element.section or column.lines[0].section
    spans = tuple(
        _buckling(Span(start=start, end=end), (a, b), solved, found)
        for (a, start), (b, end) in pairwise(floors)
    )
    if solved.seismic.any():
        found.assumptions.append(phrases.SEISMIC_DRIFT())
    if element.analysis.base is None and any(j.joint.supports for j in column.junctions):
        found.assumptions += [phrases.BASE_FIXED()] if solved.model.roles else []
    return Run(
        section=section,
        bars=placed_bars(steel.bars, spans, section.height_mm),
        stirrups=placed_stirrups(steel.stirrups, spans),
        tendons=steel.tendons,
        spans=spans,
        position_mm=stations(spans, STATIONS, marks=cut_offs(steel.bars)),
        forces={},
    )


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
    major, minor = effective_lengths(ends, end - start, braced)
    lengths = (round(major + 1e-3, -1), round(minor + 1e-3, -1))
    return replace(span, effective_length_mm=lengths, braced=braced)


def _with_drifts(
    runs: list[Run], floors: list[list[Junction]], units: list[Array], solved: Solved
) -> list[Run]:
    storeys = [ends for own in floors for ends in pairwise(own)]
    cuts = [Cuts(a.chain.id, np.array([a.position, b.position])) for a, b in storeys]
    drifts = (  # in the planes of `moment` and `moment_minor`
        abs(ends[0].chain.axes[::-1] @ (moves[:, solved.seismic, 1] - moves[:, solved.seismic, 0]))
        for ends, moves in zip(storeys, solved.solution.displacements_at(cuts), strict=True)
    )
    found = []
    for run, unit in zip(runs, units, strict=True):
        span, shaken = span_of_station(run.spans, run.position_mm), unit[:, solved.seismic]
        spans = [
            _seismic(one, next(drifts), shaken[..., span == n]) for n, one in enumerate(run.spans)
        ]
        found.append(replace(run, spans=tuple(spans)))
    return found


def _seismic(span: Span, drifts: Array, unit: Array) -> Span:
    """The chord rotation is the storey's drift over its clear height; the shear span is M / V."""
    start, end = faces(span)
    drift = (1 - COMPANION) * drifts.max(axis=1) + COMPANION * drifts.sum(axis=1)
    major, minor = np.round(CRACKED_DRIFT * drift / (end - start), 6).tolist()
    arms = []
    for moment, shear in ((MOMENT, SHEAR), (MOMENT_MINOR, SHEAR_MINOR)):
        moments, shears = (abs(unit[action]).max(axis=1) for action in (moment, shear))
        case = shears.argmax()
        arm = moments[case] / shears[case] if shears[case] > 1 else (end - start) / 2
        arms.append(float(round(min(arm, end - start), -1)))
    return replace(span, chord_rotation=(major, minor), shear_span_mm=(arms[0], arms[1]))
