"""What the data folder stores: JSON records with a format version, written whole or not at all."""

import json
import os
import uuid
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field

from renfort.notes import Language
from services.jobs.errors import Conflict

FORMAT = 1
Trigger = Literal["submitted", "rerun", "nightly", "assess"]
FailureCode = Literal[
    "bad_input", "crashed", "worker_lost", "time_limit", "memory_limit", "disk_full", "internal"
]


class Stored(BaseModel):
    model_config = ConfigDict(frozen=True)

    format: int = FORMAT


class Contents(Stored):
    """What the files of an inputs folder are for."""

    model: str
    project_file: str | None = None
    lang: Language = "en"


class JobRecord(Contents):
    id: str
    name: str | None  # its project's; a run of `assess --broker` belongs to none
    trigger: Trigger
    created: datetime
    fingerprint: str  # of the inputs
    engine: str


class Failure(BaseModel):
    """Why a job has no results."""

    code: FailureCode
    message: str = Field(description="What went wrong, where, and what to do.")


class Outcome(Stored):
    state: Literal["done", "failed", "cancelled"]
    ended: datetime | None = None
    error: Failure | None = None
    engine: str | None = None
    summary: dict[str, int] | None = None
    recomputed: int | None = None
    previous: str | None = None
    changes: dict[str, int] | None = None


class StepResult(Stored):
    seconds: float = 0
    key: str = ""  # of the store
    chunks: tuple[str, ...] = ()
    outcome: Outcome | None = None


class LaterFormat(Conflict):
    """A record that a later Renfort wrote."""


R = TypeVar("R", bound=Stored)


def now() -> datetime:
    return datetime.now(UTC)


def read(path: Path, kind: type[R]) -> R | None:
    try:
        values = json.loads(path.read_bytes())
        if values["format"] == FORMAT:
            return kind.model_validate(values)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (ValueError, KeyError, TypeError) as error:
        raise Conflict(f"{_label(path)} is damaged. Delete it and submit again.") from error
    raise LaterFormat(
        f"{_label(path)} has format {values['format']!r}, and this Renfort reads {FORMAT}. "
        "Upgrade Renfort."
    )


def write(path: Path, record: Stored) -> None:
    _publish(path, record, os.replace)


def write_once(path: Path, record: Stored) -> None:
    """Of several writers, the first wins."""
    _publish(path, record, place_once)


def place_once(source: Path, target: Path) -> None:
    try:
        os.link(source, target)
    except FileExistsError:
        pass
    except OSError:  # a file system with no hard links, or no room for one
        if not target.exists():
            source.replace(target)


def sync(path: Path) -> None:
    """Makes a file outlast a power cut."""
    with path.open("rb+") as stream:
        os.fsync(stream.fileno())


def _publish(path: Path, record: Stored, place: Callable[[Path, Path], None]) -> None:
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        partial.write_bytes(record.model_dump_json(indent=1).encode())
        sync(partial)
        place(partial, path)
    finally:
        partial.unlink(missing_ok=True)


def _label(path: Path) -> str:
    return f"{path.parent.name}/{path.name}"
