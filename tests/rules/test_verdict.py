import re
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from renfort.completeness import NOT_CONCRETE
from renfort.notes import Note
from renfort.results import Check
from renfort.rules.conclusion import conclude
from renfort.shapes import flanged, rectangle
from renfort.verdict import assess_members, reassess, try_stated
from services.codec import encode
from tests.notes import codes
from tests.rules.members import (
    OFFICE,
    assess,
    bars,
    built_in,
    member,
    one_way_slab,
    options,
    simple,
)

NO_BARS = Note("no_bars", "No bars.", "Pas d'armatures.")


def beam(knm, **more):
    return member(simple(rectangle(300, 500), (bars(3, 20, 450),), 6000, knm, OFFICE), **more)


def mixed():
    steel = (bars(3, 16, 450, start_mm=0.0, end_mm=6000.0), bars(3, 16, 50), bars(2, 12, 90))
    slab = {"flange_mm": (600.0, 600.0), "flange_thickness_mm": 150.0}
    tee = simple(flanged(250, 600, 100, 300, 0), (bars(5, 25, 540),), 5000, 480, OFFICE)
    fixed = built_in(rectangle(300, 500), steel, 6000, 62, "continuous", OFFICE, 300.0, **slab)
    slabs = [one_way_slab([30, 45, 42], OFFICE), one_way_slab([20], OFFICE)]
    return [beam(100), beam(210), member(tee), beam(400), member(fixed), *slabs]


def test_a_verdict_does_not_depend_on_its_batch():
    members = mixed()
    together = assess_members(members, options())
    assert {each.status for each in together} == {"adequate", "strengthen", "inadequate"}
    assert [encode(each) for each in together] == [encode(assess(each)) for each in members]


def test_a_trial_of_stated_frp_decides_as_the_full_check_does():
    layouts = assess(beam(210)).strengthening
    members = [replace(beam(knm), installed=layouts) for knm in (100, 210, 400)]
    members.append(replace(members[0], redistributed=True))
    trials = try_stated(members, options())
    assert [t.status for t in trials] == ["adequate", "adequate", "inadequate", "not_assessed"]
    for trial, full in zip(trials, assess_members(members, options()), strict=True):
        assert (trial.status, trial.reasons) == (full.status, full.reasons)
        assert trial.checks == tuple(c for c in full.checks if c.stage == "strengthened")


def test_a_member_reassessed_with_other_frp_gets_the_verdict_of_a_fresh_check():
    sized = [(each, assess(each)) for each in mixed()]
    sized = [(each, verdict) for each, verdict in sized if verdict.strengthening]
    assert sized
    for each, verdict in sized:
        thicker = tuple(replace(own, layers=own.layers + 1) for own in verdict.strengthening)
        stated = replace(each, installed=thicker)
        (again,) = reassess([stated], {each.global_id: verdict}, options())
        assert encode(again) == encode(assess(stated))


def test_every_check_shows_its_working():
    for verdict in assess_members(mixed(), options()):
        assert {diagram.kind for diagram in verdict.diagrams} == {"moment", "shear", "strain"}
        for each in verdict.checks:
            keys = set(re.findall(r"\|(\w+)]", " ".join(each.formula)))
            assert each.clause and each.combination and keys
            assert keys <= {"demand", "resistance", *each.values}
            assert all(
                type(value) in (float, int, str, bool, type(None)) for value in each.values.values()
            )


def test_one_broken_member_does_not_stop_the_rest():
    broken = beam(100)
    broken = replace(broken, runs=(replace(broken.runs[0], position_mm=np.zeros(3)),))
    verdicts = assess_members([beam(100), broken, beam(120)], options())
    assert [each.status for each in verdicts] == ["adequate", "not_assessed", "adequate"]
    assert codes(verdicts[1].reasons) == {"check_error"}


def test_forces_that_are_not_numbers_never_pass():
    assert codes(assess(beam(float("nan"))).reasons) == {"forces_not_finite"}


@pytest.mark.parametrize(
    ("demand", "resistance"), [(float("nan"), 1.0), (1.0, float("nan")), (None, 1.0)]
)
def test_a_check_without_a_result_never_passes(demand, resistance):
    known = Check(id="shear", stage="existing", code="", clause="", demand=1, resistance=2, unit="")
    unknown = replace(known, demand=demand, resistance=resistance)
    assert conclude(beam(100), [known]).status == "adequate"
    assert conclude(beam(100), [known, unknown]).status == "not_assessed"


def test_a_member_with_no_bars_gets_its_forces_and_the_steel_it_would_need():
    def bare(knm):
        run = simple(rectangle(300, 500), (), 6000, knm, stirrups=())
        return assess(replace(member(run, reasons=(NO_BARS,)), concrete=None, steel=None))

    verdict = bare(200)
    assert (verdict.status, verdict.reasons, verdict.checks) == ("not_assessed", (NO_BARS,), ())
    assert verdict.envelope.moment_max_knm == approx(200)
    mu = 200e6 / (300 * 455**2 * 25 / 1.5)
    steel = 200e6 / (455 * (1 + np.sqrt(1 - 2 * mu)) / 2 * 500 / 1.15)
    links = 200e6 * 8 / 6000**2 * (3000 - 455) / (0.9 * 455 * 2.5 * 500 / 1.15) * 1000
    expected = {"bottom_mm2": steel, "top_mm2": 0, "stirrups_mm2_m": links}
    assert verdict.required_steel == approx(expected, abs=1)
    assert verdict.survey_priority > bare(100).survey_priority


@pytest.mark.parametrize("kind", ["beam", "column"])
def test_a_steel_member_keeps_its_envelope_and_stays_out_of_the_survey(kind):
    run = simple(rectangle(300, 500), (), 6000, 100)
    verdict = assess(member(run, kind=kind, reasons=(NOT_CONCRETE(material="S235"),)))
    assert (verdict.status, verdict.envelope.moment_max_knm) == ("not_assessed", 100)
    assert (verdict.required_steel, verdict.survey_priority) == ({}, None)
