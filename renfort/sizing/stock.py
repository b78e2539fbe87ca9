"""The strips and wraps that the rule sets allow, and the layouts of them that fit a face."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product as every
from math import ceil, floor
from typing import Literal

import numpy as np

from renfort.arrays import Array, Indices, Mask
from renfort.catalogue.limits import Suitability
from renfort.layout import Layout
from renfort.notes import Note
from renfort.products import Product
from renfort.rules.faces import Room
from renfort.rules.frp import Ply, Strip, Wrap
from renfort.rules.ruleset import Detailing, Place, RuleSet
from renfort.rules.stated import suits
from renfort.sizing.cost import LAST_RESORT, OTHER_SYSTEM, cost_per_mm

MOST_LAYERS = {"laminate": 2, "fabric": 4, "plate": 1}  # where the product sets no limit
SPACINGS_MM = (100, 125, 150, 175, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1000)
SHORTEST_MM = 1000.0  # where there is room: a shorter strip relies too much on the analysis
GAP_MM = 5.0
FABRIC_EDGE_MM = 10.0
CORNER_RADIUS_MM = 25.0
_MOST_REASONS = 4
_RARE = 0.2  # of the products: a reason that rules out one odd product would only mislead
_MOUNTINGS: tuple[Literal["surface", "slotted"], ...] = ("surface", "slotted")
_SCHEMES: tuple[Literal["closed", "u", "sides"], ...] = ("closed", "u", "sides")


@dataclass(frozen=True, slots=True)
class Candidates:
    """Layouts across a face, before their length is known, the cheapest first."""

    kind: Indices
    number: Array  # of strips in all
    count: Array  # of strips in the section: the same, or per metre
    spacing: Array  # zero on a beam
    rate: Array  # the cost of a millimetre of them all

    def take(self, rows: Indices | Mask) -> "Candidates":
        arrays = (self.number, self.count, self.spacing, self.rate)
        return Candidates(self.kind[rows], *(each[rows] for each in arrays))


class Stock:
    def __init__(self, rule_sets: Sequence[RuleSet], products: Sequence[Product]) -> None:
        self.rule_sets, self.products = rule_sets, products
        self.places = {id(product): index for index, product in enumerate(products)}
        self._refusals: dict[type[Ply], list[Note]] = defaultdict(list)
        self._fitting: dict[tuple[Room, float, bool], Candidates] = {}
        self._limits: dict[Place, list[Detailing]] = {}

    def _suitable(self, product: Product, mounting: Literal["surface", "slotted"]) -> Suitability:
        return suits(self.rule_sets, Layout(role="flexure", product=product, mounting=mounting))

    def assumptions(self, layout: Layout) -> tuple[Note, ...]:
        """What its product's limits of use assume, with the resin that it is laid with."""
        return suits(self.rule_sets, layout).assumptions

    def markup(self, ply: Ply) -> float:
        """Where no price decides: keep to few systems, current approvals and thin stacks."""
        product = ply.product
        if product.price_m2 is not None:
            return 1.0
        lapsed = product.approval == "v2c" and all(r.code != "v2c" for r in self.rule_sets)
        stacked = product.form == "laminate" and ply.layers > MOST_LAYERS["laminate"]
        other = product is not self._main.get(product.form)
        return float(OTHER_SYSTEM**other * LAST_RESORT ** (lapsed + stacked))

    @cached_property
    def _main(self) -> dict[str, Product]:
        """Of each form, the allowed product that comes in the most sizes."""
        allowed = [p for p in self.products if not self._suitable(p, "surface").refusals]
        allowed.sort(key=lambda product: -len(product.sizes_mm))
        return {p.form: p for p in reversed(allowed)}

    def _allowed(self, ply: Ply) -> bool:
        notes = [note for rules in self.rule_sets if (note := rules.refusal(ply))]
        self._refusals[type(ply)] += notes
        return not notes

    def refusals(self, kind: type[Ply]) -> list[Note]:
        """Why there are no strips, or no wraps: the commonest reasons, one of each sort."""
        notes = [note for p in self.products for note in self._suitable(p, "surface").refusals]
        firsts = {note.code: note for note in reversed([*notes, *self._refusals[kind]])}
        counts = Counter(note.code for note in notes).most_common()
        common = [code for code, count in counts if count >= _RARE * len(self.products)]
        codes = dict.fromkeys([*common, *(note.code for note in self._refusals[kind])])
        return [firsts[code] for code in codes][:_MOST_REASONS]

    @cached_property
    def strips(self) -> list[Strip]:
        kinds = []
        for product, mounting in every(self.products, _MOUNTINGS):
            sizes = product.slotted_sizes_mm if mounting == "slotted" else product.sizes_mm
            if sizes and not (found := self._suitable(product, mounting)).refusals:
                one = Strip(product=product, resin=found.resin, width_mm=0, thickness_mm=0)
                layers = _layers(product) if mounting == "surface" else range(1, 2)
                kinds += [
                    replace(one, width_mm=w, thickness_mm=t, layers=n, mounting=mounting)
                    for (w, t), n in every(sizes, layers)
                ]
        kinds += [anchored for kind in kinds for anchored in self._with_anchors(kind)]
        return [kind for kind in kinds if self._allowed(kind)]

    def _with_anchors(self, strip: Strip) -> Iterator[Strip]:
        """Only a product that declares its anchor, or its prestress too, is offered with them."""
        product = strip.product
        allowed = strip.mounting == "surface" and all(r.end_anchors for r in self.rule_sets)
        if not allowed or product.anchor_resistance_kn is None:
            return
        anchored = replace(strip, anchor=1000 * product.anchor_resistance_kn)
        yield anchored
        if product.prestress_mpa and not (found := self._prestressed(product)).refusals:
            force = round(product.prestress_mpa * strip.area_mm2, -2)
            yield replace(anchored, resin=found.resin, prestress=force)

    def _prestressed(self, product: Product) -> Suitability:
        return suits(self.rule_sets, Layout(role="flexure", product=product, prestress_kn=1.0))

    @cached_property
    def anchor(self) -> Array:
        return np.array([strip.anchor for strip in self.strips], dtype=float)

    @cached_property
    def prestress(self) -> Array:
        return np.array([strip.prestress for strip in self.strips], dtype=float)

    @cached_property
    def wraps(self) -> list[Wrap]:
        """Fabrics; laminates, which cannot turn a corner, only where no fabric is allowed."""
        kinds = [kind for kind in self._wraps() if self._allowed(kind)]
        return [kind for kind in kinds if kind.product.form == "fabric"] or kinds

    def _wraps(self) -> Iterator[Wrap]:
        for product in self.products:
            if (found := self._suitable(product, "surface")).refusals:
                continue
            schemes = _SCHEMES if product.form == "fabric" else _SCHEMES[2:]
            for (width, thickness), layers, scheme in every(
                product.sizes_mm, _layers(product), schemes
            ):
                yield Wrap(
                    product=product,
                    resin=found.resin,
                    width_mm=width,
                    thickness_mm=thickness,
                    layers=layers,
                    scheme=scheme,
                    corner_radius_mm=None if scheme == "sides" else CORNER_RADIUS_MM,
                )

    @cached_property
    def force(self) -> Array:
        """The most that one strip of each kind can carry."""
        designs = ([rules.design(strip) for rules in self.rule_sets] for strip in self.strips)
        stresses = [
            min(min(d.modulus * d.limit_strain, d.yield_stress) for d in each) for each in designs
        ]
        return np.multiply(stresses, [strip.area_mm2 for strip in self.strips], dtype=float)

    @cached_property
    def least_length(self) -> Array:
        asked = [max(r.design(s).least_length for r in self.rule_sets) for s in self.strips]
        return np.array([max(length, SHORTEST_MM) for length in asked])

    @cached_property
    def family(self) -> Indices:
        """The place of each kind's product in `products`."""
        return np.array([self.places[id(strip.product)] for strip in self.strips], dtype=np.int64)

    @cached_property
    def stiffness(self) -> Array:
        return np.array([strip.area_mm2 * strip.product.modulus_mpa for strip in self.strips])

    @cached_property
    def _sizes(self) -> Array:
        """(area, thickness, how deep it is sunk, the cost of a millimetre) × kind."""
        rows = [
            (s.area_mm2, s.total_mm, s.sunk_mm, cost_per_mm(s) * self.markup(s))
            for s in self.strips
        ]
        return np.array(rows).reshape(-1, 4).T

    def detailing(self, strip: Strip, place: Place) -> Detailing:
        """Good practice, and every rule set's own limits."""
        own = [rules.detailing(strip, place) for rules in self.rule_sets]
        edge = FABRIC_EDGE_MM if strip.product.form == "fabric" else place.cover_mm
        spread = min(5 * place.height_mm, (0.4 if place.cantilever else 0.2) * place.span_mm)
        return Detailing(
            edge=max(edge, *(each.edge for each in own)),
            gap=max(GAP_MM, *(each.gap for each in own)),
            most_spacing=min(spread, *(each.most_spacing for each in own)),
            allowed=all(each.allowed for each in own),
        )

    def fitting(self, room: Room, band: float, whole: bool) -> Candidates:
        """On a beam, or over a `band` of slab; with `whole`, a whole number in its width."""
        if (room, band, whole) not in self._fitting:
            found = self._layouts(room, band, whole)
            self._fitting[room, band, whole] = found.take(self._worthwhile(found))
        return self._fitting[room, band, whole]

    def _layouts(self, room: Room, band: float, whole: bool) -> Candidates:
        if room.place not in self._limits:
            self._limits[room.place] = [self.detailing(each, room.place) for each in self.strips]
        rows = [
            (index, *way)
            for index, (strip, limits) in enumerate(
                zip(self.strips, self._limits[room.place], strict=True)
            )
            if room.lanes and limits.allowed
            for way in (
                _over_slab(strip, limits, band, whole) if band else _on_beam(strip, limits, room)
            )
        ]
        kind, number, count, spacing = np.array(rows, dtype=float).reshape(-1, 4).T
        kinds = kind.astype(np.int64)
        found = Candidates(kinds, number, count, spacing, number * self._sizes[3, kinds])
        return found.take(np.argsort(found.rate, kind="stable"))

    def _worthwhile(self, found: Candidates) -> Mask:
        """Drops a layout where a cheaper one of the same product is no smaller and no thicker."""
        area, thickness, sunk = self._sizes[:3, found.kind]
        area, family = area * found.count, self.family[found.kind]
        keep = np.ones(len(area), dtype=bool)
        bonded = self.anchor[found.kind] == 0  # with anchors, the force in each strip matters too
        for rows in (np.flatnonzero(bonded & (family == each)) for each in np.unique(family)):
            a, t, s = area[rows], thickness[rows], sunk[rows]
            better = (a >= a[:, None] - 1e-9) & (t <= t[:, None] + 1e-9) & (s == s[:, None])
            keep[rows] = ~np.tril(better, -1).any(axis=1)
        return keep


def _layers(product: Product) -> range:
    return range(1, (product.max_layers or MOST_LAYERS[product.form]) + 1)


def _on_beam(strip: Strip, limits: Detailing, room: Room) -> list[tuple[float, float, float]]:
    lanes, most = room.capacity(strip.footprint_mm, limits.edge, limits.gap)
    return [(lanes * count, lanes * count, 0.0) for count in range(1, most + 1)]


def _over_slab(
    strip: Strip, limits: Detailing, band: float, whole: bool
) -> list[tuple[float, float, float]]:
    least, width = strip.footprint_mm + limits.gap, strip.footprint_mm
    if whole:
        numbers = range(max(ceil(band / limits.most_spacing), 1), floor(band / least) + 1)
        return [(number, number, band / number) for number in numbers]
    ways = [
        (ceil(band / s - 1e-9), 1000 / s, s)
        for s in SPACINGS_MM
        if least <= s <= limits.most_spacing
    ]
    return [way for way in ways if (way[0] - 1) * way[2] + width + 2 * limits.edge <= band]
