"""Properties and quantities with their IFC measure types, in the file's own units."""

from collections.abc import Mapping
from math import isfinite, pi
from typing import Literal, TypeAlias

from ifc_mapping.writing.entities import Entities, label, listed, real, text

Kind: TypeAlias = Literal[
    "label", "text", "identifier", "boolean", "integer", "ratio",
    "mm", "m2", "kg", "kn", "knm", "mpa", "deg",
]  # fmt: skip
Property: TypeAlias = tuple[Kind, str | float | None]  # None is written as "no value"

# The measure type, its unit type, and the size of Renfort's unit in N, mm, kg and rad.
MEASURES = {
    "mm": ("IFCLENGTHMEASURE", "LENGTHUNIT", 1.0),
    "m2": ("IFCAREAMEASURE", "AREAUNIT", 1e6),
    "kg": ("IFCMASSMEASURE", "MASSUNIT", 1.0),
    "kn": ("IFCFORCEMEASURE", "FORCEUNIT", 1e3),
    "knm": ("IFCTORQUEMEASURE", "TORQUEUNIT", 1e6),
    "mpa": ("IFCPRESSUREMEASURE", "PRESSUREUNIT", 1.0),
    "deg": ("IFCPLANEANGLEMEASURE", "PLANEANGLEUNIT", pi / 180),
}
SI_UNITS = {
    "m2": "IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.)",
    "kg": "IFCSIUNIT(*,.MASSUNIT.,.KILO.,.GRAM.)",
    "kn": "IFCSIUNIT(*,.FORCEUNIT.,.KILO.,.NEWTON.)",
    "mpa": "IFCSIUNIT(*,.PRESSUREUNIT.,.MEGA.,.PASCAL.)",
}
QUANTITY_TYPES = {
    "integer": "IFCQUANTITYCOUNT",
    "mm": "IFCQUANTITYLENGTH",
    "m2": "IFCQUANTITYAREA",
    "kg": "IFCQUANTITYWEIGHT",
}


def add_property_set(
    entities: Entities, owner: str, key: str, name: str, properties: Mapping[str, Property]
) -> None:
    """The set and its properties are the owner's alone: editing one changes no other element."""
    items = entities.add_each(_property, properties.items())
    definition = entities.rooted("IFCPROPERTYSET", (key, name), name, listed(items))
    entities.define(owner, definition, (key, name))


def add_quantities(
    entities: Entities, owner: str, key: str, name: str, quantities: Mapping[str, Property]
) -> None:
    items = [
        entities.add(entities.once(_quantity, title, kind, value))
        for title, (kind, value) in quantities.items()
        if value is not None and not isinstance(value, str)
    ]
    definition = entities.rooted("IFCELEMENTQUANTITY", (key, name), name, f"$,{listed(items)}")
    entities.define(owner, definition, (key, name))


def _quantity(entities: Entities, title: str, kind: Kind, value: float) -> str:
    if kind == "integer":
        number, unit = str(int(value)) if "4X" in entities.schema else real(value), "$"
    else:
        number, unit = _measured(entities, kind, value)
    return f"{QUANTITY_TYPES[kind]}('{title}',$,{unit},{number}{'' if entities.is_2x3 else ',$'})"


def _property(entities: Entities, named: tuple[str, Property]) -> str:
    title, value = named
    return f"IFCPROPERTYSINGLEVALUE('{title}',$,{_value_and_unit(entities, *value)})"


def _value_and_unit(entities: Entities, kind: Kind, value: str | float | None) -> str:
    if isinstance(value, str):
        return f"IFC{kind.upper()}({text(value) if kind == 'text' else label(value)}),$"
    if value is None or not isfinite(value):
        return "$,$"
    if kind == "boolean":
        return "IFCBOOLEAN(.T.),$" if value else "IFCBOOLEAN(.F.),$"
    if kind == "integer":
        return f"IFCINTEGER({int(value)}),$"
    if kind == "ratio":
        return f"IFCRATIOMEASURE({real(value)}),$"
    number, unit = _measured(entities, kind, value)
    return f"{MEASURES[kind][0]}({number}),{unit}"


def _measured(entities: Entities, kind: Kind, value: float) -> tuple[str, str]:
    """The number and its unit, which is named only where the file has none of that type."""
    _, unit_type, size = MEASURES[kind]
    if unit_type in entities.units.declared or kind in ("mm", "deg"):
        return real(value * size / entities.units.scale(unit_type)), "$"
    if kind != "knm":
        return real(value), entities.shared(SI_UNITS[kind])
    units = map(entities.shared, (SI_UNITS["kn"], "IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)"))
    terms = listed([entities.shared(f"IFCDERIVEDUNITELEMENT({unit},1)") for unit in units])
    name = ",$" if "4X" in entities.schema else ""
    return real(value), entities.shared(f"IFCDERIVEDUNIT({terms},.TORQUEUNIT.,${name})")
