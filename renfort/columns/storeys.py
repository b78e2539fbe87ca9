"""A column from floor to floor: its stations, its sections there, and its forces."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from renfort.arrays import Array
from renfort.columns import phrases
from renfort.columns.cage import Cage, cage
from renfort.columns.cuts import Cut, cut
from renfort.loads import State
from renfort.materials import Concrete, Steel
from renfort.member import Forces, Member, Run, Span
from renfort.notes import Note
from renfort.rules.ec2 import bond
from renfort.rules.ec2.materials import f_ctd
from renfort.rules.stations.geometry import spans_of


@dataclass(frozen=True, slots=True, eq=False)
class Actions:
    """Forces about the section's principal axes, as (axis ×) combination × station."""

    names: tuple[str, ...]
    axial: Array
    moment: Array
    shear: Array
    torsion: Array
    given: frozenset[str]  # of "axial", "moment" and "shear": an absent action is not checked


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Storey:
    run: Run
    span: Span
    position: Array
    cage: Cage
    cut: Cut  # with the bars that run through
    cuts: tuple[Cut, ...]  # at each station
    actions: dict[State, Actions]
    effective_length: Array  # for each axis; zero where unknown

    @property
    def start(self) -> float:
        return float(self.position[0])

    @property
    def end(self) -> float:
        return float(self.position[-1])

    @property
    def clear(self) -> float:
        return self.end - self.start

    @property
    def slenderness(self) -> Array:
        return self.effective_length / [view.gyration for view in self.cut.views]

    def refined(self, positions: Iterable[float]) -> "Storey":
        """With further stations, between which the forces are straight."""
        inside = {x for x in positions if self.start < x < self.end}
        added = np.array(sorted(inside - set(self.position.tolist())))
        if not len(added):
            return self
        count = len(self.position)
        places = np.append(np.arange(count), np.interp(added, self.position, np.arange(count)))
        places.sort()
        below = np.minimum(places.astype(int), count - 2)
        share = places - below

        def spread(values: Array) -> Array:
            return np.asarray(values[..., below] * (1 - share) + values[..., below + 1] * share)

        actions = {
            state: Actions(
                a.names,
                spread(a.axial),
                spread(a.moment),
                spread(a.shear),
                spread(a.torsion),
                a.given,
            )
            for state, a in self.actions.items()
        }
        position = np.sort(np.append(self.position, added))
        cuts = _cuts(self.run, self.cage, self.cut, position)
        return replace(self, position=position, actions=actions, cuts=cuts)


def storeys(member: Member, concrete: Concrete, steel: Steel) -> Iterator[Storey | Note]:
    """Each storey of each run, or the reason why it cannot be checked."""

    def anchorage(diameter: float) -> float:
        return _anchorage_length(diameter, concrete, steel)

    for run in member.runs:
        for span in spans_of(run):
            stations = _stations(run, span)
            if not stations:
                continue
            position = run.position_mm[stations]
            start, end = float(position[0]), float(position[-1])
            bars = cage(run.bars, start, end, 1 - member.settings.corrosion_loss, anchorage)
            if not bars.through:
                yield phrases.NO_BARS(start=start, end=end)
                continue
            if lap := member.column.lap_length_mm:
                bars = bars.lapped_from(start, lap)
            through = cut(run.section, bars.rods)
            yield Storey(
                run=run,
                span=span,
                position=position,
                cage=bars,
                cut=through,
                cuts=_cuts(run, bars, through, position),
                actions={k: _actions(f, stations, through) for k, f in run.forces.items()},
                effective_length=_effective_length(member, span),
            ).refined([(start + end) / 2, *bars.changes(), *_tie_changes(run)])


def _stations(run: Run, span: Span) -> list[int]:
    """Of two stations at a floor, the first belongs to the storey below."""
    position = run.position_mm.tolist()
    low, high = span.start.position_mm - 0.5, span.end.position_mm + 0.5
    found = [index for index, x in enumerate(position) if low <= x <= high]
    if len(found) > 2 and position[found[0]] == position[found[1]] and span is not run.spans[0]:
        found = found[1:]
    if len(found) > 2 and position[found[-1]] == position[found[-2]] and span is not run.spans[-1]:
        found = found[:-1]
    return found


def _tie_changes(run: Run) -> list[float]:
    """The middle of each zone of ties, and of each gap between two."""
    tips = sorted(x for zone in run.stirrups for x in (zone.start_mm, zone.end_mm) if x is not None)
    return [(a + b) / 2 for a, b in pairwise(tips) if b - a > 300]


def _cuts(run: Run, bars: Cage, through: Cut, position: Array) -> tuple[Cut, ...]:
    if not (bars.others or bars.laps):
        return (through,) * len(position)
    return tuple(cut(run.section, bars.rods_at(x)) for x in position.tolist())


def _actions(forces: Forces, stations: list[int], of: Cut) -> Actions:
    arrays = (
        forces.axial,
        forces.moment,
        forces.moment_minor,
        forces.shear,
        forces.shear_minor,
        forces.torsion,
    )
    table = np.zeros((6, len(forces.combinations), len(stations)))
    for line, array in zip(table, arrays, strict=True):
        if array is not None:
            line[:] = array[:, stations]
    turn = of.turn[:, :, None, None]
    moment, shear = (turn[:, 0] * table[i] + turn[:, 1] * table[i + 1] for i in (1, 3))
    names = ("axial", "moment", "moment", "shear", "shear", "shear")
    given = frozenset(name for name, array in zip(names, arrays, strict=True) if array is not None)
    return Actions(forces.combinations, table[0], moment, shear, table[5], given)


def _effective_length(member: Member, span: Span) -> Array:
    if stated := member.column.effective_length_mm:
        return np.array([stated, stated])
    if span.effective_length_mm:
        return np.array(span.effective_length_mm, dtype=float)
    length = span.end.position_mm - span.start.position_mm
    return np.full(2, length * (2.0 if sways(span) else 1.0))


def sways(span: Span) -> bool:
    return not span.braced or "free" in (span.start.kind, span.end.kind)


@lru_cache(maxsize=256)
def _anchorage_length(diameter: float, concrete: Concrete, steel: Steel) -> float:
    """Of a straight upright bar, with no gain from its cover (EN 1992-1-1 8.4)."""
    size, yes = np.array(diameter), np.array(True)
    strength = bond.f_bd(f_ctd(concrete.fctm_mpa, 1.5), size, yes, steel.ribbed)
    return float(bond.l_bd(size, steel.fyk_mpa / 1.15, strength, size, ~yes))
