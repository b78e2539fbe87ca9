"""The share of a slab's moment and shear that belongs to the beams lying in it."""

from collections.abc import Callable, Hashable

import numpy as np
import shapely
from scipy.sparse import csr_array

from renfort.analysis.fem.proximity import bounds
from renfort.analysis.fem.structure import Structure
from renfort.arrays import Array, Indices, Mask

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
        self._samplers: dict[Hashable, tuple[Mask, csr_array]] = {}

    def share(self, bar: Indices, distance: Array, width: Array) -> Array:
        """(moment or shear, column, station): the slab's moment over the width, and its shear as
        far as two thicknesses from the web. Beyond that the slab's strips carry the shear.
        """
        structure, bars = self._structure, self._structure.bars
        share = np.clip(distance, _INSIDE_MM, bars.lengths[bar] - _INSIDE_MM) / bars.lengths[bar]
        start, end = structure.meshes.points[bars.nodes[bar].T]
        on_axis, offsets = start + share[:, None] * (end - start), np.outer(width, _OFFSETS)
        points = on_axis[:, None] + offsets[:, :, None] * bars.axes[bar, None, 1]
        pieces = set(bars.piece[bar].tolist())
        panels = sorted(
            {n for p in pieces for n in self._panels[self._bounds[p] : self._bounds[p + 1]]}
        )
        samplers = [self._sampler(panel, points.reshape(-1, 3)) for panel in panels]
        inside = np.array([found for found, _ in samplers]).reshape(-1, *offsets.shape)
        inside &= (np.cumsum(inside, axis=0) == 1) & (bars.in_slab[bar, None])
        inside &= np.cumsum(inside.any(axis=0), axis=1) <= _SAMPLES
        step = width[:, None] / _SAMPLES
        web = structure.lines.lines[bars.line[bar[0]]].section.width_mm
        parts = []
        for panel, (_, sampler), own in zip(panels, samplers, inside, strict=True):
            reach = web / 2 + 2 * structure.sheets.panels[panel].thickness_mm
            widths = np.stack(
                [own * step, own * np.clip(reach - abs(offsets) + step / 2, 0, step)], axis=1
            )
            parts.append(self._integrate(panel, bar, sampler, widths))
        return np.asarray(np.sum(parts, axis=0))

    def _integrate(self, panel: int, bar: Indices, sampler: csr_array, widths: Array) -> Array:
        fields = self._fields(panel)
        values = (sampler @ fields.reshape(len(fields), -1)).reshape(len(bar), len(_OFFSETS), -1)
        sums = (widths @ values).reshape(len(bar), 2, *fields.shape[1:])
        turned = self._structure.bars.axes[bar] @ self._structure.sheets.axes[panel].T
        x, y, upright = turned[:, 0, 0], turned[:, 0, 1], turned[:, 2, 2]
        moment = np.einsum("fs,sfc->cs", [x * x, y * y, 2 * x * y], sums[:, 0, :3])
        shear = np.einsum("fs,sfc->cs", [x, y], sums[:, 1, 3:])
        return np.asarray(np.stack([moment, shear]) * upright)

    def _sampler(self, panel: int, points: Array) -> tuple[Mask, csr_array]:
        plate = self._structure.meshes.plates[panel]
        flat = np.round(self._structure.sheets.flat(panel, points), 2) + 0.0
        key = (plate, flat.tobytes())
        if key not in self._samplers:
            inside = shapely.intersects_xy(plate.polygon, *flat.T)
            rows = np.flatnonzero(inside)
            spread = csr_array(
                (np.ones(len(rows)), (rows, np.arange(len(rows)))), (len(flat), len(rows))
            )
            self._samplers[key] = inside, spread @ plate.interpolation(flat[inside])
        return self._samplers[key]
