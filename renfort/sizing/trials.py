"""The tests that strips are put to while they are sized.

A trial's rows are (track, a, b, kind, count, length, anchor, bonded), and the answer to each is
(utilisation, governing check, a third value).

"sections": the stations from a to b; the third value is the position of the worst.
"ends": an end at a, with b pointing inwards; the third value is the development length.
"spans": the span whose part from a to b has the strips.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from renfort.arrays import Array, Indices
from renfort.rules.bending import Bending, Ends
from renfort.rules.checking import check_spans, check_strips
from renfort.rules.findings import Finding, worst_rows
from renfort.rules.frp import Strip, Strips
from renfort.rules.placing import development
from renfort.rules.ruleset import RuleSet
from renfort.rules.stations.table import Table
from renfort.sizing.together import Result, Search, run_together

Case: TypeAlias = tuple[RuleSet, Table]  # a rule set, and the table with its shifts


class Bench:
    def __init__(self, cases: Sequence[Case], kinds: Sequence[Strip]) -> None:
        self.cases, self.kinds = cases, kinds
        self.checks: list[str] = []  # what the numbers of governing checks stand for

    def run(self, searches: Sequence[Search[Result]]) -> list[Result]:
        tests = {"sections": self._sections, "spans": self._spans, "ends": self._ends}
        return run_together(searches, tests)

    def _strips(self, rows: Array) -> Strips:
        strips = Strips(self.kinds, rows[3].astype(np.int64), rows[4], rows[5], rows[6])
        return replace(strips, anchor=strips.anchor + strips.each(lambda strip: strip.anchor))

    def _judge(self, findings: Iterable[Finding], found: Array, rows: Indices) -> None:
        """Keeps in `found` the highest utilisation of the given rows, and its check."""
        for finding in findings:
            if finding.id not in self.checks:
                self.checks.append(finding.id)
            utilisation = finding.utilisation()
            worse = utilisation > found[0, rows]
            found[0, rows[worse]] = utilisation[worse]
            found[1, rows[worse]] = self.checks.index(finding.id)

    def _sections(self, rows: Array) -> Array:
        axis = self.cases[0][1].axis
        piece, stations = axis.within(rows[0].astype(np.int64), rows[1], rows[2])
        strips, found = self._strips(rows).take(piece), np.zeros((3, len(piece) + 1))
        found[2, :-1] = axis.position[stations]
        for rules, table in self.cases:
            bending = Bending(rules, table.stations(stations), strips, rows[7, piece])
            busy = np.flatnonzero(bending.working)
            self._judge(check_strips(bending.take(busy)), found, busy)
        return found[:, worst_rows(found[0, :-1], piece, rows.shape[1])]

    def _ends(self, rows: Array) -> Array:
        track, strips, found = (
            rows[0].astype(np.int64),
            self._strips(rows),
            np.zeros((3, rows.shape[1])),
        )
        for rules, table in self.cases:
            ends = Ends(rules, table, track, rows[1], rows[2], strips, rows[7])
            self._judge(rules.end_findings(ends), found, np.arange(len(track)))
        found[2] = development([rules for rules, _ in self.cases], ends)
        return found

    def _spans(self, rows: Array) -> Array:
        table, track = self.cases[0][1], rows[0].astype(np.int64)
        middle = table.at(track, (rows[1] + rows[2]) / 2)
        piece, stations = table.axis.within(track, middle.face_start, middle.face_end)
        own = table.columns["span"][stations] == middle.span[piece]
        piece, stations = piece[own], stations[own]
        spread, position = rows[:, piece], table.axis.position[stations]
        spread[4] *= (spread[1] <= position) & (position <= spread[2])
        found = np.zeros((3, len(track)))
        for rules, table in self.cases:
            bending = Bending(rules, table.stations(stations), self._strips(spread), spread[7])
            self._judge(check_spans(bending, piece), found, np.arange(len(track)))
        return found
