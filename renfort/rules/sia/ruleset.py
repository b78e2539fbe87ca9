"""The rule set `sia-166`."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

import numpy as np

from renfort.arrays import Array
from renfort.loads import State
from renfort.notes import Note
from renfort.rules import fallbacks, flexure, scope
from renfort.rules.bending import Bending, Ends
from renfort.rules.ec2 import service
from renfort.rules.ec2.ruleset import Eurocode
from renfort.rules.findings import Finding
from renfort.rules.frp import Ply, Strip, Strips, Wraps
from renfort.rules.reach import bare_resistance
from renfort.rules.ruleset import Detailing, Materials, Place, StripDesign, Truss
from renfort.rules.sia import anchorage, clauses, phrases, shear
from renfort.rules.sia.design import exposure_notes, strength, strip_values
from renfort.rules.stations.table import Points
from renfort.sections.model import ConcreteLaw

_STEEL_SERVICE = "SIA 166 4.7.3.1, by EN 1992-1-1 7.2"


class Sia(Eurocode):
    code = "sia-166"
    end_anchors = True  # 4.1.6
    loss_waivable = False  # 4.1.1.3 has impact, chemicals and vandalism beside fire

    def design_materials(self, accidental: bool) -> Materials:
        factors, fck = self.basis.factors, self.basis.concrete.fck_mpa
        gamma_c = (accidental and factors.gamma_c_accidental) or factors.gamma_c or 1.5
        gamma_s = (accidental and factors.gamma_s_accidental) or factors.gamma_s or 1.15
        fcd = (factors.alpha_cc or 1.0) * clauses.eta_fc(fck) * fck / gamma_c
        return Materials(
            concrete=ConcreteLaw(strength=fcd, ultimate_strain=clauses.CRUSHING_STRAIN),
            fcd=fcd,
            fyd=self.basis.steel.fyk_mpa / gamma_s,
            gamma_c=gamma_c,
            gamma_s=gamma_s,
        )

    def strip_design(self, strip: Strip) -> StripDesign:
        values, lasting = strip_values(self, strip), strip_values(self, strip, True)
        plateau = strength(self.basis, strip) if strip.product.form == "plate" else inf
        return StripDesign(
            modulus=values.modulus,
            limit_strain=values.limit_strain,
            service_stress=min(lasting.modulus * lasting.limit_strain, plateau),
            yield_stress=plateau,
        )

    def refusal(self, ply: Ply) -> Note | None:
        return None if isinstance(ply, Strip) or ply.layers <= 8 else phrases.SIZES()

    def detailing(self, strip: Strip, place: Place) -> Detailing:
        if not clauses.within_sizes(strip.product, strip.width_mm, strip.total_mm, strip.layers):
            return Detailing(allowed=False, why=phrases.SIZES())
        if strip.mounting == "slotted":
            return slot_detailing(strip, place.cover_mm, 0.0, self.code)
        return Detailing()

    def assumptions(self, strengthened: bool) -> tuple[Note, ...]:
        return (phrases.BASE_RULES(), *(exposure_notes(self.basis) if strengthened else ()))

    @property
    def anchors_wraps(self) -> bool:
        return self.basis.settings.wrap_anchor_kn_m is not None

    def wrap_conditions(self) -> tuple[Note, ...]:
        met = self.anchors_wraps and not self.basis.settings.shear_cracked
        return () if met else shear.wrap_conditions(self.basis)

    def shear(self, points: Points, wraps: Wraps | None, state: State = "ultimate") -> Truss:
        return shear.check_shear(self, points, wraps, state)

    def section_findings(self, bending: Bending) -> Iterator[Finding]:
        strips, steel = bending.strips, self.basis.steel
        if strips is None:
            yield from flexure.flexure(bending, "SIA 262 4.3.2")
        else:
            for finding in flexure.flexure(bending, "SIA 166 4.3.4"):
                yield from self._with_scope(finding, strips)
        if bending.points.table.has("characteristic"):
            limit = 0.8 * steel.fyk_mpa
            yield flexure.stress(bending, "steel_stress", "characteristic", limit, _STEEL_SERVICE)
        added = 0.0 if strips is None else self.stiffness(strips) / steel.modulus_mpa  # (49)
        yield from service.crack_width(bending, "SIA 166 4.7.3.4, by EN 1992-1-1 7.3.4", added)

    def span_findings(self, bending: Bending, first: Array) -> Iterator[Finding]:
        return service.deflection(bending, first, "SIA 166 4.7.3.3, by EN 1992-1-1 7.4.3")

    def strip_findings(self, bending: Bending) -> Iterator[Finding]:
        strips, has = bending.strips, bending.points.table.has
        if strips is None:
            return
        if has("ultimate"):
            yield self._ductility(bending)
        if has("quasi_permanent"):
            limit = strips.each(lambda strip: self.design(strip).service_stress)
            clause = "SIA 166 2.5.2, 4.3.4.10"
            yield flexure.stress(bending, "frp_stress", "quasi_permanent", limit, clause)
        yield from scope.never_compressed(bending, "SIA 166 4.1.4.3", "characteristic")

    def _ductility(self, bending: Bending) -> Finding:
        """At the peaks of the moment, and wherever else strips are needed and it fails.

        Towards its ends a strip has less strain locked in and x grows, but nothing fails there.
        """
        points, f_sd = bending.points, self.materials().fyd
        depth = np.maximum(bending.failure.plane.neutral_depth, 0.0)
        limit = clauses.most_compression_depth(f_sd) * points.depth
        brittle = depth > limit
        if brittle.any():
            brittle &= bending.demand > bare_resistance(bending)
        return Finding(
            id="ductility",
            clause="SIA 166 4.3.4.7",
            unit="mm",
            points=points,
            demand=depth,
            resistance=limit,
            where=bending.at_peak | brittle,
            values=lambda: {"fyd_mpa": f_sd, "effective_depth_mm": points.depth},
            formula=(
                "[x_lim|resistance] = 0.5 · 435 / [f_sd|fyd_mpa] · [d|effective_depth_mm]",
                "[x|demand] ≤ [x_lim|resistance]",
            ),
        )

    def _with_scope(self, finding: Finding, strips: Strips) -> Iterator[Finding]:
        """Says what (33) and (34) assume, and where the concrete is outside 4.3.2.5 or 4.3.3.15."""
        fck, slotted = self.basis.concrete.fck_mpa, strips.each(lambda s: s.sunk_mm) > 0
        for rows, least, name in ((~slotted, 20, "20/25"), (slotted, 12, "12/15")):
            outside = [] if least <= fck <= 50 else [phrases.BOND_LAW_RANGE(least=name, fck=fck)]
            yield replace(finding, assumes=(phrases.SYMMETRIC_LOADS(), *outside)).only(rows)

    def development(self, ends: Ends) -> Array:
        return anchorage.uncracked_length(ends)

    def end_findings(self, ends: Ends) -> Iterator[Finding]:
        yield from anchorage.end_findings(ends)
        yield from flexure.end_anchors(ends, "SIA 166 4.1.6")

    def bare_findings(self, bending: Bending, web: Points) -> Iterator[Finding]:
        limit = 0.8 * self.basis.steel.fyk_mpa
        yield from fallbacks.at_bonding(bending, web, limit, "SIA 166 4.3.4.2, by EN 1992-1-1 7.2")
        clause = "SIA 166 2.3.2.8, 4.1.1.2"
        yield from fallbacks.without_frp(bending, web, "accidental", "frp_loss", clause)


def slot_detailing(strip: Strip, cover: float, spare: float, code: str) -> Detailing:
    """4.3.3.7 to 4.3.3.9, with `spare` left between the slot and the steel."""
    cut = clauses.slot(strip.width_mm, strip.total_mm)
    if cut.depth > cover - spare:
        why = phrases.SLOT_DEPTH(depth=cut.depth, cover=cover * 1.0, code=code)
        return Detailing(allowed=False, why=why)
    edge, spacing = clauses.slot_distances(cut)
    return Detailing(edge=edge, gap=spacing - strip.footprint_mm)
