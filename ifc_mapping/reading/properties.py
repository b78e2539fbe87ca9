"""Property sets of products, their types and their materials, read only as far as asked."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from math import isfinite
from typing import Any

from ifcopenshell import entity_instance

from ifc_mapping.reading.nesting import FAULTS
from ifc_mapping.reading.opening import Model
from ifc_mapping.reading.units import unit_scale

RESULT_SETS = ("Renfort_Assessment", "Renfort_Strengthening", "Renfort_Layout")
MEASURES = {
    "IfcLengthMeasure": "LENGTHUNIT",
    "IfcPositiveLengthMeasure": "LENGTHUNIT",
    "IfcNonNegativeLengthMeasure": "LENGTHUNIT",
    "IfcPressureMeasure": "PRESSUREUNIT",
    "IfcPlanarForceMeasure": "PLANARFORCEUNIT",
    "IfcLinearForceMeasure": "LINEARFORCEUNIT",
    "IfcForceMeasure": "FORCEUNIT",
    "IfcMassDensityMeasure": "MASSDENSITYUNIT",
}


@dataclass(frozen=True, slots=True)
class Property:
    set_name: str
    name: str
    value: str | float | bool
    measured: bool  # the value had a unit, and is now in N, mm, MPa or kg

    @property
    def place(self) -> str:
        return f"{self.set_name}.{self.name}"


@dataclass(frozen=True, slots=True)
class PropertySet:
    name: str
    entries: dict[str, entity_instance]  # by the plain form of their names


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """In lower case, without accents."""
    marks = unicodedata.normalize("NFKD", text.casefold())
    return "".join(mark for mark in marks if not unicodedata.combining(mark))


@lru_cache(maxsize=4096)
def plain(name: str) -> str:
    """So that `cover_mm`, `CoverMm` and `Cover (mm)` are one name."""
    return re.sub(r"[\W_]", "", folded(name))


class Properties:
    def __init__(self, model: Model) -> None:
        self.units = model.units
        self._sets: dict[int, PropertySet] = {}
        self._of_materials: dict[int, list[entity_instance]] = {}
        for each in model.file.by_type("IfcMaterialProperties"):
            if each.Material:
                self._of_materials.setdefault(each.Material.id(), []).append(each)

    def sets(self, definitions: Iterable[entity_instance]) -> list[PropertySet]:
        found = (self._set(each) for each in definitions if each.is_a() == "IfcPropertySet")
        return [each for each in found if each.name not in RESULT_SETS]

    def of_material(self, material: entity_instance) -> list[Property]:
        found: list[Property | None] = []
        for each in self._of_materials.get(material.id(), ()):
            name = material.Name or ""
            entries = getattr(each, "Properties", None) or getattr(each, "ExtendedProperties", ())
            found += [self.read(name, entry) for entry in entries or ()]
            # IFC2X3 keeps these as attributes.
            for key, unit in (("CompressiveStrength", "PRESSURE"), ("MassDensity", "MASSDENSITY")):
                if value := getattr(each, key, None):
                    found.append(Property(name, key, value * self.units.scale(f"{unit}UNIT"), True))
        return [each for each in found if each]

    def find(self, sets: Iterable[PropertySet], *names: str) -> list[Property]:
        """The properties of these plain names that have a value, the first name's first."""
        entries = [(s.name, s.entries[name]) for name in names for s in sets if name in s.entries]
        return [found for each in entries if (found := self.read(*each))]

    def read(self, set_name: str, entry: entity_instance) -> Property | None:
        try:
            value, scale = self._value(entry)
        except FAULTS:
            return None
        if isinstance(value, str):
            value = value.strip()
            return Property(set_name, entry[0], value, False) if value else None
        if isinstance(value, bool):
            return Property(set_name, entry[0], value, False)
        if isinstance(value, int | float) and isfinite(value):
            return Property(set_name, entry[0], float(value * (scale or 1)), scale is not None)
        return None

    def _value(self, entry: entity_instance) -> tuple[Any, float | None]:
        if entry.is_a() == "IfcPropertyEnumeratedValue":
            return entry[2][0].wrappedValue, None
        if entry.is_a() != "IfcPropertySingleValue":
            return None, None
        value, unit = entry[2], entry[3]
        kind = MEASURES.get(value.is_a())
        scale = unit_scale(unit) if unit else kind and self.units.scale(kind)
        return value.wrappedValue, scale or None

    def _set(self, definition: entity_instance) -> PropertySet:
        key = definition.id()
        if key not in self._sets:
            entries = {plain(each.get_argument(0) or ""): each for each in definition[4] or ()}
            self._sets[key] = PropertySet(definition[2] or "", entries)
        return self._sets[key]
