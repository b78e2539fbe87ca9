import csv
import json
from pathlib import Path

import pytest

from services import library
from services.cli.tables import print_changes

EXAMPLES = Path(__file__).parents[2] / "examples"
OUTPUTS = {
    "report.html",
    "results.json",
    "elements.csv",
    "quantities.xlsx",
    "issues.bcf",
    "run.json",
}


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_demo_shows_every_outcome(renfort, tmp_path):
    assert renfort("demo", "--out", "demo").returncode == 0
    written = {path.name for path in (tmp_path / "demo").iterdir()}
    assert written >= OUTPUTS | {"building.ifc", "building.assessed.ifc", "building.overlay.ifc"}
    results = json.loads((tmp_path / "demo/results.json").read_bytes())
    assert results["summary"]["adequate"] and results["summary"]["inadequate"]
    cured = [element for element in results["elements"] if element["status"] == "strengthen"]
    assert {element["kind"] for element in cured} == {"beam", "slab", "column"}
    assert all(e["utilisation_before"] > 1 >= e["utilisation_after"] for e in cured)
    for case in results["load_cases"]:
        assert case["reactions_kn"] == pytest.approx([-f for f in case["applied_kn"]], abs=0.01)


def test_the_demo_leaves_a_users_project_alone(renfort, site):
    before = files(site.folder)
    done = renfort("demo", "--out", site.folder)
    assert done.returncode == 2 and "project.toml" in done.stderr
    assert files(site.folder) == before


def test_strict_exits_with_3_on_an_element_not_assessed(renfort, site):
    done = renfort("assess", site.model, "--project", site.project, "--strict")
    assert done.returncode == 3
    assert "1 not_assessed" in done.stdout  # the slab on the ground
    assert (site.folder / "out/report.html").exists()


@pytest.mark.parametrize("fault", ["truncated", "absent", "bad key", "bad selector"])
def test_bad_input_exits_with_2_and_keeps_earlier_outputs(renfort, site, fault):
    (site.folder / "out").mkdir()
    (site.folder / "out/results.json").write_text("earlier")
    if fault == "truncated":
        site.model.write_bytes(site.model.read_bytes()[:9000])
    elif fault == "absent":
        site.model.unlink()
    else:
        block = (
            'select = "IfcBeam"\ncovr_mm = 30'
            if fault == "bad key"
            else 'select = "(("\nbraced = true'
        )
        site.load(2.0, f"[[override]]\n{block}\n")
    before = files(site.folder)
    done = renfort("assess", site.model, "--project", site.project)
    assert done.returncode == 2 and "Traceback" not in done.stderr
    assert ("project.toml" if fault.startswith("bad") else "hall.ifc") in done.stderr
    assert files(site.folder) == before


def test_check_prints_records_in_the_order_given(renfort, tmp_path):
    done = renfort(
        "check", EXAMPLES / "seismic-column.toml", EXAMPLES / "beam.toml", "--json", "--out", "n"
    )
    records = json.loads(done.stdout)
    assert [record["kind"] for record in records] == ["column", "beam"]
    assert records[1] == library.check(EXAMPLES / "beam.toml")
    assert (tmp_path / "n/notes.html").exists()


def test_init_writes_a_project_that_inspect_reads(renfort, site):
    assert renfort("init", site.model, "--out", "new").returncode == 0
    done = renfort("inspect", site.model, "--project", "new/project.toml", "--json")
    assert len(json.loads(done.stdout)["elements"]) == 6 + 7 + 2 + 1


def test_a_name_stays_text_in_the_csv(site):
    text = site.model.read_text().replace("'Beam A1-B1'", r"'=1+1,x \X2\6881\X0\'")
    site.model.write_text(text)
    library.assess(site.model, project=site.project, out=site.folder / "out")
    with (site.folder / "out/elements.csv").open(encoding="utf-8-sig", newline="") as stream:
        assert "'=1+1,x 梁" in [row["name"] for row in csv.DictReader(stream)]


def test_a_project_file_that_is_left_out_is_pointed_out(renfort, site):
    assert "project.toml is not used" in renfort("inspect", site.model).stderr


def test_the_printed_diff_keeps_ids_whole_and_never_rounds_a_failure_down(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    change = {
        "change": "newly_failing",
        "name": "Precast concrete - rectangular column:400 x 400:333353",
        "global_id": "2UGd0DUwrEohHLji5nGRMN",
        "status_before": "strengthen",
        "status_after": "inadequate",
        "utilisation_before": 0.98,
        "utilisation_after": 1.002,
        "earlier_frp_suffices": False,
    }
    print_changes([change, change, change | {"change": "utilisation"}])
    text = capsys.readouterr().out
    assert all(words in text for words in (change["global_id"], "0.98 to 1.01", "falls short"))
    assert text.endswith("Changes: 2 newly_failing, 1 utilisation\n")
