"""A column's cross-section with its bars, seen about its two principal axes."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from math import atan2, cos, inf, pi, radians, sin, sqrt
from typing import NamedTuple, TypeAlias

import numpy as np

from renfort.arrays import Array, Point, Ring
from renfort.columns.interaction import Branch, Outline, Surface, branches, surface
from renfort.sections.model import (
    ConcreteLaw,
    CrossSection,
    Layer,
    Slice,
    gross_properties,
    slices_of,
)
from renfort.shapes import Section

Laminates: TypeAlias = tuple[Layer, ...]
_SKEWS = tuple(radians(degrees) for degrees in (-30, -20, -10, 10, 20, 30))


class Rod(NamedTuple):
    """A bar where it crosses a section."""

    area: float
    offset: float
    depth: float
    diameter: float


@dataclass(frozen=True, slots=True, kw_only=True)
class View:
    """The section for bending about one axis. Depths run from its own top."""

    slices: tuple[Slice, ...]
    levels: tuple[tuple[float, float], ...]  # the depth and area of each layer of bars
    height: float
    centroid: float
    gyration: float  # i, of the concrete
    web: float  # b_w, for shear
    depth: float  # d, for shear: the lesser of the two senses
    tension_steel: float  # A_sl, likewise
    curvature_depth: float  # h / 2 + i_s (EN 1992-1-1 5.8.8.3(2))

    def section(
        self, law: ConcreteLaw, modulus: float, fy: float, limit: float = inf, more: Laminates = ()
    ) -> CrossSection:
        bars = (
            Layer(area=area, depth=depth, modulus=modulus, yield_stress=fy, limit=limit)
            for depth, area in self.levels
        )
        return CrossSection(self.slices, law, (*bars, *more), self.centroid)


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Cut:
    """Like columns share one instance, so that its diagrams are worked out once."""

    outline: Outline
    solid: bool  # a rectangle or circle without voids, which a wrap can confine
    rods: tuple[Rod, ...]
    views: tuple[View, View]
    skewed: tuple[tuple[tuple[float, View], ...], ...]  # for each view, others at an angle to it
    turn: Array  # from (moment, moment_minor) to the moments of the two views
    area: float
    steel: float

    @property
    def sides(self) -> tuple[float, float]:
        """The longer and the shorter side; both are the diameter of a circle."""
        first, second = (view.height for view in self.views)
        return max(first, second), min(first, second)

    @property
    def girth(self) -> float:
        return pi * self.sides[0] if self.outline == "circle" else 2 * sum(self.sides)

    @property
    def hoop_factor(self) -> float:
        """A hoop crosses a shear crack at an angle, which leaves π / 4 of its force."""
        return pi / 4 if self.outline == "circle" else 1.0

    def shape_factor(self, radius: float) -> float:
        """k_c: the share that arches between the rounded corners confine (AFGC 2.8.6, 2.8.7)."""
        if self.outline == "circle":
            return 1.0
        flats = (max(side - 2 * radius, 0.0) ** 2 for side in self.sides)
        return max(1 - sum(flats) / (3 * self.sides[0] * self.sides[1]), 0.0)


@lru_cache(maxsize=512)
def cut(section: Section, rods: tuple[Rod, ...]) -> Cut:
    outline = _outline(section)
    angle = _principal_angle(section) if outline == "other" else 0.0
    directions = _directions(angle)
    major, minor = (_view(section, rods, direction, outline) for direction in directions)
    skews = _SKEWS if outline == "other" else ()
    skewed = tuple(
        tuple((s, _view(section, rods, _directions(angle + s)[axis], outline)) for s in skews)
        for axis in (0, 1)
    )
    return Cut(
        outline=outline,
        solid=outline != "other" and not section.voids,
        rods=rods,
        views=(major, minor),
        skewed=skewed,
        turn=np.array(directions)[:, ::-1],
        area=section.area_mm2,
        steel=sum(rod.area for rod in rods),
    )


@lru_cache(maxsize=2048)
def surface_of(
    of: Cut,
    law: ConcreteLaw,
    modulus: float,
    fy: float,
    limit: float = inf,
    laminates: Laminates = (),
) -> Surface:
    """Laminates lie on the top and bottom faces, and serve about the major axis."""
    sides: list[Branch] = []
    for view, skewed, more in zip(of.views, of.skewed, (laminates, ()), strict=True):
        sagging, hogging = branches(view.section(law, modulus, fy, limit, more))
        # In a lopsided section the neutral axis tilts, to where the section is weakest.
        for skew, other in skewed:
            tilted = branches(other.section(law, modulus, fy, limit))
            sagging = sagging.within(tilted[0], 1 / cos(skew))
            hogging = hogging.within(tilted[1], 1 / cos(skew))
        sides += (sagging, hogging)
    strength = float(law.strength + law.slope * law.ultimate_strain)
    return surface(tuple(sides), of.outline, of.area * strength + of.steel * fy)


def _directions(angle: float) -> tuple[Point, Point]:
    """Those of the depths of the two views, in (offset, depth)."""
    return (sin(angle), cos(angle)), (cos(angle), -sin(angle))


def _outline(section: Section) -> Outline:
    if section.shape == "circle":
        return "circle"
    width, height = np.ptp(np.array(section.outline), axis=0)
    chamfered = section.area_mm2 >= 0.95 * width * height and not section.voids
    return "rectangle" if section.shape == "rectangle" or chamfered else "other"


def _principal_angle(section: Section) -> float:
    """About any other axis, bending would pull the section sideways too."""
    root = sqrt(0.5)
    depthwise, across, diagonal = (
        float(gross_properties(_slices(section, direction)[0])[2])
        for direction in ((0.0, 1.0), (1.0, 0.0), (root, root))
    )
    product, half = diagonal - (depthwise + across) / 2, (depthwise - across) / 2
    if abs(product) < 1e-4 * (depthwise + across):
        return 0.0
    return atan2(product if half >= 0 else -product, abs(half)) / 2


def _slices(section: Section, direction: Point) -> tuple[tuple[Slice, ...], float]:
    """The concrete with depths along a direction, and where its top lies along that direction."""
    dx, dy = direction
    top = min(x * dx + y * dy for x, y in section.outline)

    def turned(ring: Ring) -> Ring:
        return tuple((x * dy - y * dx, x * dx + y * dy - top) for x, y in ring)

    return slices_of(turned(section.outline), tuple(map(turned, section.voids))), top


def _view(section: Section, rods: tuple[Rod, ...], direction: Point, outline: Outline) -> View:
    slices, top = _slices(section, direction)
    area, centroid, inertia = map(float, gross_properties(slices))
    layers: dict[float, float] = defaultdict(float)
    for rod in rods:
        layers[round(rod.offset * direction[0] + rod.depth * direction[1] - top, 2)] += rod.area
    levels, height = tuple(sorted(layers.items())), float(slices[-1].bottom)
    spread = sum(a * (y - centroid) ** 2 for y, a in levels) / sum(layers.values())
    mirrored = tuple((height - y, a) for y, a in levels)
    depths, areas = zip(
        *(_chord(side, height, outline) for side in (levels, mirrored)), strict=True
    )
    return View(
        slices=slices,
        levels=levels,
        height=section.width_mm if outline == "circle" else height,
        centroid=centroid,
        gyration=sqrt(inertia / area),
        web=area / height * 2 / sqrt(pi) if outline == "circle" else _web(slices, height),
        depth=min(depths),
        tension_steel=min(areas),
        curvature_depth=height / 2 + sqrt(spread),
    )


def _chord(
    levels: tuple[tuple[float, float], ...], height: float, outline: Outline
) -> tuple[float, float]:
    """The depth and area of the tension bars: the far quarter, or half of a circle."""
    for share in (0.55,) if outline == "circle" else (0.75, 0.55):
        if area := sum(a for y, a in levels if y > share * height):
            return sum(a * y for y, a in levels if y > share * height) / area, area
    return 0.8 * height, 0.0


def _web(slices: tuple[Slice, ...], height: float) -> float:
    """The least width over the middle half of the height."""
    widths = []
    for part in slices:
        if part.bottom > height / 4 and part.top < 3 * height / 4:
            ends = np.array([part.top, part.bottom])
            within = np.clip(ends, height / 4, 3 * height / 4)
            widths.append(np.interp(within, ends, np.array([part.top_width, part.bottom_width])))
    return float(np.min(widths))
