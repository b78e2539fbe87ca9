"""The HTTP API and its client, over a real worker."""

import json

from services.jobs.folder import names_in
from services.jobs.job import load_job
from services.jobs.pruning import prune
from tests.service.rig import model_bytes, outputs, parts, project_bytes, until, write_inputs


def ended(api, job):
    def final():
        found = api.get(f"/api/jobs/{job['id']}").json()
        return found["progress"] is None and found

    return until(final)


def run(api, *arguments, **options):
    answer = api.post("/api/jobs", files=parts(*arguments, **options))
    assert answer.status_code == 202, answer.text
    return ended(api, answer.json()["jobs"][0])


def new_loads(load):
    return {"project": ("loads.toml", project_bytes(load))}


def test_a_job_from_submission_to_deletion(api, fleet, embedded):
    job = run(api)
    assert (job["state"], job["name"], job["previous"]) == ("done", "shed", None)
    assert job["summary"] == json.loads(embedded["results.json"])["summary"]
    downloads = {name: api.get(address).content for name, address in job["files"].items()}
    assert json.loads(downloads.pop("run.json"))["recomputed"] == job["recomputed"]
    assert downloads == embedded
    assert api.get("/api/jobs", params={"name": "shed"}).json() == {"jobs": [job]}
    assert api.get("/api/jobs", params={"state": "failed"}).json() == {"jobs": []}
    assert 'renfort_jobs{state="done"} 1\n' in api.get("/metrics").text
    assert api.get("/health").json()["status"] == "ok"
    assert api.post(f"/api/jobs/{job['id']}/cancel").status_code == 409
    assert api.delete(f"/api/jobs/{job['id']}").status_code == 204
    assert api.get(f"/api/jobs/{job['id']}").status_code == 404
    assert names_in(fleet.data.jobs) == names_in(fleet.data.projects) == []


def test_reruns_reuse_the_last_run_and_equal_a_fresh_one(api, fleet, embedded):
    heavy = run(api, load=9.0)
    light = ended(api, api.post(f"/api/jobs/{heavy['id']}/rerun", files=new_loads(1.0)).json())
    assert light["previous"] == heavy["id"]
    assert api.get(light["files"]["results.json"]).content == embedded["results.json"]
    changes = api.get(light["files"]["changes.json"]).json()
    assert changes["summary"] == light["changes"]
    assert light["changes"]["improved"] > 0

    again = ended(api, api.post("/api/projects/shed/rerun").json())
    assert (again["recomputed"], again["changes"]) == (0, {})
    project = api.get("/api/projects/shed").json()
    assert [job["id"] for job in project["jobs"]] == [again["id"], light["id"], heavy["id"]]
    assert list(project["inputs"]) == ["loads.toml", "shed.ifc"]

    # A failure is no base for the next run, and pruning keeps the last results behind it.
    broken = {"project": ("loads.toml", b"format = 1\ncolour = 3")}
    failed = ended(api, api.post("/api/projects/shed/rerun", files=broken).json())
    assert failed["error"]["code"] == "bad_input"
    assert prune(fleet.data, days=1) == []
    assert {job.id for job in prune(fleet.data, days=0)} == {heavy["id"], light["id"]}
    mended = ended(api, api.post("/api/projects/shed/rerun", files=new_loads(1.0)).json())
    assert (mended["previous"], mended["recomputed"]) == (again["id"], 0)


def test_several_models_take_their_own_project_files(api):
    files = [("model", (name, model_bytes())) for name in ("a.ifc", "b.ifc")]
    files += [("model", ("junk.ifc", b"junk"))]
    files += [("project", (name, project_bytes())) for name in ("a.toml", "project.toml")]
    jobs = [ended(api, job) for job in api.post("/api/jobs", files=files).json()["jobs"]]
    assert [(job["name"], job["project_file"], job["state"]) for job in jobs] == [
        ("a", "a.toml", "done"),
        ("b", "project.toml", "done"),
        ("junk", "project.toml", "failed"),
    ]
    assert jobs[2]["error"]["message"].startswith("junk.ifc: not an IFC file")


def test_a_project_file_cannot_name_a_table_outside_its_job(api, fleet):
    secret = fleet.data.root / "secret.csv"
    secret.write_text("select,cover_mm\nIfcColumn,30\n")
    for name in (secret, "../../../secret.csv"):
        project = ("project.toml", project_bytes(head=f'survey = "{name}"'))
        answer = api.post("/api/jobs", files=[parts()[0], ("project", project)])
        error = ended(api, answer.json()["jobs"][0])["error"]
        assert "outside the submitted files" in error["message"]


def test_submit_and_status(fleet, embedded, tmp_path):
    server = fleet.start_api("--port", "0", "--broker", fleet.broker.url, "--token", "s3cret")
    model, project = write_inputs(tmp_path)
    service = {"RENFORT_URL": server.url, "RENFORT_TOKEN": "s3cret"}
    out = tmp_path / "out"
    done = fleet.renfort("submit", model, "--project", project, "--out", out, "--json", **service)
    assert done.returncode == 0, done.stderr
    [job] = json.loads(done.stdout)["jobs"]
    assert outputs(out) == outputs(load_job(fleet.data, job["id"]).results()) == embedded

    project.write_bytes(project_bytes().replace(b"ROOF", b"LANDING"))
    failed = fleet.renfort("submit", "--name", "shed", "--project", project, "--wait", **service)
    assert failed.returncode == 2
    assert "LANDING" in failed.stderr

    listed = fleet.renfort("status", **service).stdout.splitlines()
    assert [line.split()[1] for line in listed] == ["failed", "done"]
    refused = fleet.renfort("status", "--url", server.url)
    assert (refused.returncode, "--token" in refused.stderr) == (2, True)
    fleet.kill(server)


def test_a_job_with_no_project_file_says_so(api):
    [bare] = api.post("/api/jobs", files=parts()[:1]).json()["jobs"]
    [loaded] = api.post("/api/jobs", files=parts()).json()["jobs"]
    assert "no project file" in api.get(f"/jobs/{bare['id']}").text
    assert "no project file" not in api.get(f"/jobs/{loaded['id']}").text


def test_a_project_file_saved_as_utf16_finds_its_table(api):
    project = 'survey = "site/survey.csv"'.encode("utf-16")
    files = [parts()[0], ("project", ("p.toml", project)), ("files", ("survey.csv", b"id,steel"))]
    stored = api.post("/api/projects/shed/inputs", files=files).json()
    assert list(stored["inputs"]) == ["p.toml", "shed.ifc", "site/survey.csv"]
