"""Assembles and solves the stiffness equations of those parts of a structure that stand."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array

from renfort.analysis.fem.assembly import bar_stiffness, plate_patches
from renfort.analysis.fem.cholesky import eliminate
from renfort.analysis.fem.fronts import Front, Patch, plan
from renfort.analysis.fem.ordering import order
from renfort.analysis.fem.proximity import norm
from renfort.analysis.fem.structure import Structure
from renfort.arrays import Array, Mask

LEVER_MM = 1000.0  # by which rotations compare with movements
# A rigid support is a spring this much stiffer than its joint. On an arm it joins several
# freedoms, and would drown their own stiffness in rounding errors.
_RIGID, _RIGID_ON_ARM = 1e9, 1e5
_TYPICAL = np.repeat([1e5, 1e10], 3)  # N/mm and N·mm, for a joint with no stiffness of its own
_LEAST_HOLD = 1e-6  # of a column's loads: a smaller force on a held freedom is rounding
_LEAST_ENERGY = 1e-14  # of a shape, over its scaled size: less is a mechanism hidden by rounding
_ROWS_AT_ONCE = 2000  # numpy copies them first where they overlap their target


@dataclass(frozen=True, slots=True)
class Response:
    displacements: Array  # (freedom, column)
    reactions: Array  # (spring, six, column)
    driven: Array  # the shape of the mechanisms that the loads move, in mm or radians
    free: Array  # the shape of all mechanisms, loaded or not


def respond(structure: Structure, standing: Mask, loads: coo_array) -> Response:
    """`standing` says which parts take part."""
    at_springs = structure.transform[6 * structure.plate_bounds[-1] :]
    fronts, springs, scale = _planned(structure, standing, at_springs)
    displacements, driven, free = _shapes(fronts, loads, scale, _levers(structure))
    moved = (at_springs @ displacements).reshape(*springs.shape, loads.shape[1])
    return Response(displacements, -springs[:, :, None] * moved, driven, free)


def _planned(
    structure: Structure, standing: Mask, at_springs: csr_array
) -> tuple[list[Front], Array, Array]:
    """The fronts, the springs' stiffness, and a scale of stiffness for each freedom."""
    bars = np.flatnonzero(standing[structure.bars.line] & structure.flexible)
    frame = bar_stiffness(structure, bars)
    patches = plate_patches(structure, np.flatnonzero(standing[len(structure.lines.lines) : -1]))
    scale = _scale(_diagonal(frame, patches), len(structure.joints))
    springs = _spring_stiffness(structure, scale)
    supports = at_springs.T @ diags_array(springs.ravel()) @ at_springs
    scale = np.maximum(scale, supports.diagonal())
    matrix = coo_array(frame + supports)
    return plan(matrix, patches, order(structure, bars, matrix, patches), scale), springs, scale


def _shapes(
    fronts: list[Front], loads: coo_array, scale: Array, levers: Array
) -> tuple[Array, Array, Array]:
    """The displacements, and the shapes of the loaded mechanisms and of all."""
    count = loads.shape[1]
    values = np.zeros((len(scale), count + 3))
    unit, driven, free = values[:, :-2], values[:, -2], values[:, -1]
    # One more load, with no pattern to it, stirs every mechanism.
    pattern = np.sin(np.arange(len(scale), dtype=float) ** 2)
    stirring = pattern * np.sqrt(scale)
    unit[loads.row, loads.col], unit[:, -1] = loads.data, stirring
    elimination = eliminate(fronts, values)
    held = elimination.held
    totals = np.bincount(loads.col, np.abs(loads.data) / levers[loads.row], count)
    loaded = (np.abs(values[held, :count]) / levers[held, None] > _LEAST_HOLD * totals).any(axis=1)
    unit[held] = 0
    free[held] = (2 + pattern[held]) / levers[held]  # unequal, so that no two cancel
    driven[held] = free[held] * loaded
    elimination.substitute(values)
    work = np.bincount(loads.col, loads.data * unit[loads.row, loads.col], count)
    energy = np.append(work, stirring @ unit[:, -1])
    size = np.einsum("fc,fc,f->c", unit, unit, scale)
    for column in np.flatnonzero(energy < _LEAST_ENERGY * size):
        mode = free if column == count else driven
        mode += unit[:, column] / np.abs(unit[:, column] * levers).max()
    driven, free = driven.copy(), free.copy()
    return _packed(values, count), driven, free


def _packed(values: Array, columns: int) -> Array:
    """The first columns, closed up in the memory of `values`: fresh memory is slow to come by."""
    packed = values.reshape(-1)[: len(values) * columns].reshape(len(values), columns)
    for top in range(0, len(values), _ROWS_AT_ONCE):
        packed[top : top + _ROWS_AT_ONCE] = values[top : top + _ROWS_AT_ONCE, :columns]
    return packed


def _diagonal(frame: csr_array, patches: list[Patch]) -> Array:
    diagonal = frame.diagonal()
    known = {}
    for patch in patches:
        if (entries := patch.entries) not in known:
            own = np.where(entries.rows == entries.columns, entries.values, 0)
            known[entries] = np.bincount(entries.rows, own, len(patch.freedoms))
        diagonal[patch.freedoms] += known[entries]
    return diagonal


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
