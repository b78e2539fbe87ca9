"""A multifrontal Cholesky solution that survives, and describes, a singular matrix.

A freedom with no stiffness left at its turn is held at zero. The force that holds it tells whether
the loads needed it, and moving it gives the mechanism's shape.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.linalg import blas, lapack

from renfort.analysis.fem.fronts import Entries, Front
from renfort.analysis.fem.storeys import Storey, condense_storey
from renfort.arrays import Array, Indices

LEAST_PIVOT = 1e-11  # of a freedom's scale
_SLICE_COST = 150  # entries that could be added by index in the time that one slice takes


@dataclass(frozen=True, slots=True)
class _Step:
    """Rows of a front, in each of its uses."""

    uses: list[Indices]
    solved: Indices | slice
    rest: Indices | slice
    follow: Callable[[Array], Array]  # by how much the solved fall, from the movement of the rest


@dataclass(frozen=True, slots=True)
class _Block:
    factor: Array
    following: Array  # (solved, rest)

    def reduce(self, loads: Array) -> tuple[Array, Array]:
        """Its movement while the rest stand still, and the loads that it takes off them."""
        return _divided(self.factor, loads), self.following.T @ loads

    @property
    def follow(self) -> Callable[[Array], Array]:
        """Keeps no hold on the factor, which is no longer needed."""
        return self.following.__matmul__


@dataclass(frozen=True, slots=True)
class Elimination:
    steps: list[_Step]
    held: Indices

    def substitute(self, values: Array) -> None:
        """Turns the reduced loads into displacements. The `held` rows give their own movement."""
        for step in reversed(self.steps):
            for freedoms in step.uses:
                own, rest = freedoms[step.solved], values.take(freedoms[step.rest], axis=0)
                values[own] = values.take(own, axis=0) - step.follow(rest)


def eliminate(fronts: Sequence[Front], loads: Array) -> Elimination:
    """Reduces the loads in place. A held freedom is left with the part that reaches it."""
    last_needed = {part: front for front in fronts for part, _ in front.parts}
    updates: dict[Front, Array] = {}
    steps, is_held = [], np.ones(len(loads), dtype=bool)
    spare: list[Array] = []  # the last storey's matrices: fresh memory is slow to come by
    for front in fronts:
        square, below, update = _summed(front, updates, spare)
        done = {part for part, _ in front.parts if last_needed[part] is front}
        spent = [square, below, *(updates.pop(part) for part in done if isinstance(part, Front))]
        block, solved, rest = _condensed(square, below, update, front.scale)
        updates[front] = update
        if isinstance(block, Storey):
            spare = [matrix for matrix in spent if matrix.size >= below.size]
        del square, below, spent
        for freedoms in front.uses:
            _reduce(block, loads, freedoms[solved], freedoms[rest])
            is_held[freedoms[solved]] = False
        steps.append(_Step(front.uses, solved, rest, block.follow))
    return Elimination(steps, np.flatnonzero(is_held))


def _reduce(block: _Block | Storey, loads: Array, own: Indices, rest: Indices) -> None:
    """A pattern of load reaches few of the blocks, so most of a block's columns are empty."""
    here, beyond = loads.take(own, axis=0), loads.take(rest, axis=0)
    loaded = np.flatnonzero(here.any(axis=0))
    here[:, loaded], taken = block.reduce(here.take(loaded, axis=1))
    beyond[:, loaded] -= taken
    loads[own], loads[rest] = here, beyond


def _condensed(
    square: Array, below: Array, update: Array, scale: Array
) -> tuple[_Block | Storey, Indices | slice, Indices | slice]:
    """The block, the rows that it solves, and the rest. Lowers `update` in place."""
    size = len(square)
    if storey := condense_storey(square, below, update, scale):
        return storey, slice(size), slice(size, None)
    factor, failed = lapack.dpotrf(square, lower=1)
    if not failed and (factor.diagonal() ** 2 > LEAST_PIVOT * scale).all():
        return _Block(factor, _following(factor, below, update)), slice(size), slice(size, None)
    square = np.tril(square) + np.tril(square, -1).T
    factor, kept, loose = _pivoted(square, scale)
    beside = _divided(factor, square[np.ix_(kept, loose)])
    following = np.hstack([beside, _following(factor, below[:, kept], update)])
    return _Block(factor, following), kept, np.r_[loose, size : size + len(below)]


