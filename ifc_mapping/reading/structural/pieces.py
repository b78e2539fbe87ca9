"""The skeleton's lines and panels for each analysis member, in its elements' own axes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_mapping.reading.structural.hosts import REACH_MM
from ifc_mapping.reading.structural.members import CurveMember, Member, SurfaceMember
from renfort.analysis import properties
from renfort.analysis.skeleton import Flags, Line, Panel, Segment
from renfort.analysis.space import (
    area_of,
    cross,
    lift,
    nearest_on_segments,
    norm,
    polygons,
    rings_of,
    unit,
    vector,
)
from renfort.arrays import Array
from renfort.building import Element
from renfort.shapes import Frame

# A cracked beam has little torsional stiffness, and none is relied on: EN 1992-1-1 6.3.1 (2).
CRACKED_TORSION = 0.01
SPRING_LENGTH_MM = 30.0  # the solver ties points of a slab that are much closer
MAJOR_BENDING = 4


@dataclass(frozen=True, slots=True)
class End:
    """Where a curve member is joined, the arm from there to its axis, and the joint's stiffness."""

    node: Array
    arm: Array
    stiffness: Array  # in the axes of the member's first element


@dataclass(frozen=True, slots=True)
class Placed:
    """A member with what models it. Lines keep their elements' sense, whatever the member's."""

    member: Member
    lines: tuple[Line, ...] = ()
    panels: tuple[Panel, ...] = ()

    @property
    def parts(self) -> tuple[Line | Panel, ...]:
        return (*self.lines, *self.panels)

    def nearest(self, point: Array) -> tuple[float, str, Array]:
        """The distance to the nearest point of the member, the element there, and that point."""
        found = [(part.element_id, _nearest(part, point)) for part in self.parts]
        element_id, best = min(found, key=lambda each: norm(each[1] - point))
        return norm(best - point), element_id, best


def _nearest(part: Line | Panel, point: Array) -> Array:
    if isinstance(part, Line):
        return nearest_on_segments(point, np.array(part.start), np.array(part.end))
    flat = shapely.Point(part.frame.to_local(point)[:2])
    link = shapely.shortest_line(area_of(part.outline, part.holes), flat)
    return lift(shapely.get_coordinates(link)[0], part.frame)


def _modulus(member: Member, element: Element) -> float:
    return member.substance.modulus_mpa or properties.modulus(element)


def lines_of(member: CurveMember, hosts: Sequence[Element], ends: Sequence[End]) -> list[Line]:
    """One line for each element that the member runs through, parted midway between them."""
    start, end = ends[0].node, ends[1].node
    length, along = norm(end - start), unit(end - start)

    def reach(element: Element) -> list[float]:
        tips = element.frame.to_world(np.array([(0.0, 0, 0), (element.length_mm, 0, 0)]))
        return sorted(((tips - start) @ along).tolist())

    hosts = sorted(hosts, key=reach)
    parts = [(reach(a)[1] + reach(b)[0]) / 2 / length for a, b in pairwise(hosts)]
    shares = np.maximum.accumulate(np.clip([0.0, *parts, 1.0], 0.0, 1.0)).tolist()
    lines = []
    for element, (low, high) in zip(hosts, pairwise(shares), strict=True):
        if (high - low) * length >= 1:
            pair = [_between(ends, share) for share in (low, high)]
            lines += _lines(member, element, pair if along @ element.frame.x > 0 else pair[::-1])
    return lines


def _between(ends: Sequence[End], share: float) -> End:
    if share in (0.0, 1.0):
        return ends[int(share)]
    first, last = ends
    node, arm = (a + share * (b - a) for a, b in ((first.node, last.node), (first.arm, last.arm)))
    return End(node, arm, np.full(6, inf))


