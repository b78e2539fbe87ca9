"""What wraps add to a web, AFGC 2011 2.6."""

from functools import lru_cache

import numpy as np

from renfort.rules import phrases
from renfort.rules.afgc import bond, clauses
from renfort.rules.ec2.web import Ties
from renfort.rules.frp import Wrap, Wraps
from renfort.rules.ruleset import RuleSet
from renfort.rules.stations.table import Points

MOST_COT = 1.5  # 2.6.4
_FREE_ENDS = {"closed": 0, "u": 1, "sides": 2}


def _anchorage(rules: RuleSet, wrap: Wrap) -> float:
    """l_anc of one free end."""
    return min(bond.anchorage_length(rules, wrap), wrap.anchorage_length_mm or np.inf)


@lru_cache(maxsize=2048)
def wrap_stress(rules: RuleSet, wrap: Wrap) -> float:
    """α_v f_fud, and no more than the free ends can anchor."""
    stress = bond.design_stress(rules, wrap)
    if wrap.scheme == "closed":
        return stress
    if wrap.scheme == "sides":
        stress = min(stress, clauses.SIDE_STRAIN * wrap.product.modulus_mpa)
    length = _anchorage(rules, wrap)
    alpha_v = length / bond.anchorage_length(rules, wrap)
    return min(alpha_v * stress, bond.bond_strength(rules, wrap) * length / wrap.total_mm)


def _held_in_cracks(wrap: Wrap) -> float:
    """The stress that a free end keeps where hogging has cracked the concrete under it."""
    if wrap.scheme == "closed":
        return np.inf
    return (wrap.anchor_resistance or np.inf) / wrap.area_mm2 if wrap.anchored else 0.0


def wrap_ties(rules: RuleSet, points: Points, wraps: Wraps) -> Ties:
    lost = wraps.each(lambda wrap: _FREE_ENDS[wrap.scheme] * _anchorage(rules, wrap))
    bonded = np.minimum(wraps.each(lambda wrap: wrap.height_mm), points.web_height)
    height = np.maximum(np.minimum(points.lever, bonded - lost), 0.0)
    width, stress = wraps.each(lambda w: w.width_mm), wraps.each(lambda w: wrap_stress(rules, w))
    close = (wraps.spacing < bonded - lost) | (wraps.spacing <= width)
    stress = np.minimum(stress, np.where(points.hogging, wraps.each(_held_in_cracks), np.inf))
    thickness = wraps.each(lambda wrap: wrap.total_mm)
    force = clauses.wrap_force(2 * thickness * width, stress, height, wraps.spacing) * close
    degrees = wraps.each(lambda wrap: wrap.angle_deg)
    angle = np.radians(degrees)
    cracked = rules.basis.settings.shear_cracked and not rules.basis.factors.cot_theta
    return Ties(
        per_cot=force * np.sin(angle),
        constant=force * np.sin(np.pi / 2 - angle),
        most_cot=1.0 if cracked else MOST_COT,
        assumes=(phrases.CRACKS_AT_45(),) if cracked else (),
        clause="AFGC 2011 2.6.3",
        values=lambda: {
            "frp_thickness_mm": thickness,
            "band_width_mm": width,
            "band_spacing_mm": wraps.spacing,
            "bonded_height_mm": bonded,
            "anchorage_length_mm": lost,
            "working_height_mm": height,
            "frp_stress_mpa": stress,
            "angle_deg": degrees,
            "bands_close_enough": close,
            "band_force_kn": stress * thickness * width,
        },
        formula=(
            "[h_e|working_height_mm] = min([z|lever_arm_mm]; [h_f|bonded_height_mm]"
            " - [l_anc|anchorage_length_mm])",
            "[V_Rd,f|frp_kn] = 2 · [t_f|frp_thickness_mm] · [w_f|band_width_mm]"
            " · [σ_f|frp_stress_mpa] · [h_e|working_height_mm] / [s_f|band_spacing_mm]"
            " · ([cot θ|cot_theta] · sin [β|angle_deg] + cos [β|angle_deg])",
        ),
    )
