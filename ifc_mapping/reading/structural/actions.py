"""Point, line and area actions, put on the skeleton's lines and panels."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import shapely
from ifcopenshell import entity_instance
from shapely.geometry.base import BaseGeometry

from ifc_mapping.reading.structural import phrases
from ifc_mapping.reading.structural.connections import Connections, joined
from ifc_mapping.reading.structural.findings import NotReadError
from ifc_mapping.reading.structural.groups import inverse
from ifc_mapping.reading.structural.load_units import LoadUnits, applied_loads, load_class
from ifc_mapping.reading.structural.members import CurveMember, SurfaceMember
from ifc_mapping.reading.structural.pieces import Placed
from ifc_mapping.reading.structural.topology import Face, edge_axes
from renfort.analysis.skeleton import AreaAction, LineAction, Panel, PointAction
from renfort.analysis.space import area_of, norm, polygons, rings_of, unit, vector
from renfort.arrays import Array

Action = PointAction | LineAction | AreaAction

STRAY_MM = 500.0  # an action further than this from its member is misplaced
LEAST_COVERED = 0.97  # and so is one of which less than this share lies on it
CURVE_STEPS = 16
AREA_STEPS = 8
SINGLE, LINEAR, PLANAR = (
    f"IfcStructuralLoad{name}Force" for name in ("Single", "Linear", "Planar")
)


def scaled(action: Action, case: str, factor: float) -> Action:
    def times(values: tuple[float, float, float]) -> tuple[float, float, float]:
        return values[0] * factor, values[1] * factor, values[2] * factor

    if isinstance(action, PointAction):
        return replace(action, case=case, force=times(action.force), moment=times(action.moment))
    if isinstance(action, AreaAction):
        return replace(action, case=case, force=times(action.force))
    start, end = times(action.start_force), times(action.end_force)
    return replace(action, case=case, start_force=start, end_force=end)


def target_of(action: entity_instance) -> entity_instance | None:
    return next((link.RelatingElement for link in inverse(action.AssignedToStructuralItem)), None)


class ActionReader:
    """What it gives has no case yet."""

    def __init__(self, connections: Connections, units: LoadUnits) -> None:
        self.connections, self.topology, self.units = connections, connections.topology, units

    def members(self, action: entity_instance, placed: dict[int, Placed]) -> list[Placed]:
        """Those that the action may lie on."""
        target = target_of(action)
        if target is not None and target.is_a("IfcStructuralConnection"):
            return joined(target, placed) or list(placed.values())
        if target is not None and target.is_a("IfcStructuralMember"):
            parts = [target, *(part for each in target.IsDecomposedBy for part in each[5])]
            return [placed[each.id()] for each in parts if each.id() in placed]
        if target is not None:  # a physical element
            return [m for m in placed.values() if m.parts[0].element_id == target[0]]
        return list(placed.values()) if action.Representation else []

    def read(self, action: entity_instance, members: list[Placed]) -> list[Action]:
        if not members:
            raise NotReadError(phrases.NO_TARGET())
        loads = applied_loads(action)
        classes = {load_class(load) for load in loads}
        if len(classes) != 1 or None in classes:
            raise NotReadError(phrases.LOAD_FORM(form=loads[0].is_a() if loads else "$"))
        values = np.array([self.units.values(load) for load in loads])
        if not np.isfinite(values).all():
            raise NotReadError(phrases.LOAD_FORM(form=str(loads[0])))
        if classes == {SINGLE}:
            return list(self._points(action, members, values))
        if classes == {LINEAR}:
            return list(self._line(action, members, values))
        return list(self._area(action, members, values))

    def _in_world(self, action: entity_instance, members: list[Placed], values: Array) -> Array:
        if action.GlobalOrLocal != "LOCAL_COORDS":
            return values
        target = target_of(action)
        axes = members[0].member.axes
        if target is not None and target.is_a("IfcStructuralConnection"):
            axes = self.connections.axes(target)
        return np.asarray((values.reshape(-1, 3) @ axes).reshape(-1, 6))

    def _locations(self, action: entity_instance) -> Array | None:
        stated = getattr(action.AppliedLoad, "Locations", None)
        return np.array(stated) * self.topology.scale if stated else None

    def _sampled_at(self, action: entity_instance) -> Array | None:
        """The world points at which an IFC2X3 action states its loads."""
        aspect = getattr(action, "VaryingAppliedLoadLocation", None)
        if aspect is None:
            return None
        items = [item for shape in aspect.ShapeRepresentations for item in shape.Items]
        points = [each for item in items for each in getattr(item, "Elements", [item])]
        return self.topology.placed(action, points)

    def _points(
        self, action: entity_instance, members: list[Placed], values: Array
    ) -> Iterator[Action]:
        points = self._force_points(action, members)
        for point, load in zip(points, self._in_world(action, members, values), strict=True):
            yield _point_action(members, point, load)

    def _force_points(self, action: entity_instance, members: list[Placed]) -> Array:
        locations, target = self._locations(action), target_of(action)
        if locations is not None and locations.shape[1] == 2:
            return self._faces(action, members)[0].lifted(locations)
        if locations is not None:
            ends = self._paths(action, members)[0]
            return np.asarray(ends[0] + locations * unit(ends[1] - ends[0]))
        point = self.topology.vertex(action)
        if point is None and target is not None:
            point = self.connections.point(target)
        if point is None and action.ObjectPlacement:
            point = self.topology.matrix(action)[:3, 3]
        if point is None:
            raise NotReadError(phrases.NO_GEOMETRY())
        return point[None]

    def _paths(self, action: entity_instance, members: list[Placed]) -> list[Array]:
        """The action's own edge, else its connection's, else its members'."""
        target = target_of(action)
        owners = [action, *([target] if target and target.is_a("IfcStructuralConnection") else [])]
        own = [ends for ends in map(self.topology.edge, owners) if ends is not None][:1]
        paths = own or [m.member.ends for m in members if isinstance(m.member, CurveMember)]
        if not paths:
            raise NotReadError(phrases.NO_GEOMETRY())
        return paths

    def _faces(self, action: entity_instance, members: list[Placed]) -> list[Face]:
        own = self.topology.face(action)
        faces = [m.member.face for m in members if isinstance(m.member, SurfaceMember)]
        if not faces:
            raise NotReadError(phrases.LOAD_FORM(form=PLANAR))
        return [own] if own else faces

    def _line(
        self, action: entity_instance, members: list[Placed], values: Array
    ) -> Iterator[Action]:
        values, paths = self._in_world(action, members, values), self._paths(action, members)
        if len(paths) > 1 and len(values) > 1:
            raise NotReadError(phrases.NO_GEOMETRY())
        for ends in paths:
            along = edge_axes(ends, None)[0]
            distances, samples = self._profile(action, ends, values)
            if _is_projected(action):
                samples = samples * np.tile(np.sqrt(np.maximum(1 - along**2, 0)), 2)
            points = ends[0] + np.outer(distances, along)
            for at in np.flatnonzero(np.diff(distances) > 1e-6).tolist():
                yield from _line_actions(members, points[at : at + 2], samples[at : at + 2])

    def _profile(self, action: entity_instance, ends: Array, values: Array) -> tuple[Array, Array]:
        """Distances along the edge, in order, and the load at each."""
        length, form = norm(ends[1] - ends[0]), getattr(action, "PredefinedType", None)
        if len(values) == 1 and form in ("SINUS", "PARABOLA"):  # the value is the peak
            shares = np.linspace(0, 1, CURVE_STEPS + 1)
            shape = np.sin(np.pi * shares) if form == "SINUS" else 4 * shares * (1 - shares)
            exact = 2 / np.pi if form == "SINUS" else 2 / 3
            return shares * length, np.outer(shape * exact / np.trapezoid(shape, shares), values)
        if len(values) == 1:
            return np.array([0.0, length]), values[[0, 0]]
        distances = np.linspace(0, length, len(values))
        if (locations := self._locations(action)) is not None:
            distances = locations[:, 0]
        elif (points := self._sampled_at(action)) is not None:
            distances = (points - ends[0]) @ unit(ends[1] - ends[0])
        if len(distances) != len(values) or form in ("SINUS", "PARABOLA", "USERDEFINED"):
            raise NotReadError(phrases.LOAD_FORM(form=str(form)))
        order = np.argsort(distances, kind="stable")
        return distances[order], values[order]

    def _area(
        self, action: entity_instance, members: list[Placed], values: Array
    ) -> Iterator[Action]:
        values = self._in_world(action, members, values)[:, :3]
        for face in self._faces(action, members):
            forces = values
            if _is_projected(action):
                forces = values * np.abs(face.matrix[:3, 2])
            panels = [p for each in members for p in each.panels if _lies_on(face, p)]
            covered = sum(_region(face, p).intersection(area_of(p.outline)).area for p in panels)
            if covered < LEAST_COVERED * face.area.area:
                raise NotReadError(phrases.OFF_MEMBER())
            for (cell, force), panel in product(self._cells(action, face, forces), panels):
                yield from _area_actions(panel, _region(cell, panel), force)

    def _cells(
        self, action: entity_instance, face: Face, forces: Array
    ) -> list[tuple[Face, Array]]:
        """A load that varies in a plane is cut into cells, each with the value at its centroid."""
        if (forces == forces[0]).all():
            return [(face, forces[0])]
        flat, points = self._locations(action), self._sampled_at(action)
        if points is not None:
            flat = (points - face.matrix[:3, 3]) @ face.matrix[:3, :2]
        form = phrases.LOAD_FORM(form=str(getattr(action, "PredefinedType", action.is_a())))
        if flat is None or flat.shape != (len(forces), 2):
            raise NotReadError(form)
        terms = np.column_stack([np.ones(len(flat)), flat])
        plane, _, rank, _ = np.linalg.lstsq(terms, forces)
        if rank < 3 or np.abs(terms @ plane - forces).max() > 0.01 * np.abs(forces).max():
            raise NotReadError(form)
        left, low, right, high = face.area.bounds
        columns, rows = (np.linspace(*e, AREA_STEPS + 1) for e in ((left, right), (low, high)))
        boxes = [shapely.box(a, c, b, d) for a, b in pairwise(columns) for c, d in pairwise(rows)]
        cells = [cell for box in boxes for cell in polygons(face.area.intersection(box))]
        return [(replace(face, area=c), (1, *c.centroid.coords[0]) @ plane) for c in cells]


