"""Who belongs to what: types, materials, property sets, wholes and storeys."""

from ifcopenshell import entity_instance

from ifc_mapping.reading import limits
from ifc_mapping.reading.opening import Model

Index = dict[int, list[entity_instance]]


class Relations:
    def __init__(self, model: Model) -> None:
        self.file = model.file
        self._types = self._index("IfcRelDefinesByType")
        self._materials = self._index("IfcRelAssociatesMaterial")
        self._containers = self._index("IfcRelContainedInSpatialStructure")
        self._wholes = self._index("IfcRelAggregates", related=5, relating=4)

    def _index(self, relation: str, related: int = 4, relating: int = 5) -> Index:
        index: Index = {}
        for each in self.file.by_type(relation):
            if (target := each.get_argument(relating)) is not None:
                alone = [target]  # one list for thousands of bars
                for source in each.get_argument(related) or ():
                    key = source.id()
                    index[key] = index[key] + alone if key in index else alone
        return index

    def type_of(self, product: entity_instance) -> entity_instance | None:
        return self._types.get(product.id(), [None])[0]

    def predefined_type(self, product: entity_instance) -> str:
        own = getattr(product, "PredefinedType", None)
        inherited = own in (None, "NOTDEFINED")
        return str(getattr(self.type_of(product), "PredefinedType", "") if inherited else own)

    def storey(self, product: entity_instance) -> entity_instance | None:
        """The nearest that the product, or what it is part of, stands in."""
        for _ in range(limits.REFERENCE_DEPTH):
            above = self._containers.get(product.id()) or self._wholes.get(product.id())
            if not above:
                break
            if (product := above[0]).is_a() == "IfcBuildingStorey":
                return product
        return None

    def parents(self, product: entity_instance) -> list[entity_instance]:
        return self._wholes.get(product.id(), [])

    def materials(self, product: entity_instance) -> list[entity_instance]:
        """The product's material definitions, else its type's."""
        key = product.id()
        if key not in self._materials and key in self._types:
            key = self._types[key][0].id()
        return self._materials.get(key, [])

    def definitions(self, product: entity_instance) -> list[entity_instance]:
        """The product's property definitions, then its type's."""
        found: list[entity_instance] = []
        for relation in product.IsDefinedBy:
            if relation.is_a() == "IfcRelDefinesByProperties" and (each := relation[5]):
                found += [each] if each.is_entity() else each.wrappedValue
        kind = self.type_of(product)
        return [*found, *((kind and kind[5]) or ())]


def storey_name(storey: entity_instance) -> str:
    return str(storey.Name or storey.LongName or storey.GlobalId)
