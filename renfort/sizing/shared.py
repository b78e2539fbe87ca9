"""One set of top strips over a support, where the members on both sides each sized their own."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import ceil, dist

import numpy as np

from renfort.layout import Layout
from renfort.notes import unique
from renfort.rules.placing import extent, strip_of
from renfort.sizing import phrases
from renfort.sizing.cost import cost_per_mm
from renfort.sizing.proposals import Change, Proposal, Sized
from renfort.sizing.sites import Grounds, Site, meetings, top_strips

_LONGER_MM = 300.0  # at each end, where stronger strips need more room to be anchored


def shared_supports(everyone: Sequence[Sized]) -> Iterator[Proposal]:
    for group in _overlapping(list(top_strips(everyone))):
        members = frozenset(site.sized for site in group)
        # Each anchor was placed for its own member, so anchored strips stay as they are.
        free = len(members) == len(group) and not any(site.layout.anchored for site in group)
        if len(members) > 1:
            yield Proposal(members, _versions(group) if free else iter(()), (phrases.NOT_SHARED(),))


def laid_sets(everyone: Sequence[Sized]) -> list[list[Site]]:
    """Each set of top strips, on all the members that list it; first, the one that counts it."""
    sites = list(top_strips(everyone))
    counted: dict[str, list[list[Site]]] = defaultdict(list)
    for site in (each for each in sites if not each.layout.counted_with):
        counted[site.sized.member.global_id].append([site])
    for site in sites:
        if keeper := site.layout.counted_with:
            min(counted[keeper], key=partial(_distance, site)).append(site)
    return [copies for own in counted.values() for copies in own]


def _distance(site: Site, copies: Sequence[Site]) -> float:
    return dist(site.centre, copies[0].centre)


def hand_over(copies: Sequence[Site]) -> None:
    """Where the member that counted a set has lost its FRP, the next one counts it."""
    left = [site for site in copies if site.sized.verdict.strengthening]
    if not left or left[0] is copies[0]:
        return
    lost, heir = phrases.SHARED_STRIPS(name=copies[0].sized.member.name), left[0].sized.member
    shared = [phrases.SHARED_STRIPS(name=heir.name)] * (len(left) > 1)
    for site in left:
        layout = replace(site.layout, counted_with=None if site is left[0] else heir.global_id)
        notes = [note for note in site.sized.verdict.assumptions if note != lost]
        site.sized.verdict = replace(
            site.sized.verdict,
            strengthening=site.with_layout(layout),
            assumptions=unique((*notes, *shared)),
        )


def _overlapping(sites: Sequence[Site]) -> list[list[Site]]:
    """Groups that are linked by overlaps: strips over a short span may join three members."""
    groups = [[index] for index in range(len(sites))]
    grounds = Grounds(sites)
    for one, other in meetings(grounds, grounds):
        if groups[one] is not groups[other]:
            joined = sorted(groups[one] + groups[other])
            for index in joined:
                groups[index] = joined
    return [[sites[i] for i in group] for index, group in enumerate(groups) if group[0] == index]


def _versions(group: list[Site]) -> Iterator[list[Change]]:
    """Each member's strips over the ground of them all, the heaviest first."""
    for keeper in sorted(group, key=_heaviest_first):
        for generous in (False, True):
            whole = _covering(keeper, [keeper.takes(site.layout, site) for site in group], generous)
            layouts = [site.takes(whole, keeper) for site in group]
            if all(map(_has_room, group, layouts)):
                yield [_change(*each, keeper) for each in zip(group, layouts, strict=True)]


def _heaviest_first(site: Site) -> tuple[float, str]:
    layout = site.layout
    density = 1 / layout.spacing_mm if layout.spacing_mm else len(layout.offsets_mm)
    return -density * cost_per_mm(strip_of(layout)), site.sized.member.global_id


def _covering(keeper: Site, layouts: Sequence[Layout], generous: bool) -> Layout:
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


def _has_room(site: Site, layout: Layout) -> bool:
    """On a slab: within its sides, and clear of its columns. A beam's check sees to its own."""
    (start, end), half = extent(layout), (layout.width_mm or 0.0) / 2
    offsets, along = np.array(layout.offsets_mm), int(layout.direction == "y")
    for point in site.sized.member.punching:
        centre, reach = point.centre_mm, np.array(point.size_mm) / 2
        beside = np.abs(offsets - centre[1 - along]).min() >= reach[1 - along] + half - 1
        if not beside and start - reach[along] < centre[along] < end + reach[along]:
            return False
    low, high = site.across
    return site.direction is None or bool(low <= offsets.min() and offsets.max() <= high)


def _change(site: Site, layout: Layout, keeper: Site) -> Change:
    owner = keeper.sized.member
    layout = replace(layout, counted_with=None if site is keeper else owner.global_id)
    notes = (*site.sized.notes, phrases.SHARED_STRIPS(name=owner.name))
    return Change(site.sized, site.with_layout(layout), notes)
