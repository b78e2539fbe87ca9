"""The sum of each case's stated loads, worked out apart from the analysis."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import dist

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.skeleton import Skeleton
from renfort.arrays import Array
from renfort.building import Building, Element
from renfort.loads import Load
from services.inputs.loading import plan_of


def applied_kn(building: Building) -> dict[str, Array]:
    """Along x, y and z, by case. Self weight is no stated load."""
    totals = {case.name: np.zeros(3) for case in building.load_cases}
    elements = {element.global_id: element for element in building.elements}
    forces = list(_actions(building.skeleton)) if building.skeleton else []
    for load in building.loads:
        loaded = [elements[name] for name in load.element_ids if name in elements]
        size = 1.0 if load.storey is not None else _size(load, loaded)
        forces.append((load.case, size * np.array(load.value)))
    for case, force in forces:
        totals[case] = totals.get(case, np.zeros(3)) + force / 1000
    return totals


def _size(load: Load, elements: Sequence[Element]) -> float:
    """The area, the length or the number of points that a load acts on."""
    if load.form == "point":
        return len(elements)
    if load.form == "area":
        return sum(_area(load, element) for element in elements)
    if load.path:
        return sum((shapely.LineString(load.path) & plan_of(slab)).length for slab in elements)
    ends = (e.length_mm if load.end_mm is None else load.end_mm for e in elements)
    return sum(end - (load.start_mm or 0.0) for end in ends)


def _area(load: Load, element: Element) -> float:
    if load.region is None:
        return sum(shapely.Polygon(plate.outline, plate.holes).area for plate in element.plates)
    plan = plan_of(element) & shapely.Polygon(load.region).buffer(0)
    return plan.area / abs(element.frame.z[2]) if plan.area else 0.0


def _actions(skeleton: Skeleton) -> Iterator[tuple[str, Array]]:
    for point in skeleton.point_actions:
        yield point.case, np.array(point.force)
    for line in skeleton.line_actions:
        yield line.case, np.add(line.start_force, line.end_force) / 2 * dist(line.start, line.end)
    panels: dict[str, list[BaseGeometry]] = defaultdict(list)
    for panel in skeleton.panels:
        panels[panel.element_id].append(shapely.Polygon(panel.outline, panel.holes).buffer(0))
    for action in skeleton.area_actions:
        shapes = panels[action.element_id]
        if action.region:
            region = shapely.Polygon(action.region, action.holes).buffer(0)
            shapes = [shape & region for shape in shapes]
        yield action.case, np.array(action.force) * sum(shape.area for shape in shapes)
