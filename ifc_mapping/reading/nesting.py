"""Guards against entities that refer to themselves, or nest without end."""

from collections.abc import Callable, Iterable

from ifcopenshell import entity_instance
from shapely.errors import ShapelyError

from ifc_mapping.reading import limits
from ifc_mapping.reading.opening import EXPORT_AGAIN, Model
from renfort.errors import InputError, RenfortError

LEAVES = ("IfcCartesianPoint", "IfcDirection", "IfcPolyLoop", "IfcTessellatedItem")


class UnreadableError(RenfortError):
    """One product's geometry cannot be read. The others are not affected."""


# What a null, a wrong type or a degenerate value in an entity raises, here or in the kernel.
FAULTS = (
    UnreadableError, ArithmeticError, AttributeError, LookupError, RuntimeError, TypeError,
    ValueError,
    ShapelyError,
)  # fmt: skip


def too_deep(model: Model, what: str, step_id: int, limit: int) -> InputError:
    return InputError(
        f"{model.path}: {what} #{step_id} is cyclic (it depends on itself) or nested past the "
        f"limit of {limit}. {EXPORT_AGAIN}"
    )


def check_mappings(model: Model) -> None:
    """Refuses mapped items that hold themselves, or that multiply out of all measure."""
    sizes: dict[int, tuple[int, int]] = {}

    def measure(source: entity_instance, depth: int) -> tuple[int, int]:
        """How many items a map holds in all, and in how many levels."""
        key = source.id()
        if key not in sizes and depth <= limits.REFERENCE_DEPTH:
            items = getattr(source.MappedRepresentation, "Items", None) or ()
            inner = [item[0] for item in items if item.is_a("IfcMappedItem") and item[0]]
            found = [measure(each, depth + 1) for each in inner if each.is_a() == source.is_a()]
            count = len(items) - len(inner) + sum(count for count, _ in found)
            sizes[key] = count, 1 + max((levels for _, levels in found), default=0)
        if key not in sizes or sizes[key][1] > limits.REFERENCE_DEPTH:
            raise too_deep(model, "the mapped representation", key, limits.REFERENCE_DEPTH)
        if sizes[key][0] > limits.ITEMS_PER_ELEMENT:
            raise InputError(
                f"{model.path}: the mapped representation #{key} expands past the limit of "
                f"{limits.ITEMS_PER_ELEMENT:,} solids. {EXPORT_AGAIN}"
            )
        return sizes[key]

    for source in model.file.by_type("IfcRepresentationMap"):
        measure(source, 0)


def check_item(model: Model, item: entity_instance) -> None:
    """Refuses a solid that the kernel would follow for ever."""

    def parts(entity: entity_instance) -> list[entity_instance]:
        found = model.file.traverse(entity, max_levels=1)[1:]
        if f"#{entity.id()}" in _references(entity):
            found = (*found, entity)
        return [each for each in found if each.id() and not any(map(each.is_a, LEAVES))]

    if not _ends_within([item], parts, limits.BOOLEAN_DEPTH):
        raise too_deep(model, "the solid", item.id(), limits.BOOLEAN_DEPTH)


def _references(entity: entity_instance) -> list[str]:
    text = str(entity).partition("(")[2]
    return text.replace("(", ",").replace(")", ",").split(",")


def _ends_within(
    level: list[entity_instance],
    parts: Callable[[entity_instance], Iterable[entity_instance]],
    depth: int,
) -> bool:
    known: dict[int, dict[int, entity_instance]] = {}
    for _ in range(depth):
        below: dict[int, entity_instance] = {}
        for entity in level:
            if entity.id() not in known:
                known[entity.id()] = {each.id(): each for each in parts(entity)}
            below |= known[entity.id()]
        if not below:
            return True
        level = list(below.values())
    return False
