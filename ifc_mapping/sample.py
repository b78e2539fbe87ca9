"""An IFC4 model of upright prisms with their bars, for the demo and the benchmark."""

from collections.abc import Iterable
from dataclasses import dataclass

from ifc_mapping.reading.units import Units
from ifc_mapping.writing.entities import Entities, label, listed, real
from ifc_mapping.writing.overlay import FILE
from renfort.arrays import Vector
from renfort.shapes import Frame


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


def sample_text(name: str, floors: Iterable[Floor], concrete: str, steel: str) -> str:
    writer = _Writer(name)
    storeys = [writer.add_floor(floor) for floor in floors]
    writer.relate("IFCRELAGGREGATES", "storeys", f"{writer.building},{listed(storeys)}")
    for material, users in ((concrete, writer.parts), (steel, writer.bars)):
        reference = writer.entities.add(f"IFCMATERIAL({label(material)},$,$)")
        writer.relate("IFCRELASSOCIATESMATERIAL", material, f"{listed(users)},{reference}")
    return FILE.format(name=label(name), entities="\n".join(writer.entities.lines))


class _Writer:
    def __init__(self, name: str) -> None:
        self.name = name
        self.entities = entities = Entities("IFC4", Units({"LENGTHUNIT": 1.0}))
        self.parts: list[str] = []
        self.bars: list[str] = []
        model = entities.model_context()
        self.context = entities.add(
            f"IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,{model},$,.MODEL_VIEW.,$)"
        )
        millimetre = entities.add("IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)")
        units = entities.add(f"IFCUNITASSIGNMENT(({millimetre}))")
        project = entities.rooted("IFCPROJECT", (name,), name, f"$,$,$,({model}),{units}")
        rest = f"$,{entities.placement(Frame())},$,$,.ELEMENT.,$,$,$"
        self.building = entities.rooted("IFCBUILDING", (name,), name, rest)
        self.relate("IFCRELAGGREGATES", "building", f"{project},({self.building})")

    def relate(self, kind: str, key: str, rest: str) -> None:
        self.entities.rooted(kind, (self.name, key), None, rest)

    def add_floor(self, floor: Floor) -> str:
        placement = self.entities.placement(Frame((0.0, 0.0, floor.level_mm)))
        key = (self.name, floor.name)
        rest = f"$,{placement},$,$,.ELEMENT.,{real(floor.level_mm)}"
        storey = self.entities.rooted("IFCBUILDINGSTOREY", key, floor.name, rest)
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
        shape = entities.body(self.context, "SweptSolid", [solid])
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
        shape = entities.body(self.context, "AdvancedSweptSolid", disks)
        rest = f"$,{self._place(first, floor)},{shape},$,$,{real(bars.diameter_mm)},$,$,$,$"
        return entities.rooted("IFCREINFORCINGBAR", key, bars.name, rest)
