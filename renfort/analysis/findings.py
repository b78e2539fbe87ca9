"""What the analysis says of the building as a whole: reactions, assumptions and warnings."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from renfort.analysis import building_phrases, phrases
from renfort.analysis.combinations import Plan
from renfort.analysis.doubts import label
from renfort.analysis.fem.solution import Solution
from renfort.analysis.joining.roles import idle_walls
from renfort.analysis.model import Model
from renfort.analysis.properties import unit_weight
from renfort.analysis.skeleton import ZERO, Skeleton
from renfort.analysis.space import norm, vector
from renfort.arrays import Array
from renfort.building import ASSESSED_KINDS, Building
from renfort.completeness import ON_GROUND
from renfort.loads import Combination
from renfort.notes import Note, unique
from renfort.results import CaseResult, Reaction

IMBALANCE = 1e-4
NAMED = 8  # elements in one warning


def case_results(model: Model, solution: Solution) -> tuple[CaseResult, ...]:
    """Loads on the ground are their own reactions. Those on floating elements are left out."""
    results = []
    for result in solution.case_results(model.cases):
        direct = model.loader.direct.get(result.name, {})
        total = sum(direct.values(), np.zeros(3)) / 1000
        applied = np.add(result.applied_kn, total) - solution.lost(result.name) / 1000
        grounded = (_ground_reaction(model, key, force) for key, force in direct.items())
        results.append(
            replace(
                result,
                applied_kn=_kn(applied),
                reactions_kn=_kn(result.reactions_kn - total),
                supports=(*result.supports, *grounded),
            )
        )
    return tuple(results)


def _kn(force: Array) -> tuple[float, float, float]:
    return vector(np.round(force, 3) + 0.0)


def _ground_reaction(model: Model, key: str, force: Array) -> Reaction:
    body = model.loader.bodies[key]
    return Reaction(
        support=body.element.name or key,
        element_id=key,
        point_mm=vector(np.round([*body.plan.centroid.coords[0], body.low])),
        force_kn=_kn(-force / 1000),
        moment_knm=ZERO,
    )


def listed_combinations(plan: Plan, solution: Solution) -> tuple[Combination, ...]:
    """Each with the factors that its cases have where they are unfavourable."""
    factors = (plan.base + plan.optional) @ plan.groups
    cases = [case for case, _ in solution.columns]
    return tuple(
        Combination(
            name=label,
            state=state,
            factors={case: round(x, 4) for case, x in zip(cases, row.tolist(), strict=True) if x},
        )
        for state, rows in plan.rows.items()
        for label, row in zip(plan.labels[rows], factors[rows], strict=True)
    )


def model_assumptions(building: Building, model: Model) -> tuple[Note, ...]:
    notes = (
        [building_phrases.FROM_GEOMETRY(), building_phrases.TORSION()]
        if model.roles
        else [building_phrases.FROM_MODEL()]
    )
    if any(case.kind == "imposed" for case in model.cases):
        notes.append(building_phrases.PATTERNS())
    notes += [
        building_phrases.CATEGORY_ASSUMED(case=case.name)
        for case in model.cases
        if case.kind == "imposed" and case.category is None and case.psi is None
    ]
    weighed = [*model.roles.frame, *model.roles.ballast] if model.roles else []
    weights = {
        body.element.material: unit_weight(body.element) * 1e6
        for body in weighed
        if body.element.material != "concrete" and body.element.analysis.unit_weight_kn_m3 is None
    }
    notes += [
        building_phrases.UNIT_WEIGHT(material=building_phrases.MATERIALS[material], weight=weight)
        for material, weight in weights.items()
    ]
    return tuple(notes)


def model_warnings(building: Building, model: Model, solution: Solution) -> tuple[Note, ...]:
    return unique(
        (*_of_structure(building, model, solution), *_of_loads(building, model, solution))
    )


def _listed(model: Model, keys: Sequence[str]) -> dict[str, object]:
    elements = model.topology.elements
    names = [label(elements[key]) for key in keys[:NAMED]]
    return {"count": len(keys), "names": ", ".join(names) + (", …" if len(keys) > NAMED else "")}


def _of_structure(building: Building, model: Model, solution: Solution) -> Iterator[Note]:
    members = [e.global_id for e in building.elements if e.kind in ASSESSED_KINDS]
    codes = {key: note.code for key, note in model.reasons.items()}
    idle = [wall.id for wall in idle_walls(model.roles)] if model.roles else []
    groups = (
        (building_phrases.FLOATING_LIST, solution.floating),
        (building_phrases.MECHANISM_LIST, solution.mechanisms),
        (building_phrases.SWAY_LIST, solution.unrestrained),
        (
            building_phrases.GROUND_LIST,
            [key for key in members if codes.get(key) == ON_GROUND.code],
        ),
        (
            building_phrases.LEFT_OUT_LIST,
            [k for k in members if codes.get(k) == phrases.NOT_IN_MODEL.code],
        ),
        (
            building_phrases.SHAPELESS_LIST,
            [e.global_id for group in model.shapeless.values() for e in group],
        ),
        (building_phrases.IDLE_WALLS, idle),
    )
    for phrase, keys in groups:
        if keys:
            yield phrase(**_listed(model, keys))


def _of_loads(building: Building, model: Model, solution: Solution) -> Iterator[Note]:
    own = building.skeleton or Skeleton()
    in_file = own.point_actions or own.line_actions or own.area_actions
    if not (building.loads or building.tabled_forces or in_file):
        yield building_phrases.NO_LOADS()
    for case in model.cases:
        lost = sum(model.loader.lost.get(case.name, {}).values(), solution.lost(case.name))
        if norm(lost) > 1:
            yield building_phrases.LOAD_LOST(case=case.name, force=round(norm(lost) / 1000, 2))
        if (miss := solution.imbalance(case.name)) > IMBALANCE:
            yield building_phrases.IMBALANCE(case=case.name, percent=round(100 * miss, 2))
