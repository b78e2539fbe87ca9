"""The skeleton's lines as arrays, and their division into bars."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from renfort.analysis.fem import frames
from renfort.analysis.fem.meshing import Meshes
from renfort.analysis.fem.proximity import dot, least, norm, project, ranges
from renfort.analysis.fem.sheets import Sheets
from renfort.analysis.fem.wires import Wires
from renfort.analysis.skeleton import TOLERANCE_MM, Line
from renfort.arrays import Array, Indices, Mask, Vector


def vectors(values: Iterable[Vector]) -> Array:
    return np.array(list(values), dtype=float).reshape(-1, 3)


@dataclass(frozen=True, slots=True)
class Lines:
    """An element's lines follow each other, by position."""

    lines: tuple[Line, ...]
    start: Array
    end: Array
    rigidities: Array
    of_element: dict[str, tuple[int, int]]  # its first line, and the one after its last

    @property
    def lengths(self) -> Array:
        return norm(self.end - self.start)

    @property
    def released(self) -> Mask:
        """(line, end, freedom)."""
        flags = [(line.start_release, line.end_release) for line in self.lines]
        return np.array(flags, dtype=bool).reshape(-1, 2, 6)

    def nearest(self, element_ids: Sequence[str], points: Array) -> tuple[Indices, Array]:
        """For each point, its element's nearest line and the place on it, from 0 to 1."""
        extents = np.array([self.of_element[name] for name in element_ids], dtype=np.int64)
        point, line = ranges(*extents.reshape(-1, 2).T)
        share, gap = project(points[point], self.start[line], self.end[line])
        best = least(point, gap)
        return line[best], share[best]

    def at(self, line: Indices, share: Array) -> Array:
        return np.asarray(self.start[line] + share[:, None] * (self.end[line] - self.start[line]))


def line_up(lines: Sequence[Line]) -> Lines:
    """The lines that have a length and a stiffness."""
    constants = cache(frames.section_constants)
    rank = {name: n for n, name in enumerate(dict.fromkeys(line.element_id for line in lines))}
    ordered = sorted(lines, key=lambda line: (rank[line.element_id], line.start_position_mm))
    start, end = vectors(line.start for line in ordered), vectors(line.end for line in ordered)
    factors = [
        (1, line.torsion_factor * frames.SHEAR_MODULUS_RATIO, line.inertia_factor, 1)
        for line in ordered
    ]
    rigidities = np.reshape([constants(line.section) for line in ordered], (-1, 4))
    rigidities *= (
        np.reshape(factors, (-1, 4)) * np.array([line.modulus_mpa for line in ordered])[:, None]
    )
    usable = (norm(end - start) > TOLERANCE_MM) & (rigidities[:, 0] > 0)
    usable &= np.isfinite(rigidities).all(axis=1)
    kept = tuple(ordered[n] for n in np.flatnonzero(usable))
    of_element: dict[str, tuple[int, int]] = {}
    for n, line in enumerate(kept):
        of_element[line.element_id] = (of_element.get(line.element_id, (n,))[0], n + 1)
    return Lines(kept, start[usable], end[usable], rigidities[usable], of_element)


def walk(wires: Wires, meshes: Meshes, first: int, stop: int) -> tuple[Indices, Indices, Indices]:
    """The edges along a range of segments, in order: their segment, their piece and their nodes."""
    steps = np.flatnonzero((wires.step_segment >= first) & (wires.step_segment < stop))
    pieces = wires.step_piece[steps]
    owner, nodes = meshes.edges(pieces)
    backwards = (wires.step_ends[steps, 0] != wires.pieces[pieces, 0])[owner]
    nodes[backwards] = nodes[backwards, ::-1]
    order = np.lexsort((np.where(backwards, -1, 1) * np.arange(len(owner)), owner))
    return wires.step_segment[steps][owner] - first, pieces[owner], nodes[order]


def make_bars(lines: Lines, sheets: Sheets, wires: Wires, meshes: Meshes) -> frames.Bars:
    line, piece, nodes = walk(wires, meshes, 0, len(lines.lines))
    # A line runs between the nodes that its ends were merged into; arms reach the nodes between.
    start, end = wires.points[wires.segment_ends[: len(lines.lines)].T]
    shares = project(meshes.points[nodes], start[line, None], end[line, None])[0]
    start = start + vectors(each.start_offset for each in lines.lines)
    end = end + vectors(each.end_offset for each in lines.lines)
    ends = start[line, None] + shares[:, :, None] * (end - start)[line, None]
    axes = _axes((end - start)[line], vectors(each.up for each in lines.lines)[line])
    origins = np.array([each.start_position_mm for each in lines.lines])
    in_slab = np.isin(piece, wires.panel_pieces[1][sheets.is_slab[wires.panel_pieces[0]]])
    rise = dot((ends - meshes.points[nodes]).mean(axis=1), axes[:, 2])
    return frames.Bars(
        line=line,
        piece=piece,
        nodes=nodes,
        ends=ends,
        axes=axes,
        lengths=np.maximum(np.diff(shares)[:, 0] * norm(end - start)[line], 1e-3),
        positions=origins[line, None] + shares * lines.lengths[line, None],
        rigidities=lines.rigidities[line],
        in_slab=in_slab,
        eccentricity=np.where(in_slab & (np.abs(rise) > 2 * TOLERANCE_MM), rise, 0.0),
    )


def _axes(along: Array, up: Array) -> Array:
    x = along / norm(along)[:, None]
    y = np.cross(up, x)
    useless = norm(y) < 1e-6  # `up` runs along the line: any other direction will do
    y[useless] = np.cross(np.eye(3)[np.abs(x[useless]).argmin(axis=1)], x[useless])
    y /= norm(y)[:, None]
    return np.stack([x, y, np.cross(x, y)], axis=1)
