"""The parts into which imposed load is cut, so that it can be placed span by span.

EN 1992-1-1 5.1.3 asks for alternate spans and for any two adjacent ones. Each part is one more
solution of the whole model, so the spans share a few: they are coloured like a chessboard, and the
squares of each colour again in four, with like ones as far apart as can be.
"""

from collections import defaultdict, deque
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from renfort.analysis.decks import Deck, split
from renfort.analysis.space import bounds, close_boxes, lift, points_along, to_plan
from renfort.analysis.topology import Chain
from renfort.arrays import Array

SHADES = 4
PARTS = 2 * SHADES
GRID_MM = 1013.0  # columns closer than this to a line are on it


class Patch(NamedTuple):
    shape: Polygon  # in the slab's frame
    part: int


class Stretch(NamedTuple):
    start: float
    end: float
    part: int


def slab_patches(decks: list[Deck]) -> dict[str, list[Patch]]:
    cells = [
        (deck, cell) for deck in decks for bay in deck.bays for cell in _cells(deck, bay.shape)
    ]
    rings = [lift(shapely.get_coordinates(cell), deck.panel.frame) for deck, cell in cells]
    boxes = np.array([bounds(ring) for ring in rings]).reshape(-1, 6)
    plans = [to_plan(cell, deck.panel.frame) for deck, cell in cells]
    rims = [shapely.points(points_along(plan, 300.0)) for plan in plans]
    shapely.prepare(plans)
    pairs = [
        (i, j)
        for i, j in np.column_stack(close_boxes(boxes, boxes, 10.0)).tolist()
        if i < j and np.count_nonzero(shapely.dwithin(plans[j], rims[i], 10.0)) > 1
    ]
    parts = colour(shapely.get_coordinates(shapely.centroid(plans)), pairs)
    patches = defaultdict(list)
    for (deck, cell), part in zip(cells, parts, strict=True):
        patches[deck.element.global_id].append(Patch(cell, part))
    return patches


def _cells(deck: Deck, bay: Polygon) -> list[Polygon]:
    """A bay, cut along the lines of the columns that stand in it."""
    columns = np.array(deck.columns).reshape(-1, 2)
    columns = columns[shapely.dwithin(bay, shapely.points(columns), 2.0)]
    x0, y0, x1, y1 = bay.bounds
    cuts = [np.array([(x, y0), (x, y1)]) for x in _grid(columns[:, 0], x0, x1)]
    cuts += [np.array([(x0, y), (x1, y)]) for y in _grid(columns[:, 1], y0, y1)]
    return split(bay, cuts)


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
    centres = np.array([beam.point((a + b) / 2)[:2] for beam, a, b in spans])
    stretches = defaultdict(list)
    for (beam, a, b), part in zip(spans, colour(centres, pairs), strict=True):
        stretches[beam.id].append(Stretch(a, b, PARTS + part))
    return stretches


def colour(centres: Array, pairs: list[tuple[int, int]]) -> list[int]:
    """A part from 1 to `PARTS` for each span, odd and even in turn across the given pairs."""
    neighbours = defaultdict(list)
    for a, b in sorted(pairs):
        neighbours[a].append(b)
        neighbours[b].append(a)
    parts = [0] * len(centres)
    for seed in range(len(centres)):
        if parts[seed]:
            continue
        taken: list[list[int]] = [[] for _ in range(PARTS + 1)]
        queue = deque([(seed, 1)])
        while queue:
            span, first = queue.popleft()
            if parts[span]:
                continue
            shades = range(first, PARTS + 1, 2)
            parts[span] = max(shades, key=lambda s: _clearance(centres, span, taken[s]))
            taken[parts[span]].append(span)
            queue.extend((other, 3 - first) for other in neighbours[span])
    return parts


def _clearance(centres: Array, span: int, others: list[int]) -> float:
    if not others:
        return np.inf
    gaps = centres[others[-64:]] - centres[span]
    return float(round(np.sqrt((gaps * gaps).sum(axis=1).min()) / 97))
