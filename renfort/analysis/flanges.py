"""The slab that acts with a beam, EN 1992-1-1 5.3.2.1."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from renfort.analysis.decks import Bay, Deck
from renfort.analysis.properties import gross, is_concrete
from renfort.analysis.skeleton import Line
from renfort.analysis.space import unit
from renfort.analysis.topology import REACH_MM, Chain
from renfort.arrays import Array, Point

FAR_MM = 30_000.0


@dataclass(frozen=True, slots=True)
class Side:
    """The slab on one side of a beam."""

    deck: Deck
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
        return min((side.deck.panel.thickness_mm for side in self.sides if side), default=0.0)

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
        self._stretches = {
            beam.id: [_flange(beam, a, b, beside[beam.id]) for a, b in pairwise(beam.breaks())]
            for beam in beams
            if beam.id in beside and is_concrete(beam.element)
        }

    def at(self, beam: Chain, position: float) -> Flange:
        stretches = self._stretches.get(beam.id, ())
        found = (flange for flange in stretches if flange.start <= position <= flange.end)
        return next(found, Flange(beam.start, beam.end, (None, None)))

    def inertia_factor(self, beam: Chain, line: Line) -> float:
        """The T's inertia over the web's. The slab's own bending is already in the panel."""
        flange = self.at(beam, line.start_position_mm + REACH_MM)
        web = gross(line.section)
        area = sum(flange.overhangs(0.7 * (flange.end - flange.start))) * flange.thickness
        lever = web.depth + flange.rise - flange.thickness / 2
        return 1 + area * web.area / (area + web.area) * lever**2 / web.major


def _flange(beam: Chain, start: float, end: float, bays: dict[Bay, Deck]) -> Flange:
    points = np.array([beam.point(start + share * (end - start)) for share in (0.27, 0.5, 0.73)])
    across = np.array(beam.element.frame.y)
    left, right = (_side(beam, points, sign * across, bays) for sign in (-1, 1))
    if left and right and abs(left.rise - right.rise) > 53:  # one flange has one level
        left, right = (left, None) if left.rise > right.rise else (None, right)
    return Flange(start, end, (left, right))


def _side(beam: Chain, points: Array, outwards: Array, bays: dict[Bay, Deck]) -> Side | None:
    half = beam.lines[0].section.width_mm / 2
    for bay, deck in bays.items():
        frame = deck.panel.frame
        direction = unit(frame.axes[:2] @ outwards)
        feet = frame.to_local(points)[:, :2] + half * direction
        if not shapely.contains_xy(bay.shape, *feet.T).all():
            continue
        rays = shapely.linestrings(np.stack([feet, feet + FAR_MM * direction], axis=1))
        hits = shapely.intersection(rays, bay.shape.boundary)
        clear = float(np.nan_to_num(shapely.distance(shapely.points(feet), hits), nan=FAR_MM).min())
        rise = _rise(beam, deck, points[1])
        if -beam.lines[0].section.height_mm < rise < deck.panel.thickness_mm + 17:
            return Side(deck, clear if bay.overhangs else max(clear - half, 0.0) / 2, rise)
    return None


def _rise(beam: Chain, deck: Deck, point: Array) -> float:
    """From the top faces of the two elements as they are built, not as they are analysed."""
    own, slab = beam.element.frame, deck.element.frame
    top = own.to_world(own.to_local(point) * (1, 0, 0))
    return round(-float(slab.to_local(top)[2]), 1)
