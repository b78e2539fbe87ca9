"""A slab's panel with what lies under it: the lines that carry it, and the bays between them."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from renfort.analysis.skeleton import TOLERANCE_MM, Line, Panel, Segment
from renfort.analysis.space import area_of, bounds, lift, polygons, unit, vector
from renfort.analysis.topology import (
    REACH_MM,
    Topology,
    corners,
    is_wall,
    near_each,
    segment_boxes,
)
from renfort.arrays import Array
from renfort.building import Element

LEAST_EDGE_MM = 121.3
BRIDGE_MM = 161.3  # a cut runs on this far, over the gap that a rigid arm leaves at a joint
KERF_MM = 0.25
CRUMB_MM2 = 9973.0
RIM_MM = 303.3  # a narrower strip beyond a beam is its edge, not a bay


class Track(NamedTuple):
    """A beam, the top of a wall or a line support."""

    element_id: str
    ends: Segment
    half_width: float
    line: Line | None = None


@dataclass(eq=False)
class Edge:
    """The part of a track that lies in a panel, in the panel's frame."""

    track: Track
    ends: Array
    shape: LineString
    outer: bool

    @property
    def normal(self) -> Array:
        return unit(self.ends[1] - self.ends[0])[::-1] * (-1, 1)


@dataclass(eq=False)
class Bay:
    shape: Polygon
    edges: list[Edge]
    overhangs: bool  # it would tip if it only rested on its supports


@dataclass(eq=False)
class Deck:
    element: Element
    panel: Panel
    shape: BaseGeometry
    edges: list[Edge] = field(default_factory=list)
    columns: list[Array] = field(default_factory=list)  # point supports that are on no edge
    bays: list[Bay] = field(default_factory=list)

    def segment(self, edge: Edge) -> Segment:
        start, end = lift(edge.ends, self.panel.frame)
        return vector(start), vector(end)


def read_decks(topology: Topology) -> list[Deck]:
    skeleton = topology.skeleton
    decks = [
        Deck(topology.elements[panel.element_id], panel, area_of(panel.outline, panel.holes))
        for panel in skeleton.panels
        if not is_wall(panel)
    ]
    tracks = _tracks(topology)
    ends = np.array([track.ends for track in tracks]).reshape(-1, 2, 3)
    points = _point_supports(topology)
    boxes = np.array([bounds(corners(deck.panel)) for deck in decks])
    nearby = zip(
        near_each(boxes, segment_boxes(ends)), near_each(boxes, np.tile(points, 2)), strict=True
    )
    for deck, (near_tracks, near_points) in zip(decks, nearby, strict=True):
        deck.edges = _edges(deck, [tracks[index] for index in near_tracks], ends[near_tracks])
        deck.columns = _columns(deck, points[near_points])
        deck.bays = _bays(deck)
    return decks


def _tracks(topology: Topology) -> list[Track]:
    tracks = [
        Track(beam.id, (line.start, line.end), line.section.width_mm / 2, line)
        for beam in topology.beams
        for line in beam.lines
    ]
    for wall in filter(is_wall, topology.skeleton.panels):
        points = corners(wall)
        foot = points[:, 2].min() + RIM_MM
        tracks += [
            Track(wall.element_id, (vector(a), vector(b)), wall.thickness_mm / 2)
            for a, b in pairwise([*points, points[0]])
            if min(a[2], b[2]) > foot
        ]
    supports = topology.skeleton.supports
    return tracks + [Track(s.element_id, (s.start, s.end), 0.0) for s in supports if s.end]


def _point_supports(topology: Topology) -> Array:
    columns = [chain for chain in topology.chains.values() if chain.upright]
    points = [vector(j.point) for chain in columns for j in chain.junctions if j.goes(-1)]
    points += [support.start for support in topology.skeleton.supports if not support.end]
    points += [point for link in topology.skeleton.links for point in (link.start, link.end)]
    return np.array(points).reshape(-1, 3)


def _edges(deck: Deck, tracks: list[Track], ends: Array) -> list[Edge]:
    local = deck.panel.frame.to_local(ends)
    flat = np.flatnonzero(abs(local[..., 2]).max(axis=1, initial=0.0) < REACH_MM)
    whole = shapely.linestrings(local[flat, :, :2])
    clipped = shapely.intersection(whole, deck.shape.buffer(TOLERANCE_MM, join_style="mitre"))
    pieces, owners = shapely.get_parts(clipped, return_index=True)
    long = shapely.length(pieces) > LEAST_EDGE_MM
    pieces, owners = pieces[long], owners[long]
    middles = shapely.line_interpolate_point(pieces, 0.5, normalized=True)
    outer = shapely.dwithin(deck.shape.boundary, middles, RIM_MM)
    return [
        Edge(tracks[flat[owner]], shapely.get_coordinates(piece)[[0, -1]], piece, bool(rim))
        for piece, owner, rim in zip(pieces, owners, outer, strict=True)
    ]


def _columns(deck: Deck, points: Array) -> list[Array]:
    local = deck.panel.frame.to_local(points)
    flat = shapely.points(local[:, :2])
    free = (abs(local[:, 2]) < REACH_MM) & shapely.dwithin(deck.shape, flat, REACH_MM)
    if deck.edges:
        lines = shapely.multilinestrings([edge.shape for edge in deck.edges])
        free &= ~shapely.dwithin(lines, flat, RIM_MM)
    return list(local[free, :2])


def split(shape: BaseGeometry, cuts: list[Array]) -> list[Polygon]:
    """The faces that straight cuts leave of a shape, in rows."""
    if not cuts:
        return polygons(shape)
    ends = np.array(cuts)
    beyond = np.array([unit(end - start) for start, end in ends])[:, None] * [
        [-BRIDGE_MM],
        [BRIDGE_MM],
    ]
    # Cuts with some width always part the faces, which then grow back to meet in their middle.
    kerfs = shapely.buffer(shapely.linestrings(ends + beyond), KERF_MM, cap_style="flat")
    inside = [
        piece
        for face in polygons(shape - shapely.union_all(kerfs), CRUMB_MM2)
        for piece in polygons(_regrown(face, shape), CRUMB_MM2)
    ]
    return sorted(
        inside, key=lambda face: (round(face.centroid.y / 97), round(face.centroid.x / 97))
    )


def _regrown(face: Polygon, shape: BaseGeometry) -> BaseGeometry:
    return (shape & face.buffer(KERF_MM, join_style="mitre")).simplify(0.01)


def _bays(deck: Deck) -> list[Bay]:
    lines = np.array([edge.shape for edge in deck.edges], dtype=object)
    middles = shapely.line_interpolate_point(lines, 0.5, normalized=True)
    on_rim = shapely.dwithin(deck.shape.boundary, middles, REACH_MM)
    cuts = [edge.ends for edge, rim in zip(deck.edges, on_rim, strict=True) if not rim]
    columns = np.array(deck.columns).reshape(-1, 2)
    bays = []
    for face in split(deck.shape, cuts):
        edges = [deck.edges[i] for i in np.flatnonzero(shapely.dwithin(face, middles, REACH_MM))]
        under = columns[shapely.dwithin(face, shapely.points(columns), REACH_MM)]
        held = shapely.MultiPoint(np.concatenate([under, *(e.ends for e in edges)])).convex_hull
        rim = 2 * face.area / face.length < RIM_MM
        bays.append(Bay(face, edges, not rim and (held & face).area < 0.71 * face.area))
    return bays
