"""A space frame under gravity and wind, against Pynite."""

import time
from itertools import product
from math import inf
from typing import Any

import numpy as np
from Pynite import FEModel3D

from renfort.analysis.fem.frames import section_constants
from renfort.analysis.fem.solve import solve
from renfort.analysis.skeleton import Line, LineAction, PointAction, Skeleton, Support
from renfort.arrays import Vector
from renfort.shapes import Section, rectangle

_BAY, _STOREY, _MODULUS = 6000.0, 3300.0, 30_000.0
_GRAVITY, _WIND = (0.0, 0.0, -30.0), (2000.0, 0.0, 0.0)
_CASE = "Case 1"  # Pynite's default


def seconds_per_frame(bays: int = 18, storeys: int = 10) -> tuple[int, float, float]:
    """The number of members, our time and Pynite's: from a built model to its reactions."""
    skeleton = _frame(bays, storeys)
    start = time.process_time()
    ours = solve(skeleton).reactions(_CASE)[:, 2]
    ours_s = time.process_time() - start

    model = _pynite_model(skeleton)
    start = time.process_time()
    model.analyze_linear(check_stability=False)  # its fastest way
    theirs_s = time.process_time() - start
    theirs = [model.nodes[str(each.start)].RxnFY["Combo 1"] for each in skeleton.supports]
    np.testing.assert_allclose(ours, theirs, rtol=1e-5)
    return len(skeleton.lines), ours_s, theirs_s


def _frame(bays: int, storeys: int) -> Skeleton:
    def line(start: Vector, end: Vector, up: Vector, section: Section) -> Line:
        name = f"{start} {end}"
        return Line(
            element_id=name, start=start, end=end, up=up, section=section, modulus_mpa=_MODULUS
        )

    axes = [i * _BAY for i in range(bays + 1)]
    columns, beams = [], []
    for level, x, y in product(range(storeys), axes, axes):
        foot, head = (x, y, level * _STOREY), (x, y, (level + 1) * _STOREY)
        columns.append(line(foot, head, (1, 0, 0), rectangle(500, 500)))
        for end in ((x + _BAY, y, head[2]), (x, y + _BAY, head[2])):
            if max(end[:2]) <= axes[-1]:
                beams.append(line(head, end, (0, 0, 1), rectangle(300, 550)))
    return Skeleton(
        lines=(*columns, *beams),
        supports=tuple(
            Support(name="", element_id="", start=(x, y, 0.0), stiffness=(inf,) * 6)
            for x, y in product(axes, axes)
        ),
        point_actions=tuple(
            PointAction(case=_CASE, element_id=each.element_id, point=each.end, force=_WIND)
            for each in columns
        ),
        line_actions=tuple(
            LineAction(
                case=_CASE,
                element_id=each.element_id,
                start=each.start,
                end=each.end,
                start_force=_GRAVITY,
                end_force=_GRAVITY,
            )
            for each in beams
        ),
    )


def _pynite_model(skeleton: Skeleton) -> Any:
    """Pynite's y is up."""
    model = FEModel3D()
    model.add_material("concrete", _MODULUS, _MODULUS / 2.4, 0.2, 0)
    for section in dict.fromkeys(line.section for line in skeleton.lines):
        area, torsion, major, minor = section_constants(section)
        model.add_section(str(section.height_mm), area, minor, major, torsion)
    for x, y, z in dict.fromkeys(end for line in skeleton.lines for end in (line.start, line.end)):
        model.add_node(str((x, y, z)), x, z, -y)
    for line in skeleton.lines:
        ends = str(line.start), str(line.end)
        model.add_member(line.element_id, *ends, "concrete", str(line.section.height_mm))
    for support in skeleton.supports:
        model.def_support(str(support.start), *[True] * 6)
    for load in skeleton.line_actions:
        model.add_member_dist_load(load.element_id, "FY", _GRAVITY[2], _GRAVITY[2])
    for push in skeleton.point_actions:
        model.add_node_load(str(push.point), "FX", _WIND[0])
    return model
