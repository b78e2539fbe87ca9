"""Bare columns. Expected values are EN 1992-1-1 worked out apart from the code, in the tests."""

from dataclasses import replace
from itertools import pairwise
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from renfort.member import Bearing, Span
from renfort.reinforcement import Stirrups
from renfort.shapes import circle, rectangle
from tests.columns.builders import assess, bar, check, column, eight_bars, forces
from tests.notes import codes

SQUARE = rectangle(400, 400)
STEEL, FYD = 512 * pi, 500 / 1.15
OMEGA = STEEL * FYD / 3.2e6


def bending(member, **options):
    return check(assess(member, **options), "axial_bending")


def resisted(axial, side=400, fcd=20, levels=(46, 200, 354), areas=(192 * pi, 128 * pi, 192 * pi)):
    """M_Rd of a square in kNm, from 1 mm fibres at ε_cu2 and bisection on the neutral axis."""
    y, bars = np.arange(side) + 0.5, np.array(levels)
    low, high = 1.0, side
    for _ in range(40):
        x = (low + high) / 2
        strain = np.clip(0.0035 * (1 - y / x), 0, 0.002)
        concrete = side * fcd * (1 - (1 - strain / 0.002) ** 2)
        steel = np.array(areas) * np.clip(700 * (1 - bars / x), -FYD, FYD)
        low, high = (x, high) if concrete.sum() + steel.sum() < axial * 1e3 else (low, x)
    return (concrete @ (side / 2 - y) + steel @ (side / 2 - bars)) / 1e6


def test_a_short_column_takes_its_imperfection():
    found = bending(column(axial=800, moment=[150, -150]))
    assert found.demand == approx(150 + 800 * 2.1 / 400)
    assert found.resistance == approx(resisted(800), rel=2e-3)


def test_a_centred_load_takes_the_least_eccentricity():
    values = bending(column(rectangle(900, 900), axial=5000)).values
    assert (values["moment_knm"], values["minor_moment_knm"]) == approx((150, 150))
    assert not values["biaxial"]


def test_the_least_eccentricity_does_not_make_plane_bending_biaxial():
    found = bending(column(axial=2000, moment=[140, -140]))
    assert found.unit == "kNm"
    assert found.demand == approx(140 + 2000 * 2.1 / 400)
    assert found.resistance == approx(resisted(2000), rel=2e-3)


def test_nominal_curvature():
    values = bending(column(axial=1800, moment=[60, 30], length=7000, effective=7000)).values
    slenderness, n, tilt = 7000 * sqrt(12) / 400, 1800 / 3200, 2 / sqrt(7) / 200 * 3.5
    ratio = (30 + 1800 * tilt) / (60 + 1800 * tilt)
    curvature = FYD / 200e3 / (0.45 * (200 + 154 * sqrt(0.75)))
    curvature *= (1 + OMEGA - n) / (0.6 + OMEGA) * (1 + (0.5 - slenderness / 150) * 2)
    second = 1800 * curvature * 7000**2 / 10 / 1e3
    limit = 20 / 1.4 * sqrt(1 + 2 * OMEGA) * (1.7 - ratio) / sqrt(n)
    assert values["slenderness_limit"] == approx(limit, rel=1e-4)
    assert values["moment_knm"] == approx(0.6 * 60 + 0.4 * 30 + 1800 * tilt + second, rel=1e-4)
    assert values["minor_moment_knm"] == approx(second, rel=1e-4)


def test_a_swaying_column_adds_the_second_order_at_its_ends():
    loads = {"axial": 1200, "moment": [100, -100], "effective": 5000}
    braced, swaying = (bending(column(**loads, span={"braced": b})) for b in (True, False))
    assert swaying.utilisation > braced.utilisation
    assert swaying.values["first_order_knm"] == 100
    assert swaying.values["second_order_knm"] > 0


def test_lasting_loads_set_the_creep():
    lasting = {"quasi_permanent": {"axial": 600}}
    assert bending(column(axial=1500, states=lasting)).values["creep_ratio"] == approx(2 * 0.4)


def test_biaxial_bending():
    found = bending(column(axial=800, moment=[120, -120], moment_minor=[-90, 90]))
    power = 1 + 0.5 * (800e3 / (3.2e6 + STEEL * FYD) - 0.1) / 0.6
    expected = (124.2**power + 90**power) ** (1 / power) / resisted(800)
    assert found.utilisation == approx(expected, rel=2e-3)


def test_the_axes_and_the_senses_mirror_each_other():
    tall, wide = rectangle(300, 500), rectangle(500, 300)
    one = bending(column(tall, axial=900, moment=[140, -40], moment_minor=50))
    other = bending(column(wide, axial=900, moment_minor=[-140, 40], moment=-50))
    assert one.utilisation == approx(other.utilisation)


def test_bars_on_one_side_serve_one_sense():
    bars = (bar(25, -150, 350), bar(25, 150, 350), bar(8, -150, 50), bar(8, 150, 50))
    assert bending(column(bars=bars, axial=50, moment=100)).passed
    assert not bending(column(bars=bars, axial=50, moment=-100)).passed


def test_tension_and_overload_have_finite_utilisations():
    assert bending(column(axial=-800)).utilisation == approx(800e3 / (STEEL * FYD), rel=1e-4)
    loads = [bending(column(axial=n), products=()).utilisation for n in range(3000, 4600, 200)]
    assert loads == sorted(loads)
    assert loads[-1] < 1.5


def test_corrosion_takes_its_share_of_the_bars():
    found = bending(column(axial=-300, settings={"corrosion_loss": 0.25}))
    assert found.resistance == approx(0.75 * STEEL * FYD / 1e3, rel=1e-4)


