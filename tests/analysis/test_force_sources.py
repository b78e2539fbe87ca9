"""Forces from the file's own analysis model, and from a table."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest
from pytest import approx

from renfort.analysis.skeleton import CONTINUOUS, HINGE, Line, LineAction, Skeleton, Support
from renfort.loads import Combination, TabledForces
from renfort.notes import Note
from tests.analysis.buildings import (
    DEAD,
    LIVE,
    Result,
    bay,
    beam,
    beam_steel,
    building,
    line_load,
    point_load,
    weightless,
)

FIXED = (inf,) * 6


def own_model(element, *cuts):
    points = [(float(x), 0.0, 0.0) for x in cuts]
    line = Line(
        element_id=element.global_id,
        start=points[0],
        end=points[-1],
        up=(0.0, 0.0, 1.0),
        section=element.section,
        modulus_mpa=30_000.0,
    )
    pinned = (inf, inf, inf, inf, 0.0, 0.0)
    stiffness = FIXED if len(cuts) == 2 else pinned
    supports = (Support(name="S", element_id="beam", start=p, stiffness=stiffness) for p in points)
    return Skeleton(lines=(line,), supports=tuple(supports))


def test_the_files_model_gets_self_weight_and_the_projects_loads():
    element = beam("beam", (0, 0, 150), (4000, 0, 150), (300, 300))
    model = building([element], point_load("G", "beam", 20), skeleton=own_model(element, 0, 4000))
    result = Result(model)
    assert result.values("beam").min() == approx(-(20 * 4 / 8 + 9 * 4 / 12), rel=1e-3)
    assert result.members["beam"].force_source == "analysis_model"


def test_a_case_that_carries_the_self_weight_replaces_ours():
    element = beam("beam", (0, 0, 150), (4000, 0, 150), (300, 300))
    model = building([element], skeleton=own_model(element, 0, 4000))
    result = Result(replace(model, load_cases=(replace(DEAD, self_weight_factor=1.0),)))
    assert list(result.cases) == ["G"] and result.weight("G") == approx(9)


def test_the_files_imposed_loads_are_placed_span_by_span():
    element = beam("beam", (0, 0, 250), (12_000, 0, 250), unit_weight_kn_m3=0.0)
    force = (0.0, 0.0, -10.0)
    action = LineAction(
        case="Q",
        element_id="beam",
        start=(0.0, 0.0, 0.0),
        end=(12e3, 0.0, 0.0),
        start_force=force,
        end_force=force,
    )
    skeleton = replace(own_model(element, 0, 6000, 12_000), line_actions=(action,))
    result = Result(replace(building([element], skeleton=skeleton), load_cases=(LIVE,)))
    assert result.values("beam").max() == approx(49 / 512 * 360, rel=5e-3)
    assert result.values("beam").min() == approx(-45, rel=5e-3)


def test_a_project_load_is_not_dropped_by_the_files_combinations():
    element = beam("beam", (0, 0, 150), (4000, 0, 150), unit_weight_kn_m3=0.0)
    written = (Combination(name="ULS", state="ultimate", factors={"self weight": 1.35}),)
    load, skeleton = point_load("Q", "beam", 20), own_model(element, 0, 4000)
    result = Result(building([element], load, skeleton=skeleton, combinations=written))
    assert result.values("beam", state="ultimate").max() == approx(1.5 * 10, rel=1e-3)


def table(name, state, kn_m, positions=(0, 2850, 5700)):
    """A simply supported span of 5.7 m under a uniform load."""
    x, zero = np.array(positions, float), np.zeros(len(positions))
    return TabledForces(
        element_id="south",
        name=name,
        state=state,
        position_mm=x,
        shear=kn_m * (2850 - x),
        moment=kn_m * x * (5700 - x) / 2,
        **dict.fromkeys(("axial", "shear_minor", "moment_minor", "torsion"), zero),
    )


def test_tabled_cases_are_combined_and_other_members_keep_the_analysis():
    result = Result(building(bay(), tabled_forces=(table("G", None, 10), table("Q", None, 20))))
    load = 1.35 * 10 + 1.5 * 20
    assert result.values("south", state="ultimate").max() == approx(load * 5.7**2 / 8, rel=1e-3)
    assert result.values("south", "shear", "ultimate").max() == approx(load * 2.85, rel=1e-3)
    sources = {name: result.members[name].force_source for name in ("south", "north")}
    assert sources == {"south": "table", "north": "geometry"}
    assert "table_holds_self_weight" in result.assumptions("south")


def test_a_span_tabled_at_its_ends_alone_still_gets_its_sagging():
    result = Result(building(bay(), tabled_forces=(table("ULS", "ultimate", 40, (0, 5700)),)))
    assert result.values("south", state="ultimate").max() == approx(40 * 5.7**2 / 8, rel=1e-3)
    assert list(result.members["south"].runs[0].forces) == ["ultimate"]
    assert "table_lacks_states" in result.assumptions("south")


def test_what_a_table_lacks_is_never_passed_in_silence():
    load = line_load("Q", ["south"], 5)
    assert Result(building(bay(), load, tabled_forces=(table("G", None, 10),))).reasons(
        "south"
    ) == {"table_lacks_case"}
    service = Result(building(bay(), tabled_forces=(table("SLS", "characteristic", 10),)))
    assert service.reasons("south") == {"table_lacks_ultimate"}
    middle = Result(building(bay(), tabled_forces=(table("ULS", "ultimate", 10, (2850,)),)))
    assert "table_is_partial" in middle.assumptions("south")


@pytest.mark.parametrize("on_arm", [False, True])
def test_a_beam_that_holds_up_another_by_a_hinge_is_a_cantilever(on_arm):
    arm = beam("arm", (0, 0, 250), (3000, 0, 250), steel=beam_steel(top=226.0))
    hung = beam("hung", (3000, 0, 250), (8000, 0, 250))
    first, second = own_model(arm, 0, 3000), own_model(hung, 3000, 8000)
    before, after = (HINGE, CONTINUOUS) if on_arm else (CONTINUOUS, HINGE)
    skeleton = Skeleton(
        lines=(
            replace(first.lines[0], end_release=before),
            replace(second.lines[0], start_release=after, end_release=HINGE),
        ),
        supports=(first.supports[0], second.supports[1]),
    )
    model = building(weightless([arm, hung]), line_load("G", ["hung"], 20), skeleton=skeleton)
    result = Result(model)
    assert result.values("arm").min() == approx(-20 * 5 / 2 * 3, rel=1e-3)
    (held,), (carried,) = (result.members[name].runs[0].spans for name in ("arm", "hung"))
    assert held.end.kind == "free"
    assert carried.start.kind != "free" and not carried.start.cut


def test_a_tabled_beam_still_says_where_its_bars_were_taken_to_lie():
    stated = {"steel": beam_steel(height=300.0, extent="support"), "size": (300, 300)}
    under = replace(
        beam("south", (150, 0, 2800), (5850, 0, 2800), **stated),
        sources={"top": Note("survey", "", "")},
    )
    elements = [under if element.name == "south" else element for element in bay()]
    result = Result(building(elements, tabled_forces=(table("ULS", "ultimate", 40),)))
    assert min(bar.depth_mm for bar in result.members["south"].runs[0].bars) == 50 - 200
    assert {"top_bars_in_slab", "usual_curtailment"} <= result.assumptions("south")
