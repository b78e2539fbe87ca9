"""The survey table: the keys of an override as columns, and a row for each element or group."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from renfort.building import Element
from renfort.errors import InputError
from services.inputs import phrases
from services.inputs.cells import Cell, plain, text_of, typed
from services.inputs.describing import MODELLED, modelled_bars
from services.inputs.keys import blaming, suggestion
from services.inputs.statements import BAR_KEYS, ELEMENT_KEYS, Origin, Values, read_values
from services.inputs.tables import ID_HEADINGS, REMARK_HEADINGS, Row, Table, read_table

_MATCHED = {"type": "type_name", "name": "name", "storey": "storey", "kind": "kind"}
_REMARKS = ("section", "lengths", "count", *REMARK_HEADINGS)
_COLUMNS = {name: name for name in (*ELEMENT_KEYS, "select", *_MATCHED, *_REMARKS)}
_COLUMNS |= dict.fromkeys(ID_HEADINGS, "global_id")
_UNKNOWN = ("?", "-", "–", "—", "n/a", "unknown")  # ways of leaving a cell empty


@dataclass(frozen=True, slots=True, kw_only=True)
class SurveyRow:
    """It names its elements by GlobalId, else by selector, else by type or name."""

    place: str
    global_ids: tuple[str, ...]
    select: str | None
    match: dict[str, str]
    values: Values
    echoes: dict[str, str]  # the cells that only describe modelled bars


def read_survey(path: Path, label: str) -> tuple[SurveyRow, ...]:
    table = read_table(path, label, lambda text: plain(text) in _COLUMNS, "global_id, concrete")
    columns: dict[str, str] = {}
    for heading in table.headings:
        if heading.startswith("#"):
            continue
        column = _COLUMNS.get(plain(heading))
        if column is None:
            raise InputError(
                f'{table.place}: unknown column "{heading}" (start a heading of your own with #); '
                + suggestion(plain(heading), _COLUMNS)
            )
        if column in columns.values() and column not in _REMARKS:
            raise InputError(f'{table.place}: the column "{column}" comes twice; keep one')
        columns[heading] = column
    rows = (_row(table, row, columns) for row in table.rows)
    return tuple(row for row in rows if row.values or row.echoes or row.global_ids)


def _row(table: Table, row: Row, columns: Mapping[str, str]) -> SurveyRow:
    cells = {
        columns[heading]: cell
        for heading, cell in row.cells.items()
        if heading in columns and text_of(cell).casefold() not in _UNKNOWN
    }
    texts = {key: text_of(cell) for key, cell in cells.items()}
    echoes = {key: texts[key] for key in BAR_KEYS if texts.get(key, "").lower().endswith(MODELLED)}
    given = {}
    for key in (key for key in cells if key in ELEMENT_KEYS and key not in echoes):
        with blaming(row.place, key, cells[key]):
            if texts[key].startswith("="):
                raise InputError("formulas are not run; type the value, or save the sheet with it")
            given[key] = typed(_unitless(key, cells[key]), ELEMENT_KEYS[key], table.decimal_mark)
    if given and not texts.keys() & {"global_id", "select", "type", "name"}:
        raise InputError(f"{row.place}: this row names no element; fill in its global_id or type")
    origin = Origin("survey", row.place, phrases.FROM_SURVEY())
    return SurveyRow(
        place=row.place,
        global_ids=tuple(dict.fromkeys(re.findall(r"[^\s,;]+", texts.get("global_id", "")))),
        select=None if "global_id" in texts else texts.get("select"),
        match={key: texts[key] for key in _MATCHED if key in texts},
        values=read_values(given, origin),
        echoes=echoes,
    )


def _unitless(key: str, cell: Cell) -> Cell:
    """A cell may repeat the unit that ends its heading."""
    unit = key.rpartition("_")[2]
    if unit in ("mm", "mpa") and isinstance(cell, str):
        return re.sub(rf"(?i)(?<=\d) ?{unit}\b", "", cell)
    return cell


def surveyed(
    rows: Sequence[SurveyRow],
    elements: Mapping[str, Element],
    selections: Mapping[str, tuple[str, ...]],
) -> Iterator[tuple[Values, list[Element]]]:
    """Each row's values and elements. Rows for groups come first, so one for an element wins."""
    index: dict[tuple[str, str], list[Element]] = defaultdict(list)
    if any(not row.global_ids and not row.select for row in rows):
        for element in elements.values():
            for key in ("type", "name"):
                index[key, _folded(getattr(element, _MATCHED[key]))].append(element)
    found = [(row, _targets(row, elements, selections, index)) for row in rows]
    _refuse_contradictions(rows)
    for row, targets in sorted(found, key=lambda pair: len(pair[0].global_ids) == 1):
        _check_echoes(row, targets)
        yield row.values, targets


def _folded(text: str | None) -> str:
    return " ".join((text or "").split()).casefold()


def _targets(
    row: SurveyRow,
    elements: Mapping[str, Element],
    selections: Mapping[str, tuple[str, ...]],
    index: Mapping[tuple[str, str], list[Element]],
) -> list[Element]:
    if row.global_ids:
        return [element_by_id(global_id, elements, row.place) for global_id in row.global_ids]
    if row.select:
        targets = [elements[name] for name in selections[row.select] if name in elements]
    else:
        key = "name" if "name" in row.match else "type"
        targets = [
            element
            for element in index.get((key, _folded(row.match.get(key))), [])
            if all(
                _folded(getattr(element, _MATCHED[column])) == _folded(text)
                for column, text in row.match.items()
            )
        ]
    if not targets:
        wanted = row.select or ", ".join(f'{key} "{text}"' for key, text in row.match.items())
        raise InputError(
            f"{row.place}: no structural element matches {wanted}; "
            "`renfort inspect` lists the elements"
        )
    return targets


def element_by_id(global_id: str, elements: Mapping[str, Element], place: str) -> Element:
    if global_id in elements:
        return elements[global_id]
    like = [known for known in elements if known.casefold() == global_id.casefold()]
    cure = f'letter case counts: did you mean "{like[0]}"?' if like else "correct or remove it"
    raise InputError(
        f'{place}: no structural element of the model has the GlobalId "{global_id}"; {cure}'
    )


def _refuse_contradictions(rows: Sequence[SurveyRow]) -> None:
    """Two rows for one element may complete each other, but not disagree."""
    seen: dict[str, Values] = defaultdict(dict)
    for row in (row for row in rows if len(row.global_ids) == 1):
        for key, value in row.values.items():
            earlier = seen[row.global_ids[0]].setdefault(key, value)
            if earlier.content != value.content:
                raise InputError(
                    f"{row.place}: {row.global_ids[0]} has another {value.key} in "
                    f"{earlier.origin.place.rpartition(', ')[2]}; keep one"
                )


def _check_echoes(row: SurveyRow, targets: list[Element]) -> None:
    """A cell marked as the model's is never used, so an edit to it must not go unnoticed."""
    for element in targets if row.echoes else ():
        modelled = modelled_bars(element)
        for key, text in row.echoes.items():
            if _folded(text) != _folded(modelled.get(key)):
                raise InputError(
                    f'{row.place}: {key} = "{text}" is not what the model shows for '
                    f'{element.global_id}; remove "{MODELLED}" to use these bars, '
                    "or empty the cell to use the model's"
                )
