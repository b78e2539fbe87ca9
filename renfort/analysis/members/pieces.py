"""Spans made of several elements. Each piece is worked on between the ends of the whole span.

A piece is whatever has spans: a beam, or the strips of one panel of a slab.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeAlias, TypeVar

import numpy as np

from renfort.analysis.members.relief import Relief
from renfort.analysis.topology import MOST_PIECES
from renfort.arrays import Array
from renfort.member import Bearing, Run, Span
from renfort.reinforcement import Bar, Stirrups

P = TypeVar("P")
Steel = TypeVar("Steel", Bar, Stirrups)
Place: TypeAlias = tuple[int, int]  # a span of a piece, and its start (0) or its end (1)


@dataclass(frozen=True, slots=True)
class Far(Generic[P]):
    """Where a span really ends, beyond a cut."""

    piece: P
    place: Place
    bearing: Bearing  # at its position along the piece that looks for it


def bearing_at(spans: Sequence[Span], place: Place) -> Bearing:
    number, end = place
    return spans[number].end if end else spans[number].start


def cut_places(spans: Sequence[Span]) -> list[Place]:
    return [
        (number, end)
        for number, span in enumerate(spans)
        if span.start.cut or span.end.cut
        for end in (0, 1)
        if bearing_at(spans, (number, end)).cut
    ]


def far_ends(
    piece: P,
    spans_of: Callable[[P], Sequence[Span]],
    across: Callable[[P, Place], tuple[P, Place] | None],
) -> dict[Place, Far[P]]:
    """For each cut that can be followed. `across` gives the end that meets a cut."""

    def follow(start: Place) -> Far[P] | None:
        position, met = bearing_at(spans_of(piece), start).position_mm, across(piece, start)
        for _ in range(MOST_PIECES):
            if met is None:
                return None
            other, (number, end) = met
            spans = spans_of(other)
            if bearing_at(spans, (number, end)).cut:
                length = spans[number].end.position_mm - spans[number].start.position_mm
                position, end = position + (length if start[1] else -length), 1 - end
            if not (bearing := bearing_at(spans, (number, end))).cut:
                return Far(other, (number, end), replace(bearing, position_mm=position))
            met = across(other, (number, end))
        return None

    return {place: far for place in cut_places(spans_of(piece)) if (far := follow(place))}


def whole_spans(spans: Sequence[Span], fars: dict[Place, Far[P]]) -> tuple[Span, ...]:
    whole = list(spans)
    for (number, end), far in fars.items():
        span = whole[number]
        whole[number] = replace(span, end=far.bearing) if end else replace(span, start=far.bearing)
    return tuple(whole)


def from_far_ends(own: Array, fars: dict[Place, Far[P]], values_of: Callable[[P], Array]) -> Array:
    """Values by (..., span, end), with those of the far ends in place of the cuts'."""
    whole = own.copy()
    for place, far in fars.items():
        whole[..., *place] = values_of(far.piece)[..., *far.place]
    return whole


def shared_relief(
    own: Relief | None,
    count: int,
    fars: dict[Place, Far[P]],
    relief_of: Callable[[P], Relief | None],
) -> Relief | None:
    """A piece's own relief, for its `count` spans, with what the far ends shed."""
    if not fars:
        return own
    shares = np.array(own[:2]) if own else np.zeros((2, count, 2))
    notes = list(own.notes) if own else []
    for place, far in fars.items():
        if other := relief_of(far.piece):
            shares[:, *place] = other.weak[far.place], other.wanted[far.place]
            notes += other.notes if other.weak[far.place] else []
    return Relief(shares[0], shares[1], notes) if shares.any() else None


def as_drawn(whole: Run, spans: Sequence[Span]) -> Run:
    """A run between its own ends again, without the steel that lies wholly beyond them."""
    start, end = spans[0].start.position_mm, spans[-1].end.position_mm

    def within(steel: tuple[Steel, ...]) -> tuple[Steel, ...]:
        return tuple(
            one
            for one in steel
            if (one.start_mm is None or one.start_mm < end)
            and (one.end_mm is None or one.end_mm > start)
        )

    own = (replace(a, start=b.start, end=b.end) for a, b in zip(whole.spans, spans, strict=True))
    return replace(
        whole, spans=tuple(own), bars=within(whole.bars), stirrups=within(whole.stirrups)
    )
