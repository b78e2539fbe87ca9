"""New IFC entities as STEP text, in the forms that IFC2X3, IFC4 and IFC4X3 each require."""

import hashlib
import re
from base64 import b64encode
from collections.abc import Iterable
from functools import cached_property, lru_cache
from string import ascii_lowercase, ascii_uppercase, digits

from ifc_mapping.reading.units import Units
from renfort.shapes import Frame

LETTERS = ascii_uppercase + ascii_lowercase
GLOBAL_ID_DIGITS = bytes.maketrans(f"{LETTERS}{digits}+/".encode(), f"{digits}{LETTERS}_$".encode())
UNPRINTABLE = re.compile(r"[^ -~]+")
LABEL_LENGTH = 255


def global_id(*key: object) -> str:
    """The same for the same key, in every run: 128 bits in IFC's own base 64."""
    digest = hashlib.sha256(ascii(key).encode()).digest()
    return b64encode(b"\0\0" + digest[:16])[2:].translate(GLOBAL_ID_DIGITS).decode()


def text(value: str) -> str:
    """A string in any script, ISO 10303-21 6.4.3."""
    plain = value.replace("\\", "\\\\").replace("'", "''")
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


@lru_cache(maxsize=4096)
def _point(millimetres: tuple[float, ...], unit_mm: float) -> str:
    return f"IFCCARTESIANPOINT({listed([real(round(each, 4) / unit_mm) for each in millimetres])})"


@lru_cache(maxsize=4096)
def _direction(ratios: tuple[float, ...]) -> str:
    return f"IFCDIRECTION({listed([real(round(each, 12)) for each in ratios])})"


class Entities:
    """Numbered lines. Each method returns the reference, such as "#12", of what it adds."""

    def __init__(self, schema: str, units: Units, first_id: int = 1) -> None:
        self.schema = schema
        self.is_2x3 = schema.startswith("IFC2X3")
        self.units = units
        self.lines: list[str] = []
        self._first_id = first_id
        self._shared: dict[str, str] = {}

    def add(self, entity: str) -> str:
        reference = f"#{self._first_id + len(self.lines)}"
        self.lines.append(f"{reference}={entity};")
        return reference

    def shared(self, entity: str) -> str:
        """As `add`, but only once for the same text."""
        if entity not in self._shared:
            self._shared[entity] = self.add(entity)
        return self._shared[entity]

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
        return self.shared(_point(tuple(millimetres), self.units.length_mm))

    def direction(self, ratios: Iterable[float]) -> str:
        return self.shared(_direction(tuple(ratios)))

    def axes(self, origin_mm: Iterable[float], z: str = "$", x: str = "$") -> str:
        return self.shared(f"IFCAXIS2PLACEMENT3D({self.point(origin_mm)},{z},{x})")

    def placement(self, frame: Frame) -> str:
        axes = self.axes(frame.origin, self.direction(frame.z), self.direction(frame.x))
        return self.add(f"IFCLOCALPLACEMENT($,{axes})")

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
