"""What meets what in a skeleton, whether it was derived from the geometry or read from a file."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import dist
from typing import Literal

import numpy as np
from scipy.spatial import KDTree

from renfort.analysis.batches import Frames, areas_of, boxes_of, grouped, near, owners_of
from renfort.analysis.points import between, dot, scaled, step, to_world
from renfort.analysis.skeleton import TOLERANCE_MM, Line, Panel, Skeleton, Support
from renfort.analysis.space import close_boxes, components, cross, lift, nearest_on_segments, unit
from renfort.arrays import Array, Indices, Vector
from renfort.building import Element

REACH_MM = 1.5 * TOLERANCE_MM
IN_LINE_COSINE = 0.93
MOST_PIECES = 12  # of one span; a ring of beams has no end


@dataclass(eq=False)
class Joint:
    """A point at which things meet, or several that rigid arms hold together."""

    junctions: list["Junction"] = field(default_factory=list, repr=False)
    slabs: list[Panel] = field(default_factory=list, repr=False)
    floors: list[Element] = field(default_factory=list, repr=False)  # those of the slabs
    walls: list[Panel] = field(default_factory=list, repr=False)
    supports: list[Support] = field(default_factory=list)

    @property
    def bare(self) -> bool:
        """Whether it is only the loose end of one member."""
        return len(self.junctions) == 1 and not (self.slabs or self.walls or self.supports)


@dataclass(eq=False)
class Junction:
    """A joint, as one beam or column sees it."""

    chain: "Chain"
    position: float
    point: Array
    joint: Joint

    def __post_init__(self) -> None:
        self.first = self.position < self.chain.start + REACH_MM
        self.last = self.position > self.chain.end - REACH_MM

    @cached_property
    def released(self) -> bool:
        """Whether the member has a hinge here; asked only once the releases are set."""
        before, after = (self.chain.line(self.position + step) for step in (-REACH_MM, REACH_MM))
        starts = abs(after.start_position_mm - self.position) < REACH_MM
        ends = self.last or (starts and not self.first)
        stop = 6 if self.chain.upright else 5  # a column may turn in either plane
        return (starts and any(after.start_release[4:stop])) or (
            ends and any(before.end_release[4:stop])
        )

    def others(self, form: Literal["beam", "column"]) -> list["Junction"]:
        upright = form == "column"
        found = self.joint.junctions
        return [j for j in found if j.chain.upright == upright and j.chain is not self.chain]

    def goes(self, sign: int) -> bool:
        """Whether a column carries on upwards (1) or downwards (-1) from here."""
        forwards = (self.chain.heading[2] > 0) == (sign > 0)
        return not (self.last if forwards else self.first)

    def in_line(self) -> list["Junction"]:
        """The beams that carry on from this end."""
        return self._in_line

    @cached_property
    def _in_line(self) -> list["Junction"]:
        if not (self.first or self.last):
            return []
        inwards = scaled(self.chain.heading, -1.0 if self.last else 1.0)
        return [
            other
            for other in self.others("beam")
            if (other.first or other.last)
            and dot(inwards, other.chain.heading) * (-1 if other.last else 1) < -IN_LINE_COSINE
        ]

    @property
    def inwards(self) -> Array:
        return -self.chain.direction if self.last else self.chain.direction

    def walls(self, sign: int) -> list[Panel]:
        """The walls above (1) or below (-1)."""
        return [
            wall
            for wall in self.joint.walls
            if any(
                sign * (to_world(wall.frame, *at)[2] - self.point[2]) > 300 for at in wall.outline
            )
        ]

    @cached_property
    def propped(self) -> bool:
        """Whether a column, a wall or the ground holds the joint up."""
        return (
            any(column.goes(-1) for column in self.others("column"))
            or any(support.stiffness[2] > 0 for support in self.joint.supports)
            or bool(self.walls(-1))
        )


@dataclass(eq=False)
class Chain:
    """The lines of one beam or column, in order."""

    element: Element
    lines: list[Line] = field(repr=False)
    junctions: list[Junction] = field(default_factory=list, repr=False)
    props: list[Junction] = field(default_factory=list, repr=False)  # those that hold a beam up

    def __post_init__(self) -> None:
        first, last = self.lines[0], self.lines[-1]
        self.id = self.element.global_id
        self.start, self.end = first.start_position_mm, end_position(last)
        self.heading = scaled(step(first.start, last.end), 1.0, dist(first.start, last.end) or 1.0)
        self.direction: Array = np.array(self.heading)
        self.upright = abs(self.heading[2]) > (0.42 if self.element.kind == "column" else 0.9)

    @cached_property
    def axes(self) -> Array:
        """The world directions of the section's offsets and depths, as rows."""
        line = self.lines[0]
        along = unit(np.add(line.end, line.end_offset) - np.add(line.start, line.start_offset))
        side = unit(cross(np.array(line.up), along))
        return np.array([side, cross(side, along)])

    def line(self, position: float) -> Line:
        for line in reversed(self.lines):
            if line.start_position_mm <= position:
                return line
        return self.lines[0]

    def at(self, position: float) -> Vector:
        line = self.line(position)
        share = (position - line.start_position_mm) / dist(line.start, line.end)
        return between(line.start, line.end, min(max(share, 0.0), 1.0))

    def point(self, position: float) -> Array:
        return np.array(self.at(position))

    def breaks(self) -> list[float]:
        """The ends, and the props between them."""
        inner = [prop.position for prop in self.props if not (prop.first or prop.last)]
        return [self.start, *inner, self.end]


