"""The bond of strips: along them (AFGC 2011 2.4.7) and at their ends (2.4.8, 2.5)."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from math import nan

import numpy as np

from renfort.arrays import Array
from renfort.loads import State
from renfort.rules import phrases
from renfort.rules.afgc import clauses
from renfort.rules.bending import Bending, Ends
from renfort.rules.ec2.service import crack_spacing
from renfort.rules.findings import Finding
from renfort.rules.frp import Ply, Strip, Strips
from renfort.rules.ruleset import RuleSet
from renfort.sections.model import Plane

_END_STRESS = (
    "[δ|delta] = min(1; [l_trans|transfer_length_mm] · [ΔV|added_shear_kn]"
    " / (2 · [ΔM|added_moment_knm]))",
    "[v_Ed|demand] = (1 + [δ|delta])² · [F_f|frp_force_kn]"
    " / ([w_f|bonded_width_mm] · [l_anc,d|anchorage_length_mm])",
)


@lru_cache(maxsize=2048)
def bond_strength(rules: RuleSet, ply: Ply, limit: clauses.Limit = "ultimate") -> float:
    return clauses.v_ad(ply.product, ply.resin, rules.substrate.mean_mpa, limit)


def design_stress(rules: RuleSet, ply: Ply) -> float:
    """f_fud. The limit of 0.85 % on the strain is that of bending alone (2.4.2)."""
    return clauses.design_stress(ply.product, "ultimate", rules.basis.factors.gamma_f)


@lru_cache(maxsize=2048)
def anchorage_length(rules: RuleSet, ply: Ply) -> float:
    stress, strength = design_stress(rules, ply), bond_strength(rules, ply)
    return clauses.l_anc_d(ply.product, ply.total_mm, stress, strength)


def _transfer_length(ends: Ends) -> Array:
    def length(strip: Strip) -> float:
        least = anchorage_length(ends.rules, strip)
        return clauses.l_trans(strip.product, strip.resin, strip.total_mm, least)

    return ends.strips.each(length)


def development(ends: Ends) -> Array:
    """l'_trans (2.5.4)."""
    transfer, (moment, shear) = _transfer_length(ends), ends.added("ultimate")
    return (1 + clauses.delta(transfer, shear, moment)) * transfer


def interface_shear(bending: Bending, strips: Strips) -> Iterator[Finding]:
    points, section = bending.points, bending.ultimate
    table = points.table
    if not table.has("ultimate"):
        return
    # Past its resistance a section has failed already; its forces are then those at failure.
    plane = bending.under(np.minimum(bending.moment("ultimate"), 0.999 * bending.failure.moment))
    # Where the face was compressed at bonding, the strip pulls even with no moment. That part of
    # its force does not change along it, so it is left out of the share.
    locked_in = bending.rules.stiffness(strips) * np.maximum(-bending.initial_strain, 0.0)
    frp = np.maximum(strips.area * section.frp_stress(plane) - locked_in, 0.0)
    steel = section.tension(plane)[0]
    shear = points.shear("ultimate")
    yield Finding(
        id="interface_shear",
        clause="AFGC 2011 2.4.7",
        unit="MPa",
        points=points,
        demand=clauses.interface_stress(shear, strips.width, points.lever, frp, steel),
        resistance=strips.each(lambda strip: bond_strength(bending.rules, strip)),
        action="shear",
        where=(points.span_end > points.span_start) | table.has("ultimate", "shear"),
        values=lambda: {
            "shear_kn": shear,
            "moment_knm": bending.moment("ultimate"),
            "bonded_width_mm": strips.width,
            "lever_arm_mm": points.lever,
            "frp_force_kn": frp,
            "steel_force_kn": steel,
            "pull_off_mpa": bending.rules.substrate.mean_mpa,
        },
        formula=(
            "[v_Ed|demand] = [V_Ed|shear_kn] / ([w_f|bonded_width_mm] · [z|lever_arm_mm])"
            " · [F_f|frp_force_kn] / ([F_f|frp_force_kn] + [F_s|steel_force_kn])",
            "[v_Ed|demand] ≤ [v_ad|resistance]",
        ),
    )