def shifted(bars):
    return tuple(replace(b, offset_mm=0.9 * b.offset_mm) for b in bars)


@pytest.mark.parametrize(
    "bars",
    [
        eight_bars(SQUARE, start_mm=40, end_mm=2950),
        eight_bars(SQUARE, start_mm=0) + shifted(eight_bars(SQUARE, start_mm=-900, end_mm=900)),
        eight_bars(SQUARE, end_mm=2000) + eight_bars(SQUARE, start_mm=1000),
        eight_bars(SQUARE, start_mm=0) + eight_bars(SQUARE, inset=130, start_mm=-900, end_mm=900),
    ],
)
def test_laps_and_bar_ends_leave_the_steel_as_it_is(bars):
    for moment in ([150, 0], [0, 150, 0]):
        plain, lapped = (column(bars=each, axial=300, moment=moment) for each in (None, bars))
        assert bending(lapped).utilisation == approx(bending(plain).utilisation, rel=1e-3)


def test_a_short_lap_hands_over_only_part_of_the_force():
    bars = eight_bars(SQUARE, end_mm=1650) + eight_bars(SQUARE, start_mm=1350)
    anchorage = 16 / 4 * FYD / (2.25 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5)
    expected = 300 / anchorage * STEEL * FYD / 1e3
    assert bending(column(bars=bars, axial=-200)).resistance == approx(expected, rel=1e-3)


def test_a_stated_lap_counts_as_a_modelled_one():
    anchorage = 16 / 4 * FYD / (2.25 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5)
    short, long = (bending(column(axial=-200, own={"lap_length_mm": x})) for x in (300, 900))
    assert short.resistance == approx(300 / anchorage * STEEL * FYD / 1e3, rel=1e-3)
    assert long.resistance == approx(STEEL * FYD / 1e3, rel=1e-3)


def test_further_bars_count_where_they_are_anchored():
    corners = tuple(bar(16, x, y) for x in (-154, 154) for y in (46, 354))
    bars = (*corners, bar(20, 0, 354, start_mm=-900, end_mm=2000))
    at_foot, at_head = (bending(column(bars=bars, moment=m)).values for m in ([80, 0], [0, 80]))
    assert at_foot["steel_area_mm2"] == approx(356 * pi, rel=1e-4)
    assert at_head["steel_area_mm2"] == approx(256 * pi, rel=1e-4)


def test_shear():
    concrete = 0.12 * (1 + sqrt(200 / 354)) * (100 * 192 * pi / 141_600 * 30) ** (1 / 3)
    bare = check(assess(column(ties=(), axial=400, shear=50)), "shear")
    assert bare.resistance == approx((concrete + 0.15 * 2.5) * 141.6, rel=1e-4)
    close = (Stirrups(diameter_mm=8, spacing_mm=150),)
    both = check(assess(column(ties=close, axial=400, shear=60, shear_minor=80)), "shear")
    assert (both.demand, both.resistance) == approx(
        (100, 32 * pi / 150 * 0.9 * 354 * FYD * 2.5 / 1e3)
    )


def test_torsion_that_would_crack_the_column_is_not_passed():
    assert assess(column(axial=400, torsion=5)).status == "adequate"
    assert codes(assess(column(axial=400, torsion=60)).reasons) == {"torsion_not_checked"}


@pytest.mark.parametrize(
    ("member", "reason"),
    [
        (column(axial=np.nan), "forces_not_finite"),
        (column(axial=100, bars=eight_bars(SQUARE, end_mm=1500)), "column_without_bars"),
        (column(axial=100, settings={"fatigue": True}), "fatigue_not_covered"),
        (replace(column(axial=100), steel=None), "no_materials"),
        (replace(column(ties=(), shear=200), stirrups_known=False), "stirrups_unknown"),
        (
            column(axial=100, length=0.0, span={"effective_length_mm": None}),
            "effective_length_unknown",
        ),
    ],
)
def test_what_is_unknown_is_not_assessed(member, reason):
    verdict = assess(member)
    assert verdict.status == "not_assessed"
    assert reason in codes(verdict.reasons)


@pytest.mark.parametrize("section", [SQUARE, circle(450)])
def test_a_column_without_bars_says_what_it_would_need(section):
    light, heavy = (assess(column(section, bars=(), axial=n)) for n in (500, 3700))
    assert light.required_steel["bars_mm2"] == approx(0.002 * section.area_mm2, abs=1)
    assert light.survey_priority < 1 < heavy.survey_priority
    diameter = sqrt(heavy.required_steel["bars_mm2"] / 2 / pi)
    with_them = column(section, bars=eight_bars(section, diameter), axial=3700)
    assert bending(with_them).utilisation == approx(1, abs=0.03)


def test_each_storey_has_its_own_forces_and_its_own_wrap():
    floors = [Bearing(position_mm=x, kind="continuous") for x in (0.0, 3000.0, 6000.0)]
    spans = tuple(Span(start=a, end=b) for a, b in pairwise(floors))
    member = column(axial=0)
    ultimate = replace(forces(4), axial=np.array([[3.6e6, 3.6e6, 1.5e6, 1.5e6]]))
    position = np.array([0.0, 3000.0, 3000.0, 6000.0])
    run = replace(member.runs[0], spans=spans, position_mm=position, forces={"ultimate": ultimate})
    verdict = assess(replace(member, runs=(run,)))
    assert verdict.status == "strengthen"
    assert [(each.start_mm, each.end_mm) for each in verdict.strengthening] == [(0, 3000)]
    assert "effective_length_assumed" in codes(verdict.assumptions)
    assert [diagram.kind for diagram in verdict.diagrams] == ["interaction", "interaction_minor"]
