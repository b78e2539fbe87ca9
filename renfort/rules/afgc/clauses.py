"""The equations of AFGC 2011, chapter II, by their numbers there. N, mm, MPa."""

from math import inf, radians, sqrt, tan
from typing import Literal, TypeAlias

import numpy as np

from renfort.arrays import Array
from renfort.products import Product, Resin
from renfort.sections.model import Values

Limit: TypeAlias = Literal["service", "ultimate"]

AGEING = 0.65  # α_f
MOST_STRAIN = 0.0085
SIDE_STRAIN = 0.002  # of strips bonded to the sides alone, 2.6.3
_GAMMA_F = {"service": (1.4, 2.0, 2.5), "ultimate": (1.25, 1.4, 1.6)}
_GAMMA_AD = {"service": (2.0, 1.4), "ultimate": (1.4, 1.25)}


def gamma_fd(product: Product, limit: Limit) -> float:
    """The table of 2.2.3: pultruded carbon, wet lay-up carbon, wet lay-up glass."""
    return _GAMMA_F[limit][2 if product.fibre != "carbon" else int(product.form == "fabric")]


def design_stress(product: Product, limit: Limit, gamma_f: float | None = None) -> float:
    """f_fud (2.2.6) or f_fd (2.2.7), unless an approval gives its own. `gamma_f` is ultimate."""
    approved = product.service_stress_mpa if limit == "service" else product.design_stress_mpa
    if approved is not None:
        return approved
    gamma = (limit == "ultimate" and gamma_f) or gamma_fd(product, limit)
    if product.strength_mpa is not None:
        return AGEING * product.strength_mpa / gamma
    return (product.design_stress_mpa or 0.0) * gamma_fd(product, "ultimate") / gamma


def design_strain(product: Product, gamma_f: float | None = None) -> float:
    """ε_fud, 2.4.2."""
    return min(design_stress(product, "ultimate", gamma_f) / product.modulus_mpa, MOST_STRAIN)


def alpha_ad(resin: Resin | None) -> float:
    """2.2.4. An unknown glass transition counts as a low one."""
    return 0.8 if resin is not None and (resin.glass_transition_c or 0.0) > 50 else 0.4


def adhesive_thickness(product: Product) -> float:
    """t_ad, 2.5.1."""
    return 0.3 if product.form == "fabric" else 1.0


def v_ad(product: Product, resin: Resin | None, pull_off: float, limit: Limit) -> float:
    """The design shear strength of the interface (2.2.8)."""
    adhesive = 1.0 if limit == "service" else 1.5
    if resin is not None and resin.shear_strength_mpa is not None:
        gamma = _GAMMA_AD[limit][product.form == "fabric"]
        adhesive = alpha_ad(resin) * resin.shear_strength_mpa / gamma
    return min(adhesive, pull_off / (1.5 if limit == "service" else 1.0))


def l_anc_d(product: Product, thickness: float, stress: float, bond: float) -> float:
    """The design anchorage length (2.6.1 to 2.6.4)."""
    return min(200.0, product.anchorage_length_mm or inf, stress * thickness / bond)


def l_trans(product: Product, resin: Resin | None, thickness: float, least: float) -> float:
    """The transfer length (2.5.2), at least l_anc,d."""
    if resin is None or resin.shear_modulus_mpa is None:
        return least
    strip = AGEING * product.modulus_mpa * thickness * adhesive_thickness(product)
    return max(2 * sqrt(strip / (alpha_ad(resin) * resin.shear_modulus_mpa)), least)


def delta(transfer: Array, added_shear: Array, added_moment: Array) -> Array:
    """δ (2.5.5), at most 1."""
    return np.asarray(np.minimum(transfer * added_shear / (2 * np.maximum(added_moment, 1e-6)), 1))


def interface_stress(shear: Array, width: Array, z: Array, frp: Array, steel: Array) -> Array:
    """v_Ed (2.4.22), from the forces in the FRP and in the bars."""
    return np.asarray(shear / (width * z) * frp / np.maximum(frp + steel, 1e-9))


def cover_strength(pull_off: float, spacing: Array, b: Array, cover: Array, width: Array) -> Array:
    """The bond stress that breaks a tooth of cover between two cracks (2.5.8)."""
    return np.asarray(pull_off * spacing * b / (6 * cover * width))


def peeling_strength(product: Product, resin: Resin | None, thickness: float) -> float | None:
    """C / (1 + K tan φ) (2.4.29, 2.4.30); None where the resin lacks C, φ or its modulus."""
    if resin is None or not (resin.cohesion_mpa and resin.friction_angle_deg and resin.modulus_mpa):
        return None
    ratio = thickness * resin.modulus_mpa / (adhesive_thickness(product) * product.modulus_mpa)
    k = 1.31 * sqrt(sqrt(ratio))
    return resin.cohesion_mpa / (1 + k * tan(radians(resin.friction_angle_deg)))


def wrap_force(area: Values, stress: Values, height: Values, spacing: Values) -> Array:
    """V_Rd,f (2.6.6) before its factor sin(β + θ) / sin θ; `area` is 2 t_f w_f."""
    return np.asarray(area * stress * height / spacing)


def overlap(product: Product, thickness: float) -> float:
    """The lap of a closed wrap (2.8.16), at least 150 mm as SIA 166 asks; 200 with no test."""
    if product.strength_mpa is None or product.interlaminar_strength_mpa is None:
        return 200.0
    return max(product.strength_mpa * thickness / product.interlaminar_strength_mpa, 150.0)
