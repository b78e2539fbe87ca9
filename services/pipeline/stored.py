"""A run's records, brought together from the store.

Forces are most of a member's bytes, so each reader says which of them it needs.
"""

from collections.abc import Collection, Iterable, Sequence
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
from services.pipeline.stages import Analysed, Inputs, Plan, stored_verdicts
from services.pipeline.store import MissingRecord, Store, key_of

HARMONISED_KINDS = ("beam", "slab")  # each agrees only with its own kind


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
    order = list(analysed.members.values())
    verdicts = stored_verdicts(store, plan)
    for kind in HARMONISED_KINDS:
        verdicts |= store.get(_harmonised_key(plan, kind), dict[str, Encoded])
    return Assessment(
        model_name=inputs.model_name,
        building=store.get(inputs.building, Building),
        options=inputs.options,
        analysis=replace(analysed.analysis, members=_members(store, analysed, order, _ShownMember)),
        verdicts=_verdicts(store, verdicts, order),
        versions=versions(),
        input_hashes=inputs.hashes,
    )


@without_collection()
def harmonise(store: Store, plan_key: str, kind: str) -> None:
    """Stores the verdicts that change once layouts agree. It needs only those of that `kind`."""
    plan = store.get(plan_key, Plan)
    if not store.has(key := _harmonised_key(plan, kind)):
        store.put(key, _harmonised(store, plan, kind))


def _harmonised(store: Store, plan: Plan, kind: str) -> dict[str, Verdict]:
    from renfort.sizing import building

    inputs = store.get(plan.inputs, Inputs)
    analysed = store.get(plan.analysis, Analysed)
    kinds = {key: own for batch in analysed.batches for key, own in batch.members.items()}
    order = [key for key in analysed.members.values() if kinds[key] == kind]
    alone = _verdicts(store, stored_verdicts(store, plan), order)
    if not any(verdict.strengthening for verdict in alone):
        return {}
    members = _members(store, analysed, order, Member)
    agreed = building.harmonise(
        members, alone, store.get(inputs.building, Building), inputs.options
    )
    return {key: new for key, new, old in zip(order, agreed, alone, strict=True) if new is not old}


def whole_members(
    store: Store, plan_key: str, global_ids: Collection[str]
) -> tuple[Sequence[Member], Options]:
    """Some members with all their forces, and the options to check them again with."""
    plan = store.get(plan_key, Plan)
    analysed = store.get(plan.analysis, Analysed)
    keys = [key for global_id, key in analysed.members.items() if global_id in global_ids]
    return _members(store, analysed, keys, Member), store.get(plan.inputs, Inputs).options


def _harmonised_key(plan: Plan, kind: str) -> str:
    return key_of("harmonised", plan.analysis, plan.options, kind)


def _members(
    store: Store, analysed: Analysed, keys: Sequence[str], form: type[Member]
) -> tuple[Member, ...]:
    wanted = set(keys)
    found = {
        key: decode(record, form)
        for batch in analysed.batches
        if not wanted.isdisjoint(batch.members)
        for key, record in store.get(batch.key, dict[str, Encoded]).items()
        if key in wanted
    }
    return tuple(found[key] for key in keys)


def _verdicts(store: Store, found: dict[str, Encoded], keys: Iterable[str]) -> tuple[Verdict, ...]:
    try:
        return tuple(decode(found[key], Verdict) for key in keys)
    except KeyError:
        raise MissingRecord(
            f"{store.folder} lacks some of the verdicts. Run the job again."
        ) from None
