"""Fatigue strengths: EN 1992-1-1 6.8, and EN 1993-1-9 for steel plates. N, mm, MPa."""

import numpy as np

from renfort.arrays import Array

SAFE_RANGE_MPA = 70.0  # k_1 of 6.8.6 (1)
_GAMMA_S_FAT = 1.15
_GAMMA_PLATE = 1.35  # γ_Mf: safe life, and grave consequences
_PLATE_CATEGORY_MPA = 125.0  # a cut edge with drag lines, dressed: EN 1993-1-9 table 8.1


def _s_n(knee: float, slope: float, cycles: float) -> float:
    """Figure 6.30: a slope of 5 up to a million cycles, and a flatter one beyond."""
    return float(knee * (1e6 / cycles) ** (1 / (5 if cycles < 1e6 else slope)) / _GAMMA_S_FAT)


def bar_range(cycles: float | None) -> float:
    """Of straight, unwelded bars: table 6.3N, or 6.8.6 (1) for any number of cycles."""
    return SAFE_RANGE_MPA if cycles is None else _s_n(162.5, 9, cycles)


def stirrup_range(cycles: float | None) -> float:
    """As `bar_range`, for bars bent on a mandrel of four diameters (note 1 of table 6.3N)."""
    return SAFE_RANGE_MPA if cycles is None else (0.35 + 0.026 * 4) * bar_range(cycles)


def tendon_range(cycles: float | None) -> float:
    """Of curved tendons in steel ducts, the least of table 6.4N but for couplers."""
    return SAFE_RANGE_MPA if cycles is None else _s_n(120.0, 7, cycles)


def plate_range(cycles: float | None) -> float:
    """EN 1993-1-9 7.1: a slope of 3, down to the constant amplitude limit."""
    return float(_PLATE_CATEGORY_MPA * np.cbrt(2e6 / min(cycles or 5e6, 5e6)) / _GAMMA_PLATE)


def bond_factor(bars: Array, tendons: Array, diameter: Array) -> Array:
    """η of (6.64), with ξ = 0.5 and all the tendons as one bundle."""
    bundle = 1.6 * np.sqrt(np.maximum(tendons, 1.0))
    share = np.minimum(np.sqrt(0.5 * diameter / bundle), 1.0)
    return np.where(bars > 0, (bars + tendons) / np.maximum(bars + tendons * share, 1e-9), 1.0)


def concrete_strength(fck: float, gamma_c: float) -> float:
    """f_cd,fat (6.76), loaded from 28 days on."""
    return 0.85 * fck / gamma_c * (1 - fck / 250)


def concrete_limit(least: Array, strength: Array | float, fck: float) -> Array:
    """The greatest stress (6.77) or shear (6.78, 6.79) that goes with a least one."""
    swinging = np.where(least < 0, 0.5 * strength + least, 0.5 * strength + 0.45 * least)
    return np.asarray(np.minimum(swinging, (0.9 if fck <= 50 else 0.8) * strength))
