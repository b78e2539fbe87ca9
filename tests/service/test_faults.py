"""An accepted job ends, with the embedded run's results or a clear error, whatever stops."""

import json
import os
import resource
import signal
import sys
from pathlib import Path

import pytest

from services.jobs import presence
from services.jobs.folder import names_in
from services.jobs.job import load_job
from services.jobs.reconciler import ROUNDS_PER_LEASE
from services.jobs.settings import Settings
from services.jobs.standalone import STOP_S
from tests.service.rig import is_running, outputs, parts, until


def results_of(job):
    outcome = until(job.outcome)
    assert outcome.state == "done", outcome.error
    return outputs(job.results())


def attempts(job, step):
    return len(names_in(job.ledger.folder / "attempts" / step))


def test_a_worker_killed_mid_task_is_relieved_by_another(rig, embedded):
    rig.start_broker()
    rig.shut_gate()
    doomed = rig.start_worker()
    job = rig.submit()
    [step_process] = until(rig.checks_begun)
    rig.start_worker()
    if sys.platform == "linux":
        doomed.kill()  # the parent alone: its children must not go on holding the lease
    else:
        rig.kill(doomed)
    until(lambda: not is_running(step_process))
    rig.open_gate()
    assert results_of(job) == embedded
    assert attempts(job, "check-0") == 2


def test_a_worker_that_is_told_to_stop_uses_up_no_attempt(rig, embedded):
    rig.start_broker()
    job = rig.submit()
    rig.shut_gate()
    worker = rig.start_worker(RENFORT_MAX_ATTEMPTS="1")
    until(rig.checks_begun)
    os.kill(worker.pid, signal.SIGTERM)
    worker.wait(STOP_S)  # as `serve` does, which then kills it
    rig.kill(worker)
    rig.open_gate()
    rig.start_worker(RENFORT_MAX_ATTEMPTS="1")
    assert results_of(job) == embedded


def test_the_default_lease_recovers_within_a_minute():
    lease_s = Settings().lease_s
    assert lease_s + 2 * lease_s / ROUNDS_PER_LEASE <= 30


@pytest.mark.parametrize("append_only", ["yes", "no"], ids=["restarts", "loses_its_data"])
def test_the_broker(rig, embedded, append_only):
    options = ("--appendonly", append_only, "--appendfsync", "always")
    broker = rig.start_broker(*options)
    rig.shut_gate()
    rig.start_worker()
    running = rig.submit()
    until(rig.checks_begun)
    assert rig.broker.waiting(running.record.engine), "the other chunk should be in the queue"
    rig.kill(broker)
    while_down = rig.submit("other.ifc")
    rig.open_gate()
    until(lambda: "check-0" in running.ledger.done())
    rig.start_broker(*options)
    assert results_of(running) == embedded
    assert results_of(while_down)["results.json"] == embedded["results.json"]


def test_the_api_is_killed_and_restarted(fleet, embedded):
    fleet.shut_gate()
    first = fleet.start_api("--port", "0", "--broker", fleet.broker.url)
    job_id = first.http.post("/api/jobs", files=parts()).json()["jobs"][0]["id"]
    until(fleet.checks_begun)
    fleet.kill(first)
    second = fleet.start_api("--port", "0", "--broker", fleet.broker.url)
    assert second.http.get(f"/api/jobs/{job_id}").json()["progress"]["stage"] == "check"
    fleet.open_gate()
    until(lambda: second.http.get(f"/api/jobs/{job_id}").json()["state"] == "done")
    results = second.http.get(f"/api/jobs/{job_id}/files/results.json")
    assert results.content == embedded["results.json"]
    fleet.kill(second)


def test_tasks_delivered_twice_run_once(fleet, embedded):
    fleet.shut_gate()
    job = fleet.submit()
    every_step = ["read", "analyse", "check-0", "check-1", "check-together"]
    every_step += ["write", "report", "finish"]
    fleet.broker.send(job, every_step)
    until(lambda: len(fleet.checks_begun()) == 2)  # the chunks are spread over both processes
    fleet.broker.send(job, every_step)
    fleet.open_gate()
    assert results_of(job) == embedded
    ended = job.outcome()
    fleet.broker.send(job, every_step)
    until(lambda: not fleet.broker.waiting(job.record.engine))
    assert [attempts(job, step) for step in every_step] == [1] * len(every_step)
    assert (job.outcome(), outputs(job.results())) == (ended, embedded)


def test_a_model_that_crashes_the_library_fails_alone(fleet, embedded):
    crash, sound = fleet.submit("crash.ifc"), fleet.submit()
    error = until(crash.outcome).error
    assert error.code == "crashed"
    assert "crash.ifc: the read stage crashed" in error.message
    assert "attempt 3 of 3" in error.message
    assert results_of(sound) == embedded