class Faces:
    """Panels as arrays: their frames, their shapes in these, and their boxes in the world."""

    def __init__(self, panels: Sequence[Panel]) -> None:
        self.frames = Frames(panel.frame for panel in panels)
        self.shapes = areas_of([(panel.outline, panel.holes) for panel in panels])
        owners = owners_of([len(panel.outline) for panel in panels])
        outlines = np.array([corner for panel in panels for corner in panel.outline]).reshape(-1, 2)
        self.boxes = boxes_of(self.frames.to_world(outlines, owners), owners)

    def holding(self, points: Array) -> tuple[Indices, Indices, Array]:
        """Each panel with each point that lies in it: their numbers, and the point in its frame."""
        i, j = close_boxes(self.boxes, np.tile(points, 2), REACH_MM)
        local = self.frames.to_local(points[j], i)
        on = (abs(local[:, 2]) < REACH_MM) & near(self.shapes[i], local, REACH_MM)
        return i[on], j[on], local[on, :2]


@dataclass
class Topology:
    skeleton: Skeleton
    elements: dict[str, Element]
    chains: dict[str, Chain]
    joints: list[Joint]

    @property
    def beams(self) -> list[Chain]:
        return [chain for chain in self.chains.values() if not chain.upright]


def end_position(line: Line) -> float:
    return line.start_position_mm + dist(line.start, line.end)


def is_wall(panel: Panel) -> bool:
    return abs(panel.frame.z[2]) <= 0.2


def corners(panel: Panel) -> Array:
    return lift(np.array(panel.outline), panel.frame)


def segment_boxes(ends: Array) -> Array:
    return np.concatenate([ends.min(axis=1), ends.max(axis=1)], axis=1)


