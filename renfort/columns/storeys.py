"""A column from floor to floor: its stations, its sections there, and its forces."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import pairwise

import numpy as np

from renfort.arrays import Array
from renfort.columns import phrases
from renfort.columns.actions import Actions, ByState, actions_at
from renfort.columns.cage import Cage, cage
from renfort.columns.cuts import Cut, cut
from renfort.loads import State
from renfort.materials import Concrete, Steel
from renfort.member import Member, Run, Span
from renfort.notes import Note
from renfort.reinforcement import Bar
from renfort.rules.ec2 import bond
from renfort.rules.ec2.materials import f_ctd
from renfort.rules.stations.geometry import spans_of
from renfort.shapes import Section


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Storey:
    run: Run
    span: Span
    position: Array
    cage: Cage
    cut: Cut  # with the bars that run through
    actions: Mapping[State, Actions]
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
    def height(self) -> float:
        """From floor to floor."""
        return self.span.end.position_mm - self.span.start.position_mm

    @property
    def cuts(self) -> tuple[Cut, ...]:
        """At each station."""
        return _cuts(self.run.section, self.cage, tuple(self.position.tolist()))

    @property
    def slenderness(self) -> Array:
        return self.effective_length / [view.gyration for view in self.cut.views]

    def refined(self, positions: Iterable[float]) -> "Storey":
        """With further stations, between which the forces are straight."""
        known = self.position.tolist()
        added = sorted({x for x in positions if known[0] < x < known[-1]}.difference(known))
        if not added:
            return self
        numbers = np.arange(len(known), dtype=float)
        places = np.concatenate([numbers, np.interp(added, self.position, numbers)])
        places.sort()
        actions = ByState(self.actions, lambda state: self.actions[state].between(places))
        return replace(self, position=np.array(sorted(known + added)), actions=actions)


def storeys(member: Member, concrete: Concrete, steel: Steel) -> Iterator[Storey | Note]:
    """Each storey of each run, or the reason why it cannot be checked."""
    for run in member.runs:
        for span in spans_of(run):
            if stations := _stations(run, span):
                yield _storey(member, concrete, steel, run, span, stations)


def _storey(
    member: Member, concrete: Concrete, steel: Steel, run: Run, span: Span, stations: list[int]
) -> Storey | Note:
    position = run.position_mm.take(stations)
    start, end = float(position[0]), float(position[-1])
    loss, lap = member.settings.corrosion_loss, member.column.lap_length_mm
    bars = _cage(run.bars, start, end, loss, lap, concrete, steel)
    if not bars.through:
        return phrases.NO_BARS(start=start, end=end)
    through = cut(run.section, bars.rods)
    return Storey(
        run=run,
        span=span,
        position=position,
        cage=bars,
        cut=through,
        actions=ByState(run.forces, lambda state: actions_at(run.forces[state], stations, through)),
        effective_length=_effective_length(member, span),
    ).refined([(start + end) / 2, *bars.changes, *_tie_changes(run)])


@lru_cache(maxsize=256)
def _cage(
    bars: tuple[Bar, ...],
    start: float,
    end: float,
    loss: float,
    lap: float | None,
    concrete: Concrete,
    steel: Steel,
) -> Cage:
    found = cage(bars, start, end, 1 - loss, partial(_anchorage_length, concrete, steel))
    return found.lapped_from(start, lap) if lap else found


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


@lru_cache(maxsize=256)
def _cuts(section: Section, bars: Cage, position: tuple[float, ...]) -> tuple[Cut, ...]:
    return tuple(cut(section, bars.rods_at(x)) for x in position)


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
def _anchorage_length(concrete: Concrete, steel: Steel, diameter: float) -> float:
    """Of a straight upright bar, with no gain from its cover (EN 1992-1-1 8.4)."""
    size, yes = np.array(diameter), np.array(True)
    strength = bond.f_bd(f_ctd(concrete.fctm_mpa, 1.5), size, yes, steel.ribbed)
    return float(bond.l_bd(size, steel.fyk_mpa / 1.15, strength, size, ~yes))
