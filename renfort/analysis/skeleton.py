"""The analysis model before meshing: lines, flat panels, supports and actions, in world N and mm.

Things are joined where they touch, within `TOLERANCE_MM`: a line's end on another line or in a
panel, a line lying in a panel, a panel's edge on another panel. Anything else needs a `Link`.
Six-vectors are three translations, then three rotations.
"""

from dataclasses import dataclass
from typing import TypeAlias

from renfort.arrays import Ring, Vector
from renfort.reinforcement import Direction
from renfort.shapes import Frame, Section

TOLERANCE_MM = 1.0

Flags: TypeAlias = tuple[bool, bool, bool, bool, bool, bool]
Stiffness: TypeAlias = tuple[float, float, float, float, float, float]  # 0 is free, inf rigid
Segment: TypeAlias = tuple[Vector, Vector]

CONTINUOUS: Flags = (False, False, False, False, False, False)
HINGE: Flags = (False, False, False, False, True, True)
ZERO: Vector = (0.0, 0.0, 0.0)


@dataclass(frozen=True, slots=True, kw_only=True)
class Line:
    """A straight piece of a beam or column. It is cut wherever something joins it."""

    element_id: str
    start: Vector
    end: Vector
    up: Vector  # the normal of the section's top face
    section: Section
    modulus_mpa: float
    start_position_mm: float = 0.0  # of `start`, along the element's own axis
    start_release: Flags = CONTINUOUS  # in local axes
    end_release: Flags = CONTINUOUS
    start_offset: Vector = ZERO  # a rigid arm from `start` to the section's centroid
    end_offset: Vector = ZERO
    inertia_factor: float = 1.0  # on major-axis bending, for a flange that the panel leaves out
    torsion_factor: float = 1.0


@dataclass(frozen=True, slots=True, kw_only=True)
class Panel:
    """A slab or a wall, as a flat shell in the plane z = 0 of its frame."""

    element_id: str
    frame: Frame  # the element's own axes, moved along z only
    outline: Ring
    holes: tuple[Ring, ...] = ()
    thickness_mm: float
    modulus_mpa: float
    hinges: tuple[Segment, ...] = ()  # no moment crosses these lines, on an edge or inside
    one_way: Direction | None = None
    bending_factor: float = 1.0
    twisting: bool = True  # False: load is carried by bending along x and y alone, as in strips
    spans: bool = True  # False: in its plane it is a row of struts along y, with no shear between
    poisson: float = 0.2


@dataclass(frozen=True, slots=True, kw_only=True)
class Link:
    """A rigid arm between two points that do not touch."""

    start: Vector
    end: Vector


@dataclass(frozen=True, slots=True, kw_only=True)
class Support:
    """A point support, or with `end` every node of a line (stiffness per millimetre)."""

    name: str
    element_id: str
    start: Vector
    end: Vector | None = None
    stiffness: Stiffness


@dataclass(frozen=True, slots=True, kw_only=True)
class PointAction:
    case: str
    part: int = 0  # parts of a variable case may each be present or absent, EN 1992-1-1 5.1.3
    element_id: str
    point: Vector
    force: Vector
    moment: Vector = ZERO


@dataclass(frozen=True, slots=True, kw_only=True)
class LineAction:
    """Per millimetre of true length, varying linearly; on a line, or across a panel."""

    case: str
    part: int = 0
    element_id: str
    start: Vector
    end: Vector
    start_force: Vector
    end_force: Vector


@dataclass(frozen=True, slots=True, kw_only=True)
class AreaAction:
    """Per square millimetre of true area, on the element's panels."""

    case: str
    part: int = 0
    element_id: str
    force: Vector
    region: Ring | None = None  # in the panel's frame; None: all of it
    holes: tuple[Ring, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Skeleton:
    """Nothing weighs anything by itself: self weight is among the actions."""

    lines: tuple[Line, ...] = ()
    panels: tuple[Panel, ...] = ()
    links: tuple[Link, ...] = ()
    supports: tuple[Support, ...] = ()
    point_actions: tuple[PointAction, ...] = ()
    line_actions: tuple[LineAction, ...] = ()
    area_actions: tuple[AreaAction, ...] = ()
