"""`sia-166`. Expected values are its equations written out, unless another origin is named."""

from dataclasses import replace
from math import pi, sqrt

import pytest
from pytest import approx

from renfort.products import Product
from renfort.reinforcement import Stirrups
from renfort.shapes import flanged, rectangle
from tests.codes.judging import SIA, after, beam, judge, reversing, web
from tests.notes import codes
from tests.rules.members import alone, area, bands, bars, check, member, simple, strips

F_HD = 0.7 * 2.5 / 1.5
LINKS = (Stirrups(diameter_mm=6, spacing_mm=250),)
STEEL_KN = 2 * 9 * pi / 250 * 405 * 500 / 1.15 / 1e3
TFC_BAND_N = 0.3 * 75 * 0.48 * 1700 / 1.3
TEE = flanged(300, 500, 120, 400, 400)
GLASS = Product(form="fabric", fibre="glass", modulus_mpa=70_000, characteristic_strength_mpa=2000)


def test_a_beam_matches_a_separate_calculation():
    steel = (area(675, 400), area(226, 45))
    run = simple(rectangle(300, 450), steel, 5400, 117, {"bonding": 33 / 117}, shear=False)
    verdict = judge(member(run, fck=40.0, installed=strips(2, 100, 1.2)), SIA)
    assert verdict.status == "adequate"
    assert check(verdict, "flexure").resistance == approx(111.18, rel=1e-3)
    assert after(verdict, "flexure").resistance == approx(198.05, rel=1e-3)
    assert after(verdict, "anchorage").values["max_force_kn"] == approx(48.497, rel=1e-4)
    assert after(verdict, "anchorage").values["effective_length_mm"] == approx(275.57, rel=1e-4)


@pytest.mark.parametrize(
    ("exposure", "laminate", "fabric"), [(None, 1, 1), ("exposed", 0.8, 0.5), ("severe", 0.7, 0.4)]
)
def test_exposure_lowers_the_debonding_strain(exposure, laminate, fabric):
    def limit(frp):
        verdict = judge(beam(230, frp, exposure=exposure), SIA)
        assert ("exposure_assumed" in codes(verdict.assumptions)) == (exposure is None)
        return after(verdict, "flexure").values["frp_limit_strain"]

    assert limit(strips(2, 80, 1.2, layers=2)) == approx(2.3 * laminate * sqrt(F_HD / 168e3 / 2.4))
    assert limit(strips(1, 300, 0.48, "tfc")) == approx(1.6 * fabric * sqrt(F_HD / 105e3 / 0.48))


def test_rupture_caps_the_strain_of_thin_glass():
    verdict = judge(beam(230, strips(1, 300, 0.02, GLASS)), SIA)
    assert after(verdict, "flexure").values["frp_limit_strain"] == approx(
        0.75 * 0.5 * 2000 / 1.3 / 70e3
    )


def test_lasting_loads_have_their_own_factor():
    verdict = judge(beam(230, strips(1, 300, 1.0, GLASS), {"quasi_permanent": 0.6}), SIA)
    assert after(verdict, "frp_stress").resistance == approx(1.6 * 0.3 * sqrt(F_HD * 70e3))


def test_the_factor_on_bond_can_be_overridden():
    verdict = judge(beam(230, strips(2, 80, 1.2)), SIA, gamma_h=2.0)
    assert after(verdict, "anchorage").values["bond_strength_mpa"] == approx(1.75 / 2)


def test_a_deep_compression_zone_rules_out_frp():
    verdict = judge(beam(480, strips(2, 80, 1.2), steel=3600), SIA)
    assert after(verdict, "ductility").resistance == approx(0.5 * 435 / (500 / 1.15) * 450)
    assert not after(verdict, "ductility").passed and after(verdict, "flexure").passed
    assert judge(beam(540, steel=3600), SIA).status == "inadequate"


def test_only_the_uncracked_length_anchors():
    cracking = 0.7 * 0.3 * 25 ** (2 / 3) / 1.5 * 400 * 500**2 / 6
    last_crack = 3000 * (1 - sqrt(1 - cracking / 230e6))
    found = after(judge(beam(230, strips(2, 80, 1.2)), SIA), "anchorage")
    share = (last_crack - 50) / 275.57
    assert found.values["anchorage_length_mm"] == approx(last_crack - 50, abs=0.5)
    assert found.resistance == approx(0.8 * 48.497 * share * (2 - share), rel=5e-3)
    # The cracked section shares the moment between bars and strips by their stiffness.
    bars_force, strips_force = 1200 * 200e3 * (450 - 141), 192 * 168e3 * (500 - 141)
    per_moment = strips_force / (bars_force * (450 - 47) + strips_force * (500 - 47))
    assert found.demand == approx(cracking * per_moment / 1e3, rel=0.02)


