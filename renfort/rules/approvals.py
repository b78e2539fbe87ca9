"""What the two French technical approvals share: how much may be added, and the end force."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from renfort.arrays import Array, Mask
from renfort.notes import Phrase
from renfort.rules import flexure
from renfort.rules.bending import Bending, Ends
from renfort.rules.fallbacks import without_frp
from renfort.rules.findings import Finding, Working
from renfort.rules.reach import frp_force, parabola
from renfort.rules.ruleset import RuleSet
from renfort.rules.stations.table import Points

MAIN_SHARE, SECONDARY_SHARE = 0.63, 0.50

STATIC_LOADS = Phrase(
    "static_loads_assumed",
    "{code} covers mainly static loads in buildings: axles of 30 kN at most, no fatigue and no"
    " earthquake.",
    "{code} vise les bâtiments sous charges principalement statiques : essieux de 30 kN au plus,"
    " ni fatigue ni séisme.",
)
NO_EARTHQUAKE = Phrase(
    "seismic_not_covered",
    "It carries seismic loads, for which {code} allows no FRP. Choose `afgc-2011` or `sia-166`.",
    "L'élément subit des sollicitations sismiques, que {code} ne vise pas. Choisir `afgc-2011` ou"
    " `sia-166`.",
)


def least_share(rules: RuleSet) -> float:
    """Of the new ultimate demand, that the bare member must resist."""
    return MAIN_SHARE if rules.basis.carries_others else SECONDARY_SHARE


def limits_on_adding(bending: Bending, web: Points, ratio: str, scope: str) -> Iterator[Finding]:
    """What a member must meet to be given FRP; `ratio` and `scope` are the clauses."""
    rules, has = bending.rules, web.table.has
    if has("ultimate"):
        service = bending.shifted("characteristic") if has("characteristic") else None
        yield strengthening_ratio(rules, bare_bending(bending), service, ratio)
    for shear in (each for each in rules.shear(web, None).findings if each.id == "shear"):
        service = None
        if has("characteristic", "shear"):
            service = rules.shear(web, None, "characteristic").findings[0].demand
        yield strengthening_ratio(rules, shear, service, ratio)
    yield from without_frp(bending, web, "permanent", "permanent_load", scope)
    yield _earthquake(rules, web, scope)


def _earthquake(rules: RuleSet, points: Points, clause: str) -> Finding:
    """A check with no result, for the members that have seismic forces."""
    shaken = np.array(["seismic" in run.forces for run in points.table.runs])
    return Finding(
        id="seismic_use",
        clause=clause,
        unit="kNm",
        points=points,
        demand=np.full(len(points), np.nan),
        resistance=np.nan,
        where=shaken[points.run],
        not_run=NO_EARTHQUAKE(code=rules.code),
    )


def bare_bending(bending: Bending) -> Finding:
    return flexure.bare_flexure(bending, "ultimate", "flexure", "")


def strengthening_ratio(
    rules: RuleSet, bare: Finding, service: Array | None, clause: str
) -> Finding:
    """R1 ≥ 0.63 or 0.50 S2; or else R1 carries `service`, the characteristic demand."""
    share = least_share(rules)
    unit = bare.unit.lower()
    demand = share * bare.demand
    excused = np.zeros(len(demand), dtype=bool)
    if service is not None:
        excused = (demand > bare.resistance) & (service <= bare.resistance)
        demand = np.where(excused, np.maximum(service, 0.0), demand)
    return replace(
        bare,
        id="strengthening_ratio",
        clause=clause,
        demand=demand,
        values=lambda: {
            **bare.values(),
            f"ultimate_demand_{unit}": bare.demand,
            "least_share": share,
            "carried_share": demand / np.maximum(bare.demand, 1e-9),
            "by_characteristic_combination": excused,
        },
        formula=(
            f"[S_min|demand] = [k|carried_share] · [S_2|ultimate_demand_{unit}]",
            "[S_min|demand] ≤ [R_1|resistance]",
        ),
    )


def end_anchorage(
    ends: Ends,
    length: Array,
    effective: Array,
    most: Array,
    working: Working,
    formula: tuple[str, ...],
    clause: str,
) -> Finding:
    """The force at the point E, `length` from the end, under the moment shifted by a_L."""
    bending = ends.inside(length)
    # With no length to anchor over, a strip fails even where the load leaves it slack.
    force = np.maximum(frp_force(bending, bending.demand), length <= 0)
    return Finding(
        id="anchorage",
        clause=clause,
        unit="kN",
        points=bending.points,
        demand=force,
        resistance=most * parabola(length, effective),
        values=lambda: {
            "strip_end_mm": ends.position,
            "shift_mm": bending.points.shift,
            "shifted_moment_knm": bending.demand,
            "bonded_width_mm": ends.strips.width,
            "frp_thickness_mm": ends.strips.thickness,
            **working,
            "max_force_kn": most,
            "effective_length_mm": effective,
            "anchorage_length_mm": length,
        },
        formula=(
            *formula,
            "[F_bd|resistance] = [F_bd,max|max_force_kn] · [l_b|anchorage_length_mm]"
            " / [l_b,max|effective_length_mm] · (2 - [l_b|anchorage_length_mm]"
            " / [l_b,max|effective_length_mm])",
            "[F_fd,E|demand] ≤ [F_bd|resistance]",
        ),
    )


def has_length(bending: Bending) -> Mask:
    """False for a section alone, which has no bond to check."""
    return bending.points.span_end > bending.points.span_start
