"""The share of a slab's moment and shear that belongs to the beams lying in it."""

from collections.abc import Callable, Hashable

import numpy as np
import shapely
from scipy.sparse import csr_array

from renfort.analysis.fem.fields import FIELDS, V_X
from renfort.analysis.fem.plates import Plate
from renfort.analysis.fem.proximity import bounds
from renfort.analysis.fem.sheets import DECIMALS
from renfort.analysis.fem.structure import Structure
from renfort.arrays import Array, Indices

_SAMPLES = 8  # across the flange
# Nearest first, on both sides: at an edge the whole width is found on one side.
_OFFSETS = np.outer(np.arange(_SAMPLES) + 0.5, [1, -1]).ravel() / _SAMPLES
_INSIDE_MM = 3.0  # from a bar's ends, across which the slab's moments may jump


class Flanges:
    def __init__(self, structure: Structure, fields: Callable[[int], Array]) -> None:
        self._structure, self._fields = structure, fields
        panel, piece = structure.wires.panel_pieces
        slabs = np.flatnonzero(structure.sheets.is_slab[panel])
        order = slabs[np.argsort(piece[slabs], kind="stable")]
        self._panels = panel[order].tolist()
        self._bounds = bounds(piece[order], len(structure.wires.pieces)).tolist()
        self._operators: dict[Hashable, list[csr_array]] = {}

    def share(self, bar: Indices, distance: Array, width: Array) -> Array:
        """(moment or shear, column, station).

        The moment is the slab's over the width. The shear is taken as far as two thicknesses from
        the web: beyond that it is the slab's own, and its strips carry it.
        """
        structure, bars = self._structure, self._structure.bars
        share = np.clip(distance, _INSIDE_MM, bars.lengths[bar] - _INSIDE_MM) / bars.lengths[bar]
        start, end = structure.meshes.points[bars.nodes[bar].T]
        on_axis = start + share[:, None] * (end - start)
        pieces = set(bars.piece[bar].tolist())
        own = (self._panels[self._bounds[piece] : self._bounds[piece + 1]] for piece in pieces)
        panels = sorted(set().union(*own))
        plates = [structure.meshes.plates[panel] for panel in panels]
        # In each panel's axes: (panel, station, the station or the bar's three axes, xyz).
        world = np.empty((len(panels), len(bar), 4, 3))
        world[:, :, 0] = on_axis - structure.sheets.origins[panels, None]
        world[:, :, 1:] = bars.axes[bar]
        local = np.round(world @ structure.sheets.axes[panels, None].mT, DECIMALS) + 0.0
        width = width * bars.in_slab[bar]
        web = structure.lines.lines[bars.line[bar[0]]].section.width_mm
        key = (*plates, local.tobytes(), width.tobytes(), web)
        if key not in self._operators:
            self._operators[key] = _operators(plates, local, width, web)
        columns = self._fields(panels[0]).shape[2]
        parts = [
            operator @ self._fields(panel).reshape(operator.shape[1], columns)
            for panel, operator in zip(panels, self._operators[key], strict=True)
        ]
        return np.asarray(np.sum(parts, axis=0).reshape(2, len(bar), columns).mT)


def _operators(plates: list[Plate], local: Array, width: Array, web: float) -> list[csr_array]:
    """For each plate, from its nodes' fields to the stations' moments, then their shears."""
    offsets, step = np.outer(width, _OFFSETS), width[:, None] / _SAMPLES
    points = local[:, :, None, 0, :2] + offsets[:, :, None] * local[:, :, None, 2, :2]
    inside = shapely.intersects_xy(
        [[[plate.polygon]] for plate in plates], *np.moveaxis(points, 3, 0)
    )
    inside &= np.cumsum(inside, axis=0) == 1
    inside &= np.cumsum(inside.any(axis=0), axis=1) <= _SAMPLES
    operators = []
    for plate, spots, own, axes in zip(plates, points, inside, local[:, :, 1:], strict=True):
        near = np.clip(web / 2 + 2 * plate.panel.thickness_mm - abs(offsets) + step / 2, 0, step)
        nodes, shares = plate.shares(spots[own])
        station, sample = np.repeat(np.nonzero(own), nodes.shape[1], axis=1)
        x, y, upright = axes[station, 0, 0], axes[station, 0, 1], axes[station, 2, 2]
        moment = np.array([x * x, y * y, 2 * x * y]) * step[station, 0]
        weights = np.r_[moment, np.array([x, y]) * near[station, sample]] * upright * shares.ravel()
        field = np.arange(FIELDS)[:, None]
        places = (
            (station + len(width) * (field >= V_X)).ravel(),
            (FIELDS * nodes.ravel() + field).ravel(),
        )
        operators.append(
            csr_array((weights.ravel(), places), (2 * len(width), FIELDS * len(plate.nodes)))
        )
    return operators
