"""New IFC entities as STEP text, in the forms that IFC2X3, IFC4 and IFC4X3 each require."""

import hashlib
import re
from base64 import b64encode
from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from string import ascii_lowercase, ascii_uppercase, digits
from typing import Any, BinaryIO, TypeVar, TypeVarTuple

from ifc_mapping.reading.units import Units
from renfort.arrays import Vector
from renfort.shapes import Frame

Arguments = TypeVarTuple("Arguments")
Given = TypeVar("Given", bound=Hashable)
Result = TypeVar("Result")

LETTERS = ascii_uppercase + ascii_lowercase
GLOBAL_ID_DIGITS = bytes.maketrans(f"{LETTERS}{digits}+/".encode(), f"{digits}{LETTERS}_$".encode())
UNPRINTABLE = re.compile(r"[^ -~]+")
LABEL_LENGTH = 255
_LINES_AT_ONCE = 2000


def global_id(*key: object) -> str:
    """The same for the same key, in every run: 128 bits in IFC's own base 64."""
    digest = hashlib.sha256(ascii(key).encode()).digest()
    return b64encode(b"\0\0" + digest[:16])[2:].translate(GLOBAL_ID_DIGITS).decode()


def text(value: str) -> str:
    """A string in any script, ISO 10303-21 6.4.3."""
    plain = value.replace("\\", "\\\\").replace("'", "''")
    if plain.isascii() and plain.isprintable():
        return f"'{plain}'"
    return f"'{UNPRINTABLE.sub(_encoded, plain)}'"


def _encoded(run: re.Match[str]) -> str:
    wide = max(run[0]) > "\uffff"
    code = run[0].encode("utf-32-be" if wide else "utf-16-be", "replace").hex().upper()
    return f"\\X{4 if wide else 2}\\{code}\\X0\\"


def label(value: str) -> str:
    return text(value[:LABEL_LENGTH])


def real(value: float) -> str:
    written = f"{value + 0.0:.12G}"  # adding zero clears a negative zero's sign
    if "." in written:
        return written
    return written.replace("E", ".E") if "E" in written else written + "."


def listed(items: Iterable[str]) -> str:
    return f"({','.join(items)})"


class Entities:
    """Numbered lines. Each method returns the reference, such as "#12", of what it adds."""

    def __init__(self, schema: str, units: Units, first_id: int = 1) -> None:
        self.schema = schema
        self.is_2x3 = schema.startswith("IFC2X3")
        self.units = units
        self._entities: list[str] = []
        self._first_id = first_id
        self._shared: dict[str, str] = {}
        self._made: dict[Hashable, Any] = {}

    def write(self, stream: BinaryIO, newline: str = "\n") -> None:
        for start in range(0, len(self._entities), _LINES_AT_ONCE):
            some = enumerate(self._entities[start : start + _LINES_AT_ONCE], self._first_id + start)
            stream.write(
                "".join([f"#{n}={entity};{newline}" for n, entity in some]).encode("ascii")
            )

    def add(self, entity: str) -> str:
        self._entities.append(entity)
        return f"#{self._first_id + len(self._entities) - 1}"

    def shared(self, entity: str) -> str:
        """As `add`, but only once for the same text."""
        if entity not in self._shared:
            self._shared[entity] = self.add(entity)
        return self._shared[entity]

    def once(self, make: Callable[["Entities", *Arguments], Result], *given: *Arguments) -> Result:
        """What `make` gives in this file; it is not asked twice for the same."""
        made: Result | None = self._made.get((make, given))
        if made is None:
            made = self._made[make, given] = make(self, *given)
        return made

    def add_each(
        self, make: Callable[["Entities", Given], str], items: Iterable[Given]
    ) -> list[str]:
        """Adds what `make` gives for each item; it is not asked twice for the same."""
        made: dict[Given, str] = self._made.setdefault(make, {})
        entities, references = self._entities, []
        for item in items:
            if (entity := made.get(item)) is None:
                entity = made[item] = make(self, item)
            references.append(f"#{self._first_id + len(entities)}")
            entities.append(entity)
        return references

    def rooted(self, kind: str, key: tuple[object, ...], name: str | None, rest: str) -> str:
        """An IfcRoot, whose GlobalId follows from `key`; `rest` comes after its description."""
        history = self._owner_history if self.is_2x3 else "$"
        named = "$" if name is None else label(name)
        return self.add(f"{kind}('{global_id(kind, *key)}',{history},{named},$,{rest})")

    def define(self, owner: str, definition: str, key: tuple[object, ...]) -> None:
        self.rooted("IFCRELDEFINESBYPROPERTIES", key, None, f"({owner}),{definition}")

    def contain(self, container: str, elements: list[str], key: tuple[object, ...]) -> None:
        rest = f"{listed(elements)},{container}"
        self.rooted("IFCRELCONTAINEDINSPATIALSTRUCTURE", key, None, rest)

    def length(self, millimetres: float) -> str:
        return real(round(millimetres, 4) / self.units.length_mm)

    def point(self, millimetres: Iterable[float]) -> str:
        numbers = [self.once(Entities.length, each) for each in millimetres]
        return self.shared(f"IFCCARTESIANPOINT({listed(numbers)})")

    def direction(self, ratios: Vector) -> str:
        return self.shared(f"IFCDIRECTION({listed([real(round(each, 12)) for each in ratios])})")

    def axes(self, origin_mm: Vector, z: str = "$", x: str = "$") -> str:
        return self.shared(f"IFCAXIS2PLACEMENT3D({self.point(origin_mm)},{z},{x})")

    def placement(self, frame: Frame) -> str:
        z, x = self.once(Entities.direction, frame.z), self.once(Entities.direction, frame.x)
        return self.add(f"IFCLOCALPLACEMENT($,{self.once(Entities.axes, frame.origin, z, x)})")

    def body(self, context: str, form: str, items: list[str]) -> str:
        shape = self.add(f"IFCSHAPEREPRESENTATION({context},'Body','{form}',{listed(items)})")
        return self.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({shape}))")

    def model_context(self) -> str:
        origin = self.axes((0.0, 0.0, 0.0))
        return self.add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{origin},$)")

    def style(self, name: str, colour: str) -> str:
        """What a styled item lists to have a colour given as "#rrggbb"."""
        shares = ",".join(real(round(part / 255, 4)) for part in bytes.fromhex(colour[1:]))
        rgb = self.shared(f"IFCCOLOURRGB($,{shares})")
        look = self.shared(f"IFCSURFACESTYLERENDERING({rgb},0.,$,$,$,$,$,$,.NOTDEFINED.)")
        style = self.shared(f"IFCSURFACESTYLE({label(name)},.BOTH.,({look}))")
        return self.shared(f"IFCPRESENTATIONSTYLEASSIGNMENT(({style}))") if self.is_2x3 else style

    @cached_property
    def _owner_history(self) -> str:
        """Required by IFC2X3. It has no date, so that the same run gives the same file."""
        person = self.shared("IFCPERSON($,'Renfort',$,$,$,$,$,$)")
        maker = self.shared("IFCORGANIZATION($,'Renfort',$,$,$)")
        user = self.shared(f"IFCPERSONANDORGANIZATION({person},{maker},$)")
        program = self.shared(f"IFCAPPLICATION({maker},'1','Renfort','Renfort')")
        return self.shared(f"IFCOWNERHISTORY({user},{program},$,.NOCHANGE.,$,$,$,0)")
