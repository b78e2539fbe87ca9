"""Where products stand: local, grid and linear placements, each worked out once."""

import numpy as np
import shapely
from ifcopenshell import entity_instance

from ifc_mapping.reading import limits
from ifc_mapping.reading.curves import Curves
from ifc_mapping.reading.kernel import Kernel
from ifc_mapping.reading.nesting import UnreadableError, too_deep
from ifc_mapping.reading.opening import Model
from ifc_mapping.reading.transforms import (
    IDENTITY,
    Columns,
    Z,
    axes_matrix,
    columns_of,
    coordinates,
    matrix_of,
    position_columns,
)
from renfort.arrays import Array

GRID_REACH_MM = 1e6  # grid axes may cross beyond their drawn ends


class Placements:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.scale = model.units.length_mm
        self.kernel = Kernel(model)
        self.curves = Curves(model, self.kernel)
        self._placed: dict[int, tuple[Array, int]] = {}  # with the length of the chain above
        self._positions: dict[int, Array] = {}

    def matrix(self, placement: entity_instance | None) -> Array:
        """From the placement's axes to the world's, in millimetres. Do not change the result."""
        return self._chain(placement, 0)[0]

    def relative(self, product: entity_instance, to: entity_instance) -> Array:
        """From one product's axes to another's."""
        return np.linalg.solve(self.matrix(to[5]), self.matrix(product[5])).astype(np.float64)

    def position(self, position: entity_instance | None) -> Array:
        """An IfcAxis2Placement, in millimetres."""
        if position is None:
            return IDENTITY
        key = position.id()
        if key not in self._positions:
            self._positions[key] = matrix_of(position_columns(position, self.scale))
        return self._positions[key]

    def _chain(self, placement: entity_instance | None, depth: int) -> tuple[Array, int]:
        if placement is None:
            return IDENTITY, 0
        key = placement.id()
        if key not in self._placed and depth <= limits.REFERENCE_DEPTH:
            parent, relative = self.step(placement)
            above, length = self._chain(parent, depth + 1)
            self._placed[key] = above @ matrix_of(relative), length + 1
        if key not in self._placed or self._placed[key][1] > limits.REFERENCE_DEPTH:
            raise too_deep(self.model, "the placement", key, limits.REFERENCE_DEPTH)
        return self._placed[key]

    def step(self, placement: entity_instance) -> tuple[entity_instance | None, Columns]:
        """What a placement is relative to, and how."""
        name = placement.is_a()
        if name == "IfcLocalPlacement":
            relative = placement.get_argument(1)
            if relative is None:
                raise UnreadableError(f"#{placement.id()} {name}")
            return placement.get_argument(0), position_columns(relative, self.scale)
        if name == "IfcGridPlacement":
            axis = placement.PlacementLocation.IntersectingAxes[0]
            grids = (*axis.PartOfU, *axis.PartOfV, *axis.PartOfW)
            parent = grids[0].ObjectPlacement if grids else placement.PlacementRelTo
            return parent, columns_of(self._on_grid(placement))
        if placement.CartesianPosition is not None:
            return placement.PlacementRelTo, position_columns(
                placement.CartesianPosition, self.scale
            )
        return placement.PlacementRelTo, columns_of(self.kernel.matrix(placement.RelativePlacement))

    def _on_grid(self, placement: entity_instance) -> Array:
        origin = self._crossing(placement.PlacementLocation)
        towards = placement.PlacementRefDirection
        if towards is None:
            return axes_matrix(origin.tolist())
        if towards.is_a("IfcDirection"):
            return axes_matrix(origin.tolist(), Z, coordinates(towards))
        x, y, _ = self._crossing(towards) - origin
        return axes_matrix(origin.tolist(), Z, (x, y, 0.0))

    def _crossing(self, intersection: entity_instance) -> Array:
        offsets = [each * self.scale for each in (*(intersection.OffsetDistances or ()), 0, 0, 0)]
        lines = map(self._grid_line, intersection.IntersectingAxes, offsets)
        (first, middle), (second, _) = lines
        points = shapely.get_coordinates(shapely.intersection(first, second))
        if not len(points):
            raise UnreadableError(f"#{intersection.id()} {intersection.is_a()}")
        nearest = points[np.argmin(np.linalg.norm(points - middle, axis=1))]
        return np.append(nearest, offsets[2])

    def _grid_line(self, axis: entity_instance, offset: float) -> tuple[shapely.Geometry, Array]:
        """The axis, moved to its left by the offset, and its middle."""
        points = np.array(self.curves.points(axis.AxisCurve))[:, :2] * self.scale
        points = points if axis.SameSense else points[::-1]
        middle = points.mean(axis=0)
        if len(points) == 2:
            along = (points[1] - points[0]) / np.linalg.norm(points[1] - points[0])
            points = points + np.outer((-GRID_REACH_MM, GRID_REACH_MM), along)
        line = shapely.LineString(points)
        return (line.offset_curve(offset) if offset else line), middle
