"""Checks and sizes a batch of beams, or of slabs, that share their materials and settings."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from renfort.member import Member
from renfort.notes import Note
from renfort.options import Options
from renfort.punching import checks as punching
from renfort.punching.sizing import punching_obstacles, size_punching
from renfort.results import Check, Stage, Verdict
from renfort.rules import checking, phrases
from renfort.rules.assumed import modelling_notes, strip_notes
from renfort.rules.conclusion import conclude, failed, status_of
from renfort.rules.diagrams import Resistances
from renfort.rules.findings import Finding, assumed, records
from renfort.rules.placing import lay_strips, lay_wraps
from renfort.rules.registry import rule_set
from renfort.rules.ruleset import Basis, RuleSet
from renfort.rules.stated import Outcome, name_of, take_stated
from renfort.rules.stations.building import build_table
from renfort.sizing import phrases as obstacles
from renfort.sizing.bands import BandStock
from renfort.sizing.propping import shares_left
from renfort.sizing.stock import Stock
from renfort.sizing.strips import StripSizer
from renfort.sizing.trials import Case
from renfort.sizing.wraps import WrapSizer
from renfort.sizing.zones import Shortfall, Zone, find_zones


class Batch:
    """`bands`, with its stock, may come from an earlier batch that differs only in its jacks.

    `earlier` are verdicts on the same members with other FRP, whose stage "existing" stands.
    """

    def __init__(
        self,
        members: Sequence[Member],
        basis: Basis,
        options: Options,
        bands: BandStock | None = None,
        earlier: Sequence[Verdict] = (),
    ) -> None:
        self.members, self.options, self.earlier = members, options, earlier
        self.rule_sets = [rule_set(code, basis) for code in options.codes]
        self.table = build_table(members, basis)
        self.bands = bands or BandStock(Stock(self.rule_sets, options.products))
        self.checks: dict[int, list[Check]] = defaultdict(list)
        self.notes: dict[int, list[Note]] = defaultdict(list)
        self.resistances, self.shortfall = Resistances(self.table), Shortfall(self.table)
        self._must_prop: dict[int, float] = {}  # the share of the loads at bonding that may stay
        self._stuck: tuple[StripSizer, list[Zone]] | None = None

    def assess(self) -> list[Verdict]:
        outcomes = self._outcomes()
        diagrams = self.resistances.diagrams(self.rule_sets[0], self.checks)
        verdicts = []
        for owner, (member, outcome) in enumerate(zip(self.members, outcomes, strict=True)):
            notes = [*self.notes[owner], *outcome.assumptions, *self._notes(owner, outcome)]
            verdict = conclude(
                member,
                self.checks[owner],
                outcome.layouts,
                obstacles=_with_assumed_ends(outcome.obstacles, member, self.checks[owner]),
                unknowns=outcome.unknowns,
                assumptions=notes,
                diagrams=diagrams.get(owner, ()),
            )
            verdicts.append(verdict)
        return verdicts

    def cured(self) -> list[bool]:
        """Whether `assess` would give each member FRP that passes."""
        return [
            status_of(member, self.checks[owner], each.layouts, each.obstacles, each.unknowns)[0]
            == "strengthen"
            for owner, (member, each) in enumerate(zip(self.members, self._outcomes(), strict=True))
        ]

    def try_stated(self) -> list[Verdict]:
        """For members with stated FRP: the status of `assess`, and the checks that decide it."""
        stated = dict(enumerate(map(self._stated, self.members)))
        self._strengthen({owner: each for owner, each in stated.items() if not each.unknowns}, {})
        return [
            conclude(
                self.members[owner],
                self.checks[owner],
                each.layouts,
                obstacles=each.obstacles,
                unknowns=each.unknowns,
            )
            for owner, each in stated.items()
        ]

    def hopes(self) -> dict[int, list[float]]:
        """After `assess`, for `propping.advise`."""
        hopes = {owner: shares_left(most) for owner, most in self._must_prop.items()}
        if self._stuck:
            sizer, zones = self._stuck
            hopes |= sizer.hopes(zones, self._must_prop)
        return hopes

    def _outcomes(self) -> list[Outcome]:
        webs = self._check_existing()
        stated = {i: self._stated(each) for i, each in enumerate(self.members) if each.installed}
        sized = {owner: Outcome() for owner in self._wanting() if owner not in stated}
        free = {owner: each for owner, each in sized.items() if self._may_size(owner, each)}
        if free:
            WrapSizer(self.rule_sets, self.table, self.bands).size(webs, free)
        active = free | {owner: each for owner, each in stated.items() if not each.unknowns}
        self._strengthen(dict(sorted(active.items())), free)
        sized |= {
            i: Outcome(obstacles=each.obstacles) for i, each in sized.items() if each.obstacles
        }
        outcomes = sized | stated
        return [outcomes.get(owner) or Outcome() for owner in range(len(self.members))]

    def _stated(self, member: Member) -> Outcome:
        outcome = take_stated(member, self.rule_sets)
        own = tuple(layout for layout in member.installed if layout.role == "punching")
        if own and member.punching:
            outcome.layouts += punching.complete_punching(member, self.options, own)
        elif own:
            outcome.unknowns.append(phrases.DOES_NOT_FIT(product=name_of(own[0].product)))
        return outcome

    def _records(
        self, rules: RuleSet, findings: list[Finding], stage: Stage
    ) -> dict[int, list[Check]]:
        for owner, notes in assumed(findings):
            self.notes[owner] += notes
        if stage == "existing" and self.earlier:
            return {}
        checks = records(findings, rules.code, stage)
        for owner, own in checks.items():
            if not self.members[owner].stirrups_known and self.members[owner].kind == "beam":
                own[:] = map(_unless_stirrups_would_help, own)
        return checks

    def _keep(self, rules: RuleSet, findings: list[Finding], stage: Stage) -> None:
        self.resistances.add(findings, stage)
        for owner, own in self._records(rules, findings, stage).items():
            self.checks[owner] += own

    def _check_existing(self) -> list[Finding]:
        """Records the stage "existing", and gives the findings of the webs."""
        rows, found = np.arange(len(self.table.axis.line)), []
        stage: Stage = "existing"
        for rules in self.rule_sets:
            table, webs = checking.check_webs(rules, self.table, rows)
            bare = list(checking.check_bare(rules, table, rows))
            self._keep(rules, [*bare, *webs], stage)
            self.shortfall.add(bare)
            found += webs
            for owner, note in modelling_notes(rules, table):
                self.notes[owner].append(note)
        for owner, member in enumerate(self.members):
            if self.earlier:
                self.checks[owner] += (c for c in self.earlier[owner].checks if c.stage == stage)
            else:
                self.checks[owner] += self._punching(member, Outcome())
        return found

    def _punching(self, member: Member, outcome: Outcome) -> tuple[Check, ...]:
        if not member.punching:
            return ()
        return punching.check_punching(member, self.options, tuple(outcome.layouts))

    def _wanting(self) -> Iterator[int]:
        for owner, checks in self.checks.items():
            if failed(checks) and not any(check.not_run for check in checks):
                yield owner

    def _may_size(self, owner: int, outcome: Outcome) -> bool:
        if self.members[owner].redistributed:
            worst = phrases.about(phrases.FAILS, failed(self.checks[owner])[0])
            outcome.obstacles += [worst, phrases.REDISTRIBUTED()]
        return not outcome.obstacles

    def _strengthen(self, active: dict[int, Outcome], free: dict[int, Outcome]) -> None:
        """Wraps are settled by now. They set the shift, which the strips must then carry."""
        if not active:
            return
        rows = checking.rows_of(self.table, active)
        banded = lay_wraps(self.table, {owner: each.layouts for owner, each in active.items()})
        cases: list[Case] = []
        webs: list[list[Finding]] = []
        bare: dict[int, list[Check]] = defaultdict(list)
        for rules in self.rule_sets:
            table, findings = checking.check_webs(rules, self.table, rows, banded)
            cases.append((rules, table))
            webs.append(findings)
            without = list(checking.check_without_frp(rules, table, rows))
            for owner, own in self._records(rules, without, "strengthened").items():
                bare[owner] += own
        if free:
            self._size(cases, free, bare)
        layouts = {
            owner: each.layouts
            for owner, each in active.items()
            if each.layouts and not (owner in free and each.obstacles)
        }
        if not layouts:
            return
        rows, laid = checking.rows_of(self.table, layouts), lay_strips(self.table, layouts)
        wanted = np.isin(np.arange(len(self.members)), list(layouts))
        for (rules, table), findings in zip(cases, webs, strict=True):
            bending = checking.check_strengthened(rules, table, rows, laid, self.rule_sets)
            own_webs = (each.only(wanted[each.points.owner]) for each in findings)
            self._keep(rules, [*bending, *own_webs], "strengthened")
        for owner in layouts:
            self.checks[owner] += [
                *bare[owner],
                *self._punching(self.members[owner], active[owner]),
            ]
            if owner not in free:
                active[owner].obstacles += self._bare_obstacles(bare[owner])

    def _size(
        self, cases: list[Case], free: dict[int, Outcome], bare: dict[int, list[Check]]
    ) -> None:
        must_prop = self._must_prop
        for owner, outcome in free.items():
            failures = failed(bare[owner])
            self.checks[owner] += failures
            if {check.id for check in failures} == {"state_at_bonding"} and not outcome.obstacles:
                must_prop[owner] = 0.999 / (failures[0].utilisation or 1.0)
            outcome.obstacles += self._bare_obstacles(failures)
        hopeful = [
            owner for owner, each in free.items() if not each.obstacles or owner in must_prop
        ]
        wrapped = checking.rows_of(self.table, (owner for owner in hopeful if free[owner].layouts))
        self.shortfall.clear(wrapped)
        for rules, table in cases if len(wrapped) else ():
            self.shortfall.add(checking.check_bare(rules, table, wrapped))
        if zones := find_zones(cases, self.shortfall, checking.rows_of(self.table, hopeful)):
            sizer = StripSizer(cases, self.bands.stock)
            self._stuck = sizer, sizer.size(zones, free, must_prop)
        for owner in hopeful:
            if self.members[owner].punching and not free[owner].obstacles:
                self._size_punching(owner, free[owner])

    def _size_punching(self, owner: int, outcome: Outcome) -> None:
        member = self.members[owner]
        if any(check.id.startswith("punching") for check in failed(self.checks[owner])):
            layouts = size_punching(member, self.options)
            outcome.layouts += layouts
            outcome.obstacles += () if layouts else punching_obstacles(member, self.options)

    def _bare_obstacles(self, checks: list[Check]) -> Iterator[Note]:
        for check in failed(checks):
            if check.id == "frp_loss":
                reason = phrases.about(obstacles.FRP_LOSS, check)
                waivable = all(r.loss_waivable for r in self.rule_sets if r.code == check.code)
                yield obstacles.WAY_OUT(reason=reason) if waivable else reason
            elif check.id == "state_at_bonding":
                yield phrases.about(obstacles.AT_BONDING, check)
            else:
                yield phrases.about(obstacles.BARE_LIMIT, check)

    def _notes(self, owner: int, outcome: Outcome) -> Iterator[Note]:
        member = self.members[owner]
        for rules in self.rule_sets:
            yield from rules.assumptions(bool(outcome.layouts))
        yield from strip_notes(member, outcome.layouts)
        if member.punching:
            yield from punching.punching_notes(member, self.options, tuple(outcome.layouts))


def _with_assumed_ends(reasons: list[Note], member: Member, checks: list[Check]) -> list[Note]:
    """The last reason says so, where bars fail at ends that nobody has seen."""
    if not reasons or all(note.code != "usual_curtailment" for note in member.assumptions):
        return reasons
    if not any(check.id == "bar_anchorage" for check in failed(checks)):
        return reasons
    return [*reasons[:-1], obstacles.advised(reasons[-1], obstacles.BAR_ENDS_ASSUMED)]


def _unless_stirrups_would_help(check: Check) -> Check:
    """A web that fails with no stirrups counted has not failed while they are unknown."""
    if (check.utilisation or 0.0) > 1 and (check.id == "torsion" or "steel_kn" in check.values):
        return replace(check, not_run=phrases.STIRRUPS_UNKNOWN())
    return check
