from dataclasses import replace
from itertools import pairwise
from math import inf

import numpy as np
import pytest
from pytest import approx

from renfort.analysis.fem.solve import solve
from renfort.analysis.skeleton import HINGE, Skeleton
from renfort.analysis.slabs.design import SlabDesigner
from renfort.analysis.slabs.moments import wood_armer
from renfort.shapes import Frame, rectangle
from tests.fem.models import (
    FIXED,
    PINNED,
    beam,
    box,
    building,
    column,
    line_forces,
    moved,
    plan_of,
    plate,
    point_load,
    pressure,
    sides,
    slab,
    support,
    wall,
)

A = 6000.0
W = 10.0  # N/mm on a strip one metre wide
SQUARE = box(0, 0, A, A)


def designer(skeleton, mesh_mm=None):
    solution = solve(skeleton, mesh_mm)
    return SlabDesigner(solution, plan_of(solution))


def runs_of(design, name="slab"):
    return [run for draft in design.strips(name) for run in draft.runs()]


def strips(skeleton, direction="x", name="slab", mesh_mm=None):
    return [run for run in runs_of(designer(skeleton, mesh_mm), name) if run.direction == direction]


def moments(runs):
    return np.concatenate([run.forces["bonding"].moment.ravel() for run in runs])


def shears(runs):
    return np.concatenate([run.forces["bonding"].shear.ravel() for run in runs])


def kinds(run):
    return [run.spans[0].start.kind, *(span.end.kind for span in run.spans)]


def flat_slab(bays=2, **more):
    frame = building((bays, bays), beams=False, slabs=False)
    return replace(
        frame, panels=(slab(box(0, 0, bays * A, bays * A), **more),), area_actions=(pressure(),)
    )


def test_wood_armer():
    found = wood_armer(np.array([10.0, 10, -5]), np.array([4.0, -8, 0]), np.array([-3.0, 4, 2]))
    assert found == approx([13, 12, -3])


# Timoshenko and Woinowsky-Krieger, Theory of Plates and Shells, tables 8 and 35.
@pytest.mark.parametrize(
    "stiffness, most, least", [(PINNED, 0.0479, None), (FIXED, 0.0231, -0.0513)]
)
def test_design_moments_of_square_plates(stiffness, most, least):
    found = moments(strips(plate(SQUARE, stiffness, poisson=0.3))) / (W * A**2)
    assert found.max() == approx(most, rel=0.03)
    assert least is None or found.min() == approx(least, rel=0.03)


def test_corner_twisting_calls_for_top_steel_unless_the_slab_goes_without():
    assert moments(strips(plate(SQUARE))).min() < -0.025 * W * A**2
    found = moments(strips(plate(SQUARE, twisting=False)))
    assert found.min() >= 0
    # Navier's series for a plate with no twist, averaged over the middle three fifths.
    odd = np.arange(1, 60, 2)
    m, n = np.meshgrid(odd, odd)
    terms = m / n / (m**4 + n**4) * np.sin(m * np.pi / 2) * np.sin(n * np.pi / 2) * np.sinc(0.3 * n)
    assert found.max() == approx(16 / np.pi**4 * terms.sum() * W * A**2, rel=0.03)


def test_corner_twisting_is_not_underrated_by_the_default_mesh():
    # Navier's series for m_xy on the edge, averaged over the middle third of the first band.
    m, n = np.meshgrid(*[np.arange(1, 200, 2)] * 2)
    terms = np.cos(0.1 * n * np.pi) * np.sinc(n / 30) / (m**2 + n**2) ** 2
    expected = 0.8 * 16 / np.pi**4 * terms.sum() * W * A**2
    assert 1 <= -moments(strips(plate(SQUARE))).min() / expected < 1.03


def test_twisting_that_equilibrium_needs_is_never_hidden():
    two_sides = plate(SQUARE, edges=sides(SQUARE)[:2], twisting=False)
    assert moments(strips(two_sides)).min() < -0.9 * W * A**2 / 8


def test_a_long_slab_without_twisting_has_no_hogging():
    outline = box(0, 0, 3000, 11000)
    assert moments(strips(plate(outline, twisting=False), "y")).min() >= 0


@pytest.mark.parametrize("degrees", [0, 25])
def test_two_spans_on_walls_are_taken_at_the_faces(degrees):
    walls = [wall(f"w{x:g}", (x, 0), (x, A)) for x in (0.0, A, 2 * A)]
    turned = moved(Frame(), degrees, (0, 0, 0))
    outline = tuple(map(tuple, np.array(box(0, 0, 2 * A, A)) @ turned.axes[:2, :2].T))
    ends = (((0, 0, 0), (0, A, 0)), ((2 * A, 0, 0), (2 * A, A, 0)))
    skeleton = Skeleton(
        panels=(slab(outline, frame=turned, hinges=ends, poisson=0.0), *walls),
        supports=tuple(support((x, 0, -3000), FIXED, (x, A, -3000)) for x in (0, A, 2 * A)),
        area_actions=(pressure(),),
    )
    runs = strips(skeleton)
    run = next(run for run in runs if len(run.spans) == 2 and kinds(run)[-1] == "pinned")
    face, cosine = A - 100, np.cos(np.radians(degrees))
    moment, shear = W * face * (3 * A / 8 - face / 2), W * (face - 3 * A / 8)
    assert run.spans[0].end.width_mm == approx(200 / cosine, abs=0.1)
    # Bars at an angle to the span must resist cos² + cos sin of its moment.
    assert moments(runs).min() == approx(
        moment * cosine * (cosine + np.sqrt(1 - cosine**2)), rel=0.03 + degrees / 500
    )
    assert shears(runs).max() == approx(shear * cosine, rel=0.02 + degrees / 250)
    if not degrees:
        assert kinds(run) == ["pinned", "continuous", "pinned"]
        assert run.position_mm[[0, -1]] == approx([100, 2 * A - 100])


