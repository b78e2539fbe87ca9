"""IFC curves as polylines, in the file's own units."""

import re
from collections.abc import Sequence
from math import atan2, ceil, cos, dist, radians, sin, tau

import numpy as np
from ifcopenshell import entity_instance

from ifc_mapping.reading import limits
from ifc_mapping.reading.kernel import Kernel
from ifc_mapping.reading.nesting import too_deep
from ifc_mapping.reading.opening import Model
from ifc_mapping.reading.transforms import coordinates, cross, moved, position_matrix, unit
from renfort.arrays import Vector

ARC_STEP = radians(7.5)
SEGMENT = re.compile(r"(LINE|ARC)INDEX\(\(([\d,]+)\)\)")
Path = Sequence[Vector]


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
            return [coordinates(point) for point in curve.get_argument(0)]
        if name in ("IfcCompositeCurve", "Ifc2DCompositeCurve"):
            return self._composite(curve, depth)
        if name in ("IfcCircle", "IfcEllipse"):
            return self._conic(curve, 0.0, tau)
        if name == "IfcTrimmedCurve" and curve[0].is_a("IfcConic"):
            return self._trimmed_conic(curve)
        if name == "IfcTrimmedCurve" and curve[0].is_a("IfcLine"):
            return [_on_line(curve[0], curve[1]), _on_line(curve[0], curve[2])]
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

    def _trimmed_conic(self, curve: entity_instance) -> Path:
        conic = curve[0]
        start, end = (self._angle(conic, trim) for trim in (curve[1], curve[2]))
        sweep = (end - start) % tau if curve[3] else (start - end) % tau
        sweep = sweep if sweep > 1e-9 else tau
        return self._conic(conic, start, sweep if curve[3] else -sweep)

    def _angle(self, conic: entity_instance, trim: Sequence[entity_instance]) -> float:
        for each in trim:
            if each.is_a("IfcCartesianPoint"):
                matrix = position_matrix(conic[0], 1.0)
                x, y, _ = (coordinates(each) - matrix[:3, 3]) @ matrix[:3, :3]
                return atan2(y / conic[len(conic) - 1], x / conic[1])
        return float(trim[0].wrappedValue * self.model.units.angle_rad)

    def _conic(self, conic: entity_instance, start: float, sweep: float) -> Path:
        a, b = conic[1], conic[len(conic) - 1]
        steps = ceil(abs(sweep) / ARC_STEP - 1e-6) if a * abs(sweep) > self.least_arc else 2
        angles = [start + sweep * step / steps for step in range(steps + 1)]
        flat = np.array([(a * cos(angle), b * sin(angle), 0.0) for angle in angles])
        return [(x, y, z) for x, y, z in moved(position_matrix(conic[0], 1.0), flat).tolist()]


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
    a, b = np.subtract(middle, start), np.subtract(end, start)
    normal = np.array(cross(a.tolist(), b.tolist()))
    if normal @ normal <= 1e-12 * (a @ a) * (b @ b):
        return [middle]
    x = -np.array(cross((a @ a * b - b @ b * a).tolist(), normal.tolist())) / (2 * normal @ normal)
    y = np.array(cross(unit(normal.tolist()), x.tolist()))
    sweep = atan2((b + x) @ y, (b + x) @ x) % tau
    steps = max(2, ceil(sweep / ARC_STEP - 1e-6))
    angles = np.arange(1, steps)[:, None] * sweep / steps
    points = start - x + np.cos(angles) * x + np.sin(angles) * y
    return [(x, y, z) for x, y, z in points.tolist()]
