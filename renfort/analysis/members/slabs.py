"""A slab's design strips and punching points, with their steel."""

from dataclasses import replace

from renfort.analysis.doubts import label
from renfort.analysis.members import relief
from renfort.analysis.members.bars import strip_bars
from renfort.analysis.members.solved import Found, Solved
from renfort.analysis.slabs.phrases import UNDER_COVERING
from renfort.building import Element
from renfort.member import PunchingPoint
from renfort.reinforcement import Direction


def slab_member(element: Element, solved: Solved) -> Found:
    found = Found(assumptions=[*solved.designer.assumptions(element.global_id)])
    if covering := solved.model.loader.covered.get(element.global_id):
        found.assumptions.append(UNDER_COVERING(other=label(covering)))
    drafts, moved = [], 0.0
    for draft, own in solved.strips.relieved(element.global_id):
        if own:
            found.assumptions += own.notes
            found.redistributed |= own.redistributed
            moved = max(moved, own.wanted[own.wanted > own.weak].max(initial=0.0))
        drafts.append(draft)
    found.drafts = tuple(drafts)
    found.assumptions += relief.redistribution_notes(element, moved)
    points = solved.designer.punching(element.global_id)
    found.punching = tuple(_reinforced_point(element, point) for point in points)
    return found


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
