"""Top strips that end on a neighbour with no strips of its own there.

They were sized as if that neighbour mirrored their member. Here they meet its true moments.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf

from renfort.layout import Layout
from renfort.rules.placing import CLEAR_OF_SUPPORT_MM, extent
from renfort.sizing import phrases
from renfort.sizing.proposals import Change, Proposal, Sized
from renfort.sizing.sites import Site, Top, meetings, top_strips

_LONGER_MM = (0.0, 200.0, 400.0, 800.0, 1600.0)


def strips_on_neighbours(everyone: Sequence[Sized]) -> Iterator[Proposal]:
    sites = list(top_strips(everyone))
    hosts = [
        top
        for sized in (everyone if sites else ())
        for direction in ((None,) if sized.member.kind == "beam" else ("x", "y"))
        if (top := Top(sized, direction)).runs
    ]
    for one, other in meetings(sites, hosts):
        site, host = sites[one], hosts[other]
        if _lands_alone(site, host):
            doubt = (site.sized, phrases.END_ON_NEIGHBOUR(name=host.sized.member.name))
            yield Proposal(frozenset([site.sized, host.sized]), _versions(site, host), doubt=doubt)


def _lands_alone(site: Site, host: Top) -> bool:
    """Whether the strips come in at one end of the host, and end clear of its own.

    Those that overlap the host's are left to be shared, unless they run on beyond half a span.
    """
    layout, (first, last) = host.takes(site.layout, site), host.along
    start, end = extent(layout)
    own = (
        extent(each)
        for each in host.sized.verdict.strengthening
        if (each.role, each.face, each.direction) == ("flexure", "top", host.direction)
    )
    comes_in = start < first < end or start < last < end
    if _runs_far(site):
        start = end = end if start < first else start
    low, high = host.across
    within = host.direction is None or any(low < line < high for line in layout.offsets_mm)
    return (
        comes_in
        and within
        and not layout.anchored
        and not any(a < end and start < b for a, b in own)
    )


def _runs_far(site: Site) -> bool:
    (start, end), (first, last) = extent(site.layout), site.along
    before = max(run.spans[0].end.position_mm for run in site.runs) - first
    after = last - min(run.spans[-1].start.position_mm for run in site.runs)
    return first - start > before / 2 or end - last > after / 2


def _versions(site: Site, host: Top) -> Iterator[list[Change]]:
    first, last = host.along
    middle = site.to_world([sum(site.along) / 2], [0.0])[0]
    forwards = (middle - host.origin) @ host.axes[0] < first
    for longer in _LONGER_MM:
        layout = _reaching(host, host.takes(site.layout, site), longer, forwards)
        start, end = extent(layout)
        # The host mirrors in its turn, so it is shown its own end of the strips twice.
        mirrored = (2 * first - end, end) if forwards else (start, 2 * last - start)
        shown = replace(layout, start_mm=mirrored[0], end_mm=mirrored[1])
        version = [Change(host.sized, (*host.sized.verdict.strengthening, shown), borrowed=True)]
        start, end = extent(site.takes(layout, host))
        if (start, end) != extent(site.layout):
            moved = replace(site.layout, start_mm=start, end_mm=end)
            version.append(Change(site.sized, site.with_layout(moved), site.sized.notes))
        yield version


def _reaching(host: Top, layout: Layout, longer: float, forwards: bool) -> Layout:
    """Further on to the host, but not past the end of the floor."""
    (start, end), (first, last) = extent(layout), host.along
    far = [run.spans[-1].end if forwards else run.spans[0].start for run in host.runs]
    margin = max(-inf if b.kind == "continuous" else b.width_mm / 2 for b in far)
    margin += CLEAR_OF_SUPPORT_MM
    if forwards:
        return replace(layout, end_mm=min(end + longer, last - margin))
    return replace(layout, start_mm=max(start - longer, first + margin))
