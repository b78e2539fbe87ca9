"""Triangle meshes: making, measuring and slicing them."""

from collections.abc import Sequence
from functools import lru_cache
from typing import cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_mapping.reading.transforms import axes_matrix, cross, moved
from renfort.analysis.points import dot
from renfort.arrays import Array, Indices, Mask, Ring
from renfort.building import Solid

WELD_MM = 0.01
NEXT, LAST = [1, 2, 0], [2, 0, 1]


def area_vectors(solid: Solid) -> Array:
    """Each triangle's normal times its area."""
    corners = solid.vertices[solid.triangles]
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return np.asarray(a[:, NEXT] * b[:, LAST] - a[:, LAST] * b[:, NEXT]) / 2


def volume(solid: Solid) -> float:
    """Negative where the normals point inwards."""
    arms = solid.vertices[solid.triangles[:, 0]] - solid.vertices[0]
    return float((area_vectors(solid) * arms).sum() / 3)


def outward(solid: Solid) -> Solid:
    if volume(solid) >= 0:
        return solid
    return Solid(vertices=solid.vertices, triangles=solid.triangles[:, ::-1].copy())


def transformed(solid: Solid, matrix: Array) -> Solid:
    x, y, z = matrix[:3, :3].tolist()
    mirrored = dot(cross(x, y), z) < 0
    triangles = solid.triangles[:, ::-1].copy() if mirrored else solid.triangles
    return Solid(vertices=moved(matrix, solid.vertices), triangles=triangles)


def joined(solids: Sequence[Solid]) -> Solid:
    if len(solids) == 1:
        return solids[0]
    starts = np.cumsum([0, *(len(solid.vertices) for solid in solids)])
    return Solid(
        vertices=np.concatenate([solid.vertices for solid in solids]),
        triangles=np.concatenate([s.triangles + at for s, at in zip(solids, starts, strict=False)]),
    )


def edges(triangles: Indices) -> Indices:
    """Three for each triangle, in its sense."""
    return np.stack([triangles, triangles[:, NEXT]], axis=2).reshape(-1, 2)


def components(count: int, links: Indices) -> Indices:
    """A label for each of `count` nodes, the same for those that are linked."""
    from scipy.sparse import coo_array, csgraph  # slow to import, and many models have no mesh

    graph = coo_array((np.ones(len(links)), (links[:, 0], links[:, 1])), shape=(count, count))
    return csgraph.connected_components(graph, directed=False)[1].astype(np.int64)


def welded(solid: Solid) -> Solid:
    """With each corner once, and no unused corner or collapsed triangle."""
    corners = solid.vertices[solid.triangles.ravel()]
    cells = np.round(corners / WELD_MM).astype(np.int64)
    _, first, index = np.unique(cells, axis=0, return_index=True, return_inverse=True)
    triangles = index.reshape(-1, 3)
    whole = (triangles != triangles[:, NEXT]).all(axis=1)
    return Solid(vertices=corners[first], triangles=triangles[whole])


