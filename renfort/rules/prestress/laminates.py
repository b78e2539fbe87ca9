"""Prestressed laminates, SIA 166 4.1.5. Their strain is already in the sections' states."""

# mypy: disable-error-code="safe-super"

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from renfort.arrays import Array
from renfort.notes import Note
from renfort.rules.bending import Bending, Ends
from renfort.rules.findings import Finding
from renfort.rules.frp import Ply, Strip, Strips
from renfort.rules.prestress import phrases
from renfort.rules.prestress.service import precompression
from renfort.rules.prestress.uncracked import Uncracked, with_laminates
from renfort.rules.ruleset import RuleSet

GAMMA_ONE, GAMMA_GROUP = 1.5, 1.2  # γ_P, 4.1.5.2
USUAL_LOSS = 0.15  # of the force at tensioning, where the product declares none
TIED_BACK = 0.25  # the share of an inner anchor's force that pulls on the concrete behind it


def initial_force(strips: Strips) -> Array:
    """P_0, in one strip."""

    def force(strip: Strip) -> float:
        loss = strip.product.prestress_loss
        return strip.prestress / (1 - (USUAL_LOSS if loss is None else loss))

    return strips.each(force)


def group_force(one: Array, count: Array) -> Array:
    """The design force on an anchor zone, 4.1.5.2."""
    return np.maximum(GAMMA_ONE * one, GAMMA_GROUP * count * one)


def _moment_at_bonding(bending: Bending) -> Array:
    """The least, in the track's sense."""
    return -bending.points.mirror.moment("bonding") * bending.bonded


def far_face(bending: Bending, gross: Uncracked, clause: str) -> Finding:
    """Under prestress and the loads at bonding, the other face stays whole or has bars enough."""
    points, basis = bending.points, bending.rules.basis
    moment, modulus = _moment_at_bonding(bending), points.inertia / points.centroid
    stress = np.maximum(-gross.stress(0.0, moment), 0.0)
    other, strength = points.mirror, 0.7 * basis.concrete.fctm_mpa
    bars = 0.8 * basis.steel.fyk_mpa * other.steel * 0.8 * other.depth
    return Finding(
        id="camber_cracking",
        clause=clause,
        unit="kNm",
        points=points,
        demand=stress * modulus,
        resistance=np.maximum(strength * modulus, bars),
        state="bonding",
        where=gross.force > 0,
        values=lambda: {
            **gross.working(0.0, 0.0),
            "moment_at_bonding_knm": moment,
            "tension_mpa": stress,
            "tension_limit_mpa": strength,
            "section_modulus_mm3": modulus,
            "bars_knm": bars,
        },
        formula=(
            "[M_t|demand] = [σ_t|tension_mpa] · [W|section_modulus_mm3]",
            "[M_R|resistance] = max([f_ctk|tension_limit_mpa] · [W|section_modulus_mm3];"
            " [M_s|bars_knm])",
        ),
    )


class PrestressedLaminates(RuleSet):
    """Goes before the rule set's own class."""

    def refusal(self, ply: Ply) -> Note | None:
        kind = (ply.product.fibre, ply.product.form, getattr(ply, "mounting", None), ply.layers)
        if (
            isinstance(ply, Strip)
            and ply.prestress
            and kind != ("carbon", "laminate", "surface", 1)
        ):
            return phrases.CARBON_LAMINATES_ONLY()
        return super().refusal(ply)

    def strip_findings(self, bending: Bending) -> Iterator[Finding]:
        yield from super().strip_findings(bending)
        if bending.strips is not None and (force := initial_force(bending.strips)).any():
            yield from self._transfer(bending, bending.strips.count * force)
            yield _anchor(bending, bending.strips, force)

    def end_findings(self, ends: Ends) -> Iterator[Finding]:
        yield from super().end_findings(ends)
        if (force := initial_force(ends.strips)).any():
            yield from self._transfer(ends.inside(0.0), ends.strips.count * force)
            if ends.table.has("ultimate"):
                yield _anchor_zone(ends, force)

    def _transfer(self, bending: Bending, force: Array) -> Iterator[Finding]:
        gross, moment = with_laminates(bending, force), _moment_at_bonding(bending)
        limit = 0.6 * self.basis.concrete.fck_mpa
        crushing = precompression(gross, moment, "bonding", limit, "SIA 166 4.1.5.7 (4)")
        yield replace(crushing, id="transfer_stress").only(force > 0)
        yield far_face(bending, gross, "SIA 166 4.1.4.5").only(force > 0)


def _anchor(bending: Bending, strips: Strips, force: Array) -> Finding:
    return Finding(
        id="prestress_anchor",
        clause="SIA 166 4.1.5.2, 4.1.6",
        unit="kN",
        points=bending.points,
        demand=GAMMA_ONE * force,
        resistance=strips.anchor,
        where=force > 0,
        values=lambda: {
            "prestress_kn": strips.each(lambda strip: strip.prestress),
            "initial_force_kn": force,
            "gamma_p": GAMMA_ONE,
        },
        formula=(
            "[F_d|demand] = [γ_P|gamma_p] · [P_0|initial_force_kn]",
            "[F_d|demand] ≤ [F_Rd|resistance]",
        ),
    )


def _anchor_zone(ends: Ends, force: Array) -> Finding:
    """Behind the anchors, the steel carries the chord force and ties back a share of theirs."""
    bare, points = Bending(ends.rules, ends.points), ends.points
    group = group_force(force, ends.strips.count)
    return Finding(
        id="anchor_zone",
        clause="SIA 166 4.1.5.1, 4.1.5.2",
        unit="kN",
        points=points,
        demand=bare.demand / points.lever + TIED_BACK * group,
        resistance=bare.failure.moment / points.lever,
        where=force > 0,
        values=lambda: {
            "initial_force_kn": force,
            "strips": ends.strips.count,
            "group_force_kn": group,
            "shifted_moment_knm": bare.demand,
            "resisting_moment_knm": bare.failure.moment,
            "lever_arm_mm": points.lever,
        },
        formula=(
            "[P_d|group_force_kn] = max(1.5; 1.2 · [n|strips]) · [P_0|initial_force_kn]",
            "[F_d|demand] = [M_d|shifted_moment_knm] / [z|lever_arm_mm]"
            " + 0.25 · [P_d|group_force_kn]",
            "[F_Rd|resistance] = [M_Rd,0|resisting_moment_knm] / [z|lever_arm_mm]",
        ),
    )
