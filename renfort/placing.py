"""Puts written bars into a true section, as a steel fixer would.

`inset_mm` is the distance from the concrete's surface to the surface of the bars: the cover and
the stirrup. Whatever cannot be placed raises `InputError` with the cause and the cure.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, groupby
from math import cos, dist, sin, tau
from typing import TypeAlias

from renfort.arrays import Point, Ring
from renfort.errors import InputError
from renfort.notation import Term
from renfort.reinforcement import Bar, Direction, Face, Mat, Stirrups
from renfort.shapes import Section

LEAST_GAP_MM = 20.0  # between bars, and no less than their diameter: EN 1992-1-1 8.2
MOST_LAYERS = 4

Slot: TypeAlias = list[Term]  # one bar's place, which bars of different zones may share
Room: TypeAlias = list[tuple[float, float]]  # where bar centres may lie, across the section


@lru_cache(maxsize=4096)
def beam_bars(
    section: Section, face: Face, terms: tuple[Term, ...], inset_mm: float
) -> tuple[Bar, ...]:
    """Bars fill the layer nearest the face in the order written, then the next one."""
    _require_counts(terms)
    waiting = _slots(terms)
    bars: list[Bar] = []
    level = inset_mm  # from the face to the near side of the layer
    for layer in range(1, MOST_LAYERS + 1):
        ready = [slot for slot in waiting if (slot[0].layer or 1) <= layer]
        if not ready:
            level += 2 * LEAST_GAP_MM
            continue
        level, row, room = _fill_layer(section, face, ready, level, inset_mm)
        for slot, offset in zip(_symmetric(row), spread(room, len(row)), strict=True):
            for term in slot:
                depth = _depth(section.height_mm, face, level + term.diameter_mm / 2)
                bars.append(_bar(term, offset, depth))
        waiting = [slot for slot in waiting if not any(slot is placed for placed in row)]
        if not waiting:
            return tuple(bars)
        level += _thickest(row) + max(_thickest(row), LEAST_GAP_MM)
    raise _no_room(section)


def _slots(terms: Sequence[Term]) -> list[Slot]:
    slots: list[Slot] = []
    for term in terms:
        free = [slot for slot in slots if all(_take_turns(term, other) for other in slot)]
        for slot in free[: term.count]:
            slot.append(term)
        slots += [[term] for _ in range((term.count or 0) - len(free))]
    return slots


def _take_turns(one: Term, other: Term) -> bool:
    """Whether two terms of one layer never meet along the member."""
    if one.layer != other.layer:
        return False
    if one.range_mm and other.range_mm:
        return one.range_mm[1] <= other.range_mm[0] or other.range_mm[1] <= one.range_mm[0]
    return {one.extent, other.extent} == {"span", "support"}


def _thickest(slots: Sequence[Slot]) -> float:
    return max(term.diameter_mm for slot in slots for term in slot)


def _fill_layer(
    section: Section, face: Face, slots: list[Slot], level_mm: float, inset_mm: float
) -> tuple[float, list[Slot], Room]:
    """The first level with room, which a rounded or pointed face pushes inwards, and its bars."""
    diameter = _thickest(slots)
    pitch = diameter + max(diameter, LEAST_GAP_MM)
    while level_mm + diameter / 2 < section.height_mm / 2:
        depth = _depth(section.height_mm, face, level_mm + diameter / 2)
        room = room_at(section, depth, inset_mm + diameter / 2)
        capacity = sum(int((right - left) / pitch + 1e-9) + 1 for left, right in room)
        if capacity >= (min(len(slots), 3) if section.shape == "circle" else 1):
            return level_mm, slots[:capacity], room
        level_mm += 5.0
    raise _no_room(section)


def room_at(section: Section, depth_mm: float, clearance_mm: float) -> Room:
    """The stretches at a depth that keep a clearance from every face. A tee's are in its web."""
    if section.shape in ("rectangle", "tee", "ell"):
        half = section.width_mm / 2 - clearance_mm
        return [(section.web_offset_mm - half, section.web_offset_mm + half)] if half >= 0 else []
    import shapely  # slow to import, and common sections do without it

    core = shapely.Polygon(section.outline, section.voids).buffer(0.01 - clearance_mm)
    pieces = shapely.get_parts(core & shapely.LineString([(-1e6, depth_mm), (1e6, depth_mm)]))
    return sorted((piece.bounds[0], piece.bounds[2]) for piece in pieces if not piece.is_empty)


