"""From an IFC product to an `Element`: its form, material and use, and what the model states."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import shapely
from ifcopenshell import entity_instance

from ifc_mapping.reading import families, limits, meshes, phrases
from ifc_mapping.reading.bodies import Bodies, Body, body_representation
from ifc_mapping.reading.forms import Form
from ifc_mapping.reading.layered import with_layers
from ifc_mapping.reading.materials import Layer, Materials, main_layer
from ifc_mapping.reading.members import member_form
from ifc_mapping.reading.nesting import FAULTS, UnreadableError
from ifc_mapping.reading.plates import plate_form
from ifc_mapping.reading.properties import Properties, PropertySet
from ifc_mapping.reading.relations import Relations
from ifc_mapping.reading.stated import MATERIAL_NAMES, statements
from ifc_mapping.reading.transforms import IDENTITY, moved, unit
from renfort.arrays import Array
from renfort.building import Element, Kind, Material
from renfort.shapes import Frame

Build = Literal["beam", "column", "member", "slab", "wall"]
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
THINNEST_CONCRETE_MM = 30.0  # twice the area over the perimeter: the thickness of a thin wall
PITCHED = 0.985  # the cosine of 10°


@dataclass(frozen=True, slots=True)
class Read:
    """An element, with what later steps need of its product."""

    element: Element
    product: entity_instance
    sets: Sequence[PropertySet]
    definitions: Sequence[entity_instance]
    cut_points: Array | None = None  # in the world: see `Form`
    whole: Element | None = None


class ElementReader:
    def __init__(self, bodies: Bodies, relations: Relations, properties: Properties) -> None:
        self.bodies = bodies
        self.placements = bodies.placements
        self.relations = relations
        self.properties = properties
        self.materials = Materials(properties)
        self._forms: dict[tuple[object, ...], Form] = {}

    def read(self, product: entity_instance, ifc_class: str) -> Read:
        definitions = self.relations.definitions(product)
        sets = self.properties.sets(definitions)
        layers = self._layers(product)
        wholes = self.relations.wholes(product)
        storey = next((each for each in wholes if each.is_a() == "IfcBuildingStorey"), None)
        element = self._described(product, ifc_class, sets, layers, storey)
        try:
            matrix = self.placements.matrix(product[5])
            body = self._body(product, matrix)
            form = self._form(product, body, matrix, storey, CLASSES[ifc_class][1])
            solid = meshes.transformed(meshes.joined(body.pieces), matrix)
        except FAULTS as error:
            cause = str(error) if isinstance(error, UnreadableError) else f"#{product.id()}"
            reasons = (phrases.UNREADABLE_BODY(cause=cause),)
            return Read(replace(element, reasons=reasons), product, sets, definitions)
        sweep = None if body.sweep is None else matrix[:3, :3] @ body.sweep

        def built(form: Form) -> Element:
            formed = replace(_formed(element, form, matrix), solid=solid)
            return with_layers(_judged(formed, product, layers), layers, sweep)

        if form.whole is None:
            return Read(built(form), product, sets, definitions)
        points = moved(matrix, form.cut_points)
        return Read(built(form), product, sets, definitions, points, built(form.whole))

    def _layers(self, product: entity_instance) -> Sequence[Layer]:
        for owner in (product, *self.relations.parents(product)):
            if layers := self.materials.layers(self.relations.materials(owner)):
                return layers
        parts = layer_parts(product)
        return [x for each in parts for x in self.materials.layers(self.relations.materials(each))]

    def _described(
        self,
        product: entity_instance,
        ifc_class: str,
        sets: Sequence[PropertySet],
        layers: Sequence[Layer],
        storey: entity_instance | None,
    ) -> Element:
        kind = self.relations.type_of(product)
        name, type_name = product[2] or "", (kind and kind[2]) or product[4] or ""
        layer = main_layer(layers)
        stated, sources = statements(self.properties, sets, (name, type_name), layer)
        material = layer.family if layer else "unknown"
        if layer and material != "unknown":
            sources["material"] = phrases.FROM_MATERIAL(name=layer.name)
        elif "concrete" in stated:
            material, sources["material"] = "concrete", sources["concrete"]
        elif len(layers) < 2 or not (layer and layer.thickness_mm):
            texts = [str(each.value) for each in self.properties.find(sets, *MATERIAL_NAMES)]
            if named := _named_material([*texts, name, type_name]):
                material, sources["material"] = named[0], phrases.FROM_NAME(name=named[1])
        element = Element(
            global_id=product[0] or f"#{product.id()}",
            name=name,
            kind=CLASSES[ifc_class][0],
            storey=storey and storey_name(storey),
            type_name=type_name,
            material=material,
            material_name=layer.name if layer else "",
            stated=stated,
            sources=sources,
        )
        return replace(element, use=_use(element, ifc_class, _predefined(product, kind)))

    def _body(self, product: entity_instance, matrix: Array) -> Body:
        if not np.abs(matrix).max() < limits.COORDINATE_MM:
            raise UnreadableError(f"#{product[5].id()} {product[5].is_a()}")
        if representation := body_representation(product):
            return self.bodies.body(product, representation)
        pieces = []
        for part in self._bearing_parts(product):
            relative = np.linalg.solve(matrix, self.placements.matrix(part[5]))
            body = self.bodies.body(part, body_representation(part))
            pieces += [meshes.transformed(each, relative) for each in body.pieces]
        return Body(tuple(pieces))

    def _bearing_parts(self, product: entity_instance) -> list[entity_instance]:
        return layer_parts(product)

    def _form(
        self,
        product: entity_instance,
        body: Body,
        matrix: Array,
        storey: entity_instance | None,
        build: Build,
    ) -> Form:
        """Like elements share their form, which is worked out once."""
        site = np.round(self._site(product, storey) @ matrix[:3, :3], 12) + 0.0
        hint = self._drawn(product, body) if build in ("beam", "member") else None
        shapes = [(each.vertices.tobytes(), each.triangles.tobytes()) for each in body.pieces]
        key = (build, site.tobytes(), None if hint is None else hint.tobytes(), *shapes)
        if key not in self._forms:
            if build in ("slab", "wall"):
                self._forms[key] = plate_form(body.pieces, site, wall=build == "wall")
            else:
                self._forms[key] = member_form(body.pieces, site, hint, column=build == "column")
        return self._forms[key]

    def _site(self, product: entity_instance, storey: entity_instance | None) -> Array:
        """The building's own X, Y and up, as rows."""
        place = storey or next(iter(self.placements.model.file.by_type("IfcBuilding")), None)
        x, y = (self.placements.matrix(place[5]) if place else IDENTITY)[:2, 0].tolist()
        x, y, _ = unit((x, y, 0.0)) if x or y else (1.0, 0.0, 0.0)
        return np.array([(x, y, 0.0), (-y, x, 0.0), (0.0, 0.0, 1.0)])

    def _drawn(self, product: entity_instance, body: Body) -> Array | None:
        """The direction of the member's axis line, else of its extrusion."""
        shapes = product[6][2] if product[6] else ()
        axis = next((each for each in shapes if each.get_argument(1) == "Axis"), None)
        try:
            if axis is not None:
                matrix, curve = next(self.bodies.items(axis))
                points = self.placements.curves.points(curve)
                return np.array(unit(matrix[:3, :3] @ np.subtract(points[-1], points[0])))
        except (*FAULTS, StopIteration):
            pass  # the body alone will do
        return None if body.sweep is None else np.array(unit(body.sweep.tolist()))


