"""Where the weight of things that prop nothing comes down: partitions, coverings, fittings."""

from collections import defaultdict
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.batches import shapes_of
from renfort.analysis.joining.bodies import GAP_MM, Body
from renfort.analysis.joining.roles import HEADROOM_MM
from renfort.analysis.points import ahead, dot_2d
from renfort.analysis.space import cell_centres, from_plan, lift, polygons, vector
from renfort.arrays import Array, Vector

CELL_MM = 500.0
FINISH_MM = 353.0  # a beam this little below a slab's top takes a wall that stands over it


class Share(NamedTuple):
    """A share of a load: over an area in plan, or else along a line."""

    receiver: Body | None  # None is the bare ground
    fraction: float
    start: Vector
    end: Vector
    plan: BaseGeometry | None = None


class Ballast:
    def __init__(self, receivers: list[Body]) -> None:
        self.receivers = receivers
        self._known = set(receivers)

    @cached_property
    def _index(self) -> shapely.STRtree:
        return shapely.STRtree([body.plan for body in self.receivers])

    @cached_property
    def _lowest(self) -> float:
        return min((body.low for body in self.receivers), default=0.0)

    def shares(self, body: Body, plan: BaseGeometry | None = None) -> list[Share]:
        """For a load on the whole body, or on the part `plan` of a covering."""
        if body.form == "wall":
            return self._wall(body)
        return self._covering(body, body.plan if plan is None else plan)

    def _touched(self, body: Body) -> list[Body]:
        return [other for other in body.touches if other in self._known]

    def _under(self, shape: BaseGeometry, reach: float, height: float) -> list[Body]:
        near = np.sort(self._index.query(shape, "dwithin", reach))
        return [self.receivers[i] for i in near if self.receivers[i].low < height + GAP_MM]

    def _wall(self, body: Body) -> list[Share]:
        """Storey by storey and cell by cell, since openings and gables make it uneven."""
        frame = body.element.frame

        def upright(points: Array) -> Array:
            world = lift(points, frame)
            return np.column_stack([(world - body.start)[:, :2] @ body.direction, world[:, 2]])

        face = shapely.transform(body.face, upright)
        floors = {round(o.high) for o in self._touched(body) if not o.upright and not o.sloping}
        inside = sorted(z for z in floors if body.low + 600 < z < body.high - 600)
        middles = cell_centres(0.0, body.length, CELL_MM)
        half = body.length / len(middles) / 2
        shares = []
        for low, high in pairwise([body.low, *inside, body.high]):
            cells = shapely.box(middles - half, [low], middles + half, [high])
            fractions = shapely.area(shapely.intersection(cells, face)) / face.area
            under = self._under(body.plan, GAP_MM, low)
            feet = [_on(body, at, low) for at in middles.tolist()]
            flat = np.asarray(shapely.points(feet))[:, None]
            gaps = shapely.distance(flat, shapes_of(other.plan for other in under)).tolist()
            takers = [self._taker(body, under, *foot) for foot in zip(feet, gaps, strict=True)]
            keys = list(zip(takers, np.round(fractions * len(middles), 3).tolist(), strict=True))
            for (taker, _), group in groupby(range(len(middles)), key=keys.__getitem__):
                run = list(group)
                start, end = float(middles[run[0]] - half), float(middles[run[-1]] + half)
                fraction = float(fractions[run].sum())
                shares.append(Share(taker, fraction, _on(body, start, low), _on(body, end, low)))
        return [share for share in shares if share.fraction > 0]

    def _taker(
        self, body: Body, under: list[Body], point: Vector, gaps: list[float]
    ) -> Body | None:
        """The highest thing under a point of a wall's foot; a beam rather than its slab."""
        ranked = [
            (_rank(body, other, point, gap), -order, other)
            for order, (other, gap) in enumerate(zip(under, gaps, strict=True))
            if gap < body.half_width + GAP_MM
        ]
        if ranked:
            return max(ranked, key=lambda item: item[:2])[2]
        stacked = any(other.low < body.low - GAP_MM for other in body.touching("wall"))
        if stacked or point[2] < self._lowest + HEADROOM_MM:
            return None
        flat = shapely.Point(point[:2])
        return min(self._touched(body), key=lambda o: round(o.plan.distance(flat)), default=None)

    def _covering(self, body: Body, plan: BaseGeometry) -> list[Share]:
        """On the beams and walls that it lies on, if they bear no slab; else on the slabs below."""
        lines = [o for o in self._touched(body) if o.form != "slab" and o.low < body.high - 1]
        own = [line for line in lines if not line.upright and not self._bears_slab(line)]
        floors = [o for o in self._touched(body) if o.form == "slab" and o.low < body.low]
        shares, rest = [], plan
        if floors or not own:
            under = [o for o in self._under(plan, 0.0, body.low) if o.form == "slab"]
            for slab in sorted(under, key=lambda slab: -round(slab.high)):
                covered = rest & slab.plan
                if covered.area > 1e-3 * plan.area and (slab in floors or not _hangs(lines, slab)):
                    shares.append(
                        Share(slab, covered.area / plan.area, slab.start, slab.start, covered)
                    )
                    rest = rest - slab.plan
        left = 1 - sum(share.fraction for share in shares)
        if shares and left < 1e-3:
            return [share._replace(fraction=share.fraction / (1 - left)) for share in shares]
        takers = own + [line for line in lines if line.form == "wall"] or lines
        takers = takers or [share.receiver for share in shares if share.receiver]
        takers = takers or sorted(self._under(plan, GAP_MM, body.low), key=lambda o: -o.high)[:1]
        return shares + _to_nearest(body, rest, takers, left)

    def _bears_slab(self, line: Body) -> bool:
        return any(slab in self._known for slab in line.touching("slab"))


