"""Actions in every form, by the reactions that statics gives for them."""

from math import pi

import numpy as np
import pytest
from pytest import approx

from ifc_mapping.reading.structural.loading import resultant
from renfort.analysis.fem.solve import solve
from tests.notes import code_list
from tests.structural.drafts import FIXED, PINNED, Draft

SQUARE = ((0, 0, 3), (4, 0, 3), (4, 4, 3), (0, 4, 3))
RAMP = ((0, 0, 0), (4, 0, 3), (4, 2, 3), (0, 2, 0))
ROLLER = (False, True, True, False, False, False)


@pytest.fixture
def draft(tmp_path):
    return Draft(tmp_path)


def span(draft, end=(6, 0, 0)):
    return draft.member((0, 0, 0), end, held=(PINNED, ROLLER))


def lifts(building):
    """The vertical reactions under the case G, in kN."""
    return (solve(building.skeleton).reactions("G")[:, 2] / 1e3).tolist()


def total(building):
    s = building.skeleton
    actions = s.point_actions + s.line_actions + s.area_actions
    return (sum(map(resultant, actions), np.zeros(3)) / 1e3).tolist()


@pytest.mark.parametrize(
    ("kind", "samples", "form", "expected"),
    [
        ("LinearForce", {3: 10, 6: 10}, "LINEAR", [7.5, 22.5]),
        ("LinearForce", {0: 0, 6: 12}, "LINEAR", [12, 24]),
        ("LinearForce", {0: 0, 2: 9, 6: 0}, "POLYGONAL", [15, 12]),
        ("SingleForce", {1: 6, 4: 12}, "DISCRETE", [9, 9]),
    ],
)
@pytest.mark.parametrize("length", [None, "MILLI"])
def test_partial_and_varying_loads(tmp_path, length, kind, samples, form, expected):
    draft = Draft(tmp_path, length=length)
    draft.act("CurveAction", span(draft), draft.varying(kind, samples), PredefinedType=form)
    assert lifts(draft.read()) == approx(expected)


@pytest.mark.parametrize(("form", "share"), [("PARABOLA", 2 / 3), ("SINUS", 2 / pi), ("CONST", 1)])
def test_loads_given_by_their_peak(draft, form, share):
    draft.act("CurveAction", span(draft), draft.load("LinearForce", 0, 0, -10), PredefinedType=form)
    assert lifts(draft.read()) == approx([30 * share] * 2)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def test_a_load_with_an_edge_of_its_own_covers_only_that(tmp_path, schema):
    draft = Draft(tmp_path, schema)
    load = draft.load("LinearForce", 0, 0, -10)
    draft.act("LinearAction", span(draft), load, (0, 0, 0), (3, 0, 0))
    assert lifts(draft.read()) == approx([22.5, 7.5])


def test_a_varying_load_in_ifc2x3(tmp_path):
    draft = Draft(tmp_path, "IFC2X3")
    shapes = [draft.shape(point).Representations[0] for point in ((0, 0, 0), (6, 0, 0))]
    draft.act(
        "LinearActionVarying",
        span(draft),
        draft.load("LinearForce", 0, 0, 0),
        SubsequentAppliedLoads=[draft.load("LinearForce", 0, 0, -12)],
        VaryingAppliedLoadLocation=draft.new("IfcShapeAspect", shapes),
    )
    assert lifts(draft.read()) == approx([12, 24])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"ProjectedOrTrue": "TRUE_LENGTH"}, [0, 0, -50]),
        ({"ProjectedOrTrue": "PROJECTED_LENGTH"}, [0, 0, -40]),
        ({"GlobalOrLocal": "LOCAL_COORDS"}, [30, 0, -40]),
    ],
)
@pytest.mark.parametrize("surface", [False, True])
def test_true_projected_and_local_loads_on_a_slope(draft, surface, options, expected):
    if surface:
        draft.act(
            "PlanarAction", draft.surface(*RAMP), draft.load("PlanarForce", 0, 0, -5), **options
        )
    else:
        load = draft.load("LinearForce", 0, 0, -10)
        draft.act("LinearAction", span(draft, (4, 0, 3)), load, **options)
    assert total(draft.read()) == approx(expected, abs=1e-4)


def test_moments_at_a_point_and_along_a_member(draft):
    beam = span(draft)
    draft.act("PointAction", beam, draft.load("SingleForce", 0, 0, 0, 0, 12), (2, 0, 0))
    draft.act("LinearAction", beam, draft.load("LinearForce", 0, 0, 0, 0, 3))
    assert lifts(draft.read()) == approx([-5, 5])


