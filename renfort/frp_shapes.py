"""The true geometry of a layout's strips and wraps on its element."""

from dataclasses import dataclass
from math import radians, sin, tan

import numpy as np
import shapely

from renfort.arrays import Array, Point
from renfort.building import Element, Solid
from renfort.layout import Layout
from renfort.member import Member, Span
from renfort.shapes import Section

SLOT_COVER_MM = 1.0  # of adhesive over a slotted strip


@dataclass(frozen=True, slots=True, kw_only=True)
class Ribbon:
    """A thin flat profile, swept straight and repeated, in the element's own axes."""

    inner: Array  # (n, 3): the profile's bonded side
    outer: Array  # (n, 3): the matching points of its free side
    closed: bool = False
    sweep: Array  # (3,)
    copies: Array  # (k, 3): where each copy is moved to


def solids(element: Element, layout: Layout, member: Member | None = None) -> list[Solid]:
    """The layout as closed bodies in world axes; see `ribbons`."""
    meshes = [_mesh(ribbon) for ribbon in ribbons(element, layout, member)]
    return [
        Solid(vertices=element.frame.to_world(mesh.vertices), triangles=mesh.triangles)
        for mesh in meshes
    ]


def ribbons(element: Element, layout: Layout, member: Member | None = None) -> list[Ribbon]:
    """The layout's pieces; none where the element has no section or the layout no size.

    The member's spans, where given, lift top strips on to the slab above a beam and lean inclined
    bands towards their support.
    """
    start, end = extent(element, layout)
    if element.section is None or not layout.width_mm or not layout.thickness_mm or end <= start:
        return []
    span = _span_at(member, (start + end) / 2) if element.kind == "beam" else None
    if is_wrap(layout):
        return _bands(element, element.section, layout, span)
    return [_strips(element, element.section, layout, span.flange_rise_mm if span else 0.0)]


def is_wrap(layout: Layout) -> bool:
    return layout.role in ("shear", "confinement")


def extent(element: Element, layout: Layout) -> Point:
    """Where the layout starts and ends; an end that is not given is the element's."""
    start, end = layout.start_mm, layout.end_mm
    if start is not None and end is not None:
        return start, end
    low, high = _bounds(element, 1 if layout.direction == "y" else 0)
    return low if start is None else start, high if end is None else end


def overruns(element: Element, layout: Layout) -> bool:
    """Whether the layout runs on past its element, as top strips do over a support."""
    start, end = extent(element, layout)
    low, high = _bounds(element, 1 if layout.direction == "y" else 0)
    return start < low - 1 or end > high + 1


def piece_count(element: Element, layout: Layout) -> int:
    """Strips side by side, or bands along the member, in one layer."""
    if layout.offsets_mm and not is_wrap(layout):
        return len(layout.offsets_mm)
    if layout.count:
        return layout.count
    if is_wrap(layout):
        low, high = extent(element, layout)
        pitch = layout.spacing_mm or layout.width_mm
    else:
        low, high = _across(element, layout)
        pitch = layout.spacing_mm
    return max(1, int(np.ceil((high - low) / pitch - 1e-9))) if pitch else 1


def wrap_paths(section: Section, layout: Layout) -> list[Array]:
    """The lines of (offset, depth) that one band covers, with the concrete on their left.

    A closed wrap has one, whose first point is not repeated; side bands have two.
    """
    if is_closed(layout):
        return [_girth(section, 0.0)]
    free = section.height_mm - (section.flange_thickness_mm or 0.0)
    girth = _girth(section, section.height_mm - min(layout.height_mm or free, free))
    top = np.flatnonzero(girth[:, 1] <= girth[:, 1].min() + 1e-6)
    path = np.roll(girth, -top[np.argmax(girth[top, 0])], axis=0)
    if layout.scheme == "u":
        return [path]
    soffit = np.flatnonzero(path[:, 1] >= path[:, 1].max() - 1e-6)
    return [path[: soffit[0] + 1], path[soffit[-1] :]]


def is_closed(layout: Layout) -> bool:
    return layout.scheme in ("closed", None)


def _girth(section: Section, below_mm: float) -> Array:
    """The taut line round the section below a depth. A wrap passes through a flange."""
    if section.shape in ("rectangle", "tee", "ell"):
        left, right = (section.web_offset_mm + side * section.width_mm / 2 for side in (-1, 1))
        height = section.height_mm
        return np.array([(left, below_mm), (right, below_mm), (right, height), (left, height)])
    whole = shapely.multipoints(section.outline).convex_hull
    left, _, right, height = whole.bounds
    part = shapely.clip_by_rect(whole, left - 1, below_mm, right + 1, height + 1).convex_hull
    return np.asarray(shapely.get_coordinates(shapely.orient_polygons(part))[:-1])


def _bounds(element: Element, axis: int) -> Point:
    corners = [point[axis] for plate in element.plates for point in plate.outline]
    return (min(corners), max(corners)) if corners else (0.0, element.length_mm)


def _across(element: Element, layout: Layout) -> Point:
    """The face that strips with no stated offsets are spread over."""
    section = element.section
    if element.kind == "slab" or section is None:
        return _bounds(element, 0 if layout.direction == "y" else 1)
    if layout.face == "top" and section.flange_width_mm:
        return -section.flange_width_mm / 2, section.flange_width_mm / 2
    half = section.width_mm / 2
    return section.web_offset_mm - half, section.web_offset_mm + half


def _span_at(member: Member | None, position_mm: float) -> Span | None:
    spans = member.runs[0].spans if member and member.runs else ()
    return next(
        (s for s in spans if position_mm <= s.end.position_mm), spans[-1] if spans else None
    )


