"""The plane of strain in cracked sections whose materials are all elastic.

Once it is known what is compressed and what is slack, the plane follows from two linear equations.
So they are solved again and again, until the neutral axis stays where it was.
"""

from math import inf

import numpy as np

from renfort.arrays import Array, Mask
from renfort.sections.fibres import stack
from renfort.sections.integrals import Zone
from renfort.sections.model import CrossSection, Layer, Values

_ITERATIONS = 16
_SETTLED = 1e-6  # of the height, for the neutral axis; the forces err by about its square
_REGULAR = 1e-7  # below this the equations are lost in rounding, as for one layer alone in a tie
_MOST_STRAIN = 1.0


def is_elastic(section: CrossSection) -> bool:
    plain = [(section.concrete.strength, 0.0), *((e.yield_stress, inf) for e in section.layers)]
    return all(isinstance(value, float) and value == wanted for value, wanted in plain)


def cracked_plane(section: CrossSection, top_moment: Values, axial: Values) -> Array:
    """The top's strain and the curvature, NaN where they do not settle.

    `top_moment` is that of the forces about the top face.
    """
    always: list[Values] = [0.0, 0.0, 0.0, axial, -top_moment]
    may_slacken: list[Values] = []
    for layer in section.layers:
        if layer.tension_only:
            may_slacken += [*_terms(layer), layer.depth, layer.prestrain]
        else:
            always = [total + term for total, term in zip(always, _terms(layer), strict=True)]
    concrete: list[Values] = []
    for part in section.slices:
        modulus, height = section.concrete.slope, np.maximum(part.bottom - part.top, 1e-9)
        taper = modulus * (part.bottom_width - part.top_width) / height
        concrete += [part.top, part.bottom, modulus * part.top_width - taper * part.top, taper]
    table = stack([*always, *may_slacken, *concrete])
    plane = _settle(table.reshape(len(table), -1), len(may_slacken) // 7, len(section.slices))
    return plane.reshape(2, *table.shape[1:])


def _terms(layer: Layer) -> list[Values]:
    """EA, EA d and EA d²; then the force of the prestrain, and its moment about the top."""
    stiffness = layer.area * layer.modulus
    first, prestrain = stiffness * layer.depth, layer.prestrain
    held = (
        (stiffness * prestrain, first * prestrain)
        if isinstance(prestrain, np.ndarray) or prestrain
        else (0, 0)
    )
    return [stiffness, first, first * layer.depth, *held]


def _split(table: Array, layers: int, slices: int) -> tuple[Array, Array, Array]:
    """The terms that always count; layer × fact, of those that may go slack; fact × slice."""
    end, size = 5 + 7 * layers, table.shape[1]
    concrete = table[end:].reshape(slices, 4, size).swapaxes(0, 1)
    return table[:5], table[5:end].reshape(layers, 7, size), concrete


def _settle(table: Array, layers: int, slices: int) -> Array:
    found, index = np.full((2, table.shape[1]), np.nan), np.arange(table.shape[1])
    always, may_slacken, concrete = _split(table, layers, slices)
    top, bottom = concrete[0].min(axis=0), concrete[1].max(axis=0)
    height = bottom - top
    neutral = _first_guess(sum(may_slacken[:, :2], always[:2]), concrete, top, bottom)
    sagging, taut = np.ones(len(index), dtype=bool), np.ones((layers, len(index)), dtype=bool)
    tapered = bool(concrete[3].any())
    for _ in range(_ITERATIONS):
        terms = sum(may_slacken[:, :5] * taut[:, None], always)
        area, first, second = terms[:3] + _compressed(concrete, neutral, sagging, tapered)
        determinant = area * second - first * first
        determinant[determinant < _REGULAR * area * second] = np.nan
        strain = (second * terms[3] - first * terms[4]) / determinant
        curvature = (first * terms[3] - area * terms[4]) / determinant + 0.0  # never -0
        before = neutral, sagging, taut
        sagging = curvature >= 0
        neutral = np.fmin(np.maximum(strain / curvature, top), bottom)
        taut = may_slacken[:, 6] + curvature * may_slacken[:, 5] > strain
        done = (np.abs(neutral - before[0]) <= _SETTLED * (bottom - top)) & (sagging == before[1])
        done |= (strain == 0) & (curvature == 0)  # with no axis to settle
        for same in taut == before[2]:
            done &= same
        if not (solved := np.count_nonzero(done)):
            continue
        found[0, index[done]], found[1, index[done]] = strain[done], curvature[done]
        if solved == len(index):
            break
        left = (~done).nonzero()[0]
        table, taut = table.take(left, 1), taut.take(left, 1)
        always, may_slacken, concrete = _split(table, layers, slices)
        index, top, bottom = index[left], top[left], bottom[left]
        neutral, sagging = neutral[left], sagging[left]
    return np.where(
        np.abs(found[0]) + np.abs(found[1]) * height < _MOST_STRAIN, found + 0.0, np.nan
    )


def _first_guess(layers: Array, concrete: Array, top: Array, bottom: Array) -> Array:
    """The neutral axis in plain bending, of a rectangle as wide as the top: often the answer."""
    width = sum((concrete[2] + concrete[3] * top) * (concrete[0] == top))
    area, first = layers[0], layers[1] - layers[0] * top
    depth = 2 * first / (np.sqrt(area * area + 2 * width * first) + area)
    return np.asarray(top + np.fmax(depth, 1e-3 * (bottom - top)))


def _compressed(concrete: Array, neutral: Array, sagging: Mask, tapered: bool) -> Array:
    """∫E, ∫E y and ∫E y² over the concrete above the neutral axis, or below it in hogging."""
    top, bottom, width, taper = concrete
    face = np.where(sagging, top, bottom)
    edge = np.minimum(np.maximum(neutral, top), bottom)
    zone = Zone(edge, face, width, taper if tapered else None)
    terms = np.empty((len(top), 3, len(neutral)))
    terms[:, 0], terms[:, 1], terms[:, 2] = zone.area, zone.first, zone.second
    return np.asarray(np.add.reduce(terms))
