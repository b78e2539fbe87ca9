from dataclasses import replace
from math import inf

import numpy as np
import pytest
import shapely
import skfem
from pytest import approx
from skfem.helpers import dd, ddot, eye, trace

from renfort.analysis.drafts import AXIAL, MOMENT, SHEAR
from renfort.analysis.fem.fields import M_X, M_XY, M_Y, V_X
from renfort.analysis.fem.solve import solve
from renfort.analysis.skeleton import HINGE, LineAction, Skeleton
from renfort.shapes import Frame, rectangle
from tests.fem.models import (
    FIXED,
    PINNED,
    E,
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
    wall,
)

A, Q = 6000.0, 0.01
SQUARE = box(0, 0, A, A)


def rigidity(poisson):
    return E * 200**3 / 12 / (1 - poisson**2)


def movements(solution):
    """(point, xyz, column) in world axes."""
    structure = solution.structure
    local = structure.transform @ solution.response.displacements
    return structure.end_axes().mT @ local.reshape(len(structure.end_joint), 6, -1)[:, :3]


def at(solution, *points):
    """The fields, then the deflection, at world points of the first panel."""
    sheets, meshed = solution.structure.sheets, solution.structure.meshes.plates[0]
    nodes, shares = meshed.shares(sheets.flat(0, np.array([(*p, 0.0) for p in points])))
    first, stop = solution.structure.plate_bounds[:2]
    sag = -movements(solution)[first:stop, 2].sum(axis=1)
    values = np.column_stack([solution.plate_fields(0).sum(axis=2), sag])
    return np.einsum("pn,pnf->fp", shares, values[nodes])


# Timoshenko and Woinowsky-Krieger, Theory of Plates and Shells, tables 8 and 35.
@pytest.mark.parametrize(
    "ratio, sag, m_x, m_y, shear",
    [(1, 0.00406, 0.0479, 0.0479, 0.338), (2, 0.01013, 0.1017, 0.0464, 0.465)],
)
def test_simply_supported_plate(ratio, sag, m_x, m_y, shear):
    solution = solve(plate(box(0, 0, A, ratio * A), poisson=0.3))
    centre, edge = at(solution, (A / 2, ratio * A / 2), (0, ratio * A / 2)).T
    assert centre[-1] == approx(sag * Q * A**4 / rigidity(0.3), rel=0.02)
    assert centre[[M_X, M_Y]] / (Q * A**2) == approx([m_x, m_y], rel=0.02)
    assert edge[V_X] == approx(shear * Q * A, rel=0.02)


@pytest.mark.parametrize("ratio, sag, edge", [(1, 0.00126, -0.0513), (2, 0.00254, -0.0829)])
def test_clamped_plate(ratio, sag, edge):
    solution = solve(plate(box(0, 0, A, ratio * A), FIXED, poisson=0.3))
    centre, side = at(solution, (A / 2, ratio * A / 2), (0, ratio * A / 2)).T
    assert centre[-1] == approx(sag * Q * A**4 / rigidity(0.3), rel=0.03)
    assert side[M_X] == approx(edge * Q * A**2, rel=0.02)


def test_a_hinge_on_a_fixed_support_is_a_simple_support():
    solution = solve(plate(SQUARE, FIXED, poisson=0.3, hinges=sides(SQUARE)))
    centre, quarter = at(solution, (A / 2, A / 2), (A / 4, A / 4)).T
    assert centre[M_X] == approx(0.0479 * Q * A**2, rel=0.02)
    odd = np.arange(1, 40, 2)  # Navier's series
    terms = np.outer(*[np.cos(odd * np.pi / 4)] * 2) / np.add.outer(odd**2, odd**2) ** 2
    assert abs(quarter[M_XY]) == approx(16 * 0.7 * Q * A**2 / np.pi**4 * terms.sum(), rel=0.03)


def disc(diameter, corners):
    angles = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    return tuple(zip(diameter / 2 * np.cos(angles), diameter / 2 * np.sin(angles), strict=True))


