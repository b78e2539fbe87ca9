"""Other layouts for members that are already sized, and their adoption where they pass."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from renfort.building import Element
from renfort.layout import Layout
from renfort.member import Member
from renfort.notes import Note, unique
from renfort.options import Options
from renfort.quantities import cut
from renfort.results import Verdict
from renfort.rules.placing import strip_of
from renfort.sizing import phrases
from renfort.sizing.cost import ANCHOR, cost_per_mm
from renfort.verdict import reassess, try_stated

_END_CHECKS = ("anchorage", "cover_separation", "adhesive_peeling", "last_crack", "anchor_zone")


@dataclass(eq=False)
class Sized:
    """A member, with its verdict so far."""

    member: Member
    element: Element
    verdict: Verdict
    borne: set[Layout] = field(default_factory=set)  # neighbours' strips whose ends hold on it

    @property
    def notes(self) -> tuple[Note, ...]:
        """What earlier proposals have said, which a new check would not say again."""
        return tuple(n for n in self.verdict.assumptions if n.code in phrases.ON_THE_BUILDING)

    def cost(self, layout: Layout) -> float:
        pieces = cut(self.element, layout)
        length = pieces.pieces * pieces.piece_length_mm / layout.layers
        return cost_per_mm(strip_of(layout)) * length + ANCHOR * pieces.anchors


@dataclass(frozen=True, slots=True)
class Change:
    sized: Sized
    layouts: tuple[Layout, ...]  # all of the member's
    notes: tuple[Note, ...] = ()
    borrowed: bool = False  # the last layout is a neighbour's, of which only the end must hold

    @property
    def member(self) -> Member:
        return replace(self.sized.member, installed=self.layouts)

    def holds(self, verdict: Verdict) -> bool:
        if not self.borrowed or verdict.status == "not_assessed":
            return verdict.status == "adequate"
        return all(check.passed for check in verdict.checks if check.id in _END_CHECKS)

    def make(self, verdict: Verdict) -> None:
        if self.borrowed:
            self.sized.borne.add(self.layouts[-1])
        else:
            verdict = replace(verdict, status="strengthen", installed=False)
            self.sized.verdict = _noted(verdict, self.notes)


@dataclass(frozen=True, slots=True)
class Proposal:
    """Changes that stand or fall together, in several versions, the best first.

    Each version is made only when its turn comes, from the verdicts as they are by then.
    """

    touches: frozenset[Sized]
    versions: Iterator[Sequence[Change]]
    # If no version passes:
    notes: tuple[Note, ...] = ()  # for all its members
    doubts: tuple[tuple[Sized, Note], ...] = ()  # members whose FRP is then unproven, and why


_Round: TypeAlias = list[tuple[Proposal, Sequence[Change]]]


def adopt(proposals: Iterable[Proposal], options: Options) -> None:
    """Takes the first version of each proposal with which all its members pass."""
    waiting = list(proposals)
    refused: list[Proposal] = []
    while waiting:
        tried, waiting = _next_round(waiting, refused)
        verdicts = _verdicts([change for _, version in tried for change in version], options)
        for proposal, version in tried:
            checked = [(change, next(verdicts)) for change in version]
            if all(change.holds(verdict) for change, verdict in checked):
                for change, verdict in checked:
                    change.make(verdict)
            else:
                waiting.append(proposal)
    for proposal in refused:
        _give_up(proposal)


def _verdicts(changes: Sequence[Change], options: Options) -> Iterator[Verdict]:
    """In the changes' order. A borrowed layout's is not kept, so it need not be complete."""
    earlier = {each.sized.member.global_id: each.sized.verdict for each in changes}
    own = iter(reassess([each.member for each in changes if not each.borrowed], earlier, options))
    borrowed = iter(try_stated([each.member for each in changes if each.borrowed], options))
    return (next(borrowed if each.borrowed else own) for each in changes)


def _give_up(proposal: Proposal) -> None:
    for sized in proposal.touches if proposal.notes else ():
        sized.verdict = _noted(sized.verdict, proposal.notes)
    for sized, reason in proposal.doubts:
        sized.verdict = replace(
            sized.verdict,
            status="not_assessed",
            reasons=unique((*sized.verdict.reasons, reason)),
            assumptions=tuple(n for n in sized.verdict.assumptions if n not in sized.notes),
            strengthening=(),
        )


def _next_round(waiting: list[Proposal], refused: list[Proposal]) -> tuple[_Round, list[Proposal]]:
    """A version of each proposal, with no member in two of them, and those that must wait."""
    tried: _Round = []
    later, busy = [], set[Sized]()
    for proposal in waiting:
        if proposal.touches & busy:
            later.append(proposal)
        elif version := next(proposal.versions, None):
            tried.append((proposal, version))
            busy |= proposal.touches
        else:
            refused.append(proposal)
    return tried, later


def _noted(verdict: Verdict, notes: Iterable[Note]) -> Verdict:
    return replace(verdict, assumptions=unique((*verdict.assumptions, *notes)))
