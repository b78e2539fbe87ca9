"""Other programs' analysis models, against the figures that come with them."""

from dataclasses import replace
from functools import cache

import numpy as np
from pytest import approx

from ifc_mapping.reading.building import read_building
from ifc_mapping.reading.opening import open_model
from renfort.analysis.analyse import analyse
from renfort.analysis.stored import compare
from renfort.factors import Factors
from services.inputs.merging import apply_project
from services.inputs.project import load_project
from tests.notes import code_list
from tests.shared import shared_file

POUND_FORCE_KN = 4.44822162e-3


@cache
def analysed(name):
    building = read_building(open_model(shared_file(f"models/{name}.ifc")))
    building = apply_project(building, load_project(None), {})
    analysis = analyse(building, Factors())
    for case in analysis.load_cases:
        assert case.reactions_kn == approx(-np.array(case.applied_kn), abs=0.01)
    return building, analysis, {case.name: case for case in analysis.load_cases}


def test_the_etabs_beam():
    _, analysis, cases = analysed("etabs-ifc4-concrete-beam")
    assert cases["Dead"].applied_kn[2] == approx(-28.83, abs=0.01)
    (beam,) = analysis.members
    moments = beam.runs[0].forces["ultimate"].moment / 1e6
    # Its own combinations put a factor of 1.5 on the dead load.
    assert (moments.min(), moments.max()) == approx((-1.5 * 12.94, 1.5 * 11.47), rel=1e-3)
    assert beam.force_source == "analysis_model"


def test_the_small_etabs_building():
    building, analysis, cases = analysed("etabs-ifc4-building-small")
    assert len(analysis.members) == 45
    assert cases["Live"].applied_kn[2] == approx(-282)
    assert cases["floor finishing"].applied_kn[2] == approx(-13.5)
    assert cases["floor finishing"].kind == "permanent" and "self weight" not in cases
    assert {"modulus_not_believed", "density_not_believed"} <= set(code_list(building.warnings))
    assert all(member.runs for member in analysis.members if member.kind != "slab")


def test_the_axisvm_slab():
    _, analysis, cases = analysed("axisvm-ifc2x3-slab-on-columns")
    assert [member.kind for member in analysis.members] == ["column"] * 4 + ["slab"]
    assert all(member.runs for member in analysis.members)
    assert [each.force_kn[2] for each in cases["ST1"].supports] == approx([25] * 4, rel=0.01)


def test_the_portal_has_its_stored_reactions():
    building, analysis, cases = analysed("constructivity-ifc4-portal-results")
    case = cases["Structural Load Case #1"]
    lifts = [each.force_kn[2] / POUND_FORCE_KN for each in case.supports]
    assert lifts == approx([2278.5, 7321.5], rel=0.005)
    assert "stored_reactions_agree" in code_list(analysis.warnings + analysis.assumptions)
    swapped = [
        replace(a, force_kn=b.force_kn)
        for a, b in zip(case.supports, case.supports[::-1], strict=True)
    ]
    notes = compare(building.stored_reactions, [replace(case, supports=tuple(swapped))])
    assert code_list(notes) == ["stored_reactions_differ"]


def test_the_blenderbim_house_is_linked_from_its_analysis_members():
    building, analysis, _ = analysed("blenderbim-ifc4-house-analysis")
    slabs = {member.global_id for member in analysis.members}
    assert len(slabs) == 2
    assert slabs <= {panel.element_id for panel in building.skeleton.panels}
    assert len(building.skeleton.panels) == 20 and len(building.skeleton.supports) == 6
