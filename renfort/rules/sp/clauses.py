"""The equations of Avis Technique 3.3/19-990, by their numbers there. N, mm, MPa."""

from math import sqrt

import numpy as np

from renfort.arrays import Array

MOST_PULL_OFF_MPA = 3.0
GAMMA_B = 1.5
SLOT_CLEARANCE_MM = 5.0

# EN 1992-1-1 table 3.1: f_ck, and the cube strength of the same class
_CYLINDER = (0, 12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90)
_CUBE = (0, 15, 20, 25, 30, 37, 45, 50, 55, 60, 67, 75, 85, 95, 105)


def bond_strength(pull_off: float, fck: float, gamma_c: float) -> float:
    """√(f_csd f_cd,cube) of (1) to (3)."""
    cube = float(np.interp(fck, _CYLINDER, _CUBE))
    return sqrt(min(pull_off, MOST_PULL_OFF_MPA) * cube) / gamma_c


def f_bd_max(width: Array, stiffness: Array, strength: float) -> Array:
    """(1); `stiffness` is E_f n_f t_f."""
    return np.asarray(0.225 * width * np.sqrt(stiffness * strength))


def l_b_max(stiffness: Array, strength: float) -> Array:
    """(3)."""
    return np.asarray(1.46 * np.sqrt(stiffness / strength))


def slot_force(width: Array, tau_k: Array, edge: Array, length: Array) -> Array:
    """F_bd of slotted strips, (5) and (6); `edge` is a_r."""
    short = length * (0.4 - 0.0015 * length)
    long = 26.2 + 0.065 * np.tanh(edge / 70) * (length - 115)
    reach = np.where(length <= 115, short, long)
    return np.asarray(0.95 * width * tau_k / GAMMA_B * np.sqrt(np.sqrt(edge)) * reach)


def interface_limit(f_tk: float, *, service: bool) -> float:
    """2.4.5.3."""
    return min(1.0, f_tk / 2) if service else min(1.5, f_tk / 1.5)


def most_spacing(span: float, height: float, *, cantilever: bool, slotted: bool) -> float:
    """2.9."""
    return min((0.4 if cantilever else 0.2) * span, (4 if slotted else 5) * height)
