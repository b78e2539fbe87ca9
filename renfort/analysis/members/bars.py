"""The steel of a run: surveyed bars given their ends, and a slab's mats cut into strips."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from renfort.analysis.space import area_of, polygons
from renfort.analysis.stations import Course, faces
from renfort.arrays import Point, Ring
from renfort.completeness import face_of
from renfort.member import Run, Span
from renfort.reinforcement import Bar, Direction, Extent, Mat, Stirrups, Tendon

# Shares of the clear span, from the support's face: the usual curtailment.
SUPPORT_BARS = 0.25
SPAN_BARS = 0.1

Reach = tuple[float | None, float | None]


def placed_bars(bars: Iterable[Bar], spans: tuple[Span, ...], height: float) -> tuple[Bar, ...]:
    bars = tuple(bars)
    if not spans or all(bar.extent == "all" for bar in bars):
        return bars
    through = {face_of(bar, height) for bar in bars if bar.extent != "span"}
    placed: list[Bar] = []
    for bar in bars:
        if bar.extent == "all":
            placed.append(bar)
        elif bar.extent == "span" and face_of(bar, height) not in through:
            placed.append(replace(bar, extent="all"))  # the only bars of a face reach the supports
        else:
            reaches = _reaches(spans, bar.extent, SPAN_BARS)
            placed += [replace(bar, start_mm=a, end_mm=b, extent="all") for a, b in reaches]
    return tuple(placed)


def placed_stirrups(sets: tuple[Stirrups, ...], spans: tuple[Span, ...]) -> tuple[Stirrups, ...]:
    placed: list[Stirrups] = []
    for one in sets:
        if one.extent == "all" or not spans:
            placed.append(one)
        else:
            reaches = _reaches(spans, one.extent, SUPPORT_BARS)
            placed += [replace(one, start_mm=a, end_mm=b, extent="all") for a, b in reaches]
    return tuple(placed)


def cut_offs(pieces: Iterable[Bar | Stirrups]) -> set[float]:
    return {x for one in pieces for x in (one.start_mm, one.end_mm) if x is not None}


def _reaches(spans: tuple[Span, ...], extent: Extent, short: float) -> list[Reach]:
    """The stretches over the supports, or in the spans, `short` of a span from each face."""
    share = SUPPORT_BARS if extent == "support" else short
    middles: list[tuple[float, float]] = []
    for span in spans:
        start, end = faces(span)
        if "free" not in (span.start.kind, span.end.kind):  # a cantilever is all support
            middles.append(
                (round(start + share * (end - start)), round(end - share * (end - start)))
            )
    if extent == "span":
        return list(middles)
    return [(a[1], b[0]) for a, b in pairwise([(None, None), *middles, (None, None)])]


def reinforced_strips(course: Course, mats: tuple[Mat, ...], tendons: tuple[Tendon, ...]) -> Course:
    return Course(reinforced_strip(strip, mats, tendons) for strip in course.runs)


def reinforced_strip(strip: Run, mats: tuple[Mat, ...], tendons: tuple[Tendon, ...]) -> Run:
    assert strip.direction is not None and strip.band_mm is not None
    bars = strip_bars(mats, strip.direction, strip.band_mm)
    return replace(
        strip, bars=placed_bars(bars, strip.spans, strip.section.height_mm), tendons=tendons
    )


def strip_bars(mats: Iterable[Mat], direction: Direction, band: Point) -> Iterator[Bar]:
    """The bars of a band, per metre of its width."""
    for mat in mats:
        if mat.direction != direction:
            continue
        for start, end, share in _coverage(mat, band):
            yield Bar(
                area_mm2=round(mat.area_mm2_m * share, 1),
                diameter_mm=mat.diameter_mm,
                depth_mm=mat.depth_mm,
                start_mm=start,
                end_mm=end,
                hook_start_mm=mat.hook_start_mm,
                hook_end_mm=mat.hook_end_mm,
                extent=mat.extent,
            )


def _coverage(mat: Mat, band: Point) -> Iterator[tuple[float | None, float | None, float]]:
    """Where a mat's bars start and end in a band, and the share of the band that they fill."""
    if mat.region is None:
        yield None, None, 1.0
        return
    corners = mat.region if mat.direction == "x" else tuple((y, x) for x, y in mat.region)
    along, across = zip(*corners, strict=True)
    low, high = max(band[0], min(across)), min(band[1], max(across))
    first, last, width = min(along), max(along), band[1] - band[0]
    if high <= low:
        return
    if _is_rectangle(corners):
        if (filled := round(high) - round(low)) and last - first > 2:
            yield float(round(first)), float(round(last)), filled / width
        return
    first, last = first - 1, last + 1
    inside = area_of(corners) & shapely.box(first, low, last, high)
    # Bars of several lengths, round an opening or along a skew edge, are taken lane by lane.
    steps = np.unique(np.round(shapely.get_coordinates(inside)[:, 1]))
    for a, b in pairwise(steps.tolist()):
        lane = inside & shapely.box(first, (a + b) / 2 - 0.25, last, (a + b) / 2 + 0.25)
        for piece in polygons(lane):
            start, _, end, _ = piece.bounds
            yield float(round(start)), float(round(end)), (b - a) / width


def _is_rectangle(corners: Ring) -> bool:
    """With its sides along the axes."""
    sides = pairwise((*corners, corners[0]))
    return len(set(corners)) == len(corners) == 4 and all(
        a[0] == b[0] or a[1] == b[1] for a, b in sides
    )
