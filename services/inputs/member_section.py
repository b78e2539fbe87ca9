"""The `[section]` and the `[[bars]]` of a member file."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import pi
from typing import Annotated, Any, Literal, TypeAlias

from annotated_types import Interval

from renfort import placing, shapes
from renfort.arrays import Ring
from renfort.errors import InputError
from renfort.reinforcement import Bar, Direction
from renfort.shapes import Section
from services.inputs.keys import Corners, Keys, Position, build, checked_table, require

Size: TypeAlias = Annotated[float, Interval(ge=20, le=50_000)]
Hook: TypeAlias = Annotated[float, Interval(ge=0, le=5000)]

MOST_STEEL = 0.15  # of the section: nearly twice what EN 1992-1-1 9.5.2 allows at laps
_FLANGED = ("width_mm", "height_mm", "flange_width_mm", "flange_thickness_mm")
_SHAPES = {
    "rectangle": ("width_mm", "height_mm"),
    "tee": _FLANGED,
    "ell": _FLANGED,
    "circle": ("diameter_mm",),
    "polygon": ("outline_mm",),
}
SECTION_KEYS: Keys = {
    "shape": shapes.Shape,
    **dict.fromkeys((*_FLANGED, "diameter_mm"), Size),
    "flange_side": Literal["left", "right"],
    "outline_mm": Corners,
    "voids_mm": tuple[Corners, ...],
}


def read_section(table: Mapping[str, object], place: str, kind: str) -> Section:
    values = checked_table(table, SECTION_KEYS, place)
    shape = values.pop("shape", "rectangle")
    if kind == "slab" and shape == "rectangle":
        values.setdefault("width_mm", 1000.0)
    require(values, _SHAPES[shape], place)
    allowed = (*_SHAPES[shape], "voids_mm", "flange_side" if shape == "ell" else "")
    if stray := [key for key in values if key not in allowed]:
        raise InputError(f'{place}: {stray[0]} does not go with shape = "{shape}"; remove it')
    voids = values.get("voids_mm", ())
    if shape == "polygon":
        return _polygon(values["outline_mm"], voids, place)
    if shape == "circle":
        section = shapes.circle(values["diameter_mm"])
    elif shape == "rectangle":
        section = shapes.rectangle(values["width_mm"], values["height_mm"])
    else:
        section = _flanged(values, shape, place)
    return _polygon(section.outline, voids, place) if voids else section


def _flanged(values: Mapping[str, Any], shape: str, place: str) -> Section:
    width, height, flange_width, thickness = (values[key] for key in _FLANGED)
    overhang = flange_width - width
    if overhang < 0 or thickness >= height:
        raise InputError(
            f"{place}: the flange should be wider than width_mm, the web, and thinner than "
            "height_mm, the overall height"
        )
    if overhang == 0:
        return shapes.rectangle(width, height)
    left = overhang / 2 if shape == "tee" else overhang * (values.get("flange_side") == "left")
    return shapes.flanged(width, height, thickness, left, overhang - left)


def _polygon(outline: Ring, voids: tuple[Ring, ...], place: str) -> Section:
    """Corners are (offset, depth) from any origin; they are moved to the middle of the top."""
    import shapely  # slow to import, and common sections do without it

    polygon = shapely.Polygon(outline, voids)
    if not polygon.is_valid or polygon.area < 400:
        raise InputError(
            f"{place}: the outline crosses itself, has next to no area, or does not hold its "
            "voids; list the corners in order, as [offset, depth] in millimetres"
        )
    left, top, right, bottom = polygon.bounds

    def moved(ring: Ring) -> Ring:
        corners = ring[:-1] if ring[0] == ring[-1] else ring
        return tuple((x - (left + right) / 2, y - top) for x, y in corners)

    return Section(
        shape="polygon",
        width_mm=right - left,
        height_mm=bottom - top,
        outline=moved(outline),
        voids=tuple(moved(void) for void in voids),
    )


@dataclass(frozen=True, slots=True, kw_only=True)
class LayerKeys:
    """Field names are the keys of `[[bars]]`."""

    depth_mm: Position
    area_mm2: Annotated[float, Interval(gt=0)] | None = None
    diameter_mm: Annotated[float, Interval(ge=3, le=57)] | None = None
    count: Annotated[int, Interval(ge=1, le=200)] | None = None
    spacing_mm: Annotated[float, Interval(ge=20, le=1000)] | None = None
    offset_mm: Position | None = None
    direction: Direction = "x"
    start_mm: Position | None = None
    end_mm: Position | None = None
    hook_start_mm: Hook = 0.0
    hook_end_mm: Hook = 0.0


def read_layer(
    table: Mapping[str, object], place: str, section: Section, kind: str
) -> tuple[Direction, tuple[Bar, ...]]:
    """One `[[bars]]` block. Counted bars with no offset are spread across the section."""
    keys = build(LayerKeys, table, place)
    if keys.direction == "y" and kind != "slab":
        raise InputError(f"{place}: only a slab has bars along y; remove direction")
    if keys.start_mm is not None and keys.end_mm is not None and keys.start_mm >= keys.end_mm:
        raise InputError(f"{place}: start_mm should be less than end_mm")
    area = _layer_area(keys, section, place)
    offsets = _offsets(keys, section, place)
    bar = Bar(
        area_mm2=area / len(offsets),
        diameter_mm=keys.diameter_mm,
        depth_mm=keys.depth_mm,
        start_mm=keys.start_mm,
        end_mm=keys.end_mm,
        hook_start_mm=keys.hook_start_mm,
        hook_end_mm=keys.hook_end_mm,
    )
    return keys.direction, tuple(replace(bar, offset_mm=offset) for offset in offsets)


def _layer_area(keys: LayerKeys, section: Section, place: str) -> float:
    count = keys.count or (section.width_mm / keys.spacing_mm if keys.spacing_mm else None)
    counted = (count or 1) * pi * keys.diameter_mm**2 / 4 if keys.diameter_mm else None
    area = keys.area_mm2 or (counted if count or keys.offset_mm is not None else None)
    if area is None or (keys.count and keys.spacing_mm):
        raise InputError(f"{place}: give area_mm2, or diameter_mm with either count or spacing_mm")
    if count and counted and abs(area / counted - 1) > 0.02:
        raise InputError(f"{place}: these bars make {counted:.0f} mm², not area_mm2; keep one")
    if area > MOST_STEEL * section.area_mm2:
        raise InputError(f"{place}: {area:g} mm² of steel cannot fit in this section; correct it")
    return area


def _offsets(keys: LayerKeys, section: Section, place: str) -> list[float]:
    radius = (keys.diameter_mm or 0.0) / 2
    edge = min(keys.depth_mm, section.height_mm - keys.depth_mm)
    room = placing.room_at(section, keys.depth_mm, radius + 0.1) if edge > radius else []
    if keys.offset_mm is not None:
        room = room if placing.inside(section, (keys.offset_mm, keys.depth_mm)) else []
    if not room:
        raise InputError(
            f"{place}: the bars lie outside the section, which is {section.height_mm:g} mm high; "
            "depth_mm runs down from the top face, and offset_mm from the middle of the width"
        )
    if keys.offset_mm is not None:
        return [keys.offset_mm]
    flanged = keys.depth_mm < (section.flange_thickness_mm or 0.0)
    width = section.flange_width_mm if flanged else sum(b - a + 2 * radius for a, b in room)
    if (keys.count or 1) * 2 * radius > (width or 0.0):
        raise InputError(f"{place}: {keys.count} such bars do not fit side by side; correct them")
    roomy = placing.room_at(section, keys.depth_mm, min(edge, 50.0)) or room
    return placing.spread(roomy, keys.count or len(roomy))
