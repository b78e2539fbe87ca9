"""What the sized FRP takes: the pieces to cut, their area, adhesive, anchors and cost.

Quantities are net: they hold the laps that a layout asks for, and no waste.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from math import hypot, pi, radians, sin
from typing import TypeVar

from renfort.assessment import Assessment
from renfort.building import Element
from renfort.frp_profiles import band_pieces
from renfort.frp_shapes import extent, is_wrap, piece_count, wrapping_of
from renfort.layout import Layout
from renfort.products import Resin
from renfort.shapes import Section

Key = TypeVar("Key")


@dataclass(frozen=True, slots=True, kw_only=True)
class Cut:
    """The like pieces of one layout."""

    element: Element
    layout: Layout
    number: int  # of the layout on its element, from 1
    pieces: int  # of all layers
    piece_length_mm: float
    bonded_area_m2: float  # of concrete to prepare
    anchors: int

    @property
    def length_m(self) -> float:
        return self.pieces * self.piece_length_mm / 1000

    @property
    def area_m2(self) -> float:
        """Of product, all layers."""
        return self.length_m * (self.layout.width_mm or 0.0) / 1000

    @property
    def resin(self) -> Resin | None:
        """The resin that the layout names, or else the product's first."""
        resins, wanted = self.layout.product.resins, self.layout.resin
        return next((resin for resin in resins if wanted in (resin.id, None)), None)

    @property
    def adhesive_kg(self) -> float | None:
        """None where the resin's consumption is not known. A slotted strip has two faces."""
        if self.resin is None or self.resin.consumption_kg_m2 is None:
            return None
        faces = 2 if self.layout.mounting == "slotted" else 1
        return faces * self.area_m2 * self.resin.consumption_kg_m2

    @property
    def cost(self) -> float | None:
        """None where the product has no price. Adhesive is added where it has one."""
        if self.layout.product.price_m2 is None:
            return None
        price_kg = (self.resin.price_kg if self.resin else None) or 0.0
        return self.area_m2 * self.layout.product.price_m2 + (self.adhesive_kg or 0.0) * price_kg


@dataclass(frozen=True, slots=True, kw_only=True)
class Total:
    """A sum is None as soon as one of its terms is not known."""

    elements: int
    pieces: int
    length_m: float
    area_m2: float
    bonded_area_m2: float
    anchors: int
    adhesive_kg: float | None
    cost: float | None


def cutting_list(assessment: Assessment) -> list[Cut]:
    """Every sized layout once, in the order of the elements. FRP already in place is left out."""
    return [each for each in _every_cut(assessment) if each.layout.counted_with is None]


def _every_cut(assessment: Assessment) -> list[Cut]:
    elements = {element.global_id: element for element in assessment.building.elements}
    return [
        cut(elements[verdict.global_id], layout, number)
        for verdict in assessment.verdicts
        if not verdict.installed
        for number, layout in enumerate(verdict.strengthening, start=1)
    ]


def cuts_by_element(assessment: Assessment) -> dict[str, list[Cut]]:
    """What each element relies on. Draw and count only those with no `counted_with`."""
    return _grouped(_every_cut(assessment), lambda cut: cut.element.global_id)


def cut(element: Element, layout: Layout, number: int = 1) -> Cut:
    count = piece_count(element, layout)
    start, end = extent(element, layout)
    used = 1.0  # the share of the pieces' width that lies on bare concrete
    if is_wrap(layout) and element.section:
        used = min(1.0, (end - start) / (count * (layout.width_mm or 1.0)))
        count, covered = _wrap_pieces(element.section, layout, count)
        closed = wrapping_of(element.section, layout).closed
        length = covered + ((layout.overlap_mm or 0.0) if closed else 0.0)
    else:
        length = covered = end - start
        closed = False
    faces = 2 if layout.mounting == "slotted" else 1
    anchored = (layout.anchored or layout.prestress_kn is not None) and not closed
    return Cut(
        element=element,
        layout=layout,
        number=number,
        pieces=count * layout.layers,
        piece_length_mm=length,
        bonded_area_m2=faces * used * count * covered * (layout.width_mm or 0.0) / 1e6,
        anchors=2 * count if anchored else 0,
    )


def _wrap_pieces(section: Section, layout: Layout, bands: int) -> tuple[int, float]:
    """How many pieces make one layer, and the length of concrete that each covers."""
    wrapping = wrapping_of(section, layout)
    pieces, girth = band_pieces(wrapping, sin(radians(layout.angle_deg)))
    closed = wrapping.closed
    if section.shape in ("rectangle", "tee", "ell") and layout.scheme != "sides":
        girth -= (4 if closed else 2) * (2 - pi / 2) * (layout.corner_radius_mm or 0.0)
    if layout.helix and closed:
        return 1, bands * hypot(girth, layout.spacing_mm or layout.width_mm or 0.0)
    return bands * pieces, girth


def total(cuts: Sequence[Cut]) -> Total:
    return Total(
        elements=len({cut.element.global_id for cut in cuts}),
        pieces=sum(cut.pieces for cut in cuts),
        length_m=sum(cut.length_m for cut in cuts),
        area_m2=sum(cut.area_m2 for cut in cuts),
        bonded_area_m2=sum(cut.bonded_area_m2 for cut in cuts),
        anchors=sum(cut.anchors for cut in cuts),
        adhesive_kg=_sum_known([cut.adhesive_kg for cut in cuts]),
        cost=_sum_known([cut.cost for cut in cuts]),
    )


def _sum_known(terms: Sequence[float | None]) -> float | None:
    return None if None in terms else sum(term or 0.0 for term in terms)


def totals_by(cuts: Iterable[Cut], key: Callable[[Cut], Key]) -> dict[Key, Total]:
    """Totals of the cuts that share a key, in the order in which the keys first appear."""
    return {name: total(group) for name, group in _grouped(cuts, key).items()}


def _grouped(cuts: Iterable[Cut], key: Callable[[Cut], Key]) -> dict[Key, list[Cut]]:
    groups: dict[Key, list[Cut]] = {}
    for item in cuts:
        groups.setdefault(key(item), []).append(item)
    return groups


def product_name(layout: Layout) -> str:
    return layout.product.name or layout.product.id


def product_size(cut: Cut) -> tuple[str, float, float]:
    """What is ordered as one article: the product's name, its width and its thickness."""
    return product_name(cut.layout), cut.layout.width_mm or 0.0, cut.layout.thickness_mm or 0.0
