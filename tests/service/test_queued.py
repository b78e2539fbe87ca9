"""`assess --broker` against the embedded run."""

import json
from dataclasses import replace

import pytest

from renfort.errors import InputError, RenfortError
from services import library
from services.jobs.folder import names_in
from services.jobs.queued import run_queued
from services.pipeline.embedded import Request, run_embedded
from tests.service.rig import outputs, project_bytes, write_inputs

SURVEY = "select,cover_mm\nIfcColumn,30\n"


@pytest.fixture
def queued(monkeypatch):
    def run(rig, request, **environment):
        for name, value in (rig.data.settings.environment() | environment).items():
            monkeypatch.setenv(name, value)
        run_queued(request, rig.broker.url)

    return run


@pytest.fixture
def shed(tmp_path):
    model, project = write_inputs(tmp_path)
    return Request(model=model, project=project, out=tmp_path / "out")


def test_the_command_gives_the_embedded_bytes_and_leaves_no_job(fleet, embedded, shed):
    arguments = ("--project", shed.project, "--out", shed.out, "--broker", fleet.broker.url)
    done = fleet.renfort("assess", shed.model, *arguments)
    assert done.returncode == 0, done.stderr
    assert outputs(shed.out) == embedded
    assert names_in(fleet.data.jobs) == []


def test_previous_runs_pass_both_ways(fleet, queued, shed, tmp_path):
    run_embedded(shed)
    shed.project.write_bytes(project_bytes(load=9.0))
    rerun = replace(shed, previous=shed.out, language="fr")
    queued(fleet, replace(rerun, out=tmp_path / "queued"))
    run_embedded(replace(rerun, out=tmp_path / "embedded"))
    assert outputs(tmp_path / "queued") == outputs(tmp_path / "embedded")
    changes = library.diff(shed.out, tmp_path / "queued")
    assert changes["summary"]["newly_failing"] > 0
    assert changes == library.diff(shed.out, tmp_path / "embedded")

    run_embedded(replace(shed, previous=tmp_path / "queued", out=tmp_path / "again"))
    assert json.loads((tmp_path / "again" / "run.json").read_bytes())["recomputed"] == 0


@pytest.mark.parametrize("survey", ["site/survey.csv", "../survey.csv"])
def test_tables_are_found_wherever_the_project_puts_them(fleet, queued, shed, tmp_path, survey):
    project = tmp_path / "office" / "project.toml"
    (project.parent / "site").mkdir(parents=True)
    project.write_bytes(project_bytes(head=f'survey = "{survey}"'))
    (project.parent / survey).write_text(SURVEY)
    request = replace(shed, project=project)
    queued(fleet, request)
    run_embedded(replace(request, out=tmp_path / "embedded"))
    assert outputs(request.out) == outputs(tmp_path / "embedded")


@pytest.mark.parametrize("fault", ["model", "select", "absent"])
def test_bad_input_is_refused_in_the_embedded_words(fleet, queued, shed, fault):
    if fault == "model":
        shed.model.write_text("not a model")
    elif fault == "select":
        shed.project.write_bytes(project_bytes().replace(b"ROOF", b"LANDING"))
    else:
        shed.model.unlink()
    with pytest.raises(InputError) as expected:
        run_embedded(shed)
    with pytest.raises(InputError) as found:
        queued(fleet, shed)
    assert str(found.value) == str(expected.value)
    assert not shed.out.exists()


def test_no_broker_and_no_worker_are_told_apart(rig, queued, shed):
    with pytest.raises(InputError, match="Cannot reach the broker"):
        queued(rig, shed)
    rig.start_broker()
    with pytest.raises(RenfortError, match=r"No worker is running.*RENFORT_DATA_DIR"):
        queued(rig, shed, RENFORT_PATIENCE_S="0.2")
    assert names_in(rig.data.jobs) == names_in(rig.data.open) == []
