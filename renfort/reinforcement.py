"""The steel inside an element, in the element's own frame."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from renfort.arrays import Ring

Face: TypeAlias = Literal["bottom", "top"]
Direction: TypeAlias = Literal["x", "y"]
Extent: TypeAlias = Literal["all", "span", "support", "hogging"]

END_COVER_MM = 77.0  # bars that stop within this of a member's end stop with it


@dataclass(frozen=True, slots=True, kw_only=True)
class Bar:
    """A longitudinal bar, or a layer of them where `area_mm2` is more than one bar's."""

    area_mm2: float
    diameter_mm: float | None  # None where only the area is known
    depth_mm: float
    offset_mm: float = 0.0
    # The bar's real ends along the member, which may lie beyond it, inside a support or the next
    # member. None is an unknown end: the bar runs on, and is assumed to be anchored.
    start_mm: float | None = None
    end_mm: float | None = None
    hook_start_mm: float = 0.0  # the developed length of a bend or hook beyond that end
    hook_end_mm: float = 0.0
    # Surveyed bars "over the supports" or "in the span" get their ends once the spans are known.
    # In a run, "hogging" marks top bars of doubtful depth, which do not count in sagging.
    extent: Extent = "all"


@dataclass(frozen=True, slots=True, kw_only=True)
class Stirrups:
    diameter_mm: float
    spacing_mm: float
    legs: int = 2  # those that cross the depth
    cross_legs: int = 2  # those that cross the width
    start_mm: float | None = None  # None: from the member's start
    end_mm: float | None = None
    extent: Extent = "all"


@dataclass(frozen=True, slots=True, kw_only=True)
class Mat:
    """Parallel bars of a slab."""

    face: Face
    direction: Direction
    area_mm2_m: float
    diameter_mm: float | None
    spacing_mm: float | None
    depth_mm: float
    region: Ring | None = None  # from bar end to bar end; None: the whole slab, ends unknown
    hook_start_mm: float = 0.0
    hook_end_mm: float = 0.0
    extent: Extent = "all"


@dataclass(frozen=True, slots=True, kw_only=True)
class Tendon:
    area_mm2: float
    depth_mm: float  # at mid-span
    end_depth_mm: float | None = None  # at the ends of a parabolic profile; None: straight
    support_depth_mm: float | None = None  # over inner supports; None: as at the ends
    stress_mpa: float  # after all losses
    fpk_mpa: float = 1860.0
    fp01k_mpa: float | None = None
    modulus_mpa: float = 195_000.0
    bond: Literal["grouted", "pretensioned", "unbonded"] | None = None  # None: taken as grouted
    diameter_mm: float | None = None  # of one pretensioned strand
    duct_mm: float | None = None  # the outer diameters of the ducts that lie side by side, in all
    direction: Direction | None = None  # in a slab, whose tendons' area is per metre
    secondary_moments_knm: tuple[float, ...] = ()  # at each support or free end; sagging positive


@dataclass(frozen=True, slots=True, kw_only=True)
class Reinforcement:
    bars: tuple[Bar, ...] = ()
    stirrups: tuple[Stirrups, ...] = ()
    mats: tuple[Mat, ...] = ()
    tendons: tuple[Tendon, ...] = ()
    # An empty place is unknown unless it is named here: "bottom", "top", "bottom_x", "bottom_y",
    # "top_x", "top_y", "bars" or "stirrups", which the user stated to be "none".
    stated_none: tuple[str, ...] = ()
    modelled: bool = False  # bars were found as geometry, so a face without any really has none
    tendons_modelled: bool = False


def is_zoned(*groups: Iterable[Bar | Mat | Stirrups]) -> bool:
    """Whether any of this steel was stated over the supports or in the span."""
    return any(one.extent != "all" for group in groups for one in group)
