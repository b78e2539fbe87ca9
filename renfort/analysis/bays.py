"""Bays made of several slabs, which meet where no beam or wall lies under them."""

from collections import defaultdict

import numpy as np
import shapely

from renfort.analysis.batches import (
    Frames,
    Shapes,
    boxes_of,
    cells_along,
    near,
    owners_of,
    shapes_of,
)
from renfort.analysis.decks import Bay, Deck, on_edges, overhang
from renfort.analysis.points import to_world
from renfort.analysis.space import close_boxes, components
from renfort.analysis.topology import REACH_MM
from renfort.arrays import Array, Indices

PROBE_MM = 2513.0  # along a bay's sides, each of which has one probe at least


def join_bays(decks: list[Deck]) -> None:
    """Sets `Deck.beside` and `Bay.whole`. A piece overhangs only if its whole bay does."""
    bays = [(deck, bay) for deck in decks for bay in deck.bays]
    shapes, frames = shapes_of(bay.shape for _, bay in bays), Frames(d.panel.frame for d, _ in bays)
    pairs = _meeting(decks, shapes, frames) if len(decks) > 1 else []
    if not pairs:
        return
    for one, other in dict.fromkeys((bays[a][0], bays[b][0]) for a, b in pairs):
        if other not in one.beside:
            one.beside.append(other)
            other.beside.append(one)
    plans, labels = frames.to_plan(shapes), components(len(bays), np.asarray(pairs))
    groups = defaultdict(list)
    for number in np.unique(pairs).tolist():
        groups[labels[number]].append(number)
    for own in groups.values():
        _join([bays[number] for number in own], plans[own])


def continuous_decks(decks: list[Deck]) -> list[list[Deck]]:
    """The decks in groups that are one slab but for the way they were drawn."""
    number = {deck: n for n, deck in enumerate(decks)}
    pairs = [(number[deck], number[other]) for deck in decks for other in deck.beside]
    labels = components(len(decks), np.array(pairs, np.int64).reshape(-1, 2))
    groups = defaultdict(list)
    for deck, label in zip(decks, labels.tolist(), strict=True):
        groups[label].append(deck)
    return list(groups.values())


def _meeting(decks: list[Deck], shapes: Shapes, frames: Frames) -> list[list[int]]:
    """The pairs of bays of which one has an unsupported side on the other."""
    deck_of = owners_of([len(deck.bays) for deck in decks])
    points, bay = _along_sides(shapes)
    free = ~on_edges(decks, deck_of[bay], points)
    points, bay = frames.to_world(points[free], bay[free]), bay[free]
    corners, owners = shapely.get_coordinates(shapes, return_index=True)
    boxes = boxes_of(frames.to_world(corners, owners), owners)
    other, point = close_boxes(boxes, np.tile(points, 2), REACH_MM)
    apart = deck_of[other] != deck_of[bay[point]]
    other, point = other[apart], point[apart]
    local = frames.to_local(points[point], other)
    on = (abs(local[:, 2]) < REACH_MM) & near(shapes[other], local, REACH_MM)
    pairs: list[list[int]] = np.column_stack([bay[point[on]], other[on]]).tolist()
    return pairs


def _along_sides(shapes: Shapes) -> tuple[Array, Indices]:
    """Points of each shape's sides that are clear of its corners, and their owners."""
    rings, owners = shapely.get_rings(shapes, return_index=True)
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    steps = np.diff(corners, axis=0)
    lengths = np.hypot(*steps.T)
    starts = np.flatnonzero((ring[1:] == ring[:-1]) & (lengths > 10 * REACH_MM))
    along, side = cells_along(lengths[starts], PROBE_MM)
    start = starts[side]
    return corners[start] + steps[start] * (along / lengths[start])[:, None], owners[ring[start]]


def _join(pieces: list[tuple[Deck, Bay]], plans: Shapes) -> None:
    grown = shapely.union_all(shapely.buffer(plans, REACH_MM, join_style="mitre"))
    whole = grown.buffer(-REACH_MM, join_style="mitre")
    supports = [
        to_world(deck.panel.frame, *point)[:2]
        for deck, bay in pieces
        for point in (*bay.columns, *(end for edge in bay.edges for end in edge.ends))
    ]
    owners = np.zeros(len(supports), np.int64)
    (overhangs,) = overhang(shapes_of([whole]), np.reshape(supports, (-1, 2)), owners)
    for _, bay in pieces:
        bay.whole, bay.overhangs = whole, bay.overhangs and overhangs
