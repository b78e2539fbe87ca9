"""From member files and whole buildings, to the calculation note."""

import re
from dataclasses import replace

import pytest
from pytest import approx

from renfort.analysis.analyse import analyse
from renfort.errors import InputError
from renfort.factors import Factors
from renfort.reinforcement import Reinforcement
from renfort.vocabulary import CHECK
from services.inputs.merging import apply_project
from services.inputs.project import load_project
from tests.analysis.buildings import beam, beam_steel, building, column, line_load, slab
from tests.notes import codes
from tests.prestress.samples import assess, example, worst

TENDONS = """
[[tendons]]
select = "B"
area_mm2 = 500
stress_mpa = 1100
depth_mm = 420
end_depth_mm = 250
"""
PINNED = '[[override]]\nselect = "B"\nends = "pinned"\nexposure = "sheltered"\npull_off_mpa = 2.5\n'


@pytest.mark.parametrize(
    ("name", "checks"),
    [
        ("prestressed-beam", {"decompression", "tendon_stress", "last_crack"}),
        ("prestressed-laminates", {"prestress_anchor", "anchor_zone", "transfer_stress"}),
        ("fatigue-plates", {"fatigue", "fatigue_plate", "fatigue_concrete", "fatigue_shear"}),
    ],
)
def test_the_examples_are_strengthened_and_show_their_working(tmp_path, name, checks):
    verdict = example(name, tmp_path)
    assert verdict.status == "strengthen"
    assert checks <= {each.id for each in verdict.checks if each.stage == "strengthened"}
    for check in verdict.checks:
        keys = set(re.findall(r"\|(\w+)\]", " ".join(check.formula)))
        assert check.id in CHECK and keys
        assert keys <= {"demand", "resistance", *check.values}, check.id


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("prestressed-beam", "duct_mm = 80", "support_depth_mm = 900", "outside"),
        ("prestressed-beam", "duct_mm = 80", 'direction = "x"', "slab only"),
        ("prestressed-beam", "duct_mm = 80", "diameter_mm = 15.2", "pretensioned"),
        ("prestressed-beam", '"grouted"', '"pretensioned"', "duct_mm"),
        ("prestressed-laminates", "^anchor_resistance_kn.*", "", "anchor_resistance_kn"),
        ("fatigue-plates", '^fibre = "steel"', "", "steel"),
    ],
)
def test_bad_input_says_what_to_change(tmp_path, name, old, new, words):
    with pytest.raises(InputError, match=words):
        example(name, tmp_path, (old, new))


def test_a_stated_strip_takes_its_anchor_from_its_product(tmp_path):
    block = (
        '\n[[frp]]\nrole = "flexure"\nproduct = "tensioned"\nwidth_mm = 100\nprestress_kn = 119\n'
    )
    verdict = example("prestressed-laminates", tmp_path, (r"\Z", block))
    assert verdict.status == "adequate"
    assert worst(verdict, "prestress_anchor", "strengthened").resistance == 210


def test_stated_cycles_mean_fatigue(tmp_path):
    verdict = example("fatigue-plates", tmp_path, ("^fatigue = true", ""))
    assert worst(verdict, "fatigue").utilisation > 1


def with_project(folder, text, elements, *loads):
    (folder / "project.toml").write_text(text, encoding="utf-8")
    project = load_project(folder / "project.toml")
    return apply_project(building(elements, *loads), project, {"B": ("B",)})


def portal(folder, text, steel=None):
    girder = beam("B", (0, 0, 3000), (9000, 0, 3000), steel=steel or beam_steel(402, 226))
    elements = [column("C1", 0, 0), column("C2", 9000, 0), girder]
    loads = (line_load("G", ["B"], 7.0), line_load("Q", ["B"], 14.0))
    analysis = analyse(with_project(folder, text, elements, *loads), Factors())
    return assess(next(each for each in analysis.members if each.global_id == "B"))


def test_a_pinned_beam_of_a_building_is_sized(tmp_path):
    verdict = portal(tmp_path, TENDONS + PINNED)
    assert verdict.status == "strengthen", verdict.reasons
    assert worst(verdict, "last_crack", "strengthened").utilisation <= 1


def test_a_framed_beam_needs_its_secondary_moments(tmp_path):
    assert codes(portal(tmp_path, TENDONS).reasons) == {"secondary_moments_unknown"}
    none, some = (
        worst(portal(tmp_path, f"{TENDONS}secondary_moments_knm = {knm}"), "decompression")
        for knm in (0, [30, 30])
    )
    assert some.values["secondary_moment_knm"] == approx(30)
    assert some.demand > none.demand


def test_modelled_tendons_with_no_data_are_not_plain_concrete(tmp_path):
    verdict = portal(tmp_path, PINNED, replace(beam_steel(), tendons_modelled=True))
    assert (verdict.status, codes(verdict.reasons)) == ("not_assessed", {"tendons_unknown"})


def test_the_tendons_of_a_slab_need_a_direction(tmp_path):
    floor = slab("B", 0, 0, 6000, 5000, thickness=500, steel=Reinforcement())
    with pytest.raises(InputError, match="direction"):
        with_project(tmp_path, TENDONS, [floor])
