"""Strengthening products. Field names are the keys of the catalogue and of inline products."""

from dataclasses import dataclass
from typing import Annotated, Literal, TypeAlias

from annotated_types import Gt, Interval

Positive: TypeAlias = Annotated[float, Gt(0)]
Strain: TypeAlias = Annotated[float, Interval(gt=0, le=0.3)]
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
    consumption_kg_m2: Positive | None = None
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
    modulus_mpa: Positive  # mean
    strength_mpa: Positive | None = None  # mean
    characteristic_modulus_mpa: Positive | None = None
    characteristic_strength_mpa: Positive | None = None
    rupture_strain: Strain | None = None
    design_stress_mpa: Positive | None = None  # ultimate, from an approval
    service_stress_mpa: Positive | None = None
    anchorage_length_mm: Positive | None = None  # l_anc,exp
    interlaminar_strength_mpa: Positive | None = None  # τ_fd
    min_pull_off_mpa: Positive | None = None
    max_layers: Annotated[int, Gt(0)] | None = None
    sizes_mm: tuple[Size, ...] = ()  # (width, thickness) as sold, for bonding on the surface
    slotted_sizes_mm: tuple[Size, ...] = ()
    resins: tuple[Resin, ...] = ()  # in order of preference
    price_m2: Positive | None = None  # of one layer, installed
