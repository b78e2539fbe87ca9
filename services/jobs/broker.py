"""The broker as services use it: tasks are sent by name, and nothing relies on their arrival."""

import json
import logging
import re
import socket
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, cast
from urllib.parse import urlsplit

import redis
from celery import Celery
from kombu.exceptions import KombuError
from redis.backoff import NoBackoff
from redis.retry import Retry

from renfort.errors import InputError
from services.jobs.errors import BrokerDown
from services.jobs.folder import DataFolder
from services.jobs.job import Job
from services.jobs.ledger import READ

STEP_TASK, NIGHTLY_TASK = "renfort.step", "renfort.nightly"
_SOCKET = "redis+socket://"
_BEGUN, _NEW = 0, 1  # priorities: jobs end in turn, rather than all together at the very end
_TIMEOUT_S = 5
# Notices within half a minute a broker whose machine vanished without closing the connection.
_KEEPALIVE = {"TCP_KEEPIDLE": 10, "TCP_KEEPINTVL": 5, "TCP_KEEPCNT": 3}
_TRANSPORT = {
    "priority_steps": [_BEGUN, _NEW],
    "sep": ":",
    "socket_connect_timeout": _TIMEOUT_S,
    "socket_keepalive": True,
    "socket_keepalive_options": {
        getattr(socket, name): value for name, value in _KEEPALIVE.items() if hasattr(socket, name)
    },
    # The reconciler redelivers. With acknowledgements kept in Redis, one that fails while the
    # broker is down holds the worker's slot for good.
    "ack_emulation": False,
}

log = logging.getLogger(__name__)


class Broker:
    def __init__(self, url: str, data: DataFolder) -> None:
        self.url = url
        self.label = re.sub(r"(?<=//).*@", "***@", url).partition("?")[0]  # without the password
        # Named after the data folder, so that services which share a broker keep apart.
        self.queue = f"renfort.{data.id}"
        self._redis = self._client()
        self.app = Celery("renfort", set_as_current=False)
        self.app.conf.update(
            broker_read_url=url,
            broker_write_url=url,
            broker_transport_options=_TRANSPORT,
            accept_content=["json"],
            task_ignore_result=True,
            task_default_queue=self.queue,
        )

    def _client(self) -> redis.Redis:
        url = self.url
        try:
            if url.startswith(_SOCKET):
                url = url.replace(_SOCKET, "unix://").replace("virtual_host=", "db=")
            elif urlsplit(url).scheme not in ("redis", "rediss"):
                raise ValueError("unknown scheme")
            return redis.Redis.from_url(
                re.sub("CERT_[A-Z]+", lambda word: word[0][5:].lower(), url),
                socket_connect_timeout=_TIMEOUT_S,
                socket_timeout=_TIMEOUT_S,
                retry=Retry(NoBackoff(), 1),  # once, for a connection from before a restart
            )
        except ValueError as error:
            raise InputError(
                f"--broker {self.label}: not a Redis address. Give redis://HOST:PORT/0, "
                f"rediss://HOST:PORT/0 or {_SOCKET}/PATH."
            ) from error

    def queue_of(self, engine: str) -> str:
        return f"{self.queue}.{engine}"

    def ping(self) -> None:
        with self._reaching():
            self._redis.ping()

    def is_up(self) -> bool:
        try:
            self.ping()
        except BrokerDown:
            return False
        return True

    def send(self, job: Job, steps: Iterable[str]) -> None:
        """A message that cannot be sent is left to the reconciler."""
        options = {"socket_timeout": _TIMEOUT_S, "max_retries": 0}
        try:
            connection = self.app.connection_for_write(transport_options=options)
            with self._reaching(), connection:
                for step in steps:
                    self.app.send_task(
                        STEP_TASK,
                        args=(job.id, step),
                        task_id=task_id(job, step),
                        queue=self.queue_of(job.record.engine),
                        priority=_NEW if step == READ and not job.ledger.has_begun() else _BEGUN,
                        connection=connection,
                        retry=False,
                    )
        except BrokerDown as error:
            log.info("Job %s waits for the broker. %s", job.id, error)

    def waiting(self, engine: str) -> set[str]:
        """The ids of the tasks that no worker has fetched yet."""
        queue = self.queue_of(engine)
        with self._reaching():
            lists = [self._redis.lrange(name, 0, -1) for name in (queue, f"{queue}:{_NEW}")]
        return {json.loads(raw)["headers"]["id"] for each in lists for raw in cast(Any, each)}

    def take_turn(self, engine: str, seconds: float) -> bool:
        """True for one caller in each period, so that a large fleet does a chore once."""
        with self._reaching():
            key = f"{self.queue_of(engine)}.turn"
            return bool(self._redis.set(key, 1, nx=True, px=max(1, round(seconds * 1000))))

    @contextmanager
    def _reaching(self) -> Iterator[None]:
        try:
            yield
        except (redis.RedisError, KombuError, OSError) as error:
            raise BrokerDown(
                f"Cannot reach the broker at {self.label} ({str(error).rstrip('.')}). "
                "Check the address and that Redis is running."
            ) from error


def task_id(job: Job, step: str) -> str:
    return f"{job.id}.{step}"


def socket_url(path: object) -> str:
    return f"{_SOCKET}{path}"
