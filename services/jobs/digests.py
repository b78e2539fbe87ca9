"""The digest of a night: what ran since the last one, and what changed."""

import json
import re
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, Field

from services.jobs import records
from services.jobs.errors import Conflict, NotFound
from services.jobs.folder import DataFolder, names_in
from services.jobs.job import find_job
from services.jobs.views import JobView, job_view

_LISTED = 20
_OPEN = "open"  # the folder of the digests whose jobs have not all ended


class Entry(BaseModel):
    name: str = Field(description="The project.")
    reason: Literal["inputs_changed", "engine_changed", "retry", "ran_earlier"] = Field(
        description="Why the night ran it; `ran_earlier` is a user's job since the last digest."
    )
    job: JobView | None = None
    gravest: list[dict[str, Any]] = Field([], description="The first records of changes.json.")
    problem: str | None = Field(None, description="Why there is no job.")


class Digest(records.Stored):
    id: str
    created: datetime
    complete: bool = Field(False, description="Whether all its jobs have ended.")
    entries: list[Entry]
    unchanged: list[str] = Field(description="The projects that needed no run.")


def open_digest(data: DataFolder, digest: Digest) -> None:
    (data.digests / _OPEN).mkdir(exist_ok=True)
    records.write_once(data.digests / _OPEN / f"{digest.id}.json", digest)


def digest_ids(data: DataFolder) -> list[str]:
    names = names_in(data.digests / _OPEN) + names_in(data.digests)
    return sorted({Path(name).stem for name in names if name != _OPEN}, reverse=True)


def load_digest(data: DataFolder, digest_id: str) -> Digest:
    if re.fullmatch("[0-9T-]{1,30}", digest_id):
        name = f"{digest_id}.json"
        pending = records.read(data.digests / _OPEN / name, Digest)
        if sealed := records.read(data.digests / name, Digest):
            return sealed
        if pending:
            entries = [_refreshed(data, entry) for entry in pending.entries]
            complete = not any(entry.job and entry.job.progress for entry in entries)
            return pending.model_copy(update={"entries": entries, "complete": complete})
    raise NotFound(f"There is no digest {digest_id!r}.")


def latest_digests(data: DataFolder, count: int) -> list[Digest]:
    digests = []
    for digest_id in digest_ids(data)[:count]:
        with suppress(NotFound, Conflict):
            digests.append(load_digest(data, digest_id))
    return sorted(digests, key=lambda digest: digest.created, reverse=True)


def seal_digests(data: DataFolder) -> None:
    """Writes out the digests whose jobs have all ended, so that they outlive those jobs."""
    for name in names_in(data.digests / _OPEN):
        with suppress(NotFound, Conflict):
            digest = load_digest(data, Path(name).stem)
            if digest.complete:
                records.write_once(data.digests / name, digest)
                (data.digests / _OPEN / name).unlink(missing_ok=True)


def gravest_changes(results: Path | None) -> list[dict[str, Any]]:
    if results is None or not (path := results / "changes.json").exists():
        return []
    return list(json.loads(path.read_bytes())["changes"][:_LISTED])


def _refreshed(data: DataFolder, entry: Entry) -> Entry:
    if entry.job is None:
        return entry
    job = find_job(data, entry.job.id)
    if job is None:
        return Entry(name=entry.name, reason=entry.reason, problem="Its job was deleted.")
    view = job_view(job)
    return entry.model_copy(update={"job": view, "gravest": gravest_changes(job.results())})
