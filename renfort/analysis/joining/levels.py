"""The plane in which each slab and beam is analysed: one for a whole floor."""

import numpy as np

from renfort.analysis.joining.bodies import Body, Plane, runs_under
from renfort.analysis.properties import gross

STEP_MM = 263.0  # a smaller step in a floor is left out


def carried_slabs(bodies: list[Body]) -> dict[Body, list[Body]]:
    """For each beam and wall, the slabs along which it runs, the largest first."""
    carrying = set(bodies)
    return {
        body: _largest_first(
            [slab for slab in body.touching("slab") if slab in carrying and runs_under(body, slab)]
        )
        for body in bodies
        if body.form in ("beam", "wall")
    }


def assign_planes(bodies: list[Body], slabs_of: dict[Body, list[Body]]) -> dict[Body, Plane]:
    """Slabs lie in their mid-plane, and beams in that of the slab that they carry."""
    planes: dict[Body, Plane] = {}
    levels: list[float] = []
    for slab in _largest_first([body for body in bodies if body.form == "slab"]):
        level = _level(levels, float(slab.start[2]), STEP_MM) if not slab.sloping else slab.start[2]
        planes[slab] = Plane(np.array([*slab.start[:2], level]), slab.gradient)
    for beam in _largest_first([body for body in bodies if body.form == "beam"]):
        ends = np.array([beam.start, beam.end])
        low, high = beam.heights(ends.mean(axis=0))
        reach = (high - low) / 2 + STEP_MM
        above = (planes[slab] for slab in slabs_of[beam])
        plane = next((p for p in above if abs(p.height(ends) - ends[:, 2]).max() < reach), None)
        planes[beam] = plane or _own_plane(beam, levels, reach)
    return planes


def _largest_first(bodies: list[Body]) -> list[Body]:
    return sorted(bodies, key=lambda body: -round(body.plan.area / 9973))


def _own_plane(beam: Body, levels: list[float], reach: float) -> Plane:
    section = beam.element.section
    assert section is not None
    rise = (section.height_mm / 2 - gross(section).depth) * beam.element.frame.z[2]
    height = float(beam.start[2]) + rise
    level = height if beam.sloping else _level(levels, height, reach)
    return Plane(np.array([*beam.start[:2], level]), beam.gradient * beam.sloping)


def _level(levels: list[float], height: float, reach: float) -> float:
    """The nearest level within reach, or else a new one."""
    nearest = min(levels, key=lambda level: round(abs(level - height)), default=np.inf)
    if abs(nearest - height) <= reach:
        return nearest
    levels.append(height)
    return height
