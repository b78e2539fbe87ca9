"""The forces with which columns and concentrated loads punch a slab."""

from collections import defaultdict
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import product
from typing import Literal

import numpy as np
import shapely

from renfort.analysis.combinations import Plan
from renfort.analysis.envelopes import branches
from renfort.analysis.fem.proximity import overlapping, project, split
from renfort.analysis.fem.solution import Solution
from renfort.analysis.slabs.holds import Holds, Survey
from renfort.analysis.slabs.props import Prop
from renfort.analysis.slabs.tips import tips
from renfort.arrays import Array, Indices, Point, Ring
from renfort.member import PunchingPoint

# A load's area is not known: it is 50 mm square (EN 1991-1-1 6.3.1.2), or what bears this stress.
_LEAST_SIDE_MM, _BEARING_MPA = 50.0, 10.0
_DEPTH = 0.8  # of the thickness: near enough for choosing among load placements and positions
_GAP_MM = 2.0  # closed between neighbouring panels
_SIGNS = np.array([(1, 0, 0), *product([1], (1, -1), (1, -1))], dtype=float)
_POSITIONS: tuple[Literal["interior", "edge", "corner"], ...] = ("interior", "edge", "corner")


class Puncher:
    def __init__(self, solution: Solution, plan: Plan, survey: Survey) -> None:
        self._solution, self._plan, self._survey = solution, plan, survey
        self._sheets = solution.structure.sheets
        self._bar_action = cache(solution.bar_action)  # up to four slabs meet at a column
        self._tips = tips(solution.structure)
        self._loads = defaultdict(list)
        for action in solution.structure.skeleton.point_actions:
            self._loads[action.element_id].append(action)

    def points(self, panel: int) -> list[PunchingPoint]:
        holds, joints = self._survey.holds(panel)
        props = zip(holds.props, joints, strict=True)
        found = [(prop, self._transfer(panel, joint)) for prop, joint in props if prop.bare]
        found += self._concentrated(panel, holds)
        if not found or "ultimate" not in self._plan.rows:
            return []
        floor = self._floor(panel)
        return [self._placed(panel, self._point(panel, *each), floor) for each in found]

    def guesses_a_size(self, panel: int) -> bool:
        holds = self._survey.holds(panel)[0]
        unknown = any(prop.bare and not all(prop.size_mm) for prop in holds.props)
        return unknown or bool(self._concentrated(panel, holds))

    def unchecked(self, panel: int) -> list[Point]:
        """The tips of walls and beams, in the slab's frame, but for the columns that punch."""
        holds, joints = self._survey.holds(panel)
        checked = {joint for prop, joint in zip(holds.props, joints, strict=True) if prop.bare}
        others = [joint for joint in self._tips.get(panel, ()) if joint not in checked]
        flat = self._sheets.flat(panel, self._solution.structure.joints[others])
        return [(x, y) for x, y in (np.round(flat + self._sheets.corners[panel], -1) + 0).tolist()]

    def _transfer(self, panel: int, joint: int) -> Array:
        """(force or moment, column): what a joint gives the slab and the beams within its depth."""
        solution, props = self._solution, self._survey.props
        total = solution.response.reactions[props.springs(joint)].sum(axis=0)
        total = sum(map(self._bar_action, props.members(panel, joint)), total)
        x, y, z = self._sheets.axes[panel]
        return np.stack([z @ total[:3], y @ total[3:], x @ total[3:]])

    def _concentrated(self, panel: int, holds: Holds) -> list[tuple[Prop, Array]]:
        """The point loads that do not stand over a support."""
        sheets, columns = self._sheets, self._solution.columns
        name = sheets.panels[panel].element_id
        panels = self._solution.structure.panels_of[name]
        totals: dict[Point, Array] = defaultdict(lambda: np.zeros((3, len(columns))))
        for action in self._loads.get(name, ()):
            nearest, spot = sheets.nearest(panels, np.array([action.point]))
            x, y = np.round(spot[0], 1).tolist()
            if nearest[0] == panel and not _is_carried((x, y), holds):
                column = columns.index((action.case, action.part))
                totals[x, y][0, column] += sheets.axes[panel, 2] @ action.force
        loads = [Prop(centre, (0.0, 0.0), False, False, True, True) for centre in totals]
        return [(load, totals[load.centre]) for load in loads if totals[load.centre].any()]

    def _point(self, panel: int, prop: Prop, unit: Array) -> PunchingPoint:
        plan, rows = self._plan, self._plan.rows["ultimate"]
        grouped = plan.grouped(unit[:, :, None]).copy()
        extremes = branches(grouped, np.stack([grouped[0], -grouped[0]]), plan)[:, 0, rows, 0]
        upwards = extremes.max() >= -extremes.min()
        grouped[0] *= 1 if upwards else -1
        side = max(_LEAST_SIDE_MM, round(float(np.sqrt(np.abs(extremes).max() / _BEARING_MPA))))
        size = prop.size_mm if all(prop.size_mm) else (side, side)
        # A moment weighs as a force of itself over this lever, EN 1992-1-1 (6.39).
        lever = 0.55 * (sum(size) / 2 + 4 * _DEPTH * self._sheets.panels[panel].thickness_mm)
        goals = np.tensordot(_SIGNS / [1, lever, lever], grouped, 1)
        values = branches(grouped, goals, plan)[..., 0].transpose(2, 0, 1)
        force, moments = values[rows, :, 0].ravel(), np.abs(values[rows, :, 1:]).reshape(-1, 2)
        added = moments.sum(axis=1) / lever
        worst = int((force + added).argmax())
        # With the greatest force go the moments that make it as severe as the worst placement.
        kept = 1 - (force.max() - force[worst]) / max(added[worst], 1e-9)
        x, y = (kept * moments[worst]).tolist()
        greatest = np.maximum(np.maximum.reduceat(values[:, 0, 0], plan.first_rows), 0)
        return PunchingPoint(
            centre_mm=prop.centre,
            size_mm=size,
            circular=prop.circular,
            face="top" if upwards else "bottom",
            area_mm2_m=(0.0, 0.0),
            depth_mm=(0.0, 0.0),
            forces=dict(zip(plan.rows, greatest.tolist(), strict=True)),
            moments=(x, y),
            combination=plan.names("ultimate")[int(values[rows, 0, 0].argmax())],
        )

    @cached_property
    def _neighbours(self) -> list[Indices]:
        sheets = self._sheets
        i, j = overlapping(sheets.boxes, sheets.boxes, _GAP_MM)
        parallel = np.abs((sheets.axes[i, 2] * sheets.axes[j, 2]).sum(axis=1)) > 0.98
        return split(i[parallel], j[parallel], len(sheets.panels))

    def _floor(self, panel: int) -> shapely.Polygon:
        """The panel and those that touch it, as one."""
        sheets = self._sheets

        def seen_from_here(other: int, flat: Array) -> Array:
            return sheets.flat(panel, sheets.world(other, flat))

        shapes = [
            shapely.transform(sheets.polygons[other], partial(seen_from_here, other))
            for other in self._neighbours[panel]
        ]
        whole = shapely.union_all(shapely.buffer(shapes, _GAP_MM, join_style="mitre"))
        parts = shapely.get_parts(whole.buffer(-_GAP_MM, join_style="mitre").simplify(_GAP_MM))
        shared = shapely.area(shapely.intersection(parts, sheets.polygons[panel]))
        floor: shapely.Polygon = parts[shared.argmax()]
        return floor

    def _placed(self, panel: int, point: PunchingPoint, floor: shapely.Polygon) -> PunchingPoint:
        """With its surroundings, in the slab's own frame."""
        corner = self._sheets.corners[panel]

        def ring(loop: shapely.LinearRing) -> Ring:
            corners = np.round(shapely.get_coordinates(loop)[:-1] + corner, 1)
            return tuple((x, y) for x, y in corners.tolist())

        reach = np.array(point.size_mm) / 2 + 2 * _DEPTH * self._sheets.panels[panel].thickness_mm
        probes = point.centre_mm + reach * np.array([[1, 0], [-1, 0], [0, 1], [0, -1]])
        outside = ~shapely.intersects_xy(shapely.Polygon(floor.exterior), *probes.T)
        x, y = (point.centre_mm + corner).tolist()
        return replace(
            point,
            centre_mm=(x, y),
            position=_POSITIONS[min(int(outside.sum()), 2)],
            slab_outline=ring(floor.exterior),
            openings=tuple(map(ring, floor.interiors)),
        )


def _is_carried(point: Point, holds: Holds) -> bool:
    edges = [edge for edge in holds.edges if edge.supports and edge.direct]
    ends = np.reshape([(edge.start, edge.end) for edge in edges], (-1, 2, 2))
    gaps = project(np.array(point), ends[:, 0], ends[:, 1])[1]
    on_edge = gaps <= [edge.width_mm / 2 + 1 for edge in edges]
    props = [prop for prop in holds.props if prop.below]
    on_prop = (np.abs(np.subtract(point, p.centre)) <= np.divide(p.size_mm, 2) + 1 for p in props)
    return bool(on_edge.any()) or any(within.all() for within in on_prop)