def _centred(middle: float, count: int, pitch: float) -> Array:
    return middle + (np.arange(count) - (count - 1) / 2) * pitch


def _strips(element: Element, section: Section, layout: Layout, rise_mm: float) -> Ribbon:
    start, end = extent(element, layout)
    offsets = np.array(layout.offsets_mm)
    if not offsets.size:
        low, high = _across(element, layout)
        count = piece_count(element, layout)
        offsets = _centred((low + high) / 2, count, layout.spacing_mm or (high - low) / count)
    width, thickness = layout.width_mm or 0.0, (layout.thickness_mm or 0.0) * layout.layers
    level, outwards = (rise_mm, 1.0) if layout.face == "top" else (-section.height_mm, -1.0)
    if layout.mounting == "slotted":  # on edge, inside the cover
        level -= outwards * (width + SLOT_COVER_MM)
        width, thickness = thickness, width
    x, y, z = np.eye(3)
    along, across = (y, x) if layout.direction == "y" else (x, y)
    inner = start * along + np.outer([-width / 2, width / 2], across) + level * z
    return Ribbon(
        inner=inner,
        outer=inner + outwards * thickness * z,
        sweep=(end - start) * along,
        copies=np.outer(offsets, across),
    )


def _bands(element: Element, section: Section, layout: Layout, span: Span | None) -> list[Ribbon]:
    start, end = extent(element, layout)
    middle, count = (start + end) / 2, piece_count(element, layout)
    width = min((layout.width_mm or 0.0) / sin(radians(layout.angle_deg)), end - start)
    pitch = layout.spacing_mm or (end - start) / count
    if pitch <= width + 1e-6:  # edge to edge: one sheet
        count, width = 1, end - start
    pitch = min(pitch, (end - start - width) / max(count - 1, 1))
    places = _centred(middle, count, pitch) - width / 2
    thickness = (layout.thickness_mm or 0.0) * layout.layers
    closed = is_closed(layout)
    paths = wrap_paths(section, layout)
    if layout.helix and closed and count > 1:
        return _helix(paths[0], thickness, width, places)

    # Inclined fibres rise towards the support, as bent-up bars do.
    mid_span = span.start.position_mm + span.end.position_mm if span else element.length_mm
    lean = tan(radians(90 - layout.angle_deg)) * (1 if middle < mid_span / 2 else -1)

    def placed(path: Array) -> Array:
        return _local(lean * (path[:, 1] - section.height_mm / 2), path)

    return [
        Ribbon(
            inner=placed(path),
            outer=placed(_moved_out(path, thickness, closed)),
            closed=closed,
            sweep=np.array([width, 0.0, 0.0]),
            copies=np.outer(places, [1.0, 0.0, 0.0]),
        )
        for path in paths
    ]


def _helix(girth: Array, thickness: float, width: float, places: Array) -> list[Ribbon]:
    """One flat piece for each side of the section, climbing a pitch in each turn."""
    turn = np.vstack([girth, girth[:1]])
    run = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(turn, axis=0).T))])
    climb = run / run[-1] * (places[1] - places[0])
    return [
        Ribbon(
            inner=_local(climb[side], turn[side]),
            outer=_local(climb[side], _moved_out(turn[side], thickness, False)),
            sweep=np.array([width, 0.0, 0.0]),
            copies=np.outer(places[:-1], [1.0, 0.0, 0.0]),
        )
        for side in (slice(corner, corner + 2) for corner in range(len(girth)))
    ]


def _local(position: Array, path: Array) -> Array:
    return np.column_stack([position, path[:, 0], -path[:, 1]])


def _moved_out(path: Array, distance: float, closed: bool) -> Array:
    """The parallel line on the path's right, with mitred corners."""
    sides = np.diff(np.vstack([path, path[:1]]) if closed else path, axis=0)
    normals = sides[:, ::-1] * (1, -1) / np.hypot(*sides.T)[:, None]
    before = np.vstack([normals[-1:], normals[:-1]] if closed else [normals[:1], normals])
    after = normals if closed else np.vstack([normals, normals[-1:]])
    mitre = (before + after) / (1 + np.sum(before * after, axis=1))[:, None]
    return np.asarray(path + distance * mitre)


def _mesh(ribbon: Ribbon) -> Solid:
    """A tube of quadrilateral cross-section, which follows the profile."""
    inner, outer, sweep = ribbon.inner, ribbon.outer, ribbon.sweep
    rings = np.stack([inner, outer, outer + sweep, inner + sweep], axis=1)
    count = len(rings)
    here = np.arange(count if ribbon.closed else count - 1)[:, None]
    ahead, corner = (here + 1) % count, np.arange(4)
    turned = (corner + 1) % 4
    corners = [4 * here + corner, 4 * here + turned, 4 * ahead + turned, 4 * ahead + corner]
    quads = np.stack(corners, axis=-1).reshape(-1, 4)
    if not ribbon.closed:
        quads = np.vstack([quads, corner[::-1], 4 * (count - 1) + corner])
    if np.linalg.det([outer[0] - inner[0], sweep, inner[1] - inner[0]]) < 0:
        quads = quads[:, ::-1]
    triangles = quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    first = 4 * count * np.arange(len(ribbon.copies))
    return Solid(
        vertices=(rings.reshape(-1, 3) + ribbon.copies[:, None]).reshape(-1, 3),
        triangles=(triangles + first[:, None, None]).reshape(-1, 3),
    )
