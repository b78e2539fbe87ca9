"""Bars as engineers write them: `3HA20 + 2HA12`, `Ø10@150`, `HA8 e=20cm 4 legs`, `ST25C`.

A notation is a sum of terms. Each term may be followed by its legs, its layer and its zone.
"""

import re
import unicodedata
from dataclasses import dataclass, replace
from math import pi
from typing import Any

from renfort.errors import InputError
from renfort.reinforcement import Extent

DIAMETER_RANGE_MM = (3.0, 57.0)
SPACING_RANGE_MM = (20.0, 1000.0)
LEAST_BARE_SPACING_MM = 50.0  # below this, a spacing with no unit may well be in centimetres

# French standard welded meshes (ADETS): diameter and spacing of the main, then the cross wires.
MESHES = {
    "st10": ((5.5, 200), (5.5, 200)),
    "st20": ((6, 150), (7, 300)),
    "st25": ((7, 150), (7, 300)),
    "st30": ((6, 100), (7, 300)),
    "st35": ((7, 100), (7, 300)),
    "st50": ((8, 100), (8, 300)),
    "st60": ((9, 100), (9, 250)),
    "st15c": ((6, 200), (6, 200)),
    "st25c": ((7, 150), (7, 150)),
    "st25cs": ((7, 150), (7, 150)),
    "st40c": ((7, 100), (7, 100)),
    "st50c": ((8, 100), (8, 100)),
    "st65c": ((9, 100), (9, 100)),
}

