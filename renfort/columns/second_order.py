"""Imperfections and second-order effects in an isolated member (EN 1992-1-1 5.2, 5.8, 6.1)."""

import numpy as np

from renfort.arrays import Array, Mask
from renfort.sections.model import Values


def imperfection(effective_length: Values, length: float) -> Values:
    """e_i = θ_i l_0 / 2, with θ_0 = 1/200 and α_h = 2 / √l from 2/3 to 1 (5.1, 5.2)."""
    alpha_h = min(max(2 / (max(length, 1.0) / 1e3) ** 0.5, 2 / 3), 1.0)
    return alpha_h / 200 * effective_length / 2


def minimum_eccentricity(height: Values) -> Array:
    """e_0 = h / 30, and at least 20 mm (6.1(4))."""
    return np.asarray(np.maximum(height / 30, 20.0))


def slenderness_limit(n: Array, omega: float, creep: Values, moment_ratio: Values) -> Array:
    """λ_lim = 20 A B C / √n (5.13N)."""
    factors = np.sqrt(1 + 2 * omega) * (1.7 - moment_ratio) / (1 + 0.2 * creep)
    return np.asarray(20 * factors / np.sqrt(np.maximum(n, 1e-12)))


def equivalent_moment(lesser: Array, greater: Array) -> Array:
    """M_0e = 0.6 M_02 + 0.4 M_01 ≥ 0.4 M_02 (5.32), with M_02 positive."""
    return np.asarray(np.maximum(0.6 * greater + 0.4 * lesser, 0.4 * greater))


def axial_correction(n: Array, omega: float) -> Array:
    """K_r = (n_u - n) / (n_u - n_bal) ≤ 1 (5.36)."""
    return np.clip((1 + omega - n) / (0.6 + omega), 0.0, 1.0)


def creep_correction(fck: float, slenderness: Values, creep: Values) -> Array:
    """K_φ = 1 + β φ_ef ≥ 1 (5.37)."""
    return np.asarray(np.maximum(1 + (0.35 + fck / 200 - slenderness / 150) * creep, 1.0))


def deflection(yield_strain: float, depth: Values, effective_length: Values) -> Values:
    """e_2 = (1/r_0) l_0² / 10, before K_r and K_φ (5.33, 5.34)."""
    return yield_strain / (0.45 * depth) * effective_length**2 / 10


def axes_separate(slenderness: Array, major: Array, minor: Array) -> Mask:
    """No biaxial check is needed (5.38a, 5.38b). The eccentricities are relative to the sides."""
    alike = slenderness.max(axis=0) <= 2 * slenderness.min(axis=0)
    return np.asarray(alike & (np.minimum(major, minor) <= 0.2 * np.maximum(major, minor)))
