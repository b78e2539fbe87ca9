"""EN 1998-3, against closed forms and a separate calculation for the columns of Sadone (2011)."""

import json
from dataclasses import replace
from math import pi, sqrt
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from renfort.columns import seismic_clauses as clauses
from renfort.columns.confinement import afgc_gain, afgc_pressure, lam_teng
from renfort.columns.hinges import first_yield
from renfort.materials import Steel
from renfort.reinforcement import Stirrups
from renfort.shapes import circle, rectangle
from services.inputs.member_file import load_member
from tests.columns.builders import (
    PRODUCTS,
    assess,
    assess_column,
    bar,
    check,
    column,
    eight_bars,
    wrap,
)
from tests.notes import codes
from tests.shared import shared_file
from validation.columns import sadone_rows, sadone_section

TESTED_WRAP = wrap(1, replace(PRODUCTS["tfc"], rupture_strain=0.01), corner_radius_mm=20)


def sadone(fc, installed=(), **own):
    """The ties have the bars' yield stress, 542 where the test had 574."""
    return column(
        rectangle(370, 250),
        bars=tuple(bar(10, x, y) for x in (-149, 0, 149) for y in (36, 214)),
        ties=(Stirrups(diameter_mm=6, spacing_mm=150),),
        fck=fc - 8,
        steel=Steel(fyk_mpa=542, modulus_mpa=195_000),
        length=4285.0,
        span={"chord_rotation": (0.02, 0.0)},
        installed=installed,
        own={"confidence_factor": 1.0, "limit_state": "near_collapse", **own},
        axial=700,
    )


@pytest.fixture
def published():
    data = json.loads(shared_file("cases/sadone-columns.json").read_text(encoding="utf-8"))
    return data["common"], {case["id"]: case for case in data["cases"] if case["use_as_test"]}


def test_ultimate_rotation_of_the_bare_and_the_wrapped_column():
    bare = check(assess(sadone(47.4)), "chord_rotation")
    assert bare.values["tie_efficiency"] == approx(0.15906, rel=1e-4)
    assert bare.resistance == approx(0.037299, rel=2e-3)
    assert bare.values["yield_rotation_rad"] == approx(0.018158, rel=2e-3)
    wrapped = check(assess(sadone(40.3, [TESTED_WRAP])), "chord_rotation", "strengthened")
    assert wrapped.values["frp_exponent"] == approx(0.028894, rel=1e-4)
    assert wrapped.resistance == approx(0.038196, rel=2e-3)


def test_limit_states_and_factors():
    def capacity(**own):
        return check(assess(sadone(47.4, **own)), "chord_rotation").resistance

    assert capacity(limit_state=None) == approx(0.75 * capacity())
    assert capacity(limit_state="damage_limitation") == approx(0.018158, rel=2e-3)
    assert capacity(primary=False, seismic_detailing=True) == approx(1.8 * capacity())


def test_cyclic_shear():
    found = check(assess(sadone(47.4)), "cyclic_shear")
    fc, area = 47.4 / 1.5, 370 * 214
    x = 214 - 542 / 195e3 / 2.0322e-5
    strut = (250 - x) / 4285 * 700e3
    concrete = 0.16 * 100 * 150 * pi / area * 0.2 * sqrt(fc) * area
    ties = 18 * pi / 150 * 178 * 542 / 1.15
    kept = 1 - 0.05 * (2 / 1.8158 - 1)
    assert found.resistance == approx((strut + kept * (concrete + ties)) / 1.15e3, rel=2e-3)
    assert found.demand == approx(44.504, rel=2e-3)


def test_a_short_lap_and_its_wrap():
    bare = check(assess(sadone(47.4, lap_length_mm=200), products=()), "lap_splice")
    slip = 10 * 542 / sqrt(47.4)
    clamping = (1 - 150 / 628) * (1 - 150 / 388) * 4 / 6 * 18 * pi / 150 / 370 * 542 / 47.4
    assert bare.values["yield_lap_mm"] == approx(0.3 * slip)
    assert bare.values["ultimate_lap_mm"] == approx(slip / (1.05 + 14.5 * clamping), rel=1e-4)
    assert bare.values["plastic_rotation_rad"] == approx(0.024845, rel=2e-3)
    short, long = (
        check(
            assess(sadone(47.4, [wrap(2, end_mm=end)], lap_length_mm=200)),
            "lap_splice",
            "strengthened",
        )
        for end in (280, 300)
    )
    assert (short.values["yield_lap_mm"], long.values["yield_lap_mm"]) == approx(
        (0.3 * slip, 0.2 * slip)
    )
    assert long.resistance > short.resistance > bare.resistance


