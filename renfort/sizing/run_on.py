"""Top strips that end on a neighbour.

They were sized as if that neighbour mirrored their member. Here they meet its true moments.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import inf

from renfort.arrays import Point
from renfort.layout import Layout
from renfort.rules.placing import CLEAR_OF_SUPPORT_MM, extent
from renfort.sizing import phrases
from renfort.sizing.proposals import Change, Proposal, Sized
from renfort.sizing.sites import Grounds, Site, Top, meetings
from renfort.sizing.stock import GAP_MM

_LONGER_MM = (0.0, 200.0, 400.0, 800.0, 1600.0)
_GAPS_MM = (50.0, GAP_MM)


class _Reach(Site):
    """A site, with all the ground that its strips may be lengthened over."""

    @property
    def ground(self) -> tuple[Point, Point]:
        (start, end), across = super().ground
        return (start - _LONGER_MM[-1], end + _LONGER_MM[-1]), across


@dataclass(frozen=True, slots=True)
class _Host:
    """A neighbour in line. Distances are the strips' own, counted outwards."""

    top: Top
    forwards: bool  # the strips come in at its start
    near: float  # the face of the shared support
    far: float  # the axis of its last one
    edge: float  # where strips must stop, if the floor ends with it

    def shown(self, layout: Layout, site: Site) -> Layout:
        """It mirrors in its turn, so it is shown its own end of the strips twice."""
        layout, (first, last) = self.top.takes(layout, site), self.top.along
        start, end = extent(layout)
        start, end = (2 * first - end, end) if self.forwards else (start, 2 * last - start)
        return replace(layout, start_mm=start, end_mm=end)


@dataclass(frozen=True, slots=True)
class _End:
    """One end of a set of strips, and the neighbours that lie that way."""

    copies: Sequence[Site]  # the set on each member that lists it
    outward: int
    hosts: Sequence[_Host]

    @property
    def tip(self) -> float:
        return self.outward * extent(self.copies[0].layout)[self.outward > 0]

    def landing(self, longer: float) -> tuple[Layout, list[_Host]]:
        """The strips made longer, but not past the end of the floor, and what they end on."""
        tip, layout = self.tip + longer, self.copies[0].layout
        tip = min([tip, *(host.edge for host in self.hosts if host.near < tip)])
        layout = replace(layout, end_mm=tip) if self.outward > 0 else replace(layout, start_mm=-tip)
        return layout, [host for host in self.hosts if host.near < tip <= host.far]


def lone_ends(sets: Sequence[list[Site]], neighbours: Grounds) -> Iterator[Proposal]:
    """Before strips are shared: the ends that sharing is not likely to move."""
    for end in _unproven(sets, neighbours):
        if all(_lands_alone(end.copies[0], host.top) for host in end.landing(0.0)[1]):
            yield _proposal(end)


def other_ends(sets: Sequence[list[Site]], neighbours: Grounds) -> Iterator[Proposal]:
    """Once strips are shared: every end that its neighbour has not been checked with."""
    return map(_proposal, _unproven(sets, neighbours))


def _unproven(sets: Sequence[list[Site]], neighbours: Grounds) -> Iterator[_End]:
    for end in _ends(sets, neighbours):
        layout, under = end.landing(0.0)
        if any(host.shown(layout, end.copies[0]) not in host.top.sized.borne for host in under):
            yield end


def _ends(sets: Sequence[list[Site]], neighbours: Grounds) -> Iterator[_End]:
    reaches = [_Reach(site.sized, site.direction, site.number) for site, *_ in sets]
    hosts: dict[tuple[int, int], list[_Host]] = defaultdict(list)
    for one, other in meetings(Grounds(reaches), neighbours):
        top = neighbours.tops[other]
        # A member that lists the set has its end among its own checks.
        if all(site.sized is not top.sized for site in sets[one]):
            for outward, host in _ahead(sets[one][0], top):
                hosts[one, outward].append(host)
    return (_End(sets[one], outward, own) for (one, outward), own in hosts.items())


