"""What the checks of a column are given, and what they answer with."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from math import inf, isnan

from renfort.factors import Factors
from renfort.loads import State
from renfort.materials import Concrete, Steel
from renfort.member import Member
from renfort.options import Code, Options
from renfort.products import Product
from renfort.results import Check, Diagram, Stage
from renfort.rules.afgc.clauses import design_strain
from renfort.rules.registry import rule_set
from renfort.rules.ruleset import Basis, Materials, RuleSet
from renfort.rules.sia import clauses as sia

CREEP_COEFFICIENT = 2.0


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Context:
    """One column under one rule set."""

    member: Member
    concrete: Concrete
    steel: Steel
    factors: Factors
    code: Code
    design: Materials
    accidental: Materials
    modular_ratio: float
    loss_waivable: bool  # by protecting the FRP from fire

    @property
    def creep(self) -> float:
        stated = self.factors.creep_coefficient
        return CREEP_COEFFICIENT if stated is None else stated

    @property
    def model(self) -> str:
        """Of confined concrete."""
        return self.member.column.confinement_model or (
            "sia-166" if self.code == "sia-166" else "afgc"
        )

    def materials(self, state: State) -> Materials:
        return self.design if state == "ultimate" else self.accidental

    def sia_strength(self, product: Product) -> float:
        """f_fud of SIA 166."""
        return sia.f_fud(
            product, self.member.settings.exposure or "sheltered", self.factors.gamma_f
        )

    def design_strain(self, product: Product) -> float:
        if self.code == "sia-166":
            return sia.eps_fud(product, self.sia_strength(product))
        return design_strain(product, self.factors.gamma_f)


def contexts(member: Member, concrete: Concrete, steel: Steel, options: Options) -> list[Context]:
    factors = options.factors
    basis = Basis(
        kind=member.kind, concrete=concrete, steel=steel, settings=member.settings, factors=factors
    )
    return [
        Context(
            member=member,
            concrete=concrete,
            steel=steel,
            factors=factors,
            code=rules.code,
            design=rules.materials(),
            accidental=rules.materials(accidental=True),
            modular_ratio=rules.modular_ratio,
            loss_waivable=rules.loss_waivable,
        )
        for rules in _rule_sets(options.codes, basis)
    ]


@lru_cache(maxsize=64)
def _rule_sets(codes: tuple[Code, ...], basis: Basis) -> list[RuleSet]:
    return [rule_set(code, basis) for code in codes]


@dataclass(frozen=True, slots=True)
class Finding:
    """A check of some rows. Sizing reads only `usage`, so the record is written on demand."""

    id: str
    usage: float  # over 1 fails; NaN where the check has no result
    record: Callable[[], Check]
    diagrams: Callable[[], tuple[Diagram, ...]] = tuple

    @staticmethod
    def of(check: Check) -> "Finding":
        usage = check.utilisation
        return Finding(check.id, float("nan") if usage is None else usage, lambda: check)

    @property
    def passed(self) -> bool:
        return self.usage <= 1

    @property
    def rank(self) -> float:
        return inf if isnan(self.usage) else self.usage

    def renamed(self, id: str, clause: str) -> "Finding":
        def record() -> Check:
            check = self.record()
            return replace(check, id=id, clause=f"{clause}; {check.clause}")

        return Finding(id, self.usage, record)


def records(findings: Iterable[Finding], stage: Stage) -> list[Check]:
    """The worst of each check; and, beside it, the first that has no result."""
    worst: dict[tuple[str, bool], Finding] = {}
    for finding in findings:
        key = (finding.id, isnan(finding.usage))
        if key not in worst or finding.usage > worst[key].usage:
            worst[key] = finding
    found = [finding.record() for finding in worst.values()]
    return [check if check.stage == stage else replace(check, stage=stage) for check in found]
