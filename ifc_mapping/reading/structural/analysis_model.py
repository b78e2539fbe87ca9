"""The file's own analysis model, added to the building."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from ifcopenshell import entity_instance

from ifc_mapping.reading.bodies import body_representation
from ifc_mapping.reading.nesting import FAULTS
from ifc_mapping.reading.opening import Model
from ifc_mapping.reading.placements import Placements
from ifc_mapping.reading.properties import Properties
from ifc_mapping.reading.relations import Relations
from ifc_mapping.reading.structural import phrases
from ifc_mapping.reading.structural import stand_ins as standing
from ifc_mapping.reading.structural.actions import ActionReader, target_of
from ifc_mapping.reading.structural.connections import Connections, joined
from ifc_mapping.reading.structural.findings import Findings, NotReadError, named
from ifc_mapping.reading.structural.groups import Groups, assigned
from ifc_mapping.reading.structural.hosts import physical_hosts
from ifc_mapping.reading.structural.load_units import LoadUnits
from ifc_mapping.reading.structural.loading import read_loading
from ifc_mapping.reading.structural.member_materials import Substance, Substances
from ifc_mapping.reading.structural.members import (
    CurveMember,
    Member,
    MemberReader,
    analysis_members,
)
from ifc_mapping.reading.structural.pieces import Placed, lines_of, panels_of
from ifc_mapping.reading.structural.stored_results import stored_reactions
from ifc_mapping.reading.structural.topology import Topology, edge_axes
from renfort.analysis.skeleton import AreaAction, LineAction, PointAction, Skeleton
from renfort.building import ASSESSED_KINDS, Building, Element, Storey
from renfort.notes import Note

READING_FAULTS = (*FAULTS, NotReadError, StopIteration)
TOP_CARDINAL_POINTS = (7, 8, 9, 14, 19)
STOREY_REACH_MM = 1000.0


def add_analysis_model(model: Model, building: Building) -> Building:
    """The building with the file's skeleton, cases and combinations.

    In a file with no physical beam, slab or column, the analysis members become its elements.
    """
    actions = model.file.by_type("IfcStructuralAction")
    reading = _Reading(model, building)
    read = reading.building()
    if actions or reading.alone or _is_whole(read):
        return read
    return replace(building, warnings=(*building.warnings, phrases.MODEL_NOT_USED()))


def stand_ins(model: Model) -> dict[str, list[entity_instance]]:
    """By the physical class that they stand for, the members of an analysis-only file."""
    found: dict[str, list[entity_instance]] = {}
    members = analysis_members(model.file)
    if not members or not _is_analysis_only(model):
        return found
    topology = Topology(Placements(model))
    for entity in members:
        with suppress(*READING_FAULTS):
            face = topology.face(entity)
            axes = (
                face.matrix[:3, :3].T if face else edge_axes(np.array(topology.edge(entity)), None)
            )
            kind = standing.kind_of(axes, surface=face is not None)
            found.setdefault(f"Ifc{kind.capitalize()}", []).append(entity)
    return found


def _is_analysis_only(model: Model) -> bool:
    products = (p for kind in ASSESSED_KINDS for p in model.file.by_type(f"Ifc{kind.capitalize()}"))
    return not any(map(body_representation, products))


def _is_whole(building: Building) -> bool:
    """Whether the skeleton has supports, and every structural beam, slab and column."""
    skeleton = building.skeleton
    if skeleton is None or not skeleton.supports:
        return False
    modelled = {line.element_id for line in skeleton.lines}
    modelled |= {panel.element_id for panel in skeleton.panels}
    wanted = (e for e in building.elements if e.kind in ASSESSED_KINDS and e.use == "structure")
    return all(element.global_id in modelled for element in wanted)


class _Reading:
    def __init__(self, model: Model, building: Building) -> None:
        self.model, self.file, self.source = model, model.file, building
        self.alone = _is_analysis_only(model)
        self.findings = Findings()
        self.relations, self.properties = Relations(model), Properties(model)
        self.topology = Topology(Placements(model))
        self.connections = Connections(self.topology, self.findings)
        self.elements = {element.global_id: element for element in building.elements}
        self.set_aside = _in_other_models(model)

    def building(self) -> Building:
        placed = self._placed(self._members())
        connections = [c for c in self._of_type("IfcStructuralConnection") if self._is_used(c)]
        supports = self.connections.supports(connections, placed)
        for bedding in (c for c in connections if c.is_a("IfcStructuralSurfaceConnection")):
            for each in joined(bedding, placed) if bedding.id() in supports else ():
                self._state(each.parts[0].element_id, "on_ground", True)
        reader = ActionReader(self.connections, LoadUnits(self.model, self.findings))
        groups = Groups(self.file, self.findings)
        actions = [a for a in self._of_type("IfcStructuralAction") if self._is_used(target_of(a))]
        loading = read_loading(actions, reader, groups, placed, self.elements)
        for element_id in list(self.elements) if loading.weight_case else ():
            self._state(element_id, "unit_weight_kn_m3", 0.0)
        if self.file.by_type("IfcStructuralReaction"):
            self.findings.warnings.append(phrases.RESULTS_NOT_USED())
        skeleton = Skeleton(
            lines=tuple(line for each in placed.values() for line in each.lines),
            panels=tuple(panel for each in placed.values() for panel in each.panels),
            links=tuple(
                dict.fromkeys(k for p in placed.values() for k in self.connections.links(p))
            ),
            supports=tuple(support for each in supports.values() for support in each),
            point_actions=tuple(a for a in loading.actions if isinstance(a, PointAction)),
            line_actions=tuple(a for a in loading.actions if isinstance(a, LineAction)),
            area_actions=tuple(a for a in loading.actions if isinstance(a, AreaAction)),
        )
        return replace(
            self.source,
            elements=self.findings.noted(list(self.elements.values())),
            skeleton=skeleton if placed else None,
            load_cases=(*self.source.load_cases, *loading.cases),
            combinations=tuple(loading.combinations) if placed else (),
            stored_reactions=stored_reactions(self.file, groups.names, supports, reader),
            warnings=self.source.warnings + self.findings.chief_warnings(),
        )

    def _of_type(self, name: str) -> list[entity_instance]:
        return sorted(self.file.by_type(name), key=lambda each: each.id())

    def _is_used(self, item: entity_instance | None) -> bool:
        return item is None or item.id() not in self.set_aside

    def _state(self, element_id: str, key: str, value: float) -> None:
        element = self.elements[element_id]
        self.elements[element_id] = replace(
            element,
            stated=element.stated | {key: value},
            sources=element.sources | {key: phrases.FROM_ANALYSIS_MODEL()},
        )

    def _members(self) -> list[Member]:
        substances = Substances(self.model, self.properties, self.findings)
        reader = MemberReader(self.topology, self.relations, substances)
        members = []
        for entity in analysis_members(self.file):
            if note := self.set_aside.get(entity.id()):
                self.findings.warnings.append(note)
                self._add_stand_in(entity, None, note)
                continue
            try:
                members.append(reader.read(entity))
            except READING_FAULTS as error:
                self._add_stand_in(entity, None, self._lose(entity, error))
        return members

    def _lose(
        self, entity: entity_instance, error: Exception, member: Member | None = None
    ) -> Note:
        cause = error.cause if isinstance(error, NotReadError) else phrases.NO_GEOMETRY()
        note = phrases.UNREADABLE_MEMBER(member=named(entity), cause=cause)
        self.findings.lose(note, member.points if member else self.topology.vertices(entity))
        return note

    def _placed(self, members: Sequence[Member]) -> dict[int, Placed]:
        self.top_aligned = any(
            isinstance(each, CurveMember) and each.cardinal_point in TOP_CARDINAL_POINTS
            for each in members
        )
        found = physical_hosts(self.file, members, self.source.elements, self.findings)
        placed = {}
        for member, hosts in zip(members, found, strict=True):
            try:
                hosts = [self._completed(host, member) for host in hosts]
                each = self._place(member, hosts or [self._add_stand_in(member.entity, member)])
                placed[member.entity.id()] = each
            except READING_FAULTS as error:
                note = self._lose(member.entity, error, member)
                if not hosts and member.entity.GlobalId not in self.elements:
                    self._add_stand_in(member.entity, None, note)
        return placed

    def _place(self, member: Member, hosts: list[Element]) -> Placed:
        if hosts[0].section is None:
            raise NotReadError(phrases.NO_SECTION())
        if isinstance(member, CurveMember):
            ends = self.connections.ends(member, hosts[0])
            placed = Placed(member, lines=tuple(lines_of(member, hosts, ends)))
        else:
            hinges = self.connections.hinges(member)
            placed = Placed(member, panels=tuple(panels_of(member, hosts, hinges)))
        if not placed.parts:
            raise NotReadError(phrases.NO_GEOMETRY())
        return placed

    def _completed(self, host: Element, member: Member) -> Element:
        """A physical element, with what only its analysis member says of its material."""
        host = self.elements[host.global_id]
        own = standing.described(member.entity, member.substance, self.relations, self.properties)
        if host.material in ("unknown", own.material) and own.material != "unknown":
            self.elements[host.global_id] = replace(
                host,
                material=own.material,
                material_name=host.material_name or own.material_name,
                stated=own.stated | host.stated,
                sources=own.sources | host.sources,
            )
        return self.elements[host.global_id]

    def _add_stand_in(
        self, entity: entity_instance, member: Member | None, *reasons: Note
    ) -> Element:
        substance = member.substance if member else Substance()
        element = standing.described(entity, substance, self.relations, self.properties)
        if element.global_id in self.elements:
            element = replace(element, global_id=f"#{entity.id()}")
        if member:
            element = standing.formed(element, member, self.top_aligned)
            storey = element.storey or _storey_at(self.source.storeys, member)
            element = replace(element, storey=storey)
        if not self.alone:  # the physical elements are assessed; this one only carries load
            element = replace(element, kind="wall" if element.kind == "wall" else "other")
        elif element.kind == "wall":  # every member of such a file has a record
            element = replace(element, kind="slab", reasons=(phrases.WALL(),))
        self.elements[element.global_id] = replace(element, reasons=(*reasons, *element.reasons))
        return element


def _storey_at(storeys: Sequence[Storey], member: Member) -> str | None:
    lowest = member.points[:, 2].min() + STOREY_REACH_MM
    return next((each.name for each in reversed(storeys) if each.elevation_mm <= lowest), None)


def _in_other_models(model: Model) -> dict[int, Note]:
    """The items that belong only to analysis models other than the largest, by id."""
    contents = [
        (each, {item.id() for group in (each, *_sub_models(each)) for item, _ in assigned(group)})
        for each in model.file.by_type("IfcStructuralAnalysisModel")
    ]
    _, largest = max(contents, key=lambda each: len(each[1]), default=(None, set()))
    return {
        item: phrases.OTHER_MODEL(name=each.Name or f"#{each.id()}")
        for each, items in contents
        for item in items - largest
    }


def _sub_models(parent: entity_instance) -> list[entity_instance]:
    parts = [part for each in parent.IsDecomposedBy for part in each.RelatedObjects or ()]
    return [part for part in parts if part.is_a("IfcStructuralAnalysisModel")]
