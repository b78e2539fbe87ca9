"""The plan of a multifrontal elimination: which dense matrices it meets, and how they are summed.

A *front* is the stiffness of one block of freedoms and of the later ones that it touches. Fronts
that are summed from equal parts in the same way are planned once. So like panels, like groups of
them and like floors are each factorised once.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array

from renfort.arrays import Array, Indices

Numbers: TypeAlias = NDArray[np.integer[Any]]  # indices of any width, as sparse matrices have


@dataclass(frozen=True, slots=True, eq=False)
class Entries:
    """A symmetric matrix, with each pair once."""

    rows: Numbers
    columns: Numbers
    values: Array


@dataclass(frozen=True, slots=True)
class Patch:
    """A small matrix, and the freedoms that its rows stand for."""

    freedoms: Indices
    entries: Entries


@dataclass(frozen=True, slots=True, eq=False)
class Front:
    """Its rows are the block's own freedoms, then the later ones."""

    scale: Array  # a stiffness for each of its own, to compare the pivot with
    height: int
    parts: list[tuple["Part", Indices]]  # each with the rows that it is added to
    uses: list[Indices] = field(default_factory=list)  # the rows' freedoms, wherever it occurs


Part: TypeAlias = Entries | Front  # of a front: what is left once its own freedoms are gone


def plan(
    matrix: coo_array, patches: Sequence[Patch], blocks: Sequence[Indices], scale: Array
) -> list[Front]:
    """The distinct fronts of the sum of a symmetric matrix and the patches, each after its parts.

    `blocks` are all the freedoms, in the order of elimination.
    """
    order = np.concatenate(blocks)
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    sizes = [len(block) for block in blocks]
    block_at = np.repeat(np.arange(len(blocks), dtype=np.int32), sizes)
    triangle = _upper(matrix, place)
    # A part waits for the first block that has one of its freedoms.
    waiting: dict[int, list[tuple[Part, Indices]]] = defaultdict(list)
    for patch in patches:
        places = place[patch.freedoms]
        waiting[int(block_at[places.min()])].append((patch.entries, places))
    fronts: dict[Hashable, Front] = {}
    for block, (start, stop) in enumerate(pairwise(np.cumsum([0, *sizes]).tolist())):
        own = _own_entries(triangle, start, stop)
        parts = waiting.pop(block, [])
        rows = _union([np.arange(start, stop), own.columns, *(places for _, places in parts)])
        parts = [(part, rows.searchsorted(places)) for part, places in parts]
        own = Entries(own.rows, rows.searchsorted(own.columns), own.values)
        pivots = scale[order[start:stop]]
        key = _key(own, parts, pivots)
        if key not in fronts:
            fronts[key] = Front(pivots, len(rows), [(own, np.arange(len(rows))), *parts])
        fronts[key].uses.append(order[rows])
        if len(rest := rows[stop - start :]):
            waiting[int(block_at[rest[0]])].append((fronts[key], rest))
    return list(fronts.values())


def _upper(matrix: coo_array, place: Indices) -> csr_array:
    rows, columns = place[matrix.row], place[matrix.col]
    kept = rows <= columns
    return coo_array((matrix.data[kept], (rows[kept], columns[kept])), shape=matrix.shape).tocsr()


def _own_entries(triangle: csr_array, start: int, stop: int) -> Entries:
    pointers = triangle.indptr[start : stop + 1]
    own = slice(pointers[0], pointers[-1])
    rows = np.arange(stop - start).repeat(pointers[1:] - pointers[:-1])
    return Entries(rows, triangle.indices[own], triangle.data[own])


def _union(places: list[Numbers]) -> Indices:
    """As `np.unique`, which is several times slower on arrays this small."""
    values = np.concatenate(places)
    values.sort()
    return np.concatenate([values[:1], values[1:][values[1:] != values[:-1]]])


def _key(own: Entries, parts: list[tuple[Part, Indices]], scale: Array) -> Hashable:
    """Equal for fronts that are equal. The last figures of the scale decide nothing."""
    arrays = (own.rows, own.columns, own.values, scale.astype(np.float32))
    added = sorted((id(part), rows.tobytes()) for part, rows in parts)
    return (*(array.tobytes() for array in arrays), *added)
