"""A meshed panel in its own axes. Like panels share one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.sparse import coo_array, csr_array
from shapely.geometry.base import BaseGeometry

from renfort.analysis.fem import shells
from renfort.analysis.fem.grids import Grid
from renfort.analysis.fem.mesh import SNAP_MM, Mesh, edge_keys, twins
from renfort.analysis.fem.proximity import Shapes, components, norm, project
from renfort.analysis.skeleton import Panel
from renfort.arrays import Array, Indices, Mask

RIM_MM = 300.0  # a narrower part of a panel is not freed by a hinge: it would only flap
_KINK = 0.05  # the sine of the angle from which two hinges at a node free both rotations


@dataclass(frozen=True, slots=True)
class Joints:
    """How a panel meets other things, in its own coordinates and by the vertices of its mesh."""

    held: Indices  # edges on beams, walls and supports
    hinges: Array  # segments
    pins: Indices  # the pinned ends of its beams: there it must not take their moment instead
    pin_axes: Array


@dataclass(frozen=True, eq=False)
class Plate:
    """A mesh point has a node on each side of a hinge, beam or wall, where moments may jump."""

    panel: Panel  # one of those that share it: for the thickness and the material only
    polygon: BaseGeometry
    grid: Grid
    mesh: Mesh
    node_point: Indices
    blocks: tuple[Indices, ...]  # the nodes of the triangles and of the quads, where there are any
    released: Indices  # nodes that turn freely about...
    release_axes: Array  # ...these directions

    @cached_property
    def nodes(self) -> Array:
        return self.mesh.points[self.node_point]

    def elements(self) -> list[shells.Elements]:
        return [shells.elements(self.nodes[block], self.panel) for block in self.blocks]

    @cached_property
    def _cells(self) -> Indices:
        """Four nodes for every element: a triangle has its last one twice."""
        return np.concatenate([block[:, [0, 1, 2, -1]] for block in self.blocks])

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(np.asarray(shapely.polygons(self.nodes[self._cells])))

    @cached_property
    def tributary(self) -> tuple[Indices, Array]:
        """The nodes, and their shares of the area."""
        return self._lumped(np.arange(len(self._cells)), self._tree.geometries, self.polygon.area)

    def tributary_within(self, region: BaseGeometry) -> tuple[Indices, Array]:
        """The same, of the area that lies in the region."""
        cell = np.sort(self._tree.query(region, "intersects"))
        parts = self._tree.geometries[cell]
        cut = ~shapely.covers(region, parts)
        parts[cut] = shapely.intersection(parts[cut], region)
        solid = shapely.area(parts) > 0
        return self._lumped(cell[solid], parts[solid], self.polygon.intersection(region).area)

    def _lumped(self, cell: Indices, parts: Shapes, total: float) -> tuple[Indices, Array]:
        nodes, shares = self._shares(cell, shapely.get_coordinates(shapely.centroid(parts)))
        nodes, place = np.unique(nodes.ravel(), return_inverse=True)
        areas = np.bincount(place, (shares * shapely.area(parts)[:, None]).ravel())
        return nodes, areas * total / max(areas.sum(), 1e-9)

    def shares(self, points: Array) -> tuple[Indices, Array]:
        """For each point, the four nodes of its element or of the nearest, and their weights."""
        spots = np.asarray(shapely.points(points))
        point, cell = self._tree.query(spots, "intersects")
        found = np.full(len(points), len(self._cells))
        np.minimum.at(found, point, cell)
        missed = np.flatnonzero(found == len(self._cells))
        point, cell = self._tree.query_nearest(spots[missed])
        np.minimum.at(found, missed[point], cell)
        return self._shares(found, points)

    def _shares(self, cell: Indices, points: Array) -> tuple[Indices, Array]:
        nodes = self._cells[cell]
        corners = self.nodes[nodes]
        sides = (corners[:, [1, 3]] - corners[:, :1]).mT
        r, s = np.linalg.solve(sides, (points - corners[:, 0])[:, :, None])[:, :, 0].T
        of_triangles = np.vstack([shells.shape_functions(3, r, s), 0 * r])
        shares = np.where(nodes[:, 2] == nodes[:, 3], of_triangles, shells.shape_functions(4, r, s))
        shares = np.maximum(shares.T, 0)
        return nodes, shares / shares.sum(axis=1, keepdims=True)


def freedoms(nodes: Indices, own: Indices, per_node: int = 6) -> Indices:
    """The numbers of these freedoms of each element's nodes, a row for each element."""
    return (per_node * nodes[:, :, None] + own).reshape(len(nodes), nodes.shape[1] * len(own))


