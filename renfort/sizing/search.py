"""The cheapest strips for one zone: branch and bound over the layouts that fit."""

from dataclasses import dataclass
from math import ceil, floor, inf, isinf

import numpy as np

from renfort.arrays import Array, Indices, Mask
from renfort.sizing.cost import ANCHOR, TENSIONING
from renfort.sizing.stock import Candidates, Stock
from renfort.sizing.together import Search, Trial, trial
from renfort.sizing.zones import STEP_MM, Zone

ANCHOR_STEP_KN = 5.0
_PAST_ZONE_MM = 200.0  # where the anchor lies at the inner end of an anchored strip
_ALONE_MM = 4000.0  # the length over which a section alone spreads the cost of anchors
_COARSE = 5  # of the places for an end, every fifth is tried first
_NEAR_MISS = 1.15  # a place this close to passing has its neighbours tried too
_INWARD = np.array([1.0, -1.0])
_SIDES = np.array([[0], [1]])
_AT_SECTION, _AT_ENDS, _ALL_ALONG = range(3)


@dataclass(frozen=True, slots=True)
class Found:
    candidate: int
    start: float
    end: float
    anchor: float  # the resistance needed of each, N
    cost: float


@dataclass(frozen=True, slots=True, order=True)
class Miss:
    """How near a layout came. The further it got through the trials, the more it says."""

    trials_left: int
    utilisation: float
    candidate: int
    check: int


