"""Layouts as pieces on the tracks of a table, and which of them lie at given points."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from math import inf
from operator import attrgetter

import numpy as np

from renfort.arrays import Array, Indices, Mask
from renfort.layout import Layout
from renfort.member import Run
from renfort.products import Resin
from renfort.rules.bending import Ends
from renfort.rules.frp import Strip, Strips, Wrap, Wraps
from renfort.rules.ruleset import RuleSet
from renfort.rules.stations.table import Points, Table

CLEAR_OF_SUPPORT_MM = 50.0  # strips stop this far from a support's face, and a wrap may too
_WRAP_FIELDS = attrgetter(*(field.name for field in fields(Wrap)))


@dataclass(frozen=True)
class Laid:
    """Strips: a row for each layout on each track that it crosses."""

    track: Indices
    start: Array
    end: Array
    strips: Strips

    def ends(self, rules: RuleSet, table: Table) -> Ends:
        """Every start, then every end."""
        twice = np.tile(np.arange(len(self.track)), 2)
        position, inward = np.append(self.start, self.end), np.repeat([1.0, -1.0], len(self.track))
        return Ends(rules, table, self.track[twice], position, inward, self.strips.take(twice))

    def take(self, rows: Mask) -> "Laid":
        return Laid(self.track[rows], self.start[rows], self.end[rows], self.strips.take(rows))


@dataclass(frozen=True)
class Banded:
    """Wraps: a row for each layout on each track, of both senses."""

    track: Indices
    start: Array
    end: Array
    wraps: Wraps


def development(rule_sets: Sequence[RuleSet], ends: Ends) -> Array:
    """How far from its end a strip counts under all the rule sets; at once behind an anchor."""
    lengths = [rules.development(replace(ends, rules=rules)) for rules in rule_sets]
    held = (ends.strips.anchor > 0) & all(rules.end_anchors for rules in rule_sets)
    return np.where(held, 0.0, np.max(lengths, axis=0))


def resin_of(layout: Layout) -> Resin | None:
    return next((each for each in layout.product.resins if layout.resin in (None, each.id)), None)


def strip_of(layout: Layout) -> Strip:
    return Strip(
        product=layout.product,
        resin=resin_of(layout),
        width_mm=layout.width_mm or 0.0,
        thickness_mm=layout.thickness_mm or 0.0,
        layers=layout.layers,
        mounting=layout.mounting,
        prestress=1000 * (layout.prestress_kn or 0.0),
    )


def wrap_of(layout: Layout) -> Wrap:
    return Wrap(
        product=layout.product,
        resin=resin_of(layout),
        width_mm=layout.width_mm or 0.0,
        thickness_mm=layout.thickness_mm or 0.0,
        layers=layout.layers,
        scheme=layout.scheme or "u",
        height_mm=layout.height_mm or inf,
        angle_deg=layout.angle_deg,
        anchorage_length_mm=layout.anchorage_length_mm,
        corner_radius_mm=layout.corner_radius_mm,
        anchored=layout.anchored or layout.anchor_resistance_kn is not None,
        anchor_resistance=layout.anchor_resistance_kn and 1000 * layout.anchor_resistance_kn,
    )


def extent(layout: Layout) -> tuple[float, float]:
    start, end = layout.start_mm, layout.end_mm
    return -inf if start is None else start, inf if end is None else end


def strips_across(layout: Layout, run: Run, slab: bool) -> float:
    """How many of a layout's strips work in a run's section; none where it misses the run."""
    start, end = extent(layout)
    if run.spans and (end <= run.position_mm[0] or run.position_mm[-1] <= start):
        return 0.0
    if run.band_mm is None and slab and layout.spacing_mm:
        return run.section.width_mm / layout.spacing_mm
    if run.band_mm is None:
        return layout.count or 1.0
    (low, high), offsets = run.band_mm, layout.offsets_mm
    if layout.direction != run.direction or max(offsets) < low or high < min(offsets):
        return 0.0
    if layout.spacing_mm is None:
        inside = sum(low <= offset < high for offset in offsets)
        return inside * run.section.width_mm / (high - low)
    half = layout.spacing_mm / 2
    share = (min(high, max(offsets) + half) - max(low, min(offsets) - half)) / (high - low)
    return share * run.section.width_mm / layout.spacing_mm


def lay_strips(table: Table, layouts: Mapping[int, Sequence[Layout]]) -> Laid | None:
    kinds: list[Strip] = []
    rows = []
    known: dict[tuple[object, ...], int] = {}
    for owner, own in layouts.items():
        for layout in (each for each in own if each.role == "flexure"):
            size = (layout.width_mm, layout.thickness_mm, layout.layers, layout.prestress_kn)
            key = (layout.product, layout.resin, layout.mounting, *size)
            if (number := known.setdefault(key, len(kinds))) == len(kinds):
                kinds.append(strip_of(layout))
            anchor = 1000 * (layout.anchor_resistance_kn or 0.0)
            for index in table.tracks(owner):
                run, track = table.runs[index], index + len(table.runs) * (layout.face == "top")
                if count := strips_across(layout, run, table.members[owner].kind == "slab"):
                    rows.append((track, number, count, anchor, *_within(layout, run)))
    if not rows:
        return None
    track, kind, counts, anchors, start, end = np.array(rows).T
    strips = Strips(kinds, kind.astype(np.int64), counts, end - start, anchors)
    return Laid(track.astype(np.int64), start, end, strips)


def _within(layout: Layout, run: Run) -> tuple[float, float]:
    """The strips' ends on a run. They stop at a free edge; a section alone lies within them."""
    if not run.spans:
        return -inf, inf
    (start, end), first, last = extent(layout), run.spans[0].start, run.spans[-1].end
    if first.kind != "continuous":
        start = max(start, first.position_mm - first.width_mm / 2)
    if last.kind != "continuous":
        end = min(end, last.position_mm + last.width_mm / 2)
    return start, end


