"""The stiffness of bars and plates, on the structure's freedoms.

Plates have most of the entries, and are never summed into one matrix. They are cut into patches of
about a bay, and like patches share theirs.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import csc_array, csr_array, vstack

from renfort.analysis.fem import frames, shells
from renfort.analysis.fem.fronts import Entries, Numbers, Patch
from renfort.analysis.fem.plates import Plate, freedoms, scatter
from renfort.analysis.fem.structure import Structure
from renfort.arrays import Array, Indices, Mask

_CHUNK = 8000  # bars assembled at once, to bound the memory
_CELL_CORNERS = 330  # of the elements in a cell: nine by nine quadrilaterals


@dataclass(frozen=True, slots=True, eq=False)
class _Cell:
    """Neighbouring elements of a plate, in its axes."""

    stiffness: csr_array
    nodes: list[Indices]  # wherever the plate has such a cell


def bar_stiffness(structure: Structure, chosen: Indices) -> csr_array:
    bars, transform = structure.bars, structure.transform[_rows(frames.ends_of(chosen))]
    forces = []
    for start in range(0, len(chosen) or 1, _CHUNK):
        batch = chosen[start : start + _CHUNK]
        matrices = frames.stiffness(bars.lengths[batch], bars.rigidities[batch])
        places = np.arange(12 * len(batch)).reshape(-1, 12)
        own = scatter(matrices, places, places, (places.size, places.size))
        forces.append(own @ transform[12 * start : 12 * start + places.size])
    return csr_array(transform.T.tocsr() @ vstack(forces, format="csr"))


def plate_patches(structure: Structure, panels: Indices) -> list[Patch]:
    return [
        patch
        for plate, alike in structure.meshes.by_plate(panels).items()
        for cell in _cells(plate)
        for patch in _placed(structure, cell, structure.plate_bounds[panels[alike]])
    ]


def _rows(ends: Indices) -> Indices:
    return (6 * ends[..., None] + np.arange(6)).ravel()


def _cells(plate: Plate) -> list[_Cell]:
    if not plate.blocks:
        return []
    order, blocks = _by_position(plate)
    points = plate.nodes[order]
    made = [shells.elements(points[block], plate.panel) for block in blocks]
    centres = np.concatenate([points[block].mean(axis=1) for block in blocks]).round()
    corners = np.concatenate([np.full(len(block), block.shape[1]) for block in blocks])
    firsts = np.cumsum([0, *map(len, blocks)]).tolist()
    cells: dict[Hashable, _Cell] = {}
    for group in _halved(np.lexsort(centres.T), centres, corners):
        own = [group[(group >= a) & (group < b)] - a for a, b in pairwise(firsts)]
        local = [block[chosen] for block, chosen in zip(blocks, own, strict=True)]
        nodes = np.unique(np.concatenate(local, axis=None))
        local = [nodes.searchsorted(block) for block in local]
        shape = np.round(points[nodes] - points[nodes[0]], shells.DECIMALS) + 0.0
        key = tuple(array.tobytes() for array in (shape, *local))
        if key not in cells:
            places, matrices = [], []
            for block, chosen, elements in zip(local, own, made, strict=True):
                places += [freedoms(block, shells.BENDING), freedoms(block, shells.MEMBRANE)]
                matrices += [elements.bending[chosen], elements.membrane[chosen]]
            cells[key] = _Cell(_summed(matrices, places, 6 * len(nodes)), [])
        cells[key].nodes.append(order[nodes])
    return list(cells.values())


def _by_position(plate: Plate) -> tuple[Indices, list[Indices]]:
    """The nodes in an order that makes like cells equal, and the elements by those numbers."""
    order = np.lexsort(plate.nodes.T)
    blocks = [np.argsort(order)[block] for block in plate.blocks]
    if (quads := blocks[-1]).shape[1] == 4:  # each is the same from whichever corner
        turns = (quads.argmin(axis=1)[:, None] + np.arange(4)) % 4
        blocks[-1] = np.take_along_axis(quads, turns, axis=1)
    return order, blocks


def _summed(matrices: list[Array], places: list[Indices], size: int) -> csr_array:
    """Stacks of square matrices at their places. A sparse product adds them up without sorting."""
    rows = np.concatenate(places, axis=None)
    columns = np.concatenate([own.repeat(own.shape[1], axis=0) for own in places], axis=None)
    widths = np.repeat([0, *(own.shape[1] for own in places)], [1, *(own.size for own in places)])
    values = np.concatenate(matrices, axis=None)
    apart = csr_array((values, columns, np.cumsum(widths)), (len(rows), size))
    adding = csc_array((np.ones(len(rows)), rows, np.arange(len(rows) + 1)), (size, len(rows)))
    return csr_array(adding.tocsr() @ apart)


def _halved(elements: Indices, centres: Array, corners: Indices) -> list[Indices]:
    """The elements in groups, halved across their longer side until they are small."""
    if corners[elements].sum() <= _CELL_CORNERS:
        return [elements]
    along = centres[elements, np.ptp(centres[elements], axis=0).argmax()]
    middle = np.median(along)
    low = along < middle if middle > along.min() else along <= middle
    if low.all():
        return [elements]
    return [*_halved(elements[low], centres, corners), *_halved(elements[~low], centres, corners)]


def _placed(structure: Structure, cell: _Cell, first_ends: Indices) -> Iterator[Patch]:
    """The cell wherever it occurs, in the panels that start at these ends."""
    height = cell.stiffness.shape[0]
    transform = structure.transform[_rows(first_ends[:, None, None] + cell.nodes)]
    known: dict[Hashable, list[tuple[Indices, Entries]]] = {}
    for top in range(0, transform.shape[0], height):
        pointers = transform.indptr[top : top + height + 1]
        own = slice(pointers[0], pointers[-1])
        touched, columns = _as_they_come(transform.indices[own])
        arrays = (transform.data[own], columns, pointers - pointers[0])
        bends = structure.out_of_plane[touched]
        key = tuple(array.tobytes() for array in (*arrays, bends))
        if key not in known:
            turn = csr_array(arrays, shape=(height, len(touched)))
            known[key] = _planes(turn.T.tocsr() @ (cell.stiffness @ turn), bends)
        for chosen, entries in known[key]:
            yield Patch(touched[chosen], entries)


def _as_they_come(values: Numbers) -> tuple[Indices, Numbers]:
    """The distinct values in their first order, and each value's place among them."""
    distinct, first, which = np.unique(values, return_index=True, return_inverse=True)
    order = np.argsort(first)
    return distinct[order].astype(np.int64), np.argsort(order).astype(np.int32)[which]


def _planes(matrix: csr_array, bends: Mask) -> list[tuple[Indices, Entries]]:
    """Stretching and bending apart, if nothing joins them: which freedoms, and their entries."""
    rows = np.repeat(np.arange(len(bends)), np.diff(matrix.indptr))
    upper = rows <= matrix.indices
    rows, columns, values = rows[upper], matrix.indices[upper], matrix.data[upper]
    joined = (bends[rows] != bends[columns]).any()
    planes = []
    for chosen in [np.ones_like(bends)] if joined else [~bends, bends]:
        number, own = np.cumsum(chosen, dtype=np.int32) - 1, chosen[rows]
        if own.any():
            entries = Entries(number[rows[own]], number[columns[own]], values[own])
            planes.append((np.flatnonzero(chosen), entries))
    return planes
