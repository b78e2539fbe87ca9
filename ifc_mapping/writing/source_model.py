"""What the writers need to know of the user's model, looked up in its text."""

import ifcopenshell

from ifc_mapping.reading.units import Units, read_units
from ifc_mapping.writing.new_file import ENVELOPE
from ifc_mapping.writing.step_index import StepIndex

OUTER_CONTAINERS = ("IfcBuilding", "IfcBridge", "IfcFacility", "IfcSite")


def source_units(index: StepIndex) -> Units:
    """Read as the model's reader does, from a file of the unit entities alone."""
    projects = index.of_type("IfcProject").tolist()
    assignments = [row for each in projects for row in index.referred(index.attributes(each)[-1])]
    assignments += index.of_type("IfcUnitAssignment").tolist()
    if not assignments:
        return Units({})
    lines = b"\n".join(index.statement(row) for row in index.closure(assignments[0]))
    schema = "IFC4X3_ADD2" if index.schema.startswith("IFC4X3") else "IFC4"
    text = ENVELOPE.format(name="''", schema=schema, entities=lines.decode("ascii", "ignore"))
    return read_units(ifcopenshell.file.from_string(text))


def model_contexts(index: StepIndex) -> list[int]:
    """The three-dimensional contexts, those of the type "Model" first."""
    rows = index.of_type("IfcGeometricRepresentationContext").tolist()
    solid = [row for row in rows if index.attributes(row)[2] == b"3"]
    return sorted(solid, key=lambda row: index.attributes(row)[1].lower() != b"'model'")


def body_context(index: StepIndex) -> int | None:
    rows = index.of_type("IfcGeometricRepresentationSubContext").tolist()
    bodies = [row for row in rows if index.attributes(row)[0].lower() == b"'body'"]
    bodies.sort(key=lambda row: b"MODEL_VIEW" not in index.statement(row).upper())
    return next(iter(bodies + model_contexts(index)), None)


def containers(index: StepIndex) -> dict[int, int]:
    """The spatial element that holds each element, by row."""
    found: dict[int, int] = {}
    for row in index.of_type("IfcRelContainedInSpatialStructure").tolist():
        *_, elements, container = index.attributes(row)
        for place in index.referred(container):
            found |= dict.fromkeys(index.referred(elements), place)
    return found


def outer_container(index: StepIndex) -> int | None:
    return next(iter(index.of_type(*OUTER_CONTAINERS).tolist()), None)
