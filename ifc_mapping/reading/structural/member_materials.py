"""The material of an analysis member, with the values that can be believed."""

from contextlib import suppress
from dataclasses import dataclass, replace

from ifcopenshell import entity_instance

from ifc_mapping.reading.materials import KN_M3_PER_KG_MM3, Layer, Materials, main_layer
from ifc_mapping.reading.nesting import FAULTS
from ifc_mapping.reading.opening import Model
from ifc_mapping.reading.properties import Properties, Property, plain
from ifc_mapping.reading.structural import phrases
from ifc_mapping.reading.structural.findings import Findings
from ifc_mapping.reading.structural.load_units import derived
from ifc_mapping.reading.units import unit_scale
from renfort.building import Material

Range = tuple[float, float]

MODULI_MPA: dict[Material, Range] = {"concrete": (8e3, 60e3), "steel": (150e3, 230e3)}
ANY_MODULUS_MPA = (300.0, 230e3)
WEIGHTS_KN_M3: dict[Material, Range] = {
    "concrete": (14.0, 40.0),
    "steel": (70.0, 90.0),
    "masonry": (4.0, 28.0),
    "timber": (2.5, 12.0),
}
ANY_WEIGHT_KN_M3 = (14.0, 90.0)  # what is not known must not be made light
STRENGTHS_MPA = (8.0, 100.0)


@dataclass(frozen=True, slots=True)
class Substance:
    layer: Layer | None = None
    modulus_mpa: float | None = None
    unit_weight_kn_m3: float | None = None
    thickness_mm: float = 0.0  # of a set of layers

    @property
    def family(self) -> Material:
        return self.layer.family if self.layer else "unknown"


class Substances:
    def __init__(self, model: Model, properties: Properties, findings: Findings) -> None:
        self.units, self.findings = model.units, findings
        self.materials = Materials(properties)
        # Where no case carries the self weight, concrete has the standard's unit weight.
        cases = model.file.by_type("IfcStructuralLoadGroup")
        self._weighed = any(any(getattr(c, "SelfWeightCoefficients", None) or ()) for c in cases)
        self._moduli: dict[str, float] = {}
        self._strengths: dict[str, float] = {}
        for each in model.file.by_type("IfcMaterialProperties"):
            name = getattr(each.Material, "Name", None) or ""
            if value := self._stress(each, "YoungModulus", "MODULUSOFELASTICITYUNIT"):
                self._moduli[name] = value
            if value := self._stress(each, "CompressiveStrength", "PRESSUREUNIT"):
                self._strengths[name] = value

    def of(self, definitions: list[entity_instance]) -> Substance:
        layers = self.materials.layers(definitions)
        layer = main_layer(layers)
        if layer is None:
            return Substance()
        layer = self._recognised(layer)
        modulus = self._moduli.get(layer.name)
        if modulus and not _within(modulus, MODULI_MPA.get(layer.family, ANY_MODULUS_MPA)):
            self.findings.warnings.append(phrases.ABSURD_MODULUS(name=layer.name, value=modulus))
            modulus = None
        weight = _unit_weight(layer) if self._weighed or layer.family != "concrete" else None
        if weight and not _within(weight, WEIGHTS_KN_M3.get(layer.family, ANY_WEIGHT_KN_M3)):
            self.findings.warnings.append(phrases.ABSURD_DENSITY(name=layer.name, value=weight))
            weight = None
        return Substance(layer, modulus, weight, sum(each.thickness_mm for each in layers))

    def _recognised(self, layer: Layer) -> Layer:
        """A material whose name says nothing, such as "M30-1", is told by its properties."""
        modulus, strength = (each.get(layer.name, 0.0) for each in (self._moduli, self._strengths))
        family = layer.family
        if family == "unknown" and _within(modulus, MODULI_MPA["steel"]):
            family = "steel"
        if not _within(strength, STRENGTHS_MPA):
            return replace(layer, family=family)
        if family == "unknown" and _within(modulus, (20e3, MODULI_MPA["concrete"][1])):
            family = "concrete"
        stated = Property(layer.name, "CompressiveStrength", strength, True)
        return replace(layer, family=family, properties=(stated, *layer.properties))

    def _stress(self, properties: entity_instance, name: str, unit_type: str) -> float | None:
        """In MPa. IFC2X3 has it as an attribute, later schemas as a property."""
        value, scale = getattr(properties, name, None), None
        for entry in getattr(properties, "Properties", None) or ():
            with suppress(*FAULTS):  # one that cannot be read is not stated
                if entry.Name == name:
                    scale = unit_scale(entry.Unit) if entry.Unit else None
                    value = entry.NominalValue.wrappedValue
        if not isinstance(value, int | float):
            return None
        if scale or unit_type in self.units.declared:
            return float(value * (scale or self.units.scale(unit_type)))
        # With no unit for it, it is in the file's pressure unit, or its force and length, or SI.
        own = value * derived(self.units, "PRESSUREUNIT", -2)
        return float(own if own < 1e6 else value * 1e-6)


def _unit_weight(layer: Layer) -> float | None:
    densities = [each.value for each in layer.properties if plain(each.name) == "massdensity"]
    return next((each * KN_M3_PER_KG_MM3 for each in densities if isinstance(each, float)), None)


def _within(value: float, limits: Range) -> bool:
    return limits[0] <= value <= limits[1]
