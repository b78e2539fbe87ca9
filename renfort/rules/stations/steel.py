"""Bars and stirrups at each station. A bar counts only as far as it is anchored."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import inf, nan, pi, sqrt

import numpy as np

from renfort.arrays import Array, Indices
from renfort.member import Run
from renfort.reinforcement import END_COVER_MM
from renfort.rules.ec2 import bond
from renfort.rules.stations.geometry import spans_of
from renfort.rules.stations.table import Axis, ranges

LARGEST_BAR_MM = {"beam": 25.0, "slab": 16.0}  # assumed where only an area is known
_SAME_LAYER_MM = 40.0
_LEAST_REACH_MM = 100.0
_LONGEST_LAP = 120  # diameters: bars that overlap further merely lie side by side
_INWARD = np.array([[1.0], [-1.0]])  # from a bar's start, and from its end

_Rows = tuple[tuple[float, ...], ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class BondBasis:
    fctd: float
    fyd: float
    ribbed: bool


@dataclass(frozen=True, slots=True)
class Bars:
    """Groups of like bars, in all the runs of a batch. Pairs are (start, end) × group."""

    run: Indices
    layer: Indices
    area: Array
    depth: Array
    diameter: Array
    number: Array  # of bars; infinite where only the area is known
    own: Array  # 0 for the slab's bars in a flange
    sags: Array  # 0 for bars that count in hogging alone
    ends: Array
    hooks: Array  # the length that is anchored at `ends`; negative where the bar stops short
    lengths: Array  # over which the force grows

    def kinks(self) -> tuple[Indices, Array]:
        """Where the anchored area changes its slope, or jumps."""
        begun = self.ends + _INWARD * np.maximum(-self.hooks, 0.0)
        anchored = self.ends + _INWARD * np.maximum(self.lengths - self.hooks, 0.0)
        outside = np.where(self.hooks > 0, self.ends - _INWARD, inf)
        return np.tile(self.run, 6), np.concatenate([begun, anchored, outside]).ravel()


def gather_bars(runs: Sequence[Run], basis: BondBasis, kind: str, remaining: float) -> Bars:
    rows = [(index, *row) for index, run in enumerate(runs) for row in _groups(run, kind)]
    table = np.array(rows, dtype=float).reshape(-1, 16).T
    run, layer, area, depth, diameter, number, own, height, half_gap = table[:9]
    ends, hooks, lapped, sags = table[9:11], table[11:13], table[13:15], table[15]
    run = run.astype(np.int64)
    rise = np.array([spans_of(each)[0].flange_rise_mm for each in runs])[run]
    above = np.abs(depth + rise * (own * depth < 0))  # over the beam, its bars lie in the slab
    cover = np.minimum(above, np.abs(height - depth)) - diameter / 2
    strength = bond.f_bd(basis.fctd, diameter, bond.good_bond(depth, height), basis.ribbed)
    lengths = bond.l_bd(diameter, basis.fyd, strength, np.minimum(cover, half_gap), hooks > 0)
    # The cover at a free end is no section without bars: they cross it, and gain no bond there.
    tips = np.array([_free_ends(each) for each in runs]).T.take(run, 1)
    gaps = (ends - tips) * _INWARD
    covered = (gaps > 0) & (gaps <= END_COVER_MM)
    ends, hooks = np.where(covered, tips, ends), np.where(covered, hooks - gaps, hooks)
    return Bars(
        run, layer.astype(np.int64), area * remaining, depth, diameter, number, own, sags,
        ends, hooks, lengths * bond.lap_factor(lapped),
    )  # fmt: skip


def _free_ends(run: Run) -> tuple[float, float]:
    """The first and last stations; NaN where the end is held."""
    spans = spans_of(run)
    return (
        run.position_mm[0] if spans[0].start.kind == "free" else nan,
        run.position_mm[-1] if spans[-1].end.kind == "free" else nan,
    )


def _groups(run: Run, kind: str) -> _Rows:
    """The run's bars, like ones merged, with what their bond needs to know of their neighbours."""
    merged: dict[tuple[float, ...], float] = defaultdict(float)
    for own, bars in ((1.0, run.bars), (0.0, run.flange_bars)):
        for bar in bars:
            start = -inf if bar.start_mm is None else round(bar.start_mm)
            end = inf if bar.end_mm is None else round(bar.end_mm)
            key = (round(bar.depth_mm, 1), bar.diameter_mm or 0.0, own, start, end)
            sags = bar.extent != "hogging"
            merged[*key, bar.hook_start_mm, bar.hook_end_mm, sags] += bar.area_mm2
    groups = tuple((*key, area) for key, area in sorted(merged.items()) if area > 0)
    return _among_neighbours(groups, run.section.width_mm, run.section.height_mm, kind)