def lay_wraps(table: Table, layouts: Mapping[int, Sequence[Layout]]) -> Banded | None:
    kinds: list[Wrap] = []
    rows = []
    known: dict[tuple[object, ...], int] = {}
    for owner, own in layouts.items():
        for layout in (each for each in own if each.role == "shear"):
            wrap, (start, end) = wrap_of(layout), extent(layout)
            if (number := known.setdefault(_WRAP_FIELDS(wrap), len(kinds))) == len(kinds):
                kinds.append(wrap)
            reach = (start - CLEAR_OF_SUPPORT_MM, end + CLEAR_OF_SUPPORT_MM)
            tracks = [
                run + sense * len(table.runs) for sense in (0, 1) for run in table.tracks(owner)
            ]
            rows += [(track, number, layout.spacing_mm, *reach) for track in tracks]
    if not rows:
        return None
    track, kind, spacing, starts, ends = np.array(rows, dtype=float).T
    return Banded(
        track.astype(np.int64), starts, ends, Wraps(kinds, kind.astype(np.int64), spacing)
    )


def _last_of_each(row: Indices, *ranks: Array | Mask) -> Indices:
    """For each row, its entry of the highest rank. The last rank counts most."""
    order = np.lexsort((*ranks, row))
    return order[np.flatnonzero(np.diff(row[order], append=-1))]


def strips_at(
    rules: RuleSet, laid: Laid, counts_from: Array, points: Points
) -> tuple[Indices, Strips, Mask]:
    """The points that strips lie on, those strips, and whether they count there yet.

    Like strips that overlap add up; of unlike ones the stiffest is taken.
    """
    piece, row = points.axis.within(laid.track, laid.start, laid.end)
    position, strips = points.position[row], laid.strips.take(piece)
    counts = (counts_from[0, piece] <= position) & (position <= counts_from[1, piece])
    like = np.unique(row * len(strips.kinds) + strips.index, return_inverse=True)[1]
    together = np.bincount(like, strips.count * counts)[like]
    strips = replace(strips, count=np.where(counts, together, strips.count))
    best = _last_of_each(row, rules.stiffness(strips), counts)
    return row[best], strips.take(best), counts[best]


def wraps_at(banded: Banded, points: Points) -> tuple[Indices, Wraps]:
    """The points that wraps lie on, and the stiffest wrap at each."""
    piece, row = points.axis.within(banded.track, banded.start, banded.end)
    wraps = banded.wraps.take(piece)
    stiffness = wraps.each(lambda wrap: wrap.area_mm2 * wrap.product.modulus_mpa) / wraps.spacing
    best = _last_of_each(row, stiffness)
    return row[best], wraps.take(best)