def test_a_modelled_lap_at_the_foot_is_found():
    section = rectangle(400, 400)
    bars = eight_bars(section, start_mm=0) + eight_bars(section, start_mm=-800, end_mm=450)
    found = check(assess(column(bars=bars, axial=900, own={"storey_drift": 0.005})), "lap_splice")
    assert (found.values["lap_length_mm"], found.position_mm) == (450, 0)


def test_a_heavy_wrap_that_stops_short_moves_the_hinge():
    def verdict(length):
        ends = [wrap(8, end_mm=length), wrap(8, start_mm=3000 - length)]
        return assess(column(circle(400), axial=2200, installed=ends, own={"storey_drift": 0.02}))

    assert not check(verdict(450), "bare_section", "strengthened").passed
    assert check(verdict(1200), "bare_section", "strengthened").passed


def test_laminates_and_bands_give_no_rotation():
    strips = [wrap(1, "lfc", role="flexure", width_mm=50, face=face) for face in ("bottom", "top")]
    verdict = assess(sadone(47.4, [*strips, wrap(3, width_mm=150, spacing_mm=200)]))
    before, after = (
        check(verdict, "chord_rotation", stage) for stage in ("existing", "strengthened")
    )
    assert after.resistance == before.resistance


def test_the_seismic_case_gives_the_demand():
    quake = {"seismic": {"axial": 800, "moment": [90, -90], "shear": 60}}
    found = check(assess(column(axial=1200, states=quake)), "chord_rotation")
    values = found.values
    assert found.demand == approx(values["yield_rotation_rad"] * 90 / values["yield_moment_knm"])
    assert values["axial_kn"] == 800


def test_below_yield_the_shear_is_that_of_the_seismic_case():
    quake = {"seismic": {"axial": 800, "moment": [90, -90], "shear": 60}}
    assert check(assess(column(axial=1200, states=quake)), "cyclic_shear").demand == approx(60)


def test_a_behaviour_factor_restores_the_seismic_share_alone():
    states = {
        "seismic": {"axial": 800, "moment": [90, -90]},
        "quasi_permanent": {"axial": 800, "moment": [30, -30]},
    }
    elastic, reduced = (
        assess(column(axial=1200, states=states, own={"behaviour_factor": q})) for q in (None, 3)
    )
    rotations = [check(verdict, "chord_rotation").demand for verdict in (elastic, reduced)]
    assert rotations[1] / rotations[0] == approx((30 + 3 * 60) / 90)
    assert "seismic_case_elastic" in codes(elastic.assumptions) - codes(reduced.assumptions)


def test_a_behaviour_factor_scales_the_analysed_drift_and_no_stated_rotation():
    stated = column(axial=800, span={"chord_rotation": (0.004, 0.0)}, own={"behaviour_factor": 2})
    analysed = replace(stated, force_source="analysis")
    demands = [check(assess(member), "chord_rotation").demand for member in (stated, analysed)]
    assert demands == approx([0.004, 0.008])


def test_a_drift_alone_takes_the_ultimate_axial_force_and_says_so():
    verdict = assess(column(axial=500, own={"storey_drift": 0.002}))
    assert check(verdict, "chord_rotation").values["axial_kn"] == 500
    assert "seismic_axial_assumed" in codes(verdict.assumptions)


def test_a_shear_stated_with_the_rotation_is_not_ignored():
    states = {"seismic": {"axial": 800, "shear": 250}}
    member = column(axial=1200, states=states, span={"chord_rotation": (0.002, 0.0)})
    found = check(assess(member), "cyclic_shear")
    assert (found.demand, found.passed) == (250, False)


