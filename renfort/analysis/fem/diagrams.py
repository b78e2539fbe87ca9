"""Internal forces and movements along the lines, exact between nodes, for many elements at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from renfort.analysis.drafts import AXIAL, MOMENT, MOMENT_MINOR, SHEAR, SHEAR_MINOR, TORSION
from renfort.analysis.fem import frames
from renfort.analysis.fem.flanges import Flanges
from renfort.analysis.fem.loading import Loading
from renfort.analysis.fem.proximity import bounds, ranges
from renfort.analysis.fem.structure import Structure
from renfort.analysis.skeleton import TOLERANCE_MM
from renfort.analysis.stations import joined, parted
from renfort.arrays import Array, Indices, Mask


class Cuts(NamedTuple):
    """Where one element's forces are wanted.

    Positions ascend. One given twice is just before a jump, then just after it; given once, it is
    after, unless it is the last. Moment and shear include the share of the slab over the whole
    width `flange_mm`.
    """

    element_id: str
    position_mm: Array
    flange_mm: Array | float = 0.0


@dataclass(frozen=True, slots=True)
class _Places:
    """The bars of some elements, and their stations end to end."""

    bars: Indices
    bounds: Indices  # of each element's stations
    place: Indices  # of each station's bar, in `bars`
    distance: Array  # from that bar's start


class Diagrams:
    def __init__(
        self, structure: Structure, loading: Loading, displacements: Array, flanges: Flanges
    ) -> None:
        self._structure, self._bars, self._loads = structure, structure.bars, loading.on_bars
        self._displacements, self._flanges = displacements, flanges
        self._load_bounds = bounds(self._loads.bar, len(self._bars.line))
        # What goes through a rigid joint is not known: its bars borrow from their neighbours.
        self._flexible = np.flatnonzero(structure.flexible)
        self._line_bounds = np.searchsorted(self._flexible, structure.line_bounds).tolist()

    def _extent(self, element_id: str) -> tuple[int, int]:
        """Among the flexible bars."""
        first, stop = self._structure.lines.of_element[element_id]
        return self._line_bounds[first], self._line_bounds[stop]

    def bars_of(self, element_id: str) -> Indices:
        return self._flexible[slice(*self._extent(element_id))]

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
        here, after = self._flexible[:-1], self._flexible[1:]
        joint = joint_of[bars.nodes[here, 1]]
        smooth = np.zeros(len(bars.line), dtype=bool)
        pierces = in_slab[joint] & ~(bars.in_slab[here] | bars.in_slab[after])
        smooth[here] = plain[joint] & (bars.line[here] == bars.line[after]) & ~pierces
        return smooth

    @cached_property
    def _kinks(self) -> dict[str, list[tuple[int, int]]]:
        """The pinned ends of beams under a slab that keeps its moment there: bar and side."""
        structure, releases = self._structure, self._structure.releases
        count = structure.plate_bounds[0]
        in_slab = np.repeat(structure.sheets.is_slab, np.diff(structure.plate_bounds))
        stiff = np.setdiff1d(count + np.flatnonzero(in_slab), releases.ends, assume_unique=True)
        pinned = np.unique(
            releases.ends[(releases.directions[:, 4] == 1) & (releases.ends < count)]
        )
        pinned = pinned[np.isin(structure.end_joint[pinned], structure.end_joint[stiff])]
        found: dict[str, list[tuple[int, int]]] = {}
        for end in pinned[(self._bars.in_slab & structure.flexible)[pinned // 2]].tolist():
            line = structure.lines.lines[self._bars.line[end // 2]]
            found.setdefault(line.element_id, []).append(divmod(end, 2))
        return found

    def jumps(self, element_id: str) -> Array:
        bars = self.bars_of(element_id)[:-1]
        return np.asarray(self._bars.positions[bars[~self._smooth[bars]], 1])

    def forces(self, wanted: Sequence[Cuts]) -> list[Array]:
        """Beside a kink, beam and slab trade shear as the mesh has it, but their moment is sound.

        So the shear there is at least the slope of that moment over two elements.
        """
        kinks = [(n, *kink) for n, cuts in enumerate(wanted) for kink in self._beside_kinks(cuts)]
        found = self._forces([*wanted, *(ends for _, ends, _, _ in kinks)])
        for (number, ends, near, weight), at_ends in zip(kinks, found[len(wanted) :], strict=True):
            start, end = ends.position_mm
            slope = (at_ends[MOMENT, :, 1:] - at_ends[MOMENT, :, :1]) / (end - start)
            shear = found[number][SHEAR, :, near]
            shear += weight * (slope - shear) * (shear * slope < slope**2)
        return found[: len(wanted)]

    def _beside_kinks(self, cuts: Cuts) -> list[tuple[Cuts, slice, Array]]:
        """For each kink: the ends of its two elements, the stations within, and their weights."""
        if cuts.element_id not in self._kinks or not np.any(cuts.flange_mm):
            return []
        own, positions, found = self.bars_of(cuts.element_id).tolist(), cuts.position_mm, []
        for bar, side in self._kinks[cuts.element_id]:
            further = own[min(max(own.index(bar) + 1 - 2 * side, 0), len(own) - 1)]
            pin, middle = self._bars.positions[bar, side], self._bars.positions[bar, 1 - side]
            far = self._bars.positions[further, 1 - side]
            start, end = sorted((pin, far))
            near = slice(positions.searchsorted(start, "right"), positions.searchsorted(end))
            if near.start < near.stop and self._smooth[min(bar, further)] and far != middle:
                width = np.full(len(positions), cuts.flange_mm)[near.start]
                weight = np.minimum((positions[near] - far) / (middle - far), 1)
                found.append((Cuts(cuts.element_id, np.array([start, end]), width), near, weight))
        return found

    def _locate(self, wanted: Sequence[Cuts]) -> _Places:
        positions, limits = joined([cuts.position_mm for cuts in wanted])
        owner, own = ranges(*np.array([self._extent(cuts.element_id) for cuts in wanted]).T)
        own, element = self._flexible[own], np.repeat(np.arange(len(wanted)), np.diff(limits))
        start, end = self._bars.positions[own].T
        first, last = owner.searchsorted(element), owner.searchsorted(element, "right") - 1
        before = np.ones(len(positions), dtype=bool)
        before[:-1] = (positions[1:] == positions[:-1]) | (element[1:] != element[:-1])
        # Complex numbers sort by their real part first, so one search serves all the elements.
        nudged = element + 1j * (positions + np.where(before, -TOLERANCE_MM, TOLERANCE_MM))
        place = np.where(
            before,
            np.maximum(np.searchsorted(owner + 1j * start, nudged) - 1, first),
            np.minimum(np.searchsorted(owner + 1j * end, nudged), last),
        )
        share = (np.clip(positions, start[first], end[last]) - start[place]) / (end - start)[place]
        return _Places(own, limits, place, share * self._bars.lengths[own[place]])

    def _moves(self, own: Indices) -> Array:
        """(bar, freedom, column)."""
        rows = (12 * own[:, None] + np.arange(12)).ravel()
        moves = self._structure.transform[rows] @ self._displacements
        return np.asarray(moves.reshape(len(own), 12, self._displacements.shape[1]))

    def _loads_on(self, own: Indices) -> tuple[Indices, Indices]:
        """The pairs of a place in `own` and a load on that bar."""
        return ranges(self._load_bounds[own], self._load_bounds[own + 1])

    def elastic_forces(self, own: Indices) -> Array:
        """(bar, freedom, column): the end forces that come of these bars' movements alone."""
        matrices = frames.stiffness(self._bars.lengths[own], self._bars.rigidities[own])
        return np.asarray(matrices @ self._moves(own))

    def _end_forces(self, own: Indices) -> Array:
        """(bar, freedom, column): what acts on the ends of these bars, in their own axes."""
        bars, loads = self._bars, self._loads
        forces = self.elastic_forces(own)
        place, load = self._loads_on(own)
        chosen = frames.BarLoads(
            place, loads.column[load], loads.extent[load], loads.intensity[load]
        )
        nodal = frames.nodal_loads(chosen, bars.lengths[own])
        np.subtract.at(forces.transpose(0, 2, 1), (place, chosen.column), nodal)
        return np.asarray(forces)

    def _spread(self, own: Indices, on_ends: Array) -> Array:
        """(bar, column): a slab's forces on a beam's nodes, as the even load they stand for."""
        here, lengths = np.flatnonzero(self._smooth[own]), self._bars.lengths[own]
        at_node = on_ends[here, 8] + on_ends[here + 1, 2]
        spread, weights = np.zeros_like(on_ends[:, 0]), np.zeros(len(own))
        for side in (here, here + 1):
            spread[side] += at_node
            weights[side] += (lengths[here] + lengths[here + 1]) / 2
        return np.asarray(spread * (self._bars.in_slab[own] / np.maximum(weights, 1e-9))[:, None])

    def _forces(self, wanted: Sequence[Cuts]) -> list[Array]:
        if not wanted:
            return []
        bars, at = self._bars, self._locate(wanted)
        bar, distance, on_ends = at.bars[at.place], at.distance, self._end_forces(at.bars)
        fx, fy, fz, mx, my, mz = on_ends[:, :6].transpose(1, 2, 0).take(at.place, axis=2)
        forces = np.empty((6, *fx.shape))
        forces[AXIAL], forces[TORSION] = fx, -mx
        forces[SHEAR], forces[MOMENT] = fz, my + fz * distance
        forces[SHEAR_MINOR], forces[MOMENT_MINOR] = -fy, mz - fy * distance
        self._add_loads(forces, bar, distance)
        if bars.in_slab[bar].any():
            spread = self._spread(at.bars, on_ends).T.take(at.place, axis=1)
            forces[SHEAR] += spread * (distance - bars.lengths[bar] / 2)
            forces[MOMENT] += spread * distance * (distance - bars.lengths[bar]) / 2
            width = np.concatenate(
                [np.full(len(c.position_mm), c.flange_mm, float) for c in wanted]
            )
            moment, shear = self._flanges.shares(bar, distance, width, at.bounds)
            forces[SHEAR] += shear
            forces[MOMENT] += moment + forces[AXIAL] * bars.eccentricity[bar]
            forces[AXIAL] *= bars.eccentricity[bar] == 0
        return parted(forces, at.bounds)

    def _add_loads(self, forces: Array, bar: Indices, distance: Array) -> None:
        """Those between each station and the start of its bar."""
        loads, (station, load) = self._loads, self._loads_on(bar)
        start, end = loads.extent[load].T
        covered = np.clip(distance[station] - start, 0, end - start)
        first, last = loads.intensity[load].transpose(1, 2, 0)
        gain = (last - first) * covered / np.maximum(end - start, 1e-9)
        px, py, pz = force = covered * (first + gain / 2)
        _, ly, lz = force * (distance[station] - start) - covered**2 * (first / 2 + gain / 3)
        places = loads.column[load] * len(bar) + station
        added = {AXIAL: px, SHEAR: pz, MOMENT: lz, SHEAR_MINOR: -py, MOMENT_MINOR: -ly}
        for action, values in added.items():
            np.add.at(forces[action].reshape(-1), places, values)

    def displacements(self, wanted: Sequence[Cuts]) -> list[Array]:
        bars, loads, at = self._bars, self._loads, self._locate(wanted)
        bar = at.bars[at.place]
        local = frames.shape_functions(at.distance, bars.lengths[bar]) @ self._moves(bar)
        station, load = self._loads_on(bar)
        sag = frames.clamped_deflection(bars, loads, load, at.distance[station])
        np.add.at(local.transpose(0, 2, 1), (station, loads.column[load]), sag)
        return parted((bars.axes[bar].mT @ local).transpose(1, 2, 0), at.bounds)
