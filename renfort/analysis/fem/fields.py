"""Moments and shears per unit width at a plate's nodes, as a linear function of its movement.

Bending moments are the elements' own at their corners, averaged. Twisting moments and shears would
so fall short at a plate's edges, and are extrapolated from the elements' means. An element's mean
shear is no derivative of its moments: it follows from the equilibrium of its nodal forces.
"""

import numpy as np
from scipy.sparse import csr_array, diags_array, vstack

from renfort.analysis.fem import shells
from renfort.analysis.fem.plates import Plate, freedoms, scatter
from renfort.analysis.fem.proximity import norm
from renfort.analysis.fem.structure import Structure
from renfort.arrays import Array, Indices

FIELDS = 5
M_X, M_Y, M_XY, V_X, V_Y = range(FIELDS)


class Fields:
    """Works out each panel's fields when they are first asked for."""

    def __init__(self, structure: Structure, displacements: Array) -> None:
        self._structure, self._displacements = structure, displacements
        self._recoveries: dict[Plate, _Recovery] = {}
        self._fields: dict[int, Array] = {}

    def of(self, panel: int) -> Array:
        if panel not in self._fields:
            plate = self._structure.meshes.plates[panel]
            if plate not in self._recoveries:
                self._recoveries[plate] = _Recovery(plate)
            first, stop = 6 * self._structure.plate_bounds[panel : panel + 2]
            moves = self._structure.transform[first:stop] @ self._displacements
            self._fields[panel] = self._recoveries[plate].fields(moves)
        return self._fields[panel]


class _Recovery:
    def __init__(self, plate: Plate) -> None:
        count = len(plate.nodes)
        made = list(zip(plate.blocks, plate.elements(), strict=True))
        touches = vstack([_incidence(block, count) for block, _ in made], format="csr")
        areas = np.concatenate([elements.areas for _, elements in made])
        around = touches.T @ areas
        mean = csr_array(diags_array(1 / around) @ touches.T @ diags_array(areas))
        summed = [_corner_moments(block, elements, count) for block, elements in made]
        moments = diags_array(np.tile(1 / around, 3)) @ sum(summed[1:], summed[0])
        self._across = _across_hinges(plate)
        self._moments = csr_array(moments - self._across @ moments)
        self._mean_twists = vstack([_by_element(plate, b, e.twists) for b, e in made], format="csr")
        self._shears, self._twists = (
            [vstack([part(plate, *each, axis) for each in made], format="csr") for axis in (0, 1)]
            for part in (_force_shear, _twist_shear)
        )
        centres = np.concatenate([plate.nodes[block].mean(axis=1) for block in plate.blocks])
        self._to_nodes = _extrapolation(plate, centres, areas, touches, mean)

    def fields(self, displacements: Array) -> Array:
        """(node, field, column), from (freedom, column)."""
        moments = self._moments @ displacements
        shears = [
            self._to_nodes @ (forces @ displacements + twists @ moments)
            for forces, twists in zip(self._shears, self._twists, strict=True)
        ]
        np.split(moments, 3)[M_XY][:] = self._to_nodes @ (self._mean_twists @ displacements)
        return np.stack([*np.split(moments - self._across @ moments, 3), *shears], axis=1)


def _incidence(block: Indices, count: int) -> csr_array:
    rows = np.arange(len(block))[:, None]
    return scatter(np.ones((len(block), 1, block.shape[1])), rows, block, (len(block), count))


def _moment_rows(block: Indices, count: int) -> Indices:
    return (block[:, :, None] + count * np.arange(3)).reshape(len(block), 3 * block.shape[1])


def _corner_moments(block: Indices, elements: shells.Elements, count: int) -> csr_array:
    weighted = elements.moments.reshape(len(block), 3 * block.shape[1], -1)
    weighted = weighted * elements.areas[:, None, None]
    columns = freedoms(block, shells.BENDING)
    return scatter(weighted, _moment_rows(block, count), columns, (3 * count, 6 * count))


def _across_hinges(plate: Plate) -> csr_array:
    """The part of the moments that crosses a hinge: it is known to be nothing."""
    count, (x, y) = len(plate.nodes), plate.release_axes.T
    parts = np.einsum("in,jn->nij", [y * y, x * x, -x * y], [y * y, x * x, -2 * x * y])
    places = _moment_rows(plate.released[:, None], count)
    return scatter(parts, places, places, (3 * count, 3 * count))


def _force_shear(plate: Plate, block: Indices, elements: shells.Elements, axis: int) -> csr_array:
    """The couple of an element's corner forces, over its area."""
    levers = plate.nodes[block, axis] - plate.nodes[block[:, :1], axis]
    couples = -(levers / elements.areas[:, None])[:, None] @ elements.bending[:, 0::3]
    return _by_element(plate, block, couples)


def _by_element(plate: Plate, block: Indices, values: Array) -> csr_array:
    """A row for each element, from its values for its own bending freedoms."""
    rows, shape = np.arange(len(block))[:, None], (len(block), 6 * len(plate.nodes))
    return scatter(values, rows, freedoms(block, shells.BENDING), shape)


def _twist_shear(plate: Plate, block: Indices, elements: shells.Elements, axis: int) -> csr_array:
    """Takes out the corner forces that only stand for the twisting moment along each side."""
    sides = plate.nodes[np.roll(block, -1, axis=1)] - plate.nodes[block]
    x, y = (sides / norm(sides)[:, :, None]).transpose(2, 0, 1)
    twisting = np.stack([x * y, -x * y, y * y - x * x], axis=2)
    halves = twisting * (sides[:, :, axis] / elements.areas[:, None] / 2)[:, :, None]
    at_corners = (halves + np.roll(halves, 1, axis=1)).reshape(len(block), 1, -1)
    count, rows = len(plate.nodes), np.arange(len(block))[:, None]
    return scatter(at_corners, rows, _moment_rows(block, count), (len(block), 3 * count))


def _extrapolation(
    plate: Plate, centres: Array, areas: Array, touches: csr_array, mean: csr_array
) -> csr_array:
    """From the elements' means to the nodes, along gradients fitted to their neighbours.

    A plain average would be half an element short at a support, where the shear is greatest.
    """
    pairs = (touches @ touches.T).tocoo()
    own, other, count = pairs.row, pairs.col, len(centres)
    offsets = centres[other] - centres[own]
    weighted = offsets * areas[other, None]
    normal = np.zeros((count, 2, 2))
    np.add.at(normal, own, weighted[:, :, None] * offsets[:, None, :])
    # Neighbours in a single row say nothing of the gradient across it.
    damping = 1e-3 * plate.grid.size_mm**2 * np.bincount(own, areas[other])
    inverse = np.linalg.inv(normal + damping[:, None, None] * np.eye(2))
    slopes = (inverse[own] @ weighted[:, :, None])[:, :, 0]
    total = mean
    for axis in (0, 1):
        gradient = csr_array((slopes[:, axis], (own, other)), shape=(count, count))
        gradient = gradient - diags_array(gradient.sum(axis=1))
        reach = diags_array(plate.nodes[:, axis]) @ mean - mean @ diags_array(centres[:, axis])
        total = total + reach @ gradient
    return total
