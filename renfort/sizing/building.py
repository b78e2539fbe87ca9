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
from renfort.sizing.run_on import strips_on_neighbours
from renfort.sizing.shared import shared_supports


def harmonise(
    members: Sequence[Member], verdicts: Sequence[Verdict], building: Building, options: Options
) -> tuple[Verdict, ...]:
    """The verdicts, in the order of `members`."""
    elements = {element.global_id: element for element in building.elements}
    sized = {
        member.global_id: Sized(member, elements[member.global_id], verdict)
        for member, verdict in zip(members, verdicts, strict=True)
        if verdict.status in ("adequate", "strengthen")
        and member.kind != "column"
        and not verdict.installed
    }
    for proposals in (like_beams, strips_on_neighbours, shared_supports):
        adopt(proposals(list(sized.values())), options)
    return tuple(sized[v.global_id].verdict if v.global_id in sized else v for v in verdicts)
