"""Wrapped columns. Expected values are a separate calculation of each model's equations."""

import re
from dataclasses import replace
from math import pi

import numpy as np
import pytest
from pytest import approx

from renfort.products import Product
from renfort.shapes import circle, flanged, rectangle
from tests.columns.builders import PRODUCTS, assess, bar, check, column, wrap
from tests.notes import codes

F_FUD, FYD = 0.65 * 1700 / 1.4, 500 / 1.15
SHEET = Product(
    form="fabric",
    modulus_mpa=230_000,
    strength_mpa=3900,
    characteristic_modulus_mpa=225_000,
    characteristic_strength_mpa=3500,
    rupture_strain=0.015,
)


def after(member, id, **options):
    return check(assess(member, **options), id, "strengthened")


def ids(verdict):
    return {each.id for each in verdict.checks if each.stage == "strengthened"}


@pytest.mark.parametrize(
    ("section", "fck", "layout", "strength", "resistance"),
    [
        (circle(400), 20, wrap(3), 29.018, 3445.9),
        (rectangle(450, 450), 30, wrap(2, corner_radius_mm=40), 23.829, 4503.9),
    ],
)
def test_afgc_centred_load(section, fck, layout, strength, resistance):
    found = after(column(section, fck=fck, axial=2500, installed=[layout]), "axial")
    assert found.values["confined_strength_mpa"] == approx(strength, rel=1e-4)
    assert found.resistance == approx(resistance, rel=1e-4)


@pytest.mark.parametrize(
    ("section", "radius", "strength"),
    [(circle(450), None, 31.99), (rectangle(250, 350), 40, 25.547)],
)
def test_sia_confined_strength(section, radius, strength):
    layout = wrap(3, SHEET, thickness_mm=0.167, corner_radius_mm=radius)
    verdict = assess(column(section, axial=2500, installed=[layout]), codes=("sia-166",))
    assert check(verdict, "axial", "strengthened").values["confined_strength_mpa"] == approx(
        strength, rel=1e-3
    )
    assert "axial_bending" in ids(verdict)


def test_sia_wrap_in_shear_outdoors():
    layout = wrap(2, SHEET, role="shear", thickness_mm=0.167, width_mm=100, spacing_mm=100)
    member = column(ties=(), shear=80, installed=[layout], settings={"exposure": "exposed"})
    found = after(member, "shear", codes=("sia-166",))
    assert found.resistance == approx(2 * 0.334 * 0.3 * 0.9 * 3500 / 1.3 * 0.9 * 354 / 1e3)


def test_bands_and_a_helix():
    bands = wrap(2, width_mm=200, spacing_mm=300)
    k_h = (1 - 100 / 800) ** 2 / (1 - 512 / 200**2)
    for layout, expected in ((bands, k_h), (replace(bands, helix=True), k_h / (1 + 0.75 / pi))):
        found = after(column(circle(400), axial=2500, installed=[layout]), "axial")
        assert found.values["k_h"] == approx(expected, rel=1e-5)


def test_aci_circle():
    member = column(
        circle(400), axial=1500, installed=[wrap(3)], own={"confinement_model": "aci-440"}
    )
    pressure = 2 * 1.44 * F_FUD / 400  # the design strain is below 0.55 ε_u
    reach = 0.002 * (1.5 + 12 * pressure / 30 * (F_FUD / 210) ** 0.45)
    strength = 30 + 0.95 * 3.3 * pressure * 0.01 / reach
    expected = 0.52 * (0.85 * strength * pi * (200**2 - 512) + 512 * pi * 500) / 1e3
    assert after(member, "axial").resistance == approx(expected, rel=1e-5)
    assert "formula_unconfirmed" in codes(assess(member).assumptions)


@pytest.mark.parametrize(
    ("member", "layout", "model"),
    [
        ({"effective": 6000}, wrap(4), "afgc"),
        ({"section": rectangle(300, 500)}, wrap(4), "afgc"),
        ({"fck": 70}, wrap(4), "afgc"),
        ({}, wrap(4, corner_radius_mm=25), "afgc"),
        ({}, wrap(4, width_mm=200, spacing_mm=400), "afgc"),
        ({}, wrap(4, overlap_mm=150), "afgc"),
        ({}, wrap(4, scheme="u"), "afgc"),
        ({}, wrap(4, start_mm=400), "afgc"),
        ({}, wrap(4, role="shear"), "afgc"),
        ({"settings": {"pull_off_mpa": (1.2,)}}, wrap(4), "afgc"),
        ({}, wrap(4, width_mm=200, spacing_mm=250), "sia-166"),
        ({}, wrap(9), "sia-166"),
        ({"section": rectangle(250, 600)}, wrap(4), "sia-166"),
        ({}, wrap(1), "aci-440"),
    ],
)
def test_outside_its_limits_a_wrap_adds_nothing(member, layout, model):
    force = 8000 if member.get("fck") else 3900
    own = {"confinement_model": model}
    verdict = assess(column(**member, axial=force, installed=[layout], own=own))
    assert verdict.status == "inadequate"
    assert verdict.utilisation("strengthened") == approx(verdict.utilisation("existing"))


