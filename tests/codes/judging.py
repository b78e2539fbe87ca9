"""Members and verdicts for the tests of `sia-166` and the two approvals."""

from dataclasses import replace

import numpy as np

from renfort.member import Forces
from renfort.shapes import rectangle
from renfort.verdict import assess_members
from tests.notes import codes
from tests.rules.members import alone, area, member, options, simple

SIA, SP, V2C = "sia-166", "sp-c-laminate", "v2c"


def under(*rule_sets, products=None, **factors):
    return replace(options(products, **factors), codes=rule_sets)


def judge(one, *rule_sets, products=None, **factors):
    (verdict,) = assess_members([one], under(*rule_sets, products=products, **factors))
    assert "check_error" not in codes(verdict.reasons), verdict.reasons[-1].en
    return verdict


def after(verdict, name):
    return next(c for c in verdict.checks if (c.id, c.stage) == (name, "strengthened"))


def beam(knm, frp=(), shares=(), fck=25.0, length=6000.0, steel=1200.0, main=True, **settings):
    """400 x 500 on two supports, with no shear on record."""
    layers = (area(steel, 450), area(226, 45))
    run = simple(rectangle(400, 500), layers, length, knm, shares, shear=False)
    return member(run, fck=fck, installed=frp, settings=settings, carries_others=main)


def web(kn, frp=(), stirrups=(), knm=None, section=None, shares=(), kind="beam", **settings):
    """One section, 300 x 500 unless given, with 1,500 mm² at 450."""
    run = alone(section or rectangle(300, 500), (area(1500, 450),), knm, kn, stirrups, shares)
    return member(run, kind=kind, installed=frp, settings=settings, carries_others=True)


def reversing(one, share):
    """With a second combination that hogs by a share of the first, and bars on top for it."""
    (run,) = one.runs
    moment = run.forces["ultimate"].moment
    both = Forces(combinations=("down", "up"), moment=np.concatenate([moment, -share * moment]))
    run = replace(run, bars=(*run.bars, area(900, 50)), forces={**run.forces, "ultimate": both})
    return replace(one, runs=(run,))
