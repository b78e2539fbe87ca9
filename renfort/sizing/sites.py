"""Top faces and the strips on them in world axes, to carry layouts from member to member."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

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
        return self.sized.element.frame.axes[[1, 0, 2] if self.direction == "y" else [0, 1, 2]]

    @cached_property
    def origin(self) -> Array:
        rise = self.runs[0].spans[0].flange_rise_mm
        return np.asarray(self.sized.element.frame.origin + rise * self.axes[2])

    @property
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
        return np.asarray(self.origin + np.column_stack([along, across]) @ self.axes[:2])

    def plan(self, along: Point, across: Point) -> shapely.Polygon:
        (start, end), (low, high) = along, across
        corners = self.to_world([start, end, end, start], [low, low, high, high])
        return shapely.Polygon(corners[:, :2])

    def in_line_with(self, other: "Top") -> bool:
        return (
            self.sized is not other.sized
            and self.sized.member.kind == other.sized.member.kind
            and abs(self.axes[0] @ other.axes[0]) > _PARALLEL
            and abs((other.origin - self.origin) @ self.axes[2]) < _SAME_LEVEL_MM
        )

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
    def lines(self) -> Point:
        """The strips' outer edges. A beam's take in its axis, so that its two sides meet."""
        lines = [*self.layout.offsets_mm, *[0.0] * (self.sized.member.kind == "beam")]
        half = (self.layout.width_mm or 0.0) / 2
        return min(lines) - half, max(lines) + half

    def with_layout(self, layout: Layout) -> tuple[Layout, ...]:
        """All the member's layouts, with another in the place of this one."""
        layouts = self.sized.verdict.strengthening
        return (*layouts[: self.number], layout, *layouts[self.number + 1 :])


def top_strips(everyone: Sequence[Sized]) -> Iterator[Site]:
    for sized in everyone:
        for number, layout in enumerate(sized.verdict.strengthening):
            site = Site(sized, layout.direction, number)
            if (layout.role, layout.face) == ("flexure", "top") and site.runs:
                yield site


def meetings(
    some: Sequence[shapely.Polygon], others: Sequence[shapely.Polygon]
) -> list[tuple[int, int]]:
    """The pairs that meet in plan."""
    if not some:
        return []
    one, other = shapely.STRtree(others).query(some, predicate="intersects").tolist()
    return sorted(zip(one, other, strict=True))
