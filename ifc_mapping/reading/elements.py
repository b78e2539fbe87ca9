"""From an IFC product to an `Element`: its form, material and use, and what the model states."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from ifcopenshell import entity_instance

from ifc_mapping.reading import limits, meshes, phrases, uses
from ifc_mapping.reading.bodies import Bodies, Body, body_representation
from ifc_mapping.reading.forms import Form
from ifc_mapping.reading.identity import CLASSES, Build
from ifc_mapping.reading.layered import with_layers
from ifc_mapping.reading.materials import Layer, Materials, main_layer
from ifc_mapping.reading.members import member_form
from ifc_mapping.reading.nesting import FAULTS, UnreadableError
from ifc_mapping.reading.plates import plate_form
from ifc_mapping.reading.properties import Properties, PropertySet
from ifc_mapping.reading.relations import Relations, storey_name
from ifc_mapping.reading.stated import MATERIAL_NAMES, mistyped_inputs, statements
from ifc_mapping.reading.transforms import IDENTITY, moved, unit
from renfort.arrays import Array
from renfort.building import ASSESSED_KINDS, Element
from renfort.shapes import Frame

FROM_BODY = phrases.FROM_BODY()


@dataclass(frozen=True, slots=True)
class Read:
    """An element, with what later steps need of its product."""

    element: Element
    product: entity_instance
    sets: Sequence[PropertySet]
    definitions: Sequence[entity_instance]
    wholes: Sequence[tuple[Array, Element]] = ()  # as in `Form`, with the points in the world


class ElementReader:
    def __init__(self, bodies: Bodies, relations: Relations, properties: Properties) -> None:
        self.bodies = bodies
        self.placements = bodies.placements
        self.relations = relations
        self.properties = properties
        self.materials = Materials(properties)
        self._forms: dict[tuple[object, ...], Form] = {}
        self._sites: dict[int, Array] = {}

    def read(self, product: entity_instance, ifc_class: str, global_id: str) -> Read:
        definitions = self.relations.definitions(product)
        sets = self.properties.sets(definitions)
        storey = self.relations.storey(product)
        layers = self._layers(product, definitions)
        try:
            matrix = self.placements.matrix(product[5])
            body, layers = self._body(product, matrix, layers)
            form = self._form(product, body, self._site(storey) @ matrix[:3, :3], ifc_class)
        except FAULTS as error:
            cause = str(error) if isinstance(error, UnreadableError) else f"#{product.id()}"
            element = self._described(product, ifc_class, global_id, sets, layers, storey)
            reasons = (phrases.UNREADABLE_BODY(cause=cause),)
            return Read(replace(element, reasons=reasons), product, sets, definitions)
        element = self._described(product, ifc_class, global_id, sets, layers, storey)
        sweep = None if body.sweep is None else matrix[:3, :3] @ body.sweep

        def built(form: Form) -> Element:
            formed = uses.judged(_formed(element, form, body, matrix), layers)
            return with_layers(formed, layers, sweep)

        wholes = [(moved(matrix, points), built(whole)) for points, whole in form.wholes]
        return Read(built(form), product, sets, definitions, wholes)

    def _layers(
        self, product: entity_instance, definitions: Sequence[entity_instance]
    ) -> Sequence[Layer]:
        for owner in (product, *self.relations.parents(product)):
            if layers := self.materials.layers(self.relations.materials(owner)):
                return self.materials.with_widths(layers, definitions)
        return ()

    def _described(
        self,
        product: entity_instance,
        ifc_class: str,
        global_id: str,
        sets: Sequence[PropertySet],
        layers: Sequence[Layer],
        storey: entity_instance | None,
    ) -> Element:
        kind = self.relations.type_of(product)
        names = str(product[2] or ""), str((kind[2] if kind else None) or product[4] or "")
        layer = main_layer(layers)
        stated, sources = statements(self.properties, sets, names, layer)
        texts = [str(each.value) for each in self.properties.find(sets, *MATERIAL_NAMES)]
        material, source = uses.material_of(layers, sources.get("concrete"), [*texts, *names])
        element = Element(
            global_id=global_id,
            name=names[0],
            kind=CLASSES[ifc_class][0],
            storey=storey_name(storey) if storey else None,
            type_name=names[1],
            material=material,
            material_name=layer.name if layer else "",
            stated=stated,
            sources=sources | {"material": source} if source else sources,
            reasons=mistyped_inputs(sets),
        )
        use = uses.use_of(element, ifc_class, self.relations.predefined_type(product))
        return element if use == element.use else replace(element, use=use)

    def _body(
        self, product: entity_instance, matrix: Array, layers: Sequence[Layer]
    ) -> tuple[Body, Sequence[Layer]]:
        """A slab or a wall may be exported as parts: these are then its body and its layers."""
        if not np.abs(matrix).max() < limits.COORDINATE_MM:
            raise UnreadableError(f"#{product[5].id()} {product[5].is_a()}")
        if representation := body_representation(product):
            return self.bodies.body(product, representation), layers
        pieces, levels = [], {}
        for part, representation in layer_parts(product):
            relative = self.placements.relative(part, product)
            own = self.bodies.body(part, representation).pieces
            pieces += [meshes.transformed(each, relative) for each in own]
            normal = meshes.across(pieces[-1])[:3, 2]
            depths = pieces[-1].vertices @ (normal if normal.sum() > 0 else -normal)
            if layer := main_layer(self.materials.layers(self.relations.materials(part))):
                levels[round(depths.min())] = replace(layer, thickness_mm=float(np.ptp(depths)))
        layers = [levels[level] for level in sorted(levels)] or layers
        return Body(tuple(pieces), IDENTITY[2, :3]), layers

    def _form(self, product: entity_instance, body: Body, site: Array, ifc_class: str) -> Form:
        """Like elements share their form, which is worked out once."""
        build: Build = CLASSES[ifc_class][1]
        site = np.round(site, 12) + 0.0
        hint = self._drawn(product, body) if build in ("beam", "member") else None
        shapes = [(each.vertices.tobytes(), each.triangles.tobytes()) for each in body.pieces]
        key = (build, site.tobytes(), None if hint is None else hint.tobytes(), *shapes)
        if key not in self._forms:
            if build in ("slab", "wall"):
                self._forms[key] = plate_form(body.pieces, site, wall=build == "wall")
            else:
                self._forms[key] = member_form(body.pieces, site, hint, column=build == "column")
        return self._forms[key]

    def _site(self, storey: entity_instance | None) -> Array:
        """The building's own X, Y and up, as rows."""
        key = storey.id() if storey else 0
        if key not in self._sites:
            place = storey or next(iter(self.relations.file.by_type("IfcBuilding")), None)
            x, y = (self.placements.matrix(place[5]) if place else IDENTITY)[:2, 0].tolist()
            x, y, _ = unit((x, y, 0.0)) if x or y else (1.0, 0.0, 0.0)
            self._sites[key] = np.array([(x, y, 0.0), (-y, x, 0.0), (0.0, 0.0, 1.0)])
        return self._sites[key]

    def _drawn(self, product: entity_instance, body: Body) -> Array | None:
        """The direction of the member's axis line, else of its extrusion."""
        shapes = product[6][2] if product[6] else ()
        axis = next((each for each in shapes if each.get_argument(1) == "Axis"), None)
        try:
            for matrix, curve in self.bodies.items(axis) if axis else ():
                points = self.placements.curves.points(curve)
                along = matrix[:3, :3] @ np.subtract(points[-1], points[0])
                return np.array(unit(along.tolist()))
        except FAULTS:
            pass  # the body alone will do
        return None if body.sweep is None else np.array(unit(body.sweep.tolist()))


