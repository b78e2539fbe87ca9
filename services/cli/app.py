"""The `renfort` program: its commands, and how errors become exit statuses."""

import io
import sys
from typing import Annotated

import typer

from renfort import __version__
from renfort.errors import InputError, RenfortError
from services.cli import jobs, members, models, service
from services.cli.console import BAD_INPUT, tell
from services.pipeline.process import tune_process

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for command in (
    models.assess,
    models.inspect,
    models.init,
    members.check,
    models.demo,
    models.diff,
    service.serve,
    service.worker,
    service.scheduler,
    jobs.submit,
    jobs.status,
    service.prune,
):
    app.command()(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"renfort {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Check the concrete members of an IFC building, and size bonded FRP for those that fail."""


def main() -> None:
    tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console cannot show every name
    try:
        app(prog_name="renfort")
    except RenfortError as error:
        tell(f"Error: {error}")
        sys.exit(BAD_INPUT if isinstance(error, InputError) else 1)
    except OSError as error:
        tell(f"Error: {error.filename or 'cannot go on'}: {error.strerror or error}")
        sys.exit(1)
