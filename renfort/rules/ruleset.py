"""What a rule set must say, and what it is given.

A rule set sees rows of sections, from any members and any candidate layouts, and answers with
findings over the same rows. The checker keeps each member's worst; the sizer rejects a candidate at
its first failure. Neither knows a clause, so a new rule set is checked and sized with no more work.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, ClassVar, Literal

from renfort.arrays import Array
from renfort.factors import Factors
from renfort.loads import State
from renfort.material_tests.pull_off import Substrate, substrate
from renfort.materials import Concrete, Steel
from renfort.notes import Note
from renfort.options import Code
from renfort.sections.model import ConcreteLaw
from renfort.settings import Settings

if TYPE_CHECKING:
    from renfort.rules.bending import Bending, Ends
    from renfort.rules.findings import Finding
    from renfort.rules.frp import Ply, Strip, Strips, Wraps
    from renfort.rules.stations.table import Points


@dataclass(frozen=True, slots=True, kw_only=True)
class Basis:
    """What the members of one batch share."""

    kind: Literal["beam", "slab", "column"]
    concrete: Concrete
    steel: Steel
    settings: Settings
    factors: Factors
    carries_others: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Materials:
    """Design values at an ultimate state."""

    concrete: ConcreteLaw
    fcd: float
    fyd: float
    gamma_c: float
    gamma_s: float
    steel_limit: float = inf  # of the bars' strain, pivot A


@dataclass(frozen=True, slots=True, kw_only=True)
class StripDesign:
    modulus: float
    limit_strain: float  # at the ultimate state, prestrain included
    service_stress: float = inf
    yield_stress: float = inf  # of a steel plate
    least_length: float = 0.0  # that any check asks of the whole strip; a hint for sizing


@dataclass(frozen=True, slots=True, kw_only=True)
class Place:
    """The face that strips are bonded to."""

    cover_mm: float  # to the outermost steel
    height_mm: float
    span_mm: float  # infinite where it is not known
    cantilever: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class Detailing:
    """Limits on laying strips, in mm."""

    edge: float = 0.0  # from a strip's side to the member's
    gap: float = 0.0  # clear, between strips
    most_spacing: float = inf  # centre to centre
    allowed: bool = True  # False where a slot is too deep for the cover, say
    why: Note | None = None  # what to tell a user whose stated strips are not allowed


@dataclass(frozen=True, slots=True)
class Truss:
    """The web's findings, and what its struts ask of the tension chord, row by row."""

    findings: list[Finding]
    shift: Array  # a_l
    chord: Array  # a moment to add


class RuleSet(ABC):
    code: ClassVar[Code]
    end_anchors: ClassVar[bool] = False  # whether sizing may call for mechanical end anchors
    loss_waivable: ClassVar[bool] = True  # whether fire protection waives `frp_loss`

    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self._designs: dict[Strip, StripDesign] = {}

    @cached_property
    def substrate(self) -> Substrate:
        return substrate(self.basis.settings, self.basis.concrete, self.code)

    @property
    def modular_ratio(self) -> float:
        return self.basis.settings.modular_ratio or 15.0

    def design(self, strip: Strip) -> StripDesign:
        if strip not in self._designs:
            self._designs[strip] = self.strip_design(strip)
        return self._designs[strip]

    @abstractmethod
    def materials(self, accidental: bool = False) -> Materials: ...

    @abstractmethod
    def strip_design(self, strip: Strip) -> StripDesign: ...

    @abstractmethod
    def refusal(self, ply: Ply) -> Note | None:
        """Why this kind of strip or wrap is out of scope; see also `catalogue.limits`."""

    def detailing(self, strip: Strip, place: Place) -> Detailing:
        return Detailing()

    @property
    def anchors_wraps(self) -> bool:
        """Whether sizing should offer anchored open wraps everywhere, not only under hogging."""
        return False

    def wrap_conditions(self) -> tuple[Note, ...]:
        """What to add to the reasons where no wrap will do."""
        return ()

    def assumptions(self, strengthened: bool) -> tuple[Note, ...]:
        """What every verdict under this rule set should say."""
        return ()

    @abstractmethod
    def shear(self, points: Points, wraps: Wraps | None, state: State = "ultimate") -> Truss:
        """The web. It runs first, for the shift, so `points` have no `shift` or `chord` yet.

        With wraps, the value "band_force_kn" tells sizing what an anchor must hold.
        """

    @abstractmethod
    def section_findings(self, bending: Bending) -> Iterator[Finding]:
        """Checks of a section, bare or with strips. A bare row that fails is one to strengthen."""

    @abstractmethod
    def span_findings(self, bending: Bending, first: Array) -> Iterator[Finding]:
        """Checks of whole spans, whose rows come in order. `first` is 1 where a span begins."""

    @abstractmethod
    def strip_findings(self, bending: Bending) -> Iterator[Finding]:
        """Further checks of the sections where strips lie."""

    @abstractmethod
    def development(self, ends: Ends) -> Array:
        """How far from its end a strip starts to count."""

    @abstractmethod
    def end_findings(self, ends: Ends) -> Iterator[Finding]:
        """Checks of the strips' ends."""

    @abstractmethod
    def bare_findings(self, bending: Bending, web: Points) -> Iterator[Finding]:
        """What a member must do without its FRP, if it is to have any.

        `bending` holds the bare sections that work in bending, `web` those that work in shear.
        """

    def stiffness(self, strips: Strips) -> Array:
        """E_f A_f."""
        return strips.area * strips.each(lambda strip: self.design(strip).modulus)
