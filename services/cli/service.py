"""The commands that run the service: serve, worker, scheduler and prune."""

import importlib
import sys
from contextlib import ExitStack
from typing import TYPE_CHECKING, Annotated

import typer

from renfort.errors import InputError, RenfortError
from services.cli.console import tell

if TYPE_CHECKING:
    from services.jobs.broker import Broker
    from services.jobs.folder import DataFolder
    from services.jobs.presence import Role

_SHORT_TOKEN = 16

BrokerOption = Annotated[
    str | None,
    typer.Option(
        "--broker",
        metavar="URL",
        envvar="RENFORT_BROKER",
        help="A Redis address. By default, that of the `renfort serve` on this data folder.",
    ),
]
Concurrency = Annotated[
    int | None,
    typer.Option(min=1, metavar="N", help="Steps that a worker runs at once. Default: its cores."),
]
NightlyAt = Annotated[
    str | None, typer.Option(metavar="HH:MM", help="When changed projects rerun. Default: 02:00.")
]
TimeZone = Annotated[
    str | None,
    typer.Option(metavar="ZONE", help="Of --nightly-at, as in Europe/Paris. Default: local."),
]
Check = Annotated[
    bool, typer.Option("--check", help="Start nothing; exit with 0 if one is alive on this host.")
]


def serve(
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Any but loopback needs a token.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free one.")] = 8000,
    broker: Annotated[
        str | None,
        typer.Option(
            metavar="URL",
            envvar="RENFORT_BROKER",
            help="Join this broker's fleet, and start no broker, worker or scheduler.",
        ),
    ] = None,
    token: Annotated[
        str | None, typer.Option(envvar="RENFORT_TOKEN", help="The secret that users must give.")
    ] = None,
    concurrency: Concurrency = None,
    nightly_at: NightlyAt = None,
    time_zone: TimeZone = None,
) -> None:
    """Run the service: web pages, HTTP API and nightly reruns."""
    from services.jobs.broker import Broker
    from services.jobs.desk import Desk
    from services.jobs.standalone import standalone
    from services.web.app import create_app, listen, run_server

    token = _checked_token(token, host)
    if broker and (concurrency or nightly_at or time_zone):
        raise InputError(
            "With --broker, `serve` runs no worker or scheduler. Give --concurrency to "
            "`renfort worker`, and --nightly-at and --time-zone to `renfort scheduler`."
        )
    if not broker:
        _require_unix("`renfort serve` without --broker")
    data = _data_folder(nightly_at=nightly_at, time_zone=time_zone)
    with listen(host, port) as listener, ExitStack() as stack:
        own = standalone(data, concurrency)
        desk = Desk(data, Broker(broker, data) if broker else stack.enter_context(own))
        app = create_app(desk, token)
        address = f"[{host}]" if ":" in host else host
        tell(f"Serving on http://{address}:{listener.getsockname()[1]} with data in {data.root}")
        run_server(app, listener)


def _checked_token(token: str | None, host: str) -> str | None:
    from services.web.guard import is_loopback

    if not token and not is_loopback(host):
        raise InputError(
            f"--host {host} can be reached from other machines, so it needs a token. Set "
            "RENFORT_TOKEN or --token to a long secret, such as `openssl rand -hex 24` prints."
        )
    if token and not (token.isascii() and token.isprintable() and " " not in token):
        raise InputError("The token must fit an HTTP header: use ASCII, with no spaces.")
    if token and len(token) < _SHORT_TOKEN:
        tell(f"Warning: a token of under {_SHORT_TOKEN} characters can be guessed.")
    return token or None


def worker(
    broker: BrokerOption = None, concurrency: Concurrency = None, check: Check = False
) -> None:
    """Run a worker. It needs only the broker and the folder named by RENFORT_DATA_DIR."""
    from services.cli.models import usable_cores

    _require_unix("A worker")
    data = _data_folder()
    joined = _joined(broker, data)
    if check:
        return _check("worker", data, joined)
    # By name: imports run from the workers to the services, never back.
    run_worker = importlib.import_module("workers.app").run_worker
    raise typer.Exit(run_worker(data, joined, concurrency or usable_cores()))


def scheduler(
    broker: BrokerOption = None,
    nightly_at: NightlyAt = None,
    time_zone: TimeZone = None,
    check: Check = False,
) -> None:
    """Run a fleet's nightly schedule."""
    data = _data_folder(nightly_at=nightly_at, time_zone=time_zone)
    joined = _joined(broker, data)
    if check:
        return _check("scheduler", data, joined)
    importlib.import_module("workers.schedule").run_scheduler(data, joined)


def prune(
    older_than: Annotated[float, typer.Option(min=0, max=1e5, metavar="DAYS")] = 30,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only list them.")] = False,
) -> None:
    """Remove old jobs from the data folder. Each project keeps its last job and last results."""
    from services.jobs import pruning

    jobs = (pruning.prunable if dry_run else pruning.prune)(_data_folder(), older_than)
    for job in jobs:
        typer.echo(f"{job.id}  {job.record.created:%Y-%m-%d}  {job.record.name or '-'}")
    tell(f"Jobs {'to remove' if dry_run else 'removed'}: {len(jobs)}")


def _data_folder(**flags: object) -> "DataFolder":
    import logging

    from services.jobs.folder import DataFolder
    from services.jobs.settings import load_settings

    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    for package in ("services", "workers"):
        logging.getLogger(package).setLevel(logging.INFO)
    return DataFolder(load_settings(**flags))


def _joined(url: str | None, data: "DataFolder") -> "Broker":
    from services.jobs.broker import Broker
    from services.jobs.standalone import own_broker_url

    url = url or own_broker_url(data)
    if url is None:
        raise InputError(
            f"No `renfort serve` runs on {data.root}. Give --broker redis://HOST:PORT/0, or set "
            "RENFORT_BROKER."
        )
    return Broker(url, data)


def _check(role: "Role", data: "DataFolder", broker: "Broker") -> None:
    import socket

    from services.jobs.presence import alive

    broker.ping()
    if not any(each.host == socket.gethostname() for each in alive(data, role)):
        raise RenfortError(f"No {role} of this host is alive on {data.root}.")


def _require_unix(what: str) -> None:
    if sys.platform == "win32":
        raise RenfortError(f"{what} needs Linux or macOS. On Windows, use WSL or Docker.")
