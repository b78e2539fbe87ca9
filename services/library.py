"""Renfort from Python. These four functions are the whole public Python interface.

They take paths and return the records that the commands print. Bad input raises
`renfort.errors.InputError`.
"""

from collections import Counter
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from renfort.notes import Language
from services.outputs.records import Record, element_record, field_record

__all__ = ["assess", "check", "diff", "inspect"]

_Path: TypeAlias = str | PathLike[str]


def assess(
    model: _Path,
    *,
    out: _Path,
    project: _Path | None = None,
    previous: _Path | None = None,
    language: Language = "en",
) -> Record:
    """Writes all outputs into `out`, and returns the content of results.json."""
    from services.outputs.results_json import read_results
    from services.pipeline.embedded import Request, run_embedded

    request = Request(
        model=Path(model),
        project=Path(project) if project else None,
        out=Path(out),
        previous=Path(previous) if previous else None,
        language=language,
    )
    run_embedded(request)
    return read_results(request.out)


def inspect(model: _Path, *, project: _Path | None = None) -> Record:
    """What was read, from where, and what is missing."""
    from services.inspection import inspection_record
    from services.pipeline.model_source import read_alone

    return inspection_record(read_alone(Path(model), Path(project) if project else None))


def check(member_file: _Path) -> Record:
    """The element record of one member file."""
    from renfort.verdict import assess_members
    from services.inputs.member_file import load_member

    member, options = load_member(Path(member_file))
    return element_record(member, assess_members([member], options)[0])


def diff(old: _Path, new: _Path) -> Record:
    """What changed between two output folders."""
    from services.changes import compare_folders

    changes = compare_folders(Path(old), Path(new))
    return {
        "format": 1,
        "summary": dict(Counter(change.change for change in changes)),
        "changes": [field_record(change) for change in changes],
    }
