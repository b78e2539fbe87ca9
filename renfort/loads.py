"""Load cases, loads on physical elements, and forces brought from another program."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from renfort.arrays import Array, Ring, Vector
from renfort.notes import Note
from renfort.reinforcement import Direction

SELF_WEIGHT = "self weight"

LoadKind: TypeAlias = Literal["permanent", "imposed", "snow", "wind", "seismic"]
State: TypeAlias = Literal[
    "ultimate",
    "characteristic",
    "quasi_permanent",
    "accidental",  # fire, with the FRP lost
    "seismic",
    "bonding",  # the loads in place when the FRP is bonded, unfactored
    "permanent",  # the factored permanent loads alone
]


@dataclass(frozen=True, slots=True, kw_only=True)
class LoadCase:
    name: str
    kind: LoadKind
    category: str | None = None  # EN 1991-1-1, "A" to "H"
    psi: Vector | None = None  # ψ0, ψ1, ψ2 in place of those of EN 1990 table A1.1
    at_bonding: float = 0.0
    self_weight_factor: float = 0.0  # an analysis model may carry the self weight in a case


@dataclass(frozen=True, slots=True, kw_only=True)
class Load:
    """One load, applied in full to each of the elements."""

    case: str
    element_ids: tuple[str, ...] = ()
    storey: str | None = None  # in place of elements: one force on that storey's floor as a whole
    form: Literal["area", "line", "point"]
    value: Vector  # world axes, z up (gravity is negative): N/mm², N/mm or N
    region: Ring | None = None  # world plan, mm: only the part inside is loaded
    position_mm: tuple[float, ...] | None = None  # local: (x,) on a member, (x, y) on a slab
    start_mm: float | None = None  # a line load over part of a member
    end_mm: float | None = None
    path: Ring | None = None  # a line load on a slab: a polyline in the world plan


@dataclass(frozen=True, slots=True, kw_only=True)
class Combination:
    name: str
    state: State
    factors: dict[str, float]  # by load case


@dataclass(frozen=True, slots=True, kw_only=True)
class TabledForces:
    """One element's forces under one case or combination, in Renfort's own signs, N and N·mm."""

    element_id: str
    name: str  # a load case's, or a combination's
    state: State | None  # None for a load case, which is then combined
    direction: Direction | None = None  # a slab's forces are per metre, along x or y
    position_mm: Array  # ascending; twice the same at a jump
    axial: Array
    shear: Array
    moment: Array
    shear_minor: Array
    moment_minor: Array
    torsion: Array
    assumptions: tuple[Note, ...] = ()
