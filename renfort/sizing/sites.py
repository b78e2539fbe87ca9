"""Top faces and the strips on them in world axes, to carry layouts from member to member."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean

import numpy as np
import shapely

from renfort.arrays import Array, Point
from renfort.layout import Layout
from renfort.member import Run
from renfort.reinforcement import Direction
from renfort.rules.placing import extent
from renfort.sizing.proposals import Sized

_SAME_LEVEL_MM = 20.0
_PARALLEL = 0.9999  # a cosine: under one degree


@dataclass(frozen=True, eq=False)
class Top:
    """A member's top face, with axes along one direction of strips, across it, and up."""

    sized: Sized
    direction: Direction | None

    @cached_property
    def runs(self) -> list[Run]:
        return [r for r in self.sized.member.runs if r.spans and r.direction == self.direction]

    @cached_property
    def axes(self) -> Array:
        axes = self.sized.element.frame.axes
        return axes.take((1, 0, 2), 0) if self.direction == "y" else axes

    @cached_property
    def origin(self) -> Array:
        rise = self.runs[0].spans[0].flange_rise_mm
        origin = np.array(self.sized.element.frame.origin)
        return origin + rise * self.axes[2] if rise else origin

    @cached_property
    def along(self) -> Point:
        """From the first support's axis to the last one's."""
        first = min(run.spans[0].start.position_mm for run in self.runs)
        return first, max(run.spans[-1].end.position_mm for run in self.runs)

    @property
    def across(self) -> Point:
        """Of a slab, its design strips; of a beam, its axis."""
        bands = [run.band_mm or (-1.0, 1.0) for run in self.runs]
        return min(low for low, _ in bands), max(high for _, high in bands)

    def to_world(self, along: Sequence[float], across: Sequence[float]) -> Array:
        return np.asarray(self.origin + np.array([along, across]).T @ self.axes[:2])

    @property
    def ground(self) -> tuple[Point, Point]:
        """What it covers, along and across."""
        return self.along, self.across

    def takes(self, layout: Layout, source: "Top") -> Layout:
        """The same strips in this member's frame."""
        offsets, ends = layout.offsets_mm, extent(layout)
        tips = source.to_world(ends, [offsets[0]] * 2)
        lines = source.to_world([sum(ends) / 2] * len(offsets), offsets)
        start, end = (np.sort((tips - self.origin) @ self.axes[0]).round() + 0.0).tolist()
        across = np.sort((lines - self.origin) @ self.axes[1]).round(1) + 0.0
        moved = replace(layout, start_mm=start, end_mm=end, offsets_mm=tuple(across.tolist()))
        return replace(moved, direction=self.direction)


@dataclass(frozen=True, eq=False)
class Site(Top):
    """A top face with one of its layouts."""

    number: int  # among the member's layouts

    @property
    def layout(self) -> Layout:
        return self.sized.verdict.strengthening[self.number]

    @property
    def ground(self) -> tuple[Point, Point]:
        """To the strips' outer edges. A beam's take in its axis, so that its sides meet."""
        lines = [*self.layout.offsets_mm, *[0.0] * (self.sized.member.kind == "beam")]
        half = (self.layout.width_mm or 0.0) / 2
        return extent(self.layout), (min(lines) - half, max(lines) + half)

    @cached_property
    def centre(self) -> list[float]:
        """Of the strips, in world axes."""
        along, across = sum(extent(self.layout)) / 2, fmean(self.layout.offsets_mm)
        return list(self.origin + along * self.axes[0] + across * self.axes[1])

    def with_layout(self, layout: Layout) -> tuple[Layout, ...]:
        """All the member's layouts, with another in the place of this one."""
        layouts = self.sized.verdict.strengthening
        return (*layouts[: self.number], layout, *layouts[self.number + 1 :])


def top_faces(everyone: Sequence[Sized]) -> Iterator[Top]:
    for sized in everyone:
        for direction in (None,) if sized.member.kind == "beam" else ("x", "y"):
            if (top := Top(sized, direction)).runs:
                yield top


def top_strips(everyone: Sequence[Sized]) -> Iterator[Site]:
    for sized in everyone:
        for number, layout in enumerate(sized.verdict.strengthening):
            site = Site(sized, layout.direction, number)
            if (layout.role, layout.face) == ("flexure", "top") and site.runs:
                yield site


def meetings(some: Sequence[Top], others: Sequence[Top]) -> list[tuple[int, int]]:
    """The pairs, from two members of a kind, that lie in line at one level and meet in plan."""
    if not some or not others:
        return []
    own = _Grounds(some)
    their = own if others is some else _Grounds(others)
    one, other = shapely.STRtree(their.plans).query(own.plans)
    level = np.einsum("ij,ij->i", their.origins[other] - own.origins[one], own.axes[one, 2])
    near = (np.abs(level) < _SAME_LEVEL_MM) & (own.kinds[one] == their.kinds[other])
    one, other = one[near], other[near]
    meet = np.abs(np.einsum("ij,ij->i", own.axes[one, 0], their.axes[other, 0])) > _PARALLEL
    meet[meet] = shapely.intersects(own.plans[one[meet]], their.plans[other[meet]])
    pairs = zip(one[meet].tolist(), other[meet].tolist(), strict=True)
    return sorted((i, j) for i, j in pairs if some[i].sized is not others[j].sized)


class _Grounds:
    def __init__(self, tops: Sequence[Top]) -> None:
        self.origins = np.array([top.origin for top in tops])
        self.axes = np.array([top.axes for top in tops])
        self.kinds = np.array([top.sized.member.kind == "beam" for top in tops])
        ground = np.array([top.ground for top in tops])
        corners = np.stack([ground[:, 0, [0, 1, 1, 0]], ground[:, 1, [0, 0, 1, 1]]], axis=-1)
        self.plans = shapely.polygons(self.origins[:, None, :2] + corners @ self.axes[:, :2, :2])
