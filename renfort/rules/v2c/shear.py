"""The web to BAEL 91 A.5, and with wraps to the V2C approval, 2.323 and 3.42."""

from dataclasses import replace
from math import inf

import numpy as np

from renfort.arrays import Array
from renfort.loads import State
from renfort.rules.ec2.shear import axial_term, v_rd_c
from renfort.rules.fallbacks import with_torsion
from renfort.rules.findings import Finding
from renfort.rules.frp import Ply, Wrap, Wraps
from renfort.rules.ruleset import RuleSet, Truss
from renfort.rules.stations.table import Points
from renfort.rules.v2c import clauses, phrases

_FREE_ENDS = {"closed": 1, "u": 1, "sides": 2}  # a closed wrap is at least as good as a U
_CONCRETE = (
    "[V_b|concrete_kn] = [τ_b|concrete_stress_mpa] · [b_0|web_width_mm] · [d|effective_depth_mm]"
)
_STEEL = "[V_s|steel_kn] = [A_t/s_t|stirrups_mm2_m] · 0.9 · [d|effective_depth_mm] · [σ_s|fywd_mpa]"
_STRUTS = "[V_max|struts_kn] · [V_u/V_face|share_of_face]"
_BARE = f"[V_Rd|resistance] = min([V_b|concrete_kn] + [V_s|steel_kn]; {_STRUTS})"
_WRAPPED = (
    "[V_f|frp_kn] = 2 · [t_f|frp_thickness_mm] · [w_f|band_width_mm] · [σ_f|frp_stress_mpa]"
    " · [z|working_height_mm] / [s_f|band_spacing_mm]",
    "[V_Rd|resistance] = max([V_Rd,0|bare_kn]; min([V_b|concrete_kn] + [V_s|steel_kn]"
    f" + [V_f|frp_kn]; {_STRUTS}))",
)


def design_stress(ply: Ply) -> float:
    """f_fd; where a product gives none, its strength over the approval's factor of 2."""
    return ply.product.design_stress_mpa or (ply.product.strength_mpa or 0.0) / 2


class _Web:
    def __init__(self, rules: RuleSet, points: Points, state: State) -> None:
        self.rules, self.points, self.state = rules, points, state
        self.design, settings = rules.materials(state == "accidental"), rules.basis.settings
        fc, self.area = rules.basis.concrete.fck_mpa, points.web * points.depth
        self.demand, self.at_face = points.column(f"web_shear:{state}"), points.shear(state)
        self.share = np.where(self.at_face > 0, self.demand / np.maximum(self.at_face, 1e-9), 1.0)
        cracking = settings.cracking or "harmless"
        self.struts = clauses.web_limit(fc, self.design.gamma_c, cracking) * self.area
        self.tension = np.maximum(-points.column(f"least_axial:{state}"), 0.0) / points.area
        self.stress = clauses.concrete_share(fc, self.tension)
        if settings.construction_joint or cracking == "very_harmful":
            self.stress = np.minimum(self.stress, 0.0)

    def _bare_stress(self) -> Array:
        """τ_b. A slab needs no stirrups up to its own limit.

        Tests on webs with no steel fall far below BAEL's values, so EN 1992-1-1 6.2.2 caps them.
        """
        points, basis, gamma_b = self.points, self.rules.basis, self.design.gamma_c
        fc, alone = basis.concrete.fck_mpa, self.stress
        if basis.kind == "slab":
            limit = clauses.slab_limit(fc, gamma_b, joint=bool(basis.settings.construction_joint))
            alone = limit * (1 - 10 * self.tension / fc)
        plain = v_rd_c(points.depth, points.steel / self.area, fc, gamma_b, basis.factors)
        alone = np.minimum(alone, plain + axial_term(-self.tension, self.design.fcd))
        steel = points.stirrups * 0.9 * self.design.fyd / points.web
        return np.where(points.stirrups > 0, np.maximum(self.stress, alone - steel), alone)

    def finding(self, stress: Array, fywd: Array, frp: Array | float = 0.0) -> Finding:
        points, settings = self.points, self.rules.basis.settings
        steel = points.stirrups * points.lever * fywd
        return Finding(
            id="shear",
            clause="BAEL 91 A.5.1, A.5.2; with no web steel, EN 1992-1-1 6.2.2",
            unit="kN",
            points=points,
            demand=self.demand,
            resistance=np.clip(stress * self.area + steel + frp, 0.0, self.struts * self.share),
            state=self.state,
            action="shear",
            values=lambda: {
                "shear_at_section_kn": self.at_face,
                "share_of_face": self.share,
                "web_width_mm": points.web,
                "effective_depth_mm": points.depth,
                "concrete_stress_mpa": stress,
                "concrete_kn": stress * self.area,
                "stirrups_mm2_m": points.stirrups * 1000,
                "fywd_mpa": fywd,
                "steel_kn": steel,
                "struts_kn": self.struts,
            },
            formula=(_CONCRETE, _STEEL, _BARE),
            assumes=(phrases.NO_JOINT(),) * (settings.construction_joint is None),
        )

    def bare(self) -> Finding:
        return self.finding(self._bare_stress(), np.full(len(self.points), self.design.fyd))


