"""The rule sets by their names, each with what it covers of prestress and fatigue."""

from renfort.errors import InputError
from renfort.options import Code
from renfort.rules.afgc.ruleset import Afgc
from renfort.rules.fatigue.checks import Fatigue
from renfort.rules.prestress.bpel import BpelTendons
from renfort.rules.prestress.laminates import PrestressedLaminates
from renfort.rules.prestress.tendons import ApprovalTendons, EurocodeTendons, EurocodeWebs
from renfort.rules.ruleset import Basis, RuleSet
from renfort.rules.sia.ruleset import Sia
from renfort.rules.sp.ruleset import SpLaminate
from renfort.rules.v2c.ruleset import V2c


class _Afgc(EurocodeTendons, EurocodeWebs, Afgc):
    pass


class _Sia(Fatigue, PrestressedLaminates, EurocodeTendons, Sia):
    tendon_limit = (0.75, "SIA 166 4.7.3.1, by EN 1992-1-1 7.2 (5)")


class _SpLaminate(ApprovalTendons, EurocodeWebs, SpLaminate):
    pass


class _V2c(BpelTendons, V2c):
    pass


RULE_SETS: dict[Code, type[RuleSet]] = {
    each.code: each for each in (_Afgc, _Sia, _SpLaminate, _V2c)
}


def rule_set(code: Code, basis: Basis) -> RuleSet:
    if code not in RULE_SETS:
        raise InputError(f"unknown rule set {code!r}: use one of {', '.join(RULE_SETS)}")
    return RULE_SETS[code](basis)
