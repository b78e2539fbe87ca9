"""How commands talk: data on standard output, progress and messages on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from renfort.notes import Language

BAD_INPUT = 2
NOT_ALL_PASS = 3


class Lang(StrEnum):
    en = "en"
    fr = "fr"

    @property
    def code(self) -> "Language":
        return "fr" if self is Lang.fr else "en"


LangOption = Annotated[Lang, typer.Option("--lang", help="Language of reports and notes.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def tell(message: str) -> None:
    typer.echo(message, err=True)


def print_json(record: object) -> None:
    from services.outputs.results_json import json_bytes

    sys.stdout.flush()
    sys.stdout.buffer.write(json_bytes(record))  # UTF-8, whatever the console's code page


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """A bar on a terminal; elsewhere a line for each stage."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    seen: set[str] = set()
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("")

        def update(stage: str, done: int, total: int) -> None:
            bar.update(task, description=stage, completed=done, total=total)
            if not console.is_terminal and stage not in seen:
                tell(f"{stage}...")
            seen.add(stage)

        yield update
