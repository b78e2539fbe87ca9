from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from renfort.member import PunchingPoint
from renfort.products import Product
from renfort.reinforcement import Stirrups
from renfort.shapes import circle, rectangle
from tests.notes import codes
from tests.rules.members import alone, area, assess, bands, bars, check, member, simple

FYD, STRUTS = 500 / 1.15, 0.6 * 0.9 * 25 / 1.5
DEEP = (area(1473, 850),)


def links(diameter, spacing, **more):
    return (Stirrups(diameter_mm=diameter, spacing_mm=spacing, **more),)


def test_slab_without_stirrups():
    # JRC, Bridge design to Eurocodes, worked examples, 5.2.2.7 (quoted at second hand).
    run = alone(rectangle(1000, 400), (area(1848, 360),), kn=150)
    assert check(assess(member(run, kind="slab", fck=35)), "shear").resistance == approx(
        198, rel=5e-3
    )


def test_axial_tension_lowers_the_concrete_term():
    run = alone(rectangle(1000, 400), (area(1848, 360), area(1848, 40)), kn=100, axial=-400e3)
    found = check(assess(member(run, kind="slab", fck=35)), "shear")
    assert found.resistance == approx(197.48 - 0.15 * 360, rel=1e-4)


@pytest.mark.parametrize(("diameter", "spacing"), [(8, 250), (12, 100)])
def test_the_best_strut_angle(diameter, spacing):
    ties = pi * diameter**2 / 2 / spacing * FYD
    cot = min(sqrt(250 * STRUTS / ties - 1), 2.5)
    run = alone(rectangle(250, 900), DEEP, kn=300, stirrups=links(diameter, spacing))
    assert check(assess(member(run)), "shear").resistance == approx(ties * 765 * cot / 1e3)


# From a separate calculation of AFGC 2011 2.6.3.
@pytest.mark.parametrize(
    ("scheme", "width", "height", "frp", "total"),
    [
        ("closed", 250, 900, 289.83, 423.58),
        ("u", 300, 780, 174, 307.75),
        ("sides", 250, 780, 38.304, 172.05),
    ],
)
def test_wraps(scheme, width, height, frp, total):
    run = alone(rectangle(width, 900), DEEP, kn=160, stirrups=links(8, 250))
    verdict = assess(member(run, installed=bands(scheme, height)), cot_theta=1.0)
    found = check(verdict, "shear", "strengthened")
    assert (found.values["frp_kn"], found.resistance) == approx((frp, total), rel=1e-4)


def wrapped(layout, knm=None, steel=DEEP, **factors):
    run = alone(rectangle(300, 900), steel, knm, 300, links(8, 250))
    return check(assess(member(run, installed=layout), **factors), "shear", "strengthened")


def test_a_strengthened_web_keeps_cot_theta_to_one_and_a_half():
    assert wrapped(bands("u", 780)).resistance == approx(1.5 * 307.75, rel=1e-4)


def test_a_wrap_never_lowers_the_resistance():
    assert wrapped(bands("sides", 780)).resistance == approx(2.5 * 133.75, rel=1e-4)


def test_inclined_bands_and_a_short_anchorage():
    assert wrapped(bands("u", 780, angle_deg=45.0), cot_theta=1.0).values["frp_kn"] == approx(
        174 * sqrt(2)
    )
    short = wrapped(bands("u", 780, anchorage_length_mm=100.0), cot_theta=1.0)
    assert short.values["frp_kn"] == approx(2 * 75 * 1.5 * 100 * 680 / 150 / 1e3)


def test_bands_that_a_crack_can_miss_add_nothing():
    assert wrapped(bands("u", 780, spacing=580.0)).values["frp_kn"] == 0


@pytest.mark.parametrize(("anchored", "frp"), [(False, 0), (True, 174)])
def test_an_open_wrap_over_a_support_needs_anchors(anchored, frp):
    found = wrapped(bands("u", 780, anchored=anchored), -200, (area(1473, 50),), cot_theta=1.0)
    assert found.values["frp_kn"] == approx(frp)


def test_a_closed_wrap_cannot_pass_through_the_slab():
    run = simple(rectangle(300, 500), (bars(3, 20, 450),), 6000, 100, flange_thickness_mm=150.0)
    verdict = assess(member(run, installed=bands("closed")))
    assert (verdict.status, codes(verdict.reasons)) == ("not_assessed", {"frp_does_not_fit"})


def test_uniform_load_near_a_support_goes_straight_into_it_but_a_point_load_does_not():
    run = simple(rectangle(300, 500), (bars(3, 20, 450),), 6000, 90)
    assert check(assess(member(run)), "shear").demand == approx(20 * (3000 - 450) / 1e3)
    shear = np.where(run.position_mm < 200, 150e3, 10e3)[None]
    run = replace(run, forces={"ultimate": replace(run.forces["ultimate"], shear=shear)})
    assert check(assess(member(run)), "shear").demand == approx(150)