def test_a_step_whose_workers_keep_dying_is_given_up(fleet):
    fleet.shut_gate()
    job = fleet.submit()
    until(lambda: len(fleet.checks_begun()) == 2)
    for _ in range(fleet.data.settings.max_attempts):
        job.ledger.take("write").release()  # what a killed worker leaves, once its lease is out
    fleet.open_gate()
    assert until(job.outcome).error.code == "worker_lost"


def test_a_damaged_store_is_computed_again(fleet, embedded):
    fleet.shut_gate()
    job = fleet.submit()
    until(lambda: len(fleet.checks_begun()) == 2)
    [analysis] = (job.ledger.out / ".renfort").glob("analysis-*")
    analysis.write_bytes(b"torn by a power cut")
    fleet.open_gate()
    assert results_of(job) == embedded


def test_the_memory_limit(fleet):
    error = until(fleet.submit("hog.ifc").outcome).error
    assert error.code == "memory_limit"
    assert "600 MB" in error.message


def test_the_time_limit(rig):
    rig.start_broker()
    rig.start_worker(RENFORT_TIME_LIMIT_S="0.5")
    error = until(rig.submit("hang.ifc").outcome).error
    assert error.code == "time_limit"
    assert "RENFORT_TIME_LIMIT_S" in error.message


@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
def test_a_full_disk_gives_a_clear_error_and_the_worker_goes_on(rig, embedded):
    rig.start_broker()
    rig.shut_gate()
    rig.start_worker()
    job = rig.submit()
    [step] = until(rig.checks_begun)
    pool_process = int(Path(f"/proc/{step}/stat").read_text().rpartition(")")[2].split()[1])
    usual = resource.prlimit(pool_process, resource.RLIMIT_FSIZE)
    for pid in (step, pool_process):  # neither can write one more byte, not even the error
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (0, usual[1]))
    rig.open_gate()
    error = until(job.outcome).error
    assert error.code == "disk_full"
    assert "renfort prune" in error.message
    until(lambda: not names_in(rig.data.open))
    assert not list(rig.data.root.rglob("*.partial"))
    resource.prlimit(pool_process, resource.RLIMIT_FSIZE, usual)
    assert results_of(rig.submit()) == embedded


def test_cancelling_or_deleting_stops_the_running_step(fleet):
    for stop in (fleet.desk.cancel, fleet.desk.delete_job):
        fleet.shut_gate()
        job = fleet.submit()
        until(lambda: len(fleet.checks_begun()) == 2)
        stop(job.id)
        until(lambda: not any(map(is_running, fleet.checks_begun())))
        assert job.results() is None
        assert job.id not in names_in(fleet.data.open)
    until(lambda: not job.folder.exists())


def test_an_upgrade_restarts_open_jobs_and_reuses_nothing(rig, embedded):
    rig.start_broker()
    old = rig.start_worker()
    first = rig.submit()
    results_of(first)
    rig.shut_gate()
    job = rig.submit(load=2.0)
    until(rig.checks_begun)
    rig.kill(old)
    rig.open_gate()
    rig.start_worker(TEST_OTHER_ENGINE="1")
    outcome = until(job.outcome)
    assert (outcome.state, outcome.previous) == ("done", first.id)
    assert outcome.engine != first.record.engine
    assert outcome.recomputed == sum(outcome.summary.values())
    run = json.loads((job.results() / "run.json").read_bytes())
    assert run["versions"]["engine"] == load_job(rig.data, job.id).record.engine == outcome.engine

    # The command wants its own version's bytes, so it says why it cannot have them.
    model = job.inputs / "shed.ifc"
    refused = rig.renfort("assess", model, "--broker", rig.broker.url, RENFORT_PATIENCE_S="0.2")
    assert refused.returncode == 1
    assert "another version of Renfort" in refused.stderr


def test_serve_alone_restarts_its_parts_and_stops_them(rig, embedded):
    serve = rig.start_api("--port", "0", "--concurrency", "1")
    rig.wait_for_log(serve, "Worker ready")
    [worker] = until(lambda: presence.alive(rig.data, "worker"))
    os.kill(worker.pid, signal.SIGKILL)
    [job] = serve.http.post("/api/jobs", files=parts()).json()["jobs"]
    assert results_of(load_job(rig.data, job["id"])) == embedded
    assert (rig.data.root / "broker").stat().st_mode & 0o077 == 0

    second = rig.renfort("serve", "--port", "0")
    assert (second.returncode, "another `renfort serve`" in second.stderr) == (2, True)

    others = presence.alive(rig.data, "worker") + until(
        lambda: presence.alive(rig.data, "scheduler")
    )
    serve.terminate()
    assert serve.wait(60) == 0
    assert not any(is_running(each.pid) for each in others)
    assert not (rig.data.root / "broker" / "socket").exists()
    assert "Traceback" not in serve.log.read_text()
