"""Bending, the bars' anchorage and the service states. Each expected value is worked out here."""

from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from renfort.materials import Steel
from renfort.member import Bearing, Forces, Span
from renfort.shapes import flanged, rectangle
from tests.notes import codes
from tests.rules.members import (
    OFFICE,
    alone,
    area,
    assess,
    bars,
    built_in,
    check,
    ids,
    member,
    simple,
    states,
    strips,
)

FYD = 500 / 1.15
SECTION = rectangle(300, 500)
TEE = flanged(350, 700, 120, 425, 425)
THREE_20 = 300 * pi
CRUSHING = "concrete_crushing"


def resistance(steel, width, depth, fcd=25 / 1.5, fyd=FYD, axial=0.0, centroid=250.0):
    """kNm, with one layer of yielding bars and the parabola-rectangle at crushing."""
    x = (steel * fyd + axial) / (17 / 21 * width * fcd)
    return (steel * fyd * (depth - 99 / 238 * x) + axial * (centroid - 99 / 238 * x)) / 1e6


def cracked(steel, width, depth, ratio=15):
    """The neutral axis and the second moment of a cracked rectangle."""
    x = (sqrt((ratio * steel) ** 2 + 2 * width * ratio * steel * depth) - ratio * steel) / width
    return x, width * x**3 / 3 + ratio * steel * (depth - x) ** 2


# Resistances before and after, from a separate calculation of AFGC 2011 2.4.2.
@pytest.mark.parametrize(
    ("section", "fck", "steel", "moments", "width", "expected", "mode"),
    [
        (rectangle(300, 450), 35, area(675, 400), (117, 33), 50, (111.03, 190.85), "frp_strain"),
        (TEE, 30, area(2450, 650), (702, 200), 50, (668.1, 790.75), "frp_strain"),
        (rectangle(350, 700), 25, area(3430, 650), (834, 238), 100, (793.99, 862.23), CRUSHING),
    ],
)
def test_strengthened_resistance(section, fck, steel, moments, width, expected, mode):
    run = alone(
        section, (steel, area(226, 45)), moments[0], shares={"bonding": moments[1] / moments[0]}
    )
    verdict = assess(member(run, fck=fck, installed=strips(2, width, 1.4)))
    after = check(verdict, "flexure", "strengthened")
    assert (check(verdict, "flexure").resistance, after.resistance) == approx(expected, rel=2e-4)
    assert (after.values["failure_mode"], after.values["steel_yields"]) == (mode, True)
    assert verdict.status == "adequate"


@pytest.mark.parametrize("rise", [0.0, 150.0])
def test_the_slab_acts_as_a_flange(rise):
    slab = {"flange_mm": (400.0, 0.0), "flange_thickness_mm": 150.0, "flange_rise_mm": rise}
    verdict = assess(member(simple(SECTION, (bars(3, 20, 450),), 6000, 100, **slab)))
    assert check(verdict, "flexure").resistance == approx(resistance(THREE_20, 700, 450 + rise))


def test_slab_bars_in_the_flange_resist_hogging():
    run = built_in(
        SECTION,
        (bars(2, 16, 50),),
        6000,
        30,
        "continuous",
        flange_mm=(500.0, 500.0),
        flange_thickness_mm=150.0,
    )
    run = replace(run, flange_bars=(area(300, 50),), forces=states(-1e8 + 0 * run.position_mm))
    found = check(assess(member(run)), "flexure")
    assert found.resistance == approx(resistance(128 * pi + 300, 300, 450))
    assert found.values["face"] == "top"


def test_corrosion_and_a_low_grade():
    run = alone(SECTION, (bars(3, 20, 450),), 50)
    old = member(run, steel=Steel(fyk_mpa=235.0, ribbed=False), settings={"corrosion_loss": 0.2})
    expected = resistance(0.8 * THREE_20, 300, 450, fyd=235 / 1.15)
    assert check(assess(old), "flexure").resistance == approx(expected)


