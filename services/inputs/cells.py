"""Typed values from the text of a cell or of a property."""

import re
import unicodedata
from functools import lru_cache
from typing import Any, Literal, TypeAlias, get_args, get_origin

from renfort.errors import InputError
from services.inputs.keys import bare, is_list

Cell: TypeAlias = str | float | bool

_YES = {"true", "yes", "y", "1", "x", "oui", "vrai", "ja", "wahr"}
_NO = {"false", "no", "n", "0", "non", "faux", "nein", "falsch"}
_NUMBER = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d{1,3})?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")  # 1,250 is 1.25 or 1250
_GROUPED = re.compile(r"[+-]?\d{1,3}([.,])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+")  # 1,250.5
_DECIMAL = re.compile(r"[+-]?(?:\d[\d., ]*)?([.,])\d+(?:[eE][+-]?\d+)?")
_SPACED = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")


def decimal_mark(cell: Cell) -> str | None:
    """The mark of a number that can be read in one way only."""
    found = _DECIMAL.fullmatch(cell) if isinstance(cell, str) else None
    return found[1] if found and not _AMBIGUOUS.fullmatch(found[0]) else None


def number(cell: Cell, mark: str | None) -> float:
    """Either decimal mark is read. `mark` is the file's own, which settles a case like 1,250."""
    if isinstance(cell, float):
        return cell
    text = _SPACED.sub("", str(cell)).replace("−", "-")
    if (found := _AMBIGUOUS.fullmatch(text)) and found[1] != mark:
        raise InputError(
            f"this is ambiguous: it may be {text.replace(found[1], '')} or "
            f"{float(text.replace(',', '.')):g}; write numbers without thousands separators, "
            "and with one decimal mark throughout"
        )
    if found := _GROUPED.fullmatch(text):
        text = text.replace(found[1], "")
    if not _NUMBER.fullmatch(text):
        raise InputError("it should be a plain number, in the unit that the heading names")
    return float(text.replace(",", "."))


def typed(cell: Cell, hint: Any, mark: str | None) -> object:
    """A cell as a project file would hold it, for a key of this type."""
    kind = bare(hint)
    if is_list(kind):
        parts = _items(cell) if isinstance(cell, str) else [cell]
        return [typed(part, get_args(kind)[0], mark) for part in parts]
    if kind in (float, int):
        return number(cell, mark)
    if kind is bool:
        word = text_of(cell).casefold()
        if word not in _YES | _NO:
            raise InputError("it should be yes or no")
        return word in _YES
    if get_origin(kind) is Literal:
        choices = {plain(str(choice)): choice for choice in get_args(kind)}
        return choices.get(plain(text_of(cell)), cell)
    return text_of(cell)


def _items(text: str) -> list[Cell]:
    """The items of `2,1; 2,4`, `2.1, 2.4`, `2.1,2.4` or `2.1 2.4`."""
    separators = r"[,;/\s]+" if "." in text else r",?[;/\s]+"
    return [part for part in re.split(separators, text.strip("[] ")) if part]


def text_of(cell: Cell) -> str:
    return f"{cell:.10g}" if isinstance(cell, float) else str(cell)


@lru_cache(maxsize=1024)
def plain(heading: str) -> str:
    """`Cover (mm)` as `cover_mm`."""
    letters = unicodedata.normalize("NFKD", heading.casefold())
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.sub(r"[\W_]+", "_", unaccented).strip("_")