def layer_parts(product: entity_instance) -> list[entity_instance]:
    """The parts that stand for the body of a slab or wall exported layer by layer."""
    parts = [part for each in product.IsDecomposedBy for part in each.RelatedObjects or ()]
    return [
        each for each in parts if each.is_a("IfcBuildingElementPart") and body_representation(each)
    ]


def storey_name(storey: entity_instance) -> str:
    return str(storey.Name or storey.LongName or storey.GlobalId)


def _predefined(product: entity_instance, kind: entity_instance | None) -> str:
    own = getattr(product, "PredefinedType", None)
    return str(own if own not in (None, "NOTDEFINED") else getattr(kind, "PredefinedType", ""))


def _named_material(names: Sequence[str]) -> tuple[Material, str] | None:
    """An element's name is weak evidence: "Block A" is no masonry, nor "Roofing level" a finish."""
    for name in names:
        if (family := families.family(name)) in ("concrete", "steel", "timber"):
            return family, name
    return None


def _use(
    element: Element, ifc_class: str, predefined: str
) -> Literal["structure", "foundation", "covering", "hardware"]:
    names = (element.name, element.type_name)
    if families.says(families.HARDWARE, element.material_name, *names):
        return "hardware"
    if element.kind == "footing" or predefined == "BASESLAB":
        return "foundation"
    if element.kind != "wall" and families.says(families.FOUNDATION, *names):
        return "foundation"
    if ifc_class == "IfcRoof" and element.material != "concrete":
        return "covering"
    return "covering" if element.kind == "slab" and element.material == "other" else "structure"


def _formed(element: Element, form: Form, matrix: Array) -> Element:
    origin = moved(matrix, form.origin).tolist()
    x, y, z = (np.round(form.axes @ matrix[:3, :3].T, 14) + 0.0).tolist()
    return replace(
        element,
        frame=Frame(tuple(origin), tuple(x), tuple(y), tuple(z)),
        length_mm=form.length_mm,
        section=form.section,
        plates=form.plates,
        volume_mm3=form.volume_mm3,
        sources=element.sources | {"section": phrases.FROM_BODY()},
        reasons=form.reasons if element.kind in ("beam", "column", "slab") else (),
        assumptions=form.assumptions,
    )


def _judged(element: Element, product: entity_instance, layers: Sequence[Layer]) -> Element:
    """What only the form can tell of the material and the use."""
    section = element.section
    if section is None or element.material != "unknown":
        return element
    if element.plates:
        finished = element.kind == "slab" and any(each.family == "other" for each in layers)
        pitched = element.frame.z[2] < PITCHED
        return replace(element, use="covering") if finished and pitched else element
    area = shapely.Polygon(section.outline, section.voids)
    if section.shape != "rectangle" and 2 * area.area / area.length < THINNEST_CONCRETE_MM:
        sources = element.sources | {"material": phrases.FROM_BODY()}
        return replace(element, material="steel", sources=sources)
    return element
