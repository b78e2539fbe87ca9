"""The rule set `sp-c-laminate`: the approval in bending, AFGC 2011 with a fabric in shear."""

from collections.abc import Iterator
from dataclasses import replace

from renfort.arrays import Array
from renfort.notes import Note, Phrase
from renfort.rules import approvals, flexure, scope
from renfort.rules.afgc.clauses import design_strain
from renfort.rules.afgc.ruleset import Afgc
from renfort.rules.bending import Bending, Ends
from renfort.rules.ec2 import service
from renfort.rules.findings import Finding
from renfort.rules.frp import Ply, Strip, Strips
from renfort.rules.ruleset import Detailing, Place, StripDesign
from renfort.rules.sia.ruleset import slot_detailing
from renfort.rules.sp import bond, clauses
from renfort.rules.stations.table import Points

_SERVICE = "S&P approval 2.5.2.4"
_GAP_MM = 5.0  # 2.10.2.4

WRONG_FORM = Phrase(
    "form_not_covered",
    "sp-c-laminate covers its own laminates in bending, and leaves shear to fabrics.",
    "sp-c-laminate vise ses propres lamelles en flexion et réserve l'effort tranchant aux tissus.",
)


class SpLaminate(Afgc):
    code = "sp-c-laminate"
    end_anchors = False

    def strip_design(self, strip: Strip) -> StripDesign:
        product, steel_limit = strip.product, 0.8 * self.basis.steel.fyk_mpa
        return StripDesign(
            modulus=product.modulus_mpa,
            limit_strain=design_strain(product, self.basis.factors.gamma_f),
            service_stress=min(0.9 * steel_limit, product.service_stress_mpa or steel_limit),
        )

    def refusal(self, ply: Ply) -> Note | None:
        if ply.product.form != ("laminate" if isinstance(ply, Strip) else "fabric"):
            return WRONG_FORM()
        if isinstance(ply, Strip) and ply.prestress:
            return scope.NO_PLATES_OR_PRESTRESS(code=self.code)
        return None

    def detailing(self, strip: Strip, place: Place) -> Detailing:
        """2.9. Slots also keep the distances of SIA 166, whose bond rule they may need."""
        slotted, cover = strip.mounting == "slotted", place.cover_mm
        limits = Detailing(gap=_GAP_MM, allowed=strip.layers <= 2)
        if slotted:
            limits = slot_detailing(strip, cover, clauses.SLOT_CLEARANCE_MM, self.code)
        spacing = clauses.most_spacing(
            place.span_mm, place.height_mm, cantilever=place.cantilever, slotted=slotted
        )
        return replace(limits, edge=max(limits.edge, cover), most_spacing=spacing)

    def assumptions(self, strengthened: bool) -> tuple[Note, ...]:
        own = [approvals.STATIC_LOADS(code=self.code)] * strengthened
        return (*super().assumptions(strengthened), *own)

    def section_findings(self, bending: Bending) -> Iterator[Finding]:
        has, fck = bending.points.table.has, self.basis.concrete.fck_mpa
        clause = "EN 1992-1-1 6.1" if bending.strips is None else "S&P approval 2.5.2"
        yield from flexure.flexure(bending, clause)
        if has("characteristic"):
            limit = 0.8 * self.basis.steel.fyk_mpa
            yield flexure.stress(bending, "steel_stress", "characteristic", limit, _SERVICE)
            yield flexure.stress(bending, "concrete_stress", "characteristic", 0.6 * fck, _SERVICE)
        if has("quasi_permanent"):
            limit = 0.45 * fck
            yield flexure.stress(bending, "concrete_stress", "quasi_permanent", limit, _SERVICE)
        yield from service.crack_width(bending, f"EN 1992-1-1 7.3.4; {_SERVICE}")

    def strip_findings(self, bending: Bending) -> Iterator[Finding]:
        strips, has = bending.strips, bending.points.table.has
        if strips is None:
            return
        if has("ultimate"):
            yield bond.interface_shear(bending, strips, "ultimate")
        if has("characteristic"):
            limit = strips.each(lambda strip: self.design(strip).service_stress)
            yield flexure.stress(bending, "frp_stress", "characteristic", limit, _SERVICE)
            yield bond.interface_shear(bending, strips, "characteristic")
        if has("characteristic") and has("ultimate"):
            yield from self._surface_ratio(bending, strips)
        if has("quasi_permanent"):
            yield self._minimum_steel(bending, self.stiffness(strips))
        yield from scope.never_compressed(bending, "S&P approval 1.1.2")

    def _surface_ratio(self, bending: Bending, strips: Strips) -> Iterator[Finding]:
        """(13) and (14) hold on the surface even where 2.4.4 excuses the bare member."""
        service = bending.shifted("characteristic")
        may_differ = service < approvals.least_share(self) * bending.demand
        rows = may_differ & ~bond.in_slots(strips)
        if rows.any():
            bare = approvals.bare_bending(bending)
            ratio = approvals.strengthening_ratio(self, bare, None, "S&P approval 2.5.2.3")
            yield ratio.only(rows & (ratio.utilisation() > 1) & (service <= bare.resistance))

    def development(self, ends: Ends) -> Array:
        return bond.development(ends)

    def end_findings(self, ends: Ends) -> Iterator[Finding]:
        return bond.end_findings(ends)

    def bare_findings(self, bending: Bending, web: Points) -> Iterator[Finding]:
        yield from super().bare_findings(bending, web)
        ratio, variable_only = "S&P approval 2.4.4, 2.5.2.3", "S&P approval 1.1.2"
        yield from approvals.limits_on_adding(bending, web, ratio, variable_only)