def test_past_20_mm_the_diagram_takes_over_and_never_gives_more():
    def verdict(axial, eccentricity):
        return assess(column(axial=axial, moment=axial * eccentricity / 1e3, installed=[wrap(3)]))

    assert (ids(verdict(3600, 20)), ids(verdict(3600, 21))) == ({"axial"}, {"axial_bending"})
    loads = [verdict(3600, e).utilisation("strengthened") for e in (21, 35, 55)]
    assert loads == sorted(loads)
    most = check(verdict(3600, 20), "axial", "strengthened").resistance
    assert {verdict(1.001 * most, e).status for e in (0, 20, 21, 35)} == {"inadequate"}


@pytest.mark.parametrize(("radius", "counted"), [(5, False), (40, True), (150, False)])
def test_corners_must_spare_the_fibres_and_the_ties(radius, counted):
    verdict = assess(column(axial=400, shear=350, installed=[wrap(4, corner_radius_mm=radius)]))
    assert verdict.status == ("adequate" if counted else "inadequate")
    assert ("wrap_corner_radius" in codes(verdict.reasons)) != counted


def test_fibres_at_45_degrees_do_not_confine():
    verdict = assess(column(axial=3600, installed=[wrap(3, angle_deg=45)]))
    assert verdict.status == "inadequate"
    assert "wrap_inclined" in codes(verdict.reasons)


def test_what_a_stated_wrap_takes_for_granted_is_shown():
    verdict = assess(column(axial=2500, installed=[wrap(2, width_mm=200, spacing_mm=300)]))
    assert {"bands_as_printed", "column_height_assumed"} <= codes(verdict.assumptions)


def test_a_light_wrap_does_not_fail_a_column_that_stands_bare():
    verdict = assess(column(axial=3350, installed=[wrap(1, "sikawrap-230-c")]))
    assert verdict.status == "adequate"


def test_the_strengthened_diagram_encloses_the_bare_one():
    for layers in (1, 6):
        _, before, after_ = assess(column(axial=2000, installed=[wrap(layers)])).diagrams[0].curves
        assert after_.y.max() >= before.y.max() == approx(3200 + 0.4 * 512 * pi, rel=1e-4)
        assert after_.x.max() > before.x.max()


def test_plies_laid_over_each_other_add_up():
    one, two = ([wrap(3)], [wrap(1), wrap(2, end_mm=1500), wrap(2, start_mm=1500)])
    found = [after(column(axial=3800, installed=each), "axial").resistance for each in (one, two)]
    assert found[0] == approx(found[1])


def test_shear_with_bands():
    layout = wrap(1, role="shear", width_mm=75, spacing_mm=150)
    found = after(column(shear=200, installed=[layout]), "shear", cot_theta=1.0)
    assert found.values["frp_kn"] == approx(2 * 0.48 * 75 * F_FUD * 0.9 * 354 / 150 / 1e3)
    assert found.resistance == approx(found.values["frp_kn"] + 32 * pi / 200 * 318.6 * FYD / 1e3)


def test_laminates_help_between_the_floors_and_only_under_a_wrap():
    strips = [
        wrap(1, "lfc", role="flexure", width_mm=50, count=2, face=f) for f in ("bottom", "top")
    ]

    def gain(moment, layouts):
        verdict = assess(column(length=6000, axial=100, moment=moment, installed=layouts))
        return verdict.utilisation("existing") / verdict.utilisation("strengthened")

    assert gain([0, 160, 0], [wrap(1), *strips]) > 1.2
    assert gain([160, 0, 0], [wrap(1), *strips]) < 1.02
    assert gain([0, 160, 0], strips) == approx(1)


def test_sizing_adds_laminates_where_no_wrap_will_do():
    member = column(length=5000, axial=100, moment=[0, 160, 0])
    verdict = assess(member, products=("tfc", "lfc"))
    assert [each.role for each in verdict.strengthening] == ["confinement", "flexure", "flexure"]
    assert assess(replace(member, installed=verdict.strengthening)).status == "adequate"


