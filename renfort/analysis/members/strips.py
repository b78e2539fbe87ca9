"""A slab's design strips with their steel, and with the moments that weak supports shed."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise
from math import dist

import numpy as np

from renfort.analysis.drafts import MOMENT, SHEAR, Draft, Envelope
from renfort.analysis.members import relief
from renfort.analysis.members.bars import reinforced_strips
from renfort.analysis.members.joints import at_wide_supports
from renfort.analysis.members.pieces import (
    Far,
    Place,
    as_drawn,
    bearing_at,
    far_ends,
    from_far_ends,
    shared_relief,
    whole_spans,
)
from renfort.analysis.model import Model
from renfort.analysis.points import dot, scaled, to_world
from renfort.analysis.slabs.design import KEPT_SLABS, SlabDesigner
from renfort.analysis.slabs.strips import BAND_WIDTHS_MM
from renfort.analysis.stations import Course
from renfort.arrays import Array, Vector
from renfort.building import Element
from renfort.loads import State
from renfort.member import Span

KEPT_PIECES = 24  # slabs whose forces are kept, for those that share their spans
IN_LINE_COSINE = 0.7  # one of a neighbour's two directions is always this near


class Strips:
    """Make one for a whole solution: like slabs with like steel share their work."""

    def __init__(self, model: Model, designer: SlabDesigner) -> None:
        self._decks, self._designer = model.loader.placer.decks, designer
        self._elements = model.topology.elements
        self.reinforced = lru_cache(maxsize=KEPT_SLABS)(reinforced_strips)
        self._kept = lru_cache(maxsize=KEPT_PIECES)(self._pieces)

    def relieved(self, key: str) -> list[tuple[Draft, relief.Relief | None]]:
        """For each panel of a slab."""
        pieces = self._kept(key) if self._neighbours(key) else self._pieces(key)
        return [piece.relieved() for piece in pieces]

    def beside(self, key: str) -> list["Piece"]:
        return [piece for other in self._neighbours(key) for piece in self._kept(other)]

    def _neighbours(self, key: str) -> list[str]:
        others = (other.element.global_id for deck in self._decks[key] for other in deck.beside)
        return list(dict.fromkeys(others))

    def _pieces(self, key: str) -> list["Piece"]:
        return [Piece(self, self._elements[key], draft) for draft in self._designer.strips(key)]


@dataclass(eq=False)
class Piece:
    """The strips of one panel, whose spans may go on in other slabs."""

    strips: Strips
    element: Element
    drawn: Draft

    def spans(self) -> list[Span]:
        return self.drawn.course.spans

    @cached_property
    def tips(self) -> dict[Place, tuple[Vector, Vector]]:
        """The ends of the strips in world axes, each with its direction outwards."""
        frame, found = self.element.frame, {}
        for run, (first, stop) in zip(self.drawn.course.runs, self._span_bounds(), strict=True):
            assert run.band_mm is not None
            for place, sign in (((first, 0), -1.0), ((stop - 1, 1), 1.0)):
                along, aside = bearing_at(self.spans(), place).position_mm, sum(run.band_mm) / 2
                x, y, axis = (
                    (along, aside, frame.x) if run.direction == "x" else (aside, along, frame.y)
                )
                found[place] = to_world(frame, x, y), scaled(axis, sign)
        return found

    def _span_bounds(self) -> list[tuple[int, int]]:
        return list(
            pairwise(accumulate((len(run.spans) for run in self.drawn.course.runs), initial=0))
        )

    def across(self, place: Place) -> tuple["Piece", Place] | None:
        """The nearest end of a neighbour's strip that faces a cut."""
        point, outwards = self.tips[place]
        facing = [
            (round(dist(point, tip)), piece, there)
            for piece in self.strips.beside(self.element.global_id)
            for there, (tip, direction) in piece.tips.items()
            if dist(point, tip) < BAND_WIDTHS_MM[1] and dot(outwards, direction) < -IN_LINE_COSINE
        ]
        return min(facing, key=lambda one: one[0])[1:] if facing else None

    def fars(self) -> dict[Place, Far["Piece"]]:
        return far_ends(self, Piece.spans, Piece.across)

    @cached_property
    def elastic(self) -> Draft:
        """With their steel, between the ends of the whole spans."""
        course, steel = self.drawn.course, self.element.reinforcement
        if fars := self.fars():
            spans = whole_spans(course.spans, fars)
            runs = zip(course.runs, self._span_bounds(), strict=True)
            course = Course(replace(run, spans=spans[first:stop]) for run, (first, stop) in runs)
        course = self.strips.reinforced(course, steel.mats, steel.tendons)
        return Draft(course, (at_wide_supports(course, *self.drawn.envelopes),))

    @cached_property
    def own_relief(self) -> relief.Relief | None:
        return relief.find_relief(self.element, self.elastic)

    @cached_property
    def hogging(self) -> dict[State, Array]:
        """(row, span, end)."""
        (envelope,), ends = self.elastic.envelopes, self.elastic.course.ends
        at_faces = np.maximum(-envelope.of(MOMENT)[:, ends], 0)
        return {state: at_faces[rows] for state, (_, rows) in envelope.rows.items()}

    def relieved(self) -> tuple[Draft, relief.Relief | None]:
        course, (envelope,), fars = self.elastic.course, self.elastic.envelopes, self.fars()
        moved = shared_relief(self.own_relief, len(course.spans), fars, lambda p: p.own_relief)
        if moved:
            shed = [self._shed(state, moved, fars) for state in envelope.rows]
            envelope = _lifted(course, envelope, *np.concatenate(shed, axis=1))
        if fars:
            runs = zip(course.runs, self.drawn.course.runs, strict=True)
            course = Course(as_drawn(whole, own.spans) for whole, own in runs)
        return Draft(course, (envelope,)), moved

    def _shed(self, state: State, moved: relief.Relief, fars: dict[Place, Far["Piece"]]) -> Array:
        """(least or most, row, span, end). Another slab's rows do not pair with this one's."""
        own = self.hogging[state]
        least = from_far_ends(own, fars, lambda piece: piece.hogging[state].min(axis=0))
        most = from_far_ends(own, fars, lambda piece: piece.hogging[state].max(axis=0)).max(axis=0)
        shares = moved.weak if state in relief.ELASTIC_STATES else moved.shares
        return np.asarray(np.stack(np.broadcast_arrays(least, most)) * shares)


def _lifted(course: Course, envelope: Envelope, least_shed: Array, most_shed: Array) -> Envelope:
    """The rows are branches of envelopes, so each gets the worse of the lifts that may go with it.

    Sagging moments and shears take what comes off the greatest hogging; hogging moments lose only
    their own row's share.
    """
    lifted = envelope.with_values(envelope.values.copy())
    moment, shear = lifted.of(MOMENT), lifted.of(SHEAR)
    (least, _), (most, added) = course.lift(least_shed), course.lift(most_shed)
    moment += np.where(moment >= 0, most, least)
    shear += added * (shear * added > 0)
    return lifted
