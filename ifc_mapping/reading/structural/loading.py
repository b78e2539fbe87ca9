"""The model's actions in their load cases, its combinations, and its self weight."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from ifcopenshell import entity_instance

from ifc_mapping.reading.nesting import FAULTS
from ifc_mapping.reading.properties import folded
from ifc_mapping.reading.structural import phrases
from ifc_mapping.reading.structural.actions import Action, ActionReader, scaled, target_of
from ifc_mapping.reading.structural.findings import Findings, NotReadError, named
from ifc_mapping.reading.structural.groups import Groups, with_self_weight
from ifc_mapping.reading.structural.load_units import applied_loads
from ifc_mapping.reading.structural.pieces import Placed
from renfort.analysis.properties import UNIT_WEIGHTS_KN_M3
from renfort.analysis.skeleton import AreaAction, LineAction, PointAction
from renfort.analysis.space import area_of, bounds, close_boxes, norm, vector
from renfort.arrays import Array
from renfort.building import Element
from renfort.loads import Combination, LoadCase

DEFORMATIONS = ("IfcStructuralLoadTemperature", "IfcStructuralLoadSingleDisplacement")
WEIGHT_NAME = re.compile(r"self.?weight|own.?weight|poids.?propre|eigengewicht|peso.?propr?io")
WHOLE_WEIGHT = 0.9  # the share of our own self weight that such a case must reach to replace it
PATTERN_PARTS = 12
TOUCH_MM = 600.0


@dataclass(frozen=True, slots=True, kw_only=True)
class Loading:
    actions: list[Action]
    cases: list[LoadCase]
    combinations: list[Combination]
    weight_case: str | None  # the case whose actions are the self weight


def read_loading(
    entities: Sequence[entity_instance],
    reader: ActionReader,
    groups: Groups,
    placed: dict[int, Placed],
    elements: dict[str, Element],
) -> Loading:
    findings = groups.findings
    actions = [a for each in entities for a in _in_cases(each, reader, groups, placed, elements)]
    for name, (x, y, z) in groups.weights().items():
        # The analysis adds weight that acts downwards; any other is an action like the rest.
        if (others := np.array([x, y, max(z, 0.0)])).any():
            actions += [scaled(each, name, 1.0) for each in _weights(placed, elements, others)]
    cases, combinations = groups.read({action.case for action in actions})
    weight_case = None
    if not any(case.self_weight_factor for case in cases):
        weight_case = _weight_case(actions, placed, elements)
        if weight_case:
            findings.warnings.append(phrases.WEIGHT_AS_LOADS(case=weight_case))
        elif combinations:
            findings.warnings.append(phrases.WEIGHT_ADDED())
            combinations = [with_self_weight(each, cases) for each in combinations]
    imposed = {case.name for case in cases if case.kind == "imposed"}
    parts = _pattern([a.element_id for a in actions if a.case in imposed], elements)
    actions = [replace(a, part=parts[a.element_id]) if a.case in imposed else a for a in actions]
    return Loading(actions=actions, cases=cases, combinations=combinations, weight_case=weight_case)


def _in_cases(
    entity: entity_instance,
    reader: ActionReader,
    groups: Groups,
    placed: dict[int, Placed],
    elements: dict[str, Element],
) -> list[Action]:
    findings, cases = groups.findings, groups.cases_of(entity)
    members = reader.members(entity, placed)
    if any(load.is_a(kind) for load in applied_loads(entity) for kind in DEFORMATIONS):
        _note_deformation(findings, next(iter(cases)), members)
        return []
    try:
        actions = reader.read(entity, members)
    except (*FAULTS, NotReadError) as error:
        cause = error.cause if isinstance(error, NotReadError) else phrases.NO_GEOMETRY()
        note = phrases.LOST_ACTION(action=named(entity), cause=cause)
        findings.lose(note, _whereabouts(entity, members, elements))
        return []
    return [scaled(action, case, factor) for case, factor in cases.items() for action in actions]


def _note_deformation(findings: Findings, case: str, members: list[Placed]) -> None:
    """A ductile structure may neglect them at the ultimate state: EN 1992-1-1 2.3.1.2, 2.3.1.3."""
    note = phrases.IMPOSED_STRAIN(case=case)
    findings.warnings.append(note)
    for part in (part for each in members for part in each.parts):
        findings.assumptions[part.element_id].append(note)


def _whereabouts(
    entity: entity_instance, members: list[Placed], elements: dict[str, Element]
) -> Array | None:
    if members:
        return np.vstack([each.member.points for each in members])
    element = elements.get(getattr(target_of(entity), "GlobalId", ""))
    if element is None:
        return None
    return element.solid.vertices if element.solid else np.array([element.frame.origin])


def _weights(
    placed: dict[int, Placed], elements: dict[str, Element], direction: Array
) -> Iterator[Action]:
    def weight(element_id: str) -> Array:
        element = elements[element_id]
        stated = element.stated.get("unit_weight_kn_m3", UNIT_WEIGHTS_KN_M3[element.material])
        return direction * float(stated) * 1e-6

    for each in placed.values():
        for line in each.lines:
            force = vector(weight(line.element_id) * line.section.area_mm2)
            yield LineAction(
                case="",
                element_id=line.element_id,
                start=line.start,
                end=line.end,
                start_force=force,
                end_force=force,
            )
        for panel in each.panels:
            yield AreaAction(
                case="",
                element_id=panel.element_id,
                force=vector(weight(panel.element_id) * panel.thickness_mm),
                region=panel.outline,
                holes=panel.holes,
            )


def resultant(action: Action) -> Array:
    """In N. An area action of this package always has its region."""
    if isinstance(action, PointAction):
        return np.array(action.force)
    if isinstance(action, AreaAction):
        return np.asarray(
            np.multiply(action.force, area_of(action.region or (), action.holes).area)
        )
    length = norm(np.subtract(action.end, action.start))
    return np.asarray(np.add(action.start_force, action.end_force) * length / 2)


def _weight_case(
    actions: list[Action], placed: dict[int, Placed], elements: dict[str, Element]
) -> str | None:
    """A case that is named as the self weight, and is heavy enough to be all of it."""
    totals: dict[str, float] = defaultdict(float)
    for action in actions:
        if WEIGHT_NAME.search(folded(action.case)):
            totals[action.case] -= resultant(action)[2]
    if not totals:
        return None
    own = sum(resultant(each)[2] for each in _weights(placed, elements, np.array([0, 0, 1.0])))
    return next((name for name, total in totals.items() if total >= WHOLE_WEIGHT * own), None)


def _pattern(loaded: list[str], elements: dict[str, Element]) -> dict[str, int]:
    """Parts for placing imposed load span by span (EN 1992-1-1 5.1.3).

    A member shares its part with no neighbour, nor with a neighbour's neighbour where it can.
    """
    ids = list(dict.fromkeys(loaded))
    solids = [elements[each].solid for each in ids]
    boxes = np.array([bounds(s.vertices if s else np.zeros((1, 3))) for s in solids])
    neighbours: list[list[int]] = [[] for _ in ids]
    for first, second in zip(*close_boxes(boxes, boxes, TOUCH_MM), strict=True):
        neighbours[first].append(second)
    parts = np.zeros(len(ids), dtype=np.int64)
    for at, near in enumerate(neighbours):
        around = [other for each in near for other in neighbours[each]]
        clashes = np.bincount(parts[around + near * len(around)], minlength=PATTERN_PARTS + 1)
        parts[at] = 1 + clashes[1:].argmin()
    return dict(zip(ids, parts.tolist(), strict=True))
