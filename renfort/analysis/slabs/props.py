"""The points at which a slab is held or loaded by columns and point supports."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely

from renfort.analysis.fem.proximity import split
from renfort.analysis.fem.structure import Structure
from renfort.arrays import Mask, Point
from renfort.shapes import Section

_STEEP = 0.7  # the sine of the least slope of a column
_DEEP = 1.4  # slab thicknesses: a shallower beam works as a part of the slab


class Prop(NamedTuple):
    """In the coordinates of the slab's plate."""

    centre: Point
    size_mm: Point  # zero where it is not known
    circular: bool
    below: bool
    above: bool
    bare: bool  # it meets the slab itself, and not two beams or a wall


class PropFinder:
    """Sorts what meets at a structure's joints once, for all its slabs."""

    def __init__(self, structure: Structure, on_wall: Mask) -> None:
        self._structure, self._on_wall = structure, on_wall
        wires, bars, springs = structure.wires, structure.bars, structure.springs
        self._points = split(*wires.panel_points, len(structure.sheets.panels))
        self._rises = np.outer(bars.axes[:, 0, 2], [1, -1]).ravel().tolist()  # away from each end
        self._sections = [structure.lines.lines[line].section for line in bars.line.tolist()]
        self._ends: dict[int, list[int]] = defaultdict(list)
        ends = np.flatnonzero(np.repeat(structure.flexible, 2))
        for end, joint in zip(ends.tolist(), structure.end_joint[ends].tolist(), strict=True):
            self._ends[joint].append(end)
        self._in_slab = bars.in_slab.tolist()
        self._springs: dict[int, list[int]] = defaultdict(list)
        for spring in np.flatnonzero(springs.stiffness.any(axis=1)).tolist():
            self._springs[int(structure.joint_of[springs.nodes[spring]])].append(spring)

    def props(self, panel: int) -> list[tuple[Prop, int]]:
        """Each with its joint."""
        points = self._points[panel]
        joints = dict(zip(self._structure.joint_of[points].tolist(), points.tolist(), strict=True))
        found = ((self._prop(panel, joint, point), joint) for joint, point in joints.items())
        return sorted((prop, joint) for prop, joint in found if prop)

    def springs(self, joint: int) -> list[int]:
        return self._springs.get(joint, [])

    def members(self, panel: int, joint: int) -> list[int]:
        """The bars' ends at a joint, but for beams within the slab's depth."""
        least = _DEEP * self._structure.sheets.panels[panel].thickness_mm
        ends, in_slab = self._ends.get(joint, []), self._in_slab
        return [e for e in ends if self._sections[e // 2].height_mm >= least or not in_slab[e // 2]]

    def _prop(self, panel: int, joint: int, point: int) -> Prop | None:
        structure, ends = self._structure, self.members(panel, joint)
        columns = sorted((self._rises[end], end) for end in ends if abs(self._rises[end]) > _STEEP)
        supports = [
            structure.skeleton.supports[structure.springs.support[n]] for n in self.springs(joint)
        ]
        at_point = [support.end is None for support in supports if support.stiffness[2] > 0]
        if not columns and not any(at_point):
            return None
        bare = len(ends) - len(columns) < 2 and all(at_point) and not self._on_wall[joint]
        centre, size, circular = structure.wires.points[point], (0.0, 0.0), False
        if columns:
            bar, side = divmod(columns[0][1], 2)
            centre, size = structure.bars.ends[bar, side], _size(self._sections[bar])
            circular = self._sections[bar].shape == "circle"
            across, up = np.abs(structure.bars.axes[bar, 1:] @ structure.sheets.axes[panel, 0])
            size = size if across + 1e-6 >= up else (size[1], size[0])
        x, y = (round(value, 1) + 0.0 for value in structure.sheets.flat(panel, centre).tolist())
        below = any(at_point) or columns[0][0] < 0
        return Prop((x, y), size, circular, below, any(rise > 0 for rise, _ in columns), bare)


def _size(section: Section) -> Point:
    """The rectangle with the section's proportions and the length of a string around it."""
    if section.shape in ("rectangle", "circle"):
        return float(section.width_mm), float(section.height_mm)
    size = np.ptp(section.outline, axis=0)
    string = shapely.MultiPoint(section.outline).convex_hull.length
    width, height = np.round(size * string / (2 * size.sum()), 1).tolist()
    return width, height
