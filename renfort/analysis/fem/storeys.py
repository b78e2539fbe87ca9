"""Passes the stiffness of a large floor on through its columns.

A floor's column heads are all joined to each other, but each to few of the next floor's. Inverting
the floor's matrix then takes under half the arithmetic of solving for those joins as if dense.

The inverse is kept as its upper triangle, in strips of rows that start at the diagonal. Threads
share the strips out, and the sums in a strip are the same whichever thread takes it.
"""

import os
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack
from scipy.sparse import csr_array

from renfort.arrays import Array

_LEAST_ROWS = 500
_MOST_FILLED = 0.02  # the share of the joins that are not zero
_LEAST_PIVOT = 1e-5  # an inverse is less exact than a factor, so only a firm floor has one
_STRIPS, _LEAST_STRIP = 28, 96
_MOST_THREADS = 4


@dataclass(frozen=True, slots=True)
class Storey:
    strips: list[Array]
    joins: csr_array  # (later freedom, own freedom)

    def reduce(self, loads: Array) -> tuple[Array, Array]:
        moves = self._moved(loads)
        return moves, self.joins @ moves

    def follow(self, moves: Array) -> Array:
        return self._moved(self.joins.T @ moves)

    def _moved(self, forces: Array) -> Array:
        moves = np.zeros_like(forces)
        for strip in self.strips:
            start, stop = _extent(strip, len(forces))
            moves[start:stop] += strip @ forces[start:]
            moves[stop:] += strip[:, len(strip) :].T @ forces[start:stop]
        return moves


def condense_storey(square: Array, below: Array, update: Array, scale: Array) -> Storey | None:
    """Lowers `update` in place. `square` is spent. Any other kind of block is left as it is."""
    if min(below.shape) < _LEAST_ROWS:
        return None
    filled = below.T != 0
    if np.count_nonzero(filled) > _MOST_FILLED * below.size:
        return None
    height = max(len(square) // _STRIPS, _LEAST_STRIP)
    strips = [square[top:, top : top + height].T.copy() for top in range(0, len(square), height)]
    column, row = np.divmod(np.flatnonzero(filled), len(below))
    joins = csr_array((below[row, column], (row, column)), shape=below.shape)
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as threads:
        if not all(_swept(strips, number, scale, threads) for number in range(len(strips))):
            return None
        _pass_on(strips, joins, square.T, update, threads)
    return Storey(strips, joins)


def _extent(strip: Array, size: int) -> tuple[int, int]:
    start = size - strip.shape[1]
    return start, start + len(strip)


def _swept(strips: list[Array], number: int, scale: Array, threads: Executor) -> bool:
    """One step of Gauss-Jordan inversion, if its pivots, which are Cholesky's, are firm.

    All the steps together leave the negative of the inverse.
    """
    own, size = strips[number], len(scale)
    start, stop = _extent(own, size)
    factor, failed = lapack.dpotrf(own[:, : len(own)])
    if failed or (factor.diagonal() ** 2 < _LEAST_PIVOT * scale[start:stop]).any():
        return False
    half = lapack.dtrtri(factor)[0]
    inverse = half @ half.T
    earlier = [strip[:, start - size :][:, : len(own)].T for strip in strips[:number]]
    rows = np.hstack([*earlier, own])

    def lower(strip: Array) -> None:
        top, bottom = _extent(strip, size)
        if strip is own:
            strip[:] = inverse @ strip
            strip[:, : len(own)] = -inverse
            return
        weights = rows[:, top:bottom].T @ inverse
        strip -= weights @ rows[:, top:]
        if top < start:
            strip[:, start - top : stop - top] = weights

    list(threads.map(lower, strips))
    return True


def _pass_on(
    strips: list[Array], joins: csr_array, inverse: Array, update: Array, threads: Executor
) -> None:
    """`inverse` is room for the whole of it."""

    def unfold(strip: Array) -> None:
        start, stop = _extent(strip, len(inverse))
        strip *= -1
        inverse[start:, start:stop], inverse[start:stop, start:] = strip.T, strip

    def lower(start: int) -> None:
        stop = start + _LEAST_STRIP
        update[start:, start:stop] -= joins[start:] @ (joins[start:stop] @ inverse).T

    list(threads.map(unfold, strips))
    list(threads.map(lower, range(0, len(update), _LEAST_STRIP)))
