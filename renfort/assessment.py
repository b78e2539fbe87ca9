"""A whole building's results, as the writers and reports receive them."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from renfort.building import Building
from renfort.loads import Combination
from renfort.member import Member
from renfort.notes import Note
from renfort.options import Options
from renfort.results import CaseResult, Status, Verdict

ChangeKind: TypeAlias = Literal[  # the gravest first
    "newly_failing",
    "more_frp",
    "no_longer_assessed",
    "added",
    "removed",
    "newly_assessed",
    "less_frp",
    "improved",
    "utilisation",
]


@dataclass(frozen=True, slots=True, kw_only=True)
class Analysis:
    members: tuple[Member, ...]  # one for every beam, slab and column, in the building's order
    load_cases: tuple[CaseResult, ...] = ()
    combinations: tuple[Combination, ...] = ()
    assumptions: tuple[Note, ...] = ()  # those that hold for the whole model
    warnings: tuple[Note, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Change:
    """How one element differs from the run before."""

    global_id: str
    name: str
    change: ChangeKind
    status_before: Status | None
    status_after: Status | None
    utilisation_before: float | None  # of the bare member, in the earlier run
    utilisation_after: float | None  # and in this one
    earlier_frp_suffices: bool | None = None  # None: none was sized, or it is not known


@dataclass(frozen=True, slots=True, kw_only=True)
class Assessment:
    model_name: str  # the file's
    building: Building
    options: Options
    analysis: Analysis
    verdicts: tuple[Verdict, ...]  # in the order of `analysis.members`
    versions: dict[str, str] = field(default_factory=dict)
    input_hashes: dict[str, str] = field(default_factory=dict)  # SHA-256 by file name
    changes: tuple[Change, ...] | None = None  # None where there is no earlier run

    @property
    def warnings(self) -> tuple[Note, ...]:
        return self.building.warnings + self.analysis.warnings