@pytest.mark.parametrize("axial", [-100e3, 300e3])
def test_axial_force_counts(axial):
    verdict = assess(member(alone(SECTION, (bars(3, 20, 450),), 100, axial=axial)))
    assert check(verdict, "flexure").resistance == approx(
        resistance(THREE_20, 300, 450, axial=axial)
    )


@pytest.mark.parametrize("axial", [-500e3, 4000e3])
def test_axial_force_beyond_the_capacity_fails(axial):
    verdict = assess(member(alone(SECTION, (bars(3, 20, 450),), axial=axial)))
    assert verdict.status == "inadequate"
    assert check(verdict, "flexure").values["failure_mode"] == "axial_capacity"


def test_under_a_large_axial_force_every_combination_is_checked():
    rows = Forces(
        combinations=("bent", "squeezed"),
        moment=np.array([[120e6], [60e6]]),
        axial=np.array([[0.0], [2600e3]]),
    )
    run = replace(alone(SECTION, (bars(3, 20, 450),), 1), forces={"ultimate": rows})
    found = check(assess(member(run)), "flexure")
    assert (found.combination, found.passed) == ("squeezed", False)


def test_seismic_combinations_are_checked_too():
    run = alone(SECTION, (bars(3, 20, 450),), 100, shares={"seismic": 1.4})
    found = check(assess(member(run)), "flexure")
    assert (found.demand, found.combination) == (approx(140), "seismic")


@pytest.mark.parametrize(("ribbed", "bond"), [(True, 2.25), (False, 1.0)])
def test_bars_at_an_end_support_carry_the_chord_force(ribbed, bond):
    steel = (bars(3, 20, 470, start_mm=-50.0, end_mm=6050.0),)
    run = simple(SECTION, steel, 6000, 90, stirrups=(), seat=200)
    verdict = assess(member(run, steel=Steel(fyk_mpa=500.0, ribbed=ribbed)))
    found = check(verdict, "bar_anchorage")
    length = 20 / 4 * FYD / (bond * 0.7 * 0.3 * 25 ** (2 / 3) / 1.5)  # the cover earns nothing
    assert found.values["bond_length_mm"] == approx(length)
    assert found.values["anchored_area_mm2"] == approx(THREE_20 * 150 / length)
    shifted = 20 * 570 * (6000 - 570) / 2  # with no stirrups, by d from the face
    assert found.demand == approx(shifted / (0.9 * 470) / 1e3, rel=3e-3)
    assert verdict.status == ("adequate" if ribbed else "inadequate")
    assert "bars_assumed_anchored" not in codes(verdict.assumptions)


def test_a_hook_adds_to_the_anchorage():
    steel = (
        bars(3, 20, 470, start_mm=-50.0, end_mm=6050.0, hook_start_mm=250.0, hook_end_mm=250.0),
    )
    found = check(assess(member(simple(SECTION, steel, 6000, 90, seat=200))), "bar_anchorage")
    share = found.values["anchored_area_mm2"] / THREE_20
    assert share == approx(
        (found.position_mm + 300 if found.position_mm < 3000 else 6350 - found.position_mm) / 807.2,
        rel=1e-3,
    )


@pytest.mark.parametrize("lap", [400, 1000, 1220])
def test_a_lap_passes_on_its_share_of_the_force(lap):
    steel = (bars(3, 20, 470, end_mm=3000 + lap / 2), bars(3, 20, 470, start_mm=3000 - lap / 2))
    verdict = assess(member(simple(SECTION, steel, 6000, 120)))
    share = min(lap / (1.5 * 807.2), 1.0)  # α_6 = 1.5, with every bar lapped at one place
    assert verdict.utilisation("existing") == approx(
        120 / resistance(share * THREE_20, 300, 470), rel=0.02
    )


def test_curtailed_bars_fail_by_the_shift_rule_alone():
    steel = (bars(2, 20, 450), bars(2, 20, 450, start_mm=1150.0, end_mm=4850.0))
    verdict = assess(member(simple(SECTION, steel, 6000, 175)))
    at_cut_off = 175 * 4 * 1150 * 4850 / 6000**2
    assert at_cut_off < resistance(200 * pi, 300, 450)
    assert not check(verdict, "bar_anchorage").passed