def read_topology(skeleton: Skeleton, elements: dict[str, Element]) -> Topology:
    lines_of = defaultdict(list)
    for line in skeleton.lines:
        lines_of[line.element_id].append(line)
    chains = {
        key: Chain(elements[key], sorted(lines, key=lambda line: line.start_position_mm))
        for key, lines in lines_of.items()
    }
    points, joint_of = _points(skeleton)
    joints = [Joint() for _ in range(int(joint_of.max(initial=-1)) + 1)]
    at = [joints[index] for index in joint_of.tolist()]
    _add_lines(skeleton.lines, chains, points, at)
    _add_panels(skeleton.panels, points, at)
    ends = np.array([(s.start, s.end or s.start) for s in skeleton.supports]).reshape(-1, 2, 3)
    for point, support in zip(*_on_segments(points, ends), strict=True):
        at[point].supports.append(skeleton.supports[support])
    for joint in joints:
        joint.floors = [elements[panel.element_id] for panel in joint.slabs]
    topology = Topology(skeleton, elements, chains, joints)
    _find_props(topology.beams)
    return topology


def _points(skeleton: Skeleton) -> tuple[Array, Indices]:
    """The distinct points at which things may meet, and the joint that each belongs to."""
    arms = [point for link in skeleton.links for point in (link.start, link.end)]
    ends = [point for line in skeleton.lines for point in (line.start, line.end)]
    points = np.array(arms + ends + [s.start for s in skeleton.supports]).reshape(-1, 3)
    same = KDTree(points).query_pairs(REACH_MM, output_type="ndarray")
    pairs = np.concatenate([same, np.arange(len(arms)).reshape(-1, 2)])
    distinct = np.ones(len(points), bool)
    distinct[same[:, 1]] = False
    return points[distinct], components(len(points), pairs)[distinct]


def _on_segments(points: Array, ends: Array) -> tuple[list[int], list[int]]:
    i, j = close_boxes(np.tile(points, 2), segment_boxes(ends), REACH_MM)
    nearest = nearest_on_segments(points[i], ends[j, 0], ends[j, 1])
    on = np.linalg.norm(nearest - points[i], axis=1) < REACH_MM
    return i[on].tolist(), j[on].tolist()


def _add_lines(
    lines: tuple[Line, ...], chains: dict[str, Chain], points: Array, at: list[Joint]
) -> None:
    ends = np.array([(line.start, line.end) for line in lines]).reshape(-1, 2, 3)
    found: dict[tuple[Chain, Joint], Junction] = {}
    places = points.tolist()
    for point, index in zip(*_on_segments(points, ends), strict=True):
        line, joint = lines[index], at[point]
        chain = chains[line.element_id]
        position = line.start_position_mm + dist(places[point], line.start)
        junction = Junction(chain, position, points[point], joint)
        if (chain, joint) not in found or junction.first or junction.last:
            found[chain, joint] = junction
    for (chain, joint), junction in found.items():
        chain.junctions.append(junction)
        joint.junctions.append(junction)
    for chain in chains.values():
        chain.junctions.sort(key=lambda junction: junction.position)


def _add_panels(panels: tuple[Panel, ...], points: Array, at: list[Joint]) -> None:
    numbers, held, _ = Faces(panels).holding(points)
    for panel, own in zip(panels, grouped(held.tolist(), numbers, len(panels)), strict=True):
        for joint in dict.fromkeys(at[point] for point in own):
            (joint.walls if is_wall(panel) else joint.slabs).append(panel)


def _find_props(beams: list[Chain]) -> None:
    """Columns and walls first; then, round by round, the beams that are themselves held up."""
    for beam in beams:
        beam.props = [junction for junction in beam.junctions if junction.propped]
    unsettled = [beam for beam in beams if len(beam.props) < len(beam.junctions)]
    for _ in range(4):
        held = {beam for beam in beams if beam.props}
        for beam in unsettled:
            beam.props = [j for j in beam.junctions if j in beam.props or _hangs(j, held)]


def _hangs(junction: Junction, held: set[Chain]) -> bool:
    """Whether a beam ends on the side of another."""
    return (junction.first or junction.last) and any(
        other.chain in held
        and other not in other.chain.props
        and (not (other.first or other.last) or bool(other.in_line()))
        and abs(dot(other.chain.heading, junction.chain.heading)) < IN_LINE_COSINE
        for other in junction.others("beam")
    )
