"""Load cases, combinations and self weight, as exporters write them."""

import pytest
from pytest import approx

from tests.notes import code_list
from tests.structural.drafts import FIXED, Draft

COMBINATION = {"kind": "LOAD_COMBINATION"}


@pytest.fixture
def draft(tmp_path):
    return loaded(Draft(tmp_path))


def loaded(draft):
    beam = draft.member((0, 0, 0), (6, 0, 0), held=(FIXED, FIXED))

    def action(kn_m=10):
        return draft.act("LinearAction", beam, draft.load("LinearForce", 0, 0, -kn_m), case=None)

    draft.action = action
    return draft


def intensities(building):
    return {action.case: -action.start_force[2] for action in building.skeleton.line_actions}


def test_kinds_follow_the_source_before_the_type(draft):
    for source in ("COMPLETION_G1", "LIVE_LOAD_Q", "SNOW_S", "WIND_W", "EARTHQUAKE_E"):
        draft.group(source, draft.action(), ActionType="VARIABLE_Q", ActionSource=source)
    draft.group("unsaid", draft.action(), ActionType="NOTDEFINED")
    building = draft.read()
    kinds = [case.kind for case in building.load_cases]
    assert kinds == ["permanent", "imposed", "snow", "wind", "seismic", "imposed"]
    assert [case.at_bonding for case in building.load_cases] == [1, 0, 0, 0, 0, 0]
    assert code_list(building.warnings) == ["case_kind_assumed"]


def test_nested_groups_factors_and_a_coefficient_of_zero(draft):
    pattern = draft.group("pattern", draft.action(), kind="LOAD_GROUP", Coefficient=0.0)
    dead = draft.group("G", pattern, factor=2.0, weight=(0, 0, -1))
    live = draft.group("Q", draft.action(), kind="LOAD_GROUP", ActionType="VARIABLE_Q")
    draft.assign(draft.group("C1", dead, **COMBINATION), live, factor=1.5)
    draft.group("C2", pattern, factor=2.7, **COMBINATION)
    building = draft.read()
    assert intensities(building) == {"G": 20, "Q": 10}
    assert [case.self_weight_factor for case in building.load_cases] == [1, 0]
    assert [c.factors for c in building.combinations] == [{"G": 1, "Q": 1.5}, {"G": 1.35}]
    assert building.warnings == ()


def test_ifc2x3_factors_sit_on_groups_and_the_lost_self_weight_comes_back(tmp_path):
    draft = loaded(Draft(tmp_path, "IFC2X3"))
    cases = [draft.group("G"), draft.group("Q", draft.action(), ActionType="VARIABLE_Q")]
    factored = [
        draft.group(None, case, kind="LOAD_COMBINATION_GROUP", Coefficient=factor)
        for case, factor in zip(cases, (1.4, 1.6), strict=True)
    ]
    draft.group("C", *factored, **COMBINATION)
    building = draft.read()
    (combination,) = building.combinations
    assert combination.factors == {"self weight": 1.4, "G": 1.4, "Q": 1.6}
    assert code_list(building.warnings) == ["empty_load_case", "self_weight_added"]


def test_empty_cases_and_combinations_are_reported(draft):
    dead = draft.group("G", draft.action(), weight=(0, 0, -1))
    quake = draft.group("EQX", ActionSource="EARTHQUAKE_E")
    draft.group("unused")
    both = draft.group("C1", dead, quake, factor=1.2, **COMBINATION)
    alone = draft.group("C2", dead, factor=1.4, **COMBINATION)
    draft.group("Envelope", both, alone, **COMBINATION)
    draft.group("Nothing", **COMBINATION)
    draft.group("Plain", dead, **COMBINATION)
    draft.group("ELS_QP", dead, **COMBINATION)
    building = draft.read()
    assert [case.name for case in building.load_cases] == ["G", "EQX"]
    states = {each.name: each.state for each in building.combinations}
    assert states == {"C1": "ultimate", "C2": "ultimate", "ELS_QP": "quasi_permanent"}
    unused, empty = building.warnings
    assert "Envelope, Nothing, Plain" in unused.en and "EQX" in empty.en


def test_combinations_that_forget_a_loaded_case_are_not_used(draft):
    draft.group("C", draft.group("G", weight=(0, 0, -1)), factor=1.35, **COMBINATION)
    draft.group("Q", draft.action(), ActionType="VARIABLE_Q")
    building = draft.read()
    assert (building.combinations, code_list(building.warnings)) == ((), ["case_in_no_combination"])


def test_an_action_in_no_case_is_applied_all_the_same(draft):
    draft.action()
    building = draft.read()
    assert intensities(building) == {"ungrouped actions": 10}
    assert code_list(building.warnings) == ["actions_without_case"]


def test_groups_that_hold_one_another_end(draft):
    first = draft.group("A", draft.action(), kind="LOAD_GROUP")
    draft.assign(first, draft.group("B", first, kind="LOAD_GROUP"))
    assert list(intensities(draft.read()).values()) == [10]


@pytest.mark.parametrize(("kn_m", "own_weight"), [(3.75, 0.0), (1.0, None)])
def test_self_weight_given_as_loads_counts_once_if_it_is_all_there(draft, kn_m, own_weight):
    draft.group("Poids propre", draft.action(kn_m))
    assert draft.read().elements[0].stated.get("unit_weight_kn_m3") == own_weight


def test_weight_acting_sideways_is_an_action(draft):
    draft.group("E", weight=(0.1, 0, 0), ActionSource="EARTHQUAKE_E")
    (action,) = draft.read().skeleton.line_actions
    assert action.start_force == approx((0.375, 0, 0))
