"""What prestress lets the concrete of a web carry, EN 1992-1-1 6.2.2."""

from dataclasses import replace

import numpy as np

from renfort.arrays import Array
from renfort.loads import State
from renfort.rules.ec2 import shear as clauses
from renfort.rules.ec2.materials import f_ctd
from renfort.rules.ec2.web import CONCRETE_FORMULA, Web
from renfort.rules.prestress.service import stressed
from renfort.rules.prestress.uncracked import of_tendons
from renfort.rules.ruleset import RuleSet, Truss
from renfort.rules.stations.table import Points

_EITHER = (
    "[V_Rd|resistance] = min(max([V_Rd,c|concrete_kn]; [V_Rd,I|uncracked_kn]);"
    " [V_Rd,max|struts_kn])"
)


def principal_tension(inertia: Array, web: Array, first: Array, sigma: Array, fctd: float) -> Array:
    """The shear at which the principal tension reaches f_ctd (6.4)."""
    shear_stress = np.sqrt(np.maximum(fctd * fctd + sigma * fctd, 0.0))
    return np.asarray(
        np.where(first > 1, inertia * web / np.maximum(first, 1) * shear_stress, np.inf)
    )


def first_moment(points: Points, level: Array) -> Array:
    """S, of the concrete above a level, about the centroid."""
    top, bottom, upper, lower = points.slices
    height = np.clip(level - top, 0.0, bottom - top)
    taper = (lower - upper) / np.maximum(bottom - top, 1e-9)
    area = (upper + taper * height / 2) * height
    about_top = (upper / 2 + taper * height / 3) * height * height
    return np.asarray((area * (points.centroid - top) - about_top).sum(axis=0))


def _uncracked(web: Web) -> Array:
    """At the centroid and wherever the width changes; zero where 6.2.2 (2) does not apply."""
    points, gross = web.points, of_tendons(web.points)
    fctd = f_ctd(web.rules.basis.concrete.fctm_mpa, web.design.gamma_c)
    moment, axial = points.moment(web.state), points.column(f"least_axial:{web.state}")
    resistance = np.full(len(points), np.inf)
    for level in (points.centroid, *points.slices[0]):
        sigma, first = gross.stress(level, moment, axial), first_moment(points, level)
        here = principal_tension(points.inertia, points.web, first, sigma, fctd)
        resistance = np.minimum(resistance, here)
    single = np.array([len(run.spans) == 1 for run in points.table.runs])[points.run]
    single &= points.column("through_start") + points.column("through_end") == 0
    faces = np.minimum(*(gross.stress(face, moment, axial) for face in (0.0, points.height)))
    return np.where(single & (faces >= -fctd), resistance, 0.0)


def with_prestressed_concrete(rules: RuleSet, points: Points, state: State, truss: Truss) -> Truss:
    """Where the concrete alone, with the tendons' help, does better than the rule set found."""
    found = next((each for each in truss.findings if each.id == "shear"), None)
    if found is None:
        return truss
    web, basis, d = Web(rules, points, state), rules.basis, points.depth
    rho = web.rho + points.column("tendon_steel") / (points.web * d)
    stress = clauses.v_rd_c(d, rho, basis.concrete.fck_mpa, web.design.gamma_c, basis.factors)
    cracked = (stress + clauses.axial_term(web.sigma_cp, web.design.fcd)) * points.web * d
    uncracked, struts = _uncracked(web), web.crushing
    resistance = np.minimum(np.maximum(cracked, uncracked), struts)
    better = stressed(points) & (resistance > found.resistance)
    own = web.finding(
        clause="EN 1992-1-1 6.2.1, 6.2.2 (1), (2)",
        resistance=resistance,
        values=lambda: {
            "web_width_mm": points.web,
            "effective_depth_mm": d,
            "steel_ratio": rho,
            "axial_stress_mpa": web.sigma_cp,
            "concrete_stress_mpa": stress,
            "concrete_kn": cracked,
            "uncracked_kn": uncracked,
            "steel_kn": web.stirrups,
            "struts_kn": struts,
        },
        formula=(CONCRETE_FORMULA, _EITHER),
    )
    others = [each.only(~better) if each is found else each for each in truss.findings]
    needed = better & (web.demand > found.resistance)
    shift = np.where(needed, np.maximum(truss.shift, d), truss.shift)
    return replace(truss, findings=[*others, own.only(better)], shift=shift)
