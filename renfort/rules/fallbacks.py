"""What the rule sets with base rules of their own still take from EN 1992-1-1."""

from collections.abc import Iterator

import numpy as np

from renfort.arrays import Array
from renfort.loads import State
from renfort.rules import flexure
from renfort.rules.bending import Bending
from renfort.rules.ec2.web import Ties, bare_shear, check_web
from renfort.rules.findings import Finding
from renfort.rules.ruleset import RuleSet, Truss
from renfort.rules.stations.table import Points


def with_torsion(rules: RuleSet, shear: Finding, shift: Array, frp: Array | None) -> Truss:
    """A rule set's own shear, with the torsion of 6.3.2. Wraps relieve the stirrups of `frp`."""
    points, state = shear.points, shear.state
    findings = [shear] if points.table.has(state, "shear") else []
    zero = np.zeros(len(points))
    if state != "ultimate" or not points.table.has(state, "torsion"):
        return Truss(findings, shift, zero)
    ties = None
    if frp is not None:
        ties = Ties(per_cot=zero, constant=frp, most_cot=1.0, clause="", values=dict, formula=())
    twisted = check_web(rules, points, state, ties)
    findings += [each for each in twisted.findings if each.id == "torsion"]
    return Truss(findings, np.maximum(shift, twisted.shift * (twisted.chord > 0)), twisted.chord)


def without_frp(
    bending: Bending, web: Points, state: State, check: str, clause: str
) -> Iterator[Finding]:
    """The bare member under another combination, in bending and in shear."""
    if web.table.has(state):
        yield flexure.bare_flexure(bending, state, check, clause)
    yield from bare_shear(bending.rules, web, state, check, clause)


def at_bonding(bending: Bending, web: Points, limit: float, clause: str) -> Iterator[Finding]:
    """The bars are elastic, and the web holds, under the loads in place at bonding."""
    if web.table.has("bonding"):
        yield flexure.stress(bending, "state_at_bonding", "bonding", limit, clause)
    yield from bare_shear(bending.rules, web, "bonding", "state_at_bonding", clause)
