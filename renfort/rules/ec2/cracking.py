"""Crack control and curvature, EN 1992-1-1 7.3 and 7.4.3. N, mm, MPa."""

import numpy as np

from renfort.arrays import Array


def effective_height(h: Array, d: Array, x: Array) -> Array:
    """h_c,ef of 7.3.2 (3). With no compressed zone, the last limit is h / 2."""
    return np.asarray(np.minimum(2.5 * (h - d), np.where(x > 0, (h - x) / 3, h / 2)))


def strain_factor(near: Array, far: Array) -> Array:
    """k_2 (7.13), from the tensile strains of both faces: 0.5 in bending, 1 in pure tension."""
    return np.asarray(0.5 + 0.5 * np.clip(far / np.maximum(near, 1e-12), 0.0, 1.0))


def crack_spacing(
    cover: Array, diameter: Array, rho: Array, bar_spacing: Array, cracked: Array, k_12: Array
) -> Array:
    """s_r,max: (7.11), or (7.14) for bars far apart. `cracked` is h - x, and `k_12` k_1 k_2."""
    close = (bar_spacing <= 5 * (cover + diameter / 2)) & (rho > 0)
    bonded = 3.4 * cover + 0.425 * k_12 * diameter / np.maximum(rho, 1e-9)
    return np.asarray(np.where(close, bonded, 1.3 * cracked))


def mean_strain(stress: Array, rho: Array, fctm: float, e_s: float, e_cm: float) -> Array:
    """ε_sm - ε_cm under lasting load (7.9)."""
    stiffening = 0.4 * fctm * (1 / np.maximum(rho, 1e-9) + e_s / e_cm)
    return np.asarray(np.maximum(stress - stiffening, 0.6 * stress) / e_s)


def cracking_force(web: Array, h: Array, tension_depth: Array, fctm: float) -> Array:
    """k_c k f_ct,eff A_ct of (7.1), for a web in bending."""
    k = np.interp(h, (300.0, 800.0), (1.0, 0.65))
    return np.asarray(0.4 * k * fctm * web * tension_depth)


def cracked_share(moment: Array, cracking_moment: Array) -> Array:
    """ζ of a cracked section under lasting load (7.19)."""
    ratio = np.maximum(cracking_moment, 0.0) / np.maximum(moment, 1.0)
    return np.asarray(np.maximum(1 - 0.5 * ratio * ratio, 0.0))
