"""Which boxes overlap which, in time proportional to their number."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from renfort.arrays import Array, Indices

LEAST_CELL_MM = 2000.0
PAIRS_AT_ONCE = 100_000
MOST_CELLS = 32  # along one side of one box


def ragged(counts: Indices) -> tuple[Indices, Indices]:
    """For rows of these lengths laid end to end: each entry's row, and its place in the row."""
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]


def batches(sizes: Indices, total: int) -> Iterator[slice]:
    """Consecutive slices whose sizes add up to about `total`, which bounds the memory."""
    breaks = np.flatnonzero(np.diff(np.cumsum(sizes) // total)) + 1
    return (slice(*ends) for ends in pairwise([0, *breaks.tolist(), len(sizes)]))


def overlapping(
    first: Array, second: Array, least_cell_mm: float = LEAST_CELL_MM
) -> tuple[Indices, Indices]:
    """Index pairs, sorted. A box is a row of (n, 2, 3): its lowest corner, then its highest."""
    if not len(first) or not len(second):
        return np.empty(0, np.int64), np.empty(0, np.int64)
    sizes = np.concatenate([each[:, 1] - each[:, 0] for each in (first, second)])
    cell = np.maximum(np.maximum(sizes.mean(axis=0), sizes.max(axis=0) / MOST_CELLS), least_cell_mm)
    (a, a_keys), (b, b_keys) = _cells(first, cell), _cells(second, cell)
    order = np.argsort(b_keys, kind="stable")
    start, end = (np.searchsorted(b_keys[order], a_keys, side) for side in ("left", "right"))
    found = []
    for batch in batches(end - start, PAIRS_AT_ONCE):
        rows, places = ragged(end[batch] - start[batch])
        i, j = a[batch][rows], b[order[start[batch][rows] + places]]
        for axis in (2, 0, 1):
            meet = (first[i, 0, axis] <= second[j, 1, axis]) & (
                second[j, 0, axis] <= first[i, 1, axis]
            )
            i, j = i[meet], j[meet]
        found.append(i * len(second) + j)
    pairs = np.sort(np.concatenate(found))
    return np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], len(second))


def _cells(boxes: Array, cell: Array) -> tuple[Indices, Indices]:
    """Each box, once for every cell that it touches, with a hash of that cell."""
    low, high = np.moveaxis(np.floor(boxes / cell).astype(np.int64), 1, 0)
    counts = high - low + 1
    rows, places = ragged(counts.prod(axis=1))
    rest, x = np.divmod(places, counts[rows, 0])
    z, y = np.divmod(rest, counts[rows, 1])
    return rows, (low[rows] + np.column_stack([x, y, z])) @ (1, 2**21, 2**42)


def grouped(keys: Indices, values: Indices) -> Iterator[tuple[int, Indices]]:
    """Each key of a sorted array, with its values."""
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    parts = (values[start:end] for start, end in pairwise([*starts.tolist(), len(keys)]))
    return zip(keys[starts].tolist(), parts, strict=True)
