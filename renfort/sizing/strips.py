"""Strips for every zone of a batch, or the reasons why none will do."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import ceil, isinf

import numpy as np

from renfort.layout import Layout
from renfort.member import Member
from renfort.notes import Note
from renfort.rules.faces import Room, room
from renfort.rules.frp import Strip
from renfort.rules.phrases import check_name, ratio
from renfort.rules.prestress.secondary import is_determinate
from renfort.rules.stated import Outcome, name_of, spaced
from renfort.sizing import phrases
from renfort.sizing.propping import shares_above, shares_left
from renfort.sizing.search import Found, ZoneSearch
from renfort.sizing.stock import Candidates, Stock
from renfort.sizing.together import Search, trial
from renfort.sizing.trials import Bench, Case
from renfort.sizing.zones import Zone, running_further

_STRONGEST, _SPREAD = 3, 6  # layouts of a zone tried at every share


class StripSizer:
    def __init__(self, cases: Sequence[Case], stock: Stock) -> None:
        self.table, self.stock = cases[0][1], stock
        self.bench = Bench(cases, stock.strips)

    def size(
        self, zones: Sequence[Zone], outcomes: Mapping[int, Outcome], most: Mapping[int, float]
    ) -> list[Zone]:
        """`most` holds members that must be propped. Gives the zones that propping might help."""
        for zone in (each for each in zones if not each.reinforced):
            outcomes[zone.owner].obstacles.append(phrases.NO_BARS(**_facts(zone)))
        zones = [zone for zone in zones if zone.reinforced]
        searches = self._search([zone for zone in zones if zone.owner not in most])
        for search in searches:
            outcome = outcomes[search.zone.owner]
            if search.best is None:
                outcome.obstacles += self._obstacles(search)
            else:
                self._add(search, search.best, outcome)
        # Propping loads the strips more, so it is no help to their ends.
        stuck = [each.zone for each in searches if each.best is None and each.blames_sections]
        return [zone for zone in zones if zone.owner in most] + stuck

    def hopes(self, stuck: Sequence[Zone], most: Mapping[int, float]) -> dict[int, list[float]]:
        """By member, the shares of the loads at bonding that are worth a try, up to its `most`."""
        if not self.table.has("bonding"):
            return {}
        by_owner: dict[int, list[Zone]] = defaultdict(list)
        for zone in stuck:
            by_owner[zone.owner].append(zone)
        tries = [self._hopeful(own, most.get(owner, 1.0)) for owner, own in by_owner.items()]
        return dict(zip(by_owner, self.bench.run(tries), strict=True))

    def _search(self, zones: Sequence[Zone]) -> list[ZoneSearch]:
        """A member's most wanting zone chooses the product, and the others try to keep to it."""
        by_owner: dict[int, list[int]] = defaultdict(list)
        for index in sorted(range(len(zones)), key=lambda index: -zones[index].utilisation):
            by_owner[zones[index].owner].append(index)
        done: dict[int, ZoneSearch] = {}

        def search(index: int, fitting: Candidates) -> Search[Found | None]:
            done[index] = ZoneSearch(zones[index], self.stock, fitting)
            return done[index].run()

        def search_all(index: int, fitting: Candidates) -> Search[Found | None]:
            if not (yield from search(index, fitting)) and (longer := _retry(done[index])):
                again = ZoneSearch(longer, self.stock, fitting)
                if (yield from again.run()):
                    done[index] = again
            return done[index].best

        def lead(index: int, *others: int) -> Search[None]:
            fitting = self._fitting(zones[index])
            if best := (yield from search_all(index, fitting)):
                family = self.stock.family[fitting.kind[best.candidate]]
                queue.extend(follow(other, family) for other in others)

        def follow(index: int, family: int) -> Search[None]:
            fitting = self._fitting(zones[index])
            if not (
                yield from search(index, fitting.take(self.stock.family[fitting.kind] == family))
            ):
                yield from search_all(index, fitting)

        queue = [lead(*own) for own in by_owner.values()]
        self.bench.run(queue)
        return [done[index] for index in sorted(done)]

    def _room(self, zone: Zone) -> Room:
        rooms = [
            room(self.table.members[zone.owner], run, zone.top, *zone.limits)
            for run in (self.table.runs[track % len(self.table.runs)] for track in zone.tracks)
        ]
        return min(rooms, key=lambda each: (len(each.lanes), each.place.span_mm))

    def _fitting(self, zone: Zone) -> Candidates:
        band = 0.0
        if self.table.members[zone.owner].kind == "slab":
            band = zone.band[1] - zone.band[0] if zone.band else zone.run.section.width_mm
        found = self.stock.fitting(self._room(zone), round(band, 1), zone.band is None)
        if zone.anchored:  # the search itself gives every strip anchors there
            return found.take(self.stock.anchor[found.kind] == 0)
        if self.stock.prestress.any() and not is_determinate(
            self.table.members[zone.owner], zone.run
        ):
            return found.take(self.stock.prestress[found.kind] == 0)
        return found

    def _add(self, search: ZoneSearch, found: Found, outcome: Outcome) -> None:
        zone, candidates = search.zone, search.candidates
        strip, space = self.stock.strips[candidates.kind[found.candidate]], self._room(zone)
        count = int(candidates.number[found.candidate])
        spacing = float(candidates.spacing[found.candidate])
        limits = self.stock.detailing(strip, space.place)
        if spacing:
            offsets = spaced(sum(zone.band or (0.0,)) / 2, count, spacing)
            member = self.table.members[zone.owner]
            offsets = _round_columns(offsets, member, zone, found, strip.footprint_mm + limits.gap)
        else:
            offsets = space.offsets(count, strip.footprint_mm, limits.edge)
        layout = Layout(
            role="flexure",
            product=strip.product,
            resin=strip.resin.id if strip.resin else None,
            count=count,
            layers=strip.layers,
            width_mm=strip.width_mm,
            thickness_mm=strip.thickness_mm,
            spacing_mm=spacing or None,
            start_mm=None if isinf(found.start) else found.start,
            end_mm=None if isinf(found.end) else found.end,
            face="top" if zone.top else "bottom",
            mounting=strip.mounting,
            direction=zone.run.direction,
            offsets_mm=offsets,
            prestress_kn=strip.prestress / 1000 or None,
            anchored=found.anchor + strip.anchor > 0,
            anchor_resistance_kn=(found.anchor + strip.anchor) / 1000 or None,
        )
        outcome.layouts.append(layout)
        outcome.assumptions += self.stock.assumptions(layout)

    def _obstacles(self, search: ZoneSearch) -> list[Note]:
        zone, miss = search.zone, search.miss
        if not len(search.candidates.kind):
            refusals = [] if self.stock.strips else self.stock.refusals(Strip)
            return [phrases.NO_ROOM(**_facts(zone)), *refusals]
        if miss is None or isinf(miss.utilisation):
            # An anchor needs no bonded length, but it too must lie beyond the shortfall.
            fits = zone.limits[0] < zone.core[0] and zone.core[1] < zone.limits[1]
            reason = phrases.OUT_OF_REACH(**_facts(zone))
            return [self._with_anchors(reason, search) if fits else reason]
        strip = self.stock.strips[search.candidates.kind[miss.candidate]]
        layout = phrases.STRIPS(
            count=int(search.candidates.number[miss.candidate]),
            width=strip.width_mm,
            thickness=round(strip.total_mm, 3),
            product=name_of(strip.product),
        )
        limit = (phrases.LIMIT if search.blames_sections else phrases.END_LIMIT)(
            position=zone.position,
            before=ratio(zone.utilisation),
            utilisation=ratio(miss.utilisation),
            layout=layout,
            check=check_name(self.bench.checks[miss.check]),
        )
        if not search.blames_sections and strip.product.anchor_resistance_kn is None:
            limit = self._with_anchors(limit, search)
        return [phrases.advised(limit, phrases.ENDS_ON_MIRROR) if _retry(search) else limit]

    def _with_anchors(self, reason: Note, search: ZoneSearch) -> Note:
        """Suggests them where the rules count them, and some product was tried without."""
        counted = all(rules.end_anchors for rules in self.stock.rule_sets)
        bonded = not search.zone.anchored and not self.stock.anchor[search.candidates.kind].all()
        return phrases.advised(reason, phrases.ANCHORS_MAY_HELP) if counted and bonded else reason

    def _hopeful(self, zones: Sequence[Zone], most: float) -> Search[list[float]]:
        """The shares of the loads at bonding that a member may keep, the first of them to 1 %."""
        shares = shares_left(most)
        for zone in zones:
            shares = yield from self._holding(zone, shares)
        finer = shares_above(shares[0], most) if shares else []
        for zone in zones:
            finer = yield from self._holding(zone, finer)
        return finer[:1] + shares

    def _holding(self, zone: Zone, shares: list[float]) -> Search[list[float]]:
        """Those of the shares under which some layout holds the zone's peak."""
        fitting = self._fitting(zone)
        if not shares or not len(fitting.kind):
            return []
        strongest, stiffest = (
            np.argsort(-each[fitting.kind] * fitting.count, kind="stable")
            for each in (self.stock.force, self.stock.stiffness)
        )
        # The very stiffest may be too thick to stay bonded, so lesser ones are tried too.
        spread = stiffest[:: ceil(len(stiffest) / _SPREAD)]
        some = fitting.take(np.unique([*strongest[:_STRONGEST], *stiffest[:_STRONGEST], *spread]))
        where = (zone.track, zone.position, zone.position)
        length = zone.limits[1] - zone.limits[0]
        answer = yield trial(
            "sections", *where, some.kind, some.count, length, 0.0, np.array(shares)[:, None]
        )
        return [share for share, row in zip(shares, answer[0], strict=True) if (row <= 1).any()]


