"""The survey workbook to fill in: a row for each group of like elements."""

import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from renfort.building import ASSESSED_KINDS, Building, Element
from services.inputs import phrases
from services.inputs.cells import Cell
from services.inputs.describing import MODELLED, modelled_bars, section_text
from services.inputs.reinforcing import filled_places
from services.inputs.statements import BAR_KEYS, PLACES, model_value
from services.workbook.sheets import STYLES, save

MOST_IN_A_ROW = 1000  # a cell holds 32,767 characters
NEEDED = PatternFill("solid", fgColor="FFE066")
WISHED = PatternFill("solid", fgColor="FFF8D6")
GREY = PatternFill("solid", fgColor="ECEEF1")

_ABOUT = {"kind": 8, "storey": 16, "type": 28, "section": 14, "lengths": 14, "count": 7}
_HELP = {
    "concrete": ("C25/30", "A class, or the characteristic cylinder strength in MPa."),
    "steel": ("B500B", "The grade of the bars: B500B, FeE400, FeE235 (plain), or MPa."),
    "cover_mm": ("30", "To the outermost steel. Assumed where it is left empty."),
    "pull_off_mpa": ("2.1; 2.4; 2.6", "The mean pull-off strength, or the single tests."),
    "bottom": ("3HA20 + 2HA12 layer 2", "A beam's bars. On a slab, both ways: HA10/150, ST25C."),
    "top": ("2HA12 + 2HA16 over supports", 'The same. Write "none" where there are no bars.'),
    "bars": ("8HA16", "All the bars of a column."),
    "stirrups": ("HA8/200 4 legs", "Two legs unless stated. HA8/100 at supports + HA8/200."),
    "bottom_x": ("HA12/150", "A slab's bars along its own x axis; they win over bottom."),
    "bottom_y": ("HA8/200", "Along its y axis. The lengths column gives both extents."),
    "top_x": ("HA10/200 over supports", "The same for the top face."),
    "top_y": ("none", ""),
    "ends": ("pinned", "Or fixed: the ends of a beam, the outer edges of a slab."),
}
_REMARKS = (
    "Bright yellow cells are needed for a verdict; pale ones replace an assumption.",
    "A value holds for every element in the row's global_id cell, and wins over the model.",
    "Where one element differs, add a row with its GlobalId alone: that row wins.",
    f'Bars marked "{MODELLED}" stay as modelled. Write over the whole cell to replace them.',
    "Any other key of an override may be added as a column. Start a heading of your own with #.",
)


def gaps(element: Element) -> list[str]:
    """The keys that the element needs for a verdict."""
    known = filled_places(element) | set(element.reinforcement.stated_none)
    absent = [place for place in PLACES[element.kind] if place not in known]
    for face in ("bottom", "top"):
        if {f"{face}_x", f"{face}_y"} <= set(absent):
            absent = [place for place in absent if not place.startswith(face)] + [face]
    return [key for key in ("concrete", "steel") if getattr(element, key) is None] + absent


def survey_workbook(building: Building, elements: Sequence[Element]) -> bytes:
    book = Workbook()
    sheet: Any = book.worksheets[0]
    sheet.title = "Survey"
    headings = [*_ABOUT, *_HELP, "notes", "global_id"]
    _write(sheet, 1, headings, [_ABOUT.get(heading, 17) for heading in headings])
    for number, (group, known) in enumerate(_groups(building, elements), 2):
        _write(sheet, number, [(_about(group) | known).get(key) for key in headings])
        for column, key in enumerate(headings, 1):
            if fill := _fill(group[0], key, known):
                sheet.cell(number, column).fill = fill
    sheet.freeze_panes = "E2"
    sheet.auto_filter.ref = sheet.dimensions
    _add_help(book.create_sheet("How to fill it in"))
    with tempfile.TemporaryDirectory() as scratch:
        save(book, Path(scratch, "survey.xlsx"))
        return Path(scratch, "survey.xlsx").read_bytes()


def _groups(
    building: Building, elements: Sequence[Element]
) -> Iterator[tuple[list[Element], dict[str, Cell]]]:
    """Elements of one kind, storey, type and section, of which the model says the same."""
    storeys = {storey.name: rank for rank, storey in enumerate(building.storeys)}
    groups: dict[tuple[Any, ...], list[Element]] = defaultdict(list)
    for element in elements:
        order = ASSESSED_KINDS.index(element.kind), storeys.get(element.storey or "", -1)
        known = tuple(_known(element).items())
        groups[order, element.type_name, section_text(element), known].append(element)
    for key in sorted(groups, key=lambda key: key[:3]):
        for start in range(0, len(groups[key]), MOST_IN_A_ROW):
            yield groups[key][start : start + MOST_IN_A_ROW], dict(key[3])


def _known(element: Element) -> dict[str, Cell]:
    """The model's own values. Read back, they are recognised and stay the model's."""
    source = phrases.FROM_MODEL()
    stated = {
        key: element.stated[key]
        for key in _HELP
        if key in element.stated
        and (key not in BAR_KEYS or _takes(element, key))
        and model_value(key, element.stated[key], source)
    }
    if not element.reinforcement.modelled or stated.keys() & set(BAR_KEYS):
        return stated
    return modelled_bars(element) | stated


def _takes(element: Element, key: str) -> bool:
    return any(place.startswith(key) for place in PLACES[element.kind])


def _about(group: list[Element]) -> dict[str, Cell]:
    first = group[0]
    spans = sorted({round(element.length_mm) for element in group})
    lengths = f"{spans[0]} to {spans[-1]}" if len(spans) > 1 else str(spans[0])
    if first.kind == "slab" and first.section and len(group) == 1:
        lengths = f"x {lengths}, y {first.section.width_mm:.0f}"
    return {
        "kind": first.kind,
        "storey": first.storey or "",
        "type": first.type_name or first.name,
        "section": section_text(first),
        "lengths": lengths,
        "count": len(group),
        "global_id": " ".join(element.global_id for element in group),
    }


def _fill(element: Element, key: str, known: dict[str, Cell]) -> PatternFill | None:
    if key in gaps(element):
        return NEEDED
    if key in ("cover_mm", "pull_off_mpa") and key not in known:
        return WISHED
    return GREY if key in BAR_KEYS and not _takes(element, key) else None


def _write(
    sheet: Any, row: int, values: Sequence[Cell | None], widths: Sequence[float] = ()
) -> None:
    """Names from a model stay text, whatever they start with. A row with widths is a header."""
    for column, value in enumerate(values, 1):
        cell = sheet.cell(row, column)
        cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", value) if isinstance(value, str) else value
        if isinstance(value, str):
            cell.data_type = "s"
            cell.quotePrefix = value.startswith(("=", "+", "-", "@"))
        elif value is None:
            cell.number_format = "@"  # or a spreadsheet would take 25/30 or 2/3 for a date
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
        for name, setting in STYLES["header"].items():
            setattr(sheet.cell(row, column), name, setting)


def _add_help(sheet: Any) -> None:
    _write(sheet, 1, ["Column", "Example", "Meaning"], [16, 32, 80])
    for row, (key, (example, meaning)) in enumerate(_HELP.items(), 2):
        _write(sheet, row, [key, example, meaning])
        sheet.cell(row, 1).font = Font(bold=True)
    for row, remark in enumerate(_REMARKS, len(_HELP) + 3):
        _write(sheet, row, [remark])
