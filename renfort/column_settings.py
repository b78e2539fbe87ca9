"""What a user can state about a column. Field names are the keys of the input files."""

from dataclasses import dataclass
from typing import Annotated, Literal

from annotated_types import Interval


@dataclass(frozen=True, slots=True, kw_only=True)
class ColumnSettings:
    """None is "not stated": whoever falls back on a default adds an assumption."""

    effective_length_mm: Annotated[float, Interval(gt=0, le=100_000)] | None = None
    confinement_model: Literal["afgc", "sia-166", "aci-440"] | None = None
    limit_state: Literal["damage_limitation", "significant_damage", "near_collapse"] | None = None
    storey_drift: Annotated[float, Interval(gt=0, le=0.15)] | None = None
    behaviour_factor: Annotated[float, Interval(ge=1, le=8)] | None = None
    lap_length_mm: Annotated[float, Interval(ge=0, le=5000)] | None = None
    seismic_detailing: bool | None = None
    primary: bool | None = None
    confidence_factor: Annotated[float, Interval(ge=1, le=2)] | None = None
