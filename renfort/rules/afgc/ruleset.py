"""The rule set `afgc-2011`."""

from collections.abc import Iterator
from typing import ClassVar

from renfort.arrays import Array
from renfort.loads import State
from renfort.notes import Note
from renfort.options import Code
from renfort.rules import flexure, phrases
from renfort.rules.afgc import bond, clauses
from renfort.rules.afgc.wraps import wrap_ties
from renfort.rules.bending import Bending, Ends
from renfort.rules.ec2 import cracking, service
from renfort.rules.ec2.ruleset import Eurocode
from renfort.rules.ec2.web import check_web
from renfort.rules.findings import Finding
from renfort.rules.frp import Ply, Strip, Wraps
from renfort.rules.ruleset import StripDesign, Truss
from renfort.rules.stations.table import Points

MOST_SERVICE_STRESS_MPA = 450.0
_SERVICE = "AFGC 2011 2.4.3"


class Afgc(Eurocode):
    code: ClassVar[Code] = "afgc-2011"
    end_anchors = True  # 2.2.4 leaves room for anchorage systems with tests of their own

    def strip_design(self, strip: Strip) -> StripDesign:
        product, steel_limit = strip.product, 0.8 * self.basis.steel.fyk_mpa
        own = clauses.design_stress(product, "service")
        return StripDesign(
            modulus=product.modulus_mpa,
            limit_strain=clauses.design_strain(product, self.basis.factors.gamma_f),
            service_stress=min(own, 0.9 * steel_limit, MOST_SERVICE_STRESS_MPA),
        )

    def refusal(self, ply: Ply) -> Note | None:
        if isinstance(ply, Strip) and (ply.mounting == "slotted" or ply.prestress):
            return phrases.PASSIVE_SURFACE_ONLY(code=self.code)
        return None

    def shear(self, points: Points, wraps: Wraps | None, state: State = "ultimate") -> Truss:
        ties = None if wraps is None else wrap_ties(self, points, wraps)
        return check_web(self, points, state, ties)

    def section_findings(self, bending: Bending) -> Iterator[Finding]:
        has, basis = bending.points.table.has, self.basis
        clause = "EN 1992-1-1 6.1" if bending.strips is None else "AFGC 2011 2.4.2"
        yield from flexure.flexure(bending, clause)
        if has("quasi_permanent"):
            limit = 0.45 * basis.concrete.fck_mpa
            yield flexure.stress(bending, "concrete_stress", "quasi_permanent", limit, _SERVICE)
        if has("characteristic"):
            limit = 0.8 * basis.steel.fyk_mpa
            yield flexure.stress(bending, "steel_stress", "characteristic", limit, _SERVICE)
        yield from service.crack_width(bending, "EN 1992-1-1 7.3.4; AFGC 2011 2.4.4.2")

    def strip_findings(self, bending: Bending) -> Iterator[Finding]:
        strips, has = bending.strips, bending.points.table.has
        if strips is None:
            return
        if has("characteristic"):
            limit = strips.each(lambda strip: self.design(strip).service_stress)
            yield flexure.stress(bending, "frp_stress", "characteristic", limit, _SERVICE)
        if has("quasi_permanent"):
            yield self._minimum_steel(bending, self.stiffness(strips))
        yield from bond.interface_shear(bending, strips)

    def _minimum_steel(self, bending: Bending, stiffness: Array) -> Finding:
        """In cracked concrete, the FRP makes up what the bars lack of the minimum steel."""
        points, steel = bending.points, self.basis.steel
        stretched, fctm = points.height - points.centroid, self.basis.concrete.fctm_mpa
        equivalent = stiffness / steel.modulus_mpa
        return Finding(
            id="minimum_steel",
            clause="EN 1992-1-1 7.3.2; AFGC 2011 2.4.3",
            unit="kN",
            points=points,
            demand=cracking.cracking_force(points.web, points.height, stretched, fctm),
            resistance=(points.present + equivalent) * steel.fyk_mpa,
            state="characteristic",
            where=service.is_cracked(bending),
            values=lambda: {
                "tension_zone_mm2": points.web * stretched,
                "fctm_mpa": fctm,
                "steel_area_mm2": points.present,
                "equivalent_area_mm2": equivalent,
                "fyk_mpa": steel.fyk_mpa,
            },
            formula=(
                "[F_R|resistance] = ([A_s|steel_area_mm2] + [A_f,eq|equivalent_area_mm2])"
                " · [f_yk|fyk_mpa]",
                "[F_cr|demand] ≤ [F_R|resistance]",
            ),
        )

    def development(self, ends: Ends) -> Array:
        return bond.development(ends)

    def end_findings(self, ends: Ends) -> Iterator[Finding]:
        yield from bond.end_findings(ends)
        yield from flexure.end_anchors(ends, "AFGC 2011 2.2.4, 2.4.8")
