"""The slab that acts with a beam, EN 1992-1-1 5.3.2.1."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from renfort.analysis.batches import Frames, Shapes, rows_of, shapes_of
from renfort.analysis.decks import Bay, Deck
from renfort.analysis.points import to_local, to_world
from renfort.analysis.properties import gross, is_concrete
from renfort.analysis.skeleton import Line
from renfort.analysis.topology import MOST_PIECES, REACH_MM, Chain, Junction
from renfort.arrays import Array, Indices, Point

FAR_MM = 30_000.0
_PROBES = (0.27, 0.493, 0.73)  # along a stretch, and clear of the usual joints and beams


@dataclass(frozen=True, slots=True)
class Side:
    """The slab on one side of a beam."""

    decks: tuple[Deck, ...]  # the thinnest and the weakest count
    room: float  # b_i: half the clear distance to the next beam, or all of a cantilever
    rise: float  # of the slab's top above the beam's


@dataclass(frozen=True, slots=True)
class Flange:
    """Beside one stretch of a beam: the side of negative offsets, then the other."""

    start: float
    end: float
    sides: tuple[Side | None, Side | None]

    @property
    def thickness(self) -> float:
        decks = (deck for side in self.sides if side for deck in side.decks)
        return min((deck.panel.thickness_mm for deck in decks), default=0.0)

    @property
    def rise(self) -> float:
        return min((side.rise for side in self.sides if side), default=0.0)

    def overhangs(self, zero_moment_mm: float) -> Point:
        left, right = (effective_overhang(s.room, zero_moment_mm) if s else 0.0 for s in self.sides)
        return left, right


def effective_overhang(b_i: float, l_0: float) -> float:
    """b_eff,i of EN 1992-1-1 equations 5.7a and 5.7b."""
    return min(0.2 * b_i + 0.1 * l_0, 0.2 * l_0, b_i)


class Flanges:
    """The flanges of all concrete beams, found once for the stiffness and for the checks."""

    def __init__(self, beams: list[Chain], decks: list[Deck]) -> None:
        beside: dict[str, dict[Bay, Deck]] = defaultdict(dict)
        for deck in decks:
            for bay in deck.bays if is_concrete(deck.element) else ():
                for edge in bay.edges:
                    beside[edge.track.element_id][bay] = deck
        self.under_slabs = {edge.track.element_id for deck in decks for edge in deck.edges}
        flanged = [beam for beam in beams if beam.id in beside and is_concrete(beam.element)]
        stretches = [_Stretch(beam, *ends) for beam in flanged for ends in pairwise(beam.breaks())]
        self._stretches: dict[str, list[Flange]] = defaultdict(list)
        for stretch, (left, right) in zip(stretches, _sides(stretches, beside), strict=True):
            if left and right and abs(left.rise - right.rise) > 53:  # one flange has one level
                left, right = (left, None) if left.rise > right.rise else (None, right)
            self._stretches[stretch.beam.id].append(
                Flange(stretch.start, stretch.end, (left, right))
            )

    def at(self, beam: Chain, position: float) -> Flange:
        for flange in self._stretches.get(beam.id, ()):
            if flange.start <= position <= flange.end:
                return flange
        return Flange(beam.start, beam.end, (None, None))

    def inertia_factor(self, beam: Chain, line: Line) -> float:
        """The T's inertia over the web's. The slab's own bending is already in the panel."""
        flange = self.at(beam, line.start_position_mm + REACH_MM)
        web = gross(line.section)
        length = flange.end - flange.start
        length += _beyond(beam.junctions[0]) if flange.start == beam.start else 0.0
        length += _beyond(beam.junctions[-1]) if flange.end == beam.end else 0.0
        overhangs = sum(flange.overhangs(0.7 * length)) * flange.thickness
        lever = web.depth + flange.rise - flange.thickness / 2
        # A web that is drawn under its slab goes on to the floor's top.
        rise = max(flange.rise, 0.0)
        head, arm = line.section.width_mm * rise, web.depth + rise / 2
        added = overhangs * lever**2 + head * (arm**2 + rise**2 / 12)
        added -= (overhangs * lever + head * arm) ** 2 / (web.area + overhangs + head)
        return 1 + added / web.major


