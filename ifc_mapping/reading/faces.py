"""Tessellations, faceted BReps and surface models, read without the kernel."""

from collections.abc import Sequence

import numpy as np
from ifcopenshell import entity_instance

from ifc_mapping.reading.meshes import face_triangles
from ifc_mapping.reading.transforms import coordinates
from renfort.arrays import Array, Vector
from renfort.building import Solid

Loops = list[list[int]]


def face_set(item: entity_instance, scale: float) -> Solid | None:
    """None for an item that is not made of flat faces."""
    name = item.is_a()
    if name == "IfcTriangulatedFaceSet":
        triangles = np.array(item.CoordIndex, dtype=np.int64) - 1
        return Solid(vertices=_listed(item) * scale, triangles=triangles)
    if name == "IfcPolygonalFaceSet":
        return _solid(_listed(item) * scale, [_indexed_loops(face) for face in item.Faces])
    if name == "IfcFacetedBrep":
        return _shells([item.Outer], scale)
    if name in ("IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel"):
        return _shells(item[0], scale)
    return None


def _listed(item: entity_instance) -> Array:
    points = np.array(item.Coordinates.CoordList, dtype=float)
    order = getattr(item, "PnIndex", None)
    return points[np.array(order) - 1] if order else points


def _indexed_loops(face: entity_instance) -> Loops:
    loops = [face[0], *(face[1] if len(face) > 1 else ())]
    return [[index - 1 for index in loop] for loop in loops]


def _shells(shells: Sequence[entity_instance], scale: float) -> Solid | None:
    points: dict[Vector, int] = {}
    faces: list[Loops] = []
    for face in (face for shell in shells for face in shell[0]):
        loops: Loops = []
        for bound in sorted(face[0], key=lambda bound: bound.is_a() != "IfcFaceOuterBound"):
            if bound[0].is_a() != "IfcPolyLoop":
                return None
            loop = [points.setdefault(coordinates(point), len(points)) for point in bound[0][0]]
            loops.append(loop if bound[1] else loop[::-1])
        faces.append(loops)
    return _solid(np.array(list(points)) * scale, faces)


def _solid(vertices: Array, faces: Sequence[Loops]) -> Solid:
    triangles = []
    for loops in faces:
        if len(loops) > 1:  # the outer bound is not always marked as such
            loops.sort(key=lambda loop: -np.ptp(vertices[loop], axis=0).sum())
        triangles += face_triangles(vertices, loops)
    return Solid(vertices=vertices, triangles=np.array(triangles, dtype=np.int64).reshape(-1, 3))
