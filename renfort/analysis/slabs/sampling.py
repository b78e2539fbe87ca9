"""A design strip's stations, and the points across its band at which their forces are averaged."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from math import ceil
from typing import NamedTuple

import numpy as np

from renfort.analysis.fem.grids import thinned
from renfort.analysis.stations import faces
from renfort.arrays import Array, Point
from renfort.member import Bearing, Span

SAMPLES = 6  # across a band
_SHARE_AT_FACE = 1 / 3  # of a band: along a beam or wall the peak is sharp, and no artefact
_INTERVALS, _LONGEST_INTERVAL_MM = 10, 600.0
_INSIDE_MM = 2.0  # moments and shears jump across a support


class Stop(NamedTuple):
    """Where a strip meets a support or an edge."""

    bearing: Bearing
    skew: float = 0.0  # how far the support moves along the strip for each millimetre across
    hinged: bool = False
    column: bool = False
    reach: Point = (0.0, 0.0)  # of a line support, across the strips


@dataclass(frozen=True, slots=True)
class Strip:
    band: Point
    stops: list[Stop]
    spans: tuple[Span, ...]
    positions: Array
    stations: list[range]  # of each span

    @property
    def at_inner_column(self) -> list[tuple[int, int]]:
        """The station at each face, and the next one in its span."""
        return [
            pair
            for (left, right), own in zip(pairwise(self.stops), self.stations, strict=True)
            for stop, pair in ((left, (own[0], own[0] + 1)), (right, (own[-1], own[-1] - 1)))
            if stop.column and stop.bearing.kind == "continuous"
        ]

    @property
    def loose_ends(self) -> list[int]:
        """The stations on an edge that takes no moment."""
        ends = (0, self.spans[0].start), (len(self.positions) - 1, self.spans[-1].end)
        return [at for at, end in ends if end.kind in ("free", "pinned") and not end.width_mm]


def make_strip(band: Point, stops: list[Stop], marks: list[float]) -> Strip:
    """`marks` are further stations, in ascending order."""
    width = band[1] - band[0]
    bearings = [
        replace(stop.bearing, blocked_mm=width) if stop.bearing.blocked_mm > width else stop.bearing
        for stop in stops
    ]
    spans = tuple(Span(start=start, end=end) for start, end in pairwise(bearings))
    positions = [_stations(*faces(span), marks) for span in spans]
    stations = [range(*own) for own in pairwise(accumulate(map(len, positions), initial=0))]
    return Strip(band, stops, spans, np.array([x for own in positions for x in own]), stations)


def _stations(start: float, end: float, marks: list[float]) -> list[float]:
    count = max(_INTERVALS, 2 * ceil((end - start) / _LONGEST_INTERVAL_MM / 2 - 0.01))
    even = [*(start + n * ((end - start) / count) for n in range(count)), end]
    within = marks[bisect(marks, start) : bisect(marks, end)]
    return thinned(even + within, (end - start) / count / 8) if within or end < start else even


def sample_points(strips: Sequence[Strip]) -> Array:
    """(station, sample, along or across): rows across the bands, which lean as the supports do."""
    spans = [
        (*strip.band, left.skew, right.skew, _share(left, strip.band), _share(right, strip.band))
        for strip in strips
        for left, right in pairwise(strip.stops)
    ]
    counts = np.array([len(own) for strip in strips for own in strip.stations])
    first, last = counts.cumsum() - counts, counts.cumsum() - 1
    low, high, left, right, left_share, right_share = np.repeat(spans, counts, axis=0).T
    across = np.outer(high - low, (np.arange(SAMPLES) + 0.5) / SAMPLES - 0.5)
    across[first] *= left_share[first, None]
    across[last] *= right_share[last, None]
    positions = np.concatenate([strip.positions for strip in strips])
    start, end = positions[first].repeat(counts), positions[last].repeat(counts)
    skew = left + (right - left) * (positions - start) / np.maximum(end - start, 1e-9)
    along = (
        np.clip(positions, start + _INSIDE_MM, end - _INSIDE_MM)[:, None] + skew[:, None] * across
    )
    return np.stack([along, ((low + high) / 2)[:, None] + across], axis=-1)


def _share(stop: Stop, band: Point) -> float:
    """Of the band, over which the forces at a stop's face are averaged."""
    spanned = stop.reach[0] <= band[0] + 1 and band[1] - 1 <= stop.reach[1]
    return _SHARE_AT_FACE if spanned else 1.0
