"""The `[[load]]` and `[[combination]]` blocks of a project file, as written."""

from dataclasses import dataclass
from typing import Annotated, Literal, TypeAlias

from annotated_types import Interval, MinLen

from renfort.arrays import Vector
from renfort.errors import InputError
from renfort.loads import SELF_WEIGHT, Combination, LoadKind, State
from services.inputs.files import Document
from services.inputs.keys import Corners, Force, Name, Position, build

Share: TypeAlias = Annotated[float, Interval(ge=0, le=1)]
Form: TypeAlias = Literal["area", "line", "point"]

# The keys that say where each sort of load acts.
_WHERE = {
    "area_kn_m2": ("select", "region", "region_mm"),
    "line_kn_m": ("select", "start_mm", "end_mm", "path_mm"),
    "point_kn": ("select", "position_mm"),
    "force_kn": ("select", "position_mm", "storey"),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class LoadKeys:
    """Field names are the keys of `[[load]]`. With no amount, the block only describes its case."""

    case: Name
    kind: LoadKind | None = None
    category: Literal["A", "B", "C", "D", "E", "F", "G", "H"] | None = None
    psi: tuple[Share, Share, Share] | None = None
    at_bonding: Share | None = None
    select: Name | None = None
    storey: Name | None = None
    area_kn_m2: Annotated[float, Interval(ge=-500, le=500)] | None = None
    line_kn_m: Annotated[float, Interval(ge=-10_000, le=10_000)] | None = None
    point_kn: Force | None = None
    force_kn: tuple[Force, Force, Force] | None = None
    position_mm: tuple[Position, ...] | None = None
    start_mm: Position | None = None
    end_mm: Position | None = None
    path_mm: Annotated[tuple[tuple[Position, Position], ...], MinLen(2)] | None = None
    region: Name | None = None
    region_mm: Corners | None = None

    @property
    def amount(self) -> tuple[Form, Vector] | None:
        """In newtons and millimetres, with z up."""
        if self.area_kn_m2 is not None:
            return "area", (0.0, 0.0, -self.area_kn_m2 / 1000)
        if self.line_kn_m is not None:
            return "line", (0.0, 0.0, -self.line_kn_m)
        if self.point_kn is not None:
            return "point", (0.0, 0.0, -self.point_kn * 1000)
        if self.force_kn is not None:
            x, y, z = self.force_kn
            return "point", (x * 1000, y * 1000, z * 1000)
        return None


@dataclass(frozen=True, slots=True)
class LoadBlock:
    keys: LoadKeys
    place: str


@dataclass(frozen=True, slots=True, kw_only=True)
class CombinationKeys:
    name: Name
    state: State = "ultimate"
    factors: Annotated[dict[str, Annotated[float, Interval(ge=-10, le=10)]], MinLen(1)]


@dataclass(frozen=True, slots=True)
class CombinationBlock:
    combination: Combination
    place: str


def read_load_blocks(document: Document) -> tuple[LoadBlock, ...]:
    blocks = []
    for table, place in document.blocks("load"):
        if isinstance(table.get("region"), list):
            raise InputError(f"{place}: region selects spaces; give a polygon as region_mm")
        keys = build(LoadKeys, table, place)
        if keys.case.casefold() == SELF_WEIGHT:
            raise InputError(
                f'{place}: the case "{SELF_WEIGHT}" is always there; name this one otherwise'
            )
        _check_shape(set(table), place)
        if (keys.start_mm or 0) >= (1e12 if keys.end_mm is None else keys.end_mm):
            raise InputError(f"{place}: start_mm should be less than end_mm")
        blocks.append(LoadBlock(keys, place))
    return tuple(blocks)


def _check_shape(given: set[str], place: str) -> None:
    """One amount, somewhere for it to act, and no key that it would ignore."""
    amounts = [key for key in _WHERE if key in given]
    where = sorted(given & {key for keys in _WHERE.values() for key in keys})
    if len(amounts) > 1 or (where and not amounts):
        raise InputError(f"{place}: give exactly one of {', '.join(_WHERE)}")
    if not amounts:
        return
    if stray := [key for key in where if key not in _WHERE[amounts[0]]]:
        raise InputError(f"{place}: {stray[0]} does not go with {amounts[0]}; remove it")
    for pair in (("region", "region_mm"), ("select", "storey"), ("storey", "position_mm")):
        if given.issuperset(pair):
            raise InputError(f"{place}: give {pair[0]} or {pair[1]}, not both")
    if not given & {"select", "storey", "region"}:
        raise InputError(f'{place}: say what is loaded, such as select = "IfcSlab"')


def read_combinations(document: Document) -> tuple[CombinationBlock, ...]:
    blocks: dict[tuple[str, str], CombinationBlock] = {}
    for table, place in document.blocks("combination"):
        keys = build(CombinationKeys, table, place)
        if (keys.name, keys.state) in blocks:
            raise InputError(f'{place}: the name "{keys.name}" is used twice; rename one')
        combination = Combination(name=keys.name, state=keys.state, factors=keys.factors)
        blocks[keys.name, keys.state] = CombinationBlock(combination, place)
    return tuple(blocks.values())
