"""Beams and frames through `analyse`, against closed forms."""

from dataclasses import replace

import pytest
from pytest import approx

from renfort.reinforcement import Bar, Reinforcement
from tests.analysis.buildings import (
    Result,
    beam,
    beam_steel,
    building,
    column,
    line_load,
    point_load,
    wall,
    weightless,
)

KNIFE = {"size": (4000, 10)}  # a support that is stiff vertically, and restrains next to nothing


def portal(gap=0, **more):
    return [
        column("A", 0, 0),
        column("B", 6000, 0),
        beam("beam", (150 + gap, 0, 3000), (5850 - gap, 0, 3000), **more),
    ]


def continuous(spans, one_element=True, **more):
    legs = [column(f"C{i}", 6000 * i, 0, head=2500, **KNIFE) for i in range(spans + 1)]
    cuts = [(0, spans)] if one_element else [(i, i + 1) for i in range(spans)]
    beams = [beam(f"B{a}", (6000 * a, 0, 3000), (6000 * b, 0, 3000), **more) for a, b in cuts]
    stiff = [replace(leg, material="steel", concrete=None) for leg in legs]
    return weightless(stiff + beams)


@pytest.mark.parametrize("gap", [-300, -150, 0, 20, 100])
def test_a_pinned_beam_spans_between_the_axes_across_gaps_and_overlaps(gap):
    result = Result(building(weightless(portal(gap, ends="pinned")), point_load("G", "beam", 100)))
    assert result.values("beam").max() == approx(100 * 6 / 4, rel=1e-3)
    assert result.weight("G") == approx(100)
    (span,) = result.members["beam"].runs[0].spans
    assert (span.start.position_mm, span.start.width_mm) == (-150 - gap, 300)


def test_a_portal_matches_the_closed_form():
    result = Result(building(weightless(portal()), point_load("G", "beam", 100)))
    k = (500 / 300) ** 3 * 2750 / 6000
    corner = 100 * 6 / (4 * (k + 2))
    assert result.values("beam").max() == approx(150 - corner, rel=5e-3)
    assert result.values("beam").min() == approx(-corner + 50 * 0.15, rel=2e-2)
    assert result.values("A", "axial").max() == approx(50, rel=1e-3)


def test_two_spans_hog_by_an_eighth():
    result = Result(building(continuous(2), line_load("G", ["B0"], 10)))
    assert result.values("B0").min() == approx(-10 * 36 / 8, rel=1e-2)
    assert result.values("B0").max() == approx(9 / 128 * 10 * 36, rel=5e-3)


@pytest.mark.parametrize("one_element", [True, False])
def test_imposed_load_is_placed_span_by_span(one_element):
    """Three equal spans: 0.101 q l² with the outer ones loaded, -0.117 with two adjacent."""
    names = ["B0"] if one_element else ["B0", "B1", "B2"]
    result = Result(building(continuous(3, one_element), line_load("Q", names, 10)))
    assert result.values("B0").max() == approx(0.10125 * 360, rel=5e-3)
    assert result.values("B0").min() == approx(-7 / 60 * 360, rel=1e-2)
    assert result.weight("Q") == approx(180)


def test_redistribution_lowers_the_ultimate_support_moment_and_raises_the_span():
    elements = continuous(2, redistribution=0.15, steel=beam_steel())
    result = Result(building(elements, line_load("G", ["B0"], 10)))
    load, support = 13.5, 0.85 * 13.5 * 36 / 8
    reaction = load * 3 - support / 6
    assert result.values("B0", state="ultimate").min() == approx(-support, rel=1e-2)
    assert result.values("B0", state="ultimate").max() == approx(reaction**2 / 2 / load, rel=5e-3)
    assert result.values("B0").min() == approx(-45, rel=1e-2)
    assert result.members["B0"].redistributed


@pytest.mark.parametrize(
    "steel",
    [beam_steel(top=0), beam_steel(start_mm=20.0, end_mm=5680.0)],
    ids=["none", "unanchored"],
)
def test_an_end_with_no_anchored_top_steel_is_released(steel):
    result = Result(building(weightless(portal(steel=steel)), point_load("G", "beam", 100)))
    assert result.values("beam").max() == approx(150, rel=1e-3)
    assert "end_released" in result.assumptions("beam")
    assert not result.reasons("beam")


def test_weak_top_steel_sheds_moment_into_the_span():
    load = point_load("G", "beam", 200)
    weak = Result(building(weightless(portal(steel=beam_steel(top=100.0))), load))
    moments = weak.values("beam", state="ultimate")
    assert 0 < -moments.min() < 100 * 435 * 0.9 * 450 / 1e6
    assert moments.max() - moments.min() == approx(1.35 * 200 * 5.7 / 4, rel=2e-3)
    assert "end_relieved" in weak.assumptions("beam")
    fixed = Result(building(weightless(portal(steel=beam_steel(top=100.0), ends="fixed")), load))
    assert fixed.values("beam", state="ultimate").min() < 3 * moments.min()


def test_a_cantilever_is_never_released():
    elements = [
        column("A", 0, 0),
        beam("arm", (150, 0, 3000), (2150, 0, 3000), steel=beam_steel(top=0)),
    ]
    result = Result(building(weightless(elements), line_load("G", ["arm"], 10)))
    assert result.values("arm").min() == approx(-20, rel=1e-3)
    assert result.reasons("arm") == {"tension_face_bare"}
    assert result.members["arm"].runs[0].spans[0].end.kind == "free"


def test_a_cantilever_needs_no_bottom_bars():
    arm = beam("arm", (150, 0, 3000), (2150, 0, 3000), steel=beam_steel(bottom=0))
    assert not Result(building([column("A", 0, 0), arm])).reasons("arm")


