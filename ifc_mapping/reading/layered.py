"""Slabs and walls of several layers: the structural thickness, and the weight of the rest."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ifc_mapping.reading import families, phrases
from ifc_mapping.reading.materials import Layer, core
from renfort.arrays import Array
from renfort.building import Element
from renfort.shapes import rectangle

WEIGHT = "unit_weight_kn_m3"
HEAVIEST_KN_M3 = 100.0  # the most that the key takes


def with_layers(element: Element, layers: Sequence[Layer], sweep: Array | None) -> Element:
    """`sweep` is the world direction in which the layers follow each other, where it is known."""
    if len(layers) < 2 or element.section is None or not element.plates:
        return element
    if not _thickness(layers):
        return _unmeasured(element, layers, sweep)
    layers = [layer for layer in layers if layer.thickness_mm > 0]
    inner = core(layers)
    if len(inner) == len(layers):
        return element
    total, thickness = _thickness(layers), _thickness(layers[inner.start : inner.stop])
    height = element.section.height_mm
    if abs(height - thickness) <= 1:
        return element  # the body is the structural layer alone
    weight = sum(_weight(layer) * layer.thickness_mm for layer in layers)
    if element.kind != "slab" or element.use == "covering":
        return _weighing(element, weight / total)
    thickness = min(thickness, height - (total - thickness))
    if thickness <= 0 or weight / thickness > HEAVIEST_KN_M3:
        return replace(element, reasons=(*element.reasons, phrases.UNEVEN_SLAB()))
    before, after = layers[: inner.start], layers[inner.stop :]
    rising = None if sweep is None else bool(sweep @ element.frame.z > 0)
    above = _thickness(_upper(before, after, rising))
    x, y, z = (np.array(element.frame.origin) - above * np.array(element.frame.z)).tolist()
    note = phrases.STRUCTURAL_LAYER(thickness=round(thickness), total=round(height))
    element = replace(
        element,
        frame=replace(element.frame, origin=(x, y, z)),
        section=rectangle(element.section.width_mm, round(thickness, 2)),
        volume_mm3=element.volume_mm3 * thickness / height,
        assumptions=(*element.assumptions, note),
    )
    return _weighing(element, weight / thickness)


def _unmeasured(element: Element, layers: Sequence[Layer], sweep: Array | None) -> Element:
    """Constituents give their share at best. Finishes must never pass for concrete."""
    assert element.section is not None
    if all(layer.share for layer in layers):
        height = element.section.height_mm / sum(layer.share for layer in layers)
        return with_layers(
            element, [replace(x, thickness_mm=x.share * height) for x in layers], sweep
        )
    finished = any(layer.family == "other" for layer in layers)
    if finished and element.kind == "slab" and element.use == "structure":
        return replace(element, reasons=(*element.reasons, phrases.LAYERS_UNKNOWN()))
    return element


def _thickness(layers: Sequence[Layer]) -> float:
    return sum(layer.thickness_mm for layer in layers)


def _weight(layer: Layer) -> float:
    return families.CONCRETE_KN_M3 if layer.family == "concrete" else layer.unit_weight_kn_m3


def _upper(before: Sequence[Layer], after: Sequence[Layer], rising: bool | None) -> Sequence[Layer]:
    """Exporters differ on the order of layers, but a screed is always on top."""
    screeds = [
        families.says(families.SCREED, *(each.name for each in side)) for side in (before, after)
    ]
    if screeds[0] != screeds[1]:
        return before if screeds[0] else after
    if rising is None:
        return max(before, after, key=_thickness)
    return after if rising else before


def _weighing(element: Element, weight: float) -> Element:
    if WEIGHT in element.stated:
        return element
    weight = round(weight, 2)
    return replace(
        element,
        stated=element.stated | {WEIGHT: weight},
        sources=element.sources | {WEIGHT: phrases.FROM_LAYERS()},
        assumptions=(*element.assumptions, phrases.LAYERS_WEIGHT(weight=weight)),
    )
