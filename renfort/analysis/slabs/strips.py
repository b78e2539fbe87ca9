"""Where a slab's design strips lie: their bands and supports, in the coordinates of its plate.

The code works along x. For the strips along y it is given the slab with its axes swapped.
"""

from bisect import bisect
from dataclasses import replace
from itertools import pairwise
from math import ceil, hypot, inf
from typing import Literal, TypeAlias

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.fem.grids import thinned
from renfort.analysis.fem.mesh import SNAP_MM
from renfort.analysis.fem.proximity import spacing
from renfort.analysis.slabs.edges import Edge
from renfort.analysis.slabs.holds import Holds
from renfort.analysis.slabs.props import Prop
from renfort.analysis.slabs.sampling import Stop, Strip, make_strip
from renfort.arrays import Point
from renfort.member import Bearing

Kind: TypeAlias = Literal["free", "pinned", "restrained", "continuous"]
_Near: TypeAlias = tuple[float, Prop, float]  # with its distance from a band, and its reach

BANDS_IN_BAY = 5
BAND_WIDTHS_MM = (400.0, 1500.0)
_NARROWEST_MM = 300.0  # of a band beside an opening, and of an opening that cuts strips
_SHORTEST_MM = 100.0  # of a span between faces
_PARALLEL = 0.05  # the slope within which an edge runs with the strips
_CROSSING = 0.4  # the sine of the least angle at which a support carries a strip
_COLUMN_REACH = 0.76  # of the spacing of the columns: their lines carry the strips between them
_SAME_LINE_MM = 2000.0  # the most by which the columns of one line are staggered


def swapped(polygon: BaseGeometry, holds: Holds) -> tuple[BaseGeometry, Holds]:
    def swap(point: Point) -> Point:
        return point[1], point[0]

    return shapely.transform(polygon, lambda points: points[:, ::-1]), Holds(
        tuple(edge._replace(start=swap(edge.start), end=swap(edge.end)) for edge in holds.edges),
        tuple(p._replace(centre=swap(p.centre), size_mm=swap(p.size_mm)) for p in holds.props),
        tuple(map(swap, holds.marks)),
    )


def lay_strips(polygon: BaseGeometry, holds: Holds, bay_mm: float) -> list[Strip]:
    polygon = _without_small_holes(polygon)
    centres = np.reshape([prop.centre for prop in holds.props], (-1, 2))
    reaches = _COLUMN_REACH * spacing(centres)
    low, high = np.reshape([_reach(edge) for edge in holds.edges], (-1, 2)).T
    bands, loaded, strips = _bands(polygon, holds, bay_mm), {x for x, _ in holds.marks}, []
    for band, stretches in zip(bands, _stretches(polygon, bands), strict=True):
        middle = (band[0] + band[1]) / 2
        near = (low < band[1] + _NARROWEST_MM) & (high > band[0] - _NARROWEST_MM)
        edges = [holds.edges[n] for n in near.nonzero()[0].tolist()]
        gaps = np.maximum(np.abs(centres[:, 1] - middle) - (band[1] - middle), 0).round(1)
        within = (gaps <= reaches).nonzero()[0].tolist()
        props = sorted((gaps.item(n), holds.props[n], reaches.item(n)) for n in within)
        stops = _line_stops(edges, middle)
        stops += _column_stops(props, stops)
        marks = sorted(loaded | _peaks(edges, props, band))
        for start, end in stretches:
            own = _with_ends(stops, start, end, edges, middle)
            strips += [make_strip(band, own, marks)] if len(own) > 1 else []
    return sorted(strips, key=lambda strip: (strip.band, strip.positions[0]))


def _stretches(polygon: BaseGeometry, bands: list[Point]) -> list[list[Point]]:
    """For each band, from where to where its axis lies in the slab."""
    left, _, right, _ = polygon.bounds
    axes = np.reshape(
        [[(x, sum(band) / 2) for x in (left - 1, right + 1)] for band in bands], (-1, 2, 2)
    )
    inside = shapely.line_merge(shapely.intersection(polygon, shapely.linestrings(axes)))
    parts, owners = shapely.get_parts(inside, return_index=True)
    found: list[list[Point]] = [[] for _ in bands]
    for owner, (start, _, end, _) in zip(owners, shapely.bounds(parts).tolist(), strict=True):
        found[owner] += [(start, end)] if end - start > _SHORTEST_MM else []
    return found


