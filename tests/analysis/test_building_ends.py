"""What happens at the ends of members: overhangs, shared concrete, anchorage and the envelope."""

from dataclasses import replace

import pytest
from pytest import approx

from renfort.reinforcement import Bar, Reinforcement
from renfort.rules.conclusion import envelope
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
from tests.rules.members import assess, bars


def on_columns(overhang, head=2500, **more):
    legs = [column("A", 0, 0, head=head), column("B", 6000, 0, head=head)]
    return [*legs, beam("beam", (-overhang, 0, 3000), (6000 + overhang, 0, 3000), **more)]


def loaded(elements):
    return Result(building(weightless(elements), line_load("G", ["beam"], 10)))


def test_the_envelope_reaches_the_axes_of_the_supports():
    forces = envelope(loaded(on_columns(0, ends="pinned")).members["beam"])
    assert (forces.moment_max_knm, forces.shear_max_kn) == approx((13.5 * 4.5, 13.5 * 3), rel=1e-3)
    assert forces.moment_min_knm == 0


@pytest.mark.parametrize("along_y", [False, True])
def test_the_corner_of_a_portal_shows_in_the_envelopes_in_either_plane(along_y):
    x, y = (0, 6000) if along_y else (6000, 0)
    frame = [column("A", 0, 0), column("B", x, y), beam("beam", (0, 0, 3000), (x, y, 3000))]
    members = loaded(frame).members
    corner = 13.5 * 36 / (6 * ((500 / 300) ** 3 * 2750 / 6000 + 2))
    leg = envelope(members["A"])
    assert envelope(members["beam"]).moment_min_knm == approx(-corner, rel=5e-3)
    assert envelope(members["beam"]).axial_max_kn == approx(1.5 * corner / 2.75, rel=1e-2)
    assert max(leg.moment_max_knm, -leg.moment_min_knm) == approx(corner, rel=5e-3)


def test_concrete_shared_with_columns_does_not_lighten_the_span():
    result = Result(building(on_columns(0, head=3000, ends="pinned")))
    assert result.values("beam").max() == approx(3.75 * (36 / 8 - 0.15**2 / 2), rel=1e-3)
    assert result.weight("self weight") == approx(25 * (0.15 * 5.7 + 2 * 0.09 * 3), rel=1e-3)


@pytest.mark.parametrize("more", [{"ends": "pinned"}, {"steel": beam_steel(top=0)}])
def test_a_stub_past_the_support_does_not_undo_a_hinge(more):
    result = loaded(on_columns(400, **more))
    assert result.values("beam").max() == approx(45, rel=1e-3)
    assert not result.reasons("beam")


def test_a_pinned_beam_with_overhangs_turns_on_its_columns():
    result = loaded(on_columns(2000, ends="pinned"))
    assert result.values("beam").max() == approx(45 - 10 * 2**2 / 2, rel=1e-3)
    assert envelope(result.members["A"]).moment_max_knm == 0


@pytest.mark.parametrize("more", [{"ends": "pinned"}, {"steel": slab_steel(["bottom"])}])
def test_a_slab_with_eaves_turns_on_its_walls(more):
    walls = [wall(f"W{x}", (x, 0), (x, 4000), load_bearing=True) for x in (0, 5000)]
    elements = weightless([*walls, slab("slab", -500, 0, 5500, 4000, **more)])
    result = Result(building(elements, area_load("G", ["slab"], 10)))
    assert result.values("slab").max() == approx(10 * (25 / 8 - 0.5**2 / 2), rel=0.03)
    assert not result.reasons("slab")


def test_stated_ends_do_not_turn_idle_walls_into_supports():
    walls = [wall(f"W{x}", (x, -1000), (x, 1000), head=2500) for x in (0, 6000)]
    result = loaded([*walls, beam("beam", (0, 0, 3000), (6000, 0, 3000), ends="pinned")])
    assert result.reasons("beam") == {"floating"}


@pytest.mark.parametrize(
    ("overhang", "start", "unknown"),
    [(-150, 30, True), (-150, -250, False), (-150, 900, False), (150, 300, False)],
)
def test_bars_drawn_only_as_far_as_the_beam_say_nothing_of_anchorage(overhang, start, unknown):
    bar = Bar(area_mm2=942.0, diameter_mm=20.0, depth_mm=450.0, start_mm=float(start))
    steel = replace(beam_steel(), bars=(bar,))
    result = loaded(on_columns(overhang, head=3000, steel=steel))
    assert ("anchorage_not_modelled" in result.reasons("beam")) == unknown


@pytest.mark.parametrize("more", [{"ends": "pinned"}, {"steel": slab_steel(["bottom"])}])
def test_a_flat_slab_with_loose_edges_does_not_bend_its_columns(more):
    legs = [column(f"C{x}{y}", x, y, head=2800) for x in (0, 5000) for y in (0, 5000)]
    elements = weightless([*legs, slab("slab", 0, 0, 5000, 5000, **more)])
    result = Result(building(elements, area_load("G", ["slab"], 10)))
    assert abs(result.values("C00")).max() == 0
    assert result.values("slab").max() > 10 * 5**2 / 8  # the mean across mid-span, by statics


