"""The plane in which each slab and beam is analysed: one for a whole floor."""

from math import inf

from renfort.analysis.joining.bodies import Body, Plane
from renfort.analysis.joining.contacts import running_under
from renfort.analysis.points import between
from renfort.analysis.properties import gross

STEP_MM = 263.0  # a smaller step in a floor is left out


def carried_slabs(bodies: list[Body]) -> dict[Body, list[Body]]:
    """For each beam and wall, the slabs along which it runs, the largest first."""
    carrying = set(bodies)
    slabs_of: dict[Body, list[Body]] = {b: [] for b in bodies if b.form in ("beam", "wall")}
    pairs = [(b, slab) for b in slabs_of for slab in b.touching("slab") if slab in carrying]
    for line, slab in running_under(pairs):
        slabs_of[line].append(slab)
    return {line: _largest_first(slabs) for line, slabs in slabs_of.items()}


def assign_planes(bodies: list[Body], slabs_of: dict[Body, list[Body]]) -> dict[Body, Plane]:
    """Slabs lie in their mid-plane, and beams in that of the slab that they carry."""
    planes: dict[Body, Plane] = {}
    levels: list[float] = []
    for slab in _largest_first([body for body in bodies if body.form == "slab"]):
        level = _level(levels, slab.start[2], STEP_MM) if not slab.sloping else slab.start[2]
        planes[slab] = Plane((*slab.start[:2], level), slab.gradient)
    for beam in _largest_first([body for body in bodies if body.form == "beam"]):
        low, high = beam.heights(between(beam.start, beam.end, 0.5))
        reach = (high - low) / 2 + STEP_MM
        above = (planes[slab] for slab in slabs_of[beam])
        plane = next((p for p in above if _rise(beam, p) < reach), None)
        planes[beam] = plane or _own_plane(beam, levels, reach)
    return planes


def _rise(beam: Body, plane: Plane) -> float:
    start, end = beam.start, beam.end
    return max(abs(plane.height(start) - start[2]), abs(plane.height(end) - end[2]))


def _largest_first(bodies: list[Body]) -> list[Body]:
    return sorted(bodies, key=lambda body: -round(body.area / 9973))


def _own_plane(beam: Body, levels: list[float], reach: float) -> Plane:
    section = beam.element.section
    assert section is not None
    rise = (section.height_mm / 2 - gross(section).depth) * beam.element.frame.z[2]
    height = beam.start[2] + rise
    level = height if beam.sloping else _level(levels, height, reach)
    return Plane((*beam.start[:2], level), beam.gradient if beam.sloping else (0.0, 0.0))


def _level(levels: list[float], height: float, reach: float) -> float:
    """The nearest level within reach, or else a new one."""
    nearest = min(levels, key=lambda level: round(abs(level - height)), default=inf)
    if abs(nearest - height) <= reach:
        return nearest
    levels.append(height)
    return height
