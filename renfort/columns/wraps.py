"""The layouts on a column: their defaults, and which of them lie at a height."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import ceil, sqrt

from renfort.columns import phrases
from renfort.columns.cuts import Cut
from renfort.layout import Layout
from renfort.notes import Note
from renfort.products import Product
from renfort.rules import phrases as shared

RADIUS_MM = 35.0  # AFGC 2.8.17
SHARPEST_MM = 13.0  # a sharper corner cuts the fibres (ACI 440.2R-08 13.1)
FLATTEST_DEG = 75.0  # fibres further from a hoop confine little, and resist shear one way only
TIE_MM = 8.0  # a usual tie, round the corner bars
OVERLAP_MM = 200.0  # as in Sadone's tests; above the 100 of AFGC and the 150 of SIA 166
FLOOR_GAP_MM = 50.0  # a wrap that stops this near a floor still confines the end section


def name(product: Product) -> str:
    return product.name or product.id


def thickness(layout: Layout) -> float:
    return layout.layers * (layout.thickness_mm or 0.0)


def gap(wrap: Layout) -> float:
    """Clear, between two bands."""
    return max((wrap.spacing_mm or 0.0) - (wrap.width_mm or 0.0), 0.0)


def smeared(wrap: Layout) -> float:
    """The thickness of a continuous wrap of as much fibre."""
    width = wrap.width_mm or 1.0
    return thickness(wrap) * width / (width + gap(wrap))


def stiffness(wrap: Layout | None) -> float:
    return 0.0 if wrap is None else smeared(wrap) * wrap.product.modulus_mpa


def rupture_strain(product: Product) -> float:
    """The lesser of the stated strain and the one at which the strength is reached."""
    strength = product.strength_mpa or product.characteristic_strength_mpa
    reached = (strength or product.design_stress_mpa or 0.0) / product.modulus_mpa
    return min(product.rupture_strain or reached, reached)


def least_overlap(product: Product, ply_mm: float) -> float:
    """AFGC 2.8.19."""
    if product.interlaminar_strength_mpa is None or product.strength_mpa is None:
        return 100.0
    return max(product.strength_mpa * ply_mm / product.interlaminar_strength_mpa, 100.0)


def complete(layout: Layout, of: Cut, start: float, end: float) -> Layout:
    """With every field that its role uses. What is not stated runs from `start` to `end`."""
    sizes = layout.product.sizes_mm
    width = layout.width_mm or max((size[0] for size in sizes), default=300.0)
    ply = layout.thickness_mm or min(
        (size[1] for size in sizes if size[0] == width),
        default=min((size[1] for size in sizes), default=None),
    )
    start = start if layout.start_mm is None else layout.start_mm
    end = end if layout.end_mm is None else layout.end_mm
    layout = replace(layout, width_mm=width, thickness_mm=ply, start_mm=start, end_mm=end)
    if layout.role == "flexure":
        count = layout.count or len(layout.offsets_mm) or 1
        pitch = flat_width(of) / count
        offsets = tuple(round(pitch * (index - (count - 1) / 2), 1) for index in range(count))
        face = layout.face or "bottom"
        return replace(layout, count=count, face=face, offsets_mm=layout.offsets_mm or offsets)
    spread = (end - start - width) / (layout.count - 1) if layout.count and layout.count > 1 else 0
    spacing = layout.spacing_mm or max(spread, width)
    bands = (end - start) / width if spacing <= width else (end - start - width) / spacing + 1
    overlap = max(OVERLAP_MM, 50.0 * ceil(least_overlap(layout.product, ply or 0.0) / 50))
    return replace(
        layout,
        scheme=layout.scheme or "closed",
        spacing_mm=spacing,
        count=layout.count or max(ceil(bands - 1e-6), 1),
        corner_radius_mm=layout.corner_radius_mm or (None if of.outline == "circle" else RADIUS_MM),
        overlap_mm=layout.overlap_mm or overlap,
    )


def flat_width(of: Cut) -> float:
    """What the rounded corners leave of the top and bottom faces."""
    return of.views[1].height - 2 * RADIUS_MM


def widest_radius(of: Cut) -> float:
    """Any more rounding would bare the ties at the corners."""
    inset = min(min(view.levels[0][0], view.height - view.levels[-1][0]) for view in of.views)
    reach = max(rod.diameter for rod in of.rods) / 2 + TIE_MM
    return min(max((sqrt(2) * inset - reach) / (sqrt(2) - 1), RADIUS_MM), of.sides[1] / 2)


def faults(layout: Layout, of: Cut) -> Iterator[Note]:
    """What keeps a layout from counting under any rule set."""
    product = name(layout.product)
    if layout.thickness_mm is None:
        yield shared.INCOMPLETE_LAYOUT(product=product, key="thickness_mm")
    if layout.layers > (layout.product.max_layers or layout.layers):
        yield shared.TOO_MANY_LAYERS(product=product, most=layout.product.max_layers)
    if layout.role == "flexure":
        fits = (layout.count or 1) * (layout.width_mm or 0.0) <= flat_width(of)
        if of.outline != "rectangle" or not fits:
            yield shared.DOES_NOT_FIT(product=product)
    elif layout.role == "punching" or layout.scheme != "closed" or layout.product.form != "fabric":
        yield phrases.CLOSED_ONLY()
    elif layout.angle_deg < FLATTEST_DEG:
        yield phrases.INCLINED(least=FLATTEST_DEG)
    elif of.outline == "other":
        yield phrases.SHAPE()
    elif (layout.overlap_mm or 0.0) < (
        least := least_overlap(layout.product, layout.thickness_mm or 0)
    ):
        yield phrases.OVERLAP(least=least)
    elif of.outline == "rectangle" and not (
        SHARPEST_MM <= (layout.corner_radius_mm or 0.0) <= widest_radius(of)
    ):
        yield phrases.CORNERS(least=SHARPEST_MM, most=widest_radius(of))


def edges(layouts: Sequence[Layout]) -> list[float]:
    """A station just within and just beyond each end of each layout."""
    tips = (x for layout in layouts for x in (layout.start_mm, layout.end_mm) if x is not None)
    return [x + step for x in tips for step in (-1.0, 1.0)]


def covers(layout: Layout, position: float, start: float, end: float) -> bool:
    """In a storey whose clear height runs from `start` to `end`."""
    low, high = layout.start_mm or 0.0, layout.end_mm or 0.0
    if end - start > 2 * FLOOR_GAP_MM:
        position = min(max(position, start + FLOOR_GAP_MM), end - FLOOR_GAP_MM)
    return low <= position <= high


def wrap_at(layouts: Sequence[Layout], position: float, start: float, end: float) -> Layout | None:
    """The stiffest wrap at a height. Continuous wraps of one product, laid over it, add plies."""
    here = [w for w in layouts if w.role != "flexure" and covers(w, position, start, end)]
    if len(here) < 2:
        return here[0] if here else None
    # Two wraps that only meet at this height do not add up.
    past = [wrap for wrap in here if covers(wrap, position + 0.5, start, end)]
    best = max(past or here, key=stiffness)
    alike = [w for w in past if (w.product, w.thickness_mm) == (best.product, best.thickness_mm)]
    if gap(best) or len(alike) < 2:
        return best
    return replace(best, layers=sum(wrap.layers for wrap in alike if not gap(wrap)))


def weakest(
    layouts: Sequence[Layout], low: float, high: float, start: float, end: float
) -> Layout | None:
    """The least wrap between two heights; None if any part is bare."""
    cuts = sorted({low, high, *(x for x in edges(layouts) if low < x < high)})
    middles = [(a + b) / 2 for a, b in pairwise(cuts) if b - a > 2] or [low]
    return min((wrap_at(layouts, x, start, end) for x in middles), key=stiffness)
