"""Real exports, against the facts published with them."""

import pytest
from pytest import approx

from services.pipeline.model_source import read_alone
from tests.analysis.buildings import Result
from tests.shared import shared_file


def read(name, project=True):
    toml = shared_file(f"models/{name}.toml") if project else None
    return read_alone(shared_file(f"models/{name}.ifc"), toml)


def test_the_revit_frame():
    result = Result(read("revit25-ifc4-frame-rebar"))
    reasons = {key: result.reasons(key) for key in result.members if result.members[key].reasons}
    assert reasons == {
        "36r3ElbBHASAWSgGOidPrL": {"on_ground"},
        "36r3ElbBHASAWSgGOidPpT": {"tension_face_bare"},
    }
    assert sum(bool(member.runs) for member in result.members.values()) == 41
    assert result.weight("Office") == approx(84)


def test_the_etabs_beam():
    result = Result(read("etabs-ifc4-concrete-beam", project=False))
    moments = result.values(next(iter(result.members)))
    assert (moments.min(), moments.max()) == approx((-12.94, 11.47), abs=0.011)


@pytest.mark.parametrize(
    ("name", "above_ground"),
    [("revit17-ifc2x3-ten-storey-frame", 279 + 180 + 9), ("revit22-ifc4-concrete-building", 124)],
)
def test_untidy_buildings_get_forces_in_equilibrium(name, above_ground):
    result = Result(read(name))
    assert sum(bool(member.runs) for member in result.members.values()) == above_ground
    assert all(result.weight(case) > 0 for case in result.cases)
    assert not {"floating", "mechanism", "load_not_carried"} & result.warnings.keys()
