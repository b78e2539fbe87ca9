"""Like beams get the same layouts, where that costs little more."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from math import inf

from renfort.layout import Layout
from renfort.rules.placing import extent
from renfort.sizing import phrases
from renfort.sizing.proposals import Change, Proposal, Sized

MOST_EXTRA = 1.1  # times the cost of a beam's own cheapest layouts


def like_beams(everyone: Sequence[Sized]) -> Iterator[Proposal]:
    """Within each family, the dearest layouts are offered to the beams that come close to them."""
    families: dict[Hashable, list[tuple[float, Sized]]] = defaultdict(list)
    beams = (each for each in everyone if each.member.kind == "beam" and each.member.runs[0].spans)
    for sized in (each for each in beams if each.verdict.strengthening):
        cost = round(sum(map(sized.cost, sized.verdict.strengthening)), 2)
        families[_likeness(sized)].append((cost, sized))
    for family in families.values():
        family.sort(key=lambda each: (-each[0], each[1].member.global_id))
        dearest, model = inf, family[0][1]
        for cost, sized in family:
            if MOST_EXTRA * cost < dearest:
                dearest, model = cost, sized
            elif cost < dearest:  # the same cost is the same pieces, perhaps end for end
                yield Proposal(frozenset([sized]), _copies(model, sized))


def _likeness(sized: Sized) -> Hashable:
    run = sized.member.runs[0]
    return (
        round(run.section.width_mm),
        round(run.section.height_mm),
        round(sized.element.length_mm),
        round(sum(bar.area_mm2 for bar in run.bars)),
        tuple(round(span.flange_thickness_mm) for span in run.spans),
        tuple(sorted((each.role, each.face or "") for each in sized.verdict.strengthening)),
    )


def _copies(model: Sized, sized: Sized) -> Iterator[list[Change]]:
    note = phrases.LIKE_OTHERS(share=round(100 * (MOST_EXTRA - 1)))
    layouts, length = model.verdict.strengthening, round(sized.element.length_mm)
    yield [Change(sized, layouts, (note,))]
    turned = [_end_for_end(each, length) for each in layouts]
    turned.sort(key=lambda each: (each.role != "shear", each.face or "", extent(each)))
    yield [Change(sized, tuple(turned), (note,))]


def _end_for_end(layout: Layout, length: float) -> Layout:
    start, end = extent(layout)
    offsets = tuple(sorted(0.0 - offset for offset in layout.offsets_mm))
    return replace(layout, start_mm=length - end, end_mm=length - start, offsets_mm=offsets)
