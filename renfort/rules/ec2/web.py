"""The web in shear and torsion to EN 1992-1-1 6.2 and 6.3, with any further ties from FRP."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from renfort.arrays import Array
from renfort.loads import State
from renfort.notes import Note
from renfort.rules import phrases
from renfort.rules.ec2 import shear as clauses
from renfort.rules.ec2.materials import f_ctd
from renfort.rules.findings import Finding, Working
from renfort.rules.ruleset import RuleSet, Truss
from renfort.rules.stations.table import Points
from renfort.sections.model import Values

CONCRETE_FORMULA = (
    "[V_Rd,c|concrete_kn] = ([v_Rd,c|concrete_stress_mpa] + 0.15 · [σ_cp|axial_stress_mpa])"
    " · [b_w|web_width_mm] · [d|effective_depth_mm]"
)
_TRUSS = (
    "[V_Rd,s|steel_kn] = [A_sw/s|stirrups_mm2_m] · [z|lever_arm_mm] · [f_ywd|fywd_mpa]"
    " · [cot θ|cot_theta]",
    "[V_Rd,max|struts_kn] = [b_w|web_width_mm] · [z|lever_arm_mm] · [ν|nu] · [f_cd|fcd_mpa]"
    " · [cot θ|cot_theta] / (1 + ([cot θ|cot_theta])²)",
)
_BARE = (
    "[V_Rd|resistance] = max([V_Rd,c|concrete_kn]; min([V_Rd,s|steel_kn];"
    " [V_Rd,max|struts_kn] · [V_Ed/V_face|share_of_face]))"
)
_WRAPPED = (
    "[V_Rd|resistance] = max([V_Rd,0|bare_kn]; min([V_Rd,s|steel_kn] + [V_Rd,f|frp_kn];"
    " [V_Rd,max|struts_kn] · [V_Ed/V_face|share_of_face]))"
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Ties:
    """FRP that adds `per_cot` · cot θ + `constant` to the stirrups' share."""

    per_cot: Array
    constant: Values
    most_cot: float
    clause: str
    values: Callable[[], Working]
    formula: tuple[str, ...]
    assumes: tuple[Note, ...] = ()


class Web:
    def __init__(self, rules: RuleSet, points: Points, state: State) -> None:
        basis, design = rules.basis, rules.materials(accidental=state == "accidental")
        self.rules, self.points, self.state, self.design = rules, points, state, design
        fck, d = basis.concrete.fck_mpa, points.depth
        self.demand, self.at_face = points.column(f"web_shear:{state}"), points.shear(state)
        # The struts take the whole shear at the support's face, so they count in proportion.
        self.share = np.where(self.at_face > 0, self.demand / np.maximum(self.at_face, 1e-9), 1.0)
        prestress = sum(points.tendons[0] * points.tendons[2])
        self.sigma_cp = np.minimum(
            (points.column(f"least_axial:{state}") + prestress) / points.area, 0.2 * design.fcd
        )
        self.rho = points.steel / (points.web * d)
        self.stress = clauses.v_rd_c(d, self.rho, fck, design.gamma_c, basis.factors)
        concrete = (self.stress + clauses.axial_term(self.sigma_cp, design.fcd)) * points.web * d
        self.strength = clauses.nu(fck) * design.fcd
        self.crushing = 0.5 * points.web * d * self.strength * self.share  # (6.5)
        self.concrete = np.minimum(np.maximum(concrete, 0.0), self.crushing)
        self.stirrups = clauses.stirrup_resistance(points.stirrups, points.lever, design.fyd, 1.0)

    def cot_range(self, most: float) -> tuple[float, float]:
        fixed = self.rules.basis.factors.cot_theta
        return (fixed, fixed) if fixed else (1.0, most)

    def struts(self, cot: Values) -> Array:
        return clauses.strut_resistance(self.points.web, self.points.lever, self.strength, cot)

    def truss(self, ties: Array, constant: Values, most: float) -> tuple[Array, Array, Array]:
        """The best cot θ, the resistance there, and the shift at the steepest θ that will do."""
        low, high = self.cot_range(most)
        cot = clauses.best_cot(2 * self.struts(1.0) * self.share, ties, constant, low, high)
        resistance = np.minimum(ties * cot + constant, self.struts(cot) * self.share)
        needed = np.minimum(np.maximum((self.demand - constant) / np.maximum(ties, 1e-9), low), cot)
        return cot, resistance, needed * self.points.lever / 2

    def finding(
        self,
        clause: str,
        resistance: Array,
        values: Callable[[], Working],
        formula: tuple[str, ...],
    ) -> Finding:
        return Finding(
            id="shear",
            clause=clause,
            unit="kN",
            points=self.points,
            demand=self.demand,
            resistance=resistance,
            state=self.state,
            action="shear",
            values=values,
            formula=formula,
        )


