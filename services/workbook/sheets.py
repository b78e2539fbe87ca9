"""Plain tables in a workbook that prints well, keeps text as text, and has the same bytes twice."""

import io
import re
import zipfile
from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache, partial
from math import isfinite
from pathlib import Path
from textwrap import wrap
from typing import Any, TypeAlias
from xml.sax.saxutils import escape

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.writer.excel import ExcelWriter

Value: TypeAlias = str | float | None

UNDATED = datetime(2000, 1, 1)
NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
NO_ROWS = re.compile(rb"<sheetData\s*/>|<sheetData></sheetData>")
LINE_POINTS = 15
CELL_CHARACTERS = 32_767
FONT = partial(Font, name="Calibri", size=11)
WRAPPED = Alignment(wrap_text=True, vertical="top")
RULE = Side(style="thin", color="B0B6BE")
STYLES: dict[str, dict[str, object]] = {
    "title": {"font": FONT(bold=True, size=14)},
    "bold": {"font": FONT(bold=True)},
    "warning": {"font": FONT(bold=True, color="C1272D")},
    "header": {
        "font": FONT(bold=True, color="FFFFFF"),
        "fill": PatternFill("solid", fgColor="1C2430"),
        "alignment": Alignment(wrap_text=True, horizontal="center", vertical="center"),
    },
    "form": {"alignment": WRAPPED, "border": Border(RULE, RULE, RULE, RULE)},
    "wrapped": {"alignment": Alignment(wrap_text=True)},
}


class Sheet:
    """openpyxl sets the sheet up, but is slow with cells: the rows are written here, as XML."""

    def __init__(self, book: Workbook, title: str, widths: Sequence[int]) -> None:
        self._sheet: Any = book.create_sheet(title)
        self._widths = widths
        self._letters = [get_column_letter(column + 1) for column in range(len(widths))]
        self._rows: list[str] = []
        self._styles: dict[tuple[str | None, bool], str] = {(None, False): ""}
        for letter, width in zip(self._letters, widths, strict=True):
            self._sheet.column_dimensions[letter].width = width
        self._sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        self._sheet.page_setup.orientation = "landscape"
        self._sheet.page_setup.paperSize = 9  # A4
        self._sheet.page_setup.fitToHeight = 0
        self._sheet.page_margins = PageMargins(0.4, 0.4, 0.5, 0.6, footer=0.3)  # inches
        self._sheet.oddFooter.right.text = "&A  &P / &N"

    def as_list(self, rows: int) -> None:
        """The first row is a header that filters, stays in view and repeats on each page."""
        self._sheet.freeze_panes = "A2"
        self._sheet.print_title_rows = "1:1"
        self._sheet.print_options.gridLines = True
        self._sheet.auto_filter.ref = f"A1:{self._letters[-1]}{rows + 1}"

    def line(self, text: str | None = None, style: str | None = None) -> None:
        """A title or a remark, which may run across the columns."""
        self._add([self._cell(text, style)])

    def row(self, values: Sequence[Value], style: str | None = None) -> None:
        """Long texts are wrapped. The row's height is stated, as not every program works it out."""
        cells, most = [], 1
        for value, width in zip(values, self._widths, strict=False):
            lines = _lines(value, width) if isinstance(value, str) else 1
            cells.append(self._cell(value, style or ("wrapped" if lines > 1 else None)))
            most = lines if lines > most else most
        height = f' ht="{min(LINE_POINTS * most, 409)}" customHeight="1"' if most > 1 else ""
        self._add(cells, height)

    def filled(self, name: str, part: bytes) -> bytes:
        """A part of the saved workbook; with the rows in it, if it is this sheet."""
        if self._sheet.path != f"/{name}":
            return part
        head, tail = NO_ROWS.split(part)
        return b"".join([head, f"<sheetData>{''.join(self._rows)}</sheetData>".encode(), tail])

    def _add(self, cells: Sequence[str], height: str = "") -> None:
        row = str(len(self._rows) + 1)
        placed = zip(self._letters, cells, strict=False)
        content = "".join([f'<c r="{letter}{row}"{cell}' for letter, cell in placed if cell])
        self._rows.append(f'<row r="{row}"{height}>{content}</row>')

    def _cell(self, value: Value, style: str | None) -> str:
        """What follows the cell's address; nothing for a plain empty cell."""
        if isinstance(value, str):
            risky, content = _text(value)
            return self._style(style, risky) + content
        if value is None or not isfinite(value):
            return f'{self._style(style, False)} t="n" />' if style else ""
        return f'{self._style(style, False)} t="n"><v>{value:.16g}</v></c>'

    def _style(self, style: str | None, quoted: bool) -> str:
        if (style, quoted) not in self._styles:
            cell: Any = WriteOnlyCell(self._sheet)
            cell.quotePrefix = quoted
            for name, setting in STYLES.get(style or "", {}).items():
                setattr(cell, name, setting)
            self._styles[style, quoted] = f' s="{cell.style_id}"'
        return self._styles[style, quoted]


@lru_cache(maxsize=1024)
def _text(value: str) -> tuple[bool, str]:
    """Whether editing the cell would make a formula or an error of it, and its content."""
    value = NOT_XML.sub(" ", value[:CELL_CHARACTERS])
    spaces = ' xml:space="preserve"' if value != value.strip() else ""
    content = f' t="inlineStr"><is><t{spaces}>{escape(value)}</t></is></c>'
    return value.startswith(("=", "#", "+", "-", "@")), content


@lru_cache(maxsize=1024)
def _lines(value: str, width: int) -> int:
    # Chinese characters are twice as wide.
    text = value if value.isascii() else re.sub("[\u2e80-\uffef]", "xx", value)
    return len(wrap(text, width - 1)) if len(text) >= width else 1


def save(book: Workbook, target: Path, sheets: Sequence[Sheet] = ()) -> None:
    """As `Workbook.save`, without the clock, and with the rows of the `sheets`."""
    book.properties.creator = "Renfort"
    book.properties.created = book.properties.modified = UNDATED
    dated = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(dated, "w")).save()
    with zipfile.ZipFile(dated) as parts, zipfile.ZipFile(target, "w") as archive:
        for name in parts.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            part = parts.read(name)
            for sheet in sheets:
                part = sheet.filled(name, part)
            archive.writestr(entry, part, zipfile.ZIP_DEFLATED)
