"""The anchorage of strips in uncracked concrete, SIA 166 4.3.1 to 4.3.3."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from renfort.arrays import Array
from renfort.loads import State
from renfort.rules.bending import Bending, Ends
from renfort.rules.ec2.materials import f_ctd
from renfort.rules.findings import Finding
from renfort.rules.reach import clear_length, frp_force, parabola
from renfort.rules.ruleset import RuleSet
from renfort.rules.sia.design import strip_values

_FORMULA = (
    "[F_b,Rd|resistance] = [F_b0,Rd|max_force_kn] · [l_bd|anchorage_length_mm]"
    " / [l_b0d|effective_length_mm] · (2 - [l_bd|anchorage_length_mm]"
    " / [l_b0d|effective_length_mm])",
    "[F_fcr,d|demand] ≤ [F_b,Rd|resistance]",
)


def _tensile_strength(rules: RuleSet) -> float:
    return f_ctd(rules.basis.concrete.fctm_mpa, rules.materials().gamma_c)


def _face_stress(bending: Bending) -> Array:
    """σ_cd of the gross section, tension positive."""
    points = bending.points
    moment = points.moment("ultimate") - points.column("decompression")
    bent = moment * (points.height - points.centroid) / points.inertia
    return np.asarray(bent - points.axial("ultimate") / points.area)


def uncracked_length(ends: Ends, permanent: bool = False) -> Array:
    """l_bd (9), as far as l_b0."""
    rules, limit = ends.rules, _tensile_strength(ends.rules)
    effective = ends.strips.each(lambda strip: strip_values(rules, strip, permanent).length)
    most = np.minimum(effective, ends.strips.length / 2)
    return clear_length(ends, most, lambda bending: _face_stress(bending) - limit)


def end_findings(ends: Ends) -> Iterator[Finding]:
    if not ends.table.has("ultimate"):
        return
    bonded, length = ends.strips.anchor == 0, uncracked_length(ends)
    ultimate = _at_last_crack(ends, length, "ultimate")
    yield ultimate.only(bonded & (length > 0))
    yield _cracked_end(ends, ultimate).only(bonded & (length <= 0))
    if ends.table.has("quasi_permanent"):
        lasting = _at_last_crack(ends, uncracked_length(ends, True), "quasi_permanent")
        yield lasting.only(bonded & (length > 0))


def _at_last_crack(ends: Ends, length: Array, state: State) -> Finding:
    """(10). The section was uncracked at bonding, so the strip is spared none of its strain."""
    rules, strips, permanent = ends.rules, ends.strips, state == "quasi_permanent"
    # Tendons keep a face compressed, and the load at bonding then makes the strip's strain less.
    bonded = np.where(ends.points.column("decompression") > 0, ends.bonded, 0.0)
    bending = replace(ends, bonded=bonded).inside(length)
    points = bending.points
    modulus = points.inertia / (points.height - points.centroid)
    moment = (_tensile_strength(rules) + points.axial("ultimate") / points.area) * modulus
    moment = np.maximum(moment + points.column("decompression"), 0.0)
    if permanent:
        moment *= np.minimum(bending.moment(state) / np.maximum(bending.moment("ultimate"), 1), 1)
    most = strips.count * strips.each(lambda strip: strip_values(rules, strip, permanent).force)
    effective = strips.each(lambda strip: strip_values(rules, strip, permanent).length)
    return Finding(
        id="anchorage",
        clause="SIA 166 4.3.1, 4.3.2, 4.3.3",
        unit="kN",
        points=points,
        demand=frp_force(bending, moment),
        resistance=most * parabola(length, effective),
        state=state,
        values=lambda: {
            "strip_end_mm": ends.position,
            "fctd_mpa": _tensile_strength(rules),
            "moment_knm": moment,
            "bond_strength_mpa": strips.each(lambda strip: strip_values(rules, strip).f_hd),
            "bond_factor": strips.each(lambda strip: strip_values(rules, strip, permanent).eta),
            "bonded_width_mm": strips.width,
            "frp_thickness_mm": strips.thickness,
            "max_force_kn": most,
            "effective_length_mm": effective,
            "anchorage_length_mm": length,
        },
        formula=_FORMULA,
    )


def _cracked_end(ends: Ends, anchorage: Finding) -> Finding:
    """(9), where even the strip's end lies in cracked concrete."""
    bending = ends.inside(0.0)
    return replace(
        anchorage,
        clause="SIA 166 4.3.1.2",
        unit="MPa",
        demand=_face_stress(bending),
        resistance=_tensile_strength(ends.rules),
        values=lambda: {**anchorage.values(), "moment_knm": bending.moment("ultimate")},
        formula=("[σ_cd|demand] ≤ [f_ctd|resistance]",),
    )
