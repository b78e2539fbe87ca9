"""Slabs, walls and their loads through `analyse`."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from renfort.loads import Load, LoadCase
from renfort.materials import Concrete
from renfort.notes import Note
from renfort.reinforcement import Mat
from renfort.shapes import Frame
from tests.analysis.buildings import (
    Result,
    area_load,
    bay,
    beam,
    beam_steel,
    building,
    column,
    line_load,
    moved,
    point_load,
    slab,
    slab_steel,
    wall,
    weightless,
)
from tests.rules.members import assess, check, states


def room(size=5000, **more):
    corners = [(0, 0), (size, 0), (size, size), (0, size)]
    ends = zip(corners, corners[1:] + corners[:1], strict=True)
    walls = [wall(f"W{i}", a, b, load_bearing=True) for i, (a, b) in enumerate(ends)]
    return [*walls, slab("slab", -100, -100, size + 100, size + 100, **more)]


def test_self_weight_is_counted_once():
    result = Result(building(bay()))
    slab_m3, columns_m3 = 6.3 * 5.3 * 0.2, 4 * 0.09 * 2.8
    beams_m3 = 2 * (5.7 + 4.7) * 0.3 * 0.3
    assert result.weight("self weight") == approx(25 * (slab_m3 + columns_m3 + beams_m3), rel=1e-4)


@pytest.mark.parametrize("edge", [-150, 0, 150, 200], ids=["outer", "axis", "inner", "gap"])
def test_all_of_an_area_load_arrives_wherever_the_slab_stops(edge):
    floor = slab("slab", edge, edge, 6000 - edge, 5000 - edge, holes=[(2000, 2000, 3000, 3000)])
    result = Result(building([*bay()[:-1], floor], area_load("Q", ["slab"], 5)))
    area = (6 - edge / 500) * (5 - edge / 500) - 1
    area += 2 * (5.7 + 4.7) * 0.15 if edge >= 150 else 0.0  # the bare tops of the beams
    assert result.weight("Q") == approx(5 * area, rel=1e-4)
    assert not any(result.reasons(name) for name in result.members)


def test_regions_points_and_paths_arrive():
    region = ((1000.0, -900.0), (3000.0, -900.0), (3000.0, 2000.0), (1000.0, 2000.0))
    loads = (
        area_load("Q", ["slab"], 10, region=region),
        point_load("G", "slab", 12, 1650.0, 2650.0),
        line_load("G", ["slab"], 4, path=((1500.0, 1000.0), (1500.0, 4000.0))),
    )
    result = Result(building(bay(), *loads))
    assert result.weight("Q") == approx(10 * 2 * 2.15, rel=1e-4)
    assert result.weight("G") == approx(24, rel=1e-4)
    assert result.reaction("G", "C0") == approx(24 * 0.75 / 2, rel=0.03)


def test_a_square_slab_on_walls_matches_plate_theory():
    """0.0442 q a² at the middle for ν = 0.2; Wood and Armer add a little on the diagonals."""
    result = Result(building(weightless(room(ends="pinned")), area_load("G", ["slab"], 10)))
    middle = [
        np.interp(2600, run.position_mm, run.forces["characteristic"].moment.max(axis=0))
        for run in result.members["slab"].runs
        if run.band_mm[0] <= 2600 <= run.band_mm[1]
    ]
    assert max(middle) / 1e6 == approx(0.0442 * 250, rel=0.06)


def test_a_slab_with_no_top_steel_is_released_and_does_not_hog():
    elements = bay(5000, 5000, {"steel": slab_steel(["bottom"])}, steel=beam_steel())
    result = Result(building(weightless(elements), area_load("G", ["slab"], 10)))
    # Between the Rankine-Grashof strips, q a² / 16, and the peak of a torsionless plate.
    assert 250 / 16 < result.values("slab").max() < 0.0772 * 250
    assert result.values("slab").min() > -0.5
    assert {"edge_released", "no_corner_restraint"} <= result.assumptions("slab")
    assert not result.reasons("slab")


def test_a_one_way_slab_gives_its_whole_load_to_two_beams():
    elements = [e for e in bay(6000, 3000, ends="pinned")[:-1] if e.name not in ("west", "east")]
    floor = slab("slab", 0, 0, 6000, 3000, ends="pinned", one_way="y")
    result = Result(building(weightless([*elements, floor]), area_load("G", ["slab"], 10)))
    assert result.values("slab", direction="y").max() == approx(10 * 9 / 8, rel=0.04)
    assert result.values("south").max() == approx(15 * 36 / 8, rel=0.03)


def test_the_effective_flange_and_its_bars():
    result = Result(building(bay(slab_more={"steel": slab_steel()}, steel=beam_steel())))
    run = result.members["south"].runs[0]
    assert run.spans[0].flange_mm == (0, approx(min(0.2 * 2350 + 0.1 * 4200, 0.2 * 4200), abs=1))
    assert run.spans[0].flange_thickness_mm == 200
    (bar,) = run.flange_bars
    assert (bar.area_mm2, bar.depth_mm) == (approx(754 * 0.2 * 0.3 * 6, rel=1e-3), 35)


def test_a_balcony_keeps_its_root_and_twists_its_beam():
    frame = [column("A", 0, 0), column("B", 4000, 0), beam("beam", (150, 0, 3000), (3850, 0, 3000))]
    balcony = slab("slab", 300, 150, 3700, 1650, steel=slab_steel(["bottom"]))
    result = Result(building(weightless([*frame, balcony]), area_load("G", ["slab"], 10)))
    assert result.values("slab", direction="y").min() < -10 * 1.5**2 / 2 * 0.97
    assert "tension_face_bare" in result.reasons("slab")
    assert abs(result.values("beam", "torsion")).max() == approx(51 * 0.9 / 2, rel=0.03)


def test_a_flat_slab_is_punched_by_its_columns():
    legs = [column(f"C{i}{j}", 5000 * i, 5000 * j, head=2800) for i in range(3) for j in range(3)]
    floor = slab(
        "slab", -150, -150, 10150, 10150, holes=[(4850, 4850, 5150, 5150)], steel=slab_steel()
    )
    result = Result(building(weightless([*legs, floor]), area_load("G", ["slab"], 10)))
    points = result.members["slab"].punching
    (inner,) = [point for point in points if point.position == "interior"]
    assert len(points) == 9
    assert inner.forces["ultimate"] / 1e3 == approx(1.35 * result.reaction("G", "C11"), rel=0.03)
    assert (inner.area_mm2_m, inner.depth_mm) == ((754, 754), (165, 165))


def test_mats_become_the_bars_of_the_strips_that_they_cover():
    region = ((500.0, 0.0), (4000.0, 0.0), (4000.0, 2650.0), (500.0, 2650.0))
    extra = Mat(
        face="bottom",
        direction="x",
        area_mm2_m=300.0,
        diameter_mm=8.0,
        spacing_mm=None,
        depth_mm=160.0,
        region=region,
        hook_end_mm=80.0,
    )
    steel = replace(slab_steel(), mats=(*slab_steel().mats, extra))
    runs = Result(building(bay(slab_more={"steel": steel}))).members["slab"].runs
    found = [(run.band_mm, bar) for run in runs for bar in run.bars if bar.diameter_mm == 8]
    covered = sum(bar.area_mm2 * (band[1] - band[0]) for band, bar in found)
    assert covered == approx(300 * (2650 - min(band[0] for band, _ in found)), rel=5e-3)
    assert {(bar.start_mm, bar.end_mm, bar.hook_end_mm) for _, bar in found} == {(500, 4000, 80)}


def test_a_partition_weighs_on_its_beam_and_props_nothing():
    frame = [
        column("A", 0, 0),
        column("B", 6000, 0),
        beam("beam", (0, 0, 3000), (6000, 0, 3000), ends="pinned"),
    ]
    walls = [
        wall("under", (150, 0), (5850, 0), 0, 2500),
        wall("over", (0, 0), (6000, 0), 3000, 5000),
    ]
    result = Result(building(weightless(frame) + walls))
    assert result.values("beam").max() == approx(10 * 36 / 8, rel=5e-3)
    assert result.weight("self weight") == approx(60 + 25 * 0.2 * 2.5 * 5.7, rel=1e-4)
    assert "under" in result.warnings["walls_not_bearing"]


def test_a_covering_and_its_load_come_down_on_the_slab():
    roof = replace(
        slab("roof", 0, 0, 6000, 5000, 3100, 100, unit_weight_kn_m3=10.0), use="covering"
    )
    result = Result(building([*weightless(bay()), roof], area_load("G", ["roof"], 2)))
    assert result.weight("self weight") == approx(30, rel=1e-4)
    assert result.reaction("G", "C0") == approx(15, rel=5e-3)
    assert result.reasons("roof") == {"not_structural"}
    assert "carries_covering" in result.assumptions("slab")


def test_a_slab_on_the_ground_is_a_support_and_its_load_a_reaction():
    elements = [*bay(), slab("ground", -500, -500, 6500, 5500, top=0)]
    result = Result(building(elements, area_load("Q", ["ground"], 5)))
    assert result.reasons("ground") == {"on_ground"} and not result.members["ground"].runs
    assert result.reaction("Q", "ground") == result.weight("Q") == approx(5 * 42)


def test_a_suspended_ground_floor_spans_between_its_ground_beams():
    strips = [
        replace(beam(f"F{y}", (0, y, -200), (6000, y, -200)), use="foundation") for y in (0, 3000)
    ]
    floor = slab("slab", 0, 0, 6000, 3000, top=0, on_ground=False)
    result = Result(building(weightless([*strips, floor]), area_load("G", ["slab"], 10)))
    assert result.values("slab", direction="y").max() == approx(10 * 9 / 8, rel=0.06)


def test_a_storey_force_is_shared_by_the_columns():
    wind = Load(case="W", storey="First", form="point", value=(40e3, 0.0, 0.0))
    result = Result(building(weightless(bay()), wind, cases=[LoadCase(name="W", kind="wind")]))
    assert result.cases["W"].reactions_kn == approx((-40, 0, 0), abs=0.01)
    assert abs(result.values("C0", "shear")).max() == approx(10, rel=0.01)


def test_moving_and_turning_a_building_changes_no_force():
    partition = wall("partition", (1000, 700), (4000, 3900), 3000, 5500)
    elements = [*bay(slab_more={"steel": slab_steel()}, steel=beam_steel()), partition]
    model = building(elements, area_load("Q", ["slab"], 5))
    here, there = Result(model), Result(moved(model, 37.0, np.array([8.9e7, -1.1e8, 2.5e6])))
    for name in here.members:
        for action in ("moment", "shear"):
            a, b = (result.values(name, action, "ultimate") for result in (here, there))
            assert (a.min(), a.max()) == approx((b.min(), b.max()), abs=0.005 * abs(a).max())


def test_columns_reach_a_slab_through_its_drop_panels():
    corners = [(x, y) for x in (0, 5000) for y in (0, 5000)]
    legs = [column(f"C{x}{y}", x, y, head=2600) for x, y in corners]
    drops = [slab(f"D{x}{y}", x - 600, y - 600, x + 600, y + 600, 2800) for x, y in corners]
    result = Result(building([*legs, *drops, slab("slab", -600, -600, 5600, 5600)]))
    concrete_m3 = 4 * (0.09 * 2.6 + 1.44 * 0.2) + 6.2**2 * 0.2
    assert result.weight("self weight") == approx(25 * concrete_m3, rel=1e-4)
    assert not result.reasons("slab") and result.reasons("D00") == {"lies_on_slab"}


def test_a_pitched_slab_on_rafters():
    cosine, sine = 0.8, 0.6
    roof = slab("slab", 0, 0, 5000, 3000)
    frame = Frame((0.0, 0.0, 3000.0), (cosine, 0.0, sine), (0.0, 1.0, 0.0), (-sine, 0.0, cosine))
    legs = [column(f"C{x}{y}", x, y, head=2700 + 0.75 * x) for x in (0, 4000) for y in (0, 3000)]
    rafters = [beam(f"R{y}", (0, y, 3000), (4000, y, 6000), ends="pinned") for y in (0, 3000)]
    elements = weightless([*legs, *rafters, replace(roof, frame=frame)])
    result = Result(building(elements, area_load("G", ["slab"], 4)))
    assert result.weight("G") == approx(60, rel=1e-4)
    assert not any(result.reasons(name) for name in result.members)
    assert result.values("slab", direction="y").max() == approx(4 * cosine * 9 / 8, rel=0.15)


def test_a_slab_set_down_is_carried_by_the_same_beams():
    sunken = slab("slab", 150, 150, 5850, 4850, top=2400, thickness=150)
    deep = bay(size=(300, 800))[:-1]
    beside = [column(f"E{y}", 12_000, y) for y in (0, 5000)]
    upper = slab("upper", 6000, -150, 12_150, 5150)
    elements = weightless([*deep, *beside, upper, sunken])
    result = Result(building(elements, area_load("G", ["slab"], 10)))
    assert result.weight("G") == approx(10 * 5.7 * 4.7, rel=1e-4)
    assert not any(result.reasons(name) for name in result.members)
    assert 0.04 * 250 < result.values("slab").max() < 250 / 8


def test_a_beam_is_as_stiff_drawn_under_its_slab_as_drawn_through_it():
    def frame(top, depth):
        web = beam("beam", (0, 0, top), (6000, 0, top), (300, depth))
        legs = [column(f"C{x}", x, 0, size=(400, 400)) for x in (0, 6000)]
        elements = weightless([*legs, web, slab("slab", -200, -600, 6200, 600)])
        return Result(building(elements, line_load("G", ["beam"], 10)))

    through, under = frame(3000, 500), frame(2800, 300)
    for name in ("beam", "C0"):
        assert under.values(name) == approx(through.values(name), rel=0.005, abs=0.02)
    # A portal with fixed feet. The tee is 1200 × 200 on 300 × 300.
    k = (5.566e9 / 6000) / (400**4 / 12 / 2900)
    assert under.values("beam").max() == approx(10 * 6**2 * (1 / 8 - 1 / (6 * (2 + k))), rel=0.02)


def under_a_slab(stated=True, name="beam", **slab_changes):
    """A beam 500 deep with its slab, drawn 300 deep under it, with 603 mm² on each face."""
    steel = beam_steel(603.0, 603.0, height=300.0)
    web = beam("beam", (0, 0, 2800), (6000, 0, 2800), (300, 300), steel=steel)
    web = replace(web, name=name, sources={"top": Note("survey", "", "")} if stated else {})
    floor = replace(slab("slab", -200, -600, 6200, 600), **slab_changes)
    legs = [column(f"C{x}", x, 0, size=(800, 400)) for x in (0, 6000)]
    result = Result(building([*legs, web, floor], line_load("G", ["beam"], 10)))
    return result.members["beam"], result.assumptions("beam")


def resistance_to(one, sign):
    """kNm, under a constant moment of that sign."""
    (run,) = one.runs
    run = replace(run, forces=states(np.full(len(run.position_mm), sign * 50e6)))
    return check(assess(replace(one, runs=(run,))), "flexure").resistance


PULL_KN = 603 * 500 / 1.15 / 1000
HALF_BLOCK_M = PULL_KN / (300 * 25 / 1.5) / 2  # in the web


def test_top_bars_stated_for_a_beam_under_its_slab_lie_in_the_slab():
    one, assumptions = under_a_slab()
    assert sorted(bar.depth_mm for bar in one.runs[0].bars) == [-150, 250]
    assert resistance_to(one, -1) == approx(PULL_KN * (0.45 - HALF_BLOCK_M), rel=0.03)
    assert resistance_to(one, 1) == approx(PULL_KN * 0.45, rel=0.05)
    assert "top_bars_in_slab" in assumptions


@pytest.mark.parametrize(
    "sign", [{"name": "Poutre préfabriquée"}, {"concrete": Concrete(fck_mpa=30)}]
)
def test_top_bars_of_a_beam_cast_apart_get_the_worse_depth_in_each_sense(sign):
    one, assumptions = under_a_slab(**sign)
    assert resistance_to(one, -1) == approx(PULL_KN * (0.25 - HALF_BLOCK_M), rel=0.05)
    assert resistance_to(one, 1) == approx(PULL_KN * 0.45, rel=0.03)
    assert "top_bars_depth_unknown" in assumptions


def test_modelled_bars_under_a_slab_count_where_they_are():
    one, assumptions = under_a_slab(stated=False)
    assert resistance_to(one, 1) == approx(PULL_KN * (0.45 + 0.25), rel=0.07)
    assert not {"top_bars_in_slab", "top_bars_depth_unknown"} & assumptions


@pytest.mark.parametrize(("top", "area"), [(3000, 6 * 5 - 4 * 0.15**2), (2700, 5.7 * 4.7)])
@pytest.mark.parametrize("degrees", [0, 37])
def test_a_slab_between_beams_loads_their_tops_unless_they_are_upstands(top, area, degrees):
    elements = [*bay()[:-1], slab("slab", 150, 150, 5850, 4850, top=top)]
    model = building(elements, area_load("Q", ["slab"], 5))
    result = Result(moved(model, degrees, (0, 0, 0)))
    assert result.weight("Q") == approx(5 * area, rel=1e-4)
    assert ("load_to_beam_axes" in result.assumptions("slab")) == (top == 3000)


def test_the_top_of_a_beam_is_not_loaded_twice():
    beams = [beam(f"B{x}", (x, 0, 3000), (x, 4000, 3000)) for x in (0, 4000, 8000)]
    legs = [column(f"C{x}{y}", x, y, head=2500) for x in (0, 4000, 8000) for y in (0, 4000)]
    slabs = [slab("over", 0, 0, 4150, 4000), slab("beside", 4150, 0, 8000, 4000)]
    result = Result(building([*legs, *beams, *slabs], area_load("Q", ["over", "beside"], 5)))
    assert result.weight("Q") == approx(5 * 8 * 4, rel=1e-4)
