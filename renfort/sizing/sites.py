"""Top faces and the strips on them in world axes, to carry layouts from member to member."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean

import numpy as np
import shapely

from renfort.analysis.points import dot, step
from renfort.arrays import Point, Vector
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

    @property
    def axes(self) -> tuple[Vector, Vector, Vector]:
        frame = self.sized.element.frame
        return (frame.y, frame.x, frame.z) if self.direction == "y" else (frame.x, frame.y, frame.z)

    @cached_property
    def origin(self) -> Vector:
        frame = self.sized.element.frame
        return _moved(frame.origin, self.runs[0].spans[0].flange_rise_mm, frame.z)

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

    def to_world(self, along: float, across: float) -> Vector:
        x, y, _ = self.axes
        return _moved(_moved(self.origin, along, x), across, y)

    def to_local(self, point: Vector) -> Point:
        """Along and across."""
        (x, y, _), arm = self.axes, step(self.origin, point)
        return dot(arm, x), dot(arm, y)

    @property
    def ground(self) -> tuple[Point, Point]:
        """What it covers, along and across."""
        return self.along, self.across

    def takes(self, layout: Layout, source: "Top") -> Layout:
        """The same strips in this member's frame."""
        offsets, ends = layout.offsets_mm, extent(layout)
        tips = (self.to_local(source.to_world(end, offsets[0]))[0] for end in ends)
        lines = (self.to_local(source.to_world(sum(ends) / 2, each))[1] for each in offsets)
        start, end = sorted(float(round(tip)) for tip in tips)
        across = tuple(sorted(round(10 * line) / 10 for line in lines))
        return replace(
            layout, start_mm=start, end_mm=end, offsets_mm=across, direction=self.direction
        )


def _moved(point: Vector, by: float, way: Vector) -> Vector:
    return point[0] + by * way[0], point[1] + by * way[1], point[2] + by * way[2]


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
    def centre(self) -> Vector:
        """Of the strips, in world axes."""
        return self.to_world(sum(extent(self.layout)) / 2, fmean(self.layout.offsets_mm))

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


class Grounds:
    """What some top faces, or the strips on them, cover in plan."""

    def __init__(self, tops: Sequence[Top]) -> None:
        self.tops = tops
        self.origins = np.array([top.origin for top in tops]).reshape(-1, 3)
        self.axes = np.array([top.axes for top in tops]).reshape(-1, 3, 3)
        self.kinds = np.array([top.sized.member.kind == "beam" for top in tops])
        ground = np.array([top.ground for top in tops]).reshape(-1, 2, 2)
        corners = np.stack([ground[:, 0, [0, 1, 1, 0]], ground[:, 1, [0, 0, 1, 1]]], axis=-1)
        self.plans = shapely.polygons(self.origins[:, None, :2] + corners @ self.axes[:, :2, :2])


def meetings(own: Grounds, their: Grounds) -> list[tuple[int, int]]:
    """The pairs, from two members of a kind, that lie in line at one level and meet in plan."""
    one, other = shapely.STRtree(their.plans).query(own.plans)
    level = np.einsum("ij,ij->i", their.origins[other] - own.origins[one], own.axes[one, 2])
    near = (np.abs(level) < _SAME_LEVEL_MM) & (own.kinds[one] == their.kinds[other])
    one, other = one[near], other[near]
    meet = np.abs(np.einsum("ij,ij->i", own.axes[one, 0], their.axes[other, 0])) > _PARALLEL
    meet[meet] = shapely.intersects(own.plans[one[meet]], their.plans[other[meet]])
    pairs = zip(one[meet].tolist(), other[meet].tolist(), strict=True)
    return sorted((i, j) for i, j in pairs if own.tops[i].sized is not their.tops[j].sized)
