"""The benchmark's inputs stay valid, and its comparisons compare like with like."""

import json
from dataclasses import replace

from benchmarks.buildings import GRIDS, write_site
from benchmarks.frames import seconds_per_frame
from benchmarks.sections import seconds_per_section
from services import library


def test_every_member_of_a_generated_building_is_assessed(tmp_path):
    site = write_site(replace(GRIDS[450], bays_x=2, bays_y=2, storeys=2), tmp_path)
    assert site.members == 2 * (9 + 12 + 4) + 1
    assert site.model.read_text(encoding="utf-8").count("IFCREINFORCINGBAR(") == site.bars
    assert 14 < site.bars / site.members < 17
    library.assess(site.model, project=site.project, out=tmp_path / "out")
    results = json.loads((tmp_path / "out/results.json").read_bytes())
    assert len(results["elements"]) == site.members
    left = [each["name"] for each in results["elements"] if each["status"] == "not_assessed"]
    assert left == ["Ground slab"]
    assert site.changed.read_bytes() != site.project.read_bytes()


def test_the_other_programs_solve_the_same_problems():
    # Each raises if the two answers differ.
    seconds_per_section(count=10, sampled=2)
    assert seconds_per_frame(bays=2, storeys=2)[0] == 2 * (9 + 12)
