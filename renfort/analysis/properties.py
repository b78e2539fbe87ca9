"""The weight and stiffness that the analysis gives to materials and sections."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from renfort.building import Element, Material
from renfort.completeness import bars_known
from renfort.shapes import Section

# EN 1991-1-1 annex A. What is not named is taken as heavy as reinforced concrete.
UNIT_WEIGHTS_KN_M3: dict[Material, float] = {
    "concrete": 25.0,
    "steel": 78.5,
    "timber": 5.0,
    "masonry": 18.0,
    "other": 18.0,
    "unknown": 25.0,
}
MODULI_MPA: dict[Material, float] = {
    "concrete": 30_000.0,
    "steel": 210_000.0,
    "timber": 11_000.0,
    "masonry": 5_000.0,
    "other": 5_000.0,
    "unknown": 30_000.0,
}


class Gross(NamedTuple):
    """An uncracked section, about its centroid."""

    area: float
    offset: float
    depth: float
    major: float
    minor: float


def unit_weight(element: Element) -> float:
    """In N/mm³."""
    stated = element.analysis.unit_weight_kn_m3
    return (UNIT_WEIGHTS_KN_M3[element.material] if stated is None else stated) * 1e-6


def modulus(element: Element) -> float:
    if element.concrete and is_concrete(element):
        return element.concrete.modulus_mpa
    # A wall that may be masonry must not draw load away from the beams and columns in it.
    doubtful = element.kind == "wall" and element.material == "unknown"
    return MODULI_MPA["masonry" if doubtful else element.material]


def is_concrete(element: Element) -> bool:
    """Whether the element is analysed as concrete."""
    return element.material in ("concrete", "unknown")


def steel_known(element: Element) -> bool:
    """Whether its bars can settle where it is hinged."""
    return bars_known(element) and not element.reinforcement.tendons


@lru_cache(maxsize=1024)
def gross(section: Section) -> Gross:
    sums = np.zeros(5)
    for number, ring in enumerate((section.outline, *section.voids)):
        y, z = np.array(ring).T
        y1, z1 = np.roll(y, -1), np.roll(z, -1)
        twice = y * z1 - y1 * z
        terms = [
            twice / 2,
            twice * (y + y1) / 6,
            twice * (z + z1) / 6,
            twice * (y * y + y * y1 + y1 * y1) / 12,
            twice * (z * z + z * z1 + z1 * z1) / 12,
        ]
        sums += np.sum(terms, axis=1) * np.sign(twice.sum()) * (-1 if number else 1)
    area, first_y, first_z, second_y, second_z = sums.tolist()
    offset, depth = first_y / area, first_z / area
    return Gross(area, offset, depth, second_z - area * depth**2, second_y - area * offset**2)


def overall_width(section: Section) -> float:
    offsets = [offset for offset, _ in section.outline]
    return max(offsets) - min(offsets)
