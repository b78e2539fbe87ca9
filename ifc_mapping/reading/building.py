"""From an open model to the `Building` that the rest of Renfort works on."""

from collections.abc import Iterator, Sequence

from ifc_mapping.reading import identity, neighbours, phrases
from ifc_mapping.reading.bars import with_bars
from ifc_mapping.reading.bodies import Bodies, body_representation
from ifc_mapping.reading.elements import ElementReader, Read, layer_parts
from ifc_mapping.reading.loads import LoadReader
from ifc_mapping.reading.nesting import FAULTS, check_mappings
from ifc_mapping.reading.opening import EXPORT_AGAIN, Model
from ifc_mapping.reading.placements import Placements
from ifc_mapping.reading.places import read_space, read_storeys
from ifc_mapping.reading.properties import Properties
from ifc_mapping.reading.relations import Relations
from ifc_mapping.reading.schedules import with_schedule
from ifc_mapping.reading.tendons import with_tendons
from renfort.building import ASSESSED_KINDS, Building, Element
from renfort.errors import InputError
from renfort.notes import Note

FITTED = ("IfcCurtainWall", "IfcRailing", "IfcWindow", "IfcDoor")
UNWEIGHED = ("IfcCovering", "IfcBuildingElementProxy")
OWN_PROXIES = "Renfort FRP"  # in a file that was assessed before


def read_building(model: Model) -> Building:
    try:
        building = _physical(model)
    except FAULTS as error:  # the parser lets any value stand for any attribute
        raise InputError(
            f"{model.path}: an entity does not follow the IFC schema ({error}). {EXPORT_AGAIN}"
        ) from error
    if not model.has_analysis_model:
        return building
    from ifc_mapping.reading.structural.analysis_model import add_analysis_model  # slow to import

    return add_analysis_model(model, building)


def _physical(model: Model) -> Building:
    check_mappings(model)
    bodies, relations, properties = Bodies(Placements(model)), Relations(model), Properties(model)
    reads, bodiless = _read_products(ElementReader(bodies, relations, properties))
    products = [each.product for each in reads]
    elements = _among_neighbours(reads, relations)
    elements, bar_warnings = with_bars(elements, bodies, relations)
    elements, tendon_warnings = with_tendons(elements, products, bodies, relations)
    elements = [
        with_schedule(element, read.definitions, read.sets, properties)
        for element, read in zip(elements, reads, strict=True)
    ]
    spaces = [
        (each.GlobalId, [*read_space(bodies, each)], properties.sets(relations.definitions(each)))
        for each in model.file.by_type("IfcSpace")
    ]
    loads = LoadReader(str(model.path), properties, elements)
    for element, read in zip(elements, reads, strict=True):
        loads.on_element(element, read.sets)
    loads.on_spaces(spaces)
    warnings = (
        *model.warnings,
        *_left_out(model, reads, bodiless),
        *bar_warnings,
        *tendon_warnings,
    )
    return Building(
        name=_name(model),
        schema=model.schema,
        elements=tuple(elements),
        storeys=read_storeys(bodies.placements),
        spaces=tuple(part for _, parts, _ in spaces for part in parts),
        load_cases=tuple(loads.cases.values()),
        loads=tuple(loads.loads),
        warnings=warnings + loads.warnings,
    )


def _read_products(reader: ElementReader) -> tuple[list[Read], list[str]]:
    """The products with a body, and the ids of members that have neither a body nor parts."""
    file = reader.relations.file
    ids = identity.element_ids(file)
    reads, bodiless = [], []
    for product, name in identity.products(file):
        assessed = identity.CLASSES[name][0] in ASSESSED_KINDS
        if not assessed and any(
            each.is_a() in FITTED for each in reader.relations.parents(product)
        ):
            continue
        global_id = ids[product.id()]
        try:
            if body_representation(product) or layer_parts(product):
                reads.append(reader.read(product, name, global_id))
            elif assessed and not product.IsDecomposedBy:
                bodiless.append(global_id)
        except FAULTS:
            reasons = (phrases.UNREADABLE_BODY(cause=f"#{product.id()}"),)
            kind, label = identity.CLASSES[name][0], str(product.Name or "")
            element = Element(global_id=global_id, name=label, kind=kind, reasons=reasons)
            reads.append(Read(element, product, (), ()))
    return reads, bodiless


def _among_neighbours(reads: Sequence[Read], relations: Relations) -> list[Element]:
    named = [
        at
        for at, each in enumerate(reads)
        if each.element.use == "foundation"
        and each.element.kind in ("beam", "slab")
        and relations.predefined_type(each.product) != "BASESLAB"
    ]
    return neighbours.without_copies(neighbours.lifted(neighbours.made_whole(reads), named))


def _left_out(model: Model, reads: Sequence[Read], bodiless: Sequence[str]) -> Iterator[Note]:
    unread = [each.element.global_id for each in reads if each.element.section is None]
    renamed = [each.element.global_id for each in reads if each.element.global_id[0] == "#"]
    unweighed = [
        each.GlobalId
        for name in UNWEIGHED
        for each in model.file.by_type(name)
        if each.Representation and not str(each.ObjectType).startswith(OWN_PROXIES)
    ]
    for phrase, ids in (
        (phrases.UNWEIGHED, unweighed),
        (phrases.NO_BODY, bodiless),
        (phrases.UNREAD_BODIES, unread),
        (phrases.RENAMED, renamed),
    ):
        if ids:
            yield phrase(count=len(ids), first=ids[0])


def _name(model: Model) -> str:
    named = (*model.file.by_type("IfcBuilding"), *model.file.by_type("IfcProject"))
    return next(filter(None, (str(each.Name or "").strip() for each in named)), model.path.stem)
