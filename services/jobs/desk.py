"""The front desk: everything that users can ask the service to change."""

import threading
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from renfort.errors import InputError
from services.jobs import records
from services.jobs.broker import Broker
from services.jobs.bundles import Bundle, Upload, bundles_of, check_name, fingerprint, stored_bundle
from services.jobs.errors import Conflict, NotFound, QueueFull
from services.jobs.folder import DataFolder, names_in
from services.jobs.job import (
    INPUTS,
    Job,
    accept,
    all_jobs,
    find_job,
    load_job,
    new_id,
    prepare,
    remove_job,
)
from services.jobs.ledger import READ
from services.jobs.presence import this_engine
from services.jobs.projects import Project, commit_project, load_project, stage_project
from services.jobs.records import JobRecord, Trigger


class Desk:
    def __init__(self, data: DataFolder, broker: Broker) -> None:
        self.data = data
        self.broker = broker
        self._lock = threading.RLock()  # round the queue's limit and the projects' inputs

    def submit(self, upload: Upload, name: str | None = None) -> list[Job]:
        """A job for each model: all of them, or none."""
        bundles = bundles_of(upload)
        if name and len(bundles) > 1:
            raise InputError("A name fits one model. Several are named after their files.")
        names = [name or Path(bundle.contents.model).stem for bundle in bundles]
        if len(set(names)) < len(names):
            raise InputError("Two models would give their project the same name. Rename one.")
        return self._start(list(zip(names, bundles, strict=True)), "submitted", keep=True)

    def rerun_job(self, job_id: str, upload: Upload) -> Job:
        job = load_job(self.data, job_id)
        if job.record.name is None:
            raise Conflict("This job belongs to an `assess --broker` command. Run that again.")
        bundle = stored_bundle(job.inputs, job.record).amended(upload)
        return self._start([(job.record.name, bundle)], "rerun", keep=not upload.is_empty())[0]

    def rerun_project(self, name: str, upload: Upload) -> Job:
        with self._lock:
            bundle = load_project(self.data, name).bundle().amended(upload)
            return self._start([(name, bundle)], "rerun", keep=not upload.is_empty())[0]

    def store_inputs(self, name: str, upload: Upload) -> Project:
        """Changes a project's inputs, or makes the project, and runs nothing."""
        check_name(name, "project name")
        self.data.require_room()
        with self._lock, self.data.staging() as staged:
            try:
                stored = load_project(self.data, name).bundle()
            except NotFound:
                if not upload.models:
                    raise
                stored = bundles_of(upload)[0]
            stage_project(staged, stored.amended(upload))
            commit_project(self.data, name, staged)
        return load_project(self.data, name)

    def run_tonight(self, project: Project, job_id: str) -> Job:
        """Outside the queue's limit: there is at most one such job for each project."""
        self.data.require_room()
        with self.data.staging() as staged:
            record = self.stage(staged, project.bundle(), project.name, "nightly", job_id)
            job = accept(self.data, staged, record)
        self.broker.send(job, [READ])
        return job

    def cancel(self, job_id: str) -> Job:
        job = load_job(self.data, job_id)
        job.cancel()
        if (outcome := job.outcome()) and outcome.state != "cancelled":
            raise Conflict(f"Job {job_id} has ended already: it is {outcome.state}.")
        return job

    def delete_job(self, job_id: str) -> None:
        """A project goes with its last job, or the night would bring that job back."""
        job = find_job(self.data, job_id)
        with self._lock:
            remove_job(self.data, job_id)
            if job and (name := job.record.name) and not all_jobs(self.data, name):
                self.data.discard(self.data.projects / name)

    def delete_project(self, name: str) -> None:
        with self._lock:
            self.data.discard(load_project(self.data, name).folder)
            for job in all_jobs(self.data, name):
                with suppress(NotFound):
                    remove_job(self.data, job.id)

    def require_places(self, count: int) -> None:
        taken, limit = len(names_in(self.data.open)), self.data.settings.max_queue
        if taken + count > limit:
            raise QueueFull(
                f"The queue is full: it holds {taken} of at most {limit} jobs, and cannot take "
                f"{count} more. Try again later, cancel jobs, or raise RENFORT_MAX_QUEUE."
            )

    def stage(
        self, staged: Path, bundle: Bundle, name: str | None, trigger: Trigger, job_id: str = ""
    ) -> JobRecord:
        """Builds a job in a staging folder, ready to be accepted."""
        bundle.write(staged / INPUTS, immutable=self.data.jobs)
        record = JobRecord(
            **bundle.contents.model_dump(),
            id=job_id or new_id(),
            name=name,
            trigger=trigger,
            created=records.now(),
            fingerprint=fingerprint(staged / INPUTS, bundle.contents),
            engine=this_engine(),
        )
        prepare(staged, record)
        return record

    def _start(
        self, bundles: Sequence[tuple[str, Bundle]], trigger: Trigger, keep: bool
    ) -> list[Job]:
        """With `keep`, the bundles also become their projects' inputs."""
        self.require_places(len(bundles))
        self.data.require_room()
        with ExitStack() as stack:
            # All that can fail for lack of room comes before anything is accepted.
            new_jobs, new_inputs = [], []
            for name, bundle in bundles:
                check_name(name, "project name")
                staged = stack.enter_context(self.data.staging())
                new_jobs.append((staged, self.stage(staged, bundle, name, trigger)))
                if keep:
                    new_inputs.append((name, stack.enter_context(self.data.staging())))
                    stage_project(new_inputs[-1][1], bundle)
            with self._lock:
                self.require_places(len(bundles))
                for name, staged in new_inputs:
                    commit_project(self.data, name, staged)
                jobs = [accept(self.data, staged, record) for staged, record in new_jobs]
        for job in jobs:
            self.broker.send(job, [READ])
        return jobs
