"""Columns through `analyse`: storeys, bases, effective lengths and drifts."""

from math import sqrt

from pytest import approx

from renfort.loads import Load, LoadCase
from renfort.materials import Concrete
from tests.analysis.buildings import (
    Result,
    bay,
    beam,
    building,
    column,
    point_load,
    slab,
    wall,
    weightless,
)


def frame(storeys=1, **more):
    legs = [column(name, x, 0, head=3000 * storeys, **more) for name, x in (("A", 0), ("B", 6000))]
    levels = range(3000, 3000 * storeys + 1, 3000)
    return legs + [beam(f"B{z}", (150, 0, z), (5850, 0, z)) for z in levels]


def test_a_column_is_split_at_its_floors():
    result = Result(
        building(weightless(frame(2)), *(point_load("G", f"B{z}", 100) for z in (3000, 6000)))
    )
    run = result.members["A"].runs[0]
    assert sorted({0, 2500, 3000, 5500} & set(run.position_mm)) == [0, 2500, 3000, 5500]
    axial = run.forces["characteristic"].axial[0] / 1e3
    assert (axial[0], axial[-1]) == approx((100, 50), rel=1e-3)
    assert "base_fixed" in result.assumptions("A")


def test_effective_lengths_follow_equations_5_15_and_5_16():
    k = (300**3 / 2750) / (3 * 500**3 / 6000)
    (span,) = Result(building(frame())).members["A"].runs[0].spans
    in_plane = max(sqrt(1 + 10 * 0.1 * k / (0.1 + k)), (1 + 0.1 / 1.1) * (1 + k / (1 + k)))
    assert span.effective_length_mm == approx((2500 * in_plane, 2500 * 2 * (1 + 0.1 / 1.1)), abs=6)
    assert not span.braced
    (span,) = Result(building(frame(braced=True))).members["A"].runs[0].spans
    k *= 3 / 2
    braced = 0.5 * sqrt((1 + 0.1 / 0.55) * (1 + k / (0.45 + k)))
    assert span.effective_length_mm[0] == approx(2500 * braced, abs=6)


def test_a_floor_that_restrains_nothing_does_not_shorten_a_column():
    lower, _ = Result(building(frame(2))).members["A"].runs[0].spans
    assert lower.effective_length_mm[1] == approx(5500 * 2 * (1 + 0.1 / 1.1), abs=6)


def test_walls_brace_a_storey_only_if_they_run_both_ways():
    along = wall("along", (150, 0), (5850, 0), head=2500, load_bearing=True)
    across = wall("across", (0, 150), (0, 4850), head=2500, load_bearing=True)
    assert "unbraced_assumed" in Result(building([*bay(), along])).assumptions("C2")
    assert "braced_assumed" in Result(building([*bay(), along, across])).assumptions("C2")


def test_a_column_set_off_the_one_below_keeps_its_eccentricity():
    elements = [column("lower", 0, 0, size=(400, 400)), column("upper", 50, 0, 3000, 6000)]
    result = Result(building(weightless(elements), point_load("G", "upper", 1000)))
    assert abs(result.values("lower")).max() == approx(50, rel=1e-3)
    assert abs(result.values("upper")).max() < 0.1


def test_columns_that_stop_at_the_faces_of_a_floor_are_joined_through_it():
    lower = [column(f"L{x}{y}", x, y, head=2800) for x in (0, 5000) for y in (0, 5000)]
    upper = [column(f"U{x}{y}", x, y, 3000, 6000) for x in (0, 5000) for y in (0, 5000)]
    elements = weightless([*lower, slab("slab", -150, -150, 5150, 5150), *upper])
    result = Result(building(elements, *(point_load("G", one.name, 100) for one in upper)))
    assert result.values("L00", "axial") == approx(100)
    assert abs(result.values("slab")).max() == 0


def test_the_chord_rotation_of_a_cantilever():
    quake = Load(case="E", element_ids=("A",), form="point", value=(10e3, 0.0, 0.0))
    model = building([column("A", 0, 0)], quake, cases=[LoadCase(name="E", kind="seismic")])
    (span,) = Result(model).members["A"].runs[0].spans
    cracked = Concrete(fck_mpa=25).modulus_mpa * 300**4 / 12 / 2
    assert span.chord_rotation == approx((10e3 * 3000**2 / (3 * cracked), 0), rel=0.01, abs=1e-9)
    assert span.shear_span_mm[0] == 3000
