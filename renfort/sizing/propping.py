"""How much of the loads at bonding must be jacked out for FRP to work.

Each figure is tried by assessing the member again with it, so the advice holds when it is stated.
"""

from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import replace
from math import ceil
from typing import TypeAlias

import numpy as np

from renfort.member import Member
from renfort.notes import Note
from renfort.sizing import phrases

# A round costs much more than a further member in it, so each tries several figures: some of the
# hopeful shares, and percentages beside the first, since the screening is seldom wrong by much.
_ROUNDS = (((0,), (-1,)), ((1, 2, 3), (1, 2)), ((5, 7, 10, 13, 17), ()))
_AT_ONCE = 3

_Cured: TypeAlias = Callable[[Sequence[Member]], Sequence[bool]]  # whether FRP cures each
_Search: TypeAlias = Generator[list[int], list[bool], int | None]  # asks if percentages will do


def shares_left(most: float) -> list[float]:
    """The shares of the loads at bonding to screen, where no more than `most` may be left on."""
    return [most * step / 20 for step in range(20 - (most == 1), -1, -1)]


def shares_above(share: float, most: float) -> list[float]:
    """Those between one of `shares_left` and the one before it."""
    return [share + most * step / 100 for step in (4, 3, 2, 1) if share < 0.99 * most]


def advise(
    members: Sequence[Member], hopes: Mapping[int, Sequence[float]], cured: _Cured
) -> dict[int, Note]:
    """`hopes` gives, for some members, shares of the loads at bonding that might be left on."""
    searches = {owner: _least(members[owner], hopes[owner]) for owner in sorted(hopes)}
    asked: dict[int, list[int]] = {}
    notes: dict[int, Note] = {}

    def resume(owner: int, passed: list[bool] | None) -> None:
        try:
            asked[owner] = next(searches[owner]) if passed is None else searches[owner].send(passed)
        except StopIteration as stop:
            if stop.value is not None:
                notes[owner] = _note(members[owner], stop.value)

    for owner in searches:
        resume(owner, None)
    while asked:
        due = [(owner, asked.pop(owner)) for owner in list(asked)]
        answers = iter(cured([_with_jacks(members[i], each) for i, own in due for each in own]))
        for owner, percents in due:
            resume(owner, [next(answers) for _ in percents])
    return notes


def _least(member: Member, left: Sequence[float]) -> _Search:
    """Jacking loads the FRP more, so too much may fail too: first find enough, then narrow down."""
    unjacked = 1 - member.settings.jacked_share
    percents = [ceil(100 * (1 - unjacked * share) - 1e-6) for share in left]
    stated = int(100 * member.settings.jacked_share)
    known = {stated: False}
    for tries, steps in _ROUNDS if percents else ():
        hopeful = {percents[index] for index in tries if index < len(percents)}
        near = {percents[0] + step for step in steps if stated < percents[0] + step <= 100}
        asked = sorted((hopeful | near) - set(known))
        if asked:
            known |= zip(asked, (yield asked), strict=True)
        if enough := [percent for percent in asked if known[percent]]:
            return (yield from _narrowed(enough[0], known))
    return None


def _narrowed(high: int, known: dict[int, bool]) -> _Search:
    """From a percentage that will do, down to one that does where one less does not."""
    first = high
    while True:
        below = max((percent for percent in known if percent < high), default=high - 1)
        if known.get(below):
            high = below
        elif below == high - 1:
            return high
        else:
            step = 1 if first - high <= 1 else ceil((high - below) / (_AT_ONCE + 1))
            asked = list(range(high - step, below, -step))[:_AT_ONCE]
            known |= zip(asked, (yield asked), strict=True)


def _with_jacks(member: Member, percent: int) -> Member:
    return replace(member, settings=replace(member.settings, jacked_share=percent / 100))


def _note(member: Member, percent: int) -> Note:
    """Quotes the greatest moment at bonding."""
    moment, position = 0.0, 0.0
    for run in member.runs:
        if (found := getattr(run.forces.get("bonding"), "moment", None)) is not None:
            peaks = np.abs(found).max(axis=0) / 1e6
            here = (float(peaks.max()), float(run.position_mm[peaks.argmax()]))
            moment, position = max((moment, position), here)
    return phrases.PROP(
        position=position,
        moment=ceil(moment * percent / 10 - 1e-9) / 10,
        total=moment,
        percent=percent,
        share=f"{percent / 100:g}",
    )
