"""FRP that the user states: what was left out is filled in, and what cannot be is said."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import combinations, pairwise
from math import floor, inf
from typing import Any, Literal

from renfort.catalogue.limits import Suitability, suitability
from renfort.layout import Layout
from renfort.member import Member, Run
from renfort.notes import Note
from renfort.products import Product
from renfort.rules import phrases
from renfort.rules.conclusion import envelope
from renfort.rules.faces import room
from renfort.rules.placing import CLEAR_OF_SUPPORT_MM, extent, strip_of, strips_across, wrap_of
from renfort.rules.ruleset import Detailing, RuleSet
from renfort.rules.stations.geometry import profile, spans_of


@dataclass
class Outcome:
    """A member's FRP, stated or sized, and what there is to say about it."""

    layouts: list[Layout] = field(default_factory=list)
    obstacles: list[Note] = field(default_factory=list)
    unknowns: list[Note] = field(default_factory=list)
    assumptions: list[Note] = field(default_factory=list)


def name_of(product: Product) -> str:
    return product.name or product.id


def suits(rule_sets: Sequence[RuleSet], layout: Layout) -> Suitability:
    prestressed = layout.prestress_kn is not None
    return _suits(tuple(rule_sets), layout.product, layout.mounting, prestressed, layout.resin)


@lru_cache(maxsize=256)
def _suits(
    rule_sets: tuple[RuleSet, ...],
    product: Product,
    mounting: Literal["surface", "slotted"],
    prestressed: bool,
    resin: str | None,
) -> Suitability:
    basis, codes = rule_sets[0].basis, [rules.code for rules in rule_sets]
    return suitability(
        product,
        basis.settings,
        basis.concrete,
        codes,
        mounting=mounting,
        prestressed=prestressed,
        resin=resin,
    )


def take_stated(member: Member, rule_sets: Sequence[RuleSet]) -> Outcome:
    """All but the strips against punching, which `renfort.punching` completes."""
    outcome = Outcome(unknowns=[phrases.REDISTRIBUTED()] * member.redistributed)
    for given in (each for each in member.installed if each.role != "punching"):
        suitable = suits(rule_sets, given)
        outcome.unknowns += suitable.refusals
        outcome.assumptions += suitable.assumptions
        layout = _sized(_with(given, resin=suitable.resin.id if suitable.resin else None))
        if key := _lacking(member, layout):
            outcome.unknowns.append(
                phrases.INCOMPLETE_LAYOUT(product=name_of(given.product), key=key)
            )
            continue
        ply = wrap_of(layout) if layout.role == "shear" else strip_of(layout)
        outcome.unknowns += [note for rules in rule_sets if (note := rules.refusal(ply))]
        if layout.layers > (most := layout.product.max_layers or layout.layers):
            outcome.obstacles.append(
                phrases.TOO_MANY_LAYERS(product=name_of(given.product), most=most)
            )
        if layout.role == "flexure":
            _add_strips(member, layout, rule_sets, outcome)
        else:
            _add_wrap(member, layout, outcome)
    if any(_overlap(*pair) for pair in combinations(outcome.layouts, 2)):
        outcome.assumptions.append(phrases.OVERLAPPING())
    return outcome


def _with(layout: Layout, **values: Any) -> Layout:
    """`replace`, which is slow, only where something changes."""
    same = all(getattr(layout, key) == value for key, value in values.items())
    return layout if same else replace(layout, **values)


def _sized(layout: Layout) -> Layout:
    """A size that is left out is the product's least that goes with what is given."""
    if layout.width_mm and layout.thickness_mm:
        return layout
    product = layout.product
    sizes = sorted(product.slotted_sizes_mm if layout.mounting == "slotted" else product.sizes_mm)
    matching = [
        (width, thickness)
        for width, thickness in sizes
        if layout.width_mm in (None, width) and layout.thickness_mm in (None, thickness)
    ]
    width, thickness = next(iter(matching or sizes), (None, None))
    return replace(
        layout, width_mm=layout.width_mm or width, thickness_mm=layout.thickness_mm or thickness
    )


def _lacking(member: Member, layout: Layout) -> str | None:
    needed = ["width_mm", "thickness_mm"]
    if layout.role != "flexure":
        needed.append("scheme")
    elif member.runs[0].band_mm is not None:
        needed += ["direction", *([] if layout.count or layout.offsets_mm else ["spacing_mm"])]
    return next((key for key in needed if getattr(layout, key) is None), None)


def _overlap(one: Layout, other: Layout) -> bool:
    (a, b), (c, d) = extent(one), extent(other)
    same_place = (one.role, one.face, one.direction) == (other.role, other.face, other.direction)
    return same_place and a < d and c < b


