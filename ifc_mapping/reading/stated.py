"""What a model says of an element, under the keys of the project file, and where it says so."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import fields
from difflib import get_close_matches

from ifc_mapping.reading import grade_names, phrases
from ifc_mapping.reading.materials import Layer
from ifc_mapping.reading.properties import Properties, Property, PropertySet, plain
from renfort.analysis_settings import AnalysisSettings
from renfort.column_settings import ColumnSettings
from renfort.notes import Note
from renfort.settings import Settings

Value = str | float | bool
Statement = tuple[str, Value, Note]

INPUT_SET = "Renfort_Input"
BAR_KEYS = ("bottom", "top", "bottom_x", "bottom_y", "top_x", "top_y", "bars", "stirrups")
SETTING_KEYS = [
    f.name for each in (Settings, ColumnSettings, AnalysisSettings) for f in fields(each)
]
KEYS = ("concrete", "steel", "ribbed", "ductility", *BAR_KEYS, *SETTING_KEYS)
UNIT_SUFFIX = re.compile(r"_(mm|mpa)$")
INPUT_NAMES = {plain(name): key for key in KEYS for name in (key, UNIT_SUFFIX.sub("", key))}

CONCRETE_NAMES = (
    "strengthclass", "concretegrade", "concreteclass", "concretestrength", "compressivestrength",
    "classedebeton", "classederesistance", "betonguete", "betongute", "festigkeitsklasse", "fck",
)  # fmt: skip
MATERIAL_NAMES = ("structuralmaterial", "material", "materiau", "grade")
STEEL_NAMES = ("reinforcementstrengthclass", "steelgrade", "rebargrade")
COVER_NAMES = ("concretecoveratlinks", "concretecover", "concretecoveratmainbars", "enrobage")
COVER_RANGE_MM = (5.0, 150.0)


def statements(
    properties: Properties, sets: Sequence[PropertySet], names: Sequence[str], layer: Layer | None
) -> tuple[dict[str, Value], dict[str, Note]]:
    """Values and their sources. Of two values for one key, the first found wins."""
    stated: dict[str, Value] = {}
    sources: dict[str, Note] = {}
    for key, value, source in (
        *_inputs(properties, sets),
        *_standard(properties, sets),
        *_concrete(properties, sets, names, layer),
    ):
        stated.setdefault(key, value)
        sources.setdefault(key, source)
    return stated, sources


def mistyped_inputs(sets: Sequence[PropertySet]) -> tuple[Note, ...]:
    """A reason for each unknown input: what it meant to state might have made the element fail."""
    entries = [each for s in sets if s.name == INPUT_SET for each in s.entries.items()]
    return tuple(
        phrases.UNKNOWN_INPUT(
            name=entry.Name, nearest=INPUT_NAMES[get_close_matches(name, INPUT_NAMES, 1, 0)[0]]
        )
        for name, entry in entries
        if name not in INPUT_NAMES
    )


def _source(found: Property) -> Note:
    return phrases.FROM_PROPERTY(place=found.place)


def _inputs(properties: Properties, sets: Sequence[PropertySet]) -> Iterator[Statement]:
    for own in (each for each in sets if each.name == INPUT_SET):
        for name, entry in own.entries.items():
            if name in INPUT_NAMES and (found := properties.read(own.name, entry)):
                value = round(found.value, 6) if isinstance(found.value, float) else found.value
                yield INPUT_NAMES[name], value, _source(found)


def _standard(properties: Properties, sets: Sequence[PropertySet]) -> Iterator[Statement]:
    for found in properties.find(sets, "loadbearing"):
        if (text := str(found.value).lower()) in ("true", "false"):
            yield "load_bearing", text == "true", _source(found)
    for found in properties.find(sets, *STEEL_NAMES):
        if grade := grade_names.steel_in(str(found.value)):
            yield "steel", grade[1], _source(found)
    for found in properties.find(sets, *COVER_NAMES):
        if isinstance(found.value, float) and is_cover(found.value):
            yield "cover_mm", round(found.value, 1), _source(found)


def is_cover(length_mm: float) -> bool:
    return COVER_RANGE_MM[0] <= length_mm <= COVER_RANGE_MM[1]


def _concrete(
    properties: Properties, sets: Sequence[PropertySet], names: Sequence[str], layer: Layer | None
) -> Iterator[Statement]:
    family = layer.family if layer else "unknown"
    if family not in ("concrete", "unknown"):
        return
    # "C30" alone may be timber, unless the material or the property set speaks of concrete.
    sure = family == "concrete"
    for found in properties.find(sets, *CONCRETE_NAMES):
        if grade := _grade(found, sure or "concrete" in found.place.lower()):
            yield "concrete", grade, _source(found)
    if layer and (grade := grade_names.concrete_in(layer.name, short=sure)):
        yield "concrete", grade, phrases.FROM_MATERIAL(name=layer.name)
    for found in layer.properties if layer else ():
        if sure and plain(found.name) in CONCRETE_NAMES and (grade := _grade(found, sure)):
            yield "concrete", grade, _source(found)
    for found in properties.find(sets, *MATERIAL_NAMES):
        if grade := grade_names.concrete_in(str(found.value), short=sure):
            yield "concrete", grade, _source(found)
    for name in names:
        if grade := grade_names.concrete_in(name, short=False):
            yield "concrete", grade, phrases.FROM_NAME(name=name)


def _grade(found: Property, sure: bool) -> str | None:
    if isinstance(found.value, str):
        if sure and found.value.isdecimal():
            return grade_names.strength(float(found.value))
        return grade_names.concrete_in(found.value, short=sure)
    return grade_names.strength(found.value) if sure else None
