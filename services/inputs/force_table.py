"""The force table: internal forces from another program, with units in the headings."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np

from renfort.errors import InputError
from renfort.loads import SELF_WEIGHT, State, TabledForces
from renfort.reinforcement import Direction
from services.inputs import phrases
from services.inputs.cells import number, plain, text_of
from services.inputs.keys import blaming, build, checked, suggestion
from services.inputs.tables import ID_HEADINGS, REMARK_HEADINGS, Row, Table, read_table

_LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1000.0}
_FORCES = {"n": 1.0, "dan": 10.0, "kn": 1e3, "mn": 1e6}
_MOMENTS = {a + b: f * arm for a, f in _FORCES.items() for b, arm in _LENGTHS.items()}
# Each quantity's names, and its units in N and mm. A slab's forces are per metre as they stand.
_QUANTITIES = {
    "position": (("position", "x", "station"), _LENGTHS),
    "axial": (("axial", "n"), _FORCES),
    "shear": (("shear", "v", "vz"), _FORCES),
    "moment": (("moment", "m", "my"), _MOMENTS),
    "shear_minor": (("shear_minor", "vy"), _FORCES),
    "moment_minor": (("moment_minor", "mz"), _MOMENTS),
    "torsion": (("torsion", "t", "mt"), _MOMENTS),
}
ACTIONS = tuple(_QUANTITIES)[1:]
_LABELS = {name: name for name in ("case", "combination", "state", "direction")}
_LABELS |= dict.fromkeys(("name", "storey", *REMARK_HEADINGS), "notes")
_LABELS |= dict.fromkeys(ID_HEADINGS, "global_id") | {"load_case": "case"}
_STATE_WORDS = {"uls": "ultimate", "elu": "ultimate", "at_bonding": "bonding"}


@dataclass(frozen=True, slots=True, kw_only=True)
class Signs:
    """What is positive in the table. Field names are the keys of `forces_positive`."""

    axial: Literal["compression", "tension"] | None = None
    moment: Literal["sagging", "hogging"] | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Diagram:
    """The rows of one element under one case or combination, in the table's own signs."""

    place: str  # of its first row
    forces: TabledForces
    given: frozenset[str]  # the actions that have values


@dataclass(frozen=True, slots=True)
class ForceTable:
    label: str
    signs: Signs
    diagrams: tuple[Diagram, ...]

    @property
    def cases(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(d.forces.name for d in self.diagrams if d.forces.state is None))


@dataclass(frozen=True, slots=True)
class _Key:
    element_id: str
    name: str
    state: State | None = None
    assumed: bool = False  # the state
    direction: Direction | None = None


def read_forces(path: Path, label: str, signs: Mapping[str, object], place: str) -> ForceTable:
    example = "global_id, combination, position_m, N_kN, V_kN, M_kNm"
    table = read_table(path, label, lambda heading: _column(heading) is not None, example)
    columns = _columns(table)
    groups: dict[_Key, list[tuple[str, dict[str, float]]]] = defaultdict(list)
    keys: dict[tuple[tuple[str, str], ...], _Key] = {}
    for row in table.rows:
        labels, numbers = _cells(table, row, columns)
        if (memo := tuple(labels.items())) not in keys:
            keys[memo] = _key(labels, row.place)
        groups[keys[memo]].append((row.place, numbers))
    if not groups:
        raise InputError(f"{label}: there are no rows under the header; add them, or drop forces")
    diagrams = tuple(_diagram(key, rows) for key, rows in groups.items())
    return ForceTable(label, build(Signs, signs, place), diagrams)


def _column(heading: str) -> tuple[str, float | None] | None:
    """A heading's column and the scale of its unit, which is None where it has no known one."""
    text = plain(heading)
    if text in _LABELS:
        return _LABELS[text], None
    for column, (names, units) in reversed(_QUANTITIES.items()):  # "shear_minor" before "shear"
        for name in (name for name in names if text == name or text.startswith(f"{name}_")):
            unit = text.removeprefix(name).removeprefix("_ed")
            whole = re.sub(r"(_per)?_ml?$", "", unit).replace("_", "")  # without "per metre"
            if whole not in units and "/" not in heading:
                whole = unit.replace("_", "")
            return column, units.get(whole)
    return None


