"""Celery beat, with the one entry that starts the nightly run."""

import logging
import signal
import sys
from contextlib import suppress
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from celery import beat, schedules
from tzlocal import get_localzone_name

from services.jobs import presence, records
from services.jobs.broker import NIGHTLY_TASK, Broker
from services.jobs.folder import DataFolder
from services.jobs.nightly import Schedule, owed_night, set_schedule
from services.jobs.reconciler import ROUNDS_PER_LEASE

log = logging.getLogger(__name__)


class Nightly(schedules.BaseSchedule):  # type: ignore[misc]
    """Due for as long as a night is owed. A crontab would fire once, and could be lost."""

    def __init__(self, data: DataFolder, schedule: Schedule) -> None:
        super().__init__()
        self.data, self.schedule = data, schedule

    def night(self) -> str:
        return self.schedule.night(self.schedule.last(records.now()))

    def is_due(self, last_run_at: datetime) -> tuple[bool, float]:
        with suppress(OSError):
            presence.announce(self.data, "scheduler")
        now, lease_s = records.now(), self.data.settings.lease_s
        is_new = last_run_at < self.schedule.last(now)
        may_be_lost = (now - last_run_at).total_seconds() > 2 * lease_s
        is_owed = owed_night(self.data, self.schedule, now) is not None
        return is_owed and (is_new or may_be_lost), lease_s / ROUNDS_PER_LEASE


def run_scheduler(data: DataFolder, broker: Broker) -> None:
    settings = data.settings
    zone = settings.time_zone or ZoneInfo(get_localzone_name() or "UTC")
    nightly = Nightly(data, set_schedule(data, settings.nightly_at, zone))
    entry = {
        "task": NIGHTLY_TASK,
        "schedule": nightly,
        "args": [beat.BeatLazyFunc(nightly.night)],
        "last_run_at": datetime.fromtimestamp(0, UTC),
    }
    broker.app.conf.update(beat_schedule={"nightly": entry}, broker_connection_max_retries=None)
    log.info("Nightly run at %s, %s", f"{settings.nightly_at:%H:%M}", zone.key)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    try:
        # The plain scheduler keeps no file of its own: the digests say what has run.
        beat.Service(broker.app, scheduler_cls=beat.Scheduler).start()
    finally:
        presence.leave(data, "scheduler")
