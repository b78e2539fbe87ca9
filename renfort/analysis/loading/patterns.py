"""The parts into which imposed load is cut, so that it can be placed span by span.

EN 1992-1-1 5.1.3 asks for alternate spans and for any two adjacent ones. Each part is one more
solution of the whole model, so the spans share a few: they are coloured like a chessboard, and the
squares of each colour again in four, with like ones as far apart as can be.
"""

from collections import defaultdict, deque
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, repeat
from math import dist, inf
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from renfort.analysis.batches import (
    Frames,
    Shapes,
    boxes_of,
    enough_near,
    points_around,
    rows_of,
    shapes_of,
)
from renfort.analysis.decks import Bay, Deck, split
from renfort.analysis.space import close_boxes, polygons
from renfort.analysis.topology import Chain
from renfort.arrays import Array, Point

SHADES = 4
PARTS = 2 * SHADES
GRID_MM = 1013.0  # columns closer than this to a line are on it


@dataclass
class Patches:
    """The cells of one slab, in its frame, and the part that each belongs to."""

    cells: tuple[Polygon, ...]
    parts: list[int]

    @classmethod
    def unpatterned(cls, panels: BaseGeometry) -> "Patches":
        cells = tuple(polygons(panels))
        return cls(cells, [0] * len(cells))

    @cached_property
    def _index(self) -> shapely.STRtree:
        return shapely.STRtree(self.cells)

    def under(self, shape: BaseGeometry) -> "Patches":
        """Those that a shape may reach."""
        if len(self.cells) == 1:
            return self
        met = np.sort(self._index.query(shape)).tolist()
        return Patches(tuple(self.cells[cell] for cell in met), [self.parts[cell] for cell in met])

    def part_at(self, point: Point) -> int:
        """That of the nearest cell."""
        if len(self.cells) == 1:
            return self.parts[0]
        flat = shapely.Point(point)
        reach = self.cells[self._index.nearest(flat)].distance(flat) + 1
        close: list[int] = np.sort(self._index.query(flat, "dwithin", reach)).tolist()
        return self.parts[min(close, key=lambda cell: round(self.cells[cell].distance(flat)))]

    def crossings(self, start: Point, end: Point) -> list[float]:
        """Where a line enters and leaves the cells, in shares of its length."""
        track = shapely.LineString([start, end])
        met = shapely.intersection(track, self._index.geometries[self._index.query(track)])
        along = np.hypot(*(shapely.get_coordinates(met) - start).T)
        return list(np.round(along / track.length, 3).tolist())


class Stretch(NamedTuple):
    start: float
    end: float
    part: int


def slab_patches(decks: list[Deck]) -> dict[str, Patches]:
    cells = [(deck, cell) for deck in decks for bay in deck.bays for cell in _cells(bay)]
    frames = Frames(deck.panel.frame for deck, _ in cells)
    shapes = shapes_of(cell for _, cell in cells)
    corners, owners = shapely.get_coordinates(shapes, return_index=True)
    plans = frames.to_plan(shapes)
    pairs = _side_by_side(plans, boxes_of(frames.to_world(corners, owners), owners))
    parts = colour(shapely.get_coordinates(shapely.centroid(plans)).tolist(), pairs)
    numbers = defaultdict(list)
    for number, (deck, _) in enumerate(cells):
        numbers[deck.element.global_id].append(number)
    return {
        key: Patches(tuple(shapes[own]), [parts[number] for number in own])
        for key, own in numbers.items()
    }


def _side_by_side(plans: Shapes, boxes: Array) -> list[tuple[int, int]]:
    """The pairs of cells that share a stretch of their rims, and not just a corner."""
    i, j = close_boxes(boxes, boxes, 10.0)
    i, j = i[i < j], j[i < j]
    rims, owners = points_around(plans, 300.0)
    rows, pairs = rows_of(owners, i)
    shared = enough_near(plans[j], rims[rows], pairs, np.full(len(i), 10.0), np.full(len(i), 2))
    return list(zip(i[shared].tolist(), j[shared].tolist(), strict=True))


def _cells(bay: Bay) -> list[Polygon]:
    """A bay, cut along the lines of the columns that stand in it."""
    if not bay.columns:
        return [bay.shape]
    columns = np.array(bay.columns)
    x0, y0, x1, y1 = bay.shape.bounds
    cuts = [np.array([(x, y0), (x, y1)]) for x in _grid(columns[:, 0], x0, x1)]
    cuts += [np.array([(x0, y), (x1, y)]) for y in _grid(columns[:, 1], y0, y1)]
    return split(bay.shape, cuts)


def _grid(values: Array, low: float, high: float) -> list[float]:
    lines = [low - GRID_MM / 2]
    for value in np.sort(values).tolist():
        if lines[-1] + GRID_MM < value < high - GRID_MM / 2:
            lines.append(value)
    return lines[1:]


def beam_stretches(beams: list[Chain]) -> dict[str, list[Stretch]]:
    """Their parts follow those of the slabs, since one case may load both."""
    spans = [(beam, a, b) for beam in beams for a, b in pairwise(beam.breaks())]
    numbers = defaultdict(list)
    for number, (beam, _, _) in enumerate(spans):
        numbers[beam].append(number)
    pairs = [pair for own in numbers.values() for pair in pairwise(own)]
    for beam in beams:
        for end in beam.junctions:
            own = numbers[beam][-1 if end.last else 0]
            pairs += [(own, numbers[o.chain][-1 if o.last else 0]) for o in end.in_line()]
    centres = [beam.at((a + b) / 2)[:2] for beam, a, b in spans]
    stretches = defaultdict(list)
    for (beam, a, b), part in zip(spans, colour(centres, pairs), strict=True):
        stretches[beam.id].append(Stretch(a, b, PARTS + part))
    return stretches


def colour(centres: list[Point], pairs: list[tuple[int, int]]) -> list[int]:
    """A part from 1 to `PARTS` for each span, odd and even in turn across the given pairs."""
    neighbours = defaultdict(list)
    for a, b in sorted(pairs):
        neighbours[a].append(b)
        neighbours[b].append(a)
    parts = [0] * len(centres)
    for seed in range(len(centres)):
        if parts[seed]:
            continue
        taken: list[list[Point]] = [[] for _ in range(PARTS + 1)]
        queue = deque([(seed, 1)])
        while queue:
            span, first = queue.popleft()
            if parts[span]:
                continue
            shades = range(first, PARTS + 1, 2)
            parts[span] = max(shades, key=lambda s: _clearance(centres[span], taken[s]))
            taken[parts[span]].append(centres[span])
            queue.extend((other, 3 - first) for other in neighbours[span])
    return parts


def _clearance(centre: Point, others: list[Point]) -> float:
    return round(min(map(dist, others[-64:], repeat(centre))) / 97) if others else inf