def _without_small_holes(polygon: BaseGeometry) -> BaseGeometry:
    if isinstance(polygon, shapely.Polygon) and not polygon.interiors:
        return polygon

    def filled(part: shapely.Polygon) -> shapely.Polygon:
        wide = [h for h in part.interiors if h.bounds[3] - h.bounds[1] >= _NARROWEST_MM]
        return shapely.Polygon(part.exterior, wide)

    return shapely.union_all([filled(part) for part in shapely.get_parts(polygon)])


def _is_parallel(start: Point, end: Point) -> bool:
    return abs(end[1] - start[1]) < _PARALLEL * abs(end[0] - start[0])


def _bands(polygon: BaseGeometry, holds: Holds, bay_mm: float) -> list[Point]:
    """The slab is divided at beams, walls and lines of columns, and each bay into bands."""
    left, bottom, right, top = polygon.bounds
    width = min(max(bay_mm / BANDS_IN_BAY, BAND_WIDTHS_MM[0]), BAND_WIDTHS_MM[1])
    beams = [edge for edge in holds.edges if edge.supports and _is_parallel(edge.start, edge.end)]
    beams.sort(key=lambda edge: -round(abs(edge.end[0] - edge.start[0])))
    lines = [edge.start[1] for edge in beams] + [p.centre[1] for p in holds.props if p.bare]
    inner = thinned((y for y in lines if bottom + width / 2 < y < top - width / 2), 0.7 * width)
    webs = [(y, _web(beams, y, right - left)) for y in (bottom, *inner, top)]
    steps = _steps(polygon)
    bands: list[Point] = []
    for (low, below), (high, above) in pairwise(webs):
        faces = low + below / 2, high - above / 2
        bay = faces if faces[1] - faces[0] > _SHORTEST_MM else (low, high)
        bands += pairwise(_cuts(*bay, width, steps))
    return bands


def _web(beams: list[Edge], y: float, length: float) -> float:
    """The width of the beams on a line, if they run the slab's whole length."""
    near = [edge for edge in beams if abs(edge.start[1] - y) < SNAP_MM]
    covered = sum(abs(edge.end[0] - edge.start[0]) for edge in near)
    return min(edge.width_mm for edge in near) if covered > 0.9 * length else 0.0


def _steps(polygon: BaseGeometry) -> list[float]:
    """Where the slab's edges and openings run with the strips."""
    rings = shapely.get_rings(shapely.get_parts(polygon))
    sides = [side for ring in rings for side in pairwise(shapely.get_coordinates(ring).tolist())]
    return sorted(
        a[1] for a, b in sides if _is_parallel(a, b) and abs(b[0] - a[0]) >= _NARROWEST_MM
    )


def _cuts(low: float, high: float, width: float, steps: list[float]) -> list[float]:
    """A bay has an odd number of bands, so that one lies on its middle."""
    fewest = 2 * ceil(((high - low) / BAND_WIDTHS_MM[1] - 1.001) / 2) + 1
    count = max(min(2 * int((high - low) / width / 2 + 0.01) + 1, BANDS_IN_BAY), fewest)
    even = np.linspace(low, high, count + 1)[1:-1].tolist()
    wanted = [low, high, *(y for y in steps if low < y < high), *even]
    return thinned(wanted, min(_NARROWEST_MM, 0.99 * (high - low)))


def _crossing(edge: Edge, y: float) -> tuple[float, float] | None:
    """Where the edge crosses a strip's axis, and its skew."""
    (x0, y0), (x1, y1) = edge.start, edge.end
    if not min(y0, y1) <= y <= max(y0, y1) or y0 == y1:
        return None
    skew = (x1 - x0) / (y1 - y0)
    return x0 + skew * (y - y0), skew


def _reach(edge: Edge) -> Point:
    return min(edge.start[1], edge.end[1]), max(edge.start[1], edge.end[1])


