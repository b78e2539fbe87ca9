"""What every request passes first: who may ask, from which page, and how much they may send."""

import hashlib
import hmac
import ipaddress
from urllib.parse import urlsplit

from fastapi import HTTPException, Request
from fastapi.responses import Response
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from services.jobs.settings import MB
from services.web.rendering import error_response

COOKIE = "renfort_session"
_OPEN_PATHS = ("/login", "/health", "/static/site.css", "/static/site.js")
_SMALL_BODY = 8192  # all that is read from someone who has not shown the token
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; "
    "connect-src 'self'; img-src data:; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Frame-Options": "DENY",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def session_of(token: str) -> str:
    """What a browser keeps in place of the token."""
    return hmac.new(token.encode(), b"renfort session", hashlib.sha256).hexdigest()


def same(given: str, expected: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), expected.encode())


class Guard:
    def __init__(self, app: ASGIApp, token: str | None, max_upload_mb: float) -> None:
        self.app, self.token, self.max_upload_mb = app, token, max_upload_mb

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        request = Request(scope)
        request.state.is_trusted = self._is_trusted(request)
        limit = self.max_upload_mb * MB if request.state.is_trusted else _SMALL_BODY
        app = self._refusal(request, limit) or self.app
        await app(scope, self._limited(receive, limit), send_with_headers)

    def _is_trusted(self, request: Request) -> bool:
        if self.token is None:
            return True
        scheme, _, given = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            return same(given.strip(), self.token)
        return same(request.cookies.get(COOKIE, ""), session_of(self.token))

    def _refusal(self, request: Request, limit: float) -> Response | None:
        # Another site's name can be made to resolve to this machine. It then has no token.
        if self.token is None and not _names_loopback(request.headers.get("host", "")):
            reason = "This service answers only to localhost. For other names, give it a --token."
            return error_response(request, 403, reason)
        if request.method not in ("GET", "HEAD") and _is_from_another_site(request):
            return error_response(request, 403, "Requests from another site's pages are refused.")
        if not request.state.is_trusted and request.scope["path"] not in _OPEN_PATHS:
            reason = "The token is missing or wrong. Send `Authorization: Bearer TOKEN`."
            return error_response(request, 401, reason)
        length = request.headers.get("content-length", "")
        if length.isdecimal() and int(length) > limit:
            return error_response(request, 413, self._too_large())
        return None

    def _limited(self, receive: Receive, limit: float) -> Receive:
        """Counts what arrives, since a request need not state its length."""
        received = 0

        async def counted() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > limit:
                raise HTTPException(413, self._too_large())
            return message

        return counted

    def _too_large(self) -> str:
        return (
            f"The upload is larger than the limit of {self.max_upload_mb:g} MB. Send the model "
            "as .ifczip, send fewer at once, or raise RENFORT_MAX_UPLOAD_MB."
        )


def _names_loopback(host: str) -> bool:
    try:
        return "@" not in host and is_loopback(urlsplit(f"//{host}").hostname or "")
    except ValueError:
        return False


def _is_from_another_site(request: Request) -> bool:
    """Browsers state where a request comes from, and a page cannot alter that."""
    origin, host = request.headers.get("origin"), request.headers.get("host", "")
    if origin is not None and origin.partition("://")[2].lower() != host.lower():
        return True
    return request.headers.get("sec-fetch-site", "none") not in ("same-origin", "none")
