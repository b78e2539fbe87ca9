"""How a loaded area falls on a slab's panels: within them, and beyond their edges."""

from itertools import compress, pairwise
from math import dist
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from renfort.analysis.batches import shapes_of
from renfort.analysis.decks import CRUMB_MM2, Deck
from renfort.analysis.joining.bodies import GAP_MM, Body, Form
from renfort.analysis.points import ahead, direction_2d, dot_2d, step_2d
from renfort.analysis.space import from_plan, points_of, polygons, rings_of, within
from renfort.arrays import Point, Ring

SPILL_MM = 700.0  # how far beyond its panel a slab is looked for


class Piece(NamedTuple):
    """The part of a loaded area that lies in one cell."""

    cell: int
    region: Ring | None  # None: the whole slab
    holes: tuple[Ring, ...]


class Side(NamedTuple):
    """Of a cell, which lies on its left."""

    cell: int
    start: Point
    end: Point


def beam_tops(slab: Body, decks: list[Deck]) -> BaseGeometry | None:
    """The part of a slab's panels that is the bare top of beams flush with it, in its frame."""
    if all(slab.face.covers(deck.shape) for deck in decks):
        return None
    bare = shapely.union_all([deck.shape for deck in decks]) - slab.face
    if bare.area < CRUMB_MM2:
        return None

    def level_with(form: Form) -> BaseGeometry:
        plans = [other.plan for other in slab.touching(form) if _is_flush(other, slab)]
        return shapely.union_all(plans)

    tops = level_with("beam") - level_with("slab")
    pieces = polygons(bare & from_plan(tops, slab.element.frame), CRUMB_MM2)
    # Grown by a hair, so that rounding leaves no slit between them and the face.
    return shapely.multipolygons(pieces).buffer(1e-4, join_style="mitre") if pieces else None


def _is_flush(other: Body, slab: Body) -> bool:
    """Whether its top is part of the floor: an upstand's is not."""
    low, high = slab.heights(other.start)
    return low + 1 < other.heights(other.start)[1] < high + GAP_MM


def pieces_within(
    shape: BaseGeometry, panels: BaseGeometry, cells: tuple[Polygon, ...]
) -> tuple[list[Piece], float]:
    """The pieces, and the area that is left beyond the panels, which the cells divide up."""
    inside = shapely.intersection(shapes_of(cells), shape)
    pieces = [(cell, piece) for cell, own in enumerate(inside) for piece in polygons(own, 10.0)]
    placed = sum(piece.area for _, piece in pieces)
    rest = shape.area - placed if placed < shape.area * (1 - 1e-5) else 0.0
    if len(pieces) == 1 and placed > panels.area * (1 - 1e-6):
        return [Piece(pieces[0][0], None, ())], rest
    return [Piece(cell, *rings_of(piece)) for cell, piece in pieces], rest


def spill(
    shape: BaseGeometry, panels: BaseGeometry, cells: tuple[Polygon, ...]
) -> list[tuple[Side, float]]:
    """The stretches of the panels' edges that collect the area beyond them, each with its share."""
    rim, outside = _rim(panels, cells), shape - panels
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
    return list(compress(sides, within(panels.boundary, middles, 1.0)))


def _band(side: Side) -> list[Point]:
    x, y = direction_2d(side.start, side.end)
    return [side.start, side.end, *(ahead(p, (y, -x), SPILL_MM) for p in (side.end, side.start))]


def _facing(side: Side, shape: BaseGeometry) -> Side:
    """The stretch of a side that an area lies along."""
    start, along = side.start, direction_2d(side.start, side.end)
    corners = [corner for piece in polygons(shape, 0.0) for corner in points_of(piece)]
    reach = [dot_2d(step_2d(start, corner), along) for corner in corners]
    return Side(side.cell, ahead(start, along, min(reach)), ahead(start, along, max(reach)))
