"""What a default, the model, a survey row, an override or a member file states about an element."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal, TypeAlias, TypeVar

from annotated_types import Interval

from renfort import grades
from renfort.analysis_settings import AnalysisSettings
from renfort.column_settings import ColumnSettings
from renfort.errors import InputError
from renfort.materials import Steel
from renfort.notation import Term, parse_bars
from renfort.notes import Note
from renfort.settings import Settings
from services.inputs import phrases
from services.inputs.cells import Cell, typed
from services.inputs.keys import Keys, Name, blaming, checked_table, keys_of, shown

Record = TypeVar("Record", Settings, ColumnSettings, AnalysisSettings)
Rank: TypeAlias = Literal["default", "model", "survey", "override"]

# The places that bars can take in each kind of element.
PLACES = {
    "beam": ("bottom", "top", "stirrups"),
    "column": ("bars", "stirrups"),
    "slab": ("bottom_x", "bottom_y", "top_x", "top_y"),
}
BAR_KEYS = ("bottom", "top", "bottom_x", "bottom_y", "top_x", "top_y", "bars", "stirrups")
ELEMENT_KEYS: Keys = {
    "concrete": str | float,
    "fck_mpa": float,
    "cores_mpa": tuple[Annotated[float, Interval(gt=0, le=150)], ...],
    "steel": str | float,
    "fyk_mpa": float,
    "ribbed": bool,
    "ductility": keys_of(Steel)["ductility"],
    **dict.fromkeys(BAR_KEYS, Name),
    **keys_of(Settings),
    **keys_of(ColumnSettings),
    **keys_of(AnalysisSettings),
}
# Keys that are other ways of stating a material. Of those in one block, the last listed holds.
_MATERIALS: dict[str, tuple[str, Any]] = {
    "concrete": ("concrete", grades.concrete_grade),
    "fck_mpa": ("concrete", lambda fck: (grades.concrete_of(fck), ())),
    "cores_mpa": ("concrete", grades.concrete_from_cores),
    "steel": ("steel", grades.steel_grade),
    "fyk_mpa": ("steel", lambda fyk: (grades.steel_of(fyk), ())),
}


@dataclass(frozen=True, slots=True, eq=False)
class Origin:
    rank: Rank
    place: str  # for error messages
    source: Note  # for results, which name no path

    @property
    def wins(self) -> bool:
        """Whether it holds against the model."""
        return self.rank in ("survey", "override")


@dataclass(frozen=True, slots=True, eq=False)
class Value:
    key: str  # as written
    written: object
    content: Any  # a material, the terms of a notation, or a setting
    origin: Origin
    notes: tuple[Note, ...] = ()  # shown on each element that uses it


Values: TypeAlias = dict[str, Value]


def read_values(table: Mapping[str, object], origin: Origin) -> Values:
    """Checks a table of element keys, and reads its grades and notations."""
    given = checked_table(table, ELEMENT_KEYS, origin.place)
    values: Values = {}
    for key in (key for key in ELEMENT_KEYS if key in given):
        with blaming(origin.place, key, table[key]):
            name, content, notes = _read(key, given[key], values)
        if origin.rank == "default":
            notes = (phrases.DEFAULT_USED(key=key, value=shown(table[key])), *notes)
        values[name] = Value(key, table[key], content, origin, notes)
    return values


def model_value(key: str, written: Cell, source: Note) -> Values:
    """One value that a model states; empty where it makes no sense."""
    try:
        table = {key: typed(written, ELEMENT_KEYS.get(key, str), ".")}
        return read_values(table, Origin("model", "the model", source))
    except InputError:
        return {}


def _read(key: str, value: Any, earlier: Values) -> tuple[str, Any, tuple[Note, ...]]:
    if key in BAR_KEYS:
        terms = parse_bars(value)
        if key in ("bottom", "top") and any(term.crosswise not in (None, term) for term in terms):
            raise InputError(
                "this mesh has more steel one way, which is ambiguous; "
                f"give it as {key}_x or {key}_y, the direction of its main wires"
            )
        return key, terms, ()
    if key not in _MATERIALS:
        return key, value, ()
    name, reader = _MATERIALS[key]
    material, notes = reader(value)
    if name in earlier and key != "cores_mpa":
        if getattr(earlier[name].content, key) != value:
            raise InputError(f"it contradicts the grade {shown(earlier[name].written)}; keep one")
        material = earlier[name].content
    return name, material, notes


def for_kind(values: Values, kind: str) -> Values:
    """The values that bear on one kind of element, with a slab's bars by direction."""
    if kind == "slab":
        values = _by_direction(values)
    if kind not in PLACES:
        wanted = {"concrete", *keys_of(AnalysisSettings)}
        return {key: value for key, value in values.items() if key in wanted}
    unwanted = set(BAR_KEYS) - set(PLACES[kind])
    if kind != "column":
        unwanted |= keys_of(ColumnSettings).keys()
    return {key: value for key, value in values.items() if key not in unwanted}


def inapplicable(values: Values, kinds: Collection[str]) -> list[Value]:
    """The values that bear on none of these kinds. Saying "none" is never out of place."""
    bearing = {key for kind in kinds for key in for_kind(values, kind)}
    bearing |= {"bottom", "top"} if "slab" in kinds else set()
    return [value for key, value in values.items() if key not in bearing and value.content != ()]


def _by_direction(values: Values) -> Values:
    implied: Values = {}
    for face in ("bottom", "top"):
        for one, other in ((f"{face}_x", f"{face}_y"), (f"{face}_y", f"{face}_x")):
            terms: tuple[Term, ...] = values[other].content if other in values else ()
            if face in values:
                implied[one] = values[face]
            elif cross := tuple(term.crosswise for term in terms if term.crosswise):
                implied[one] = replace(values[other], content=cross)
    return implied | values


def steel_from(values: Values, known: Steel | None = None) -> Steel | None:
    steel: Steel | None = values["steel"].content if "steel" in values else known
    details = {key: values[key].content for key in ("ribbed", "ductility") if key in values}
    return replace(steel, **details) if steel and details else steel


def updated(record: Record, values: Values) -> Record:
    """A record of settings with the stated values put in."""
    keys = keys_of(type(record))
    changes = {key: value.content for key, value in values.items() if key in keys}
    if "fatigue_cycles" in changes:
        changes.setdefault("fatigue", True)
    return replace(record, **changes) if changes else record


def notes_of(values: Values) -> list[Note]:
    notes = [note for value in values.values() for note in value.notes]
    if "ribbed" in values:
        return [note for note in notes if note.code != grades.SURFACE_ASSUMED.code]
    return notes
