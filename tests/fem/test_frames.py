from dataclasses import replace
from math import inf

import numpy as np
import pytest
from Pynite import FEModel3D
from pytest import approx

from renfort.analysis.drafts import AXIAL, MOMENT, MOMENT_MINOR, SHEAR, SHEAR_MINOR, TORSION
from renfort.analysis.fem.frames import section_constants
from renfort.analysis.fem.solve import solve
from renfort.analysis.skeleton import HINGE, Link, Skeleton
from renfort.shapes import circle, flanged, rectangle
from tests.fem.models import (
    BEAM,
    DEAD,
    FIXED,
    INERTIA,
    E,
    beam,
    building,
    column,
    line_displacements,
    line_forces,
    moved,
    point_load,
    support,
    uniform,
)

L, W, P = 6000.0, 10.0, 50e3
SPAN = beam("b", (0, 0, 0), (L, 0, 0))


def single(*supports, line=SPAN, **loads):
    loads = loads or {"line_actions": (uniform(line),)}
    return solve(Skeleton(lines=(line,), supports=supports, **loads))


def forces(solution, name, *positions):
    return line_forces(solution, name, np.array(positions)).sum(axis=1)


def test_simple_span_is_exact_between_its_nodes():
    solution = single(support(SPAN.start), support(SPAN.end))
    x = np.array([0, 1234.0, L / 2, L])
    found = forces(solution, "b", *x)
    assert found[MOMENT] == approx(W * x * (L - x) / 2, abs=1)
    assert found[SHEAR] == approx(W * (L / 2 - x), abs=1e-3)
    sag = W * x * (L**3 - 2 * L * x**2 + x**3) / (24 * E * INERTIA)
    assert line_displacements(solution, "b", x)[2, 0] == approx(-sag, abs=1e-6)
    assert solution.mechanisms == solution.unrestrained == ()


def test_three_equal_spans():
    line = beam("b", (0, 0, 0), (3 * L, 0, 0))
    solution = single(*(support((n * L, 0, 0)) for n in range(4)), line=line)
    found = forces(solution, "b", 0.4 * L, L, L, 1.5 * L)
    assert found[MOMENT] / (W * L**2) == approx([0.08, -0.1, -0.1, 0.025])
    assert found[SHEAR, 1:3] / (W * L) == approx([-0.6, 0.5])
    assert solution.reactions("G")[:, 2] / (W * L) == approx([0.4, 1.1, 1.1, 0.4])
    assert solution.jumps("b") == approx([L, 2 * L])


def test_point_load_on_a_fixed_beam():
    a, b = 2000.0, L - 2000
    load = point_load("b", (a, 0, 250), (0, 0, -P))  # on the top face
    solution = single(support(SPAN.start, FIXED), support(SPAN.end, FIXED), point_actions=(load,))
    found = forces(solution, "b", 0, a, a, L)
    under = 2 * P * a**2 * b**2 / L**3
    assert found[MOMENT] == approx([-P * a * b**2 / L**2, under, under, -P * a**2 * b / L**2])
    assert found[SHEAR, 1] - found[SHEAR, 2] == approx(P)


def test_triangular_load_given_backwards():
    load = uniform(SPAN, start=SPAN.end, end=SPAN.start, end_force=(0, 0, 0))
    solution = single(support(SPAN.start, FIXED), support(SPAN.end, FIXED), line_actions=(load,))
    assert forces(solution, "b", 0, L / 2, L)[MOMENT] / (W * L**2) == approx(
        [-1 / 30, 1 / 48, -1 / 20]
    )


def test_load_on_half_a_span():
    load = uniform(SPAN, end=(L / 2, 0, 0))
    solution = single(support(SPAN.start), support(SPAN.end), line_actions=(load,))
    assert forces(solution, "b", 3 * L / 8, 0.75 * L)[MOMENT] / (W * L**2) == approx(
        [9 / 128, 1 / 32]
    )
    sag = 5 * W * L**4 / (768 * E * INERTIA)
    assert line_displacements(solution, "b", np.array([L / 2]))[2, 0] == approx([-sag])


def test_a_load_longer_than_its_line_keeps_its_total():
    load = uniform(SPAN, start=(-200, 0, 100), end=(L + 200, 0, 100))
    solution = single(support(SPAN.start), support(SPAN.end), line_actions=(load,))
    assert solution.reactions("G")[:, 2].sum() == approx(W * (L + 400))


