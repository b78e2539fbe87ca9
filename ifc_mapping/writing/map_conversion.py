"""A model's place on the map, carried over to the overlay.

Viewers that place models by their map coordinates would otherwise part the two.
"""

from ifc_mapping.reading.units import UNIT_DEPTH
from ifc_mapping.writing.entities import Entities, listed, real
from ifc_mapping.writing.source_model import source_units
from ifc_mapping.writing.step_index import StepIndex


def copy_map_conversion(entities: Entities, source: bytes, context: str) -> None:
    """`entities` are in millimetres, whatever the source's unit."""
    if b"IFCMAPCONVERSION" not in source:
        return
    index = StepIndex(source)
    rows = index.of_type("IfcMapConversion", prefix=True).tolist()
    values = index.attributes(rows[0]) if rows else []
    systems = index.referred(values[1]) if len(values) >= 8 and b"$" not in values[2:5] else []
    if not systems or index.type_name(systems[0]) != "IFCPROJECTEDCRS":
        return
    numbers = [value.decode("ascii", "ignore") for value in values[2:8]]
    unit_mm = source_units(index).length_mm
    if index.attributes(systems[0])[-1] == b"$":  # the map is in the model's own unit
        numbers[:3] = [real(float(number) * unit_mm) for number in numbers[:3]]
    else:
        numbers[5] = real((1.0 if numbers[5] == "$" else float(numbers[5])) / unit_mm)
    system = _copied(entities, index, values[1])
    entities.add("IFCMAPCONVERSION" + listed([context, system, *numbers]))


def _copied(entities: Entities, index: StepIndex, attribute: bytes, depth: int = 0) -> str:
    """The attribute, with a copy of any entity that it refers to."""
    if not attribute.startswith(b"#"):
        return attribute.decode("ascii", "ignore")
    rows = index.referred(attribute)
    if not rows or depth > UNIT_DEPTH:
        return "$"
    parts = [_copied(entities, index, each, depth + 1) for each in index.attributes(rows[0])]
    return entities.add(index.type_name(rows[0]) + listed(parts))
