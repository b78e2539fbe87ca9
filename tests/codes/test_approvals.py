"""`sp-c-laminate`, and what both approvals share.

Expected values are the approvals' equations written out, unless another origin is named.
"""

from dataclasses import replace
from math import sqrt, tanh

import pytest
from pytest import approx

from renfort.reinforcement import Stirrups
from renfort.shapes import rectangle
from tests.codes.judging import SP, V2C, after, beam, judge, reversing, web
from tests.notes import codes
from tests.rules.members import (
    OFFICE,
    PRODUCTS,
    bands,
    bars,
    built_in,
    check,
    member,
    simple,
    strips,
)

SURFACE = strips(2, 80, 1.2)
SLOTTED = strips(4, 20, 1.4, mounting="slotted")
OWN = {SP: strips(3, 100, 1.2), V2C: strips(3, 100, 1.2, "cfk-150-2000")}
both = pytest.mark.parametrize("code", [SP, V2C])


def test_a_beam_matches_a_separate_calculation():
    verdict = judge(beam(227, SURFACE, {"bonding": 65 / 227}, pull_off_mpa=(2.2,)), SP)
    assert verdict.status == "adequate"
    assert check(verdict, "flexure").resistance == approx(215.97, rel=1e-3)
    assert after(verdict, "flexure").resistance == approx(331.07, rel=1e-3)
    assert after(verdict, "anchorage").values["max_force_kn"] == approx(37.841, rel=1e-4)
    assert after(verdict, "anchorage").values["effective_length_mm"] == approx(283.35, rel=1e-4)


def test_the_end_force_is_taken_at_the_point_e():
    found = after(judge(beam(227, SURFACE), SP), "anchorage")
    x = 50 + found.values["effective_length_mm"] + found.values["shift_mm"]
    assert found.values["shift_mm"] > 200
    assert found.values["shifted_moment_knm"] == approx(227 * x * (6000 - x) / 3000**2, rel=3e-3)


def test_pull_off_counts_up_to_3_mpa():
    found = after(judge(beam(227, SURFACE, pull_off_mpa=(4.5,)), SP), "anchorage")
    q = sqrt(3 / 1.5 * 30 / 1.5)
    assert found.values["max_force_kn"] == approx(0.225 * 160 * sqrt(170e3 * 1.2 * q) / 1e3)


def test_service_limits():
    verdict = judge(beam(227, SURFACE, {"characteristic": 0.7}), SP)
    limits = {c.id: c.resistance for c in verdict.checks if c.id.endswith("_stress")}
    assert limits == approx({"steel_stress": 400, "concrete_stress": 15, "frp_stress": 360})
    lasting = judge(beam(227, SURFACE, {"characteristic": 0.7, "quasi_permanent": 0.65}), SP)
    assert after(lasting, "concrete_stress").resistance == approx(0.45 * 25)


@pytest.mark.parametrize(("frp", "width"), [(SURFACE, 160), (SLOTTED, 2 * 80)])
@pytest.mark.parametrize(("shares", "limit"), [({}, 1.75 / 1.5), ({"characteristic": 0.95}, 0.875)])
def test_interface_shear(frp, width, shares, limit):
    found = after(judge(beam(200, frp, shares, cover_mm=30.0), SP), "interface_shear")
    frp_kn, steel_kn, shear = (
        found.values[k] for k in ("frp_force_kn", "steel_force_kn", "shear_kn")
    )
    assert found.demand == approx(frp_kn / (frp_kn + steel_kn) * 1e3 * shear / (width * 405))
    assert found.resistance == approx(limit)


def test_slots_are_anchored_by_sia_166_unless_the_resin_has_its_own_bond():
    verdict = judge(beam(240, SLOTTED, cover_mm=30.0), SP)
    assert "slot_bond_by_sia" in codes(verdict.assumptions)
    energy = 2 * sqrt(22 / 4.4) * 1.75 / 1.5
    force = 4 * sqrt(2 * energy * 52.4 * 168e3 * 28) / 1e3
    assert after(verdict, "anchorage").values["max_force_kn"] == approx(force)
    product = PRODUCTS["sp-c-laminate-sm"]
    resins = (replace(product.resins[0], slot_bond_strength_mpa=21.0),)
    own = strips(4, 20, 1.4, replace(product, resins=resins), mounting="slotted")
    verdict = judge(beam(240, own, cover_mm=30.0), SP)
    reach = 26.2 + 0.065 * tanh(44 / 70) * (1000 - 115)
    assert "slot_bond_by_sia" not in codes(verdict.assumptions)
    assert after(verdict, "anchorage").resistance == approx(80 * 14 * 44**0.25 * reach * 0.95 / 1e3)


def test_slots_anchor_only_where_the_bare_section_suffices():
    def ending_at(start):
        frp = strips(4, 20, 1.4, mounting="slotted", start_mm=start, end_mm=6000 - start)
        return after(judge(beam(270, frp, cover_mm=30.0), SP), "anchorage")

    far, near = ending_at(900.0), ending_at(1400.0)
    needed_from = 3000 * (1 - sqrt(1 - 215.97 / 270)) - near.values["shift_mm"]
    assert far.passed and far.values["shifted_moment_knm"] == approx(215.97, rel=1e-3)
    assert not near.passed
    assert near.values["anchorage_length_mm"] == approx(needed_from - 1400, abs=3)


