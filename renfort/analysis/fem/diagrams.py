"""Internal forces and movements along the lines, exact between nodes."""

from functools import cached_property

import numpy as np

from renfort.analysis.envelopes import AXIAL, MOMENT, MOMENT_MINOR, SHEAR, SHEAR_MINOR, TORSION
from renfort.analysis.fem import frames
from renfort.analysis.fem.flanges import Flanges
from renfort.analysis.fem.loading import Loading
from renfort.analysis.fem.proximity import bounds
from renfort.analysis.fem.structure import Structure
from renfort.analysis.skeleton import TOLERANCE_MM
from renfort.arrays import Array, Indices, Mask

_CHUNK = 8000  # bars at once, to bound the memory


class Diagrams:
    def __init__(
        self, structure: Structure, loading: Loading, displacements: Array, flanges: Flanges
    ) -> None:
        self._structure, self._bars, self._loads = structure, structure.bars, loading.on_bars
        self._displacements, self._flanges = displacements, flanges
        self._load_bounds = bounds(self._loads.bar, len(self._bars.line))
        # What goes through a rigid joint is not known: its bars borrow from their neighbours.
        self._flexible = structure.flexible

    def bars_of(self, element_id: str) -> Indices:
        lines = self._structure.lines.of_element[element_id]
        first, stop = self._structure.line_bounds[list(lines)]
        return np.asarray(first + np.flatnonzero(self._flexible[first:stop]))

    def _moves(self, first: int, stop: int) -> Array:
        moves = self._structure.transform[12 * first : 12 * stop] @ self._displacements
        return np.asarray(moves.reshape(stop - first, 12, self._displacements.shape[1]))

    @cached_property
    def _end_forces(self) -> tuple[Array, Array]:
        """What acts on each bar's start, and the force along z on its far end."""
        bars, loads = self._bars, self._loads
        count, wanted = len(bars.line), [0, 1, 2, 3, 4, 5, 8]
        forces = np.empty((count, len(wanted), self._displacements.shape[1]))
        for first in range(0, count, _CHUNK):
            stop = min(first + _CHUNK, count)
            matrices = frames.stiffness(bars.lengths[first:stop], bars.rigidities[first:stop])
            forces[first:stop] = matrices[:, wanted] @ self._moves(first, stop)
        nodal = frames.nodal_loads(loads, bars.lengths)[:, wanted]
        np.subtract.at(forces.transpose(0, 2, 1), (loads.bar, loads.column), nodal)
        return forces[:, :6], forces[:, 6]

    @cached_property
    def _smooth(self) -> Mask:
        """For each bar, whether it goes on into the next with nothing but a slab acting between."""
        structure, bars = self._structure, self._bars
        joint_of, (panel, point) = structure.joint_of, structure.wires.panel_points
        ends = joint_of[bars.nodes[self._flexible]].ravel()
        plain = np.bincount(ends, minlength=len(structure.joints)) == 2
        plain[joint_of[structure.wires.marks]] = False
        plain[joint_of[structure.springs.nodes]] = False
        plain[joint_of[point[~structure.sheets.is_slab[panel]]]] = False
        in_slab = np.zeros(len(plain), dtype=bool)
        in_slab[joint_of[point]] = True
        chosen = np.flatnonzero(self._flexible)
        here, after = chosen[:-1], chosen[1:]
        joint = joint_of[bars.nodes[here, 1]]
        smooth = np.zeros(len(bars.line), dtype=bool)
        pierces = in_slab[joint] & ~(bars.in_slab[here] | bars.in_slab[after])
        smooth[here] = plain[joint] & (bars.line[here] == bars.line[after]) & ~pierces
        return smooth

    @cached_property
    def _spread(self) -> Array:
        """(bar, column): a slab's forces on a beam's nodes, as the even load they stand for."""
        bars, (starts, far) = self._bars, self._end_forces
        chosen = np.flatnonzero(self._flexible)
        here, after = (side[self._smooth[chosen[:-1]]] for side in (chosen[:-1], chosen[1:]))
        tributary = (bars.lengths[here] + bars.lengths[after]) / 2
        intensity = (far[here] + starts[after, 2]) / tributary[:, None]
        spread, weights = np.zeros_like(far), np.zeros(len(far))
        for side in (here, after):
            spread[side] += intensity * tributary[:, None]
            weights[side] += tributary
        return np.asarray(spread * (bars.in_slab / np.maximum(weights, 1e-9))[:, None])

    def jumps(self, element_id: str) -> Array:
        bars = self.bars_of(element_id)[:-1]
        return np.asarray(self._bars.positions[bars[~self._smooth[bars]], 1])

    def _locate(self, element_id: str, positions: Array) -> tuple[Indices, Array]:
        """Each station's bar, and its distance from that bar's start."""
        own = self.bars_of(element_id)
        start, end = self._bars.positions[own].T
        before = np.append(positions[1:] == positions[:-1], True)[: len(positions)]
        nudged = positions + np.where(before, -TOLERANCE_MM, TOLERANCE_MM)
        after = np.minimum(np.searchsorted(end, nudged), len(own) - 1)
        place = np.where(before, np.maximum(np.searchsorted(start, nudged) - 1, 0), after)
        share = (np.clip(positions, start[0], end[-1]) - start[place]) / (end - start)[place]
        return own[place], share * self._bars.lengths[own[place]]

    @cached_property
    def _kinks(self) -> Mask:
        """(bar, side): the pinned ends of beams under a slab that keeps its moment there."""
        structure, releases = self._structure, self._structure.releases
        count = structure.plate_bounds[0]
        in_slab = np.repeat(structure.sheets.is_slab, np.diff(structure.plate_bounds))
        stiff = np.setdiff1d(count + np.flatnonzero(in_slab), releases.ends)
        pinned = np.isin(np.arange(count), releases.ends[releases.directions[:, 4] == 1])
        pinned &= np.isin(structure.end_joint[:count], structure.end_joint[stiff])
        return np.asarray(pinned.reshape(-1, 2) & self._bars.in_slab[:, None])

    def forces(self, element_id: str, positions: Array, flange_mm: Array | float) -> Array:
        """Beside a kink, beam and slab trade shear as the mesh has it, but their moment is sound.

        So the shear there is at least the slope of that moment over two elements.
        """
        forces, own = self._forces(element_id, positions, flange_mm), self.bars_of(element_id)
        for place, side in np.argwhere(self._kinks[own] & np.any(flange_mm)).tolist():
            further = own[np.clip(place + 1 - 2 * side, 0, len(own) - 1)]
            pin, middle = self._bars.positions[own[place], [side, 1 - side]]
            far = self._bars.positions[further, 1 - side]
            ends = np.sort([pin, far])
            near = np.flatnonzero((positions > ends[0]) & (positions < ends[1]))
            if len(near) and self._smooth[min(own[place], further)] and far != middle:
                width = np.broadcast_to(flange_mm, len(positions))[near[0]]
                slope = np.diff(self._forces(element_id, ends, width)[MOMENT]) / np.ptp(ends)
                shear = forces[SHEAR][:, near]
                weight = np.minimum((positions[near] - far) / (middle - far), 1)
                forces[SHEAR][:, near] += weight * (slope - shear) * (shear * slope < slope**2)
        return forces

    def _forces(self, element_id: str, positions: Array, flange_mm: Array | float) -> Array:
        bars = self._bars
        bar, distance = self._locate(element_id, positions)
        fx, fy, fz, mx, my, mz = self._end_forces[0][bar].transpose(1, 2, 0)
        (px, py, pz), (_, ly, lz) = self._loads_before(bar, distance)
        forces = np.empty((6, *fx.shape))
        forces[AXIAL], forces[TORSION] = fx + px, -mx
        forces[SHEAR], forces[MOMENT] = fz + pz, my + fz * distance + lz
        forces[SHEAR_MINOR], forces[MOMENT_MINOR] = -fy - py, mz - fy * distance - ly
        if bars.in_slab[bar].any():
            spread, length = self._spread[bar].T, bars.lengths[bar]
            forces[SHEAR] += spread * (distance - length / 2)
            forces[MOMENT] += spread * distance * (distance - length) / 2
            if np.any(flange_mm):
                width = np.broadcast_to(flange_mm, len(bar))
                forces[[MOMENT, SHEAR]] += self._flanges.share(bar, distance, width)
            forces[MOMENT] += forces[AXIAL] * bars.eccentricity[bar]
            forces[AXIAL] *= bars.eccentricity[bar] == 0
        return forces

    def _loads_before(self, bar: Indices, distance: Array) -> Array:
        """(force or moment, xyz, column, station), of the loads from the bar's start."""
        loads = self._loads
        own = slice(self._load_bounds[bar.min()], self._load_bounds[bar.max() + 1])
        load, station = np.nonzero(loads.bar[own, None] == bar)
        load = load + own.start
        start, end = loads.extent[load].T
        covered = np.clip(distance[station] - start, 0, end - start)
        first, last = loads.intensity[load].transpose(1, 2, 0)
        gain = (last - first) * covered / np.maximum(end - start, 1e-9)
        force = covered * (first + gain / 2)
        moment = force * (distance[station] - start) - covered**2 * (first / 2 + gain / 3)
        sums = np.zeros((self._displacements.shape[1], len(bar), 6))
        np.add.at(sums, (loads.column[load], station), np.concatenate([force, moment]).T)
        return sums.transpose(2, 0, 1).reshape(2, 3, *sums.shape[:2])

    def displacements(self, element_id: str, positions: Array) -> Array:
        bars, loads = self._bars, self._loads
        bar, distance = self._locate(element_id, positions)
        first, stop = int(bar.min()), int(bar.max()) + 1
        shapes = frames.shape_functions(distance, bars.lengths[bar])
        local = shapes @ self._moves(first, stop)[bar - first]
        own = slice(self._load_bounds[first], self._load_bounds[stop])
        load, station = np.nonzero(loads.bar[own, None] == bar)
        sag = frames.clamped_deflection(bars, loads, load + own.start, distance[station])
        np.add.at(local.transpose(0, 2, 1), (station, loads.column[own][load]), sag)
        return np.asarray((bars.axes[bar].mT @ local).transpose(1, 2, 0))