def _beyond(end: Junction) -> float:
    """How far a span goes on past a beam's end, in other elements."""
    length = 0.0
    for _ in range(MOST_PIECES):
        if end in end.chain.props or not end.in_line():
            break
        onward = end.in_line()[0]
        breaks = onward.chain.breaks()
        length += breaks[-1] - breaks[-2] if onward.last else breaks[1] - breaks[0]
        if len(breaks) > 2:
            break
        end = onward.chain.junctions[0 if onward.last else -1]
    return length


class _Stretch:
    """A beam from one prop to the next."""

    def __init__(self, beam: Chain, start: float, end: float) -> None:
        self.beam, self.start, self.end = beam, start, end
        self.probes = [beam.at(start + share * (end - start)) for share in _PROBES]
        self.half = beam.lines[0].section.width_mm / 2

    def side(self, found: list[tuple[Bay, Deck, float]]) -> Side | None:
        """From the bay at each probe, and the clear distance across it.

        None where a probe has no slab, or one that lies too high or too low to act with the beam.
        """
        if len(found) < len(self.probes):
            return None
        # From the top faces of the two elements as they are built, not as they are analysed.
        own = self.beam.element.frame
        top = to_world(own, to_local(own, self.probes[1])[0], 0.0)
        rises = {deck: round(-to_local(deck.element.frame, top)[2], 1) for _, deck, _ in found}
        height = self.beam.lines[0].section.height_mm
        if not all(-height < rise < deck.panel.thickness_mm + 17 for deck, rise in rises.items()):
            return None
        room = min(
            clear if bay.overhangs else max(clear - self.half, 0.0) / 2 for bay, _, clear in found
        )
        return Side(tuple(rises), room, min(rises.values()))


def _sides(
    stretches: list[_Stretch], beside: dict[str, dict[Bay, Deck]]
) -> list[tuple[Side | None, Side | None]]:
    """The slab on each side of each stretch. Joints and other beams may divide it into bays."""
    if not stretches:
        return []
    decks = {bay: deck for own in beside.values() for bay, deck in own.items()}
    bays, numbers = list(decks), {bay: number for number, bay in enumerate(decks)}
    pairs = [(n, numbers[bay]) for n, one in enumerate(stretches) for bay in beside[one.beam.id]]
    stretch, bay = np.array(pairs).T
    plans = Frames(d.panel.frame for d in decks.values()).to_plan(shapes_of(b.shape for b in bays))
    shapely.prepare(plans)
    wholes = shapes_of(one.whole or plan for one, plan in zip(bays, plans, strict=True))
    probes = np.array([one.probes for one in stretches])[stretch, :, :2]
    across = np.array([one.beam.element.frame.y[:2] for one in stretches])[stretch]
    across /= np.maximum(np.linalg.norm(across, axis=1, keepdims=True), 1e-12)
    half = np.array([one.half for one in stretches])[stretch, None]
    sides = []
    for outwards in (-across, across):
        feet = probes + (half * outwards)[:, None]
        pair, probe = shapely.contains_xy(plans[bay, None], feet[..., 0], feet[..., 1]).nonzero()
        clear = _clear(wholes, bay[pair], feet[pair, probe], outwards[pair])
        found: list[dict[int, tuple[Bay, Deck, float]]] = [{} for _ in stretches]
        rows = (column.tolist() for column in (stretch[pair], probe, bay[pair], clear))
        for n, at, number, room in zip(*rows, strict=True):
            found[n].setdefault(at, (bays[number], decks[bays[number]], room))
        sides.append([one.side([*own.values()]) for one, own in zip(stretches, found, strict=True)])
    return list(zip(*sides, strict=True))


def _clear(shapes: Shapes, shape: Indices, feet: Array, directions: Array) -> Array:
    """The distance from each foot to the edge of its shape, in its direction."""
    pieces, shape_of = shapely.get_parts(shapes, return_index=True)
    rings, piece_of = shapely.get_rings(pieces, return_index=True)
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    starts = np.flatnonzero(ring[1:] == ring[:-1])
    edge, foot = rows_of(shape_of[piece_of[ring[starts]]], shape)
    u, v = directions[foot].T
    x, y = (corners[[starts[edge], starts[edge] + 1]] - feet[foot]).transpose(2, 0, 1)
    (near, far), (first, last) = x * u + y * v, y * u - x * v  # along the ray, and beside it
    crosses = (first * last <= 0) & (first != last)
    distance = near + (far - near) * first / np.where(crosses, first - last, 1.0)
    clear = np.full(len(feet), FAR_MM)
    np.minimum.at(clear, foot, np.where(crosses & (distance > 0), distance, FAR_MM))
    return clear
