"""The table of stations, and views of it at any points.

A run gives two *tracks*, one for sagging and one for hogging. The hogging track is turned upside
down, so that on every track the tension face is the lower one, depths run from the compressed face,
and a positive moment is one to check. N, mm, MPa.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

import numpy as np

from renfort.arrays import Array, Indices, Mask
from renfort.loads import State
from renfort.member import Member, Run


@dataclass(frozen=True)
class Axis:
    """Positions along several lines, in order, and the way to find any point among them."""

    line: Indices
    position: Array

    @cached_property
    def first(self) -> Indices:
        return np.flatnonzero(np.diff(self.line, prepend=-1))

    @cached_property
    def last(self) -> Indices:
        return np.asarray(np.append(self.first[1:], len(self.line)) - 1)

    @cached_property
    def keys(self) -> Indices:
        return self.key(self.line, self.position)

    @staticmethod
    def key(line: Indices, position: Array) -> Indices:
        # Whole numbers, so that a line's place in the batch cannot change any rounding.
        return np.asarray((line << 40) + np.rint((position + 1e8) * 1000).astype(np.int64))

    def locate(self, line: Indices, position: Array) -> tuple[Indices, Indices, Array]:
        """The stations on either side, and the weight of the second. The ends hold beyond them."""
        first, last = self.first[line], self.last[line]
        inside = np.minimum(np.maximum(position, self.position[first]), self.position[last])
        right = np.searchsorted(self.keys, self.key(line, inside))
        left = np.maximum(right - 1, first)
        gap = self.position[right] - self.position[left]
        weight = (inside - self.position[left]) / np.where(gap > 0, gap, 1.0)
        return left, right, np.minimum(weight, 1.0)

    def within(self, line: Indices, low: Array, high: Array) -> tuple[Indices, Indices]:
        """The stations within stretches of lines: each one's stretch, and its row."""
        first = np.searchsorted(self.keys, self.key(line, np.maximum(low, -1e8)))
        end = np.searchsorted(self.keys, self.key(line, np.minimum(high, 1e8)), "right")
        return ranges(first, np.maximum(end - first, 0))


def blend(values: Array, left: Indices, right: Indices, weight: Array) -> Array:
    low = values.take(left, -1)
    return low + weight * (values.take(right, -1) - low)


def ranges(first: Indices, count: Indices) -> tuple[Indices, Indices]:
    """Ranges laid end to end: for each item, its range's number and its own."""
    group = np.repeat(np.arange(len(first)), count)
    return group, np.arange(len(group)) + (first - np.cumsum(count) + count)[group]


@dataclass(frozen=True)
class Table:
    members: Sequence[Member]
    runs: Sequence[Run]
    owner: Indices  # each run's member
    number: Indices  # each run's place in its member
    axis: Axis  # its lines are the tracks: every run's sagging one, then every hogging one
    columns: dict[str, Array]  # the last axis is the station
    actions: frozenset[tuple[State, str]]  # those on record, such as ("ultimate", "shear")

    def has(self, state: State, action: str = "moment") -> bool:
        return (state, action) in self.actions

    def with_columns(self, **columns: Array) -> "Table":
        return replace(self, columns=self.columns | columns)

    def stations(self, rows: Indices) -> "Points":
        return Points(self, self.axis.line[rows], self.axis.position[rows], rows)

    def at(self, track: Indices, position: Array) -> "Points":
        """Any points: values between two stations are interpolated."""
        return Points(self, track, position, *self.axis.locate(track, position))

    def among(self, rows: Indices, track: Indices, position: Array) -> "Points":
        """Stations and further points, in order. Points outside the clear spans are dropped."""
        more = self.at(track, position)
        more = more.take((more.face_start < position) & (position < more.face_end))
        sides = self.axis.locate(more.track, more.position)
        own = (self.axis.line[rows], self.axis.position[rows], rows, rows, np.zeros(len(rows)))
        both = zip(own, (more.track, more.position, *sides), strict=True)
        points = Points(self, *(np.concatenate(pair) for pair in both))
        return points.take(np.argsort(Axis.key(points.track, points.position), kind="stable"))

    def folded(self, track: Indices, position: Array) -> Array:
        """Past a support over which the floor goes on, the next member mirrors this one."""
        first, last = self.axis.first[track], self.axis.last[track]
        start, end = self.columns["span_start"][first], self.columns["span_end"][last]
        before = (position < start) & (self.columns["through_start"][first] > 0)
        after = (position > end) & (self.columns["through_end"][last] > 0)
        return np.where(before, 2 * start - position, np.where(after, 2 * end - position, position))

    def tracks(self, owner: int) -> range:
        """A member's sagging tracks, which are also its runs' places in `runs`."""
        return range(self._first_runs[owner], self._first_runs[owner + 1])

    @cached_property
    def _first_runs(self) -> list[int]:
        return list(accumulate((np.bincount(self.owner).tolist()), initial=0))


class _Column:
    """A column of the table as an attribute of points, read when first asked for."""

    def __init__(self, stepped: bool = False) -> None:
        self.stepped = stepped

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, points: "Points", owner: type) -> Array:
        values = points.column(self.name, self.stepped)
        vars(points)[self.name] = values
        return values


