"""What jacks, prestress and fatigue change in a member before it is checked."""

from collections.abc import Sequence
from dataclasses import replace

from renfort.member import Member, Run
from renfort.notes import Note, Phrase, unique
from renfort.options import Code
from renfort.rules.fatigue import scope as fatigue
from renfort.rules.prestress import scope as prestress
from renfort.rules.stations.actions import ACTIONS

JACKED = Phrase(
    "jacked_before_bonding",
    "Jacks or props take {percent:g} % of the loads at bonding off the whole member, and stay until"
    " the resin has cured. They, and what they stand on, are not checked.",
    "Des vérins ou des étais reprennent {percent:g} % des charges au collage sur tout l'élément,"
    " jusqu'au durcissement de la résine. Ni eux ni leurs appuis ne sont vérifiés.",
)


def with_scope(member: Member, codes: Sequence[Code]) -> Member:
    """The member with the reasons and the assumptions that these bring."""
    reasons = list(fatigue.unknowns(member, codes))
    assumptions: list[Note] = []
    if member.kind != "column" and member.concrete:
        reasons += prestress.unknowns(member, member.concrete, codes)
        assumptions += prestress.assumptions(member, member.concrete, codes)
    if member.settings.jacked_share and member.kind != "column":
        assumptions.append(JACKED(percent=round(100 * member.settings.jacked_share, 1)))
    if not (reasons or assumptions):
        return member
    return replace(
        member,
        reasons=unique((*member.reasons, *reasons)),
        assumptions=unique((*member.assumptions, *assumptions)),
    )


def jacked(run: Run, share: float) -> Run:
    """The run with a share of its loads at bonding taken out."""
    if not share or "bonding" not in run.forces:
        return run
    forces = run.forces["bonding"]
    left = {a: (1 - share) * v for a in ACTIONS if (v := getattr(forces, a)) is not None}
    return replace(run, forces={**run.forces, "bonding": replace(forces, **left)})
