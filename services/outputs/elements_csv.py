"""elements.csv: one row an element, for a spreadsheet."""

import csv
from pathlib import Path

from services.outputs.records import Record

_OWN = ("global_id", "name", "kind", "storey", "status", "utilisation_before", "utilisation_after")
_SECTION = ("shape", "width_mm", "height_mm")
_ENVELOPE = ("moment_max_knm", "moment_min_knm", "shear_max_kn", "axial_max_kn")
_COLUMNS = (*_OWN, "governing_check", "governing_code", "length_mm", *_SECTION, *_ENVELOPE)
_TEXTS = ("strengthening", "reasons", "assumptions")


def write_elements_csv(elements: list[Record], path: Path) -> None:
    # The byte-order mark is what makes Excel read accents and Chinese as UTF-8.
    with path.open("w", encoding="utf-8-sig", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow((*_COLUMNS, *_TEXTS))
        writer.writerows([_inert(cell) for cell in _row(element)] for element in elements)


def layout_text(layout: Record) -> str:
    size = " × ".join(f"{layout[key]:g}" for key in ("width_mm", "thickness_mm") if key in layout)
    where = " ".join(layout[key] for key in ("face", "direction", "scheme") if key in layout)
    parts = [f"{layout['role']} {where}".strip() + f": {layout['product']}"]
    layers = f" in {layout['layers']} layers" if layout["layers"] > 1 else ""
    parts.append(f"{layout.get('count', 1)} of {size} mm{layers}")
    if "start_mm" in layout and "end_mm" in layout:
        parts.append(f"{layout['start_mm']:.0f} to {layout['end_mm']:.0f} mm")
    return ", ".join(parts)


def _row(element: Record) -> list[object]:
    cells = element | (element["section"] or {}) | (element["envelope"] or {})
    return [
        *(cells.get(column) for column in _COLUMNS),
        "; ".join(map(layout_text, element["strengthening"])),
        " ".join(note["message"] for note in element["reasons"]),
        " ".join(dict.fromkeys(note["code"] for note in element["assumptions"])),
    ]


def _inert(cell: object) -> object:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula."""
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{cell}"
    return cell
