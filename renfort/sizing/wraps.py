"""The cheapest wraps for each stretch of a beam that falls short in shear."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import ceil, floor, inf

import numpy as np

from renfort.arrays import Array, Indices, Point
from renfort.layout import Layout
from renfort.notes import Note
from renfort.rules.afgc.clauses import overlap
from renfort.rules.checking import truss, worst
from renfort.rules.ec2.web import Web
from renfort.rules.findings import Finding
from renfort.rules.frp import Wrap, Wraps
from renfort.rules.phrases import check_name, ratio
from renfort.rules.placing import extent
from renfort.rules.ruleset import RuleSet
from renfort.rules.stated import Outcome, name_of
from renfort.rules.stations.geometry import profile, spans_of
from renfort.rules.stations.table import Points, Table
from renfort.sizing import phrases
from renfort.sizing.bands import Bands, BandStock
from renfort.sizing.search import ANCHOR_STEP_KN
from renfort.sizing.together import Search, run_together, trial
from renfort.sizing.zones import STEP_MM, edges

_APART_MM = 600.0  # shortfalls that lie closer get the same wraps


@dataclass(frozen=True, slots=True)
class _Stretch:
    zone: Points  # the stations that fail, the worst first
    ends: Point
    utilisation: float
    check: str


class WrapSizer:
    def __init__(self, rule_sets: Sequence[RuleSet], table: Table, bands: BandStock) -> None:
        self.rule_sets, self.table, self.bands, self.stock = rule_sets, table, bands, bands.stock

    def size(self, findings: Iterable[Finding], outcomes: Mapping[int, Outcome]) -> None:
        """For the members of `outcomes`, from the findings of their bare webs."""
        stretches: dict[int, list[_Stretch]] = defaultdict(list)
        for stretch in self._stretches(findings, list(outcomes)):
            stretches[int(stretch.zone.owner[0])].append(stretch)
        searches = [self._member(own, outcomes[owner]) for owner, own in stretches.items()]
        run_together(searches, {"webs": self._webs, "forces": self._band_forces})

    def _stretches(self, findings: Iterable[Finding], owners: list[int]) -> Iterator[_Stretch]:
        table, half = self.table, len(self.table.axis.line) // 2
        utilisation, check = np.zeros(2 * half), np.full(2 * half, "shear", dtype=object)
        for finding in findings:
            own, rows = finding.utilisation(), finding.points.left
            check[rows[own > np.maximum(utilisation[rows], 1)]] = finding.id
            utilisation[rows] = np.maximum(utilisation[rows], own)
        failing = np.flatnonzero(np.maximum(utilisation[:half], utilisation[half:]) > 1)
        points = table.stations(failing)
        points = points.take(np.isin(points.owner, owners))
        # A member's runs share its web, so their shortfalls are taken together.
        points = points.take(np.lexsort((points.position, points.owner)))
        if not len(points):
            return
        far = np.diff(points.position) > _APART_MM
        far &= np.diff(points.left) != 1
        apart = far | (np.diff(points.owner) != 0) | (np.diff(points.span_start) != 0)
        groups = np.split(points.left, np.flatnonzero(apart) + 1)
        stretches = edges(table, np.array([(g[0], g[-1]) for g in groups]), self._bare)
        for group, (low, high) in zip(groups, stretches.tolist(), strict=True):
            rows = np.append(group, group + half)
            rows = rows[np.argsort(-utilisation[rows], kind="stable")]
            zone = table.stations(rows[utilisation[rows] > 1])
            yield _Stretch(zone, (low, high), float(utilisation[rows[0]]), check[rows[0]])

    def _member(self, stretches: list[_Stretch], outcome: Outcome) -> Search[None]:
        """The worst stretch comes first: it chooses the product, or is the one to blame."""
        for stretch in sorted(stretches, key=lambda each: -round(each.utilisation, 6)):
            yield from self._stretch(stretch, outcome)
            if outcome.obstacles:
                if self.rule_sets[0].basis.kind == "beam":
                    outcome.obstacles += [n for r in self.rule_sets for n in r.wrap_conditions()]
                break
        outcome.layouts.sort(key=extent)

    def _wrapped(self, rows: Array) -> tuple[Points, Wraps]:
        """From a trial's rows of (station, kind, spacing)."""
        station, kind = rows[:2].astype(np.int64)
        return self.table.stations(station), Wraps(self.bands.kinds, kind, rows[2])

    def _webs(self, rows: Array) -> Array:
        return self._utilisation(*self._wrapped(rows))[None]

    def _band_forces(self, rows: Array) -> Array:
        """The most that any rule set counts on in one leg of a band."""
        points, wraps = self._wrapped(rows)
        force = np.zeros((1, len(points)))
        for finding in (f for r in self.rule_sets for f in r.shear(points, wraps).findings):
            force = np.maximum(force, finding.values().get("band_force_kn", 0.0))
        return force

    def _utilisation(self, points: Points, wraps: Wraps | None) -> Array:
        findings = (f for rules in self.rule_sets for f in truss(rules, points, wraps).findings)
        return worst(findings, len(points))

    def _bare(self, track: Indices, position: Array) -> Array:
        points = self.table.at(track, position)
        return np.maximum(self._utilisation(points, None), self._utilisation(points.mirror, None))

    def _fitting(self, zone: Points, length: float) -> Bands:
        run = self.table.runs[zone.run[0]]
        spans = spans_of(run)
        span = next((s for s in spans if s.end.position_mm >= zone.span_end[0]), spans[-1])
        anchors = bool(zone.hogging.any()) or any(rules.anchors_wraps for rules in self.rule_sets)
        first, last = _limits(zone)
        clear, depth = last - first if run.spans else inf, float(zone.depth.min())
        return self.bands.fitting(profile(run.section, span), anchors, length, clear, depth)

    def _stretch(self, stretch: _Stretch, outcome: Outcome) -> Search[None]:
        zone = stretch.zone
        if self.rule_sets[0].basis.kind == "slab":
            outcome.obstacles.append(phrases.SLAB_SHEAR(**_facts(stretch)))
            return
        first, last = _limits(zone)
        low = max(STEP_MM * floor(stretch.ends[0] / STEP_MM), first)
        high = min(STEP_MM * ceil(stretch.ends[1] / STEP_MM), last)
        # A crack is about d long, so a shorter group of bands would stitch only part of it.
        bands = self._fitting(zone, max(high - low, min(float(zone.depth.max()), last - first)))
        if not len(bands.kind):
            refusals = [] if self.stock.wraps else self.stock.refusals(Wrap)
            outcome.obstacles += [phrases.NO_ROOM(**_facts(stretch)), *refusals]
            return
        used = np.zeros(len(self.stock.products), dtype=bool)
        used[[self.stock.places[id(layout.product)] for layout in outcome.layouts]] = True
        alike, every = np.flatnonzero(used[bands.product]), np.arange(len(bands.kind))
        for among in (alike, every) if len(alike) else (every,):
            chosen, utilisation = yield from self._cheapest(zone, bands, among)
            if utilisation <= 1:
                yield from self._add(zone, bands, chosen, (low, high), outcome)
                return
        best = (self.bands.kinds[bands.kind[chosen]], float(bands.spacing[chosen]))
        outcome.obstacles.append(_how_far(stretch, *best, utilisation))
        web = Web(self.rule_sets[0], zone, "ultimate")
        if (web.at_face > web.struts(web.cot_range(1.0)[0])).any():
            outcome.obstacles.append(phrases.STRUTS())

    def _add(
        self, zone: Points, bands: Bands, chosen: int, ends: Point, outcome: Outcome
    ) -> Search[None]:
        kind, spacing = int(bands.kind[chosen]), float(bands.spacing[chosen])
        wrap = self.bands.kinds[kind]
        layout = self._layout(zone, wrap, spacing, int(bands.number[chosen]), ends)
        outcome.assumptions += self.stock.assumptions(layout)
        if wrap.anchored:
            force = float((yield trial("forces", zone.left, kind, spacing)).max())
            rounded_up = ANCHOR_STEP_KN * (force / 1000 // ANCHOR_STEP_KN + 1)
            layout = replace(layout, anchor_resistance_kn=rounded_up)
        outcome.layouts.append(layout)

    def _cheapest(self, zone: Points, bands: Bands, among: Indices) -> Search[tuple[int, float]]:
        """The first that passes everywhere, or else the best, and its utilisation.

        All are tried at one station, and the best of them at all; its worst station is the next.
        """
        kind, spacing = bands.kind[among], bands.spacing[among]
        known, tried, station = np.zeros(len(among)), set[int](), 0
        while True:
            tried.add(station)
            known = np.maximum(known, (yield trial("webs", zone.left[station], kind, spacing))[0])
            chosen = int(np.maximum(known, 1.0).argmin())
            along = (yield trial("webs", zone.left, kind[chosen], spacing[chosen]))[0]
            station = int(along.argmax())
            if along[station] <= 1 or station in tried:
                return int(among[chosen]), float(along[station])

    def _layout(
        self, zone: Points, wrap: Wrap, spacing: float, bands: int, stretch: Point
    ) -> Layout:
        closed = wrap.scheme == "closed"
        layout = Layout(
            role="shear",
            product=wrap.product,
            resin=wrap.resin.id if wrap.resin else None,
            layers=wrap.layers,
            width_mm=wrap.width_mm,
            thickness_mm=wrap.thickness_mm,
            spacing_mm=spacing,
            scheme=wrap.scheme,
            height_mm=float(zone.web_height[0]),
            anchorage_length_mm=wrap.anchorage_length_mm,
            corner_radius_mm=wrap.corner_radius_mm,
            overlap_mm=10.0 * ceil(overlap(wrap.product, wrap.thickness_mm) / 10)
            if closed
            else None,
            anchored=wrap.anchored,
        )
        first, last = _limits(zone)
        if not self.table.runs[zone.run[0]].spans:
            return replace(layout, count=ceil(1000 / spacing))
        length = (bands - 1) * spacing + wrap.width_mm
        if length > last - first:  # the bands close up to fit between the supports
            length = last - first
            spacing = max(floor((length - wrap.width_mm) / (bands - 1)), wrap.width_mm)
        start = stretch[0] if stretch[0] - first <= last - stretch[1] else stretch[1] - length
        start = min(max(start, first), last - length)
        return replace(
            layout, count=bands, spacing_mm=spacing, start_mm=start, end_mm=start + length
        )


def _limits(zone: Points) -> Point:
    """The round positions nearest to the supports' faces."""
    first, last = zone.face_start[0] / STEP_MM, zone.face_end[0] / STEP_MM
    return STEP_MM * ceil(first), STEP_MM * floor(last)


def _facts(stretch: _Stretch) -> dict[str, object]:
    check, position = check_name(stretch.check), float(stretch.zone.position[0])
    return {"check": check, "position": position, "utilisation": ratio(stretch.utilisation)}


def _how_far(stretch: _Stretch, wrap: Wrap, spacing: float, after: float) -> Note:
    if after >= 0.995 * stretch.utilisation:
        return phrases.NO_GAIN(**_facts(stretch))
    best = phrases.BANDS(
        product=name_of(wrap.product),
        width=wrap.width_mm,
        thickness=round(wrap.total_mm, 3),
        spacing=spacing,
    )
    change = {"before": ratio(stretch.utilisation), "utilisation": ratio(after), "layout": best}
    return phrases.LIMIT(**_facts(stretch) | change)
