"""Plain tables in a workbook that prints well, keeps text as text, and has the same bytes twice."""

import io
import zipfile
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, TypeAlias

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.writer.excel import ExcelWriter

Value: TypeAlias = str | float | None

UNDATED = datetime(2000, 1, 1)
WRAPPED = Alignment(wrap_text=True, vertical="top")
RULE = Side(style="thin", color="B0B6BE")
STYLES: dict[str, dict[str, object]] = {
    "title": {"font": Font(bold=True, size=14)},
    "bold": {"font": Font(bold=True)},
    "warning": {"font": Font(bold=True, color="C1272D")},
    "header": {
        "font": Font(bold=True, color="FFFFFF"),
        "fill": PatternFill("solid", fgColor="1C2430"),
        "alignment": WRAPPED,
    },
    "form": {"alignment": WRAPPED, "border": Border(RULE, RULE, RULE, RULE)},
}


class Sheet:
    def __init__(self, book: Workbook, title: str, widths: Sequence[float]) -> None:
        self._sheet: Any = book.create_sheet(title)
        self._columns = len(widths)
        for column, width in enumerate(widths, start=1):
            self._sheet.column_dimensions[get_column_letter(column)].width = width
        self._sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        self._sheet.page_setup.orientation = "landscape"
        self._sheet.page_setup.paperSize = 9  # A4
        self._sheet.page_setup.fitToHeight = 0

    def as_list(self, rows: int) -> None:
        """The first row is a header that filters, stays in view and repeats on each page."""
        self._sheet.freeze_panes = "A2"
        self._sheet.print_title_rows = "1:1"
        self._sheet.auto_filter.ref = f"A1:{get_column_letter(self._columns)}{rows + 1}"

    def row(self, values: Iterable[Value] = (), style: str | None = None) -> None:
        self._sheet.append([self._cell(value, style) for value in values])

    def _cell(self, value: Value, style: str | None) -> object:
        if isinstance(value, str):
            value = ILLEGAL_CHARACTERS_RE.sub(" ", value)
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
