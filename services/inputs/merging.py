"""Completes a building with a project: default < model < survey < override."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

from renfort.analysis_settings import AnalysisSettings
from renfort.building import Building, Element, Material
from renfort.column_settings import ColumnSettings
from renfort.completeness import out_of_scope
from renfort.errors import InputError
from renfort.notes import Note, unique
from renfort.settings import Settings
from services.inputs import phrases
from services.inputs.forces import tabled_forces
from services.inputs.keys import keys_of, shown
from services.inputs.loading import add_combinations, add_loads
from services.inputs.products import check_role
from services.inputs.project import Block, Project
from services.inputs.reinforcing import MisfitError, check_tendon, filled_places, reinforce
from services.inputs.statements import (
    BAR_KEYS,
    Value,
    Values,
    for_kind,
    inapplicable,
    model_value,
    notes_of,
    steel_from,
    updated,
)
from services.inputs.survey import surveyed

Selections = Mapping[str, tuple[str, ...]]
UNSET = {kind: kind() for kind in (Settings, ColumnSettings, AnalysisSettings)}


def apply_project(building: Building, project: Project, selections: Selections) -> Building:
    """`selections` holds the GlobalIds that each of the project's selectors matches."""
    for query, place in project.query_places.items():
        if not selections.get(query):
            raise InputError(
                f"{place}: the selector {shown(query)} matches nothing in the model; "
                "`renfort inspect` lists the names and storeys to select by"
            )
    elements = {element.global_id: element for element in building.elements}
    stated: dict[str, list[Values]] = defaultdict(list)
    warnings = list(building.warnings)
    for values, targets in _statements(project, elements, selections):
        by_kind = {kind: for_kind(values, kind) for kind in {target.kind for target in targets}}
        warnings += _unused_bars(values, by_kind.keys())
        for target in targets:
            stated[target.global_id].append(by_kind[target.kind])
    merger = _Merger()
    merged = [merger.merge(element, stated[element.global_id]) for element in building.elements]
    merger.refuse_useless_defaults()
    fitted = _fitted(merged, project.fittings, selections)
    building = replace(building, elements=fitted, warnings=unique(warnings))
    cases = project.forces.cases if project.forces else ()
    building = add_loads(building, project.loads, selections, cases)
    building = add_combinations(building, project.combinations)
    if project.forces:
        building = replace(building, tabled_forces=tabled_forces(project.forces, building))
    return building


def _statements(
    project: Project, elements: Mapping[str, Element], selections: Selections
) -> Iterator[tuple[Values, list[Element]]]:
    """What is stated, and of which elements, from the weakest to the strongest."""
    for block in project.defaults:
        yield block.values, _selected(block, elements, selections)
    yield from surveyed(project.survey, elements, selections)
    for block in project.overrides:
        yield block.values, _selected(block, elements, selections)


def _selected(
    block: Block, elements: Mapping[str, Element], selections: Selections
) -> list[Element]:
    if found := [elements[name] for name in selections[block.select] if name in elements]:
        return found
    raise InputError(
        f"{block.place}: the selector {shown(block.select)} matches no structural element with a "
        "body; select beams, slabs, columns or walls"
    )


def _unused_bars(values: Values, kinds: Collection[str]) -> Iterator[Note]:
    """Bars that none of the selected elements takes. Only a default may be that broad."""
    for value in inapplicable(values, kinds):
        if value.key not in BAR_KEYS:
            continue
        if value.origin.wins:
            raise InputError(
                f"{value.origin.place}: {value.key} does not apply to a "
                f"{' or a '.join(sorted(kinds))}; a beam takes bottom, top and stirrups, a "
                "column bars and stirrups, and a slab bottom and top, with or without _x and _y"
            )
        yield phrases.DEFAULT_UNUSED(key=value.key, source=value.origin.source)


