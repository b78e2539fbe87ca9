"""The cheapest FRP with which one storey passes every check, under every rule set."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, inf

from renfort.catalogue.prices import rate
from renfort.columns import checks, phrases, wraps
from renfort.columns.confinement import MOST_PLIES
from renfort.columns.context import Context, Finding
from renfort.columns.ends import hinged
from renfort.columns.storeys import Storey
from renfort.layout import Layout, Role
from renfort.notes import Note, unique
from renfort.products import Product
from renfort.rules import phrases as shared

WIDE_RADIUS_MM = 50.0  # needs 25 mm of cover at the corners
STEP_MM = 50.0
BARS_GOVERN = 0.3  # below this share of the axial capacity, stronger concrete hardly helps
_SEISMIC = {"chord_rotation", "cyclic_shear", "lap_splice"}

Design = tuple[Layout, ...]


@dataclass(frozen=True, slots=True)
class Outcome:
    layouts: Design = ()
    obstacles: tuple[Note, ...] = ()  # where there are no layouts


def size_storey(
    contexts: Sequence[Context], storey: Storey, products: Sequence[Product], failing: set[str]
) -> Outcome:
    """`failing` holds the ids of the checks that the bare storey does not pass."""
    search = Search(contexts, storey, products, failing)
    if not search.fabrics:
        fabrics = (product for product in products if product.form == "fabric")
        refused = [checks.product_use(contexts, product).refusals[:1] for product in fabrics]
        # Each product has its own wording of the same limit; one of each kind tells the story.
        kinds = {note.code: note for notes in reversed(refused) for note in notes}
        return Outcome(obstacles=tuple(kinds.values()) or (phrases.NO_FABRIC(),))
    if storey.cut.outline == "other":
        return Outcome(obstacles=(phrases.SHAPE(),))
    design = search.wrap() or search.wrap_with_laminates()
    return Outcome(search.eased(design)) if design else Outcome(obstacles=search.obstacles())


@dataclass(frozen=True)
class Search:
    contexts: Sequence[Context]
    storey: Storey
    products: Sequence[Product]
    failing: set[str]

    def findings(self, design: Design) -> Iterator[Finding]:
        return (f for each in self.contexts for f in checks.findings(each, self.storey, design))

    def passes(self, design: Design) -> bool:
        return all(checks.passes(each, self.storey, design, self.failing) for each in self.contexts)

    def cost(self, design: Design) -> float:
        total = 0.0
        for layout in design:
            length, count = (layout.end_mm or 0.0) - (layout.start_mm or 0.0), layout.count or 1
            if layout.role != "flexure":
                bands = count if wraps.gap(layout) else max(length, 1.0) / (layout.width_mm or 1.0)
                total += bands * (self.storey.cut.girth + (layout.overlap_mm or 0)) * rate(layout)
            else:
                total += count * length * rate(layout)
        return total

    def _usable(self, form: str) -> Iterator[tuple[Product, str | None]]:
        for product in self.products:
            if (
                product.form == form
                and not (use := checks.product_use(self.contexts, product)).refusals
            ):
                yield product, use.resin.id if use.resin else None

    @cached_property
    def fabrics(self) -> list[Layout]:
        """One ply of each thickness of each fabric, in its widest roll, cheapest first."""
        through = self.storey.cut
        role: Role = "shear" if self.failing == {"shear"} else "confinement"
        inset = min(view.levels[0][0] for view in through.views)
        cover = inset - through.rods[0].diameter / 2 - wraps.TIE_MM
        wide = through.outline == "rectangle" and cover >= 25 and through.sides[1] >= 200
        plies = [
            Layout(
                role=role,
                product=product,
                resin=resin,
                width_mm=max(width for width, each in product.sizes_mm if each == thickness),
                thickness_mm=thickness,
                corner_radius_mm=WIDE_RADIUS_MM if wide else None,
            )
            for product, resin in self._usable("fabric")
            for thickness in sorted({size[1] for size in product.sizes_mm})
        ]
        laid = (wraps.complete(ply, through, self.storey.start, self.storey.end) for ply in plies)
        return sorted(laid, key=lambda ply: self.cost((ply,)))

    def _laid(self, layout: Layout, start: float | None = None, end: float | None = None) -> Layout:
        """Over the clear height, or a part of it."""
        start, end = self.storey.start if start is None else start, end or self.storey.end
        layout = replace(layout, start_mm=None, end_mm=None)
        if layout.role != "flexure":
            layout = replace(layout, count=None)
        return wraps.complete(layout, self.storey.cut, start, end)

    @cached_property
    def strongest(self) -> Layout:
        def pull(wrap: Layout) -> float:
            return wraps.stiffness(wrap) * self.contexts[0].design_strain(wrap.product)

        return max((replace(ply, layers=_most(ply)) for ply in self.fabrics), key=pull)

    def wrap(self) -> Design:
        seismic = bool(self.failing & _SEISMIC)
        # More plies never harm under static loads. In an earthquake they draw more shear.
        if not seismic and not self.passes((self.strongest,)):
            return ()
        best: Design = ()
        least = inf
        for ply in self.fabrics:
            for design in self._ladder(ply):
                if (cost := self.cost(design)) >= least:
                    break
                if self.passes(design):
                    best, least = design, cost
                    break
        return self._tapered(best[0]) if best and seismic else best

    def _ladder(self, ply: Layout) -> Iterable[Design]:
        """By rising cost. Against shear alone, bands of one ply come before a continuous wrap."""
        continuous = ((replace(ply, layers=layers),) for layers in range(1, _most(ply) + 1))
        if ply.role != "shear" or not self.storey.clear:
            return continuous
        widest = 0.9 * min(view.depth for view in self.storey.cut.views)
        widths = (w for w, t in ply.product.sizes_mm if t == ply.thickness_mm)
        banded = ((bands,) for width in widths for bands in self._bands(ply, width, widest))
        return sorted((*continuous, *banded), key=self.cost)

    def _bands(self, ply: Layout, width: float, widest: float) -> list[Layout]:
        """The fewest bands of one width that pass, the first and last against the floors."""
        free = self.storey.clear - width
        counts = range(ceil(free / widest) + 1, int(free / (width + STEP_MM)) + 2)
        options = [
            replace(ply, width_mm=width, count=count, spacing_mm=free // (count - 1))
            for count in counts
            if count > 1
        ]
        first = bisect_left(options, True, key=lambda bands: self.passes((bands,)))
        return options[first : first + 1]

    def _tapered(self, full: Layout) -> Design:
        """Fewer plies between the ends, then shorter and lighter ends, while all still passes."""
        storey, height = self.storey, self.storey.cut.sides[0]
        shortest = max(height, storey.clear / 6, 450.0)  # EN 1998-1 5.4.3.2.2(4)
        reach = storey.clear / sum(hinged(storey))
        lengths = [STEP_MM * n for n in range(ceil(shortest / STEP_MM), ceil(reach / STEP_MM))]
        best: Design = (full,)
        for middle in range(full.layers):
            foot, head = (full.layers if hinge else middle for hinge in hinged(storey))
            designs = [self._zones(full, (foot, middle, head), length) for length in lengths]
            first = bisect_left(designs, True, key=self.passes)
            if first < len(designs):
                lighter = self._lighter_ends(full, (foot, middle, head), lengths[first])
                best = min(best, lighter, key=self.cost)
            if best != (full,) and first == 0:
                break
        return best

    def _lighter_ends(self, full: Layout, plies: tuple[int, int, int], length: float) -> Design:
        foot, middle, head = plies
        while head > middle and self.passes(self._zones(full, (foot, middle, head - 1), length)):
            head -= 1
        while foot > middle and self.passes(self._zones(full, (foot - 1, middle, head), length)):
            foot -= 1
        return self._zones(full, (foot, middle, head), length)

    def _zones(self, full: Layout, plies: tuple[int, int, int], length: float) -> Design:
        """The plies at the foot, between the ends, and at the head."""
        foot, middle, head = plies
        start, end = self.storey.start, self.storey.end
        marks = (start, start + length * (foot != middle), end - length * (head != middle), end)
        return tuple(
            self._laid(replace(full, layers=layers), low, high)
            for layers, low, high in zip(plies, marks, marks[1:], strict=False)
            if layers and high > low
        )

    def wrap_with_laminates(self) -> Design:
        """For bending between the floors, which no wrap cures."""
        height, through = self.storey.cut.views[0].height, self.storey.cut
        failures = [f.record() for f in self.findings((self.strongest,)) if not f.passed]
        low, high = self.storey.start + height, self.storey.end - height
        if through.outline != "rectangle" or not all(
            check.id == "axial_bending" and low <= (check.position_mm or 0.0) <= high
            for check in failures
        ):
            return ()
        found = []
        for product, resin in self._usable("laminate"):
            options = sorted(self._laminates(product, resin), key=self.cost)
            if not options or not self.passes((self.strongest, *options[-1])):
                continue
            strips = next(each for each in options if self.passes((self.strongest, *each)))
            jackets = sorted((d for ply in self.fabrics for d in self._ladder(ply)), key=self.cost)
            found.append(next(d for wrap in jackets if self.passes(d := (*wrap, *strips))))
        return min(found, key=self.cost, default=())

    def _laminates(self, product: Product, resin: str | None) -> Iterator[Design]:
        """Alike on both faces. A thin strip is anchored sooner, so only the thinnest are tried."""
        thinnest = min((size[1] for size in product.sizes_mm), default=0.0)
        for width in (w for w, t in product.sizes_mm if t == thinnest):
            for count in range(1, int(wraps.flat_width(self.storey.cut) / (width + 5)) + 1):
                strips = Layout(
                    role="flexure",
                    product=product,
                    resin=resin,
                    count=count,
                    width_mm=width,
                    thickness_mm=thinnest,
                    face="bottom",
                )
                yield self._laid(strips), self._laid(replace(strips, face="top"))

    def eased(self, design: Design) -> Design:
        """With corners rounded no more than they need be."""
        least = tuple(
            replace(each, corner_radius_mm=wraps.RADIUS_MM) if each.corner_radius_mm else each
            for each in design
        )
        return least if least != design and self.passes(least) else design

    def obstacles(self) -> tuple[Note, ...]:
        """The limit in the way, or else how far the strongest wrap gets."""
        wrap = self.strongest
        worst = max(self.findings((wrap,)), key=lambda finding: finding.rank).record()
        notes = []
        force, most = (
            float(worst.values.get(key) or 0) for key in ("axial_kn", "axial_capacity_kn")
        )
        if worst.id == "axial_bending" and force < BARS_GOVERN * most:
            notes.append(phrases.ENDS_GAIN_NOTHING())
        elif worst.id in ("axial", "axial_bending"):
            for context in self.contexts:
                notes += checks.confinement_limits(context, self.storey, (wrap,))
        product = wraps.name(wrap.product)
        best = shared.about(phrases.BEST_EFFORT, worst, layers=wrap.layers, product=product)
        return unique(notes) or (best,)


def _most(ply: Layout) -> int:
    return min(ply.product.max_layers or MOST_PLIES, MOST_PLIES)
