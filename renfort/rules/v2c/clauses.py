"""The equations of Avis Technique 3/07-524, and base rules of BAEL 91. N, mm, MPa."""

from math import sqrt
from typing import Literal, TypeAlias

import numpy as np

from renfort.arrays import Array
from renfort.products import Product

Cracking: TypeAlias = Literal["harmless", "harmful", "very_harmful"]

STEEL_STRAIN = 0.010  # pivot A
FRP_STRAIN = 0.007  # the most that 2.322 allows any product
BONDED_LENGTH_MM = 100.0  # of a fabric
STIFF_WRAP_STRAIN = 0.0017  # 3.42: the stirrups go no further than C-Sheet 640


def f_tj(fc: float) -> float:
    """BAEL A.2.1,12."""
    return 0.6 + 0.06 * fc


def steel_limit(fe: float, fc: float, cracking: Cracking, *, ribbed: bool) -> float:
    """BAEL A.4.5,32 to A.4.5,34."""
    if cracking == "harmless":
        return fe
    limit = min(2 / 3 * fe, max(0.5 * fe, 110 * sqrt((1.6 if ribbed else 1.0) * f_tj(fc))))
    return limit * (0.8 if cracking == "very_harmful" else 1.0)


def web_limit(fc: float, gamma_b: float, cracking: Cracking) -> float:
    """The greatest τ_u with vertical stirrups, BAEL A.5.1,211."""
    share, most = (0.2, 5.0) if cracking == "harmless" else (0.15, 4.0)
    return min(share * fc / gamma_b, most)


def concrete_share(fc: float, tension: Array) -> Array:
    """0.3 k f_tj, BAEL A.5.1,23, with k = 1 - 10 σ_tm / f_cj."""
    return np.asarray(0.3 * min(f_tj(fc), 3.3) * (1 - 10 * tension / fc))


def slab_limit(fc: float, gamma_b: float, *, joint: bool) -> float:
    """The greatest τ_u with no web steel, BAEL A.5.2,2; across a joint, A.5.3,3."""
    return 0.35 if joint else 0.07 * fc / gamma_b


def slip_limit(f_tk: float, *, service: bool = False) -> float:
    """2.322. The ultimate one is also f_ctd."""
    return min(1.5, f_tk / 2) if service else min(2.0, f_tk / 1.5)


def slip_stress(thickness: Array, stress: Array, length: Array) -> Array:
    """4 A_f f_fd / (b_f L_f), 3.41."""
    return np.asarray(4 * thickness * stress / length)


def l_bd(product: Product, thickness: float, f_ctd: float) -> float:
    """The anchorage length, 3.41."""
    if product.form == "fabric":
        return BONDED_LENGTH_MM
    return 0.6 * sqrt(product.modulus_mpa * thickness / f_ctd)


def k_f(width: Array, face: Array) -> Array:
    """The shape factor, 3.41."""
    return np.asarray(1.06 * np.sqrt((2 - width / np.maximum(face, width)) / (1 + width / 400)))


def f_bd(width: Array, factor: Array, stiffness: Array, f_ctd: float) -> Array:
    """The force that an end anchors, 3.41; `factor` is k_f k_t and `stiffness` E_f t_f."""
    return np.asarray(0.5 * width * factor * np.sqrt(stiffness * f_ctd))