def _columns(table: Table) -> dict[str, tuple[str, float | None]]:
    columns: dict[str, tuple[str, float | None]] = {}
    for heading in (heading for heading in table.headings if not heading.startswith("#")):
        found = _column(heading)
        if found is None:
            raise InputError(
                f'{table.place}: unknown column "{heading}" (start a heading of your own with #); '
                + suggestion(plain(heading), [*_LABELS, *_QUANTITIES])
            )
        if found[0] in _QUANTITIES and found[1] is None:
            raise InputError(
                f'{table.place}: the heading "{heading}" has no unit that suits it; '
                'write it as "position [m]", "N [kN]", "V [kN]" or "M [kNm]"'
            )
        if found[0] != "notes" and found[0] in (column for column, _ in columns.values()):
            raise InputError(f'{table.place}: "{heading}" is a second {found[0]} column; keep one')
        columns[heading] = found
    return columns


def _cells(
    table: Table, row: Row, columns: Mapping[str, tuple[str, float | None]]
) -> tuple[dict[str, str], dict[str, float]]:
    labels, numbers = {}, {}
    for heading, cell in row.cells.items():
        column, scale = columns.get(heading, ("notes", None))
        if scale is not None:
            with blaming(row.place, heading, cell):
                numbers[column] = number(cell, table.decimal_mark) * scale
                if not abs(numbers[column]) < 1e13:
                    raise InputError("this is not possible; check the unit in the heading")
        elif column != "notes":
            labels[column] = text_of(cell)
    if "position" not in numbers:
        raise InputError(f"{row.place}: give the position along the element, with its unit")
    return labels, numbers


def _key(labels: Mapping[str, str], place: str) -> _Key:
    if "global_id" not in labels or ("case" in labels) == ("combination" in labels):
        raise InputError(f"{place}: give a global_id, and either a case or a combination")
    name = labels.get("case") or labels["combination"]
    key = _Key(labels["global_id"], SELF_WEIGHT if plain(name) == plain(SELF_WEIGHT) else name)
    if "state" in labels:
        word = plain(labels["state"])
        key = replace(key, state=checked("state", _STATE_WORDS.get(word, word), State, place))
    elif "combination" in labels:
        key = replace(key, state="ultimate", assumed=True)
    if "direction" in labels:
        word = plain(labels["direction"])
        key = replace(key, direction=checked("direction", word, Direction, place))
    return key


def _diagram(key: _Key, rows: list[tuple[str, dict[str, float]]]) -> Diagram:
    given = frozenset(action for _, numbers in rows for action in ACTIONS if action in numbers)
    for place, numbers in rows:
        if empty := sorted(given - numbers.keys()):
            raise InputError(
                f"{place}: the {empty[0]} cell is empty; give it, or 0 where there is none"
            )
    ordered = sorted(rows, key=lambda row: row[1]["position"])
    for (_, first), (place, third) in zip(ordered, ordered[2:], strict=False):
        if first["position"] == third["position"]:
            raise InputError(
                f'{place}: this position comes three times under "{key.name}"; '
                "give each branch of an envelope a name of its own"
            )
    arrays = {
        name: np.array([numbers.get(name, 0.0) for _, numbers in ordered]) for name in _QUANTITIES
    }
    forces = TabledForces(
        element_id=key.element_id,
        name=key.name,
        state=key.state,
        direction=key.direction,
        position_mm=arrays.pop("position"),
        assumptions=(phrases.STATE_ASSUMED(name=key.name),) if key.assumed else (),
        **arrays,
    )
    return Diagram(place=rows[0][0], forces=forces, given=given)
