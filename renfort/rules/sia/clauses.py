"""The equations of SIA 166:2024, by their numbers there, and base rules of SIA 262. N, mm, MPa."""

from dataclasses import dataclass
from math import sqrt
from typing import Literal, TypeAlias

import numpy as np

from renfort.arrays import Array
from renfort.products import Product
from renfort.sections.model import Values

Exposure: TypeAlias = Literal["sheltered", "exposed", "severe"]

GAMMA_H = 1.5
CRUSHING_STRAIN = 0.003
STRUT_FACTOR = 0.55  # k_c
MOST_COT = sqrt(3)  # struts at 30°
WRAP_FACTOR = 0.3  # η_qu of (36)
LEAST_RADIUS_MM = 25.0

_EXPOSURES = ("sheltered", "exposed", "severe")
_ETA_E = {  # table 1
    "carbon": (1.0, 0.9, 0.9),
    "glass": (0.75, 0.65, 0.5),
    "aramid": (0.85, 0.75, 0.7),
    "steel": (1.0, 1.0, 1.0),
}
_ETA_U = {"laminate": (1.0, 0.8, 0.7), "fabric": (1.0, 0.5, 0.4), "slotted": (1.0, 0.9, 0.8)}
# Table 3: under variable loads, then under permanent ones
_ETA_L = {"carbon": (1.0, 0.8), "glass": (0.5, 0.3), "aramid": (0.7, 0.5), "steel": (1.0, 1.0)}
_GAMMA_F = {"plate": 1.05, "laminate": 1.1, "fabric": 1.3}  # table 5


@dataclass(frozen=True, slots=True)
class Slot:
    depth: float  # w_s
    width: float  # t_s


def eta_e(product: Product, exposure: Exposure) -> float:
    """Table 1."""
    return _ETA_E[product.fibre][_EXPOSURES.index(exposure)]


def eta_u(product: Product, exposure: Exposure, *, slotted: bool = False) -> float:
    """Table 2, on concrete."""
    kind = "slotted" if slotted else "fabric" if product.form == "fabric" else "laminate"
    return _ETA_U[kind][_EXPOSURES.index(exposure)]


def eta_l(product: Product, *, permanent: bool = False) -> float:
    """Table 3."""
    return _ETA_L[product.fibre][permanent]


def e_fd(product: Product) -> float:
    """(8), with γ_f = 1."""
    return product.characteristic_modulus_mpa or product.modulus_mpa


def f_fud(
    product: Product, exposure: Exposure, gamma_f: float | None = None, *, permanent: bool = False
) -> float:
    """(6)."""
    eta = eta_e(product, exposure) * eta_l(product, permanent=permanent)
    return eta * (product.characteristic_strength_mpa or 0.0) / (gamma_f or _GAMMA_F[product.form])


def eps_fud(product: Product, strength: float) -> float:
    """(7), from f_fud. A stated rupture strain counts where it is below f_fuk / E_fk."""
    characteristic = product.characteristic_strength_mpa or strength or 1.0
    return strength * min(1 / e_fd(product), (product.rupture_strain or 1.0) / characteristic)


def debonding_strain(product: Product, thickness: float, eta: float, f_hd: float) -> float:
    """The first term of (33); `eta` is η_u η_l."""
    c = 1.6 if product.form == "fabric" else 2.3
    return c * eta * sqrt(f_hd / (e_fd(product) * thickness))


def surface_anchorage(stiffness: float, bond: float) -> tuple[float, float]:
    """F_b0 of a unit width (11) and l_b0 (13), from E_fd t_f and η_u η_l f_hd (14, 15)."""
    energy, stress = bond / 8, 4 / 3 * bond
    return sqrt(2 * energy * stiffness), 2.5 * sqrt(energy * stiffness) / stress


def slot(width: float, thickness: float) -> Slot:
    """The shallowest (4.3.3.7) and widest (16) slot allowed, which anchors least."""
    return Slot(width + 2, thickness + 3)


def slot_anchorage(cut: Slot, stiffness: float, bond: float) -> tuple[float, float]:
    """F_b0 (20), before its cap, and l_b0 (22), from E_fd A_f and η_u η_l f_hd (21, 23, 24)."""
    perimeter = 2 * (cut.depth + 1) + cut.width + 2
    energy = stress = 2 * sqrt(cut.depth / cut.width) * bond
    force = sqrt(2 * energy * perimeter * stiffness)
    return force, 2.5 * sqrt(energy * stiffness / perimeter) / stress


def slot_distances(cut: Slot) -> tuple[float, float]:
    """The least clear distance to an edge (18), and the least spacing (19)."""
    return max(2 * cut.depth, 32.0), max(1.5 * cut.depth, 32.0)


def within_sizes(product: Product, width: float, thickness: float, layers: int) -> bool:
    """Table 6, 5.2.11 and 5.2.12; `thickness` is that of all the layers."""
    if product.form == "fabric":
        return layers <= 8
    thinnest, thickest, widest = (4, 10, 200) if product.form == "plate" else (1, 3, 150)
    return thinnest <= thickness <= thickest and width <= widest and layers <= 2


def most_compression_depth(f_sd: float) -> float:
    """x / d of (27)."""
    return 0.5 * 435 / f_sd


def eta_fc(fck: float) -> float:
    """SIA 262: the brittleness of stronger concretes."""
    return float(min(1.0, (30 / fck) ** (1 / 3)))


def tau_cd(fck: float, gamma_c: float) -> float:
    """SIA 262: the shear stress limit."""
    return 0.3 * sqrt(fck) / gamma_c


def k_g(aggregate: float, fck: float) -> float:
    """SIA 262. Over C70 the cracks run through the aggregate, which then counts for nothing."""
    return 48 / (16 + aggregate * (fck <= 70))


def eps_v(yield_strain: float, usage: Array, curtailed: Values) -> Array:
    """SIA 262: the bars' strain, from m_d / m_Rd."""
    return np.asarray(yield_strain * np.where(usage > 1, 1.5, usage) * (1 + 0.5 * curtailed))


def k_d(strain: Array, d: Array, roughness: float) -> Array:
    """SIA 262: the share of τ_cd that a member with no stirrups resists."""
    return np.asarray(1 / (1 + strain * d * roughness))