def test_service_stresses_and_crack_width():
    verdict = assess(member(simple(SECTION, (bars(3, 20, 450),), 6000, 160, OFFICE)))
    x, inertia = cracked(THREE_20, 300, 450)
    assert check(verdict, "concrete_stress").demand == approx(80e6 * x / inertia)
    assert check(verdict, "concrete_stress").resistance == approx(0.45 * 25)
    assert check(verdict, "steel_stress").demand == approx(15 * 112e6 * (450 - x) / inertia)
    stress, rho = 15 * 80e6 * (450 - x) / inertia, THREE_20 / (300 * (500 - x) / 3)
    strain = (stress - 0.4 * 2.565 / rho * (1 + 200 / 31.476 * rho)) / 200e3
    width = (3.4 * 40 + 0.17 * 20 / rho) * strain
    assert check(verdict, "crack_width").demand == approx(width, rel=1e-3)
    assert {"modular_ratio_assumed", "crack_width_limit_assumed"} <= codes(verdict.assumptions)


def test_stresses_after_bonding_solve_the_staged_equilibrium():
    run = alone(SECTION, (bars(3, 20, 450),), 200, shares=OFFICE)
    verdict = assess(member(run, installed=strips(2, 100, 1.2)))
    x, inertia = cracked(THREE_20, 300, 450)
    initial = 70e6 * (500 - x) / inertia / (200e3 / 15)
    steel = check(verdict, "steel_stress", "strengthened")
    x, frp = steel.values["neutral_axis_mm"], check(verdict, "frp_stress", "strengthened")
    curvature = steel.demand / 200e3 / (450 - x)
    assert frp.demand == approx(170e3 * (curvature * (500 - x) - initial))
    forces = (THREE_20 * steel.demand, 240 * frp.demand)
    assert sum(forces) == approx(300 * x * x / 2 * curvature * 200e3 / 15)
    assert forces[0] * (450 - x / 3) + forces[1] * (500 - x / 3) == approx(140e6)
    assert frp.resistance == approx(0.9 * 0.8 * 500)


def uncracked_inertia(ratio=15):
    added = (ratio - 1) * THREE_20
    return 300 * 500**3 / 12 + added * 200**2 * 150e3 / (150e3 + added)


def test_deflection_of_an_uncracked_span():
    found = check(
        assess(member(simple(SECTION, (bars(3, 20, 450),), 6000, 30, OFFICE))), "deflection"
    )
    assert found.demand == approx(
        5 * 15e6 * 6000**2 / 48 / (200e3 / 15 * uncracked_inertia()), rel=2e-3
    )
    assert (found.resistance, found.position_mm) == (24, 3000)


@pytest.mark.parametrize(("knm", "fails"), [(60, False), (600, True)])
def test_a_piece_of_a_span_never_passes_for_deflection(knm, fails):
    run = simple(SECTION, (bars(3, 20, 450),), 6000, knm, OFFICE)
    joint = Bearing(position_mm=6000.0, kind="continuous", direct=False, cut=True)
    verdict = assess(member(replace(run, spans=(replace(run.spans[0], end=joint),))))
    assert ("deflection" in ids(verdict)) == fails
    assert "deflection_not_checked" in codes(verdict.assumptions)


def test_deflection_under_a_constant_moment_with_creep():
    run = simple(SECTION, (bars(3, 20, 450),), 6000, 1)
    run = replace(run, forces=states(np.full(41, 160e6), shares=OFFICE))
    ratio = 200 * 3 / 31.476
    zeta = 1 - 0.5 * (2.565 * 300 * 500**2 / 6 / 80e6) ** 2
    flexibility = zeta / cracked(THREE_20, 300, 450, ratio)[1] + (1 - zeta) / uncracked_inertia(
        ratio
    )
    found = check(assess(member(run), creep_coefficient=2.0), "deflection")
    assert found.demand == approx(80e6 * flexibility * ratio / 200e3 * 6000**2 / 8, rel=1e-3)


