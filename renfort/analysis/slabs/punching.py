"""The forces with which columns and concentrated loads punch a slab."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property, lru_cache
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
_KEPT_FLOORS = 1000
_TIE_N = 1e-3  # of equal forces the first counts, whatever the rounding noise
_SIGNS = np.array([(1, 0, 0), *product([1], (1, -1), (1, -1))], dtype=float)
_POSITIONS: tuple[Literal["interior", "edge", "corner"], ...] = ("interior", "edge", "corner")


class Puncher:
    def __init__(self, solution: Solution, plan: Plan, survey: Survey) -> None:
        self._solution, self._plan, self._survey = solution, plan, survey
        self._sheets = solution.structure.sheets
        self._merged = lru_cache(maxsize=_KEPT_FLOORS)(_merged)
        self._tips = tips(solution.structure)
        self._loads = defaultdict(list)
        for action in solution.structure.skeleton.point_actions:
            self._loads[action.element_id].append(action)

    def points(self, panel: int) -> list[PunchingPoint]:
        holds, joints = self._survey.holds(panel)
        bare = [(prop, joint) for prop, joint in zip(holds.props, joints, strict=True) if prop.bare]
        transfers = self._transfers(panel, [joint for _, joint in bare]) if bare else []
        found = [(prop, unit) for (prop, _), unit in zip(bare, transfers, strict=True)]
        found += self._concentrated(panel, holds)
        if not found or "ultimate" not in self._plan.rows:
            return []
        return self._placed(panel, [self._point(panel, *each) for each in found])

    def guesses_a_size(self, panel: int) -> bool:
        holds = self._survey.holds(panel)[0]
        unknown = any(prop.bare and not all(prop.size_mm) for prop in holds.props)
        return unknown or bool(self._concentrated(panel, holds))

    def unchecked(self, panel: int) -> list[Point]:
        """The tips of walls and beams, in the slab's frame, but for the columns that punch."""
        holds, joints = self._survey.holds(panel)
        checked = {joint for prop, joint in zip(holds.props, joints, strict=True) if prop.bare}
        others = [joint for joint in self._tips.get(panel, ()) if joint not in checked]
        if not others:
            return []
        flat = self._sheets.flat(panel, self._solution.structure.joints[others])
        return [(x, y) for x, y in (np.round(flat + self._sheets.corners[panel], -1) + 0).tolist()]

    def _transfers(self, panel: int, joints: list[int]) -> list[Array]:
        """(force or moment, column): what each joint gives the slab and the beams in its depth."""
        solution, props = self._solution, self._survey.props
        totals = np.array([solution.response.reactions[props.springs(j)].sum(0) for j in joints])
        ends = [(n, end) for n, joint in enumerate(joints) for end in props.members(panel, joint)]
        place, end = np.array(ends, dtype=np.int64).reshape(-1, 2).T
        np.add.at(totals, place, solution.bar_actions(end))
        x, y, z = self._sheets.axes[panel]
        return list(np.stack([z @ totals[:, :3], y @ totals[:, 3:], x @ totals[:, 3:]], axis=1))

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
        upwards = extremes.max() > -extremes.min() - _TIE_N
        grouped[0] *= 1 if upwards else -1
        side = max(_LEAST_SIDE_MM, round(float(np.sqrt(np.abs(extremes).max() / _BEARING_MPA))))
        size = prop.size_mm if all(prop.size_mm) else (side, side)
        # A moment weighs as a force of itself over this lever, EN 1992-1-1 (6.39).
        lever = 0.55 * (sum(size) / 2 + 4 * _DEPTH * self._sheets.panels[panel].thickness_mm)
        goals = (_SIGNS / [1, lever, lever] @ grouped[..., 0])[..., None]
        values = branches(grouped, goals, plan)[..., 0].transpose(2, 0, 1)
        force, moments = values[rows, :, 0].ravel(), np.abs(values[rows, :, 1:]).reshape(-1, 2)
        added = moments.sum(axis=1) / lever
        worst = _first_greatest(force + added)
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
            combination=plan.names("ultimate")[_first_greatest(values[rows, 0, 0])],
        )

    @cached_property
    def _neighbours(self) -> list[Indices]:
        sheets = self._sheets
        i, j = overlapping(sheets.boxes, sheets.boxes, _GAP_MM)
        parallel = np.abs((sheets.axes[i, 2] * sheets.axes[j, 2]).sum(axis=1)) > 0.98
        return split(i[parallel], j[parallel], len(sheets.panels))

    def _floor(self, panel: int) -> shapely.Polygon:
        """The panel and those that touch it, as one."""
        sheets, others = self._sheets, self._neighbours[panel]
        shapes = sheets.polygons[others]
        flat, shape = shapely.get_coordinates(shapes, return_index=True)
        seen = shapely.set_coordinates(
            shapes, sheets.flat(panel, sheets.world(others[shape], flat))
        )
        return self._merged(sheets.polygons[panel].wkb, *shapely.to_wkb(seen))

    def _placed(self, panel: int, points: list[PunchingPoint]) -> list[PunchingPoint]:
        """With their surroundings, in the slab's own frame."""
        corner, rings = self._sheets.corners[panel], shapely.get_rings(self._floor(panel))
        outline, *openings = (_ring(shapely.get_coordinates(ring) + corner) for ring in rings)
        centres, sizes = np.array([(one.centre_mm, one.size_mm) for one in points]).swapaxes(0, 1)
        reach = sizes / 2 + 2 * _DEPTH * self._sheets.panels[panel].thickness_mm
        probes = centres + reach * np.array([[1, 0], [-1, 0], [0, 1], [0, -1]])[:, None]
        outside = ~shapely.intersects_xy(shapely.polygons(rings[0]), probes[..., 0], probes[..., 1])
        return [
            replace(
                point,
                centre_mm=(x, y),
                position=_POSITIONS[min(count, 2)],
                slab_outline=outline,
                openings=tuple(openings),
            )
            for point, (x, y), count in zip(
                points, (centres + corner).tolist(), outside.sum(axis=0), strict=True
            )
        ]


def _first_greatest(forces: Array) -> int:
    return int((forces > forces.max() - _TIE_N).argmax())


def _merged(own: bytes, *touching: bytes) -> shapely.Polygon:
    """The shapes are given as WKB, by which like floors are known."""
    whole = shapely.union_all(
        shapely.buffer(shapely.from_wkb(touching), _GAP_MM, join_style="mitre")
    )
    parts = shapely.get_parts(whole.buffer(-_GAP_MM, join_style="mitre").simplify(_GAP_MM))
    floor: shapely.Polygon = parts[
        shapely.area(shapely.intersection(parts, shapely.from_wkb(own))).argmax()
    ]
    return floor


def _ring(closed: Array) -> Ring:
    return tuple((x, y) for x, y in np.round(closed[:-1], 1).tolist())


def _is_carried(point: Point, holds: Holds) -> bool:
    edges = [edge for edge in holds.edges if edge.supports and edge.direct]
    ends = np.reshape([(edge.start, edge.end) for edge in edges], (-1, 2, 2))
    gaps = project(np.array(point), ends[:, 0], ends[:, 1])[1]
    on_edge = gaps <= [edge.width_mm / 2 + 1 for edge in edges]
    props = [prop for prop in holds.props if prop.below]
    on_prop = (np.abs(np.subtract(point, p.centre)) <= np.divide(p.size_mm, 2) + 1 for p in props)
    return bool(on_edge.any()) or any(within.all() for within in on_prop)
