"""Control perimeters near edges, corners and openings (EN 1992-1-1 6.4.2).

Coordinates are measured from the centre of the loaded area. Sides are numbered +x, +y, -x, -y.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from math import inf, pi

import numpy as np

from renfort.arrays import Array, Indices, Mask, Point, Ring
from renfort.member import PunchingPoint

NORMALS = np.array([[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]])
_CHORDS = 16  # to a quarter circle
_FAR = 1e6
_FLUSH = 5.0  # mm: a hole or notch this near the column's faces was cut for the column itself


@dataclass(frozen=True, slots=True)
class Plan:
    """The slab round one loaded area."""

    half: Array  # of the area's sides
    circular: bool
    outline: Array | None  # None: no edge is near
    openings: tuple[Array, ...]

    def holds(self, points: Array) -> Mask:
        """Which points lie within the outline."""
        if self.outline is None:
            return np.ones(len(points), dtype=bool)
        return _inside(self.outline, points)

    def room(self, points: Array, side: int, *, openings: bool = False) -> Array:
        """How far the slab runs from each point towards a side."""
        rings = [] if self.outline is None else [self.outline]
        room = np.where(self.holds(points), inf, 0.0)
        for ring in self.openings if openings else ():
            room[_inside(ring, points)] = 0.0
            rings.append(ring)
        for ring in rings:
            steps = np.broadcast_to(NORMALS[side] * _FAR, points.shape)
            room = np.minimum(room, _crossings(points, steps, ring).min(axis=1) * _FAR)
        return room


@dataclass(frozen=True, slots=True, kw_only=True)
class Perimeter:
    length: float  # u_1, less what openings hide
    visible: float  # the share that they leave
    free_sides: tuple[int, ...] = ()  # towards which it opens on an edge of the slab
    cut_sides: tuple[int, ...] = ()  # those of them where the edge is nearer than 2 d
    push: tuple[float, ...] = (0.0,) * 4  # how far each side is moved out, past an edge


def surroundings(point: PunchingPoint) -> tuple[Plan, Perimeter]:
    """The slab as drawn; or, from `position` alone, with flush edges where they do most harm."""
    outlines = [point.slab_outline]
    (x, y), (half_x, half_y) = point.centre_mm, (side / 2 for side in point.size_mm)
    if point.slab_outline is None and point.position != "interior":
        corner = (x + half_x, y + half_y)
        ends = [(corner[0], _FAR), (_FAR, corner[1])] if point.position == "edge" else [corner]
        outlines = [((-_FAR, -_FAR), (u, -_FAR), (u, v), (-_FAR, v)) for u, v in ends]
    area = (point.centre_mm, point.size_mm, point.circular, sum(point.depth_mm) / 2)
    found = (_surroundings(*area, outline, point.openings) for outline in outlines)
    return min(found, key=lambda pair: pair[1].length)


@lru_cache(maxsize=1024)
def _surroundings(
    centre: Point,
    size: Point,
    circular: bool,
    depth: float,
    outline: Ring | None,
    openings: tuple[Ring, ...],
) -> tuple[Plan, Perimeter]:
    half = np.array(size) / 2
    holes = (np.array(ring) - centre for ring in openings)
    apart = tuple(ring for ring in holes if (np.abs(ring) > half + _FLUSH).any())
    plan = Plan(half, circular, None if outline is None else np.array(outline) - centre, apart)
    return plan, control_perimeter(plan, depth)


def control_perimeter(plan: Plan, depth: float) -> Perimeter:
    """The shortest perimeter at 2 d: closed, or run square to the nearer edges (figure 6.15)."""
    # From both ends of each face, since part of the column may stand beyond the slab.
    inset = np.abs(NORMALS[:, ::-1]) * (plan.half - 1)
    faces = NORMALS * (plan.half + _FLUSH) + np.array([-inset, inset])
    gaps = [float(plan.room(faces[:, side], side).max()) for side in range(4)]
    near = [side for side in range(4) if gaps[side] < plan.half.max() + pi * depth + 2 * depth]
    shadows = _shadows(plan, depth)
    if not near and not shadows and plan.holds(np.array(_corners(plan, depth))).all():
        around = 2 * pi * plan.half[0] if plan.circular else 4 * plan.half.sum()
        return Perimeter(length=float(around + 4 * pi * depth), visible=1.0)
    cut = tuple(side for side in near if gaps[side] < 2 * depth)
    found = []
    for free in (sides for count in range(4) for sides in combinations(near, count)):
        # An open side is pushed well past the edge, where the outline cuts it off.
        push = tuple(
            gaps[side] + plan.half.max() + 4 * depth if side in free else 0 for side in range(4)
        )
        starts, lengths = _path(plan, 2 * depth, push)
        segment, shares, on_slab, counted = _pieces(plan, starts, shadows)
        pieces = (shares[1] - shares[0]) * lengths[segment]
        # A millimetre keeps the stresses finite where openings or edges leave nothing.
        whole, seen = (max(float((pieces * mask).sum()), 1.0) for mask in (on_slab, counted))
        visible, sides = seen / whole, tuple(sorted({*free, *cut}))
        found.append(
            Perimeter(length=seen, visible=visible, free_sides=sides, cut_sides=cut, push=push)
        )
    return min(found, key=lambda perimeter: perimeter.length)


def counted_lines(plan: Plan, perimeter: Perimeter, depth: float) -> Array:
    """line × end × coordinate: the parts of a perimeter that make up its length."""
    starts, _ = _path(plan, 2 * depth, perimeter.push)
    segment, shares, _, counted = _pieces(plan, starts, _shadows(plan, depth))
    steps = np.roll(starts, -1, axis=0) - starts
    return np.asarray(starts[segment, None] + steps[segment, None] * shares.T[..., None])[counted]


def _corners(plan: Plan, depth: float) -> list[Array]:
    return [(plan.half + 2 * depth) * (x, y) for x in (-1, 1) for y in (-1, 1)]


def _path(plan: Plan, distance: float, push: tuple[float, ...]) -> tuple[Array, Array]:
    """The corners of a rounded rectangle, and the true length from each to the next."""
    radius = distance + (plan.half[0] if plan.circular else 0.0)
    core = np.array(push) + (0.0 if plan.circular else np.tile(plan.half, 2))
    centres = np.array([(core[0], core[1]), (-core[2], core[1]), -core[2:], (core[0], -core[3])])
    angles = (np.arange(4)[:, None] + np.linspace(0, 1, _CHORDS + 1)) * pi / 2
    arcs = centres[:, None] + radius * np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    lengths = np.full((4, _CHORDS + 1), radius * pi / 2 / _CHORDS)
    lengths[:, -1] = np.tile([core[0] + core[2], core[1] + core[3]], 2)
    return arcs.reshape(-1, 2), lengths.ravel()


def _pieces(plan: Plan, starts: Array, shadows: list[Array]) -> tuple[Indices, Array, Mask, Mask]:
    """A closed path, cut at edges and shadows.

    For each piece: its segment, the shares of it at which it starts and ends, whether it lies on
    the slab, and whether it does so with no opening hiding it.
    """
    steps = np.roll(starts, -1, axis=0) - starts
    rings = shadows if plan.outline is None else [plan.outline, *shadows]
    ends = np.tile([0.0, 1.0], (len(starts), 1))
    cuts = np.sort(np.minimum(np.hstack([ends, *(_crossings(starts, steps, r) for r in rings)]), 1))
    segment, part = np.nonzero(np.diff(cuts) > 0)
    shares = cuts[segment, [part, part + 1]]
    middles = starts[segment] + steps[segment] * shares.mean(axis=0)[:, None]
    on_slab = counted = plan.holds(middles)
    for shadow in shadows:
        counted = counted & ~_inside(shadow, middles)
    return segment, shares, on_slab, counted


def _shadows(plan: Plan, depth: float) -> list[Array]:
    return [_shadow(ring) for ring in plan.openings if _distance(plan, ring) <= 6 * depth]


def _shadow(opening: Array) -> Array:
    """The sector between the tangents; an opening deeper than wide counts √(l1 l2) (fig. 6.14)."""
    towards = opening.mean(axis=0) @ (1, 1j)
    turned = opening @ (1, 1j) * np.exp(-1j * np.angle(towards))
    low, high = np.angle(turned).min(), np.angle(turned).max()
    widening = max(np.ptp(turned.real) / max(np.ptp(turned.imag), 1e-9), 1.0) ** 0.5
    half = (high - low) / 2
    if half < pi / 2:
        half = np.arctan(np.tan(half) * widening)
    angles = np.angle(towards) + (low + high) / 2 + half * np.linspace(-1, 1, 5)
    return np.vstack([[0.0, 0.0], _FAR * np.stack([np.cos(angles), np.sin(angles)], axis=1)])


def _distance(plan: Plan, ring: Array) -> float:
    """From the loaded area to an opening, to within a two-hundredth of the opening's sides."""
    shares = np.linspace(0, 1, 101)[:, None, None]
    points = (ring + shares * (np.roll(ring, -1, axis=0) - ring)).reshape(-1, 2)
    if plan.circular:
        return float(np.hypot(*points.T).min() - plan.half[0])
    return float(np.hypot(*np.maximum(np.abs(points) - plan.half, 0).T).min())


def _crossings(starts: Array, steps: Array, ring: Array) -> Array:
    """segment × side of a ring: the share of the step at which they cross, else infinity."""
    sides = (np.roll(ring, -1, axis=0) - ring)[None]
    between, along = ring[None] - starts[:, None], steps[:, None]
    with np.errstate(all="ignore"):
        turn = _cross(along, sides)
        share, on_side = _cross(between, sides) / turn, _cross(between, along) / turn
    return np.where((share >= 0) & (share <= 1) & (on_side >= 0) & (on_side <= 1), share, inf)


def _cross(a: Array, b: Array) -> Array:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def _inside(ring: Array, points: Array) -> Mask:
    here, following = ring[None] - points[:, None], np.roll(ring, -1, 0)[None] - points[:, None]
    rising = following[..., 1] > 0
    crossed = ((here[..., 1] > 0) != rising) & ((_cross(here, following) > 0) == rising)
    return np.asarray(crossed.sum(axis=1) % 2 == 1)