def test_a_cantilever():
    outline = box(1000, 500, 3000, 4500)
    run, *_ = strips(plate(outline, FIXED, edges=sides(outline)[3:], poisson=0.0))
    reach = 3000 - run.position_mm
    assert kinds(run) == ["restrained", "free"] and run.band_mm[0] == 500
    assert run.forces["bonding"].moment[1] == approx(-W * reach**2 / 2, abs=0.005 * W * 2e6)
    assert run.forces["bonding"].shear[1] == approx(W * reach, abs=0.005 * W * 2000)


def test_the_bands_of_a_flat_slab_add_up_to_the_static_moment():
    points = tuple(support((i * A, j * A, 0)) for i in range(4) for j in range(4))
    total = 0.0
    for run in strips(replace(flat_slab(3), lines=(), supports=points)):
        moment = run.forces["bonding"].moment.mean(axis=0)  # the twisting terms cancel
        start, middle, end = np.interp([A, 1.5 * A, 2 * A], run.position_mm, moment)
        total += (middle - (start + end) / 2) * (run.band_mm[1] - run.band_mm[0]) / 1000
    assert total == approx(0.01 * 3 * A * A**2 / 8, rel=0.03)


def test_moments_at_a_column_do_not_grow_with_refinement():
    default, fine = (moments(strips(flat_slab(), mesh_mm=size)).min() for size in (None, 250))
    assert default == approx(fine, rel=0.02)


def test_shear_does_not_vanish_at_the_face_of_a_column():
    runs = strips(flat_slab())
    # Each of the four bands that meet the middle column brings it at least an eighth of a bay.
    run = next(run for run in runs if run.band_mm[1] == A)
    at_faces = run.forces["bonding"].shear[-1, np.abs(run.position_mm - A) == 200]
    assert at_faces * [-1, 1] * 1.2 == approx([W * A**2 / 4000] * 2, rel=0.2)


def test_a_beam_pinned_under_a_slab_that_runs_on_keeps_its_shear():
    frame = building(slabs=False)
    lines = [
        n if n.element_id[0] == "c" else replace(n, start_release=HINGE, end_release=HINGE)
        for n in frame.lines
    ]
    floor = slab(box(0, 0, 2 * A, 2 * A), thickness_mm=150.0)
    solution = solve(
        replace(frame, lines=tuple(lines), panels=(floor,), area_actions=(pressure(),))
    )
    for name, x, sign in (("x 0 1 0", A - 200, -1), ("x 1 1 0", 200, 1)):
        shear, moment = line_forces(solution, name, np.array([x], float), 1800)[1:3, 0, 0]
        # Two triangles of slab, and the moment that the slab holds over the column.
        assert 1 < sign * shear / (W * A**2 / 4000 - moment / A) < 1.2


def test_an_opening_cuts_the_strips():
    runs = strips(plate(SQUARE, holes=(box(2000, 2500, 3500, 3700), box(500, 590, 600, 690))))
    cut = [run for run in runs if run.band_mm == (2500, 3700)]
    assert [kinds(run) for run in cut] == [["pinned", "free"], ["free", "pinned"]]
    assert (cut[0].position_mm[-1], cut[1].position_mm[0]) == (2000, 3500)
    area = sum(np.ptp(run.band_mm) * np.ptp(run.position_mm) for run in runs)
    assert area == approx(A**2 - 1500 * 1200)


def test_a_one_way_slab_has_strips_one_way_unless_it_needs_the_other():
    assert not strips(plate(SQUARE, one_way="y"), "x")
    wider = plate(box(0, 0, A + 1500, A), edges=sides(SQUARE), one_way="y")
    assert moments(strips(wider, "x")).min() < -0.5 * W * 1500**2 / 2


def test_a_bay_goes_on_into_its_neighbour():
    run = strips(building((2, 1)), name="slab 0 0 0")[2]
    assert kinds(run) == ["restrained", "continuous"]
    assert run.position_mm[[0, -1]] == approx([150, A - 150])


