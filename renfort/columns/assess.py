"""The verdict on a column: check it bare, then check the FRP that it has or size what it needs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil

import numpy as np

from renfort.columns import assumptions, checks, phrases, wraps
from renfort.columns.context import Context, Finding, contexts, records
from renfort.columns.sizing import size_storey
from renfort.columns.storeys import Storey, storeys
from renfort.columns.survey import required_steel
from renfort.layout import Layout
from renfort.materials import Concrete, Steel
from renfort.member import Member
from renfort.notes import Note, unique
from renfort.options import Options
from renfort.results import Check, Diagram, Stage, Verdict
from renfort.rules import phrases as shared
from renfort.rules.conclusion import conclude, failed
from renfort.rules.fatigue.phrases import BENDING_ONLY
from renfort.sizing.phrases import FRP_LOSS, WAY_OUT

# For each rule set, the findings of each storey.
Findings = list[list[list[Finding]]]


@dataclass(frozen=True, slots=True)
class _Column:
    rules: list[Context]
    storeys: list[Storey]


@dataclass(frozen=True, slots=True)
class _Barless:
    context: Context
    verdict: Verdict


def assess_columns(members: Sequence[Member], options: Options) -> list[Verdict]:
    """Like storeys are checked together, which changes no result."""
    columns = [_prepared(member, options) for member in members]
    whole = [each for each in columns if isinstance(each, _Column)]
    subjects = [(rule, storey) for each in whole for rule in each.rules for storey in each.storeys]
    bare = iter(checks.existing_findings(subjects))
    needs = iter(required_steel([each.context for each in columns if isinstance(each, _Barless)]))

    def verdict(column: _Column | _Barless | Verdict) -> Verdict:
        if isinstance(column, _Column):
            findings = [[next(bare) for _ in column.storeys] for _ in column.rules]
            return _assess(column.rules, column.storeys, findings, options)
        return _surveyed(column, *next(needs)) if isinstance(column, _Barless) else column

    return [verdict(column) for column in columns]


def _prepared(member: Member, options: Options) -> _Column | _Barless | Verdict:
    """A verdict at once where nothing can be worked out."""
    if unknowns := tuple(_unknowns(member)):
        return conclude(member, unknowns=unknowns)
    # Usual grades serve only to rank a column that is not assessed.
    concrete, steel = (
        member.concrete or Concrete(fck_mpa=25.0),
        member.steel or Steel(fyk_mpa=500.0),
    )
    rules = contexts(member, concrete, steel, options)
    found = list(storeys(member, concrete, steel))
    gaps = [each for each in found if isinstance(each, Note)]
    lacking = gaps if member.concrete and member.steel else [shared.NO_MATERIALS()]
    if lacking or member.reasons or not found:
        verdict = conclude(member, unknowns=() if member.reasons else lacking)
        return _Barless(rules[0], verdict) if gaps else verdict
    return _Column(rules, [each for each in found if isinstance(each, Storey)])


def _unknowns(member: Member) -> Iterator[Note]:
    if member.settings.fatigue:
        yield BENDING_ONLY()
    if any(run.tendons for run in member.runs):
        yield phrases.PRESTRESSED()
    states = (forces for run in member.runs for forces in run.forces.values())
    arrays = [
        array
        for f in states
        for array in (f.axial, f.moment, f.moment_minor, f.shear, f.shear_minor)
        if array is not None
    ]
    if arrays and not np.isfinite(np.concatenate(arrays, axis=None)).all():
        yield shared.BAD_FORCES()


def _surveyed(column: _Barless, steel: dict[str, float], priority: float | None) -> Verdict:
    context, verdict = column.context, column.verdict
    if priority is None:
        return verdict
    note = shared.STEEL_ESTIMATED(fck=context.concrete.fck_mpa, fyk=context.steel.fyk_mpa)
    notes = (*verdict.assumptions, note)
    return replace(verdict, required_steel=steel, survey_priority=priority, assumptions=notes)


def _assess(
    rules: Sequence[Context], parts: Sequence[Storey], bare: Findings, options: Options
) -> Verdict:
    member, deciding = rules[0].member, bare
    found = _records(deciding, "existing")
    unknowns = [phrases.NO_LENGTH() for storey in parts if _may_buckle(storey)]
    layouts = _installed(rules, parts)
    obstacles: list[Note] = []
    limits: list[Note] = []
    if not layouts and not unknowns and all(check.utilisation is not None for check in found):
        layouts, obstacles = _sized(rules, parts, options, bare)
    if layouts:
        deciding, limits = _strengthened(rules, parts, layouts)
        strengthened = _records(deciding, "strengthened")
        found += strengthened
        obstacles = list(_obstacles(rules, failed(strengthened), limits))
    notes = [*assumptions.of_column(rules, parts, found)]
    notes += assumptions.of_layouts(rules, parts, layouts) if layouts else ()
    return conclude(
        member,
        found,
        layouts,
        obstacles=obstacles,
        unknowns=unknowns,
        assumptions=(*notes, *(note for note in limits if note not in obstacles)),
        diagrams=_diagrams(deciding),
    )


def _may_buckle(storey: Storey) -> bool:
    """Pressed, with no length known."""
    pressed = (actions.axial.max() > 0 for actions in storey.actions.values())
    return not storey.effective_length.any() and any(pressed)


def _records(findings: Findings, stage: Stage) -> list[Check]:
    each = (records((f for storey in rule for f in storey), stage) for rule in findings)
    return [check for found in each for check in found]


def _diagrams(findings: Findings) -> tuple[Diagram, ...]:
    every = (finding for rule in findings for storey in rule for finding in storey)
    drawn = [finding for finding in every if finding.id in ("axial", "axial_bending")]
    return max(drawn, key=lambda finding: finding.rank).diagrams() if drawn else ()


def _installed(rules: Sequence[Context], parts: Sequence[Storey]) -> list[Layout]:
    layouts = []
    for stated in rules[0].member.installed:
        resin = checks.product_use(rules, stated.product, stated.resin).resin
        layout = wraps.complete(stated, parts[0].cut, parts[0].start, parts[-1].end)
        layouts.append(replace(layout, resin=stated.resin or (resin.id if resin else None)))
    return layouts


def _sized(
    rules: Sequence[Context], parts: Sequence[Storey], options: Options, bare: Findings
) -> tuple[list[Layout], list[Note]]:
    """FRP for each storey that fails; or, if one cannot be cured, what stands in the way."""
    layouts: list[Layout] = []
    by_storey = [[f for rule in bare for f in rule[index]] for index in range(len(parts))]
    # The worst storey first: if it has no cure, the others need no sizing.
    order = sorted(range(len(parts)), key=lambda i: -max((f.rank for f in by_storey[i]), default=0))
    for index in order:
        if failing := {finding.id for finding in by_storey[index] if not finding.passed}:
            outcome = size_storey(rules, parts[index], options.products, failing)
            if not outcome.layouts:
                worst = failed(_records(bare, "existing"))
                return [], [*(shared.about(shared.FAILS, c) for c in worst), *outcome.obstacles]
            layouts += outcome.layouts
    return sorted(layouts, key=lambda layout: layout.start_mm or 0.0), []


def _strengthened(
    rules: Sequence[Context], parts: Sequence[Storey], layouts: Sequence[Layout]
) -> tuple[Findings, list[Note]]:
    """Every check again, and why any of the layouts adds less than it seems to."""
    findings: Findings = []
    limits: list[Note] = []
    for context in rules:
        refused = [checks.refusals(context, parts[0], layout) for layout in layouts]
        counted = [layout for layout, why in zip(layouts, refused, strict=True) if not why]
        limits += (note for why in refused for note in why)
        findings.append([])
        for storey in parts:
            found = list(checks.findings(context, storey, counted))
            if checks.within(storey, counted):
                found += checks.bare_findings(context, storey)
            findings[-1].append(found)
            limits += checks.confinement_limits(context, storey, counted)
    return findings, list(unique(limits))


def _obstacles(
    rules: Sequence[Context], failures: Sequence[Check], limits: Iterable[Note]
) -> Iterator[Note]:
    member, waivable = rules[0].member, {each.code for each in rules if each.loss_waivable}
    for check in failures:
        if check.id == "state_at_bonding":
            share = ceil(100 * (1 - 1 / (check.utilisation or 1.0))) / 100
            yield shared.about(phrases.PROPPING, check, share=share)
        elif check.id == "frp_loss":
            reason = shared.about(FRP_LOSS, check)
            yield WAY_OUT(reason=reason) if check.code in waivable else reason
        else:
            yield shared.about(shared.STATED_FRP_FAILS if member.installed else shared.FAILS, check)
    if failures:
        yield from limits
