"""results.json: the record of a run that scripts read, and that later runs are compared with."""

from pathlib import Path

import msgspec

from renfort.assessment import Assessment
from renfort.errors import InputError
from renfort.results import STATUSES, CaseResult
from services.outputs.records import Record, element_record, field_record, note_records, plain

RESULTS = "results.json"
FORMAT = 1
_ELEMENT_KEYS = {"global_id", "name", "status", "utilisation_before", "strengthening"}


def results_record(assessment: Assessment) -> Record:
    analysis, verdicts, codes = assessment.analysis, assessment.verdicts, assessment.options.codes
    return {
        "format": FORMAT,
        "code": codes[0] if len(codes) == 1 else list(codes),
        "summary": {status: sum(v.status == status for v in verdicts) for status in STATUSES},
        "load_cases": [_case_record(case) for case in analysis.load_cases],
        "combinations": [plain(field_record(c)) for c in analysis.combinations],
        "elements": list(map(element_record, analysis.members, verdicts)),
        "assumptions": note_records(analysis.assumptions),
        "warnings": note_records(assessment.warnings),
    }


def _case_record(case: CaseResult) -> Record:
    supports = [field_record(support) for support in case.supports]
    return dict(plain(field_record(case) | {"supports": supports}))


def json_bytes(record: object) -> bytes:
    return msgspec.json.format(msgspec.json.encode(record), indent=1) + b"\n"


def write_json(record: object, path: Path) -> None:
    path.write_bytes(json_bytes(record))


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
