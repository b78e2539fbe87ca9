"""The buildings that are timed: the demo's frame, made larger, with every bar an entity."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

from ifc_mapping.sample import BarSet, Floor, Part, sample_text
from services.demo.design import BAY, CONCRETE, STEEL, Grid, floors

_STOREYS = 10
GRIDS = {
    size: Grid(bays, bays, storeys, column_mm=600.0, stirrup_spacing_mm=300.0)
    for size, bays, storeys in ((450, 3, 9), (4500, 10, _STOREYS), (45000, 33, _STOREYS))
}
_IMPOSED_KN_M2 = (2.4, 6.4)  # the range that makes about a third of the members need FRP
_HEAD = """format = 1
code = "afgc-2011"

[[default]]
select = "IfcBeam, IfcSlab, IfcColumn"
pull_off_mpa = 2.5
cover_mm = 25

[[default]]
select = "IfcColumn"
stirrups = "HA8/200"

[[default]]
select = "IfcSlab, PredefinedType=FLOOR + IfcSlab, PredefinedType=ROOF"
steel = "FeE500"
bottom = "HA10/200"
top = "HA12/200 over supports"

[[load]]
case = "Finishes"
kind = "permanent"
select = "IfcSlab, PredefinedType=FLOOR + IfcSlab, PredefinedType=ROOF"
area_kn_m2 = 1.5

[[load]]
case = "Snow"
kind = "snow"
select = "IfcSlab, PredefinedType=ROOF"
area_kn_m2 = 0.6
"""
_ZONE = """
[[load]]
case = "{case}"
kind = "imposed"
category = "{category}"
select = 'IfcSlab, location="Level {level}"'
region_mm = {region}
area_kn_m2 = {amount:.2f}
"""


@dataclass(frozen=True)
class Site:
    model: Path
    project: Path
    changed: Path  # the project after a load change
    members: int
    bars: int


def write_site(grid: Grid, folder: Path) -> Site:
    modelled = [_with_single_bars(floor) for floor in floors(grid)]
    parts = [part for floor in modelled for part in floor.parts if part.ifc_class != "IfcFooting"]
    site = Site(
        model=folder / "building.ifc",
        project=folder / "project.toml",
        changed=folder / "changed.toml",
        members=len(parts),
        bars=sum(len(part.bars) for part in parts),
    )
    folder.mkdir(parents=True, exist_ok=True)
    model = sample_text("Benchmark", modelled, CONCRETE, STEEL, compact=False)
    site.model.write_bytes(model.encode())
    site.project.write_text(project_text(grid), encoding="utf-8")
    site.changed.write_text(project_text(grid, (grid.storeys + 1) // 2), encoding="utf-8")
    return site


def _with_single_bars(floor: Floor) -> Floor:
    return replace(floor, parts=tuple(replace(p, bars=tuple(_single_bars(p))) for p in floor.parts))


def _single_bars(part: Part) -> Iterator[BarSet]:
    """Slabs' bars and columns' ties are left to the project file."""
    if part.ifc_class == "IfcSlab":
        return
    for bars in (bars for bars in part.bars if bars.name != "Ties"):
        for copy in range(bars.count):
            dx, dy, dz = (copy * step for step in bars.step)
            points = tuple((x + dx, y + dy, z + dz) for x, y, z in bars.points)
            yield BarSet(bars.name, bars.diameter_mm, points)


def project_text(grid: Grid, heavier_level: int | None = None) -> str:
    """Each floor has four zones, cut and loaded at random, so that few members are alike.

    On `heavier_level`, every imposed load is 2 kN/m² more.
    """
    chance = random.Random(1)
    zones = []
    for level in range(1, grid.storeys):
        xs, ys = (_halves(bays, chance) for bays in (grid.bays_x, grid.bays_y))
        for (left, right), (near, far) in product(xs, ys):
            amount = chance.uniform(*_IMPOSED_KN_M2)
            case, category = ("Archives", "E") if amount > 4.5 else ("Offices", "B")
            region = [[left, near], [right, near], [right, far], [left, far]]
            amount += 2.0 * (level == heavier_level)
            zones.append(
                _ZONE.format(
                    case=case, category=category, level=level, region=region, amount=amount
                )
            )
    return _HEAD + "".join(zones)


def _halves(bays: int, chance: random.Random) -> list[tuple[float, float]]:
    cut = BAY * chance.randint(1, bays - 1)
    return [(0.0, cut), (cut, bays * BAY)]
