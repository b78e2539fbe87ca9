"""Which products become elements, and the id that each goes by."""

from collections.abc import Iterator
from typing import Literal, TypeAlias

from ifcopenshell import entity_instance, file

from renfort.building import Kind

Build: TypeAlias = Literal["beam", "column", "member", "slab", "wall"]  # how its body is sliced
CLASSES: dict[str, tuple[Kind, Build]] = {
    "IfcBeam": ("beam", "beam"),
    "IfcColumn": ("column", "column"),
    "IfcSlab": ("slab", "slab"),
    "IfcWall": ("wall", "wall"),
    "IfcFooting": ("footing", "slab"),
    "IfcPile": ("footing", "column"),
    "IfcMember": ("other", "member"),
    "IfcRoof": ("other", "slab"),
    "IfcStair": ("other", "slab"),
    "IfcStairFlight": ("other", "slab"),
    "IfcRamp": ("other", "slab"),
    "IfcRampFlight": ("other", "slab"),
}


def products(model: file) -> Iterator[tuple[entity_instance, str]]:
    """In the file's order, each with its name in `CLASSES`."""
    found = [(product, name) for name in CLASSES for product in model.by_type(name)]
    return iter(sorted(found, key=lambda each: each[0].id()))


def element_ids(model: file) -> dict[int, str]:
    """By STEP id. A product whose GlobalId is missing or already taken goes by its STEP id."""
    ids: dict[int, str] = {}
    taken: set[str | None] = {None, ""}
    for product, _ in products(model):
        own = product.get_argument(0)
        ids[product.id()] = f"#{product.id()}" if own in taken else str(own)
        taken.add(own)
    return ids
