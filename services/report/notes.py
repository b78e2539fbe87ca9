"""The calculation notes of single members, drawn as the report draws an element's."""

from collections.abc import Sequence
from pathlib import Path

from renfort.member import Member
from renfort.notes import Language
from renfort.options import Options
from renfort.results import Verdict
from services.report.note_records import CHUNK_SIZE, Subject, note_chunks
from services.report.overview import list_rows
from services.report.rendering import write_page
from services.report.wording import Wording


def write_member_notes(
    items: Sequence[tuple[Member, Options, Verdict]], path: Path, language: Language = "en"
) -> None:
    wording = Wording(language)
    subjects = [Subject(*item) for item in items]
    context = {
        "rows": list_rows(subjects, wording),
        "chunks": note_chunks(subjects, wording),
        "chunk_size": CHUNK_SIZE,
    }
    write_page(path, "member_notes.html", wording, ("member_notes",), context)