@pytest.mark.parametrize("seed", range(12))
def test_a_sized_wrap_passes_as_given_and_no_fewer_plies_do(seed):
    rng = np.random.default_rng(seed)
    section = circle(450) if seed % 2 else rectangle(400, 400)
    rules = [("afgc-2011",), ("sia-166",), ("afgc-2011", "sia-166")][seed % 3]
    moment = rng.uniform(0, 110)
    member = column(
        section, axial=rng.uniform(3500, 3900), moment=[moment, -moment], shear=moment / 1.5
    )
    verdict = assess(member, rules, ("tfc",))
    (layout,) = verdict.strengthening
    assert {each.code for each in verdict.checks} == set(rules)
    assert assess(replace(member, installed=(layout,)), rules).status == "adequate"
    for layers in range(1, layout.layers):
        lighter = replace(layout, layers=layers, corner_radius_mm=50)
        assert assess(replace(member, installed=(lighter,)), rules).status == "inadequate"


def test_prices_choose_the_fabric(monkeypatch):
    for cheap in ("tfc", "sikawrap-600-c"):
        for id in ("tfc", "sikawrap-600-c"):
            monkeypatch.setitem(
                PRODUCTS, id, replace(PRODUCTS[id], price_m2=50 if id == cheap else 500)
            )
        (layout,) = assess(column(axial=3700), products=("tfc", "sikawrap-600-c")).strengthening
        assert layout.product.id == cheap


def test_shear_alone_is_cured_with_bands_that_fit():
    (bands,) = assess(column(axial=500, shear=230), products=("tfc",)).strengthening
    assert bands.role == "shear"
    assert bands.width_mm < bands.spacing_mm < 354
    assert 2950 < (bands.count - 1) * bands.spacing_mm + bands.width_mm <= 3000


TEE = flanged(300, 500, 200, 150, 150)


@pytest.mark.parametrize(
    ("member", "options", "reasons"),
    [
        (column(axial=100, moment=[200, 0]), {}, {"bending_governs"}),
        (column(axial=3000, length=7000, effective=7000), {}, {"confinement_out_of_scope"}),
        (column(axial=9000), {}, {"frp_falls_short"}),
        (column(axial=3700), {"products": ("lfc",)}, {"no_fabric"}),
        (column(axial=3700), {"codes": ("v2c",)}, {"column_frp_not_covered"}),
        (column(axial=3700, settings={"service_temperature_c": 70}), {}, {"temperature_too_high"}),
        (
            column(TEE, bars=(bar(20, 0, 50), bar(20, 0, 450)), axial=6000),
            {},
            {"confinement_out_of_scope"},
        ),
        (column(axial=4700, states={"accidental": {"axial": 4400}}), {}, {"frp_loss"}),
        (column(axial=4700, states={"bonding": {"axial": 4400}}), {}, {"state_at_bonding"}),
    ],
)
def test_inadequate_names_what_stands_in_the_way(member, options, reasons):
    verdict = assess(member, **options)
    assert (verdict.status, verdict.strengthening) == ("inadequate", ())
    assert reasons <= codes(verdict.reasons)


def test_fire_protection_waives_the_loss_of_the_wrap_and_says_so():
    fire = {"accidental": {"axial": 4400}}
    verdict = assess(column(axial=4700, states=fire, settings={"fire_protection": True}))
    assert verdict.status == "strengthen"
    assert "fire_protection_stated" in codes(verdict.assumptions)


def test_sia_166_does_not_waive_the_loss_of_the_wrap():
    fire = {"accidental": {"axial": 3700}}
    member = column(circle(450), axial=3800, states=fire, settings={"fire_protection": True})
    (reason,) = assess(member, ("sia-166",)).reasons
    assert reason.code == "frp_loss"
    assert "fire_protection" not in reason.en


def test_the_bars_stay_elastic_at_bonding():
    member = column(axial=3700, states={"bonding": {"axial": -500}})
    assert after(member, "state_at_bonding").demand == approx(500e3 / (512 * pi), rel=1e-4)


def test_sp_c_laminate_follows_afgc():
    member = column(axial=3700, moment=[20, -20])
    ours, theirs = (assess(member, (code,)) for code in ("sp-c-laminate", "afgc-2011"))
    assert ours.strengthening == theirs.strengthening != ()


def test_every_formula_reads_its_own_values():
    own = {"storey_drift": 0.018, "lap_length_mm": 400}
    states = {"bonding": {"axial": 900, "moment": 5}, "accidental": {"axial": 1200}}
    members = [
        column(
            axial=1000,
            moment=[90, -90],
            moment_minor=60,
            shear=60,
            torsion=2,
            own=own,
            states=states,
        ),
        *(
            column(
                circle(400),
                axial=3300,
                moment=moment,
                installed=[wrap(4)],
                own={"confinement_model": model},
            )
            for model in ("afgc", "sia-166", "aci-440")
            for moment in (0, 160)
        ),
    ]
    for found in (each for member in members for each in assess(member).checks):
        keys = set(re.findall(r"\|(\w+)]", " ".join(found.formula))) - {"demand", "resistance"}
        assert found.clause
        assert keys
        assert all(np.isfinite(found.values[key]) for key in keys)
