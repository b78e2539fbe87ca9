"""The write and report stages: from the stored records to the files that users open."""

from dataclasses import replace
from pathlib import Path

from renfort.assessment import Assessment, Change
from renfort.building import Building
from renfort.member import Member
from renfort.notes import Language
from renfort.results import Verdict
from services.codec import decode
from services.outputs.elements_csv import write_elements_csv
from services.outputs.results_json import RESULTS, read_results, results_record, write_json
from services.outputs.run_json import RUN, run_record
from services.pipeline.engine import versions
from services.pipeline.stages import Analysed, Inputs, Plan, stored_verdicts
from services.pipeline.store import MissingRecord, Store, key_of

REPORT = "report.html"


def load_assessment(store: Store, plan_key: str, *, all_states: bool = True) -> Assessment:
    """The stored records, with the layouts of neighbouring and like members made to agree.

    Without `all_states` members keep only their ultimate forces, which is all that outputs show.
    """
    changed = harmonised(store, plan_key)
    alone = _as_checked(store, plan_key, columns=True, all_states=all_states)
    return replace(alone, verdicts=tuple(changed.get(v.global_id, v) for v in alone.verdicts))


def harmonised(store: Store, plan_key: str) -> dict[str, Verdict]:
    """The verdicts that change, by GlobalId. This need not wait for the columns' checks."""
    plan = store.get(plan_key, Plan)
    key = key_of("harmonised", plan.analysis, plan.options)
    if not store.has(key):
        from renfort.sizing.building import harmonise

        alone = _as_checked(store, plan_key, columns=False, all_states=True)
        verdicts = harmonise(alone.analysis.members, alone.verdicts, alone.building, alone.options)
        pairs = zip(verdicts, alone.verdicts, strict=True)
        store.put(key, {new.global_id: new for new, old in pairs if new is not old})
    return store.get(key, dict[str, Verdict])


def _as_checked(store: Store, plan_key: str, *, columns: bool, all_states: bool) -> Assessment:
    plan = store.get(plan_key, Plan)
    inputs = store.get(plan.inputs, Inputs)
    analysed = store.get(plan.analysis, Analysed)
    members = {
        key: member if all_states else _ultimate_only(member)
        for batch in analysed.batches
        if columns or not batch.only_columns
        for key, member in store.get(batch.key, dict[str, Member]).items()
    }
    order = [key for key in analysed.order if key in members]
    verdicts = stored_verdicts(store, plan)
    if any(key not in verdicts for key in order):
        raise MissingRecord(f"{store.folder} lacks some of the verdicts. Run the job again.")
    return Assessment(
        model_name=inputs.model_name,
        building=store.get(inputs.building, Building),
        options=inputs.options,
        analysis=replace(analysed.analysis, members=tuple(members[key] for key in order)),
        verdicts=tuple(decode(verdicts[key], Verdict) for key in order),
        versions=versions(),
        input_hashes=inputs.hashes,
    )


def _ultimate_only(member: Member) -> Member:
    runs = (
        replace(run, forces={state: f for state, f in run.forces.items() if state == "ultimate"})
        for run in member.runs
    )
    return replace(member, runs=tuple(runs))


def write(store: Store, plan_key: str, model: Path, folder: Path, language: Language) -> None:
    """Writes the assessed model, the overlay, the BCF topics and the quantities."""
    from ifc_mapping.writing.assessed import write_assessed
    from ifc_mapping.writing.bcf import write_bcf
    from ifc_mapping.writing.overlay import write_overlay
    from services.workbook.quantities import write_quantities

    assessment = load_assessment(store, plan_key, all_states=False)
    write_assessed(model, assessment, folder / f"{model.stem}.assessed.ifc", language)
    write_overlay(assessment, folder / f"{model.stem}.overlay.ifc", language, model)
    write_bcf(assessment, folder / "issues.bcf", language, model)
    write_quantities(assessment, folder / "quantities.xlsx", language)


def report(
    store: Store, plan_key: str, folder: Path, language: Language, previous: Path | None = None
) -> tuple[Change, ...] | None:
    """Writes the results and the report. Returns what changed since the outputs in `previous`."""
    from services.changes import compare
    from services.report.page import write_report

    # A comparison checks earlier layouts again.
    assessment = load_assessment(store, plan_key, all_states=previous is not None)
    results = results_record(assessment)
    changes = compare(read_results(previous), results, assessment) if previous else None
    write_json(results, folder / RESULTS)
    write_elements_csv(results["elements"], folder / "elements.csv")
    write_report(replace(assessment, changes=changes), folder / REPORT, language)
    return changes


def write_run_record(store: Store, plan_key: str, folder: Path, seconds: dict[str, float]) -> None:
    """The last file of a run, with the seconds that each stage took."""
    plan = store.get(plan_key, Plan)
    hashes = store.get(plan.inputs, Inputs).hashes
    write_json(run_record(versions(), hashes, seconds, plan.recomputed, plan_key), folder / RUN)
