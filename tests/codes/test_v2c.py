"""`v2c`. Worked values are from Gresille (2009), chapter 2; the others are the equations."""

from dataclasses import replace
from math import pi, sqrt

import pytest
from pytest import approx

from renfort.materials import Steel
from renfort.reinforcement import Stirrups
from renfort.shapes import flanged, rectangle
from tests.codes.judging import V2C, after, beam, judge, web
from tests.notes import codes
from tests.rules.members import PRODUCTS, alone, area, bands, check, member, simple, strips

THESIS = {"modular_ratio": 18.486, "pull_off_characteristic_mpa": 2.0}
LINKS = (Stirrups(diameter_mm=6, spacing_mm=250),)
LINKS_PER_MPA = 18 * pi / 250 * 405 / 1e3
CONCRETE_KN = 0.3 * 2.1 * 300 * 450 / 1e3
TEE = flanged(300, 500, 120, 400, 400)


def thesis_beam(service=250.0, width=422.33, steel=698.0, **settings):
    """Section 2.3."""
    shares = {"characteristic": service / 600, "bonding": 100 / 600}
    run = alone(rectangle(500, 800), (area(steel, 740), area(157, 60)), 600, shares=shares)
    frp, fe400 = strips(1, width, 1.2, "cfk-150-2000"), Steel(fyk_mpa=400.0)
    return member(run, steel=fe400, installed=frp, settings=THESIS | settings, carries_others=True)


def thesis_slab(**settings):
    """Figures 2.14 and 2.17; the span is assumed."""
    run = simple(rectangle(1000, 120), (area(785, 100),), 3400, 28, stirrups=(), shear=False)
    frp, fe235 = strips(3, 55.5, 1.2, "cfk-150-2000"), Steel(fyk_mpa=235.0)
    return member(run, kind="slab", steel=fe235, installed=frp, settings=THESIS | settings)


def sheets(scheme, product="c-sheet-240-200", spacing=400.0, **more):
    (layout,) = bands(scheme, width=300.0, spacing=spacing, **more)
    return (replace(layout, product=PRODUCTS[product]),)


def test_the_worked_beam():
    verdict = judge(thesis_beam(), V2C)
    # The thesis uses a stress block, which gives 1 % more than the parabola.
    assert after(verdict, "flexure").resistance == approx(599.6, rel=0.015)
    assert after(verdict, "concrete_stress").demand == approx(7.298, rel=1e-3)
    assert after(verdict, "steel_stress").demand == approx(395.2, rel=1e-3)
    assert after(verdict, "frp_stress").demand == approx(170.5, rel=1e-3)
    assert not after(verdict, "strengthening_ratio").passed
    assert verdict.status == "inadequate" and "approval_expired" in codes(verdict.assumptions)


@pytest.mark.parametrize(("exposure", "k_t"), [(None, 1.0), ("exposed", 0.9)])
def test_the_worked_anchorage(exposure, k_t):
    values = after(judge(thesis_slab(exposure=exposure), V2C), "anchorage").values
    assert values["max_force_kn"] == approx(51.6 * k_t, rel=1e-3)
    assert values["effective_length_mm"] == approx(231.21, rel=1e-4)
    assert values["shift_mm"] == approx(0.8 * 120)


def test_slip_is_checked_over_the_whole_strip():
    found = after(judge(thesis_slab(), V2C), "interface_shear")
    assert (found.demand, found.resistance) == approx((4 * 1.2 * 1148 / 3300, 2 / 1.5))


def test_sized_strips_are_long_enough_not_to_slip():
    verdict = judge(
        beam(220, shares={"bonding": 0.55}, length=9000.0, pull_off_mpa=(1.6,)),
        V2C,
        products=[PRODUCTS["cfk-150-2000"]],
    )
    (layout,) = verdict.strengthening
    least = 4 * layout.thickness_mm * 1148 / (0.7 * 1.6 / 1.5)
    assert least <= layout.end_mm - layout.start_mm <= least + 100


# The faults that Gresille found in a program of this kind, 2.4.3


def test_concrete_may_be_strained_past_2_per_mille():
    verdict = judge(beam(400, strips(1, 50, 1.2, "cfk-150-2000"), steel=2600), V2C)
    found = after(verdict, "flexure")
    assert found.passed and found.values["failure_mode"] == "concrete_crushing"
    assert found.values["concrete_strain"] == approx(0.0035)


def test_the_neutral_axes_are_those_of_the_worked_beam():
    verdict = judge(thesis_beam(), V2C)
    assert after(verdict, "state_at_bonding").values["neutral_axis_mm"] == approx(168.1, abs=0.1)
    assert after(verdict, "steel_stress").values["neutral_axis_mm"] == approx(209.5, abs=0.1)
    assert check(verdict, "flexure").values["steel_strain"] == approx(0.010)


def test_a_tensile_overstress_fails():
    """In the worked beam, 150 kNm adds 185.6 MPa to the bars and 170.5 MPa to the FRP."""
    verdict = judge(thesis_beam(service=475.0), V2C)
    steel, frp = after(verdict, "steel_stress"), after(verdict, "frp_stress")
    assert (steel.demand, frp.demand) == approx((209.5 + 2.5 * 185.6, 2.5 * 170.5), rel=1e-3)
    assert not steel.passed and not frp.passed


