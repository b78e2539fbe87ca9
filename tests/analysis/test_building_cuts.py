"""Spans and bays made of several elements, against the statics of the whole."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import shapely
from pytest import approx

from renfort.analysis.decks import split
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
    slab,
    slab_steel,
    wall,
    weightless,
)


def test_a_cut_that_ends_inside_a_bay_leaves_no_slit_wherever_it_lies():
    for angle in np.linspace(0.0, 1.5, 40):
        turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        shape = shapely.Polygon(np.array([(0, 0), (6000, 0), (6000, 5000), (0, 5000)]) @ turn)
        (face,) = split(shape, [np.array([(2000.0, 0.0), (2000.0, 3000.0)]) @ turn])
        assert (face.area, face.length) == approx((6000 * 5000, 2 * (6000 + 5000)))


def on_walls(places, degrees=0, **more):
    """A slab cut at `places`, on walls at 0 and 5 m, under 10 kN/m²."""
    walls = [wall(f"W{x}", (x, 0), (x, 4000), load_bearing=True) for x in (0, 5000)]
    slabs = [slab(f"S{a}", a, 0, b, 4000, **more) for a, b in pairwise(places)]
    names = [one.name for one in slabs]
    model = building(weightless(walls + slabs), area_load("G", names, 10))
    return Result(moved(model, degrees, (0, 0, 0))), names


def greatest(result, names, action="moment"):
    return max(result.values(name, action).max() for name in names)


@pytest.mark.parametrize("cuts", [(2500,), (1500,), (1700, 3300)])
@pytest.mark.parametrize("degrees", [0, 37])
def test_a_slab_in_pieces_with_no_top_bars_is_simply_supported(cuts, degrees):
    result, names = on_walls((-100, *cuts, 5100), degrees, steel=slab_steel(["bottom"]))
    assert greatest(result, names) == approx(10 * 5**2 / 8, rel=0.03)
    assert not any(map(result.reasons, names))


@pytest.mark.parametrize("more", [{"ends": "pinned"}, {"steel": slab_steel(["bottom"])}])
def test_a_slab_in_pieces_with_eaves_turns_on_its_walls(more):
    result, names = on_walls((-500, 2500, 5500), **more)
    assert greatest(result, names) == approx(10 * (25 / 8 - 0.5**2 / 2), rel=0.03)


@pytest.mark.parametrize(
    "floor",
    [
        [slab("one", -150, -150, 3000, 5150), slab("two", 3000, -150, 6150, 5150)],
        [slab("one", -150, -150, 6150, 1000), slab("two", -150, 1000, 6150, 5150)],
        [bay()[-1], beam("joist", (3000, 150, 3000), (3000, 4850, 3000))],
        [bay()[-1], *(beam(f"J{x}", (x, 150, 3000), (x, 4850, 3000)) for x in (2000, 4000))],
    ],
    ids=["joint across", "joint along", "joist", "joists"],
)
def test_joints_and_joists_leave_a_beam_its_flange(floor):
    (run,) = Result(building([*bay()[:-1], *floor])).members["south"].runs
    b_eff = 0.2 * 4700 / 2 + 0.1 * 0.7 * 6000  # EN 1992-1-1 (5.7a)
    assert [sum(span.flange_mm) for span in run.spans] == approx([min(b_eff, 0.2 * 0.7 * 6000)])


def free_moment(result, names, direction=None):
    """The greatest sagging and the hogging at the faces, which statics ties together."""
    moments = np.concatenate([result.values(name, direction=direction) for name in names])
    return moments.max() - moments.min()


@pytest.mark.parametrize("cuts", [(2500,), (1500,), (1700, 3300)])
@pytest.mark.parametrize("degrees", [0, 37])
def test_what_weak_edges_shed_reaches_every_piece_of_a_slab(cuts, degrees):
    mats = (replace(m, area_mm2_m=60.0) if m.face == "top" else m for m in slab_steel().mats)
    steel = replace(slab_steel(), mats=tuple(mats))
    result, names = on_walls((-100, *cuts, 5100), degrees, steel=steel)
    # The bands along the free edges take a little more than the mean.
    assert 1 <= free_moment(result, names, "x") / (10 * 4.8**2 / 8) < 1.06
    assert all("end_relieved" in result.assumptions(name) for name in names)


def portal(places, backwards=(), **more):
    """A beam cut at `places`, on stiff columns at 0 and 8 m, under 20 kN/m."""
    beams = [
        beam(f"B{n}", *[(a, 0, 3000), (b, 0, 3000)][:: -1 if n in backwards else 1], **more)
        for n, (a, b) in enumerate(pairwise(places))
    ]
    legs = [column(f"C{x}", x, 0, size=(400, 400)) for x in (0, 8000)]
    names = [one.name for one in beams]
    return Result(building(weightless(legs + beams), line_load("G", names, 20))), names


@pytest.mark.parametrize("cuts", [(4000,), (2000,), (3000, 5000)])
@pytest.mark.parametrize("backwards", [(), (1,)])
def test_what_weak_ends_shed_reaches_every_piece_of_a_beam(cuts, backwards):
    result, names = portal((0, *cuts, 8000), backwards, steel=beam_steel(top=226.0))
    assert free_moment(result, names) == approx(20 * 7.6**2 / 8, rel=2e-3)
    assert all("end_relieved" in result.assumptions(name) for name in names)
    (run,) = result.members["B0"].runs
    assert [(span.start.cut, span.end.cut) for span in run.spans] == [(False, True)]


def test_redistribution_reaches_every_piece_of_a_beam():
    result, names = portal((0, 3000, 5000, 8000), steel=beam_steel(top=2000.0), redistribution=0.15)
    moments = np.concatenate([result.values(name, state="ultimate") for name in names])
    assert moments.max() - moments.min() == approx(1.35 * 20 * 7.6**2 / 8, rel=2e-3)
    assert all(result.members[name].redistributed for name in names)


def test_bars_over_the_supports_reach_a_quarter_of_the_whole_span():
    result, _ = portal((0, 4000, 8000), steel=beam_steel(extent="support"))
    (run,) = result.members["B0"].runs
    top = [(bar.start_mm, bar.end_mm) for bar in run.bars if bar.depth_mm < 250]
    assert top == [(None, 200 + 7600 / 4)]


def test_the_root_of_a_cantilever_in_two_pieces_keeps_its_moment():
    mats = tuple(replace(mat, area_mm2_m=60.0) for mat in slab_steel().mats)
    steel = replace(slab_steel(), mats=mats)
    slabs = [slab(f"S{x}", x, 0, x + 1000, 4000, steel=steel) for x in (0, 1000)]
    elements = weightless([wall("W", (0, 0), (0, 4000), load_bearing=True), *slabs])
    result = Result(building(elements, area_load("G", ["S0", "S1000"], 10)))
    assert result.values("S0", direction="x").min() == approx(-10 * 1.9**2 / 2, rel=0.08)


def test_the_pieces_of_a_slab_share_their_relief_under_patterned_loads():
    mats = (replace(m, area_mm2_m=60.0) if m.face == "top" else m for m in slab_steel().mats)
    steel = replace(slab_steel(), mats=tuple(mats))
    walls = [wall(f"W{x}", (x, 0), (x, 4000), load_bearing=True) for x in (0, 5000)]
    slabs = [
        slab("A", -100, 0, 1500, 4000, steel=steel),
        slab("B", 1500, 0, 5100, 4000, steel=steel),
    ]
    loads = area_load("G", "AB", 4), area_load("Q", "AB", 6)
    result = Result(building(weightless(walls + slabs), *loads))
    assert 1 <= free_moment(result, "AB", "x") / (10 * 4.8**2 / 8) < 1.08
