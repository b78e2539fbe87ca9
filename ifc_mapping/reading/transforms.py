"""IFC's axis placements and transformation operators, as 4 x 4 matrices."""

from array import array
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from math import hypot

import numpy as np
from ifcopenshell import entity_instance

from renfort.analysis.points import dot
from renfort.arrays import Array, Vector

Columns = tuple[float, ...]  # twelve: the images of x, y and z, then the origin

IDENTITY = np.eye(4)
IDENTITY.flags.writeable = False
ORIGIN = (0.0, 0.0, 0.0)
X, Y, Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


def moved(matrix: Array, points: Array) -> Array:
    return np.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])


def coordinates(entity: entity_instance | None, default: Vector = ORIGIN) -> Vector:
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


def _triad(z: Vector, towards_x: Vector) -> tuple[float, ...]:
    z = unit(z)
    y = cross(z, towards_x)
    if hypot(*y) < 1e-9:
        y = cross(z, Y if abs(z[1]) < 0.9 else X)
    y = unit(y)
    return *cross(y, z), *y, *z


@lru_cache(maxsize=1024)
def _usual_triad(z: Vector, x: Vector) -> tuple[float, ...]:
    """A model has few directions. Adding zero drops the sign of a zero, as the cache's key does."""
    return _triad((z[0] + 0.0, z[1] + 0.0, z[2] + 0.0), (x[0] + 0.0, x[1] + 0.0, x[2] + 0.0))


def matrix_of(columns: Columns) -> Array:
    rows = (*columns[0::3], *columns[1::3], *columns[2::3], 0.0, 0.0, 0.0, 1.0)
    return np.array(rows).reshape(4, 4)


def columns_of(matrix: Array) -> Columns:
    return tuple(matrix[:3].T.ravel().tolist())


def axes_matrix(origin: Sequence[float], z: Vector = Z, towards_x: Vector = X) -> Array:
    return matrix_of((*_triad(z, towards_x), *origin))


def position_columns(position: entity_instance | None, scale: float) -> Columns:
    """An IfcAxis2Placement2D or 3D, its origin multiplied by `scale`."""
    if position is None:
        return X + Y + Z + ORIGIN
    argument = position.get_argument
    x, y, z = coordinates(argument(0))
    if position.is_a() == "IfcAxis2Placement2D":
        triad = _usual_triad(Z, coordinates(argument(1), X))
    else:
        triad = _usual_triad(coordinates(argument(1), Z), coordinates(argument(2), X))
    return (*triad, x * scale, y * scale, z * scale)


def operator_columns(operator: entity_instance | None, scale: float) -> Columns:
    """An IfcCartesianTransformationOperator, which may mirror and stretch."""
    if operator is None:
        return X + Y + Z + ORIGIN
    name, argument = operator.is_a(), operator.get_argument
    up = coordinates(argument(4), Z) if "3D" in name else Z
    triad = _usual_triad(up, coordinates(argument(0), X))
    along = across = upwards = argument(3) or 1.0
    if name.endswith("nonUniform"):
        across = operator.Scale2 or along
        upwards = getattr(operator, "Scale3", None) or along
    if dot(coordinates(argument(1)), triad[3:6]) < 0:
        across = -across
    if (along, across, upwards) != (1, 1, 1):
        stretch = (along,) * 3 + (across,) * 3 + (upwards,) * 3
        triad = tuple(a * b for a, b in zip(triad, stretch, strict=True))
    x, y, z = coordinates(argument(2))
    return (*triad, x * scale, y * scale, z * scale)


class Transforms:
    """Transformations known by their numbers, so that many can be multiplied out at once."""

    def __init__(self) -> None:
        self._columns = array("d")

    def add(self, columns: Columns) -> int:
        self._columns.fromlist([*columns])
        return len(self._columns) // 12 - 1

    def products(self, chains: Sequence[Sequence[int]]) -> Array:
        """The three upper rows of each chain's matrix. Its outermost transformation comes first."""
        matrices = np.frombuffer(self._columns).reshape(-1, 4, 3).transpose(0, 2, 1)
        lengths = np.fromiter(map(len, chains), np.int64, len(chains))
        numbers = np.fromiter(chain.from_iterable(chains), np.int64)
        starts = np.cumsum(lengths) - lengths
        products = matrices[numbers[starts]]
        for depth in range(1, lengths.max()):
            longer = np.flatnonzero(lengths > depth)
            outer = products[longer]
            inner = outer[:, :, :3] @ matrices[numbers[starts[longer] + depth]]
            inner[:, :, 3] += outer[:, :, 3]
            products[longer] = inner
        return np.asarray(products)
