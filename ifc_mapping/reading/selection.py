"""Picking a model's products with IfcOpenShell's selector syntax."""

import ifcopenshell.util.selector

from ifc_mapping.reading.opening import Model
from renfort.errors import InputError


def select(model: Model, query: str) -> tuple[str, ...]:
    """The GlobalIds of what the query matches, in the file's order."""
    try:
        found = ifcopenshell.util.selector.filter_elements(model.file, query)
    except Exception as error:  # the selector lets its parser's and the schema's errors through
        cause = str(error).strip().partition("\n")[0]
        raise InputError(
            f"select = {query!r} is not understood ({cause}). Use IfcOpenShell's selector "
            """syntax, such as 'IfcBeam, location="Level 1"'."""
        ) from error
    rooted = sorted((each for each in found if each.is_a("IfcRoot")), key=lambda each: each.id())
    return tuple(dict.fromkeys(each.GlobalId for each in rooted))
