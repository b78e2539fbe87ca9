"""The bodies of the 3D view: members, their FRP, and the rest of the building as a background."""

from cmath import phase
from collections.abc import Iterator, Mapping, Sequence
from math import cos, sin

import numpy as np

from renfort.arrays import Array
from renfort.building import Building, Element, Solid
from renfort.frp_shapes import solids
from services.report.note_records import Subject
from services.report.packing import pack

MAX_TRIANGLES = 20_000  # a finer mesh is drawn as its box
MAX_BACKGROUND_TRIANGLES = 600
_BOX_CORNERS = np.array([(x, y, z) for x in (0, 1) for y in (0, 1) for z in (0, 1)])
_BOX_FACES = np.array(
    [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
)

Body = tuple[int, str, str | None, Solid]  # the element's row or -1, a layer, a storey


def pack_scene(
    building: Building, subjects: Sequence[Subject], storeys: Mapping[str | None, int]
) -> str | None:
    """None where nothing has a shape."""
    bodies = [*_members(subjects), *_background(building, subjects)]
    if not bodies:
        return None
    vertices = np.concatenate([solid.vertices for *_, solid in bodies])
    # Survey coordinates are far too large for 32 bits: the origin moves to the building.
    middle = (vertices.min(axis=0) + vertices.max(axis=0)) / 2
    return pack(
        {
            "vertices": (vertices - middle) @ _grid_axes(building).T,
            "triangles": np.concatenate([s.triangles for *_, s in bodies]).astype(np.uint32),
            "bodies": [
                (row, layer, storeys.get(storey, -1), len(solid.vertices), len(solid.triangles))
                for row, layer, storey, solid in bodies
            ],
        }
    )


def _grid_axes(building: Building) -> Array:
    """Axes along most of the beams, so that a building turned on its site is still seen square."""
    along = [complex(*item.frame.x[:2]) for item in building.elements if item.kind == "beam"]
    turn = phase(sum(direction**4 for direction in along)) / 4  # right angles count alike
    return np.array([(cos(turn), sin(turn), 0), (-sin(turn), cos(turn), 0), (0, 0, 1)])


def _members(subjects: Sequence[Subject]) -> Iterator[Body]:
    for row, subject in enumerate(subjects):
        member, element = subject.member, subject.element
        if element is None or not (body := _shape(element, MAX_TRIANGLES)):
            continue
        yield row, member.kind, member.storey, body
        for layout in subject.verdict.strengthening:
            for strips in () if layout.counted_with else solids(element, layout, member):
                yield row, "frp", member.storey, strips


def _background(building: Building, subjects: Sequence[Subject]) -> Iterator[Body]:
    listed = {subject.member.global_id for subject in subjects}
    for element in building.elements:
        wanted = element.global_id not in listed and element.use != "hardware"
        if wanted and (body := _shape(element, MAX_BACKGROUND_TRIANGLES)):
            yield -1, element.kind, element.storey, body


def _shape(element: Element, limit: int) -> Solid | None:
    """The element's own mesh, or failing a usable one its box."""
    solid, section = element.solid, element.section
    if solid and len(solid.triangles) and np.isfinite(solid.vertices).all():
        if len(solid.triangles) <= limit:
            return solid
        local = element.frame.to_local(solid.vertices)
    elif section and element.plates:
        corners = [corner for plate in element.plates for corner in plate.outline]
        local = np.array([(x, y, z) for x, y in corners for z in (0.0, -section.height_mm)])
    elif section and element.length_mm:
        ends = (0.0, element.length_mm)
        local = np.array([(x, y, -depth) for y, depth in section.outline for x in ends])
    else:
        return None
    box = np.where(_BOX_CORNERS, local.max(axis=0), local.min(axis=0))
    triangles = _BOX_FACES[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    return Solid(vertices=element.frame.to_world(box), triangles=triangles)