@lru_cache(maxsize=1024)
def _among_neighbours(groups: _Rows, width: float, height: float, kind: str) -> _Rows:
    depths = sorted({group[0] for group in groups})
    rows: list[tuple[float, ...]] = []
    for depth, stated, own, start, end, hook_start, hook_end, sags, area in groups:
        size = stated or min(sqrt(2 * area / pi), LARGEST_BAR_MM[kind])
        number = area / (pi * size * size / 4) if stated else inf
        half_gap, laps = inf, (0.0, 0.0)
        if start > -inf or end < inf:
            near = [g for g in groups if abs(g[0] - depth) < _SAME_LAYER_MM and g[2] == own]
            laps = _lapped_shares(near, start, end, _LONGEST_LAP * size)
            middle = (max(start, -1e9) + min(end, 1e9)) / 2
            beside = sum(g[8] for g in near if g[3] <= middle <= g[4] and abs(g[0] - depth) < size)
            if own and beside:
                half_gap = (width * pi * size * size / 4 / beside - size) / 2
        place = (depths.index(depth), area, depth, size, number, own, height, half_gap)
        rows.append((*place, start, end, hook_start, hook_end, *laps, sags))
    return tuple(rows)


def _lapped_shares(
    near: list[tuple[float, ...]], start: float, end: float, longest: float
) -> tuple[float, float]:
    """At each end of a bar: the share of its layer that hands its force over to other bars."""
    shares = []
    for here, sign, side in ((start, -1, 3), (end, 1, 4)):
        # The bars that take over begin a lap's length before this end, and go on beyond it.
        relief = [
            g
            for g in near
            if 0 < sign * (here - g[7 - side]) < longest and sign * (g[side] - here) > 0
        ]
        stopping = sum(g[8] for g in near if abs(g[side] - here) < longest / 4)
        going_on = sum(g[8] for g in near if g[3] <= here <= g[4] and g not in relief)
        shares.append(stopping / going_on if relief and going_on else 0.0)
    return shares[0], shares[1]


def bar_columns(
    bars: Bars, axis: Axis, lift: Array, height: Array, web: Array, share_of_height: float
) -> dict[str, Array]:
    """The columns for both senses, from the geometry of the sagging one.

    Bars deeper than `share_of_height` are the tension steel.
    """
    size = len(axis.line)
    bar, row = ranges(axis.first[bars.run], (axis.last - axis.first + 1)[bars.run])
    inside = (axis.position[row] - bars.ends.take(bar, 1)) * _INWARD
    grown = (inside + bars.hooks.take(bar, 1)) / bars.lengths.take(bar, 1)
    there = inside.min(axis=0) >= 0
    layers = int(bars.layer.max(initial=-1)) + 1
    level = np.zeros((layers, size))
    level[bars.layer[bar], row] = bars.depth[bar] + lift[row]
    bar, row, grown = bar[there], row[there], grown.compress(there, 1)
    share = grown.min(axis=0).clip(0.0, 1.0)
    cell, anchored, sags = bars.layer[bar] * size + row, bars.area[bar] * share, bars.sags[bar]
    cells = [np.bincount(cell, area, layers * size) for area in (anchored * sags, anchored)]
    depth = bars.depth[bar] + lift[row]
    growing = np.where(grown < 1, bars.lengths.take(bar, 1), 0.0).max(axis=0)
    # With no bars on a side, d is that of the other side, or else a usual one.
    usual = np.zeros(size)
    np.maximum.at(usual, row, np.maximum(depth, height[row] - depth))
    usual = np.where(usual > 0, usual, np.maximum(height - 45, 0.75 * height))
    senses = []
    for y, hogging in ((depth, False), (height[row] - depth, True)):
        side = np.where(sags > 0, y > share_of_height * height[row], hogging)
        picked = (bar[side], row[side], y[side], share[side], growing[side])
        senses.append(_tension_side(bars, *picked, height, web, usual))
    columns = {name: np.concatenate([sense[name] for sense in senses]) for name in senses[0]}
    columns["layer_area"] = np.hstack([each.reshape(layers, size) for each in cells], dtype=float)
    columns["layer_depth"] = np.concatenate([level, height - level], axis=1)
    return columns


