"""Read, analyse, and check and size: each takes keys of the store and returns keys.

The embedded run and the workers call these same functions. Heavy libraries are imported by the
stage that needs them, so that a process that only checks members never loads the IFC library.
"""

from dataclasses import dataclass
from pathlib import Path

from renfort.assessment import Analysis
from renfort.building import Building
from renfort.member import Member
from renfort.options import Options
from renfort.results import Verdict
from services.pipeline.store import Store, key_of

CHUNK_SIZE = 100  # long enough to dwarf a task's overhead, short enough to redo after a fault


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """What the read stage found."""

    model_name: str
    building: str  # a key: the building with the project's data merged in
    options: Options
    hashes: dict[str, str]


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Where everything of one run is stored. It is all that the later stages and a rerun need."""

    inputs: str
    analysis: str
    members: tuple[str, ...]  # each member's fingerprint, in the analysis's order
    reused: str  # the verdicts taken over from an earlier run
    chunks: tuple[str, ...]
    recomputed: int


@dataclass(frozen=True, kw_only=True)
class _Chunk:
    members: dict[str, Member]
    options: Options


def read(store: Store, model: Path, project: Path | None, root: Path | None = None) -> str:
    """Reads the model and the project's files, which must lie under `root` if that is given."""
    from services.files import file_hash
    from services.inputs.project import load_project
    from services.pipeline.model_source import ModelSource

    loaded = load_project(project, root)
    source = ModelSource(model, store)
    files = dict.fromkeys([*([project] if project else []), *loaded.files])
    hashes = {model.name: source.hash} | {path.name: file_hash(path) for path in files}
    building = source.with_project(loaded)
    building_key = key_of("building", building)
    store.put(building_key, building)
    inputs = Inputs(
        model_name=model.name, building=building_key, options=loaded.options, hashes=hashes
    )
    key = key_of("inputs", inputs)
    store.put(key, inputs)
    return key


def analyse(store: Store, inputs_key: str, earlier_plan: str | None = None) -> str:
    """Finds every member's forces, and cuts those with no verdict in `earlier_plan` into chunks."""
    inputs = store.get(inputs_key, Inputs)
    analysis_key = key_of("analysis", inputs.building, inputs.options.factors)
    if not store.has(analysis_key):
        from renfort.analysis.analyse import analyse as analyse_building

        building = store.get(inputs.building, Building)
        store.put(analysis_key, analyse_building(building, inputs.options.factors))

    options_key = key_of("options", inputs.options)
    analysis = store.get(analysis_key, Analysis)
    members = {key_of("member", member, options_key): member for member in analysis.members}
    known = _earlier_verdicts(store, earlier_plan)
    reused = {key: known[key] for key in members if key in known}
    reused_key = key_of("reused", list(reused))
    store.put(reused_key, reused)
    waiting = {key: member for key, member in members.items() if key not in reused}
    plan = Plan(
        inputs=inputs_key,
        analysis=analysis_key,
        members=tuple(members),
        reused=reused_key,
        chunks=_store_chunks(store, waiting, inputs.options),
        recomputed=len(waiting),
    )
    key = key_of("plan", plan)
    store.put(key, plan)
    return key


def check(store: Store, chunk_key: str) -> None:
    """Checks and sizes one chunk of members."""
    if store.has(verdicts_key(chunk_key)):
        return
    from renfort.verdict import assess_members

    chunk = store.get(chunk_key, _Chunk)
    verdicts = assess_members(list(chunk.members.values()), chunk.options)
    store.put(verdicts_key(chunk_key), dict(zip(chunk.members, verdicts, strict=True)))


def verdicts_key(chunk_key: str) -> str:
    return key_of("verdicts", chunk_key)


def stored_verdicts(store: Store, plan: Plan) -> dict[str, Verdict]:
    """The verdicts of a plan that are in the store, by member fingerprint."""
    verdicts: dict[str, Verdict] = {}
    for key in (plan.reused, *map(verdicts_key, plan.chunks)):
        if store.has(key):
            verdicts |= store.get(key, dict[str, Verdict])
    return verdicts


def _earlier_verdicts(store: Store, plan_key: str | None) -> dict[str, Verdict]:
    earlier = Store(store.earlier or store.folder)
    if plan_key is None or not earlier.has(plan_key):
        return {}
    return stored_verdicts(earlier, earlier.get(plan_key, Plan))


def _store_chunks(store: Store, members: dict[str, Member], options: Options) -> tuple[str, ...]:
    # Like members side by side, so that a chunk can size them once.
    ordered = sorted(members, key=lambda key: (members[key].kind, members[key].storey or ""))
    keys = []
    for start in range(0, len(ordered), CHUNK_SIZE):
        chunk = {key: members[key] for key in ordered[start : start + CHUNK_SIZE]}
        keys.append(key_of("chunk", list(chunk)))
        store.put(keys[-1], _Chunk(members=chunk, options=options))
    return tuple(keys)
