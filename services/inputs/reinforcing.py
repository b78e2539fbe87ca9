"""Joins the bars that users state to those that the model shows."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise

from renfort import placing
from renfort.building import Element
from renfort.completeness import FACE_NAMES, face_of
from renfort.errors import InputError
from renfort.notation import Term
from renfort.notes import Note
from renfort.reinforcement import Bar, Direction, Face, Mat, Reinforcement, Tendon
from renfort.shapes import Section
from services.inputs import phrases
from services.inputs.keys import shown
from services.inputs.statements import PLACES, Value, Values

ASSUMED_COVER_MM = 30.0
ASSUMED_STIRRUP_MM = 8.0
FACES: tuple[Face, ...] = ("bottom", "top")


class MisfitError(InputError):
    """Stated bars that cannot be in this element."""

    def __init__(self, value: Value, element: Element, cause: str) -> None:
        name = f'the {element.kind} "{element.name}" {element.global_id}'.strip()
        super().__init__(
            f"{value.origin.place}: {value.key} = {shown(value.written)} on {name}: {cause}"
        )
        self.value = value


def filled_places(element: Element) -> set[str]:
    """The places in which the element has bars."""
    found = element.reinforcement
    places = {f"{mat.face}_{mat.direction}" for mat in found.mats}
    if found.stirrups:
        places.add("stirrups")
    if element.kind == "column" and found.bars:
        places.add("bars")
    if element.kind == "beam" and element.section:
        places |= {face_of(bar, element.section.height_mm) for bar in found.bars}
    return places


def reinforce(element: Element, values: Values) -> tuple[Reinforcement, list[Note]]:
    """The element's steel with each stated place filled anew, and what that assumes."""
    stated = {place: values[place] for place in PLACES.get(element.kind, ()) if place in values}
    section = element.section
    if not stated or section is None:
        return element.reinforcement, []
    filled = filled_places(element)
    notes = [
        phrases.BARS_REPLACED(key=value.key, value=shown(value.written), source=value.origin.source)
        for place, value in stated.items()
        if place in filled
    ]
    cover = element.settings.cover_mm or ASSUMED_COVER_MM
    if element.settings.cover_mm is None and _has_bars(stated):
        notes.append(phrases.COVER_ASSUMED(cover=cover))
    fill = _slab if element.kind == "slab" else _member
    found = fill(element, section, stated, cover, notes)
    none = [place for place in found.stated_none if place not in stated]
    none += [place for place, value in stated.items() if not value.content]
    if element.kind == "slab":
        none += [face for face in FACES if {f"{face}_x", f"{face}_y"} <= set(none)]
    return replace(found, stated_none=tuple(none)), notes


def _has_bars(stated: Values) -> bool:
    return any(value.content for place, value in stated.items() if place != "stirrups")


@contextmanager
def _fitting(value: Value, element: Element) -> Iterator[tuple[Term, ...]]:
    """Gives a value's terms, and blames that value for what cannot be placed."""
    terms: tuple[Term, ...] = value.content
    try:
        if element.steel and element.steel.ribbed and any(term.plain for term in terms):
            raise InputError(
                f"these are plain bars, but the steel {element.steel.name} is ribbed; "
                'state the weaker grade for the whole element, such as steel = "FeE235"'
            )
        if any(term.range_mm and term.range_mm[0] >= element.length_mm for term in terms):
            raise InputError(f"a zone starts beyond its length of {element.length_mm:.0f} mm")
        yield terms
    except InputError as error:
        raise MisfitError(value, element, str(error)) from None


def _member(
    element: Element, section: Section, stated: Values, cover_mm: float, notes: list[Note]
) -> Reinforcement:
    bars, stirrups = element.reinforcement.bars, element.reinforcement.stirrups
    if "stirrups" in stated:
        with _fitting(stated["stirrups"], element) as terms:
            stirrups = placing.stirrup_sets(terms, both_ways=element.kind == "column")
        stirrups = tuple(s for s in stirrups if not 0 < element.length_mm <= (s.start_mm or 0))
    inset = cover_mm + max((one.diameter_mm for one in stirrups), default=0.0)
    if not stirrups and "stirrups" not in stated and _has_bars(stated):
        inset += ASSUMED_STIRRUP_MM
        notes.append(phrases.STIRRUP_ASSUMED(diameter=ASSUMED_STIRRUP_MM))
    if "bars" in stated:
        with _fitting(stated["bars"], element) as terms:
            bars = placing.column_bars(section, terms, inset)
        if len(bars) > 4:
            notes.append(phrases.PERIMETER_ASSUMED(value=shown(stated["bars"].written)))
    for face in (face for face in FACES if face in stated):
        with _fitting(stated[face], element) as terms:
            placed = placing.beam_bars(section, face, terms, inset) if terms else ()
        bars = (*(bar for bar in bars if face_of(bar, section.height_mm) != face), *placed)
        notes += _layers_assumed(stated[face], placed)
    return replace(element.reinforcement, bars=bars, stirrups=stirrups)