def test_signs_on_a_cantilever():
    load = point_load("b", SPAN.end, (-1e3, 2e3, -3e3), moment=(4e6, 0, 0))
    found = forces(single(support(SPAN.start, FIXED), point_actions=(load,)), "b", 0)[:, 0]
    assert found[[AXIAL, SHEAR, MOMENT]] == approx([1e3, 3e3, -3e3 * L])
    assert found[[SHEAR_MINOR, MOMENT_MINOR, TORSION]] == approx([2e3, -2e3 * L, 4e6])


def test_a_release_makes_a_propped_cantilever():
    line = replace(SPAN, end_release=HINGE)
    solution = single(support(SPAN.start, FIXED), support(SPAN.end, FIXED), line=line)
    assert forces(solution, "b", 0, 5 * L / 8, L)[MOMENT] / (W * L**2) == approx(
        [-1 / 8, 9 / 128, 0], abs=1e-8
    )


def test_a_spring_shares_the_load_by_stiffness():
    spring = support(SPAN.end, (0, 0, 3 * E * INERTIA / L**3, 0, 0, 0))
    solution = single(
        support(SPAN.start, FIXED), spring, point_actions=(point_load("b", SPAN.end, (0, 0, -P)),)
    )
    assert solution.reactions("G")[:, 2] == approx([P / 2, P / 2])


def test_beam_on_an_elastic_bed():
    line, modulus = beam("b", (0, 0, 0), (40e3, 0, 0)), 20.0
    bed = support(line.start, (1.0, 1.0, modulus, 1e6, 0, 0), line.end)
    solution = single(bed, line=line, point_actions=(point_load("b", (20e3, 0, 0), (0, 0, -P)),))
    beta = (modulus / (4 * E * INERTIA)) ** 0.25
    assert forces(solution, "b", 20e3)[MOMENT] == approx([P / (4 * beta)], rel=0.01)


def test_sloping_beam():
    line = beam("b", (0, 0, 0), (4000, 0, 3000))
    solution = single(support(line.start), support(line.end, (0, inf, inf, 0, 0, 0)), line=line)
    found = forces(solution, "b", 0, 2500)
    assert found[MOMENT, 1] == approx(W * 5000 * 4000 / 8)
    assert found[AXIAL, 0] == approx(W * 2500 * 0.6)


@pytest.mark.parametrize(
    "base, divisor",
    [(FIXED, lambda k: 6 * (k + 2)), ((inf,) * 4 + (0, inf), lambda k: 4 * (2 * k + 3))],
)
def test_portal_frame(base, divisor):
    height = 4000.0
    legs = [column(name, x, 0, -height, section=BEAM) for name, x in (("left", 0), ("right", L))]
    feet = tuple(support(leg.start, base) for leg in legs)
    solution = solve(Skeleton(lines=(SPAN, *legs), supports=feet, line_actions=(uniform(SPAN),)))
    assert forces(solution, "b", 0)[MOMENT] == approx([-W * L**2 / divisor(height / L)], rel=0.005)


def test_crossing_beams_are_joined():
    other = beam("other", (L / 2, -L / 2, 0.4), (L / 2, L / 2, 0.4))
    supports = tuple(support(end) for line in (SPAN, other) for end in (line.start, line.end))
    load = point_load("b", (L / 2, 0, 0), (0, 0, -P))
    solution = solve(Skeleton(lines=(SPAN, other), supports=supports, point_actions=(load,)))
    assert forces(solution, "other", L / 2)[MOMENT] == approx([P * L / 8], rel=1e-3)


def test_links_and_offsets_are_rigid_arms():
    post = column("post", 0, 0, start_offset=(50, 0, 0), end_offset=(50, 0, 0))
    arm = beam("arm", (300, 0, 0), (2000, 0, 0))
    skeleton = Skeleton(
        lines=(post, arm),
        links=(Link(start=post.end, end=arm.start),),
        supports=(support(post.start, FIXED),),
        point_actions=(point_load("arm", arm.end, (0, 0, -P)),),
    )
    solution = solve(skeleton)
    assert forces(solution, "post", 1000)[[AXIAL, MOMENT], 0] == approx([P, P * 1950])
    assert solution.reactions("G")[0] == approx([0, 0, P, 0, -P * 2000, 0], abs=1e-2)


