"""Which boxes overlap which, in time proportional to their number."""

from collections.abc import Iterator

import numpy as np

from renfort.arrays import Array, Indices

LEAST_CELL_MM = 2000.0
MOST_CELLS = 32  # along one side of one box


def ragged(counts: Indices) -> tuple[Indices, Indices]:
    """For rows of these lengths laid end to end: each entry's row, and its place in the row."""
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]


def overlapping(first: Array, second: Array) -> tuple[Indices, Indices]:
    """Index pairs, sorted. A box is a row of (n, 2, 3): its lowest corner, then its highest."""
    if not len(first) or not len(second):
        return np.empty(0, np.int64), np.empty(0, np.int64)
    sizes = np.concatenate([each[:, 1] - each[:, 0] for each in (first, second)])
    cell = np.maximum(np.maximum(sizes.mean(axis=0), sizes.max(axis=0) / MOST_CELLS), LEAST_CELL_MM)
    (a, a_keys), (b, b_keys) = _cells(first, cell), _cells(second, cell)
    order = np.argsort(b_keys, kind="stable")
    start, end = (np.searchsorted(b_keys[order], a_keys, side) for side in ("left", "right"))
    rows, places = ragged(end - start)
    a, b = a[rows], b[order[start[rows] + places]]
    for axis in range(3):
        meet = (first[a, 0, axis] <= second[b, 1, axis]) & (second[b, 0, axis] <= first[a, 1, axis])
        a, b = a[meet], b[meet]
    return np.divmod(np.unique(a * len(second) + b), len(second))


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
    return zip(keys[starts].tolist(), np.split(values, starts[1:]), strict=False)
