"""The strips' own checks under AFGC 2011, on a 300 × 500 beam of 6 m with 3 bars of 20."""

from dataclasses import replace
from math import pi, radians, sqrt, tan

import pytest
from pytest import approx

from renfort.products import Product, Resin
from renfort.reinforcement import Stirrups
from renfort.rules.afgc import clauses
from renfort.shapes import rectangle
from tests.notes import codes
from tests.rules.members import (
    LINKS,
    OFFICE,
    PRODUCTS,
    alone,
    assess,
    bars,
    check,
    ids,
    member,
    one_way_slab,
    simple,
    strips,
)

STEEL = 300 * pi


def beam(layout, knm=200, shares=OFFICE, stirrups=LINKS, settings=None, **more):
    run = simple(rectangle(300, 500), (bars(3, 20, 450),), 6000, knm, shares, stirrups)
    return assess(member(run, installed=layout, settings=settings, **more))


def after(verdict, name):
    return check(verdict, name, "strengthened")


def parabola(x):
    return 4 * x * (6000 - x) / 6000**2


def test_design_stresses():
    laminate = Product(form="laminate", modulus_mpa=165e3, strength_mpa=2000)
    glass = Product(form="fabric", fibre="glass", modulus_mpa=70e3, strength_mpa=1000)
    assert clauses.design_stress(laminate, "ultimate") == approx(0.65 * 2000 / 1.25)
    assert clauses.design_stress(glass, "service") == approx(0.65 * 1000 / 2.5)
    assert clauses.design_strain(PRODUCTS["carbodur-s"]) == 0.0085
    assert clauses.design_stress(PRODUCTS["cfk-150-2000"], "ultimate") == 1148


def test_a_tested_resin_sets_the_bond_strength_and_the_transfer_length():
    resin = Resin(id="r", glass_transition_c=60, shear_strength_mpa=3.5, shear_modulus_mpa=10)
    product = PRODUCTS["lfc"]
    assert clauses.v_ad(product, resin, 2.5, "ultimate") == approx(0.8 * 3.5 / 1.4)
    assert clauses.v_ad(product, resin, 1.8, "service") == approx(1.8 / 1.5)
    assert clauses.l_trans(product, resin, 1.2, 200) == approx(2 * sqrt(0.65 * 160e3 * 1.2 / 8))


def test_anchorage_in_service():
    # With nothing in place at bonding the section is plainly elastic.
    layout = strips(2, 100, 1.2, start_mm=600.0, end_mm=5400.0)
    found = after(beam(layout, 100, {"characteristic": 0.9}), "anchorage")
    steel, frp = 15 * STEEL, 12.75 * 240
    x = (sqrt((steel + frp) ** 2 + 600 * (steel * 450 + frp * 500)) - steel - frp) / 300
    inertia = 100 * x**3 + steel * (450 - x) ** 2 + frp * (500 - x) ** 2
    stress = 12.75 * 90e6 * parabola(800) * (500 - x) / inertia
    delta = 200 * (6000 - 1200) / (2 * 600 * 5400)
    assert found.demand == approx((1 + delta) ** 2 * stress * 1.2 / 200, rel=0.012)
    assert (found.resistance, found.combination) == (1.0, "characteristic")


def test_strips_that_stop_early_fail_at_their_ends_and_past_them():
    verdict = beam(strips(2, 100, 1.2, start_mm=2000.0, end_mm=4000.0))
    assert not any(after(verdict, name).passed for name in ("anchorage", "flexure", "cut_off"))
    assert verdict.status == "inadequate"
    assert verdict.installed and len(verdict.strengthening) == 1


def test_interface_shear_follows_the_share_of_the_chord_force():
    found = after(beam(strips(2, 100, 1.2)), "interface_shear")
    values, x = found.values, found.position_mm
    assert values["shear_kn"] == approx(800 / 6 * abs(1 - x / 3000))
    frp, steel = values["frp_force_kn"], values["steel_force_kn"]
    assert (frp + steel) * 0.41 == approx(200 * parabola(x), rel=0.04)  # a lever arm near 410 mm
    assert found.demand == approx(values["shear_kn"] * 1e3 / (200 * 405) * frp / (frp + steel))
    assert found.resistance == 1.5


def test_cover_separation_between_close_stirrups():
    close = (Stirrups(diameter_mm=8, spacing_mm=60),)
    found = after(beam(strips(2, 120, 1.2), stirrups=close), "cover_separation")
    assert found.resistance == approx(2.5 * 60 * 300 / (6 * 40 * 240))


