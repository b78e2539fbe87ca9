"""The bending resistance of strengthened sections, against structuralcodes."""

import time
from itertools import pairwise
from typing import Any

import numpy as np
from shapely import Polygon
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import ElasticMaterial, GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

from renfort.arrays import Array
from renfort.sections.model import ConcreteLaw, CrossSection, Layer, Slice
from renfort.sections.ultimate import resistance

_STEEL_MPA, _YIELD_MPA, _STEEL_STRAIN = 200e3, 435.0, 0.045
_FRP_MPA, _FRP_STRAIN = 165e3, 0.0085
# Haunched tees with a tapered web: no two are alike, and none has a closed form.
_RANGES = {
    "height": (400, 900),
    "flange": (600, 1500),
    "neck": (300, 450),
    "foot": (200, 300),
    "strength": (12, 30),
    "bottom": (500, 4000),
    "top": (200, 800),
    "frp": (60, 400),
    "prestrain": (-0.0015, 0),
}


def seconds_per_section(count: int = 10_000, sampled: int = 40) -> tuple[float, float]:
    """Ours in one batch, and theirs on the first few. Neither includes making the sections."""
    chance = np.random.default_rng(1)
    sizes = {name: chance.uniform(*limits, count) for name, limits in _RANGES.items()}
    batch = _batch(sizes)
    start = time.process_time()
    ours = resistance(batch).moment
    ours_s = time.process_time() - start

    calculators = [_calculator({k: float(v[i]) for k, v in sizes.items()}) for i in range(sampled)]
    start = time.process_time()
    theirs = [-each.calculate_bending_strength().m_y for each in calculators]
    theirs_s = time.process_time() - start
    np.testing.assert_allclose(ours[:sampled], theirs, rtol=1e-3)
    return ours_s / count, theirs_s / sampled


def _widths(size: dict[str, Any]) -> list[tuple[Any, Any]]:
    """Depths, each with the width there."""
    flange = size["flange"]
    return [(0.0, flange), (60.0, flange), (140.0, size["neck"]), (size["height"], size["foot"])]


def _batch(size: dict[str, Array]) -> CrossSection:
    widths, height = _widths(size), size["height"]
    slices = [Slice(a[0], b[0], a[1], b[1]) for a, b in pairwise(widths)]
    bars = [
        Layer(area=area, depth=at, modulus=_STEEL_MPA, yield_stress=_YIELD_MPA, limit=_STEEL_STRAIN)
        for area, at in ((size["bottom"], height - 50), (size["top"], 40.0))
    ]
    frp = Layer(
        area=size["frp"],
        depth=height,
        modulus=_FRP_MPA,
        tension_only=True,
        prestrain=size["prestrain"],
        limit=_FRP_STRAIN,
    )
    return CrossSection(tuple(slices), ConcreteLaw(strength=size["strength"]), (*bars, frp))


def _calculator(size: dict[str, float]) -> Any:
    side = [(width / 2, -depth) for depth, width in _widths(size)]
    outline = Polygon([*side, *((-x, y) for x, y in reversed(side))])
    concrete = GenericMaterial(2400, ParabolaRectangle(size["strength"]))
    steel = GenericMaterial(7850, ElasticPlastic(_STEEL_MPA, _YIELD_MPA, eps_su=_STEEL_STRAIN))
    frp = ElasticMaterial(
        _FRP_MPA, 1600, initial_strain=size["prestrain"], ultimate_strain=_FRP_STRAIN
    )
    geometry = SurfaceGeometry(outline, concrete, True)
    for area, depth, material in (
        (size["bottom"], size["height"] - 50, steel),
        (size["top"], 40.0, steel),
        (size["frp"], size["height"], frp),
    ):
        geometry = add_reinforcement(geometry, (0, -depth), np.sqrt(4 * area / np.pi), material)
    return BeamSection(geometry).section_calculator
