"""A concrete frame as an office of the 1970s would have drawn it, in millimetres.

Two-way slabs on downstand beams, square bays, round columns inside and square ones on the facades.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import cos, sin, tau

from ifc_mapping.sample import BarSet, Floor, Part
from renfort.arrays import Vector

BAY = 6000.0
STOREY = 3300.0
BEAM_WIDTH, BEAM_HEIGHT = 300.0, 550.0
SLAB = 180.0
COVER = 25.0
LINK = 8.0
CONCRETE = "Concrete C25/30"
STEEL = "FeE500"


@dataclass(frozen=True)
class Grid:
    bays_x: int
    bays_y: int
    storeys: int
    column_mm: float = 400.0
    stirrup_spacing_mm: float = 250.0


def floors(grid: Grid) -> Iterator[Floor]:
    for level in range(grid.storeys + 1):
        name = "Ground" if level == 0 else "Roof" if level == grid.storeys else f"Level {level}"
        parts = [*_foundations(grid)] if level == 0 else [*_deck(grid, level)]
        if level < grid.storeys:
            parts += [_column(grid, i, j, level) for i, j in _nodes(grid)]
        yield Floor(name, level * STOREY, tuple(parts))


def _nodes(grid: Grid) -> Iterator[tuple[int, int]]:
    return product(range(grid.bays_x + 1), range(grid.bays_y + 1))


def _axis(i: int, j: int) -> str:
    """A grid node's name: letters along x, numbers along y."""
    letter = chr(ord("A") + i % 26)
    return f"{letter * (i // 26 + 1)}{j + 1}"


def _foundations(grid: Grid) -> Iterator[Part]:
    size = (grid.bays_x * BAY + grid.column_mm, grid.bays_y * BAY + grid.column_mm, 150.0)
    centre = (grid.bays_x * BAY / 2, grid.bays_y * BAY / 2, -150.0)
    yield Part("IfcSlab", "BASESLAB", "Ground slab", centre, size)
    for i, j in _nodes(grid):
        centre = (i * BAY, j * BAY, -750.0)
        yield Part("IfcFooting", "PAD_FOOTING", f"Pad {_axis(i, j)}", centre, (2400, 2400, 600))


def _deck(grid: Grid, level: int) -> Iterator[Part]:
    for i, j in _nodes(grid):
        if i < grid.bays_x:
            yield _beam(grid, i, j, level, along_x=True)
        if j < grid.bays_y:
            yield _beam(grid, i, j, level, along_x=False)
        if i < grid.bays_x and j < grid.bays_y:
            yield _slab(grid, i, j, level)


