"""Who is alive. A sign of life in the data folder also proves that the folder is shared."""

import os
import socket
from contextlib import suppress
from pathlib import Path
from typing import Literal

from services.jobs import records
from services.jobs.errors import Conflict
from services.jobs.folder import DataFolder, age_s, names_in
from services.pipeline.engine import engine_hash

Role = Literal["worker", "scheduler"]


class Presence(records.Stored):
    role: Role
    host: str
    pid: int
    engine: str


def this_engine() -> str:
    return engine_hash()[:12]


def announce(data: DataFolder, role: Role) -> None:
    path = _own_file(data, role)
    try:
        os.utime(path)  # needs no room on the disk
    except FileNotFoundError:
        host, pid = socket.gethostname(), os.getpid()
        records.write(path, Presence(role=role, host=host, pid=pid, engine=this_engine()))


def leave(data: DataFolder, role: Role) -> None:
    _own_file(data, role).unlink(missing_ok=True)


def alive(data: DataFolder, role: Role) -> list[Presence]:
    found = []
    for name in names_in(data.alive):
        if name.startswith(role) and age_s(data.alive / name) < data.settings.lease_s:
            with suppress(Conflict):
                found.append(records.read(data.alive / name, Presence))
    return [presence for presence in found if presence]


def _own_file(data: DataFolder, role: Role) -> Path:
    # With the engine, since a container keeps its name and process id through an upgrade.
    return data.alive / f"{role}-{socket.gethostname()}-{os.getpid()}-{this_engine()}.json"
