"""Members and layouts in an engineer's shorthand."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from renfort.layout import Layout
from renfort.member import Member
from renfort.options import Options
from renfort.results import Verdict
from renfort.shapes import Section
from services.report.wording import Wording

Fact = tuple[str, str]


def section_size(member: Member, wording: Wording) -> str:
    section = member.section
    if section is None:
        return ""
    height = wording.plain(section.height_mm, 0)
    if member.kind == "slab":
        return wording.say("thickness", height=height)
    width = wording.plain(section.width_mm, 0)
    if section.shape == "circle":
        return f"Ø{width}"
    return f"{_shape_mark(section)}{width} × {height}"


def _shape_mark(section: Section) -> str:
    return {"tee": "T ", "ell": "L ", "polygon": "⬠ "}.get(section.shape, "")


def layout_size(layout: Layout, wording: Wording) -> str:
    """Such as "3 × 80×1.2" or "12 × 300×0.48, 2 layers"."""
    size = f"{wording.plain(layout.width_mm, 0)}×{wording.plain(layout.thickness_mm)}"
    count = layout.count or len(layout.offsets_mm)
    layers = f", {wording.say('layers', count=layout.layers)}" if layout.layers > 1 else ""
    return f"{count} × {size}{layers}" if count else f"{size}{layers}"


def layout_placing(layout: Layout, wording: Wording) -> str:
    names = {"face": layout.face, "scheme": layout.scheme}
    parts = [wording.term(group, key) for group, key in names.items() if key]
    if layout.mounting == "slotted":
        parts.append(wording.term("mounting", layout.mounting).lower())
    if layout.direction:
        parts.append(wording.say("along", direction=layout.direction))
    if layout.spacing_mm and not layout.face and layout.spacing_mm == layout.width_mm:
        parts.append(wording.say("continuous"))
    elif layout.spacing_mm and layout.count != 1:
        parts.append(wording.say("spacing", value=wording.plain(layout.spacing_mm, 0)))
    if layout.direction and layout.offsets_mm:
        ends = sorted({min(layout.offsets_mm), max(layout.offsets_mm)})
        across = "\u00a0…\u00a0".join(wording.number(offset / 1000, 2) for offset in ends)
        parts.append(f"{'y' if layout.direction == 'x' else 'x'}\u00a0=\u00a0{across}\u00a0m")
    measures = {
        "bonded_height": layout.height_mm,
        "angle": layout.angle_deg if layout.angle_deg != 90 else None,
        "corner_radius": layout.corner_radius_mm,
        "overlap": layout.overlap_mm,
        "prestress": layout.prestress_kn,
    }
    parts += [wording.say(key, value=wording.plain(v, 0)) for key, v in measures.items() if v]
    flags = {"helix": layout.helix, "anchored": layout.anchored, "shared": layout.counted_with}
    return ", ".join(parts + [wording.say(key) for key, given in flags.items() if given])


def strengthening_summary(layouts: Sequence[Layout], wording: Wording) -> str:
    """For each purpose its one size, or the number of zones where they differ."""
    parts = []
    for role in dict.fromkeys(layout.role for layout in layouts):
        sizes = [layout_size(layout, wording) for layout in layouts if layout.role == role]
        detail = sizes[0] if len(sizes) == 1 else wording.say("zones", count=len(sizes))
        parts.append(f"{wording.term('role', role)} {detail}".replace(" × ", "\u00a0×\u00a0"))
    return " + ".join(parts)


def steel_needed(verdict: Verdict, wording: Wording) -> list[Fact]:
    facts = []
    for key, area in verdict.required_steel.items():
        place, _, per_metre = key.partition("_mm2")
        unit = "mm²/m" if per_metre else "mm²"
        facts.append((wording.term("steel", place), f"{wording.number(area)} {unit}"))
    return facts


def member_facts(
    member: Member, options: Options, verdict: Verdict, wording: Wording
) -> list[Fact]:
    facts = [*_geometry(member, wording), *_materials(member, wording)]
    facts.append(("rules", ", ".join(wording.term("code", code) for code in options.codes)))
    if member.force_source:
        facts.append(("force_source", wording.term("force_source", member.force_source)))
    facts += _forces(member, verdict, wording)
    return [(wording.say(key), text) for key, text in facts]


def _geometry(member: Member, wording: Wording) -> Iterator[Fact]:
    if member.section:
        yield "section", f"{section_size(member, wording)} mm"
    if member.kind == "slab":
        return
    if member.length_mm:
        yield "length", f"{wording.number(member.length_mm / 1000, 2)} m"
    spans = member.runs[0].spans if member.runs else ()
    lengths = [wording.number((s.end.position_mm - s.start.position_mm) / 1000, 2) for s in spans]
    if lengths and member.kind == "beam":
        yield "spans", f"{' + '.join(lengths)} m"


def _materials(member: Member, wording: Wording) -> Iterator[Fact]:
    def strength(name: str, symbol: str, value: float) -> str:
        stated = f"{symbol} = {wording.plain(value, 1)} MPa"
        return f"{name}, {stated}" if name[:1].isalpha() else stated

    concrete, steel, settings = member.concrete, member.steel, member.settings
    unknown = wording.say("unknown")
    yield "concrete", strength(concrete.name, "fck", concrete.fck_mpa) if concrete else unknown
    yield "steel", strength(steel.name, "fyk", steel.fyk_mpa) if steel else unknown
    if settings.cover_mm:
        yield "cover", f"{wording.plain(settings.cover_mm, 0)} mm"
    if settings.pull_off_mpa:
        yield "pull_off", f"{wording.plain(fmean(settings.pull_off_mpa), 2)} MPa"
    if settings.corrosion_loss:
        yield "corrosion", f"{wording.plain(100 * settings.corrosion_loss, 1)} %"


def _forces(member: Member, verdict: Verdict, wording: Wording) -> Iterator[Fact]:
    if not (envelope := verdict.envelope):
        return
    per = "/m" if member.kind == "slab" else ""
    moments = envelope.moment_min_knm, envelope.moment_max_knm
    if any(moments):
        yield "moment_range", f"{' … '.join(wording.number(m, 1) for m in moments)} kNm{per}"
    if envelope.shear_max_kn:
        yield "shear_max", f"{wording.number(envelope.shear_max_kn, 1)} kN{per}"
    if member.kind == "column" or abs(envelope.axial_max_kn) >= 0.05:
        yield "axial_max", f"{wording.number(envelope.axial_max_kn, 1)} kN{per}"
