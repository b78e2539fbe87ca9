"""IFC curves as polylines, in the file's own units."""

import re
from collections.abc import Iterable, Sequence
from math import atan2, ceil, cos, dist, radians, sin, tau
from typing import NamedTuple

from ifcopenshell import entity_instance

from ifc_mapping.reading import limits
from ifc_mapping.reading.kernel import Kernel
from ifc_mapping.reading.nesting import too_deep
from ifc_mapping.reading.opening import Model
from ifc_mapping.reading.transforms import coordinates, cross, position_columns, unit
from renfort.analysis.points import dot, step
from renfort.arrays import Vector

ARC_STEP = radians(7.5)
SEGMENT = re.compile(r"(LINE|ARC)INDEX\(\(([\d,]+)\)\)")
CONICS = ("IfcCircle", "IfcEllipse")
Path = Sequence[Vector]


class _Conic(NamedTuple):
    centre: Sequence[float]
    x: Sequence[float]  # the directions of its axes
    y: Sequence[float]
    a: float  # and half their lengths
    b: float

    def at(self, angles: Iterable[float]) -> Path:
        (cx, cy, cz), (xx, xy, xz), (yx, yy, yz), a, b = self
        flat = [(a * cos(angle), b * sin(angle)) for angle in angles]
        return [(u * xx + v * yx + cx, u * xy + v * yy + cy, u * xz + v * yz + cz) for u, v in flat]


class Curves:
    """An arc shorter than `least_arc_mm` is drawn by its ends and its middle alone."""

    def __init__(self, model: Model, kernel: Kernel, least_arc_mm: float = 0.0) -> None:
        self.model = model
        self.kernel = kernel
        self.least_arc = least_arc_mm / model.units.length_mm
        self._orders: dict[str, tuple[list[int], list[int]]] = {}

    def points(self, curve: entity_instance, depth: int = 0) -> Path:
        if depth > limits.REFERENCE_DEPTH:
            raise too_deep(self.model, "the curve", curve.id(), limits.REFERENCE_DEPTH)
        name = curve.is_a()
        if name == "IfcIndexedPolyCurve":
            return self._indexed(curve)
        if name == "IfcPolyline":
            return [*map(coordinates, curve.get_argument(0))]
        if name in ("IfcCompositeCurve", "Ifc2DCompositeCurve"):
            return self._composite(curve, depth)
        if name in CONICS:
            return self._arc(_conic(curve), 0.0, tau)
        if name == "IfcTrimmedCurve":
            basis, *trims, forwards = map(curve.get_argument, range(4))
            if basis.is_a() in CONICS:
                return self._trimmed_conic(_conic(basis), trims, forwards)
            if basis.is_a() == "IfcLine":
                return [_on_line(basis, trim) for trim in trims]
        return self.kernel.curve(curve)

    def _indexed(self, curve: entity_instance) -> Path:
        points: Path = curve.get_argument(0).get_argument(0)
        if len(points[0]) == 2:
            points = [(point[0], point[1], 0.0) for point in points]
        # As text, the segments come in one call, and like bars share them.
        segments = (curve.to_string(True) or "").partition(",")[2]
        if segments not in self._orders:
            self._orders[segments] = _order(segments.upper())
        order, arc_middles = self._orders[segments]
        if not order:
            return points
        path = [points[index] for index in order]
        for at in arc_middles:
            if 2 * dist(path[at - 1], path[at]) > self.least_arc:
                path[at : at + 1] = _inside_arc(*path[at - 1 : at + 2])
        return path

    def _composite(self, curve: entity_instance, depth: int) -> Path:
        segments = curve.get_argument(0)
        if segments[0].is_a() == "IfcCurveSegment":
            return self.kernel.curve(curve)
        path: list[Vector] = []
        for count, segment in enumerate(segments):
            part = self.points(segment.get_argument(2), depth + 1)
            part = part if segment.get_argument(1) else part[::-1]
            # Exporters get the sense wrong: trust the ends that meet.
            if count == 1 and _gap(path[0], part) < _gap(path[-1], part) / 2:
                path.reverse()
            if path and dist(path[-1], part[-1]) < dist(path[-1], part[0]) / 2:
                part = part[::-1]
            path += part
        return path

    def _trimmed_conic(
        self, conic: _Conic, trims: Sequence[Sequence[entity_instance]], forwards: bool
    ) -> Path:
        start, end = self._angle(conic, trims[0]), self._angle(conic, trims[1])
        sweep = (end - start) % tau if forwards else (start - end) % tau
        sweep = sweep if sweep > 1e-9 else tau
        return self._arc(conic, start, sweep if forwards else -sweep)

    def _angle(self, conic: _Conic, trim: Sequence[entity_instance]) -> float:
        for each in trim:
            if each.is_a() == "IfcCartesianPoint":
                arm = step(conic.centre, coordinates(each))
                return atan2(dot(arm, conic.y) / conic.b, dot(arm, conic.x) / conic.a)
        return float(trim[0].get_argument(0) * self.model.units.angle_rad)

    def _arc(self, conic: _Conic, start: float, sweep: float) -> Path:
        steps = ceil(abs(sweep) / ARC_STEP - 1e-6) if conic.a * abs(sweep) > self.least_arc else 2
        return conic.at([start + sweep * n / steps for n in range(steps + 1)])


def _conic(conic: entity_instance) -> _Conic:
    columns = position_columns(conic.get_argument(0), 1.0)
    a, b = conic.get_argument(1), conic.get_argument(len(conic) - 1)
    return _Conic(columns[9:], columns[:3], columns[3:6], a, b)


def _gap(point: Vector, path: Path) -> float:
    return min(dist(point, path[0]), dist(point, path[-1]))


def _order(segments: str) -> tuple[list[int], list[int]]:
    """The points' indices along the curve, and where the arcs' middles are, from the last."""
    order: list[int] = []
    arc_middles = []
    for kind, numbers in SEGMENT.findall(segments):
        indices = [int(number) - 1 for number in numbers.split(",")]
        order += indices[1:] if order and order[-1] == indices[0] else indices
        if kind == "ARC":
            arc_middles.append(len(order) - 2)
    return order, arc_middles[::-1]


def _on_line(line: entity_instance, trim: Sequence[entity_instance]) -> Vector:
    for each in trim:
        if each.is_a("IfcCartesianPoint"):
            return coordinates(each)
    reach = trim[0].wrappedValue * line.Dir.Magnitude
    origin, direction = coordinates(line.Pnt), unit(coordinates(line.Dir.Orientation))
    x, y, z = (start + reach * step for start, step in zip(origin, direction, strict=True))
    return x, y, z


def _inside_arc(start: Vector, middle: Vector, end: Vector) -> Path:
    """Points between the ends of the arc through three points."""
    a, b = step(start, middle), step(start, end)
    normal, aa, bb = cross(a, b), dot(a, a), dot(b, b)
    if dot(normal, normal) <= 1e-12 * aa * bb:
        return [middle]
    across = cross(normal, [aa * q - bb * p for p, q in zip(a, b, strict=True)])
    x = [each / (2 * dot(normal, normal)) for each in across]  # from the centre to the start
    y, centre = cross(unit(normal), x), step(x, start)
    last = step(centre, end)
    sweep = atan2(dot(last, y), dot(last, x)) % tau
    steps = max(2, ceil(sweep / ARC_STEP - 1e-6))
    return _Conic(centre, x, y, 1.0, 1.0).at([n * sweep / steps for n in range(1, steps)])