def _tension_side(
    bars: Bars,
    bar: Indices,
    row: Indices,
    depth: Array,
    share: Array,
    growing: Array,
    height: Array,
    web: Array,
    usual: Array,
) -> dict[str, Array]:
    def total(values: Array) -> Array:
        return np.bincount(row, values, len(height)).astype(float)

    def most(values: Array) -> Array:
        found = np.zeros(len(height))
        np.maximum.at(found, row, values)
        return found

    area, size, own = bars.area[bar], bars.diameter[bar], bars.own[bar]
    present = total(area)
    some = present > 0
    effective = np.where(some, total(area * depth) / np.where(some, present, 1.0), usual)
    # (7.12): Σ n φ² / Σ n φ
    diameter = np.where(some, present / np.maximum(total(area / size), 1e-9), 10.0)
    outermost = most((depth + size / 2) * (own + (1 - own) * (total(own) == 0)[row]))
    cover = np.maximum(height - np.where(some, outermost, usual + diameter / 2), 5.0)
    outer = (own > 0) & (depth + 1.5 * size > outermost[row])
    number = total(np.where(outer, np.minimum(bars.number[bar], 1e6), 0.0))
    between = (web - 2 * cover - diameter) / np.maximum(number - 1, 1.0)
    return {
        "steel": total(area * share),
        "present": present,
        "web_steel": total(area * share * own),
        "depth": effective,
        "diameter": diameter,
        "cover": cover,
        "bar_spacing": np.where(web >= 1000, web / np.maximum(number, 1.0), between),
        "bond_length": most(growing),
    }


def gather_stirrups(runs: Sequence[Run]) -> Array:
    """(run, start, end, one leg's area, legs, spacing) × zone. A zone reaches one spacing on."""
    rows = []
    for index, run in enumerate(runs):
        for zone in run.stirrups:
            reach = max(zone.spacing_mm, _LEAST_REACH_MM)
            start = -inf if zone.start_mm is None else round(zone.start_mm - reach)
            end = inf if zone.end_mm is None else round(zone.end_mm + reach)
            leg = pi * zone.diameter_mm**2 / 4
            rows.append((index, start, end, leg, zone.legs, zone.spacing_mm))
    return np.array(rows, dtype=float).reshape(-1, 6).T


def stirrup_columns(zones: Array, axis: Axis, depth: Array, remaining: float) -> dict[str, Array]:
    """Zones that overlap add up; between two, the denser holds. `depth` is the greater d."""
    zones = zones[:, np.argsort(zones[3] * zones[4] / zones[5], kind="stable")]
    run = zones[0].astype(np.int64)
    zone, row = ranges(axis.first[run], (axis.last - axis.first + 1)[run])
    there = (zones[1, zone] <= axis.position[row]) & (axis.position[row] <= zones[2, zone])
    densest = np.full(len(axis.line), -1)
    np.maximum.at(densest, row[there], zone[there])
    leg, legs, spacing = np.column_stack([zones[3:], (0.0, 0.0, 0.0)])[:, densest]
    counted = spacing <= 0.9 * depth
    density = remaining * counted * leg / np.maximum(spacing, 1.0)
    reach = np.maximum(zones[5, zone], _LEAST_REACH_MM)
    within = (zones[1, zone] + reach <= axis.position[row]) & (zones[5, zone] <= 0.9 * depth[row])
    within &= axis.position[row] < zones[2, zone] - reach
    together = np.bincount(row, (zones[3] * zones[4] / zones[5])[zone] * within, len(depth))
    columns = {
        "stirrups": np.maximum(density * legs, remaining * together),
        "stirrup_leg": density * (legs >= 2),
        "stirrup_spacing": spacing,
        "sparse_stirrups": ~counted * 1.0,
    }
    return {name: np.tile(values, 2) for name, values in columns.items()}
