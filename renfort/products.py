"""Strengthening products. Field names are the keys of the catalogue and of inline products."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal, TypeAlias

from annotated_types import Gt, Interval

from renfort.material_tests import specimens

Positive: TypeAlias = specimens.Positive
Strain: TypeAlias = specimens.Strain
Size: TypeAlias = tuple[Positive, Positive]


@dataclass(frozen=True, slots=True, kw_only=True)
class Resin:
    """A value that the source does not give is None, never a guess."""

    id: str
    name: str = ""
    source: str = ""
    glass_transition_c: float | None = None
    max_service_temperature_c: float | None = None
    application_temperature_c: tuple[float, float] | None = None
    slots_only: bool = False  # too fluid to hold a strip on a surface
    consumption_kg_m2: Positive | None = None  # per m² of one layer of the product
    slot_consumption_kg_m2: Positive | None = None  # per m² of a slotted strip
    price_kg: Positive | None = None
    modulus_mpa: Positive | None = None
    shear_modulus_mpa: Positive | None = None  # G_ad
    shear_strength_mpa: Positive | None = None  # τ_ad,e, from double-lap tests
    slot_bond_strength_mpa: Positive | None = None  # τ_k
    cohesion_mpa: Positive | None = None
    friction_angle_deg: Positive | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Product:
    """A value that the source does not give is None, never a guess."""

    id: str = "custom"
    name: str = ""
    source: str = ""  # with its date
    form: Literal["laminate", "fabric", "plate"]
    fibre: Literal["carbon", "glass", "aramid", "steel"] = "carbon"
    approval: Literal["sp-c-laminate", "v2c"] | None = None  # the rule set written for it
    modulus_mpa: Positive = 0.0  # mean; needed unless coupons give it
    strength_mpa: Positive | None = None  # mean
    characteristic_modulus_mpa: Positive | None = None
    characteristic_strength_mpa: Positive | None = None
    rupture_strain: Strain | None = None
    design_stress_mpa: Positive | None = None  # ultimate, from an approval
    service_stress_mpa: Positive | None = None
    anchorage_length_mm: Positive | None = None  # l_anc,exp
    interlaminar_strength_mpa: Positive | None = None  # τ_fd
    anchor_resistance_kn: Positive | None = None  # declared design value of one end anchor
    prestress_mpa: Positive | None = None  # of a prestressing system, after losses
    prestress_loss: Annotated[float, Interval(ge=0, le=0.5)] | None = None  # of the initial force
    min_pull_off_mpa: Positive | None = None
    max_layers: Annotated[int, Gt(0)] | None = None
    sizes_mm: tuple[Size, ...] = ()  # (width, thickness) as sold, for bonding on the surface
    slotted_sizes_mm: tuple[Size, ...] = ()
    resins: tuple[Resin, ...] = ()  # in order of preference
    price_m2: Positive | None = None  # of one layer, installed
    # Test results, whose values replace those stated above
    coupons: tuple[specimens.Coupon, ...] = ()
    double_laps: tuple[specimens.DoubleLap, ...] = ()  # made with the first resin

    def __post_init__(self) -> None:
        if self.coupons:
            for key, value in specimens.tensile_values(self.coupons).items():
                object.__setattr__(self, key, value)
        if self.double_laps:
            self._take_bond_tests()
        if self.prestress_mpa and not self.anchor_resistance_kn:
            raise ValueError("`prestress_mpa` needs the anchors' `anchor_resistance_kn`")
        if (self.form == "plate") != (self.fibre == "steel"):
            raise ValueError('form = "plate" and fibre = "steel" go together; state both')
        if self.modulus_mpa <= 0:
            raise ValueError("a product needs `modulus_mpa`, or `coupons` that give it")

    def _take_bond_tests(self) -> None:
        adhesive_mm = 0.3 if self.form == "fabric" else 1.0  # AFGC 1.11.1
        strength, modulus = specimens.bond_values(self.double_laps, adhesive_mm)
        first, *others = self.resins or (Resin(id="tested"),)
        tested = replace(first, shear_strength_mpa=strength, shear_modulus_mpa=modulus)
        object.__setattr__(self, "resins", (tested, *others))
        if self.strength_mpa:
            length = specimens.anchorage_length(self.double_laps, self.strength_mpa)
            object.__setattr__(self, "anchorage_length_mm", length)
