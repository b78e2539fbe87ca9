"""Moments and shears per unit width at a plate's nodes, as a linear function of its movement.

Bending moments are the elements' own at their corners, averaged. Twisting moments and shears would
so fall short at a plate's edges, and are extrapolated from the elements' means. An element's mean
shear is no derivative of its moments: it follows from the equilibrium of its nodal forces.
"""

from collections import OrderedDict
from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array

from renfort.analysis.fem import shells
from renfort.analysis.fem.locating import Locator
from renfort.analysis.fem.plates import Plate
from renfort.analysis.fem.proximity import bounds, norm
from renfort.analysis.fem.structure import Structure
from renfort.arrays import Array, Indices

FIELDS = 5
M_X, M_Y, M_XY, V_X, V_Y = range(FIELDS)
# The latest fields are kept, since a panel and each of its beams ask for them in turn.
_KEPT_BYTES, _LEAST_KEPT = 80e6, 4
_KEPT_PLATES = 300


class Fields:
    """Works out a panel's fields when they are asked for."""

    def __init__(self, structure: Structure, displacements: Array) -> None:
        self._structure, self._displacements = structure, displacements
        self.columns: int = displacements.shape[1]
        self._recovery = lru_cache(maxsize=_KEPT_PLATES)(_Recovery)
        self.locator = lru_cache(maxsize=_KEPT_PLATES)(Locator)
        self._kept: OrderedDict[int, Array] = OrderedDict()
        self._bytes = 0

    def of(self, panel: int) -> Array:
        if panel in self._kept:
            self._kept.move_to_end(panel)
            return self._kept[panel]
        recovery = self._recovery(self._structure.meshes.plates[panel])
        self._kept[panel] = fields = recovery.fields(self.moves(panel, shells.BENDING))
        self._bytes += fields.nbytes
        while self._bytes > _KEPT_BYTES and len(self._kept) > _LEAST_KEPT:
            self._bytes -= self._kept.popitem(last=False)[1].nbytes
        return fields

    def moves(self, panel: int, freedoms: Indices) -> Array:
        """(node, freedom, column), in the panel's axes."""
        first, stop = self._structure.plate_bounds[panel : panel + 2].tolist()
        whole = self._structure.transform
        starts = whole.indptr[6 * first : 6 * stop + 1]
        own = slice(starts[0], starts[-1])
        shape = (len(starts) - 1, whole.shape[1])
        rows = csr_array((whole.data[own], whole.indices[own], starts - starts[0]), shape)
        moves = (rows @ self._displacements).reshape(stop - first, 6, self.columns)
        return np.asarray(moves.take(freedoms, axis=1))


class _Block:
    """The triangles or the quads of a plate."""

    def __init__(self, plate: Plate, nodes: Indices, elements: shells.Elements) -> None:
        self.nodes, self.areas, corners = nodes, elements.areas, plate.nodes[nodes]
        self._moments = elements.moments.reshape(len(nodes), 3 * nodes.shape[1], -1)
        # The shear is the couple of an element's corner forces, over its area.
        levers = (corners - corners[:, :1]).mT / self.areas[:, None, None]
        self._means = np.concatenate([elements.twists, -levers @ elements.bending[:, 0::3]], axis=1)
        self._twist_shear = _twist_shear(corners, self.areas)

    def _at_corners(self, values: Array) -> Array:
        return values[self.nodes].reshape(len(self.nodes), 3 * self.nodes.shape[1], -1)

    def corner_moments(self, moves: Array) -> Array:
        """(corner, its three moments in each column)."""
        return (self._moments @ self._at_corners(moves)).reshape(self.nodes.size, -1)

    def means(self, moves: Array, moments: Array) -> Array:
        """(element, the twisting moment and the two shears in each column)."""
        means = self._means @ self._at_corners(moves)
        means[:, 1:] += self._twist_shear @ self._at_corners(moments)
        return means.reshape(len(means), -1)


