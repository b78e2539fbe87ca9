"""What an element is made of, and which of its layers carries load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ifcopenshell import entity_instance

from ifc_mapping.reading import families
from ifc_mapping.reading.properties import Properties, Property, plain
from renfort.building import Material

KN_M3_PER_KG_MM3 = 9.81e6
PRECEDENCE: tuple[Material, ...] = ("concrete", "steel", "timber", "masonry", "unknown", "other")


@dataclass(frozen=True, slots=True, kw_only=True)
class Layer:
    """A material, with its thickness where it is one of a set of layers."""

    name: str
    family: Material
    unit_weight_kn_m3: float
    thickness_mm: float = 0.0
    share: float = 0.0  # of a constituent
    label: str = ""  # the constituent's own name
    bearing: bool = False  # the model itself calls this layer load-bearing
    properties: tuple[Property, ...] = ()


class Materials:
    def __init__(self, properties: Properties) -> None:
        self.properties = properties
        self._layers: dict[int, tuple[Layer, ...]] = {}

    def layers(self, definitions: Sequence[entity_instance]) -> tuple[Layer, ...]:
        """Those of an element's material definitions; a set of layers wins over a list."""
        for each in definitions:
            if each.id() not in self._layers:
                self._layers[each.id()] = tuple(self._read(each))
        found = [self._layers[each.id()] for each in definitions]
        layered = [each for each in found if any(layer.thickness_mm for layer in each)]
        return layered[0] if layered else tuple(layer for each in found for layer in each)

    def with_widths(
        self, layers: Sequence[Layer], definitions: Sequence[entity_instance]
    ) -> Sequence[Layer]:
        """The Reference View gives layers as constituents, and their widths as quantities."""
        if len(layers) < 2 or any(layer.thickness_mm for layer in layers):
            return layers
        widths = {
            quantity.Name: part.LengthValue * self.properties.units.length_mm
            for each in definitions
            for quantity in getattr(each, "Quantities", None) or ()
            for part in getattr(quantity, "HasQuantities", None) or ()
            if part.is_a("IfcQuantityLength") and part.Name == "Width" and part.LengthValue
        }
        return [replace(layer, thickness_mm=widths.get(layer.label, 0.0)) for layer in layers]

    def _read(self, definition: entity_instance) -> list[Layer]:
        if definition.is_a() in ("IfcMaterialLayerSetUsage", "IfcMaterialProfileSetUsage"):
            definition = definition[0]
        if definition is None:
            return []
        for name in ("MaterialLayers", "MaterialProfiles", "MaterialConstituents", "Materials"):
            if hasattr(definition, name):
                return [self._layer(each) for each in getattr(definition, name) or ()]
        return [self._layer(definition)]

    def _layer(self, part: entity_instance) -> Layer:
        material = part if part.is_a("IfcMaterial") else getattr(part, "Material", None)
        name = (material and material.Name) or getattr(part, "Name", None) or ""
        category = getattr(material, "Category", None) or ""
        family = families.family(name)
        # "C30" is a class of timber too: there the category decides.
        family = families.family(category) if family == "unknown" else family
        properties = self.properties.of_material(material) if material else []
        thickness = getattr(part, "LayerThickness", None) or 0.0
        return Layer(
            name=name,
            family=family,
            unit_weight_kn_m3=_stated_weight(properties) or families.unit_weight(name),
            thickness_mm=thickness * self.properties.units.length_mm,
            share=max(getattr(part, "Fraction", None) or 0.0, 0.0),
            label=getattr(part, "Name", None) or name,
            bearing=plain(getattr(part, "Category", None) or "") in ("loadbearing", "structure"),
            properties=tuple(properties),
        )


def _stated_weight(properties: Sequence[Property]) -> float | None:
    for each in properties:
        if plain(each.name) == "massdensity" and isinstance(each.value, float):
            weight = each.value * KN_M3_PER_KG_MM3
            return weight if 0.1 <= weight <= 90 else None
    return None


def main_layer(layers: Sequence[Layer]) -> Layer | None:
    """The one that carries load: marked as such, else the strongest that is not thin."""
    total = sum(layer.thickness_mm for layer in layers)

    def rank(layer: Layer) -> tuple[bool, bool, bool, int, float]:
        thin = layer.thickness_mm < 0.15 * total
        finish = layer.family == "other"
        return not layer.bearing, finish, thin, PRECEDENCE.index(layer.family), -layer.thickness_mm

    return min(layers, key=rank, default=None)


def core(layers: Sequence[Layer]) -> range:
    """The main layer with its neighbours of the same material."""
    main = main_layer(layers)
    start = end = next(at for at, layer in enumerate(layers) if layer is main)
    while start > 0 and layers[start - 1].name == layers[end].name:
        start -= 1
    while end + 1 < len(layers) and layers[end + 1].name == layers[start].name:
        end += 1
    return range(start, end + 1)