@dataclass(slots=True)
class _Merger:
    """Merges one element after another, and remembers how the defaults fared."""

    model_values: dict[tuple[Any, ...], Values] = field(default_factory=dict)
    misfits: dict[Value, MisfitError] = field(default_factory=dict)
    fitted: set[Value] = field(default_factory=set)

    def merge(self, element: Element, stated: list[Values]) -> Element:
        model, invalid = self._model(element)
        values = _strongest(element, model, stated)
        if not values and not invalid:
            return element
        overridden = {key for key, value in values.items() if value.origin.wins}
        overridden |= {values[key].key for key in overridden}
        reasons = [reason for key, reason in invalid.items() if key not in overridden]
        material, notes = _material(element, values)
        if material not in ("concrete", "unknown"):
            values = {k: v for k, v in values.items() if k in keys_of(AnalysisSettings)}
        element = replace(
            element,
            material=material,
            reasons=(*element.reasons, *reasons),
            concrete=values["concrete"].content if "concrete" in values else element.concrete,
            steel=steel_from(values, element.steel),
            settings=updated(element.settings, values),
            column=updated(element.column, values),
            analysis=updated(element.analysis, values),
        )
        if out_of_scope(element):
            values = {key: value for key, value in values.items() if key not in BAR_KEYS}
        return self._reinforced(element, values, notes)

    def _model(self, element: Element) -> tuple[Values, dict[str, Note]]:
        """What the model states, and a reason for each value that makes no sense."""
        values: Values = {}
        invalid = {}
        for key, written in sorted(element.stated.items()):
            source = element.sources.get(key) or phrases.FROM_MODEL()
            memo = (key, type(written), written, source)
            if memo not in self.model_values:
                self.model_values[memo] = model_value(key, written, source)
            if not self.model_values[memo]:
                value = shown(written)
                invalid[key] = phrases.MODEL_VALUE_INVALID(key=key, value=value, source=source)
            values |= self.model_values[memo]
        return for_kind(values, element.kind), invalid

    def _reinforced(self, element: Element, values: Values, notes: list[Note]) -> Element:
        """Bars stated for this very element must fit it. Others only leave it unassessed."""
        reasons = list(element.reasons)
        while True:
            try:
                reinforcement, placed = reinforce(element, values)
                break
            except MisfitError as error:
                bad = error.value
                if bad.origin.wins:
                    raise
                self.misfits.setdefault(bad, error)
                fields = {"key": bad.key, "value": shown(bad.written), "source": bad.origin.source}
                reasons.append(phrases.BARS_DO_NOT_FIT(**fields))
                values = {key: value for key, value in values.items() if value is not bad}
        self.fitted.update(values.values())
        return replace(
            element,
            reinforcement=reinforcement,
            sources=element.sources | {key: value.origin.source for key, value in values.items()},
            reasons=tuple(reasons),
            assumptions=unique([*element.assumptions, *notes_of(values), *notes, *placed]),
        )

    def refuse_useless_defaults(self) -> None:
        """A default that fits none of its elements is a mistake in the file."""
        for value, error in self.misfits.items():
            if value.origin.rank == "default" and value not in self.fitted:
                raise error


def _material(element: Element, values: Values) -> tuple[Material, list[Note]]:
    """A grade makes an unknown material concrete. Only an override changes a known one."""
    if "concrete" not in values or element.material == "concrete":
        return element.material, []
    origin = values["concrete"].origin
    if element.material == "unknown":
        return "concrete", []
    if not origin.wins:
        return element.material, []
    name = element.material_name or element.material
    return "concrete", [phrases.MATERIAL_OVERRIDDEN(source=origin.source, name=name)]


def _strongest(element: Element, model: Values, stated: list[Values]) -> Values:
    """Each key's winning value. Modelled bars beat a default and the model's own properties."""
    modelled = filled_places(element)
    known = modelled | _set_fields(element)
    weak: Values = {}
    strong: Values = {}
    for values in stated:
        for key, value in values.items():
            if value.origin.wins:
                strong[key] = value
            elif key not in known:
                weak[key] = value
    for key, value in model.items():
        if key not in modelled:
            weak[key] = value
        echo = strong.get(key)
        if echo and echo.origin.rank == "survey" and echo.content == value.content:
            del strong[key]  # the survey only repeats the model
    return _without_overruled(weak | strong)


def _without_overruled(values: Values) -> Values:
    """A default cannot make plain bars ribbed, nor change the ductility that a grade names."""
    steel = values.get("steel")
    if steel is None or steel.origin.rank == "default":
        return values
    settled = {"ribbed": not steel.content.ribbed, "ductility": steel.content.ductility}
    return {k: v for k, v in values.items() if not (settled.get(k) and v.origin.rank == "default")}


def _set_fields(element: Element) -> set[str]:
    """The keys that the element already has a value for."""
    known = {name for name in ("concrete", "steel") if getattr(element, name)}
    for record in (element.settings, element.column, element.analysis):
        if record != UNSET[type(record)]:
            known |= {f.name for f in fields(record) if getattr(record, f.name) != f.default}
    return known


def _fitted(
    merged: list[Element], blocks: Sequence[Block], selections: Selections
) -> tuple[Element, ...]:
    """The elements with their installed FRP and their tendons."""
    elements = {element.global_id: element for element in merged}
    changed: dict[str, Element] = {}
    for block in blocks:
        for target in _selected(block, elements, selections):
            element = changed.get(target.global_id, target)
            place = f'{block.place}, on the {element.kind} "{element.name}" {element.global_id}'
            if block.layout:
                check_role(block.layout, element.kind, place)
                element = replace(element, installed=(*element.installed, block.layout))
            if block.tendon and element.section:
                check_tendon(block.tendon, element.section, element.kind, place)
                if element.kind == "slab" and block.tendon.direction is None:
                    raise InputError(f'{place}: add direction = "x" or "y", along which they run')
                steel = element.reinforcement
                steel = replace(steel, tendons=(*steel.tendons, block.tendon))
                element = replace(element, reinforcement=steel)
            sources = element.sources | {
                "frp" if block.layout else "tendons": phrases.FROM_PROJECT()
            }
            changed[element.global_id] = replace(element, sources=sources)
    return tuple(changed.get(element.global_id, element) for element in merged)
