"""Picking a model's products with IfcOpenShell's selector syntax."""

import re

import ifcopenshell.util.selector
from ifcopenshell import entity_instance

from ifc_mapping.reading.identity import element_ids
from ifc_mapping.reading.opening import Model
from ifc_mapping.reading.structural.analysis_model import stand_ins
from renfort.errors import InputError


def select(model: Model, query: str) -> tuple[str, ...]:
    """The GlobalIds of what the query matches, in the file's order."""
    found = _matches(model, query)
    for name, members in stand_ins(model).items():
        # In a model with analysis members only, "IfcBeam" means those that stand for beams.
        widened = re.sub(rf"\b{name}\b", "IfcStructuralMember", query)
        own = {member.id() for member in members}
        matches = _matches(model, widened) if widened != query else found
        found = {key: each for key, each in found.items() if key not in own} | {
            key: each for key, each in matches.items() if key in own
        }
    ids = element_ids(model.file)
    return tuple(dict.fromkeys(ids.get(key) or found[key].GlobalId for key in sorted(found)))


def _matches(model: Model, query: str) -> dict[int, entity_instance]:
    try:
        found = ifcopenshell.util.selector.filter_elements(model.file, query)
    except Exception as error:  # the selector lets its parser's and the schema's errors through
        cause = str(error).strip().partition("\n")[0]
        raise InputError(
            f"select = {query!r} is not understood ({cause}). Use IfcOpenShell's selector "
            """syntax, such as 'IfcBeam, location="Level 1"'."""
        ) from error
    return {each.id(): each for each in found if each.is_a("IfcRoot")}
