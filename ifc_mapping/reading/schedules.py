"""Reinforcement that a model states in IFC's standard properties instead of drawing it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import pi

from ifcopenshell import entity_instance

from ifc_mapping.reading import grade_names, phrases
from ifc_mapping.reading.centrelines import DIAMETER_RANGE_MM
from ifc_mapping.reading.nesting import FAULTS
from ifc_mapping.reading.properties import Properties, PropertySet, plain
from ifc_mapping.reading.stated import Statement
from ifc_mapping.reading.units import Units
from renfort.building import Element
from renfort.reinforcement import Bar

DEFINITION = "IfcReinforcementDefinitionProperties"
PITCH_SETS = "Pset_ReinforcementBarPitchOf"
LINK_ROLES = ("SHEAR", "LIGATURE", "RING")
DIAMETER = re.compile(r"(?<![a-z])(?:ha|[øφ⌀dth]) ?(\d{1,2}(?:\.\d)?)(?!\d)", re.IGNORECASE)
BANDS = ("outside", "insidecenter", "insideend")


@dataclass(frozen=True, slots=True, kw_only=True)
class Entry:
    """One IfcReinforcementBarProperties, in millimetres."""

    link: bool
    start: float
    end: float
    count: int | None
    diameter: float | None
    area: float | None
    depth: float | None
    grade: str


def with_schedule(
    element: Element,
    definitions: Sequence[entity_instance],
    sets: Sequence[PropertySet],
    properties: Properties,
) -> Element:
    """Modelled bars and Renfort's own input properties win over these."""
    schedules = [each for each in definitions if each.is_a() == DEFINITION]
    pitches = [each for each in sets if each.name.startswith(PITCH_SETS)]
    if element.section is None or not (schedules or pitches):
        return element
    try:
        entries = [entry for each in schedules for entry in _entries(each, properties.units)]
    except FAULTS:
        entries = []
    stated, sources = dict(element.stated), dict(element.sources)
    for key, value, source in _statements(element, entries, pitches, properties):
        stated.setdefault(key, value)
        sources.setdefault(key, source)
    steel = element.reinforcement
    if element.kind == "beam" and not steel.bars and (bars := _bars(element, entries)):
        steel = replace(steel, bars=bars)
        sources["reinforcement"] = phrases.FROM_PROPERTY(place=DEFINITION)
    return replace(element, reinforcement=steel, stated=stated, sources=sources)


def _entries(schedule: entity_instance, units: Units) -> Iterator[Entry]:
    scale = units.length_mm
    for section in schedule.ReinforcementSectionDefinitions:
        if section.ReinforcementRole not in ("MAIN", "NOTDEFINED", *LINK_ROLES):
            continue
        for bars in section.CrossSectionReinforcementDefinitions:
            diameter = (bars.NominalBarDiameter or 0) * scale
            yield Entry(
                link=section.ReinforcementRole in LINK_ROLES,
                start=section.LongitudinalStartPosition * scale,
                end=section.LongitudinalEndPosition * scale,
                count=int(bars.BarCount) if bars.BarCount else None,
                diameter=round(diameter, 1) if _is_diameter(diameter) else None,
                area=(bars.TotalCrossSectionArea or 0) * units.scale("AREAUNIT") or None,
                depth=(bars.EffectiveDepth or 0) * scale or None,
                grade=bars.SteelGrade or "",
            )


def _is_diameter(length_mm: float) -> bool:
    return DIAMETER_RANGE_MM[0] <= length_mm <= DIAMETER_RANGE_MM[1]


def _bars(beam: Element, entries: Sequence[Entry]) -> tuple[Bar, ...]:
    """Areas are often in the wrong unit, so count and diameter come first."""
    assert beam.section is not None
    bars = []
    for entry in entries:
        area = entry.area or 0.0
        if entry.count and entry.diameter:
            area = entry.count * pi * entry.diameter**2 / 4
        plausible = 10 < area < 0.08 * beam.section.area_mm2
        if (
            plausible
            and not entry.link
            and entry.depth
            and 0 < entry.depth < beam.section.height_mm
        ):
            # A range over the whole member says nothing of how the bars are anchored.
            start = entry.start if entry.start > 1 else None
            end = entry.end if entry.start < entry.end < beam.length_mm - 1 else None
            bar = Bar(area_mm2=area, diameter_mm=entry.diameter, depth_mm=entry.depth)
            bars.append(replace(bar, start_mm=start, end_mm=end))
    return tuple(bars)


def _statements(
    element: Element,
    entries: Sequence[Entry],
    pitches: Sequence[PropertySet],
    properties: Properties,
) -> Iterator[Statement]:
    source = phrases.FROM_PROPERTY(place=DEFINITION)
    grades = [grade_names.steel_in(entry.grade) for entry in entries]
    if grades and all(grades):
        yield "steel", min(grade for grade in grades if grade)[1], source
    main = [each for each in entries if not each.link and each.diameter]
    through = [x for x in main if x.count and x.end - x.start >= 0.9 * element.length_mm]
    if element.kind == "column" and through:
        yield "bars", " + ".join(f"{each.count}Ø{each.diameter:g}" for each in through), source
    links = [each for each in entries if each.link and each.diameter]
    sized = main if element.kind == "slab" else links
    texts = [str(each.value) for each in properties.find(pitches, "description", "reference")]
    diameters = [float(found) for text in texts for found in DIAMETER.findall(text)]
    diameter = min(diameters or [each.diameter or 0.0 for each in sized], default=0.0)
    for key, names in _pitch_names(element).items() if _is_diameter(diameter) else ():
        # Where bands differ, the widest pitch is taken for all.
        found = [
            x for x in properties.find(pitches, *names) if isinstance(x.value, float) and x.value
        ]
        if widest := max(found, key=lambda each: each.value, default=None):
            yield (
                key,
                f"Ø{diameter:g}/{widest.value:.0f} mm",
                phrases.FROM_PROPERTY(place=widest.place),
            )
    counted = [each for each in links if each.count and each.count > 2 and each.end > each.start]
    if element.kind != "slab" and counted:
        yield "stirrups", " + ".join(map(_link_text, counted)), source


def _link_text(entry: Entry) -> str:
    spacing = (entry.end - entry.start) / ((entry.count or 2) - 1)
    return f"Ø{entry.diameter:g}/{spacing:.0f} mm from {entry.start:.0f} mm to {entry.end:.0f} mm"


def _pitch_names(element: Element) -> dict[str, list[str]]:
    if element.kind != "slab":
        return {"stirrups": [plain("StirrupBarPitch"), plain("HoopBarPitch")]}
    assert element.section is not None
    long_is_x = element.length_mm >= element.section.width_mm
    ways = {"long": "x", "short": "y"} if long_is_x else {"long": "y", "short": "x"}
    return {
        f"{face}_{axis}": [f"{way}{band}{word}barpitch" for band in BANDS]
        for way, axis in ways.items()
        for face, word in (("top", "top"), ("bottom", "lower"))
    }
