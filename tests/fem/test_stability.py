from dataclasses import replace
from math import inf

import numpy as np
import pytest
from pytest import approx

from renfort.analysis.drafts import MOMENT
from renfort.analysis.fem.solve import solve
from renfort.analysis.skeleton import HINGE, Skeleton
from tests.fem.models import (
    FIXED,
    beam,
    box,
    building,
    column,
    line_forces,
    moved,
    plate,
    point_load,
    pressure,
    sides,
    slab,
    support,
    uniform,
)

BASE = building((2, 1))
TURNS = pytest.mark.parametrize("degrees", [0, 31])


def with_line(line, degrees=0):
    skeleton = replace(BASE, lines=(*BASE.lines, line), line_actions=(uniform(line),))
    return solve(moved(skeleton, degrees, (1e7, 2e7, 0)))


def test_a_floating_beam_is_named_and_its_load_is_accounted_for():
    solution = with_line(beam("loose", (0, 0, 900), (2000, 0, 900)))
    assert (solution.floating, solution.mechanisms, solution.dependent) == (("loose",), (), ())
    assert solution.lost("G") == approx([0, 0, -20e3])
    assert solution.reactions("G")[:, 2].sum() == approx(720e3)
    assert solution.solved("x 0 0 0") and not solution.solved("loose")


@TURNS
def test_a_hinged_cantilever_is_a_mechanism_whose_load_still_reaches_the_ground(degrees):
    solution = with_line(
        beam("flap", (0, 0, -1500), (-2000, 0, -1500), start_release=HINGE), degrees
    )
    assert (solution.mechanisms, solution.dependent) == (("flap",), ("column 0 0 0",))
    assert solution.reactions("G")[:, 2].sum() == approx(740e3)
    assert solution.imbalance("G") < 1e-9


@TURNS
def test_a_pin_ended_beam_that_may_spin_is_no_mechanism(degrees):
    pin = (False, False, False, True, True, True)
    line = beam("tie", (0, 0, -1500), (6000, 0, -1500), start_release=pin, end_release=pin)
    solution = with_line(line, degrees)
    assert solution.mechanisms == solution.unrestrained == ()
    assert line_forces(solution, "tie", np.array([3000.0]))[MOMENT, 0] == approx([45e6])


@TURNS
@pytest.mark.parametrize("push", [0.0, 1e3])
def test_a_sway_mechanism_counts_only_when_it_is_pushed(degrees, push):
    top = beam("top", (0, 0, 0), (6000, 0, 0), start_release=HINGE, end_release=HINGE)
    legs = (column("left", 0, 0), column("right", 6000, 0))
    skeleton = Skeleton(
        lines=(top, *legs, column("apart", 9000, 0)),
        supports=(*(support(leg.start) for leg in legs), support((9000, 0, -3000), FIXED)),
        line_actions=(uniform(top),),
        point_actions=(point_load("top", top.start, (push, 0, 0)),),
    )
    solution = solve(moved(skeleton, degrees, (0, 0, 0)))
    named = solution.mechanisms if push else solution.unrestrained
    assert named == ("left", "right", "top")
    assert solution.solved("top") == (not push)
    assert solution.solved("apart")


@TURNS
def test_a_balcony_on_a_hinge_is_a_mechanism(degrees):
    balcony = slab(box(0, -1500, 6000, 0), "balcony", hinges=(((0, 0, 0), (6000, 0, 0)),))
    skeleton = replace(
        BASE,
        panels=(*BASE.panels, balcony),
        area_actions=(*BASE.area_actions, pressure(name="balcony")),
    )
    solution = solve(moved(skeleton, degrees, (0, 0, 0)))
    assert solution.mechanisms == ("balcony",)
    assert "x 0 0 0" in solution.dependent
    assert solution.solved("slab 1 0 0")


@TURNS
@pytest.mark.parametrize("mesh_mm", [750.0, 200.0])
def test_a_flap_within_a_slab_is_a_mechanism(degrees, mesh_mm):
    hinge = ((4000, 0, 0), (4000, 3000, 0))
    skeleton = plate(
        box(0, 0, 6000, 3000), FIXED, edges=[((0, 0, 0), (0, 3000, 0))], hinges=(hinge,)
    )
    assert solve(moved(skeleton, degrees, (0, 0, 0)), mesh_mm).mechanisms == ("slab",)


def test_a_narrow_rim_beyond_a_hinge_does_not_flap():
    axes = sides(box(0, 0, 6000, 6000))
    solution = solve(plate(box(-150, -150, 6150, 6150), FIXED, edges=axes, hinges=axes))
    assert solution.mechanisms == ()
    assert solution.reactions("G")[:, 2].sum() == approx(0.01 * 6300**2)


@TURNS
def test_a_whole_building_on_one_row_of_pins_topples(degrees):
    skeleton = building((3, 3), 2)
    pins = tuple(support((n * 6000.0, 0, -3000)) for n in range(4))
    solution = solve(moved(replace(skeleton, supports=pins), degrees, (0, 0, 0)))
    assert len(solution.mechanisms) == len(skeleton.lines) + len(skeleton.panels)


def test_a_wide_building_topples_too():
    skeleton = building((9, 9), 3)
    pins = tuple(support((n * 6000.0, 0, -3000)) for n in range(10))
    solution = solve(replace(skeleton, supports=pins))
    assert len(solution.mechanisms) == len(skeleton.lines) + len(skeleton.panels)


def test_a_slab_that_may_slide_is_solved():
    solution = solve(plate(box(0, 0, 4000, 4000), (0, 0, inf, 0, 0, 0)))
    assert (solution.mechanisms, solution.unrestrained) == ((), ("slab",))
    assert solution.imbalance("G") < 1e-9


def test_degenerate_things_are_named_and_stop_nothing():
    skeleton = replace(
        BASE,
        lines=(*BASE.lines, beam("dot", (0, 0, 0), (0, 0, 0))),
        panels=(
            *BASE.panels,
            slab(((0, 0), (10, 10), (20, 20)), "line"),
            slab(box(0, 0, 900, 1), "hair"),
        ),
        point_actions=(point_load("dot", (0, 0, 0), (0, 0, -5.0)),),
        area_actions=(*BASE.area_actions, pressure(name="hair")),
    )
    solution = solve(skeleton)
    assert solution.floating == ("dot", "hair", "line")
    assert solution.lost("G") == approx([0, 0, -5 - 9])
    assert solution.imbalance("G") < 1e-9


def test_nothing_to_solve():
    assert solve(Skeleton()).columns == ()
    assert solve(replace(BASE, area_actions=())).solved("slab 0 0 0")
    assert len(solve(replace(BASE, supports=())).floating) == len(BASE.lines) + len(BASE.panels)
