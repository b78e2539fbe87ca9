"""Design moments of spans between hinges, in a slab that has no twisting stiffness."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from renfort.arrays import Array, Indices, Point
from renfort.reinforcement import Direction

_RESIDUAL_HOGGING = 0.25  # of the slab's greatest moment: more than this is needed, and stays
_SHARED = 0.15  # the most of its moment that a band hands to its neighbours


@dataclass(frozen=True, slots=True)
class HingedSpan:
    direction: Direction
    band: Point
    positions: Array
    stations: Indices  # among all the slab's


class StripMethod:
    def __init__(self, spans: list[HingedSpan]) -> None:
        self._stations = np.array([n for span in spans for n in span.stations], dtype=np.int64)
        self._counts = np.array([len(span.stations) for span in spans], dtype=np.int64)
        self._firsts = self._counts.cumsum() - self._counts
        self._middles = [
            (np.array([span.stations for span in bay[1:-1]]), np.diff([s.band for s in bay[1:-1]]))
            for bay in _bays(spans)
            if len(bay) > 3
        ]

    def settle(self, moments: Array) -> None:
        """Changes `moments`, which is (row, station)."""
        limit = _RESIDUAL_HOGGING * moments.max()
        own = moments[:, self._stations]
        hogging = -np.minimum.reduceat(own.min(axis=0), self._firsts).repeat(self._counts)
        sagging = np.maximum.reduceat(own.max(axis=0), self._firsts).repeat(self._counts)
        # Such a span needs no hogging moment: the residue goes into its sagging.
        residual = (hogging > 0) & (hogging <= limit)
        gain = 1 + hogging[residual] / np.maximum(sagging, hogging)[residual]
        moments[:, self._stations[residual]] = np.maximum(own[:, residual], 0) * gain
        for stations, widths in self._middles:  # the middle strip is one, with its total kept
            own = moments[:, stations]
            excess = own - (own * widths).sum(axis=1, keepdims=True) / widths.sum()
            blend = _SHARED * max(own.max(), 0) / max(excess.max(), 1.0)
            moments[:, stations] = own - min(blend, 1.0) * excess


def _bays(spans: list[HingedSpan]) -> list[list[HingedSpan]]:
    """Spans that lie side by side between the same supports."""
    alike: dict[tuple[Direction, bytes], list[list[HingedSpan]]] = defaultdict(list)
    for span in spans:
        bays = alike[span.direction, np.round(span.positions).tobytes()]
        if not bays or bays[-1][-1].band[1] != span.band[0]:
            bays.append([])
        bays[-1].append(span)
    return [bay for bays in alike.values() for bay in bays]