def test_the_verdict_shown_follows_from_the_numbers():
    frp = strips(2, 80, 1.2, "cfk-150-2000")
    verdicts = [judge(beam(230, frp, {"characteristic": share}), V2C) for share in (0.7, 1.3)]
    assert [each.status for each in verdicts] == ["adequate", "inadequate"]
    assert "Steel stress" in " ".join(note.en for note in verdicts[1].reasons)


@pytest.mark.parametrize(
    ("product", "modulus", "ultimate", "service"),
    [
        ("cfk-150-2000", 165_000, 1148, 400),
        ("cfk-200-2000", 205_000, 1332, 500),
        ("c-sheet-240-200", 84_000, 546, 280),
        ("c-sheet-240-300", 76_800, 499, 254),
        ("c-sheet-640", 173_000, 280, 140),
    ],
)
def test_the_checks_use_the_approved_values(product, modulus, ultimate, service):
    verdict = judge(beam(220, strips(1, None, None, product), {"characteristic": 0.7}), V2C)
    assert after(verdict, "flexure").values["frp_limit_strain"] == approx(ultimate / modulus)
    assert after(verdict, "frp_stress").resistance == service


# BAEL 91


@pytest.mark.parametrize(
    ("cracking", "limit"),
    [(None, 400), ("harmful", 110 * sqrt(1.6 * 2.1)), ("very_harmful", 88 * sqrt(1.6 * 2.1))],
)
def test_cracking_sets_the_limit_on_the_bars(cracking, limit):
    assert check(judge(thesis_beam(cracking=cracking), V2C), "steel_stress").resistance == approx(
        limit
    )


@pytest.mark.parametrize(
    ("settings", "k"),
    [({}, 1), ({"construction_joint": True}, 0), ({"cracking": "very_harmful"}, 0)],
)
def test_concrete_and_stirrups_add_up_in_shear(settings, k):
    found = check(judge(web(30, stirrups=LINKS, **settings), V2C), "shear")
    assert found.resistance == approx(k * CONCRETE_KN + LINKS_PER_MPA * 500 / 1.15)


def test_the_web_stress_is_limited():
    heavy = (Stirrups(diameter_mm=16, spacing_mm=60),)
    found = check(judge(web(100, stirrups=heavy), V2C), "shear")
    assert found.resistance == approx(0.2 * 25 / 1.5 * 300 * 450 / 1e3)


def test_a_slab_is_held_to_the_eurocode_in_shear():
    slab = web(100, section=rectangle(1000, 500), kind="slab")
    stress = 0.12 * (1 + sqrt(200 / 450)) * (100 * 1500 / 450e3 * 25) ** (1 / 3)
    assert check(judge(slab, V2C), "shear").resistance == approx(stress * 450)


@pytest.mark.parametrize(
    ("frp", "height", "stress"),
    [
        (sheets("u"), 280, 546),
        (sheets("sides"), 180, 546),
        (sheets("u", anchored=True), 405, 546),
        (sheets("u", anchor_resistance_kn=40.0), 405, 40e3 / 300 / 0.334),
    ],
)
def test_wraps_work_over_the_web_as_far_as_they_are_held(frp, height, stress):
    found = after(judge(web(150, frp, LINKS, section=TEE), V2C), "shear")
    added = 2 * 0.334 * 300 * stress * height / 400 / 1e3
    assert found.resistance == approx(CONCRETE_KN + LINKS_PER_MPA * 500 / 1.15 + added)


def test_the_stiff_sheet_keeps_the_stirrups_from_yielding():
    found = after(judge(web(150, sheets("closed", "c-sheet-640"), LINKS), V2C), "shear")
    assert found.values["steel_kn"] == approx(LINKS_PER_MPA * 340)
    assert found.values["frp_kn"] == approx(2 * 0.678 * 300 * 280 * 405 / 400 / 1e3)


def test_wraps_count_neither_far_apart_nor_unanchored_under_hogging():
    assert (
        after(judge(web(150, sheets("u", spacing=750.0), LINKS), V2C), "shear").values["frp_kn"]
        == 0
    )
    run = alone(rectangle(300, 500), (area(1500, 50),), -100, 150, LINKS)
    verdict = judge(member(run, installed=sheets("u")), V2C)
    assert after(verdict, "shear").values["frp_kn"] == 0 and verdict.status == "inadequate"


@pytest.mark.parametrize(("share", "status"), [(0.6, "adequate"), (0.7, "inadequate")])
def test_the_bond_of_a_u_holds_what_the_web_asks_of_it(share, status):
    fabric = 2 * 0.334 * 300 * 546 * 280 / 400 / 1e3
    shear = CONCRETE_KN + LINKS_PER_MPA * 500 / 1.15 + share * fabric
    verdict = judge(web(shear, sheets("u"), LINKS, section=TEE), V2C)
    bond = after(verdict, "wrap_bond")
    assert (bond.demand, bond.resistance) == approx((share * 546 * 0.334 / 100, 1.75 / 1.5))
    assert after(verdict, "shear").passed and verdict.status == status
