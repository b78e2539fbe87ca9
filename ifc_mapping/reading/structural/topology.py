"""The points, edges and faces of analysis items, in world millimetres."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import shapely
from ifcopenshell import entity_instance
from shapely.geometry.base import BaseGeometry

from ifc_mapping.reading import limits
from ifc_mapping.reading.nesting import FAULTS
from ifc_mapping.reading.placements import Placements
from ifc_mapping.reading.structural import phrases
from ifc_mapping.reading.structural.findings import NotReadError
from ifc_mapping.reading.transforms import coordinates, moved
from renfort.analysis.space import area_of, cross, norm, unit
from renfort.arrays import Array

FLAT_MM = 25.0  # how far a face may stray from its plane, or an edge from its chord
VERTEX_DEPTH = 8


@dataclass(frozen=True, slots=True)
class Face:
    """A flat area. `matrix` leads from its own axes to the world's."""

    matrix: Array
    area: BaseGeometry

    @property
    def corners(self) -> Array:
        return self.lifted(shapely.get_coordinates(self.area))

    def lifted(self, points: Array) -> Array:
        return np.asarray(points @ self.matrix[:3, :2].T + self.matrix[:3, 3])

    def seen_in(self, origin: Array, axes: Array) -> BaseGeometry:
        """The area in the plane of other axes, given as rows."""
        return shapely.transform(
            self.area, lambda points: np.round((self.lifted(points) - origin) @ axes[:2].T, 3)
        )


