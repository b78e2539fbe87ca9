"""What holds a slab up, and what stands on it, in the coordinates of its plate."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import shapely

from renfort.analysis.fem.proximity import bounds, norm, project
from renfort.analysis.fem.structure import Structure
from renfort.arrays import Array, Point

_WALL_MM = 100.0  # a wall reaches at least this far below or above the slab
_STEEP = 0.7  # the cosine between a column and the slab's normal
_DEEP = 1.4  # slab thicknesses: a shallower beam does not keep a column from punching


@dataclass(frozen=True, slots=True, order=True)
class Edge:
    """A stretch of beam, wall, line support or hinge, or of the border with the next slab."""

    start: Point
    end: Point
    width_mm: float
    supports: bool
    direct: bool  # False under a wall that has nothing below it
    blocked_mm: float
    hinged: bool
    shared: bool  # another slab goes on beyond it


@dataclass(frozen=True, slots=True, order=True)
class Prop:
    """A column or a point support."""

    centre: Point
    size_mm: Point
    circular: bool
    below: bool
    above: bool
    bare: bool  # it meets the slab itself, and not beams or a wall


@dataclass(frozen=True, slots=True)
class Holds:
    """Equal for like slabs."""

    edges: tuple[Edge, ...]
    props: tuple[Prop, ...]
    marks: tuple[Point, ...]  # point loads, and the ends of line loads


class Survey:
    """Sorts a structure's pieces and joints once, for all its slabs."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        wires, sheets, bars = structure.wires, structure.sheets, structure.bars
        count = len(wires.pieces)
        self._piece_bounds = bounds(wires.panel_pieces[0], len(sheets.panels))
        self._point_bounds = bounds(wires.panel_points[0], len(sheets.panels))
        panel, piece = wires.panel_pieces
        is_slab = sheets.is_slab[panel]
        self._slabs = np.bincount(piece[is_slab], minlength=count)
        wall, piece = panel[~is_slab], piece[~is_slab]
        thickness = np.array([each.thickness_mm for each in sheets.panels])[wall]
        middle, rise = (
            wires.points[wires.pieces[piece]].mean(axis=1),
            _WALL_MM * _uphill(sheets.axes[wall, 2]),
        )
        self._under, self._over = np.zeros((2, count))
        np.maximum.at(self._under, piece, thickness * sheets.holds(wall, middle - rise))
        np.maximum.at(self._over, piece, thickness * sheets.holds(wall, middle + rise))
        widths = np.array([line.section.width_mm for line in structure.lines.lines])[bars.line]
        aside = np.abs(
            ((bars.ends[:, 0] - structure.meshes.points[bars.nodes[:, 0]]) * bars.axes[:, 1]).sum(
                axis=1
            )
        )
        self._walled = np.zeros(len(structure.joints), dtype=bool)
        self._walled[structure.joint_of[wires.pieces[self._under > 0]]] = True
        np.maximum.at(self._under, bars.piece, np.maximum(widths - 2 * aside, 1e-3))
        self._turns = self._free_to_turn()
        self.ends_at: dict[int, list[int]] = defaultdict(list)
        for end in np.flatnonzero(bars.nodes.ravel() < len(wires.points)).tolist():
            self.ends_at[int(structure.end_joint[end])].append(end)
        self.springs_at: dict[int, list[int]] = defaultdict(list)
        for spring, joint in enumerate(structure.joint_of[structure.springs.nodes].tolist()):
            self.springs_at[joint].append(spring)
        self._marks = defaultdict(list)
        for point in structure.skeleton.point_actions:
            self._marks[point.element_id].append(point.point)
        for line in structure.skeleton.line_actions:
            self._marks[line.element_id] += [line.start, line.end]

    def _free_to_turn(self) -> Array:
        """The pieces on line supports that take no moment."""
        structure, springs = self._structure, self._structure.springs
        loose = np.zeros(len(structure.meshes.points), dtype=bool)
        loose[springs.nodes[~(springs.stiffness[:, 3:5] > 0).any(axis=1)]] = True
        bare = (self._under == 0) & (self._over == 0) & (self._slabs == 1)
        return np.asarray(loose[structure.wires.pieces].all(axis=1) & bare & structure.held)

    def holds(self, panel: int) -> tuple[Holds, list[int]]:
        """With the joint of each prop."""
        sheets = self._structure.sheets
        props = sorted(self._props(panel))
        marks = self._flat(panel, np.reshape(self._marks[sheets.panels[panel].element_id], (-1, 3)))
        holds = Holds(
            self._edges(panel), tuple(prop for prop, _ in props), tuple(sorted(set(marks)))
        )
        return holds, [joint for _, joint in props]

    def _flat(self, panel: int, points: Array) -> list[Point]:
        flat = np.round(self._structure.sheets.flat(panel, points), 1) + 0.0
        return [(x, y) for x, y in flat.tolist()]

    def _edges(self, panel: int) -> tuple[Edge, ...]:
        structure, wires = self._structure, self._structure.wires
        pieces = wires.panel_pieces[1][self._piece_bounds[panel] : self._piece_bounds[panel + 1]]
        ends = wires.points[wires.pieces[pieces]]
        hinges = np.reshape(structure.sheets.panels[panel].hinges, (-1, 2, 3))
        gaps = project(ends.mean(axis=1)[:, None], hinges[:, 0], hinges[:, 1])[1]
        hinged = (gaps < 5).any(axis=1) | self._turns[pieces]
        flat = self._flat(panel, ends.reshape(-1, 3))
        edges = []
        for n, piece in enumerate(pieces.tolist()):
            start, end = sorted(flat[2 * n : 2 * n + 2])
            under, over = round(self._under[piece], 1), round(self._over[piece], 1)
            held, direct = bool(structure.held[piece]), bool(self._under[piece] or not over)
            shared = bool(self._slabs[piece] > 1)
            if held or shared:
                edges.append(
                    Edge(
                        start,
                        end,
                        float(under or over),
                        held,
                        direct,
                        float(over),
                        bool(hinged[n]),
                        shared,
                    )
                )
        return tuple(sorted(edges))

    def _props(self, panel: int) -> list[tuple[Prop, int]]:
        structure = self._structure
        points = structure.wires.panel_points[1][
            self._point_bounds[panel] : self._point_bounds[panel + 1]
        ]
        joints = dict(zip(structure.joint_of[points].tolist(), points.tolist(), strict=True))
        found = [(self._prop(panel, joint, point), joint) for joint, point in joints.items()]
        return [(prop, joint) for prop, joint in found if prop]

    def is_shallow(self, panel: int, end: int) -> bool:
        """Whether a bar is a beam that works as a part of the slab."""
        structure = self._structure
        height = structure.lines.lines[structure.bars.line[end // 2]].section.height_mm
        deep = height >= _DEEP * structure.sheets.panels[panel].thickness_mm
        return bool(structure.bars.in_slab[end // 2]) and not deep

    def _prop(self, panel: int, joint: int, point: int) -> Prop | None:
        structure, bars = self._structure, self._structure.bars
        ends = [
            e for e in self.ends_at.get(joint, ()) if np.ptp(structure.joint_of[bars.nodes[e // 2]])
        ]
        rises = [float(bars.axes[end // 2, 0, 2]) * (-1 if end % 2 else 1) for end in ends]
        columns = sorted(
            (rise, end) for rise, end in zip(rises, ends, strict=True) if abs(rise) > _STEEP
        )
        springs = self.springs_at.get(joint, [])
        supports = [structure.skeleton.supports[n] for n in structure.springs.support[springs]]
        propped = [support.end is None for support in supports if support.stiffness[2] > 0]
        if not columns and not any(propped):
            return None
        beams = sum(
            abs(rise) <= _STEEP and not self.is_shallow(panel, end)
            for rise, end in zip(rises, ends, strict=True)
        )
        bare = beams < 2 and not self._walled[joint] and all(propped)
        if not columns:
            centre = self._flat(panel, structure.wires.points[[point]])[0]
            return Prop(centre, (0.0, 0.0), False, True, False, bare)
        end = columns[0][1]
        centre = self._flat(panel, bars.ends[[end // 2], end % 2])[0]
        circular = structure.lines.lines[bars.line[end // 2]].section.shape == "circle"
        below, above = columns[0][0] < 0 or any(propped), columns[-1][0] > 0
        return Prop(centre, self._size(panel, end // 2), circular, below, above, bare)

    def _size(self, panel: int, bar: int) -> Point:
        """The rectangle with the section's proportions and the length of a string around it."""
        structure = self._structure
        section = structure.lines.lines[structure.bars.line[bar]].section
        size = np.array([section.width_mm, section.height_mm])
        if section.shape not in ("rectangle", "circle"):
            size = np.ptp(section.outline, axis=0)
            size = size * shapely.MultiPoint(section.outline).convex_hull.length / (2 * size.sum())
        along_x = np.abs(structure.bars.axes[bar, 1:] @ structure.sheets.axes[panel, 0])
        x, y = np.round(size if along_x[0] + 1e-6 >= along_x[1] else size[::-1], 1).tolist()
        return x, y


def _uphill(normals: Array) -> Array:
    """The steepest direction in each of these planes."""
    up = np.array([0, 0, 1]) - normals * normals[:, 2:]
    return np.asarray(up / norm(up)[:, None])
