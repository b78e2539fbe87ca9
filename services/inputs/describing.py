"""Sections and bars in a few words, for the survey workbook and for `inspect`."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import TypeVar

from renfort.building import Element
from renfort.completeness import face_of
from renfort.reinforcement import Bar, Mat, Stirrups

Spaced = TypeVar("Spaced", Mat, Stirrups)

MODELLED = "(model)"  # ends a survey cell that only describes the modelled bars


def section_text(element: Element) -> str:
    section = element.section
    if section is None:
        return ""
    if element.kind == "slab":
        return f"{section.height_mm:.0f} thick"
    if section.shape == "circle":
        return f"Ø{section.width_mm:.0f}"
    size = f"{section.width_mm:.0f} x {section.height_mm:.0f}"
    return size if section.shape == "rectangle" else f"{size} {section.shape}"


def bars_text(element: Element) -> dict[str, str]:
    """The bars of each place in notation: those at mid-length, and the widest spacing."""
    steel = element.reinforcement
    places: dict[str, list[Bar]] = defaultdict(list)
    for bar in steel.bars:
        beam = element.kind == "beam" and element.section
        places[face_of(bar, beam.height_mm) if beam else "bars"].append(bar)
    texts = {place: _counted(bars, element.length_mm / 2) for place, bars in sorted(places.items())}
    mats: dict[str, list[Mat]] = defaultdict(list)
    for mat in steel.mats:
        mats[f"{mat.face}_{mat.direction}"].append(mat)
    texts |= {place: _spaced(found) for place, found in sorted(mats.items())}
    if steel.stirrups:
        texts["stirrups"] = _spaced(steel.stirrups)
    return texts


def modelled_bars(element: Element) -> dict[str, str]:
    return {place: f"{text} {MODELLED}" for place, text in bars_text(element).items()}


def _counted(bars: list[Bar], position_mm: float) -> str:
    there = [
        bar
        for bar in bars
        if (bar.start_mm is None or bar.start_mm <= position_mm)
        and (bar.end_mm is None or bar.end_mm > position_mm)
    ]
    counts = Counter(round(bar.diameter_mm or 0.0, 1) for bar in there)
    terms = [f"{counts[size]}Ø{size:g}" for size in sorted(counts, reverse=True)]
    return " + ".join(terms) or "part of the length"


def _spaced(sets: Iterable[Spaced]) -> str:
    widest = max(sets, key=lambda one: one.spacing_mm or 0.0)
    if isinstance(widest, Mat) and not (widest.diameter_mm and widest.spacing_mm):
        return f"{widest.area_mm2_m:.0f} mm²/m"
    legs = f" {widest.legs} legs" if isinstance(widest, Stirrups) and widest.legs != 2 else ""
    return f"Ø{round(widest.diameter_mm or 0.0, 1):g}/{widest.spacing_mm:.0f}{legs}"