class Topology:
    """Each method gives None where the product has no such item of its own."""

    def __init__(self, placements: Placements) -> None:
        self.placements = placements
        self.scale = placements.scale

    def matrix(self, product: entity_instance) -> Array:
        return self.placements.matrix(product.ObjectPlacement)

    def vertex(self, product: entity_instance) -> Array | None:
        items = _items(product, "IfcVertexPoint", "IfcCartesianPoint")
        return self.placed(product, items)[0] if items else None

    def placed(self, product: entity_instance, vertices: list[entity_instance]) -> Array:
        return self._world(product, np.array([self._point(each) for each in vertices]))

    def vertices(self, product: entity_instance) -> Array | None:
        """Whatever points can be found of an item that cannot be read."""
        with suppress(*FAULTS, NotReadError):
            found = self.placements.model.file.traverse(product.Representation, VERTEX_DEPTH)
            return self.placed(product, [each for each in found if each.is_a("IfcVertexPoint")])
        return None

    def edge(self, product: entity_instance) -> Array | None:
        """The two ends of a straight edge."""
        items = _items(product, "IfcEdge", "IfcPolyline")
        if not items:
            return None
        points = self._world(product, np.vstack([self._path(each) for each in items]))
        along = points[-1] - points[0]
        if norm(along) < 1:
            raise NotReadError(phrases.NO_GEOMETRY())
        if np.abs(np.cross(points - points[0], unit(along))).max() > FLAT_MM:
            raise NotReadError(phrases.NOT_STRAIGHT())
        return points[[0, -1]]

    def face(self, product: entity_instance) -> Face | None:
        """Its loops are an outline with holes or, from some programs, the cells of a mesh."""
        faces = _items(product, "IfcFace")
        if not faces:
            return None
        bounds = [bound for face in faces for bound in face.Bounds]
        loops = [self._world(product, self._loop(bound.Bound)) for bound in bounds]
        matrix = self._plane(product, faces[0], loops)
        local = [(loop - matrix[:3, 3]) @ matrix[:3, :3] for loop in loops]
        if np.abs(np.vstack(local)[:, 2]).max() > FLAT_MM:
            raise NotReadError(phrases.NOT_STRAIGHT())
        areas = sorted((area_of(loop[:, :2].round(2)) for loop in local), key=lambda a: -a.area)
        rim = areas[0].buffer(1.0)
        holes = [each for each in areas[1:] if rim.covers(each)]
        whole = shapely.union_all([each for each in areas if each not in holes], grid_size=0.01)
        area = whole.difference(shapely.union_all(holes)) if holes else whole
        if area.area < 1:
            raise NotReadError(phrases.NO_GEOMETRY())
        return Face(matrix, area.simplify(0.1))

    def _plane(self, product: entity_instance, face: entity_instance, loops: list[Array]) -> Array:
        """The face's own plane where it fits the loops, else one through the largest of them."""
        normals = [np.cross(p - p[0], np.roll(p, -1, axis=0) - p[0]).sum(axis=0) for p in loops]
        largest = max(range(len(loops)), key=lambda at: norm(normals[at]))
        points, z = loops[largest], unit(normals[largest])
        surface = getattr(face, "FaceSurface", None)
        surface = getattr(surface, "BasisSurface", surface)
        origin, x = points[0], points[1] - points[0]
        if surface is not None and surface.is_a("IfcPlane"):
            own = self.matrix(product) @ self.placements.position(surface.Position)
            if abs(own[:3, 2] @ z) > 0.999:
                z = z * np.sign(own[:3, 2] @ z) * (-1 if face.SameSense is False else 1)
                origin, x = own[:3, 3] + z * ((points[0] - own[:3, 3]) @ z), own[:3, 0]
        y = unit(cross(z, x))
        return np.vstack([np.column_stack([cross(y, z), y, z, origin]), (0, 0, 0, 1)])

    def _world(self, product: entity_instance, points: Array) -> Array:
        world = moved(self.matrix(product), points * self.scale)
        if not np.abs(world).max() < limits.COORDINATE_MM:
            raise NotReadError(phrases.NO_GEOMETRY())
        return world

    def _point(self, vertex: entity_instance) -> Array:
        return np.array(coordinates(getattr(vertex, "VertexGeometry", vertex)))

    def _loop(self, loop: entity_instance) -> Array:
        if loop.is_a("IfcPolyLoop"):
            return np.array([coordinates(point) for point in loop.Polygon])
        paths = [self._path(edge) for edge in loop.EdgeList]
        return np.vstack([path[:-1] for path in paths])

    def _path(self, edge: entity_instance) -> Array:
        if edge.is_a("IfcPolyline"):
            return np.array(self.placements.curves.points(edge))
        oriented = edge.is_a("IfcOrientedEdge")
        plain = edge.EdgeElement if oriented else edge
        path = np.array([self._point(plain.EdgeStart), self._point(plain.EdgeEnd)])
        curve = getattr(plain, "EdgeGeometry", None)
        if curve is not None and not curve.is_a("IfcLine"):
            path = self._between(np.array(self.placements.curves.points(curve)), path)
        return path[::-1] if oriented and edge.Orientation is False else path

    def _between(self, curve: Array, ends: Array) -> Array:
        """The curve from one end of its edge to the other; it must not run past them."""
        if norm(curve[0] - ends[0]) > norm(curve[-1] - ends[0]):
            curve = curve[::-1]
        if np.abs(curve[[0, -1]] - ends).max() * self.scale < FLAT_MM:
            return curve
        if len(curve) > 2:
            raise NotReadError(phrases.NOT_STRAIGHT())
        return ends


def _items(product: entity_instance, *kinds: str) -> list[entity_instance]:
    """Those of the first representation that has any."""
    for shape in getattr(product.Representation, "Representations", None) or ():
        if items := [
            item for item in getattr(shape, "Items", None) or () if any(map(item.is_a, kinds))
        ]:
            return items
    return []


def edge_axes(ends: Array, towards_z: Array | None) -> Array:
    """Rows x, y, z. With no usable direction z points up, or along X for an upright edge."""
    x = unit(ends[1] - ends[0])
    choices = [*([] if towards_z is None else [unit(towards_z)]), *np.eye(3)[[2, 0]]]
    y = next(unit(side) for z in choices if norm(side := cross(z, x)) > 1e-3)
    return np.array([x, y, cross(x, y)])
