"""Strips pulled off concrete blocks, against what each rule set lets an end anchor."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from renfort.options import Code
from renfort.rules.afgc import bond as afgc
from renfort.rules.frp import Strip
from renfort.rules.reach import parabola
from renfort.rules.ruleset import RuleSet
from renfort.rules.sia.design import strip_values
from renfort.rules.sp import clauses as sp
from renfort.rules.v2c import clauses as v2c
from validation import specimens
from validation.specimens import Specimen, series

_WEAKEST_MPA = 20.0  # C12/15, below which nothing is bonded
_STRAIN = 0.015  # the file has no strengths; this is the rupture strain of common carbon


def _afgc(rules: RuleSet, strip: Strip, test: Specimen) -> float:
    length = min(test["bond_length_mm"], afgc.anchorage_length(rules, strip))
    return afgc.bond_strength(rules, strip) * strip.width_mm * length


def _share(test: Specimen, effective: float) -> float:
    return float(parabola(np.array(test["bond_length_mm"]), np.array(effective)))


def _sia(rules: RuleSet, strip: Strip, test: Specimen) -> float:
    values = strip_values(rules, strip)
    return values.force * _share(test, values.length)


def _sp(rules: RuleSet, strip: Strip, test: Specimen) -> float:
    fck, gamma_c = rules.basis.concrete.fck_mpa, rules.materials().gamma_c
    strength = sp.bond_strength(rules.substrate.mean_mpa, fck, gamma_c)
    stiffness = np.array(strip.product.modulus_mpa * strip.total_mm)
    force = float(sp.f_bd_max(np.array(strip.width_mm), stiffness, strength))
    return force * _share(test, float(sp.l_b_max(stiffness, strength)))


def _v2c(rules: RuleSet, strip: Strip, test: Specimen) -> float:
    f_ctd, width = v2c.slip_limit(rules.substrate.characteristic_mpa), np.array(strip.width_mm)
    stiffness = np.array(strip.product.modulus_mpa * strip.total_mm)
    force = float(v2c.f_bd(width, v2c.k_f(width, np.array(test["bc_mm"])), stiffness, f_ctd))
    return force * _share(test, v2c.l_bd(strip.product, strip.total_mm, f_ctd))


_RULES: dict[Code, Callable[[RuleSet, Strip, Specimen], float]] = {
    "afgc-2011": _afgc,
    "sia-166": _sia,
    "sp-c-laminate": _sp,
    "v2c": _v2c,
}


def anchored_force(test: Specimen, code: Code) -> float:
    """The design value, in kN."""
    modulus = 1e3 * test["Ef_GPa"]
    form: specimens.Form = "laminate" if test["tf_mm"] >= 1 else "fabric"
    product = specimens.product_of("C", form, modulus, _STRAIN * modulus, "design")
    strip = Strip(product=product, resin=None, width_mm=test["bf_mm"], thickness_mm=test["tf_mm"])
    return _RULES[code](specimens.rules_for(code, "design", test["fc_MPa"]), strip, test) / 1e3


def bond_series(folder: Path) -> Iterator[specimens.Series]:
    tests = [t for t in specimens.read(folder / "bond-frp.csv") if t["fc_MPa"] >= _WEAKEST_MPA]
    for code in _RULES:
        some = [test for test in tests if code != "sp-c-laminate" or test["tf_mm"] >= 1]
        yield series(code, "design", ((t["Pu_test_kN"], anchored_force(t, code)) for t in some))
