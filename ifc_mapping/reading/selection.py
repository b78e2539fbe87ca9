"""Picking a model's products with IfcOpenShell's selector syntax."""

import re
from collections import defaultdict
from typing import Any

from ifcopenshell import entity_instance, file
from ifcopenshell.util.element import get_aggregate, get_container
from ifcopenshell.util.selector import FacetTransformer, filter_elements_grammar

from ifc_mapping.reading.identity import element_ids
from ifc_mapping.reading.opening import Model
from renfort.errors import InputError


class Selector:
    """Answers any number of queries, and works out once what they all need."""

    def __init__(self, model: Model) -> None:
        self._file = model.file
        self._ids = element_ids(model.file)
        self._stand_ins = _stand_ins(model)
        self._places: dict[int, int] = {}

    def select(self, query: str) -> tuple[str, ...]:
        """The GlobalIds of what the query matches, in the file's order."""
        found = self._matches(query)
        for name, members in self._stand_ins.items():
            # In a model with analysis members only, "IfcBeam" means those that stand for beams.
            widened = re.sub(rf"\b{name}\b", "IfcStructuralMember", query)
            own = {member.id() for member in members}
            matches = self._matches(widened) if widened != query else found
            found = {key: each for key, each in found.items() if key not in own} | {
                key: each for key, each in matches.items() if key in own
            }
        ids = (self._ids.get(key) or found[key].GlobalId for key in sorted(found))
        return tuple(dict.fromkeys(ids))

    def _matches(self, query: str) -> dict[int, entity_instance]:
        if not query:
            return {}
        facets = _Facets(self._file, self._places)
        try:
            facets.transform(filter_elements_grammar.parse(query))
        except Exception as error:  # the selector lets its parser's and the schema's errors through
            cause = str(error).strip().partition("\n")[0].partition(". Expected")[0]
            raise InputError(
                f"select = {query!r} is not understood ({cause}). Use IfcOpenShell's selector "
                """syntax, such as 'IfcBeam, location="Level 1"'."""
            ) from error
        return {each.id(): each for each in facets.get_results() if each.is_a("IfcRoot")}


def _stand_ins(model: Model) -> dict[str, list[entity_instance]]:
    if not model.has_analysis_model:
        return {}
    from ifc_mapping.reading.structural.analysis_model import stand_ins  # slow to import

    return stand_ins(model)


class _Facets(FacetTransformer):
    """A project has a query for each storey, and each would look up every product's place anew."""

    def __init__(self, model: file, places: dict[int, int]) -> None:
        super().__init__(model)
        self.places = places  # what holds each product, by their STEP ids

    def location(self, args: Any) -> None:
        """One product answers for all those in its place."""
        self.add_default_elements()  # type: ignore[no-untyped-call]
        together = defaultdict(list)
        for product in self.elements:
            together[self._place(product)].append(product)
        self.elements = {products[0] for products in together.values()}
        super().location(args)  # type: ignore[no-untyped-call]
        self.elements = {each for one in self.elements for each in together[self._place(one)]}

    def _place(self, product: entity_instance) -> int:
        if (key := product.id()) not in self.places:
            holder = get_container(product) or get_aggregate(product)
            self.places[key] = holder.id() if holder else 0
        return self.places[key]
