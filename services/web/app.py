"""The web application, and the server that runs it."""

import signal
import socket
from pathlib import Path
from typing import Any

import uvicorn
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from renfort import __version__
from renfort.errors import InputError, RenfortError
from services.jobs.desk import Desk
from services.jobs.errors import Conflict, DiskFull, NotFound, QueueFull, is_disk_full
from services.jobs.folder import MAKE_ROOM
from services.web import api, monitoring, pages
from services.web.guard import Guard
from services.web.rendering import error_response

_STATUSES = {NotFound: 404, InputError: 422, Conflict: 409, QueueFull: 429, DiskFull: 507}
_DESCRIPTION = """Checks the concrete members of IFC models, and sizes FRP for those that fail.

`POST /api/jobs` a model, `GET /api/jobs/{job_id}` until its `state` is `done`, `failed` or
`cancelled`, then download its `files`. If the service has a token, send
`Authorization: Bearer TOKEN`. Every error is `{"detail": "what is wrong, and the cure"}`."""


def create_app(desk: Desk, token: str | None = None) -> FastAPI:
    app = FastAPI(
        title="Renfort",
        version=__version__,
        description=_DESCRIPTION,
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.desk, app.state.token = desk, token
    for router in (api.router, monitoring.router, pages.router):
        app.include_router(router)
    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("static")))
    for kind in (RenfortError, HTTPException, RequestValidationError, OSError):
        app.add_exception_handler(kind, _answer)
    app.add_middleware(Guard, token=token, max_upload_mb=desk.data.settings.max_upload_mb)
    _describe_token(app.openapi(), is_needed=token is not None)
    return app


def _describe_token(schema: dict[str, Any], is_needed: bool) -> None:
    schema["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    schema["security"] = [{"token": []}] if is_needed else []


def _answer(request: Request, error: Exception) -> Response:
    if is_disk_full(error) and not isinstance(error, DiskFull):  # also the system's own temp folder
        return error_response(request, 507, f"The server's disk is full. {MAKE_ROOM}")
    if isinstance(error, HTTPException):
        return error_response(request, error.status_code, error.detail)
    if isinstance(error, RequestValidationError):
        faults = (f"`{_field(fault['loc'])}`: {fault['msg']}." for fault in error.errors())
        return error_response(request, 422, f"{' '.join(faults)} /docs lists the fields.")
    if isinstance(error, OSError):
        return error_response(request, 500, f"The data folder failed: {error.strerror}.")
    status = next((code for kind, code in _STATUSES.items() if isinstance(error, kind)), 500)
    return error_response(request, status, str(error))


def _field(place: tuple[str | int, ...]) -> str:
    return next(part for part in reversed(place) if isinstance(part, str))


def listen(host: str, port: int) -> socket.socket:
    """Takes the port before anything else starts."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}, port {port} ({error.strerror}). "
            "Give another --port or --host."
        ) from error


def run_server(app: FastAPI, listener: socket.socket) -> None:
    """Serves until Ctrl+C or SIGTERM, and then returns."""
    config = uvicorn.Config(app, log_level="warning", ws="none", timeout_graceful_shutdown=5)
    server = uvicorn.Server(config)
    # Uvicorn raises the signal again on its way out, which would skip the caller's clean-up.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, server.handle_exit)
    server.run([listener])
