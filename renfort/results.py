"""What an assessment finds. Every output reads these records and computes nothing again."""

from dataclasses import dataclass, field
from math import inf, isnan
from typing import Literal, TypeAlias

from renfort.arrays import Array, Vector
from renfort.layout import Layout
from renfort.loads import LoadKind
from renfort.notes import Note

Status: TypeAlias = Literal["adequate", "strengthen", "inadequate", "not_assessed"]
Stage: TypeAlias = Literal["existing", "strengthened"]
Value: TypeAlias = float | int | str | bool | None
STATUSES: tuple[Status, ...] = ("adequate", "strengthen", "inadequate", "not_assessed")


@dataclass(frozen=True, slots=True, kw_only=True)
class Check:
    """One check at its worst station and combination, in kNm, kN, MPa or mm."""

    id: str
    stage: Stage
    code: str  # the rule set
    clause: str
    demand: float | None  # a magnitude; None where the check could not be run
    resistance: float | None
    unit: str
    position_mm: float | None = None
    combination: str | None = None
    values: dict[str, Value] = field(default_factory=dict)  # keys end in their unit
    # The working, a line a step. "[V_Rd,s|steel_kn]" is a symbol and its key in `values` (or
    # "demand" or "resistance"), so that a note can print each line in symbols and in numbers.
    formula: tuple[str, ...] = ()
    not_run: Note | None = None  # why a check that applies has no result

    @property
    def utilisation(self) -> float | None:
        """Demand over resistance: infinite where nothing resists, None where it is not known."""
        if self.not_run or self.demand is None or self.resistance is None:
            return None
        if self.resistance <= 0 and not isnan(self.demand):
            return 0.0 if self.demand == 0 else inf
        ratio = abs(self.demand) / self.resistance
        return None if isnan(ratio) else ratio

    @property
    def passed(self) -> bool:
        utilisation = self.utilisation
        return utilisation is not None and utilisation <= 1


def governing(checks: tuple[Check, ...], stage: Stage) -> Check | None:
    """The most utilised check of a stage."""
    worst, highest = None, -inf
    for check in checks:
        if check.stage == stage and (used := check.utilisation) is not None and used > highest:
            worst, highest = check, used
    return worst


@dataclass(frozen=True, slots=True, kw_only=True)
class Curve:
    role: Literal["demand", "existing", "strengthened"]
    x: Array
    y: Array


@dataclass(frozen=True, slots=True, kw_only=True)
class Diagram:
    """Curves for the calculation note; a role may have two, one for each sign.

    "moment" and "shear": mm along the member against kNm or kN. "strain": strain (compression
    positive) against depth in mm, at failure. "interaction" and "interaction_minor": kNm against
    kN, with the demands as points.
    """

    kind: Literal["moment", "shear", "strain", "interaction", "interaction_minor"]
    curves: tuple[Curve, ...]
    run: int = 0  # which of the member's runs
    position_mm: float | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Envelope:
    """Extreme ultimate forces; per metre for a slab."""

    moment_max_knm: float
    moment_min_knm: float
    shear_max_kn: float
    axial_max_kn: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Verdict:
    """The result for one member.

    Where FRP is listed, the stage "strengthened" holds every check again, those that FRP does not
    change included, so that it alone decides.
    """

    global_id: str
    status: Status
    reasons: tuple[Note, ...] = ()
    assumptions: tuple[Note, ...] = ()
    envelope: Envelope | None = None
    checks: tuple[Check, ...] = ()
    strengthening: tuple[Layout, ...] = ()
    installed: bool = False  # the layouts were stated, not sized
    diagrams: tuple[Diagram, ...] = ()
    # With no bars known: the steel it would need ("bottom_mm2", "top_mm2", "bars_mm2",
    # "stirrups_mm2_m"...), and how hard it works, by which a survey is ranked.
    required_steel: dict[str, float] = field(default_factory=dict)
    survey_priority: float | None = None

    def governing(self, stage: Stage) -> Check | None:
        """None after strengthening where no FRP is listed, even if some checks ruled it out."""
        return governing(self.checks, stage) if stage == "existing" or self.strengthening else None

    def utilisation(self, stage: Stage) -> float | None:
        check = self.governing(stage)
        return check.utilisation if check else None


@dataclass(frozen=True, slots=True, kw_only=True)
class Reaction:
    support: str
    element_id: str
    point_mm: Vector
    force_kn: Vector
    moment_knm: Vector


@dataclass(frozen=True, slots=True, kw_only=True)
class CaseResult:
    """World axes, z up: gravity loads are negative, and the reactions that hold them positive."""

    name: str
    kind: LoadKind
    applied_kn: Vector
    reactions_kn: Vector
    supports: tuple[Reaction, ...] = ()