def end_findings(ends: Ends) -> Iterator[Finding]:
    transfer = _transfer_length(ends)
    bending = ends.inside(transfer)
    if ends.table.has("characteristic"):
        yield _anchorage(
            ends, bending, bending.service("characteristic"), transfer, "characteristic"
        )
    if ends.table.has("ultimate"):
        plane = bending.under(bending.moment("ultimate"))
        anchorage = _anchorage(ends, bending, plane, transfer, "ultimate")
        yield anchorage
        yield _cover_separation(anchorage, ends, bending, plane)
        yield _peeling(anchorage, ends.strips)


def _anchorage(
    ends: Ends, bending: Bending, plane: Plane, transfer: Array, state: State
) -> Finding:
    rules, strips = ends.rules, ends.strips
    limit: clauses.Limit = "ultimate" if state == "ultimate" else "service"
    section = bending.ultimate if state == "ultimate" else bending.elastic()
    force, (moment, shear) = strips.area * section.frp_stress(plane), ends.added(state)
    delta = clauses.delta(transfer, shear, moment)
    length = strips.each(lambda strip: anchorage_length(rules, strip))
    return Finding(
        id="anchorage",
        clause="AFGC 2011 2.4.8.1, 2.5.1, 2.5.2",
        unit="MPa",
        points=bending.points,
        demand=(1 + delta) * (1 + delta) * force / (strips.width * length),
        resistance=strips.each(lambda strip: bond_strength(rules, strip, limit)),
        state=state,
        where=strips.anchor == 0,
        values=lambda: {
            "strip_end_mm": ends.position,
            "moment_knm": bending.moment(state),
            "added_moment_knm": np.maximum(moment, 0.0),
            "added_shear_kn": shear,
            "delta": delta,
            "transfer_length_mm": transfer,
            "anchorage_length_mm": length,
            "bonded_width_mm": strips.width,
            "frp_force_kn": force,
            "pull_off_mpa": rules.substrate.mean_mpa,
        },
        formula=(*_END_STRESS, "[v_Ed|demand] ≤ [v_ad|resistance]"),
    )


def _cover_separation(anchorage: Finding, ends: Ends, bending: Bending, plane: Plane) -> Finding:
    points, pull_off = bending.points, ends.rules.substrate.mean_mpa
    stirrups = points.stirrup_spacing
    spacing = np.where(points.stirrups > 0, stirrups, crack_spacing(bending, plane)[0] / 1.7)
    width = ends.strips.width
    strength = clauses.cover_strength(pull_off, spacing, points.face_width, points.cover, width)
    return replace(
        anchorage,
        id="cover_separation",
        clause="AFGC 2011 2.5.3",
        resistance=np.minimum(anchorage.resistance, strength),
        values=lambda: {
            **anchorage.values(),
            "bond_strength_mpa": anchorage.resistance,
            "crack_spacing_mm": spacing,
            "face_width_mm": points.face_width,
            "cover_mm": points.cover,
        },
        formula=(
            *_END_STRESS,
            "[v_Rd|resistance] = min([v_ad|bond_strength_mpa]; [f_ctm|pull_off_mpa]"
            " · [s|crack_spacing_mm] · [b|face_width_mm]"
            " / (6 · [c|cover_mm] · [w_f|bonded_width_mm]))",
        ),
    )


def _peeling(anchorage: Finding, strips: Strips) -> Finding:
    strength = strips.each(
        lambda s: clauses.peeling_strength(s.product, s.resin, s.total_mm) or nan
    )
    given = strips.each(
        lambda s: bool(s.resin and s.resin.cohesion_mpa and s.resin.friction_angle_deg)
    )
    return replace(
        anchorage,
        id="adhesive_peeling",
        clause="AFGC 2011 2.4.8.2",
        resistance=np.minimum(anchorage.resistance, strength),
        where=(given > 0) & (strips.anchor == 0),
        values=lambda: {
            **anchorage.values(),
            "bond_strength_mpa": anchorage.resistance,
            "peeling_strength_mpa": strength,
        },
        formula=(
            *_END_STRESS,
            "[v_Rd|resistance] = min([v_ad|bond_strength_mpa]; [τ_ad|peeling_strength_mpa])",
        ),
        not_run=phrases.NO_RESIN_MODULUS(),
    )
