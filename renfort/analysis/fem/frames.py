"""Straight Euler-Bernoulli bars, for whole arrays of them.

A bar's twelve freedoms are those of its start, then of its end, in its own axes.
"""

from dataclasses import dataclass
from math import pi

import numpy as np

from renfort.arrays import Array, Indices, Mask, Ring
from renfort.shapes import Section

SHEAR_MODULUS_RATIO = 1 / 2.4  # G / E, for Poisson's ratio 0.2
# A shorter bar is given some shear flexibility. Its stiffness would otherwise grow with the inverse
# cube of its length, and drown that of its neighbours in rounding errors.
_STUB_MM = 100.0
_MINOR, _MAJOR = np.array([1, 5, 7, 11]), np.array([2, 4, 8, 10])
_MAJOR_SIGNS = np.array([1, -1, 1, -1])  # a positive rotation about y lowers the far end
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)


@dataclass(frozen=True, slots=True)
class Bars:
    """The lines, cut at every node. An element's bars follow each other along its axis."""

    line: Indices
    piece: Indices  # of the wires
    nodes: Indices
    ends: Array  # of the centroidal axis: (bar, end, xyz)
    axes: Array
    lengths: Array
    positions: Array  # of both ends, on the element's own axis
    rigidities: Array  # EA, GJ, major EI, minor EI
    in_slab: Mask
    eccentricity: Array  # from that slab's plane up to the centroid


@dataclass(frozen=True, slots=True)
class BarLoads:
    """Linearly varying loads over parts of bars, by bar, in the bars' axes."""

    bar: Indices
    column: Indices
    extent: Array  # from and to, measured from the bar's start
    intensity: Array  # (load, end, xyz)


def ends_of(bars: Indices) -> Indices:
    """The numbers of the bars' ends: two for each bar."""
    return np.column_stack([2 * bars, 2 * bars + 1]).ravel()


def section_constants(section: Section) -> tuple[float, float, float, float]:
    """The area, the torsion constant, and the major and minor second moments."""
    rings = [_ring_moments(ring) for ring in (section.outline, *section.voids)]
    area, major, minor = _centroidal(rings[0] - sum(rings[1:]))
    if section.shape == "rectangle" and not section.voids:
        short, long = sorted((section.width_mm, section.height_mm))
        ratio = short / long
        return area, long * short**3 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12)), major, minor
    # Saint-Venant's estimate, exact for circles and ellipses, solid or hollow.
    solids = [a**4 / (4 * pi**2 * (i + j)) for a, i, j in map(_centroidal, rings) if a > 0]
    return area, max(solids[0] - sum(solids[1:]), 0.0) if solids else 0.0, major, minor


def _ring_moments(ring: Ring) -> Array:
    """The integrals of 1, y, z, y² and z²."""
    here = np.reshape(ring, (-1, 2))
    after = np.roll(here, -1, axis=0)
    cross = here[:, 0] * after[:, 1] - after[:, 0] * here[:, 1]
    first, second = cross @ (here + after) / 6, cross @ (here**2 + here * after + after**2) / 12
    return np.asarray(np.sign(cross.sum()) * np.r_[cross.sum() / 2, first, second])


def _centroidal(moments: Array) -> tuple[float, float, float]:
    area, y, z, yy, zz = moments.tolist()
    return (area, zz - z * z / area, yy - y * y / area) if area > 0 else (0.0, 0.0, 0.0)


def stiffness(lengths: Array, rigidities: Array) -> Array:
    matrices = np.zeros((len(lengths), 12, 12))
    for freedom, rigidity in ((0, rigidities[:, 0]), (3, rigidities[:, 1])):
        matrices[:, freedom::6, freedom::6] = np.multiply.outer(
            rigidity / lengths, [[1, -1], [-1, 1]]
        )
    shear = np.maximum((_STUB_MM / lengths) ** 2 - 1, 0)
    a, b, c, d = 12 / lengths**2, 6 / lengths, 4 + shear, 2 - shear
    flexure = np.array([[a, b, -a, b], [b, c, -b, d], [-a, -b, a, -b], [b, d, -b, c]])
    flexure = (flexure / (lengths * (1 + shear))).transpose(2, 0, 1)
    signs = np.outer(_MAJOR_SIGNS, _MAJOR_SIGNS)
    matrices[:, _MAJOR[:, None], _MAJOR] = flexure * signs * rigidities[:, 2, None, None]
    matrices[:, _MINOR[:, None], _MINOR] = flexure * rigidities[:, 3, None, None]
    return matrices


def shape_functions(distance: Array, lengths: Array) -> Array:
    """(point, xyz, freedom): the movement of points along bars that carry no load."""
    t = distance / lengths
    rise = t * t * (3 - 2 * t)
    cubic = np.stack([1 - rise, distance * (1 - t) ** 2, rise, distance * t * (t - 1)], axis=-1)
    shapes = np.zeros((len(t), 3, 12))
    shapes[:, 0, 0], shapes[:, 0, 6] = 1 - t, t
    shapes[:, 1, _MINOR], shapes[:, 2, _MAJOR] = cubic, cubic * _MAJOR_SIGNS
    return shapes


def nodal_loads(loads: BarLoads, lengths: Array) -> Array:
    """For each load, the twelve end forces that do the same work."""
    start, span = loads.extent[:, 0], loads.extent[:, 1] - loads.extent[:, 0]
    forces = np.zeros((len(start), 12))
    for share, weight in zip((_GAUSS_POINTS + 1) / 2, _GAUSS_WEIGHTS / 2, strict=True):
        intensity = (1 - share) * loads.intensity[:, 0] + share * loads.intensity[:, 1]
        shapes = shape_functions(start + share * span, lengths[loads.bar])
        forces += np.einsum("l,li,lif->lf", weight * span, intensity, shapes)
    return forces


def clamped_deflection(bars: Bars, loads: BarLoads, load: Indices, distance: Array) -> Array:
    """(item, xyz): what each chosen load moves a point of its bar sideways, with both ends held."""
    length = bars.lengths[loads.bar[load]]
    (start, end), (first, last) = loads.extent[load].T, loads.intensity[load].transpose(1, 0, 2)
    middle = np.clip(distance, start, end)
    moves = np.zeros((len(load), 3))
    for low, high in ((start, middle), (middle, end)):
        for share, weight in zip((_GAUSS_POINTS + 1) / 2, _GAUSS_WEIGHTS / 2, strict=True):
            at = low + share * (high - low)
            near, far = np.minimum(at, distance), length - np.maximum(at, distance)
            influence = (near * far) ** 2 * (3 * length * (length - far - near) + 2 * near * far)
            along = ((at - start) / np.maximum(end - start, 1e-9))[:, None]
            step = weight * (high - low) * influence / (6 * length**3)
            moves += step[:, None] * (first + along * (last - first))
    moves[:, 0] = 0
    moves[:, 1:] /= bars.rigidities[loads.bar[load]][:, [3, 2]]
    return moves
