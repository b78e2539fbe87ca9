"""The centre lines of all the model's bars, in the world, each bar once."""

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from ifcopenshell import entity_instance

from ifc_mapping.reading import limits, tubes
from ifc_mapping.reading.bodies import Bodies, body_representation
from ifc_mapping.reading.boxes import overlapping, ragged
from ifc_mapping.reading.curves import Curves, Path
from ifc_mapping.reading.nesting import FAULTS, UnreadableError
from ifc_mapping.reading.transforms import (
    Transforms,
    columns_of,
    coordinates,
    operator_columns,
    position_columns,
    unit,
)
from renfort.arrays import Array, Indices, Mask

DIAMETER_RANGE_MM = (2.0, 60.0)
LEAST_ARC_MM = 120.0  # a hook's bend needs no more than three points
COINCIDENT_MM = 1.0
CELL_MM = 37.3  # of the search for copies: no round number, so that few bars lie between cells
SWEPT_AREAS = ("ExtrudedAreaSolid", "SweptAreaSolid")
Chain = tuple[int, ...]  # the numbers of transformations, from the outermost
Placed = tuple[Chain, int]  # with the number of a shape


@dataclass(frozen=True)
class Polylines:
    points: Array  # all the corners, one line after the other
    counts: Indices  # of each line's corners

    @cached_property
    def starts(self) -> Indices:
        return np.cumsum(self.counts) - self.counts

    @cached_property
    def steps(self) -> Array:
        """The vector from each corner to the next; zero at a line's last."""
        steps = np.diff(self.points, axis=0, append=self.points[-1:])
        steps[self.starts + self.counts - 1] = 0
        return steps

    @cached_property
    def boxes(self) -> Array:
        ends = [each.reduceat(self.points, self.starts) for each in (np.minimum, np.maximum)]
        return np.stack(ends, axis=1)


@dataclass(frozen=True)
class Centrelines(Polylines):
    diameter_mm: Array
    product: Indices  # the place of each bar's product in the list that was read

    @cached_property
    def step_lengths(self) -> Array:
        return np.asarray(np.sqrt(np.einsum("ij,ij->i", self.steps, self.steps)))

    @cached_property
    def length_mm(self) -> Array:
        return np.add.reduceat(self.step_lengths, self.starts)

    def only(self, keep: Mask) -> "Centrelines":
        if keep.all():
            return self
        points = self.points[np.repeat(keep, self.counts)]
        return Centrelines(points, self.counts[keep], self.diameter_mm[keep], self.product[keep])


def copies(lines: Centrelines) -> Mask:
    """The bars that lie exactly where an earlier one does, whichever way they were drawn."""
    moments = (lines.points + lines.steps / 2) * lines.step_lengths[:, None]
    centres = np.add.reduceat(moments, lines.starts) / lines.length_mm[:, None]
    a, b = _coincident(centres)
    same = np.abs(lines.boxes[a] - lines.boxes[b]).max(axis=(1, 2)) <= COINCIDENT_MM
    same &= np.abs(lines.length_mm[a] - lines.length_mm[b]) <= 4 * COINCIDENT_MM
    # The two diagonals of a cross share their box and their centre, but not their ends.
    ends = [lines.points[lines.starts[a]], lines.points[lines.starts[a] + lines.counts[a] - 1]]
    gaps = [np.linalg.norm(each - lines.points[lines.starts[b]], axis=1) for each in ends]
    same &= np.minimum(*gaps) <= 4 * COINCIDENT_MM
    found = np.zeros(len(centres), bool)
    found[np.where(lines.diameter_mm[a] > lines.diameter_mm[b], a, b)[same]] = True
    return found


def _coincident(points: Array) -> tuple[Indices, Indices]:
    """Pairs of points at one place, the earlier one first."""
    around = np.stack([points - COINCIDENT_MM, points + COINCIDENT_MM], axis=1)
    a, b = overlapping(around, np.stack([points] * 2, axis=1), CELL_MM)
    near = (a < b) & (np.linalg.norm(points[a] - points[b], axis=1) <= COINCIDENT_MM)
    return a[near], b[near]


