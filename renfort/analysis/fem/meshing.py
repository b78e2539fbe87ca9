"""Meshes all the panels so that they share their nodes with each other and with the lines."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np
import shapely

from renfort.analysis.fem import grids
from renfort.analysis.fem.mesh import triangulate
from renfort.analysis.fem.plates import Joints, Plate, make_plate
from renfort.analysis.fem.proximity import norm, ranges, split
from renfort.analysis.fem.sheets import Sheets
from renfort.analysis.fem.wires import Wires
from renfort.arrays import Array, Indices, Mask

_BED_SPACING_MM = 400.0  # between the nodes of a line that lies on a support


@dataclass(frozen=True, slots=True)
class Meshes:
    """Nodes are the wires' points, then those that divide pieces, then those inside panels."""

    points: Array
    chains: Indices  # the nodes of every piece, in order, one piece after another
    chain_bounds: Indices
    plates: tuple[Plate, ...]
    plate_nodes: tuple[Indices, ...]  # the node under each of a plate's own nodes
    ties: Indices  # pairs of nodes that a panel holds rigidly together

    def edges(self, pieces: Indices) -> tuple[Indices, Indices]:
        """The pieces' edges between neighbouring nodes: the place in `pieces`, and both nodes."""
        return _edges(self.chains, self.chain_bounds, pieces)

    def by_plate(self, panels: Indices) -> dict[Plate, list[int]]:
        """The places in `panels` of those that have each plate."""
        found: dict[Plate, list[int]] = {}
        for place, panel in enumerate(panels.tolist()):
            found.setdefault(self.plates[panel], []).append(place)
        return found


@dataclass(frozen=True, slots=True)
class Roles:
    """What the wires stand for."""

    held: Mask  # pieces that are a beam, a support or a fold between panels
    bedded: Mask  # pieces that lie on a line support
    clamped: Mask  # those of them that cannot turn
    props: Mask  # points of lines and supports
    pins: dict[int, list[Indices]]  # by piece: a line's pinned end, and the piece's other end


def _edges(chains: Indices, chain_bounds: Indices, pieces: Indices) -> tuple[Indices, Indices]:
    owner, place = ranges(chain_bounds[pieces], chain_bounds[pieces + 1] - 1)
    return owner, np.stack([chains[place], chains[place + 1]], axis=1)


def mesh_panels(
    sheets: Sheets, wires: Wires, roles: Roles, loads: dict[str, Array], size_mm: float | None
) -> Meshes:
    """`loads` are the segments of the line loads on each element."""
    count = len(sheets.panels)
    own_points, own_pieces = split(*wires.panel_points, count), split(*wires.panel_pieces, count)
    mesher = _Mesher(sheets, wires, roles, size_mm)
    own_grids = [
        mesher.grid(
            n, own_points[n], own_pieces[n], loads.get(panel.element_id, np.empty((0, 2, 3)))
        )
        for n, panel in enumerate(sheets.panels)
    ]
    shared, chains, chain_bounds = _divide(wires, mesher.cuts(own_grids, own_pieces))
    points, total = [shared], len(shared)
    plates, plate_nodes, ties = [], [], [np.empty((0, 2), dtype=np.int64)]
    for n, pieces in enumerate(own_pieces):
        owner, edges = _edges(chains, chain_bounds, pieces)
        held = roles.held[pieces][owner]
        vertices, flat, edges = _canonical(sheets, n, shared, own_points[n], edges, edges[held])
        joints = mesher.joints(n, vertices, edges[held], pieces)
        plate = mesher.plate(n, flat, edges, joints, own_grids[n])
        given = vertices[np.unique(plate.mesh.point_of, return_index=True)[1]]
        points.append(sheets.world(n, plate.mesh.points[len(given) :]))
        nodes = np.concatenate([given, total + np.arange(len(points[-1]))])
        total += len(points[-1])
        plates.append(plate)
        plate_nodes.append(nodes[plate.node_point])
        if len(given) < len(vertices):
            ties.append(np.stack([vertices, given[plate.mesh.point_of]], axis=1))
    return Meshes(
        np.concatenate(points),
        chains,
        chain_bounds,
        tuple(plates),
        tuple(plate_nodes),
        np.concatenate(ties),
    )


def _canonical(
    sheets: Sheets, panel: int, points: Array, own: Indices, edges: Indices, first: Indices
) -> tuple[Indices, Array, Indices]:
    """A panel's vertices in an order that depends on its shape alone, and its edges among them."""
    vertices = np.union1d(own, edges)
    flat = sheets.flat(panel, points[vertices])
    later = np.ones(len(vertices), dtype=bool)
    later[np.searchsorted(vertices, first)] = False
    order = np.lexsort((*np.round(flat, 1).T, later))
    edges = np.sort(np.argsort(order)[np.searchsorted(vertices, edges)], axis=1)
    return vertices[order], flat[order], edges


