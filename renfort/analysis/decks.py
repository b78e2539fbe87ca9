"""A slab's panel with what lies under it: the lines that carry it, and the bays between them."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from renfort.analysis.batches import Shapes, grouped, near, owners_of, shapes_of
from renfort.analysis.points import direction_2d, to_world
from renfort.analysis.skeleton import TOLERANCE_MM, Line, Panel, Segment
from renfort.analysis.space import LAYER_MM, close_boxes, polygons, unit, vector
from renfort.analysis.topology import REACH_MM, Faces, Topology, corners, is_wall, segment_boxes
from renfort.arrays import Array, Indices, Mask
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
        x, y = direction_2d(*self.ends.tolist())
        return np.array([-y, x])


@dataclass(eq=False)
class Bay:
    shape: Polygon
    edges: list[Edge]
    overhangs: bool  # it would tip if it only rested on its supports
    columns: list[Array] = field(default_factory=list)  # those of its deck that stand in it
    whole: BaseGeometry | None = None  # in plan, with the bays of other slabs that it runs on into


@dataclass(eq=False)
class Deck:
    element: Element
    panel: Panel
    shape: BaseGeometry
    edges: list[Edge] = field(default_factory=list)
    columns: list[Array] = field(default_factory=list)  # point supports that are on no edge
    bays: list[Bay] = field(default_factory=list)
    beside: list["Deck"] = field(default_factory=list, repr=False)  # met where nothing is under it

    def segment(self, edge: Edge) -> Segment:
        start, end = edge.ends.tolist()
        return to_world(self.panel.frame, *start), to_world(self.panel.frame, *end)


def read_decks(topology: Topology) -> list[Deck]:
    panels = [panel for panel in topology.skeleton.panels if not is_wall(panel)]
    faces = Faces(panels)
    decks = [
        Deck(topology.elements[panel.element_id], panel, shape)
        for panel, shape in zip(panels, faces.shapes, strict=True)
    ]
    cuts = _add_edges(decks, faces, _tracks(topology))
    _add_columns(decks, faces, _point_supports(topology))
    _add_bays(decks, cuts)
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


def _add_edges(decks: list[Deck], faces: Faces, tracks: list[Track]) -> list[list[Array]]:
    """Returns for each deck the edges that cut across it."""
    pieces, owners, sources = _tracks_in_panels(faces, tracks)
    ends = _ends_of(pieces)
    rims, middles = shapely.boundary(faces.shapes)[owners], ends.mean(axis=1)
    on_rim = near(rims, middles, REACH_MM)
    outer = on_rim.copy()
    outer[~on_rim] = near(rims[~on_rim], middles[~on_rim], RIM_MM)
    edges = list(map(Edge, [tracks[index] for index in sources], ends, pieces, outer.tolist()))
    for deck, own in zip(decks, grouped(edges, owners, len(decks)), strict=True):
        deck.edges = own
    return grouped(list(ends[~on_rim]), owners[~on_rim], len(decks))


def _tracks_in_panels(faces: Faces, tracks: list[Track]) -> tuple[Shapes, Indices, Indices]:
    """The pieces, each in its panel's frame, with the numbers of that panel and of its track."""
    ends = np.array([track.ends for track in tracks]).reshape(-1, 2, 3)
    i, j = close_boxes(faces.boxes, segment_boxes(ends), REACH_MM)
    local = (ends[j] - faces.frames.origins[i, None]) @ faces.frames.axes[i].transpose(0, 2, 1)
    grown = shapely.buffer(faces.shapes, TOLERANCE_MM, join_style="mitre")
    # Most tracks lie wholly in a panel or only touch a corner, and need no clipping.
    boxes = shapely.bounds(grown)[i]
    boxed = np.clip(local[..., :2], boxes[:, None, :2], boxes[:, None, 2:])
    keep = np.linalg.norm(boxed[:, 1] - boxed[:, 0], axis=1) > LEAST_EDGE_MM
    keep &= abs(local[..., 2]).max(axis=1) < REACH_MM
    i, j, lines = i[keep], j[keep], np.asarray(shapely.linestrings(local[keep, :, :2]))
    shapely.prepare(grown)
    crossing = ~shapely.contains_properly(grown[i], lines)
    lines[crossing] = shapely.intersection(lines[crossing], grown[i[crossing]])
    pieces, pairs = shapely.get_parts(lines, return_index=True)
    long = shapely.length(pieces) > LEAST_EDGE_MM
    return pieces[long], i[pairs[long]], j[pairs[long]]


