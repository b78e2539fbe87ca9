"""Partial factors and national parameters. Field names are the keys of `[factors]`."""

from dataclasses import dataclass
from typing import Annotated, TypeAlias

from annotated_types import Interval

Partial: TypeAlias = Annotated[float, Interval(ge=1, le=5)] | None
Share: TypeAlias = Annotated[float, Interval(gt=0, le=1)] | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Factors:
    """None leaves the rule set's own value."""

    gamma_g: Partial = None
    gamma_g_favourable: Share = None
    gamma_q: Partial = None
    fire_psi: Annotated[int, Interval(ge=1, le=2)] | None = None  # ψ1 or ψ2 on the leading action
    gamma_c: Partial = None
    gamma_c_accidental: Partial = None
    gamma_s: Partial = None
    gamma_s_accidental: Partial = None
    gamma_f: Partial = None
    gamma_h: Partial = None  # on bond, under SIA 166
    gamma_el: Partial = None
    alpha_cc: Share = None
    cot_theta: Annotated[float, Interval(ge=1, le=2.5)] | None = None
    c_rd_c: Annotated[float, Interval(gt=0, le=0.3)] | None = None
    v_min_factor: Annotated[float, Interval(ge=0, le=0.1)] | None = None
    punching_beta: Partial = None
    punching_max_factor: Share = None  # v_Rd,max over ν f_cd
    creep_coefficient: Annotated[float, Interval(ge=0, le=6)] | None = None
    crack_width_mm: Annotated[float, Interval(gt=0, le=1)] | None = None
    deflection_span_ratio: Annotated[float, Interval(ge=50, le=2000)] | None = None