def _hangs(lines: list[Body], slab: Body) -> bool:
    """Whether walls or columns hold a covering a storey above a slab."""
    return any(line.upright and line.high > slab.high + HEADROOM_MM for line in lines)


def _on(wall: Body, along: float, height: float) -> Vector:
    return (*ahead(wall.start, wall.direction, along), height)


def _rank(wall: Body, other: Body, point: Vector, gap: float) -> int:
    top = min(other.heights(point)[1], point[2])
    along = other.form in ("beam", "wall") and abs(dot_2d(other.direction, wall.direction)) > 0.9
    directly = gap < wall.half_width / 2
    return round(top + FINISH_MM * bool(along and directly) - gap - 2 * (other.form != "slab"))


def _to_nearest(body: Body, plan: BaseGeometry, takers: list[Body], total: float) -> list[Share]:
    """Each cell of an area goes to the nearest of the takers."""
    points, areas = _cells(body, plan)
    middle = vector(np.append(areas @ points / areas.sum(), body.low))
    if not takers:
        return [Share(None, total, middle, middle)]
    flat = np.asarray(shapely.points(points))[:, None]
    gaps = shapely.distance(flat, shapes_of(taker.plan for taker in takers))
    nearest = gaps < gaps.min(axis=1, keepdims=True) + 3
    weights = nearest * (total * areas / areas.sum() / nearest.sum(axis=1))[:, None]
    shares = []
    for taker, column in zip(takers, weights.T, strict=True):
        cells = np.flatnonzero(column)
        if taker.form in ("beam", "wall"):
            shares += _along(taker, points[cells], column[cells])
        else:
            ends = [(x, y, min(taker.high, body.high)) for x, y in points[cells].tolist()]
            parts = column[cells].tolist()
            shares += [Share(taker, w, at, at) for w, at in zip(parts, ends, strict=True)]
    return shares


def _along(taker: Body, points: Array, weights: Array) -> list[Share]:
    count = len(cell_centres(0.0, taker.length, 2 * CELL_MM))
    step = taker.length / count
    sums: dict[int, float] = defaultdict(float)
    for point, weight in zip(points.tolist(), weights.tolist(), strict=True):
        sums[min(max(int(taker.along(point) / step + 1e-6), 0), count - 1)] += weight
    shares = []
    for cell, weight in sorted(sums.items()):
        ends = (ahead(taker.start, taker.direction, at * step) for at in (cell, cell + 1))
        start, end = ((*point, taker.heights(point)[1]) for point in ends)
        shares.append(Share(taker, weight, start, end))
    return shares


def _cells(body: Body, plan: BaseGeometry) -> tuple[Array, Array]:
    """The middles in plan and the areas of the cells of a grid on the element's own axes."""
    if body.form != "slab" or not polygons(plan):
        middles = np.array(body.samples if body.form == "beam" else [body.start[:2]])
        return middles, np.ones(len(middles))
    frame = body.element.frame
    local = from_plan(plan, frame)
    x0, y0, x1, y1 = local.bounds
    size = max(CELL_MM / 2, np.sqrt((x1 - x0) * (y1 - y0) / 4000))
    xs, ys = cell_centres(x0, x1, size), cell_centres(y0, y1, size)
    x, y = (grid.ravel() for grid in np.meshgrid(xs, ys))
    dx, dy = (x1 - x0) / len(xs) / 2, (y1 - y0) / len(ys) / 2
    cells = shapely.box(x - dx, y - dy, x + dx, y + dy)
    shapely.prepare(local)
    cells = cells[shapely.intersects(local, cells)]
    cut = ~shapely.covers(local, cells)
    cells[cut] = shapely.intersection(cells[cut], local)
    cells = cells[shapely.area(cells) > 0]
    return lift(shapely.get_coordinates(shapely.centroid(cells)), frame)[:, :2], shapely.area(cells)
