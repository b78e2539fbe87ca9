"""Expected values are those of the sources that the catalogue names."""

from dataclasses import replace

import pytest
from pytest import approx

from renfort.catalogue.limits import suitability
from renfort.catalogue.loading import catalogue
from renfort.materials import Concrete
from renfort.rules.afgc.clauses import design_stress
from renfort.settings import Settings

PRODUCTS = {product.id: product for product in catalogue()}


def use(product, code="afgc-2011", fck=25, mounting="surface", prestressed=False, **settings):
    product = PRODUCTS[product] if isinstance(product, str) else product
    stated, concrete = Settings(**{"pull_off_mpa": (2.5,), **settings}), Concrete(fck_mpa=fck)
    return suitability(
        product, stated, concrete, [code], mounting=mounting, prestressed=prestressed
    )


def test_every_entry_has_a_dated_source_sizes_and_a_resin():
    assert len(PRODUCTS) == len(catalogue()) == 14
    for product in catalogue():
        assert product.sizes_mm
        assert product.resins
        assert all(
            "(" in each.source and "20" in each.source for each in (product, *product.resins)
        )


@pytest.mark.parametrize(
    ("id", "strain"),
    [
        ("sp-c-laminate-sm", 0.0085),
        ("sp-c-laminate-hm", 0.00707),
        ("cfk-150-2000", 0.007),
        ("cfk-200-2000", 0.0065),
        ("c-sheet-240-200", 0.0065),
        ("c-sheet-240-300", 0.0065),
        ("c-sheet-640", 0.0016),
        ("sikawrap-230-c", 0.006),
        ("tfc", 0.65 * 1700 / 1.4 / 105_000),
    ],
)
def test_design_stresses_match_the_strains_that_the_sources_print(id, strain):
    product = PRODUCTS[id]
    assert design_stress(product, "ultimate") / product.modulus_mpa == approx(strain, rel=0.012)


@pytest.mark.parametrize(
    ("product", "temperature", "resin"),
    [
        ("sp-c-laminate-sm", 37, "sp-resin-220"),
        ("sp-c-laminate-sm", 38, "sp-resin-220-hp"),
        ("c-sheet-240-200", 42, "srs-s4d"),
        ("c-sheet-240-200", 55, "mht"),
    ],
)
def test_the_first_resin_that_stands_the_temperature(product, temperature, resin):
    found = use(product, service_temperature_c=temperature)
    assert (found.resin.id, found.refusals) == (resin, ())


@pytest.mark.parametrize(
    ("product", "conditions", "reason"),
    [
        ("sp-c-laminate-sm", {"service_temperature_c": 41}, "temperature_too_high"),
        ("carbodur-s", {"service_temperature_c": 43}, "temperature_too_high"),
        (
            "carbodur-s",
            {"code": "sia-166", "prestressed": True, "service_temperature_c": 33},
            "temperature_too_high",
        ),
        ("tfc", {"service_temperature_c": -25}, "temperature_too_low"),
        ("tfc", {"pull_off_mpa": (1.4,)}, "substrate_too_weak"),
        ("lfc", {"pull_off_mpa": (1.9,)}, "substrate_too_weak"),
        (
            "sp-c-laminate-sm",
            {"code": "sp-c-laminate", "pull_off_mpa": (2.1,)},
            "substrate_too_weak",
        ),
        ("lfc", {"code": "sia-166", "pull_off_mpa": (3, 3, 3, 3, 1.5)}, "substrate_too_weak"),
        ("tfc", {"code": "sia-166", "fck": 10}, "concrete_too_weak"),
        ("tfc", {"fatigue": True}, "fatigue_not_covered"),
        ("tfc", {"code": "v2c"}, "product_not_covered"),
        ("c-sheet-640", {}, "product_too_brittle"),
        ("sikawrap-230-c", {"code": "sia-166"}, "product_lacks_value"),
    ],
)
def test_refusals(product, conditions, reason):
    assert [note.code for note in use(product, **conditions).refusals] == [reason]


def test_slots_are_the_way_out_of_a_weak_surface_under_sia_166():
    weak = {"code": "sia-166", "pull_off_mpa": (1.6,)}
    assert use("sp-c-laminate-sm", **weak).refusals
    assert not use("sp-c-laminate-sm", mounting="slotted", **weak).refusals


def test_an_unknown_resin_is_trusted_to_30_degrees_and_says_so():
    product = replace(PRODUCTS["tfc"], resins=())
    assert "30 °C" in use(product).assumptions[0].en
    assert use(product, service_temperature_c=31).refusals