def test_top_strips_anchor_past_the_point_of_zero_moment():
    steel, slab = (bars(4, 16, 455), bars(3, 16, 45)), {"flange_thickness_mm": 150.0}
    run = built_in(rectangle(300, 500), steel, 6000, 52, "continuous", OFFICE, **slab)
    verdict = judge(
        member(run), SP, products=[replace(PRODUCTS["sp-c-laminate-sm"], slotted_sizes_mm=())]
    )
    first = min(verdict.strengthening, key=lambda each: each.start_mm)
    assert (verdict.status, first.face) == ("strengthen", "top")
    assert first.end_mm > 6000 * (3 - sqrt(3)) / 6
    short = (replace(first, end_mm=1200.0), *(e for e in verdict.strengthening if e is not first))
    assert not after(judge(member(run, installed=short), SP), "anchorage").passed


@pytest.mark.parametrize(
    "frp",
    [
        strips(2, 80, 1.2, offsets_mm=(0.0, 150.0)),
        strips(2, 80, 1.2, offsets_mm=(0.0, 82.0)),
        strips(2, 80, 1.2, layers=3),
        strips(2, 25, 1.4, mounting="slotted"),
    ],
)
def test_detailing_limits(frp):
    verdict = judge(beam(220, frp, cover_mm=30.0), SP)
    assert verdict.status == "inadequate" and "frp_detailing" in codes(verdict.reasons)


@pytest.mark.parametrize(("spacing", "allowed"), [(600.0, True), (650.0, False)])
def test_slots_in_a_slab_lie_at_most_four_depths_apart(spacing, allowed):
    run = simple(rectangle(1000, 150), (bars(5, 10, 115),), 5000, 15, stirrups=())
    frp = strips(None, 10, 1.4, mounting="slotted", spacing_mm=spacing)
    verdict = judge(member(run, kind="slab", installed=frp), SP)
    assert ("frp_detailing" not in codes(verdict.reasons)) == allowed


def test_shear_follows_afgc_with_a_fabric():
    one = web(150, bands("u"), (Stirrups(diameter_mm=6, spacing_mm=250),))
    assert (
        after(judge(one, SP), "shear").resistance
        == after(judge(one, "afgc-2011"), "shear").resistance
    )
    assert judge(beam(220, strips(1, 300, 0.48, "tfc")), SP).status == "not_assessed"


@both
@pytest.mark.parametrize(("main", "share"), [(True, 0.63), (False, 0.5)])
def test_the_bare_member_keeps_its_share_of_the_demand(code, main, share):
    verdict = judge(beam(380, OWN[code], main=main), code)
    found = after(verdict, "strengthening_ratio")
    assert found.demand == approx(share * 380)
    assert found.resistance == approx(check(verdict, "flexure").resistance)
    assert found.passed != main


@both
def test_the_ratio_holds_in_shear_too(code):
    verdict = judge(web(260, stirrups=(Stirrups(diameter_mm=6, spacing_mm=300),)), code)
    assert verdict.status == "inadequate" and "too_weak_for_frp" in codes(verdict.reasons)
    assert after(verdict, "strengthening_ratio").demand == approx(0.63 * 260)


def test_the_characteristic_combination_excuses_v2c_and_slots_but_not_the_surface():
    def passes(code, frp, share):
        verdict = judge(beam(380, frp, {"characteristic": share}, cover_mm=30.0), code)
        return all(c.passed for c in verdict.checks if c.id == "strengthening_ratio")

    assert passes(V2C, OWN[V2C], 0.5) and passes(SP, SLOTTED, 0.5)
    assert not passes(SP, OWN[SP], 0.5)
    assert not passes(V2C, OWN[V2C], 0.6) and not passes(SP, SLOTTED, 0.6)


@both
def test_frp_serves_variable_actions_only(code):
    assert judge(beam(250, shares={"permanent": 0.8}), code).status == "strengthen"
    verdict = judge(beam(250, shares={"permanent": 0.9}), code)
    assert verdict.status == "inadequate"
    assert after(verdict, "permanent_load").demand == approx(225)


@both
def test_reversing_moments_are_out_of_scope(code):
    assert judge(reversing(beam(250), 0.2), code).status == "inadequate"


@pytest.mark.parametrize(("code", "status"), [(SP, "strengthen"), (V2C, "inadequate")])
def test_only_s_and_p_lets_fire_protection_waive_the_loss(code, status):
    assert judge(beam(280, shares={"accidental": 0.95}), code).status == "inadequate"
    protected = beam(280, shares={"accidental": 0.95}, fire_protection=True)
    assert judge(protected, code).status == status


@both
def test_frp_is_not_assessed_under_seismic_loads(code):
    verdicts = [judge(beam(knm, shares={"seismic": 0.8}), code) for knm in (150, 250)]
    assert [each.status for each in verdicts] == ["adequate", "not_assessed"]
    assert "seismic_not_covered" in codes(verdicts[1].reasons)