def _layers_assumed(value: Value, bars: tuple[Bar, ...]) -> list[Note]:
    depths = sorted(bar.depth_mm for bar in bars)
    layers = 1 + sum(lower - upper > placing.LEAST_GAP_MM for upper, lower in pairwise(depths))
    if (layers == 1 and len(value.content) < 2) or any(term.layer for term in value.content):
        return []
    return [phrases.LAYERS_ASSUMED(key=value.key, value=shown(value.written), layers=layers)]


def _slab(
    element: Element, section: Section, stated: Values, cover_mm: float, notes: list[Note]
) -> Reinforcement:
    mats = [m for m in element.reinforcement.mats if f"{m.face}_{m.direction}" not in stated]
    for face in FACES:
        for direction in _from_the_face(element, section, stated, face):
            if (value := stated.get(f"{face}_{direction}")) is None:
                continue
            crossing = [mat for mat in mats if mat.face == face]
            inset = cover_mm + max((mat.diameter_mm or 0.0 for mat in crossing), default=0.0)
            with _fitting(value, element) as terms:
                mats += placing.slab_mats(section.height_mm, face, direction, terms, inset)
                _require_apart(mats)
            if crossing and terms:
                outer = crossing[0].direction
                notes.append(phrases.OUTER_LAYER_ASSUMED(face=FACE_NAMES[face], direction=outer))
    return replace(element.reinforcement, mats=tuple(mats))


def _from_the_face(
    element: Element, section: Section, stated: Values, face: Face
) -> list[Direction]:
    """The main bars lie outermost: the spanning ones, the heavier, or those of the short side."""

    def importance(direction: Direction) -> tuple[bool, float, float]:
        value = stated.get(f"{face}_{direction}")
        terms: tuple[Term, ...] = value.content if value else ()
        area = sum(term.bar_area_mm2 / (term.spacing_mm or 1.0) for term in terms)
        extent = element.length_mm if direction == "x" else section.width_mm
        return element.analysis.one_way == direction, area, -round(extent)

    directions: list[Direction] = ["x", "y"]
    return sorted(directions, key=importance, reverse=True)


def _require_apart(mats: list[Mat]) -> None:
    depths = {f: [m.depth_mm for m in mats if m.face == f and m.region is None] for f in FACES}
    if depths["top"] and depths["bottom"] and max(depths["top"]) > min(depths["bottom"]):
        raise InputError("the top bars would lie below the bottom ones; correct them or the cover")


def check_tendon(tendon: Tendon, section: Section, kind: str, place: str) -> None:
    for depth in (tendon.depth_mm, tendon.end_depth_mm, tendon.support_depth_mm):
        if depth is not None and not 0 < depth < section.height_mm:
            raise InputError(
                f"{place}: a depth of {depth:g} mm lies outside a section "
                f"{section.height_mm:.0f} mm high; depths run down from the top face"
            )
    if not 0 < tendon.area_mm2 < 0.1 * section.area_mm2:
        raise InputError(f"{place}: area_mm2 should be above 0 and under a tenth of the section")
    if not 0 < tendon.stress_mpa < (tendon.fp01k_mpa or tendon.fpk_mpa) <= tendon.fpk_mpa <= 2500:
        raise InputError(f"{place}: give 0 < stress_mpa < fp01k_mpa ≤ fpk_mpa ≤ 2500")
    if not 150_000 <= tendon.modulus_mpa <= 220_000:
        raise InputError(f"{place}: modulus_mpa should be from 150000 to 220000")
    if tendon.direction and kind != "slab":
        raise InputError(f"{place}: direction applies to a slab only; leave it out")
    strand = tendon.bond == "pretensioned"
    if tendon.diameter_mm is not None and not (strand and 4 <= tendon.diameter_mm <= 18):
        raise InputError(f'{place}: diameter_mm is from 4 to 18, with bond = "pretensioned" only')
    if tendon.duct_mm is not None and (strand or not 0 < tendon.duct_mm < section.width_mm):
        raise InputError(
            f"{place}: duct_mm is less than the width, and not for pretensioned strands"
        )
