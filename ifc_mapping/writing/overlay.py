"""A light IFC4 model of the assessed elements, coloured by status, to lay over the original."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ifc_mapping.reading.opening import step_text
from ifc_mapping.writing import names
from ifc_mapping.writing.entities import Entities, label
from ifc_mapping.writing.frp_elements import add_extrusions, add_frp_element, layout_key
from ifc_mapping.writing.map_conversion import copy_map_conversion
from ifc_mapping.writing.measures import add_property_set
from ifc_mapping.writing.new_file import NewFile
from ifc_mapping.writing.property_sets import verdict_properties
from renfort.arrays import Array, Indices
from renfort.assessment import Assessment
from renfort.building import Element, Storey
from renfort.frp_shapes import ribbons
from renfort.member import Member
from renfort.notes import Language
from renfort.quantities import Cut, cuts_by_element
from renfort.results import Verdict
from renfort.vocabulary import FRP_COLOUR, STATUS, STATUS_COLOUR, term

# Faces in one plane flicker in a viewer: elements stand proud of the original, and FRP of them.
PROUD_MM = 4.0
FRP_THICKNESS_MM = 10.0
KEY = "overlay"  # its GlobalIds differ from the original's, as both are opened together


def write_overlay(
    assessment: Assessment, target: Path, language: Language = "en", source: Path | None = None
) -> None:
    """With `source`, the overlay is placed on the map as that model is."""
    entities = NewFile(f"Renfort - {assessment.model_name}")
    context = entities.body_context
    if source:
        copy_map_conversion(entities, step_text(source), entities.context)
    elements = {element.global_id: element for element in assessment.building.elements}
    cuts = cuts_by_element(assessment)
    by_storey: dict[str | None, list[str]] = defaultdict(list)
    for member, verdict in zip(assessment.analysis.members, assessment.verdicts, strict=True):
        element = elements[verdict.global_id]
        placed = by_storey[element.storey]
        placed.append(_add_element(entities, element, verdict, context, language))
        found = verdict_properties(assessment, verdict)
        found["Host"] = ("identifier", element.global_id)
        add_property_set(entities, placed[-1], KEY + element.global_id, names.ASSESSMENT, found)
        for cut in cuts.get(element.global_id, ()):
            if cut.layout.counted_with is None:
                placed.append(_add_layout(entities, cut, member, context, language))
    _add_storeys(entities, assessment.building.storeys, by_storey)
    target.write_bytes(entities.text().encode("ascii"))


def _add_element(
    entities: Entities, element: Element, verdict: Verdict, context: str, language: Language
) -> str:
    status, shape = term(STATUS, verdict.status, language), "$"
    if element.solid and len(element.solid.triangles):
        triangles = element.solid.triangles
        vertices = _swollen(element.frame.to_local(element.solid.vertices), triangles)
        points = entities.shared(f"IFCCARTESIANPOINTLIST3D({_nested(vertices.round(1) + 0.0)})")
        mesh = entities.add(f"IFCTRIANGULATEDFACESET({points},$,$,{_nested(triangles + 1)},$)")
        _paint(entities, [mesh], status, STATUS_COLOUR[verdict.status])
        shape = entities.body(context, "Tessellation", [mesh])
    rest = f"{label(status)},{entities.placement(element.frame)},{shape},$,$"
    kind = f"IFC{element.kind.upper()}"
    return entities.rooted(kind, (KEY, element.global_id), element.name, rest)


def _add_layout(
    entities: Entities, cut: Cut, member: Member, context: str, language: Language
) -> str:
    drawn = replace(cut.layout, thickness_mm=FRP_THICKNESS_MM, layers=1, mounting="surface")
    pieces = ribbons(cut.element, drawn, member)
    items = [item for piece in pieces for item in add_extrusions(entities, piece)]
    _paint(entities, items, names.FRP_TYPE, FRP_COLOUR)
    return add_frp_element(entities, cut, KEY + layout_key(cut), items, context, language)


def _paint(entities: Entities, items: list[str], name: str, colour: str) -> None:
    style = entities.style(name, colour)
    for item in items:
        entities.add(f"IFCSTYLEDITEM({item},({style}),$)")


def _swollen(vertices: Array, triangles: Indices) -> Array:
    """Each vertex moved outwards, along the element's own axes."""
    a, b, c = vertices[triangles.T]
    u, v = b - a, c - a
    normals = u[:, [1, 2, 0]] * v[:, [2, 0, 1]] - u[:, [2, 0, 1]] * v[:, [1, 2, 0]]
    outwards = np.zeros_like(vertices)
    np.add.at(outwards, triangles, normals[:, None])
    return np.asarray(vertices + PROUD_MM * np.sign(outwards.round()))


def _nested(table: Array | Indices) -> str:
    return str(table.tolist()).translate(str.maketrans("[]", "()", " "))


def _add_storeys(
    entities: NewFile, storeys: Sequence[Storey], by_storey: dict[str | None, list[str]]
) -> None:
    levels = {storey.name: storey.elevation_mm for storey in storeys if storey.name in by_storey}
    made = {name: entities.storey(name, level)[0] for name, level in levels.items()}
    entities.stack(list(made.values()))
    for name, placed in by_storey.items():
        entities.contain(made.get(name or "", entities.building), placed, (KEY, name))