def _held(wrap: Wrap) -> bool:
    return wrap.scheme == "closed" or (wrap.anchored and wrap.scheme == "u")


def _stress(wrap: Wrap) -> float:
    """f_fd, and no more than the anchors of a U can hold (2.323)."""
    anchor = wrap.anchor_resistance if wrap.scheme == "u" and wrap.anchored else None
    return min(design_stress(wrap), (anchor or inf) / wrap.area_mm2)


def _bonded_length(wrap: Wrap) -> float:
    return min(clauses.BONDED_LENGTH_MM, wrap.anchorage_length_mm or inf)


def _bond(web: _Web, wraps: Wraps, needed: Array, steel: Array) -> Finding:
    """2.323: the bonded length of a free end holds the `needed` share of f_fd."""
    stress, thickness = needed * wraps.each(design_stress), wraps.each(lambda w: w.total_mm)
    length = wraps.each(_bonded_length)
    f_tk = web.rules.substrate.characteristic_mpa
    return Finding(
        id="wrap_bond",
        clause="V2C approval 2.323, 3.42",
        unit="MPa",
        points=web.points,
        demand=thickness * stress / length,
        resistance=clauses.slip_limit(f_tk),
        state=web.state,
        action="shear",
        where=wraps.each(_held) == 0,
        values=lambda: {
            "shear_kn": web.demand,
            "steel_kn": steel,
            "frp_thickness_mm": thickness,
            "frp_stress_mpa": stress,
            "anchorage_length_mm": length,
            "pull_off_characteristic_mpa": f_tk,
        },
        formula=(
            "[τ|demand] = [t_f|frp_thickness_mm] · [σ_f|frp_stress_mpa]"
            " / [l_b|anchorage_length_mm]",
            "[τ|demand] ≤ [f_ctd|resistance]",
        ),
    )


def _stirrup_stress(web: _Web, wrap: Wrap) -> float:
    if design_stress(wrap) / wrap.product.modulus_mpa > clauses.STIFF_WRAP_STRAIN:
        return web.design.fyd
    return min(web.design.fyd, web.rules.basis.steel.modulus_mpa * clauses.STIFF_WRAP_STRAIN)


def _wrapped(web: _Web, bare: Finding, wraps: Wraps) -> tuple[Finding, Finding, Array]:
    """The web, the bond of the wraps, and the shear that they can take off the stirrups."""
    points, held = web.points, wraps.each(_held) > 0
    bonded = np.minimum(wraps.each(lambda wrap: wrap.height_mm), points.web_height)
    lost = clauses.BONDED_LENGTH_MM * wraps.each(lambda wrap: _FREE_ENDS[wrap.scheme])
    whole = held & (bonded >= points.web_height)  # anchors lower down reach no compression zone
    height = np.maximum(bonded - lost, points.lever * whole)
    stress = wraps.each(_stress) * (held | ~points.hogging)
    width, thickness = wraps.each(lambda w: w.width_mm), wraps.each(lambda w: w.total_mm)
    close = wraps.spacing - width <= 0.8 * points.height
    frp = 2 * thickness * width * stress * height / wraps.spacing * close
    # Wraps are web steel too, so the concrete's share no longer needs stirrups.
    concrete = np.where(frp > 0, web.stress, bare.values()["concrete_stress_mpa"])
    fywd = wraps.each(lambda wrap: _stirrup_stress(web, wrap))
    both, steel = web.finding(concrete, fywd, frp), points.stirrups * points.lever * fywd
    finding = replace(
        both,
        clause="V2C approval 2.323, 3.42",
        resistance=np.maximum(both.resistance, bare.resistance),
        values=lambda: {
            **both.values(),
            "bare_kn": bare.resistance,
            "frp_thickness_mm": thickness,
            "band_width_mm": width,
            "band_spacing_mm": wraps.spacing,
            "bands_close_enough": close,
            "bonded_height_mm": bonded,
            "working_height_mm": height,
            "frp_stress_mpa": stress,
            "band_force_kn": stress * thickness * width,
            "frp_kn": frp,
        },
        formula=(_CONCRETE, _STEEL, *_WRAPPED),
    )
    left = (web.demand - concrete * web.area - steel) * (web.demand > bare.resistance) * (frp > 0)
    bond = _bond(web, wraps, np.clip(left / np.maximum(frp, 1e-9), 0.0, 1.0), steel)
    by_bond = np.minimum(bond.resistance * wraps.each(_bonded_length) / thickness, stress)
    return finding, bond, np.where(held, frp, frp * by_bond / np.maximum(stress, 1e-9))


def check_shear(rules: RuleSet, points: Points, wraps: Wraps | None, state: State) -> Truss:
    web = _Web(rules, points, state)
    shift = 0.8 * points.height  # A.4.1,5
    if wraps is None:
        return with_torsion(rules, web.bare(), shift, None)
    finding, bond, frp = _wrapped(web, web.bare(), wraps)
    truss = with_torsion(rules, finding, shift, frp)
    if points.table.has(state, "shear"):
        unproven = wraps.each(lambda w: w.scheme == "u" and w.anchored and not w.anchor_resistance)
        noted = replace(finding, assumes=(phrases.ANCHORS_HOLD(),))
        truss.findings.extend((noted.only(unproven > 0), bond))
    return truss
