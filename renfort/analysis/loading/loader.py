"""Self weight and stated loads, sent to the skeleton, to what lies underneath, or to the ground."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.batches import Frames, shapes_of
from renfort.analysis.joining.bodies import Body, plate_area
from renfort.analysis.loading.ballast import Ballast, Share
from renfort.analysis.loading.overlaps import Overlap, joint_volumes, net_volume
from renfort.analysis.loading.placing import Placer
from renfort.analysis.loading.spreading import beam_tops
from renfort.analysis.points import distance_2d, scaled, to_world
from renfort.analysis.properties import unit_weight
from renfort.analysis.space import area_of, from_plan, points_of, polygons, to_plan
from renfort.arrays import Array, Ring, Vector
from renfort.building import Building, Element
from renfort.loads import Load

DOWN = (0.0, 0.0, -1.0)
FLOOR_REACH_MM = 611.0  # from a storey's elevation to the top of its slab


class Loader:
    """Forces that reach the ground without passing through the structure are kept in `direct`."""

    def __init__(self, placer: Placer, bodies: list[Body], ground: set[Body]) -> None:
        self.placer = placer
        self.bodies = {body.id: body for body in bodies}
        self.ground = {body.id for body in ground if not placer.holds(body.id)}
        self.ballast = Ballast([b for b in bodies if b in ground or placer.holds(b.id)])
        # By case, then by element: the one on the ground that takes it, or that has no shape.
        self.direct: dict[str, dict[str, Array]] = defaultdict(dict)
        self.lost: dict[str, dict[str, Array]] = defaultdict(dict)
        self.covered: dict[str, Element] = {}  # for a slab, the first covering laid on it
        self.widened: list[str] = []  # the slabs whose loads also cover the beams round them
        self._floors: dict[str, BaseGeometry] = {}

    def weigh(self, body: Body, case: str, overlaps: list[Overlap], factor: float = 1.0) -> None:
        element = body.element
        weight = scaled(DOWN, unit_weight(element) * factor)
        if body.form == "slab" and self.placer.holds(body.id) and element.section:
            face = body.face
            thickness = max(element.section.height_mm, element.volume_mm3 / face.area)
            for overlap in overlaps:
                if overlap.high - overlap.low > 0.83 * element.section.height_mm:
                    face -= from_plan(overlap.plan, element.frame)
            self.area(element, case, face, scaled(weight, thickness))
        elif volume := net_volume(body, overlaps):
            chain = self.placer.topology.chains.get(body.id)
            for start, end, shared in joint_volumes(body, overlaps, volume) if chain else ():
                assert chain is not None
                self.placer.along(chain, case, start, end, scaled(weight, -shared))
                volume += shared
            self.spread(element, case, scaled(weight, volume))

    def add(self, load: Load, building: Building) -> None:
        value, elements = load.value, self.placer.topology.elements
        if load.storey is not None:
            self._on_storey(load.case, load.storey, value, building)
        loaded = [elements[key] for key in load.element_ids if key in elements]
        if load.form == "area":
            for element, shape in self._loaded_areas(loaded, load.region):
                self.area(element, load.case, shape, value)
            return
        for element in loaded:
            if load.form == "point":
                point = _load_point(element, load)
                self.line(element, load.case, point, point, value)
            else:
                for start, end, length in _load_lines(element, load):
                    self.line(element, load.case, start, end, scaled(value, length))

    def _face(self, element: Element) -> BaseGeometry:
        body = self.bodies.get(element.global_id)
        return body.face if body else plate_area(element)

    def _floor(self, element: Element) -> BaseGeometry:
        """Its face; of a slab drawn between beams, with their tops as far as their axes."""
        key = element.global_id
        if key not in self._floors:
            self._floors[key] = self._face(element)
            if key in self.bodies and key in self.placer.decks:
                tops = beam_tops(self.bodies[key], self.placer.decks[key])
                if tops is not None:
                    self._floors[key] |= tops
                    self.widened.append(key)
        return self._floors[key]

    def _loaded_areas(
        self, elements: list[Element], region: Ring | None
    ) -> Iterable[tuple[Element, BaseGeometry]]:
        """What lies of each element's face under a region in plan, in the element's frame."""
        if region is None:
            return [(element, self._floor(element)) for element in elements]
        plan = area_of(region)
        x0, y0, x1, y1 = plan.bounds

        def reached(element: Element) -> bool:
            body = self.bodies.get(element.global_id)
            u0, v0, u1, v1 = body.bounds if body else plan.bounds
            return u0 < x1 and x0 < u1 and v0 < y1 and y0 < v1 and abs(element.frame.z[2]) >= 1e-3

        elements = list(filter(reached, elements))
        regions = Frames(e.frame for e in elements).from_plan(shapes_of(plan for _ in elements))
        faces = shapes_of(map(self._floor, elements))
        cut = ~shapely.covers(regions, faces)
        faces[cut] = shapely.intersection(faces[cut], regions[cut])
        return zip(elements, faces, strict=True)

    def spread(self, element: Element, case: str, force: Vector) -> None:
        """A force spread evenly over a whole element."""
        key = element.global_id
        if not self.placer.holds(key):
            self._pass_on(key, case, force)
        elif chain := self.placer.topology.chains.get(key):
            self.placer.along(chain, case, 0.0, element.length_mm, force)
        else:
            face = self._face(element)
            self.placer.area(key, case, face, scaled(force, 1.0, face.area))

    def area(self, element: Element, case: str, shape: BaseGeometry, pressure: Vector) -> None:
        """`shape` is in the element's frame."""
        key = element.global_id
        if shape.area < 1:
            return
        if key in self.placer.topology.chains:
            self.spread(element, case, scaled(pressure, shape.area))
        elif self.placer.holds(key):
            self.placer.area(key, case, shape, pressure)
        else:
            self._pass_on(key, case, scaled(pressure, shape.area), to_plan(shape, element.frame))

    def line(self, element: Element, case: str, start: Vector, end: Vector, force: Vector) -> None:
        key = element.global_id
        if self.placer.holds(key):
            self.placer.line(key, case, start, end, force)
        else:
            track = shapely.LineString([start[:2], (end[0] + 1e-3, end[1] + 1e-3)])
            self._pass_on(key, case, force, track.buffer(50.0, quad_segs=1))

    def _pass_on(
        self, key: str, case: str, force: Vector, plan: BaseGeometry | None = None
    ) -> None:
        if key not in self.bodies:
            _book(self.lost[case], key, force)
        elif key in self.ground:
            _book(self.direct[case], key, force)
        else:
            for share in self.ballast.shares(self.bodies[key], plan):
                self._receive(share, key, case, scaled(force, share.fraction))

    def _receive(self, share: Share, source: str, case: str, force: Vector) -> None:
        if share.receiver is None or share.receiver.id in self.ground:
            _book(self.direct[case], share.receiver.id if share.receiver else source, force)
            return
        element = share.receiver.element
        if share.plan is None:
            self.placer.line(element.global_id, case, share.start, share.end, force)
        else:
            shape = shapely.multipolygons(polygons(from_plan(share.plan, element.frame)))
            self.area(element, case, shape, scaled(force, 1.0, shape.area))
            self.covered.setdefault(element.global_id, self.bodies[source].element)

    def _on_storey(self, case: str, storey: str, force: Vector, building: Building) -> None:
        """Shared between the storey's slabs by area; failing those, its beams or columns."""
        levels = [one.elevation_mm for one in building.storeys if one.name == storey]
        for form in ("slab", "beam", "column"):
            held = [b for b in self.bodies.values() if b.form == form and self.placer.holds(b.id)]
            takers = [body for body in held if body.element.storey == storey] or [
                body for body in held if any(abs(body.high - z) < FLOOR_REACH_MM for z in levels)
            ]
            if takers:
                self._share_out(takers, case, force)
                return
        _book(self.lost[case], storey, force)

    def _share_out(self, takers: list[Body], case: str, force: Vector) -> None:
        total = sum(body.area for body in takers)
        for body in takers:
            share = scaled(force, body.area, total)
            if body.form == "column":
                self.placer.point(body.id, case, body.end, share)
            else:
                self.spread(body.element, case, share)