def _ends_of(lines: Shapes) -> Array:
    counts = shapely.get_num_coordinates(lines)
    stops = counts.cumsum()
    return np.asarray(shapely.get_coordinates(lines)[np.column_stack([stops - counts, stops - 1])])


def _add_columns(decks: list[Deck], faces: Faces, points: Array) -> None:
    owners, _, local = faces.holding(points)
    free = ~on_edges(decks, owners, local)
    for owner, point in zip(owners[free].tolist(), local[free], strict=True):
        decks[owner].columns.append(point)


def on_edges(decks: list[Deck], owners: Indices, points: Array) -> Mask:
    """Whether a beam or wall lies under each point, which is in the frame of its deck."""
    lines = np.full(len(decks), None)
    edges = shapes_of(edge.shape for deck in decks for edge in deck.edges)
    shapely.multilinestrings(edges, indices=owners_of([len(d.edges) for d in decks]), out=lines)
    return near(lines[owners], points, RIM_MM)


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
    x, y = np.round(shapely.get_coordinates(shapely.centroid(inside)) / 97).T
    return [inside[index] for index in np.lexsort((x, y))]


def _regrown(face: Polygon, shape: BaseGeometry) -> BaseGeometry:
    """Too far and back again, which closes the kerf of a cut that ends inside the face."""
    grown = face.buffer(2 * KERF_MM, join_style="mitre").buffer(-KERF_MM, join_style="mitre")
    return (shape & grown).simplify(0.01)


def _add_bays(decks: list[Deck], cuts: list[list[Array]]) -> None:
    parted = [split(deck.shape, own) for deck, own in zip(decks, cuts, strict=True)]
    faces = shapes_of(face for own in parted for face in own)
    owners = owners_of([len(own) for own in parted])
    edges = [edge for deck in decks for edge in deck.edges]
    ends = np.array([edge.ends for edge in edges]).reshape(-1, 2, 2)
    counts = [len(deck.edges) for deck in decks]
    by_edge, edge = _lying_in(faces, owners, ends.mean(axis=1), owners_of(counts))
    columns = np.array([point for deck in decks for point in deck.columns]).reshape(-1, 2)
    counts = [len(deck.columns) for deck in decks]
    by_column, column = _lying_in(faces, owners, columns, owners_of(counts))
    overhangs = overhang(
        faces,
        np.concatenate([columns[column], ends[edge].reshape(-1, 2)]),
        np.concatenate([by_column, by_edge.repeat(2)]),
    )
    around = grouped([edges[index] for index in edge.tolist()], by_edge, len(faces))
    under = grouped(list(columns[column]), by_column, len(faces))
    for owner, bay in zip(owners.tolist(), map(Bay, faces, around, overhangs, under), strict=True):
        decks[owner].bays.append(bay)


def _lying_in(
    faces: Shapes, deck_of_face: Indices, points: Array, deck_of_point: Indices
) -> tuple[Indices, Indices]:
    """Each face with each point of its deck that lies in it."""

    def stacked(boxes: Array, decks: Indices) -> Array:  # each deck in a layer of its own
        z = (decks + 0.5) * LAYER_MM
        return np.column_stack([boxes[:, :2], z, boxes[:, 2:], z])

    boxes = stacked(shapely.bounds(faces), deck_of_face)
    i, j = close_boxes(boxes, stacked(np.tile(points, 2), deck_of_point), REACH_MM)
    inside = near(faces[i], points[j], REACH_MM)
    return i[inside], j[inside]


def overhang(faces: Shapes, supports: Array, owners: Indices) -> list[bool]:
    """Whether much of each face lies beyond the points that support it."""
    order = np.argsort(owners, kind="stable")
    points = np.full(len(faces), shapely.MultiPoint())
    shapely.multipoints(supports[order], indices=owners[order], out=points)
    held = shapely.area(shapely.intersection(shapely.convex_hull(points), faces))
    areas = shapely.area(faces)
    rim = 2 * areas / shapely.length(faces) < RIM_MM
    return list((~rim & (held < 0.71 * areas)).tolist())
