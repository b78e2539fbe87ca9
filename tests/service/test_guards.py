"""What the service refuses. No worker runs here, so accepted jobs stay queued."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from fastapi.testclient import TestClient

from renfort.errors import InputError
from services.cli.service import serve
from services.jobs.broker import Broker
from services.jobs.folder import names_in
from services.jobs.settings import load_settings
from services.web.app import create_app
from tests.service.rig import Rig

MODEL = [("model", ("a.ifc", b"model"))]
TOKEN = "a-long-enough-secret"


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path, max_upload_mb=0.1, max_queue=3) as rig:
        yield rig


def client(rig, token=None):
    return TestClient(create_app(rig.desk, token), base_url="http://localhost:8000")


def naming(survey):
    return ("project", ("project.toml", f'survey = "{survey}"'.encode()))


def is_untouched(rig):
    return not any(map(names_in, (rig.data.jobs, rig.data.projects, rig.data.scratch)))


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "192.0.2.1", ""])
def test_any_address_but_loopback_needs_a_token(host):
    with pytest.raises(InputError, match="needs a token"):
        serve(host=host)


def test_the_token_guards_every_route_but_health(rig):
    api = client(rig, TOKEN)
    bearer = {"Authorization": f"Bearer {TOKEN}"}
    routes = [(m, path) for path, methods in api.app.openapi()["paths"].items() for m in methods]
    routes += [("get", path) for path in ("/", "/projects", "/digests", "/docs", "/openapi.json")]
    for method, path in routes:
        for headers in ({}, {"Authorization": "Bearer wrong"}, {"Cookie": "renfort_session=x"}):
            status = api.request(method, path, headers=headers).status_code
            assert status == (503 if path == "/health" else 401), path
    assert api.get("/health").json() == {"status": "degraded"}
    assert api.get("/health", headers=bearer).json()["workers"] == 0
    assert api.post("/api/jobs", files=MODEL, headers=bearer).status_code == 202


def test_signing_in_sets_a_cookie_and_stays_on_the_site(rig):
    api = client(rig, TOKEN)
    assert api.post("/login", data={"token": "wrong"}).status_code == 401
    form = {"token": TOKEN, "target": "//elsewhere.example"}
    answer = api.post("/login", data=form, follow_redirects=False)
    cookie = answer.headers["set-cookie"]
    assert answer.headers["location"] == "/"
    assert "HttpOnly" in cookie and TOKEN not in cookie
    assert api.get("/api/jobs").status_code == 200
    other_port = {"Origin": "http://localhost:9000"}  # which the cookie is sent from too
    assert api.post("/api/jobs", files=MODEL, headers=other_port).status_code == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://elsewhere.example"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Host": "rebound.example:8000", "Origin": "http://rebound.example:8000"},
        {"Host": "127.0.0.1.rebound.example"},
    ],
)
def test_other_sites_cannot_drive_it(rig, headers):
    api = client(rig)
    assert api.post("/api/jobs", files=MODEL, headers=headers).status_code == 403
    assert api.get("/api/jobs", headers=headers).status_code == (403 if "Host" in headers else 200)
    assert is_untouched(rig)
    own = api.post("/api/jobs", files=MODEL, headers={"Origin": "http://localhost:8000"})
    assert own.status_code == 202
    assert "access-control-allow-origin" not in own.headers


def test_large_uploads_are_refused_with_or_without_a_length(rig):
    api = client(rig)
    request = api.build_request("POST", "/api/jobs", files={"model": ("a.ifc", b"x" * 200_000)})
    form = {"content-type": request.headers["content-type"]}
    for content in (request.read(), iter([request.read()])):
        answer = api.post("/api/jobs", content=content, headers=form)
        assert (answer.status_code, "0.1 MB" in answer.json()["detail"]) == (413, True)
    assert is_untouched(rig)


@pytest.mark.parametrize(
    ("files", "form"),
    [
        ([("model", ("../a.ifc", b"x"))], {}),
        ([("model", ("x" * 300 + ".ifc", b"x"))], {}),
        ([*MODEL, ("files", ("site/../../a.csv", b"x"))], {}),
        ([*MODEL, ("files", ("/a.csv", b"x"))], {}),
        ([*MODEL, naming("a.ifc/b.csv"), ("files", ("b.csv", b"x"))], {}),
        ([*MODEL, naming("../b.csv"), ("files", ("b.csv", b"x"))], {}),
        ([*MODEL, naming("b.csv"), ("files", ("b (1).csv", b"x"))], {}),
        ([*MODEL, ("files", ("project.toml", b"x"))], {}),
        ([*MODEL, ("projekt", ("project.toml", b"x"))], {}),
        ([*MODEL, *MODEL], {}),
        ([*MODEL, ("model", ("a.ifczip", b"x"))], {}),
        ([("project", ("project.toml", b"x"))], {}),
        (MODEL, {"name": ".."}),
        (MODEL, {"name": "a\0b"}),
        (MODEL, {"lang": "de"}),
    ],
)
def test_bad_names_and_fields_store_nothing(rig, files, form):
    answer = client(rig).post("/api/jobs", files=files, data=form)
    assert answer.status_code == 422
    assert isinstance(answer.json()["detail"], str)
    assert is_untouched(rig)


def test_a_table_goes_where_the_project_file_says(rig):
    api, address = client(rig), "/api/projects/a/inputs"
    api.post("/api/jobs", files=[*MODEL, naming("site/b.csv"), ("files", ("b.csv", b"old"))])
    assert api.post(address, files={"files": ("b (1).csv", b"new")}).status_code == 422
    assert api.get(f"{address}/site/b.csv").content == b"old"
    assert api.post(address, files={"files": ("b.csv", b"new")}).json()["changed"] is True
    assert api.get(f"{address}/site/b.csv").content == b"new"


def test_addresses_reach_only_what_is_listed(rig):
    api = client(rig)
    [job] = api.post("/api/jobs", files=MODEL).json()["jobs"]
    assert api.get("/api/projects/a/inputs/a.ifc").content == b"model"
    for path in ("projects/a/inputs/..%2Fproject.json", "projects/%2E%2E", "jobs/%2E%2E"):
        assert api.get(f"/api/{path}").status_code == 404
        assert api.delete(f"/api/{path}").status_code in (404, 405)
    assert api.get(f"/api/jobs/{job['id']}/files/results.json").status_code == 409
    assert api.post("/api/projects/a/rerun", json={"project": "ignored"}).status_code == 422


def test_the_queue_has_a_limit_and_a_batch_is_all_or_nothing(rig):
    api = client(rig)
    batch = [("model", (f"{name}.ifc", b"x")) for name in "abcd"]
    assert api.post("/api/jobs", files=batch).status_code == 429
    assert is_untouched(rig)
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda part: api.post("/api/jobs", files=[part]), batch))
    refused, *accepted = sorted(answers, key=lambda answer: -answer.status_code)
    assert [answer.status_code for answer in (refused, *accepted)] == [429, 202, 202, 202]
    assert "queue is full" in refused.json()["detail"]
    cancelled = api.post(f"/api/jobs/{accepted[0].json()['jobs'][0]['id']}/cancel")
    assert cancelled.json()["state"] == "cancelled"
    assert api.post("/api/jobs", files=MODEL).status_code == 202


def test_a_disk_that_is_nearly_full_refuses_new_jobs(tmp_path):
    with Rig(tmp_path, min_free_mb=1e12) as rig:
        answer = client(rig).post("/api/jobs", files=MODEL)
        assert (answer.status_code, "disk is full" in answer.json()["detail"]) == (507, True)
        assert is_untouched(rig)


@pytest.mark.parametrize(("damage", "words"), [({"format": 2}, "Upgrade"), ({"id": 1}, "damaged")])
def test_a_record_that_cannot_be_read_harms_no_other(rig, damage, words):
    api, odd, sound = client(rig), rig.submit("odd.ifc"), rig.submit()
    path = odd.folder / "job.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | damage))
    assert words in api.get(f"/api/jobs/{odd.id}").json()["detail"]
    assert [job["id"] for job in api.get("/api/jobs").json()["jobs"]] == [sound.id]
    assert api.delete(f"/api/jobs/{odd.id}").status_code == 204


def test_names_stay_text_in_every_page(rig):
    api, name = client(rig), "<img src=x onerror=alert(1)> & é#?"
    form = {"name": name}
    [job] = api.post("/api/jobs", files={"model": ("<b>.ifc", b"x")}, data=form).json()["jobs"]
    api.post("/api/digests")
    [project] = api.get("/api/projects").json()["projects"]
    own_page = project["inputs"]["<b>.ifc"].removeprefix("/api").partition("/inputs")[0]
    for path in ("/", f"/jobs/{job['id']}", "/projects", own_page, "/digests"):
        page = api.get(path).text
        assert "&lt;img src=x" in page, path
        assert "<img" not in page and "<b>.ifc" not in page


def test_the_api_page_lists_every_route_and_needs_no_other_site(rig):
    api = client(rig)
    page = api.get("/docs").text
    assert all(path in page for path in api.get("/openapi.json").json()["paths"])
    assert "://" not in page


@pytest.mark.parametrize(
    ("name", "value"),
    [("MAX_QUEUE", "0"), ("NIGHTLY_AT", "25:00"), ("TIME_ZONE", "Europe"), ("LEASE_S", "nan")],
)
def test_a_bad_setting_is_named(monkeypatch, name, value):
    monkeypatch.setenv(f"RENFORT_{name}", value)
    with pytest.raises(InputError, match=f"RENFORT_{name}: '{value}'"):
        load_settings()


def test_a_broker_address_is_checked_and_its_password_never_shown(rig):
    with pytest.raises(InputError, match="not a Redis address") as refused:
        Broker("amqp://user:hunter2@broker.example", rig.data)
    assert "hunter2" not in str(refused.value)