def test_an_end_in_cracked_concrete_fails_unless_it_has_an_anchor():
    short = {"start_mm": 600.0, "end_mm": 5400.0}
    verdict = judge(beam(230, strips(2, 80, 1.2, **short)), SIA)
    assert verdict.status == "inadequate"
    assert after(verdict, "anchorage").demand == approx(230e6 * 0.36 / (400 * 500**2 / 6), rel=1e-3)
    for force, status in ((60.0, "adequate"), (5.0, "inadequate")):
        anchored = strips(2, 80, 1.2, anchor_resistance_kn=force, **short)
        assert judge(beam(230, anchored), SIA).status == status


def test_slotted_laminates():
    slotted = strips(4, 20, 1.4, mounting="slotted")
    verdict = judge(beam(230, slotted, pull_off_mpa=(1.2,), cover_mm=30.0), SIA)
    energy, perimeter = 2 * sqrt(22 / 4.4) * 0.7 * 1.2 / 1.5, 2 * 23 + 4.4 + 2
    values = after(verdict, "anchorage").values
    assert values["max_force_kn"] == approx(4 * sqrt(2 * energy * perimeter * 168e3 * 28) / 1e3)
    assert values["effective_length_mm"] == approx(2.5 * sqrt(168e3 * 28 / energy / perimeter))
    assert after(verdict, "flexure").values["frp_limit_strain"] == approx(0.8 * 0.016 / 1.1)


def test_a_weak_surface_is_sized_in_slots():
    verdict = judge(beam(230, pull_off_mpa=(1.8,), cover_mm=30.0), SIA)
    assert verdict.status == "strengthen"
    assert {each.mounting for each in verdict.strengthening} == {"slotted"}
    assert judge(beam(230, pull_off_mpa=(1.8,), cover_mm=10.0), SIA).status == "inadequate"


@pytest.mark.parametrize(
    "frp",
    [
        strips(1, 200, 1.2),
        strips(2, 80, 0.8),
        strips(2, 80, 1.2, "lfc", layers=3),
        strips(1, 300, 0.48, "tfc", layers=9),
        strips(2, 30, 1.4, mounting="slotted"),
        strips(2, 20, 1.4, mounting="slotted", offsets_mm=(0.0, 25.0)),
        strips(2, 20, 1.4, mounting="slotted", offsets_mm=(0.0, 170.0)),
    ],
)
def test_detailing_limits(frp):
    verdict = judge(beam(220, frp, cover_mm=30.0), SIA)
    assert verdict.status == "inadequate" and "frp_detailing" in codes(verdict.reasons)


def test_frp_never_strengthens_a_face_that_is_also_compressed():
    assert judge(reversing(beam(240), 0.0), SIA).status == "strengthen"
    assert judge(reversing(beam(240), 0.2), SIA).status == "inadequate"
    stated = judge(reversing(beam(240, strips(2, 80, 1.2)), 0.2), SIA)
    assert after(stated, "frp_compression").demand == approx(48e6 / (400 * 500**2 / 6))


@pytest.mark.parametrize(
    ("fck", "noted"), [(16.0, True), (20.0, False), (50.0, False), (60.0, True)]
)
def test_the_range_of_the_bond_law_is_shown(fck, noted):
    verdict = judge(beam(220, strips(2, 80, 1.2), fck=fck), SIA)
    assert ("bond_law_extrapolated" in codes(verdict.assumptions)) == noted


def test_fire_protection_does_not_waive_the_loss_of_the_frp():
    verdict = judge(beam(280, shares={"accidental": 0.85}, fire_protection=True), SIA)
    assert verdict.status == "inadequate" and "frp_loss" in codes(verdict.reasons)


@pytest.mark.parametrize(("usage", "strain"), [(0.5, 0.5), (1.1, 1.5), (None, 1.0)])
def test_shear_with_no_stirrups_falls_as_the_bars_stretch(usage, strain):
    bare = check(judge(web(50, knm=100), SIA), "flexure").resistance
    verdict = judge(web(50, knm=usage and usage * bare, aggregate_mm=32.0), SIA)
    k_d = 1 / (1 + strain * 500 / 1.15 / 200e3 * 450)
    assert check(verdict, "shear").resistance == approx(k_d * 0.3 * 5 / 1.5 * 300 * 450 / 1e3)


def test_curtailed_bars_and_fine_aggregate_lower_the_shear_resistance():
    def found(*more):
        run = simple(rectangle(1000, 250), (bars(7, 12, 220), *more), 5000, 60, stirrups=())
        return check(judge(member(run, kind="slab"), SIA), "shear")

    whole, curtailed = found(), found(bars(1, 8, 220, start_mm=500, end_mm=4500))
    assert whole.values["roughness"] == 1.5
    usage = curtailed.position_mm * (5000 - curtailed.position_mm) / 2500**2 * 60 / 72
    assert curtailed.utilisation > whole.utilisation
    assert curtailed.values["bar_strain"] == approx(1.5 * usage * 500 / 1.15 / 200e3, rel=0.06)