def _line_stops(edges: list[Edge], y: float) -> list[Stop]:
    stops = []
    for edge in edges:
        crossing = _crossing(edge, y) if edge.supports else None
        if crossing and (stretch := hypot(1, crossing[1])) < 1 / _CROSSING:
            bearing = Bearing(
                position_mm=crossing[0],
                width_mm=edge.width_mm * stretch,
                direct=edge.direct,
                blocked_mm=inf if edge.under_wall else 0.0,
            )
            stops.append(Stop(bearing, crossing[1], edge.hinged, reach=_reach(edge)))
    return stops


def _column_stops(props: list[_Near], lines: list[Stop]) -> list[Stop]:
    """A column carries the bands that touch it. Those further off span between the same lines."""
    taken = sorted(stop.bearing.position_mm for stop in lines)
    stops = []
    for gap, prop, reach in props:
        touches = bool(prop.bare and gap <= prop.size_mm[1] / 2 + _SHORTEST_MM)
        clear = _NARROWEST_MM if touches else min(reach / 2, _SAME_LINE_MM)
        x = prop.centre[0]
        place = bisect(taken, x)
        beside = taken[max(place - 1, 0) : place + 1]
        if (touches or prop.below) and all(abs(x - other) > clear for other in beside):
            bearing = Bearing(
                position_mm=x,
                width_mm=prop.size_mm[0] * touches,
                direct=touches and prop.below,
                blocked_mm=prop.size_mm[1] / 2 * (touches and prop.above),
            )
            stops.append(Stop(bearing, column=touches))
            taken.insert(place, x)
    return stops


def _faces(bearing: Bearing) -> Point:
    return bearing.position_mm - bearing.width_mm / 2, bearing.position_mm + bearing.width_mm / 2


def _with_ends(
    stops: list[Stop], start: float, end: float, edges: list[Edge], y: float
) -> list[Stop]:
    """The stops from one edge of the slab to the other, each with its kind."""
    own: list[Stop] = []
    for stop in sorted(stops, key=lambda stop: stop.bearing.position_mm):
        low, high = _faces(stop.bearing)
        if high < start - _SHORTEST_MM or low > end + _SHORTEST_MM:
            continue
        if own and low - _faces(own[-1].bearing)[1] < _SHORTEST_MM:  # twin supports are one
            before = _faces(own.pop().bearing)
            low, high = min(low, before[0]), max(high, before[1])
        kind: Kind = "pinned" if stop.hinged else "continuous"
        bearing = replace(
            stop.bearing, position_mm=(low + high) / 2, width_mm=high - low, kind=kind
        )
        own.append(stop._replace(bearing=bearing))
    first, last = _end(own[:1], start, -1, edges, y), _end(own[-1:], end, 1, edges, y)
    if len(own) == 1:
        support = min(first[-1], last[-1], key=lambda stop: stop.bearing.kind == "continuous")
        return [*first[:-1], support, *last[:-1]]
    return [*first, *own[1:-1], *last[::-1]]


def _end(nearest: list[Stop], x: float, side: int, edges: list[Edge], y: float) -> list[Stop]:
    """The stop at an edge of the slab, then the nearest support if that is another."""
    crossings = [(edge, _crossing(edge, y)) for edge in edges if edge.shared]
    borders = [(edge, found[1]) for edge, found in crossings if found and abs(found[0] - x) < 5]
    goes_on = any(not edge.hinged for edge, _ in borders)
    for stop in nearest:
        bearing = stop.bearing
        overhang = side * (x - bearing.position_mm) - bearing.width_mm / 2
        if overhang < (_SHORTEST_MM if bearing.direct else _NARROWEST_MM):
            loose = stop.hinged or not (goes_on or bearing.direct or bearing.width_mm)
            kind: Kind = "pinned" if loose else "continuous" if goes_on else "restrained"
            return [stop._replace(bearing=replace(bearing, kind=kind))]
    kind = "continuous" if goes_on else "pinned" if borders else "free"
    return [Stop(Bearing(position_mm=x, kind=kind, direct=False, cut=goes_on)), *nearest]


def _peaks(edges: list[Edge], props: list[_Near], band: Point) -> set[float]:
    """Where the moment may peak within a span: beside columns and the ends of beams and walls."""
    tips = [tip for edge in edges if edge.supports for tip in (edge.start, edge.end)]
    near = [*tips, *(prop.centre for _, prop, _ in props)]
    return {x for x, y in near if band[0] - _NARROWEST_MM < y < band[1] + _NARROWEST_MM}
