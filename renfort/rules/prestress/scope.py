"""What prestress leaves unknown about a member, and what its checks assume."""

from collections.abc import Iterator, Sequence

from renfort.layout import Layout
from renfort.materials import Concrete
from renfort.member import Member
from renfort.notes import Note
from renfort.options import Code
from renfort.rules.prestress import phrases
from renfort.rules.prestress.laminates import USUAL_LOSS
from renfort.rules.prestress.profiles import STRAND_MM, tendons_of
from renfort.rules.prestress.secondary import is_determinate, secondary

_MOST_MEAN_STRESS = 0.4  # of f_ck: past 0.6 f_cd, prestress weakens the struts (EN 1992-1-1 6.2.3)


def unknowns(member: Member, concrete: Concrete, codes: Sequence[Code]) -> Iterator[Note]:
    if "sia-166" in codes:
        yield from _laminate_unknowns(member)
    runs = [run for run in member.runs if tendons_of(run)]
    for run in runs:
        if secondary(member, run, concrete).source == "unknown":
            yield phrases.SECONDARY_UNKNOWN(count=len(run.spans) + 1)
            break
    for run in runs:
        force = sum(each.area_mm2 * each.stress_mpa for each in tendons_of(run))
        if force > _MOST_MEAN_STRESS * concrete.fck_mpa * run.section.area_mm2:
            yield phrases.TOO_MUCH_PRESTRESS()
    if runs and "v2c" in codes:
        if member.settings.prestress_class is None:
            yield phrases.CLASS_UNKNOWN()
        if member.kind == "slab" and any(t.bond == "pretensioned" for t in runs[0].tendons):
            yield phrases.PRECAST_SLAB()


def _laminate_unknowns(member: Member) -> Iterator[Note]:
    for layout in member.installed:
        if layout.role == "flexure" and layout.prestress_kn:
            if layout.anchor_resistance_kn is None:
                yield phrases.NO_ANCHOR()
            runs = (run for run in member.runs if run.direction in (None, layout.direction))
            if not all(is_determinate(member, run) for run in runs):
                yield phrases.RESTRAINED_LAMINATES()


def assumptions(member: Member, concrete: Concrete, codes: Sequence[Code]) -> Iterator[Note]:
    runs = [run for run in member.runs if tendons_of(run)]
    if not runs:
        return
    yield phrases.TENDONS()
    if not any(run.bars for run in runs):
        yield phrases.NO_BARS()
    for tendon in runs[0].tendons:
        if tendon.bond is None:
            yield phrases.GROUTED()
        if tendon.bond == "unbonded":
            yield phrases.UNBONDED()
        if tendon.bond == "pretensioned":
            yield phrases.STRANDS(diameter=tendon.diameter_mm or STRAND_MM)
        elif tendon.duct_mm is None and member.kind == "beam":
            yield phrases.NO_DUCT()
        if tendon.fp01k_mpa is None:
            yield phrases.PROOF_STRESS(fpk=tendon.fpk_mpa)
    for run in runs:
        source, moments = secondary(member, run, concrete)
        if source in ("stated", "calculated"):
            phrase = phrases.SECONDARY_STATED if source == "stated" else phrases.SECONDARY_COUNTED
            yield phrase(moment=round(float(max(moments, key=abs)) / 1e6, 1))
    if "v2c" in codes and (grade := member.settings.prestress_class):
        yield phrases.NEXT_CLASS(own=grade, next=min(grade + 1, 3))


def layout_notes(layouts: Sequence[Layout]) -> Iterator[Note]:
    for layout in layouts:
        if layout.product.form == "plate":
            yield phrases.STEEL_PLATES()
        if layout.prestress_kn:
            yield phrases.ANCHOR_FIXINGS()
            if layout.product.prestress_loss is None:
                yield phrases.LOSSES(percent=100 * USUAL_LOSS)
