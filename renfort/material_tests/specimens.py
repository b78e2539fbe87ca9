"""Laboratory tests on a product (AFGC 2011, chapter I). Field names are keys of the input files."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Annotated, TypeAlias

from annotated_types import Gt, Interval

from renfort.material_tests.statistics import characteristic

Positive: TypeAlias = Annotated[float, Gt(0)]
Strain: TypeAlias = Annotated[float, Interval(gt=0, le=0.3)]

FEWEST_SPECIMENS = 3
LAP_LENGTH_MM = 200.0


@dataclass(frozen=True, slots=True, kw_only=True)
class Coupon:
    """One tensile test (1.7). Its thickness is measured as that of the product's sizes is."""

    force_kn: Positive  # at rupture
    width_mm: Positive = 25.0
    thickness_mm: Positive
    rupture_strain: Strain
    modulus_mpa: Positive | None = None  # None: the secant to rupture
    broke_in_grips: bool = False

    @property
    def strength_mpa(self) -> float:
        return 1e3 * self.force_kn / (self.width_mm * self.thickness_mm)


@dataclass(frozen=True, slots=True, kw_only=True)
class DoubleLap:
    """One double-lap bond test (1.11.1), read at the limit of linearity."""

    force_kn: Positive  # on the specimen: each of its two strips takes half
    slip_mm: Positive  # ΔL1 - ΔL2, the opening of the blocks less the strips' own stretch
    width_mm: Positive
    thickness_mm: Positive
    adhesive_mm: Positive | None = None  # None: 1 under a laminate, 0.3 under a fabric

    @property
    def stress_mpa(self) -> float:
        """Mean shear stress in the joint (1.11.2)."""
        return 1e3 * self.force_kn / 2 / (self.width_mm * LAP_LENGTH_MM)


def tensile_values(coupons: Sequence[Coupon]) -> dict[str, float]:
    """The fields of a product that coupons give. Breaks in the grips are dropped (1.7.5)."""
    valid = [coupon for coupon in coupons if not coupon.broke_in_grips]
    _require(len(valid), "coupons that did not break in the grips")
    strengths = [coupon.strength_mpa for coupon in valid]
    moduli = [c.modulus_mpa or c.strength_mpa / c.rupture_strain for c in valid]
    values = {
        "strength_mpa": fmean(strengths),
        "modulus_mpa": fmean(moduli),
        "characteristic_strength_mpa": characteristic(strengths),
        "characteristic_modulus_mpa": characteristic(moduli),
        "rupture_strain": fmean(coupon.rupture_strain for coupon in valid),
    }
    if min(values.values()) <= 0:
        raise ValueError("the coupons scatter too widely for a characteristic value: test more")
    return values


def bond_values(laps: Sequence[DoubleLap], adhesive_mm: float) -> tuple[float, float]:
    """τ_ad,e and G_ad, each the mean over the specimens (1.11.2 to 1.11.4)."""
    _require(len(laps), "double-lap tests")
    moduli = (lap.stress_mpa * 2 * (lap.adhesive_mm or adhesive_mm) / lap.slip_mm for lap in laps)
    return fmean(lap.stress_mpa for lap in laps), fmean(moduli)


def anchorage_length(laps: Sequence[DoubleLap], strength_mpa: float) -> float:
    """l_anc,exp = 200 R_f / F_ade, and 200 where the joint outlasts the strip (1.11.6)."""
    lengths = (strength_mpa * lap.thickness_mm / lap.stress_mpa for lap in laps)
    return max(fmean(lengths), LAP_LENGTH_MM)


def _require(count: int, what: str) -> None:
    if count < FEWEST_SPECIMENS:
        raise ValueError(f"give at least {FEWEST_SPECIMENS} {what}; there are {count}")
