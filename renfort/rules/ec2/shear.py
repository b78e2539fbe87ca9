"""Shear and torsion, EN 1992-1-1 6.2 and 6.3, with vertical stirrups. N, mm, MPa."""

import numpy as np

from renfort.arrays import Array
from renfort.factors import Factors
from renfort.sections.model import Values


def size_factor(d: Values) -> Array:
    """k of 6.2.2 (1)."""
    return np.asarray(np.minimum(1 + np.sqrt(200 / d), 2.0))


def v_min(d: Values, fck: float, factors: Factors) -> Array:
    """The least shear stress that concrete alone resists (6.3N)."""
    factor = 0.035 if factors.v_min_factor is None else factors.v_min_factor
    k = size_factor(d)
    return np.asarray(factor * k * np.sqrt(k * fck))


def v_rd_c(d: Values, rho: Values, fck: float, gamma_c: float, factors: Factors) -> Array:
    """The shear stress resisted with no stirrups and no axial force (6.2a, 6.2b)."""
    c_rd_c = factors.c_rd_c or 0.18 / gamma_c
    cracked = c_rd_c * size_factor(d) * np.cbrt(100 * np.minimum(rho, 0.02) * fck)
    return np.asarray(np.maximum(cracked, v_min(d, fck, factors)))


def axial_term(sigma_cp: Values, fcd: float) -> Array:
    """k_1 σ_cp of (6.2a); negative under tension."""
    return np.asarray(0.15 * np.minimum(sigma_cp, 0.2 * fcd))


def nu(fck: float) -> float:
    """The strength reduction of concrete cracked in shear (6.6N)."""
    return 0.6 * (1 - fck / 250)


def stirrup_resistance(density: Values, z: Values, fywd: float, cot: Values) -> Array:
    """V_Rd,s (6.8); `density` is A_sw / s."""
    return np.asarray(density * z * fywd * cot)


def strut_resistance(web: Values, z: Values, strength: Values, cot: Values) -> Array:
    """V_Rd,max (6.9); `strength` is α_cw ν f_cd."""
    return np.asarray(web * z * strength * cot / (1 + cot * cot))


def best_cot(struts: Array, ties: Array, constant: Values, low: float, high: float) -> Array:
    """The cot θ at which `ties` · cot θ + `constant` meets `struts` · cot θ / (1 + cot² θ)."""
    cot = np.full(struts.shape, high)
    for _ in range(12 if np.any(constant) else 1):
        share = struts / np.maximum(ties + constant / cot, 1e-9)
        cot = np.clip(np.sqrt(np.maximum(share - 1, 0.0)), low, high)
    return cot


def thin_wall(width: Array, height: Array, axis_cover: Array) -> tuple[Array, Array, Array]:
    """t_ef, A_k and u_k of a solid rectangle, 6.3.2 (1)."""
    wall = np.maximum(width * height / (2 * (width + height)), 2 * axis_cover)
    wall = np.minimum(wall, np.minimum(width, height) / 2)
    return wall, (width - wall) * (height - wall), 2 * (width + height - 2 * wall)
