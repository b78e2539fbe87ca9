"""Members are worked out in batches, which must not show in any of them."""

from dataclasses import replace

import pytest

from renfort.analysis.analyse import analyse, analyse_lazily
from renfort.analysis.members import beam_runs
from renfort.analysis.members.bars import strip_bars
from renfort.factors import Factors
from services.codec import encode
from tests.analysis.buildings import Result, area_load, bay, beam, beam_steel, building, slab_steel


def floor():
    """With a pinned joist, and main beams whose weak ends shed moment."""
    joist = beam("joist", (2000, 150, 3000), (2000, 4850, 3000), ends="pinned")
    elements = bay(slab_more={"steel": slab_steel()}, steel=beam_steel(top=100.0))
    return building([*elements, joist], area_load("Q", ["slab"], 5))


def test_beams_come_first_and_the_analysis_keeps_the_buildings_order():
    _, members = analyse_lazily(floor(), Factors())
    assert [member.kind for member in members] == ["beam"] * 5 + ["slab"] + ["column"] * 4
    names = [member.global_id for member in analyse(floor(), Factors()).members]
    assert names == [element.global_id for element in floor().elements]


def test_a_member_that_raises_leaves_the_rest_of_its_batch_as_they_were(monkeypatch):
    sound, bearings = Result(floor()), beam_runs.beam_bearings

    def faulty(chain, lifted):
        return [] if chain.id == "north" else bearings(chain, lifted)

    monkeypatch.setattr(beam_runs, "beam_bearings", faulty)
    result = Result(floor())
    assert result.reasons("north") == {"analysis_failed"} and not result.members["north"].runs
    for name in sound.members.keys() - {"north"}:
        assert encode(result.members[name]) == encode(sound.members[name])


@pytest.mark.parametrize("extra", [(), ((200.0, 1500.0),)], ids=["four corners", "five"])
def test_a_mat_gives_a_strip_the_share_of_its_band_that_it_fills(extra):
    region = ((200.0, 1000.0), (4200.0, 1000.0), (4200.0, 3000.0), (200.0, 3000.0), *extra)
    mats = [replace(mat, region=region) for mat in slab_steel(["top"]).mats]

    def found(direction, band):
        bars = list(strip_bars(mats, direction, band))
        return sum(bar.area_mm2 for bar in bars), {(bar.start_mm, bar.end_mm) for bar in bars}

    assert found("x", (500.0, 1500.0)) == (754 / 2, {(200, 4200)})
    assert found("y", (1000.0, 2000.0)) == (754, {(1000, 3000)})
    assert found("x", (3000.0, 4000.0)) == (0, set())
