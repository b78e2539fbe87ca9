"""Where the stated `top` bars lie, in a beam whose solid stops under the top of its slab.

Cast with the slab, a beam reaches the floor's top however it was drawn, and so do its top bars.
Where it may have been cast apart, they may lie at either level, and each sense gets the worse one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from renfort.analysis import phrases
from renfort.analysis.flanges import Flange
from renfort.building import Element
from renfort.completeness import face_of, is_precast
from renfort.member import Run
from renfort.notes import Note
from renfort.reinforcement import Bar

_FLUSH_MM = 5.0  # tops that differ by less are at one level


def with_top_bars(
    bars: Sequence[Bar], beam: Element, height: float, flanges: Sequence[Flange]
) -> tuple[Bar, ...]:
    """The bars of a run, once they have their ends."""
    rises = [flange.rise for flange in flanges]
    if not _is_under(beam, rises):
        return tuple(bars)
    raised = max(rises) - min(rises) < _FLUSH_MM and _cast_together(beam, flanges)

    def placed(bar: Bar) -> Bar:
        if raised:
            return replace(bar, depth_mm=round(bar.depth_mm - min(rises), 1))
        return replace(bar, extent="hogging")

    return tuple(placed(bar) if face_of(bar, height) == "top" else bar for bar in bars)


def top_bar_notes(beam: Element, run: Run) -> Iterator[Note]:
    rises = [span.flange_rise_mm for span in run.spans]
    if not _is_under(beam, rises):
        return
    if any(bar.extent == "hogging" for bar in run.bars):
        yield phrases.TOP_BARS_IN_DOUBT()
    elif any(face_of(bar, run.section.height_mm) == "top" for bar in run.bars):
        yield phrases.TOP_BARS_IN_SLAB(rise=min(rises))


def _is_under(beam: Element, rises: Sequence[float]) -> bool:
    """Whether `top` was stated, and placed from a face that is not the floor's."""
    return "top" in beam.sources and max(rises) >= _FLUSH_MM


def _cast_together(beam: Element, flanges: Sequence[Flange]) -> bool:
    """Nothing speaks against it: no cage of its own in the model, one concrete, nothing precast."""
    steel = beam.reinforcement
    sides = (side for flange in flanges for side in flange.sides if side)
    slabs = [deck.element for side in sides for deck in side.decks]
    if steel.modelled or steel.tendons or "reinforcement" in beam.sources:
        return False
    grades = {each.concrete and each.concrete.fck_mpa for each in (beam, *slabs)}
    return len(grades) == 1 and not any(map(is_precast, (beam, *slabs)))
