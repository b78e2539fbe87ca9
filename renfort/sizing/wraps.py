"""The cheapest wraps for each stretch of a beam that falls short in shear."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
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
from renfort.sizing.cost import ANCHOR, cost_per_mm
from renfort.sizing.search import ANCHOR_STEP_KN
from renfort.sizing.stock import Stock
from renfort.sizing.zones import STEP_MM, edges

_APART_MM = 600.0  # shortfalls that lie closer get the same wraps
_ANCHORAGE_MM = (100.0, 200.0)  # the least worth having, and the most that AFGC 2011 counts
_PITCHES_MM = np.arange(100.0, 801.0, 25.0)


class WrapSizer:
    def __init__(self, rule_sets: Sequence[RuleSet], table: Table, stock: Stock) -> None:
        self.rule_sets, self.table, self.stock = rule_sets, table, stock
        self._known: dict[tuple[float, bool], Wraps] = {}

    def size(self, findings: Iterable[Finding], outcomes: Mapping[int, Outcome]) -> None:
        """For the members of `outcomes`, from the findings of their bare webs."""
        table, half = self.table, len(self.table.axis.line) // 2
        utilisation, check = np.zeros(2 * half), np.full(2 * half, "shear", dtype=object)
        for finding in findings:
            own, rows = finding.utilisation(), finding.points.left
            check[rows[own > np.maximum(utilisation[rows], 1)]] = finding.id
            utilisation[rows] = np.maximum(utilisation[rows], own)
        failing = np.flatnonzero(np.maximum(utilisation[:half], utilisation[half:]) > 1)
        points = table.stations(failing)
        points = points.take(np.isin(points.owner, list(outcomes)))
        # A member's runs share its web, so their shortfalls are taken together.
        points = points.take(np.lexsort((points.position, points.owner)))
        if not len(points):
            return
        far = np.diff(points.position) > _APART_MM
        far &= np.diff(points.left) != 1
        apart = far | (np.diff(points.owner) != 0) | (np.diff(points.span_start) != 0)
        groups = np.split(points.left, np.flatnonzero(apart) + 1)
        stretches = edges(table, np.array([(g[0], g[-1]) for g in groups]), self._bare)
        zones = []
        for group, (low, high) in zip(groups, stretches.tolist(), strict=True):
            rows = np.append(group, group + half)
            rows = rows[np.argsort(-utilisation[rows], kind="stable")]
            zone = table.stations(rows[utilisation[rows] > 1])
            zones.append((zone, (low, high), (float(utilisation[rows[0]]), check[rows[0]])))
        # A member's worst stretch comes first: it chooses the product, or is the one to blame.
        for zone, stretch, key in sorted(zones, key=lambda each: -round(each[2][0], 6)):
            if not (outcome := outcomes[int(zone.owner[0])]).obstacles:
                self._zone(zone, stretch, key, outcome)
                if outcome.obstacles and self.rule_sets[0].basis.kind == "beam":
                    outcome.obstacles += [n for r in self.rule_sets for n in r.wrap_conditions()]
        for outcome in outcomes.values():
            outcome.layouts.sort(key=extent)

    def _utilisation(self, points: Points, wraps: Wraps | None) -> Array:
        findings = (f for rules in self.rule_sets for f in truss(rules, points, wraps).findings)
        return worst(findings, len(points))

    def _bare(self, track: Indices, position: Array) -> Array:
        points = self.table.at(track, position)
        return np.maximum(self._utilisation(points, None), self._utilisation(points.mirror, None))

    def _wraps(self, height: float, anchors: bool) -> Wraps:
        """Every kind at every spacing, for a free web of some height."""
        if (height, anchors) not in self._known:
            kinds = [_for_web(kind, height) for kind in self.stock.wraps]
            kinds += [replace(k, anchored=True) for k in kinds if anchors and k.scheme != "closed"]
            kinds = [k for k in kinds if not any(rules.refusal(k) for rules in self.rule_sets)]
            rows = [
                (index, spacing)
                for index, kind in enumerate(kinds)
                for spacing in (kind.width_mm, *_PITCHES_MM[kind.width_mm < _PITCHES_MM])
            ]
            index, spacing = np.array(rows).reshape(-1, 2).T
            self._known[height, anchors] = Wraps(kinds, index.astype(np.int64), spacing)
        return self._known[height, anchors]

    def _fitting(self, zone: Points, length: float) -> tuple[Wraps, Array]:
        """The wraps that can lie on the zone, the cheapest first, and how many bands of each."""
        run = self.table.runs[zone.run[0]]
        span = next(
            (s for s in spans_of(run) if s.end.position_mm >= zone.span_end[0]), spans_of(run)[-1]
        )
        shape = profile(run.section, span)
        anchors = bool(zone.hogging.any()) or any(rules.anchors_wraps for rules in self.rule_sets)
        wraps = self._wraps(shape.web_height, anchors)
        first, last = _limits(zone)
        clear = last - first if run.spans else inf

        def band_cost(wrap: Wrap) -> float:
            if (wrap.scheme == "closed" and not shape.enclosable) or wrap.width_mm > clear:
                return inf
            girth = (
                2 * shape.web_height + shape.web * {"closed": 2, "u": 1, "sides": 0}[wrap.scheme]
            )
            laps = overlap(wrap.product, wrap.thickness_mm) * (wrap.scheme == "closed")
            cost = cost_per_mm(wrap) * (girth + laps) + 2 * ANCHOR * wrap.anchored
            return cost * self.stock.markup(wrap)

        width = wraps.each(lambda wrap: wrap.width_mm)
        bands = np.ceil(np.maximum(length - width, 0.0) / wraps.spacing - 1e-9) + 1
        cost = wraps.each(band_cost) * (bands if run.spans else 1 / wraps.spacing)
        widest = min(shape.web_height, 0.75 * zone.depth.min())  # as for stirrups
        usable = np.isfinite(cost) & (wraps.spacing <= np.maximum(widest, width))
        order = np.flatnonzero(usable & (shape.web_height > 0))
        # Of equal cost, the closest spacing leaves the most in reserve and overshoots least.
        order = order[np.lexsort((wraps.spacing[order], cost[order]))]
        return wraps.take(order), bands[order]

    def _zone(self, zone: Points, stretch: Point, key: tuple[float, str], outcome: Outcome) -> None:
        facts = {"check": check_name(key[1]), "position": float(zone.position[0])}
        facts["utilisation"] = ratio(key[0])
        if self.rule_sets[0].basis.kind == "slab":
            outcome.obstacles.append(phrases.SLAB_SHEAR(**facts))
            return
        first, last = _limits(zone)
        low = max(STEP_MM * floor(stretch[0] / STEP_MM), first)
        high = min(STEP_MM * ceil(stretch[1] / STEP_MM), last)
        # A crack is about d long, so a shorter group of bands would stitch only part of it.
        length = max(high - low, min(float(zone.depth.max()), last - first))
        wraps, bands = self._fitting(zone, length)
        if not len(bands):
            refusals = [] if self.stock.wraps else self.stock.refusals(Wrap)
            outcome.obstacles += [phrases.NO_ROOM(**facts), *refusals]
            return
        used = {id(layout.product) for layout in outcome.layouts}
        alike = np.flatnonzero(wraps.each(lambda wrap: id(wrap.product) in used))
        for among in (each for each in (alike, np.arange(len(bands))) if len(each)):
            index, utilisation = self._cheapest(zone, wraps.take(among))
            chosen = wraps.take(among[np.full(len(zone), index)])
            if utilisation <= 1:
                self._add(zone, chosen, int(bands[among[index]]), (low, high), outcome)
                return
        outcome.obstacles.append(_how_far(chosen, key[0], utilisation, facts))
        web = Web(self.rule_sets[0], zone, "ultimate")
        if (web.at_face > web.struts(web.cot_range(1.0)[0])).any():
            outcome.obstacles.append(phrases.STRUTS())

    def _add(
        self, zone: Points, wraps: Wraps, bands: int, stretch: Point, outcome: Outcome
    ) -> None:
        wrap = wraps.kinds[wraps.index[0]]
        layout = self._layout(zone, wrap, float(wraps.spacing[0]), bands, stretch)
        outcome.assumptions += self.stock.assumptions[wrap.product.id]
        if wrap.anchored:
            layout = replace(layout, anchor_resistance_kn=self._anchor_kn(zone, wraps))
        outcome.layouts.append(layout)

    def _anchor_kn(self, zone: Points, wraps: Wraps) -> float:
        """The force that any rule set counts on in one leg of a band, rounded up."""
        findings = (f for rules in self.rule_sets for f in rules.shear(zone, wraps).findings)
        force = max(float(np.max(each.values().get("band_force_kn", 0.0))) for each in findings)
        return ANCHOR_STEP_KN * (force / 1000 // ANCHOR_STEP_KN + 1)

    def _cheapest(self, zone: Points, wraps: Wraps) -> tuple[int, float]:
        """The first that passes everywhere, or else the best, and its utilisation.

        All are tried at one station, and the best of them at all; its worst station is the next.
        """
        known, tried = np.zeros(len(wraps.spacing)), np.zeros(len(zone), dtype=bool)
        station = 0
        while True:
            tried[station] = True
            known = np.maximum(
                known, self._utilisation(zone.take(np.full(len(known), station)), wraps)
            )
            chosen = int(np.maximum(known, 1.0).argmin())
            along = self._utilisation(zone, wraps.take(np.full(len(zone), chosen)))
            station = int(along.argmax())
            if along[station] <= 1 or tried[station]:
                return chosen, float(along[station])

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


def _for_web(wrap: Wrap, height: float) -> Wrap:
    """On a shallow web a wrap does best to give half of its height to anchorage (AFGC 2.6.7)."""
    length = max(10.0 * floor(height / (20 if wrap.scheme == "u" else 40)), _ANCHORAGE_MM[0])
    if wrap.scheme == "closed" or length >= _ANCHORAGE_MM[1]:
        return wrap
    return replace(wrap, anchorage_length_mm=length)


def _how_far(wraps: Wraps, before: float, after: float, facts: dict[str, object]) -> Note:
    if after >= 0.995 * before:
        return phrases.NO_GAIN(**facts)
    wrap = wraps.kinds[wraps.index[0]]
    best = phrases.BANDS(
        product=name_of(wrap.product),
        width=wrap.width_mm,
        thickness=round(wrap.total_mm, 3),
        spacing=float(wraps.spacing[0]),
    )
    return phrases.LIMIT(
        **facts | {"before": ratio(before), "utilisation": ratio(after), "layout": best}
    )
