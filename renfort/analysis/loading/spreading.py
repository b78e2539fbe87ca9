"""How a loaded area falls on a slab's panels: within them, and beyond their edges."""

from itertools import compress, pairwise
from math import dist
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from renfort.analysis.batches import (
    shapes_of,
)
from renfort.analysis.decks import CRUMB_MM2
from renfort.analysis.points import (
    ahead,
    direction_2d,
    dot_2d,
    step_2d,
)
from renfort.analysis.space import points_of, polygons, rings_of, within
from renfort.arrays import Point, Ring

SPILL_MM = 700.0  # how far beyond its panel a slab is looked for


class Spread(NamedTuple):
    """In the slab's frame. Each piece names the cell that it is in."""

    areas: list[tuple[int, Ring | None, tuple[Ring, ...]]]  # cell, region, holes
    edges: list[tuple[int, Point, Point, float]]  # cell, ends, the area that it collects


class Side(NamedTuple):
    """Of a cell, which lies on its left."""

    cell: int
    start: Point
    end: Point


def spread_over(shape: BaseGeometry, panels: BaseGeometry, cells: tuple[Polygon, ...]) -> Spread:
    """`cells` divide up `panels`."""
    inside = shapely.intersection(shapes_of(cells), shape)
    met = np.flatnonzero(shapely.area(inside) > 0).tolist()
    pieces = [(cell, piece) for cell in met for piece in polygons(inside[cell], 10.0)]
    placed = sum(piece.area for _, piece in pieces)
    if len(pieces) == 1 and placed > panels.area * (1 - 1e-6):
        areas: list[tuple[int, Ring | None, tuple[Ring, ...]]] = [(pieces[0][0], None, ())]
    else:
        areas = [(cell, *rings_of(piece)) for cell, piece in pieces]
    rest = shape.area - placed
    if rest <= 1e-5 * shape.area:
        return Spread(areas, [])
    spill = _spill(_rim(panels, cells), shape - panels)
    return Spread(areas, [(*side, rest * share) for side, share in spill])


def _rim(panels: BaseGeometry, cells: tuple[Polygon, ...]) -> list[Side]:
    """The sides of the cells that lie on the edges of the panels."""
    sides = [
        Side(number, a, b)
        for number, cell in enumerate(shapely.orient_polygons(shapes_of(cells)))
        for outline, holes in [rings_of(cell)]
        for ring in (outline, *holes)
        for a, b in pairwise([*ring, ring[0]])
        if dist(a, b) > 10
    ]
    if cells == (panels,):
        return sides
    middles = np.array([side[1:] for side in sides]).mean(axis=1)
    boundary = panels.boundary
    shapely.prepare(boundary)
    return list(compress(sides, within(boundary, middles, 1.0)))


def _spill(rim: list[Side], outside: BaseGeometry) -> list[tuple[Side, float]]:
    """The stretches of the rim that collect an area beyond it, each with its share."""
    caught = shapely.intersection(np.asarray(shapely.polygons([_band(s) for s in rim])), outside)
    found = [
        (_facing(side, shape), area)
        for side, shape, area in zip(rim, caught, shapely.area(caught).tolist(), strict=True)
        if area > CRUMB_MM2
    ]
    if not found:
        gaps = shapely.distance(np.asarray(shapely.linestrings([s[1:] for s in rim])), outside)
        return [(rim[gaps.argmin()], 1.0)]
    total = sum(area for _, area in found)
    return [(side, area / total) for side, area in found]


def _band(side: Side) -> list[Point]:
    x, y = direction_2d(side.start, side.end)
    return [side.start, side.end, *(ahead(p, (y, -x), SPILL_MM) for p in (side.end, side.start))]


def _facing(side: Side, shape: BaseGeometry) -> Side:
    """The stretch of a side that an area lies along."""
    start, along = side.start, direction_2d(side.start, side.end)
    corners = [corner for piece in polygons(shape, 0.0) for corner in points_of(piece)]
    reach = [dot_2d(step_2d(start, corner), along) for corner in corners]
    return Side(side.cell, ahead(start, along, min(reach)), ahead(start, along, max(reach)))
