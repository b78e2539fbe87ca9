"""The elements as the report lists, ranks and groups them."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from renfort.member import Member
from renfort.notes import Note, unique
from renfort.results import Status, Verdict, governing
from services.report import descriptions
from services.report.note_records import Subject
from services.report.wording import Wording

NAME_LENGTH = 54
URGENCY: tuple[Status, ...] = ("inadequate", "strengthen", "not_assessed", "adequate")


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    index: int  # in the assessment's own order, which the scripts use
    member: Member
    verdict: Verdict
    name: str  # short enough for a table, and told apart from its namesakes
    size: str
    before: float | None
    after: float | None
    finding: str  # the governing check, or why there is none
    strengthening: str
    groups: list[str] = field(default_factory=list)  # the keys of its reasons and assumptions


@dataclass(frozen=True, slots=True)
class NoteGroup:
    """The elements that share a reason or an assumption, whatever the figures in its sentence."""

    key: str
    rows: list[Row] = field(default_factory=list)
    sentences: dict[str, list[Row]] = field(default_factory=dict)

    @property
    def commonest(self) -> list[tuple[str, list[Row]]]:
        return sorted(self.sentences.items(), key=lambda item: -len(item[1]))


def list_rows(subjects: Sequence[Subject], wording: Wording) -> list[Row]:
    namesakes = Counter((item.member.name, item.member.storey) for item in subjects)
    return [
        _row(index, item, namesakes[item.member.name, item.member.storey] > 1, wording)
        for index, item in enumerate(subjects)
    ]


def _short_name(member: Member, shared: bool) -> str:
    """Exporters put what tells elements apart at the end of a name, so the middle is cut."""
    name = member.name or member.global_id
    if len(name) > NAME_LENGTH:
        name = f"{name[: NAME_LENGTH // 2 - 1]}…{name[-NAME_LENGTH // 2 :]}"
    return f"{name} [{member.global_id[-5:]}]" if shared and member.name else name


def by_urgency(rows: Iterable[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: (URGENCY.index(row.verdict.status), -(row.before or 0.0)))


def _row(index: int, subject: Subject, shared: bool, wording: Wording) -> Row:
    member, verdict = subject.member, subject.verdict
    worst = governing(verdict.checks, "existing")
    before = worst.utilisation if worst else None
    after = verdict.utilisation("strengthened")
    finding = wording.term("check", worst.id) if worst else ""
    if verdict.status == "not_assessed":
        # The checks that did run cannot show a pass, though one that fails is worth knowing.
        before, after = (value if value and value > 1 else None for value in (before, after))
        if before is None and verdict.reasons:
            finding = verdict.reasons[0].text(wording.language).partition(". ")[0].replace("`", "")
    return Row(
        index=index,
        member=member,
        verdict=verdict,
        name=_short_name(member, shared),
        size=descriptions.section_size(member, wording),
        before=before,
        after=after,
        finding=finding,
        strengthening=descriptions.strengthening_summary(verdict.strengthening, wording),
    )


def group_notes(
    rows: Iterable[Row],
    notes_of: Callable[[Verdict], Iterable[Note]],
    prefix: str,
    wording: Wording,
) -> list[NoteGroup]:
    """Largest first. Each row is told its groups, by which the table can then be filtered."""
    groups: dict[str, NoteGroup] = {}
    for row in rows:
        for note in unique(notes_of(row.verdict)):
            if note.code not in groups:
                groups[note.code] = NoteGroup(f"{prefix}{len(groups)}")
            group = groups[note.code]
            group.sentences.setdefault(note.text(wording.language), []).append(row)
            if group.key not in row.groups:
                group.rows.append(row)
                row.groups.append(group.key)
    return sorted(groups.values(), key=lambda group: -len(group.rows))


def open_points(verdict: Verdict) -> list[Note]:
    """Why an element has no verdict, and why any of its checks has no result."""
    reasons = verdict.reasons if verdict.status == "not_assessed" else ()
    return [*reasons, *(check.not_run for check in verdict.checks if check.not_run)]


def obstacles(verdict: Verdict) -> tuple[Note, ...]:
    return verdict.reasons if verdict.status == "inadequate" else ()


def survey_ranking(rows: Iterable[Row]) -> list[Row]:
    """The elements whose bars are unknown, the hardest worked first."""
    ranked = [row for row in rows if row.verdict.survey_priority is not None]
    return sorted(ranked, key=lambda row: -(row.verdict.survey_priority or 0.0))


def count_by(
    rows: Iterable[Row], key: Callable[[Member], str | None]
) -> Mapping[str | None, dict[Status, int]]:
    counts: dict[str | None, dict[Status, int]] = {}
    for row in rows:
        counts.setdefault(key(row.member), dict.fromkeys(URGENCY, 0))[row.verdict.status] += 1
    return counts
