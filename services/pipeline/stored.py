"""A run's records, brought together from the store.

Forces are most of a member's bytes, so each reader says which of them it needs.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import TypedDict

from renfort.assessment import Assessment
from renfort.building import Building
from renfort.member import Forces, Member, Run
from renfort.options import Options
from renfort.results import Verdict
from services.codec import Encoded, decode
from services.pipeline.engine import versions
from services.pipeline.process import without_collection
from services.pipeline.stages import Analysed, Batch, Inputs, Plan, stored_verdicts
from services.pipeline.store import MissingRecord, Store, key_of


class _Ultimate(TypedDict, total=False):
    ultimate: Forces


@dataclass(frozen=True, slots=True, kw_only=True)
class _ShownRun(Run):
    forces: _Ultimate  # type: ignore[assignment]  # the decoder passes over the other states


@dataclass(frozen=True, slots=True, kw_only=True)
class _ShownMember(Member):
    runs: tuple[_ShownRun, ...] = ()


def load_assessment(store: Store, plan_key: str) -> Assessment:
    """For the outputs: members have only their ultimate forces, and verdicts are harmonised."""
    plan = store.get(plan_key, Plan)
    inputs = store.get(plan.inputs, Inputs)
    analysed = store.get(plan.analysis, Analysed)
    members = _members(store, analysed.batches, _ShownMember)
    verdicts = stored_verdicts(store, plan) | store.get(_harmonised_key(plan), dict[str, Encoded])
    return Assessment(
        model_name=inputs.model_name,
        building=store.get(inputs.building, Building),
        options=inputs.options,
        analysis=replace(
            analysed.analysis, members=tuple(members[key] for key in analysed.members.values())
        ),
        verdicts=_verdicts(store, verdicts, analysed.members.values()),
        versions=versions(),
        input_hashes=inputs.hashes,
    )


@without_collection()
def harmonise(store: Store, plan_key: str) -> None:
    """Stores the verdicts that change once layouts agree. It needs no column's verdict."""
    plan = store.get(plan_key, Plan)
    if store.has(_harmonised_key(plan)):
        return
    from renfort.sizing import building

    inputs = store.get(plan.inputs, Inputs)
    analysed = store.get(plan.analysis, Analysed)
    members = _members(store, (b for b in analysed.batches if not b.only_columns), Member)
    order = [key for key in analysed.members.values() if key in members]
    alone = _verdicts(store, stored_verdicts(store, plan), order)
    agreed = building.harmonise(
        [members[key] for key in order], alone, store.get(inputs.building, Building), inputs.options
    )
    changed = {
        key: new for key, new, old in zip(order, agreed, alone, strict=True) if new is not old
    }
    store.put(_harmonised_key(plan), changed)


def whole_members(
    store: Store, plan_key: str, global_ids: Collection[str]
) -> tuple[list[Member], Options]:
    """Some members with all their forces, and the options to check them again with."""
    plan = store.get(plan_key, Plan)
    analysed = store.get(plan.analysis, Analysed)
    wanted = {key for global_id, key in analysed.members.items() if global_id in global_ids}
    members = [
        decode(record, Member)
        for batch in analysed.batches
        if not wanted.isdisjoint(batch.members)
        for key, record in store.get(batch.key, dict[str, Encoded]).items()
        if key in wanted
    ]
    return members, store.get(plan.inputs, Inputs).options


def _harmonised_key(plan: Plan) -> str:
    return key_of("harmonised", plan.analysis, plan.options)


def _members(store: Store, batches: Iterable[Batch], kind: type[Member]) -> dict[str, Member]:
    return {
        key: decode(record, kind)
        for batch in batches
        for key, record in store.get(batch.key, dict[str, Encoded]).items()
    }


def _verdicts(store: Store, found: dict[str, Encoded], keys: Iterable[str]) -> tuple[Verdict, ...]:
    try:
        return tuple(decode(found[key], Verdict) for key in keys)
    except KeyError:
        raise MissingRecord(
            f"{store.folder} lacks some of the verdicts. Run the job again."
        ) from None