@pytest.mark.parametrize("modulus", [5000.0, None])
def test_peeling_where_the_resin_has_cohesion_and_friction(modulus):
    resin = Resin(id="r", cohesion_mpa=1.8, friction_angle_deg=33.0, modulus_mpa=modulus)
    verdict = beam(strips(2, 100, 1.2, replace(PRODUCTS["lfc"], resins=(resin,))), 120)
    if modulus is None:
        assert verdict.status == "not_assessed"
        assert after(verdict, "adhesive_peeling").not_run
    else:
        k = 1.31 * (1.2 * 5000 / 160e3) ** 0.25
        assert after(verdict, "adhesive_peeling").resistance == approx(
            1.8 / (1 + k * tan(radians(33)))
        )


def test_frp_loss_uses_the_accidental_factors_and_fire_protection_waives_it():
    shares = OFFICE | {"accidental": 0.99}
    verdict = beam(strips(2, 100, 1.2), shares=shares)
    x = STEEL * 500 / (17 / 21 * 300 * 25 / 1.2)
    assert after(verdict, "frp_loss").resistance == approx(STEEL * 500 * (450 - 99 / 238 * x) / 1e6)
    assert verdict.status == "inadequate"
    assert "fire_protection = true" in verdict.reasons[0].en
    protected = beam(strips(2, 100, 1.2), shares=shares, settings={"fire_protection": True})
    assert protected.status == "adequate"
    assert "frp_loss" not in ids(protected, "strengthened")
    assert "fire_protection_stated" in codes(protected.assumptions)


@pytest.mark.parametrize(
    ("layout", "settings"),
    [
        (strips(2, 100, 1.2), {"pull_off_mpa": (1.2,)}),
        (strips(2, 100, 1.2), {"service_temperature_c": 70.0}),
        (strips(2, 100, 1.2), {"fatigue": True}),
        (strips(2, 20, 1.4, mounting="slotted"), {}),
        (strips(4, 100, 1.2), {}),
        (strips(2, 100, 1.2, start_mm=7000.0, end_mm=9000.0), {}),
    ],
)
def test_frp_out_of_scope_gets_a_reason_and_no_number(layout, settings):
    verdict = beam(layout, settings=settings)
    assert verdict.status == "not_assessed"
    assert verdict.reasons and not ids(verdict, "strengthened")


def test_what_a_stated_layout_leaves_out_is_filled_in():
    (layout,) = beam(strips(2, 100, None)).strengthening
    assert (layout.face, layout.thickness_mm, layout.start_mm, layout.end_mm) == (
        "bottom",
        1.2,
        50,
        5950,
    )
    assert layout.offsets_mm == (-75, 75)


def test_no_frp_where_moments_were_redistributed():
    assert beam((), redistributed=True).status == "inadequate"
    assert beam(strips(2, 100, 1.2), redistributed=True).status == "not_assessed"


def test_like_strips_add_up_and_unlike_ones_do_not():
    inner = {"start_mm": 1000.0, "end_mm": 5000.0}
    like = beam(strips(1, 100, 1.2) + strips(1, 100, 1.2, **inner), 150)
    unlike = beam(strips(1, 100, 1.2) + strips(1, 50, 1.2, **inner), 150)
    assert (
        after(like, "steel_stress").demand
        == after(beam(strips(2, 100, 1.2), 150), "steel_stress").demand
    )
    assert after(unlike, "flexure").values["frp_area_mm2"] == approx(120)
    assert "overlapping_frp" in codes(unlike.assumptions)


def test_strips_make_up_the_minimum_steel():
    found = after(beam(strips(2, 100, 1.2)), "minimum_steel")
    assert found.demand == approx(0.4 * 0.86 * 2.565 * 300 * 250 / 1e3, rel=1e-3)
    assert found.resistance == approx((STEEL + 240 * 170 / 200) * 500 / 1e3)


def test_stated_strips_are_spread_over_a_slab():
    slab = one_way_slab([40, 44, 40], OFFICE)
    verdict = assess(
        replace(slab, installed=strips(None, 50, 1.2, direction="x", spacing_mm=400.0))
    )
    assert verdict.strengthening[0].offsets_mm == (200, 600, 1000, 1400, 1800, 2200)
    assert after(verdict, "flexure").values["frp_area_mm2"] == approx(60 / 0.4)
    vague = assess(replace(slab, installed=strips(3, 50, 1.2)))
    assert (vague.status, codes(vague.reasons)) == ("not_assessed", {"frp_incomplete"})


def test_strips_on_a_lone_section_say_that_their_ends_are_not_checked():
    verdict = assess(member(alone(rectangle(300, 500), (bars(3, 20, 450),), 200)))
    assert verdict.status == "strengthen"
    assert "strip_ends_not_checked" in codes(verdict.assumptions)


def test_strengthened_bending_is_recorded_at_the_peak():
    assert after(beam(strips(2, 50, 1.2)), "flexure").position_mm == 3000
