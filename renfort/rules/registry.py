"""The rule sets by their names."""

from renfort.errors import InputError
from renfort.options import Code
from renfort.rules.afgc.ruleset import Afgc
from renfort.rules.ruleset import Basis, RuleSet
from renfort.rules.sia.ruleset import Sia
from renfort.rules.sp.ruleset import SpLaminate
from renfort.rules.v2c.ruleset import V2c

RULE_SETS: dict[Code, type[RuleSet]] = {each.code: each for each in (Afgc, Sia, SpLaminate, V2c)}


def rule_set(code: Code, basis: Basis) -> RuleSet:
    if code not in RULE_SETS:
        raise InputError(f"unknown rule set {code!r}: use one of {', '.join(RULE_SETS)}")
    return RULE_SETS[code](basis)
