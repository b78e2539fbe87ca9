"""IFC's axis placements and transformation operators, as 4 x 4 matrices."""

from collections.abc import Sequence
from math import hypot

import numpy as np
from ifcopenshell import entity_instance

from renfort.arrays import Array, Vector

IDENTITY = np.eye(4)
IDENTITY.flags.writeable = False
X, Y, Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


def moved(matrix: Array, points: Array) -> Array:
    return np.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])


def coordinates(entity: entity_instance | None, default: Vector = (0.0, 0.0, 0.0)) -> Vector:
    """Those of an IfcCartesianPoint or an IfcDirection, in three dimensions."""
    if entity is None:
        return default
    values = entity.get_argument(0)
    return values if len(values) == 3 else (values[0], values[1], 0.0)


def cross(a: Sequence[float], b: Sequence[float]) -> Vector:
    """On three numbers, plain arithmetic is many times as fast as numpy's."""
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def unit(vector: Sequence[float]) -> Vector:
    length = hypot(*vector)
    return vector[0] / length, vector[1] / length, vector[2] / length


def _triad(z: Vector, towards_x: Vector) -> tuple[Vector, Vector, Vector]:
    z = unit(z)
    y = cross(z, towards_x)
    if hypot(*y) < 1e-9:
        y = cross(z, Y if abs(z[1]) < 0.9 else X)
    y = unit(y)
    return cross(y, z), y, z


def axes_matrix(origin: Sequence[float], z: Vector = Z, towards_x: Vector = X) -> Array:
    x, y, z = _triad(z, towards_x)
    rows = (x[0], y[0], z[0], origin[0], x[1], y[1], z[1], origin[1], x[2], y[2], z[2], origin[2])
    return np.array((*rows, 0.0, 0.0, 0.0, 1.0)).reshape(4, 4)


def position_matrix(position: entity_instance | None, scale: float) -> Array:
    """An IfcAxis2Placement2D or 3D, its origin multiplied by `scale`."""
    if position is None:
        return IDENTITY
    origin = [value * scale for value in coordinates(position.get_argument(0))]
    first = position.get_argument(1)
    if position.is_a() == "IfcAxis2Placement2D":
        return axes_matrix(origin, Z, coordinates(first, X))
    return axes_matrix(origin, coordinates(first, Z), coordinates(position.get_argument(2), X))


def operator_matrix(operator: entity_instance | None, scale: float) -> Array:
    """An IfcCartesianTransformationOperator, which may mirror and stretch."""
    if operator is None:
        return IDENTITY
    name = operator.is_a()
    z = coordinates(operator[4], Z) if "3D" in name else Z
    origin = [value * scale for value in coordinates(operator[2])]
    matrix = axes_matrix(origin, z, coordinates(operator[0], X))
    second = operator[1]
    if second is not None and matrix[:3, 1] @ coordinates(second) < 0:
        matrix[:3, 1] *= -1
    stretch = [operator[3] or 1.0] * 3
    if name.endswith("nonUniform"):
        stretch[1] = operator.Scale2 or stretch[0]
        stretch[2] = getattr(operator, "Scale3", None) or stretch[0]
    matrix[:3, :3] *= stretch
    return matrix
