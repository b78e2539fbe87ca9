"""results.json: the record of a run that scripts read, and that later runs are compared with."""

from pathlib import Path
from typing import Any, TypedDict

import msgspec

from renfort.assessment import Assessment
from renfort.errors import InputError
from renfort.member import Member
from renfort.results import STATUSES, CaseResult, Verdict
from services.outputs.records import Record, element_record, field_record, note_records, plain

RESULTS = "results.json"
FORMAT = 1
_ELEMENT_KEYS = {"global_id", "name", "status", "utilisation_before", "strengthening"}
_ELEMENTS_AT_ONCE = 20


class _ElementOutline(TypedDict, total=False):
    global_id: Any
    name: Any
    status: Any
    length_mm: Any
    section: Any
    utilisation_before: Any
    strengthening: Any


class _Outline(TypedDict, total=False):
    format: Any
    summary: Any
    warnings: Any
    elements: list[_ElementOutline]


def results_record(assessment: Assessment) -> Record:
    analysis, verdicts, codes = assessment.analysis, assessment.verdicts, assessment.options.codes
    return {
        "format": FORMAT,
        "code": codes[0] if len(codes) == 1 else list(codes),
        "summary": {status: sum(v.status == status for v in verdicts) for status in STATUSES},
        "load_cases": [_case_record(case) for case in analysis.load_cases],
        "combinations": [plain(field_record(c)) for c in analysis.combinations],
        "elements": list(map(_element_record, analysis.members, verdicts)),
        "assumptions": note_records(analysis.assumptions),
        "warnings": note_records(assessment.warnings),
    }


def _element_record(member: Member, verdict: Verdict) -> Record:
    """The checks, which are most of the file, are held as JSON: a third of the memory."""
    record = element_record(member, verdict)
    record["checks"] = msgspec.Raw(msgspec.json.encode(record["checks"]))
    return record


def _case_record(case: CaseResult) -> Record:
    supports = [field_record(support) for support in case.supports]
    return dict(plain(field_record(case) | {"supports": supports}))


def json_bytes(record: object) -> bytes:
    return msgspec.json.format(msgspec.json.encode(record), indent=1) + b"\n"


def write_json(record: object, path: Path) -> None:
    """As `json_bytes`. The elements of a building are written a few at a time."""
    if not (isinstance(record, dict) and (elements := record.get("elements"))):
        path.write_bytes(json_bytes(record))
        return
    head, opening, tail = json_bytes(record | {"elements": []}).partition(b'\n "elements": [')
    with path.open("wb") as stream:
        stream.write(head + opening)
        for start in range(0, len(elements), _ELEMENTS_AT_ONCE):
            # In a list within a list, they are indented as in the file.
            nested = json_bytes([elements[start : start + _ELEMENTS_AT_ONCE]])
            stream.write(b"," if start else b"")
            stream.write(memoryview(nested)[len(b"[\n [") : -len(b"\n ]\n]\n")])
        stream.write(b"\n " + tail)


def read_outline(folder: Path) -> Record:
    """The summary, the warnings, and of each element what a comparison needs: quick to read."""
    path = folder / RESULTS
    try:
        return _checked(dict(msgspec.json.decode(path.read_bytes(), type=_Outline)), path)
    except (OSError, msgspec.DecodeError, UnicodeDecodeError):
        return read_results(folder)  # which says what is wrong


def read_results(folder: Path) -> Record:
    path = folder / RESULTS
    try:
        results = msgspec.json.decode(path.read_bytes(), type=Record)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read ({error.strerror}). Give the output folder of an earlier run."
        ) from error
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise InputError(f"{path}: is damaged ({error}). Assess that model again.") from error
    return _checked(results, path)


def _checked(results: Record, path: Path) -> Record:
    if results.get("format") != FORMAT:
        raise InputError(
            f"{path}: has format {results.get('format')!r}, and this Renfort reads {FORMAT}. "
            "Upgrade Renfort, or assess that model again."
        )
    elements = results.get("elements")
    if not isinstance(elements, list) or not all(
        isinstance(element, dict) and element.keys() >= _ELEMENT_KEYS for element in elements
    ):
        raise InputError(f"{path}: its `elements` are incomplete. Assess that model again.")
    return results
