"""What only an element's neighbours can tell: joints, copies, and what stands above the ground."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ifc_mapping.reading import boxes, meshes, phrases
from ifc_mapping.reading.elements import Read
from renfort.arrays import Array, Mask
from renfort.building import Element, Solid
from renfort.completeness import is_precast

TOUCH_MM = 100.0
STILTS_MM = 1500.0  # what stands this high on columns is no foundation, whatever its name
POINTS_AT_ONCE = 64


def bounds(solids: Sequence[Solid]) -> Array:
    corners = [(each.vertices.min(axis=0), each.vertices.max(axis=0)) for each in solids]
    return np.array(corners).reshape(-1, 2, 3)


def made_whole(reads: Sequence[Read]) -> list[Element]:
    """The elements, made whole where what is cut out of them is another element's concrete."""
    elements = [each.element for each in reads]
    options = [
        (at, points, whole)
        for at, each in enumerate(reads)
        if each.wholes and _is_cast(each.element)
        for points, whole in each.wholes
    ]
    if not options:
        return elements
    fillers = [each.solid for each in elements if each.solid and _is_filler(each)]
    filled = _inside(fillers, np.concatenate([points for _, points, _ in options]))
    parts = np.split(filled, np.cumsum([len(points) for _, points, _ in options])[:-1])
    for (at, _, whole), part in reversed(list(zip(options, parts, strict=True))):
        if part.all():
            elements[at] = whole
    return elements


def _is_cast(element: Element) -> bool:
    """A precast member's ledges and half joints are real, whatever rests in them."""
    return element.material in ("concrete", "unknown") and not is_precast(element)


def _is_filler(element: Element) -> bool:
    unknown = element.material == "unknown" and element.kind != "wall"
    return element.material == "concrete" or unknown


def _inside(solids: Sequence[Solid], points: Array) -> Mask:
    inside = np.zeros(len(points), bool)
    pairs = boxes.overlapping(bounds(solids), np.stack([points, points], axis=1))
    for at, near in boxes.grouped(*pairs):
        for some in np.split(near, range(POINTS_AT_ONCE, len(near), POINTS_AT_ONCE)):
            inside[some] |= meshes.contains(solids[at], points[some])
    return inside


def without_copies(elements: Sequence[Element]) -> list[Element]:
    """A member modelled twice would share its load with its copy. The copy loses its body."""
    firsts: dict[tuple[object, ...], Element] = {}
    single = []
    for element in elements:
        if element.section is not None:
            frame = element.frame
            place = [
                round(a + b * element.length_mm / 2)
                for a, b in zip(frame.origin, frame.x, strict=True)
            ]
            axes = [round(abs(each), 3) for each in frame.x] + [round(each, 3) for each in frame.z]
            size = round(element.length_mm), round(element.volume_mm3, -4), element.plates
            first = firsts.setdefault((element.kind, *place, *axes, *size), element)
            if first is not element:
                reasons = (phrases.COPY(original=first.global_id),)
                element = replace(
                    element, section=None, plates=(), solid=None, volume_mm3=0.0, reasons=reasons
                )
        single.append(element)
    return single


def lifted(elements: Sequence[Element], named: Sequence[int]) -> list[Element]:
    """`named` are foundations by their name alone: a type is often reused higher up."""
    found = list(elements)
    solids = [(at, solid) for at in named if (solid := elements[at].solid)]
    if not solids:
        return found
    posts = [e.solid for e in elements if e.solid and e.kind == "column" and e.use == "structure"]
    own, columns = bounds([solid for _, solid in solids]), bounds(posts)
    a, b = boxes.overlapping(own + np.array([[-TOUCH_MM], [TOUCH_MM]]), columns)
    for high in np.unique(a[columns[b, 0, 2] < own[a, 0, 2] - STILTS_MM]):
        found[solids[high][0]] = replace(found[solids[high][0]], use="structure")
    return found
