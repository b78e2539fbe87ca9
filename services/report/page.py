"""report.html: the whole assessment in one file that works offline."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from renfort import quantities, vocabulary
from renfort.assessment import Assessment
from renfort.notes import Language, unique
from renfort.results import STATUSES
from services.report import descriptions, loading, overview
from services.report.note_records import CHUNK_SIZE, Subject, note_chunks
from services.report.overview import Row
from services.report.rendering import write_page
from services.report.scene import pack_scene
from services.report.wording import Wording

SCRIPTS = ("camera", "mesh", "painter", "palette", "viewer", "list", "report")


def write_report(assessment: Assessment, path: Path, language: Language = "en") -> None:
    wording = Wording(language)
    elements = {element.global_id: element for element in assessment.building.elements}
    subjects = [
        Subject(member, assessment.options, verdict, elements.get(member.global_id))
        for member, verdict in zip(assessment.analysis.members, assessment.verdicts, strict=True)
    ]
    rows = overview.by_urgency(overview.list_rows(subjects, wording))
    storeys = _storey_numbers(assessment)
    context = {
        "assessment": assessment,
        "storeys": storeys,
        "scene": pack_scene(assessment.building, subjects, storeys),
        "chunks": note_chunks(subjects, wording, assessment.model_name),
        "chunk_size": CHUNK_SIZE,
        **_summary(assessment, rows),
        **_findings(assessment, rows, wording),
        **_loads(assessment, wording),
    }
    write_page(path, "report.html", wording, SCRIPTS, context)


def _storey_numbers(assessment: Assessment) -> dict[str | None, int]:
    """The storeys that hold a member, from the lowest up."""
    used = dict.fromkeys(member.storey for member in assessment.analysis.members)
    known = [storey.name for storey in assessment.building.storeys if storey.name in used]
    return {name: number for number, name in enumerate(dict.fromkeys([*known, *used]))}


def _product(cut: quantities.Cut) -> tuple[str, str]:
    return cut.layout.product.form, quantities.product_name(cut.layout)


def _summary(assessment: Assessment, rows: Sequence[Row]) -> dict[str, object]:
    cuts = quantities.cutting_list(assessment)
    counts = Counter(row.verdict.status for row in rows)
    return {
        "rows": rows,
        "statuses": STATUSES,
        "counts": counts,
        "worst": [row for row in rows if row.before is not None][:8],
        "by_kind": overview.count_by(rows, lambda member: member.kind),
        "by_storey": overview.count_by(rows, lambda member: member.storey),
        "products": sorted(quantities.totals_by(cuts, _product).items()),
        "total": quantities.total(cuts),
    }


def _findings(assessment: Assessment, rows: Sequence[Row], wording: Wording) -> dict[str, object]:
    order = list(vocabulary.CHANGE)
    changes = sorted(assessment.changes or (), key=lambda change: order.index(change.change))
    factors = asdict(assessment.options.factors)
    return {
        "missing": overview.group_notes(rows, overview.open_points, "m", wording),
        "obstacles": overview.group_notes(rows, overview.obstacles, "o", wording),
        "assumptions": overview.group_notes(rows, lambda v: v.assumptions, "a", wording),
        "general_assumptions": unique(assessment.analysis.assumptions),
        "warnings": unique(assessment.analysis.warnings + assessment.building.warnings),
        "survey": overview.survey_ranking(rows),
        "steel_needed": lambda row: descriptions.steel_needed(row.verdict, wording),
        "changes": changes,
        "change_counts": Counter(change.change for change in changes),
        "row_of": {row.member.global_id: row for row in rows},
        "sources": Counter(row.member.force_source for row in rows),
        "factors": {key: value for key, value in factors.items() if value is not None},
    }


def _loads(assessment: Assessment, wording: Wording) -> dict[str, object]:
    cases = assessment.analysis.load_cases
    gaps = {case.name: loading.imbalance(case) for case in cases}
    return {
        "cases": cases,
        "case_names": [wording.load_name(case.name) for case in cases],
        "declared": {case.name: case for case in assessment.building.load_cases},
        "stated_loads": loading.stated_loads(assessment.building, wording),
        "gaps": gaps,
        "unbalanced": [name for name, gap in gaps.items() if not gap <= loading.BALANCE_TOLERANCE],
        "combinations": [
            (combination, loading.combination_sum(combination, wording))
            for combination in assessment.analysis.combinations
        ],
        "supports": loading.supports(cases),
    }
