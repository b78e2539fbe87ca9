"""Connections: how members end on them, and the supports that they hold."""

from collections.abc import Iterator, Sequence
from math import inf

import numpy as np
import shapely
from ifcopenshell import entity_instance

from ifc_mapping.reading.nesting import FAULTS
from ifc_mapping.reading.structural import conditions, phrases
from ifc_mapping.reading.structural.findings import Findings, NotReadError, named
from ifc_mapping.reading.structural.members import CurveMember, SurfaceMember
from ifc_mapping.reading.structural.pieces import MAJOR_BENDING, End, Placed
from ifc_mapping.reading.structural.topology import Face, Topology, edge_axes
from ifc_mapping.reading.transforms import coordinates
from renfort.analysis.skeleton import TOLERANCE_MM, Link, Segment, Support
from renfort.analysis.space import bounds, cell_centres, close_boxes, norm, vector
from renfort.arrays import Array
from renfort.building import Element

AXIAL_ONLY = ("CABLE", "TENSION_MEMBER", "COMPRESSION_MEMBER")
PINNED = np.array([inf, inf, inf, inf, 0.0, 0.0])
TWIST = 3
BEDDING_STEP_MM = 750.0
WORLD = np.eye(3)


class Connections:
    def __init__(self, topology: Topology, findings: Findings) -> None:
        self.topology, self.findings = topology, findings
        self.units = topology.placements.model.units

    def point(self, connection: entity_instance) -> Array | None:
        """Where a point connection is; None for any other."""
        if not connection.is_a("IfcStructuralPointConnection"):
            return None
        vertex = self.topology.vertex(connection)
        if vertex is None and connection.ObjectPlacement:
            return self.topology.matrix(connection)[:3, 3]
        return vertex

    def axes(self, connection: entity_instance) -> Array:
        """Those in which its condition and local loads are stated, as rows."""
        matrix = self.topology.matrix(connection)
        if (ends := self.topology.edge(connection)) is not None:
            z = getattr(connection, "Axis", None) or getattr(connection, "AxisDirection", None)
            return edge_axes(ends, z and matrix[:3, :3] @ coordinates(z))
        if face := self.topology.face(connection):
            return face.matrix[:3, :3].T
        system = getattr(connection, "ConditionCoordinateSystem", None)
        return (matrix @ self.topology.placements.position(system))[:3, :3].T

    def ends(self, member: CurveMember, host: Element) -> list[End]:
        """A member that stops short of its nodes, at the faces of supports, runs on to them."""
        x, length = member.axes[0], member.length_mm
        joints = [((node - member.ends[0]) @ x, node, rel) for rel, node in self._joints(member)]
        margin = min(length / 4, 10 * TOLERANCE_MM)
        starts = [joint for joint in joints if joint[0] < margin]
        finishes = [joint for joint in joints if joint[0] > length - margin]
        pinned = member.entity.PredefinedType in ("PIN_JOINED_MEMBER", *AXIAL_ONLY)
        if member.entity.PredefinedType in AXIAL_ONLY:
            self.findings.warnings.append(phrases.AXIAL_ONLY(member=named(member.entity)))
        ends = []
        for tip, found in zip(member.ends, (starts, finishes), strict=True):
            end = End(tip, np.zeros(3), PINNED if pinned else np.full(6, inf))
            if found:
                _, node, relation = min(found, key=lambda joint: norm(joint[1] - tip))
                arm = tip - node - x * ((tip - node) @ x)
                arm = arm if norm(arm) > TOLERANCE_MM else self._eccentricity(relation, member)
                stated = self._joint_stiffness(relation, member, host)
                end = End(node, arm, np.minimum(end.stiffness, stated))
            ends.append(end)
        if ends[0].stiffness[TWIST] == ends[1].stiffness[TWIST] == 0:
            ends[0].stiffness[TWIST] = inf  # or it would spin; it takes no torsion all the same
        return ends

    def hinges(self, member: SurfaceMember) -> tuple[Segment, ...]:
        """The edges about which the member is free to turn."""
        hinges = []
        for relation in member.entity.ConnectedBy:
            if relation.AppliedCondition and relation.RelatedStructuralConnection:
                ends = self.topology.edge(relation.RelatedStructuralConnection)
                values = conditions.stiffness(relation.AppliedCondition, self.units, inf)
                if ends is not None and values[TWIST] == 0 and values[:3].all():
                    hinges.append((vector(ends[0]), vector(ends[1])))
                elif not np.isinf(values[: TWIST + 1]).all():
                    note = phrases.LOST_CONDITION(condition=named(relation))
                    self.findings.lose(note, member.points)
        return tuple(hinges)

    def links(self, placed: Placed) -> Iterator[Link]:
        """Rigid arms to the nodes that a member is joined to but does not touch."""
        for _, node in self._joints(placed.member):
            gap, _, nearest = placed.nearest(node)
            if gap > TOLERANCE_MM:
                yield Link(start=vector(nearest), end=vector(node))

    def supports(
        self, connections: Sequence[entity_instance], placed: dict[int, Placed]
    ) -> dict[int, list[Support]]:
        """By connection. One that holds no member is left out, and so is a repeat of another."""
        held = []
        for connection in (each for each in connections if each.AppliedCondition):
            try:
                held += self._held(connection)
            except (*FAULTS, NotReadError, StopIteration):
                self.findings.lose(phrases.LOST_CONDITION(condition=named(connection)), None)
        members = list(placed.values())
        boxes = np.array([bounds(points) for _, points, _ in held])
        pairs = close_boxes(boxes, np.array([bounds(m.member.points) for m in members]), 1e3)
        nearby: list[list[Placed]] = [[] for _ in held]
        for at, other in zip(*pairs, strict=True):
            nearby[at].append(members[other])
        found: dict[int, list[Support]] = {}
        seen = set()
        for (connection, points, values), near in zip(held, nearby, strict=True):
            key = (points.round().tobytes(), values.tobytes())
            element_id = _element_at(points.mean(axis=0), joined(connection, placed), near)
            if element_id and key not in seen:
                seen.add(key)
                support = Support(
                    name=connection.Name or f"#{connection.id()}",
                    element_id=element_id,
                    start=vector(points[0]),
                    end=vector(points[1]) if len(points) > 1 else None,
                    stiffness=tuple(values.tolist()),
                )
                found.setdefault(connection.id(), []).append(support)
        return found

    def _held(self, connection: entity_instance) -> list[tuple[entity_instance, Array, Array]]:
        """The point or the edge that it holds, with the stiffnesses in world axes."""
        stated = conditions.stiffness(connection.AppliedCondition, self.units, 0.0)
        if not stated.any():
            return []
        values, same = conditions.in_axes(stated, self.axes(connection), WORLD)
        if not same:
            raise NotReadError(phrases.NO_GEOMETRY())
        if (point := self.point(connection)) is not None:
            return [(connection, point[None], values)]
        if (ends := self.topology.edge(connection)) is not None:
            return [(connection, ends, values)]
        faces = [
            connection,
            *(r.RelatingStructuralMember for r in connection.ConnectsStructuralMembers),
        ]
        points, share = _bedding(next(filter(None, map(self.topology.face, faces))))
        return [(connection, point[None], values * share) for point in points]

    def _joints(self, member: CurveMember | SurfaceMember) -> list[tuple[entity_instance, Array]]:
        relations = [each for each in member.entity.ConnectedBy if each.RelatedStructuralConnection]
        nodes = [self.point(each.RelatedStructuralConnection) for each in relations]
        return [(r, node) for r, node in zip(relations, nodes, strict=True) if node is not None]

    def _eccentricity(self, relation: entity_instance, member: CurveMember) -> Array:
        """Across the member, where only numbers say so: they run from its axis to the node."""
        constraint = getattr(relation, "ConnectionConstraint", None)
        y, z = (getattr(constraint, f"EccentricityIn{axis}", None) or 0.0 for axis in "YZ")
        return np.asarray(-np.array([y, z]) @ member.axes[1:] * self.topology.scale + 0.0)

    def _joint_stiffness(
        self, relation: entity_instance, member: CurveMember, host: Element
    ) -> Array:
        if not relation.AppliedCondition:
            return np.full(6, inf)
        stated = conditions.stiffness(relation.AppliedCondition, self.units, inf)
        system = self.topology.placements.position(relation.ConditionCoordinateSystem)
        wanted = edge_axes(member.ends, np.array(host.frame.z))
        values, same = conditions.in_axes(stated, system[:3, :3].T @ member.axes, wanted)
        if not same:
            self.findings.lose(phrases.LOST_CONDITION(condition=named(relation)), member.points)
        if np.delete((values > 0) & (values < inf), MAJOR_BENDING).any():
            self.findings.assumptions[host.global_id].append(phrases.SPRING_AS_RIGID())
        return values


def joined(connection: entity_instance, placed: dict[int, Placed]) -> list[Placed]:
    members = [each.RelatingStructuralMember for each in connection.ConnectsStructuralMembers]
    return [placed[each.id()] for each in members if each and each.id() in placed]


def _element_at(point: Array, named_members: list[Placed], near: list[Placed]) -> str | None:
    """The nearest of the members that the file names, or else one that touches the point."""
    found = min((each.nearest(point)[:2] for each in named_members or near), default=None)
    return found[1] if found and (named_members or found[0] <= TOLERANCE_MM) else None


def _bedding(face: Face) -> tuple[Array, float]:
    """Points spread evenly over a face, and the area that each stands for."""
    left, low, right, high = face.area.bounds
    step = min(BEDDING_STEP_MM, face.area.area / face.area.length)
    x, y = np.meshgrid(cell_centres(left, right, step, 2), cell_centres(low, high, step, 2))
    inside = shapely.contains_xy(face.area, x, y)
    return face.lifted(np.column_stack([x[inside], y[inside]])), face.area.area / int(inside.sum())
