"""Read, analyse, and check and size: each takes keys of the store and returns keys.

The embedded run and the workers call these same functions. Heavy libraries are imported by the
stage that needs them, so that a process that only checks members never loads the IFC library.

Members are stored once, in batches, each under its fingerprint: the hash of all that its verdict
depends on but the options. A chunk names those of one batch that no earlier run has checked.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import TypeAlias

from renfort.assessment import Analysis
from renfort.building import ASSESSED_KINDS, Building
from renfort.member import Member
from renfort.options import Options
from services.codec import Encoded, decode, encode
from services.files import file_hash
from services.pipeline.model_source import ModelSource
from services.pipeline.process import without_collection
from services.pipeline.store import MissingRecord, Store, key_of

CHUNK_SIZE = 400  # long enough to dwarf a task's overhead, short enough to redo after a fault

_ByFingerprint: TypeAlias = dict[str, Encoded]


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """What the read stage found."""

    model_name: str
    building: str  # a key: the building with the project's data merged in
    member_count: int
    options: Options
    hashes: dict[str, str]


@dataclass(frozen=True, kw_only=True)
class Batch:
    key: str
    members: dict[str, str]  # their kinds, by fingerprint


@dataclass(frozen=True, kw_only=True)
class Analysed:
    analysis: Analysis  # without its members
    members: dict[str, str]  # their fingerprints by GlobalId, in the building's order
    batches: tuple[Batch, ...]


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Where everything of one run is stored. It is all that the later stages and a rerun need."""

    inputs: str
    options: str  # their hash
    analysis: str
    reused: str  # the verdicts taken over from an earlier run
    chunks: tuple[str, ...]
    recomputed: int


@dataclass(frozen=True)
class _Chunk:
    batch: str
    members: tuple[str, ...]
    options: Options


@without_collection()
def read(store: Store, model: Path, project: Path | None, root: Path | None = None) -> str:
    """Reads the model and the project's files, which must lie under `root` if that is given."""
    from services.inputs.project import load_project

    loaded = load_project(project, root)
    source = ModelSource(model, store)
    files = dict.fromkeys([*([project] if project else []), *loaded.files])
    hashes = {model.name: source.hash} | {path.name: file_hash(path) for path in files}
    building = source.with_project(loaded)
    inputs = Inputs(
        model_name=model.name,
        building=store.add("building", building),
        member_count=sum(element.kind in ASSESSED_KINDS for element in building.elements),
        options=loaded.options,
        hashes=hashes,
    )
    return store.add("inputs", inputs)


def analyse(
    store: Store,
    inputs_key: str,
    earlier_plan: str | None = None,
    on_chunk: Callable[[str, set[str]], None] | None = None,
) -> str:
    """Finds every member's forces, and cuts those with no verdict in `earlier_plan` into chunks.

    `on_chunk` is told of each chunk and its kinds of member, as soon as it can be checked.
    """
    inputs = store.get(inputs_key, Inputs)
    analysis_key = key_of("analysis", inputs.building, inputs.options.factors)
    options_key = key_of("options", inputs.options)
    known = _earlier_verdicts(store, earlier_plan, options_key)
    reused: _ByFingerprint = {}
    chunks: list[str] = []
    for batch in _batches(store, analysis_key, inputs):
        reused |= {member: known[member] for member in batch.members if member in known}
        if waiting := tuple(member for member in batch.members if member not in known):
            chunks.append(store.add("chunk", _Chunk(batch.key, waiting, inputs.options)))
            if on_chunk:
                on_chunk(chunks[-1], {batch.members[member] for member in waiting})
    plan = Plan(
        inputs=inputs_key,
        options=options_key,
        analysis=analysis_key,
        reused=store.add("reused", reused),
        chunks=tuple(chunks),
        recomputed=inputs.member_count - len(reused),
    )
    return store.add("plan", plan)


def check(store: Store, chunk_key: str) -> None:
    """Checks and sizes one chunk of members."""
    if store.has(verdicts_key(chunk_key)):
        return
    from renfort.verdict import assess_members

    chunk = store.get(chunk_key, _Chunk)
    batch = store.get(chunk.batch, _ByFingerprint)
    verdicts = assess_members([decode(batch[key], Member) for key in chunk.members], chunk.options)
    store.put(verdicts_key(chunk_key), dict(zip(chunk.members, verdicts, strict=True)))


def verdicts_key(chunk_key: str) -> str:
    return key_of("verdicts", chunk_key)


def stored_verdicts(store: Store, plan: Plan) -> _ByFingerprint:
    """The verdicts of a plan that are in the store."""
    verdicts: _ByFingerprint = {}
    for key in (plan.reused, *map(verdicts_key, plan.chunks)):
        with suppress(MissingRecord):
            verdicts |= store.get(key, _ByFingerprint)
    return verdicts


def _earlier_verdicts(store: Store, plan_key: str | None, options_key: str) -> _ByFingerprint:
    earlier = Store(store.earlier or store.folder)
    if plan_key is None or not earlier.has(plan_key):
        return {}
    plan = earlier.get(plan_key, Plan)
    return stored_verdicts(earlier, plan) if plan.options == options_key else {}


def _batches(store: Store, key: str, inputs: Inputs) -> Iterator[Batch]:
    """Those of the stored analysis, or else of a new one."""
    if store.has(key):
        stored = store.get(key, Analysed).batches
        if all(store.has(batch.key) for batch in stored):
            yield from stored
            return
    from renfort.analysis.analyse import analyse_lazily

    building = store.get(inputs.building, Building)
    analysis, members = analyse_lazily(building, inputs.options.factors)
    fingerprints: dict[str, str] = {}
    batches = []
    while group := list(islice(members, CHUNK_SIZE)):
        records = [Encoded(encode(member)) for member in group]
        keys = tuple(key_of("member", record) for record in records)
        fingerprints.update(zip((member.global_id for member in group), keys, strict=True))
        kinds: dict[str, str] = {key: one.kind for key, one in zip(keys, group, strict=True)}
        batches.append(Batch(key=key_of("members", keys), members=kinds))
        store.put(batches[-1].key, dict(zip(keys, records, strict=True)))
        yield batches[-1]
    assessed = (e.global_id for e in building.elements if e.kind in ASSESSED_KINDS)
    in_order = {global_id: fingerprints[global_id] for global_id in assessed}
    store.put(key, Analysed(analysis=analysis, members=in_order, batches=tuple(batches)))