def test_a_load_on_a_node(draft):
    arm = draft.member((0, 0, 0), (2, 0, 0), held=(FIXED, None))
    tip = next(r[5] for r in arm.ConnectedBy if not r[5].AppliedCondition)
    draft.act("PointAction", tip, draft.load("SingleForce", 0, 0, -5))
    assert solve(draft.read().skeleton).reactions("G")[0, [2, 4]] == approx([5e3, -10e6])


def test_area_loads_on_a_region_round_an_opening_and_varying(draft):
    slab = draft.surface(*SQUARE, holes=[((1, 1, 3), (2, 1, 3), (2, 2, 3), (1, 2, 3))])
    half = ((0, 0, 3), (4, 0, 3), (4, 2, 3), (0, 2, 3))
    draft.act("PlanarAction", slab, draft.load("PlanarForce", 0, 0, -2), *half)
    assert total(draft.read()) == approx([0, 0, -2 * 7])
    wedge = draft.varying("PlanarForce", {(0, 0): 0, (4, 0): 4, (0, 4): 0})
    draft.act("SurfaceAction", slab, wedge, PredefinedType="BILINEAR")
    assert total(draft.read()) == approx([0, 0, -14 - (32 - 1.5)])


@pytest.mark.parametrize(("value", "kn_m"), [(12, 12), (12_000, 12)])
def test_an_undeclared_unit_is_reported_with_the_reading_taken(tmp_path, value, kn_m):
    draft = Draft(tmp_path, length="MILLI", force="undeclared")
    draft.act("LinearAction", span(draft), draft.load("LinearForce", 0, 0, -value))
    building = draft.read()
    assert total(building) == approx([0, 0, -6 * kn_m])
    assert code_list(building.warnings) == ["load_unit_assumed"]
    assert not building.elements[0].reasons


def test_kilonewtons_in_a_file_with_no_force_unit_never_pass_as_newtons(tmp_path):
    draft = Draft(tmp_path, force="undeclared")
    draft.act("LinearAction", span(draft), draft.load("LinearForce", 0, 0, -25))
    assert code_list(draft.read().elements[0].reasons) == ["force_unit_missing"]


@pytest.mark.parametrize("fault", ["form", "place", "length"])
def test_what_would_carry_an_action_that_is_not_understood_is_not_assessed(draft, fault):
    beam = draft.member((0, 0, 6), (6, 0, 6))
    draft.member((0, 0, 3), (0, 0, 6))
    draft.member((0, 0, 0), (0, 0, 3), held=(FIXED, None))
    draft.member((20, 0, 0), (20, 0, 3), held=(FIXED, None))
    if fault == "place":
        draft.act("PointAction", beam, draft.load("SingleForce", 0, 0, -5), (3, 9, 6))
    else:
        load = draft.varying("LinearForce", {0: 1, 60 if fault == "length" else 6: 2})
        form = "USERDEFINED" if fault == "form" else "LINEAR"
        draft.act("CurveAction", beam, load, PredefinedType=form)
    building = draft.read()
    lost = ["action_not_understood"]
    assert [code_list(element.reasons) for element in building.elements] == [lost, lost, lost, []]
    assert lost[0] in code_list(building.warnings)


def test_a_temperature_is_reported_on_its_member(draft):
    draft.act("LinearAction", span(draft), draft.load("Temperature", 30))
    building = draft.read()
    assert code_list(building.elements[0].assumptions) == ["imposed_deformation_ignored"]
    assert code_list(building.warnings) == ["imposed_deformation_ignored"]


def test_an_action_on_a_physical_element_with_no_analysis_member_is_not_lost_in_silence(draft):
    beam = draft.physical("IfcBeam", (0, 0, 0), (1, 0, 0), (0, 1, 0), 0.3, 0.5, 6)
    draft.act("LinearAction", beam, draft.load("LinearForce", 0, 0, -10))
    building = draft.read()
    assert building.skeleton is None
    assert code_list(building.elements[0].reasons) == ["action_not_understood"]


def test_neighbouring_spans_carry_their_imposed_load_apart(draft):
    draft.group("Q", ActionType="VARIABLE_Q")
    for x in (0, 6, 12):
        beam = draft.member((x, 0, 0), (x + 6, 0, 0), held=(PINNED, PINNED))
        for case in "GQ":
            draft.act("LinearAction", beam, draft.load("LinearForce", 0, 0, -10), case=case)
    parts = {(action.case, action.part) for action in draft.read().skeleton.line_actions}
    assert sorted(case for case, _ in parts) == ["G", "Q", "Q", "Q"]
