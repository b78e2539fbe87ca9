"""Assembles and solves the stiffness equations of those parts of a structure that stand."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array

from renfort.analysis.fem import frames
from renfort.analysis.fem.cholesky import Elimination, eliminate
from renfort.analysis.fem.ordering import dissect
from renfort.analysis.fem.plates import scatter
from renfort.analysis.fem.proximity import norm
from renfort.analysis.fem.structure import Structure
from renfort.arrays import Array, Indices, Mask

LEVER_MM = 1000.0  # by which rotations compare with movements
_CHUNK = 8000  # ends assembled at once, to bound the memory
# A rigid support is a spring this much stiffer than its joint. On an arm it joins several
# freedoms, and would drown their own stiffness in rounding errors.
_RIGID, _RIGID_ON_ARM = 1e9, 1e5
_TYPICAL = np.repeat([1e5, 1e10], 3)  # N/mm and N·mm, for a joint with no stiffness of its own
_LEAST_HOLD = 1e-6  # of a column's loads: a smaller force on a held freedom is rounding
_LEAST_ENERGY = 1e-14  # of a shape, over its scaled size: less is a mechanism hidden by rounding
_OUT_OF_PLANE = np.array([0, 0, 1, 1, 1, 0])  # of a level floor


@dataclass(frozen=True, slots=True)
class Response:
    displacements: Array  # (freedom, column)
    reactions: Array  # (spring, six, column)
    driven: Array  # the shape of the mechanisms that the loads move, in mm or radians
    free: Array  # the shape of all mechanisms, loaded or not


def respond(structure: Structure, standing: Mask, loads: Array) -> Response:
    """`standing` says which parts take part."""
    triangle = _assemble(structure, standing)
    scale = _scale(triangle.diagonal(), len(structure.joints))
    springs = _spring_stiffness(structure, scale)
    at_springs = structure.transform[6 * structure.plate_bounds[-1] :]
    supports = at_springs.T @ diags_array(springs.ravel()) @ at_springs
    triangle = _joined([triangle, _upper(supports)], len(scale))
    scale = 1 / np.sqrt(np.maximum(scale, supports.diagonal()))
    triangle.data *= scale[triangle.row] * scale[triangle.col]
    # One more load, with no pattern to it, stirs every mechanism.
    stirring = np.sin(np.arange(len(scale), dtype=float) ** 2)
    scaled = np.column_stack([loads * scale[:, None], stirring])
    elimination = eliminate(triangle, scaled, *_order(structure, triangle))
    del triangle
    displacements, driven, free = _shapes(elimination, scaled, scale, _levers(structure))
    moved = (at_springs @ displacements).reshape(*springs.shape, loads.shape[1])
    return Response(displacements, -springs[:, :, None] * moved, driven, free)


def _shapes(
    elimination: Elimination, loads: Array, scale: Array, levers: Array
) -> tuple[Array, Array, Array]:
    """The displacements, and the shapes of the loaded mechanisms and of all, unscaled again."""
    held, to_force = elimination.held, 1 / (scale * levers)
    holding = np.abs(elimination.holding[:, :-1]) * to_force[held, None]
    loaded = (holding > _LEAST_HOLD * (to_force @ np.abs(loads[:, :-1]))).any(axis=1)
    move = (2 + loads[held, -1]) * to_force[held]  # unequal, so that no two cancel
    shapes = elimination.displacements(np.column_stack([move * loaded, move]))
    unit, driven, free = shapes[:, :-2], shapes[:, -2], shapes[:, -1]
    energy, size = np.einsum("fc,fc->c", unit, loads), np.einsum("fc,fc->c", unit, unit)
    shapes *= scale[:, None]
    for column in np.flatnonzero(energy < _LEAST_ENERGY * size):
        mode = free if column == len(energy) - 1 else driven
        mode += unit[:, column] / np.abs(unit[:, column] * levers).max()
    return np.ascontiguousarray(unit[:, :-1]), driven.copy(), free.copy()


def _upper(matrix: csr_array) -> coo_array:
    entries = matrix.tocoo()
    kept = (entries.row <= entries.col) & (entries.data != 0)
    places = entries.row[kept].astype(np.int32), entries.col[kept].astype(np.int32)
    return coo_array((entries.data[kept], places), shape=matrix.shape)


def _joined(parts: list[coo_array], size: int) -> coo_array:
    """Their sum, with the entries still apart."""
    places = np.concatenate([p.row for p in parts]), np.concatenate([p.col for p in parts])
    return coo_array((np.concatenate([p.data for p in parts]), places), shape=(size, size))


def _assemble(structure: Structure, standing: Mask) -> coo_array:
    size = structure.transform.shape[1]
    parts = [_upper(csr_array((size, size)))]
    for ends, own in _own_stiffness(structure, standing):
        transform = structure.transform[(6 * ends[:, None] + np.arange(6)).ravel()]
        parts.append(_upper(transform.T.tocsr() @ (own @ transform)))
    return _joined(parts, size)


def _own_stiffness(structure: Structure, standing: Mask) -> Iterator[tuple[Indices, csr_array]]:
    """Batches of ends, with their stiffness in their own axes."""
    bars, bounds = structure.bars, structure.plate_bounds
    chosen = np.flatnonzero(standing[bars.line] & structure.flexible)
    for start in range(0, len(chosen), _CHUNK):
        batch = chosen[start : start + _CHUNK]
        matrices = frames.stiffness(bars.lengths[batch], bars.rigidities[batch])
        places = np.arange(12 * len(batch)).reshape(-1, 12)
        ends = frames.ends_of(batch)
        yield ends, scatter(matrices, places, places, (places.size, places.size))
    panels = np.flatnonzero(standing[len(structure.lines.lines) : -1])
    for number in np.unique(bounds[panels] // _CHUNK):
        batch = panels[bounds[panels] // _CHUNK == number]
        ends = np.concatenate([np.arange(bounds[n], bounds[n + 1]) for n in batch])
        yield ends, _diagonal_blocks([structure.meshes.plates[n].stiffness for n in batch])


def _diagonal_blocks(blocks: list[csr_array]) -> csr_array:
    """As `scipy.sparse.block_diag`, without its detour through another format."""
    rows = np.cumsum([0, *(block.shape[0] for block in blocks)]).tolist()
    entries = np.cumsum([0, *(block.nnz for block in blocks)]).tolist()
    indices = np.concatenate([b.indices + at for b, at in zip(blocks, rows, strict=False)])
    pointers = [b.indptr[:-1] + at for b, at in zip(blocks, entries, strict=False)]
    data = np.concatenate([block.data for block in blocks])
    starts = np.concatenate([*pointers, entries[-1:]]).astype(np.int32)
    return csr_array((data, indices, starts), shape=(rows[-1], rows[-1]))


def _scale(diagonal: Array, joints: int) -> Array:
    """A stiffness for each freedom to compare its pivot with, the same in every direction."""
    means = diagonal[: 6 * joints].reshape(-1, 2, 3).mean(axis=2)
    means[:, 1] = np.maximum(means[:, 1], 100 * means[:, 0])
    scale = np.r_[np.repeat(means.ravel(), 3), diagonal[6 * joints :]]
    return np.where(scale > 0, scale, 1.0)


def _spring_stiffness(structure: Structure, scale: Array) -> Array:
    springs = structure.springs
    joint = structure.joint_of[springs.nodes]
    on_arm = norm(structure.meshes.points[springs.nodes] - structure.joints[joint]) > 0
    own = np.maximum(scale[6 * joint[:, None] + np.arange(6)], _TYPICAL)
    rigid = np.where(np.isin(joint, joint[on_arm]), _RIGID_ON_ARM, _RIGID)[:, None] * own
    return np.clip(springs.stiffness, 0, rigid)


def _levers(structure: Structure) -> Array:
    turns = structure.releases.directions[:, 3:].any(axis=1)
    is_rotation = np.r_[np.tile(np.arange(6) >= 3, len(structure.joints)), turns]
    return np.where(is_rotation, LEVER_MM, 1.0)


def _order(structure: Structure, triangle: coo_array) -> tuple[Indices, Indices]:
    """A joint is two vertices: in a level floor, stretching and bending meet only at columns."""
    count, releases = len(structure.joints), structure.releases
    own = (2 * np.arange(count)[:, None] + _OUT_OF_PLANE).ravel()
    bends = releases.directions**2 @ _OUT_OF_PLANE > 0.5
    vertex = np.r_[own, 2 * structure.end_joint[releases.ends] + bends].astype(np.int32)
    first, second = vertex[triangle.row], vertex[triangle.col]
    apart = first != second
    first, second = first[apart], second[apart]
    pairs = np.minimum(first, second), np.maximum(first, second)
    graph = csr_array((np.ones(len(first), dtype=bool), pairs), (2 * count, 2 * count)).tocoo()
    places = np.repeat(np.round(_squared_up(structure)), 2, axis=0)
    coordinates = np.vstack([places.T, np.tile([0, 1], count)])
    blocks = dissect(coordinates, np.stack([graph.row, graph.col]))
    rank = np.argsort(np.concatenate(blocks))[vertex]
    order = np.argsort(rank, kind="stable")
    return order, np.searchsorted(rank[order], np.cumsum([len(block) for block in blocks]))


def _squared_up(structure: Structure) -> Array:
    """The joints, turned so that the building's grid runs along x and y."""
    directions = np.concatenate([structure.bars.axes[:, 0], structure.sheets.axes[:, 0]])
    angle = np.angle(np.sum((directions[:, 0] + 1j * directions[:, 1]) ** 4)) / 4
    x, y, z = (structure.joints - structure.joints[0]).T
    plan = (x + 1j * y) * np.exp(-1j * angle)
    return np.column_stack([plan.real, plan.imag, z])
