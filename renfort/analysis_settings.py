"""How a user wants an element idealised. Field names are the keys of the input files."""

from dataclasses import dataclass
from typing import Annotated, Literal

from annotated_types import Interval


@dataclass(frozen=True, slots=True, kw_only=True)
class AnalysisSettings:
    """None is "not stated": whoever falls back on a default adds an assumption."""

    ends: Literal["pinned", "fixed"] | None = None
    base: Literal["pinned", "fixed"] | None = None
    braced: bool | None = None
    on_ground: bool | None = None
    load_bearing: bool | None = None
    one_way: Literal["x", "y"] | None = None  # the direction in which a slab spans
    redistribution: Annotated[float, Interval(ge=0, le=0.3)] = 0.0  # share of a support moment
    unit_weight_kn_m3: Annotated[float, Interval(ge=0, le=100)] | None = None
