"""Seeded properties under each further rule set, and under several at once."""

from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest
from pytest import approx

from renfort.verdict import assess_members
from tests.codes.judging import SIA, SP, V2C, beam, judge, under
from tests.rules.members import PRODUCTS, member, strips
from tests.sizing.test_properties import assert_hogging_mirrors_sagging, random_member

SETS = [(SIA,), (SP,), (V2C,), ("afgc-2011", SIA, SP), ("afgc-2011", SIA, V2C)]
each_set = pytest.mark.parametrize("code", [SIA, SP, V2C])


@cache
def sized(rule_sets):
    members = [random_member(seed, link=8) for seed in range(24)]
    return members, assess_members(members, under(*rule_sets))


@pytest.mark.parametrize("rule_sets", SETS, ids="+".join)
def test_a_sized_layout_passes_under_each_rule_set_when_given_back(rule_sets):
    pairs = zip(*sized(rule_sets), strict=True)
    given = [replace(m, installed=v.strengthening) for m, v in pairs if v.status == "strengthen"]
    assert len(given) >= 6
    for code in rule_sets:
        assert {each.status for each in assess_members(given, under(code))} == {"adequate"}


def test_several_rule_sets_each_keep_their_records():
    verdict = judge(beam(260), "afgc-2011", SIA)
    flexure = {c.code: c for c in verdict.checks if (c.id, c.stage) == ("flexure", "existing")}
    assert verdict.status == "strengthen" and set(flexure) == {"afgc-2011", SIA}
    assert verdict.utilisation("existing") == max(each.utilisation for each in flexure.values())


@each_set
@pytest.mark.parametrize("seed", [1, 2])
def test_no_cheaper_layout_passes(code, seed):
    sizes = {"sizes_mm": ((50.0, 1.2), (80.0, 1.2)), "slotted_sizes_mm": (), "max_layers": 1}
    item = replace(PRODUCTS["cfk-150-2000" if code == V2C else "sp-c-laminate-sm"], **sizes)
    item = replace(item, price_m2=400.0)
    one = beam(225 + 25 * seed, shares={"bonding": 0.2 * seed}, length=7000.0, cover_mm=30.0)

    def area(layout):
        return layout.count * layout.width_mm * (layout.end_mm - layout.start_mm)

    (best,) = judge(one, code, products=[item]).strengthening
    layouts = (
        strips(count, width, 1.2, item, start_mm=float(start), end_mm=float(7000 - start))
        for count, width, start in product((1, 2, 3, 4), (50.0, 80.0), range(50, 3001, 50))
    )
    cheaper = [replace(one, installed=each) for each in layouts if area(each[0]) < area(best)]
    assert cheaper
    assert {each.status for each in assess_members(cheaper, under(code))} == {"inadequate"}


@each_set
@pytest.mark.parametrize("with_frp", [False, True])
def test_scaling_the_actions_up_never_turns_a_failure_into_a_pass(code, with_frp):
    verdicts = sized((code,))[1][:12]
    members = [
        replace(random_member(seed, scale, link=8), installed=verdict.strengthening * with_frp)
        for seed, verdict in enumerate(verdicts)
        for scale in np.linspace(0.6, 1.5, 10)
    ]
    found = assess_members(members, replace(under(code), products=()))
    passes = np.array([each.status == "adequate" for each in found]).reshape(len(verdicts), -1)
    assert passes.any() and not passes.all()
    assert (np.diff(passes.astype(int), axis=1) <= 0).all()


@each_set
def test_hogging_mirrors_sagging(code):
    beams = [random_member(seed, shapes=1, link=12) for seed in range(8)]
    assert_hogging_mirrors_sagging(beams, under(code))


@pytest.mark.parametrize(("code", "fcd"), [(SIA, 25 / 1.5), (SP, 25 / 1.5), (V2C, 0.85 * 25 / 1.5)])
def test_forces_balance_in_every_record_of_bending(code, fcd):
    runs = [random_member(seed, shapes=1, link=12).runs[0] for seed in range(6)]
    for run, verdict in zip(runs, assess_members([*map(member, runs)], under(code)), strict=True):
        for values in (each.values for each in verdict.checks if each.id == "flexure"):
            x, top = values["neutral_axis_mm"], values["concrete_strain"]
            strain = top * (np.arange(2000) + 0.5) / 2000
            stress = fcd * np.mean(1 - np.maximum(1 - strain / 0.002, 0) ** 2)
            hangers = 3 * 64 * np.pi * np.clip(200e3 * top * (1 - 45 / x), 0, 500 / 1.15)
            pull = values["steel_force_kn"] + values.get("frp_force_kn", 0.0)
            assert (run.section.width_mm * x * stress + hangers) / 1e3 == approx(pull, rel=1e-5)


@pytest.mark.parametrize("rule_sets", SETS[:3], ids="+".join)
def test_every_symbol_of_a_formula_has_its_value(rule_sets):
    for check in (check for verdict in sized(rule_sets)[1] for check in verdict.checks):
        keys = {part.split("]")[0] for line in check.formula for part in line.split("|")[1:]}
        assert keys <= {"demand", "resistance", *check.values}
