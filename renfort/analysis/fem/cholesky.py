"""A multifrontal Cholesky solution that survives, and describes, a singular matrix.

A freedom with no stiffness left at its turn is held at zero. The force that holds it tells whether
the loads needed it, and moving it gives the mechanism's shape.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.linalg import blas, lapack
from scipy.sparse import coo_array, csr_array

from renfort.arrays import Array, Indices

LEAST_PIVOT = 1e-11  # of a matrix scaled to a diagonal near 1
_SLICE_COST = 150  # entries that could be added by index in the time that one slice takes


@dataclass(frozen=True, slots=True)
class _Step:
    """Places are in the order of elimination. `solved` = its reduced load - `rest` @ `coupling`."""

    solved: Indices | slice
    rest: Indices
    coupling: Array


@dataclass(frozen=True, slots=True)
class Elimination:
    order: Indices
    steps: list[_Step]
    reduced: Array
    held: Indices  # freedoms, in the caller's numbers
    holding: Array  # the part of each load that reaches them

    def displacements(self, moves: Array) -> Array:
        """A column for each load, then an unloaded one for each column of moves of `held`."""
        place = np.argsort(self.order)
        values = np.hstack([self.reduced, np.zeros((len(place), moves.shape[1]))])
        values[place[self.held]] = np.hstack([np.zeros_like(self.holding), moves])
        for step in reversed(self.steps):
            values[step.solved] -= step.coupling.T @ values[step.rest]
        return values[place]


def eliminate(triangle: coo_array, loads: Array, order: Indices, stops: Indices) -> Elimination:
    """`triangle` has each symmetric pair once. Blocks of `order` end at `stops`."""
    place = np.argsort(order).astype(np.int32)
    rows, columns = place[triangle.row], place[triangle.col]
    entries = (np.minimum(rows, columns), np.maximum(rows, columns))
    matrix = coo_array((triangle.data, entries), shape=triangle.shape).tocsr()
    del rows, columns, entries
    reduced = loads[order]
    steps: list[_Step] = []
    held = [order[:0]]
    waiting: dict[int, list[tuple[Indices, Array]]] = defaultdict(list)
    for block, (start, stop) in enumerate(pairwise([0, *stops.tolist()])):
        rest, panel, update = _front(matrix, start, stop, waiting.pop(block, []))
        square, below = panel[: stop - start], panel[stop - start :]
        factor, kept = _factor(square)
        solved: Indices | slice = slice(start, stop)
        if kept is not None:
            loose = np.setdiff1d(np.arange(stop - start), kept)
            solved, below = start + kept, below[:, kept]
            held.append(start + loose)
            if len(loose) and len(kept):
                beside = square[np.ix_(loose, kept)] + square[np.ix_(kept, loose)].T
                steps.append(_Step(solved, held[-1], _divided(factor, beside.T).T))
                reduced[held[-1]] -= steps[-1].coupling @ reduced[solved]
        if len(factor):
            coupling, update = _condense(factor, below, update)
            steps.append(_Step(solved, rest, coupling))
            reduced[rest] -= coupling @ reduced[solved]
            reduced[solved] = _divided(factor, reduced[solved])
        if len(rest):  # it waits for the first block that has one of its freedoms
            waiting[int(np.searchsorted(stops, rest[0], side="right"))].append((rest, update))
    loose = np.concatenate(held)
    return Elimination(order, steps, reduced, order[loose], reduced[loose])


def _divided(factor: Array, values: Array) -> Array:
    return np.asarray(lapack.dpotrs(factor, values, lower=1)[0])


def _condense(factor: Array, below: Array, update: Array) -> tuple[Array, Array]:
    """How a block follows the later freedoms, and their stiffness once it does."""
    if not len(below):
        return below.copy(), update
    half = blas.dtrsm(1.0, factor, below, side=1, lower=1, trans_a=1)
    update = blas.dsyrk(-1.0, half, beta=1.0, c=update, lower=1, overwrite_c=1)
    return blas.dtrsm(1.0, factor, half, side=1, lower=1, overwrite_b=1), update


def _front(
    matrix: csr_array, start: int, stop: int, updates: list[tuple[Indices, Array]]
) -> tuple[Indices, Array, Array]:
    """The later freedoms that a block touches, its own columns, and the square of those others.

    Only the lower triangle is filled.
    """
    pointers = matrix.indptr[start : stop + 1]
    touched = matrix.indices[pointers[0] : pointers[-1]]
    size = stop - start
    inherited = [freedoms for freedoms, _ in updates]
    everything = np.sort(np.concatenate([np.arange(start, stop), touched, *inherited]))
    everything = everything[np.concatenate([[True], everything[1:] != everything[:-1]])]
    panel = np.zeros((len(everything), size), order="F")
    square = np.zeros((len(everything) - size,) * 2, order="F")
    own = np.repeat(np.arange(size), pointers[1:] - pointers[:-1])
    panel[np.searchsorted(everything, touched), own] = matrix.data[pointers[0] : pointers[-1]]
    while updates:
        freedoms, update = updates.pop()
        places = np.searchsorted(everything, freedoms)
        split = int(np.searchsorted(places, size))
        _add(panel, places, update[:, :split])
        _add(square, places[split:] - size, update[split:, split:])
    return everything[size:], panel, square


def _add(target: Array, places: Indices, update: Array) -> None:
    """Add a lower trapezium. Its places come in runs, and slices are far quicker than indices."""
    width = update.shape[1]
    if not width:
        return
    breaks = (np.flatnonzero(places[1:] - places[:-1] != 1) + 1).tolist()
    if len(breaks) ** 2 * _SLICE_COST > update.size:
        flat = (places[:width, None] * len(target) + places).ravel()
        target.reshape(-1, order="F")[flat] += update.ravel(order="F")
        return
    runs = [(a, b, int(places[a])) for a, b in pairwise([0, *breaks, len(places)])]
    for number, (left, right, column) in enumerate(run for run in runs if run[0] < width):
        source = update[:, left:right]
        strip = target[:, column : column + source.shape[1]]
        for top, bottom, row in runs[number:]:
            strip[row : row + bottom - top] += source[top:bottom]


def _factor(block: Array) -> tuple[Array, Indices | None]:
    """The Cholesky factor, and which freedoms it keeps if the block is singular."""
    factor, failed = lapack.dpotrf(block, lower=1)
    if not failed and factor.diagonal().min() ** 2 > LEAST_PIVOT:
        return factor, None
    factor, pivots, rank, _ = lapack.dpstrf(block, tol=LEAST_PIVOT, lower=1)
    rank = np.count_nonzero(factor.diagonal()[:rank] ** 2 > LEAST_PIVOT)
    return np.asfortranarray(factor[:rank, :rank]), pivots[:rank].astype(np.int64) - 1
