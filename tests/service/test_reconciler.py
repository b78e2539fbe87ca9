"""What the reconciler may remove of the jobs that `assess --broker` waits for."""

import os

import pytest

from services.jobs import reconciler
from services.jobs.bundles import Bundle
from services.jobs.job import accept
from services.jobs.records import Contents, Outcome


@pytest.fixture
def awaited(rig, tmp_path):
    rig.start_broker()
    (tmp_path / "a.ifc").write_bytes(b"model")
    bundle = Bundle(Contents(model="a.ifc"), {"a.ifc": tmp_path / "a.ifc"})
    with rig.data.staging() as staged:
        return accept(rig.data, staged, rig.desk.stage(staged, bundle, None, "assess"))


def test_a_job_that_ends_during_a_round_keeps_its_results(rig, awaited, monkeypatch):
    names_in = reconciler.names_in

    def listed_and_then_ended(folder):
        names = names_in(folder)
        awaited.end(Outcome(state="done", engine=awaited.record.engine))
        return names

    monkeypatch.setattr(reconciler, "names_in", listed_and_then_ended)
    reconciler.reconcile(rig.data, rig.broker)
    assert awaited.results() is not None


def test_a_job_whose_command_is_gone_is_removed(rig, awaited):
    os.utime(rig.data.open / awaited.id, (0, 0))
    reconciler.reconcile(rig.data, rig.broker)
    assert not awaited.folder.exists()
