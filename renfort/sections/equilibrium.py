"""The plane of strain under given forces, for any law, and the forces under a given plane.

Stages need nothing more: solve the bare section under the loads at bonding, give each layer added
then the prestrain `plane.strain(depth)`, and solve the whole under the total loads.
"""

import numpy as np

from renfort.arrays import Array, Mask
from renfort.sections.cracked import cracked_plane, is_elastic
from renfort.sections.fibres import Rows, pack
from renfort.sections.model import CrossSection, Plane, Values

_TOLERANCE = 1e-9
_ITERATIONS = 80
_RUNAWAY = 10.0  # a strain past which a row is given up


def equilibrium(section: CrossSection, moment: Values, axial: Values = 0.0) -> Plane:
    """The plane that balances the forces, or NaN where none does. No strain limit is applied."""
    with np.errstate(all="ignore"):
        if not is_elastic(section):
            return Plane(*_solve(section, moment, axial))
        plane = cracked_plane(section, moment - axial * section.axial_depth, axial)
        if (unsettled := np.isnan(plane[1])).any():
            plane = np.where(unsettled, _solve(section, moment, axial, unsettled), plane)
    return Plane(*plane)


def _solve(
    section: CrossSection, moment: Values, axial: Values, wanted: Mask | None = None
) -> Array:
    """The top's strain and the curvature, for any law."""
    rows, (reference, bending, force), batch = pack(section, moment, axial)
    if wanted is None:
        plane = _descend(rows, force, bending)
    else:
        plane, some = np.full((2, len(force)), np.nan), np.unique(batch[wanted])
        plane[:, some] = _descend(rows.take(some), force[some], bending[some])
    plane[0] += plane[1] * reference
    return plane.take(batch, 1)


def forces(section: CrossSection, plane: Plane) -> tuple[Array, Array]:
    """The axial force and the moment that a plane of strain gives."""
    rows, (reference, strain, curvature), batch = pack(section, plane.top_strain, plane.curvature)
    axial, moment = rows.respond(strain - curvature * reference, curvature)[:2]
    return axial[batch], -moment[batch]


def _first_guess(rows: Rows, force: Array, moment: Array, top: Array, bottom: Array) -> Array:
    """Cracked and elastic, for a rectangle as wide as the compressed face: often the answer."""
    area, y, modulus, _, least, prestrain, _ = rows.layers
    sagging = moment >= 0
    face, sign = np.where(sagging, top, bottom), np.where(sagging, 1.0, -1.0)
    at_face = (rows.slices[0] == face) | (rows.slices[1] == face)
    width = sum((rows.slices[2] + rows.slices[3] * face) * at_face)
    concrete = (rows.law[2] + rows.exponent * rows.law[0] / rows.law[1]) * np.maximum(width, 1.0)
    depth = (y - face) * sign
    stiffness = area * modulus * ((least < 0) | (2 * depth > bottom - top))
    zero = np.zeros(len(force))
    total, first = sum(stiffness, zero), sum(stiffness * depth, zero)
    neutral = (np.sqrt(total * total + 2 * concrete * first) - total) / concrete
    arm = depth - neutral
    rigidity = concrete * neutral * neutral * neutral / 3 + sum(stiffness * arm * arm, zero)
    held = sum(stiffness * prestrain * (depth - neutral / 3), zero)
    curvature = sign * (np.abs(moment) - held) / rigidity
    guess = np.array([curvature * (face + sign * neutral), curvature])
    # Axial force and prestress are better approached from a small uniform compression.
    bent = (curvature * sign >= 0) & (np.abs(force) * (bottom - top) <= 2 * np.abs(moment))
    return np.where(bent & (rigidity > 0), guess, [[1e-9], [0.0]])


def _descend(rows: Rows, force: Array, moment: Array) -> Array:
    """Newton's method on the convex strain energy; a step that overshoots is shortened."""
    found = np.full((2, len(force)), np.nan)
    if not len(force):
        return found
    top, bottom = rows.slices[0].min(axis=0), rows.slices[1].max(axis=0)
    height = bottom - top
    prestress = sum(np.abs(rows.layers[0] * rows.layers[2] * rows.layers[5]), np.abs(force))
    tolerance = _TOLERANCE * (prestress + np.abs(moment) / height + 1.0)
    state = np.zeros((9, len(force)))  # the plane, the last step and its first slope, the data
    state[:2] = _first_guess(rows, force, moment, top, bottom)
    state[5:] = force, moment, height, tolerance
    index = np.arange(len(force))
    for _ in range(_ITERATIONS):
        response = rows.respond(state[0], state[1])
        response[0] -= state[5]
        response[1] = -response[1] - state[6]
        error = np.abs(response[0]) + np.abs(response[1]) / state[7]
        done = error <= state[8]
        if np.count_nonzero(done):
            found[:, index[done]] = state[:2, done]
        live = (error > state[8]) & (np.abs(state[1]) * state[7] + np.abs(state[0]) < _RUNAWAY)
        keep = live.nonzero()[0]
        if not len(keep):
            break
        if len(keep) < len(index):
            rows, index = rows.take(keep), index[keep]
            state, response = state.take(keep, -1), response.take(keep, -1)
        _step(state, response)
    return found


def _step(state: Array, response: Array) -> None:
    axial, moment, stiffness, lever, rigidity = response
    height = state[7]
    # A trace of stiffness keeps the tangent regular where everything has cracked or yielded.
    trace = 1e-9 * stiffness + 1e-6 * height * height
    stiffness, rigidity = stiffness + trace, rigidity + trace * height * height
    step = np.array([rigidity * axial + lever * moment, lever * axial + stiffness * moment])
    step /= lever * lever - stiffness * rigidity
    reach = 0.005 + 2 * (np.abs(state[0]) + np.abs(state[1]) * height)
    step *= np.minimum(1.0, reach / (np.abs(step[0]) + np.abs(step[1]) * height))
    slope = axial * step[0] + moment * step[1]
    overshot = axial * state[2] + moment * state[3] > -0.5 * state[4]
    move = step
    if np.count_nonzero(overshot):
        step = np.where(overshot, 0.5 * state[2:4], step)
        move, slope = np.where(overshot, -step, step), np.where(overshot, 0.5 * state[4], slope)
    state[:2] += move
    state[2:4], state[4] = step, slope
