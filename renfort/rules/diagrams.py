"""The curves of the calculation note, for each member's governing run."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Literal

import numpy as np

from renfort.arrays import Array
from renfort.results import Check, Curve, Diagram, Stage
from renfort.rules.bending import Bending
from renfort.rules.findings import Finding
from renfort.rules.ruleset import RuleSet
from renfort.rules.stations.table import Table

_DECIMALS = 2
_STAGES: tuple[Stage, ...] = ("existing", "strengthened")
_ROLES: tuple[Literal["demand", "existing", "strengthened"], ...] = ("demand", *_STAGES)
_KINDS: dict[str, Literal["moment", "shear"]] = {"flexure": "moment", "shear": "shear"}


class Resistances:
    """The least resistance that any rule set found at each station; NaN where none was needed."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self._found: dict[tuple[Stage, str], Array] = {}

    def of(self, stage: Stage, check: str) -> Array:
        if (stage, check) not in self._found:
            self._found[stage, check] = np.full(len(self.table.axis.line), np.nan)
        return self._found[stage, check]

    def add(self, findings: Iterable[Finding], stage: Stage) -> None:
        for finding in findings:
            if finding.id in ("flexure", "shear"):
                rows = finding.points.at_station
                if finding.id == "shear" and finding.where is not None:
                    rows = rows & finding.where
                values = np.broadcast_to(finding.resistance, rows.shape)[rows]
                np.fmin.at(self.of(stage, finding.id), finding.points.left[rows], values)

    def diagrams(
        self, rules: RuleSet, checks: Mapping[int, Sequence[Check]]
    ) -> dict[int, list[Diagram]]:
        table = self.table
        tracks = {
            (owner, check): self._track(owner, own, check)
            for owner, own in checks.items()
            for check in ("flexure", "shear")
            if table.members[owner].runs[0].spans and any(each.id == check for each in own)
        }
        self._fill(rules, [track for (_, check), track in tracks.items() if check == "flexure"])
        found = {owner: list(_strain(own)) for owner, own in checks.items()}
        lines = {"flexure": self._moments(), "shear": self._shears()}
        for (owner, check), track in tracks.items():
            strengthened = any(c.id == check and c.stage == "strengthened" for c in checks[owner])
            drawn = lines[check][: 2 + strengthened]
            found[owner].append(self._diagram(_KINDS[check], track, drawn))
        return found

    def _track(self, owner: int, checks: Sequence[Check], check: str) -> int:
        number = _worst(checks, check, "existing").values.get("run", 0)
        return next(run for run in self.table.tracks(owner) if self.table.number[run] == number)

    def _fill(self, rules: RuleSet, runs: list[int]) -> None:
        """Resistances where no moment asked for one."""
        table, existing = self.table, self.of("existing", "flexure")
        drawn = np.zeros(len(table.runs), dtype=bool)
        drawn[runs] = True
        rows = np.flatnonzero(np.tile(drawn, 2)[table.axis.line] & np.isnan(existing))
        existing[rows] = np.nan_to_num(Bending(rules, table.stations(rows)).unloaded_resistance())

    def _moments(self) -> Array:
        """Role × sense × station, in kNm."""
        existing, strengthened = self.of("existing", "flexure"), self.of("strengthened", "flexure")
        strengthened = np.where(np.isnan(strengthened), existing, strengthened)
        lines = np.array([self.table.columns["moment:ultimate"], existing, strengthened])
        return _rounded(lines.reshape(3, 2, -1) * [[1e-6], [-1e-6]])

    def _shears(self) -> Array:
        """Role × one line for both senses × station, in kN."""
        demand = self.table.columns["web_shear:ultimate"].reshape(2, -1)[0]
        least = (np.fmin(*self.of(stage, "shear").reshape(2, -1)) for stage in _STAGES)
        return _rounded(np.array([demand, *least])[:, None] * 1e-3)

    def _diagram(self, kind: Literal["moment", "shear"], track: int, lines: Array) -> Diagram:
        axis = self.table.axis
        rows = slice(axis.first[track], axis.last[track] + 1)
        x = axis.position[rows].copy()
        curves = tuple(
            Curve(role=role, x=x, y=y)
            for role, own in zip(_ROLES, lines[..., rows].copy(), strict=False)
            for y in own
        )
        return Diagram(kind=kind, curves=curves, run=int(self.table.number[track]))


def _rounded(lines: Array) -> Array:
    return np.nan_to_num(lines).round(_DECIMALS)


def _worst(checks: Sequence[Check], check: str, stage: Stage) -> Check:
    own = [each for each in checks if each.id == check]
    return max(own, key=lambda each: (each.stage == stage, each.utilisation or 0.0))


def _strain(checks: Sequence[Check]) -> Iterator[Diagram]:
    """The plane at failure, at the governing section: among those with strips, if any."""
    if not any(each.id == "flexure" for each in checks):
        return
    with_frp = [each for each in checks if each.id == "flexure" and "frp_strain" in each.values]
    check = _worst(with_frp or checks, "flexure", "strengthened")
    strain, neutral, height = (
        check.values.get(key) for key in ("concrete_strain", "neutral_axis_mm", "height_mm")
    )
    if isinstance(strain, float) and isinstance(height, float) and isinstance(neutral, float):
        if neutral == 0:
            return
        strains = np.array([strain, strain * (1 - height / neutral)])
        x = strains[::-1].copy() if check.values["face"] == "top" else strains
        curve = Curve(role=check.stage, x=x, y=np.array([0.0, height]))
        run = int(check.values.get("run") or 0)
        yield Diagram(kind="strain", curves=(curve,), run=run, position_mm=check.position_mm)
