"""Runs a rule set over the stations of members, bare or with their FRP."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from renfort.arrays import Array, Indices, Mask
from renfort.rules.bending import Bending, in_tension
from renfort.rules.findings import Finding
from renfort.rules.frp import Strips, Wraps
from renfort.rules.placing import Banded, Laid, development, strips_at, wraps_at
from renfort.rules.ruleset import RuleSet, Truss
from renfort.rules.stations.table import Points, Table

_JUST_MM = 0.01  # to the bare side of the place where FRP starts to count


def rows_of(table: Table, owners: Iterable[int]) -> Indices:
    """The stations of some members."""
    chosen = np.zeros(len(table.members), dtype=bool)
    chosen[list(owners)] = True
    return np.flatnonzero(np.tile(chosen[table.owner], 2)[table.axis.line])


def in_shear(rules: RuleSet, points: Points) -> Mask:
    """The web is checked with each face that is in tension, or else with the span's main one."""
    other = points.mirror
    default = np.where(points.main == other.main, ~points.hogging, points.main > 0)
    return in_tension(rules, points) | (default & ~in_tension(rules, other))


def truss(rules: RuleSet, points: Points, wraps: Wraps | None) -> Truss:
    found, applies = rules.shear(points, wraps), in_shear(rules, points)
    return replace(found, findings=[each.only(applies) for each in found.findings])


def check_webs(
    rules: RuleSet, table: Table, rows: Indices, banded: Banded | None = None
) -> tuple[Table, list[Finding]]:
    """The findings in shear, and the table with the shift of the moments that follows."""
    points = table.stations(rows)
    parts: list[tuple[Points, Wraps | None]] = [(points, None)]
    if banded is not None:
        beyond = np.append(banded.start - _JUST_MM, banded.end + _JUST_MM)
        known = np.isfinite(beyond)
        points = table.among(rows, np.tile(banded.track, 2)[known], beyond[known])
        wrapped, wraps = wraps_at(banded, points)
        parts = [(points.take(_others(points, wrapped)), None), (points.take(wrapped), wraps)]
    shift, chord = np.zeros((2, len(table.axis.line)))
    findings = []
    for part, frp in parts:
        found, at = truss(rules, part, frp), part.at_station
        findings += found.findings
        shift[part.left[at]], chord[part.left[at]] = found.shift[at], found.chord[at]
    return table.with_columns(shift=shift, chord=chord), findings


def _others(points: Points, rows: Indices) -> Mask:
    left = np.ones(len(points), dtype=bool)
    left[rows] = False
    return left


def working(rules: RuleSet, points: Points) -> Bending:
    """The bare sections that have anything to resist; one at least for every member."""
    bending = Bending(rules, points)
    first = np.zeros(len(points), dtype=bool)
    first[np.unique(points.owner, return_index=True)[1]] = True
    return bending.take(bending.working | first)


def check_bare(rules: RuleSet, table: Table, rows: Indices) -> Iterator[Finding]:
    """Bending, with no strips. The table comes from `check_webs`."""
    points = table.stations(rows)
    yield from rules.section_findings(working(rules, points))
    yield from check_spans(Bending(rules, points))


def check_spans(bending: Bending, group: Indices | None = None) -> Iterator[Finding]:
    """The checks of whole spans, in the sense in which each carries its load."""
    points = bending.points
    whole = (points.main > 0) & (points.span_end > points.span_start)
    label = (points.span if group is None else group)[whole]
    if whole.any():
        first = (np.diff(label, prepend=-1) != 0) * 1.0
        yield from bending.rules.span_findings(bending.take(whole), first)


def check_strips(bending: Bending) -> Iterator[Finding]:
    yield from bending.rules.section_findings(bending)
    yield from bending.rules.strip_findings(bending)


def check_strengthened(
    rules: RuleSet, table: Table, rows: Indices, laid: Laid | None, rule_sets: Sequence[RuleSet]
) -> Iterator[Finding]:
    """Bending, with the strips where they lie, and without them where they do not count yet."""
    if laid is None:
        yield from check_bare(rules, table, rows)
        return
    ended = np.isfinite(laid.start)  # a section alone has no ends to check
    ends = laid.take(ended).ends(rules, table)
    counts_from = np.array([laid.start, laid.end])
    if ended.any():
        counts_from[:, ended] += (ends.inward * development(rule_sets, ends)).reshape(2, -1)
    short_of = counts_from[:, ended].ravel() - ends.inward * _JUST_MM
    points = table.among(rows, ends.track, short_of)
    under, strips, counts = strips_at(rules, laid, counts_from, points)
    covered = Bending(rules, points.take(under), strips)
    yield from check_strips(covered.take(covered.working & covered.points.at_station))
    bare = working(rules, points.take(_others(points, under[counts])))
    beside = np.isin(bare.points.span, covered.points.span)
    for finding in rules.section_findings(bare):
        yield from _cut_off(finding, beside)
    if ended.any():
        yield from rules.end_findings(ends)
    everywhere = _scattered(strips.take(counts), under[counts], len(points))
    yield from check_spans(Bending(rules, points, everywhere).take(points.at_station))


def _cut_off(finding: Finding, beside: Mask) -> Iterator[Finding]:
    """Past a strip's end the bare section is used to the full, by design.

    That has its own record, so that the others can show the strengthened section.
    """
    if finding.id != "bar_anchorage":
        yield replace(finding, id="cut_off").only(beside)
        finding = finding.only(~beside | (finding.utilisation() > 1))
    yield finding


def _scattered(strips: Strips, rows: Indices, size: int) -> Strips:
    index, values = np.zeros(size, dtype=np.int64), np.zeros((3, size))
    index[rows], values[:, rows] = strips.index, (strips.count, strips.length, strips.anchor)
    return Strips(strips.kinds, index, *values)


def check_without_frp(rules: RuleSet, table: Table, rows: Indices) -> Iterator[Finding]:
    points = table.stations(rows)
    return rules.bare_findings(working(rules, points), points.take(in_shear(rules, points)))


def worst(findings: Iterable[Finding], size: int) -> Array:
    """The highest utilisation of each row, for findings over the same rows."""
    found = np.zeros(size)
    for finding in findings:
        found = np.maximum(found, finding.utilisation())
    return found
