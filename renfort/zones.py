"""The stretches of a beam or a column over which its reinforcement stays the same."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise
from math import hypot

from renfort.building import Element
from renfort.reinforcement import Bar, Stirrups

SHORTEST_MM = 60.0  # ends closer than this, such as a bar's and its cover's, bound no zone
SUPPORT_SHARE = 0.25  # of the length: where bars stated "over the supports" are shown
LAP_DIAMETERS = 4.0  # the clear distance of lapped bars, EN 1992-1-1 8.7.2(3)
LONGEST_LAP_DIAMETERS = 100.0


@dataclass(frozen=True, slots=True, kw_only=True)
class Zone:
    start_mm: float
    end_mm: float
    bars: tuple[Bar, ...]  # every bar that is there, so both bars of a lap
    stirrups: Stirrups | None
    laps: int = 0  # how many pairs of these bars are one taking over from the other


def zones(element: Element) -> tuple[Zone, ...]:
    """From the start to the end without a gap; none where no bar or stirrup is known."""
    steel, length = element.reinforcement, element.length_mm
    if element.kind not in ("beam", "column") or not (steel.bars or steel.stirrups):
        return ()
    bars = [(bar, _stretches(bar, length)) for bar in steel.bars]
    links = [(each, _stretches(each, length)) for each in steel.stirrups]
    ends = [end for _, stretches in (*bars, *links) for stretch in stretches for end in stretch]
    found: list[Zone] = []
    for start, end in pairwise(_bounds(ends, length)):
        middle = (start + end) / 2
        here = tuple(bar for bar, stretches in bars if _within(middle, stretches))
        around = [each for each, stretches in links if _within(middle, stretches)]
        stirrups = max(around, key=_density, default=None)
        if found and (found[-1].bars, found[-1].stirrups) == (here, stirrups):
            found[-1] = replace(found[-1], end_mm=end)
        else:
            zone = Zone(start_mm=start, end_mm=end, bars=here, stirrups=stirrups, laps=_laps(here))
            found.append(zone)
    return tuple(found)


def _stretches(steel: Bar | Stirrups, length: float) -> list[tuple[float, float]]:
    start = 0.0 if steel.start_mm is None else steel.start_mm
    end = length if steel.end_mm is None else steel.end_mm
    if steel.extent == "all" or (steel.start_mm, steel.end_mm) != (None, None):
        return [(start, end)]
    near, far = SUPPORT_SHARE * length, (1 - SUPPORT_SHARE) * length
    return [(0.0, near), (far, length)] if steel.extent == "support" else [(near, far)]


def _within(position: float, stretches: Sequence[tuple[float, float]]) -> bool:
    return any(start <= position <= end for start, end in stretches)


def _bounds(ends: Sequence[float], length: float) -> list[float]:
    bounds = [0.0]
    for end in sorted(ends):
        if bounds[-1] + SHORTEST_MM < end < length - SHORTEST_MM:
            bounds.append(end)
    return [*bounds, length]


def _density(stirrups: Stirrups) -> float:
    return stirrups.legs * stirrups.diameter_mm**2 / stirrups.spacing_mm


def _laps(bars: Sequence[Bar]) -> int:
    lapped: set[int] = set()
    for (i, a), (j, b) in combinations(enumerate(bars), 2):
        if lapped.isdisjoint((i, j)) and _take_over(a, b):
            lapped |= {i, j}
    return len(lapped) // 2


def _take_over(a: Bar, b: Bar) -> bool:
    """Side by side, with one running on in each direction."""
    if a.start_mm is None or a.end_mm is None or b.start_mm is None or b.end_mm is None:
        return False
    diameter = max(a.diameter_mm or 0.0, b.diameter_mm or 0.0)
    close = (
        hypot(a.depth_mm - b.depth_mm, a.offset_mm - b.offset_mm) <= (LAP_DIAMETERS + 1) * diameter
    )
    overlap = min(a.end_mm, b.end_mm) - max(a.start_mm, b.start_mm)
    first, second = sorted([(a.start_mm, a.end_mm), (b.start_mm, b.end_mm)])
    onward = min(second[0] - first[0], second[1] - first[1])
    short = overlap <= LONGEST_LAP_DIAMETERS * min(a.diameter_mm or 0.0, b.diameter_mm or 0.0)
    return close and short and onward > overlap / 4
