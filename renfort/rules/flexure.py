"""Bending findings that hold under every rule set; each gives its own clause and limits."""

from collections.abc import Iterator

import numpy as np

from renfort.arrays import Array
from renfort.loads import State
from renfort.notes import Note
from renfort.rules import phrases
from renfort.rules.bending import Bending, Ends
from renfort.rules.findings import Finding, Working
from renfort.sections.model import Values
from renfort.sections.ultimate import COMPRESSION, CRUSHING, Failure

_CHORDS = "[F_s|steel_force_kn] · ([d_s|steel_depth_mm] - [a|compression_depth_mm])"
_FRP = " + [F_f|frp_force_kn] · ([d_f|frp_depth_mm] - [a|compression_depth_mm])"
_AXIAL = " + [N_Ed|axial_kn] · ([y_G|centroid_depth_mm] - [a|compression_depth_mm])"
_FRP_FORCE = "[F_f|frp_force_kn] = [A_f|frp_area_mm2] · [σ_f|frp_stress_mpa]"


def _against(moment: Array, failure: Failure) -> tuple[Array, Array]:
    """Demand and resistance. An axial force that the section cannot take leaves it none."""
    beyond = ~(np.minimum(moment, 0.0) <= failure.moment)
    resistance = np.where(beyond, 0.0, np.maximum(failure.moment, 0.0))
    return np.where(beyond, np.maximum(np.abs(moment), 1.0), np.maximum(moment, 0.0)), resistance


def flexure(bending: Bending, clause: str) -> Iterator[Finding]:
    """`flexure`, and `bar_anchorage` for the sections whose bars have not yet their full force."""
    points = bending.points
    if not (points.table.has("ultimate") or points.table.has("ultimate", "axial")):
        return
    demand, resistance = _against(bending.shifted("ultimate"), bending.failure)
    growing = points.steel < 0.999 * points.present
    chords = _CHORDS if bending.strips is None else _CHORDS + _FRP
    yield Finding(
        id="flexure",
        clause=clause,
        unit="kNm",
        points=points,
        demand=demand,
        resistance=resistance,
        where=~growing | bending.at_peak,
        shown=bending.strips is not None,
        values=lambda: _at_failure(bending),
        formula=(
            *(() if bending.strips is None else (_FRP_FORCE,)),
            f"[M_Rd|resistance] = {chords}{_AXIAL * points.table.has('ultimate', 'axial')}",
            "[M_Ed|demand] ≤ [M_Rd|resistance]",
        ),
    )
    yield Finding(
        id="bar_anchorage",
        clause="EN 1992-1-1 8.4, 8.7, 9.2.1.3, 9.2.1.4",
        unit="kN",
        points=points,
        demand=demand / points.lever,
        resistance=resistance / points.lever,
        where=growing & (demand > 0),
        values=lambda: {
            "shifted_moment_knm": demand,
            "resisting_moment_knm": resistance,
            "lever_arm_mm": points.lever,
            "shift_mm": points.shift,
            "bond_length_mm": points.bond_length,
            "steel_area_mm2": points.present,
            "anchored_area_mm2": points.steel,
        },
        formula=(
            "[F_Ed|demand] = [M_Ed|shifted_moment_knm] / [z|lever_arm_mm]",
            "[F_Rd|resistance] = [M_Rd|resisting_moment_knm] / [z|lever_arm_mm]",
        ),
    )


def _at_failure(bending: Bending) -> Working:
    points, section, failure = bending.points, bending.ultimate, bending.failure
    plane, design = failure.plane, bending.rules.materials()
    steel, steel_moment = section.tension(plane)
    frp = 0.0 if section.frp is None else section.frp.area * section.frp_stress(plane)
    axial, strain = points.axial("ultimate"), section.bar_strain(plane)
    pull = steel_moment + frp * bending.frp_depth + axial * points.centroid
    frp_index = len(section.bars) + len(section.tendons)
    governing = failure.governing
    modes = {
        "axial_capacity": ~failure.feasible,
        "concrete_crushing": (governing == CRUSHING) | (governing == COMPRESSION),
        "frp_strain": governing == frp_index,
        "steel_strain": governing >= 0,
    }
    names = np.array([*modes, "no_tension_steel"], dtype=object)
    values = {
        "failure_mode": names[np.select(list(modes.values()), range(len(modes)), len(modes))],
        "steel_yields": strain * bending.rules.basis.steel.modulus_mpa >= design.fyd,
        "moment_knm": points.moment("ultimate"),
        "shift_mm": points.shift,
        "axial_kn": axial,
        "fcd_mpa": design.fcd,
        "fyd_mpa": design.fyd,
        "height_mm": points.height,
        "centroid_depth_mm": points.centroid,
        "effective_depth_mm": points.depth,
        "steel_area_mm2": points.steel,
        "neutral_axis_mm": plane.neutral_depth,
        "concrete_strain": plane.top_strain,
        "steel_strain": strain,
        "steel_force_kn": steel,
        "steel_depth_mm": steel_moment / np.maximum(steel, 1e-9),
        "compression_depth_mm": (pull - failure.moment) / np.maximum(steel + frp + axial, 1e-9),
    }
    if section.frp is None:
        return values
    return values | {
        "frp_area_mm2": section.frp.area,
        "frp_depth_mm": bending.frp_depth,
        "moment_at_bonding_knm": bending.moment("bonding"),
        "initial_strain": bending.initial_strain,
        "frp_strain": plane.layer_strain(section.frp),
        "frp_limit_strain": section.frp.limit,
        "frp_stress_mpa": section.frp_stress(plane),
        "frp_force_kn": frp,
    }


