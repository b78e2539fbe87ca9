"""Pages and error answers."""

from datetime import datetime
from urllib.parse import quote

from fastapi import Request
from fastapi.responses import HTMLResponse, JSONResponse, Response
from jinja2 import Environment, PackageLoader, StrictUndefined

from renfort import __version__
from renfort.vocabulary import STATUS, STATUS_SYMBOL, utilisation

_CHANGES = {
    "newly_failing": "newly failing",
    "more_frp": "more FRP",
    "no_longer_assessed": "no longer assessed",
    "added": "added",
    "removed": "removed",
    "newly_assessed": "newly assessed",
    "less_frp": "less FRP",
    "improved": "improved",
    "utilisation": "utilisation moved",
}


def _moment(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d %H:%M} UTC"


_templates = Environment(
    loader=PackageLoader("services.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.filters.update(
    moment=_moment,
    segment=lambda name: quote(name, safe=""),
    utilisation=lambda value: utilisation(value, "en"),
)
_templates.globals.update(
    version=__version__,
    status_names={status: names[0] for status, names in STATUS.items()},
    symbols=STATUS_SYMBOL,
    change_names=_CHANGES,
)


def page(template: str, status: int = 200, **context: object) -> HTMLResponse:
    return HTMLResponse(_templates.get_template(f"{template}.html").render(context), status)


def error_response(request: Request, status: int, message: str) -> Response:
    """A page for a browser's address bar, and `{"detail": message}` for anything else."""
    headers = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "60"}}.get(status, {})
    response: Response
    if "text/html" not in request.headers.get("accept", ""):
        response = JSONResponse({"detail": message}, status)
    elif status == 401:
        response = page("login", status, target=quote(request.scope["path"]), is_wrong=False)
    else:
        response = page("error", status, message=message)
    response.headers.update(headers)
    return response