class CentrelineReader:
    def __init__(self, bodies: Bodies, diameters: tuple[float, float] = DIAMETER_RANGE_MM) -> None:
        self.diameters = diameters
        self.bodies = bodies
        self.scale = bodies.scale
        self.placements = bodies.placements
        self.curves = Curves(self.placements.model, self.placements.kernel, LEAST_ARC_MM)
        self.unread: list[entity_instance] = []
        # Shapes are in the file's units, and shared by the bars that map them.
        self._coordinates = array("d")
        self._counts: list[int] = []
        self._diameters: list[float] = []
        self._maps: dict[int, list[Placed]] = {}
        self._transforms = Transforms()
        self._parents: dict[int, int] = {}

    def read(self, products: Sequence[entity_instance]) -> Centrelines | None:
        placed: list[Placed] = []
        counts = []
        for product in products:
            bars = self._bars(product)
            if not bars:
                self.unread.append(product)
            placed += bars
            counts.append(len(bars))
        if not placed:
            return None
        matrices = self._transforms.products([chain for chain, _ in placed])
        shapes = np.array([shape for _, shape in placed])
        lines = self._assembled(matrices, shapes, np.repeat(np.arange(len(counts)), counts))
        sound = (np.abs(lines.boxes).max(axis=(1, 2)) < limits.COORDINATE_MM) & (
            lines.length_mm > 1
        )
        sound &= np.clip(lines.diameter_mm, *self.diameters) == lines.diameter_mm
        self.unread += [products[at] for at in np.unique(lines.product[~sound])]
        return lines.only(sound) if sound.any() else None

    def _bars(self, product: entity_instance) -> list[Placed]:
        try:
            chain = self._world(product.get_argument(5))
            body = body_representation(product)
            return [] if body is None else self._placed(body, chain)
        except FAULTS:
            return []

    def _world(self, placement: entity_instance | None) -> Chain:
        """Bars share the placements that theirs are relative to, and seldom their own."""
        parent, own = (None, None) if placement is None else self.placements.step(placement)
        key = 0 if parent is None else parent.id()
        if key not in self._parents:
            self._parents[key] = self._transforms.add(columns_of(self.placements.matrix(parent)))
        above = self._parents[key]
        return (above,) if own is None else (above, self._transforms.add(own))

    def _assembled(self, matrices: Array, shapes: Indices, owners: Indices) -> Centrelines:
        counts = np.array(self._counts)
        bars, places = ragged(counts[shapes])
        local = np.frombuffer(self._coordinates).reshape(-1, 3) * self.scale
        local = local.take((np.cumsum(counts) - counts)[shapes][bars] + places, axis=0)
        points = matrices[:, :, 3].take(bars, axis=0)
        for axis in range(3):
            points += matrices[:, :, axis].take(bars, axis=0) * local[:, axis, None]
        stretch = np.linalg.norm(matrices[:, :, :3], axis=1).min(axis=1)
        diameters = np.round(np.array(self._diameters)[shapes] * stretch * self.scale, 2)
        return Centrelines(points, counts[shapes], diameters, owners)

    def _placed(self, representation: entity_instance, chain: Chain) -> list[Placed]:
        placed = []
        for item in representation.get_argument(3):
            name = item.is_a()
            if name in ("IfcSweptDiskSolid", "IfcSweptDiskSolidPolygonal"):
                # StartParam and EndParam follow three conventions, and trim nothing in any of them.
                # The diameter attributes of the product are often null, or in another unit.
                path = self.curves.points(item.get_argument(0))
                placed.append((chain, self._shape(path, 2 * item.get_argument(1))))
            elif name == "IfcMappedItem":
                placed += self._mapped(item, chain)
            elif name.endswith(SWEPT_AREAS) and item[0].is_a() == "IfcCircleProfileDef":
                path = (
                    _extruded(item)
                    if name == "IfcExtrudedAreaSolid"
                    else self.curves.points(item[2])
                )
                shape = self._shape(path, 2 * item[0][3])
                placed.append(((*chain, self._position(item[1])), shape))
            else:
                placed += [(chain, shape) for shape in self._meshed(item)]
        return placed

    def _mapped(self, item: entity_instance, chain: Chain) -> list[Placed]:
        source = item.get_argument(0)
        if (key := source.id()) not in self._maps:
            origin = self._position(source.get_argument(0))
            self._maps[key] = self._placed(source.get_argument(1), (origin,))
        chain = (*chain, self._transforms.add(operator_columns(item.get_argument(1), self.scale)))
        return [(chain + inner, shape) for inner, shape in self._maps[key]]

    def _position(self, position: entity_instance | None) -> int:
        return self._transforms.add(position_columns(position, self.scale))

    def _meshed(self, item: entity_instance) -> Iterator[int]:
        for piece in self.bodies.item(item).pieces:
            for line, diameter in tubes.centrelines(piece):
                yield self._shape((line / self.scale).tolist(), diameter / self.scale)

    def _shape(self, path: Path, diameter: float) -> int:
        if len(path) < 2:
            raise UnreadableError("no length")
        # Unlike `extend`, this adds nothing if one value is no number.
        self._coordinates.fromlist([value for x, y, z in path for value in (x, y, z)])
        self._diameters.append(diameter)
        self._counts.append(len(path))
        return len(self._counts) - 1


def _extruded(item: entity_instance) -> Path:
    """The axis of an extruded circle."""
    position = item[0][2]
    start = x, y, z = coordinates(position and position[0])
    dx, dy, dz = (each * item[3] for each in unit(coordinates(item[2])))
    return start, (x + dx, y + dy, z + dz)
