"""Bars as they lie in the elements near them, for all pairs of bar and element at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from ifc_mapping.reading.boxes import batches, overlapping, ragged
from ifc_mapping.reading.centrelines import Centrelines, Polylines
from renfort.arrays import Array, Indices, Mask
from renfort.building import Element

SLAB_ABOVE_MM = 400.0  # a beam's cage may rise this far into a slab that was cut out of the beam
BEYOND_MM = 600.0  # and run on this far into a support
CORNERS_AT_ONCE = 50_000

# A lane is a box in an element, with the direction of the bars sought in it. A beam or a column is
# one lane and a slab two. Its axes are (position, lateral, depth), and it starts at position 0.
LANE = np.dtype(
    [
        ("element", int),
        ("kind", "U6"),
        ("direction", "U1"),
        ("origin", float, 3),
        ("axes", float, (3, 3)),
        ("length", float),
        ("left", float),
        ("right", float),
        ("height", float),
        ("web_middle", float),
        ("web_width", float),
    ]
)
Table = np.ndarray[tuple[int, ...], np.dtype[np.void]]


def lanes_of(elements: Sequence[Element], hosts: Sequence[int]) -> Table:
    rows = []
    for at in hosts:
        element = elements[at]
        frame, section, length = element.frame, element.section, element.length_mm
        assert section is not None
        down, width = [-each for each in frame.z], section.width_mm
        if element.kind == "slab":
            boxes = [
                ("x", (frame.x, frame.y, down), length, 0.0, width),
                ("y", (frame.y, frame.x, down), width, 0.0, length),
            ]
        else:
            half = (section.flange_width_mm or width) / 2
            boxes = [("x", (frame.x, frame.y, down), length, -half, half)]
        rest = (section.height_mm, section.web_offset_mm, width)
        rows += [(at, element.kind, way, frame.origin, *box, *rest) for way, *box in boxes]
    return np.array(rows, dtype=LANE)


def lane_boxes(lanes: Table) -> Array:
    """World boxes that hold every bar which may matter to each lane."""
    beam = lanes["kind"] == "beam"
    beyond = np.where(lanes["kind"] == "slab", 0.0, BEYOND_MM)
    beside = BEYOND_MM - beyond
    ranges = (
        (-beyond, lanes["length"] + beyond),
        (lanes["left"] - beside, lanes["right"] + beside),
        (-SLAB_ABOVE_MM * beam, lanes["height"]),
    )
    local = np.array(list(product(*ranges)))
    corners = np.einsum("cin,nij->cnj", local, lanes["axes"]) + lanes["origin"]
    return np.stack([corners.min(axis=0), corners.max(axis=0)], axis=1)


@dataclass(frozen=True)
class Traces(Polylines):
    """One line for each pair of a lane and a bar: the bar, in that lane's axes."""

    lane: Indices  # by pair, like the next three
    bar: Indices
    diameter: Array
    length: Array
    pair: Indices  # by corner, like the next
    step_lengths: Array

    @property
    def low(self) -> Array:
        return self.boxes[:, 0]

    @property
    def high(self) -> Array:
        return self.boxes[:, 1]


class Pairs(NamedTuple):
    """Lanes, in their order, each with a bar."""

    lane: Indices
    bar: Indices

    def only(self, keep: Mask) -> "Pairs":
        return Pairs(self.lane[keep], self.bar[keep])


def nearby(lanes: Table, lines: Centrelines) -> Pairs:
    return Pairs(*overlapping(lane_boxes(lanes), lines.boxes))


def in_lanes(lanes: Table, lane: Indices, points: Array, counts: Indices | int = 1) -> Array:
    """Points of the world in the axes of their lanes, which have `counts` of them each."""
    arms = points - lanes["origin"][lane].repeat(counts, axis=0)
    local = np.einsum("nij,nj->ni", lanes["axes"][lane].repeat(counts, axis=0), arms)
    # Rounded, so that no threshold falls one way or the other with the model's placement.
    return np.asarray(np.round(local, 3))


def traces(lanes: Table, lines: Centrelines, pairs: Pairs) -> Iterator[Traces]:
    """In batches that bound the memory."""
    for batch in batches(lines.counts[pairs.bar], CORNERS_AT_ONCE) if len(pairs.bar) else ():
        lane, bar = pairs.lane[batch], pairs.bar[batch]
        counts = lines.counts[bar]
        pair, places = ragged(counts)
        corners = lines.starts[bar][pair] + places
        points = in_lanes(lanes, lane, lines.points.take(corners, axis=0), counts)
        sizes = lines.diameter_mm[bar], lines.length_mm[bar]
        yield Traces(points, counts, lane, bar, *sizes, pair, lines.step_lengths[corners])


def table(dtype: np.dtype[np.void], **columns: Array | Indices) -> Table:
    rows = np.zeros(len(next(iter(columns.values()))), dtype)
    for name, column in columns.items():
        rows[name] = column
    return rows