def layer_parts(product: entity_instance) -> list[tuple[entity_instance, entity_instance]]:
    """A product's parts, each with its body's representation."""
    parts = [part for each in product.IsDecomposedBy for part in each.RelatedObjects or ()]
    parts = [part for part in parts if part.is_a("IfcBuildingElementPart")]
    return [(part, body) for part in parts if (body := body_representation(part))]


def _formed(element: Element, form: Form, body: Body, matrix: Array) -> Element:
    origin = moved(matrix, form.origin).tolist()
    x, y, z = (np.round(form.axes @ matrix[:3, :3].T, 14) + 0.0).tolist()
    assessed = element.kind in ASSESSED_KINDS
    uncut = (phrases.UNREADABLE_OPENING(),) if body.uncut else ()
    return replace(
        element,
        # A curved or folded wall has no plane that could stand for it.
        kind="other" if element.kind == "wall" and not form.flat else element.kind,
        frame=Frame(tuple(origin), tuple(x), tuple(y), tuple(z)),
        length_mm=form.length_mm,
        section=form.section,
        plates=form.plates,
        solid=meshes.transformed(meshes.joined(body.pieces), matrix),
        volume_mm3=form.volume_mm3,
        sources=element.sources | {"section": FROM_BODY},
        reasons=element.reasons + form.reasons + uncut if assessed else (),
        assumptions=form.assumptions if assessed else (),
    )
