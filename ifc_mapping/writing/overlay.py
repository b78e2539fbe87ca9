"""A light IFC4 model of the assessed elements, coloured by status, to lay over the original."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, pairwise
from pathlib import Path

import numpy as np

from ifc_mapping.reading.opening import step_text
from ifc_mapping.writing import names
from ifc_mapping.writing.entities import Entities, label, listed
from ifc_mapping.writing.frp_elements import add_extrusions, add_frp_element, layout_key
from ifc_mapping.writing.map_conversion import copy_map_conversion
from ifc_mapping.writing.measures import add_property_set
from ifc_mapping.writing.new_file import NewFile
from ifc_mapping.writing.property_sets import verdict_properties
from renfort.arrays import Array, Indices
from renfort.assessment import Assessment
from renfort.building import Element, Solid, Storey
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
_MESHES_AT_ONCE = 100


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
    shown = [elements[verdict.global_id] for verdict in assessment.verdicts]
    bodies = _bodies([element for element in shown if _has_body(element)])
    members, verdicts = assessment.analysis.members, assessment.verdicts
    for element, member, verdict in zip(shown, members, verdicts, strict=True):
        body = next(bodies) if _has_body(element) else None
        placed = by_storey[element.storey]
        placed.append(_add_element(entities, element, body, verdict, language))
        found = verdict_properties(assessment, verdict)
        found["Host"] = ("identifier", element.global_id)
        add_property_set(entities, placed[-1], KEY + element.global_id, names.ASSESSMENT, found)
        for cut in cuts.get(element.global_id, ()):
            if cut.layout.counted_with is None:
                placed.append(_add_layout(entities, cut, member, context, language))
    _add_storeys(entities, assessment.building.storeys, by_storey)
    with target.open("wb") as stream:
        entities.save(stream)


def _add_element(
    entities: NewFile, element: Element, body: Solid | None, verdict: Verdict, language: Language
) -> str:
    status, shape = term(STATUS, verdict.status, language), "$"
    if body:
        points = entities.once(_add_points, body.vertices.tobytes())
        triangles = _triangles(body.triangles.tobytes())
        mesh = entities.add(f"IFCTRIANGULATEDFACESET({points},$,$,{triangles},$)")
        _paint(entities, [mesh], status, STATUS_COLOUR[verdict.status])
        shape = entities.body(entities.body_context, "Tessellation", [mesh])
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
    style = entities.once(Entities.style, name, colour)
    for item in items:
        entities.add(f"IFCSTYLEDITEM({item},({style}),$)")


def _has_body(element: Element) -> bool:
    return bool(element.solid and len(element.solid.triangles))


def _bodies(elements: Sequence[Element]) -> Iterator[Solid]:
    """Each element's mesh in its own axes, standing proud. Many are swollen as one mesh."""
    meshes = [(element.frame, element.solid) for element in elements if element.solid]
    for start in range(0, len(meshes), _MESHES_AT_ONCE):
        some = meshes[start : start + _MESHES_AT_ONCE]
        ends = list(pairwise(accumulate((len(solid.vertices) for _, solid in some), initial=0)))
        own = [solid.triangles.astype(np.int64) for _, solid in some]
        vertices = _swollen(
            np.concatenate([frame.to_local(solid.vertices) for frame, solid in some]),
            np.concatenate([each + first for each, (first, _) in zip(own, ends, strict=True)]),
        )
        for triangles, (first, last) in zip(own, ends, strict=True):
            yield Solid(vertices=vertices[first:last], triangles=triangles)


def _swollen(vertices: Array, triangles: Indices) -> Array:
    """Each vertex moved outwards, along the element's own axes."""
    a, b, c = vertices[triangles.T]
    u, v = b - a, c - a
    normals = u[:, [1, 2, 0]] * v[:, [2, 0, 1]] - u[:, [2, 0, 1]] * v[:, [1, 2, 0]]
    sums = [np.bincount(triangles.ravel(), each.repeat(3), len(vertices)) for each in normals.T]
    moved = vertices + PROUD_MM * np.sign(np.column_stack(sums).round())
    return np.asarray(moved.round(1) + 0.0)


def _add_points(entities: Entities, vertices: bytes) -> str:
    return entities.add(f"IFCCARTESIANPOINTLIST3D({_triples(np.frombuffer(vertices))})")


@lru_cache(maxsize=256)
def _triangles(corners: bytes) -> str:
    return _triples(np.frombuffer(corners, np.int64) + 1)


def _triples(numbers: Array | Indices) -> str:
    return listed(["(%r,%r,%r)"] * (len(numbers) // 3)) % tuple(numbers.tolist())


def _add_storeys(
    entities: NewFile, storeys: Sequence[Storey], by_storey: dict[str | None, list[str]]
) -> None:
    levels = {storey.name: storey.elevation_mm for storey in storeys if storey.name in by_storey}
    made = {name: entities.storey(name, level)[0] for name, level in levels.items()}
    entities.stack(list(made.values()))
    for name, placed in by_storey.items():
        entities.contain(made.get(name or "", entities.building), placed, (KEY, name))
