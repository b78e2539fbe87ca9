"""Expected values are closed forms of AFGC 2011 chapter I, SIA 166 6.2 and EN 1990 D7.2."""

from math import sqrt

import pytest
from pytest import approx

from renfort.material_tests.pull_off import substrate
from renfort.material_tests.specimens import Coupon, DoubleLap
from renfort.material_tests.statistics import fractile_factor
from renfort.materials import Concrete
from renfort.products import Product, Resin
from renfort.settings import Settings
from services import codec

COUPONS = tuple(Coupon(force_kn=f, thickness_mm=1.0, rupture_strain=0.0125) for f in (24, 25, 26))
LAPS = tuple(
    DoubleLap(force_kn=f, slip_mm=0.003, width_mm=60, thickness_mm=1) for f in (42, 48, 54)
)


def surface(code, *tests, **settings):
    return substrate(Settings(pull_off_mpa=tests, **settings), Concrete(fck_mpa=27), code)


def test_afgc_drops_results_over_a_fifth_from_the_mean():
    assert surface("afgc-2011", 2.0, 2.1, 2.2, 2.1, 3.6).mean_mpa == approx(2.1)


def test_a_scattered_series_counts_as_its_lowest_result():
    found = surface("afgc-2011", 1.2, 1.4, 2.4, 3.4, 3.6)
    assert (found.mean_mpa, found.assumptions[0].code) == (1.2, "pull_off_scattered")


def test_sia_takes_the_fractile_from_eight_tests_on():
    assert surface("sia-166", *(2.2, 2.8) * 3).characteristic_mpa == approx(0.7 * 2.5)
    eight = surface("sia-166", *(2.2, 2.8) * 4)
    assert eight.characteristic_mpa == approx(2.5 - 2.0 * 0.3 * sqrt(8 / 7))


def test_fractile_factors():
    assert [fractile_factor(n) for n in (3, 10, 16, 30)] == approx([3.37, 1.92, 1.81, 1.73])
    assert 1.92 < fractile_factor(9) < 2.0
    assert fractile_factor(10**6) == approx(1.64, rel=1e-4)


def test_without_tests_the_concrete_stands_in_and_says_so():
    found = surface("sia-166")
    assert (found.mean_mpa, found.characteristic_mpa) == approx((2.7, 0.7 * 2.7))
    assert found.assumptions[0].code == "pull_off_assumed"


def test_a_stated_characteristic_value_wins_and_bounds_the_mean():
    assert surface("v2c", 2.5, pull_off_characteristic_mpa=2.0).characteristic_mpa == 2.0
    assert surface("afgc-2011", pull_off_characteristic_mpa=0.7).mean_mpa == approx(1.0)


def test_coupons_give_a_product_its_values():
    slipped = Coupon(force_kn=9, thickness_mm=1.0, rupture_strain=0.004, broke_in_grips=True)
    product = Product(form="fabric", coupons=(*COUPONS, slipped))
    assert (product.strength_mpa, product.modulus_mpa) == approx((1000, 80_000))
    assert product.characteristic_strength_mpa == approx(1000 - 3.37 * 40)
    assert product.rupture_strain == approx(0.0125)


def test_double_laps_give_the_first_resin_its_values():
    product = Product(form="fabric", coupons=COUPONS, double_laps=LAPS, resins=(Resin(id="r"),))
    (resin,) = product.resins
    assert (resin.id, resin.shear_strength_mpa) == ("r", approx(24_000 / 12_000))
    assert resin.shear_modulus_mpa == approx(2.0 / (0.003 / 0.6))
    assert product.anchorage_length_mm == approx(sum(200 * 60 / (f / 2) for f in (42, 48, 54)) / 3)
    assert codec.decode(codec.encode(product), Product) == product


@pytest.mark.parametrize(
    ("fields", "cure"),
    [
        ({}, "modulus_mpa"),
        ({"coupons": COUPONS[:2]}, "at least 3 coupons"),
        ({"coupons": COUPONS, "double_laps": LAPS[:1]}, "at least 3 double-lap"),
    ],
)
def test_too_little_data_is_refused(fields, cure):
    with pytest.raises(ValueError, match=cure):
        Product(form="fabric", **fields)