def _is_projected(action: entity_instance) -> bool:
    """Per unit of the length or area seen along the load, which only a global load can be."""
    projected = getattr(action, "ProjectedOrTrue", None) == "PROJECTED_LENGTH"
    return projected and action.GlobalOrLocal != "LOCAL_COORDS"


def _element_under(members: list[Placed], point: Array) -> str:
    gap, element_id = min(each.nearest(point)[:2] for each in members)
    if gap > STRAY_MM:
        raise NotReadError(phrases.OFF_MEMBER())
    return element_id


def _point_action(members: list[Placed], point: Array, load: Array) -> PointAction:
    return PointAction(
        case="",
        element_id=_element_under(members, point),
        point=vector(point),
        force=vector(load[:3]),
        moment=vector(load[3:]),
    )


def _line_actions(members: list[Placed], ends: Array, loads: Array) -> Iterator[Action]:
    """Cut where one element gives way to the next. Spread moments become point moments."""
    along = ends[1] - ends[0]
    for end in ends:
        _element_under(members, end)
    tips = [tip for each in members for line in each.lines for tip in (line.start, line.end)]
    cuts = np.round((np.reshape(tips, (-1, 3)) - ends[0]) @ along / (along @ along), 6)
    if sum(len(each.panels) for each in members) > 1:
        cuts = np.append(cuts, np.linspace(0, 1, CURVE_STEPS + 1))
    for shares in pairwise(np.unique(np.clip([0.0, 1.0, *cuts], 0, 1))):
        start, end = ends[0] + np.outer(shares, along)
        first, last = loads[0] + np.outer(shares, loads[1] - loads[0])
        yield LineAction(
            case="",
            element_id=_element_under(members, (start + end) / 2),
            start=vector(start),
            end=vector(end),
            start_force=vector(first[:3]),
            end_force=vector(last[:3]),
        )
    for share in (np.arange(AREA_STEPS) + 0.5) / AREA_STEPS if loads[:, 3:].any() else ():
        load = (loads[0] + share * (loads[1] - loads[0])) * norm(along) / AREA_STEPS
        yield _point_action(members, ends[0] + share * along, load * [0, 0, 0, 1, 1, 1])


def _lies_on(face: Face, panel: Panel) -> bool:
    return bool(np.abs(panel.frame.to_local(face.corners)[:, 2]).max() <= STRAY_MM)


def _region(face: Face, panel: Panel) -> BaseGeometry:
    return face.seen_in(np.array(panel.frame.origin), panel.frame.axes)


def _area_actions(panel: Panel, region: BaseGeometry, force: Array) -> Iterator[AreaAction]:
    """Openings take no load."""
    for part in polygons(region.intersection(area_of(panel.outline, panel.holes))):
        outline, holes = rings_of(part)
        yield AreaAction(
            case="", element_id=panel.element_id, force=vector(force), region=outline, holes=holes
        )
