"""The skeleton's actions as loads on the ends, a column for each case and part."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csr_array

from renfort.analysis.fem import frames
from renfort.analysis.fem.lines import vectors
from renfort.analysis.fem.locating import Locator
from renfort.analysis.fem.proximity import norm, ranges
from renfort.analysis.fem.sheets import measured, region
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
    loader.at_panels([a for a in skeleton.point_actions if a.element_id not in on_lines])
    loader.across_panels([a for a in skeleton.line_actions if a.element_id not in on_lines])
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

    def at_panels(self, actions: list[PointAction]) -> None:
        points = vectors(action.point for action in actions)
        values = np.reshape([(action.force, action.moment) for action in actions], (-1, 2, 3))
        self._at_points(actions, np.arange(len(actions)), points, values)

    def across_panels(self, actions: list[LineAction]) -> None:
        """Each becomes a row of point loads."""
        tips = np.reshape([(action.start, action.end) for action in actions], (-1, 2, 3))
        forces = np.reshape([(a.start_force, a.end_force) for a in actions], (-1, 2, 3))
        lengths = norm(tips[:, 1] - tips[:, 0])
        sizes = np.array([self._finest(action.element_id) for action in actions])
        counts = np.maximum(np.ceil(_SAMPLES * lengths / sizes - 0.01), 1).astype(np.int64)
        load, sample = ranges(np.zeros_like(counts), counts)
        share = (sample + 0.5) / counts[load]
        weights = np.column_stack([1 - share, share])[:, None]
        values = weights @ forces[load] * (lengths / counts)[load, None, None]
        self._at_points(actions, load, (weights @ tips[load])[:, 0], values)

    def _finest(self, name: str) -> float:
        plates, panels = self._structure.meshes.plates, self._structure.panels_of.get(name, [])
        return min((plates[panel].grid.size_mm for panel in panels), default=np.inf)

    def _at_points(
        self,
        actions: Sequence[PointAction | LineAction],
        load: Indices,
        points: Array,
        values: Array,
    ) -> None:
        """`load` is each point's action. `values` is (point, force and any moment, xyz)."""
        structure, columns = self._structure, self._columns(actions)[load]
        panels = [self._panels.get(action.element_id, []) for action in actions]
        kept = np.array([bool(own) for own in panels], dtype=bool)[load]
        np.add.at(self.applied, columns, values[:, 0])
        np.add.at(self.stray, columns[~kept], values[~kept, 0])
        panel, spots = structure.sheets.nearest_own([panels[n] for n in load[kept]], points[kept])
        columns, local = columns[kept], values[kept] @ structure.sheets.axes[panel].mT
        for plate, own in structure.meshes.by_plate(panel).items():
            nodes, shares = Locator(plate).shares(spots[own])
            ends = structure.plate_bounds[panel[own], None] + nodes
            spread = (shares[:, :, None, None] * local[own, None]).reshape(nodes.size, -1)
            self._add(ends.ravel(), np.repeat(columns[own], nodes.shape[1]), spread)

    def over_panels(self, action: AreaAction) -> None:
        structure, force = self._structure, np.array(action.force)
        column = self.columns[action.case, action.part]
        for panel in self._panels.get(action.element_id, []):
            nodes, areas = self._areas(panel, action)
            self.applied[column] += areas.sum() * force
            local = areas[:, None] * (structure.sheets.axes[panel] @ force)
            self._add(structure.plate_bounds[panel] + nodes, np.full(len(nodes), column), local)
        for unmeshed in self._unmeshed.get(action.element_id, []):
            whole = region(unmeshed.outline, unmeshed.holes, np.zeros(2))
            loaded = region(action.region or unmeshed.outline, action.holes, np.zeros(2))
            total = whole.intersection(loaded).area * force
            self.applied[column] += total
            self.stray[column] += total

    def _areas(self, panel: int, action: AreaAction) -> tuple[Indices, Array]:
        sheets, plate = self._structure.sheets, self._structure.meshes.plates[panel]
        if action.region is None and not action.holes:
            return plate.tributary
        outline = action.region or sheets.panels[panel].outline
        corner = sheets.corners[panel]
        key = (plate, *(measured(ring, corner).tobytes() for ring in (outline, *action.holes)))
        if key not in self._regions:
            self._regions[key] = plate.tributary_within(region(outline, action.holes, corner))
        return self._regions[key]
