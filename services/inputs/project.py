"""The project file: everything that the model does not say."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from renfort.errors import InputError
from renfort.layout import Layout
from renfort.options import Options
from renfort.reinforcement import Tendon
from services.inputs import phrases
from services.inputs.files import Document, read_toml, referenced
from services.inputs.force_table import ForceTable, read_forces
from services.inputs.keys import Name, build, checked, refuse_unknown, require
from services.inputs.load_blocks import (
    CombinationBlock,
    LoadBlock,
    read_combinations,
    read_load_blocks,
)
from services.inputs.products import SHARED_KEYS, read_layout, read_options, read_stock
from services.inputs.statements import ELEMENT_KEYS, Origin, Rank, Values, read_values
from services.inputs.survey import SurveyRow, read_survey

PROJECT_KEYS = (
    *SHARED_KEYS,
    *("survey", "forces", "forces_positive", "default", "override", "load", "combination"),
)


@dataclass(frozen=True, slots=True)
class Block:
    """A block of the project file, for the elements that it selects."""

    select: str
    place: str
    values: Values = field(default_factory=dict)
    layout: Layout | None = None
    tendon: Tendon | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Project:
    options: Options
    defaults: tuple[Block, ...] = ()
    survey: tuple[SurveyRow, ...] = ()
    overrides: tuple[Block, ...] = ()
    fittings: tuple[Block, ...] = ()  # installed FRP, and tendons
    loads: tuple[LoadBlock, ...] = ()
    combinations: tuple[CombinationBlock, ...] = ()
    forces: ForceTable | None = None
    files: tuple[Path, ...] = ()  # those that it refers to

    @property
    def query_places(self) -> dict[str, str]:
        """Each selector, with the first place that uses it."""
        blocks = (*self.defaults, *self.overrides, *self.fittings)
        uses = [(block.select, block.place) for block in blocks]
        uses += [(row.select or "", row.place) for row in self.survey]
        for load in self.loads:
            uses += [(load.keys.select or "", load.place), (load.keys.region or "", load.place)]
        places: dict[str, str] = {}
        for query, place in uses:
            if query:
                places.setdefault(query, place)
        return places


def load_project(path: Path | None, root: Path | None = None) -> Project:
    """Reads a project file with its tables. With a `root`, no file outside that folder is read."""
    if path is None:
        document = Document("", "", {})
        return Project(options=read_options(document, read_stock(document)))
    document = read_toml(path, path.name if root else str(path))
    _check_keys(document)
    stock = read_stock(document)
    fittings = [
        Block(select, place, layout=read_layout(table, place, stock))
        for select, table, place in _selecting(document, "frp")
    ]
    fittings += [
        Block(select, place, tendon=build(Tendon, table, place))
        for select, table, place in _selecting(document, "tendons")
    ]
    survey, forces = (_table(document, key, path.parent, root) for key in ("survey", "forces"))
    signs, signs_place = document.table("forces_positive")
    return Project(
        options=read_options(document, stock),
        defaults=_element_blocks(document, "default"),
        overrides=_element_blocks(document, "override"),
        fittings=tuple(fittings),
        loads=read_load_blocks(document),
        combinations=read_combinations(document),
        survey=read_survey(*survey) if survey else (),
        forces=read_forces(*forces, signs, signs_place) if forces else None,
        files=tuple(table[0] for table in (survey, forces) if table),
    )


def _check_keys(document: Document) -> None:
    if "section" in document.values:
        raise InputError(f"{document.label}: this is a member file; give it to `renfort check`")
    for key in document.values:
        if key in ("select", "case", *ELEMENT_KEYS):
            heading = "[[load]]" if key == "case" else "[[default]] or [[override]]"
            raise InputError(
                f"{document.label}: {key} belongs in a block; write {heading} above it, with no #"
            )
    refuse_unknown(document.values, PROJECT_KEYS, document.label)


def _table(
    document: Document, key: str, folder: Path, root: Path | None
) -> tuple[Path, str] | None:
    """The path of a table that the project file names, and what messages call it."""
    if key not in document.values:
        return None
    name = checked(key, document.values[key], Name, document.label)
    path = referenced(name, folder, root, f"{document.label}, {key}")
    return path, name if root else str(path)


def _selecting(document: Document, name: str) -> list[tuple[str, dict[str, Any], str]]:
    """Each block's selector, its other keys and its place."""
    found = []
    for block, place in document.blocks(name):
        if "select" not in block and name in ("default", "override"):
            refuse_unknown(block, ["select", *ELEMENT_KEYS], place)
        require(block, ["select"], place)
        rest = {key: value for key, value in block.items() if key != "select"}
        found.append((checked("select", block["select"], Name, place), rest, place))
    return found


def _element_blocks(document: Document, rank: Rank) -> tuple[Block, ...]:
    source = phrases.FROM_DEFAULT if rank == "default" else phrases.FROM_OVERRIDE
    return tuple(
        Block(select, place, read_values(table, Origin(rank, place, source(number=number))))
        for number, (select, table, place) in enumerate(_selecting(document, rank), 1)
    )