def _retry(search: ZoneSearch) -> Zone | None:
    """A longer zone, where strips failed only at their ends and may run further on."""
    ends_fail = search.miss is not None and not search.blames_sections
    return running_further(search.zone) if ends_fail else None


def _facts(zone: Zone) -> dict[str, object]:
    check, utilisation = check_name(zone.check), ratio(zone.utilisation)
    return {"position": zone.position, "check": check, "utilisation": utilisation}


def _round_columns(
    offsets: tuple[float, ...], member: Member, zone: Zone, found: Found, pitch: float
) -> tuple[float, ...]:
    """A slab's strips that would meet a column move aside, and push their neighbours along."""
    along, places = int(zone.run.direction == "y"), list(offsets)
    for point in member.punching:
        reach = point.size_mm[along] / 2
        if found.start - reach < point.centre_mm[along] < found.end + reach:
            centre, clear = point.centre_mm[1 - along], (point.size_mm[1 - along] + pitch) / 2
            low, high = zone.band or (centre, centre)
            if not low - clear < centre < high + clear:
                continue
            # Where the zone ends beside the column, all go to the side that has room.
            split = centre if low < centre - clear and centre + clear < high else None
            if split is None:
                split = high if centre - low > high - centre else low
            below = [at for at in places if at < split][::-1]
            below = [min(at, centre - clear - step * pitch) for step, at in enumerate(below)]
            above = [at for at in places if at >= split]
            above = [max(at, centre + clear + step * pitch) for step, at in enumerate(above)]
            places = [*below[::-1], *above]
    return tuple(round(at, 1) for at in places)
