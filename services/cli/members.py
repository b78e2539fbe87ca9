"""The command that works on member files."""

from pathlib import Path
from typing import Annotated

import typer

from services.cli.console import JsonOption, Lang, LangOption, print_json, tell


def check(
    files: Annotated[list[Path], typer.Argument(metavar="MEMBER...", help="Member files.")],
    as_json: JsonOption = False,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="PATH", help="Write the calculation notes: a folder or an .html file."
        ),
    ] = None,
    lang: LangOption = Lang.en,
) -> None:
    """Check single members, with no IFC, and size FRP."""
    from renfort.verdict import assess_members
    from services.inputs.member_file import load_member
    from services.outputs.records import element_record

    loaded = [load_member(path) for path in files]
    items = [(member, options, assess_members([member], options)[0]) for member, options in loaded]
    page = out if not out or out.suffix.lower() in (".html", ".htm") else out / "notes.html"
    if page:
        from services.report.notes import write_member_notes

        page.parent.mkdir(parents=True, exist_ok=True)
        write_member_notes(items, page, lang.code)
    records = [element_record(member, verdict) for member, _, verdict in items]
    if as_json:
        print_json(records)
    else:
        from services.cli.tables import print_element

        for record in records:
            print_element(record)
    if page:
        tell(f"Open {page}")
