from dataclasses import replace

import pytest

from renfort.member import PunchingPoint
from renfort.reinforcement import Stirrups
from renfort.shapes import rectangle
from renfort.verdict import assess_members
from tests.notes import codes
from tests.rules.members import (
    OFFICE,
    PRODUCTS,
    alone,
    area,
    assess,
    bars,
    built_in,
    check,
    member,
    one_way_slab,
    options,
    simple,
)

SECTION = rectangle(300, 500)
SLAB = {"flange_mm": (600.0, 600.0), "flange_thickness_mm": 150.0}
FEW_LINKS = (Stirrups(diameter_mm=6, spacing_mm=300),)


def beam(knm, shares=OFFICE, **more):
    return member(simple(SECTION, (bars(3, 20, 450),), 6000, knm, shares, seat=300), **more)


def over_supports(kind, **span):
    steel = (bars(4, 20, 450), bars(3, 16, 50))
    return member(built_in(SECTION, steel, 6000, 52, kind, OFFICE, 300.0, **span))


def test_strips_are_rounded_clear_of_the_supports_and_within_the_soffit():
    verdict = assess(beam(220))
    (layout,) = verdict.strengthening
    assert verdict.status == "strengthen"
    assert layout.start_mm % 50 == layout.end_mm % 50 == 0
    assert layout.start_mm == 6000 - layout.end_mm >= 200
    assert max(map(abs, layout.offsets_mm)) + layout.width_mm / 2 < 150
    # The bare beam resists 167 kNm, which the moment, shifted by 200 mm, reaches at 1330 mm.
    assert layout.start_mm <= 1330 - 200


def test_prices_decide_between_products():
    def chosen(price):
        cheap = replace(PRODUCTS["lfc"], price_m2=price)
        other = replace(PRODUCTS["carbodur-s"], price_m2=300.0)
        return assess(beam(220), [cheap, other]).strengthening[0].product.id

    assert (chosen(100.0), chosen(900.0)) == ("lfc", "carbodur-s")


def test_top_strips_lie_on_the_slab_beside_a_column_and_run_on():
    verdict = assess(over_supports("continuous", **SLAB))
    first, second = verdict.strengthening
    assert first.start_mm < -150 and second.end_mm > 6150
    assert first.face == "top" and first.product == second.product
    assert all(150 < abs(offset) - first.width_mm / 2 < 750 for offset in first.offsets_mm)
    assert sum(first.offsets_mm) == 0
    assert "strips_run_on" in codes(verdict.assumptions)


def test_with_no_slab_a_column_leaves_no_room():
    verdict = assess(over_supports("continuous"))
    assert (verdict.status, codes(verdict.reasons)) == ("inadequate", {"no_room_for_frp"})


def test_at_a_frame_corner_the_anchors_are_listed():
    verdict = assess(over_supports("restrained", **SLAB))
    layout = verdict.strengthening[0]
    assert layout.anchored and layout.start_mm == -100
    assert (
        0 <= layout.anchor_resistance_kn - check(verdict, "anchorage", "strengthened").demand <= 5
    )
    assert "end_anchors_needed" in codes(verdict.assumptions)


def test_shear_and_bending_are_sized_together():
    run = simple(SECTION, (bars(3, 20, 450),), 5000, 210, OFFICE, FEW_LINKS, 300, **SLAB)
    verdict = assess(member(run))
    wraps = [each for each in verdict.strengthening if each.role == "shear"]
    assert verdict.status == "strengthen" and len(verdict.strengthening) == 3
    assert (wraps[0].start_mm, wraps[1].end_mm) == (150, 4850)
    assert all(each.scheme == "u" and each.height_mm == 350 and not each.anchored for each in wraps)


def test_wraps_over_a_hogging_support_are_anchored():
    steel = (bars(4, 20, 450), bars(4, 20, 50))
    run = built_in(SECTION, steel, 6000, 50, "continuous", OFFICE, stirrups=FEW_LINKS, **SLAB)
    verdict = assess(member(run))
    assert [each.anchored for each in verdict.strengthening] == [True, True]
    assert "wrap_anchors_needed" in codes(verdict.assumptions)


def test_crushed_struts_are_named():
    verdict = assess(member(alone(SECTION, (bars(3, 20, 450),), kn=600, stirrups=FEW_LINKS)))
    assert (verdict.status, codes(verdict.reasons)) == ("inadequate", {"frp_limit", "struts_crush"})


def test_a_slab_zone_has_one_product_and_spacing_and_only_the_strips_that_need_it():
    verdict = assess(one_way_slab([20, 40, 46, 41, 20], OFFICE))
    (layout,) = verdict.strengthening
    assert verdict.status == "strengthen"
    assert (layout.direction, layout.spacing_mm % 25) == ("x", 0)
    assert 800 < layout.offsets_mm[0] < layout.offsets_mm[-1] < 3200
    assert layout.count * layout.spacing_mm >= 2400