def test_a_span_without_bottom_bars_is_named_until_the_user_says_none():
    bars = (Bar(area_mm2=900.0, diameter_mm=20.0, depth_mm=450.0, start_mm=0.0, end_mm=6200.0),)
    steel = beam_steel(bottom=0)
    steel = replace(steel, bars=steel.bars + bars)
    load = line_load("G", ["B0"], 10)
    assert Result(building(continuous(2, steel=steel), load)).reasons("B0") == {"tension_face_bare"}
    stated = replace(steel, stated_none=("bottom",))
    assert not Result(building(continuous(2, steel=stated), load)).reasons("B0")


def test_bars_over_the_supports_get_their_ends():
    result = Result(building(continuous(2, steel=beam_steel(extent="support"))))
    top = [(b.start_mm, b.end_mm) for b in result.members["B0"].runs[0].bars if b.depth_mm < 100]
    assert top == [
        (None, approx(1502, abs=1)),
        approx((4498, 7502), abs=1),
        (approx(10498, abs=1), None),
    ]


@pytest.mark.parametrize("top", [3000, 3500], ids=["framed in", "laid on top"])
def test_a_secondary_beam_loads_the_main_ones_and_does_not_twist_them(top):
    legs = [column(f"C{x}{y}", x, y) for x in (0, 6000) for y in (0, 4000)]
    mains = [beam(f"M{y}", (150, y, 3000), (5850, y, 3000), ends="pinned") for y in (0, 4000)]
    reach = 150 if top == 3000 else -150
    joist = beam("joist", (3000, reach, top), (3000, 4000 - reach, top))
    result = Result(building(weightless([*legs, *mains, joist]), point_load("G", "joist", 40)))
    assert result.values("joist").max() == approx(40, rel=5e-3)
    assert result.values("M0").max() == approx(20 * 6 / 4, rel=5e-3)
    assert result.members["M0"].runs[0].forces["ultimate"].torsion is None
    assert result.members["M0"].carries_others and not result.members["joist"].carries_others
    assert not result.members["joist"].runs[0].spans[0].start.direct
    assert len(result.members["M0"].runs[0].spans) == 1


def test_torsion_that_equilibrium_needs_is_passed_on():
    arm = beam("arm", (3000, 150, 3000), (3000, 1500, 3000))
    result = Result(building(weightless([*portal(), arm]), point_load("G", "arm", 20, 1350.0)))
    assert abs(result.values("beam", "torsion")).max() == approx(20 * 1.5 / 2, rel=5e-3)


def test_a_transfer_beam_carries_its_column():
    elements = [*portal(ends="pinned"), column("upper", 2000, 0, 3000, 6000)]
    result = Result(building(weightless(elements), point_load("G", "upper", 90)))
    assert result.values("beam").max() == approx(90 * 2 * 4 / 6, rel=2e-3)
    assert result.reaction("G", "A") == approx(60, rel=2e-3)
    assert not result.reasons("upper")


def test_a_sloping_beam():
    elements = [
        column("A", 0, 0, head=2700),
        column("B", 6000, 0, head=4700),
        beam("rafter", (0, 0, 3000), (6000, 0, 5000), ends="pinned"),
    ]
    result = Result(building(weightless(elements), point_load("G", "rafter", 60)))
    assert result.values("rafter").max() == approx(60 * 6 / 4, rel=5e-3)


def test_a_beam_set_off_the_column_axis_bends_the_column():
    elements = [
        *(column(name, x, 0, size=(700, 300)) for name, x in (("A", 0), ("B", 6000))),
        beam("beam", (150, 200, 3000), (5850, 200, 3000), ends="pinned"),
    ]
    result = Result(building(weightless(elements), point_load("G", "beam", 100)))
    assert abs(result.values("A", "moment_minor")).max() == approx(50 * 0.2, rel=5e-3)


def test_a_lone_beam_is_held_as_its_ends_say():
    for ends, moment in (("pinned", 45), ("fixed", 15)):
        lone = beam("beam", (0, 0, 0), (6000, 0, 0), ends=ends, steel=Reinforcement())
        result = Result(building(weightless([lone]), line_load("G", ["beam"], 10)))
        assert result.values("beam").max() == approx(moment, rel=1e-3)


def test_a_beam_spans_between_the_walls_that_it_is_built_into():
    walls = [wall(f"W{x}", (x, -2000), (x, 2000), head=4000, load_bearing=True) for x in (0, 6000)]
    lintel = beam("beam", (50, 0, 3000), (5950, 0, 3000), ends="pinned")
    result = Result(building(weightless([*walls, lintel]), point_load("G", "beam", 100)))
    assert result.values("beam").max() == approx(150, rel=1e-3)
    assert result.members["beam"].runs[0].spans[0].start.width_mm == 200


def test_frames_on_either_side_of_a_movement_joint_stay_apart():
    other = [
        column("C", 6330, 0),
        column("D", 12_000, 0),
        beam("other", (6480, 0, 3000), (11_850, 0, 3000)),
    ]
    result = Result(building(weightless([*portal(), *other]), point_load("G", "beam", 100)))
    assert result.reaction("G", "C") == 0


def test_a_span_made_of_two_elements_is_one():
    halves = [beam(f"H{x}", (x, 0, 3000), (x + 2840, 0, 3000)) for x in (150, 3010)]
    whole = Result(building(weightless(portal()), point_load("G", "beam", 100, 1000.0)))
    split = Result(
        building(weightless([*portal()[:2], *halves]), point_load("G", "H150", 100, 1000.0))
    )
    assert split.values("H150").max() == approx(whole.values("beam").max(), rel=1e-3)
    assert split.members["H150"].runs[0].spans[0].end.kind == "continuous"
