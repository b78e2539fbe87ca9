"""The concrete of each span, with the slab that acts as its flange."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from renfort.arrays import Array, Point
from renfort.member import Bearing, Run, Span
from renfort.sections.model import Slice, gross_properties, slices_of
from renfort.shapes import Section

SCALARS = ("height", "area", "centroid", "inertia", "web", "web_height", "face_width", "solid")


@dataclass(frozen=True, slots=True, eq=False)
class Profile:
    lift: float  # how far the slab's top lies above the member's
    slices: Array  # sense × (top, bottom, top width, bottom width) × slice
    scalars: Array  # sense × SCALARS
    soffit: tuple[Point, ...]  # the flat stretches of each face, as offsets
    top: tuple[Point, ...]
    height: float
    web: float
    web_height: float
    enclosable: bool  # a wrap can go right round it


def spans_of(run: Run) -> tuple[Span, ...]:
    """The run's spans; for a section alone, one of no length."""
    if run.spans:
        return run.spans
    here = Bearing(position_mm=float(run.position_mm[0]))
    return (Span(start=here, end=here),)


def profile(section: Section, span: Span) -> Profile:
    thickness = span.flange_thickness_mm
    return _profile(section, span.flange_mm, thickness, span.flange_rise_mm if thickness else 0.0)


@lru_cache(maxsize=1024)
def _profile(section: Section, overhangs: Point, thickness: float, rise: float) -> Profile:
    own = _array(slices_of(section.outline, section.voids))
    lift = max(rise, 0.0)
    own[:2] += lift
    height = float(own[1].max())
    parts, top = own.copy(), _flats(section, own[0, 0] - lift)
    if lift and own[2, 0] == own[3, 0]:
        parts[0, 0] = 0.0
    elif lift:
        parts = np.column_stack([(0.0, lift, own[2, 0], own[2, 0]), parts])
    if thickness and sum(overhangs):
        upper = lift - rise
        flange = (upper, min(upper + thickness, height), sum(overhangs), sum(overhangs))
        parts = np.column_stack([parts, flange])
        if top and rise > -1:
            top = ((top[0][0] - overhangs[0], top[-1][1] + overhangs[1]),)
    area, centroid, inertia = gross_properties(tuple(Slice(*part) for part in parts.T.tolist()))
    web, soffit = _web(own), _flats(section, height - lift)
    outer = _array(slices_of(section.outline, ()))  # a wrap does not see the voids
    straight = outer[2, -1] == outer[3, -1] and abs(outer[2, -1] - _web(outer)) < 1
    slab_soffit = lift - rise + thickness if thickness else 0.0
    free = max(height - max(outer[0, -1] + lift, slab_soffit), 0.0) * straight
    solid = straight and not section.voids and (section.shape != "polygon" or own.shape[1] <= 2)
    scalars = [
        (height, area, depth, inertia, web, free, sum(b - a for a, b in face), solid)
        for depth, face in ((centroid, soffit), (height - centroid, top))
    ]
    mirrored = np.array([height - parts[1], height - parts[0], parts[3], parts[2]])
    enclosable = bool(straight and outer.shape[1] == 1 and not thickness)
    return Profile(
        lift, np.array([parts, mirrored]), np.array(scalars, dtype=float), soffit, top,
        height, web, float(free), enclosable,
    )  # fmt: skip


def _array(slices: tuple[Slice, ...]) -> Array:
    rows = [(part.top, part.bottom, part.top_width, part.bottom_width) for part in slices]
    return np.array(rows, dtype=float).T


def _web(slices: Array) -> float:
    """The least width between the chords."""
    top, bottom, upper, lower = slices
    height = bottom.max() - top.min()
    low, high = top.min() + 0.15 * height, top.min() + 0.85 * height
    between = (bottom > low) & (top < high)
    share = (np.clip([top, bottom], low, high) - top) / (bottom - top)
    return float((upper + share * (lower - upper))[:, between].min())


def _flats(section: Section, level: float) -> tuple[Point, ...]:
    ring = section.outline
    sides = zip(ring, (*ring[1:], ring[0]), strict=True)
    level_sides = (s for s in sides if abs(s[0][1] - level) < 1 and abs(s[1][1] - level) < 1)
    flats: list[Point] = []
    for low, high in sorted((min(a[0], b[0]), max(a[0], b[0])) for a, b in level_sides):
        if flats and low - flats[-1][1] < 1:
            low = flats.pop()[0]
        flats.append((low, high))
    return tuple(flats)
