"""Plain tables in a workbook that prints well, keeps text as text, and has the same bytes twice."""

import io
import re
import zipfile
from collections.abc import Sequence
from datetime import datetime
from functools import partial
from pathlib import Path
from textwrap import wrap
from typing import Any, TypeAlias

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
LINE_POINTS = 15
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
    def __init__(self, book: Workbook, title: str, widths: Sequence[int]) -> None:
        self._sheet: Any = book.create_sheet(title)
        self._widths, self._rows = widths, 0
        for column, width in enumerate(widths, start=1):
            self._sheet.column_dimensions[get_column_letter(column)].width = width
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
        self._sheet.auto_filter.ref = f"A1:{get_column_letter(len(self._widths))}{rows + 1}"

    def line(self, text: str | None = None, style: str | None = None) -> None:
        """A title or a remark, which may run across the columns."""
        self._rows += 1
        self._sheet.append([self._cell(text, style)])

    def row(self, values: Sequence[Value], style: str | None = None) -> None:
        """Long texts are wrapped. The row's height is stated, as not every program works it out."""
        self._rows += 1
        lines = [_lines(value, width) for value, width in zip(values, self._widths, strict=False)]
        if max(lines) > 1:
            self._sheet.row_dimensions[self._rows].height = min(LINE_POINTS * max(lines), 409)
        styles = [style or ("wrapped" if count > 1 else None) for count in lines]
        self._sheet.append(list(map(self._cell, values, styles)))

    def _cell(self, value: Value, style: str | None) -> object:
        if isinstance(value, str):
            value = NOT_XML.sub(" ", value)
        # openpyxl would take these for a formula or an error.
        risky = isinstance(value, str) and value.startswith(("=", "#", "+", "-", "@"))
        if style is None and not risky:
            return value
        cell = WriteOnlyCell(self._sheet, value)
        if risky:
            cell.data_type = "s"
            cell.quotePrefix = True  # and it stays text when the cell is edited
        for name, setting in STYLES.get(style or "", {}).items():
            setattr(cell, name, setting)
        return cell


def _lines(value: Value, width: int) -> int:
    if not isinstance(value, str):
        return 1
    # Chinese characters are twice as wide.
    text = value if value.isascii() else re.sub("[\u2e80-\uffef]", "xx", value)
    return len(wrap(text, width - 1)) if len(text) >= width else 1


def save(book: Workbook, target: Path) -> None:
    """As `Workbook.save`, without the clock."""
    book.properties.creator = "Renfort"
    book.properties.created = book.properties.modified = UNDATED
    dated = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(dated, "w")).save()
    with zipfile.ZipFile(dated) as parts, zipfile.ZipFile(target, "w") as archive:
        for name in parts.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            archive.writestr(entry, parts.read(name), zipfile.ZIP_DEFLATED)