def spread(room: Room, count: int) -> list[float]:
    """Evenly spaced offsets, shared between the stretches by their lengths."""
    shares = [0] * len(room)
    for _ in range(count):
        gaps = [(b - a + 1) / (share + 1e-6) for (a, b), share in zip(room, shares, strict=True)]
        shares[gaps.index(max(gaps))] += 1
    return [
        left + (right - left) * (index / (share - 1) if share > 1 else 0.5)
        for (left, right), share in zip(room, shares, strict=True)
        for index in range(share)
    ]


def _symmetric(row: list[Slot]) -> list[Slot]:
    """Pairs from the corners inwards, with the odd bars in the middle."""
    half: list[Slot] = []
    middle: list[Slot] = []
    for slot, like in groupby(row):
        pairs, odd = divmod(len(list(like)), 2)
        half += [slot] * pairs
        middle += [slot] * odd
    return half + middle + half[::-1]


@lru_cache(maxsize=4096)
def column_bars(section: Section, terms: tuple[Term, ...], inset_mm: float) -> tuple[Bar, ...]:
    """Bars go round the perimeter, the thickest in the corners."""
    _require_counts(terms)
    if any(term.layer or term.extent != "all" or term.range_mm for term in terms):
        raise InputError('the bars of a column take no layer or zone; write them as "8HA16"')
    ordered = sorted(terms, key=lambda term: -term.diameter_mm)
    each = [term for term in ordered for _ in range(term.count or 0)]
    if not each:
        return ()
    diameter = each[0].diameter_mm
    clearance = inset_mm + diameter / 2
    if 2 * clearance >= min(section.width_mm, section.height_mm):
        raise _no_room(section)
    if section.shape == "circle":
        points = _round_circle(section.width_mm / 2, clearance, ordered)
    elif section.shape == "rectangle":
        points = _round_rectangle(section, clearance, len(each))
    else:
        points = _round_polygon(section, clearance, len(each))
    if any(dist(a, b) < diameter + LEAST_GAP_MM for a, b in combinations(points, 2)):
        raise _no_room(section)
    return tuple(_bar(term, *point) for term, point in zip(each, points, strict=True))


def _round_circle(radius_mm: float, clearance_mm: float, terms: list[Term]) -> list[Point]:
    """Equal steps, with each term's bars spread round the whole circle."""
    counts = [term.count or 0 for term in terms]
    wishes = [index / count for count in counts for index in range(count)]
    turn = {
        bar: rank for rank, bar in enumerate(sorted(range(len(wishes)), key=wishes.__getitem__))
    }
    angles = [tau * turn[bar] / len(wishes) for bar in range(len(wishes))]
    ring = radius_mm - clearance_mm
    return [(ring * sin(angle), radius_mm - ring * cos(angle)) for angle in angles]


def _round_rectangle(section: Section, clearance_mm: float, count: int) -> list[Point]:
    """The corners, then pairs on opposite faces, wherever the bars lie furthest apart."""
    if count < 4 or count % 2:
        raise InputError("a rectangular column takes an even number of bars, four or more")
    half = section.width_mm / 2 - clearance_mm
    top, bottom = clearance_mm, section.height_mm - clearance_mm
    across = down = 1  # the gaps along each face
    for _ in range((count - 4) // 2):
        if (bottom - top) / down >= 2 * half / across:
            down += 1
        else:
            across += 1
    points = [(-half, top), (half, bottom), (half, top), (-half, bottom)]
    for index in range(1, across):
        offset = half * (2 * index / across - 1)
        points += [(offset, top), (-offset, bottom)]
    for index in range(1, down):
        step = (bottom - top) * index / down
        points += [(-half, top + step), (half, bottom - step)]
    return points


def _round_polygon(section: Section, clearance_mm: float, count: int) -> list[Point]:
    import shapely  # slow to import, and common sections do without it

    core = shapely.Polygon(section.outline).buffer(-clearance_mm, join_style="mitre")
    if core.is_empty or not isinstance(core, shapely.Polygon):
        raise _no_room(section)
    corners = [(x, y) for x, y in shapely.get_coordinates(core.simplify(1.0))[:-1].tolist()]
    sides = list(zip(corners, corners[1:] + corners[:1], strict=True))
    if len(corners) > count or min(dist(*side) for side in sides) < 2 * clearance_mm:
        steps = (core.exterior.interpolate(i / count, normalized=True) for i in range(count))
        points = [(step.x, step.y) for step in steps]
    else:
        points = corners + _between(sides, count - len(corners))
    if not all(inside(section, point) for point in points):
        raise _no_room(section)
    return points


def _between(sides: list[tuple[Point, Point]], count: int) -> list[Point]:
    gaps = [1] * len(sides)
    for _ in range(count):
        gaps[max(range(len(sides)), key=lambda side: dist(*sides[side]) / gaps[side])] += 1
    return [
        (a[0] + (b[0] - a[0]) * index / steps, a[1] + (b[1] - a[1]) * index / steps)
        for (a, b), steps in zip(sides, gaps, strict=True)
        for index in range(1, steps)
    ]


def inside(section: Section, point: Point) -> bool:
    """Whether an (offset, depth) lies in the concrete."""
    return sum(_encloses(ring, point) for ring in (section.outline, *section.voids)) % 2 == 1


def _encloses(ring: Ring, point: Point) -> bool:
    x, y = point
    sides = zip(ring, (*ring[1:], ring[0]), strict=True)
    crossings = sum(
        (a[1] > y) != (b[1] > y) and x < a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1])
        for a, b in sides
    )
    return crossings % 2 == 1


