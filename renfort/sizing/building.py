"""Makes the layouts of a building's members agree with each other, once each has been sized.

Every layout that changes is checked again in full, and stays as it was if the new one fails. Only
strips that cannot be anchored on a neighbour change a status.
"""

from collections.abc import Sequence

from renfort.building import Building
from renfort.member import Member
from renfort.options import Options
from renfort.results import Verdict
from renfort.sizing.alike import like_beams
from renfort.sizing.proposals import Sized, adopt
from renfort.sizing.run_on import lone_ends, other_ends
from renfort.sizing.shared import hand_over, laid_sets, shared_supports
from renfort.sizing.sites import Grounds, top_faces


def harmonise(
    members: Sequence[Member], verdicts: Sequence[Verdict], building: Building, options: Options
) -> tuple[Verdict, ...]:
    """The verdicts, in the order of `members`."""
    elements = {element.global_id: element for element in building.elements}
    checked = {
        member.global_id: Sized(member, elements[member.global_id], verdict)
        for member, verdict in zip(members, verdicts, strict=True)
        if verdict.status != "not_assessed" and member.kind != "column"
    }
    sized = [each for each in checked.values() if each.verdict.status == "strengthen"]
    neighbours = Grounds(list(top_faces(list(checked.values()))) if sized else [])
    adopt(like_beams(sized), options)
    adopt(lone_ends(laid_sets(sized), neighbours), options)
    adopt(shared_supports(sized), options)
    moved = True
    while moved:  # a set moves aside once at most
        moved = _settle_ends(sized, neighbours, options)
    return tuple(checked[v.global_id].verdict if v.global_id in checked else v for v in verdicts)


def _settle_ends(sized: Sequence[Sized], neighbours: Grounds, options: Options) -> bool:
    """Whether a set moved to one side of its beam, so that its other end must be checked again."""
    sets = laid_sets(sized)
    before = [(site, site.layout.offsets_mm) for copies in sets for site in copies]
    adopt(other_ends(sets, neighbours), options)
    for copies in sets:
        hand_over(copies)
    return any(
        site.sized.verdict.strengthening and site.layout.offsets_mm != offsets
        for site, offsets in before
    )
