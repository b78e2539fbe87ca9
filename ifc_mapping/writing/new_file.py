"""An IFC4 file of Renfort's own, in millimetres, with one building."""

from io import BytesIO
from typing import BinaryIO

from ifc_mapping.reading.units import Units
from ifc_mapping.writing.entities import Entities, label, listed, real
from renfort.shapes import Frame

ENVELOPE = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('ViewDefinition [ReferenceView_V1.2]'),'2;1');
FILE_NAME({name},'1970-01-01T00:00:00',(''),(''),'Renfort','Renfort','');
FILE_SCHEMA(('{schema}'));
ENDSEC;
DATA;
{entities}
ENDSEC;
END-ISO-10303-21;
"""


class NewFile(Entities):
    def __init__(self, name: str) -> None:
        super().__init__("IFC4", Units({"LENGTHUNIT": 1.0}))
        self.name = name
        self.context = self.model_context()
        self.body_context = self.add(
            "IFCGEOMETRICREPRESENTATIONSUBCONTEXT"
            f"('Body','Model',*,*,*,*,{self.context},$,.MODEL_VIEW.,$)"
        )
        millimetre = self.add("IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)")
        units = self.add(f"IFCUNITASSIGNMENT(({millimetre}))")
        project = self.rooted("IFCPROJECT", (name,), name, f"$,$,$,({self.context}),{units}")
        rest = f"$,{self.placement(Frame())},$,$,.ELEMENT.,$,$,$"
        self.building = self.rooted("IFCBUILDING", (name,), name, rest)
        self.relate("IFCRELAGGREGATES", "building", f"{project},({self.building})")

    def relate(self, kind: str, key: str, rest: str) -> None:
        self.rooted(kind, (self.name, key), None, rest)

    def storey(self, name: str, level_mm: float) -> tuple[str, str]:
        """The storey and its placement."""
        placement = self.placement(Frame((0.0, 0.0, level_mm)))
        rest = f"$,{placement},$,$,.ELEMENT.,{real(level_mm)}"
        return self.rooted("IFCBUILDINGSTOREY", (self.name, name), name, rest), placement

    def stack(self, storeys: list[str]) -> None:
        if storeys:
            self.relate("IFCRELAGGREGATES", "storeys", f"{self.building},{listed(storeys)}")

    def save(self, stream: BinaryIO) -> None:
        head, tail = ENVELOPE.split("{entities}\n")
        stream.write(head.format(name=label(self.name), schema=self.schema).encode("ascii"))
        self.write(stream)
        stream.write(tail.encode("ascii"))

    def text(self) -> str:
        stream = BytesIO()
        self.save(stream)
        return stream.getvalue().decode("ascii")
