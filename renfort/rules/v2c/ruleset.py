"""The rule set `v2c`."""

from collections.abc import Iterator

import numpy as np

from renfort.arrays import Array
from renfort.loads import State
from renfort.notes import Note
from renfort.rules import approvals, fallbacks, flexure, scope
from renfort.rules import phrases as common
from renfort.rules.bending import Bending, Ends
from renfort.rules.ec2.materials import concrete_law
from renfort.rules.ec2.ruleset import Eurocode
from renfort.rules.findings import Finding
from renfort.rules.frp import Ply, Strip, Strips, Wraps
from renfort.rules.ruleset import Materials, StripDesign, Truss
from renfort.rules.stations.table import Points
from renfort.rules.v2c import clauses, phrases, service
from renfort.rules.v2c.shear import check_shear, design_stress

_SCOPE = "V2C approval 2.1"


class V2c(Eurocode):
    code = "v2c"
    loss_waivable = False  # 3.41 makes it a precondition

    def design_materials(self, accidental: bool) -> Materials:
        factors, fc = self.basis.factors, self.basis.concrete.fck_mpa
        gamma_b, gamma_s = factors.gamma_c or 1.5, factors.gamma_s or 1.15
        if accidental:
            gamma_b, gamma_s = factors.gamma_c_accidental or 1.15, factors.gamma_s_accidental or 1.0
        fcd = (factors.alpha_cc or 0.85) * fc / gamma_b
        return Materials(
            concrete=concrete_law(fc, fcd),
            fcd=fcd,
            fyd=self.basis.steel.fyk_mpa / gamma_s,
            gamma_c=gamma_b,
            gamma_s=gamma_s,
            steel_limit=clauses.STEEL_STRAIN,
        )

    @property
    def f_ctd(self) -> float:
        return clauses.slip_limit(self.substrate.characteristic_mpa)

    def strip_design(self, strip: Strip) -> StripDesign:
        product, stress = strip.product, design_stress(strip)
        return StripDesign(
            modulus=product.modulus_mpa,
            limit_strain=min(stress / product.modulus_mpa, clauses.FRP_STRAIN),
            service_stress=product.service_stress_mpa or stress / 3,  # as low as any of its own
            least_length=4 * strip.total_mm * stress / self.f_ctd,
        )

    def refusal(self, ply: Ply) -> Note | None:
        if not isinstance(ply, Strip):
            return None if ply.product.form == "fabric" else phrases.FABRIC_WRAPS()
        if ply.product.form == "plate":
            return scope.NO_PLATES_OR_PRESTRESS(code=self.code)
        if ply.mounting == "slotted" or ply.prestress:
            return common.PASSIVE_SURFACE_ONLY(code=self.code)
        return None

    def assumptions(self, strengthened: bool) -> tuple[Note, ...]:
        settings, notes = self.basis.settings, [phrases.EXPIRED()]
        if settings.cracking is None:
            notes.append(phrases.CRACKING())
        if strengthened:
            notes.append(approvals.STATIC_LOADS(code=self.code))
            notes += [phrases.INDOORS()] * (settings.exposure is None)
        return tuple(notes)

    def shear(self, points: Points, wraps: Wraps | None, state: State = "ultimate") -> Truss:
        return check_shear(self, points, wraps, state)

    def section_findings(self, bending: Bending) -> Iterator[Finding]:
        basis = self.basis
        clause = "BAEL 91 A.4.3" if bending.strips is None else "V2C approval 2.322, 3.41"
        yield from flexure.flexure(bending, clause)
        if bending.points.table.has("characteristic"):
            fe, cracking = basis.steel.fyk_mpa, basis.settings.cracking or "harmless"
            limit = clauses.steel_limit(
                fe, basis.concrete.fck_mpa, cracking, ribbed=basis.steel.ribbed
            )
            yield from service.stresses(bending, limit)

    def strip_findings(self, bending: Bending) -> Iterator[Finding]:
        if bending.strips is not None:
            yield self._slip(bending, bending.strips, "ultimate")
            if bending.points.table.has("characteristic"):
                yield self._slip(bending, bending.strips, "characteristic")
            yield from scope.never_compressed(bending, _SCOPE)

    def _slip(self, bending: Bending, strips: Strips, state: State) -> Finding:
        f_tk, in_service = self.substrate.characteristic_mpa, state != "ultimate"
        stress = strips.each(
            lambda strip: self.design(strip).service_stress if in_service else design_stress(strip)
        )
        return Finding(
            id="interface_shear",
            clause="V2C approval 2.322, 3.41",
            unit="MPa",
            points=bending.points,
            demand=clauses.slip_stress(strips.thickness, stress, strips.length),
            resistance=clauses.slip_limit(f_tk, service=in_service),
            state=state,
            where=approvals.has_length(bending),
            values=lambda: {
                "frp_thickness_mm": strips.thickness,
                "frp_stress_mpa": stress,
                "strip_length_mm": strips.length,
                "pull_off_characteristic_mpa": f_tk,
            },
            formula=(
                "[τ|demand] = 4 · [t_f|frp_thickness_mm] · [f_fd|frp_stress_mpa]"
                " / [L_f|strip_length_mm]",
                "[τ|demand] ≤ [τ_lim|resistance]",
            ),
        )

    def _effective_length(self, strips: Strips) -> Array:
        return strips.each(lambda strip: clauses.l_bd(strip.product, strip.total_mm, self.f_ctd))

    def development(self, ends: Ends) -> Array:
        return np.minimum(self._effective_length(ends.strips), ends.strips.length / 2)

    def end_findings(self, ends: Ends) -> Iterator[Finding]:
        if not ends.table.has("ultimate"):
            return
        strips, face = ends.strips, ends.points.face_width
        modulus = strips.each(lambda strip: strip.product.modulus_mpa)
        k_t = 1.0 if self.basis.settings.exposure in (None, "sheltered") else 0.9
        k_f = clauses.k_f(strips.width, face)
        yield approvals.end_anchorage(
            ends,
            length=self.development(ends),
            effective=self._effective_length(strips),
            most=clauses.f_bd(strips.width, k_f * k_t, modulus * strips.thickness, self.f_ctd),
            working={
                "modulus_mpa": modulus,
                "fctd_mpa": self.f_ctd,
                "face_width_mm": face,
                "shape_factor": k_f,
                "exposure_factor": k_t,
            },
            formula=(
                "[F_bd,max|max_force_kn] = 0.5 · [b_f|bonded_width_mm] · [k_f|shape_factor]"
                " · [k_t|exposure_factor] · √([E_f|modulus_mpa] · [t_f|frp_thickness_mm]"
                " · [f_ctd|fctd_mpa])",
            ),
            clause="V2C approval 3.41",
        )

    def bare_findings(self, bending: Bending, web: Points) -> Iterator[Finding]:
        clause = "V2C approval 3.41"
        yield from fallbacks.at_bonding(bending, web, self.basis.steel.fyk_mpa, clause)
        yield from fallbacks.without_frp(bending, web, "accidental", "frp_loss", clause)
        yield from approvals.limits_on_adding(bending, web, "V2C approval 2.321", _SCOPE)
