"""The lines along which a slab is held: beams, walls, line supports and the next slab."""

from typing import NamedTuple

import numpy as np

from renfort.analysis.fem.mesh import SNAP_MM
from renfort.analysis.fem.proximity import bounds, boxes, dot, norm, overlapping, project
from renfort.analysis.fem.structure import Structure
from renfort.arrays import Array, Mask, Point

_WALL_MM = 100.0  # a wall reaches at least this far below or above the slab
_HINGED = 3  # among an edge's flags


class Edge(NamedTuple):
    """In the coordinates of the slab's plate."""

    start: Point
    end: Point
    width_mm: float
    supports: bool
    direct: bool  # False under a wall that has nothing below it
    under_wall: bool
    hinged: bool
    shared: bool  # another slab goes on beyond it


class EdgeFinder:
    """Sorts a structure's pieces once, for all its slabs."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        wires, sheets = structure.wires, structure.sheets
        panel, piece = wires.panel_pieces
        shared = np.bincount(piece[sheets.is_slab[panel]], minlength=len(wires.pieces)) > 1
        wall_below, wall_above = _wall_widths(structure, -1), _wall_widths(structure, 1)
        self.on_wall = np.zeros(len(structure.joints), dtype=bool)
        self.on_wall[structure.joint_of[wires.pieces[wall_below > 0]]] = True
        below = np.maximum(wall_below, _beam_widths(structure))
        widths, under_wall = np.round(np.where(below > 0, below, wall_above), 1), wall_above > 0
        turns = _on_pins(structure) & (below + wall_above == 0) & ~shared
        flags = [structure.held, (below > 0) | ~under_wall, under_wall, turns, shared]
        wanted = structure.held[piece] | shared[piece]
        panel, piece = panel[wanted], piece[wanted]
        self._bounds = bounds(panel, len(sheets.panels)).tolist()
        self._ends = wires.points[wires.pieces[piece]]
        self._widths, self._flags = widths[piece], np.column_stack(flags)[piece]

    def edges(self, panel: int) -> tuple[Edge, ...]:
        sheets, own = self._structure.sheets, slice(*self._bounds[panel : panel + 2])
        ends, flags = self._ends[own], self._flags[own].copy()
        if sheets.panels[panel].hinges:
            flags[:, _HINGED] |= _lie_on(ends, np.array(sheets.panels[panel].hinges, dtype=float))
        flat = (sheets.flat(panel, ends).round(1) + 0.0).tolist()
        edges = (
            Edge(tuple(min(tips)), tuple(max(tips)), width, *more)
            for tips, width, more in zip(
                flat, self._widths[own].tolist(), flags.tolist(), strict=True
            )
        )
        return tuple(sorted(edges))


def _lie_on(ends: Array, segments: Array) -> Mask:
    """Which pieces lie wholly on one of the segments."""
    piece, segment = overlapping(
        boxes(ends[:, 0], ends[:, 1]), boxes(segments[:, 0], segments[:, 1]), SNAP_MM
    )
    gaps = project(ends[piece], segments[segment, :1], segments[segment, 1:])[1]
    return np.bincount(piece, gaps.max(axis=1) <= SNAP_MM, len(ends)) > 0


def _wall_widths(structure: Structure, side: int) -> Array:
    """For each piece, the thickness of the wall that goes on upwards (1) or downwards (-1)."""
    wires, sheets = structure.wires, structure.sheets
    wall, piece = (values[~sheets.is_slab[wires.panel_pieces[0]]] for values in wires.panel_pieces)
    normals = sheets.axes[wall, 2]
    uphill = np.array([0, 0, 1]) - normals * normals[:, 2:]
    middles = wires.points[wires.pieces[piece]].mean(axis=1)
    goes_on = sheets.holds(wall, middles + side * _WALL_MM * uphill / norm(uphill)[:, None])
    widths = np.zeros(len(wires.pieces))
    np.maximum.at(widths, piece, goes_on * np.array([p.thickness_mm for p in sheets.panels])[wall])
    return widths


def _beam_widths(structure: Structure) -> Array:
    """For each piece, the width about it that a beam covers."""
    bars = structure.bars
    webs = np.array([line.section.width_mm for line in structure.lines.lines])[bars.line]
    aside = dot(bars.ends[:, 0] - structure.meshes.points[bars.nodes[:, 0]], bars.axes[:, 1])
    widths = np.zeros(len(structure.wires.pieces))
    np.maximum.at(widths, bars.piece, np.maximum(webs - 2 * np.abs(aside), 1.0))
    return widths


def _on_pins(structure: Structure) -> Mask:
    """The pieces on line supports that take no moment across them."""
    wires, springs = structure.wires, structure.springs
    supported, turning = (
        np.zeros(len(structure.meshes.points), dtype=bool),
        np.ones((len(structure.meshes.points), 3), dtype=bool),
    )
    supported[springs.nodes] = True
    np.logical_and.at(turning, springs.nodes, springs.stiffness[:, 3:] == 0)
    start, end = wires.points[wires.pieces.T]
    about = np.abs(end - start) > 0.01 * norm(end - start)[:, None]
    free = (turning[wires.pieces] | ~about[:, None]).all(axis=2).any(axis=1)
    return np.asarray(structure.held & supported[wires.pieces].all(axis=1) & free)
