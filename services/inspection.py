"""`renfort inspect`: what was read, from where, and what is missing."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from renfort.building import ASSESSED_KINDS, Building, Element
from renfort.completeness import missing
from renfort.notes import Note, unique
from renfort.reinforcement import Bar, Mat, Stirrups
from renfort.zones import zones
from services.inputs.describing import bars_text, section_text
from services.inputs.totals import applied_kn
from services.outputs.records import (
    Record,
    field_record,
    layout_record,
    note_records,
    plain,
    section_record,
)


def inspection_record(building: Building) -> Record:
    totals = applied_kn(building)
    cases = [
        {"name": case.name, "kind": case.kind, "applied_kn": totals[case.name].tolist()}
        for case in building.load_cases
    ]
    return {
        "elements": [_element_record(element) for element in _assessed(building)],
        "load_cases": plain(cases),
        "warnings": note_records(building.warnings),
    }


def _assessed(building: Building) -> list[Element]:
    return [element for element in building.elements if element.kind in ASSESSED_KINDS]


def _lacks(element: Element) -> tuple[Note, ...]:
    return unique((*element.reasons, *missing(element)))


def _element_record(element: Element) -> Record:
    steel = element.reinforcement
    record: Record = {
        "global_id": element.global_id,
        "name": element.name,
        "kind": element.kind,
        "storey": element.storey,
        "type": element.type_name,
        "length_mm": element.length_mm if element.section else None,
        "section": section_record(element.section),
        "missing": note_records(_lacks(element)),
        "material": element.material,
        "concrete": field_record(element.concrete) if element.concrete else None,
        "steel": field_record(element.steel) if element.steel else None,
        "cover_mm": element.settings.cover_mm,
        "settings": _settings(element),
        "sources": {key: source.en for key, source in sorted(element.sources.items())},
        "assumptions": note_records(element.assumptions),
        "stated_none": steel.stated_none,
        "tendons": [field_record(tendon) for tendon in steel.tendons],
        "frp": [layout_record(layout) for layout in element.installed],
    }
    if element.kind == "slab":
        record["mats"] = [_mat_record(mat) for mat in steel.mats]
    else:
        record["zones"] = [
            {
                "start_mm": zone.start_mm,
                "end_mm": zone.end_mm,
                "bars": [_bar_record(bar) for bar in zone.bars],
                "stirrups": _stirrup_record(zone.stirrups) if zone.stirrups else None,
            }
            for zone in zones(element)
        ]
    frame = element.frame
    axes = plain({"x": frame.x, "y": frame.y, "z": frame.z})
    # Seven digits would lose millimetres far from the origin.
    axes["origin_mm"] = [round(coordinate, 1) + 0.0 for coordinate in frame.origin]
    return {**plain(record), "axes": axes}


def _settings(element: Element) -> Record:
    """The settings that are stated."""
    stated: Record = {}
    for record in (element.settings, element.column, element.analysis):
        unstated = field_record(type(record)())
        stated |= {k: v for k, v in field_record(record).items() if v != unstated[k]}
    return stated


def _zoned(record: Record, extent: str) -> Record:
    return record if extent == "all" else record | {"extent": extent}


def _bar_record(bar: Bar) -> Record:
    keys = ("diameter_mm", "depth_mm", "offset_mm")
    return _zoned({key: getattr(bar, key) for key in keys}, bar.extent)


def _stirrup_record(stirrups: Stirrups) -> Record:
    keys = ("diameter_mm", "spacing_mm", "legs")
    return _zoned({key: getattr(stirrups, key) for key in keys}, stirrups.extent)


def _mat_record(mat: Mat) -> Record:
    keys = ("face", "direction", "area_mm2_m", "diameter_mm", "spacing_mm", "depth_mm")
    return _zoned({key: getattr(mat, key) for key in keys} | {"region_mm": mat.region}, mat.extent)


def print_inspection(building: Building, console: Console) -> None:
    """Each source and each gap is spelt out once, and the elements refer to it by a mark."""
    elements = _assessed(building)
    sources = Counter(note.en for element in elements for note in unique(element.sources.values()))
    lacks = Counter(note.en for element in elements for note in _lacks(element))
    marks = {text: f"[{number}]" for number, text in enumerate(sources, 1)}
    marks |= {text: f"M{number}" for number, text in enumerate(lacks, 1)}
    by_storey: dict[str | None, list[Element]] = {storey.name: [] for storey in building.storeys}
    for element in elements:
        by_storey.setdefault(element.storey, []).append(element)
    for storey, there in by_storey.items():
        rows = _alike(there, lambda element: _description(element, marks))
        headers = ("name", "size (mm)", "values and [sources]", "missing")
        _print(console, storey or "No storey", headers, rows)
    walls = _alike((e for e in building.elements if e.kind == "wall"), _wall_role)
    _print(console, "Walls, which are not checked", ("name", "role"), walls)
    for title, counts in (("Sources", sources), ("Missing", lacks)):
        rows = [(marks[text], str(count), text) for text, count in counts.items()]
        _print(console, title, ("", "elements", ""), rows)
    assumed = Counter(note.en for element in elements for note in element.assumptions)
    _print(console, "Assumed", ("elements", ""), [(str(n), text) for text, n in assumed.items()])
    totals = applied_kn(building)
    rows = [
        (case.name, case.kind, *(f"{round(part, 1) + 0.0:.1f}" for part in totals[case.name]))
        for case in building.load_cases
    ]
    _print(console, "Loads besides self weight", ("case", "kind", "x (kN)", "y", "z"), rows)
    for warning in building.warnings:
        console.print(_text(f"Warning: {warning.en}"))
    console.print(_text(_summary(building, elements)))


def _summary(building: Building, elements: Sequence[Element]) -> str:
    kinds: Counter[str] = Counter(element.kind for element in elements)
    counts = ", ".join(f"{kinds[kind]} {kind}{'s' * (kinds[kind] != 1)}" for kind in ASSESSED_KINDS)
    complete = sum(not _lacks(element) for element in elements)
    loads = "" if building.load_cases or building.tabled_forces else " No loads are stated."
    return f"{building.schema}: {counts}; {complete} with nothing missing.{loads}"


def _alike(
    elements: Iterable[Element], describe: Callable[[Element], tuple[str, ...]]
) -> list[Sequence[str]]:
    """One row for the elements of a type that read the same, under the name of the first."""
    groups: dict[tuple[str, ...], list[Element]] = defaultdict(list)
    for element in elements:
        groups[element.kind, element.type_name or element.name, *describe(element)].append(element)
    return [(_title(group), *key[2:]) for key, group in groups.items()]


def _title(group: Sequence[Element]) -> str:
    first = group[0]
    more = f"\nand {len(group) - 1} like it" if len(group) > 1 else ""
    return f"{first.kind} {' '.join(first.name.split())}\n{first.global_id}{more}"


def _wall_role(wall: Element) -> tuple[str]:
    if wall.analysis.load_bearing is None:
        return ("not stated, so weight only",)
    return ("load-bearing" if wall.analysis.load_bearing else "weight only",)


def _description(element: Element, marks: dict[str, str]) -> tuple[str, ...]:
    values = {
        key: material.name
        for key, material in (("concrete", element.concrete), ("steel", element.steel))
        if material
    }
    values |= dict.fromkeys(element.reinforcement.stated_none, "none") | bars_text(element)
    values |= {key: _setting_text(value) for key, value in _settings(element).items()}
    sources = {key: marks[source.en] for key, source in element.sources.items()}
    size = section_text(element)
    if element.section:
        across = f" x {element.section.width_mm:.0f}" if element.kind == "slab" else " long"
        size += f"\n{element.length_mm:.0f}{across}"
    return (
        size,
        "\n".join(f"{key} {text} {sources.get(key, '')}".strip() for key, text in values.items()),
        " ".join(marks[note.en] for note in _lacks(element)),
    )


def _setting_text(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_setting_text, value))
    return f"{value:g}" if isinstance(value, float) else str(value).lower()


def _print(
    console: Console, title: str, headers: Sequence[str], rows: Iterable[Sequence[str]]
) -> None:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for header in headers:  # a GlobalId stays on one line
        table.add_column(Text(header), overflow="fold", min_width=22 * (header == "name"))
    for row in rows:
        table.add_row(*map(_text, row))
    if table.row_count:
        console.print(_text(title, "bold"))
        console.print(table)


def _text(text: str, style: str = "") -> Text:
    """A model's words stay words: no markup, and no codes for the terminal."""
    return Text("".join(c if c.isprintable() or c == "\n" else " " for c in text), style=style)
