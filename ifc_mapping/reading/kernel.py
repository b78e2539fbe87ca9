"""IfcOpenShell's geometry kernel, for what is not worth reading directly. Results are in mm."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, Final

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.guid
import numpy as np
from ifcopenshell import entity_instance, ifcopenshell_wrapper

from ifc_mapping.reading.nesting import UnreadableError, check_item
from ifc_mapping.reading.opening import Model, memory_log
from ifc_mapping.reading.transforms import IDENTITY
from renfort.arrays import Array, Vector
from renfort.building import Solid

METRE_MM = 1000.0
LIBRARIES: Final = (
    "hybrid-cgal-simple-opencascade",
    "opencascade",
)  # the quick one, then the thorough


class Kernel:
    def __init__(self, model: Model) -> None:
        self.model = model

    def solid(self, item: entity_instance) -> Solid:
        check_item(self.model, item)
        return _solid(self._shape(item, item))

    def cut(
        self, body: entity_instance, openings: Sequence[tuple[Array, entity_instance]]
    ) -> Solid:
        """A representation less those of its openings, each with its matrix in the body's axes.

        The cut is made on copies near the origin: the kernel cannot follow every placement.
        """
        product = self._copy("IfcBuildingElementProxy", IDENTITY, body)
        for matrix, representation in openings:
            self._scratch.create_entity(
                "IfcRelVoidsElement",
                RelatingBuildingElement=product,
                RelatedOpeningElement=self._copy("IfcOpeningElement", matrix, representation),
            )
        return _solid(self._shape(product, body).geometry)

    def curve(self, curve: entity_instance) -> list[Vector]:
        """A polyline, in the file's own units."""
        check_item(self.model, curve)
        settings = ifcopenshell.geom.settings()
        settings.set("dimensionality", ifcopenshell_wrapper.CURVES_SURFACES_AND_SOLIDS)
        shape: Any = ifcopenshell.geom.create_shape(settings, curve, logger=memory_log())
        points = np.reshape(shape.verts, (-1, 3)) * METRE_MM / self.model.units.length_mm
        order = [shape.edges[0], *shape.edges[1::2]]
        return [(x, y, z) for x, y, z in points[order].tolist()]

    def matrix(self, position: entity_instance) -> Array:
        check_item(self.model, position)
        mapped: Any = ifcopenshell.geom.map_shape(ifcopenshell.geom.settings(), position)
        matrix = np.array(mapped.components)
        matrix[:3, 3] *= METRE_MM
        return matrix

    def _shape(self, entity: entity_instance, source: entity_instance) -> Any:
        settings = ifcopenshell.geom.settings()
        settings.set("no-normals", True)
        for library in LIBRARIES:
            log = memory_log()
            try:
                shape = ifcopenshell.geom.create_shape(
                    settings, entity, geometry_library=library, logger=log
                )
            except RuntimeError:
                continue
            # After an error the kernel still returns a solid, without the cut that failed.
            if all(each.severity < log.LOG_ERROR for each in log.log_messages()):
                return shape
        raise UnreadableError(f"#{source.id()} {source.is_a()}")

    @cached_property
    def _scratch(self) -> ifcopenshell.file:
        scratch = ifcopenshell.file(schema_version=self.model.file.schema_version)
        for project in self.model.file.by_type("IfcProject")[:1]:
            scratch.add(project)
        return scratch

    def _copy(self, kind: str, matrix: Array, representation: entity_instance) -> entity_instance:
        for item in representation.Items:
            check_item(self.model, item)
        create = self._scratch.create_entity
        position = create(
            "IfcAxis2Placement3D",
            create("IfcCartesianPoint", (matrix[:3, 3] / self.model.units.length_mm).tolist()),
            create("IfcDirection", matrix[:3, 2].tolist()),
            create("IfcDirection", matrix[:3, 0].tolist()),
        )
        copies = [self._scratch.add(representation)]
        return create(
            kind,
            GlobalId=ifcopenshell.guid.compress(f"{position.id():032x}"),
            ObjectPlacement=create("IfcLocalPlacement", None, position),
            Representation=create("IfcProductDefinitionShape", None, None, copies),
        )


def _solid(shape: Any) -> Solid:
    return Solid(
        vertices=np.array(shape.verts, dtype=float).reshape(-1, 3) * METRE_MM,
        triangles=np.array(shape.faces, dtype=np.int64).reshape(-1, 3),
    )
