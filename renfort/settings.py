"""What a user can state about one element. Field names are the keys of the input files."""

from dataclasses import dataclass
from typing import Annotated, Literal

from annotated_types import Interval


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """None is "not stated": whoever falls back on a default adds an assumption."""

    cover_mm: Annotated[float, Interval(ge=5, le=150)] | None = None  # to the outermost steel
    pull_off_mpa: tuple[Annotated[float, Interval(gt=0, le=10)], ...] = ()  # one value: the mean
    pull_off_characteristic_mpa: Annotated[float, Interval(gt=0, le=10)] | None = None
    modular_ratio: Annotated[float, Interval(ge=4, le=40)] | None = None
    aggregate_mm: Annotated[float, Interval(ge=0, le=63)] | None = None
    corrosion_loss: Annotated[float, Interval(ge=0, lt=1)] = 0.0  # share of the bars' section
    exposure: Literal["sheltered", "exposed", "severe"] | None = None
    cracking: Literal["harmless", "harmful", "very_harmful"] | None = None  # BAEL 91
    service_temperature_c: Annotated[float, Interval(ge=-60, le=200)] | None = None
    construction_joint: bool | None = None
    shear_cracked: bool | None = None
    wrap_anchor_kn_m: Annotated[float, Interval(gt=0, le=5000)] | None = None  # of band width
    fire_protection: bool = False
    fatigue: bool = False
    fatigue_cycles: Annotated[float, Interval(ge=1e4, le=1e10)] | None = None
    jacked_share: Annotated[float, Interval(ge=0, le=1)] = 0.0  # of the loads at bonding
    prestress_class: Literal[1, 2, 3] | None = None  # BPEL 91