def _lines(member: CurveMember, element: Element, ends: Sequence[End]) -> list[Line]:
    """An end spring in bending is a short length of the member, made just as flexible."""
    assert element.section is not None
    modulus = _modulus(member, element)
    rigidity = modulus * properties.gross(element.section).major
    length = norm(ends[1].node - ends[0].node)
    short = min(SPRING_LENGTH_MM, length / 4)
    factors = [
        1 / (1 + rigidity / (spring * short)) if 0 < spring < inf else 1.0
        for spring in (float(end.stiffness[MAJOR_BENDING]) for end in ends)
    ]
    cuts = [short / length * (factors[0] < 1), 1 - short / length * (factors[1] < 1)]
    joints = [_between(ends, share) for share in (0.0, *cuts, 1.0)]
    along = unit(ends[1].node - ends[0].node)
    up = cross(along, unit(cross(np.array(element.frame.z), along)))
    cracked = element.kind == "beam" and properties.is_concrete(element)
    return [
        Line(
            element_id=element.global_id,
            start=vector(start.node),
            end=vector(end.node),
            up=vector(up),
            section=element.section,
            modulus_mpa=modulus,
            start_position_mm=float(element.frame.to_local(start.node)[0]),
            start_release=_released(start),
            end_release=_released(end),
            start_offset=vector(start.arm),
            end_offset=vector(end.arm),
            inertia_factor=factor,
            torsion_factor=CRACKED_TORSION if cracked else 1.0,
        )
        for (start, end), factor in zip(
            pairwise(joints), (factors[0], 1.0, factors[1]), strict=True
        )
        if start is not end
    ]


def _released(end: End) -> Flags:
    x, y, z, twist, major, minor = (end.stiffness == 0).tolist()
    return x, y, z, twist, major, minor


def panels_of(
    member: SurfaceMember, hosts: Sequence[Element], hinges: tuple[Segment, ...]
) -> list[Panel]:
    """The member's face, shared among the elements that it stands for."""
    panels = []
    for element, area in zip(hosts, _shares(member, hosts), strict=True):
        assert element.section is not None
        origin, axes = np.array(element.frame.origin), element.frame.axes
        # A sloping slab's member may be drawn level: the panel follows the member, where it joins.
        normal = member.axes[2] * np.sign(member.axes[2] @ axes[2])
        if normal @ axes[2] < 1 - 1e-9:
            side = unit(cross(normal, axes[0]))
            axes = np.array([cross(side, normal), side, normal])
        origin = origin + axes[2] * ((member.face.matrix[:3, 3] - origin) @ axes[2])
        frame = Frame(vector(origin), *map(vector, axes))
        for part in polygons(replace(member.face, area=area).seen_in(origin, axes)):
            outline, holes = rings_of(shapely.orient_polygons(part))
            panels.append(
                Panel(
                    element_id=element.global_id,
                    frame=frame,
                    outline=outline,
                    holes=holes,
                    thickness_mm=element.section.height_mm,
                    modulus_mpa=_modulus(member, element),
                    hinges=hinges,
                )
            )
    return panels


def _shares(member: SurfaceMember, hosts: Sequence[Element]) -> list[BaseGeometry]:
    """Each element has what lies in it, then the gaps beside it; the last has what is left."""
    face = member.face
    if len(hosts) == 1:
        return [face.area]
    plans = []
    for element in hosts:
        corners = [lift(np.array(plate.outline), element.frame) for plate in element.plates]
        flat = [(each - face.matrix[:3, 3]) @ face.matrix[:3, :2] for each in corners]
        plans.append(shapely.union_all([area_of(each.round(2)) for each in flat]))
    left = face.area
    shares: list[BaseGeometry] = [shapely.Polygon() for _ in hosts]
    for margin in (0.0, REACH_MM / 4, REACH_MM):
        for at, plan in enumerate(plans):
            taken = left.intersection(plan.buffer(margin, join_style="mitre"))
            shares[at], left = shares[at].union(taken), left.difference(taken)
    return [each.simplify(0.1) for each in (*shares[:-1], shares[-1].union(left))]