def rewound(solid: Solid) -> Solid:
    """A welded shell with all its triangles in one sense, whatever the exporter wrote."""
    sides = edges(solid.triangles)
    keys = sides.min(axis=1) * len(solid.vertices) + sides.max(axis=1)
    _, index, counts = np.unique(keys, return_inverse=True, return_counts=True)
    shared = np.flatnonzero(counts[index] == 2)
    a, b = shared[np.argsort(keys[shared], kind="stable")].reshape(-1, 2).T
    opposed = sides[a, 0] == sides[b, 0]
    if not opposed.any():
        return outward(solid)
    # Each triangle is two nodes, as it is and turned over; neighbours link the two that agree.
    count = len(solid.triangles)
    links = np.column_stack([a // 3, b // 3 + count * opposed])
    labels = components(2 * count, np.vstack([links, (links + count) % (2 * count)]))
    turn = (labels[:count] > labels[count:])[:, None]
    triangles = np.where(turn, solid.triangles[:, ::-1], solid.triangles)
    return outward(Solid(vertices=solid.vertices, triangles=triangles))


def face_triangles(vertices: Array, loops: Sequence[Sequence[int]]) -> list[Sequence[int]]:
    """Triangles for a flat face, in the sense of its first loop; the other loops are holes."""
    outer = loops[0]
    if len(loops) == 1 and len(outer) == 3:
        return [outer]
    points = vertices[list(outer)] - vertices[outer[0]]
    sides = np.concatenate([points[1:], points[:1]]) - points
    after = np.concatenate([sides[1:], sides[:1]])
    normal = (points[:, NEXT] * sides[:, LAST] - points[:, LAST] * sides[:, NEXT]).sum(axis=0)
    if not normal.any():
        return []
    turns = (sides[:, NEXT] * after[:, LAST] - sides[:, LAST] * after[:, NEXT]) @ normal
    if len(loops) == 1 and (turns > 0).all():
        return [(outer[0], outer[at], outer[at + 1]) for at in range(1, len(outer) - 1)]
    plane = axes_matrix((0, 0, 0), tuple(normal))[:3, :2]
    rings = [vertices[list(loop)] @ plane for loop in loops]
    flat, indices = np.concatenate(rings), np.concatenate(loops)
    index = dict(zip(map(tuple, flat.tolist()), indices.tolist(), strict=True))
    face = shapely.make_valid(shapely.Polygon(rings[0], rings[1:]), method="structure")
    parts = shapely.orient_polygons(shapely.constrained_delaunay_triangles(face))
    corners = [
        index[x, y] if (x, y) in index else int(indices[np.abs(flat - (x, y)).sum(axis=1).argmin()])
        for x, y in shapely.get_coordinates(parts).tolist()
    ]
    return [corners[at : at + 3] for at in range(0, len(corners), 4)]


def prism(rings: Sequence[Ring], sweep: Sequence[float]) -> Solid:
    """An outline and its holes in the plane z = 0, swept along a vector."""
    base, triangles = _prism_base(tuple(rings))
    triangles = triangles if sweep[2] > 0 else triangles[:, ::-1].copy()
    return Solid(vertices=np.concatenate([base, base + sweep]), triangles=triangles)


@lru_cache(maxsize=256)
def _prism_base(rings: tuple[Ring, ...]) -> tuple[Array, Indices]:
    base = np.array([(x, y, 0.0) for ring in rings for x, y in ring])
    loops: list[list[int]] = []
    for ring in rings:
        loop = list(range(start := sum(map(len, loops)), start + len(ring)))
        loops.append(loop if shapely.LinearRing(ring).is_ccw != bool(loops) else loop[::-1])
    cap, top = np.array(face_triangles(base, loops), dtype=np.int64), len(base)
    sides = [(a, b) for loop in loops for a, b in zip(loop, [*loop[1:], loop[0]], strict=True)]
    walls = [each for a, b in sides for each in ((a, b, b + top), (a, b + top, a + top))]
    return base, np.concatenate([cap[:, ::-1], cap + top, np.array(walls, dtype=np.int64)])


def slice_at(pieces: Sequence[Solid], level: float) -> BaseGeometry:
    """The area that the pieces occupy in the plane z = level."""
    areas = [_slice(piece, level) for piece in pieces]
    if len(areas) == 1:
        return areas[0]
    # Closing hairline gaps makes one area of solids that touch.
    grown = shapely.union_all(shapely.buffer(areas, 0.1, join_style="mitre"))
    return grown.buffer(-0.1, join_style="mitre")


def _slice(solid: Solid, level: float) -> BaseGeometry:
    ends = solid.vertices[edges(solid.triangles)]
    above = ends[:, :, 2] > level
    crossing = above[:, 0] != above[:, 1]
    if not crossing.any():
        return shapely.Polygon()
    # Always from below, so that the two triangles of an edge give the very same point.
    ends = np.where(above[crossing, :1, None], ends[crossing, ::-1], ends[crossing])
    low, high = ends[:, 0], ends[:, 1]
    points = low[:, :2] + (high - low)[:, :2] * (level - low[:, 2:]) / (high - low)[:, 2:]
    lines = cast(BaseGeometry, shapely.multilinestrings(points.reshape(-1, 2, 2)))
    areas, *loose = shapely.polygonize_full([lines])
    if not shapely.is_empty(loose).all():  # corners that nearly meet, or faces that cross
        lines = shapely.union_all(shapely.snap(lines, lines, 0.1), grid_size=WELD_MM)
        areas = shapely.polygonize([lines])
    faces = shapely.get_parts(areas)
    if len(faces) > 1:
        inner = shapely.get_coordinates(shapely.point_on_surface(faces))
        faces = faces[contains(solid, np.column_stack([inner, np.full(len(inner), level)]))]
    return shapely.union_all(faces).simplify(WELD_MM)


def contains(solid: Solid, points: Array) -> Mask:
    """By the winding number, which forgives small gaps and shells that overlap."""
    corners = np.ascontiguousarray(solid.vertices[solid.triangles].transpose(1, 2, 0))
    a, b, c = (corner[:, None] - points.T[:, :, None] for corner in corners)  # axis, point, face
    la, lb, lc = (np.sqrt(_dots(arm, arm)) for arm in (a, b, c))
    triple = sum(a[i] * (b[j] * c[k] - b[k] * c[j]) for i, j, k in ((0, 1, 2), NEXT, LAST))
    below = la * lb * lc + _dots(a, b) * lc + _dots(b, c) * la + _dots(c, a) * lb
    angles = np.arctan2(triple, below)
    return np.asarray(np.abs(angles.sum(axis=1)) > np.pi)


def _dots(a: Array, b: Array) -> Array:
    return np.asarray(a[0] * b[0] + a[1] * b[1] + a[2] * b[2])


def polygons(area: BaseGeometry, least_mm2: float = 1.0) -> list[shapely.Polygon]:
    """The connected parts of an area, from the largest."""
    if isinstance(area, shapely.Polygon):
        return [area] if area.area >= least_mm2 else []
    parts = [each for each in shapely.get_parts(area) if each.area >= least_mm2]
    return sorted(parts, key=lambda each: (-round(each.area), each.bounds))


def ring(line: shapely.LinearRing) -> Ring:
    """Rounded to a micrometre, so that like elements are equal wherever they stand."""
    return tuple((round(x, 3) + 0.0, round(y, 3) + 0.0) for x, y in line.coords[:-1])


def across(solid: Solid) -> Array:
    """A matrix whose z is normal to the solid's largest triangle."""
    vectors = area_vectors(solid)
    return axes_matrix((0, 0, 0), tuple(vectors[np.linalg.norm(vectors, axis=1).argmax()]))


def is_prism(solid: Solid) -> bool:
    """Whether it has one and the same slice at every z."""
    levels = solid.vertices[:, 2]
    if np.minimum(levels - levels.min(), levels.max() - levels).max() > 0.1:
        return False
    vectors = area_vectors(solid)
    upright = np.ptp(levels[solid.triangles], axis=1) > 0.1
    return bool(np.abs(vectors[upright, 2]).sum() <= 1e-4 * np.abs(vectors[~upright, 2]).sum())