def _divided(factor: Array, values: Array) -> Array:
    """As `dpotrs`, from the right: rows of loads need no turning then."""
    if not values.size:
        return values
    half = blas.dtrsm(1.0, factor, values.T, side=1, lower=1, trans_a=1)
    return np.asarray(blas.dtrsm(1.0, factor, half, side=1, lower=1, overwrite_b=1).T)


def _following(factor: Array, below: Array, update: Array) -> Array:
    """How a block follows the later freedoms. `update` becomes their stiffness once it does."""
    if not below.size:
        return below.T
    half = blas.dtrsm(1.0, factor, below, side=1, lower=1, trans_a=1, overwrite_b=1)
    blas.dsyrk(-1.0, half, beta=1.0, c=update, lower=1, overwrite_c=1)
    return np.asarray(blas.dtrsm(1.0, factor, half, side=1, lower=1, overwrite_b=1).T)


def _pivoted(square: Array, scale: Array) -> tuple[Array, Indices, Indices]:
    """The Cholesky factor of the rows that a singular block keeps, those rows, and the others."""
    roots = np.sqrt(scale)
    scaled = square / np.outer(roots, roots)
    factor, pivots, rank, _ = lapack.dpstrf(scaled, tol=LEAST_PIVOT, lower=1)
    rank = np.count_nonzero(factor.diagonal()[:rank] ** 2 > LEAST_PIVOT)
    kept, loose = np.split(pivots.astype(np.int64) - 1, [rank])
    return np.asfortranarray(factor[:rank, :rank] * roots[kept, None]), kept, loose


def _zeros(shape: tuple[int, int], spare: list[Array]) -> Array:
    for place, matrix in enumerate(spare):
        if matrix.shape == shape:
            matrix.fill(0)
            return spare.pop(place)
    return np.zeros(shape, order="F")


def _summed(
    front: Front, updates: dict[Front, Array], spare: list[Array]
) -> tuple[Array, Array, Array]:
    """The lower triangle of a front: its own square, the rows below that, and their square."""
    size, later = len(front.scale), front.height - len(front.scale)
    shapes = ((size, size), (later, size), (later, later))
    square, below, update = (_zeros(shape, spare) for shape in shapes)
    for part, rows in front.parts:
        if isinstance(part, Entries):
            one, other = rows[part.rows], rows[part.columns]
            row, column = np.maximum(one, other), np.minimum(one, other)
            for target, chosen, top, left in (
                (square, row < size, 0, 0),
                (below, (row >= size) & (column < size), size, 0),
                (update, column >= size, size, size),
            ):
                flat = row[chosen] - top + len(target) * (column[chosen] - left)
                np.add.at(target.reshape(-1, order="F"), flat, part.values[chosen])
        else:
            split = int(rows.searchsorted(size))
            own, rest, source = rows[:split], rows[split:] - size, updates[part]
            _add(square, own, own, source[:split, :split])
            _add(below, rest, own, source[split:, :split])
            _add(update, rest, rest, source[split:, split:])
    return square, below, update


def _add(target: Array, rows: Indices, columns: Indices, source: Array) -> None:
    """The places come in runs, and slices are far quicker than indices."""
    if not source.size:
        return
    down = _runs(rows)
    across = down if rows is columns else _runs(columns)
    if len(down) * len(across) * _SLICE_COST > source.size:
        flat = (columns[:, None] * len(target) + rows).ravel()
        np.add.at(target.reshape(-1, order="F"), flat, source.ravel(order="F"))
        return
    for number, (taken, given) in enumerate(across):
        strip, values = target[:, given], source[:, taken]
        for upper, lower in down[number if rows is columns else 0 :]:
            strip[lower] += values[upper]


def _runs(places: Indices) -> list[tuple[slice, slice]]:
    """Each run of consecutive places: where it is among them, and what it covers."""
    starts = [0, *((places[1:] - places[:-1] != 1).nonzero()[0] + 1).tolist()]
    runs = zip(pairwise([*starts, len(places)]), places[starts].tolist(), strict=True)
    return [(slice(a, b), slice(first, first + b - a)) for (a, b), first in runs]