def check_web(rules: RuleSet, points: Points, state: State, ties: Ties | None = None) -> Truss:
    web = Web(rules, points, state)
    cot, bare, shift = web.truss(web.stirrups, 0.0, 2.5)
    no_truss = np.where(web.demand <= bare, np.minimum(shift, points.depth), points.depth)
    shift = np.where((web.demand <= web.concrete) | (web.stirrups == 0), no_truss, shift)
    resistance = bare = np.maximum(bare, web.concrete)
    if ties is not None:
        cot, wrapped, steeper = web.truss(web.stirrups + ties.per_cot, ties.constant, ties.most_cot)
        resistance = np.maximum(bare, wrapped)
        either = np.where(web.demand <= wrapped, np.minimum(shift, steeper), shift)
        shift = np.where((web.demand <= bare) | (wrapped <= bare), either, steeper)

    def values() -> Working:
        own = _values(web, cot)
        if ties is None:
            return own
        return {
            **own,
            **ties.values(),
            "bare_kn": bare,
            "frp_kn": ties.per_cot * cot + ties.constant,
        }

    if ties is not None:
        formula = (*_TRUSS, *ties.formula, _WRAPPED)
    elif rules.basis.kind == "slab" and not any(run.stirrups for run in points.table.runs):
        formula = (CONCRETE_FORMULA, "[V_Ed|demand] ≤ [V_Rd,c|resistance]")
    else:
        formula = (CONCRETE_FORMULA, *_TRUSS, _BARE)
    clause = ties.clause if ties else "EN 1992-1-1 6.2.2, 6.2.3"
    finding = web.finding(clause, resistance, values, formula)
    finding = replace(finding, assumes=ties.assumes) if ties else finding
    findings = [finding] if points.table.has(state, "shear") else []
    chord = np.zeros(len(points))
    if state == "ultimate" and points.table.has(state, "torsion"):
        twisted, cracked_cot, chord = _torsion(web, ties)
        findings.append(twisted)
        shift = np.maximum(shift, cracked_cot * points.lever / 2)
    return Truss(findings, shift, chord)


def _values(web: Web, cot: Array) -> Working:
    points = web.points
    return {
        "shear_at_section_kn": web.at_face,
        "share_of_face": web.share,
        "web_width_mm": points.web,
        "effective_depth_mm": points.depth,
        "lever_arm_mm": points.lever,
        "steel_ratio": web.rho,
        "size_factor": clauses.size_factor(points.depth),
        "axial_stress_mpa": web.sigma_cp,
        "concrete_stress_mpa": web.stress,
        "concrete_kn": web.concrete,
        "stirrups_mm2_m": points.stirrups * 1000,
        "fywd_mpa": web.design.fyd,
        "fcd_mpa": web.design.fcd,
        "nu": web.strength / web.design.fcd,
        "cot_theta": cot,
        "steel_kn": web.stirrups * cot,
        "struts_kn": web.struts(cot),
    }


def _torsion(web: Web, ties: Ties | None) -> tuple[Finding, Array, Array]:
    """6.3.2, on the web alone. FRP helps only by relieving the stirrups of shear."""
    points, design = web.points, web.design
    torque, every = points.column("torsion"), np.arange(len(points))
    wall, core, perimeter = clauses.thin_wall(
        points.web, points.height, points.cover + points.diameter / 2
    )
    cracking = 2 * core * wall * f_ctd(web.rules.basis.concrete.fctm_mpa, design.gamma_c)
    uncracked = cracking * (1 - web.demand / np.maximum(web.concrete, 1e-9))  # (6.31)
    cots, left = np.linspace(*web.cot_range(2.5), 7)[:, None], web.demand
    if ties is not None:
        counts = cots <= web.cot_range(ties.most_cot)[1]
        left = left - (ties.per_cot * cots + ties.constant) * counts
    spare = 1 - np.maximum(left, 0.0) / np.maximum(web.stirrups * cots, 1e-9)
    steel = 2 * core * points.stirrup_leg * design.fyd * cots * np.maximum(spare, 0.0)
    struts = 2 * web.strength * core * wall * cots / (1 + cots * cots)  # (6.30)
    struts *= np.maximum(1 - web.at_face / web.struts(cots), 0.0)  # (6.29)
    cracked = np.minimum(steel, struts)
    best = cracked.argmax(axis=0)
    enough = cracked >= torque
    applies = torque > 0.01 * cracking
    cot = cots[np.where(enough.any(axis=0), enough.argmax(axis=0), best), 0]
    cot = cot * (applies & (torque > uncracked))
    finding = Finding(
        id="torsion",
        clause="EN 1992-1-1 6.3.2",
        unit="kNm",
        points=points,
        demand=torque,
        resistance=np.where(points.solid, np.maximum(uncracked, cracked[best, every]), np.nan),
        action="shear",
        where=applies,
        values=lambda: {
            "shear_kn": web.demand,
            "wall_mm": wall,
            "core_area_mm2": core,
            "cot_theta": cots[best, 0],
            "uncracked_knm": np.maximum(uncracked, 0.0),
            "steel_knm": steel[best, every],
            "struts_knm": struts[best, every],
        },
        formula=(
            "[T_Rd|resistance] = max([T_Rd,c|uncracked_knm]; min([T_Rd,s|steel_knm];"
            " [T_Rd,max|struts_knm]))",
        ),
        not_run=phrases.OPEN_TORSION(),
    )
    # Half of the longitudinal steel of (6.28) lies in each chord.
    return finding, cot, torque * perimeter * cot / (4 * core) * points.lever


def bare_shear(
    rules: RuleSet, web: Points, state: State, check: str, clause: str
) -> Iterator[Finding]:
    """The web without FRP under another combination, as a finding of another id."""
    for finding in rules.shear(web, None, state).findings:
        yield replace(finding, id=check, clause=clause)
