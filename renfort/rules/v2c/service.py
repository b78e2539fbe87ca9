"""Service stresses to the V2C approval, 2.322: those at bonding and after it add up."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from renfort.arrays import Array
from renfort.rules.bending import Bending
from renfort.rules.findings import Finding
from renfort.rules.flexure import service_assumptions
from renfort.sections.equilibrium import equilibrium
from renfort.sections.model import Plane, Values

CLAUSE = "V2C approval 2.322, 3.41; BAEL 91 A.4.5"


def _stages(bending: Bending) -> tuple[Plane, Plane]:
    """The bare section at bonding, and the strengthened one under what is added."""
    if bending.strips is None:
        zero = np.zeros(len(bending.points))
        return Plane(zero, zero), bending.service("characteristic")
    moment = np.maximum(bending.moment("characteristic") - bending.moment("bonding"), 0.0)
    axial = bending.axial("characteristic") - bending.axial("bonding") * bending.bonded
    section = replace(bending, bonded=0.0).elastic().whole
    return bending.bonding, equilibrium(section, moment, axial)


def stresses(bending: Bending, steel_limit: float) -> Iterator[Finding]:
    rules, strips, stages = bending.rules, bending.strips, _stages(bending)
    basis, section = rules.basis, bending.elastic(with_frp=False)
    modulus = basis.steel.modulus_mpa

    def finding(check: str, symbol: str, parts: list[Array], limit: Values) -> Finding:
        before, after = parts
        return Finding(
            id=check,
            clause=CLAUSE,
            unit="MPa",
            points=bending.points,
            demand=np.maximum(before + after, 0.0),
            resistance=limit,
            state="characteristic",
            values=lambda: {
                "moment_knm": bending.moment("characteristic"),
                "moment_at_bonding_knm": bending.moment("bonding") * (strips is not None),
                "modular_ratio": rules.modular_ratio,
                "neutral_axis_mm": stages[1].neutral_depth,
                "stress_at_bonding_mpa": before,
                "added_stress_mpa": after,
            },
            formula=(
                f"[σ_{symbol}|demand] = [σ_{symbol},0|stress_at_bonding_mpa]"
                f" + [Δσ_{symbol}|added_stress_mpa]",
                f"[σ_{symbol}|demand] ≤ [σ_lim|resistance]",
            ),
            assumes=service_assumptions(bending),
        )

    concrete = [modulus / rules.modular_ratio * plane.top_strain for plane in stages]
    yield finding("concrete_stress", "bc", concrete, 0.6 * basis.concrete.fck_mpa)
    tension = [modulus * section.bar_strain(plane) for plane in stages]
    yield finding("steel_stress", "s", tension, steel_limit)
    points = bending.points
    top = np.where(points.layer_area > 0, points.layer_depth, points.height).min(0, initial=1e9)
    compression = [modulus * plane.strain(top) for plane in stages]
    yield finding("steel_stress", "sc", compression, basis.steel.fyk_mpa)
    if strips is not None:
        stiffness = strips.each(lambda strip: rules.design(strip).modulus)
        # A face that was compressed at bonding stretches the strip as it recovers.
        strains = (np.maximum(-bending.initial_strain, 0.0), -stages[1].strain(bending.frp_depth))
        limit = strips.each(lambda strip: rules.design(strip).service_stress)
        yield finding("frp_stress", "f", [stiffness * strain for strain in strains], limit)
