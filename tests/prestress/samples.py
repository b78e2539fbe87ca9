"""Prestressed members whose section values are round numbers."""

import re
from dataclasses import replace
from pathlib import Path

from renfort.reinforcement import Tendon
from renfort.shapes import rectangle
from renfort.verdict import assess_members
from services.inputs.member_file import load_member
from tests.notes import codes
from tests.rules.members import bars, member, options, simple

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
SECTION = rectangle(300, 600)
AREA, INERTIA, MODULUS = 180e3, 5.4e9, 18e6
BARS = (bars(2, 16, 550), bars(2, 12, 50))
SERVICE = {"characteristic": 0.7, "quasi_permanent": 0.45, "accidental": 0.5, "bonding": 0.3}
FORCE = 660e3


def tendon(**more):
    values = {"area_mm2": 600.0, "depth_mm": 480.0, "stress_mpa": 1100.0, "fp01k_mpa": 1600.0}
    return Tendon(
        **{"duct_mm": None if more.get("bond") == "pretensioned" else 30.0} | values | more
    )


def prestressed(run, *tendons, **more):
    return member(replace(run, tendons=tendons or (tendon(),)), fck=40.0, **more)


def girder(knm, *tendons, shares=SERVICE, steel=BARS, run=(), **more):
    """Over 10 m."""
    return prestressed(simple(SECTION, steel, 10_000, knm, shares, **dict(run)), *tendons, **more)


def assess(one, code="afgc-2011", products=None):
    (verdict,) = assess_members([one], replace(options(products), codes=(code,)))
    assert "check_error" not in codes(verdict.reasons), verdict.reasons[-1].en
    return verdict


def example(name, folder, *changes):
    """The verdict on an example, with some of its text replaced."""
    text = (EXAMPLES / f"{name}.toml").read_text(encoding="utf-8")
    for old, new in changes:
        text, count = re.subn(old, new, text, flags=re.MULTILINE)
        assert count, old
    path = folder / "member.toml"
    path.write_text(text, encoding="utf-8")
    one, chosen = load_member(path)
    return assess_members([one], chosen)[0]


def worst(verdict, name, stage="existing"):
    found = [each for each in verdict.checks if (each.id, each.stage) == (name, stage)]
    return max(found, key=lambda each: each.utilisation)
