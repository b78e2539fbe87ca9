"""An element's material and use, from its names where the model says no better, and its form."""

import re
from collections.abc import Sequence
from dataclasses import replace

import shapely

from ifc_mapping.reading import families, phrases
from ifc_mapping.reading.materials import Layer, main_layer
from renfort.building import Element, Material, Use
from renfort.notes import Note

THINNEST_CONCRETE_MM = 30.0  # twice the area over the perimeter: the thickness of a thin wall
MARK = re.compile(r"\b[A-Z]{1,2}[ -]?\d+\b(?!/)")
PITCHED = 0.985  # the cosine of 10°


def material_of(
    layers: Sequence[Layer], grade_source: Note | None, names: Sequence[str]
) -> tuple[Material, Note | None]:
    layer = main_layer(layers)
    if layer and layer.family != "unknown":
        return layer.family, phrases.FROM_MATERIAL(name=layer.name)
    if grade_source:
        return "concrete", grade_source
    if len(layers) < 2 or not any(each.thickness_mm for each in layers):
        # A name is weak evidence: a beam of "Block A" is not masonry, nor column "C14" timber.
        for name in names:
            if (family := families.family(MARK.sub("", name))) in ("concrete", "steel", "timber"):
                return family, phrases.FROM_NAME(name=name)
    return "unknown", None


def use_of(element: Element, ifc_class: str, predefined: str) -> Use:
    names = (element.name, element.type_name)
    if families.says(families.HARDWARE, element.material_name, *names):
        return "hardware"
    if element.kind == "footing" or predefined == "BASESLAB":
        return "foundation"
    words = families.PILE if element.kind == "column" else families.FOUNDATION
    if element.kind != "wall" and families.says(words, *names):
        return "foundation"
    if ifc_class == "IfcRoof" and element.material != "concrete":
        return "covering"
    return "covering" if element.kind == "slab" and element.material == "other" else "structure"


def judged(element: Element, layers: Sequence[Layer]) -> Element:
    """What only its form can tell of an element of unknown material."""
    section = element.section
    if section is None or element.material != "unknown":
        return element
    if element.plates:
        finished = element.kind == "slab" and any(each.family == "other" for each in layers)
        pitched = element.frame.z[2] < PITCHED
        return replace(element, use="covering") if finished and pitched else element
    if section.shape not in ("rectangle", "circle"):
        area = shapely.Polygon(section.outline, section.voids)
        if 2 * area.area / area.length < THINNEST_CONCRETE_MM:
            sources = element.sources | {"material": phrases.FROM_BODY()}
            return replace(element, material="steel", sources=sources)
    return element