def _divide(wires: Wires, cuts: list[Array]) -> tuple[Array, Indices, Indices]:
    counts = np.array([len(shares) for shares in cuts], dtype=np.int64)
    start, end = wires.points[np.repeat(wires.pieces, counts, axis=0).T]
    between = start + np.concatenate([[], *cuts])[:, None] * (end - start)
    chain_bounds = np.concatenate([[0], np.cumsum(counts + 2)])
    chains = np.full(chain_bounds[-1], -1)
    chains[chain_bounds[:-1]], chains[chain_bounds[1:] - 1] = wires.pieces.T
    chains[chains < 0] = len(wires.points) + np.arange(len(between))
    return np.concatenate([wires.points, between]), chains, chain_bounds


class _Mesher:
    """Works out the grid and the plate of each distinct panel once."""

    def __init__(self, sheets: Sheets, wires: Wires, roles: Roles, size_mm: float | None) -> None:
        self._sheets, self._wires, self._roles, self._size_mm = sheets, wires, roles, size_mm
        self._is_slab = sheets.is_slab
        self._shapes = shapely.to_wkb(sheets.polygons)
        self._grids: dict[Hashable, grids.Grid] = {}
        self._meshed: dict[Hashable, Plate] = {}  # whatever their material
        self._plates: dict[Hashable, Plate] = {}

    def grid(self, panel: int, own: Indices, pieces: Indices, loads: Array) -> grids.Grid:
        ends = self._wires.pieces[pieces]
        own, flat, ends = _canonical(self._sheets, panel, self._wires.points, own, ends, own)
        order = np.lexsort(ends.T)
        ends, held, props = ends[order], self._roles.held[pieces][order], self._roles.props[own]
        loads = self._sheets.flat(panel, loads)
        arrays = (flat, ends, held, props, loads)
        kind = bool(self._is_slab[panel]), bool(self._roles.clamped[pieces].any())
        # Struts load a beam at their nodes alone, which must be close for its shear to be right.
        given = self._size_mm or (0 if self._sheets.panels[panel].spans else grids.WALL_SIZES_MM[0])
        key = (self._shapes[panel], kind, given, *(a.tobytes() for a in arrays))
        if key not in self._grids:
            polygon = self._sheets.polygons[panel]
            props[ends[held]] = False
            bay = grids.bay_width(polygon, flat[ends], flat[props])
            size = given or grids.element_size(bay, flat[ends], *kind)
            lines = grids.grid_lines(polygon, flat, ends, held, loads, size)
            self._grids[key] = grids.Grid(size, bay, lines)
        return self._grids[key]

    def cuts(self, own_grids: list[grids.Grid], own_pieces: list[Indices]) -> list[Array]:
        """A piece follows the grid of the finest slab that it lies in, else of the finest wall."""
        ends = self._wires.points[self._wires.pieces]
        cuts: dict[int, Array] = {}
        for panel in np.lexsort(
            (np.array([g.size_mm for g in own_grids]), ~self._is_slab)
        ).tolist():
            pieces = [piece for piece in own_pieces[panel].tolist() if piece not in cuts]
            for piece, flat in zip(pieces, self._sheets.flat(panel, ends[pieces]), strict=True):
                cuts[piece] = own_grids[panel].cuts(*flat)
        for piece in np.flatnonzero(self._roles.bedded).tolist():
            length = float(norm(ends[piece, 1] - ends[piece, 0]))
            cuts.setdefault(piece, grids.even_cuts(length, _BED_SPACING_MM))
        uncut = np.empty(0)
        return [cuts.get(piece, uncut) for piece in range(len(ends))]

    def joints(self, panel: int, vertices: Indices, held: Indices, pieces: Indices) -> Joints:
        sheets, own = self._sheets, pieces.tolist() if self._is_slab[panel] else []
        hinges = sheets.flat(panel, np.reshape(sheets.panels[panel].hinges, (-1, 2, 3)))
        pinned = [ends for piece in own for ends in self._roles.pins.get(piece, ())]
        ends = np.array(pinned, dtype=np.int64).reshape(-1, 2)
        pins = np.nonzero(ends[:, :1] == vertices)[1]
        along = np.diff(sheets.flat(panel, self._wires.points[ends]), axis=1)[:, 0]
        axes = along[:, ::-1] * [-1, 1] / norm(along)[:, None]
        order = np.lexsort((*np.round(axes, 3).T, pins))
        return Joints(held[np.lexsort(held.T)], hinges, pins[order], axes[order])

    def plate(
        self, number: int, flat: Array, edges: Indices, joints: Joints, grid: grids.Grid
    ) -> Plate:
        panel, polygon = self._sheets.panels[number], self._sheets.polygons[number]
        material = (panel.thickness_mm, panel.modulus_mpa, panel.poisson, panel.bending_factor)
        arrays = (
            flat,
            edges[np.lexsort(edges.T)],
            joints.held,
            joints.hinges,
            joints.pins,
            joints.pin_axes,
        )
        key = (id(grid), *(a.tobytes() for a in arrays))
        if key not in self._meshed:
            mesh = triangulate(polygon, flat, edges, grid)
            self._meshed[key] = make_plate(panel, polygon, grid, mesh, joints)
        meshed = self._meshed[key]
        kind = (meshed, material, panel.one_way, panel.twisting, panel.spans)
        if kind not in self._plates:
            self._plates[kind] = replace(meshed, panel=panel)
        return self._plates[kind]