def test_punching_forces_are_the_column_reactions():
    skeleton = flat_slab()
    solution = solve(skeleton)
    points = SlabDesigner(solution, plan_of(solution)).punching("slab")
    assert [p.position[0] for p in points] == list("ceceiecec")
    assert [p.forces["ultimate"] for p in points] == approx(1.35 * solution.reactions("G")[:, 2])
    top = line_forces(solution, "column 0 1 0", np.array([3000.0]))[2, 0, 0]
    assert points[1].moments == approx((1.35 * abs(top), 0), abs=1)
    assert (points[4].centre_mm, points[4].size_mm, points[4].face) == ((A, A), (400, 400), "top")


def test_a_column_under_four_slabs_and_another_column_punches_with_the_whole_floor():
    solution = solve(building((2, 2), 2, beams=False))
    middle = SlabDesigner(solution, plan_of(solution)).punching("slab 1 1 0")[0]
    below, above = (line_forces(solution, f"column 1 1 {n}", np.zeros(1))[0, 0, 0] for n in (0, 1))
    assert middle.position == "interior" and (-A, -A) in middle.slab_outline
    assert middle.forces["bonding"] == approx(below - above)


def test_beams_keep_a_column_from_punching_unless_they_are_hidden_in_the_slab():
    skeleton = building((1, 1))
    assert designer(skeleton).punching("slab 0 0 0") == ()
    hidden = [
        n if n.element_id[0] == "c" else replace(n, section=rectangle(500, 200))
        for n in skeleton.lines
    ]
    points = designer(replace(skeleton, lines=tuple(hidden))).punching("slab 0 0 0")
    assert [p.forces["bonding"] for p in points] == approx([90e3] * 4)


def test_loads_and_columns_on_a_slab_punch_downwards():
    post = column("post", 2000, 2000, 0, 3000, section=rectangle(200, 500))
    loads = (
        point_load("post", post.end, (0, 0, -1e5)),
        point_load("slab", (4000, 3500, 0), (0, 0, -2e4)),
        point_load("slab", (0, 3500, 0), (0, 0, -2e4)),  # over a support
    )
    design = designer(replace(plate(SQUARE), lines=(post,), point_actions=loads))
    points = design.punching("slab")
    assert [note.code for note in design.assumptions("slab")] == ["strip_moments", "loaded_area"]
    assert [(p.face, p.size_mm) for p in points] == [("bottom", (500, 200)), ("bottom", (52, 52))]
    assert [p.forces["characteristic"] for p in points] == approx([1e5, 2e4])


@pytest.mark.parametrize(
    "path, places",
    [
        ([(3000, 0), (3000, 4000)], "3000, 4000"),
        ([(0, 2000), (4000, 2000), (4000, A)], "4000, 2000"),
        ([(3000, 0), (3000, A)], None),
    ],
)
def test_a_slab_says_where_walls_may_punch_it_unchecked(path, places):
    walls = [wall(f"w{a}", a, b) for a, b in pairwise(path)]
    feet = [support((*a, -3000), FIXED, (*b, -3000)) for a, b in pairwise(path)]
    floor = plate(SQUARE)
    floor = replace(floor, panels=(*floor.panels, *walls), supports=(*floor.supports, *feet))
    _, *notes = designer(moved(floor, 30, (1e5, 0, 0))).assumptions("slab")
    assert [note.en.split(": ")[-1] for note in notes] == ([f"{places}."] if places else [])


def test_a_beam_s_tip_may_punch_but_a_grid_of_beams_may_not():
    assert len(designer(building()).assumptions("slab 0 0 0")) == 1
    floor = flat_slab(1)
    arm = beam("arm", (0, 0, 0), (2000, 2000, 0))
    _, note = designer(replace(floor, lines=(*floor.lines, arm))).assumptions("slab")
    assert note.code == "punching_at_tips" and note.en.endswith(": 2000, 2000.")


def test_moving_and_turning_change_nothing():
    outline = ((0, 0), (9000, 0), (9000, 4000), (6500, 7000), (0, 7000))
    spots = ((200, 200), (4700, 350), (8800, 200), (4500, 4100), (8700, 3900))
    edge = ((0, 7000, 0), (6500, 7000, 0))
    skeleton = Skeleton(
        lines=(
            *(column(f"c{n}", *spot) for n, spot in enumerate(spots)),
            beam("b", (200, 200, 0), (200, 7000, 0)),
        ),
        panels=(
            slab(outline, holes=(box(1500, 4000, 2700, 5000),), hinges=(edge,)),
            wall("w", (0, 7000), (6500, 7000)),
        ),
        supports=(
            *(support((*spot, -3000), FIXED) for spot in spots),
            support((0, 7000, -3000), (inf,) * 6, (6500, 7000, -3000)),
        ),
        area_actions=(pressure(),),
    )
    here, far = designer(skeleton), designer(moved(skeleton, 123.4, (1e8, -7e7, 4e5)))
    for read in (moments, shears):
        expected = read(runs_of(here))
        assert read(runs_of(far)) == approx(expected, abs=1e-4 * np.abs(expected).max())
    forces = [[p.forces["ultimate"] for p in each.punching("slab")] for each in (here, far)]
    assert len(forces[0]) == 5 and forces[1] == approx(forces[0], rel=1e-4)
