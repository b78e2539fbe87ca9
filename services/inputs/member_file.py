"""The member file: one beam, slab or column with its actions, and no IFC."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal

from annotated_types import Interval

from renfort.analysis_settings import AnalysisSettings
from renfort.building import Element
from renfort.completeness import bare_face, face_of, stirrups_known
from renfort.errors import InputError
from renfort.layout import Layout
from renfort.member import Member, PunchingPoint, Run
from renfort.notes import Note, unique
from renfort.options import Options
from renfort.reinforcement import Bar, Direction
from renfort.shapes import Section
from services.inputs import phrases, statements
from services.inputs.files import Document, read_toml
from services.inputs.keys import (
    Keys,
    Length,
    Name,
    checked,
    checked_table,
    keys_of,
    refuse_unknown,
    require,
)
from services.inputs.member_actions import (
    read_punching,
)
from services.inputs.member_run import read_run, run_assumptions
from services.inputs.member_section import read_layer, read_section
from services.inputs.products import SHARED_KEYS, check_role, read_layout, read_options, read_stock
from services.inputs.reinforcing import FACES, reinforce
from services.inputs.statements import Origin, Values

MEMBER_KEYS: Keys = {
    "name": Name,
    "kind": Literal["beam", "slab", "column"],
    "span_mm": Annotated[float, Interval(ge=200, le=200_000)],
    "length_mm": Length,
    "support_width_mm": Annotated[float, Interval(ge=0, le=10_000)],
    "carries_others": bool,
}
_GROUPS = ("concrete", "steel", "reinforcement")  # tables that only group element keys
_TABLES = ("section", "actions", "punching", *_GROUPS)
# With the actions given, there is no structure left to idealise.
_ELEMENT_KEYS = [
    key
    for key in statements.ELEMENT_KEYS
    if key == "braced" or key not in keys_of(AnalysisSettings)
]
_STEEL_MODULUS = Annotated[float, Interval(ge=150_000, le=220_000)]


def load_member(path: Path) -> tuple[Member, Options]:
    document = read_toml(path, str(path))
    label = document.label
    if document.values.keys() & {"survey", "default", "override", "load"}:
        raise InputError(f"{label}: this is a project file; give it to `renfort assess --project`")
    refuse_unknown(document.values, [*MEMBER_KEYS, *SHARED_KEYS, *_TABLES, *_ELEMENT_KEYS], label)
    require(document.values, ["kind", "section"], label)
    head = checked_table(
        {key: value for key, value in document.values.items() if key in MEMBER_KEYS},
        MEMBER_KEYS,
        label,
    )
    section = read_section(*document.table("section"), head["kind"])
    element = _element(document, head, section, head.get("name", path.stem))
    bars = _bars(document, element, section)
    run = read_run(document, head, element, section, bars["x"])
    punching = _punching(document, element, section, bars)
    stock = read_stock(document)
    installed = tuple(
        _on_member(read_layout(table, place, stock), place, element, section)
        for table, place in document.blocks("frp")
    )
    member = Member(
        global_id=path.stem,
        name=element.name,
        kind=head["kind"],
        length_mm=element.length_mm or None,
        section=section,
        concrete=element.concrete,
        steel=element.steel,
        settings=element.settings,
        column=element.column,
        runs=(run,) if run.forces or not punching else (),
        punching=punching,
        carries_others=head.get("carries_others", element.kind != "slab"),
        stirrups_known=element.kind == "slab" or stirrups_known(element),
        installed=installed,
        force_source="member_file",
        reasons=_missing(element, run, bool(punching)),
        assumptions=unique([*element.assumptions, *run_assumptions(element, run)]),
    )
    return member, read_options(document, stock)


def _stated(document: Document, kind: str) -> Values:
    """The element keys, at the top of the file or in the tables that group them."""
    top = {
        key: value
        for key, value in document.values.items()
        if key in _ELEMENT_KEYS and not _is_table(key, value)
    }
    tables = [(top, document.label)]
    for name in (name for name in _GROUPS if name not in top):
        table, place = document.table(name)
        own = {"concrete": ["grade"], "steel": ["grade", "modulus_mpa"]}.get(name, [])
        refuse_unknown(table, [*own, *_ELEMENT_KEYS], place)
        table = {name if k == "grade" else k: v for k, v in table.items() if k != "modulus_mpa"}
        tables.append((table, place))
    values: Values = {}
    for table, place in tables:
        read = statements.read_values(table, Origin("override", place, phrases.FROM_MEMBER_FILE()))
        if twice := [key for key in read if key in values]:
            raise InputError(f"{place}: {twice[0]} is given twice in this file; keep one")
        values |= read
    if stray := statements.inapplicable(values, [kind]):
        raise InputError(f"{stray[0].origin.place}: {stray[0].key} does not apply to a {kind}")
    return statements.for_kind(values, kind)


def _is_table(key: str, value: object) -> bool:
    """`concrete`, `steel` and `bars` name both a key and a table."""
    return key in (*_GROUPS, "bars") and isinstance(value, dict | list)


def _element(document: Document, head: dict[str, Any], section: Section, name: str) -> Element:
    """The member as a project file would describe it, so that both place bars alike."""
    if "length_mm" in head and (head["kind"] != "column" or "span_mm" in head):
        raise InputError(f"{document.label}: give length_mm for a column, and span_mm otherwise")
    values = _stated(document, head["kind"])
    steel = statements.steel_from(values)
    table = document.values.get("steel")
    if steel and isinstance(table, dict) and "modulus_mpa" in table:
        place = f"{document.label}, [steel]"
        modulus = checked("modulus_mpa", table["modulus_mpa"], _STEEL_MODULUS, place)
        steel = replace(steel, modulus_mpa=modulus)
    element = Element(global_id="", name=name, kind=head["kind"], section=section, steel=steel)
    element = replace(
        element,
        length_mm=head.get("span_mm") or head.get("length_mm", 0.0),
        concrete=values["concrete"].content if "concrete" in values else None,
        settings=statements.updated(element.settings, values),
        column=statements.updated(element.column, values),
        analysis=replace(statements.updated(element.analysis, values), one_way="x"),
    )
    if 2 * (element.settings.cover_mm or 0.0) >= min(section.width_mm, section.height_mm):
        raise InputError(f"{values['cover_mm'].origin.place}: cover_mm leaves no room for bars")
    reinforcement, notes = reinforce(element, values)
    return replace(
        element, reinforcement=reinforcement, assumptions=(*statements.notes_of(values), *notes)
    )


def _bars(document: Document, element: Element, section: Section) -> dict[Direction, list[Bar]]:
    """The written bars and the `[[bars]]`, by direction. A slab is checked along x."""
    bars: dict[Direction, list[Bar]] = {"x": list(element.reinforcement.bars), "y": []}
    for mat in element.reinforcement.mats:
        area = mat.area_mm2_m * section.width_mm / 1000
        bars[mat.direction].append(
            Bar(
                area_mm2=area, diameter_mm=mat.diameter_mm, depth_mm=mat.depth_mm, extent=mat.extent
            )
        )
    if _is_table("bars", document.values.get("bars")):
        for table, place in document.blocks("bars"):
            direction, layer = read_layer(table, place, section, element.kind)
            bars[direction] += layer
    return bars


def _punching(
    document: Document, element: Element, section: Section, bars: dict[Direction, list[Bar]]
) -> tuple[PunchingPoint, ...]:
    if "punching" not in document.values:
        return ()
    table, place = document.table("punching")
    if element.kind != "slab":
        raise InputError(f'{place}: punching applies to kind = "slab" only')
    return (read_punching(table, place, section, bars),)


def _on_member(layout: Layout, place: str, element: Element, section: Section) -> Layout:
    """Refuses FRP that cannot be on this member."""
    check_role(layout, element.kind, place)
    if layout.role != "punching":
        ends = [end for end in (layout.start_mm, layout.end_mm) if end is not None]
        if element.length_mm and not all(0 <= end <= element.length_mm for end in ends):
            raise InputError(
                f"{place}: start_mm and end_mm should be from 0 to {element.length_mm:g}"
            )
    if layout.role == "flexure" and layout.mounting == "surface":
        width = (layout.count or 1) * (layout.width_mm or 0.0)
        if width > (section.flange_width_mm or section.width_mm):
            raise InputError(f"{place}: {width:g} mm of strips is wider than the member; use fewer")
    return layout


def _missing(element: Element, run: Run, punching: bool) -> tuple[Note, ...]:
    none = element.reinforcement.stated_none
    demand = any(span.chord_rotation for span in run.spans)
    present = {
        "[concrete] fck_mpa": element.concrete,
        "[steel] fyk_mpa": element.steel,
        "[[bars]]": run.bars or run.tendons or set(none) - {"stirrups"} or punching,
        "[actions]": run.forces or demand or punching,
    }
    if absent := [keys for keys, there in present.items() if not there]:
        return (phrases.MEMBER_LACKS(keys=", ".join(absent)),)
    ultimate = run.forces.get("ultimate")
    if element.kind == "column" or run.tendons or ultimate is None or ultimate.moment is None:
        return ()
    reinforced = {face_of(bar, run.section.height_mm) for bar in run.bars}
    if any(abs(bar.depth_mm / run.section.height_mm - 0.5) < 0.1 for bar in run.bars):
        return ()  # bars at mid-depth serve either face
    return tuple(
        bare_face(face)
        for face, tense in zip(FACES, (ultimate.moment > 0, ultimate.moment < 0), strict=True)
        if tense.any() and face not in reinforced and not {face, f"{face}_x"} & set(none)
    )
