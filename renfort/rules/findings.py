"""A check over many rows, and the record of each member's worst row."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import isfinite
from typing import Any, TypeAlias

import numpy as np

from renfort.arrays import Array, Indices, Mask
from renfort.loads import State
from renfort.notes import Note
from renfort.results import Check, Stage
from renfort.rules.stations.table import Points
from renfort.sections.model import Values

Working: TypeAlias = Mapping[str, Any]  # arrays over the rows, or single values; N and mm
UNKNOWN = 1 + 1e-9  # the utilisation of a row with no result: it fails, but hides no true failure
_LEVEL = 5e-4  # of utilisation: what the strain at bonding changes along a shifted peak
_SCALES = {"kN": 1e-3, "kNm": 1e-6}
_SUFFIXES = {"kn": 1e-3, "knm": 1e-6}


@dataclass(frozen=True, kw_only=True)
class Finding:
    """Forces are in N and N·mm here; the record converts them, by `unit` and by each key's end."""

    id: str
    clause: str
    unit: str
    points: Points
    demand: Array
    resistance: Values
    state: State = "ultimate"
    action: str = "moment"  # whose governing combination is named
    where: Mask | None = None  # the rows it applies to; None is all
    values: Callable[[], Working] = dict  # called only for a record
    formula: tuple[str, ...] = ()
    assumes: tuple[Note, ...] = ()
    not_run: Note | None = None  # why rows with a NaN have no result
    shown: bool = False  # worth a record even where another finding of its id is worse

    def only(self, rows: Mask) -> "Finding":
        return replace(self, where=rows if self.where is None else rows & self.where)

    def utilisation(self) -> Array:
        """Zero where the check does not apply."""
        with np.errstate(all="ignore"):
            ratio = np.abs(self.demand) / self.resistance
        if not ratio.min(initial=0.0) >= 0:
            ratio = np.where(self.demand == 0, 0.0, ratio)
            ratio[ratio < 0] = np.inf  # less than nothing resists
            ratio[np.isnan(self.demand + self.resistance)] = UNKNOWN
        return ratio if self.where is None else np.where(self.where, ratio, 0.0)


def worst_rows(rank: Array, group: Indices, count: int) -> Indices:
    """Each group's first row of highest rank; -1 for a group with none."""
    highest = np.full(count, -np.inf)
    np.maximum.at(highest, group, rank)
    rows = np.flatnonzero(rank == highest[group])[::-1]
    found = np.full(count, -1)
    found[group[rows]] = rows
    return found


def assumed(findings: Iterable[Finding]) -> Iterator[tuple[int, tuple[Note, ...]]]:
    """What the findings assume, with each member that they apply to."""
    for finding in (each for each in findings if each.assumes):
        owners = finding.points.owner
        for owner in set((owners if finding.where is None else owners[finding.where]).tolist()):
            yield owner, finding.assumes


def records(findings: Sequence[Finding], code: str, stage: Stage) -> dict[int, list[Check]]:
    """By member: one check for each id, at its worst row.

    The worst row of a finding that is `shown` is recorded too, after the worst of all.
    """
    best: dict[tuple[int, str, bool], tuple[float, int, int]] = {}
    for number, finding in enumerate(findings):
        name, worst = finding.id, _worst_by_member(finding)
        for shown in (False, True)[: 1 + finding.shown]:
            for owner, rank, row in worst:
                if (key := (owner, name, shown)) not in best or rank > best[key][0]:
                    best[key] = (rank, number, row)
    picked = dict.fromkeys([(key[0], number, row) for key, (_, number, row) in best.items()])
    rows: dict[int, list[int]] = defaultdict(list)
    for _, number, row in picked:
        rows[number].append(row)
    made = {n: iter(_checks(findings[n], np.array(own), code, stage)) for n, own in rows.items()}
    checks: dict[int, list[Check]] = defaultdict(list)
    for owner, number, _ in picked:
        checks[owner].append(next(made[number]))
    return checks


def _worst_by_member(finding: Finding) -> list[tuple[int, float, int]]:
    points = finding.points
    rows = np.arange(len(points)) if finding.where is None else np.flatnonzero(finding.where)
    if not len(rows):
        return []
    utilisation = np.minimum(finding.utilisation()[rows], 1e4)
    rank, owner = utilisation + (utilisation > 1), points.owner[rows]
    highest = np.zeros(len(points.table.members))
    np.maximum.at(highest, owner, rank)
    # Where the shift rule levels the demand, the true peak is the place to name.
    level = np.flatnonzero(rank >= highest[owner] - (_LEVEL if finding.shown else 1e-6))
    rows, near = rows[level], points.take(rows[level])
    moment = np.abs(near.moment(finding.state)) / near.inertia
    worst = worst_rows(moment, owner[level], len(highest))
    owners = np.flatnonzero(worst >= 0)
    worst = worst[owners]
    ranks = highest[owners].round(6) + 1e-7 * moment[worst] / (moment[worst] + 0.01)
    return list(zip(owners.tolist(), ranks.tolist(), rows[worst].tolist(), strict=True))


def _checks(finding: Finding, rows: Indices, code: str, stage: Stage) -> list[Check]:
    points, scale = finding.points.take(rows), _SCALES.get(finding.unit, 1.0)
    table = points.table
    with np.errstate(all="ignore"):
        working = dict(finding.values())
    columns = {
        key: _column(value, rows, _SUFFIXES.get(key.rpartition("_")[2], 1.0))
        for key, value in working.items()
    }
    columns["face"] = ["top" if hogging else "bottom" for hogging in points.hogging.tolist()]
    demands = _column(np.abs(finding.demand), rows, scale)
    resistances = _column(np.maximum(finding.resistance, 0.0), rows, scale)
    combinations = points.column(f"{finding.action}_row:{finding.state}", stepped=True).tolist()
    positions, values_of = points.position.tolist(), zip(*columns.values(), strict=True)
    checks, state, numbers = [], finding.state, table.number[points.run].tolist()
    for index, track in enumerate(points.run.tolist()):
        run, values = table.runs[track], dict(zip(columns, next(values_of), strict=True))
        if run.direction is not None:
            values["run"], values["direction"] = numbers[index], run.direction
        names = run.forces[state].combinations if state in run.forces else (None,)
        known = demands[index] is not None and resistances[index] is not None
        check = Check(
            id=finding.id,
            stage=stage,
            code=code,
            clause=finding.clause,
            demand=demands[index],
            resistance=resistances[index],
            unit=finding.unit,
            position_mm=positions[index] if run.spans else None,
            combination=names[int(combinations[index])],
            values=values,
            formula=finding.formula,
            not_run=None if known else finding.not_run,
        )
        checks.append(check)
    return checks


def _column(value: Any, rows: Indices, scale: float) -> list[Any]:
    if not isinstance(value, np.ndarray) or not value.ndim:
        one = np.array(value).item()
        if isinstance(one, float):
            one = one * scale + 0.0 if isfinite(one) else None
        return [one] * len(rows)
    if value.dtype != float:
        return list(value[rows].tolist())
    picked: list[Any] = (value[rows] * scale + 0.0).tolist()
    return picked if isfinite(sum(picked)) else [v if isfinite(v) else None for v in picked]
