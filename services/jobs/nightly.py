"""The nightly run: when it is owed, and what it does."""

import hashlib
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from renfort.errors import RenfortError
from services.jobs import records
from services.jobs.desk import Desk
from services.jobs.digests import (
    Digest,
    Entry,
    digest_ids,
    latest_digests,
    load_digest,
    open_digest,
)
from services.jobs.folder import DataFolder
from services.jobs.job import Job, all_jobs
from services.jobs.projects import Project, all_projects
from services.jobs.views import by_project, job_view

_FILE = "schedule.json"


class Schedule(records.Stored):
    at: time
    zone: ZoneInfo
    since: datetime  # no night before this is owed

    def last(self, now: datetime) -> datetime:
        """The latest start that is not after `now`."""
        today = now.astimezone(self.zone).date()
        starts = (self._start(today - timedelta(days)) for days in range(3))
        return next(start for start in starts if start <= now)

    def night(self, start: datetime) -> str:
        """Names a start, and its digest."""
        return f"{start.astimezone(self.zone):%Y-%m-%dT%H%M}"

    def _start(self, day: date) -> datetime:
        # In UTC, an hour that the clocks skip or repeat is still exactly one instant.
        return datetime.combine(day, self.at, self.zone).astimezone(UTC)


def read_schedule(data: DataFolder) -> Schedule | None:
    return records.read(data.root / _FILE, Schedule)


def set_schedule(data: DataFolder, at: time, zone: ZoneInfo) -> Schedule:
    """An unchanged schedule keeps its `since`, so that a night missed while down is made up."""
    schedule = read_schedule(data)
    if schedule is None or (schedule.at, schedule.zone.key) != (at, zone.key):
        since = records.now().replace(second=0, microsecond=0)
        schedule = Schedule(at=at, zone=zone, since=since)
        records.write(data.root / _FILE, schedule)
    return schedule


def owed_night(data: DataFolder, schedule: Schedule, now: datetime) -> str | None:
    """A night stays owed until it has its digest, so a lost message only delays it."""
    start = schedule.last(now)
    night = schedule.night(start)
    return night if start >= schedule.since and night not in digest_ids(data) else None


def run_night(desk: Desk, night: str) -> Digest:
    """Starts the projects that need it and opens the digest. A second call adds nothing."""
    data = desk.data
    if night not in digest_ids(data):
        created = records.now()
        since = next((digest.created for digest in latest_digests(data, 3)), None)
        histories = by_project(all_jobs(data))
        entries, unchanged = [], []
        for project in all_projects(data):
            found = _entries(desk, project, histories.get(project.name, []), night, since)
            entries += found
            unchanged += [] if found else [project.name]
        open_digest(data, Digest(id=night, created=created, entries=entries, unchanged=unchanged))
    return load_digest(data, night)


def _entries(
    desk: Desk, project: Project, history: list[Job], night: str, since: datetime | None
) -> list[Entry]:
    name = project.name
    # The same night gives the same id, so a task that comes twice makes one job.
    job_id = hashlib.sha256(f"{night}/{name}".encode()).hexdigest()[:12]
    earlier = [job for job in history if job.id != job_id]
    entries = [
        Entry(name=name, reason="ran_earlier", job=job_view(job))
        for job in earlier
        if job.record.trigger != "nightly" and (since is None or job.record.created > since)
    ]
    try:
        if reason := project.reason_to_run(earlier[0] if earlier else None):
            job = desk.run_tonight(project, job_id)
            entries.insert(0, Entry(name=name, reason=reason, job=job_view(job)))
    except (RenfortError, OSError) as error:  # one project never stops the others
        entries.insert(0, Entry(name=name, reason="inputs_changed", problem=str(error)))
    return entries
