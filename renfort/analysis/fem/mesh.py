"""One panel's mesh: rectangles wherever the grid allows, and Delaunay triangles elsewhere."""

from dataclasses import dataclass

import numpy as np
import pythoncdt as cdt
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.fem.grids import Grid
from renfort.analysis.fem.proximity import components, merge, norm
from renfort.analysis.fem.sheets import DECIMALS
from renfort.arrays import Array, Indices, Mask

SNAP_MM = 25.0  # nodes of one panel that are closer than this are tied rigidly
_THINNEST_MM = 0.5  # a thinner triangle would only bring rounding errors
_CLEARANCE = 0.29  # of the element size, between a grid node and a given edge


@dataclass(frozen=True, slots=True)
class Mesh:
    points: Array
    triangles: Indices  # anticlockwise, as the quadrilaterals are
    quads: Indices
    point_of: Indices  # for each given vertex; these come first among the points


def edge_keys(ends: Indices, count: int) -> Indices:
    """One number for each edge, whichever way it runs."""
    return np.asarray(ends.min(axis=-1) * count + ends.max(axis=-1))


def triangulate(polygon: BaseGeometry, vertices: Array, edges: Indices, grid: Grid) -> Mesh:
    """A mesh that has these vertices and edges. Of close vertices, the first stands for all."""
    first, point_of = merge(vertices, SNAP_MM)
    given = vertices[first]
    edges = np.unique(np.sort(point_of[edges], axis=1), axis=0)
    edges = edges[edges[:, 0] != edges[:, 1]]
    points = np.concatenate([given, _seeds(polygon, given, edges, grid)])
    points, triangles, fixed = _delaunay(points, edges)
    triangles = triangles[_inside(polygon, points, triangles, fixed)]
    return Mesh(points, *_pair(points, triangles, fixed), point_of)


def twins(keys: Indices) -> Indices:
    """The pairs of places that hold the same key: the two sides of each inner edge."""
    order = np.argsort(keys, kind="stable")
    shared = np.flatnonzero(np.diff(keys[order]) == 0)
    return np.column_stack([order[shared], order[shared + 1]])


def _inside(polygon: BaseGeometry, points: Array, triangles: Indices, fixed: Indices) -> Mask:
    """Triangles count by the regions that fixed edges enclose, as snapping moves the outline."""
    ends = np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2)
    keys = edge_keys(ends, len(points)).ravel()
    is_open, pairs = ~np.isin(keys, edge_keys(fixed, len(points))), twins(keys)
    region = components(len(triangles), pairs[is_open[pairs[:, 0]]] // 3)
    is_open[pairs] = False
    sides = points[ends[:, :, 1]] - points[triangles]
    twice_area = sides[:, 0, 0] * sides[:, 1, 1] - sides[:, 0, 1] * sides[:, 1, 0]
    covered = shapely.contains_xy(polygon, *points[triangles].mean(axis=1).T)
    solid = np.bincount(region, np.where(covered, twice_area, -twice_area)) > 0
    solid[region[np.flatnonzero(is_open) // 3]] = False
    return np.asarray(solid[region] & (twice_area > _THINNEST_MM * norm(sides).max(axis=1)))


def _seeds(polygon: BaseGeometry, given: Array, edges: Indices, grid: Grid) -> Array:
    seeds = np.round(np.stack(np.meshgrid(*grid.lines), axis=-1).reshape(-1, 2), DECIMALS)
    seeds = seeds[shapely.contains_xy(polygon, *seeds.T)]
    obstacles = np.concatenate([shapely.linestrings(given[edges]), shapely.points(given)])
    clearance = max(_CLEARANCE * grid.size_mm, SNAP_MM)
    crowded = shapely.STRtree(obstacles).query(shapely.points(seeds), "dwithin", clearance)[0]
    return np.delete(seeds, crowded, axis=0)


def _delaunay(points: Array, edges: Indices) -> tuple[Array, Indices, Indices]:
    """The points, the triangles of their hull, and the edges, cut where they meet others."""
    if len(points) < 3:
        return points, np.empty((0, 3), dtype=np.int64), edges
    mesh = cdt.Triangulation(
        cdt.VertexInsertionOrder.AS_PROVIDED, cdt.IntersectingConstraintEdges.TRY_RESOLVE, 1e-3
    )
    mesh.insert_vertices(points.ravel().data)
    mesh.insert_edges(edges.astype(np.uint32).ravel().data)
    mesh.erase_super_triangle()
    vertices = mesh.vertices_array()
    triangles = mesh.triangles_array()["vertices"].astype(np.int64).reshape(-1, 3)
    fixed = np.array([(edge.v1, edge.v2) for edge in mesh.fixed_edges_iter()], dtype=np.int64)
    return np.stack([vertices["x"], vertices["y"]], axis=1), triangles, fixed.reshape(-1, 2)


def _pair(points: Array, triangles: Indices, fixed: Indices) -> tuple[Indices, Indices]:
    """Join two triangles on their longest side where they make nearly a parallelogram."""
    lengths = norm(points[np.roll(triangles, -1, axis=1)] - points[triangles])
    turns = (np.round(lengths, 2).argmax(axis=1)[:, None] + np.arange(3)) % 3
    triangles = np.take_along_axis(triangles, turns, axis=1)
    keys = edge_keys(triangles[:, :2], len(points))
    one, other = twins(keys).T
    quads = np.stack([triangles[one, 0], triangles[other, 2], *triangles[one, 1:].T], axis=1)
    a, b, c, d = points[quads.T]
    regular = norm(a + c - b - d) < 0.05 * lengths[one].min(axis=1, initial=np.inf)
    regular &= norm(b - d) > 0.7 * norm(a - c)
    regular &= ~np.isin(keys[one], edge_keys(fixed, len(points)))
    return np.delete(triangles, np.r_[one[regular], other[regular]], axis=0), quads[regular]