_MM_PER = {"mm": 1.0, "cm": 10.0, "m": 1000.0}
_NUMBER = r"\d+(?:\.\d+)?"
_NONE = {"none", "aucun", "aucune", "neant", "sans"}
_PLAIN_MARKS = {"rl", "r", "dx"}
_BARS = re.compile(
    r"(?:(?P<count>\d+) ?[x*-]? ?)?"
    rf"(?P<mark>ha ?ø|ha|rl|dx|phi|dia|fi|[øtdhynbr]) ?(?P<diameter>{_NUMBER})(?: ?mm)?"
    rf"(?: ?(?:[/@-]|c/c?|(?:/ ?)?(?:esp|st|e|s)\.? ?=?|every|at|tous les) ?(?P<spacing>{_NUMBER})"
    r" ?(?P<unit>mm|cm|m)?(?: ?c/c)?| ?(?P<per_metre>/ ?ml?|p\.?m\.?|per m|par m))?"
)
_LEGS = re.compile(r"(?<![\w./@=-])(\d+) ?-?(?:legs?|brins?)\b")
_HOOPS = re.compile(r"^(\d+)? ?(?:cadres?|links?|hoops?|stirrups?)\b")
_LAYER = re.compile(r"\b(?:layer|lit) ?(\d)\b|\b(\d) ?(?:st|nd|rd|th|er|eme|e) (?:layer|lit)\b")
_RANGE = re.compile(
    rf"\b(?:from|de) (-?{_NUMBER}) ?(mm|cm|m)? (?:to|a) ({_NUMBER}) ?(mm|cm|m)?(?!\w)"
)
_ZONES: dict[Extent, re.Pattern[str]] = {
    "support": re.compile(
        r"\b(?:(?:over|at|near|on|sur|aux?|en) )?(?:the |les )?"
        r"(?:supports?|appuis?|chapeaux?|ends)\b"
    ),
    "span": re.compile(r"\b(?:(?:in|at|en) )?(?:the )?(?:(?:mid-?)?spans?|travees?)\b"),
    "all": re.compile(r"\b(?:throughout|continuous|filante?s?)\b"),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Term:
    """Like bars: so many of them, or so far apart."""

    diameter_mm: float
    count: int | None = None
    spacing_mm: float | None = None
    legs: int | None = None
    layer: int | None = None  # 1 is nearest the face
    plain: bool = False
    extent: Extent = "all"
    range_mm: tuple[float, float] | None = None
    cross_wires: tuple[float, float] | None = None  # of a welded mesh: diameter and spacing

    @property
    def bar_area_mm2(self) -> float:
        return pi * self.diameter_mm**2 / 4

    @property
    def crosswise(self) -> "Term | None":
        """What a welded mesh gives in the other direction."""
        if self.cross_wires is None:
            return None
        diameter, spacing = self.cross_wires
        return replace(self, diameter_mm=diameter, spacing_mm=spacing)


def parse_bars(written: str) -> tuple[Term, ...]:
    """The terms of a notation; none for "none". Raises `InputError` with the cause and the cure."""
    text = _normalised(written)
    if text in _NONE:
        return ()
    parts = re.split(r"[+;&]|,(?= ?\d* ?(?:ha|st|[øtdh]) ?\d)| and | et ", text)
    return tuple(_term(part.strip()) for part in parts)


def _normalised(written: str) -> str:
    """Lower case, without accents, with one sign for a diameter and decimal points."""
    text = re.sub(r"[\r\n]+(?=\s*[^\s+])", "+", written.strip())
    text = re.sub(r"\+\s*\+", "+", text)
    text = unicodedata.normalize("NFKD", text.lower().replace("%%c", "ø"))
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    text = re.sub("[⌀∅φϕф]", "ø", text).replace("×", "x")
    text = re.sub(r"(?<=\d),(?=\d+(?!\d| ?(?:ha|[øtdh]) ?\d| ?legs?| ?brins?))", ".", text)
    return " ".join(re.sub("[–—−]", "-", text).split())


def _term(part: str) -> Term:
    text, details = _details(part)
    mesh = re.sub(r"^ts|[ -]", "", text)
    if mesh in MESHES:
        (diameter, spacing), cross = MESHES[mesh]
        return Term(
            diameter_mm=float(diameter),
            spacing_mm=float(spacing),
            cross_wires=(float(cross[0]), float(cross[1])),
            **details,
        )
    found = _BARS.fullmatch(text)
    if found is None:
        raise InputError(_not_understood(part, mesh))
    diameter = float(found["diameter"])
    _require_within(diameter, DIAMETER_RANGE_MM, "diameter")
    count, spacing_mm = _amount(found)
    if spacing_mm is not None:
        _require_within(spacing_mm, SPACING_RANGE_MM, "spacing")
        if spacing_mm < 1.5 * diameter:
            raise InputError(f"bars of {diameter:g} mm cannot lie {spacing_mm:g} mm apart")
    plain = found["mark"] in _PLAIN_MARKS
    return Term(diameter_mm=diameter, count=count, spacing_mm=spacing_mm, plain=plain, **details)


def _details(part: str) -> tuple[str, dict[str, Any]]:
    """Lifts the legs, the layer and the zone out of a term."""
    text = " ".join(re.sub(r"[()\[\],:]", " ", part).split())
    details: dict[str, Any] = {}
    if found := _HOOPS.search(text):
        text = text[found.end() :]
        details["legs"] = 2 * int(found[1] or 1)
    if found := _LEGS.search(text):
        text = text.replace(found[0], " ", 1)
        details["legs"] = int(found[1])
    if found := _LAYER.search(text):
        text = text.replace(found[0], " ", 1)
        details["layer"] = int(found[1] or found[2])
    if found := _RANGE.search(text):
        text = text.replace(found[0], " ", 1)
        details["range_mm"] = _range(found)
    for extent, pattern in _ZONES.items():
        if not {"extent", "range_mm"} & details.keys() and (found := pattern.search(text)):
            text = text.replace(found[0], " ", 1)
            details["extent"] = extent
    if not 1 <= details.get("legs", 1) <= 20 or not 1 <= details.get("layer", 1) <= 4:
        raise InputError("give from 1 to 20 legs, and a layer from 1 to 4")
    return " ".join(text.split()), details


def _range(found: re.Match[str]) -> tuple[float, float]:
    start = float(found[1]) * _MM_PER[found[2] or found[4] or "mm"]
    end = float(found[3]) * _MM_PER[found[4] or found[2] or "mm"]
    if end - start < 100:
        raise InputError(
            f'"{found[0]}" is shorter than 100 mm; write "from 0 to 1500" or "from 0 to 1.5 m"'
        )
    return start, end


def _amount(found: re.Match[str]) -> tuple[int | None, float | None]:
    """A term's count, or its spacing."""
    count = int(found["count"]) if found["count"] else None
    bar = f"HA{found['diameter']}"
    if count is not None and not 1 <= count <= 200:
        raise InputError('give from 1 to 200 bars, or "none"')
    if found["spacing"] is None:
        if count is None:
            raise InputError(f'give a count, as in "3{bar}", or a spacing, as in "{bar}/200"')
        return (None, 1000 / count) if found["per_metre"] else (count, None)
    spacing = float(found["spacing"])
    if found["unit"] is None and 0 < spacing < LEAST_BARE_SPACING_MM:
        unit = "m" if spacing < 1 else "cm"
        raise InputError(
            f"a spacing of {spacing:g} with no unit is ambiguous; write "
            f'"{bar}/{spacing:g}{unit}" or "{bar}/{spacing * _MM_PER[unit]:g}"'
        )
    spacing *= _MM_PER[found["unit"] or "mm"]
    if count not in (None, 1):
        raise InputError(
            f"a count with a spacing is ambiguous ({count} legs, hoops or bars in all); "
            f'write "{bar}/{spacing:g}", and for stirrups the legs, as in '
            f'"{bar}/{spacing:g} 4 legs"'
        )
    return None, spacing


def _not_understood(part: str, mesh: str) -> str:
    if re.fullmatch(r"st\d+\w*", mesh):
        names = ", ".join(name.upper() for name in MESHES)
        return f'this mesh is not one of {names}; write its wires, as in "HA7/150"'
    if "#" in part:
        return '"#" is ambiguous (a US bar size, or a mesh); give millimetres, as in "4d16"'
    return (
        f'"{part}" is not understood; write bars as "3HA20 + 2HA12", "HA10/150", '
        '"HA8/200 4 legs", "2HA16 over supports", "ST25C" or "none"'
    )


def _require_within(size_mm: float, limits: tuple[float, float], what: str) -> None:
    if not limits[0] <= size_mm <= limits[1]:
        raise InputError(
            f"a {what} of {size_mm:g} mm is not possible; "
            f"give one from {limits[0]:g} to {limits[1]:g} mm"
        )
