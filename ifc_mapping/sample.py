"""An IFC4 model of upright prisms with their bars, for the demo and the benchmark."""

from collections.abc import Iterable
from dataclasses import dataclass

from ifc_mapping.writing.entities import label, listed, real
from ifc_mapping.writing.new_file import NewFile
from renfort.arrays import Vector


@dataclass(frozen=True)
class BarSet:
    """A bar's centre line, repeated `count` times. Heights are from the floor's level."""

    name: str
    diameter_mm: float
    points: tuple[Vector, ...]
    step: Vector = (0.0, 0.0, 0.0)
    count: int = 1


@dataclass(frozen=True)
class Part:
    ifc_class: str
    predefined_type: str
    name: str
    base: Vector  # the middle of its underside
    size: Vector
    is_round: bool = False
    bars: tuple[BarSet, ...] = ()


@dataclass(frozen=True)
class Floor:
    name: str
    level_mm: float
    parts: tuple[Part, ...]


class _VerboseFile(NewFile):
    def shared(self, entity: str) -> str:
        return self.add(entity)


def sample_text(
    name: str, floors: Iterable[Floor], concrete: str, steel: str, *, compact: bool = True
) -> str:
    """Unless `compact`, each product has points and curves of its own, as most exporters write."""
    entities = NewFile(name) if compact else _VerboseFile(name)
    writer = _Writer(entities)
    entities.stack([writer.add_floor(floor) for floor in floors])
    for material, users in ((concrete, writer.parts), (steel, writer.bars)):
        reference = entities.add(f"IFCMATERIAL({label(material)},$,$)")
        entities.relate("IFCRELASSOCIATESMATERIAL", material, f"{listed(users)},{reference}")
    return entities.text()


class _Writer:
    def __init__(self, entities: NewFile) -> None:
        self.entities = entities
        self.parts: list[str] = []
        self.bars: list[str] = []

    def add_floor(self, floor: Floor) -> str:
        storey, placement = self.entities.storey(floor.name, floor.level_mm)
        key = (self.entities.name, floor.name)
        parts = [self._add_part(part, placement, key) for part in floor.parts]
        bars = [
            self._add_bars(bar_set, placement, (*key, part.name, number))
            for part in floor.parts
            for number, bar_set in enumerate(part.bars)
        ]
        self.entities.contain(storey, parts + bars, key)
        self.parts += parts
        self.bars += bars
        return storey

    def _place(self, point: Vector, floor: str) -> str:
        return self.entities.add(f"IFCLOCALPLACEMENT({floor},{self.entities.axes(point)})")

    def _add_part(self, part: Part, floor: str, key: tuple[object, ...]) -> str:
        entities = self.entities
        x, y, height = (real(float(side)) for side in part.size)
        profile = entities.shared(
            f"IFCCIRCLEPROFILEDEF(.AREA.,$,$,{real(part.size[0] / 2)})"
            if part.is_round
            else f"IFCRECTANGLEPROFILEDEF(.AREA.,$,$,{x},{y})"
        )
        up = entities.direction((0, 0, 1))
        solid = entities.add(f"IFCEXTRUDEDAREASOLID({profile},$,{up},{height})")
        shape = entities.body(entities.body_context, "SweptSolid", [solid])
        rest = f"$,{self._place(part.base, floor)},{shape},$,.{part.predefined_type}."
        return entities.rooted(part.ifc_class.upper(), (*key, part.name), part.name, rest)

    def _add_bars(self, bars: BarSet, floor: str, key: tuple[object, ...]) -> str:
        entities, first = self.entities, bars.points[0]
        radius = real(bars.diameter_mm / 2)
        disks = []
        for copy in range(bars.count):
            shift = [copy * step - origin for step, origin in zip(bars.step, first, strict=True)]
            line = listed(entities.point(map(sum, zip(p, shift, strict=True))) for p in bars.points)
            directrix = entities.shared(f"IFCPOLYLINE({line})")
            disks.append(entities.add(f"IFCSWEPTDISKSOLID({directrix},{radius},$,$,$)"))
        shape = entities.body(entities.body_context, "AdvancedSweptSolid", disks)
        rest = f"$,{self._place(first, floor)},{shape},$,$,{real(bars.diameter_mm)},$,$,$,$"
        return entities.rooted("IFCREINFORCINGBAR", key, bars.name, rest)
