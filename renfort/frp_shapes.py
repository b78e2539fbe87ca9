"""The true geometry of a layout's strips and wraps on its element."""

from dataclasses import dataclass
from math import ceil, radians, sin, tan

import numpy as np

from renfort.arrays import Point, Vector
from renfort.building import Element, Solid
from renfort.frp_profiles import (
    ALONG_X,
    ALONG_Y,
    Profile,
    Wrapping,
    band_profiles,
    helix_profiles,
    strip_profile,
)
from renfort.layout import Layout
from renfort.member import Member, Span
from renfort.shapes import Section

SLOT_COVER_MM = 1.0  # of adhesive over a slotted strip


@dataclass(frozen=True, slots=True)
class Ribbon:
    """A profile, swept straight and repeated, in the element's own axes."""

    profile: Profile
    length: float  # of the sweep
    copies: list[Vector]  # where each copy is moved to


def solids(element: Element, layout: Layout, member: Member | None = None) -> list[Solid]:
    """The layout as closed bodies in world axes; see `ribbons`."""
    return [_solid(element, ribbon) for ribbon in ribbons(element, layout, member)]


def ribbons(element: Element, layout: Layout, member: Member | None = None) -> list[Ribbon]:
    """The layout's pieces; none where the element has no section or the layout no size.

    The member's spans, where given, lift top strips on to the slab above a beam and lean inclined
    bands towards their support.
    """
    start, end = extent(element, layout)
    if element.section is None or not layout.width_mm or not layout.thickness_mm or end <= start:
        return []
    span = _span_at(member, (start + end) / 2) if element.kind == "beam" else None
    if is_wrap(layout):
        return _bands(element, element.section, layout, span)
    return [_strips(element, element.section, layout, span.flange_rise_mm if span else 0.0)]


def is_wrap(layout: Layout) -> bool:
    return layout.role in ("shear", "confinement")


def extent(element: Element, layout: Layout) -> Point:
    """Where the layout starts and ends; an end that is not given is the element's."""
    start, end = layout.start_mm, layout.end_mm
    if start is not None and end is not None:
        return start, end
    low, high = _bounds(element, 1 if layout.direction == "y" else 0)
    return low if start is None else start, high if end is None else end


def overruns(element: Element, layout: Layout) -> bool:
    """Whether the layout runs on past its element, as top strips do over a support."""
    start, end = extent(element, layout)
    low, high = _bounds(element, 1 if layout.direction == "y" else 0)
    return start < low - 1 or end > high + 1


def piece_count(element: Element, layout: Layout) -> int:
    """Strips side by side, or bands along the member, in one layer."""
    if layout.offsets_mm and not is_wrap(layout):
        return len(layout.offsets_mm)
    if layout.count:
        return layout.count
    if is_wrap(layout):
        low, high = extent(element, layout)
        pitch = layout.spacing_mm or layout.width_mm
    else:
        low, high = _across(element, layout)
        pitch = layout.spacing_mm
    return max(1, ceil((high - low) / pitch - 1e-9)) if pitch else 1


def wrapping_of(section: Section, layout: Layout) -> Wrapping:
    return Wrapping(section, layout.scheme or "closed", layout.height_mm)


def _bounds(element: Element, axis: int) -> Point:
    corners = [point[axis] for plate in element.plates for point in plate.outline]
    return (min(corners), max(corners)) if corners else (0.0, element.length_mm)


def _across(element: Element, layout: Layout) -> Point:
    """The face that strips with no stated offsets are spread over."""
    section = element.section
    if element.kind == "slab" or section is None:
        return _bounds(element, 0 if layout.direction == "y" else 1)
    if layout.face == "top" and section.flange_width_mm:
        return -section.flange_width_mm / 2, section.flange_width_mm / 2
    half = section.width_mm / 2
    return section.web_offset_mm - half, section.web_offset_mm + half


def _span_at(member: Member | None, position_mm: float) -> Span | None:
    spans = member.runs[0].spans if member and member.runs else ()
    return next(
        (s for s in spans if position_mm <= s.end.position_mm), spans[-1] if spans else None
    )


def _centred(middle: float, count: int, pitch: float) -> list[float]:
    return [middle + (index - (count - 1) / 2) * pitch for index in range(count)]


def _strips(element: Element, section: Section, layout: Layout, rise_mm: float) -> Ribbon:
    start, end = extent(element, layout)
    offsets = list(layout.offsets_mm)
    if not offsets:
        low, high = _across(element, layout)
        count = piece_count(element, layout)
        offsets = _centred((low + high) / 2, count, layout.spacing_mm or (high - low) / count)
    width, thickness = layout.width_mm or 0.0, (layout.thickness_mm or 0.0) * layout.layers
    level, outwards = (rise_mm, 1.0) if layout.face == "top" else (-section.height_mm, -1.0)
    if layout.mounting == "slotted":  # on edge, inside the cover
        level -= outwards * (width + SLOT_COVER_MM)
        width, thickness = thickness, width
    along_y = layout.direction == "y"
    return Ribbon(
        strip_profile(width, level, outwards * thickness, ALONG_Y if along_y else ALONG_X),
        end - start,
        [(offset, start, 0.0) if along_y else (start, offset, 0.0) for offset in offsets],
    )


def _bands(element: Element, section: Section, layout: Layout, span: Span | None) -> list[Ribbon]:
    start, end = extent(element, layout)
    middle, count = (start + end) / 2, piece_count(element, layout)
    width = min((layout.width_mm or 0.0) / sin(radians(layout.angle_deg)), end - start)
    pitch = layout.spacing_mm or (end - start) / count
    if pitch <= width + 1e-6:  # edge to edge: one sheet
        count, width = 1, end - start
    pitch = min(pitch, (end - start - width) / max(count - 1, 1))
    copies = [(place - width / 2, 0.0, 0.0) for place in _centred(middle, count, pitch)]
    wrapping, thickness = wrapping_of(section, layout), (layout.thickness_mm or 0.0) * layout.layers
    if layout.helix and wrapping.closed and count > 1:
        turn = helix_profiles(wrapping, thickness, copies[1][0] - copies[0][0])
        return [Ribbon(profile, width, copies[:-1]) for profile in turn]
    # Inclined fibres rise towards the support, as bent-up bars do.
    mid_span = span.start.position_mm + span.end.position_mm if span else element.length_mm
    lean = tan(radians(90 - layout.angle_deg)) * (1 if middle < mid_span / 2 else -1)
    return [Ribbon(profile, width, copies) for profile in band_profiles(wrapping, thickness, lean)]


def _solid(element: Element, ribbon: Ribbon) -> Solid:
    corners, moves, triangles = ribbon.profile.tube
    vertices = corners + ribbon.length * moves + np.array(ribbon.copies)[:, None]
    first = np.arange(0, len(corners) * len(vertices), len(corners))
    return Solid(
        vertices=element.frame.to_world(vertices.reshape(-1, 3)),
        triangles=(triangles + first[:, None, None]).reshape(-1, 3),
    )
