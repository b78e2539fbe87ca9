"""The verdict on each member: checked as it stands, and given FRP where it falls short."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter

import numpy as np

from renfort.materials import Concrete, Steel
from renfort.member import Member, Run
from renfort.notes import Note
from renfort.options import Options
from renfort.results import Verdict
from renfort.rules import phrases
from renfort.rules.conclusion import conclude
from renfort.rules.extras import with_scope
from renfort.rules.registry import rule_set
from renfort.rules.required import required_steel
from renfort.rules.ruleset import Basis
from renfort.rules.stations.actions import ACTIONS, actions_on_record
from renfort.rules.stations.building import build_table
from renfort.sizing.batch import Batch
from renfort.sizing.propping import advise

_USUAL_CONCRETE, _USUAL_STEEL = Concrete(fck_mpa=25.0), Steel(fyk_mpa=500.0)
_BATCH_STATIONS = 12000  # enough to hide numpy's overhead, few enough to stay in the cache
_BEYOND_A_SURVEY = (
    "not_concrete", "not_structural", "foundation", "on_ground", "section_unknown",
    "axis_not_straight", "column_not_upright",
)  # fmt: skip

_ACTIONS_OF = attrgetter(*ACTIONS)

_Assess = Callable[[Sequence[Member], Options], list[Verdict]]


def assess_members(members: Sequence[Member], options: Options) -> list[Verdict]:
    """A verdict for each member, in their order. None depends on what else is in the list."""
    return _in_batches(members, options, _beams_or_slabs)


def reassess(
    members: Sequence[Member], earlier: Mapping[str, Verdict], options: Options
) -> list[Verdict]:
    """As `assess_members`, for beams and slabs whose stated FRP is all that has changed."""

    def again(some: Sequence[Member], options: Options) -> list[Verdict]:
        own = [earlier[member.global_id] for member in some]
        return Batch(some, _basis(some[0], options), options, earlier=own).assess()

    return _in_batches(members, options, again)


def try_stated(members: Sequence[Member], options: Options) -> list[Verdict]:
    """As `assess_members`, for beams and slabs with FRP, but with only the checks that decide."""
    return _in_batches(members, options, _with_stated)


def _in_batches(members: Sequence[Member], options: Options, bending: _Assess) -> list[Verdict]:
    """`bending` takes the beams and slabs that can be checked."""
    members = [with_scope(_with_a_run(member), options.codes) for member in members]
    ways = [_way(member, bending) for member in members]
    groups: dict[Hashable, list[list[int]]] = {}
    stations: dict[Hashable, int] = {}
    for index, member in enumerate(members):
        key = (ways[index], _basis(member, options), _likeness(member))
        if stations.get(key, _BATCH_STATIONS) >= _BATCH_STATIONS:
            groups.setdefault(key, []).append([])
            stations[key] = 0
        groups[key][-1].append(index)
        stations[key] += sum(len(run.position_mm) for run in member.runs)
    verdicts: dict[int, Verdict] = {}
    for batch in (batch for batches in groups.values() for batch in batches):
        chosen = [members[index] for index in batch]
        verdicts.update(zip(batch, _guarded(ways[batch[0]], chosen, options), strict=True))
    return [verdicts[index] for index in range(len(members))]


def _with_a_run(member: Member) -> Member:
    """A member file may ask for punching alone: its section then has no forces."""
    if (
        member.runs
        or member.force_source != "member_file"
        or not (member.punching and member.section)
    ):
        return member
    return replace(member, runs=(Run(section=member.section, position_mm=np.zeros(1), forces={}),))


def _guarded(assess: _Assess, members: Sequence[Member], options: Options) -> list[Verdict]:
    """An error splits the batch, until it is pinned on one member."""
    try:
        return assess(members, options)
    except Exception as error:
        if len(members) == 1:
            reason = phrases.CRASHED(error=f"{type(error).__name__}: {error}")
            member = members[0]
            reasons = (*member.reasons, reason)
            return [Verdict(global_id=member.global_id, status="not_assessed", reasons=reasons)]
    halves = (members[: len(members) // 2], members[len(members) // 2 :])
    return [verdict for half in halves for verdict in _guarded(assess, half, options)]


def _basis(member: Member, options: Options) -> Basis:
    return Basis(
        kind=member.kind,
        concrete=member.concrete or _USUAL_CONCRETE,
        steel=member.steel or _USUAL_STEEL,
        settings=member.settings,
        factors=options.factors,
        carries_others=member.carries_others,
    )


def _likeness(member: Member) -> Hashable:
    """What else must be the same throughout a batch, since it decides which checks there are."""
    runs = member.runs
    return (
        actions_on_record(member),
        member.kind == "slab" and any(run.stirrups for run in runs),
        any(run.direction for run in runs),
        any(run.tendons for run in runs),
        max((len(run.section.outline) for run in runs), default=0) > 8,  # slow to integrate
    )


def _way(member: Member, bending: _Assess) -> _Assess:
    if any(reason.code in _BEYOND_A_SURVEY for reason in member.reasons):
        return _out_of_scope
    if member.kind == "column":
        return _columns
    if not member.runs or not _finite(member):
        return _without_forces
    return _unassessed if _unknowns(member) else bending


def _finite(member: Member) -> bool:
    actions = (_ACTIONS_OF(forces) for run in member.runs for forces in run.forces.values())
    arrays = [array for own in actions for array in own if array is not None]
    return not arrays or bool(np.isfinite(np.concatenate(arrays, axis=None).sum()))


def _unknowns(member: Member) -> tuple[Note, ...]:
    if member.reasons or (member.concrete and member.steel):
        return member.reasons
    return (phrases.NO_MATERIALS(),)


def _columns(members: Sequence[Member], options: Options) -> list[Verdict]:
    from renfort.columns.assess import assess_columns  # a lone beam need not wait for the import

    return assess_columns(members, options)


def _beams_or_slabs(members: Sequence[Member], options: Options) -> list[Verdict]:
    first = Batch(members, _basis(members[0], options), options)
    verdicts = first.assess()

    def cured(some: Sequence[Member]) -> list[bool]:
        return Batch(some, _basis(some[0], options), options, first.bands).cured()

    for owner, note in advise(members, first.hopes(), cured).items():
        verdicts[owner] = replace(verdicts[owner], reasons=(*verdicts[owner].reasons, note))
    return verdicts


def _with_stated(members: Sequence[Member], options: Options) -> list[Verdict]:
    return Batch(members, _basis(members[0], options), options).try_stated()


def _out_of_scope(members: Sequence[Member], options: Options) -> list[Verdict]:
    """Only the envelope: a steel beam needs no bars, and has no place in a survey of them."""
    return [conclude(member if _finite(member) else replace(member, runs=())) for member in members]


def _without_forces(members: Sequence[Member], options: Options) -> list[Verdict]:
    return [
        conclude(replace(member, runs=()), unknowns=[phrases.BAD_FORCES()] if member.runs else [])
        for member in members
    ]


def _unassessed(members: Sequence[Member], options: Options) -> list[Verdict]:
    """The forces are known, so a member that lacks bars still says what it would need."""
    verdicts = [conclude(member, unknowns=_unknowns(member)) for member in members]
    if any(run.tendons for run in members[0].runs):
        return verdicts
    basis = _basis(members[0], options)
    table = build_table(members, basis)
    if not table.has("ultimate"):
        return verdicts
    note = phrases.STEEL_ESTIMATED(fck=basis.concrete.fck_mpa * 1.0, fyk=basis.steel.fyk_mpa * 1.0)
    needs = required_steel(rule_set(options.codes[0], basis), table)
    return [
        replace(
            verdict,
            required_steel=areas,
            survey_priority=priority,
            assumptions=(*verdict.assumptions, note),
        )
        for verdict, (areas, priority) in zip(verdicts, needs, strict=True)
    ]
