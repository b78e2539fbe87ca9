"""All that decides where a slab's design strips lie. It is equal for like slabs."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from renfort.analysis.fem.structure import Structure
from renfort.analysis.slabs.edges import Edge, EdgeFinder
from renfort.analysis.slabs.props import Prop, PropFinder
from renfort.arrays import Point


@dataclass(frozen=True, slots=True)
class Holds:
    edges: tuple[Edge, ...]
    props: tuple[Prop, ...]
    marks: tuple[Point, ...]  # point loads, and the ends of line loads


class Survey:
    def __init__(self, structure: Structure) -> None:
        self._sheets = structure.sheets
        self._edges = EdgeFinder(structure)
        self.props = PropFinder(structure, self._edges.on_wall)
        self._marks = defaultdict(list)
        for point in structure.skeleton.point_actions:
            self._marks[point.element_id].append(point.point)
        for line in structure.skeleton.line_actions:
            self._marks[line.element_id] += [line.start, line.end]
        self._found: dict[int, tuple[Holds, list[int]]] = {}

    def holds(self, panel: int) -> tuple[Holds, list[int]]:
        """With the joint of each prop."""
        if panel not in self._found:
            props = self.props.props(panel)
            loaded = np.reshape(self._marks[self._sheets.panels[panel].element_id], (-1, 3))
            marks = {(x, y) for x, y in np.round(self._sheets.flat(panel, loaded), 1).tolist()}
            holds = Holds(
                self._edges.edges(panel), tuple(p for p, _ in props), tuple(sorted(marks))
            )
            self._found[panel] = holds, [joint for _, joint in props]
        return self._found[panel]