@dataclass(eq=False)
class Points:
    """Rows of sections with their actions. Every attribute is an array over the rows."""

    table: Table
    track: Indices
    position: Array
    left: Indices
    right: Indices | None = None  # None at the stations themselves
    weight: Array | None = None

    # The concrete, with the slab's flange
    slices = _Column(stepped=True)  # (top, bottom, top width, bottom width) × slice × row
    height = _Column(stepped=True)
    area = _Column(stepped=True)
    centroid = _Column(stepped=True)
    inertia = _Column(stepped=True)
    web = _Column(stepped=True)  # b_w
    web_height = _Column(stepped=True)  # free below the slab; zero where no wrap can lie
    face_width = _Column(stepped=True)  # of the flat tension face
    solid = _Column(stepped=True)  # 1 where the web is a solid rectangle
    flanged = _Column(stepped=True)  # 1 in a slab, or where one acts with the beam

    # The span
    span = _Column(stepped=True)  # its number in the batch, on this track
    face_start = _Column(stepped=True)
    face_end = _Column(stepped=True)
    span_start = _Column(stepped=True)  # the supports' axes; equal where the run has no spans
    span_end = _Column(stepped=True)
    held_start = _Column(stepped=True)  # 1 at a support, 0 at a free end
    held_end = _Column(stepped=True)
    cut = _Column(stepped=True)  # 1 where the span goes on in another element
    main = _Column(stepped=True)  # 1 where the span carries its load in this track's sense
    tolerance = _Column(stepped=True)  # the moment that may be left to plain concrete

    # The steel, less corrosion
    layer_area = _Column()  # layer × row, as far as it is anchored
    layer_depth = _Column(stepped=True)
    tendons = _Column()  # (area, depth, stress, modulus, f_pk, f_p0.1k) × tendon × row
    steel = _Column()  # the anchored bars on the tension side
    present = _Column()  # the same bars in full
    web_steel = _Column()  # those of them that are not the slab's
    depth = _Column()  # d
    diameter = _Column()
    cover = _Column()  # to the tension bars
    bar_spacing = _Column()
    bond_length = _Column()  # the longest l_bd among bars that are not yet fully anchored
    stirrups = _Column(stepped=True)  # A_sw / s
    stirrup_leg = _Column(stepped=True)  # the same for one leg
    stirrup_spacing = _Column(stepped=True)  # zero with none

    # Set from the shear check, for each rule set and stage
    shift = _Column()  # a_l
    chord = _Column()  # the moment that stands for torsion's pull on the chord

    def __len__(self) -> int:
        return len(self.track)

    def take(self, rows: Indices | Mask) -> "Points":
        if rows.dtype == bool:
            rows = np.flatnonzero(rows)
        right = None if self.right is None else self.right[rows]
        weight = None if self.weight is None else self.weight[rows]
        return Points(
            self.table, self.track[rows], self.position[rows], self.left[rows], right, weight
        )

    def column(self, name: str, stepped: bool = False) -> Array:
        values = self.table.columns[name]
        if stepped or self.right is None or self.weight is None:
            return values.take(self.nearest, -1)
        return blend(values, self.left, self.right, self.weight)

    @cached_property
    def nearest(self) -> Indices:
        if self.right is None or self.weight is None:
            return self.left
        return np.where(self.weight < 0.5, self.left, self.right)

    @cached_property
    def at_station(self) -> Mask:
        return np.equal(self.left, self.left if self.right is None else self.right)

    @cached_property
    def axis(self) -> Axis:
        """For points that are in order."""
        return Axis(self.track, self.position)

    @cached_property
    def run(self) -> Indices:
        return self.track % len(self.table.runs)

    @cached_property
    def owner(self) -> Indices:
        return self.table.owner[self.run]

    @cached_property
    def hogging(self) -> Mask:
        return self.track >= len(self.table.runs)

    @cached_property
    def mirror(self) -> "Points":
        """The same points on the other track."""
        size, runs = len(self.table.axis.line), len(self.table.runs)
        right = None if self.right is None else (self.right + size // 2) % size
        track, left = (self.track + runs) % (2 * runs), (self.left + size // 2) % size
        return Points(self.table, track, self.position, left, right, self.weight)

    @property
    def lever(self) -> Array:
        """z = 0.9 d."""
        return 0.9 * self.depth

    def area_near_face(self, reach: Array) -> Array:
        """The member's own concrete within a distance of the tension face."""
        top, bottom, upper, lower = self.slices
        inside = np.maximum(bottom - np.maximum(top, self.height - reach), 0.0)
        width = lower + (upper - lower) * inside / np.maximum(2 * (bottom - top), 1e-9)
        return np.where(self.flanged > 0, self.web * reach, sum(inside * width))

    def moment(self, state: State) -> Array:
        """The greatest moment in the track's sense; it may be negative."""
        return self.column(f"moment:{state}")

    def axial(self, state: State) -> Array:
        """The axial force that goes with `moment`."""
        return self.column(f"axial:{state}")

    def shear(self, state: State) -> Array:
        """The greatest shear, as a magnitude; the slope of the moments where none is on record."""
        return self.column(f"shear:{state}")

    def slope(self, state: State) -> Array:
        """dM/dx of `moment`, between the stations on either side."""
        return self.table.columns[f"slope:{state}"][self.left]

    def peak_moment(self, state: State, reach: Array) -> Array:
        """The greatest `moment` within a distance of each point, inside its span."""
        low = np.minimum(np.maximum(self.position - reach, self.face_start), self.position)
        high = np.maximum(np.minimum(self.position + reach, self.face_end), self.position)
        axis, values = self.table.axis, self.table.columns[f"moment:{state}"]
        before, after = axis.locate(self.track, low), axis.locate(self.track, high)
        ends = np.maximum(blend(values, *before), blend(values, *after))
        inner = np.zeros(len(self)) - np.inf
        group, rows = ranges(before[1], after[1] - before[1])
        np.maximum.at(inner, group, values[rows])
        return np.asarray(np.maximum(np.maximum(ends, inner), self.moment(state)))
