"""Punching to EN 1992-1-1 6.4, and with FRP to AFGC 2011 2.7. N, mm, MPa."""

from math import hypot, pi

import numpy as np

from renfort.arrays import Point

RECOMMENDED_BETA = (1.15, 1.4, 1.5)  # interior, edge, corner: figure 6.21N
MAX_FACTOR = 0.4  # v_Rd,max over ν f_cd, 6.4.5(3) as corrected in 2010
STEEL_RATIOS = (0.001, 0.007)  # AFGC 2.7.1
MOST_THICKNESS_MM = 5.0  # where the table of ψ ends
_GAMMA_F = 1.15


def interior_beta(eccentricity: Point, size: Point, d: float, *, circular: bool) -> float:
    """(6.42); (6.39) for bending one way, and (6.43) for both."""
    (e_x, e_y), (c_x, c_y) = eccentricity, size
    if circular:
        return 1 + 0.6 * pi * hypot(e_x, e_y) / (c_x + 4 * d)
    u_1 = 2 * (c_x + c_y) + 4 * pi * d
    one_way = (
        _shear_share(c_1 / c_2) * abs(e) * u_1 / _modulus(c_1, c_2, d)
        for e, c_1, c_2 in ((e_x, c_x, c_y), (e_y, c_y, c_x))
    )
    both = 1.8 * hypot(e_x / (c_y + 4 * d), e_y / (c_x + 4 * d)) if e_x and e_y else 0.0
    return 1 + max(both, *one_way)


def edge_beta(parallel: float, c_1: float, c_2: float, d: float) -> float:
    """(6.44), (6.45): `c_1` is square to the edge, and `parallel` the eccentricity along it."""
    u_1, reduced = 2 * c_1 + c_2 + 2 * pi * d, 2 * min(c_1 / 2, 1.5 * d) + c_2 + 2 * pi * d
    modulus = c_2 * c_2 / 4 + c_1 * c_2 + 4 * c_1 * d + 8 * d * d + pi * d * c_2
    return u_1 / reduced + _shear_share(c_1 / (2 * c_2)) * u_1 / modulus * abs(parallel)


def corner_beta(size: Point, d: float) -> float:
    """(6.46)."""
    return (sum(size) + pi * d) / (sum(min(side / 2, 1.5 * d) for side in size) + pi * d)


def _shear_share(ratio: float) -> float:
    """k of table 6.1."""
    return float(np.interp(ratio, (0.5, 1, 2, 3), (0.45, 0.6, 0.7, 0.8)))


def _modulus(c_1: float, c_2: float, d: float) -> float:
    """W_1 (6.41)."""
    return c_1 * c_1 / 2 + c_1 * c_2 + 4 * c_2 * d + 16 * d * d + 2 * pi * d * c_1


def face_perimeter(c_1: float, c_2: float, d: float, edges: int, *, circular: bool) -> float:
    """u_0 of 6.4.5(3); a circle counts as the square of the same girth."""
    scale = pi / 4 if circular else 1.0
    c_1, c_2 = scale * c_1, scale * c_2
    return (2 * (c_1 + c_2), c_2 + min(3 * d, 2 * c_1), min(3 * d, c_1 + c_2))[edges]


def frp_factor(thickness: float, *, pultruded: bool) -> float:
    """ψ / (χ γ_f) of AFGC 2.7.5, from the total thickness."""
    psi = float(np.interp(thickness, (1, 2, 3, 4, 5), (2.5, 2.2, 1.9, 1.7, 1.5)))
    return psi / (2.5 if pultruded else 1.0) / _GAMMA_F


def crossed_strips(force: float, cut: float, width: float, u_1: float, d: float) -> float:
    """v_Rd,f of one direction (2.7.16); `force` is ψ t_f n f_fd / (χ γ_f) and `cut` is u_1f."""
    return force * cut * width / (u_1 * u_1 * d)


def full_surface(force: float, side: float) -> float:
    """One direction's term of 2.7.12, as printed; `side` lies across the fibres."""
    return force / (2 * side)


def anchorage_length(size: Point, d: float) -> float:
    """l'_anc,d, past the outer perimeter. l_anc,d is never over 200 mm."""
    return max(200.0, 2 * (max(size) + 2 * d))
