"""Checks users' keys and values against the annotated fields of the records that they fill."""

import json
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import MISSING, fields, is_dataclass
from difflib import get_close_matches
from functools import cache, partial
from types import NoneType, UnionType
from typing import Annotated, Any, TypeAlias, TypeVar, Union, get_args, get_origin, get_type_hints

from annotated_types import Interval, MinLen
from pydantic import ConfigDict, TypeAdapter, ValidationError

from renfort.errors import InputError

T = TypeVar("T")
Keys: TypeAlias = Mapping[str, Any]  # each key's type, with its bounds

Name: TypeAlias = Annotated[str, MinLen(1)]
Length: TypeAlias = Annotated[float, Interval(ge=10, le=200_000)]
Position: TypeAlias = Annotated[float, Interval(ge=-1e10, le=1e10)]
Force: TypeAlias = Annotated[float, Interval(ge=-1e7, le=1e7)]
Corners: TypeAlias = Annotated[tuple[tuple[Position, Position], ...], MinLen(3)]

_CONFIG = ConfigDict(allow_inf_nan=False, str_strip_whitespace=True)
_LARGEST = 1e12  # of any number, so that no product of inputs overflows


_hints = cache(partial(get_type_hints, include_extras=True))


def keys_of(record: Any) -> Keys:
    """The fields of a dataclass, as keys."""
    return _hints(record)


def bare(hint: Any) -> Any:
    """A type without its bounds and its `| None`."""
    if get_origin(hint) is Annotated:
        return bare(get_args(hint)[0])
    if get_origin(hint) in (Union, UnionType):
        choices = [choice for choice in get_args(hint) if choice is not NoneType]
        return bare(choices[0]) if len(choices) == 1 else hint
    return hint


def is_list(hint: Any) -> bool:
    return get_origin(bare(hint)) is tuple and get_args(bare(hint))[-1] is Ellipsis


@cache
def _adapter(hint: Any) -> TypeAdapter[Any]:
    return TypeAdapter(hint, config=_CONFIG)


def checked(key: str, value: object, hint: Any, place: str) -> Any:
    """The value as its type wants it. Where a list is wanted, one item may stand alone."""
    given = [value] if is_list(hint) and not isinstance(value, list | tuple) else value
    if (
        is_list(hint)
        and isinstance(record := get_args(bare(hint))[0], type)
        and is_dataclass(record)
    ):
        return _records(record, given, f"{place}, {key}")
    with blaming(place, key, value):
        for item in _leaves(value):
            if isinstance(item, bool) and bare(hint) is not bool:
                raise InputError("it cannot be true or false")
            if isinstance(item, int | float) and not abs(item) < _LARGEST:
                raise InputError("it should be a finite number of a possible size")
        try:
            return _adapter(hint).validate_python(given)
        except ValidationError as error:
            raise InputError(_wanted(error)) from None


def _records(record: type[T], tables: Any, place: str) -> tuple[T, ...]:
    if not all(isinstance(table, dict) for table in tables):
        raise InputError(f"{place}: give a list of tables, as in [{{ key = 1 }}, {{ key = 2 }}]")
    return tuple(build(record, table, f"{place} {n}") for n, table in enumerate(tables, 1))


def _leaves(value: object) -> Iterator[object]:
    if isinstance(value, list | tuple | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _leaves(item)
    else:
        yield value


def _wanted(error: ValidationError) -> str:
    first = error.errors()[0]
    if first["type"] == "missing":
        return "the list is too short"
    wanted = first["msg"].partition(" should ")[2] or first["msg"]
    wanted = wanted.split(", unable")[0].split(" after validation")[0]
    return "it should " + wanted.replace("valid tuple", "list").replace("valid ", "")


def checked_table(table: Mapping[str, object], keys: Keys, place: str) -> dict[str, Any]:
    refuse_unknown(table, keys, place)
    return {key: checked(key, value, keys[key], place) for key, value in table.items()}


def build(record: type[T], table: Mapping[str, object], place: str, **ready: Any) -> T:
    """A record from a user's table. The `ready` fields are taken as they are."""
    rest = {key: value for key, value in table.items() if key not in ready}
    values = checked_table(rest, keys_of(record), place) | ready
    needed = [
        field.name
        for field in fields(record)  # type: ignore[arg-type]
        if field.default is MISSING and field.default_factory is MISSING
    ]
    require(values, needed, place)
    try:
        return record(**values)
    except ValueError as error:  # a record's own check of its fields
        raise InputError(f"{place}: {error}") from None


def require(table: Collection[str], keys: Iterable[str], place: str) -> None:
    if absent := [key for key in keys if key not in table]:
        raise InputError(f"{place}: add the missing {' and '.join(absent)}")


def refuse_unknown(given: Iterable[str], known: Collection[str], place: str) -> None:
    for key in given:
        if key not in known:
            raise InputError(f'{place}: unknown key "{key}"; {suggestion(key, known)}')


def suggestion(word: str, known: Iterable[str]) -> str:
    """The cure for a word that is not among the known ones."""
    by_lower = {name.lower(): name for name in known}
    longer = [name for name in by_lower if name.startswith(f"{word.lower()}_")]
    close = sorted(longer, key=len) or get_close_matches(word.lower(), by_lower, n=1)
    if close:
        return f'did you mean "{by_lower[close[0]]}"?'
    return "use one of: " + ", ".join(by_lower.values()) if by_lower else "there are none"


def shown(value: object) -> str:
    """A value as it is written in a project file."""
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(shown(item) for item in value) + "]"
    return json.dumps(value, ensure_ascii=False, default=str)


@contextmanager
def blaming(place: str, key: str, value: object) -> Iterator[None]:
    """Adds the place, the key and the value to an error that knows only the cause."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {key} = {shown(value)[:200]}: {error}") from None
