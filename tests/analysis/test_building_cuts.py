"""Spans and bays made of several elements, against the statics of the whole."""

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
    building,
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
