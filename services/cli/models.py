"""The commands that work on a model: assess, inspect, init, demo and diff."""

import os
from pathlib import Path
from typing import Annotated

import typer

from services.cli.console import (
    NOT_ALL_PASS,
    JsonOption,
    Lang,
    LangOption,
    print_json,
    progress_bar,
    tell,
)

Model = Annotated[Path, typer.Argument(metavar="MODEL", help="An .ifc or .ifczip file.")]
Project = Annotated[Path | None, typer.Option(metavar="FILE", help="Materials, bars and loads.")]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")]


def assess(
    model: Model,
    project: Project = None,
    out: Out = Path("out"),
    previous: Annotated[
        Path | None, typer.Option(metavar="DIR", help="An earlier run to reuse and compare with.")
    ] = None,
    broker: Annotated[
        str | None, typer.Option(metavar="URL", help="Run on the workers of this broker.")
    ] = None,
    lang: LangOption = Lang.en,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 3 on inadequate or not_assessed elements.")
    ] = False,
) -> None:
    """Check every beam, slab and column of a model, and size FRP."""
    from services.cli.tables import summary_line
    from services.outputs.results_json import read_outline
    from services.pipeline.embedded import Request, run_embedded
    from services.pipeline.publishing import REPORT

    _warn_of_unused_project(model, project)
    request = Request(model=model, project=project, out=out, previous=previous, language=lang.code)
    with progress_bar() as progress:
        if broker:
            from services.jobs.queued import run_queued

            run_queued(request, broker, progress)
        else:
            run_embedded(request, usable_cores(), progress)
    results = read_outline(out)
    for warning in results["warnings"]:
        tell(f"Warning: {warning['message']}")
    summary = results["summary"]
    typer.echo(summary_line(summary))
    tell(f"Open {out / REPORT}")
    if strict and (summary["inadequate"] or summary["not_assessed"]):
        raise typer.Exit(NOT_ALL_PASS)


def _warn_of_unused_project(model: Path, project: Path | None) -> None:
    """A model with loads of its own would give verdicts, and no sign of what was left out."""
    nearby = (Path("project.toml"), model.parent / "project.toml")
    if project is None and (found := next(filter(Path.is_file, nearby), None)):
        tell(f'Warning: {found} is not used. To use it, add --project "{found}".')


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 8)  # beyond this, the stages that run alone set the time


def inspect(model: Model, project: Project = None, as_json: JsonOption = False) -> None:
    """Show what a model holds, and what is missing."""
    from rich.console import Console

    from services.inspection import inspection_record, print_inspection
    from services.pipeline.model_source import read_alone

    _warn_of_unused_project(model, project)
    building = read_alone(model, project)
    if as_json:
        print_json(inspection_record(building))
    else:
        print_inspection(building, Console())


def init(model: Model, out: Out = Path()) -> None:
    """Write a project file and a survey workbook that fit a model."""
    from services.inputs.template import write_templates
    from services.pipeline.model_source import read_alone

    write_templates(read_alone(model, None), model.name, out)
    tell(f"Fill in {out / 'project.toml'} and {out / 'survey.xlsx'}, then run:")
    tell(f'  renfort assess "{model}" --project "{out / "project.toml"}"')


def demo(out: Out = Path("demo"), lang: LangOption = Lang.en) -> None:
    """Write a sample building and assess it."""
    from services.demo.files import write_demo

    model, project = write_demo(out)
    assess(model, project, out, lang=lang)


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD_DIR")],
    new: Annotated[Path, typer.Argument(metavar="NEW_DIR")],
    as_json: JsonOption = False,
) -> None:
    """Show what changed between two runs."""
    from services import library
    from services.cli.tables import print_changes

    record = library.diff(old, new)
    if as_json:
        print_json(record)
    else:
        print_changes(record["changes"])
