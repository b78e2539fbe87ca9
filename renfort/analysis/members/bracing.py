"""Whether walls brace the storeys of a structure against sway."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from renfort.analysis.decks import Deck
from renfort.analysis.properties import gross
from renfort.analysis.skeleton import Line, Panel
from renfort.analysis.space import area_of, components, unit
from renfort.analysis.topology import Chain, Topology, corners, is_wall
from renfort.arrays import Array

BRACING_RATIO = 5.0  # walls this much stiffer than a storey's columns brace it


class Bracing:
    """Whether walls brace a storey: they must be far stiffer than its columns, both ways."""

    def __init__(self, topology: Topology, decks: list[Deck], panels: Sequence[Panel]) -> None:
        """`panels` are those that were solved: a row of struts among them braces nothing."""
        self.topology = topology
        self._decks = decks
        self._walls = [panel for panel in panels if is_wall(panel) and panel.spans]
        self._known: dict[tuple[int, int], bool] = {}

    def braces(self, column: Chain, height: float) -> bool:
        if not self._walls:
            return False
        key = (self._structure[column.id], round(height - self._base) // 499)
        if key not in self._known:
            self._known[key] = self._stiff_enough(key[0], height)
        return self._known[key]

    @cached_property
    def _base(self) -> float:
        return min(min(line.start[2], line.end[2]) for line in self.topology.skeleton.lines)

    @cached_property
    def _structure(self) -> dict[str, int]:
        """A label for each element, shared by those that are joined into one structure."""
        number: dict[str, int] = defaultdict(lambda: len(number))
        pairs = []
        for joint in self.topology.joints:
            keys = [junction.chain.id for junction in joint.junctions]
            keys += [panel.element_id for panel in (*joint.slabs, *joint.walls)]
            pairs += [(number[keys[0]], number[key]) for key in keys]
        for deck in self._decks:
            pairs += [
                (number[deck.panel.element_id], number[e.track.element_id]) for e in deck.edges
            ]
        labels = components(len(number), np.array(pairs))
        return {key: int(labels[index]) for key, index in number.items()}

    @cached_property
    def _walls_of(self) -> dict[int | None, list[tuple[float, float, Array]]]:
        """By structure: each wall's foot, its head, and its stiffness in plan."""
        found = defaultdict(list)
        for wall in self._walls:
            heights = corners(wall)[:, 2].tolist()
            if (foot := min(heights)) < (head := max(heights)):
                along = unit(np.array([-wall.frame.z[1], wall.frame.z[0]]))
                stiffness = _wall_stiffness(wall, head - foot) * np.outer(along, along)
                found[self._structure.get(wall.element_id)].append((foot, head, stiffness))
        return found

    @cached_property
    def _columns_of(self) -> dict[int, list[Line]]:
        found: dict[int, list[Line]] = defaultdict(list)
        for chain in self.topology.chains.values():
            if chain.upright:
                found[self._structure[chain.id]] += chain.lines
        return found

    def _stiff_enough(self, structure: int, height: float) -> bool:
        walls = (own for foot, head, own in self._walls_of[structure] if foot < height < head)
        columns = sum(
            12
            * line.modulus_mpa
            * gross(line.section).major
            / abs(line.end[2] - line.start[2]) ** 3
            for line in self._columns_of[structure]
            if (line.start[2] - height) * (line.end[2] - height) < 0
        )
        return bool(np.linalg.eigvalsh(sum(walls, np.zeros((2, 2))))[0] > BRACING_RATIO * columns)


def _wall_stiffness(wall: Panel, height: float) -> float:
    """In bending and shear, as a cantilever one storey high; an opening costs thrice its area."""
    face, whole = area_of(wall.outline, wall.holes), area_of(wall.outline).convex_hull
    ratio = height * height / whole.area
    solid = max(1 - 3 * (1 - face.area / whole.area), 0.0)
    return solid * wall.modulus_mpa * wall.thickness_mm / (4 * ratio**3 + 3 * ratio)