def scatter(matrices: Array, rows: Indices, columns: Indices, shape: tuple[int, int]) -> csr_array:
    """The sum of small matrices, each at its own rows and columns."""
    item, row, column = np.unravel_index(np.flatnonzero(matrices != 0), matrices.shape)
    places = rows[item, row].astype(np.int32), columns[item, column].astype(np.int32)
    return coo_array((matrices[item, row, column], places), shape=shape).tocsr()


def make_plate(
    panel: Panel, polygon: BaseGeometry, grid: Grid, mesh: Mesh, joints: Joints
) -> Plate:
    blocks = [block for block in (mesh.triangles, mesh.quads) if len(block)]
    # The elements' corners are numbered through, and a side has the number of its first corner.
    point = np.concatenate([mesh.triangles.ravel(), mesh.quads.ravel()])
    corners = [
        first + np.arange(block.size).reshape(block.shape)
        for block, first in zip(blocks, (0, mesh.triangles.size), strict=False)
    ]
    following = np.concatenate([point[:0], *(np.roll(c, -1, axis=1).ravel() for c in corners)])
    ends = np.column_stack([point, point[following]])
    keys = edge_keys(ends, len(mesh.points))
    pairs = twins(keys)
    direction = _hinge_directions(mesh.points[ends], joints.hinges)
    hinged = norm(direction) > 0
    cut = hinged | np.isin(keys, edge_keys(mesh.point_of[joints.held], len(mesh.points)))
    one, other = pairs[~cut[pairs[:, 0]]].T
    joined = np.column_stack([np.r_[one, other], following[np.r_[other, one]]])
    first, node = np.unique(components(len(point), joined), return_inverse=True)
    if hinged.any():
        hinged &= ~_in_rim(mesh.points[ends], following, pairs, hinged)
    pin, pinned = np.nonzero(mesh.point_of[joints.pins, None] == point[first])
    released, axes = _releases(
        np.r_[node[hinged], node[following[hinged]], pinned],
        np.r_[direction[hinged], direction[hinged], joints.pin_axes[pin]],
    )
    nodes = tuple(node[block] for block in corners)
    return Plate(panel, polygon, grid, mesh, point[first], nodes, released, axes)


def _hinge_directions(sides: Array, hinges: Array) -> Array:
    """For each side, the direction of the hinge that it lies on, or zero."""
    directions = np.zeros((len(sides), 2))
    run = sides[:, 1] - sides[:, 0]
    for start, end in hinges[norm(hinges[:, 1] - hinges[:, 0]) > 0]:
        along = (end - start) / norm(end - start)
        on = (project(sides, start, end)[1] <= SNAP_MM).all(axis=1)
        directions[on & (np.abs(run @ along) > 0.7 * norm(run))] = along
    return directions


def _in_rim(sides: Array, following: Indices, pairs: Indices, hinged: Mask) -> Mask:
    """The sides of narrow parts that inner hinges cut off."""
    around = np.stack([np.arange(len(sides)), following], axis=1)
    part = components(len(sides), np.concatenate([around, pairs[~hinged[pairs[:, 0]]]]))
    swept = sides[:, 0, 0] * sides[:, 1, 1] - sides[:, 0, 1] * sides[:, 1, 0]
    inner = hinged & np.isin(np.arange(len(sides)), pairs)
    lengths = np.bincount(part, norm(sides[:, 1] - sides[:, 0]) * inner)
    return np.asarray((np.bincount(part, swept) / 2 < RIM_MM * lengths)[part])


def _releases(nodes: Indices, directions: Array) -> tuple[Indices, Array]:
    unique, first, owner = np.unique(nodes, return_index=True, return_inverse=True)
    axes = directions[first]
    square = axes[:, ::-1] * [-1, 1]
    both = np.unique(owner[np.abs((directions * square[owner]).sum(axis=1)) > _KINK])
    return np.r_[unique, unique[both]], np.concatenate([axes, square[both]])
