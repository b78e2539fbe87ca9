"""The web to SIA 262, and with wraps to SIA 166 4.3.5."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from renfort.arrays import Array, Mask
from renfort.loads import State
from renfort.notes import Note
from renfort.rules.bending import Bending
from renfort.rules.ec2.shear import best_cot, stirrup_resistance, strut_resistance
from renfort.rules.fallbacks import with_torsion
from renfort.rules.findings import Finding
from renfort.rules.frp import Wrap, Wraps
from renfort.rules.reach import at_stations
from renfort.rules.ruleset import Basis, RuleSet, Truss
from renfort.rules.sia import clauses, design, phrases
from renfort.rules.stations.table import Points
from renfort.sections.model import Values

AGGREGATE_MM = 16.0  # the finest in common use, which resists least

_CONCRETE = (
    "[k_d|size_factor] = 1 / (1 + [ε_v|bar_strain] · [d|effective_depth_mm] · [k_g|roughness])",
    "[V_Rd,c|concrete_kn] = [k_d|size_factor] · [τ_cd|concrete_stress_mpa] · [b_w|web_width_mm]"
    " · [d|effective_depth_mm]",
)
_TRUSS = (
    "[V_Rd,s|steel_kn] = [A_sw/s|stirrups_mm2_m] · [z|lever_arm_mm] · [f_sd|fywd_mpa]"
    " · [cot α|cot_theta]",
    "[V_Rd,max|struts_kn] = [b_w|web_width_mm] · [z|lever_arm_mm] · [k_c|nu] · [f_cd|fcd_mpa]"
    " · [cot α|cot_theta] / (1 + ([cot α|cot_theta])²)",
)
_BARE = (
    "[V_Rd|resistance] = max([V_Rd,c|concrete_kn]; min([V_Rd,s|steel_kn];"
    " [V_Rd,max|struts_kn] · [V_d/V_face|share_of_face]))"
)
_WRAPPED = (
    "[V_Rd,f|frp_kn] = 2 · [F_fwd|band_force_kn] · [z_f|working_height_mm] / [s_f|band_spacing_mm]",
    "[V_Rd|resistance] = max([V_Rd,0|bare_kn]; min([V_Rd,s|added_steel_kn] + [V_Rd,f|frp_kn];"
    " [V_Rd,max|struts_kn] · [V_d/V_face|share_of_face]))",
)


class _Web:
    def __init__(self, rules: RuleSet, points: Points, state: State) -> None:
        self.rules, self.points, self.state = rules, points, state
        self.design, basis = rules.materials(accidental=state == "accidental"), rules.basis
        self.at_face, at_d = points.shear(state), points.column(f"web_shear:{state}")
        # With no stirrups the control section lies at d / 2 from a support, and with them at d.
        self.demand = np.where(points.stirrups > 0, at_d, (self.at_face + at_d) / 2 * (at_d > 0))
        # The struts take the whole shear at the support's face, so they count in proportion.
        self.share = np.where(self.at_face > 0, self.demand / np.maximum(self.at_face, 1e-9), 1.0)
        self.stirrups = stirrup_resistance(points.stirrups, points.lever, self.design.fyd, 1.0)
        self.yield_strain = self.design.fyd / basis.steel.modulus_mpa
        self.strain = clauses.eps_v(self.yield_strain, self._usage(), self._curtailed())
        size, fck = basis.settings.aggregate_mm, basis.concrete.fck_mpa
        self.roughness = clauses.k_g(AGGREGATE_MM if size is None else size, fck)
        self.stress = clauses.tau_cd(fck, self.design.gamma_c)
        self.size_factor = clauses.k_d(self.strain, points.depth, self.roughness)
        self.concrete = self.size_factor * self.stress * points.web * points.depth

    def _usage(self) -> Array:
        """m_d / m_Rd of the bare section. Axial tension adds to it; compression is not counted."""
        points, state = self.points, self.state
        if not points.table.has(state):
            return np.ones(len(points))
        tension = np.maximum(-points.column(f"least_axial:{state}"), 0.0)
        moment = np.maximum(points.moment(state), 0.0)
        moment = moment + tension * (points.centroid - 0.1 * points.depth)
        bare = at_stations(points, lambda rows: Bending(self.rules, rows).unloaded_resistance())
        return np.where(points.present > 0, moment / np.fmax(bare, 1.0), np.inf)

    def _curtailed(self) -> Array:
        """1 where some of the tension bars end within d."""
        points = self.points
        steps = (points.position - points.depth, points.position + points.depth)
        around = (np.clip(at, points.face_start + 1, points.face_end - 1) for at in steps)
        areas = [points.present, *(points.table.at(points.track, at).present for at in around)]
        return np.asarray(np.min(areas, axis=0) < 0.99 * np.max(areas, axis=0), dtype=float)

    def struts(self, cot: Values) -> Array:
        points = self.points
        strength = clauses.STRUT_FACTOR * self.design.fcd
        return strut_resistance(points.web, points.lever, strength, cot)

    def bare(self) -> tuple[Finding, Array]:
        """The better of concrete alone and the truss, and the shift of the tension line."""
        points, fixed = self.points, self.rules.basis.factors.cot_theta
        low, high = (fixed, fixed) if fixed else (1.0, clauses.MOST_COT)
        cot = best_cot(2 * self.struts(1.0) * self.share, self.stirrups, 0.0, low, high)
        truss = np.minimum(self.stirrups * cot, self.struts(cot) * self.share)
        needed = np.clip(self.demand / np.maximum(self.stirrups, 1e-9), low, cot)
        carried = (self.demand <= truss) & (truss > 0)
        shift = np.where(carried, needed * points.lever / 2, points.depth)
        with_stirrups = self.rules.basis.kind != "slab" or points.table.runs[0].stirrups
        finding = Finding(
            id="shear",
            clause="SIA 262 4.3.3",
            unit="kN",
            points=points,
            demand=self.demand,
            resistance=np.maximum(self.concrete, truss),
            state=self.state,
            action="shear",
            values=lambda: self.values(cot),
            formula=(
                (*_CONCRETE, *_TRUSS, _BARE)
                if with_stirrups
                else (*_CONCRETE, "[V_d|demand] ≤ [V_Rd,c|resistance]")
            ),
            assumes=self._assumptions(),
        )
        return finding, shift

    def _assumptions(self) -> tuple[Note, ...]:
        unknown = self.rules.basis.settings.aggregate_mm is None
        return (
            *([phrases.AGGREGATE(size=AGGREGATE_MM)] if unknown else []),
            *([] if self.points.table.has("ultimate") else [phrases.NO_MOMENT()]),
        )

    def values(self, cot: Values) -> dict[str, Values]:
        points = self.points
        return {
            "shear_at_section_kn": self.at_face,
            "share_of_face": self.share,
            "web_width_mm": points.web,
            "effective_depth_mm": points.depth,
            "lever_arm_mm": points.lever,
            "bar_strain": self.strain,
            "roughness": self.roughness,
            "size_factor": self.size_factor,
            "concrete_stress_mpa": self.stress,
            "concrete_kn": self.concrete,
            "stirrups_mm2_m": points.stirrups * 1000,
            "fywd_mpa": self.design.fyd,
            "fcd_mpa": self.design.fcd,
            "nu": clauses.STRUT_FACTOR,
            "cot_theta": cot,
            "steel_kn": self.stirrups * cot,
            "struts_kn": self.struts(cot),
        }


def _encloses(wrap: Wrap) -> bool:
    return wrap.scheme == "closed" and wrap.product.form == "fabric"


@lru_cache(maxsize=2048)
def band_force(rules: RuleSet, wrap: Wrap) -> float:
    """F_fwd of one leg: (36), and no more than the tested force of (37) where it is open."""
    sharp = (wrap.corner_radius_mm or clauses.LEAST_RADIUS_MM) < clauses.LEAST_RADIUS_MM
    if sharp or wrap.scheme == "sides" or rules.basis.settings.shear_cracked:
        return 0.0
    force = clauses.WRAP_FACTOR * wrap.area_mm2 * design.strength(rules.basis, wrap)
    if _encloses(wrap):
        return force
    # kN/m is N/mm
    system = (rules.basis.settings.wrap_anchor_kn_m or 0.0) * wrap.width_mm * wrap.anchored
    tested = [each for each in (wrap.anchor_resistance, system) if each]
    return min(force, *tested) if tested else 0.0


def wrap_conditions(basis: Basis) -> tuple[Note, ...]:
    return (phrases.WEB_CRACKED() if basis.settings.shear_cracked else phrases.CLOSED_WRAPS(),)


def _wrap_assumptions(basis: Basis) -> tuple[Note, ...]:
    unknown = basis.settings.shear_cracked is None
    return (*wrap_conditions(basis), *([phrases.WEB_UNCRACKED()] if unknown else []))


def _wrapped(web: _Web, bare: Finding, wraps: Wraps) -> tuple[Finding, Mask, Array]:
    """(35). Gives the finding, where the wraps carry the web, and their share."""
    points, rules = web.points, web.rules
    force = wraps.each(lambda wrap: band_force(rules, wrap))
    bonded = np.minimum(wraps.each(lambda wrap: wrap.height_mm), points.web_height)
    short = np.clip(bonded - (points.height - points.depth), 0.0, points.lever)  # 4.3.5.7
    height = np.where(wraps.each(_encloses), points.lever, short)
    close = wraps.spacing <= np.maximum(height, wraps.each(lambda wrap: wrap.width_mm))
    frp = 2 * force * height / wraps.spacing * close
    strain = force / wraps.each(lambda wrap: wrap.area_mm2 * clauses.e_fd(wrap.product))
    steel = web.stirrups * (strain >= web.yield_strain)
    both = np.minimum(steel + frp, web.struts(1.0) * web.share)
    finding = replace(
        bare,
        clause="SIA 166 4.3.5",
        resistance=np.maximum(both, bare.resistance),
        values=lambda: {
            **web.values(1.0),
            "bare_kn": bare.resistance,
            "frp_thickness_mm": wraps.each(lambda wrap: wrap.total_mm),
            "band_width_mm": wraps.each(lambda wrap: wrap.width_mm),
            "band_spacing_mm": wraps.spacing,
            "bands_close_enough": close,
            "band_force_kn": force,
            "frp_strain": strain,
            "stirrups_yield_first": strain >= web.yield_strain,
            "added_steel_kn": steel,
            "working_height_mm": height,
            "frp_kn": frp,
        },
        formula=(*_TRUSS, *_WRAPPED),
        assumes=(*bare.assumes, *_wrap_assumptions(rules.basis)),
    )
    return finding, web.demand <= both, frp


def check_shear(rules: RuleSet, points: Points, wraps: Wraps | None, state: State) -> Truss:
    web = _Web(rules, points, state)
    finding, shift = web.bare()
    frp = None
    if wraps is not None:
        finding, carried, frp = _wrapped(web, finding, wraps)
        shift = np.where(carried, points.lever / 2, shift)  # V cot α / 2 in the chord, (30) to (32)
    return with_torsion(rules, finding, shift, frp)
