"""The bars and ties that count at each height of one storey.

The least steel that any section holds runs through the storey, so a lap never doubles it and bars
that stop at a joint are taken as carried on through it. Further bars count where they are anchored.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from math import hypot, inf, pi, sqrt

from renfort.columns.cuts import Rod
from renfort.reinforcement import Bar, Stirrups

JOINT_MM = 300.0  # a bar that ends this near a floor belongs to the joint
LARGEST_BAR_MM = 25.0  # assumed where only an area is known


@dataclass(frozen=True, slots=True)
class Stretch:
    rod: Rod
    start: float
    end: float
    hooks: tuple[float, float]  # their developed lengths

    def beside(self, other: "Stretch") -> bool:
        """Near enough to be lapped: a clear gap of 4 φ or 50 mm (EN 1992-1-1 8.7.2(3))."""
        size = max(self.rod.diameter, other.rod.diameter)
        apart = hypot(self.rod.offset - other.rod.offset, self.rod.depth - other.rod.depth)
        return apart <= size + max(4 * size, 50.0)


@dataclass(frozen=True, slots=True)
class Lap:
    rod: Rod  # of the bars that run through the storey
    start: float
    end: float


@dataclass(frozen=True, eq=False)
class Cage:
    through: tuple[Stretch, ...]
    others: tuple[Stretch, ...]
    laps: tuple[Lap, ...]
    anchorage: Callable[[float], float]  # l_bd, from the diameter

    @cached_property
    def rods(self) -> tuple[Rod, ...]:
        return tuple(sorted(bar.rod for bar in self.through))

    def lapped_from(self, start: float, length: float) -> "Cage":
        """With every bar lapped over a stated length, in place of the modelled laps."""
        laps = (Lap(bar.rod, start, start + length) for bar in self.through)
        return replace(self, laps=tuple(laps))

    def rods_at(self, position: float) -> tuple[Rod, ...]:
        added = [bar.rod for bar in self._further if self._grown(bar, position) >= 1]
        if not added and not self._short_laps:
            return self.rods
        rods = [self._lapped(bar.rod, position) for bar in self.through]
        # Starter bars set apart from the bars that they relieve are anchored, yet add nothing.
        if added:
            held = sum(b.rod.area * self._grown(b, position) for b in (*self.through, *self.others))
            if held >= 0.999 * sum(rod.area for rod in (*rods, *added)):
                rods += added
        return tuple(sorted(rods))

    @cached_property
    def changes(self) -> list[float]:
        """Where the steel that counts may be at its least: in a lap, and past each further bar."""
        found = [(lap.start + lap.end) / 2 for lap in self.laps]
        for bar in self._further:
            length = self.anchorage(bar.rod.diameter) - 1
            found += [bar.start - bar.hooks[0] + length, bar.end + bar.hooks[1] - length]
        return sorted({round(position) for position in found if abs(position) < inf})

    @cached_property
    def _further(self) -> list[Stretch]:
        """The bars that are lapped with none of those that run through."""
        return [bar for bar in self.others if not any(map(bar.beside, self.through))]

    @cached_property
    def _short_laps(self) -> bool:
        return any(lap.end - lap.start < self.anchorage(lap.rod.diameter) for lap in self.laps)

    def _grown(self, bar: Stretch, position: float) -> float:
        if not bar.start <= position <= bar.end:
            return 0.0
        inside = min(position - bar.start + bar.hooks[0], bar.end - position + bar.hooks[1])
        return min(inside / self.anchorage(bar.rod.diameter), 1.0)

    def _lapped(self, rod: Rod, position: float) -> Rod:
        """A lap shorter than the anchorage length hands over only part of the bar's force."""
        for lap in self.laps:
            if lap.rod == rod and lap.start - 1 <= position <= lap.end + 1:
                share = (lap.end - lap.start) / self.anchorage(rod.diameter)
                return rod._replace(area=rod.area * min(max(share, 1e-3), 1.0))
        return rod


def cage(
    bars: Sequence[Bar],
    start: float,
    end: float,
    remaining: float,
    anchorage: Callable[[float], float],
) -> Cage:
    """For the clear height from `start` to `end`; `remaining` is what corrosion has left."""
    stretches = [_stretch(bar, remaining) for bar in bars if bar.area_mm2 > 0]
    stretches = [bar for bar in stretches if bar.start <= end and bar.end >= start]
    margin = min(JOINT_MM, (end - start) / 4)
    low, high = start + margin, end - margin
    inner = {tip for bar in stretches for tip in (bar.start, bar.end) if low < tip < high}
    middles = [(a + b) / 2 for a, b in pairwise([low, *sorted(inner), high])]
    sets = ([bar for bar in stretches if bar.start <= x <= bar.end] for x in middles)
    through = min(sets, key=lambda present: sum(bar.rod.area for bar in present))
    others = [bar for bar in stretches if bar not in through]
    laps = (lap for bar in through for lap in _laps(bar, others, start, end))
    return Cage(tuple(through), tuple(others), tuple(laps), anchorage)


def _stretch(bar: Bar, remaining: float) -> Stretch:
    diameter = bar.diameter_mm or min(sqrt(2 * bar.area_mm2 / pi), LARGEST_BAR_MM)
    rod = Rod(
        round(bar.area_mm2 * remaining, 2),
        round(bar.offset_mm, 1),
        round(bar.depth_mm, 1),
        diameter,
    )
    start = -inf if bar.start_mm is None else bar.start_mm
    end = inf if bar.end_mm is None else bar.end_mm
    return Stretch(rod, start, end, (bar.hook_start_mm, bar.hook_end_mm))


def _laps(bar: Stretch, others: Sequence[Stretch], start: float, end: float) -> list[Lap]:
    """At each end of a bar, its longest overlap with one that carries on from there."""
    near = [other for other in others if bar.beside(other)]
    below = [other.end for other in near if other.start < bar.start <= other.end < bar.end]
    above = [other.start for other in near if bar.start < other.start <= bar.end < other.end]
    laps = [Lap(bar.rod, bar.start, max(below))] if below else []
    laps += [Lap(bar.rod, min(above), bar.end)] if above else []
    # Bars that merely meet in a joint were drawn storey by storey; that is no lap.
    return [lap for lap in laps if lap.end > start + 100 and lap.start < end - 100]


def ties_at(zones: Sequence[Stirrups], position: float) -> Stirrups | None:
    """The densest ties at a height. Where none lie, those that stop within a spacing or so."""

    def distance(zone: Stirrups) -> float:
        before = 0.0 if zone.start_mm is None else zone.start_mm - position
        return max(before, 0.0 if zone.end_mm is None else position - zone.end_mm, 0.0)

    near = [zone for zone in zones if distance(zone) <= max(zone.spacing_mm, JOINT_MM)]
    return min(near, key=lambda z: (distance(z), z.spacing_mm / z.diameter_mm**2), default=None)


def tie_density(ties: Stirrups | None, axis: int) -> float:
    """A_sw / s against the shear that goes with bending about an axis."""
    if ties is None:
        return 0.0
    return (ties.cross_legs if axis else ties.legs) * pi * ties.diameter_mm**2 / 4 / ties.spacing_mm