@pytest.mark.parametrize(
    ("member", "code", "reason"),
    [
        (sadone(47.4), "sp-c-laminate", "seismic_not_covered"),
        (sadone(47.4), "v2c", "seismic_not_covered"),
        (
            replace(column(ties=(), axial=900, own={"storey_drift": 0.02}), stirrups_known=False),
            "afgc-2011",
            "stirrups_unknown",
        ),
        (column(moment=10, own={"storey_drift": 0.01}), "afgc-2011", "seismic_data_missing"),
        (
            column(axial=500, states={"seismic": {"axial": 400}}),
            "afgc-2011",
            "seismic_data_missing",
        ),
        (
            replace(sadone(47.4, lap_length_mm=400), steel=Steel(fyk_mpa=235, ribbed=False)),
            "afgc-2011",
            "plain_lap_not_covered",
        ),
    ],
)
def test_refusals(member, code, reason):
    verdict = assess(member, (code,))
    assert verdict.status == "not_assessed"
    assert reason in codes(verdict.reasons)


def test_the_example_is_wrapped_at_its_ends_and_passes_as_given():
    member, options = load_member(Path(__file__).parents[2] / "examples" / "seismic-column.toml")
    verdict = assess_column(member, options)
    assert verdict.status == "strengthen"
    assert "formula_unconfirmed" in codes(verdict.assumptions)
    foot = verdict.strengthening[0]
    assert foot.start_mm == 0
    assert 1.5 * 400 <= foot.end_mm < 1500
    assert (
        assess_column(replace(member, installed=verdict.strengthening), options).status
        == "adequate"
    )
    lighter = (replace(foot, layers=foot.layers - 1), *verdict.strengthening[1:])
    assert assess_column(replace(member, installed=lighter), options).status == "inadequate"


@pytest.mark.parametrize("id", ["ec8-PRef2", "ec8-PC2"])
def test_published_rotations(published, id):
    common, cases = published
    given, section = cases[id]["inputs"], sadone_section(common)
    fc, fy, span, h = (given[key] for key in ("fc", "fy", "Lv", "h"))
    curvature = first_yield(section.views[0], (given["N"],) * 4, fc, given["Ec"], fy, given["Es"])[
        0
    ][0]
    alpha = clauses.tie_efficiency(given["s"], (given["b0"], given["h0"]), given["bi"])
    frp, slip = 0.0, given["db"] * fy / sqrt(fc)
    if jacket := given["wrap"]:
        shape, strength = section.shape_factor(jacket["R"]), jacket["Ef"] * jacket["eps_u"]
        index = clauses.wrap_index(2 * jacket["t"] / given["b"], strength, fc)
        frp = clauses.wrap_exponent(shape, index)
    ties = alpha * given["Asw"] / given["b"] / given["s"] * given["fyw"] / fc
    terms = (given["N"] / section.area / fc, 1.0, fc, span / h, ties + frp)
    assert cases[id]["expected"] == approx(
        {
            "alpha": alpha,
            "phi_y": curvature,
            "theta_y_pct": 100 * clauses.yield_rotation(curvature, span, 0.0, h, slip),
            "frp_exponent": frp,
            "theta_um_pct": 100 * clauses.ultimate_rotation(*terms) / 1.5 / 1.2,
            "theta_pl_pct": 100 * clauses.plastic_rotation(*terms) / 1.8 / 1.2,
            "Lpl": clauses.hinge_length(span, h, slip),
        },
        rel=1e-3,
    )


def test_published_confinement(published):
    common, cases = published
    section = sadone_section(common)
    gain = afgc_gain(
        afgc_pressure(0.48, 105e3, 0.01, 370), section.shape_factor(15), 1, circle=False
    )
    assert gain == approx(cases["afgc-gain-per-ply"]["expected"]["gain_MPa"], rel=5e-3)
    plies = (np.array([1, 1.177]) * 40.3 / 0.88 - 40.3) / gain
    assert plies.round().tolist() == list(cases["afgc-ply-count"]["expected"].values())
    found, expected = (
        lam_teng(40.3, 0.48 * 105e3, 0.0055, section, 20),
        cases["aci-PC2"]["expected"],
    )
    ours = (found.kappa_a, found.kappa_b, found.pressure, found.strength, found.ultimate_strain)
    assert ours == approx([expected[key] for key in ("ka", "kb", "fl", "fcc", "eps_ccu")], rel=1e-3)


def test_published_strengths(published):
    rows = sadone_rows(shared_file("cases/sadone-columns.json"))
    assert len(rows) == 10
    for row in rows:
        case = published[1][f"section-{row.specimen}"]
        assert row.calculated_kn == approx(case["expected"]["F_kN"], rel=5e-3)
        assert row.ratio == approx(case["measured_over_calculated"], rel=5e-3)
        assert row.credited_kn < row.measured_kn