def test_stirrups_count_only_where_they_are():
    zones = (*links(8, 100, start_mm=0.0, end_mm=600.0), *links(8, 100, start_mm=5400.0))
    run = simple(rectangle(300, 500), (bars(5, 25, 450),), 6000, 280, stirrups=zones)
    found = check(assess(member(run)), "shear")
    assert min(found.position_mm, 6000 - found.position_mm) == approx(700, abs=2)
    assert found.resistance == found.values["concrete_kn"]


def test_stirrups_too_far_apart_are_not_counted():
    verdict = assess(
        member(alone(rectangle(300, 400), (area(900, 350),), kn=50, stirrups=links(12, 400)))
    )
    assert check(verdict, "shear").values["steel_kn"] == 0
    assert "stirrups_too_far_apart" in codes(verdict.assumptions)


@pytest.mark.parametrize(("kn", "status"), [(50, "adequate"), (200, "not_assessed")])
def test_unknown_stirrups_matter_only_when_they_are_needed(kn, status):
    assert (
        assess(member(alone(rectangle(300, 900), DEEP, kn=kn), stirrups_known=False)).status
        == status
    )


def test_torsion_shares_the_stirrups_and_pulls_on_both_chords():
    steel = (bars(3, 20, 450), bars(3, 20, 50))
    run = alone(rectangle(300, 500), steel, 100, 60, links(10, 100), torsion=20e6)
    verdict = assess(member(run), cot_theta=1.0)
    core, leg = 200 * 400, 25 * pi / 100  # a wall of twice the bars' 50 mm
    spare = 1 - 60e3 / (2 * leg * 405 * FYD)
    assert check(verdict, "torsion").resistance == approx(2 * core * leg * FYD * spare / 1e6)
    assert check(verdict, "flexure").demand == approx(100 + 20 * 1200 / (4 * core) * 405)


def test_torsion_that_cannot_be_checked_is_said_so():
    run = alone(
        circle(500), (bars(3, 20, 420), bars(3, 20, 80)), 20, 10, links(10, 100), torsion=5e6
    )
    verdict = assess(member(run))
    assert (verdict.status, codes(verdict.reasons)) == ("not_assessed", {"torsion_not_checked"})


@pytest.mark.parametrize(("band", "shear"), [((-500.0, 500.0), 48), ((1000.0, 2000.0), 56.6)])
def test_punching_stands_in_for_one_way_shear_round_a_column(band, shear):
    run = simple(rectangle(1000, 200), (bars(6, 12, 170),), 6000, 90, stirrups=())
    joint = {"size_mm": (300, 300), "area_mm2_m": (600, 600), "depth_mm": (170, 160)}
    columns = tuple(
        PunchingPoint(centre_mm=(x, 0.0), forces={"ultimate": 1e5}, **joint) for x in (0.0, 6000.0)
    )
    slab = member(replace(run, direction="x", band_mm=band), kind="slab", punching=columns)
    assert check(assess(slab), "shear").demand == approx(shear)


def test_stirrups_in_the_same_place_add_up():
    run = alone(rectangle(250, 900), DEEP, kn=100, stirrups=links(8, 250) + links(6, 500))
    assert check(assess(member(run)), "shear").values["stirrups_mm2_m"] == approx(164 * pi)


def test_a_declared_anchor_limits_its_band():
    layout = bands("u", 780, anchor_resistance_kn=9.0)
    found = wrapped(layout, -200, (area(1473, 50),), cot_theta=1.0)
    assert found.values["frp_kn"] == approx(2 * 9 * 580 / 150)


def banded(layouts, section=None, **more):
    run = alone(section or rectangle(300, 900), DEEP, kn=300, stirrups=links(8, 250))
    return assess(member(run, installed=layouts, **more))


def test_a_hollow_beam_can_be_banded():
    void = ((-50.0, 200.0), (50.0, 200.0), (50.0, 700.0), (-50.0, 700.0))
    box = replace(rectangle(300, 900), shape="polygon", voids=(void,))
    found = check(banded(bands("closed"), box), "shear", "strengthened").values
    assert (found["web_width_mm"], found["bonded_height_mm"]) == (200, 900)


def test_a_closed_wrap_works_at_its_design_stress():
    glass = Product(form="fabric", fibre="glass", modulus_mpa=70_000, strength_mpa=1800)
    layout = replace(bands("closed")[0], product=glass, thickness_mm=0.3)
    found = check(banded((layout,)), "shear", "strengthened").values
    assert found["frp_stress_mpa"] == approx(0.65 * 1800 / 1.6)


def test_shear_cracks_of_unknown_angle_are_taken_at_45_degrees():
    verdict = banded(bands("closed"), settings={"shear_cracked": True})
    assert check(verdict, "shear", "strengthened").values["cot_theta"] == 1
    assert "shear_cracks_at_45" in codes(verdict.assumptions)


def test_too_few_bands_for_their_stretch_are_refused():
    run = simple(rectangle(300, 900), DEEP, 6000, 400)
    verdict = assess(member(run, installed=bands("u", count=3, start_mm=0, end_mm=2000)))
    assert (verdict.status, codes(verdict.reasons)) == ("not_assessed", {"frp_does_not_fit"})
