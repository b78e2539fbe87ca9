"""Other layouts for members that are already sized, and their adoption where they pass."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from renfort.building import Element
from renfort.layout import Layout
from renfort.member import Member
from renfort.notes import Note, unique
from renfort.options import Options
from renfort.quantities import cut
from renfort.results import Verdict
from renfort.rules.placing import strip_of
from renfort.sizing.cost import ANCHOR, cost_per_mm
from renfort.verdict import assess_members


@dataclass(eq=False)
class Sized:
    """A member, with its verdict so far."""

    member: Member
    element: Element
    verdict: Verdict

    def cost(self, layout: Layout) -> float:
        pieces = cut(self.element, layout)
        length = pieces.pieces * pieces.piece_length_mm / layout.layers
        return cost_per_mm(strip_of(layout)) * length + ANCHOR * pieces.anchors


@dataclass(frozen=True, slots=True)
class Change:
    sized: Sized
    layouts: tuple[Layout, ...]  # all of the member's
    notes: tuple[Note, ...] = ()


@dataclass(frozen=True, slots=True)
class Proposal:
    """Changes that stand or fall together, in several versions, the best first.

    Each version is made only when its turn comes, from the verdicts as they are by then.
    """

    touches: frozenset[Sized]
    versions: Iterator[Sequence[Change]]
    otherwise: tuple[Note, ...] = ()  # for its members, if no version passes


_Round: TypeAlias = list[tuple[Proposal, Sequence[Change]]]


def adopt(proposals: Iterable[Proposal], options: Options) -> None:
    """Takes the first version of each proposal with which all its members pass."""
    waiting = list(proposals)
    while waiting:
        tried, waiting = _next_round(waiting)
        changes = [change for _, version in tried for change in version]
        stated = [replace(each.sized.member, installed=each.layouts) for each in changes]
        verdicts = iter(assess_members(stated, options))
        for proposal, version in tried:
            checked = [(change, next(verdicts)) for change in version]
            if any(verdict.status != "adequate" for _, verdict in checked):
                waiting.append(proposal)
                continue
            for change, verdict in checked:
                sized = replace(verdict, status="strengthen", installed=False)
                change.sized.verdict = _noted(sized, change.notes)


def _next_round(waiting: list[Proposal]) -> tuple[_Round, list[Proposal]]:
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
            for sized in proposal.touches:
                sized.verdict = _noted(sized.verdict, proposal.otherwise)
    return tried, later


def _noted(verdict: Verdict, notes: Iterable[Note]) -> Verdict:
    return replace(verdict, assumptions=unique((*verdict.assumptions, *notes)))
