"""Tables as people save them: CSV in any usual dialect and encoding, or an XLSX workbook."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from renfort.errors import InputError
from services.inputs.cells import Cell, decimal_mark, text_of
from services.inputs.files import MOST_BYTES, ZIP_MARK, decode, read_bytes

Grid: TypeAlias = list[tuple[int, list[Cell]]]  # rows that hold something, with their numbers

ID_HEADINGS = ("global_id", "global_ids", "globalid", "guid", "ifcguid", "element", "id")
REMARK_HEADINGS = ("notes", "note", "comments", "comment", "remarks", "remarques", "observations")
HEADER_WITHIN = 30  # rows
MOST_COLUMNS = 200
MOST_ROWS = 1_048_576
_DELIMITERS = ",;\t|"


@dataclass(frozen=True, slots=True)
class Row:
    place: str
    cells: dict[str, Cell]  # by heading, without the empty ones


@dataclass(frozen=True, slots=True)
class Table:
    place: str  # of the header
    headings: list[str]
    rows: list[Row]
    decimal_mark: str | None  # None where the file does not tell, or uses both


def read_table(path: Path, label: str, known: Callable[[str], bool], example: str) -> Table:
    """The rows under the header, which is the row near the top with the most `known` headings."""
    data = read_bytes(path, label)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{label}: this workbook is old (.xls) or locked; save it as .xlsx or CSV")
    sheets = _sheets(data, label) if data.startswith(ZIP_MARK) else _csv(data, label, known)
    scores = [
        max((_score(cells, known) for _, cells in grid[:HEADER_WITHIN]), default=0)
        for _, grid, _ in sheets
    ]
    if not any(scores):
        raise InputError(f"{label}: no header row was found; start with headings such as {example}")
    if len(holding := [sheet for sheet, n in zip(sheets, scores, strict=True) if n > 1]) > 1:
        raise InputError(
            f"{holding[1][0]}: a second sheet holds such a table; put all the rows on one sheet"
        )
    name, grid, mark = sheets[scores.index(max(scores))]
    return _table(grid, name, mark, known)


def _score(cells: list[Cell], known: Callable[[str], bool]) -> int:
    return sum(isinstance(cell, str) and bool(cell) and known(cell) for cell in cells)


def _table(grid: Grid, label: str, mark: str | None, known: Callable[[str], bool]) -> Table:
    scores = [_score(cells, known) for _, cells in grid[:HEADER_WITHIN]]
    start = scores.index(max(scores))
    place = f"{label}, row {grid[start][0]}"
    headings = [text_of(cell) for cell in grid[start][1]]
    named = [heading for heading in headings if heading]
    if twice := [heading for heading in named if named.count(heading) > 1]:
        raise InputError(f'{place}: the column "{twice[0]}" comes twice; keep one')
    rows = []
    for number, cells in grid[start + 1 :]:
        where = f"{label}, row {number}"
        if cells == grid[start][1] or str(cells[0]).startswith("# "):
            continue  # the header again, as on a new page; or a comment
        filled = [(index, cell) for index, cell in enumerate(cells) if cell != ""]
        for index, cell in filled:
            if index >= len(headings) or not headings[index]:
                raise InputError(
                    f'{where}: "{text_of(cell)}" is in column {index + 1}, which has no heading; '
                    "name the column, or put quotes round a cell that holds the separator"
                )
        rows.append(Row(where, {headings[index]: cell for index, cell in filled}))
    marks = {decimal_mark(cell) for row in rows for cell in row.cells.values()} - {None}
    return Table(place, named, rows, None if len(marks) > 1 else next(iter(marks), mark))


def _tidy(text: str) -> str:
    lines = (" ".join(line.split()) for line in re.sub("[\u200b\ufeff]", "", text).split("\n"))
    return unicodedata.normalize("NFC", "\n".join(line for line in lines if line))


def _csv(
    data: bytes, label: str, known: Callable[[str], bool]
) -> list[tuple[str, Grid, str | None]]:
    text = decode(data, label)

    def fit(delimiter: str) -> int:
        lines = [line for line in text[:100_000].split("\n") if line.strip(f" {delimiter}")]
        rows = (line.replace('"', "").split(delimiter) for line in lines[:HEADER_WITHIN])
        return max((_score([_tidy(cell) for cell in row], known) for row in rows), default=0)

    delimiter = max(_DELIMITERS, key=fit)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    grid: Grid = []
    try:
        for number, row in enumerate(reader, 1):
            cells: list[Cell] = [_tidy(cell) for cell in row]
            if any(cell.count("\n") > 1 and delimiter in cell for cell in row):
                raise csv.Error("a quote is never closed")
            if any(cells):
                grid.append((number, cells))
    except csv.Error as error:
        raise InputError(f"{label}, line {reader.line_num}: {error}; check the quotes") from None
    return [(label, grid, {",": ".", ";": ","}.get(delimiter))]


def _sheets(data: bytes, label: str) -> list[tuple[str, Grid, str | None]]:
    """The values that the spreadsheet last saved. No formula is ever run."""
    import openpyxl  # slow to import

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > 5 * MOST_BYTES:
                raise InputError(f"{label}: the workbook unpacks to over 1 GB; save it as CSV")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that are not read
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=saved)
                for saved in (True, False)
            )
            sheets = []
            for sheet, twin in zip(values.worksheets, formulas.worksheets, strict=True):
                name = f'{label}, sheet "{sheet.title}"'
                if sheet.sheet_state == "visible":
                    sheets.append((name, list(_sheet_rows(sheet, twin)), "."))
        return list(sheets)
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever its parsers do
        raise InputError(
            f"{label}: this is not a readable .xlsx workbook; save it again as .xlsx or CSV"
        ) from error


def _sheet_rows(sheet: Any, formulas: Any) -> Iterator[tuple[int, list[Cell]]]:
    for one in (sheet, formulas):
        one.reset_dimensions()  # some programs state them wrongly
    rows = zip(sheet.iter_rows(), formulas.iter_rows(), strict=True)
    for number, (row, twins) in zip(range(1, MOST_ROWS + 1), rows, strict=False):
        cells = [_cell(cell, twin) for cell, twin in zip(row[:MOST_COLUMNS], twins, strict=False)]
        if any(cell != "" for cell in cells):
            yield number, cells


def _cell(cell: Any, twin: Any) -> Cell:
    value = cell.value
    if value is None:
        # A formula that was never calculated must not pass for an empty cell.
        return str(twin.value) if twin.data_type == "f" and cell.data_type == "n" else ""
    if isinstance(value, bool):
        return value
    return float(value) if isinstance(value, int | float) else _tidy(str(value))
