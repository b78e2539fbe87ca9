"""A slab's design strips and punching points, with their steel."""

from dataclasses import replace

import numpy as np

from renfort.analysis.doubts import label
from renfort.analysis.members import relief
from renfort.analysis.members.bars import placed_bars, strip_bars
from renfort.analysis.members.joints import at_wide_supports
from renfort.analysis.members.solved import Found, Solved
from renfort.analysis.members.spans import face_stations
from renfort.analysis.slabs.phrases import UNDER_COVERING
from renfort.arrays import Array
from renfort.building import Element
from renfort.member import Forces, PunchingPoint, Run
from renfort.reinforcement import Direction


def slab_member(element: Element, solved: Solved) -> Found:
    found = Found(assumptions=[*solved.designer.assumptions(element.global_id)])
    if covering := solved.model.loader.covered.get(element.global_id):
        found.assumptions.append(UNDER_COVERING(other=label(covering)))
    strips = (
        reinforced_strip(element, _stiffened(run))
        for run in solved.designer.strips(element.global_id)
    )
    moved = [0.0]
    found.runs = tuple(_relieved(element, strip, found, moved) for strip in strips)
    found.assumptions += relief.redistribution_notes(element, np.array(moved))
    points = solved.designer.punching(element.global_id)
    found.punching = tuple(_reinforced_point(element, point) for point in points)
    return found


def _stiffened(strip: Run) -> Run:
    forces = at_wide_supports(strip, strip.forces)
    return strip if forces is strip.forces else replace(strip, forces=forces)


def reinforced_strip(element: Element, strip: Run) -> Run:
    assert strip.direction is not None and strip.band_mm is not None
    steel = element.reinforcement
    bars = strip_bars(steel.mats, strip.direction, strip.band_mm)
    bars_placed = placed_bars(bars, strip.spans, strip.section.height_mm)
    return replace(strip, bars=bars_placed, tendons=steel.tendons)


def _relieved(element: Element, strip: Run, found: Found, moved: list[float]) -> Run:
    ultimate = strip.forces.get("ultimate")
    kinds = {bearing.kind for span in strip.spans for bearing in (span.start, span.end)}
    movable = (
        kinds - {"free"} if element.analysis.redistribution else kinds - {"free", "continuous"}
    )
    if not movable or ultimate is None or ultimate.moment is None:
        return strip
    ends = face_stations(strip.spans, strip.position_mm)
    hogging, needed = -ultimate.moment.min(axis=0)[ends], [False] * (len(ends) + 1)
    weak = relief.weak_end_shares(element, strip, hogging, needed)
    shares = np.maximum(relief.redistribution_shares(element, strip, hogging, needed), weak)
    found.redistributed |= bool((shares > weak).any())
    moved.append(float(shares[shares > weak].max(initial=0.0)))
    if not shares.any():
        return strip
    found.assumptions += relief.weak_end_notes(strip, weak * hogging)
    forces = {
        state: _lifted(strip, forces, weak if state in relief.ELASTIC_STATES else shares)
        for state, forces in strip.forces.items()
    }
    return replace(strip, forces=forces)


def _lifted(strip: Run, forces: Forces, shares: Array) -> Forces:
    """The rows are branches of envelopes, so each gets the worse of the lifts that may go with it.

    Sagging moments and shears take what comes off the greatest hogging; hogging moments lose only
    their own row's share.
    """
    if forces.moment is None:
        return forces
    own = np.maximum(-forces.moment[:, face_stations(strip.spans, strip.position_mm)], 0)
    least, _ = relief.lift(strip.spans, strip.position_mm, own * shares)
    most, shear = relief.lift(strip.spans, strip.position_mm, own.max(axis=0) * shares)
    sags = forces.moment >= 0
    moment = forces.moment + np.where(sags, most, least)
    if forces.shear is None:
        return replace(forces, moment=moment)
    return replace(forces, moment=moment, shear=forces.shear + shear * (forces.shear * shear > 0))


def _reinforced_point(element: Element, point: PunchingPoint) -> PunchingPoint:
    along_x, along_y = (_tension_steel(element, point, direction) for direction in ("x", "y"))
    return replace(point, area_mm2_m=(along_x[0], along_y[0]), depth_mm=(along_x[1], along_y[1]))


def _tension_steel(
    element: Element, point: PunchingPoint, direction: Direction
) -> tuple[float, float]:
    """The area per metre over the column and 3 d each side, and its depth: EN 1992-1-1 6.4.4."""
    assert element.section is not None
    height, axis = element.section.height_mm, "xy".index(direction)
    half = point.size_mm[1 - axis] / 2 + 3 * 0.8 * height
    across, along = point.centre_mm[1 - axis], point.centre_mm[axis]
    limit = element.length_mm if axis else element.section.width_mm
    band = (max(across - half, 0.0), min(across + half, limit))
    wrong = "span" if point.face == "top" else "support"
    mats = [m for m in element.reinforcement.mats if m.face == point.face and m.extent != wrong]
    reach = point.size_mm[axis] / 2
    bars = [
        bar
        for bar in strip_bars(
            mats, direction, band if band[1] > band[0] else (across - half, across + half)
        )
        if (bar.start_mm is None or bar.start_mm < along + reach)
        and (bar.end_mm is None or bar.end_mm > along - reach)
    ]
    area = sum(bar.area_mm2 for bar in bars)
    if not area:
        return 0.0, round(0.8 * height, 1)
    depth = sum(bar.area_mm2 * bar.depth_mm for bar in bars) / area
    return round(area, 1), round(height - depth if point.face == "top" else depth, 1)
