"""A product's body as meshes in its own axes: read directly where plain, else by the kernel."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import dist

import numpy as np
import shapely
from ifcopenshell import entity_instance

from ifc_mapping.reading import limits, meshes
from ifc_mapping.reading.faces import face_set
from ifc_mapping.reading.nesting import FAULTS, UnreadableError
from ifc_mapping.reading.placements import Placements
from ifc_mapping.reading.transforms import (
    IDENTITY,
    coordinates,
    matrix_of,
    moved,
    operator_columns,
    unit,
)
from renfort.arrays import Array, Ring
from renfort.building import Solid
from renfort.shapes import circle

BODY_NAMES = ("Body", "Body-FallBack", "Body-Fallback", "Facetation", "Mesh", None, "")
NOT_SOLID = ("Curve2D", "Curve3D", "GeometricCurveSet", "Annotation2D", "BoundingBox", "Point")
THROUGH_MM = 1.0


@dataclass(frozen=True, slots=True)
class Body:
    pieces: tuple[Solid, ...]
    sweep: Array | None = None  # the direction in which the first piece was extruded
    uncut: bool = False  # its openings could not be taken out of it


def body_representation(product: entity_instance) -> entity_instance | None:
    shape = product.get_argument(6)
    if shape is None:
        return None
    best, rank = None, len(BODY_NAMES)
    for each in shape.get_argument(2) or ():
        name = each.get_argument(1)
        if name == "Body":
            return each  # type: ignore[no-any-return]
        if name in BODY_NAMES[:rank] and each[2] not in NOT_SOLID:
            best, rank = each, BODY_NAMES.index(name)
    return best


class Bodies:
    def __init__(self, placements: Placements) -> None:
        self.placements = placements
        self.scale = placements.scale
        self._items: dict[int, Body] = {}
        self._profiles: dict[int, list[Ring] | None] = {}

    def body(self, product: entity_instance, representation: entity_instance) -> Body:
        """The product's body, less its openings."""
        body = self.uncut(representation)
        try:
            return self._cut(body, representation, list(self._openings(product)))
        except FAULTS:  # it still weighs on, and holds up, the others
            return replace(body, uncut=True)

    def _cut(
        self,
        body: Body,
        representation: entity_instance,
        openings: Sequence[tuple[Array, entity_instance]],
    ) -> Body:
        if not openings:
            return body
        cutters = [
            meshes.transformed(piece, matrix)
            for matrix, each in openings
            for piece in self.uncut(each).pieces
        ]
        pieces = _pierced(body, cutters)
        if not pieces:
            pieces = (meshes.outward(self.placements.kernel.cut(representation, openings)),)
        return Body(pieces, body.sweep)

    def uncut(self, representation: entity_instance) -> Body:
        pieces: list[Solid] = []
        sweep = None
        for matrix, item in self.items(representation):
            body = self.item(item)
            if not pieces and body.sweep is not None:
                sweep = matrix[:3, :3] @ body.sweep
            plain = matrix is IDENTITY
            pieces += [each if plain else meshes.transformed(each, matrix) for each in body.pieces]
        if not pieces:
            raise UnreadableError(f"#{representation.id()} {representation.is_a()}")
        return Body(tuple(pieces), sweep)

    def items(
        self, representation: entity_instance, matrix: Array = IDENTITY
    ) -> Iterator[tuple[Array, entity_instance]]:
        """A representation's items, with the mapped ones expanded."""
        for item in representation.get_argument(3):
            if item.is_a() == "IfcMappedItem":
                source = item.get_argument(0)
                target = matrix_of(operator_columns(item.get_argument(1), self.scale))
                mapping = target @ self.placements.position(source.get_argument(0))
                yield from self.items(source.get_argument(1), matrix @ mapping)
            else:
                yield matrix, item

    def item(self, item: entity_instance) -> Body:
        key = item.id()
        if key not in self._items:
            body = self._read(item)
            if not all(np.abs(each.vertices).max() < limits.COORDINATE_MM for each in body.pieces):
                raise UnreadableError(f"#{key} {item.is_a()}")
            self._items[key] = body
        return self._items[key]

    def _read(self, item: entity_instance) -> Body:
        if item.is_a() == "IfcExtrudedAreaSolid":
            return self._extrusion(item)
        if item.is_a("IfcCurve") or item.is_a("IfcPoint") or item.is_a("IfcGeometricSet"):
            return Body(())
        solid = face_set(item, self.scale) or self.placements.kernel.solid(item)
        return Body((meshes.rewound(meshes.welded(solid)),))

    def _extrusion(self, item: entity_instance) -> Body:
        profile, matrix = item[0], self.placements.position(item[1])
        direction, depth = unit(coordinates(item[2])), item[3] * self.scale
        if profile.id() not in self._profiles:
            self._profiles[profile.id()] = self._rings(profile)
        rings = self._profiles[profile.id()]
        if rings is None:
            solid = meshes.outward(self.placements.kernel.solid(item))
        else:
            flat = meshes.prism(rings, [each * depth for each in direction])
            solid = Solid(vertices=moved(matrix, flat.vertices), triangles=flat.triangles)
        return Body((solid,), matrix[:3, :3] @ direction)

    def _rings(self, profile: entity_instance) -> list[Ring] | None:
        """A profile's outline and holes; None for the kinds left to the kernel."""
        name = profile.is_a()
        if name in ("IfcArbitraryClosedProfileDef", "IfcArbitraryProfileDefWithVoids"):
            curves = [profile[2], *(profile[3] if name.endswith("Voids") else ())]
            return [self._ring(curve) for curve in curves]
        if name == "IfcRectangleProfileDef":
            x, y = profile[3] * self.scale / 2, profile[4] * self.scale / 2
            corners = [(-x, -y), (x, -y), (x, y), (-x, y)]
        elif name == "IfcCircleProfileDef":
            radius = profile[3] * self.scale
            corners = [(x, y - radius) for x, y in circle(2 * radius).outline]
        else:
            return None
        (a, b, _, dx), (c, d, _, dy) = self.placements.position(profile[2])[:2].tolist()
        return [tuple((a * x + b * y + dx, c * x + d * y + dy) for x, y in corners)]

    def _ring(self, curve: entity_instance) -> Ring:
        points = [
            (x * self.scale, y * self.scale) for x, y, _ in self.placements.curves.points(curve)
        ]
        pairs = zip(points, [*points[1:], points[0]], strict=True)
        return tuple(point for point, after in pairs if dist(point, after) > meshes.WELD_MM)

    def _openings(self, product: entity_instance) -> Iterator[tuple[Array, entity_instance]]:
        for relation in getattr(product, "HasOpenings", ()):
            opening = relation.RelatedOpeningElement
            representation = opening and body_representation(opening)
            if representation:
                yield self.placements.relative(opening, product), representation


def _pierced(body: Body, cutters: Sequence[Solid]) -> tuple[Solid, ...]:
    """A plate with openings straight through it, cut in the plane; nothing for any other case."""
    if len(body.pieces) > 1:
        return ()
    matrix = meshes.across(body.pieces[0])
    inverse = matrix.T.copy()
    plate, *holes = (meshes.transformed(each, inverse) for each in (*body.pieces, *cutters))
    if not all(map(meshes.is_prism, (plate, *holes))):
        return ()
    low, high = plate.vertices[:, 2].min(), plate.vertices[:, 2].max()
    for hole in holes:
        levels = hole.vertices[:, 2]
        if levels.min() > low + THROUGH_MM or levels.max() < high - THROUGH_MM:
            return ()
    middle = (low + high) / 2
    area = meshes.slice_at([plate], middle)
    area = shapely.difference(area, meshes.slice_at(holes, middle), grid_size=meshes.WELD_MM)
    matrix[:3, 3] += matrix[:3, 2] * low
    rings = [[part.exterior, *part.interiors] for part in meshes.polygons(area, 100.0)]
    solids = [meshes.prism([*map(meshes.ring, each)], (0, 0, high - low)) for each in rings]
    return tuple(meshes.transformed(each, matrix) for each in solids)
