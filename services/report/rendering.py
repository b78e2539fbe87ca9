"""Fills a template, with its styles and scripts inlined, into one file."""

import re
from base64 import b64encode
from collections.abc import Mapping, Sequence
from functools import partial
from hashlib import sha256
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from renfort.vocabulary import STATUS_COLOUR, STATUS_SYMBOL
from services.report.wording import Wording

# A page's scripts are joined into one module, so each sees the names of those before it.
NOTE_SCRIPTS = (
    "dom",
    "format",
    "records",
    "chart",
    "cuts",
    "section",
    "diagrams",
    "slab",
    "working",
    "note",
)
_PIECES_AT_ONCE = 100


def _source(folder: str, names: Sequence[str], suffix: str) -> str:
    root = files(__package__) / folder
    return "\n".join((root / f"{name}.{suffix}").read_text(encoding="utf-8") for name in names)


def _sentence(text: str) -> Markup:
    """Reasons and assumptions quote the keys of the input files in backticks."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _ratio_cell(wording: Wording, value: float | None) -> Markup:
    """Not a macro, which is slow to call: each element's row has two."""
    style = "num fail" if value and value > 1 else "num"
    return Markup(f'<td class="{style}">{wording.ratio(value)}</td>')


def write_page(
    path: Path,
    template: str,
    wording: Wording,
    scripts: Sequence[str],
    context: Mapping[str, object],
) -> None:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,  # folding constants takes longer than it saves in one rendering
    )
    environment.globals.update(
        language=wording.language,
        say=wording.say,
        term=wording.term,
        clause=wording.clause,
        number=wording.number,
        plain=wording.plain,
        ratio=wording.ratio,
        ratio_cell=partial(_ratio_cell, wording),
        load_name=wording.load_name,
        sentence=_sentence,
        made_for_each=lambda macro, keys: {key: macro(key) for key in keys},
        symbols=STATUS_SYMBOL,
    )
    script = _source("scripts", (*NOTE_SCRIPTS, *scripts), "js")
    page = environment.get_template(template).stream(
        context,
        colours=STATUS_COLOUR,
        style=_source("styles", ("base", "report", "note", "print"), "css"),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
        wording=wording.for_scripts(),
    )
    page.enable_buffering(_PIECES_AT_ONCE)
    with path.open("w", encoding="utf-8", newline="\n") as stream:
        stream.writelines(page)
