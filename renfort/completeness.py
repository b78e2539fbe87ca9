"""What an element lacks before it can be assessed, as far as that shows without any analysis."""

import re
from collections.abc import Iterator

from renfort.building import Element
from renfort.notes import Note, Phrase, unique
from renfort.reinforcement import Bar, Face

_PRECAST = re.compile("pre.?cast|pr[eé].?fab|fertigteil|pr[eé].?moldad|预制", re.IGNORECASE)

FOUNDATION = Phrase(
    "foundation",
    "This is a footing or another foundation in the ground, which is not assessed. The reactions "
    "give the loads that reach it.",
    "Il s'agit d'une semelle ou d'une autre fondation, qui n'est pas vérifiée. Les réactions "
    "donnent les charges qu'elle reçoit.",
)
ON_GROUND = Phrase(
    "on_ground",
    "It lies on the ground, so it is a support and is not assessed. If it spans, state "
    "`on_ground = false`.",
    "L'élément repose sur le sol : c'est un appui, qui n'est pas vérifié. S'il est porté, "
    "indiquez `on_ground = false`.",
)
NOT_STRUCTURAL = Phrase(
    "not_structural",
    "This is a covering or a fitting, not a structural member: only its weight is counted. If it "
    "carries load, state its `concrete` and `load_bearing = true`.",
    "Il s'agit d'une couverture ou d'un accessoire, non d'un élément porteur : seul son poids est "
    "compté. S'il est porteur, indiquez son `concrete` et `load_bearing = true`.",
)
NOT_CONCRETE = Phrase(
    "not_concrete",
    "It is not made of concrete ({material}), so it is not assessed.",
    "L'élément n'est pas en béton ({material}) : il n'est pas vérifié.",
)
NO_SECTION = Phrase(
    "section_unknown",
    "No cross-section could be read from its body. Export it again as a plain solid.",
    "Aucune section n'a pu être lue dans sa géométrie. Réexportez-le sous forme de solide simple.",
)
NO_GRADE = Phrase(
    "concrete_unknown",
    'The concrete grade is unknown. State it, for example `concrete = "C25/30"`.',
    'La classe du béton est inconnue. Indiquez-la, par exemple `concrete = "C25/30"`.',
)
NO_STEEL = Phrase(
    "steel_unknown",
    'The grade of the bars is unknown. State it, for example `steel = "B500B"`.',
    'La nuance des armatures est inconnue. Indiquez-la, par exemple `steel = "B500B"`.',
)
NO_BARS = Phrase(
    "bars_unknown",
    "No longitudinal bars are known. Survey them and state them, for example `{example}`.",
    "Aucune armature longitudinale n'est connue. Relevez-les et indiquez-les, par exemple "
    "`{example}`.",
)
BARE_FACE = Phrase(
    "tension_face_bare",
    "No {face} bars are known where that face is in tension. State them with `{key}`, or state "
    '`{key} = "none"`.',
    "Aucune armature {face} n'est connue là où cette face est tendue. Indiquez-les avec `{key}`, "
    'ou indiquez `{key} = "none"`.',
)
NO_STIRRUPS = Phrase(
    "stirrups_unknown",
    'No stirrups are known. State them, for example `stirrups = "HA8/200"`, or state '
    '`stirrups = "none"`.',
    'Aucun cadre n\'est connu. Indiquez-les, par exemple `stirrups = "HA8/200"`, ou indiquez '
    '`stirrups = "none"`.',
)
NO_TENDON_DATA = Phrase(
    "tendons_unknown",
    "The model shows tendons, but not their force. State their area, depth and stress after "
    "losses with `tendons`.",
    "La maquette contient des câbles de précontrainte, mais pas leur tension. Indiquez leur "
    "section, leur position et leur contrainte après pertes avec `tendons`.",
)

FACE_NAMES = {
    "bottom": Note("bottom", "bottom", "inférieure"),
    "top": Note("top", "top", "supérieure"),
}
BAR_EXAMPLES = {
    "beam": 'bottom = "3HA20"',
    "slab": 'bottom = "HA10/150"',
    "column": 'bars = "8HA16"',
}


