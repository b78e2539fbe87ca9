"""Service checks of sections with tendons; each rule set gives its own clause and limits."""

from collections.abc import Iterator

import numpy as np

from renfort.arrays import Array, Mask
from renfort.loads import State
from renfort.notes import Note
from renfort.rules.bending import Bending
from renfort.rules.ec2 import cracking
from renfort.rules.ec2.service import crack_spacing, is_cracked
from renfort.rules.findings import Finding
from renfort.rules.prestress import phrases
from renfort.rules.prestress.uncracked import MOMENT_LIMIT, Uncracked, of_tendons, with_laminates
from renfort.rules.ruleset import RuleSet
from renfort.rules.stations.table import Points, Table
from renfort.sections.model import Values

_STRESS = (
    "[σ_c|demand] = max(0; ([P|prestress_kn] + [N|axial_kn]) / [A_c|concrete_area_mm2]"
    " + ([P·e|prestress_moment_knm] - [M_min|moment_knm]) · [y|fibre_distance_mm]"
    " / [I_c|inertia_mm4])"
)


def has_tendons(table: Table) -> bool:
    return bool(table.columns["tendons"].shape[1])


def stressed(points: Points) -> Mask:
    """In a slab, the tendons may run one way only."""
    return np.asarray(points.tendons[0].any(axis=0))


def frequent(rules: RuleSet, table: Table) -> Iterator[tuple[State, tuple[Note, ...]]]:
    """The state that stands for the frequent combination, if any does, and what that assumes.

    With ψ1 on the leading action, the fire combination is the frequent one (EN 1990 6.11b, 6.15b).
    """
    if table.has("accidental") and rules.basis.factors.fire_psi != 2:
        yield "accidental", (phrases.FREQUENT_IS_FIRE(),)
    elif table.has("characteristic"):
        yield "characteristic", (phrases.FREQUENT_IS_RARE(),)


def least_moment(bending: Bending, state: State) -> Array:
    """The least moment of a state in the track's sense, or that at bonding if it is less."""
    points = bending.points
    least = -points.mirror.moment(state)
    if points.table.has("bonding"):
        least = np.minimum(least, points.moment("bonding") * bending.bonded)
    return least


def tension(bending: Bending, state: State, depth: Array, limit: float, clause: str) -> Finding:
    """The tension at a fibre of the uncracked section, as the moment that would reach its limit."""
    points, gross = bending.points, with_laminates(bending)
    axial = points.axial(state)
    moment = points.moment(state) * (bending.bonded if state == "bonding" else 1.0)
    return Finding(
        id="concrete_tension" if limit else "decompression",
        clause=clause,
        unit="kNm",
        points=points,
        demand=np.maximum(moment, 0.0),
        resistance=gross.moment_at(depth, limit, axial),
        state=state,
        where=stressed(points) & (depth > points.centroid),
        values=lambda: {
            **gross.working(depth, axial),
            "tension_limit_mpa": limit,
            "secondary_moment_knm": points.column("secondary_moment"),
        },
        formula=(MOMENT_LIMIT, "[M|demand] ≤ [M_lim|resistance]"),
    )


def decompression(bending: Bending, state: State, clause: str) -> Finding:
    """The concrete round the tendons stays compressed."""
    return tension(bending, state, bending.points.column("cover_zone"), 0.0, clause)


def precompression(
    gross: Uncracked, moment: Array, state: State, limit: float, clause: str
) -> Finding:
    """The face that the prestress compresses, under the least moment."""
    points, axial = gross.points, gross.points.axial(state)
    return Finding(
        id="concrete_stress",
        clause=clause,
        unit="MPa",
        points=points,
        demand=np.maximum(gross.stress(points.height, moment, axial), 0.0),
        resistance=limit,
        state=state,
        where=gross.force > 0,
        values=lambda: {**gross.working(points.height, axial), "moment_knm": moment},
        formula=(_STRESS, "[σ_c|demand] ≤ [σ_lim|resistance]"),
    )


def overtension(bending: Bending, state: State) -> Array:
    """Tendon × row: the gain on the stress after losses, which holds under the loads at bonding.

    It comes first from the concrete's decompression, and then from the cracked section.
    """
    points, concrete = bending.points, bending.rules.basis.concrete
    _, depth, _, modulus, _, _ = points.tendons
    before = of_tendons(points).stress(depth, least_moment(bending, state) * _lasting(points))
    after = with_laminates(bending).stress(depth, bending.moment(state), points.axial(state))
    closed = np.maximum(np.maximum(before, 0.0) - np.maximum(after, 0.0), 0.0)
    opened = np.maximum(-bending.service(state).strain(depth), 0.0)
    return np.asarray(modulus * (closed / concrete.modulus_mpa + opened))


def _lasting(points: Points) -> float:
    """With no loads at bonding on record, the stress after losses is that with no load."""
    return float(points.table.has("bonding"))


def tendon_stress(
    bending: Bending, state: State, limit: Values, clause: str, gain_only: bool = False
) -> Finding:
    """At the worst tendon of each row. `limit` is tendon × row."""
    points, gain = bending.points, overtension(bending, state)
    area, _, stress, *_ = points.tendons
    demand, limit = gain + stress * (not gain_only), np.broadcast_to(limit, gain.shape)
    worst = (np.nan_to_num(demand / limit * (area > 0)).argmax(axis=0), np.arange(len(points)))
    total = "[σ_p|demand] = [σ_pm|stress_after_losses_mpa] + [Δσ_p|overtension_mpa]"
    return Finding(
        id="tendon_stress",
        clause=clause,
        unit="MPa",
        points=points,
        demand=demand[worst],
        resistance=limit[worst],
        state=state,
        where=stressed(points),
        values=lambda: {
            "moment_knm": bending.moment(state),
            "stress_after_losses_mpa": stress[worst],
            "overtension_mpa": gain[worst],
        },
        formula=("[Δσ_p|demand] ≤ [Δσ_lim|resistance]",)
        if gain_only
        else (total, "[σ_p|demand] ≤ [σ_lim|resistance]"),
    )


def crack_width(bending: Bending, state: State, limit: Values) -> Finding:
    """EN 1992-1-1 7.3.4, from the strain past decompression at the outermost steel."""
    points, basis, plane = bending.points, bending.rules.basis, bending.service(state)
    modulus, concrete = basis.steel.modulus_mpa, basis.concrete
    stress = modulus * np.maximum(-plane.strain(points.column("outer_steel")), 0.0)
    spacing, rho = crack_spacing(bending, plane)
    strain = cracking.mean_strain(stress, rho, concrete.fctm_mpa, modulus, concrete.modulus_mpa)
    cracked = is_cracked(bending) | (bending.moment(state) > np.maximum(bending.cracking_moment, 0))
    strain = np.where(cracked, strain, 0.0)
    return Finding(
        id="crack_width",
        clause="EN 1992-1-1 7.3.1 (5), 7.3.4",
        unit="mm",
        points=points,
        demand=np.where(cracked, spacing * strain, 0.0),
        resistance=limit,
        state=state,
        where=stressed(points),
        values=lambda: {
            "moment_knm": bending.moment(state),
            "cracking_moment_knm": bending.cracking_moment,
            "cracked": cracked,
            "steel_stress_mpa": stress,
            "crack_spacing_mm": spacing,
            "mean_strain": strain,
        },
        formula=("[w_k|demand] = [s_r,max|crack_spacing_mm] · [(ε_sm - ε_cm)|mean_strain]",),
    )
