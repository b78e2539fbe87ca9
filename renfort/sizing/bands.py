"""The wraps that fit a web: every kind at every spacing, and what they cost."""

from dataclasses import dataclass, replace
from math import floor, inf

import numpy as np

from renfort.arrays import Array, Indices
from renfort.rules.afgc.clauses import overlap
from renfort.rules.frp import Wrap
from renfort.rules.stations.geometry import Profile
from renfort.sizing.cost import ANCHOR, cost_per_mm
from renfort.sizing.stock import Stock

_ANCHORAGE_MM = (100.0, 200.0)  # the least worth having, and the most that AFGC 2011 counts
_PITCHES_MM = range(100, 801, 25)
_WEBS_ROUND = {"closed": 2, "u": 1, "sides": 0}


@dataclass(frozen=True, slots=True)
class Bands:
    """Wraps for one stretch, the cheapest first."""

    kind: Indices  # in `BandStock.kinds`
    spacing: Array
    number: Array
    product: Indices  # its place in the stock


class BandStock:
    def __init__(self, stock: Stock) -> None:
        self.stock = stock
        self.kinds: list[Wrap] = []  # for all the webs so far
        self._numbers: dict[tuple[Wrap, float | None, bool], int | None] = {}
        self._offers: dict[tuple[float, float, bool, bool], Array] = {}
        self._fitting: dict[tuple[object, ...], Bands] = {}

    def fitting(self, web: Profile, anchors: bool, length: float, clear: float, d: float) -> Bands:
        """To cover a length, between supports that are `clear` apart: infinite with no span."""
        key = (web.web_height, web.web, web.enclosable, anchors)
        if key not in self._offers:
            self._offers[key] = self._offer(web, anchors)
        widest = min(web.web_height, 0.75 * d)  # as for stirrups
        if (case := (key, length, clear, widest)) not in self._fitting:
            self._fitting[case] = self._cheapest_first(self._offers[key], length, clear, widest)
        return self._fitting[case]

    @staticmethod
    def _cheapest_first(offer: Array, length: float, clear: float, widest: float) -> Bands:
        usable = (offer[1] <= np.maximum(widest, offer[2])) & (offer[2] <= clear)
        kind, spacing, width, cost, product = offer.compress(usable, axis=1)
        number = np.ceil(np.maximum(length - width, 0.0) / spacing - 1e-9) + 1
        # Of equal cost, the closest spacing leaves the most in reserve and overshoots least.
        order = np.lexsort((spacing, cost * (number if clear < inf else 1 / spacing)))
        kinds, products = kind[order].astype(np.int64), product[order].astype(np.int64)
        return Bands(kinds, spacing[order], number[order], products)

    def _offer(self, web: Profile, anchors: bool) -> Array:
        """(kind, spacing, width, the cost of a band, product) × wrap."""
        plain = [each for each in self.stock.wraps if each.scheme != "closed" or web.enclosable]
        wanted = [(each, False) for each in plain if web.web_height > 0]
        wanted += [(each, True) for each, _ in wanted if anchors and each.scheme != "closed"]
        rows = []
        for wrap, anchored in wanted:
            kind = self._number(wrap, _anchorage(wrap, web.web_height), anchored)
            if kind is not None:
                width, cost = wrap.width_mm, self._cost(self.kinds[kind], web)
                product = self.stock.places[id(wrap.product)]
                spacings = (width, *(pitch for pitch in _PITCHES_MM if pitch > width))
                rows += [(kind, spacing, width, cost, product) for spacing in spacings]
        return np.array(rows, dtype=float).reshape(-1, 5).T.copy()

    def _number(self, wrap: Wrap, anchorage: float | None, anchored: bool) -> int | None:
        """The place in `kinds` of a wrap so laid; None where a rule set refuses it."""
        key = (wrap, anchorage, anchored)
        if key not in self._numbers:
            laid = replace(wrap, anchorage_length_mm=anchorage, anchored=anchored)
            refused = any(rules.refusal(laid) for rules in self.stock.rule_sets)
            self._numbers[key] = None if refused else len(self.kinds)
            self.kinds.append(laid)
        return self._numbers[key]

    def _cost(self, wrap: Wrap, web: Profile) -> float:
        girth = 2 * web.web_height + web.web * _WEBS_ROUND[wrap.scheme]
        laps = overlap(wrap.product, wrap.thickness_mm) * (wrap.scheme == "closed")
        cost = cost_per_mm(wrap) * (girth + laps) + 2 * ANCHOR * wrap.anchored
        return cost * self.stock.markup(wrap)


def _anchorage(wrap: Wrap, height: float) -> float | None:
    """On a shallow web a wrap does best to give half of its height to anchorage (AFGC 2.6.7)."""
    length = max(10.0 * floor(height / (20 if wrap.scheme == "u" else 40)), _ANCHORAGE_MM[0])
    return None if wrap.scheme == "closed" or length >= _ANCHORAGE_MM[1] else length