def bare_flexure(bending: Bending, state: State, check: str, clause: str) -> Finding:
    """The sections without FRP under another combination."""
    points, design = bending.points, bending.rules.materials(accidental=state == "accidental")
    failure = bending.bare_failure(state)
    demand, resistance = _against(bending.shifted(state), failure)
    return Finding(
        id=check,
        clause=clause,
        unit="kNm",
        points=points,
        demand=demand,
        resistance=resistance,
        state=state,
        values=lambda: {
            "moment_knm": points.moment(state),
            "shift_mm": points.shift,
            "fcd_mpa": design.fcd,
            "fyd_mpa": design.fyd,
            "steel_area_mm2": points.steel,
            "effective_depth_mm": points.depth,
            "neutral_axis_mm": failure.plane.neutral_depth,
        },
        formula=("[M_Ed|demand] ≤ [M_Rd,0|resistance]",),
    )


def state_at_bonding(bending: Bending) -> Iterator[Finding]:
    """The bars are still elastic under the loads in place at bonding."""
    if bending.points.table.has("bonding"):
        limit = 0.8 * bending.rules.basis.steel.fyk_mpa
        clause = "AFGC 2011 2.3, 2.4.3"
        yield stress(bending, "state_at_bonding", "bonding", limit, clause)


def stress(bending: Bending, check: str, state: State, limit: Values, clause: str) -> Finding:
    """`concrete_stress`, `frp_stress`, or under any other id that of the bars."""
    rules, section = bending.rules, bending.elastic()
    plane = bending.bonding if state == "bonding" else bending.service(state)
    modulus = rules.basis.steel.modulus_mpa
    stiffness: Values
    if check == "concrete_stress":
        symbol, stiffness, strain = "c", modulus / rules.modular_ratio, plane.top_strain
    elif check == "frp_stress" and section.frp is not None:
        symbol, stiffness, strain = "f", section.frp.modulus, plane.layer_strain(section.frp)
    else:
        symbol, stiffness, strain = "s", modulus, section.bar_strain(plane)

    def values() -> Working:
        staged = {} if section.frp is None else {"initial_strain": bending.initial_strain}
        return {
            "moment_knm": bending.moment(state),
            "modular_ratio": rules.modular_ratio,
            "neutral_axis_mm": plane.neutral_depth,
            "modulus_mpa": stiffness,
            "strain": strain,
            **staged,
        }

    return Finding(
        id=check,
        clause=clause,
        unit="MPa",
        points=bending.points,
        demand=stiffness * np.maximum(strain, 0.0),
        resistance=limit,
        state=state,
        values=values,
        formula=(
            f"[σ_{symbol}|demand] = [E_{symbol}|modulus_mpa] · [ε_{symbol}|strain]",
            f"[σ_{symbol}|demand] ≤ [σ_lim|resistance]",
        ),
        assumes=service_assumptions(bending),
    )


def service_assumptions(bending: Bending) -> tuple[Note, ...]:
    stated = bending.rules.basis.settings.modular_ratio is not None
    return () if stated else (phrases.SERVICE_MODULUS(ratio=bending.rules.modular_ratio),)


def end_anchors(ends: Ends, clause: str) -> Iterator[Finding]:
    """A mechanical anchor takes the whole force of its strip, with no help from the bond."""
    strips = ends.strips
    if not strips.anchor.any():
        return
    bending = ends.inside(0.0)
    # The bars and the strip share the shifted moment: the anchor lies in cracked concrete.
    frp_stress = bending.ultimate.frp_stress(bending.under(bending.demand))
    area = strips.each(lambda strip: strip.area_mm2)
    yield Finding(
        id="anchorage",
        clause=clause,
        unit="kN",
        points=bending.points,
        demand=area * frp_stress,
        resistance=strips.anchor,
        where=strips.anchor > 0,
        values=lambda: {
            "moment_knm": bending.demand,
            "strip_area_mm2": area,
            "frp_stress_mpa": frp_stress,
            "mechanical_anchor": True,
        },
        formula=(
            "[F_f|demand] = [A_f|strip_area_mm2] · [σ_f|frp_stress_mpa]",
            "[F_f|demand] ≤ [F_Rd|resistance]",
        ),
    )