def test_a_very_short_piece_changes_nothing():
    loads = tuple(point_load("b", (L / 2 + gap, 0, 0), (0, 0, -P / 2)) for gap in (-2, 2))
    solution = single(support(SPAN.start), support(SPAN.end), point_actions=loads)
    assert forces(solution, "b", L / 2)[MOMENT] == approx([P * (L / 2 - 2) / 2], rel=1e-6)


def test_section_constants():
    assert section_constants(rectangle(200, 400)) == approx(
        (8e4, 0.229 * 400 * 200**3, 200 * 400**3 / 12, 400 * 200**3 / 12), rel=2e-3
    )
    polar = np.pi * 400**4 / 32
    assert section_constants(circle(400))[1:] == approx((polar, polar / 2, polar / 2), rel=1e-3)
    own, shift = 200 * 400**3 / 12 + 800 * 100**3 / 12, 2 * 8e4 * 125**2
    assert section_constants(flanged(200, 500, 100, 300, 300))[2] == approx(own + shift)


def test_case_results_are_in_kilonewtons():
    (result,) = single(support(SPAN.start, FIXED)).case_results([DEAD])
    assert (result.applied_kn, result.reactions_kn) == ((0, 0, -60), (0, 0, 60))
    assert result.supports[0].moment_knm == (0, -180, 0)


def pynite_model(skeleton):
    """Sections are turned as Pynite's defaults need: it has y up, which is our z."""
    model = FEModel3D()
    model.add_material("concrete", E, E / 2.4, 0.2, 0)

    def node(point):
        name = str(tuple(map(float, point)))
        if name not in model.nodes:
            model.add_node(name, point[0], point[2], -point[1])
        return name

    for line in skeleton.lines:
        area, torsion, major, minor = section_constants(line.section)
        model.add_section(line.element_id, area, minor, major, torsion * line.torsion_factor)
        model.add_member(
            line.element_id, node(line.start), node(line.end), "concrete", line.element_id
        )
        if line.end_release == HINGE:
            model.def_releases(line.element_id, Ryj=True, Rzj=True)
    for each in skeleton.supports:
        model.def_support(node(each.start), *[True] * 6)
    for load in skeleton.line_actions:
        model.add_member_dist_load(load.element_id, "FY", load.start_force[2], load.end_force[2])
    for load in skeleton.point_actions:
        for direction, value in zip(
            ("FX", "FZ", "FY"), np.multiply(load.force, (1, -1, 1)), strict=True
        ):
            model.add_node_load(node(load.point), direction, value)
    return model, node


def test_a_space_frame_agrees_with_pynite_wherever_it_stands():
    random = np.random.default_rng(5)
    frame = building((2, 2), 3, slabs=False)
    lines = [replace(line, torsion_factor=1.0) for line in frame.lines]
    lines = [replace(n, end_release=HINGE) if n.element_id.startswith("x 1") else n for n in lines]
    beams = [line for line in lines if line.start[2] == line.end[2]]
    skeleton = replace(
        frame,
        lines=tuple(lines),
        line_actions=tuple(
            uniform(b, random.uniform(5, 40), end_force=(0, 0, -20.0)) for b in beams
        ),
        point_actions=tuple(
            point_load(b.element_id, b.start, tuple(random.normal(0, 2e4, 3))) for b in beams
        ),
    )
    model, node = pynite_model(skeleton)
    model.analyze_linear()
    here, far = solve(skeleton), solve(moved(skeleton, 37, (1e8, -1e8, 3e5)))
    for line in lines:
        member = model.members[line.element_id]
        x = 0.3 * member.L()
        found = forces(here, line.element_id, x)[:, 0]
        bending = np.hypot(member.moment("Mz", x), member.moment("My", x))
        assert np.hypot(found[MOMENT], found[MOMENT_MINOR]) == approx(bending, rel=1e-6)
        assert found[AXIAL] == approx(member.axial(x), rel=1e-6)
        assert abs(found[TORSION]) == approx(abs(member.torque(x)), rel=1e-5)
        assert forces(far, line.element_id, x)[:, 0] == approx(found, rel=1e-5, abs=1)
    for each, reaction in zip(skeleton.supports, here.reactions("G"), strict=True):
        other = model.nodes[node(each.start)]
        theirs = [other.RxnFX, other.RxnFZ, other.RxnFY, other.RxnMX, other.RxnMZ, other.RxnMY]
        assert reaction * [1, -1, 1, 1, -1, 1] == approx([r["Combo 1"] for r in theirs], rel=1e-5)
