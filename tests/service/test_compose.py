"""The commands of docker-compose.yml, as plain processes on loopback. No image is built."""

import json
import re
import socket
import subprocess
import sys
from pathlib import Path

import httpx

from services.jobs.standalone import valkey_binary
from tests.service.rig import ROOT, parts, until

COMPOSE = (ROOT / "docker-compose.yml").read_text(encoding="utf-8")


def listed(service, key):
    """A list that the file writes in JSON's syntax."""
    return json.loads(re.search(rf"^  {service}:.*?{key}: (\[[^\n]*\])", COMPOSE, re.S | re.M)[1])


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return str(listener.getsockname()[1])


def here(command, port):
    programs = {"renfort": [sys.executable, "-m", "services.cli"], "python": [sys.executable]}
    words = [word.replace("0.0.0.0", "127.0.0.1").replace("8000", port) for word in command[1:]]
    return programs[command[0]] + words


def test_the_fleet_turns_healthy_and_runs_a_job(rig, embedded):
    broker_port, token = free_port(), "a-long-enough-secret"
    options = listed("redis", "command")[1:]
    rig.start([valkey_binary(), *options, "--bind", "127.0.0.1", "--port", broker_port])
    environment = dict.fromkeys(re.findall(r"(RENFORT_\w+): ", COMPOSE), "")
    environment |= {"RENFORT_BROKER": f"redis://127.0.0.1:{broker_port}/0", "no_proxy": "*"}

    def is_healthy(service, port="0"):
        command = here(listed(service, "test")[1:], port)
        checked = subprocess.run(command, env=rig.environment(**environment), capture_output=True)
        return checked.returncode == 0

    assert not is_healthy("worker")
    processes = {
        service: rig.start(
            here(listed(service, "command"), "0"), **environment | {"RENFORT_TOKEN": token}
        )
        for service in ("api", "worker", "scheduler")
    }
    url = rig.wait_for_log(processes["api"], r"http://\S+")
    headers = {"Authorization": f"Bearer {token}"}
    with httpx.Client(base_url=url, headers=headers, trust_env=False, timeout=60) as http:
        [job] = http.post("/api/jobs", files=parts()).json()["jobs"]
        files = until(lambda: http.get(f"/api/jobs/{job['id']}").json()["files"])
        assert http.get(files["results.json"]).content == embedded["results.json"]
    for service, process in processes.items():
        until(lambda service=service: is_healthy(service, url.rpartition(":")[2]))
        process.terminate()
        assert process.wait(60) == 0


def test_the_image_gets_every_package():
    kept = (ROOT / ".dockerignore").read_text(encoding="utf-8").split()
    packages = {path.parent.name for path in Path(ROOT).glob("*/__init__.py")}
    assert {f"!{name}" for name in packages - {"tests", "validation", "benchmarks"}} <= set(kept)
