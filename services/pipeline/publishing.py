"""The write and report stages: from the stored records to the files that users open."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from renfort.assessment import Change
from renfort.notes import Language
from services.outputs.elements_csv import write_elements_csv
from services.outputs.results_json import RESULTS, read_outline, results_record, write_json
from services.outputs.run_json import RUN, run_record
from services.pipeline.engine import versions
from services.pipeline.process import without_collection
from services.pipeline.stages import Inputs, Plan
from services.pipeline.store import Store
from services.pipeline.stored import load_assessment, whole_members

REPORT = "report.html"


@without_collection()
def write(store: Store, plan_key: str, model: Path, folder: Path, language: Language) -> None:
    """Writes the assessed model, the overlay, the BCF topics and the quantities."""
    from ifc_mapping.writing.assessed import write_assessed
    from ifc_mapping.writing.bcf import write_bcf
    from ifc_mapping.writing.overlay import write_overlay
    from services.workbook.quantities import write_quantities

    assessment = load_assessment(store, plan_key)
    write_assessed(model, assessment, folder / f"{model.stem}.assessed.ifc", language)
    write_overlay(assessment, folder / f"{model.stem}.overlay.ifc", language, model)
    write_bcf(assessment, folder / "issues.bcf", language, model)
    write_quantities(assessment, folder / "quantities.xlsx", language)


@without_collection()
def report(
    store: Store, plan_key: str, folder: Path, language: Language, previous: Path | None = None
) -> tuple[Change, ...] | None:
    """Writes the results and the report. Returns what changed since the outputs in `previous`."""
    from services.changes import compare
    from services.report.page import write_report

    assessment = load_assessment(store, plan_key)
    results = results_record(assessment)
    stored = partial(whole_members, store, plan_key)
    changes = compare(read_outline(previous), results, stored) if previous else None
    write_json(results, folder / RESULTS)
    write_elements_csv(results["elements"], folder / "elements.csv")
    write_report(replace(assessment, changes=changes), folder / REPORT, language)
    return changes


def write_run_record(store: Store, plan_key: str, folder: Path, seconds: dict[str, float]) -> None:
    """The last file of a run, with the seconds that each stage took."""
    plan = store.get(plan_key, Plan)
    hashes = store.get(plan.inputs, Inputs).hashes
    write_json(run_record(versions(), hashes, seconds, plan.recomputed, plan_key), folder / RUN)