def test_top_strips_of_a_slab_pass_beside_the_column():
    steel = (bars(6, 12, 170), bars(5, 10, 30))
    run = built_in(rectangle(1000, 200), steel, 6000, 13, "continuous", OFFICE, 400.0, ())
    column = PunchingPoint(
        size_mm=(400, 400), area_mm2_m=(400, 400), depth_mm=(170, 160), forces={"ultimate": 1e4}
    )
    run = replace(run, direction="x", band_mm=(-1250.0, 1250.0))
    layout = assess(member(run, kind="slab", punching=(column,))).strengthening[0]
    assert all(abs(offset) >= 200 + layout.width_mm / 2 for offset in layout.offsets_mm)


def test_deflection_alone_can_call_for_strips():
    verdict = assess(
        one_way_slab([34], OFFICE | {"quasi_permanent": 0.7, "bonding": 0.2}, 7000.0),
        crack_width_mm=1.0,
    )
    assert [each.id for each in verdict.checks if not each.passed] == ["deflection"]
    assert verdict.status == "strengthen"


def test_inadequate_says_how_far_frp_gets():
    verdict = assess(member(alone(SECTION, (area(3000, 450),), 600)))
    assert (verdict.status, verdict.strengthening) == ("inadequate", ())
    assert "at best" in verdict.reasons[0].en and "Bending" in verdict.reasons[0].en


def test_a_weak_substrate_is_named():
    verdict = assess(beam(220, settings={"pull_off_mpa": (0.9,)}))
    assert verdict.status == "inadequate"
    assert any("0.9" in reason.en for reason in verdict.reasons)


@pytest.mark.parametrize("bonding", [150.0, 170.0])
def test_the_moment_to_prop_out_is_enough(bonding):
    def under(knm):
        shares = {"characteristic": 0.85, "bonding": knm / 240}
        return assess(member(alone(SECTION, (bars(3, 20, 450),), 240, shares=shares)))

    verdict = under(bonding)
    (note,) = (each for each in verdict.reasons if each.code == "prop_before_bonding")
    propped = float(note.en.split(" if ")[1].split()[0])
    assert verdict.status == "inadequate"
    assert under(bonding - propped).status == "strengthen"
    assert under(bonding - propped + 0.06 * bonding).status == "inadequate"
    assert f"{bonding:.1f}" in note.en


def test_the_section_with_strips_is_shown_even_where_a_bare_one_governs():
    verdict = assess(one_way_slab([36.5, 5, 46], OFFICE))
    bare, strengthened = (
        c for c in verdict.checks if (c.id, c.stage) == ("flexure", "strengthened")
    )
    assert (bare.values["run"], strengthened.values["run"]) == (0, 2)
    assert bare.utilisation > strengthened.utilisation
    assert [each.run for each in verdict.diagrams if each.kind == "strain"] == [2]


def test_with_no_prices_like_members_keep_to_the_main_products():
    products = {assess(beam(knm)).strengthening[0].product.id for knm in range(170, 215, 8)}
    assert products == {"sp-c-laminate-sm", "tfc"}


def test_a_shallow_web_trades_anchorage_for_height():
    run = simple(
        rectangle(300, 400), (bars(4, 20, 355),), 4000, 105, OFFICE, FEW_LINKS, 300, **SLAB
    )
    verdict = assess(member(run))
    assert verdict.status == "strengthen"
    assert {each.anchorage_length_mm for each in verdict.strengthening} == {120}


def test_wraps_for_a_slight_shortfall_cover_a_whole_crack_between_round_ends():
    run = simple(rectangle(300, 700), (bars(7, 25, 650),), 6000, 670, seat=245)
    first, second = assess(member(run)).strengthening
    assert (first.start_mm, second.end_mm) == (150, 5850)
    assert all(each.end_mm - each.start_mm >= 650 for each in (first, second))


def test_a_weak_surface_is_the_only_refusal_named():
    run = simple(rectangle(300, 500), (bars(3, 20, 450),), 6000, 200)
    first, second = assess(member(run, settings={"pull_off_mpa": (1.2,)})).reasons
    assert first.code == "no_room_for_frp" and "1.20 MPa" in second.en


def test_a_lapsed_approval_is_a_last_resort():
    old, current = PRODUCTS["cfk-200-2000"], PRODUCTS["sp-c-laminate-hm"]
    assert assess(beam(220), [old, current]).strengthening[0].product is current
    assert assess(beam(220), [old]).strengthening[0].product is old


def test_strips_in_slots_assume_the_temperature_of_their_own_resin():
    laminate = PRODUCTS["sp-c-laminate-sm"]
    surface, _, slots, _ = laminate.resins  # they stand 37 and 34 °C
    product = replace(laminate, sizes_mm=(), resins=(slots, surface))
    chosen = replace(options([product]), codes=("sia-166",))
    section = member(alone(SECTION, (bars(3, 20, 450),), 185), settings={"cover_mm": 30.0})
    (verdict,) = assess_members([section], chosen)
    assert verdict.strengthening[0].resin == slots.id
    (note,) = (each for each in verdict.assumptions if "temperature" in each.code)
    assert "34 °C" in note.en