def _book(ledger: dict[str, Array], key: str, force: Vector) -> None:
    ledger[key] = np.add(ledger.get(key, 0.0), force)


def _load_point(element: Element, load: Load) -> Vector:
    """Where it is stated; else the middle, or the head of a column."""
    if load.position_mm:
        x, y = (*load.position_mm, 0.0)[:2]
    elif element.plates:
        face = plate_area(element)
        middle = face.centroid if face.contains(face.centroid) else face.representative_point()
        x, y = middle.x, middle.y
    else:
        x, y = element.length_mm * (1.0 if element.kind == "column" else 0.5), 0.0
    return to_world(element.frame, x, y)


def _load_lines(element: Element, load: Load) -> Iterable[tuple[Vector, Vector, float]]:
    """The ends of each straight piece of a line load, and the length that it is stated on."""
    frame = element.frame
    if load.path:
        track = from_plan(shapely.LineString(load.path), frame) & plate_area(element)
        for piece in shapely.get_parts(track):
            for start, end in pairwise(to_world(frame, *point) for point in points_of(piece)):
                yield start, end, distance_2d(start, end)
        return
    first, last = load.start_mm or 0.0, element.length_mm if load.end_mm is None else load.end_mm
    height = element.section.width_mm if element.plates and element.section else 0.0
    yield to_world(frame, first, height), to_world(frame, last, height), last - first
