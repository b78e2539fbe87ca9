import sys

import pytest
from fastapi.testclient import TestClient

from services import library
from services.web.app import create_app
from tests.service.rig import Rig, outputs, write_inputs

if sys.platform == "win32":
    collect_ignore_glob = ["test_*.py"]  # Celery's workers and the broker need Linux or macOS


@pytest.fixture
def rig(tmp_path):
    """Nothing is started yet."""
    with Rig(tmp_path) as rig:
        yield rig


# For the session: a process of a parallel run may leave this package and come back.
@pytest.fixture(scope="session")
def running_fleet(tmp_path_factory):
    with Rig(tmp_path_factory.mktemp("fleet"), memory_limit_mb=600) as rig:
        rig.start_broker()
        rig.wait_for_log(rig.start_worker(concurrency=2), "Worker ready")
        yield rig


@pytest.fixture
def fleet(running_fleet):
    """A broker and a worker, for the tests that harm neither, with no project yet."""
    yield running_fleet
    running_fleet.open_gate()
    for project in list(running_fleet.data.projects.iterdir()):
        running_fleet.desk.delete_project(project.name)


@pytest.fixture
def api(fleet):
    return TestClient(create_app(fleet.desk), base_url="http://localhost")


@pytest.fixture(scope="session")
def embedded(tmp_path_factory):
    """The outputs of the run that needs no server, for the model that `Rig.submit` sends."""
    folder = tmp_path_factory.mktemp("embedded")
    model, project = write_inputs(folder)
    library.assess(model, project=project, out=folder / "out")
    return outputs(folder / "out")