def meshed_area(meshed):
    return sum(shapely.area(shapely.polygons(meshed.nodes[b])).sum() for b in meshed.blocks)


def test_a_finely_drawn_opening_does_not_collapse():
    solution = solve(plate(box(-1500, -1500, 1500, 1500), holes=(disc(1000, 200),)))
    area = meshed_area(solution.structure.meshes.plates[0])
    assert area == approx(3000**2 - np.pi * 500**2, rel=1e-3)


def test_clamped_circle_on_triangles():
    ring = disc(A, 48)
    centre = at(solve(plate(ring, FIXED)), (0, 0))[:, 0]
    assert centre[M_X] == approx(Q * (A / 2) ** 2 * 1.2 / 16, rel=0.03)
    assert centre[-1] == approx(Q * (A / 2) ** 4 / 64 / rigidity(0.2), rel=0.03)


def test_a_plate_with_an_opening_agrees_with_scikit_fem():
    hole = box(3000, 3000, 4500, 4500)
    mesh = skfem.MeshQuad.init_tensor(*[np.linspace(0, 6, 13)] * 2)
    mesh = mesh.remove_elements(
        mesh.elements_satisfying(lambda x: (abs(x - 3.75) < 0.75).all(axis=0))
    )
    basis = skfem.Basis(mesh, skfem.ElementQuadBFS())

    @skfem.BilinearForm
    def bending(u, v, _):
        return ddot(0.8 * dd(u) + 0.2 * eye(trace(dd(u)), 2), dd(v))

    clamped = basis.get_dofs(lambda x: x[0] == 0).all()
    resting = basis.get_dofs(lambda x: x[0] == 6).all(["u", "u_y"])
    load = skfem.LinearForm(lambda v, _: v).assemble(basis)
    sag = skfem.solve(*skfem.condense(bending.assemble(basis), load, D=np.r_[clamped, resting]))
    points = np.array([(3, 0), (3, 3), (4.5, 4.5), (3, 6)])
    nodes = [np.abs(mesh.p.T - point).sum(axis=1).argmin() for point in points]
    theirs = sag[basis.nodal_dofs[0, nodes]] * Q * 1e12 / rigidity(0.2)
    supports = (support((0, 0, 0), FIXED, (0, A, 0)), support((A, 0, 0), PINNED, (A, A, 0)))
    ours = solve(replace(plate(SQUARE, holes=(hole,)), supports=supports))
    assert at(ours, *points * 1000)[-1] == approx(theirs, rel=0.02)


def test_a_one_way_slab_ignores_its_side_supports():
    assert at(solve(plate(SQUARE, one_way="y")), (A / 2, A / 2))[M_Y] == approx(
        [Q * A**2 / 8], rel=0.02
    )


def test_line_and_point_loads_on_a_slab():
    edges = sides(SQUARE)[1::2]
    line = LineAction(
        case="G",
        element_id="slab",
        start=(2000, 0, 100),
        end=(2000, A, 100),
        start_force=(0, 0, -5),
        end_force=(0, 0, -5),
    )
    skeleton = replace(
        plate(SQUARE, edges=edges, poisson=0.0), area_actions=(), line_actions=(line,)
    )
    assert at(solve(skeleton), (2000, A / 2))[M_X] == approx([5 * 2000 * 4000 / A], rel=0.01)
    point = point_load("slab", (1234, 567, 100), (0, 0, -6e3))
    solution = solve(replace(skeleton, line_actions=(), point_actions=(point,)))
    assert solution.reactions("G")[:, 2] == approx([1234, A - 1234])


def test_a_region_is_integrated_exactly():
    region = ((-500, 1000), (2500, 1000), (2500, 4100), (-500, 4100))
    load = pressure(region=region, holes=(box(1000, 2000, 1500, 3100),))
    skeleton = replace(plate(SQUARE, edges=sides(SQUARE)[1::2]), area_actions=(load,))
    total = Q * (2500 * 3100 - 500 * 1100)
    assert solve(skeleton).reactions("G")[:, 2] == approx([total * 1250 / A, total * 4750 / A])


