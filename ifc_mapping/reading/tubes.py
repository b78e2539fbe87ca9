"""The centre line and diameter of a bar that was exported as a mesh."""

from collections.abc import Iterator

import numpy as np

from ifc_mapping.reading import meshes
from ifc_mapping.reading.boxes import grouped
from ifc_mapping.reading.nesting import UnreadableError
from renfort.arrays import Array, Indices
from renfort.building import Solid

FLAT = 0.9999  # the cosine between two triangles of one face
MOST_TRIES = 8


def centrelines(solid: Solid) -> Iterator[tuple[Array, float]]:
    """One for each connected tube of a welded mesh."""
    labels = meshes.components(len(solid.vertices), meshes.edges(solid.triangles))
    owners = labels[solid.triangles[:, 0]]
    order = np.argsort(owners, kind="stable")
    for _, faces in grouped(owners[order], order):
        used, triangles = np.unique(solid.triangles[faces], return_inverse=True)
        tube = Solid(vertices=solid.vertices[used], triangles=triangles.reshape(-1, 3))
        found = _straight(tube.vertices) or _by_rings(tube)
        if found is None:
            raise UnreadableError("not a tube")
        yield found


def _straight(vertices: Array) -> tuple[Array, float] | None:
    centre = vertices.mean(axis=0)
    axes = np.linalg.svd(vertices - centre, full_matrices=False)[2]
    local = (vertices - centre) @ axes.T
    radii = np.hypot(local[:, 1], local[:, 2])
    radius = float(radii.max())
    rim = radii[radii > 0.2 * radius]  # without the middles of the ends
    if rim.min() < 0.95 * radius or np.ptp(local[:, 0]) < 6 * radius or radius > 30:
        return None
    ends = np.array([local[:, 0].min(), local[:, 0].max()])
    return centre + np.outer(ends, axes[0]), round(2 * float(rim.mean()), 1)


def _by_rings(tube: Solid) -> tuple[Array, float] | None:
    """A swept mesh is a stack of like rings: from the rim of one end, each is an edge further."""
    from scipy.sparse import coo_array, csgraph  # slow to import, and many models have no mesh

    a, b = meshes.edges(tube.triangles).T
    count = len(tube.vertices)
    graph = coo_array((np.ones(len(a)), (a, b)), shape=(count, count)).tocsr()
    for rim, radius in _rims(tube):
        steps = csgraph.dijkstra(graph, directed=False, indices=rim, unweighted=True, min_only=True)
        arms = np.linalg.norm(tube.vertices - tube.vertices[rim].mean(axis=0), axis=1)
        kept = arms > 0.2 * radius
        rings = steps[kept].astype(np.int64)
        sizes = np.bincount(rings)
        whole = sizes == len(rim)
        if len(sizes) > 2 and whole[:-1].all():
            sums = [np.bincount(rings, column) for column in tube.vertices[kept].T]
            return (np.column_stack(sums) / sizes[:, None])[whole], round(2 * radius, 1)
    return None


def _rims(tube: Solid) -> list[tuple[Indices, float]]:
    """Corners that may bound an end, with their radius: round flat faces, and open edges."""
    sides = np.sort(meshes.edges(tube.triangles), axis=1)
    keys = sides[:, 0] * len(tube.vertices) + sides[:, 1]
    order = np.argsort(keys, kind="stable")
    twins = np.flatnonzero(np.diff(keys[order]) == 0)
    first, second = order[twins], order[twins + 1]
    vectors = meshes.area_vectors(tube)
    normals = vectors / np.maximum(np.linalg.norm(vectors, axis=1), 1e-12)[:, None]
    flat = np.abs((normals[first // 3] * normals[second // 3]).sum(axis=1)) > FLAT
    faces = meshes.components(len(normals), np.column_stack([first, second])[flat] // 3)
    labels = np.repeat(faces, 3)
    free = np.setdiff1d(order, np.concatenate([first, second]))
    loops = meshes.components(len(tube.vertices), sides[free])
    labels[free] = len(normals) + loops[sides[free, 0]]
    bounding = np.concatenate([free, first[~flat], second[~flat]])
    bounding = bounding[np.argsort(labels[bounding], kind="stable")]
    groups = sorted(
        (each for _, each in grouped(labels[bounding], bounding)), key=len, reverse=True
    )
    rims = []
    for group in (each for each in groups if len(each) == len(groups[0]) or len(each) > 4):
        rim = np.unique(sides[group])
        radii = np.linalg.norm(tube.vertices[rim] - tube.vertices[rim].mean(axis=0), axis=1)
        if radii.min() > 0.95 * radii.max():
            rims.append((rim, float(radii.mean())))
    return sorted(rims, key=lambda each: (-len(each[0]), each[1]))[:MOST_TRIES]