def missing(element: Element) -> tuple[Note, ...]:
    """Everything that keeps an element from a verdict, each with the key that supplies it."""
    return unique((*missing_data(element), *_bare_bottom(element)))


def missing_data(element: Element) -> tuple[Note, ...]:
    """The same, but for bare faces: the analysis knows better which faces are in tension."""
    if reason := out_of_scope(element):
        return (reason,)
    return tuple(_gaps(element))


def out_of_scope(element: Element) -> Note | None:
    """Why no survey would make the element assessable."""
    if element.analysis.on_ground and element.kind != "column":
        return ON_GROUND()
    if is_foundation(element):
        return ON_GROUND() if _is_floor(element) else FOUNDATION()
    if element.material not in ("concrete", "unknown"):
        return NOT_CONCRETE(material=element.material_name or element.material)
    return NOT_STRUCTURAL() if is_covering(element) else None


def is_covering(element: Element) -> bool:
    """Whether it only weighs. An exporter sets "load-bearing" blindly; a user does not."""
    bearing = element.analysis.load_bearing
    if element.use in ("covering", "hardware"):
        return not (bearing and element.material == "concrete")
    return bearing is False and element.stated.get("load_bearing") is not False


def is_foundation(element: Element) -> bool:
    spans = element.analysis.on_ground is False
    return element.kind == "footing" or (element.use == "foundation" and not spans)


def bars_known(element: Element) -> bool:
    """Whether anything at all is known of the longitudinal steel, if only that there is none."""
    steel = element.reinforcement
    stated = set(steel.stated_none) - {"stirrups"}
    return bool(steel.bars or steel.mats or steel.tendons or stated)


def is_precast(element: Element) -> bool:
    """By its own name, its type's or its material's."""
    return any(map(_PRECAST.search, (element.name, element.type_name, element.material_name)))


def face_of(bar: Bar, height_mm: float) -> Face:
    return "bottom" if bar.depth_mm > height_mm / 2 else "top"


def stated_bare(element: Element, face: Face, direction: str | None = None) -> bool:
    """Whether the user has said that a face has no bars."""
    return bool({face, f"{face}_{direction}", "bars"} & set(element.reinforcement.stated_none))


def bare_face(face: Face, direction: str | None = None) -> Note:
    return BARE_FACE(face=FACE_NAMES[face], key=f"{face}_{direction}" if direction else face)


def stirrups_known(element: Element) -> bool:
    return bool(element.reinforcement.stirrups) or "stirrups" in element.reinforcement.stated_none


def _is_floor(element: Element) -> bool:
    """Whether a slab is too wide for its thickness to be a pad or a strip footing."""
    section = element.section
    if element.kind != "slab" or section is None:
        return False
    return min(element.length_mm, section.width_mm) > 13 * section.height_mm


def _gaps(element: Element) -> Iterator[Note]:
    if element.section is None and not element.reasons:
        yield NO_SECTION()
    if element.concrete is None:
        yield NO_GRADE()
    if element.steel is None:
        yield NO_STEEL()
    if not bars_known(element) and element.kind in BAR_EXAMPLES:
        yield NO_BARS(example=BAR_EXAMPLES[element.kind])
    if element.kind == "beam" and not stirrups_known(element):
        yield NO_STIRRUPS()
    if element.reinforcement.tendons_modelled and not element.reinforcement.tendons:
        yield NO_TENDON_DATA()


def _bare_bottom(element: Element) -> Iterator[Note]:
    steel = element.reinforcement
    if out_of_scope(element) or not bars_known(element) or steel.tendons or not element.section:
        return
    if element.kind == "beam" and not stated_bare(element, "bottom"):
        height = element.section.height_mm
        if all(face_of(bar, height) == "top" for bar in steel.bars):
            yield bare_face("bottom")
    if element.kind == "slab":
        covered = {mat.direction for mat in steel.mats if mat.face == "bottom"}
        for direction in element.analysis.one_way or "xy":
            if direction not in covered and not stated_bare(element, "bottom", direction):
                yield bare_face("bottom", direction)
