"""Storeys and spaces."""

from collections.abc import Iterator

from ifcopenshell import entity_instance

from ifc_mapping.reading import meshes
from ifc_mapping.reading.bodies import Bodies, body_representation
from ifc_mapping.reading.nesting import FAULTS
from ifc_mapping.reading.placements import Placements
from ifc_mapping.reading.relations import storey_name
from renfort.building import Space, Storey

ABOVE_FLOOR_MM = 10.0


def read_storeys(placements: Placements) -> tuple[Storey, ...]:
    storeys = placements.model.file.by_type("IfcBuildingStorey")
    levels = [_level(placements, each) for each in storeys]
    if len(set(levels)) == 1 < len(levels):  # all are placed at the building's origin
        levels = [levels[0] + (each.Elevation or 0.0) * placements.scale for each in storeys]
    found = [
        Storey(global_id=str(each.GlobalId), name=storey_name(each), elevation_mm=round(level, 3))
        for each, level in zip(storeys, levels, strict=True)
    ]
    return tuple(sorted(found, key=lambda each: (each.elevation_mm, each.name)))


def _level(placements: Placements, storey: entity_instance) -> float:
    try:
        if storey.ObjectPlacement:
            return float(placements.matrix(storey.ObjectPlacement)[2, 3])
    except FAULTS:
        pass  # its stated elevation will do
    return float((storey.Elevation or 0.0) * placements.scale)


def read_space(bodies: Bodies, space: entity_instance) -> Iterator[Space]:
    """One record for each separate part of its floor; none where it has no readable body."""
    try:
        matrix = bodies.placements.matrix(space.ObjectPlacement)
        representation = body_representation(space)
        pieces = bodies.uncut(representation).pieces if representation else ()
        pieces = tuple(meshes.transformed(each, matrix) for each in pieces)
        floor = min(float(each.vertices[:, 2].min()) for each in pieces)
        parts = meshes.polygons(meshes.slice_at(pieces, floor + ABOVE_FLOOR_MM))
    except FAULTS:
        return
    name = " ".join(dict.fromkeys(each for each in (space.Name, space.LongName) if each))
    for part in parts:
        outline = meshes.ring(part.exterior)
        yield Space(global_id=str(space.GlobalId), name=name, outline=outline, floor_mm=floor)