@pytest.mark.parametrize("drop", [0.0, -350.0])
def test_a_beam_with_its_flange_carries_the_whole_moment_however_they_are_coupled(drop):
    rib = beam(
        "rib",
        (0, 0, 0),
        (A, 0, 0),
        start_offset=(0, 0, drop),
        end_offset=(0, 0, drop),
        inertia_factor=1 if drop else 1.8,
    )
    skeleton = Skeleton(
        lines=(rib,),
        panels=(slab(box(0, -750, A, 750)),),
        supports=(
            support(rib.start, (inf,) * 4 + (0, 0)),
            support(rib.end, (0, inf, inf, inf, 0, 0)),
        ),
        area_actions=(pressure(),),
    )
    x = np.array([700, 1500, 2900, 3000.0])
    found = line_forces(solve(skeleton), "rib", x, 1500)[:, 0]
    assert found[MOMENT] == approx(15 * x * (A - x) / 2, rel=0.01)
    assert found[SHEAR, :2] == approx(15 * (A / 2 - x[:2]), rel=0.1)
    assert np.abs(found[AXIAL]).max() < 1


def test_a_slab_does_not_restrain_the_pinned_end_of_its_beam():
    rib = beam("rib", (0, 0, 0), (A, 0, 0), start_release=HINGE, end_release=HINGE)
    skeleton = Skeleton(
        lines=(rib,),
        panels=(slab(box(0, -750, A, 750)),),
        supports=(support(rib.start, FIXED), support(rib.end, FIXED)),
        area_actions=(pressure(),),
    )
    found = line_forces(solve(skeleton), "rib", np.array([A / 2]), 1500)
    assert found[MOMENT, 0] == approx([15 * A**2 / 8], rel=0.01)


@pytest.mark.parametrize("rim", [1.4, 4, 24, 27, 60])
@pytest.mark.parametrize("degrees", [0, 20])
def test_a_thin_rim_takes_nothing_from_the_beam_beside_it(rim, degrees):
    frame = moved(building((1, 1), slabs=False), degrees, (0, 0, 0))

    def edge_beam(overhang):
        corners = sides(box(-overhang, -overhang, A + overhang, A + overhang))
        outline = tuple(
            moved(support(corner), degrees, (0, 0, 0)).start[:2] for corner, _ in corners
        )
        load = pressure(Q * (A / (A + 2 * overhang)) ** 2)
        solution = solve(replace(frame, panels=(slab(outline),), area_actions=(load,)))
        return line_forces(solution, "x 0 0 0", np.array([1000, 2000, 3000.0]), 1000)[MOMENT, 0]

    flush = edge_beam(0)
    assert edge_beam(rim) == approx(flush, abs=0.04 * flush.max())


def test_a_one_way_slab_loads_its_beams_evenly():
    beams = tuple(
        beam(f"b{y:g}", (0, y, 0), (A, y, 0), section=rectangle(300, 900)) for y in (0.0, A)
    )
    skeleton = Skeleton(
        lines=beams,
        panels=(slab(SQUARE, one_way="y", hinges=sides(SQUARE)),),
        supports=tuple(support(end) for each in beams for end in (each.start, each.end)),
        area_actions=(pressure(),),
    )
    x = np.array([150, 1000, 2000, 2700.0])
    found = line_forces(solve(skeleton), "b0", x)[:, 0]
    assert found[SHEAR] == approx(30 * (A / 2 - x), rel=0.01)
    assert found[MOMENT] == approx(30 * x * (A - x) / 2, rel=0.01)


