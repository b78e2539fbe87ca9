"""Hinges along the supports of slabs: no restraint that the top bars cannot give."""

from collections import defaultdict
from dataclasses import replace
from itertools import compress

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis import phrases
from renfort.analysis.bays import continuous_decks
from renfort.analysis.decks import RIM_MM, Deck, Edge
from renfort.analysis.properties import steel_known
from renfort.analysis.skeleton import Panel, Segment, Skeleton
from renfort.analysis.space import area_of, within
from renfort.analysis.topology import is_wall
from renfort.building import Element
from renfort.notes import Note

STRIP_BENDING = 0.02  # a slab with no top steel rests on its beams, and does not help them


class TopBars:
    """Those of one slab, which may cover a whole floor."""

    def __init__(self, element: Element) -> None:
        mats = element.reinforcement.mats
        self._mats = [mat for mat in mats if mat.face == "top" and mat.extent != "span"]
        self._everywhere = {mat.direction for mat in self._mats if not mat.region}
        self._regions: dict[tuple[str, ...], BaseGeometry] = {}

    def cross(self, edge: Edge) -> bool:
        """Whether they cross most of a line of support."""
        if not self._mats:
            return False
        normal = edge.normal.tolist()
        across = tuple(name for name, part in zip("xy", normal, strict=True) if abs(part) > 0.3)
        if self._everywhere.intersection(across):
            return True
        points = shapely.line_interpolate_point(edge.shape, [0.3, 0.5, 0.7], normalized=True)
        return bool(shapely.dwithin(self._region(across), points, edge.track.half_width).sum() > 1)

    def _region(self, directions: tuple[str, ...]) -> BaseGeometry:
        if directions not in self._regions:
            mats = [mat for mat in self._mats if mat.direction in directions]
            region = shapely.union_all([area_of(mat.region) for mat in mats if mat.region])
            shapely.prepare(region)
            self._regions[directions] = region
        return self._regions[directions]


def released_panels(
    skeleton: Skeleton, decks: list[Deck], assumptions: dict[str, list[Note]]
) -> dict[int, Panel]:
    """The slabs and walls with their hinges, by the `id` of the panel that each replaces."""
    roots = {
        e.track.ends for deck in decks for bay in deck.bays if bay.overhangs for e in bay.edges
    }
    panels: dict[int, Panel] = {}
    groups = continuous_decks(decks)
    for group in groups:
        hinged = {deck: _panel(deck, roots, assumptions) for deck in group}
        if all(_is_strips(*pair) for pair in hinged.items()):
            for deck, panel in hinged.items():
                hinged[deck] = replace(panel, twisting=False, bending_factor=STRIP_BENDING)
                assumptions[panel.element_id].append(phrases.SLAB_AS_STRIPS())
        panels |= {id(deck.panel): panel for deck, panel in hinged.items()}
    return panels | _hinged_walls(skeleton, groups, roots, assumptions)


def twisted_beams(decks: list[Deck]) -> set[str]:
    """The beams that alone hold a cantilever slab, or an edge that is said to be fixed."""
    bays = [(deck, bay) for deck in decks for bay in deck.bays]
    sides: dict[Segment, int] = defaultdict(int)
    for _, bay in bays:
        for edge in bay.edges:
            sides[edge.track.ends] += 1
    return {
        edge.track.element_id
        for deck, bay in bays
        for edge in bay.edges
        if sides[edge.track.ends] == 1
        and (deck.element.analysis.ends == "fixed" or (bay.overhangs and _one_line(bay.edges)))
    }


def _one_line(edges: list[Edge]) -> bool:
    return all(abs(edge.normal @ edges[0].normal) > 0.9 for edge in edges)


def _panel(deck: Deck, roots: set[Segment], assumptions: dict[str, list[Note]]) -> Panel:
    element, top_bars = deck.element, TopBars(deck.element)
    ends, known = element.analysis.ends, steel_known(element)
    hinges = []
    for edge in deck.edges:
        if edge.outer and ends:
            hinges += [edge] if ends == "pinned" else []
        elif known and edge.track.ends not in roots and not top_bars.cross(edge):
            hinges.append(edge)
            assumptions[element.global_id].append(phrases.SLAB_RELEASED())
    return replace(deck.panel, hinges=tuple(deck.segment(edge) for edge in hinges))


def _is_strips(deck: Deck, hinged: Panel) -> bool:
    """Whether a slab has no top bars, and spans between hinges alone."""
    element = deck.element
    if not steel_known(element) or any(mat.face == "top" for mat in element.reinforcement.mats):
        return False
    held = deck.columns or len(hinged.hinges) < len(deck.edges)
    return not (held or any(bay.overhangs for bay in deck.bays))


def _hinged_walls(
    skeleton: Skeleton,
    groups: list[list[Deck]],
    roots: set[Segment],
    assumptions: dict[str, list[Note]],
) -> dict[int, Panel]:
    """A slab that overhangs its last wall needs its own moment there, so the wall's top turns."""
    tops: dict[str, list[Segment]] = defaultdict(list)
    for deck, edge in (pair for group in groups for pair in _overhung(group)):
        element, ends = deck.element, deck.element.analysis.ends
        needless = steel_known(element) and not TopBars(element).cross(edge)
        if ends == "pinned" or (not ends and needless and edge.track.ends in roots):
            tops[edge.track.element_id].append(edge.track.ends)
            assumptions[element.global_id] += [] if ends else [phrases.SLAB_RELEASED()]
    return {
        id(wall): replace(wall, hinges=tuple(dict.fromkeys(tops[wall.element_id])))
        for wall in skeleton.panels
        if wall.element_id in tops and is_wall(wall)
    }


def _overhung(group: list[Deck]) -> list[tuple[Deck, Edge]]:
    """The outermost walls of a slab that spans between supports and runs on past them."""
    edges = [(deck, edge) for deck in group for edge in deck.edges]
    inner = [n for n, (_, edge) in enumerate(edges) if not edge.outer and edge.track.line is None]
    if not inner:
        return []
    plans = np.array([deck.segment(edge) for deck, edge in edges])[..., :2]
    hull = shapely.MultiPoint(plans.reshape(-1, 2)).convex_hull
    if hull.area < RIM_MM * hull.length:
        return []
    return [edges[n] for n in compress(inner, within(hull.boundary, plans[inner].mean(1), RIM_MM))]
