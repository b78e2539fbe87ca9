"""A real broker and real worker processes, on a data folder of their own."""

import io
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

import httpx

from ifc_mapping.sample import sample_text
from services.demo.design import CONCRETE, STEEL, Grid, floors
from services.jobs.broker import Broker, socket_url
from services.jobs.bundles import Upload
from services.jobs.desk import Desk
from services.jobs.folder import DataFolder
from services.jobs.lifeline import die_with_parent
from services.jobs.settings import Settings
from services.jobs.standalone import valkey_binary
from tests.service.forked import Forked

ROOT = Path(__file__).parents[2]
DEADLINE_S = 150  # only ever reached by a failing test


@cache
def model_bytes():
    return sample_text("Shed", floors(Grid(1, 1, 1)), CONCRETE, STEEL).encode()


def project_bytes(load=1.0, head=""):
    return f"""format = 1
{head}
[[default]]
select = "IfcBeam, IfcSlab, IfcColumn"
pull_off_mpa = 2.5

[[load]]
case = "Plant"
kind = "imposed"
category = "E"
select = "IfcSlab, PredefinedType=ROOF"
area_kn_m2 = {load}
""".encode()


def write_inputs(folder, load=1.0):
    (folder / "shed.ifc").write_bytes(model_bytes())
    (folder / "project.toml").write_bytes(project_bytes(load))
    return folder / "shed.ifc", folder / "project.toml"


def parts(name="shed.ifc", load=1.0):
    return [("model", (name, model_bytes())), ("project", ("project.toml", project_bytes(load)))]


def until(condition):
    deadline = time.monotonic() + DEADLINE_S
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.1)
    return value


def outputs(folder):
    """Every output but run.json, which holds the timings."""
    files = (path for path in folder.iterdir() if path.is_file() and path.name != "run.json")
    return {path.name: path.read_bytes() for path in files}


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return state.stdout.strip()[:1] not in ("", "Z")


class Rig:
    def __init__(self, folder, **settings):
        self.folder = folder
        self.gates = folder / "gates"
        self.gates.mkdir()
        self._sockets = tempfile.TemporaryDirectory(prefix="renfort-test-")  # a short path
        self.socket = Path(self._sockets.name) / "socket"
        settings = {"data_dir": folder / "data", "lease_s": 4, "min_free_mb": 0} | settings
        self.data = DataFolder(Settings(**settings))
        self.broker = Broker(socket_url(self.socket), self.data)
        self.desk = Desk(self.data, self.broker)
        self.processes = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in reversed(self.processes):
            self.kill(process)
            sys.stderr.write(process.log.read_text(errors="replace"))  # shown if the test fails
        self._sockets.cleanup()

    def environment(self, **more):
        plain = {name: value for name, value in os.environ.items() if "RENFORT" not in name}
        own = {"TEST_GATES": str(self.gates), "PYTHONPATH": str(ROOT)}
        return plain | self.data.settings.environment() | own | more

    def start(self, command, **environment):
        log = self.folder / f"{len(self.processes)}.log"
        with log.open("wb") as stream:
            process = subprocess.Popen(
                command,
                env=self.environment(**environment),
                cwd=self.folder,
                stdout=stream,
                stderr=stream,
                start_new_session=True,
                preexec_fn=die_with_parent,
            )
        process.log = log
        self.processes.append(process)
        return process

    def kill(self, process):
        if process.poll() is None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
            process.kill()  # it may be too young to have its group
            process.wait()

    def start_broker(self, *options):
        place = ["--port", "0", "--unixsocket", str(self.socket), "--save", ""]
        process = self.start([valkey_binary(), *place, *options])
        until(self.broker.is_up)
        return process

    def start_renfort(self, *arguments, **environment):
        return self.start([sys.executable, "-m", "services.cli", *arguments], **environment)

    def start_worker(self, concurrency=1, **environment):
        arguments = ["worker", "--broker", self.broker.url, "--concurrency", str(concurrency)]
        log = self.folder / f"{len(self.processes)}.log"
        self.processes.append(Forked(arguments, self.environment(**environment), log))
        return self.processes[-1]

    def start_api(self, *arguments, **environment):
        """The server's process, with its `url` and an `http` client."""
        process = self.start_renfort("serve", *arguments, **environment)
        process.url = self.wait_for_log(process, r"http://\S+")
        process.http = httpx.Client(base_url=process.url, trust_env=False, timeout=DEADLINE_S)
        return process

    def wait_for_log(self, process, pattern):
        def found():
            assert process.poll() is None, process.log.read_text()
            return re.search(pattern, process.log.read_text())

        return until(found)[0]

    def renfort(self, *arguments, **environment):
        return subprocess.run(
            [sys.executable, "-m", "services.cli", *map(str, arguments)],
            env=self.environment(**environment),
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=DEADLINE_S,
        )

    def submit(self, name="shed.ifc", load=1.0):
        models = [(name, io.BytesIO(model_bytes()))]
        projects = [("project.toml", io.BytesIO(project_bytes(load)))]
        return self.desk.submit(Upload(models=models, project_files=projects))[0]

    def shut_gate(self):
        """Holds every check that begins from now on."""
        for path in self.gates.iterdir():
            path.unlink()
        (self.gates / "shut").touch()

    def open_gate(self):
        (self.gates / "shut").unlink(missing_ok=True)

    def checks_begun(self):
        """The process id of each."""
        return [int(path.name.partition("-")[2]) for path in self.gates.glob("checking-*")]
