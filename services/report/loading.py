"""Loads, equilibrium and reactions, arranged for the report's tables."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import dist, hypot

from renfort.arrays import Vector
from renfort.building import Building
from renfort.loads import Combination, Load
from renfort.results import CaseResult, Reaction
from services.report.wording import Wording

BALANCE_TOLERANCE = 1e-3  # of the applied load
_LOAD_UNITS = {"area": (1e3, "kN/m²"), "line": (1.0, "kN/m"), "point": (1e-3, "kN")}


@dataclass(frozen=True, slots=True)
class Support:
    name: str
    point_mm: Vector
    reactions: dict[str, Reaction] = field(default_factory=dict)  # by load case


def imbalance(case: CaseResult) -> float:
    """What the reactions leave unbalanced, as a share of the load."""
    gap = dist(case.applied_kn, [-force for force in case.reactions_kn])
    return gap / max(hypot(*case.applied_kn), 1e-3)


def supports(cases: Sequence[CaseResult]) -> list[Support]:
    """Those that carry weight: a purely lateral restraint has no vertical reaction to list."""
    found: dict[tuple[str, Vector], Support] = {}
    for case in cases:
        for reaction in case.supports:
            key = reaction.support, reaction.point_mm
            found.setdefault(key, Support(*key)).reactions[case.name] = reaction
    return [s for s in found.values() if any(r.force_kn[2] for r in s.reactions.values())]


def stated_loads(building: Building, wording: Wording) -> dict[str, list[str]]:
    """By case: each intensity, and how many elements or which storey it acts on."""
    targets: dict[tuple[str, str, str | None], set[str]] = {}
    for load in building.loads:
        key = load.case, _intensity(load, wording), load.storey
        targets.setdefault(key, set()).update(load.element_ids)
    lines: dict[str, list[str]] = {}
    for (case, intensity, storey), ids in targets.items():
        place = storey or wording.say("on_elements", count=wording.number(len(ids)))
        lines.setdefault(case, []).append(f"{intensity} ({place})")
    return lines


def _intensity(load: Load, wording: Wording) -> str:
    factor, unit = _LOAD_UNITS[load.form]
    x, y, z = (factor * component for component in load.value)
    if x or y:
        size = " ; ".join(wording.plain(component, 2) for component in (x, y, z))
        size = f"[{size}]"
    else:
        size = wording.plain(-z, 2)
    partial = load.region or load.start_mm is not None or load.end_mm is not None
    return f"{size} {unit} {wording.say('on_part')}" if partial else f"{size} {unit}"


def combination_sum(combination: Combination, wording: Wording) -> str:
    """Empty where the combination's name is its sum already."""
    factors = {case: factor for case, factor in combination.factors.items() if factor}
    spelt_out = re.search(r" [+−-] |^\d", combination.name)
    if spelt_out and all(case in combination.name for case in factors):
        return ""
    terms = [f"{wording.plain(f)} × {wording.load_name(case)}" for case, f in factors.items()]
    return " + ".join(terms).replace("+ −", "− ")
