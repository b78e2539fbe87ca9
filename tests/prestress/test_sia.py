"""Prestressed laminates, steel plates, end anchors and fatigue."""

from dataclasses import replace
from math import sqrt

import pytest
from pytest import approx

from renfort.products import Product
from renfort.reinforcement import Stirrups
from renfort.rules.fatigue import clauses
from renfort.shapes import rectangle
from tests.notes import codes
from tests.prestress.samples import assess, girder, tendon, worst
from tests.rules.members import OFFICE, alone, area, bars, built_in, ids, member, simple, strips

SECTION = rectangle(300, 500)
STEEL = (bars(3, 20, 450), bars(2, 12, 50))
LAMINATE = Product(
    id="laminate",
    form="laminate",
    modulus_mpa=165e3,
    characteristic_strength_mpa=2800.0,
    sizes_mm=((60.0, 1.4), (100.0, 1.4)),
    prestress_loss=0.1,
)
PLATE = Product(
    id="plate",
    form="plate",
    fibre="steel",
    modulus_mpa=210e3,
    characteristic_strength_mpa=235.0,
    sizes_mm=((100.0, 4.0), (200.0, 4.0)),
)
TENSIONED = {"prestress_kn": 90.0, "anchored": True, "anchor_resistance_kn": 200.0}


def beam(knm, installed=(), shares=OFFICE, **settings):
    run = simple(SECTION, STEEL, 6000, knm, shares, seat=300)
    return member(run, installed=installed, settings=settings)


def sia(one, products=None):
    return assess(one, "sia-166", products)


def test_anchor_forces_and_the_stress_at_tensioning():
    verdict = sia(beam(200, strips(2, 100, 1.4, LAMINATE, **TENSIONED)))
    one, zone = (
        worst(verdict, name, "strengthened") for name in ("prestress_anchor", "anchor_zone")
    )
    assert (one.demand, one.resistance) == approx((1.5 * 100, 200))
    assert zone.values["group_force_kn"] == approx(1.2 * 2 * 100)
    transfer = worst(verdict, "transfer_stress", "strengthened")
    at_the_end = 0.35 * 200e6 * 4 * (200 / 6000) * (5800 / 6000)
    expected = 200e3 / 150e3 + (200e3 * 250 - at_the_end) / 12.5e6
    assert (transfer.demand, transfer.resistance) == approx((expected, 0.6 * 25), rel=0.005)


def test_prestress_adds_its_strain_to_the_debonding_limit():
    passive, tensioned = (
        worst(sia(beam(200, strips(1, 100, 1.4, LAMINATE, **more))), "flexure", "strengthened")
        for more in ({}, TENSIONED)
    )
    gain = tensioned.values["frp_limit_strain"] - passive.values["frp_limit_strain"]
    assert gain == approx(90e3 / 140 / 165e3)
    assert tensioned.resistance > passive.resistance + 30


def test_a_weak_anchor_fails():
    layout = strips(1, 100, 1.4, LAMINATE, **TENSIONED | {"anchor_resistance_kn": 140.0})
    assert sia(beam(170, layout)).status == "inadequate"


@pytest.mark.parametrize(
    ("product", "more", "code", "reason"),
    [
        (LAMINATE, {"anchor_resistance_kn": None}, "sia-166", "prestress_anchor_unknown"),
        (replace(LAMINATE, fibre="glass"), {}, "sia-166", "prestressed_carbon_only"),
        (PLATE, {}, "sia-166", "prestressed_carbon_only"),
        ("sp-c-laminate-sm", {}, "sp-c-laminate", "strip_not_covered"),
    ],
)
def test_prestress_out_of_scope(product, more, code, reason):
    verdict = assess(beam(170, strips(1, 100, 1.4, product, **TENSIONED | more)), code)
    assert verdict.status == "not_assessed" and reason in codes(verdict.reasons)


def test_laminates_are_not_prestressed_where_that_would_cause_secondary_moments():
    run = built_in(SECTION, (bars(2, 14, 450), bars(5, 20, 50)), 7000, 34.0, "restrained", OFFICE)
    stated = sia(member(run, installed=strips(1, 100, 1.4, LAMINATE, **TENSIONED)))
    assert codes(stated.reasons) == {"prestressed_laminates_restrained"}
    product = replace(LAMINATE, prestress_mpa=600.0, anchor_resistance_kn=200.0)
    sized = sia(member(run), [product])
    assert sized.strengthening and not any(each.prestress_kn for each in sized.strengthening)


def test_sizing_prestresses_only_a_product_that_declares_it():
    shares = {"characteristic": 0.7, "quasi_permanent": 0.4, "accidental": 0.5, "bonding": 0.3}
    narrow = replace(LAMINATE, sizes_mm=((100.0, 1.4),), max_layers=1)
    one, anchored = beam(255, shares=shares), replace(narrow, anchor_resistance_kn=200.0)
    assert {sia(one, [each]).status for each in (narrow, anchored)} == {"inadequate"}
    verdict = sia(one, [replace(anchored, prestress_mpa=700.0)])
    (layout,) = verdict.strengthening
    assert (layout.prestress_kn, layout.anchor_resistance_kn) == (98, 200)
    assert sia(replace(one, installed=(layout,))).status == "adequate"


