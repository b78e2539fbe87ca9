"""Small skeletons, and ways to read and move them."""

from dataclasses import fields, is_dataclass, replace
from itertools import pairwise, product
from math import inf

import numpy as np
from scipy.spatial.transform import Rotation

from renfort.analysis.combinations import plan_combinations
from renfort.analysis.fem.diagrams import Cuts
from renfort.analysis.skeleton import (
    AreaAction,
    Line,
    LineAction,
    Panel,
    PointAction,
    Skeleton,
    Support,
)
from renfort.factors import Factors
from renfort.loads import LoadCase
from renfort.shapes import Frame, rectangle

E = 30_000.0
FIXED = (inf,) * 6
PINNED = (inf, inf, inf, 0.0, 0.0, 0.0)
BEAM, COLUMN = rectangle(300, 500), rectangle(400, 400)
INERTIA = 300 * 500**3 / 12
DEAD = LoadCase(name="G", kind="permanent", at_bonding=1.0)
LIVE = LoadCase(name="Q", kind="imposed", category="B")


def beam(name, start, end, **more):
    more = {"section": BEAM, "up": (0, 0, 1)} | more
    return Line(element_id=name, start=start, end=end, modulus_mpa=E, **more)


def column(name, x, y, bottom=-3000, top=0, **more):
    more = {"section": COLUMN, "up": (1, 0, 0)} | more
    return beam(name, (x, y, bottom), (x, y, top), **more)


def support(start, stiffness=PINNED, end=None):
    return Support(name=str(start), element_id="", start=start, end=end, stiffness=stiffness)


def box(left, bottom, right, top):
    return ((left, bottom), (right, bottom), (right, top), (left, top))


def sides(ring, z=0.0):
    return tuple(((*a, z), (*b, z)) for a, b in pairwise((*ring, ring[0])))


def slab(outline, name="slab", z=0.0, **more):
    more = {"thickness_mm": 200.0, "frame": Frame(origin=(0, 0, z))} | more
    return Panel(element_id=name, outline=outline, modulus_mpa=E, **more)


def wall(name, start, end, bottom=-3000.0, top=0.0):
    along = np.subtract(end, start) / np.linalg.norm(np.subtract(end, start))
    frame = Frame((*start, 0.0), (*along, 0.0), (0, 0, 1), (along[1], -along[0], 0.0))
    outline = box(0, bottom, float(np.linalg.norm(np.subtract(end, start))), top)
    return slab(outline, name, frame=frame)


def pressure(value=0.01, name="slab", case="G", **more):
    return AreaAction(case=case, element_id=name, force=(0, 0, -value), **more)


def uniform(line, value=10.0, case="G", **more):
    force = (0, 0, -value)
    more = {"start": line.start, "end": line.end, "start_force": force, "end_force": force} | more
    return LineAction(case=case, element_id=line.element_id, **more)


def point_load(name, point, force, case="G", **more):
    return PointAction(case=case, element_id=name, point=point, force=force, **more)


def plate(outline, stiffness=PINNED, edges=None, **more):
    """A slab under 10 kN/m², on line supports along its edges."""
    edges = sides(outline) if edges is None else edges
    return Skeleton(
        panels=(slab(outline, **more),),
        supports=tuple(support(a, stiffness, b) for a, b in edges),
        area_actions=(pressure(),),
    )


def line_forces(solution, name, positions, flange_mm=0.0):
    return solution.forces_at([Cuts(name, np.asarray(positions, float), flange_mm)])[0]


def line_displacements(solution, name, positions):
    return solution.displacements_at([Cuts(name, np.asarray(positions, float))])[0]


def plan_of(solution):
    return plan_combinations([DEAD, LIVE], solution.columns, Factors())


def building(bays=(2, 2), floors=1, beams=True, slabs=True, span=6000.0):
    """A slab in each bay, under 10 kN/m² of permanent and 5 of imposed load in four parts."""
    lines, panels, areas = [], [], []
    grid = list(product(range(bays[0] + 1), range(bays[1] + 1)))
    for floor, (i, j) in product(range(floors), grid):
        x, y, z, tag = i * span, j * span, floor * 3000.0, f"{i} {j} {floor}"
        lines.append(column(f"column {tag}", x, y, z - 3000, z))
        if beams and i < bays[0]:
            lines.append(beam(f"x {tag}", (x, y, z), (x + span, y, z), torsion_factor=0.005))
        if beams and j < bays[1]:
            lines.append(beam(f"y {tag}", (x, y, z), (x, y + span, z), torsion_factor=0.005))
        if slabs and i < bays[0] and j < bays[1]:
            name = f"slab {tag}"
            panels.append(slab(box(0, 0, span, span), name, frame=Frame(origin=(x, y, z))))
            areas += [
                pressure(0.01, name),
                pressure(0.005, name, "Q", part=1 + i % 2 + 2 * (j % 2)),
            ]
    return Skeleton(
        lines=tuple(lines),
        panels=tuple(panels),
        supports=tuple(support((i * span, j * span, -3000.0), FIXED) for i, j in grid),
        area_actions=tuple(areas),
    )


_POINTS = {"start", "end", "point", "origin"}
_VECTORS = {"up", "x", "y", "z", "force", "moment", "start_force", "end_force"}
_VECTORS |= {"start_offset", "end_offset"}


def moved(record, degrees, shift):
    """A skeleton, turned about the vertical and shifted."""
    turn = Rotation.from_euler("z", degrees, degrees=True)

    def changed(name, value):
        if name == "hinges":
            return tuple(tuple(changed("point", end) for end in hinge) for hinge in value)
        if name in _POINTS | _VECTORS and value is not None:
            return tuple(turn.apply(value) + np.multiply(shift, name in _POINTS))
        if isinstance(record, Skeleton):
            return tuple(moved(item, degrees, shift) for item in value)
        return moved(value, degrees, shift) if name == "frame" and is_dataclass(value) else value

    return replace(
        record, **{f.name: changed(f.name, getattr(record, f.name)) for f in fields(record)}
    )
