"""The skeleton's actions as loads on the ends, a column for each case and part."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from math import ceil, dist

import numpy as np
from scipy.sparse import coo_array, csr_array

from renfort.analysis.fem import frames
from renfort.analysis.fem.lines import vectors
from renfort.analysis.fem.proximity import norm, ranges
from renfort.analysis.fem.sheets import region
from renfort.analysis.fem.structure import Structure
from renfort.analysis.skeleton import AreaAction, LineAction, PointAction
from renfort.arrays import Array, Indices

_SAMPLES = 4  # of a line load across a panel, in each element


@dataclass(frozen=True, slots=True)
class Loading:
    columns: tuple[tuple[str, int], ...]
    on_ends: csr_array  # in the ends' own axes
    on_bars: frames.BarLoads
    applied: Array  # (column, xyz): from the actions themselves, as a check on all that follows
    stray: Array  # the part of it whose element is not in the structure


def apply_actions(structure: Structure) -> Loading:
    skeleton, on_lines = structure.skeleton, structure.lines.of_element
    loader = _Loader(structure)
    on_bars = loader.along_lines([a for a in skeleton.line_actions if a.element_id in on_lines])
    loader.at_lines([a for a in skeleton.point_actions if a.element_id in on_lines])
    for point in skeleton.point_actions:
        if point.element_id not in on_lines:
            loader.at_panels(
                point, vectors([point.point]), np.array([[*point.force, *point.moment]])
            )
    for line in skeleton.line_actions:
        if line.element_id not in on_lines:
            loader.across_panels(line)
    for area in skeleton.area_actions:
        loader.over_panels(area)
    return Loading(tuple(loader.columns), loader.matrix(), on_bars, loader.applied, loader.stray)


class _Loader:
    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        skeleton = structure.skeleton
        actions: list[PointAction | LineAction | AreaAction] = [
            *skeleton.point_actions,
            *skeleton.line_actions,
            *skeleton.area_actions,
        ]
        self.columns = {key: n for n, key in enumerate(sorted({(a.case, a.part) for a in actions}))}
        self.applied, self.stray = np.zeros((2, len(self.columns), 3))
        self._entries: list[tuple[Indices, Indices, Array]] = []
        self._regions: dict[Hashable, tuple[Indices, Array]] = {}
        self._panels = {
            name: [panel for panel in panels if structure.meshes.plates[panel].blocks]
            for name, panels in structure.panels_of.items()
        }
        meshed = {id(structure.sheets.panels[n]) for own in self._panels.values() for n in own}
        self._unmeshed = defaultdict(list)
        for panel in skeleton.panels:
            if id(panel) not in meshed:
                self._unmeshed[panel.element_id].append(panel)

    def matrix(self) -> csr_array:
        shape = (6 * len(self._structure.end_joint), len(self.columns))
        rows, columns, values = map(np.concatenate, zip(*self._entries, strict=True))
        return coo_array((values, (rows, columns)), shape=shape).tocsr()

    def _add(self, ends: Indices, columns: Indices, values: Array) -> None:
        """`values` has a row for each end: three forces, and perhaps three moments."""
        load, freedom = np.nonzero(values)
        self._entries.append((6 * ends[load] + freedom, columns[load], values[load, freedom]))

    def _columns(self, actions: Sequence[PointAction | LineAction]) -> Indices:
        return np.array([self.columns[a.case, a.part] for a in actions], dtype=np.int64)

    def _chainage(self, names: list[str], points: Array) -> Array:
        """Where the points' elements are nearest, measured along all the bars end to end."""
        bars, first = self._structure.bars, self._structure.line_bounds
        line, share = self._structure.lines.nearest(names, points)
        marks = np.r_[0, np.cumsum(bars.lengths)]
        return np.asarray((1 - share) * marks[first[line]] + share * marks[first[line + 1]])

    def _own_bars(self, names: list[str]) -> Indices:
        """Each element's first and last bar."""
        extents = np.array([self._structure.lines.of_element[name] for name in names], np.int64)
        return np.asarray((self._structure.line_bounds[extents.reshape(-1, 2)] - [0, 1]).T)

    def at_lines(self, actions: list[PointAction]) -> None:
        bars, names = self._structure.bars, [action.element_id for action in actions]
        where = self._chainage(names, vectors(action.point for action in actions))
        stops = np.cumsum(bars.lengths)
        bar = np.clip(np.searchsorted(stops, where), *self._own_bars(names))
        far = where > (stops - bars.lengths / 2)[bar]
        world = np.reshape([(action.force, action.moment) for action in actions], (-1, 2, 3))
        columns = self._columns(actions)
        self._add(2 * bar + far, columns, (world @ bars.axes[bar].mT).reshape(-1, 6))
        np.add.at(self.applied, columns, world[:, 0])

    def along_lines(self, actions: list[LineAction]) -> frames.BarLoads:
        """A load keeps its total, over the stretch of its element that is nearest."""
        bars, names = self._structure.bars, [action.element_id for action in actions]
        tips = vectors(a.start for a in actions), vectors(a.end for a in actions)
        forces = np.reshape([(a.start_force, a.end_force) for a in actions], (-1, 2, 3))
        totals, columns = forces * norm(tips[1] - tips[0])[:, None, None], self._columns(actions)
        np.add.at(self.applied, columns, totals.mean(axis=1))
        one, other = (self._chainage(names, points) for points in tips)
        totals[one > other] = totals[one > other, ::-1]
        marks = np.r_[0, np.cumsum(bars.lengths)]
        first, last = self._own_bars(names)
        low = np.maximum(np.minimum(np.minimum(one, other), marks[last + 1] - 0.1), marks[first])
        high = np.minimum(np.maximum(np.maximum(one, other), low + 0.1), marks[last + 1])
        load, bar = ranges(np.searchsorted(marks, low, "right") - 1, np.searchsorted(marks, high))
        order = np.argsort(bar, kind="stable")
        load, bar = load[order], bar[order]
        extent = np.clip(marks[bar[:, None] + [0, 1]], low[load, None], high[load, None])
        span = (high - low)[load, None]
        share = ((extent - low[load, None]) / span)[:, :, None]
        world = ((1 - share) * totals[load, :1] + share * totals[load, 1:]) / span[:, :, None]
        loads = frames.BarLoads(
            bar, columns[load], extent - marks[bar, None], world @ bars.axes[bar].mT
        )
        nodal = frames.nodal_loads(loads, bars.lengths).reshape(-1, 6)
        self._add(frames.ends_of(bar), np.repeat(loads.column, 2), nodal)
        return loads

    def across_panels(self, action: LineAction) -> None:
        structure, length = self._structure, dist(action.start, action.end)
        panels = structure.panels_of.get(action.element_id, [])
        size = min(
            (structure.meshes.plates[panel].grid.size_mm for panel in panels), default=np.inf
        )
        count = max(ceil(_SAMPLES * length / size - 0.01), 1)
        share = (np.arange(count) + 0.5) / count
        weights = np.column_stack([1 - share, share])
        forces = weights @ vectors([action.start_force, action.end_force]) * length / count
        self.at_panels(action, weights @ vectors([action.start, action.end]), forces)

    def at_panels(self, action: PointAction | LineAction, points: Array, values: Array) -> None:
        structure, column = self._structure, self.columns[action.case, action.part]
        self.applied[column] += values[:, :3].sum(axis=0)
        panels = self._panels.get(action.element_id, [])
        if not panels:
            self.stray[column] += values[:, :3].sum(axis=0)
            return
        nearest, spots = structure.sheets.nearest(panels, points)
        for panel in np.unique(nearest).tolist():
            own = nearest == panel
            nodes, shares = structure.meshes.plates[panel].shares(spots[own])
            spread = shares[:, :, None] * values[own, None]
            self._on_plate(panel, column, nodes.ravel(), spread.reshape(nodes.size, -1))

    def over_panels(self, action: AreaAction) -> None:
        column = self.columns[action.case, action.part]
        for panel in self._panels.get(action.element_id, []):
            nodes, areas = self._areas(panel, action)
            forces = np.outer(areas, action.force)
            self.applied[column] += forces.sum(axis=0)
            self._on_plate(panel, column, nodes, forces)
        for unmeshed in self._unmeshed.get(action.element_id, []):
            whole = region(unmeshed.outline, unmeshed.holes, np.zeros(2))
            loaded = region(action.region or unmeshed.outline, action.holes, np.zeros(2))
            force = whole.intersection(loaded).area * np.array(action.force)
            self.applied[column] += force
            self.stray[column] += force

    def _areas(self, panel: int, action: AreaAction) -> tuple[Indices, Array]:
        sheets, plate = self._structure.sheets, self._structure.meshes.plates[panel]
        if action.region is None and not action.holes:
            return plate.tributary
        outline = action.region or sheets.panels[panel].outline
        shape = region(outline, action.holes, sheets.corners[panel])
        key = (plate, shape.wkb)
        if key not in self._regions:
            self._regions[key] = plate.tributary_within(shape)
        return self._regions[key]

    def _on_plate(self, panel: int, column: int, nodes: Indices, world: Array) -> None:
        local = (world.reshape(-1, 3) @ self._structure.sheets.axes[panel].T).reshape(world.shape)
        self._add(self._structure.plate_bounds[panel] + nodes, np.full(len(nodes), column), local)