def _add_wrap(member: Member, layout: Layout, outcome: Outcome) -> None:
    run, width = member.runs[0], layout.width_mm or 0.0
    start, end = extent(layout)
    if run.spans:
        start, end = max(start, float(run.position_mm[0])), min(end, float(run.position_mm[-1]))
    spans = [s for s in run.spans if s.start.position_mm < end and start < s.end.position_mm]
    profiles = [profile(run.section, span) for span in spans or spans_of(run)]
    free, spacing = min(each.web_height for each in profiles), layout.spacing_mm or width
    if run.spans and layout.count and layout.spacing_mm is None:
        spacing = max((end - start - width) / max(layout.count - 1, 1), width)
    elif run.spans and layout.count and layout.end_mm is None:
        end = min(end, start + (layout.count - 1) * spacing + width)
    closes = layout.scheme != "closed" or all(each.enclosable for each in profiles)
    wrong = layout.role != "shear" or member.kind != "beam"
    too_few = bool(run.spans) and (layout.count or inf) * spacing + width < end - start
    if wrong or too_few or not closes or not free or end <= start or spacing < width:
        outcome.unknowns.append(phrases.DOES_NOT_FIT(product=name_of(layout.product)))
    layout = _with(layout, spacing_mm=spacing, height_mm=min(layout.height_mm or inf, free) or None)
    if run.spans:
        count = layout.count or max(floor((end - start - width) / spacing) + 1, 1)
        layout = _with(layout, start_mm=start, end_mm=end, count=count)
    outcome.layouts.append(layout)


def _add_strips(
    member: Member, layout: Layout, rule_sets: Sequence[RuleSet], outcome: Outcome
) -> None:
    if layout.face is None:
        forces = envelope(member)
        hogs = forces is not None and forces.moment_max_knm <= 0 < -forces.moment_min_knm
        layout = replace(layout, face="top" if hogs else "bottom")
    runs = [run for run in member.runs if run.direction in (None, layout.direction)]
    name, top = name_of(layout.product), layout.face == "top"
    if not runs:
        outcome.unknowns.append(phrases.DOES_NOT_FIT(product=name))
        return
    for piece in _along(layout, runs):
        spread = _spread(piece, runs) if member.kind == "slab" else piece
        strip, (start, end) = strip_of(spread), extent(spread)
        under = [run for run in runs if strips_across(spread, run, member.kind == "slab")]
        space = room(member, (under or runs)[0], top, start, end)
        limits = {rules.code: rules.detailing(strip, space.place) for rules in rule_sets}
        if member.kind == "beam":
            count = spread.count or len(spread.offsets_mm) or 1
            edge = max(each.edge for each in limits.values())
            offsets = spread.offsets_mm or space.offsets(count, strip.footprint_mm, edge)
            offsets = offsets or space.offsets(count, strip.footprint_mm, 0.0)
            spread = _with(spread, count=count, offsets_mm=offsets)
        lanes = space.lanes if member.kind == "beam" else ((-inf, inf),) * len(space.lanes)
        if not under or end <= start or not _obeys(spread, strip.footprint_mm, lanes, Detailing()):
            outcome.unknowns.append(phrases.DOES_NOT_FIT(product=name))
        outcome.obstacles += [
            each.why or phrases.BREAKS_DETAILING(product=name, code=code)
            for code, each in limits.items()
            if not _obeys(spread, strip.footprint_mm, lanes, each)
        ]
        outcome.layouts.append(spread)


def _along(layout: Layout, runs: Sequence[Run]) -> Iterator[Layout]:
    """Strips with no stated ends run from support to support: under a beam, span by span."""
    if not runs[0].spans:
        yield layout
        return
    low = min(float(run.position_mm[0]) for run in runs)
    clear = [(low, max(float(run.position_mm[-1]) for run in runs))]
    unstated = layout.start_mm is None and layout.end_mm is None
    if unstated and layout.face == "bottom" and runs[0].band_mm is None:
        clear = [
            (s.start.position_mm + s.start.width_mm / 2, s.end.position_mm - s.end.width_mm / 2)
            for s in runs[0].spans
        ]
    for start, end in clear:
        yield _with(
            layout,
            start_mm=start + CLEAR_OF_SUPPORT_MM if layout.start_mm is None else layout.start_mm,
            end_mm=end - CLEAR_OF_SUPPORT_MM if layout.end_mm is None else layout.end_mm,
        )


def _spread(layout: Layout, runs: Sequence[Run]) -> Layout:
    """A slab's strips lie evenly over its whole width, unless their places are stated."""
    if layout.offsets_mm:
        return _with(layout, count=len(layout.offsets_mm))
    half = runs[0].section.width_mm / 2
    bands = [run.band_mm or (-half, half) for run in runs]
    low, high = min(band[0] for band in bands), max(band[1] for band in bands)
    spacing = layout.spacing_mm or (high - low) / (layout.count or 1)
    count = layout.count or max(floor((high - low) / spacing + 1e-9), 1)
    offsets = spaced((low + high) / 2, count, spacing)
    return replace(layout, count=count, spacing_mm=spacing, offsets_mm=offsets)


def spaced(centre: float, count: int, spacing: float) -> tuple[float, ...]:
    return tuple(round(centre + (step - (count - 1) / 2) * spacing, 1) for step in range(count))


def _obeys(
    layout: Layout, width: float, lanes: Sequence[tuple[float, float]], limits: Detailing
) -> bool:
    offsets = sorted(layout.offsets_mm)
    margin = width / 2 + limits.edge - 0.2  # offsets are rounded
    inside = all(any(a + margin <= at <= b - margin for a, b in lanes) for at in offsets)
    pitches = [layout.spacing_mm] if layout.spacing_mm else [b - a for a, b in pairwise(offsets)]
    apart = all(width + limits.gap - 0.2 <= pitch <= limits.most_spacing for pitch in pitches)
    return limits.allowed and len(offsets) == layout.count and inside and apart
