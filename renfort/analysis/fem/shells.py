"""Flat shell elements with three or four corners, for whole arrays of elements.

Bending is discrete Kirchhoff (DKT and DKQ): the slopes are quadratic, and follow a cubic deflection
along each side. The membrane is linear, with the drilling rotation tied to its own rotation.
"""

from dataclasses import dataclass, fields

import numpy as np

from renfort.analysis.fem.proximity import dot, norm
from renfort.analysis.skeleton import Panel
from renfort.arrays import Array

MEMBRANE = np.array([0, 1, 5])  # among a node's six freedoms
BENDING = np.array([2, 3, 4])
# What remains of a stiffness that is taken away: enough to keep the equations regular.
RESIDUAL = 1e-3
_SLACK = 1e-5  # the same in a wall's plane, where it is far stiffer than the beam under it
DECIMALS = 7  # of a millimetre, within which two shapes are one
_THIN = 0.2  # a triangle's height over its longest side
_DRILLING = 0.01  # of the shear modulus

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_POINTS: dict[int, list[tuple[float, float]]] = {
    3: [(1 / 6, 1 / 6), (2 / 3, 1 / 6), (1 / 6, 2 / 3)],
    4: [(r, s) for r in _GAUSS for s in _GAUSS],
}
_WEIGHT = {3: 1 / 6, 4: 1 / 4}
_CORNERS: dict[int, list[tuple[float, float]]] = {
    3: [(0, 0), (1, 0), (0, 1)],
    4: [(0, 0), (1, 0), (1, 1), (0, 1)],
}


@dataclass(frozen=True, slots=True)
class Elements:
    bending: Array  # stiffness, on (w, rx, ry) of each corner
    membrane: Array  # stiffness, on (u, v, rz) of each corner
    moments: Array  # (element, corner, m_x m_y m_xy, bending freedom); sagging is positive
    twists: Array  # (element, 1, bending freedom): the mean of m_xy
    areas: Array


def rigidity(panel: Panel) -> Array:
    """Moments per unit width from the curvatures (w,xx, w,yy, 2 w,xy)."""
    plain = panel.bending_factor * panel.modulus_mpa * panel.thickness_mm**3 / 12
    if panel.twisting and not panel.one_way:
        return plain * _plane_stress(panel.poisson)
    along = {None: (1, 1), "x": (1, RESIDUAL), "y": (RESIDUAL, 1)}[panel.one_way]
    return np.asarray(plain * np.diag([*along, RESIDUAL / 2]))


def _stretching(panel: Panel) -> Array:
    """Forces per unit width from the strains in the panel's plane."""
    shape = _plane_stress(panel.poisson) if panel.spans else np.diag([_SLACK, 1, _SLACK])
    return panel.modulus_mpa * panel.thickness_mm * shape


def _eased(flexural: Array, corners: Array) -> Array:
    """A thin triangle resists twisting less: it would lock, and act as a hidden beam."""
    sides = np.roll(corners, -1, axis=1) - corners
    longest = sides[np.arange(len(sides)), np.round(norm(sides), 2).argmax(axis=1)]
    twice_area = sides[:, 0, 0] * sides[:, 1, 1] - sides[:, 0, 1] * sides[:, 1, 0]
    kept = np.minimum(twice_area / norm(longest) ** 2 / _THIN, 1) ** 2
    x, y = longest.T
    twist = np.column_stack([-x * y, x * y, x * x - y * y])
    moments = twist @ flexural
    lost = (1 - kept) / dot(moments, twist)
    return np.asarray(flexural - lost[:, None, None] * moments[:, :, None] * moments[:, None, :])


def _plane_stress(poisson: float) -> Array:
    shape = np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])
    return np.asarray(shape / (1 - poisson**2))


def elements(corners: Array, panel: Panel) -> Elements:
    """`corners` is (element, corner, xy), anticlockwise. Each shape is worked out once."""
    shapes = np.round(corners - corners[:, :1], DECIMALS).reshape(len(corners), -1) + 0.0
    rows = shapes.view(f"V{shapes[0].nbytes}").ravel()
    _, first, which = np.unique(rows, return_index=True, return_inverse=True)
    made = _elements(shapes[first].reshape(len(first), -1, 2), panel)
    return Elements(*(getattr(made, field.name)[which] for field in fields(Elements)))


