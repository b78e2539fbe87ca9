"""The assessed IFC: the user's text as it was, with the results added at its end."""

from collections import defaultdict
from functools import cached_property
from pathlib import Path

from ifc_mapping.reading.opening import step_text
from ifc_mapping.writing import names, property_sets, source_model
from ifc_mapping.writing.earlier_results import without_earlier_results
from ifc_mapping.writing.entities import Entities
from ifc_mapping.writing.frp_elements import (
    add_extrusions,
    add_frp_element,
    add_material,
    layout_key,
)
from ifc_mapping.writing.measures import add_property_set, add_quantities
from ifc_mapping.writing.step_index import StepIndex
from renfort.assessment import Assessment
from renfort.building import Element
from renfort.errors import InputError
from renfort.frp_shapes import ribbons
from renfort.member import Member
from renfort.notes import Language
from renfort.quantities import Cut, cuts_by_element, product_name


def write_assessed(
    source: Path, assessment: Assessment, target: Path, language: Language = "en"
) -> None:
    """Writes `source` with the results in place of any earlier ones. Sentences use `language`."""
    index = without_earlier_results(StepIndex(step_text(source)))
    results = _Results(source, index, assessment, language)
    results.add_all()
    newline = "\r\n" if b"\r\n" in index.text[:200] else "\n"
    end, text = index.data_end, memoryview(index.text)
    with target.open("wb") as stream:
        stream.write(text[:end])
        results.entities.write(stream, newline)
        stream.write(text[end:])


class _Results:
    """The new entities of one model."""

    def __init__(
        self, source: Path, index: StepIndex, assessment: Assessment, language: Language
    ) -> None:
        self.source, self.index, self.assessment = source, index, assessment
        self.language: Language = language
        self.entities = Entities(index.schema, source_model.source_units(index), index.next_id)
        self.rows = index.by_global_id(
            [verdict.global_id for verdict in assessment.verdicts]
            + [storey.global_id for storey in assessment.building.storeys]
        )
        self.by_container: dict[int, list[str]] = defaultdict(list)
        self.by_material: dict[str, list[str]] = defaultdict(list)

    def add_all(self) -> None:
        entities, assessment = self.entities, self.assessment
        cuts = cuts_by_element(assessment)
        for member, verdict in zip(assessment.analysis.members, assessment.verdicts, strict=True):
            key, host = verdict.global_id, self._host(verdict.global_id)
            found = property_sets.assessment_properties(assessment, member, verdict, self.language)
            add_property_set(entities, self._reference(host), key, names.ASSESSMENT, found)
            if key in cuts:
                found = property_sets.strengthening_properties(cuts[key], self.language)
                add_property_set(entities, self._reference(host), key, names.STRENGTHENING, found)
                for cut in (each for each in cuts[key] if each.layout.counted_with is None):
                    self._add_layout(cut, member, host)
        for row, elements in self.by_container.items():
            key = self.index.attributes(row)[0].decode("latin-1")
            entities.contain(self._reference(row), elements, (key,))
        for name, elements in self.by_material.items():
            add_material(entities, name, elements, self._context)

    def _add_layout(self, cut: Cut, member: Member, host: int) -> None:
        entities, key = self.entities, layout_key(cut)
        pieces = ribbons(cut.element, cut.layout, member)
        items = [item for piece in pieces for item in add_extrusions(entities, piece)]
        frp = add_frp_element(entities, cut, key, items, self._context, self.language)
        add_property_set(entities, frp, key, names.LAYOUT, property_sets.layout_properties(cut))
        add_quantities(entities, frp, key, names.QUANTITIES, property_sets.layout_quantities(cut))
        # An analysis member is no element, and cannot be connected to one.
        if self.index.type_name(host).startswith("IFCSTRUCTURAL"):
            kind, ends = "IFCRELASSIGNSTOPRODUCT", f"({frp}),$,{self._reference(host)}"
        else:
            kind, ends = "IFCRELCONNECTSELEMENTS", f"$,{self._reference(host)},{frp}"
        entities.rooted(kind, (key,), names.FRP_TYPE, ends)
        self.by_material[product_name(cut.layout)].append(frp)
        if (container := self._container(cut.element, host)) is not None:
            self.by_container[container].append(frp)

    def _host(self, global_id: str) -> int:
        if global_id not in self.rows:
            raise InputError(
                f"{self.source}: the element {global_id} is not in this file, so the model has "
                "changed since it was read. Assess it again."
            )
        return self.rows[global_id][0]

    def _reference(self, row: int) -> str:
        return f"#{self.index.ids[row]}"

    def _container(self, element: Element, host: int) -> int | None:
        """The host's storey; of several with its name, the one that holds it or is nearest."""
        named = [s for s in self.assessment.building.storeys if s.name == element.storey]
        named.sort(key=lambda storey: abs(storey.elevation_mm - element.frame.origin[2]))
        rows = [row for storey in named for row in self.rows.get(storey.global_id, ())]
        if len(rows) == 1:
            return rows[0]
        return self._containers.get(host, rows[0] if rows else self._outer_container)

    @cached_property
    def _containers(self) -> dict[int, int]:
        return source_model.containers(self.index)

    @cached_property
    def _outer_container(self) -> int | None:
        return source_model.outer_container(self.index)

    @cached_property
    def _context(self) -> str:
        row = source_model.body_context(self.index)
        return self.entities.model_context() if row is None else self._reference(row)