class _Recovery:
    def __init__(self, plate: Plate) -> None:
        made = zip(plate.blocks, plate.elements(), strict=True)
        self._blocks = [_Block(plate, nodes, elements) for nodes, elements in made]
        areas = np.concatenate([block.areas for block in self._blocks])
        node = np.concatenate(plate.blocks, axis=None)  # of each corner
        sides = np.concatenate([np.full(len(nodes), nodes.shape[1]) for nodes in plate.blocks])
        corner, count = np.argsort(node, kind="stable"), len(plate.nodes)
        node, element = node[corner], np.repeat(np.arange(len(areas)), sides)[corner]
        shares = areas[element] / np.bincount(node, areas[element])[node]
        starts = bounds(node, count)
        self._average = csr_array((shares, corner, starts), (count, len(corner)))
        mean = csr_array((shares, element, starts), (count, len(areas)))
        self._to_nodes = _extrapolation(plate, areas, mean, node)
        self._released, (x, y) = plate.released, plate.release_axes.T
        self._across = np.einsum("in,jn->nij", [y * y, x * x, -x * y], [y * y, x * x, -2 * x * y])

    def fields(self, moves: Array) -> Array:
        """(node, field, column), from (node, bending freedom, column)."""
        fields = np.zeros((len(moves), FIELDS, moves.shape[2]))
        if not fields.size:
            return fields
        at_corners = np.concatenate([block.corner_moments(moves) for block in self._blocks])
        moments = np.asarray(self._average @ at_corners).reshape(moves.shape)
        self._free_hinges(moments)
        means = np.concatenate([block.means(moves, moments) for block in self._blocks])
        fields[:, :M_XY] = moments[:, :M_XY]
        fields[:, M_XY:] = (self._to_nodes @ means).reshape(moves.shape)
        self._free_hinges(fields[:, :V_X])
        return fields

    def _free_hinges(self, moments: Array) -> None:
        """Takes out the part of the moments that crosses a hinge: it is known to be nothing."""
        if len(self._released):
            np.subtract.at(moments, self._released, self._across @ moments[self._released])


def _twist_shear(corners: Array, areas: Array) -> Array:
    """Takes out the corner forces that only stand for the twisting moment along each side."""
    sides = np.roll(corners, -1, axis=1) - corners
    x, y = (sides / norm(sides)[:, :, None]).transpose(2, 0, 1)
    twisting = np.stack([x * y, -x * y, y * y - x * x], axis=2)
    halves = twisting[:, None] * (sides.mT / areas[:, None, None] / 2)[..., None]
    return np.asarray((halves + np.roll(halves, 1, axis=2)).reshape(len(corners), 2, -1))


def _extrapolation(plate: Plate, areas: Array, mean: csr_array, node: Indices) -> csr_array:
    """From the elements' means to the nodes, along gradients fitted to their neighbours.

    A plain average would be half an element short at a support, where the shear is greatest.
    `node` is the row of each entry of `mean`.
    """
    centres = np.concatenate([plate.nodes[block].mean(axis=1) for block in plate.blocks])
    pairs = csr_array(mean.T @ mean)
    starts, other = pairs.indptr[:-1], pairs.indices
    own = np.repeat(np.arange(len(centres)), np.diff(pairs.indptr))
    offsets = centres[other] - centres[own]
    weighted = offsets * areas[other, None]
    normal = np.add.reduceat(weighted[:, :, None] * offsets[:, None, :], starts)
    # Neighbours in a single row say nothing of the gradient across it.
    damping = 1e-3 * plate.grid.size_mm**2 * np.bincount(own, areas[other])
    inverse = np.linalg.inv(normal + damping[:, None, None] * np.eye(2))
    slopes = (inverse[own] * weighted[:, None]).sum(axis=2)
    slopes[own == other] -= np.add.reduceat(slopes, starts)
    reaches = mean.data[:, None] * (plate.nodes[node] - centres[mean.indices])
    total = mean
    for reach, slope in zip(reaches.T.copy(), slopes.T.copy(), strict=True):
        gradient = csr_array((slope, other, pairs.indptr), pairs.shape)
        total = total + csr_array((reach, mean.indices, mean.indptr), mean.shape) @ gradient
    return total
