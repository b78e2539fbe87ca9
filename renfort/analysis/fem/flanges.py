"""The share of a slab's moment and shear that belongs to the beams lying in it."""

from collections.abc import Callable
from functools import lru_cache, partial
from itertools import pairwise

import numpy as np
import shapely
from scipy.sparse import csr_array

from renfort.analysis.fem.fields import FIELDS, V_X, Fields
from renfort.analysis.fem.locating import Locator
from renfort.analysis.fem.plates import Plate
from renfort.analysis.fem.proximity import bounds, ranges
from renfort.analysis.fem.sheets import DECIMALS
from renfort.analysis.fem.structure import Structure
from renfort.arrays import Array, Indices, Mask

_SAMPLES = 8  # across the flange
# Nearest first, on both sides: at an edge the whole width is found on one side.
_OFFSETS = np.outer(np.arange(_SAMPLES) + 0.5, [1, -1]).ravel() / _SAMPLES
_INSIDE_MM = 3.0  # from a bar's ends, across which the slab's moments may jump
_KEPT = 3000  # beams whose operators are kept, for like beams in like slabs


class Flanges:
    def __init__(self, structure: Structure, fields: Fields) -> None:
        self._structure, self._fields, self._columns = structure, fields.of, fields.columns
        panel, piece = structure.wires.panel_pieces
        slabs = np.flatnonzero(structure.sheets.is_slab[panel])
        order = slabs[np.argsort(piece[slabs], kind="stable")]
        self._panels = panel[order].tolist()
        self._bounds = bounds(piece[order], len(structure.wires.pieces)).tolist()
        self._operators = lru_cache(maxsize=_KEPT)(partial(_operators, fields.locator))

    def shares(self, bar: Indices, distance: Array, width: Array, limits: Indices) -> Array:
        """(moment or shear, column, station), for beams whose stations start at `limits`.

        The moment is the slab's over the width. The shear is taken as far as two thicknesses from
        the web: beyond that it is the slab's own, and its strips carry it.
        """
        structure, bars = self._structure, self._structure.bars
        width, pieces = width * bars.in_slab[bar], bars.piece[bar].tolist()
        beams = [
            (slice(first, stop), self._panels_along(pieces[first:stop]))
            for first, stop in pairwise(limits.tolist())
            if width[first:stop].any()
        ]
        shares = np.zeros((2, len(bar), self._columns))
        local, done = self._local(bar, distance, beams), 0
        for own, panels in beams:
            count = own.stop - own.start
            places = local[done : done + len(panels) * count]
            done += len(places)
            plates = tuple(structure.meshes.plates[panel] for panel in panels)
            web = structure.lines.lines[bars.line[bar[own.start]]].section.width_mm
            operators = self._operators(plates, places.tobytes(), width[own].tobytes(), web)
            for panel, operator in zip(panels, operators, strict=True):
                fields = self._fields(panel).reshape(operator.shape[1], self._columns)
                shares[:, own] += (operator @ fields).reshape(2, count, self._columns)
        return shares.mT

    def _panels_along(self, pieces: list[int]) -> list[int]:
        own = (self._panels[self._bounds[n] : self._bounds[n + 1]] for n in set(pieces))
        return sorted(set().union(*own))

    def _local(self, bar: Indices, distance: Array, beams: list[tuple[slice, list[int]]]) -> Array:
        """Each beam's stations in each of its panels' axes: the point, then the bar's axes."""
        structure, bars = self._structure, self._structure.bars
        share = np.clip(distance, _INSIDE_MM, bars.lengths[bar] - _INSIDE_MM) / bars.lengths[bar]
        start, end = structure.meshes.points[bars.nodes[bar].T]
        on_axis = start + share[:, None] * (end - start)
        pairs = [(panel, own.start, own.stop) for own, panels in beams for panel in panels]
        panel, first, stop = np.array(pairs, dtype=np.int64).reshape(-1, 3).T
        pair, station = ranges(first, stop)
        world = np.empty((len(station), 4, 3))
        world[:, 0] = on_axis[station] - structure.sheets.origins[panel[pair]]
        world[:, 1:] = bars.axes[bar[station]]
        return np.asarray(np.round(world @ structure.sheets.axes[panel].mT[pair], DECIMALS) + 0.0)


def _operators(
    locator: Callable[[Plate], Locator],
    plates: tuple[Plate, ...],
    places: bytes,
    widths: bytes,
    web: float,
) -> list[csr_array]:
    """For each plate, from its nodes' fields to the stations' moments, then their shears."""
    width = np.frombuffer(widths)
    local = np.frombuffer(places).reshape(len(plates), len(width), 4, 3)
    offsets, step = np.outer(width, _OFFSETS), width[:, None] / _SAMPLES
    points = local[:, :, None, 0, :2] + offsets[:, :, None] * local[:, :, None, 2, :2]
    operators = []
    for plate, spots, own, axes in zip(
        plates, points, _sampled(plates, points), local, strict=True
    ):
        near = np.clip(web / 2 + 2 * plate.panel.thickness_mm - abs(offsets) + step / 2, 0, step)
        nodes, shares = locator(plate).shares(spots[own])
        station, count = own.nonzero()[0], len(plate.nodes)
        pairs, pair = np.unique((count * station[:, None] + nodes).ravel(), return_inverse=True)
        for_moment = np.bincount(pair, (shares * step[station]).ravel()).astype(float)
        for_shear = np.bincount(pair, (shares * near[own, None]).ravel()).astype(float)
        operators.append(_operator(*np.divmod(pairs, count), for_moment, for_shear, axes, count))
    return operators


def _sampled(plates: tuple[Plate, ...], points: Array) -> Mask:
    """(plate, station, offset): each station's nearest points that lie in a plate, each once."""
    polygons = np.array([plate.polygon for plate in plates])[:, None, None]
    shapely.prepare(polygons)
    inside = shapely.intersects_xy(polygons, points[..., 0], points[..., 1])
    inside &= inside.cumsum(axis=0) == 1
    return np.asarray(inside & (inside.any(axis=0).cumsum(axis=1) <= _SAMPLES))


def _operator(
    station: Indices, node: Indices, for_moment: Array, for_shear: Array, axes: Array, nodes: int
) -> csr_array:
    """From the widths that each node stands for at each station, in ascending order."""
    x, y, upright = axes[station, 1, 0], axes[station, 1, 1], axes[station, 3, 2]
    moments = np.array([x * x, y * y, 2 * x * y]) * (for_moment * upright)
    shears = np.array([x, y]) * (for_shear * upright)
    fields, starts = FIELDS * node[:, None] + np.arange(FIELDS), bounds(station, len(axes))
    weights = np.concatenate([moments.T, shears.T], axis=None)
    columns = np.concatenate([fields[:, :V_X], fields[:, V_X:]], axis=None)
    rows = np.concatenate([len(moments) * starts, moments.size + len(shears) * starts[1:]])
    return csr_array((weights, columns, rows), (2 * len(axes), FIELDS * nodes))
