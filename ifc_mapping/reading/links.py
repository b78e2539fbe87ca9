"""Links: stirrups, ties and spirals, found by the legs that cross a section, and their zones."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifc_mapping.reading.centrelines import Centrelines
from ifc_mapping.reading.traces import (
    BEYOND_MM,
    SLAB_ABOVE_MM,
    Pairs,
    Table,
    Traces,
    in_lanes,
    table,
)
from renfort.arrays import Array, Indices, Mask
from renfort.reinforcement import Stirrups

LATERAL, DEPTH = 1, 2
LEVELS = (0.35, 0.5, 0.65)  # of the section: a leg crosses them all, a hook's tail does not
PROUD_MM = 10.0  # how far a link's axis may lie outside its section
COVERS_MM = 140.0  # to the axes of a link, on two faces together, at the most
ROUNDING_MM = 1.0
SPIRAL_LEGS = 6
EVEN = 0.06  # spacings within this share of each other are one spacing
GAP = 1.5  # a lone spacing this many times its neighbours' is a gap


class Link(NamedTuple):
    lane: int
    bar: int
    diameter: float
    position: float
    lateral: float
    legs: float
    cross_legs: float
    top: float
    cover: float


LINK = np.dtype(list(Link.__annotations__.items()))


class _Set(NamedTuple):
    """The links at one place along a member."""

    position: float
    diameter: float
    legs: int
    cross_legs: int


def may_link(lanes: Table, lines: Centrelines, pairs: Pairs) -> Mask:
    """A link lies in its section, and so does its first corner."""
    found = (lanes["kind"] != "slab")[pairs.lane]
    lane, bar = pairs.only(found)
    first = in_lanes(lanes, lane, lines.points.take(lines.starts[bar], axis=0))
    found[found.copy()] = _in_section(lanes, lane, first, first)
    return np.asarray(found)


def _in_section(lanes: Table, lane: Indices, low: Array, high: Array) -> Mask:
    """Of boxes in the axes of their lanes."""
    above = np.where(lanes["kind"] == "beam", SLAB_ABOVE_MM, PROUD_MM)
    return np.asarray(
        (low[:, DEPTH] >= -above[lane])
        & (high[:, DEPTH] <= lanes["height"][lane] + PROUD_MM)
        & (low[:, LATERAL] >= lanes["left"][lane] - PROUD_MM)
        & (high[:, LATERAL] <= lanes["right"][lane] + PROUD_MM)
    )


def find_links(lanes: Table, traces: Traces) -> Table:
    """Among the pairs that `may_link`."""
    names = ("left", "right", "height", "web_middle", "web_width")
    lane = {name: lanes[name][traces.lane] for name in names}
    low, high = traces.low, traces.high
    size = high - low
    inside = _in_section(lanes, traces.lane, low, high)
    flat = size[:, 0] <= np.maximum(6 * traces.diameter, 0.3 * size[:, 1:].max(axis=1))
    web_left = lane["web_middle"] - lane["web_width"] / 2
    legs = _legs(traces, inside & flat, DEPTH, np.zeros(len(size)), lane["height"])
    cross_legs = _legs(traces, inside & flat, LATERAL, web_left, lane["web_width"])
    clear = [low[:, LATERAL] - lane["left"], lane["right"] - high[:, LATERAL]]
    clear += [lane["height"] - high[:, DEPTH], np.where(low[:, DEPTH] > 0, low[:, DEPTH], np.inf)]
    links = table(
        LINK,
        lane=traces.lane,
        bar=traces.bar,
        diameter=traces.diameter,
        position=np.round((low[:, 0] + high[:, 0]) / 2, 2),
        lateral=np.round((low[:, LATERAL] + high[:, LATERAL]) / 2, 1) + 0.0,
        legs=np.round(legs, 2),
        cross_legs=np.round(cross_legs, 2),
        top=np.round(low[:, DEPTH], 1),
        cover=np.round(np.min(clear, axis=0) - traces.diameter / 2, 1),
    )
    turns = _turns(traces, links, inside & ~flat, lane["height"])
    links = np.concatenate([links[legs + cross_legs > 0.45], turns])
    beyond = np.maximum(-links["position"], links["position"] - lanes["length"][links["lane"]])
    return links.compress(beyond <= BEYOND_MM)


def _crossings(
    traces: Traces, chosen: Mask, axis: int, level: Array
) -> tuple[Indices, Array, Array]:
    """Where the chosen bars cross a level: the pair, the point, and the cosine to the axis."""
    steps = np.flatnonzero(chosen[traces.pair])
    gap = level[traces.pair[steps]] + 0.0004 - traces.points[steps, axis]
    rise = traces.steps[steps, axis]
    crossing = (gap > 0) != (gap > rise)
    steps, gap, rise = steps[crossing], gap[crossing], rise[crossing]
    points = traces.points[steps] + traces.steps[steps] * (gap / rise)[:, None]
    return traces.pair[steps], points, np.abs(rise) / traces.step_lengths[steps]


def _legs(traces: Traces, chosen: Mask, axis: int, start: Array, size: Array) -> Array:
    """Each leg by its cosine. Two that touch are a lap, and a leg of part depth is half of one."""
    counts, other = [], LATERAL + DEPTH - axis
    for share in LEVELS:
        pair, points, cosine = _crossings(traces, chosen, axis, start + share * size)
        across = points[:, other]
        order = np.lexsort((across, pair))
        pair, across = pair[order], across[order]
        new = np.diff(pair, prepend=-1) > 0
        new |= np.diff(across, prepend=0) > 2.5 * traces.diameter[pair]
        counts.append(np.bincount(pair, cosine[order] * new, len(chosen)))
    span = traces.points[traces.starts + traces.counts - 1] - traces.points[traces.starts]
    extent = traces.high - traces.low
    is_open = np.abs(span[:, other]) > 0.5 * extent[:, other]
    full = np.where(is_open, size - COVERS_MM, (size - COVERS_MM) * 0.8)
    short = extent[:, axis] < full
    return np.asarray(np.min(counts, axis=0) * np.where(short, 0.5, 1.0))


def _turns(traces: Traces, links: Table, chosen: Mask, height: Array) -> Table:
    """Each turn of a spiral, as a link of its own."""
    pair, points, cosine = _crossings(traces, chosen, DEPTH, height / 2)
    steep = cosine > 0.9
    wound = np.bincount(pair[steep], minlength=len(chosen)) >= SPIRAL_LEGS
    wound &= (traces.high - traces.low)[:, LATERAL] > 6 * traces.diameter
    once = steep & wound[pair] & (points[:, LATERAL] > links["lateral"][pair])
    turns = links[pair[once]]
    turns["position"], turns["legs"], turns["cross_legs"] = np.round(points[once, 0], 2), 2, 2
    return turns


def stirrup_zones(links: Sequence[Link], length_mm: float, height_mm: float) -> list[Stirrups]:
    """Stretches of even spacing. Where no link is within a depth of the next, there is no zone."""
    sets = [each for each in _sets(links) if each.legs and 0 <= each.position <= length_mm]
    zones = _evened(_stretches(sets))
    for at, zone in enumerate(zones):
        beside = [each.spacing_mm for each in zones[max(at - 1, 0) : at] + zones[at + 1 : at + 2]]
        if _is_lone(zone) and beside and zone.spacing_mm > GAP * max(beside):
            _narrow_gap(zones, at)
    zones = [each for each in zones if not _is_lone(each) or each.spacing_mm <= height_mm]
    return _extended(zones, length_mm)


def _sets(links: Sequence[Link]) -> list[_Set]:
    groups: list[list[Link]] = []
    for link in sorted(links, key=lambda link: link.position):
        if not groups or link.position - groups[-1][0].position > min(3.2 * link.diameter, 39):
            groups.append([link])
        elif not any(_coincide(link, other) for other in groups[-1]):
            groups[-1].append(link)
    return [_set(group) for group in groups]


def _coincide(a: Link, b: Link) -> bool:
    gaps = (a.position - b.position, a.lateral - b.lateral, a.top - b.top, a.cover - b.cover)
    return max(map(abs, gaps)) < a.diameter / 2 and abs(a.cross_legs - b.cross_legs) < 0.5


def _set(group: Sequence[Link]) -> _Set:
    """Of mixed diameters, the one that gives the most steel when thinner legs are left out."""
    options = []
    for diameter in sorted({link.diameter for link in group}):
        stout = [link for link in group if link.diameter >= diameter]
        legs = int(sum(link.legs for link in stout) + 0.3)
        cross_legs = int(sum(link.cross_legs for link in stout) + 0.3)
        options.append(_Set(group[0].position, diameter, legs, cross_legs))
    return max(options, key=lambda each: each.legs * each.diameter**2)


def _stretches(sets: Sequence[_Set]) -> list[Stirrups]:
    stretches: list[list[tuple[float, ...]]] = []
    for a, b in pairwise(sets):
        bay = (*map(min, a[1:], b[1:]), b.position - a.position, a.position, b.position)
        first = stretches[-1][0] if stretches else None
        if first and first[:3] == bay[:3] and abs(bay[3] - first[3]) <= EVEN * first[3]:
            stretches[-1].append(bay)
        else:
            stretches.append([bay])
    return [
        Stirrups(
            diameter_mm=bays[0][0],
            legs=int(bays[0][1]),
            cross_legs=int(bays[0][2]),
            spacing_mm=round(max(bay[3] for bay in bays), 1),
            start_mm=bays[0][4],
            end_mm=bays[-1][5],
        )
        for bays in stretches
    ]


def _ends(zone: Stirrups) -> tuple[float, float]:
    assert zone.start_mm is not None and zone.end_mm is not None
    return zone.start_mm, zone.end_mm


def _is_lone(zone: Stirrups) -> bool:
    start, end = _ends(zone)
    return end - start <= zone.spacing_mm + ROUNDING_MM


def _evened(zones: Sequence[Stirrups]) -> list[Stirrups]:
    """One short spacing is no zone: it joins the closest neighbour that is not stronger."""
    evened: list[Stirrups] = []
    for at, zone in enumerate(zones):
        beside = [*evened[-1:], *zones[at + 1 : at + 2]]
        closest = min((each.spacing_mm for each in beside), default=0.0)
        if _is_lone(zone) and closest > zone.spacing_mm:
            zone = replace(zone, spacing_mm=closest)
        if evened and replace(evened[-1], start_mm=zone.start_mm, end_mm=zone.end_mm) == zone:
            zone = replace(evened.pop(), end_mm=zone.end_mm)
        evened.append(zone)
    return evened


def _narrow_gap(zones: list[Stirrups], at: int) -> None:
    """The last link before a gap still serves half of its spacing."""
    start, end = _ends(zones[at])
    if at > 0:
        start += zones[at - 1].spacing_mm / 2
        zones[at - 1] = replace(zones[at - 1], end_mm=start)
    if at + 1 < len(zones):
        end -= zones[at + 1].spacing_mm / 2
        zones[at + 1] = replace(zones[at + 1], start_mm=end)
    zones[at] = replace(zones[at], start_mm=start, end_mm=end)


def _extended(zones: list[Stirrups], length_mm: float) -> list[Stirrups]:
    """The first and the last link serve one spacing beyond them, up to a support's face."""
    if zones:
        start = _ends(zones[0])[0] - zones[0].spacing_mm
        zones[0] = replace(zones[0], start_mm=start if start > ROUNDING_MM else 0.0)
        end = _ends(zones[-1])[1] + zones[-1].spacing_mm
        zones[-1] = replace(zones[-1], end_mm=end if end < length_mm - ROUNDING_MM else length_mm)
    return zones