def test_a_wall_bends_in_its_own_plane():
    top = LineAction(
        case="G",
        element_id="wall",
        start=(0, 0, 12e3),
        end=(3000, 0, 12e3),
        start_force=(1, 0, 0),
        end_force=(1, 0, 0),
    )
    skeleton = Skeleton(
        panels=(wall("wall", (0, 0), (3000, 0), 0, 12e3),),
        supports=(support((0, 0, 0), FIXED, (3000, 0, 0)),),
        line_actions=(top,),
    )
    bending, shear = (
        3e3 * 12e3**3 / (3 * E * 200 * 3000**3 / 12),
        1.2 * 3e3 * 12e3 / (E / 2.4 * 6e5),
    )
    assert movements(solve(skeleton))[:, 0].max() == approx(bending + shear, rel=0.06)


def test_walls_and_columns_are_joined_to_what_passes_through_them():
    walls = (
        wall("a", (1000, -500), (1000, 6500), top=2000),
        wall("b", (0, 3000), (2000, 3000), top=1000),
    )
    skeleton = Skeleton(
        lines=(column("post", 5000, 3000, top=2000),),
        panels=(slab(SQUARE), *walls),
        supports=(
            support((1000, -500, -3000), PINNED, (1000, 6500, -3000)),
            support((5000, 3000, -3000)),
            support((0, 3000, -3000), PINNED, (2000, 3000, -3000)),
        ),
        area_actions=(pressure(),),
    )
    solution = solve(skeleton)
    assert solution.floating == solution.mechanisms == ()
    assert solution.imbalance("G") < 1e-9
    assert at(solution, (1000, 700), (1000, 5000), (1900, 3000), (5000, 3000))[-1] == approx(
        0, abs=0.15
    )


def test_a_sloping_slab():
    frame = Frame((0, 0, 0), (0.8, 0, 0.6), (0, 1, 0), (-0.6, 0, 0.8))
    edges = (((0, 0, 0), (0, A, 0)), ((4800, 0, 3600), (4800, A, 3600)))
    solution = solve(plate(SQUARE, edges=edges, frame=frame, poisson=0.0))
    assert solution.plate_fields(0)[:, M_X].max() == approx(0.8 * Q * A**2 / 8, rel=0.01)


@pytest.mark.parametrize("seed", range(12))
def test_untidy_panels_are_meshed_whole_and_in_equilibrium(seed):
    random = np.random.default_rng(seed)

    def astray(point):
        return tuple(point + random.choice([0, 0.4, 1.3, 3, 12, 26, 140]) * random.normal(size=2))

    corners = [(0, 0), (3000, 0), (A, 0), (A, 4000), (A, 4000), (4000, 4000), (4000, A), (0, A)]
    outline = tuple(map(astray, corners))
    holes = (tuple(map(astray, box(500, 500, 1500, 900))), box(2990, 2000, 3005, 2020))
    axes = [
        ((0, 0), (0, A)),
        ((0, 3000), (A, 3000)),
        ((0, 3000), (A, 3000)),
        ((0, 0), (4000, 4000)),
    ]
    beams = [beam(f"b{n}", (*astray(a), 0), (*astray(b), 0)) for n, (a, b) in enumerate(axes)]
    spots = [
        astray(spot) for spot in ((300, 300), (5500, 300), (3000, 3000), (300, 5500), (3500, 5500))
    ]
    skeleton = Skeleton(
        lines=(*beams, *(column(f"c{n}", *spot) for n, spot in enumerate(spots))),
        panels=(slab(outline, holes=holes), slab(box(A, 0, 7500, 4000), "next")),
        supports=(
            *(support((*spot, -3000), FIXED) for spot in spots),
            support((7500, 0, 0), FIXED, (7500, 4000, 0)),
        ),
        area_actions=(pressure(),),
    )
    solution = solve(skeleton)
    meshed = solution.structure.meshes.plates[0]
    assert meshed_area(meshed) == approx(meshed.polygon.area, rel=0.005)
    assert solution.solved("slab") and solution.imbalance("G") < 1e-6
    assert np.abs(solution.plate_fields(0)[:, :3]).max() < Q * A**2
