"""Solves a skeleton for every load case, leaving out and naming whatever cannot stand."""

import numpy as np
from scipy.sparse import coo_array, diags_array
from scipy.spatial import KDTree

from renfort.analysis.fem.equations import LEVER_MM, Response, respond
from renfort.analysis.fem.loading import Loading, apply_actions
from renfort.analysis.fem.plates import scatter
from renfort.analysis.fem.proximity import components, norm
from renfort.analysis.fem.solution import Solution
from renfort.analysis.fem.structure import Structure, build
from renfort.analysis.skeleton import Skeleton
from renfort.arrays import Array, Indices, Mask

_ATTEMPTS = 8  # taking a mechanism away may leave another
_STILL = 1e-4  # of a mechanism's greatest movement
_LEAST_SWAY_MM = 0.01  # when every loose freedom moves by about a millimetre


def solve(skeleton: Skeleton, mesh_mm: float | None = None) -> Solution:
    """`mesh_mm` is the size of the shell elements, in place of one chosen for each panel."""
    structure = build(skeleton, mesh_mm)
    loading = apply_actions(structure)
    standing = grounded = _grounded(structure, np.ones(len(structure.part_names) + 1, dtype=bool))
    for attempt in range(_ATTEMPTS + 1):
        if attempt == _ATTEMPTS:
            standing = np.arange(len(standing)) == len(standing) - 1
        loads, lost = _loads(structure, loading, grounded, standing)
        response = _respond(structure, standing, loads)
        moving = _moving(structure, response.driven) & standing
        if not moving.any():
            break
        standing = _grounded(structure, standing & ~moving)

    def names(parts: Mask) -> set[str]:
        return {structure.part_names[part] for part in np.flatnonzero(parts[:-1])}

    def parts_at(joints: Mask) -> Mask:
        touched = structure.end_part[joints[structure.end_joint]]
        return np.asarray(standing & (np.bincount(touched, minlength=len(standing)) > 0))

    everything = {line.element_id for line in skeleton.lines} | {
        p.element_id for p in skeleton.panels
    }
    floating = names(~grounded) | (everything - set(structure.part_names))
    mechanisms = names(grounded & ~standing) - floating
    left_out = floating | mechanisms
    sway = norm(response.free[: 6 * len(structure.joints)].reshape(-1, 6)[:, :3])
    return Solution(
        structure=structure,
        loading=loading,
        response=response,
        lost_loads=lost + loading.stray,
        floating=tuple(sorted(floating)),
        mechanisms=tuple(sorted(mechanisms)),
        dependent=tuple(sorted(names(parts_at(_joints(structure, ~standing))) - left_out)),
        unrestrained=tuple(sorted(names(parts_at(sway > _LEAST_SWAY_MM)) - left_out)),
    )


def _respond(structure: Structure, standing: Mask, loads: coo_array) -> Response:
    if len(structure.joints):
        return respond(structure, standing, loads)
    return Response(
        np.zeros(loads.shape), np.zeros((0, 6, loads.shape[1])), np.zeros(0), np.zeros(0)
    )


def _joints(structure: Structure, parts: Mask) -> Mask:
    touched = structure.end_joint[parts[structure.end_part]]
    return np.bincount(touched, minlength=len(structure.joints)) > 0


def _grounded(structure: Structure, parts: Mask) -> Mask:
    """Those of the parts that have a path to a support through the others."""
    count, springs = len(parts), structure.springs
    joins = parts[structure.end_part]
    joins[structure.plate_bounds[-1] :] = (springs.stiffness > 0).any(axis=1)
    pairs = np.column_stack([structure.end_part, count + structure.end_joint])[joins]
    group = components(count + len(structure.joints), pairs)[:count]
    return np.asarray(group == group[-1])


def _moving(structure: Structure, shape: Array) -> Mask:
    moves = norm((structure.transform @ shape).reshape(-1, 6) * np.repeat([1, LEVER_MM], 3))
    moves[structure.plate_bounds[-1] :] = 0
    moved = structure.end_part[moves > _STILL * max(moves.max(initial=0), 1.0)]
    return np.bincount(moved, minlength=len(structure.part_names) + 1) > 0


def _loads(
    structure: Structure, loading: Loading, grounded: Mask, standing: Mask
) -> tuple[coo_array, Array]:
    """The loads on the freedoms, and each column's total on parts that float.

    A mechanism's loads go to the nearest joints that held it, so that they reach the ground.
    """
    kept = diags_array(np.repeat(standing[structure.end_part], 6).astype(float))
    loads = coo_array(structure.transform.T @ (kept @ loading.on_ends))
    fallen = np.flatnonzero(~standing[structure.end_part])
    if not len(fallen):
        return loads, np.zeros_like(loading.applied)
    forces = _world_forces(structure, loading, fallen)
    holding = np.flatnonzero(
        _joints(structure, standing) & _joints(structure, grounded & ~standing)
    )
    handed = grounded[structure.end_part[fallen]] & bool(len(holding))
    if handed.any():
        nearest = KDTree(structure.joints[holding]).query(structure.end_points[fallen[handed]])[1]
        rows = 6 * holding[nearest][:, None] + np.arange(3)
        columns = np.tile(np.arange(loads.shape[1]), (len(rows), 1))
        loads = coo_array(loads + scatter(forces[handed], rows, columns, loads.shape))
    return loads, forces[~handed].sum(axis=0).T


def _world_forces(structure: Structure, loading: Loading, ends: Indices) -> Array:
    local = loading.on_ends[(6 * ends[:, None] + np.arange(3)).ravel()].toarray()
    forces = local.reshape(len(ends), 3, len(loading.columns))
    return np.asarray(structure.end_axes()[ends].mT @ forces)