def test_stirrups_work_down_to_30_degrees_until_the_struts_crush():
    links = (Stirrups(diameter_mm=8, spacing_mm=150),)
    steel = 32 * pi / 150 * 405 * 500 / 1.15 / 1e3
    assert check(judge(web(100, stirrups=links), SIA), "shear").resistance == approx(
        steel * sqrt(3)
    )
    heavy = (Stirrups(diameter_mm=16, spacing_mm=60),)
    struts = 0.55 * 25 / 1.5 * 300 * 405 / 2e3
    assert check(judge(web(100, stirrups=heavy), SIA), "shear").resistance == approx(struts)


def test_a_closed_wrap_adds_to_the_stirrups():
    found = after(judge(web(110, bands("closed"), LINKS), SIA), "shear")
    assert found.values["frp_kn"] == approx(2 * TFC_BAND_N * 405 / 150 / 1e3)
    assert found.resistance == approx(STEEL_KN + found.values["frp_kn"])


def test_a_wrap_that_peaks_before_the_stirrups_yield_stands_alone():
    stiff = Product(form="fabric", modulus_mpa=300_000, characteristic_strength_mpa=1700)
    (layout,) = bands("closed", spacing=75.0, thickness_mm=0.48)
    found = after(judge(web(110, (replace(layout, product=stiff),), LINKS), SIA), "shear")
    assert found.resistance == approx(2 * TFC_BAND_N * 405 / 75 / 1e3)


@pytest.mark.parametrize(
    ("frp", "settings"),
    [
        (bands("u"), {}),
        (bands("u", anchored=True), {}),
        (bands("u"), {"wrap_anchor_kn_m": 100.0}),
        (bands("sides", anchor_resistance_kn=20.0), {}),
        (bands("closed", corner_radius_mm=15.0), {}),
        (bands("closed", spacing=450.0), {}),
        (bands("closed"), {"shear_cracked": True}),
    ],
)
def test_wraps_that_do_not_count(frp, settings):
    verdict = judge(web(90, frp, LINKS, **settings), SIA)
    assert verdict.status == "inadequate" and after(verdict, "shear").values["frp_kn"] == 0


def test_an_open_wrap_counts_up_to_its_tested_anchorage():
    found = after(
        judge(web(90, bands("u", anchor_resistance_kn=10.0), LINKS, section=TEE), SIA), "shear"
    )
    assert found.values["frp_kn"] == approx(2 * 10 * (380 - 50) / 150)


def test_a_tee_is_wrapped_only_with_a_tested_anchorage():
    verdict = judge(web(90, stirrups=LINKS, section=TEE), SIA)
    assert verdict.status == "inadequate" and "closed_wraps_only" in codes(verdict.reasons)
    verdict = judge(web(90, stirrups=LINKS, section=TEE, wrap_anchor_kn_m=120.0), SIA)
    (layout,) = verdict.strengthening
    assert (verdict.status, layout.scheme, layout.anchored) == ("strengthen", "u", True)
    assert after(verdict, "shear").values["band_force_kn"] <= 0.12 * layout.width_mm


def test_ductility_is_that_of_the_section_that_would_fail():
    frp, shares = strips(2, 80, 1.2), {"bonding": 0.4}
    found = after(judge(beam(240, frp, shares), SIA), "ductility")
    section = alone(rectangle(400, 500), (area(1200, 450), area(226, 45)), 240, None, (), shares)
    at_mid_span = after(judge(member(section, installed=frp), SIA), "ductility")
    assert found.demand == approx(at_mid_span.demand, rel=5e-3)


def test_strips_on_a_substrate_under_the_characteristic_floor_get_no_number():
    verdict = judge(beam(230, strips(2, 80, 1.2), pull_off_mpa=(2.0,)), SIA)
    assert verdict.status == "not_assessed" and "substrate_too_weak" in codes(verdict.reasons)
    assert all(each.stage == "existing" for each in verdict.checks)


@pytest.mark.parametrize(("in_service", "passes"), [(0.25, True), (0.7, False)])
def test_strips_over_cracks_that_open_in_service_are_never_compressed(in_service, passes):
    """The bare section carries 150 kNm, and cracks at 43."""
    one = beam(150, strips(2, 80, 1.2), {"characteristic": in_service})
    assert after(judge(reversing(one, 0.2), SIA), "frp_compression").passed == passes


def test_strips_that_find_no_uncracked_concrete_point_to_anchors():
    run = simple(rectangle(300, 600), (area(1250, 550),), 6000, 310, seat=400.0, shear=False)
    (reason,) = judge(member(run), SIA).reasons
    assert "anchor_resistance_kn" in reason.en


@pytest.mark.parametrize("shear", [True, False])
def test_the_web_is_checked_in_fatigue_only_with_a_shear_force_on_record(shear):
    shares = {"characteristic": 0.7, "bonding": 0.5}
    run = simple(rectangle(400, 500), (area(1200, 450),), 6000, 150, shares, shear=shear)
    verdict = judge(member(run, settings={"fatigue": True}), SIA)
    assert ("fatigue_shear" in {each.id for each in verdict.checks}) == shear
