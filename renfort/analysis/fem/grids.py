"""The grid that a panel's nodes follow: lines through its supports, evenly divided between."""

from bisect import bisect, insort
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from math import ceil

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.fem.proximity import norm, spacing
from renfort.arrays import Array, Indices, Mask

SLAB_DIVISIONS = 8  # across a bay
SLAB_SIZES_MM = (200.0, 750.0)
WALL_DIVISIONS = 3
WALL_SIZES_MM = (400.0, 1000.0)
# A slab with this share of skew edges has smaller elements, since triangles are less accurate. So
# has a clamped one: its edge moment is read at the nodes, where lumped loads understate it.
_SKEW_SHARE, _FINER = 0.2, 2 / 3
_PARALLEL = 0.02  # the slope within which a piece follows the grid


@dataclass(frozen=True, slots=True)
class Grid:
    size_mm: float
    bay_mm: float
    lines: tuple[Array, Array]  # the x, then the y coordinates

    def cuts(self, start: Array, end: Array) -> Array:
        """Where to divide a piece, from 0 to 1, without its ends."""
        run = np.abs(end - start)
        axis = int(run[1] > run[0])
        if run[1 - axis] >= _PARALLEL * run[axis]:
            return even_cuts(float(norm(run)), self.size_mm)
        shares = np.sort((self.lines[axis] - start[axis]) / (end - start)[axis])
        clear = 0.3 * self.size_mm / run[axis]
        return np.asarray(shares[(shares > clear) & (shares < 1 - clear)])


def even_cuts(length: float, size: float) -> Array:
    count = max(ceil(length / size - 0.21), 1)
    if count > 2:  # an even number puts a node at mid-span
        count = 2 * ceil(length / size / 2 - 0.16)
    return np.arange(1, count) / count


def thinned(candidates: Iterable[float], gap: float) -> list[float]:
    """Ascending, those that are not too near an earlier one."""
    kept: list[float] = []
    for value in candidates:
        place = bisect(kept, value)
        if all(abs(value - other) >= gap for other in kept[max(place - 1, 0) : place + 1]):
            insort(kept, value)
    return kept


def bay_width(polygon: BaseGeometry, pieces: Array, columns: Array) -> float:
    """The width of the narrower bays, between beams, walls, edges or columns."""
    cells = shapely.get_parts(shapely.polygonize(np.asarray(shapely.linestrings(pieces))))
    cells = cells[shapely.intersects(polygon, shapely.point_on_surface(cells))]
    cells = np.array(
        [shapely.Polygon(cell.exterior) for cell in cells] if len(cells) else [polygon]
    )
    areas, extents = shapely.area(cells), shapely.bounds(cells)
    widths = np.minimum(
        (extents[:, 2:] - extents[:, :2]).min(axis=1), 4 * areas / shapely.length(cells)
    )
    bay = np.quantile(widths, 0.2, weights=areas, method="inverted_cdf")
    if len(columns) > 1:
        bay = min(bay, np.median(spacing(columns)))
    return float(bay)


def element_size(bay_mm: float, pieces: Array, is_slab: bool, clamped: bool) -> float:
    if not is_slab:
        return float(np.clip(bay_mm / WALL_DIVISIONS, *WALL_SIZES_MM))
    run = np.abs(pieces[:, 1] - pieces[:, 0])
    skew = run.min(axis=1) > _PARALLEL * run.max(axis=1)
    finer = _FINER if clamped or norm(run[skew]).sum() > _SKEW_SHARE * norm(run).sum() else 1.0
    return float(
        np.clip(finer * bay_mm / SLAB_DIVISIONS, SLAB_SIZES_MM[0], finer * SLAB_SIZES_MM[1])
    )


def grid_lines(
    polygon: BaseGeometry, points: Array, pieces: Indices, held: Mask, loads: Array, size: float
) -> tuple[Array, Array]:
    """Lines go first through beams and walls, then columns, edges, corners and line loads."""
    ends = points[pieces]
    run = np.abs(ends[:, 1] - ends[:, 0])
    order = np.lexsort((-np.round(run.max(axis=1)), ~held))
    order = order[run[order].max(axis=1) > size / 4]  # shorter pieces only draw a curve
    alone = np.setdiff1d(np.arange(len(points)), pieces)
    lines = []
    for axis in (0, 1):
        across = order[run[order, axis] < _PARALLEL * run[order, 1 - axis]]
        supports, edges = ends[across[held[across]], 0], ends[across[~held[across]], 0]
        on_axis = loads[np.abs(loads[:, 1, axis] - loads[:, 0, axis]) < size / 2, 0]
        limits = np.reshape(polygon.bounds, (2, 2))
        joints = points[np.bincount(pieces.ravel(), minlength=len(points)) > 2]
        wanted = np.concatenate([supports, points[alone], limits, edges, joints, on_axis])
        keys = thinned(np.clip(wanted[:, axis], *limits[:, axis]).tolist(), 0.55 * size)
        between = [a + (b - a) * even_cuts(b - a, size) for a, b in pairwise(keys)]
        lines.append(np.sort(np.concatenate([keys, *between])))
    return lines[0], lines[1]
