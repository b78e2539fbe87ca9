"""Where fatigue cannot be checked."""

from collections.abc import Iterator, Sequence

from renfort.member import Member
from renfort.notes import Note
from renfort.options import Code
from renfort.rules.fatigue import phrases
from renfort.rules.stations.actions import actions_on_record


def unknowns(member: Member, codes: Sequence[Code]) -> Iterator[Note]:
    if not member.settings.fatigue or member.kind == "column":
        return
    if others := [code for code in codes if code != "sia-166"]:
        yield phrases.OUT_OF_SCOPE(code=others[0])
    elif member.punching:
        yield phrases.BENDING_ONLY()
    elif member.runs and ("characteristic", "moment") not in actions_on_record(member):
        yield phrases.NO_SERVICE_LOAD()