def cantilever(steel, root_knm):
    run = simple(SECTION, steel, 2000, 1)
    root, tip = (
        Bearing(position_mm=0.0, kind="restrained"),
        Bearing(position_mm=2000.0, kind="free"),
    )
    moment = -root_knm * 1e6 * (1 - run.position_mm / 2000) ** 2
    return replace(run, spans=(Span(start=root, end=tip),), forces=states(moment, shares=OFFICE))


def test_deflection_of_a_cantilever():
    found = check(assess(member(cantilever((bars(3, 20, 50),), 30))), "deflection")
    assert found.demand == approx(15e6 * 2000**2 / 4 / (200e3 / 15 * uncracked_inertia()), rel=2e-3)
    assert found.position_mm == 2000


def test_a_cantilever_never_leans_on_plain_concrete():
    assert assess(member(cantilever((), 3))).status == "inadequate"


def loaded_at_the_tip(steel, kn, length=2000.0):
    x = np.linspace(0, length, 41)
    span = Span(
        start=Bearing(position_mm=0.0, kind="restrained"),
        end=Bearing(position_mm=length, kind="free"),
    )
    forces = states(-kn * 1e3 * (length - x), np.full(41, kn * 1e3), OFFICE)
    run = simple(SECTION, steel, length, 1)
    return member(replace(run, spans=(span,), position_mm=x, forces=forces))


def test_bars_may_stop_in_the_cover_of_a_free_end():
    verdict = assess(member(cantilever((bars(3, 20, 50, end_mm=1970.0),), 60)))
    assert verdict.status == "adequate"
    assert verdict.utilisation("existing") == approx(60 / resistance(THREE_20, 300, 450), rel=0.01)
    assert "moment_on_plain_concrete" in codes(verdict.assumptions)


@pytest.mark.parametrize(
    ("ends", "kn", "status"),
    [
        # Plain concrete takes 12 kNm. Shifted by z / 2, 50 kN gives that 40 mm from the tip, where
        # straight bars hold nothing yet; 20 kN, 400 mm from it.
        ({"end_mm": 1970.0}, 20, "adequate"),
        ({"end_mm": 1970.0}, 50, "inadequate"),
        ({"end_mm": 1970.0, "hook_end_mm": 300.0}, 50, "adequate"),
        ({"end_mm": 1850.0, "hook_end_mm": 300.0}, 50, "inadequate"),
        ({"end_mm": 1400.0}, 5, "inadequate"),
        ({"start_mm": -100.0, "end_mm": 1970.0}, 20, "inadequate"),
    ],
)
def test_a_load_at_the_tip_needs_bars_that_reach_it_and_are_anchored(ends, kn, status):
    assert assess(loaded_at_the_tip((bars(3, 20, 50, **ends),), kn)).status == status


def test_a_hook_at_the_tip_anchors_the_chord_force():
    steel = (bars(3, 20, 50, end_mm=1970.0, hook_end_mm=150.0),)
    found = check(assess(loaded_at_the_tip(steel, 50)), "bar_anchorage")
    length = 20 / 4 * FYD / (0.7 * 2.25 * 0.7 * 0.3 * 25 ** (2 / 3) / 1.5)  # in poor bond
    assert found.position_mm == 2000
    assert found.demand == approx(50 / 2)  # V cot θ / 2, EN 1992-1-1 (6.18), with cot θ = 1
    assert found.values["anchored_area_mm2"] == approx(THREE_20 * (150 - 30) / length)


def test_the_root_of_a_stub_needs_bars_however_near_the_tip():
    assert assess(loaded_at_the_tip((), 10, length=400.0)).status == "inadequate"


@pytest.mark.parametrize(("knm", "adequate"), [(1.0, True), (20.0, False)])
def test_a_face_stretched_in_service_alone_is_left_to_the_concrete_too(knm, adequate):
    run = simple(SECTION, (bars(3, 20, 450, start_mm=0.0),), 6000, 60, OFFICE, shear=False)
    at_the_end = (run.position_mm == 0) * 1e6
    forces = {
        state: replace(each, moment=each.moment + at_the_end * (1 if state == "ultimate" else -knm))
        for state, each in run.forces.items()
    }
    found = check(assess(member(replace(run, forces=forces))), "steel_stress")
    assert bool(found.passed) == adequate


