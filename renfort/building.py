"""The physical building: what the model shows, completed by what the user states."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from renfort.analysis.skeleton import Skeleton
from renfort.analysis_settings import AnalysisSettings
from renfort.arrays import Array, Indices, Ring
from renfort.column_settings import ColumnSettings
from renfort.layout import Layout
from renfort.loads import Combination, Load, LoadCase, TabledForces
from renfort.materials import Concrete, Steel
from renfort.notes import Note
from renfort.reinforcement import Reinforcement
from renfort.results import Reaction
from renfort.settings import Settings
from renfort.shapes import Frame, Section

Kind: TypeAlias = Literal["beam", "slab", "column", "wall", "footing", "other"]
Material: TypeAlias = Literal["concrete", "steel", "timber", "masonry", "other", "unknown"]
Use: TypeAlias = Literal["structure", "foundation", "covering", "hardware"]
ASSESSED_KINDS = ("beam", "slab", "column")


@dataclass(frozen=True, slots=True, kw_only=True)
class Solid:
    """A triangulated body in world millimetres, with outward normals."""

    vertices: Array  # (n, 3)
    triangles: Indices  # (m, 3)


@dataclass(frozen=True, slots=True, kw_only=True)
class Plate:
    """One connected piece of a slab or wall, in the element's frame."""

    outline: Ring
    holes: tuple[Ring, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Element:
    global_id: str
    name: str
    kind: Kind  # follows the IFC class: a footing exported as a slab is a "slab", with a `use`
    storey: str | None = None
    type_name: str = ""
    use: Use = "structure"
    material: Material = "unknown"
    material_name: str = ""

    frame: Frame = field(default_factory=Frame)
    length_mm: float = 0.0  # a slab or a wall: its extent along x
    # A slab or a wall: a rectangle of its extent along y by its thickness. None: unreadable.
    section: Section | None = None
    plates: tuple[Plate, ...] = ()
    solid: Solid | None = None
    volume_mm3: float = 0.0

    concrete: Concrete | None = None
    steel: Steel | None = None
    reinforcement: Reinforcement = field(default_factory=Reinforcement)
    settings: Settings = field(default_factory=Settings)
    column: ColumnSettings = field(default_factory=ColumnSettings)
    analysis: AnalysisSettings = field(default_factory=AnalysisSettings)
    installed: tuple[Layout, ...] = ()

    # What the model itself says, under the keys of an override ("concrete": "C25/30", "cover_mm":
    # 25.0, "bottom": "3HA20", "load_bearing": True). The project file is merged with it.
    stated: dict[str, str | float | bool] = field(default_factory=dict)
    sources: dict[str, Note] = field(default_factory=dict)  # where each key's value came from
    reasons: tuple[Note, ...] = ()  # any one of these leaves the element not assessed
    assumptions: tuple[Note, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Storey:
    global_id: str
    name: str
    elevation_mm: float  # world z


@dataclass(frozen=True, slots=True, kw_only=True)
class Space:
    global_id: str
    name: str
    outline: Ring  # world plan
    floor_mm: float  # world z


@dataclass(frozen=True, slots=True, kw_only=True)
class Building:
    name: str = ""
    schema: str = ""
    elements: tuple[Element, ...] = ()
    storeys: tuple[Storey, ...] = ()  # from the lowest up
    spaces: tuple[Space, ...] = ()
    load_cases: tuple[LoadCase, ...] = ()
    loads: tuple[Load, ...] = ()
    combinations: tuple[Combination, ...] = ()  # each replaces the generated ones of its state
    skeleton: Skeleton | None = None  # the file's own analysis model, with its actions
    # The analysis model's own results, by load case.
    stored_reactions: dict[str, tuple[Reaction, ...]] = field(default_factory=dict)
    tabled_forces: tuple[TabledForces, ...] = ()
    warnings: tuple[Note, ...] = ()