def slab_mats(
    thickness_mm: float, face: Face, direction: Direction, terms: Sequence[Term], inset_mm: float
) -> tuple[Mat, ...]:
    """All the terms lie side by side in one layer."""
    mats = []
    for term in terms:
        if term.spacing_mm is None:
            raise InputError('the bars of a slab need a spacing, as in "HA10/150" or "5HA10/m"')
        if term.legs or term.layer or term.range_mm:
            raise InputError('the bars of a slab take no legs, layer or "from ... to"')
        level = inset_mm + term.diameter_mm / 2
        if level > 0.6 * thickness_mm:  # a single mesh may lie at mid-depth
            raise InputError(
                f"with this cover the bars lie {level:g} mm from the {face} of a slab "
                f"{thickness_mm:g} mm thick; correct the cover or the bars"
            )
        mat = Mat(
            face=face,
            direction=direction,
            area_mm2_m=term.bar_area_mm2 * 1000 / term.spacing_mm,
            diameter_mm=term.diameter_mm,
            spacing_mm=term.spacing_mm,
            depth_mm=_depth(thickness_mm, face, level),
            extent=term.extent,
        )
        mats.append(mat)
    return tuple(mats)


def stirrup_sets(terms: Sequence[Term], both_ways: bool) -> tuple[Stirrups, ...]:
    """Terms of one zone add up. Beside zoned terms, one with no zone holds elsewhere only."""
    zones = {term.extent for term in terms} - {"all"}
    ranges = sorted(term.range_mm for term in terms if term.range_mm)
    if zones and ranges:
        raise InputError('give the stirrups\' zones either by name or by "from ... to", not both')
    sets: list[Stirrups] = []
    for term in terms:
        if term.spacing_mm is None or term.cross_wires or term.layer:
            raise InputError('write stirrups with a spacing, as in "HA8/200" or "HA8/200 4 legs"')
        legs = term.legs or 2
        one = Stirrups(
            diameter_mm=term.diameter_mm,
            spacing_mm=term.spacing_mm,
            legs=legs,
            cross_legs=legs if both_ways else min(legs, 2),
            extent=term.extent,
        )
        if term.range_mm:
            sets.append(replace(one, start_mm=term.range_mm[0], end_mm=term.range_mm[1]))
        elif ranges:
            sets += [replace(one, start_mm=start, end_mm=end) for start, end in _gaps(ranges)]
        elif term.extent == "all" and len(zones) == 1:
            sets.append(replace(one, extent="span" if "support" in zones else "support"))
        else:
            sets.append(one)
    return tuple(sets)


def _gaps(ranges: list[tuple[float, float]]) -> list[tuple[float, float | None]]:
    gaps: list[tuple[float, float | None]] = []
    reached = 0.0
    for start, end in ranges:
        if start > reached:
            gaps.append((reached, start))
        reached = max(reached, end)
    return [*gaps, (reached, None)]


def _bar(term: Term, offset_mm: float, depth_mm: float) -> Bar:
    start, end = term.range_mm or (None, None)
    return Bar(
        area_mm2=term.bar_area_mm2,
        diameter_mm=term.diameter_mm,
        depth_mm=round(depth_mm, 6),
        offset_mm=round(offset_mm, 6) + 0.0,
        start_mm=start,
        end_mm=end,
        extent=term.extent,
    )


def _depth(height_mm: float, face: Face, level_mm: float) -> float:
    return level_mm if face == "top" else height_mm - level_mm


def _require_counts(terms: Sequence[Term]) -> None:
    if any(term.count is None or term.legs for term in terms):
        raise InputError('the bars of a beam or a column need a count, as in "4HA20"')


def _no_room(section: Section) -> InputError:
    return InputError(
        f"these bars do not fit in a section of {section.width_mm:.0f} x {section.height_mm:.0f} "
        "mm; correct the bars, the cover or the section"
    )
