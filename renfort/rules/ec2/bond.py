"""Anchorage and laps of bars, EN 1992-1-1 8.4 and 8.7. mm, MPa."""

import numpy as np

from renfort.arrays import Array, Mask

RIBBED, PLAIN = 2.25, 1.0  # f_bd / f_ctd; that of plain bars is from CEB-FIP Model Code 1990


def good_bond(depth: Array, height: Array) -> Mask:
    """Figure 8.2, for a member cast the way up that it stands."""
    return np.asarray(np.where(height > 600, depth >= 300, height - depth <= 250))


def f_bd(fctd: float, diameter: Array, good: Mask, ribbed: bool) -> Array:
    """The bond strength (8.2)."""
    size = np.minimum((132 - diameter) / 100, 1.0)
    return np.asarray((RIBBED if ribbed else PLAIN) * np.where(good, 1.0, 0.7) * size * fctd)


def l_bd(diameter: Array, stress: float, bond: Array, c_d: Array, hooked: Mask) -> Array:
    """The design anchorage length (8.3, 8.4), with α_1 and α_2 of table 8.2 and no other gain."""
    alpha_1 = np.where(hooked & (c_d > 3 * diameter), 0.7, 1.0)
    alpha_2 = np.clip(1 - 0.15 * (c_d / diameter - np.where(hooked, 3.0, 1.0)), 0.7, 1.0)
    required = diameter / 4 * stress / bond
    least = np.maximum(np.maximum(0.3 * required, 10 * diameter), 100.0)
    return np.asarray(np.maximum(alpha_1 * alpha_2 * required, least))


def lap_factor(lapped_share: Array) -> Array:
    """α_6 of (8.10), from the share of the bars lapped at one place."""
    return np.asarray(np.clip(np.sqrt(lapped_share / 0.25), 1.0, 1.5))
