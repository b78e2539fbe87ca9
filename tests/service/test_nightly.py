"""The schedule, the nightly run and its digest."""

import io
from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

from services.jobs import projects, records
from services.jobs.bundles import Upload
from services.jobs.digests import digest_ids, load_digest
from services.jobs.job import all_jobs
from services.jobs.nightly import Schedule, owed_night, run_night, set_schedule
from tests.service.rig import project_bytes, until

PARIS = ZoneInfo("Europe/Paris")
LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


@pytest.mark.parametrize(
    ("now", "start"),
    [
        ("2026-01-15T01:29", "2026-01-14T01:30"),
        ("2026-01-15T01:30", "2026-01-15T01:30"),
        ("2026-07-15T12:00", "2026-07-15T00:30"),
        ("2026-03-29T12:00", "2026-03-29T01:30"),  # 02:30 is skipped that night
        ("2026-10-25T01:45", "2026-10-25T00:30"),  # and comes twice on this one
    ],
)
def test_the_hour_follows_the_time_zone(now, start):
    assert Schedule(at=time(2, 30), zone=PARIS, since=LONG_AGO).last(utc(now)) == utc(start)


def test_a_missed_night_is_owed_until_it_has_run(rig):
    now = records.now()
    at = (now.astimezone(PARIS) + timedelta(hours=6)).time().replace(second=0, microsecond=0)
    schedule = set_schedule(rig.data, at, PARIS)
    assert owed_night(rig.data, schedule, now) is None
    assert set_schedule(rig.data, at, PARIS) == schedule  # as after a restart
    night = owed_night(rig.data, schedule, now + timedelta(hours=12))
    run_night(rig.desk, night)
    assert digest_ids(rig.data) == [night]
    assert owed_night(rig.data, schedule, now + timedelta(hours=12)) is None


def test_a_night_that_is_cut_short_and_delivered_again_makes_one_job(rig):
    rig.desk.cancel(rig.submit().id)
    (rig.data.projects / "shed" / "inputs" / "project.toml").write_bytes(project_bytes(2.0))
    first = run_night(rig.desk, "2026-01-15T0200")
    next((rig.data.digests / "open").iterdir()).unlink()
    second = run_night(rig.desk, "2026-01-15T0200")
    assert second.entries == first.entries
    assert [job.record.trigger for job in all_jobs(rig.data)] == ["nightly", "submitted"]


def test_a_new_engine_reruns_an_unchanged_project(rig, monkeypatch):
    rig.desk.cancel(rig.submit().id)
    assert [entry.reason for entry in run_night(rig.desk, "1").entries] == ["ran_earlier"]
    assert run_night(rig.desk, "2").unchanged == ["shed"]
    monkeypatch.setattr(projects, "this_engine", lambda: "a later one")
    assert [entry.reason for entry in run_night(rig.desk, "3").entries] == ["engine_changed"]


def test_beat_reruns_what_changed_and_leaves_a_digest(fleet, api):
    before = [fleet.submit(name) for name in ("heavier.ifc", "same.ifc")]
    for job in before:
        until(job.outcome)
    run_night(fleet.desk, "2000-01-01T0200")
    loads = [("project.toml", io.BytesIO(project_bytes(9.0)))]
    fleet.desk.store_inputs("heavier", Upload(project_files=loads))
    assert api.get("/api/projects/heavier").json()["changed"] is True

    # Its hour comes while it runs, or has only just passed.
    zone = ZoneInfo("Asia/Kathmandu")
    at = datetime.now(zone).time().replace(second=0, microsecond=0)
    schedule = Schedule(at=at, zone=zone, since=LONG_AGO)
    records.write(fleet.data.root / "schedule.json", schedule)
    night = schedule.night(schedule.last(records.now()))
    hour = ("--nightly-at", f"{at:%H:%M}", "--time-zone", zone.key)
    scheduler = fleet.start_renfort("scheduler", "--broker", fleet.broker.url, *hour)
    until((fleet.data.digests / f"{night}.json").exists)
    fleet.kill(scheduler)

    digest = load_digest(fleet.data, night)
    [entry] = digest.entries
    assert (entry.name, entry.reason, digest.unchanged) == ("heavier", "inputs_changed", ["same"])
    assert entry.job.previous == before[0].id
    assert entry.gravest[0]["change"] == "newly_failing"
    fleet.desk.delete_project("heavier")
    assert f"{entry.job.changes['newly_failing']} newly failing" in api.get("/digests").text
