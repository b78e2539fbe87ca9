"""The bond of S&P laminates: along them (2.8), and at their ends (2.4.5, 2.7)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from renfort.arrays import Array, Mask
from renfort.loads import State
from renfort.notes import Phrase
from renfort.rules import approvals
from renfort.rules.afgc.clauses import interface_stress
from renfort.rules.bending import Bending, Ends
from renfort.rules.findings import Finding
from renfort.rules.frp import Strip, Strips
from renfort.rules.reach import bare_resistance, clear_length, frp_force, parabola
from renfort.rules.sia import clauses as sia
from renfort.rules.sia.design import exposure_notes, strip_values
from renfort.rules.sp import clauses

_LONGEST_SLOT_MM = 1000.0  # the most of a slotted strip that is counted as anchorage
_NOISE = 0.05  # of the moment that plain concrete resists: less hogging counts as none

SLOTS_BY_SIA = Phrase(
    "slot_bond_by_sia",
    "The approval does not publish the resin's τ_k (`slot_bond_strength_mpa`), so slotted strips"
    " are anchored by SIA 166 4.3.3.",
    "L'Avis Technique ne publie pas la valeur τ_k de la résine (`slot_bond_strength_mpa`) : les"
    " lamelles engravées sont ancrées selon la SIA 166 4.3.3.",
)


def in_slots(strips: Strips) -> Mask:
    return strips.each(lambda strip: strip.mounting == "slotted") > 0


def interface_shear(bending: Bending, strips: Strips, state: State) -> Finding:
    points, rules, service = bending.points, bending.rules, state != "ultimate"
    if service:
        section, plane = bending.elastic(), bending.service(state)
    else:  # past its resistance a section has failed already; its forces are then those at failure
        moment = np.minimum(bending.moment(state), 0.999 * bending.failure.moment)
        section, plane = bending.ultimate, bending.under(moment)
    # A strip bonded to a compressed face pulls even with no moment, which shears nothing.
    locked_in = rules.stiffness(strips) * np.maximum(-bending.initial_strain, 0.0)
    frp = np.maximum(strips.area * section.frp_stress(plane) - locked_in, 0.0)
    steel, shear = section.tension(plane)[0], points.shear(state)
    width, f_tk = strips.width * (1 + in_slots(strips)), rules.substrate.characteristic_mpa
    return Finding(
        id="interface_shear",
        clause="S&P approval 2.4.5.3, 2.8",
        unit="MPa",
        points=points,
        demand=interface_stress(shear, width, points.lever, frp, steel),
        resistance=clauses.interface_limit(f_tk, service=service),
        state=state,
        action="shear",
        where=approvals.has_length(bending) | points.table.has(state, "shear"),
        values=lambda: {
            "shear_kn": shear,
            "moment_knm": bending.moment(state),
            "bonded_width_mm": width,
            "lever_arm_mm": points.lever,
            "frp_force_kn": frp,
            "steel_force_kn": steel,
            "pull_off_characteristic_mpa": f_tk,
        },
        formula=(
            "[τ_m|demand] = [F_f|frp_force_kn] / ([F_s|steel_force_kn] + [F_f|frp_force_kn])"
            " · [V_Ed|shear_kn] / ([b_f|bonded_width_mm] · [z|lever_arm_mm])",
            "[τ_m|demand] ≤ [τ_m,lim|resistance]",
        ),
    )


def _strength(ends: Ends) -> float:
    rules = ends.rules
    fck, gamma_c = rules.basis.concrete.fck_mpa, rules.materials().gamma_c
    return clauses.bond_strength(rules.substrate.mean_mpa, fck, gamma_c)


def _stiffness(strips: Strips) -> Array:
    return strips.each(lambda strip: strip.product.modulus_mpa * strip.total_mm)


def _hogging_over_a_support(bending: Bending) -> Array:
    points = bending.points
    continuous = points.hogging & (points.main == 0)
    return np.where(continuous, points.moment("ultimate") - _NOISE * points.tolerance, -1.0)


def _surface_length(ends: Ends) -> Array:
    """l_b. Over a support, only what lies past the point of zero moment counts (2.7.1)."""
    most = clauses.l_b_max(_stiffness(ends.strips), _strength(ends))
    return clear_length(ends, np.minimum(most, ends.strips.length / 2), _hogging_over_a_support)


def _surface(ends: Ends) -> Finding:
    strength, stiffness = _strength(ends), _stiffness(ends.strips)
    return approvals.end_anchorage(
        ends,
        length=_surface_length(ends),
        effective=clauses.l_b_max(stiffness, strength),
        most=clauses.f_bd_max(ends.strips.width, stiffness, strength),
        working={
            "modulus_mpa": stiffness / ends.strips.thickness,
            "pull_off_mpa": ends.rules.substrate.mean_mpa,
            "bond_strength_mpa": strength,
        },
        formula=(
            "[F_bd,max|max_force_kn] = 0.225 · [b_f|bonded_width_mm] · √([E_f|modulus_mpa]"
            " · [t_f|frp_thickness_mm] · [q|bond_strength_mpa])",
            "[l_b,max|effective_length_mm] = 1.46 · √([E_f|modulus_mpa] · [t_f|frp_thickness_mm]"
            " / [q|bond_strength_mpa])",
        ),
        clause="S&P approval 2.4.5.1, 2.7.1",
    )


def _tau_k(strip: Strip) -> float:
    return (strip.resin and strip.resin.slot_bond_strength_mpa) or 0.0


def _least_edge(strip: Strip) -> float:
    """a_r: the least that the detailing allows, wherever the strips lie."""
    return sia.slot_distances(sia.slot(strip.width_mm, strip.total_mm))[0]


def _slotted(ends: Ends) -> tuple[Finding, Array]:
    """The force where M_Ed reaches M_Rd,0 (2.7.1.1), and the length that lies before there."""
    rules, strips, tau_k = ends.rules, ends.strips, ends.strips.each(_tau_k)
    by_sia, edge = strips.each(lambda s: strip_values(rules, s).length), strips.each(_least_edge)
    effective = np.where(tau_k > 0, _LONGEST_SLOT_MM, by_sia)
    most = np.minimum(effective, strips.length / 2)
    length = clear_length(ends, most, lambda bare: bare.demand - bare_resistance(bare))

    def anchored(length: Array) -> Array:
        full = strips.count * strips.each(lambda strip: strip_values(rules, strip).force)
        own = clauses.slot_force(strips.width, tau_k, edge, length)
        return np.where(tau_k > 0, own, full * parabola(length, by_sia))

    bending = ends.inside(length)
    moment = np.maximum(bare_resistance(bending), bending.demand)
    finding = Finding(
        id="anchorage",
        clause="S&P approval 2.4.5.2, 2.7.1.1",
        unit="kN",
        points=bending.points,
        demand=frp_force(bending, moment),
        resistance=anchored(length),
        values=lambda: {
            "strip_end_mm": ends.position,
            "shift_mm": bending.points.shift,
            "shifted_moment_knm": moment,
            "bonded_width_mm": strips.width,
            "edge_distance_mm": edge,
            "max_force_kn": anchored(effective),
            "effective_length_mm": effective,
            "anchorage_length_mm": length,
        },
        formula=("[F_fd,E|demand] ≤ [F_bd|resistance]",),
    )
    return finding, length


def development(ends: Ends) -> Array:
    slots, length = in_slots(ends.strips), _surface_length(ends)
    if slots.any():
        finding, available = _slotted(ends)
        # The bond force is concave in the length, so this much of it anchors the force.
        length = np.where(slots, available * np.minimum(finding.utilisation(), 1.0), length)
    return length


def end_findings(ends: Ends) -> Iterator[Finding]:
    if not ends.table.has("ultimate"):
        return
    slots = in_slots(ends.strips)
    yield _surface(ends).only(~slots)
    if slots.any():
        finding, own = _slotted(ends)[0], ends.strips.each(_tau_k) > 0
        notes = (SLOTS_BY_SIA(), *exposure_notes(ends.rules.basis))
        clause = "S&P approval 2.7.1.1, by SIA 166 4.3.3"
        yield finding.only(slots & own)
        yield replace(finding, clause=clause, assumes=notes).only(slots & ~own)
