"""What walls do for the beams and slabs under and on them, against statics."""

from dataclasses import replace

import pytest
from pytest import approx

from tests.analysis.buildings import (
    Result,
    area_load,
    beam,
    beam_steel,
    building,
    column,
    line_load,
    slab,
    slab_steel,
    wall,
    weightless,
)


def bearing_wall(name, start, end, material="masonry", **more):
    made = wall(name, start, end, load_bearing=True, **more)
    return made if material == "concrete" else replace(made, material=material, concrete=None)


def transfer_beam(material, storeys=1, *more):
    """A pinned beam of 6 m under walls, the highest of which carries 10 kN/m."""
    legs = [column("A", 0, 0), column("B", 6000, 0)]
    transfer = beam("beam", (0, 0, 3000), (6000, 0, 3000), ends="pinned")
    walls = [
        bearing_wall(f"W{n}", (0, 0), (6000, 0), material, foot=3000 * n, head=3000 * n + 3000)
        for n in range(1, storeys + 1)
    ]
    elements = weightless([*legs, transfer, *walls, *more])
    return Result(building(elements, line_load("G", [f"W{storeys}"], 10)))


@pytest.mark.parametrize(("material", "storeys"), [("masonry", 1), ("unknown", 1), ("masonry", 3)])
def test_a_beam_carries_the_masonry_that_stands_on_it(material, storeys):
    result = transfer_beam(material, storeys)
    assert result.values("beam").max() == approx(10 * 6**2 / 8, rel=0.02)
    assert result.values("beam", "shear").max() == approx(10 * (3 - 0.15), rel=0.02)
    assert result.weight("G") == approx(60)
    assert "wall_does_not_span" in result.assumptions("beam")
    assert not result.reasons("beam")


def test_a_slab_carries_the_masonry_that_stands_on_it():
    walls = [bearing_wall(f"W{x}", (x, 0), (x, 1000), "concrete") for x in (0, 5000)]
    upper = bearing_wall("upper", (0, 500), (5000, 500), foot=3000, head=6000)
    elements = weightless([*walls, upper, slab("slab", -100, 0, 5100, 1000, ends="pinned")])
    result = Result(building(elements, line_load("G", ["upper"], 10)))
    assert result.values("slab", direction="x").max() == approx(10 * 5**2 / 8, rel=0.03)


def test_a_beam_under_a_concrete_wall_says_that_it_relies_on_it():
    result = transfer_beam("concrete")
    assert result.values("beam").max() < 0.2 * 10 * 6**2 / 8
    assert "wall_as_deep_beam" in result.assumptions("beam")


def test_masonry_on_masonry_goes_straight_to_the_ground():
    result = transfer_beam("masonry", 1, bearing_wall("under", (150, 0), (5850, 0), head=2500))
    assert result.values("beam").max() < 0.05 * 10 * 6**2 / 8
    assert "wall_does_not_span" not in result.assumptions("beam")


def across_walls(member, places=(0, 5000), storeys=1):
    walls = [
        bearing_wall(f"W{x}", (x, 0), (x, 4000), head=3000 * storeys, thickness=300) for x in places
    ]
    load = area_load if member.kind == "slab" else line_load
    return Result(building(weightless([*walls, member]), load("G", [member.name], 10)))


@pytest.mark.parametrize("storeys", [1, 2])
def test_brick_walls_do_not_clamp_a_slab(storeys):
    result = across_walls(slab("slab", -150, 0, 5150, 4000, steel=slab_steel()), storeys=storeys)
    assert result.values("slab").max() == approx(10 * 5**2 / 8, rel=0.03)
    assert "wall_gives_no_fixity" in result.assumptions("slab")
    assert not result.reasons("slab")


def test_brick_walls_do_not_clamp_a_beam():
    result = across_walls(beam("beam", (0, 2000, 3000), (5000, 2000, 3000), steel=beam_steel()))
    assert result.values("beam").max() == approx(10 * 5**2 / 8, rel=0.005)
    assert not result.reasons("beam")


def test_an_inner_brick_wall_is_a_knife_edge():
    result = across_walls(beam("beam", (0, 2000, 3000), (8000, 2000, 3000)), (0, 6000, 8000))
    over_wall = 10 * (6**3 + 2**3) / (8 * (6 + 2))  # three moments
    end_reaction = 10 * 6 / 2 - over_wall / 6
    # The inner wall shortens a little, which adds to the span.
    assert 1 < result.values("beam").max() / (end_reaction**2 / (2 * 10)) < 1.03


def test_fixed_ends_keep_the_restraint_of_brick_walls():
    result = across_walls(slab("slab", -150, 0, 5150, 4000, ends="fixed"))
    assert 10 * 5**2 / 24 < result.values("slab").max() < 0.7 * 10 * 5**2 / 8
    assert "wall_gives_no_fixity" not in result.assumptions("slab")


@pytest.mark.parametrize("bearing", [True, False])
def test_members_that_a_wall_relieves_say_so(bearing):
    infill = replace(
        wall("W", (150, 0), (5850, 0), head=2500, load_bearing=bearing),
        material="unknown",
        concrete=None,
    )
    frame = [column("A", 0, 0), column("B", 6000, 0), infill]
    frame.append(beam("beam", (0, 0, 3000), (6000, 0, 3000), ends="pinned"))
    result = Result(building(weightless(frame), line_load("G", ["beam"], 10)))
    assert (result.values("beam").max() == approx(10 * 6**2 / 8, rel=1e-3)) != bearing
    assert ("rests_on_wall" in result.assumptions("beam")) == bearing
    assert ("shares_load_with_wall" in result.assumptions("A")) == bearing


@pytest.mark.parametrize(("material", "braced"), [("concrete", True), ("masonry", False)])
def test_struts_brace_no_storey(material, braced):
    corners = [(0, 0), (6000, 0), (6000, 6000), (0, 6000)]
    frame = [column(f"C{n}", x, y, head=6000, size=(250, 250)) for n, (x, y) in enumerate(corners)]
    for n, (a, b) in enumerate(zip(corners, corners[1:] + corners[:1], strict=True)):
        frame += [beam(f"B{n}-{z}", (*a, z), (*b, z)) for z in (3000, 6000)]
        frame.append(bearing_wall(f"W{n}", a, b, material, foot=3000, head=5500))
    (run,) = Result(building(frame)).members["C0"].runs
    assert [span.braced for span in run.spans] == [False, braced]
    # EN 1992-1-1 (5.15) and (5.16): shorter than the clear height only where it is braced.
    assert (max(run.spans[1].effective_length_mm) < 2500) == braced


@pytest.mark.parametrize(("lower_kn_m", "hangs"), [(30, True), (5, False)])
def test_no_beam_hangs_from_masonry(lower_kn_m, hangs):
    """Like beams that are tied share alike, so the tie pulls where the lower has more load."""
    legs = [column("A", 0, 0, head=6000), column("B", 6000, 0, head=6000)]
    beams = [beam(f"B{z}", (0, 0, z), (6000, 0, z), ends="pinned") for z in (3000, 6000)]
    infill = bearing_wall("W", (150, 0), (5850, 0), foot=3000, head=5500)
    loads = line_load("G", ["B6000"], 20), line_load("Q", ["B3000"], lower_kn_m)
    result = Result(building(weightless([*legs, *beams, infill]), *loads))
    assert result.reasons("B3000") == ({"hangs_from_masonry"} if hangs else set())
    assert not result.reasons("B6000")
