"""The modelled reinforcement: bars, meshes and tendons."""

from collections.abc import Sequence

import numpy as np
from ifcopenshell import entity_instance

from ifc_mapping.reading import grade_names, phrases
from ifc_mapping.reading.bodies import Bodies
from ifc_mapping.reading.centrelines import CentrelineReader, Centrelines, copies
from ifc_mapping.reading.hosts import reinforced
from ifc_mapping.reading.relations import Relations
from renfort.arrays import Indices
from renfort.building import Element
from renfort.notes import Note

Grade = tuple[int, str]


def with_bars(
    elements: Sequence[Element], bodies: Bodies, relations: Relations
) -> tuple[list[Element], list[Note]]:
    """The elements with their modelled bars, and warnings."""
    file = relations.file
    products = [*file.by_type("IfcReinforcingBar"), *file.by_type("IfcReinforcingMesh")]
    reader = CentrelineReader(bodies)
    lines = reader.read(products)
    warnings = []
    if unread := [each for each in reader.unread if each.Representation is not None]:
        warnings.append(phrases.UNREAD_BARS(count=len(unread), first=unread[0].GlobalId))
    if lines is None:
        return list(elements), warnings
    doubled = copies(lines)
    if doubled.any():
        warnings.append(phrases.COINCIDENT_BARS(count=int(doubled.sum()), total=len(doubled)))
    lines = lines.only(~doubled)
    return reinforced(elements, lines, _Grades(products, lines, relations).of), warnings


class _Grades:
    def __init__(
        self, products: Sequence[entity_instance], lines: Centrelines, relations: Relations
    ) -> None:
        self.relations = relations
        self._materials: dict[int, Grade | None] = {}
        grades = [self._grade(product) for product in products]
        self.ranked = [None, *sorted({grade for grade in grades if grade})]
        self.ranks = np.array([self.ranked.index(grade) for grade in grades])[lines.product]

    def of(self, bars: Indices) -> str | None:
        """The weakest grade among these bars; none unless each of them has one."""
        weakest = self.ranked[self.ranks[bars].min()]
        return weakest[1] if weakest else None

    def _grade(self, product: entity_instance) -> Grade | None:
        if grade := grade_names.steel_in(str(product.get_argument(8))):
            return grade
        for material in self.relations.materials(product):
            if (key := material.id()) not in self._materials:
                entities = self.relations.file.traverse(material)
                names = " ".join(each.Name or "" for each in entities if each.is_a("IfcMaterial"))
                self._materials[key] = grade_names.steel_in(names)
            if self._materials[key]:
                return self._materials[key]
        return grade_names.steel_in(str(product.get_argument(2)))
