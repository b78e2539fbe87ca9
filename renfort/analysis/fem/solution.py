"""A solved skeleton: unit results for each load case and each part of it, in N and mm."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from renfort.analysis.fem.diagrams import Cuts, Diagrams
from renfort.analysis.fem.equations import Response
from renfort.analysis.fem.fields import Fields
from renfort.analysis.fem.flanges import Flanges
from renfort.analysis.fem.lines import vectors
from renfort.analysis.fem.loading import Loading
from renfort.analysis.fem.locating import Locator
from renfort.analysis.fem.plates import Plate
from renfort.analysis.fem.shells import MEMBRANE
from renfort.analysis.fem.structure import Structure
from renfort.arrays import Array, Indices, Mask, Vector
from renfort.loads import LoadCase
from renfort.results import CaseResult, Reaction


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    structure: Structure
    loading: Loading
    response: Response
    lost_loads: Array  # (column, xyz)
    floating: tuple[str, ...]  # elements with no path to a support: left out, with their loads
    mechanisms: tuple[str, ...]  # free to move under their loads, which go to what held them
    dependent: tuple[str, ...]  # solved, but they touch a mechanism
    unrestrained: tuple[str, ...]  # free to sway or slide, in a way that no load calls on

    @property
    def columns(self) -> tuple[tuple[str, int], ...]:
        """The case and the part of each unit result."""
        return self.loading.columns

    @cached_property
    def _diagrams(self) -> Diagrams:
        flanges = Flanges(self.structure, self._fields)
        return Diagrams(self.structure, self.loading, self.response.displacements, flanges)

    @cached_property
    def _fields(self) -> Fields:
        return Fields(self.structure, self.response.displacements)

    @cached_property
    def _left_out(self) -> frozenset[str]:
        return frozenset(self.floating + self.mechanisms)

    def solved(self, element_id: str) -> bool:
        if element_id in self._left_out:
            return False
        if element_id in self.structure.lines.of_element:
            return len(self._diagrams.bars_of(element_id)) > 0
        return element_id in self.structure.panels_of

    def forces_at(self, wanted: Sequence[Cuts]) -> list[Array]:
        """For each element, (action, column, station), with the actions in `drafts`' order."""
        return self._diagrams.forces(wanted)

    def displacements_at(self, wanted: Sequence[Cuts]) -> list[Array]:
        """For each element, (xyz, column, station), in world axes."""
        return self._diagrams.displacements(wanted)

    def jumps(self, element_id: str) -> Array:
        """The positions within an element at which a concentrated force may act."""
        return self._diagrams.jumps(element_id)

    def plate_fields(self, panel: int) -> Array:
        """(node, field, column): moments and shears per unit width, in the order of `fields`."""
        return self._fields.of(panel)

    def stretching(self, panel: int) -> Array:
        """(node, membrane freedom, column): how a panel moves in its own plane."""
        return self._fields.moves(panel, MEMBRANE)

    def locator(self, plate: Plate) -> Locator:
        return self._fields.locator(plate)

    def bar_actions(self, ends: Indices) -> Array:
        """(end, six, column): what these ends of bars do to their joints, in world axes."""
        bar, side = np.divmod(ends, 2)
        shape = (len(ends), 2, 3, len(self.columns))
        elastic = self._diagrams.elastic_forces(bar).reshape(len(ends), 2, *shape[1:])
        loads = self.loading.on_ends[(6 * ends[:, None] + np.arange(6)).ravel()].toarray()
        local = loads.reshape(shape) - elastic[np.arange(len(ends)), side]
        world = self.structure.bars.axes[bar, None].mT @ local
        return np.asarray(world.reshape(len(ends), 6, len(self.columns)))

    def _of(self, case: str) -> Mask:
        return np.array([name == case for name, _ in self.columns], dtype=bool)

    def applied(self, case: str) -> Array:
        return np.asarray(self.loading.applied[self._of(case)].sum(axis=0))

    def lost(self, case: str) -> Array:
        """The part of the applied load that is on floating elements."""
        return np.asarray(self.lost_loads[self._of(case)].sum(axis=0))

    def reactions(self, case: str) -> Array:
        """(support, six), with the moments about each support's start."""
        springs, supports = self.structure.springs, self.structure.skeleton.supports
        forces = self.response.reactions[:, :, self._of(case)].sum(axis=2)
        starts = vectors(support.start for support in supports)[springs.support]
        forces[:, 3:] += np.cross(
            self.structure.meshes.points[springs.nodes] - starts, forces[:, :3]
        )
        totals = np.zeros((len(supports), 6))
        np.add.at(totals, springs.support, forces)
        return totals

    def imbalance(self, case: str) -> float:
        """What the reactions fail to hold, as a share of the forces at work."""
        forces = self.reactions(case)[:, :3]
        carried = self.applied(case) - self.lost(case)
        scale = max(np.abs(carried).max(), np.abs(forces).max(initial=0), 1.0)
        return float(np.abs(carried + forces.sum(axis=0)).max() / scale)

    def case_results(self, cases: Sequence[LoadCase]) -> tuple[CaseResult, ...]:
        return tuple(self._case_result(case) for case in cases)

    def _case_result(self, case: LoadCase) -> CaseResult:
        reactions = self.reactions(case.name)
        supports = tuple(
            Reaction(
                support=support.name,
                element_id=support.element_id,
                point_mm=support.start,
                force_kn=_rounded(reaction[:3] / 1e3),
                moment_knm=_rounded(reaction[3:] / 1e6),
            )
            for support, reaction in zip(self.structure.skeleton.supports, reactions, strict=True)
        )
        return CaseResult(
            name=case.name,
            kind=case.kind,
            applied_kn=_rounded(self.applied(case.name) / 1e3),
            reactions_kn=_rounded(reactions[:, :3].sum(axis=0) / 1e3),
            supports=supports,
        )


def _rounded(values: Array) -> Vector:
    x, y, z = (np.round(values, 6) + 0.0).tolist()
    return x, y, z