def _ahead(site: Site, top: Top) -> Iterator[tuple[int, _Host]]:
    """The neighbour, and the way to it, if it lies beyond the middle of the site's member."""
    first, last = (site.to_local(top.to_world(along, 0.0))[0] for along in top.along)
    middle, (low, high) = sum(site.along) / 2, top.across
    if (first - middle) * (last - middle) <= 0:
        return
    if top.direction and not any(low < y < high for y in top.takes(site.layout, site).offsets_mm):
        return
    outward = 1 if first > middle else -1
    forwards = outward * first < outward * last
    near, far = sorted(float(round(outward * each)) for each in (first, last))
    near += min((r.spans[0].start if forwards else r.spans[-1].end).width_mm for r in top.runs) / 2
    bearings = [run.spans[-1].end if forwards else run.spans[0].start for run in top.runs]
    margin = max(-inf if each.kind == "continuous" else each.width_mm / 2 for each in bearings)
    yield outward, _Host(top, forwards, near, far, far - margin - CLEAR_OF_SUPPORT_MM)


def _lands_alone(site: Site, host: Top) -> bool:
    """Whether the strips are clear of the host's own. Beyond half a span, only their end counts."""
    start, end = extent(host.takes(site.layout, site))
    if _runs_far(site):
        start = end = end if start < host.along[0] else start
    own = (
        extent(each)
        for each in host.sized.verdict.strengthening
        if (each.role, each.face, each.direction) == ("flexure", "top", host.direction)
    )
    return not any(a < end and start < b for a, b in own)


def _runs_far(site: Site) -> bool:
    (start, end), (first, last) = extent(site.layout), site.along
    before = max(run.spans[0].end.position_mm for run in site.runs) - first
    after = last - min(run.spans[-1].start.position_mm for run in site.runs)
    return first - start > before / 2 or end - last > after / 2


def _proposal(end: _End) -> Proposal:
    owners, hosts = [site.sized for site in end.copies], [host.top.sized for host in end.hosts]
    reason = phrases.END_ON_NEIGHBOUR(name=end.landing(0.0)[1][0].top.sized.member.name)
    doubts = tuple((owner, reason) for owner in owners)
    return Proposal(frozenset([*owners, *hosts]), _versions(end), doubts=doubts)


def _versions(end: _End) -> Iterator[list[Change]]:
    keeper = end.copies[0]
    for aside, longer in product([None, *_to_one_side(keeper)], _LONGER_MM):
        layout, under = end.landing(longer)
        layout = replace(layout, offsets_mm=aside) if aside else layout
        version = [_borrowed(host.top.sized, host.shown(layout, keeper)) for host in under]
        if layout != keeper.layout:
            version += [_moved(site, site.takes(layout, keeper)) for site in end.copies]
        if under:
            yield version


def _to_one_side(site: Site) -> Iterator[tuple[float, ...]]:
    """Other offsets for strips on both sides of a column: the next beam may have just one slab."""
    offsets, width = site.layout.offsets_mm, site.layout.width_mm or 0.0
    nearest = min(map(abs, offsets))
    if site.direction is None and min(offsets) < 0 < max(offsets) and nearest > width / 2:
        for gap, side in product(_GAPS_MM, (1, -1)):
            yield tuple(sorted(side * (nearest + n * (width + gap)) for n in range(len(offsets))))


def _borrowed(host: Sized, layout: Layout) -> Change:
    """The host's own strips are no help to this end, but its wraps set the shift."""
    wraps = (each for each in host.verdict.strengthening if each.role == "shear")
    return Change(host, (*wraps, layout), borrowed=True)


def _moved(site: Site, to: Layout) -> Change:
    moved = replace(site.layout, start_mm=to.start_mm, end_mm=to.end_mm, offsets_mm=to.offsets_mm)
    return Change(site.sized, site.with_layout(moved), site.sized.notes)
