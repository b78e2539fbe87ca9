"""The advice on jacking holds when it is stated, and one per cent less does not."""

import re
from dataclasses import replace

import pytest

from renfort.shapes import rectangle
from renfort.verdict import assess_members
from tests.notes import codes
from tests.prestress.samples import assess
from tests.rules.members import PRODUCTS, bars, member, options, simple

FEW = [PRODUCTS["sp-c-laminate-sm"]]


def beam(knm, bonding, **more):
    shares = {"characteristic": 0.8, "bonding": bonding / knm}
    return member(
        simple(rectangle(300, 500), (bars(3, 20, 450),), 6000, knm, shares), fck=35.0, **more
    )


def jacked(one, share):
    return replace(one, settings=replace(one.settings, jacked_share=share))


def advice(verdict):
    (note,) = (each for each in verdict.reasons if each.code == "prop_before_bonding")
    return float(re.search(r"jacked_share = ([\d.]+)", note.en)[1])


@pytest.mark.parametrize(
    ("code", "knm", "bonding", "overstressed"),
    [
        ("afgc-2011", 215, 165, True),
        ("afgc-2011", 215, 140, False),  # the initial strain alone defeats the design
        ("sia-166", 235, 120, False),
        ("sia-166", 205, 160, True),
    ],
)
def test_the_advice_is_enough_and_no_more(code, knm, bonding, overstressed):
    one = beam(knm, bonding)
    verdict = assess(one, code, FEW)
    assert verdict.status == "inadequate"
    assert ("state_at_bonding" in codes(verdict.reasons)) == overstressed
    share = advice(verdict)
    enough, short = (assess(jacked(one, each), code, FEW) for each in (share, share - 0.01))
    assert enough.status == "strengthen" and "jacked_before_bonding" in codes(enough.assumptions)
    assert (short.status, advice(short)) == ("inadequate", share)


def test_no_advice_where_jacking_is_no_cure():
    verdict = assess(beam(400, 165), products=FEW)
    assert verdict.status == "inadequate" and "prop_before_bonding" not in codes(verdict.reasons)


def test_the_advice_does_not_depend_on_the_batch():
    members = [beam(215, 165), beam(180, 60), beam(225, 135)]
    together = assess_members(members, options(FEW))
    assert [each.reasons for each in together] == [assess(m, products=FEW).reasons for m in members]
