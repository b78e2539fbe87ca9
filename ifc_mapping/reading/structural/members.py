"""Curve and surface members, as the file states them."""

from dataclasses import dataclass
from math import cos, sin
from typing import Any

import ifcopenshell.geom
import numpy as np
import shapely
from ifcopenshell import entity_instance, ifcopenshell_wrapper

from ifc_mapping.reading import meshes
from ifc_mapping.reading.kernel import METRE_MM
from ifc_mapping.reading.nesting import FAULTS, check_item
from ifc_mapping.reading.relations import Relations
from ifc_mapping.reading.structural import phrases
from ifc_mapping.reading.structural.findings import NotReadError
from ifc_mapping.reading.structural.member_materials import Substance, Substances
from ifc_mapping.reading.structural.topology import Face, Topology, edge_axes
from ifc_mapping.reading.transforms import coordinates
from renfort.arrays import Array


@dataclass(frozen=True, slots=True, kw_only=True)
class CurveMember:
    entity: entity_instance
    substance: Substance
    ends: Array
    axes: Array  # rows x, y, z
    profile: shapely.Polygon | None  # in (y, z), about its centroid
    cardinal_point: int | None = None  # where the axis passes through the profile
    tapered: bool = False

    @property
    def points(self) -> Array:
        return self.ends

    @property
    def length_mm(self) -> float:
        return float((self.ends[1] - self.ends[0]) @ self.axes[0])


@dataclass(frozen=True, slots=True, kw_only=True)
class SurfaceMember:
    entity: entity_instance
    substance: Substance
    face: Face
    thickness_mm: float  # 0 where it is not stated

    @property
    def points(self) -> Array:
        return self.face.corners

    @property
    def axes(self) -> Array:
        return self.face.matrix[:3, :3].T


Member = CurveMember | SurfaceMember


def analysis_members(file: ifcopenshell.file) -> list[entity_instance]:
    """Without those that only group others, as a member of varying section does."""
    members = sorted(file.by_type("IfcStructuralMember"), key=lambda each: each.id())
    return [
        each
        for each in members
        if not any(part.is_a("IfcStructuralMember") for r in each.IsDecomposedBy for part in r[5])
    ]


class MemberReader:
    def __init__(self, topology: Topology, relations: Relations, substances: Substances) -> None:
        self.topology, self.relations, self.substances = topology, relations, substances
        self._profiles: dict[int, shapely.Polygon | None] = {}

    def read(self, entity: entity_instance) -> Member:
        definitions = self.relations.materials(entity)
        substance = self.substances.of(definitions)
        if face := self.topology.face(entity):
            stated = (getattr(entity, "Thickness", None) or 0.0) * self.topology.scale
            thickness = max(stated or substance.thickness_mm, 0.0)
            return SurfaceMember(
                entity=entity, substance=substance, face=face, thickness_mm=thickness
            )
        ends = self.topology.edge(entity)
        if ends is None:
            raise NotReadError(phrases.NO_GEOMETRY())
        usage = next((d for d in definitions if d.is_a().startswith("IfcMaterialProfile")), None)
        old = [r for r in entity.HasAssociations if r.is_a() == "IfcRelAssociatesProfileProperties"]
        profile = old[0].RelatingProfileProperties.ProfileDefinition if old else _profile_of(usage)
        turn = old[0].ProfileOrientation if old else getattr(entity, "Axis", None)
        return CurveMember(
            entity=entity,
            substance=substance,
            ends=ends,
            axes=self._axes(entity, ends, turn),
            profile=self._area(profile) if profile else None,
            cardinal_point=getattr(usage, "CardinalPoint", None),
            tapered=usage is not None and usage.is_a().endswith("Tapering"),
        )

    def _axes(self, entity: entity_instance, ends: Array, turn: entity_instance | None) -> Array:
        """`turn` is the direction of z or, in IFC2X3, an angle about the member."""
        if turn is not None and turn.is_a("IfcDirection"):
            return edge_axes(ends, self.topology.matrix(entity)[:3, :3] @ coordinates(turn))
        _, y, z = edge_axes(ends, None)
        angle = turn.wrappedValue * self.topology.placements.model.units.angle_rad if turn else 0.0
        return edge_axes(ends, cos(angle) * z - sin(angle) * y)

    def _area(self, profile: entity_instance) -> shapely.Polygon | None:
        if profile.id() not in self._profiles:
            check_item(self.topology.placements.model, profile)
            try:
                self._profiles[profile.id()] = _drawn(profile)
            except FAULTS:
                self._profiles[profile.id()] = None
        return self._profiles[profile.id()]


def _profile_of(definition: entity_instance | None) -> entity_instance | None:
    definition = getattr(definition, "ForProfileSet", definition)
    parts = getattr(definition, "MaterialProfiles", [definition])
    return getattr(definition, "CompositeProfile", None) or getattr(parts[0], "Profile", None)


def _drawn(profile: entity_instance) -> shapely.Polygon:
    """The profile about its centroid; of a composite one, the largest part."""
    settings = ifcopenshell.geom.settings()
    settings.set("dimensionality", ifcopenshell_wrapper.CURVES_SURFACES_AND_SOLIDS)
    settings.set("mesher-angular-deflection", 0.1)
    shape: Any = ifcopenshell.geom.create_shape(settings, profile)
    points = (np.reshape(shape.verts, (-1, 3))[:, :2] * METRE_MM).round(3)
    sides = shapely.linestrings(points[np.reshape(shape.edges, (-1, 2))])
    area = meshes.polygons(shapely.build_area(shapely.union_all(sides)))[0]
    return shapely.transform(area, lambda corners: corners - area.centroid.coords[0])