def test_a_declared_anchor_takes_the_whole_force_and_is_never_exceeded():
    one = beam(200)
    assert sia(one, [replace(PLATE, anchor_resistance_kn=1.0)]).status == sia(one, [PLATE]).status
    verdict = sia(one, [replace(PLATE, anchor_resistance_kn=80.0)])
    (layout,) = verdict.strengthening
    found = worst(verdict, "anchorage", "strengthened")
    assert layout.anchored and found.resistance == 80
    assert found.demand == approx(layout.width_mm * 4 * found.values["frp_stress_mpa"] / 1e3)
    assert "steel_plates_protected" in codes(verdict.assumptions)


def test_a_plate_yields():
    run = alone(SECTION, (area(942, 450),), 200)
    verdict = sia(member(run, installed=strips(1, 200, 4.0, PLATE)))
    assert worst(verdict, "flexure", "strengthened").values["frp_stress_mpa"] == approx(235 / 1.05)


def cracked(moment):
    """The bars' and the concrete's stresses in a singly reinforced rectangle, with n = 15."""
    ratio = 15 * 942 / (300 * 450)
    x = 450 * (sqrt(ratio * ratio + 2 * ratio) - ratio)
    force = moment * 1e6 / (450 - x / 3)
    return force / 942, 2 * force / (300 * x)


@pytest.mark.parametrize(
    ("cycles", "shares", "high", "low", "limit"),
    [
        (None, OFFICE, 55, 35, 70.0),
        (None, {"characteristic": 0.7}, 70, 0, 70.0),
        (1e6, OFFICE, 70, 35, 162.5 / 1.15),
        (1e6, OFFICE | {"permanent": 0.27}, 70, 20, 162.5 / 1.15),
    ],
)
def test_stress_ranges(cycles, shares, high, low, limit):
    run = alone(SECTION, (area(942, 450),), 100, shares=shares)
    verdict = sia(member(run, settings={"fatigue": True, "fatigue_cycles": cycles}))
    steel, concrete = worst(verdict, "fatigue"), worst(verdict, "fatigue_concrete")
    assert (steel.demand, steel.resistance) == approx((cracked(high - low)[0], limit))
    strength = 0.85 * 25 / 1.5 * 0.9
    expected = (cracked(high)[1], 0.5 * strength + 0.45 * cracked(low)[1])
    assert (concrete.demand, concrete.resistance) == approx(expected)


def test_the_curves_have_their_published_slopes():
    assert clauses.bar_range(1e6 / 2**5) == approx(2 * 162.5 / 1.15)
    assert clauses.bar_range(1e6 * 2**9) == approx(162.5 / 1.15 / 2)
    assert clauses.plate_range(None) == clauses.plate_range(1e8) == approx(0.737 * 125 / 1.35, 1e-3)


def test_sizing_cures_fatigue():
    shares = {"characteristic": 0.7, "accidental": 0.55, "bonding": 0.25}
    one = beam(95, shares=shares, fatigue=True)
    assert sia(beam(95, shares=shares)).status == "adequate"
    verdict = sia(one, [replace(PLATE, anchor_resistance_kn=100.0)])
    assert verdict.status == "strengthen", verdict.reasons
    assert worst(verdict, "fatigue").utilisation > 1
    assert {"fatigue", "fatigue_plate", "fatigue_shear"} <= ids(verdict, "strengthened")
    assert sia(replace(one, installed=verdict.strengthening)).status == "adequate"


def test_stirrups_take_the_range_of_the_shear():
    links = (Stirrups(diameter_mm=10, spacing_mm=100),)
    run = alone(SECTION, STEEL, 50, 120, links, {"characteristic": 0.7, "bonding": 0.2})
    found = worst(sia(member(run, settings={"fatigue": True})), "fatigue_shear")
    assert (found.demand, found.resistance) == approx((84, 24 + 1.5708 * 405 * 0.07), 0.001)


def test_tendons_tire_little_while_the_section_is_uncracked():
    verdict = sia(girder(300, tendon(), settings={"fatigue": True}))
    uncracked = 195 / 200 * 15 * 0.2 * 300e6 * 180 / 5.4e9
    assert 0.7 * uncracked < worst(verdict, "fatigue_tendons").demand < uncracked


@pytest.mark.parametrize("code", ["afgc-2011", "sp-c-laminate", "v2c"])
def test_other_rule_sets_refuse_fatigue_even_with_no_frp(code):
    verdict = assess(beam(50, fatigue=True), code)
    assert (verdict.status, codes(verdict.reasons)) == ("not_assessed", {"fatigue_not_covered"})


def test_fatigue_needs_a_service_load():
    assert codes(sia(beam(50, shares={}, fatigue=True)).reasons) == {"fatigue_load_unknown"}
