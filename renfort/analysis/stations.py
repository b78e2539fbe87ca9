"""The stations at which runs are checked, and which of them belong to each span."""

from bisect import bisect
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from renfort.arrays import Array, Indices
from renfort.member import Run, Span

APART_MM = 23.0  # stations closer than this are one


def faces(span: Span) -> tuple[float, float]:
    return (
        span.start.position_mm + span.start.width_mm / 2,
        span.end.position_mm - span.end.width_mm / 2,
    )


def stations(
    spans: Iterable[Span], count: int, jumps: Iterable[float] = (), marks: Iterable[float] = ()
) -> Array:
    """`count` in each span, with `marks` such as the ends of bars, and each jump twice."""
    positions: list[float] = []
    jumps, marks = list(jumps), sorted(marks)
    for span in spans:
        start, end = faces(span)
        twice = [x for x in jumps if start + 0.5 < x < end - 0.5]
        taken = sorted([start, end, *twice, *twice])
        even = [start + (end - start) * n / (count - 1) for n in range(1, count - 1)]
        for x in even + marks:
            index = bisect(taken, x)
            if start < x < end and x - taken[index - 1] > APART_MM < taken[index] - x:
                taken.insert(index, x)
        positions += taken
    return np.array(positions)


def span_of_station(spans: tuple[Span, ...], position: Array) -> Indices:
    """The index of each station's span. Where two spans share a face, each has one station."""
    if len(spans) < 2:
        return np.zeros(len(position), np.int64)
    ends = np.array([faces(span)[1] for span in spans[:-1]])
    repeated = np.append(False, position[1:] - position[:-1] < 1e-6)
    return np.searchsorted(ends, position + np.where(repeated, 0.11, -0.11))


def face_stations(run: Run) -> list[tuple[int, int]]:
    """The first and the last station of each span; of the whole run, if it has no spans."""
    last = len(run.position_mm) - 1
    if len(run.spans) < 2:
        return [(0, last)]
    span = span_of_station(run.spans, run.position_mm)
    starts = np.searchsorted(span, np.arange(len(run.spans) + 1)).tolist()
    return [(min(first, last), max(stop - 1, 0)) for first, stop in pairwise(starts)]


def joined(arrays: Sequence[Array]) -> tuple[Array, Indices]:
    """Several runs' stations end to end, on the last axis; and each run's first, then the count."""
    bounds = np.array([0, *accumulate(array.shape[-1] for array in arrays)])
    return np.concatenate(arrays, axis=-1), bounds


def parted(array: Array, bounds: Indices) -> list[Array]:
    """The reverse of `joined`."""
    return [array[..., first:stop] for first, stop in pairwise(bounds.tolist())]


class Course:
    """Runs with their stations end to end, so that one array holds the forces of them all."""

    def __init__(self, runs: Iterable[Run]) -> None:
        self.runs = tuple(runs)
        self.spans = [span for run in self.runs for span in run.spans]
        self.bounds = [0, *accumulate(len(run.position_mm) for run in self.runs)]
        self.face_stations = [  # of each run
            [(start + first, start + last) for first, last in face_stations(run)]
            for run, start in zip(self.runs, self.bounds, strict=False)
        ]

    @cached_property
    def position(self) -> Array:
        return np.concatenate([run.position_mm for run in self.runs])

    @cached_property
    def ends(self) -> Indices:
        """(span, end): the stations at the faces."""
        return np.array([pair for own in self.face_stations for pair in own])

    @cached_property
    def _along_spans(self) -> tuple[Indices, Array, Array]:
        """Each station's span, its distance from that span's first face, and the clear length."""
        firsts = accumulate((len(run.spans) for run in self.runs), initial=0)
        own = (span_of_station(run.spans, run.position_mm) for run in self.runs)
        span = np.concatenate([first + each for each, first in zip(own, firsts, strict=False)])
        start, end = np.array([faces(one) for one in self.spans])[span].T
        return span, self.position - start, np.maximum(end - start, 1.0)

    def lift(self, at_faces: Array) -> tuple[Array, Array]:
        """The moments and shears that come of adding the moments `at_faces[..., span, end]`."""
        span, distance, length = self._along_spans
        left, right = at_faces[..., span, 0], at_faces[..., span, 1]
        return left + (right - left) * distance / length, (right - left) / length
