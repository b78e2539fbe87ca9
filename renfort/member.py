"""One element with its forces: all that checking and sizing need, from a model or a member file.

Forces are in N and N·mm. Sagging and compression are positive, and shear is dM/dx.
"""

from dataclasses import dataclass, field
from typing import Literal

from renfort.arrays import Array, Point, Ring
from renfort.column_settings import ColumnSettings
from renfort.layout import Layout
from renfort.loads import State
from renfort.materials import Concrete, Steel
from renfort.notes import Note
from renfort.reinforcement import Bar, Direction, Face, Stirrups, Tendon
from renfort.settings import Settings
from renfort.shapes import Section


@dataclass(frozen=True, slots=True, kw_only=True)
class Forces:
    """The forces of one state: a row for each combination, a column for each station.

    A row's values at a station act together. With loads placed span by span, a row is one branch of
    a combination's envelope (most sagging, most hogging, most shear...), so every row must pass,
    and neighbouring stations may stem from different placements. The state "bonding" has one row;
    on a slab two (the sagging, then the hogging design moment). None is an absent action.
    """

    combinations: tuple[str, ...]
    moment: Array | None = None  # positive with the bottom face in tension
    shear: Array | None = None
    axial: Array | None = None
    moment_minor: Array | None = None  # positive with the side of positive offsets in tension
    shear_minor: Array | None = None
    torsion: Array | None = None  # only the torsion that equilibrium needs


@dataclass(frozen=True, slots=True, kw_only=True)
class Bearing:
    """One end of a span."""

    position_mm: float  # of the support's axis, or of the free end
    width_mm: float = 0.0  # along the member: the faces are half of it away
    # "pinned" and "restrained" are end supports, without and with a moment.
    kind: Literal["free", "pinned", "restrained", "continuous"] = "pinned"
    direct: bool = True  # from below; False where the member hangs in another beam
    blocked_mm: float = 0.0  # the width of a column or wall that stands on the top face here
    cut: bool = False  # no support, but a joint past which the span goes on in another element


@dataclass(frozen=True, slots=True, kw_only=True)
class Span:
    """From support to support; in a column, from floor to floor."""

    start: Bearing
    end: Bearing
    # The slab that acts with a beam: its effective overhangs (EN 1992-1-1 5.3.2.1), on the sides
    # of negative and of positive offsets. Its top is `flange_rise_mm` above the beam's.
    flange_mm: Point = (0.0, 0.0)
    flange_thickness_mm: float = 0.0
    flange_rise_mm: float = 0.0
    effective_length_mm: Point | None = None  # of a column, for `moment` and `moment_minor`
    braced: bool = True
    chord_rotation: Point | None = None  # seismic demand, in the same two planes
    shear_span_mm: Point | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Run:
    """A line along which a member is checked: a beam, a column, or a design strip of a slab.

    Positions are the element's own. Stations lie between the support faces and include them; in a
    beam a position comes twice where the shear jumps. A design strip is 1000 mm wide in section,
    bars and forces, whatever band it stands for. With no spans, the run is one section alone.
    """

    section: Section  # the element's own, without the slab's flange
    bars: tuple[Bar, ...] = ()
    flange_bars: tuple[Bar, ...] = ()  # the slab's bars along a beam, within the flange
    stirrups: tuple[Stirrups, ...] = ()
    tendons: tuple[Tendon, ...] = ()
    spans: tuple[Span, ...] = ()
    position_mm: Array  # ascending
    forces: dict[State, Forces]  # a state with no loads on record is left out
    direction: Direction | None = None  # of a design strip
    band_mm: Point | None = None  # what it covers, in the slab's other coordinate


@dataclass(frozen=True, slots=True, kw_only=True)
class PunchingPoint:
    """A column under or on a slab, or a concentrated load."""

    centre_mm: Point = (0.0, 0.0)  # in the slab's frame
    size_mm: Point  # along x and y
    circular: bool = False
    position: Literal["interior", "edge", "corner"] = "interior"
    slab_outline: Ring | None = None  # to cut the perimeter; None: flush edges, by `position`
    openings: tuple[Ring, ...] = ()
    column_head: bool = False
    face: Face = "top"  # in tension
    area_mm2_m: Point  # the tension steel along x and y
    depth_mm: Point  # its effective depths
    forces: dict[State, float]  # the greatest of each state, N
    moments: Point | None = None  # handed to the column with it, from bending along x and y
    combination: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Member:
    global_id: str
    name: str
    kind: Literal["beam", "slab", "column"]
    storey: str | None = None
    length_mm: float | None = None
    section: Section | None = None
    concrete: Concrete | None = None
    steel: Steel | None = None
    settings: Settings = field(default_factory=Settings)
    column: ColumnSettings = field(default_factory=ColumnSettings)
    runs: tuple[Run, ...] = ()  # empty where the element could not be analysed
    punching: tuple[PunchingPoint, ...] = ()
    at_joints: Forces | None = None  # the ultimate extremes on the supports' axes: never checked
    carries_others: bool = False  # a main member, in the approvals' sense
    redistributed: bool = False  # moment was moved out of its supports: no FRP may go there
    stirrups_known: bool = True  # False: neither found nor stated to be "none"
    installed: tuple[Layout, ...] = ()  # checked as given, never resized
    force_source: Literal["geometry", "analysis_model", "table", "member_file"] | None = None
    reasons: tuple[Note, ...] = ()  # any one of these leaves the element not assessed
    assumptions: tuple[Note, ...] = ()
