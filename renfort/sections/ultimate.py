"""The resistance of sections to bending with axial force."""

from dataclasses import dataclass

import numpy as np

from renfort.arrays import Array, Indices, Mask
from renfort.sections.fibres import Rows, pack
from renfort.sections.model import CrossSection, Plane, Values

CRUSHING, COMPRESSION, UNLIMITED = -3, -2, -1  # what governs, where no layer does
_MOST_STRAIN = 1.0  # at the tension face, so that a section with no limits still has a plane
_FAR = 1e9  # a neutral axis this many heights away stands for a uniform strain
_TOLERANCE = 1e-10
_ITERATIONS = 100


@dataclass(frozen=True, slots=True)
class Failure:
    moment: Array  # in the sense asked for; NaN where the axial force is beyond the capacity
    plane: Plane
    governing: Indices  # the layer at its limit (pivots A, D), CRUSHING (B) or COMPRESSION (C)

    @property
    def feasible(self) -> Mask:
        return ~np.isnan(self.moment)


def resistance(section: CrossSection, axial: Values = 0.0, sign: Values = 1.0) -> Failure:
    """The greatest sagging (sign 1) or hogging (sign -1) moment that goes with an axial force.

    The moment is positive in the sense of `sign`. It is negative where the section needs a moment
    of the other sense to carry the force at all.
    """
    rows, (reference, force, sense), batch = pack(section, axial, sign)
    rows.mirror(sense)
    with np.errstate(all="ignore"):
        moment, strain, curvature, governing = _search(rows, force)
    curvature = curvature * sense
    plane = Plane((strain + curvature * reference)[batch], curvature[batch])
    return Failure(moment[batch], plane, governing.astype(np.int64)[batch])


def _pivots(rows: Rows) -> Array:
    """(level, 1 / limiting strain) × pivot × row: B, C, the tension face, then each layer."""
    top, bottom = rows.slices[0].min(axis=0), rows.slices[1].max(axis=0)
    ultimate, uniform = rows.law[3], np.minimum(rows.law[4], rows.law[3])
    pivots = np.empty((2, 3 + rows.layers.shape[1], len(top)))
    pivots[0, :3] = top, bottom - (bottom - top) * uniform / ultimate, bottom
    pivots[0, 3:] = rows.layers[1]
    pivots[1, 0], pivots[1, 1], pivots[1, 2] = 1 / ultimate, 1 / uniform, -1 / _MOST_STRAIN
    reserve = rows.layers[6] - rows.layers[5]
    pivots[1, 3:] = np.where(reserve > 0, -1 / reserve, np.nan)
    return pivots


def _plane(pivots: Array, neutral: Array) -> tuple[Array, Array, Indices]:
    """The first plane through a neutral axis that reaches a limit, and which limit."""
    radius = (neutral - pivots[0]) * pivots[1]
    curvature = 1 / radius.max(axis=0)
    return curvature * neutral, curvature, radius.argmax(axis=0)


def _axial_limits(rows: Rows, pivots: Array) -> tuple[Array, Array]:
    """The capacities under a uniform strain: in tension (negative), and in compression."""
    far = _FAR * (pivots[0, 2] - pivots[0, 0])
    least, most = (rows.respond(*_plane(pivots, side)[:2])[0] for side in (-far, far))
    return least, most


def _first_guess(rows: Rows, force: Array, top: Array, height: Array) -> Array:
    """A stress block as wide as the compressed face, against the far layers at their limits."""
    area, y, modulus, most, _, _, limit = rows.layers
    stress = np.minimum(most, modulus * np.minimum(limit, 0.01))
    pull = sum(area * stress * (y > top + height / 3), force)
    width = sum((rows.slices[2] + rows.slices[3] * top) * (rows.slices[0] == top))
    depth = pull / (0.81 * (rows.law[0] + rows.law[2] * rows.law[1]) * width + 1e-9)
    return np.asarray(np.minimum(np.maximum(depth, 0.0), height))


def _search(rows: Rows, force: Array) -> Array:
    """Newton's method on the neutral axis, kept inside a bracket. A solved row leaves the batch."""
    found = np.full((4, len(force)), np.nan)
    found[3] = UNLIMITED
    if not len(force):
        return found
    pivots = _pivots(rows)
    top, height = pivots[0, 0], pivots[0, 2] - pivots[0, 0]
    scale = np.abs(force) + 1e-3 * height * height
    live = np.ones(len(force), dtype=bool)
    if force.any():
        least, most = _axial_limits(rows, pivots)
        live = (force == 0) | ((least <= force) & (force <= most))
    depth = _first_guess(rows, force, top, height)
    state = np.array([depth, -_FAR * height, _FAR * height, force, scale, top, height])
    index = np.arange(len(force))
    for _ in range(_ITERATIONS):
        keep = live.nonzero()[0]
        if not len(keep):
            break
        if len(keep) < len(index):
            rows, index = rows.take(keep), index[keep]
            pivots, state = pivots.take(keep, -1), state.take(keep, -1)
        depth, _, _, force, scale, top, _ = state
        strain, curvature, pivot = _plane(pivots, top + depth)
        axial, moment, stiffness, lever, _ = rows.respond(strain, curvature)
        error = axial - force
        done = np.abs(error) <= _TOLERANCE * (scale + 10 * np.abs(moment) / state[6])
        if solved := np.count_nonzero(done):
            found[:, index[done]] = np.array([-moment, strain, curvature, pivot - 3])[:, done]
        if solved == len(index):
            break
        live = ~done & np.isfinite(error)
        inverse = pivots[1, pivot, np.arange(len(index))]
        slope = curvature * (stiffness - inverse * (stiffness * strain - lever * curvature))
        _step(state, error, slope)
    return found


def _step(state: Array, error: Array, slope: Array) -> None:
    depth, low, high, height = state[0], state[1], state[2], state[6]
    np.copyto(low, depth, where=error < 0)
    np.copyto(high, depth, where=error > 0)
    newton = depth - error / slope
    # A step must stay well inside the bracket, or it could bounce between two kinks for ever.
    inside = (newton > low) & (newton < high) & (np.abs(newton - depth) < 0.7 * (high - low))
    if np.count_nonzero(inside) < len(inside):
        middle = (low / (height + np.abs(low)) + high / (height + np.abs(high))) / 2
        newton = np.where(inside, newton, height * middle / (1 - np.abs(middle)))
    state[0] = newton
