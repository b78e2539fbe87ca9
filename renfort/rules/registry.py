"""The rule sets by their names."""

from renfort.errors import InputError
from renfort.options import Code
from renfort.rules.afgc.ruleset import Afgc
from renfort.rules.ruleset import Basis, RuleSet

RULE_SETS: dict[Code, type[RuleSet]] = {"afgc-2011": Afgc}


def rule_set(code: Code, basis: Basis) -> RuleSet:
    if code not in RULE_SETS:
        raise InputError(f"unknown rule set {code!r}: use one of {', '.join(RULE_SETS)}")
    return RULE_SETS[code](basis)
