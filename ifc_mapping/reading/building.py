"""From an open model to the `Building` that the rest of Renfort works on."""

from collections.abc import Iterator, Sequence

import numpy as np
from ifcopenshell import entity_instance

from ifc_mapping.reading import boxes, meshes
from ifc_mapping.reading.bars import with_bars
from ifc_mapping.reading.bodies import Bodies, body_representation
from ifc_mapping.reading.elements import CLASSES, ElementReader, Read, layer_parts, storey_name
from ifc_mapping.reading.nesting import FAULTS, check_mappings
from ifc_mapping.reading.opening import Model
from ifc_mapping.reading.placements import Placements
from ifc_mapping.reading.properties import Properties
from ifc_mapping.reading.relations import Relations
from ifc_mapping.reading.structural.analysis_model import add_analysis_model
from renfort.building import ASSESSED_KINDS, Building, Element, Storey

FITTED = ("IfcCurtainWall", "IfcRailing", "IfcWindow", "IfcDoor")


def read_building(model: Model) -> Building:
    check_mappings(model)
    placements = Placements(model)
    bodies, relations, properties = Bodies(placements), Relations(model), Properties(model)
    reader = ElementReader(bodies, relations, properties)
    products = sorted(_products(model, relations), key=lambda each: each[0].id())
    bodied = [each for each in products if body_representation(each[0]) or layer_parts(each[0])]
    reads = [reader.read(*each) for each in bodied]
    elements, warnings = with_bars(_joined(reads), bodies, relations)
    building = Building(
        name=_name(model),
        schema=model.schema,
        elements=tuple(elements),
        storeys=_storeys(model, placements),
        warnings=(*model.warnings, *warnings),
    )
    return add_analysis_model(model, building)


def _products(model: Model, relations: Relations) -> Iterator[tuple[entity_instance, str]]:
    for name in CLASSES:
        for product in model.file.by_type(name):
            fitted = any(each.is_a() in FITTED for each in relations.parents(product))
            if not fitted or CLASSES[name][0] in ASSESSED_KINDS:
                yield product, name


def _name(model: Model) -> str:
    named = (*model.file.by_type("IfcBuilding"), *model.file.by_type("IfcProject"))
    return next((each.Name for each in named if each.Name and each.Name.strip()), model.path.stem)


def _storeys(model: Model, placements: Placements) -> tuple[Storey, ...]:
    storeys = []
    for storey in model.file.by_type("IfcBuildingStorey"):
        try:
            elevation = float(placements.matrix(storey.ObjectPlacement)[2, 3])
        except FAULTS:
            elevation = 0.0
        storeys.append(
            Storey(global_id=storey.GlobalId, name=storey_name(storey), elevation_mm=elevation)
        )
    return tuple(sorted(storeys, key=lambda each: (each.elevation_mm, each.name)))


def _joined(reads: Sequence[Read]) -> list[Element]:
    """The elements, made whole where what is cut out of them is another element's concrete."""
    elements = [each.element for each in reads]
    cut = [(at, each.cut_points) for at, each in enumerate(reads) if each.cut_points is not None]
    fillers = [
        (at, each.solid)
        for at, each in enumerate(elements)
        if each.solid and each.material in ("concrete", "unknown")
    ]
    if not cut or not fillers:
        return elements
    points = np.concatenate([each for _, each in cut])
    owners = np.repeat([at for at, _ in cut], [len(each) for _, each in cut])
    bounds = np.array([(s.vertices.min(axis=0), s.vertices.max(axis=0)) for _, s in fillers])
    near, inside = boxes.overlapping(bounds, np.stack([points, points], axis=1))
    filled = np.zeros(len(points), bool)
    for filler, indices in boxes.grouped(near, inside):
        filled[indices] |= meshes.contains(fillers[filler][1], points[indices])
    open_cuts = set(owners[~filled].tolist())
    return [
        each.whole if each.whole and at not in open_cuts else each.element
        for at, each in enumerate(reads)
    ]