class ZoneSearch:
    def __init__(self, zone: Zone, stock: Stock, candidates: Candidates) -> None:
        self.zone, self.stock, self.candidates = zone, stock, candidates
        self.best: Found | None = None
        self.miss: Miss | None = None
        # What has been seen to govern. Each layout is tried there before it is tried everywhere.
        self.sites, self.end_tracks = [(zone.track, zone.position)], [zone.track]
        self.alone = isinf(zone.limits[0])  # one section, with no length
        self.longest = zone.limits[1] - zone.limits[0]
        self.places = np.zeros((2, 0)) if self.alone else _places(zone)
        core = zone.core[1] - zone.core[0]
        least = np.minimum(stock.least_length[candidates.kind], self.longest - 2 * STEP_MM)
        shortest = np.maximum(least * (not zone.anchored), core)
        self.bound = self._cost(np.arange(len(candidates.kind)), shortest)
        strength = stock.force[candidates.kind] * candidates.count
        # The strongest is tried even where it must fail, to tell how far FRP gets.
        needed = zone.moment / (1.2 * zone.run.section.height_mm + 300)
        self.open = strength >= min(needed, strength.max(initial=0.0))
        self.open &= not np.isnan(self.places[:, :1]).any()
        self.screened = np.zeros(len(strength), dtype=bool)

    def run(self) -> Search[Found | None]:
        order, wave, group = np.argsort(self.bound, kind="stable"), 12, 2
        while len(pending := self._pending(order)):
            ready = pending[self.screened[pending]]
            if len(ready):
                yield from self._finish(ready[:group])
                group *= 2
            else:
                yield from self._screen(pending[:wave])
                wave *= 2
        return self.best

    @property
    def blames_sections(self) -> bool:
        return self.miss is not None and self.miss.trials_left != _ALL_ALONG - _AT_ENDS

    def _pending(self, order: Indices) -> Indices:
        return order[self.open[order] & (self.bound[order] < self._to_beat)]

    @property
    def _to_beat(self) -> float:
        return inf if self.best is None else self.best.cost

    def _cost(self, chosen: Indices, length: Array) -> Array:
        kind = self.candidates.kind[chosen]
        each = ANCHOR * (self.zone.anchored | (self.stock.anchor[kind] > 0))
        each = each + TENSIONING * (self.stock.prestress[kind] > 0)
        anchors = 2 * each * self.candidates.number[chosen] / (_ALONE_MM if self.alone else 1.0)
        return self.candidates.rate[chosen] * (1.0 if self.alone else length) + anchors

    def _trial(
        self,
        what: str,
        chosen: Indices,
        where: tuple[Array | Indices, Array, Array],
        length: float | None = None,
        anchor: float = 0.0,
    ) -> Trial:
        kind, count = self.candidates.kind[chosen], self.candidates.count[chosen]
        return trial(what, *where, kind, count, length or self.longest, anchor, 1.0)

    def _note(self, stage: int, chosen: Indices, utilisation: Array, check: Array) -> None:
        failing = np.flatnonzero(utilisation > 1)
        if len(failing):
            row = failing[utilisation[failing].argmin()]
            miss = Miss(
                _ALL_ALONG - stage, float(utilisation[row]), int(chosen[row]), int(check[row])
            )
            self.miss = min(miss, self.miss or miss)

    def _screen(self, chosen: Indices) -> Search[None]:
        """At the governing sections, and for the deflection where that fails."""
        tests: list[tuple[str, Array]] = [("sections", np.array(self.sites)[:, [0, 1, 1]])]
        if self.zone.sagging:
            tests.append(("spans", np.array(self.zone.sagging)))
        self.screened[chosen] = True
        for what, where in tests:
            if len(chosen):
                answer = yield self._trial(what, chosen[:, None], tuple(where.T))
                utilisation, check, _ = _worst(answer)
                self._note(_AT_SECTION, chosen, utilisation, check)
                self.open[chosen] = utilisation <= 1
                chosen = chosen[utilisation <= 1]

    def _finish(self, chosen: Indices) -> Search[None]:
        """Finds the lengths of screened layouts, and keeps the cheapest that holds."""
        self.open[chosen] = False
        if self.alone:
            self.best = Found(int(chosen[0]), -inf, inf, 0.0, float(self.bound[chosen[0]]))
            return
        if self.zone.anchored:
            ends = np.tile(self._anchored_ends(), (len(chosen), 1))
        else:
            ends = yield from self._bonded_ends(chosen)
        costs = self._cost(chosen, ends[:, 1] - ends[:, 0])
        for row in np.argsort(costs, kind="stable"):
            if not costs[row] < self._to_beat:
                return
            known = len(self.sites) + len(self.end_tracks)
            anchor = yield from self._verify(chosen[row : row + 1], ends[row])
            if anchor is not None:
                start, end = ends[row].tolist()
                self.best = Found(int(chosen[row]), start, end, anchor, float(costs[row]))
                yield from self._drop_the_long()
            elif len(self.sites) + len(self.end_tracks) > known:
                self.open[chosen[costs >= costs[row]]] = True
                return

    def _anchored_ends(self) -> Array:
        wanted = np.array(self.zone.core) - _PAST_ZONE_MM * _INWARD
        beyond = np.where(self.places * _INWARD[:, None] <= (wanted * _INWARD)[:, None], 0.0, 1.0)
        last = (~np.isnan(self.places)).sum(axis=1) - 1
        index = np.where(beyond.all(axis=1), last, beyond.argmin(axis=1))
        return np.where(last >= 0, self.places[[0, 1], index], np.nan)

    def _try_ends(self, chosen: Indices, side: Indices, position: Array) -> Search[Array]:
        """Utilisation and check; infinite where the strips would count too late for the zone."""
        tracks = np.array(self.end_tracks)
        where = (tracks, position[:, None], _INWARD[side, None])
        answer = yield self._trial("ends", chosen[:, None], where)
        spare = (np.array(self.zone.core)[side] - position) * _INWARD[side]
        found = _worst(answer)[:2]
        found[0, answer[2].max(axis=-1) > spare - 0.1] = inf
        return found

    def _bonded_ends(self, chosen: Indices) -> Search[Array]:
        """For each layout, the innermost start and end that are anchored; NaN with none."""
        places = self.places
        allowed = self._long_enough(chosen)
        steps = np.arange(places.shape[1])
        last = (~np.isnan(places)).sum(axis=1)[:, None] - 1
        coarse = (last - steps) % _COARSE == 0
        found = np.zeros((2, len(chosen), *places.shape))
        found[0] = inf
        yield from self._try_places(chosen, allowed & coarse, found)
        outer = np.minimum(steps + (last - steps) % _COARSE, steps[-1])
        inner = np.maximum(steps + (last - steps) % _COARSE - _COARSE, 0)
        near = np.minimum(found[0][:, _SIDES, outer], found[0][:, _SIDES, inner]) < _NEAR_MISS
        none_yet = ~np.logical_or.accumulate(found[0] <= 1, axis=-1)
        yield from self._try_places(chosen, allowed & ~coarse & near & none_yet, found)
        passes = found[0] <= 1
        if not passes.any(axis=-1).all():
            self._note(_AT_ENDS, chosen, *_worst(_picked(found, found[0].argmin(axis=-1))))
        return np.where(passes.any(axis=-1), places[[0, 1], passes.argmax(axis=-1)], np.nan)

    def _try_places(self, chosen: Indices, wanted: Mask, found: Array) -> Search[None]:
        row, side, step = np.nonzero(wanted)
        if len(row):
            answer = yield from self._try_ends(chosen[row], side, self.places[side, step])
            found[:, row, side, step] = answer

    def _long_enough(self, chosen: Indices) -> Mask:
        """Layout × side × place. A least length is shared between the sides, as room allows."""
        core, limits = np.array(self.zone.core), np.array(self.zone.limits)
        room = (core - limits) * _INWARD - STEP_MM
        extra = self.stock.least_length[self.candidates.kind[chosen], None] - (core[1] - core[0])
        needed = np.maximum(np.minimum(extra / 2, room), np.minimum(extra - room[::-1], room))
        return np.asarray((core[:, None] - self.places) * _INWARD[:, None] >= needed[..., None])

    def _verify(self, chosen: Indices, ends: Array) -> Search[float | None]:
        """On every design strip and at every station. Gives the anchors' force where all pass."""
        tracks, length = np.array(self.zone.tracks), float(ends[1] - ends[0])
        answer = yield self._trial("sections", chosen, (tracks, ends[:1], ends[1:]), length)
        row = int(answer[0].argmax())
        if answer[0, row] > 1:
            self._note(_ALL_ALONG, chosen, *answer[:2, row : row + 1])
            site = (int(tracks[row]), float(answer[2, row]))
            if self.zone.core[0] <= site[1] <= self.zone.core[1] and site not in self.sites:
                self.sites.append(site)
                self.screened[:] = False
            return None
        if not self.zone.anchored and set(self.end_tracks) == set(self.zone.tracks):
            return 0.0
        # Against an anchor of 1 kN, the utilisation is the force in kN.
        where = (tracks[:, None], ends, _INWARD)
        answer = yield self._trial("ends", chosen, where, length, 1000.0 * self.zone.anchored)
        if self.zone.anchored:
            force = float(answer[0].max())
            product = self.stock.strips[self.candidates.kind[chosen[0]]].product
            if force >= (product.anchor_resistance_kn or inf):
                return None
            return 1000 * ANCHOR_STEP_KN * (force // ANCHOR_STEP_KN + 1)
        spare = (np.array(self.zone.core) - ends) * _INWARD
        utilisation = np.where(answer[2] > spare - 0.1, inf, answer[0]).max(axis=1)
        if utilisation.max() <= 1:
            return 0.0
        if (track := int(tracks[utilisation.argmax()])) not in self.end_tracks:
            self.end_tracks.append(track)
        return None

    def _drop_the_long(self) -> Search[None]:
        """To beat the best, a layout must end within half of its spare length on one side."""
        chosen = self._pending(np.arange(len(self.open)))
        if self.zone.anchored or not len(chosen):
            return
        core = np.array(self.zone.core)
        half = (self._to_beat / self.candidates.rate[chosen] - (core[1] - core[0])) / 2
        position = core - half[:, None] * _INWARD
        # Near a support a shorter strip may do better than a longer one, so nothing follows there.
        clear = ((position - self.zone.limits) * _INWARD > 400).all(axis=1)
        chosen, position = chosen[clear], position[clear]
        if len(chosen):
            sides = np.tile((0, 1), len(chosen))
            found = yield from self._try_ends(chosen.repeat(2), sides, position.ravel())
            self.open[chosen[(found[0].reshape(-1, 2) > 1).all(axis=1)]] = False


def _worst(answer: Array) -> Array:
    """Along the last axis, the answer with the highest utilisation."""
    return answer[..., 0] if answer.shape[-1] == 1 else _picked(answer, answer[0].argmax(axis=-1))


def _picked(answer: Array, index: Indices) -> Array:
    """Along the last axis, one answer for each row."""
    rows = answer.reshape(len(answer), index.size, -1)
    return rows[:, np.arange(index.size), index.ravel()].reshape(answer.shape[:-1])


def _places(zone: Zone) -> Array:
    """Side × step: where the strips may start and end, from the zone outwards; then NaN."""
    core, limits = np.array(zone.core) / STEP_MM, np.array(zone.limits) / STEP_MM
    starts = np.arange(floor(core[0]), ceil(limits[0] - 1e-9) - 1, -1)
    ends = np.arange(ceil(core[1]), floor(limits[1] + 1e-9) + 1)
    places = np.full((2, max(len(starts), len(ends), 1)), np.nan)
    places[0, : len(starts)], places[1, : len(ends)] = starts, ends
    return np.asarray(places * STEP_MM)