@pytest.mark.parametrize(("load", "status"), [(3.0, "adequate"), (6.0, "inadequate")])
def test_hogging_with_no_top_steel_is_excused_only_while_plain_concrete_holds(load, status):
    # Plain concrete takes 0.8 · 0.7 · 2.565 / 1.5 · 12.5e6 = 12 kNm; the faces have 2.56 · load.
    verdict = assess(member(built_in(SECTION, (bars(3, 20, 490),), 6000, load, "restrained")))
    assert verdict.status == status
    assert "moment_on_plain_concrete" in codes(verdict.assumptions)


def test_noise_in_the_axial_force_fails_nothing():
    run = simple(SECTION, (bars(3, 20, 450),), 6000, 100)
    noisy = replace(run.forces["ultimate"], axial=np.full((1, 41), -900.0))
    verdict = assess(member(replace(run, forces={"ultimate": noisy})))
    assert verdict.utilisation("existing") == assess(member(run)).utilisation("existing")


def test_lateral_bending_of_a_free_beam_is_not_ignored():
    verdict = assess(member(alone(SECTION, (bars(3, 20, 450),), 100, moment_minor=30e6)))
    assert "lateral_bending_added" in codes(verdict.assumptions)
    assert check(verdict, "flexure").demand == approx(100 + 30 * 500 / 300)


def test_checks_whose_actions_are_absent_are_left_out():
    assert ids(assess(member(alone(SECTION, (bars(3, 20, 450),), 100)))) == {"flexure"}


def test_a_hollow_section_in_hogging():
    void = ((-90, 100), (90, 100), (90, 380), (-90, 380))
    box = replace(SECTION, shape="polygon", voids=(void,))
    verdict = assess(member(alone(box, (bars(3, 20, 50),), -100, 20)))
    # The compressed zone, 101 mm deep, stays within the 120 mm bottom flange.
    assert check(verdict, "flexure").resistance == approx(resistance(THREE_20, 300, 450))
    assert check(verdict, "shear").values["web_width_mm"] == approx(120)


def test_a_deep_beam_has_a_shorter_lever_arm():
    verdict = assess(member(simple(rectangle(300, 2000), (bars(3, 20, 1900),), 3000, 500)))
    assert check(verdict, "flexure").demand == approx(500 * 1600 / (0.2 * (3000 + 4000)))
    assert "deep_beam" in codes(verdict.assumptions)


def crack_values(section, steel, knm, **others):
    run = alone(section, steel, knm, shares={"quasi_permanent": 0.6}, **others)
    return check(assess(member(run)), "crack_width").values


def test_a_flange_in_tension_is_all_part_of_the_effective_area():
    found = crack_values(flanged(300, 600, 150, 350, 350), (bars(5, 20, 40),), -300)
    assert found["effective_steel_ratio"] == approx(500 * pi / (1000 * 2.5 * 40))


def test_cracks_lie_further_apart_in_a_tie():
    steel = (bars(3, 20, 450), bars(3, 20, 50))
    found = crack_values(SECTION, steel, 1e-3, axial=-700e3)
    rho = 300 * pi / (300 * 2.5 * 50)
    assert found["crack_spacing_mm"] == approx(3.4 * 40 + 0.425 * 0.8 * 1.0 * 20 / rho, rel=1e-3)


@pytest.mark.parametrize(("held", "noted"), [(0.0, True), (0.375, False)])
def test_a_slab_that_carries_its_edge_says_that_the_edge_may_sag(held, noted):
    """The outer end takes none of the load, as an edge beam, or 3/8, as a rigid prop."""
    run = built_in(rectangle(1000, 200), (bars(8, 12, 170), bars(8, 12, 30)), 3000, 1, "restrained")
    arm = 3000 - run.position_mm
    forces = states(10 * arm * (held * 3000 - arm / 2), shares=OFFICE)
    verdict = assess(member(replace(run, forces=forces, stirrups=()), kind="slab"))
    assert ("edge_deflection_not_checked" in codes(verdict.assumptions)) == noted
