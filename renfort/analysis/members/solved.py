"""What the members are made from: the model, its solution and its combinations."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from renfort.analysis.combinations import Plan
from renfort.analysis.drafts import Draft, Envelope
from renfort.analysis.fem.solution import Solution
from renfort.analysis.members.bracing import Bracing
from renfort.analysis.members.strips import Strips
from renfort.analysis.model import Model
from renfort.analysis.slabs.design import SlabDesigner
from renfort.arrays import Mask
from renfort.loads import LoadKind
from renfort.member import PunchingPoint
from renfort.notes import Note


@dataclass
class Solved:
    model: Model
    solution: Solution
    plan: Plan

    @cached_property
    def designer(self) -> SlabDesigner:
        return SlabDesigner(self.solution, self.plan)

    @cached_property
    def strips(self) -> Strips:
        return Strips(self.model, self.designer)

    @cached_property
    def bracing(self) -> Bracing:
        return Bracing(self.model.topology, self.model.decks, self.model.skeleton.panels)

    @cached_property
    def permanent(self) -> Mask:
        return self._of_kind("permanent")

    @cached_property
    def gravity(self) -> Mask:
        return self._of_kind("permanent", "imposed", "snow")

    @cached_property
    def seismic(self) -> Mask:
        return self._of_kind("seismic")

    def _of_kind(self, *kinds: LoadKind) -> Mask:
        """Which of the solution's unit results belong to cases of these kinds."""
        names = {case.name for case in self.model.cases if case.kind in kinds}
        return np.array([case in names for case, _ in self.solution.columns], bool)


@dataclass
class Found:
    """The part of a member that comes from the analysis."""

    drafts: tuple[Draft, ...] = ()
    punching: tuple[PunchingPoint, ...] = ()
    at_joints: Envelope | None = None
    carries_others: bool = False
    redistributed: bool = False
    reasons: list[Note] = field(default_factory=list)
    assumptions: list[Note] = field(default_factory=list)