def _elements(corners: Array, panel: Panel) -> Elements:
    sides = corners.shape[1]
    flexural = _eased(rigidity(panel), corners) if sides == 3 else rigidity(panel)
    in_plane = np.zeros((4, 4))
    in_plane[:3, :3] = _stretching(panel)
    in_plane[3, 3] = _DRILLING * in_plane[2, 2]
    # All the Gauss points at once, then the corners: arrays are (point, element, ...).
    gauss = len(_POINTS[sides])
    gradients, jacobians = _gradients(corners, _POINTS[sides] + _CORNERS[sides])
    curvature = _curvature(gradients, _slopes(corners))
    moments = flexural @ curvature
    shares = shape_functions(sides, *np.transpose(_POINTS[sides]))
    strain = _strain(gradients[:gauss, :, :, :sides], shares.T[:, None])
    weights = _WEIGHT[sides] * jacobians[:gauss, :, None, None]
    areas = weights.sum(axis=0)
    return Elements(
        bending=(weights * (curvature[:gauss].mT @ moments[:gauss])).sum(axis=0),
        membrane=(weights * (strain.mT @ in_plane @ strain)).sum(axis=0),
        moments=moments[gauss:].swapaxes(0, 1),
        twists=(weights * moments[:gauss, :, 2:]).sum(axis=0) / areas,
        areas=areas.ravel(),
    )


def shape_functions(sides: int, r: Array | float, s: Array | float) -> Array:
    """The corners' shares at (r, s), which run from 0 to 1 along the sides at the first corner."""
    if sides == 3:
        return np.array([1 - r - s, r, s])
    return np.array([(1 - r) * (1 - s), r * (1 - s), r * s, (1 - r) * s])


def _derivatives(sides: int, r: float, s: float) -> Array:
    """By r and by s: of the corners' functions, then of each side's bubble."""
    if sides == 3:
        t = 1 - r - s
        by_r = [-1, 1, 0, 4 * (t - r), 4 * s, -4 * s]
        return np.array([by_r, [-1, 0, 1, -4 * r, 4 * r, 4 * (t - s)]])
    hump_r, hump_s, slope_r, slope_s = 4 * r * (1 - r), 4 * s * (1 - s), 4 - 8 * r, 4 - 8 * s
    by_r = [s - 1, 1 - s, s, -s, slope_r * (1 - s), hump_s, slope_r * s, -hump_s]
    return np.array([by_r, [r - 1, -r, r, 1 - r, -hump_r, slope_s * r, hump_r, slope_s * (1 - r)]])


def _gradients(corners: Array, points: list[tuple[float, float]]) -> tuple[Array, Array]:
    sides = corners.shape[1]
    derivatives = np.array([_derivatives(sides, r, s) for r, s in points])[:, None]
    (a, b), (c, d) = (derivatives[..., :sides] @ corners).transpose(2, 3, 0, 1)
    determinant = a * d - b * c
    inverse = (np.array([[d, -b], [-c, a]]) / determinant).transpose(2, 3, 0, 1)
    return inverse @ derivatives, determinant


def _slopes(corners: Array) -> Array:
    """(element, function, w,x or w,y, freedom): how much of each function a freedom calls for."""
    count, sides = corners.shape[:2]
    first = np.arange(sides)
    second = (first + 1) % sides
    own = np.zeros((count, sides, 2, 3 * sides))
    own[:, first, 0, 3 * first + 2], own[:, first, 1, 3 * first + 1] = -1, 1
    side = corners[:, second] - corners
    length = norm(side)
    tangent = side / length[..., None]
    bubble = -0.75 * np.einsum("esi,esif->esf", tangent, own + own[:, second])
    bubble[:, first, 3 * first] -= 1.5 / length
    bubble[:, first, 3 * second] += 1.5 / length
    return np.concatenate([own, tangent[..., None] * bubble[:, :, None]], axis=1)


def _curvature(gradients: Array, slopes: Array) -> Array:
    of_x, of_y = gradients @ slopes[:, :, 0], gradients @ slopes[:, :, 1]
    return np.stack([of_x[:, :, 0], of_y[:, :, 1], of_x[:, :, 1] + of_y[:, :, 0]], axis=2)


def _strain(gradients: Array, shares: Array) -> Array:
    """The three strains, then the drilling rotation less the membrane's."""
    by_x, by_y = gradients[:, :, 0], gradients[:, :, 1]
    strain = np.zeros((*gradients.shape[:2], 4, 3 * shares.shape[-1]))
    along, across, shear, drilling = strain.transpose(2, 0, 1, 3)
    along[..., 0::3] = shear[..., 1::3] = by_x
    across[..., 1::3] = shear[..., 0::3] = by_y
    drilling[..., 0::3], drilling[..., 1::3], drilling[..., 2::3] = by_y / 2, -by_x / 2, shares
    return strain
