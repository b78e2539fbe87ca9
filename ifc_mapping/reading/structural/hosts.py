"""Which physical elements each analysis member stands for."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from ifcopenshell import entity_instance, file

from ifc_mapping.reading.structural import phrases
from ifc_mapping.reading.structural.findings import Findings, named
from ifc_mapping.reading.structural.members import CurveMember, Member
from renfort.analysis.space import area_of, bounds, close_boxes
from renfort.building import Element

PARALLEL = 0.985  # the cosine of 10°
REACH_MM = 600.0  # analysis members lie on grids and floor levels, beside or above the concrete
LEAST_SHARE = 0.5


def physical_hosts(
    model: file, members: Sequence[Member], elements: Sequence[Element], findings: Findings
) -> list[list[Element]]:
    """For each member, the elements that the file links it to, or else those that it lies in."""
    by_id = {element.global_id: element for element in elements}
    links: dict[int, list[Element]] = defaultdict(list)
    for member_entity, product in _links(model):
        if product.GlobalId in by_id:
            links[member_entity.id()].append(by_id[product.GlobalId])
    hosts = []
    for member in members:
        linked = {e.global_id: e for e in links[member.entity.id()]}.values()
        hosts.append([element for element in linked if _is_parallel(member, element)])
        for element in () if hosts[-1] else linked:
            findings.reasons[element.global_id].append(
                phrases.NOT_ALONG(member=named(member.entity))
            )
    unlinked = [at for at, member in enumerate(members) if not links[member.entity.id()]]
    found = _by_geometry([members[at] for at in unlinked], elements)
    for at, elements_found in zip(unlinked, found, strict=True):
        hosts[at] = elements_found
    return hosts


def _links(model: file) -> Iterator[tuple[entity_instance, entity_instance]]:
    """(analysis member, product): programs write the link either way round."""
    pairs = [
        (related, relation.RelatingProduct)
        for relation in model.by_type("IfcRelAssignsToProduct")
        for related in relation.RelatedObjects or ()
        if relation.RelatingProduct
    ]
    if model.schema == "IFC2X3":
        pairs += [(each[4], each[5]) for each in model.by_type("IfcRelConnectsStructuralElement")]
    for first, second in pairs:
        for member, product in ((first, second), (second, first)):
            if member and member.is_a("IfcStructuralMember") and product:
                parts = [part for each in product.IsDecomposedBy for part in each[5] or ()]
                yield from ((member, each) for each in (product, *parts))


def _is_parallel(member: Member, element: Element) -> bool:
    if element.section is None or isinstance(member, CurveMember) == bool(element.plates):
        return False
    row = 0 if isinstance(member, CurveMember) else 2
    return bool(abs(member.axes[row] @ element.frame.axes[row]) > PARALLEL)


def _by_geometry(members: Sequence[Member], elements: Sequence[Element]) -> list[list[Element]]:
    bodied = [(e, bounds(e.solid.vertices)) for e in elements if e.solid and e.use != "covering"]
    boxes = np.array([bounds(member.points) for member in members])
    near, beside = close_boxes(boxes, np.array([box for _, box in bodied]), REACH_MM)
    fits: list[list[tuple[float, Element]]] = [[] for _ in members]
    for at, other in zip(near.tolist(), beside.tolist(), strict=True):
        element = bodied[other][0]
        if _is_parallel(members[at], element):
            gap, share = _fit(members[at], element)
            if gap < REACH_MM and share > LEAST_SHARE:
                fits[at].append((gap, element))
    # Several at one distance follow one another; one further off is a neighbour.
    return [[e for gap, e in fit if gap < min(g for g, _ in fit) + 50] for fit in fits]


def _fit(member: Member, element: Element) -> tuple[float, float]:
    """How far the member lies from the element's middle, and the share of the smaller in both."""
    assert element.section is not None
    local = element.frame.to_local(member.points)
    across = (local[:, 1].mean(), local[:, 2].mean() + element.section.height_mm / 2)
    if isinstance(member, CurveMember):
        common = min(local[:, 0].max(), element.length_mm) - max(local[:, 0].min(), 0.0)
        return float(np.hypot(*across)), common / min(member.length_mm, element.length_mm)
    own = member.face.seen_in(np.array(element.frame.origin), element.frame.axes)
    plan = shapely.union_all([area_of(plate.outline) for plate in element.plates])
    return abs(across[1]), own.intersection(plan).area / min(own.area, plan.area)
