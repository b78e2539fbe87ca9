"""One set of top strips over a support, where the members on both sides each sized their own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil

import numpy as np
import shapely

from renfort.arrays import Array
from renfort.layout import Layout
from renfort.rules.placing import extent, strip_of
from renfort.sizing import phrases
from renfort.sizing.cost import cost_per_mm
from renfort.sizing.proposals import Change, Proposal, Sized

_SAME_LEVEL_MM = 20.0
_PARALLEL = 0.9999  # a cosine: under one degree
_LONGER_MM = 300.0  # at each end, where stronger strips need more room to be anchored


@dataclass(frozen=True, slots=True, eq=False)
class _Site:
    """A member's top strips, in axes of their own: along them, across them, and up."""

    sized: Sized
    number: int  # among the member's layouts
    layout: Layout
    origin: Array
    axes: Array

    def to_world(self, along: Sequence[float], across: Sequence[float]) -> Array:
        return np.asarray(self.origin + np.column_stack([along, across]) @ self.axes[:2])

    def footprint(self) -> shapely.Polygon:
        """In plan. A beam's takes in its axis, so that strips on either side of it meet."""
        (start, end), half = extent(self.layout), (self.layout.width_mm or 0.0) / 2
        lines = [*self.layout.offsets_mm, *[0.0] * (self.sized.member.kind == "beam")]
        low, high = min(lines) - half, max(lines) + half
        return shapely.Polygon(
            self.to_world([start, end, end, start], [low, low, high, high])[:, :2]
        )

    def in_line_with(self, other: "_Site") -> bool:
        return (
            self.sized is not other.sized
            and self.sized.member.kind == other.sized.member.kind
            and abs(self.axes[0] @ other.axes[0]) > _PARALLEL
            and abs((other.origin - self.origin) @ self.axes[2]) < _SAME_LEVEL_MM
        )

    def takes(self, layout: Layout, source: "_Site") -> Layout:
        """The same strips in this member's frame."""
        offsets, ends = layout.offsets_mm, extent(layout)
        tips = source.to_world(ends, [offsets[0]] * 2)
        lines = source.to_world([sum(ends) / 2] * len(offsets), offsets)
        start, end = np.sort((tips - self.origin) @ self.axes[0]).round() + 0.0
        across = np.sort((lines - self.origin) @ self.axes[1]).round(1) + 0.0
        return replace(
            layout,
            start_mm=float(start),
            end_mm=float(end),
            offsets_mm=tuple(across.tolist()),
            direction=self.layout.direction,
        )


def shared_supports(everyone: Sequence[Sized]) -> Iterator[Proposal]:
    sites = [site for sized in everyone for site in _sites(sized)]
    for group in _overlapping(sites):
        members = frozenset(site.sized for site in group)
        # Each anchor was placed for its own member, so anchored strips stay as they are.
        free = len(members) == len(group) and not any(site.layout.anchored for site in group)
        if len(members) > 1:
            yield Proposal(members, _versions(group) if free else iter(()), (phrases.NOT_SHARED(),))


def _sites(sized: Sized) -> Iterator[_Site]:
    frame, spans = sized.element.frame, sized.member.runs[0].spans
    for number, layout in enumerate(sized.verdict.strengthening):
        if spans and (layout.role, layout.face) == ("flexure", "top"):
            axes = frame.axes[[1, 0, 2]] if layout.direction == "y" else frame.axes
            origin = frame.origin + spans[0].flange_rise_mm * axes[2]
            yield _Site(sized, number, layout, origin, axes)


def _overlapping(sites: Sequence[_Site]) -> list[list[_Site]]:
    """Groups that are linked by overlaps: strips over a short span may join three members."""
    if not sites:
        return []
    footprints = [site.footprint() for site in sites]
    pairs = shapely.STRtree(footprints).query(footprints, predicate="intersects")
    groups = [[index] for index in range(len(sites))]
    for one, other in pairs.T.tolist():
        if groups[one] is not groups[other] and sites[one].in_line_with(sites[other]):
            joined = sorted(groups[one] + groups[other])
            for index in joined:
                groups[index] = joined
    return [[sites[i] for i in group] for index, group in enumerate(groups) if group[0] == index]


def _versions(group: list[_Site]) -> Iterator[list[Change]]:
    """Each member's strips over the ground of them all, the heaviest first."""
    for keeper in sorted(group, key=_heaviest_first):
        for generous in (False, True):
            whole = _covering(keeper, [keeper.takes(site.layout, site) for site in group], generous)
            layouts = [site.takes(whole, keeper) for site in group]
            if all(map(_has_room, group, layouts)):
                yield [_change(*each, keeper) for each in zip(group, layouts, strict=True)]


def _heaviest_first(site: _Site) -> tuple[float, str]:
    layout = site.layout
    density = 1 / layout.spacing_mm if layout.spacing_mm else len(layout.offsets_mm)
    return -density * cost_per_mm(strip_of(layout)), site.sized.member.global_id


def _covering(keeper: _Site, layouts: Sequence[Layout], generous: bool) -> Layout:
    """The keeper's strips, as long as all the layouts; on a slab, as far across as them too."""
    starts, ends = zip(*map(extent, layouts), strict=True)
    offsets, pitch = list(keeper.layout.offsets_mm), keeper.layout.spacing_mm
    if pitch:
        lines = [offset for layout in layouts for offset in layout.offsets_mm]
        slack = 1.0 if generous else pitch / 2
        below, above = offsets[0] - min(lines) - slack, max(lines) - offsets[-1] - slack
        offsets += [offsets[-1] + pitch * (step + 1) for step in range(ceil(above / pitch))]
        offsets += [offsets[0] - pitch * (step + 1) for step in range(ceil(below / pitch))]
    return replace(
        keeper.layout,
        start_mm=min(starts) - _LONGER_MM * generous,
        end_mm=max(ends) + _LONGER_MM * generous,
        offsets_mm=tuple(sorted(offsets)),
        count=len(offsets),
    )


def _has_room(site: _Site, layout: Layout) -> bool:
    """On a slab: within its sides, and clear of its columns. A beam's check sees to its own."""
    member, along = site.sized.member, int(layout.direction == "y")
    bands = [r.band_mm for r in member.runs if r.band_mm and r.direction == layout.direction]
    if not bands:
        return True
    (start, end), half = extent(layout), (layout.width_mm or 0.0) / 2
    offsets = np.array(layout.offsets_mm)
    for point in member.punching:
        centre, reach = point.centre_mm, np.array(point.size_mm) / 2
        beside = np.abs(offsets - centre[1 - along]).min() >= reach[1 - along] + half - 1
        if not beside and start - reach[along] < centre[along] < end + reach[along]:
            return False
    return bool(np.min(bands) <= offsets.min() and offsets.max() <= np.max(bands))


def _change(site: _Site, layout: Layout, keeper: _Site) -> Change:
    verdict, owner = site.sized.verdict, keeper.sized.member
    layouts = list(verdict.strengthening)
    layouts[site.number] = (
        layout if site is keeper else replace(layout, counted_with=owner.global_id)
    )
    kept = (note for note in verdict.assumptions if note.code in phrases.ON_THE_BUILDING)
    return Change(site.sized, tuple(layouts), (*kept, phrases.SHARED_STRIPS(name=owner.name)))
