"""The Celery worker: two thin tasks, and a thread that reconciles and gives signs of life."""

import gc
import importlib
import logging
import os
import pkgutil
import socket
import threading
import warnings
from contextlib import suppress
from functools import partial

from celery import Celery, signals
from celery.exceptions import SecurityWarning

from services.jobs import presence
from services.jobs.broker import NIGHTLY_TASK, STEP_TASK, Broker
from services.jobs.desk import Desk
from services.jobs.errors import BrokerDown
from services.jobs.folder import DataFolder
from services.jobs.nightly import run_night
from services.jobs.pruning import prune, sweep
from services.jobs.reconciler import ROUNDS_PER_LEASE, reconcile
from services.pipeline.process import tune_process
from workers.isolation import SharedFlag
from workers.steps import run_step

_PRELOADED = ("renfort", "ifc_mapping", "services.inputs", "services.pipeline")
_PRELOADED_OUTPUTS = ("services.outputs", "services.report", "services.workbook")

log = logging.getLogger(__name__)


def _worker_app(data: DataFolder, broker: Broker, stop: SharedFlag) -> Celery:
    app = broker.app
    app.conf.update(
        # A worker fetches a step only when it can start it. What a killed worker had fetched is
        # sent again by the reconciler, far sooner than the broker would.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_enable_prefetch_count_reduction=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_remote_control=False,
        worker_proc_alive_timeout=60,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
    )

    def step(job_id: str, name: str) -> None:
        run_step(data, broker, job_id, name, stop)

    def nightly(night: str) -> None:
        if days := data.settings.keep_days:
            prune(data, days)
        sweep(data)
        digest = run_night(Desk(data, broker), night)
        log.info("Night %s: %d entries in the digest", night, len(digest.entries))

    app.task(name=STEP_TASK, shared=False)(step)
    app.task(name=NIGHTLY_TASK, shared=False)(nightly)
    return app


def run_worker(data: DataFolder, broker: Broker, concurrency: int) -> int:
    """Works until told to stop. Returns the exit status."""
    with suppress(OSError):  # at once, since loading is slow and a command may be waiting
        presence.announce(data, "worker")
    preload()
    # Steps are given back at once: waiting for them could end in a kill, and a lost attempt.
    stop = SharedFlag()
    signals.worker_shutting_down.connect(lambda **_: stop.set(), weak=False)
    app = _worker_app(data, broker, stop)
    stopping = threading.Event()
    keeper = threading.Thread(target=_keep_watch, args=(data, broker, stopping), daemon=True)

    def ready(**_: object) -> None:
        log.info("Worker ready: %d at a time, on %s, in %s", concurrency, broker.label, data.root)
        keeper.start()

    signals.worker_ready.connect(ready)
    warnings.simplefilter("ignore", SecurityWarning)  # about pickles, which are never accepted
    worker = app.Worker(
        hostname=f"renfort-{os.getpid()}@{socket.gethostname()}",
        queues=[broker.queue, broker.queue_of(presence.this_engine())],
        pool_cls="prefork",
        concurrency=concurrency,
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    try:
        worker.start()
    finally:
        stopping.set()
        presence.leave(data, "worker")
    return int(worker.exitcode or 0)


@signals.setup_logging.connect  # type: ignore[untyped-decorator]
def _keep_logging(**_: object) -> None:
    """Celery leaves logging alone when this signal has a receiver."""


def _keep_watch(data: DataFolder, broker: Broker, stopping: threading.Event) -> None:
    while not stopping.is_set():
        for chore in (partial(presence.announce, data, "worker"), partial(reconcile, data, broker)):
            try:
                chore()
            except BrokerDown:
                pass  # Celery says so, and reconnects
            except Exception:  # this thread must outlive any fault, since it is the cure
                log.exception("The reconciler's round failed")
        stopping.wait(data.settings.lease_s / ROUNDS_PER_LEASE)


def preload() -> None:
    """Steps then start at once, and an upgrade on disk cannot reach a running worker's code."""
    tune_process()
    presence.this_engine()
    for name in (*_PRELOADED, *_PRELOADED_OUTPUTS):
        package = importlib.import_module(name)
        for module in pkgutil.walk_packages(package.__path__, f"{name}."):
            importlib.import_module(module.name)
    importlib.import_module("services.changes")
    importlib.import_module("renfort.catalogue.loading").catalogue()
    gc.freeze()  # or each fork's first collection would copy every page