@pytest.mark.parametrize(
    ("hook", "status"), [(300.0, "adequate"), (20.0, "inadequate"), (0.0, "not_assessed")]
)
def test_on_assumed_supports_hooks_alone_anchor_the_bars(hook, status):
    ends = {"start_mm": 30.0, "end_mm": 5970.0, "hook_start_mm": hook, "hook_end_mm": hook}
    steel = replace(beam_steel(), bars=(bars(3, 20, 450.0, **ends),))
    lone = weightless([beam("beam", (0, 0, 3000), (6000, 0, 3000), steel=steel, ends="pinned")])
    result = Result(building(lone, line_load("G", ["beam"], 15)))
    # The chord pulls V / 2 = 30 kN, and 807 mm anchor 410 kN: a hook needs 60 mm.
    assert assess(result.members["beam"]).status == status
    assert ("hooks_on_assumed_supports" in result.assumptions("beam")) == bool(hook)
    assert result.values("beam").max() == approx(15 * 6**2 / 8, rel=1e-3)


@pytest.mark.parametrize(("short", "reasons"), [(30.0, set()), (600.0, {"tension_face_bare"})])
def test_the_cover_at_a_free_edge_is_no_bare_face(short, reasons):
    """Beside a wall's end, twisting puts a strip's greatest moment on the very edge."""
    walls = [wall(f"W{x}", (x, 0), (x, 4000), load_bearing=True) for x in (0, 5000)]
    region = ((0.0, short), (6700.0, short), (6700.0, 4000 - short), (0.0, 4000 - short))
    mats = [replace(m, region=region) if m.direction == "y" else m for m in slab_steel().mats]
    floor = slab("slab", -100, 0, 6600, 4000, steel=Reinforcement(mats=tuple(mats)))
    result = Result(building([*walls, floor], area_load("Q", ["slab"], 3)))
    assert result.reasons("slab") == reasons
    assert (assess(result.members["slab"]).status == "adequate") == (not reasons)


@pytest.mark.parametrize(("top", "told"), [(100.0, True), (942.0, False)])
def test_a_span_that_leans_on_a_weak_neighbour_says_so(top, told):
    onward = beam("next", (6000, 0, 3000), (12000, 0, 3000), steel=beam_steel(top=top))
    elements = [*on_columns(0, steel=beam_steel()), column("C", 12000, 0, head=2500), onward]
    result = Result(building(elements, line_load("G", ["beam", "next"], 10)))
    assert ("neighbour_too_weak" in result.assumptions("beam")) == told


def test_a_span_of_two_elements_is_no_pair_of_cantilevers():
    cuts = {"beam": (0, 3000), "next": (6000, 3000)}
    halves = [
        beam(name, (a, 0, 3000), (b, 0, 3000), steel=beam_steel(top=0))
        for name, (a, b) in cuts.items()
    ]
    result = Result(building(weightless(on_columns(0)[:2] + halves), line_load("G", cuts, 10)))
    assert result.values("beam").max() == approx(45, rel=1e-3)
    assert not result.reasons("beam")


def test_supports_that_the_model_does_not_show_are_an_assumption():
    assert "supports_assumed" in loaded(on_columns(0, ends="pinned")[2:]).assumptions("beam")
    assert "supports_assumed" not in loaded(on_columns(0, ends="pinned")).assumptions("beam")


def test_a_beam_between_piers_hogs_as_on_its_effective_span():
    piers = [column(f"P{x}", x, 0, size=(2000, 2000)) for x in (0, 7000)]
    result = loaded([*piers, beam("beam", (0, 0, 3000), (7000, 0, 3000))])
    at_face = 10 * (5.5**2 / 12 - 0.25 * 5.25 / 2)
    assert result.values("beam").min() == approx(-at_face, rel=0.02)


def test_a_slab_between_thick_walls_hogs_as_on_its_effective_span():
    more = {"head": 3000, "thickness": 1000, "load_bearing": True}
    walls = [wall(f"W{x}", (x, 0), (x, 4000), **more) for x in (0, 6000)]
    elements = weightless([*walls, slab("slab", 500, 0, 5500, 4000)])
    result = Result(building(elements, area_load("G", ["slab"], 10)))
    assert result.values("slab").min() == approx(-10 * (5.2**2 / 12 - 0.1 * 5.1 / 2), rel=0.1)


def test_a_pinned_beam_s_own_top_bars_do_not_hold_the_moment_of_the_slab_above():
    def sagging(top):
        steel = {"ends": "pinned", "steel": beam_steel(top=top)}
        elements = [
            *(column(f"C{x}", x, 0) for x in (0, 6000, 12000)),
            *(beam(f"B{x}", (x + 150, 0, 3000), (x + 5850, 0, 3000), **steel) for x in (0, 6000)),
            slab("slab", 0, -700, 12000, 700, thickness=250, steel=slab_steel(thickness=250)),
        ]
        model = building(weightless(elements), line_load("G", ["B0", "B6000"], 40))
        return Result(model).values("B0").max()

    assert sagging(2000.0) == approx(sagging(100.0))


@pytest.mark.parametrize("more", [{}, {"redistribution": 0.2}])
def test_the_root_of_a_balcony_with_an_edge_beam_keeps_its_moment(more):
    elements = [
        wall("W", (0, 0), (0, 4000), head=6000, thickness=400, load_bearing=True),
        slab("slab", -200, 0, 2500, 4000, steel=slab_steel(), **more),
        beam("edge", (2500, 0, 3000), (2500, 4000, 3000), (200, 400)),
    ]
    loads = area_load("G", ["slab"], 10), line_load("G", ["edge"], 6)
    result = Result(building(weightless(elements), *loads))
    root = result.values("slab", state="ultimate", direction="x").min()
    assert root == approx(-1.35 * (10 * 2.3**2 / 2 + 6 * 2.3), rel=0.08)
    assert "end_relieved" not in result.assumptions("slab")
