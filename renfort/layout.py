"""FRP on a member, sized or stated. Field names are the keys of `[[frp]]` and of the results."""

from dataclasses import dataclass
from typing import Annotated, Literal, TypeAlias

from annotated_types import Ge, Interval

from renfort.products import Positive, Product
from renfort.reinforcement import Direction, Face

Role: TypeAlias = Literal["flexure", "shear", "punching", "confinement"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Layout:
    """One group of like strips or wraps, in the element's own frame.

    What a user leaves out is None; a layout in a result has every field that its role uses.
    """

    role: Role
    product: Product
    resin: str | None = None
    count: Annotated[int, Ge(1)] | None = None  # strips side by side, or bands along the member
    layers: Annotated[int, Interval(ge=1, le=20)] = 1
    width_mm: Positive | None = None  # of one strip or band
    thickness_mm: Positive | None = None  # of one layer
    spacing_mm: Positive | None = None  # centre to centre; the width, for a continuous wrap
    start_mm: float | None = None  # along the member, or along `direction` on a slab
    end_mm: float | None = None

    # Strips, for flexure and punching
    face: Face | None = None  # on a column: both "top" and "bottom" faces, as two layouts
    mounting: Literal["surface", "slotted"] = "surface"
    direction: Direction | None = None  # on a slab
    # Each strip's centre line: offsets in a beam's own section (beyond it, on the slab beside a
    # column), or the other coordinate of a slab.
    offsets_mm: tuple[float, ...] = ()
    prestress_kn: Positive | None = None  # per strip, after losses
    counted_with: str | None = None  # the GlobalId of a neighbour that lists these same strips

    # Wraps, for shear and confinement
    scheme: Literal["closed", "u", "sides"] | None = None
    height_mm: Positive | None = None  # bonded on each side, up from the soffit
    angle_deg: Annotated[float, Interval(ge=45, le=90)] = 90.0
    anchorage_length_mm: Positive | None = None
    corner_radius_mm: Positive | None = None
    overlap_mm: Positive | None = None
    helix: bool = False

    anchored: bool = False  # mechanical anchors at the free ends
    anchor_resistance_kn: Positive | None = None  # declared design value of one anchor