def _column(grid: Grid, i: int, j: int, level: int) -> Part:
    x, y = i * BAY, j * BAY
    is_round = 0 < i < grid.bays_x and 0 < j < grid.bays_y
    diameter = 16.0 if is_round else 20.0
    cage = grid.column_mm / 2 - COVER - LINK / 2
    arm = cage - (LINK + diameter) / 2
    if is_round:
        places = _ring(arm, 6)
        tie = _ring(cage, 16)
    else:
        places = [(a * arm, b * arm) for a, b in product((-1, 0, 1), repeat=2) if a or b]
        tie = [(-cage, -cage), (cage, -cage), (cage, cage), (-cage, cage)]
    # Bars start in the pad or at the floor, and lap with those of the storey above.
    foot = -680.0 if level == 0 else 0.0
    head = STOREY - 50 if level == grid.storeys - 1 else STOREY + 50 * diameter
    bars = [
        BarSet("Main bar", diameter, ((x + a, y + b, foot), (x + a, y + b, head)))
        for a, b in places
    ]
    loop = tuple((x + a, y + b, 50.0) for a, b in (*tie, tie[0]))
    bars.append(BarSet("Ties", LINK, loop, (0, 0, 200), int((STOREY - 100) // 200) + 1))
    return Part(
        "IfcColumn",
        "COLUMN",
        f"Column {_axis(i, j)}",
        (x, y, 0.0),
        (grid.column_mm, grid.column_mm, STOREY),
        is_round,
        tuple(bars),
    )


def _ring(radius: float, count: int) -> list[tuple[float, float]]:
    return [(radius * cos(tau * k / count), radius * sin(tau * k / count)) for k in range(count)]


@dataclass(frozen=True)
class _Line:
    """Coordinates along and across one bay, from a grid node."""

    i: int
    j: int
    along_x: bool
    first: bool  # the bay starts on a facade
    last: bool

    def step(self, along: float, across: float, up: float = 0.0) -> Vector:
        return (along, across, up) if self.along_x else (across, along, up)

    def at(self, along: float, across: float, depth: float) -> Vector:
        x, y, z = self.step(along, across, -depth)
        return (self.i * BAY + x, self.j * BAY + y, z)

    def bar(
        self, start: float, end: float, across: float, depth: float, bend: float
    ) -> tuple[Vector, ...]:
        """A straight bar. An end that would leave the building stops in the facade, bent."""
        inside = BEAM_WIDTH / 2 - COVER - 2 * LINK
        stops_first, stops_last = self.first and start < 0, self.last and end > BAY
        start, end = (-inside if stops_first else start), (BAY + inside if stops_last else end)
        points = [self.at(start, across, depth + bend)] if stops_first else []
        points += [self.at(start, across, depth), self.at(end, across, depth)]
        points += [self.at(end, across, depth + bend)] if stops_last else []
        return tuple(points)


def _line(grid: Grid, i: int, j: int, along_x: bool) -> _Line:
    index, count = (i, grid.bays_x) if along_x else (j, grid.bays_y)
    return _Line(i, j, along_x, index == 0, index == count - 1)


def _beam(grid: Grid, i: int, j: int, level: int, along_x: bool) -> Part:
    line = _line(grid, i, j, along_x)
    edge = BEAM_WIDTH / 2 - COVER - LINK / 2
    arm = edge - LINK / 2 - 10
    upper = COVER + LINK + (10 if along_x else 30)  # the two directions cross in the columns
    lower = BEAM_HEIGHT - COVER - LINK - 8
    bottom = line.bar(-190, BAY + 190, -arm, lower, -250)
    bars = [
        BarSet("Bottom bars", 16, bottom, line.step(0, arm), 3),
        BarSet(
            "Hangers", 12, line.bar(-190, BAY + 190, -arm, upper, 250), line.step(0, 2 * arm), 2
        ),
    ]
    reach = 0.3 * BAY
    for node in (0.0, BAY) if line.last else (0.0,):
        cap = line.bar(node - reach, node + reach, -arm / 2, upper, 400)
        bars.append(BarSet("Support bars", 20, cap, line.step(0, arm / 2), 3))
    corners = product((-edge, edge), (COVER + LINK / 2, BEAM_HEIGHT - COVER - LINK / 2))
    a, b, c, d = (line.at(grid.column_mm / 2 + 50, across, depth) for across, depth in corners)
    count = int((BAY - grid.column_mm - 100) // grid.stirrup_spacing_mm) + 1
    step = line.step(grid.stirrup_spacing_mm, 0)
    bars.append(BarSet("Stirrups", LINK, (a, b, d, c, a), step, count))
    far = _axis(i + along_x, j + (not along_x))
    return Part(
        "IfcBeam",
        "BEAM",
        f"Beam {_axis(i, j)}-{far}",
        line.at(BAY / 2, 0, BEAM_HEIGHT),
        line.step(BAY - grid.column_mm, BEAM_WIDTH, BEAM_HEIGHT),
        bars=tuple(bars),
    )


def _slab(grid: Grid, i: int, j: int, level: int) -> Part:
    bars = []
    for along_x, layer in ((True, 0.0), (False, 12.0)):
        line = _line(grid, i, j, along_x)
        upper, lower = COVER + layer + 6, SLAB - COVER - layer - 5
        bottom = line.bar(-100, BAY + 100, 200, lower, -80)
        bars.append(BarSet("Bottom bars", 10, bottom, line.step(0, 200), 29))
        for node in (0.0, BAY) if line.last else (0.0,):
            cap = line.bar(node - 0.3 * BAY, node + 0.3 * BAY, 200, upper, 90)
            bars.append(BarSet("Support bars", 12, cap, line.step(0, 200), 29))
    return Part(
        "IfcSlab",
        "ROOF" if level == grid.storeys else "FLOOR",
        f"Slab {_axis(i, j)}-{_axis(i + 1, j + 1)}",
        ((i + 0.5) * BAY, (j + 0.5) * BAY, -SLAB),
        (BAY, BAY, SLAB),
        bars=tuple(bars),
    )
