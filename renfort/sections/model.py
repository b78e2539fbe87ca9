"""A batch of cross-sections. Every `Values` field is a number or an array, and all broadcast.

N, mm, MPa. Depths run down from the top face. Sagging and compression are positive, but a layer's
own strain and stress are positive in tension.
"""

from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import TypeAlias

import numpy as np

from renfort.arrays import Array, Ring

Values: TypeAlias = Array | float


@dataclass(frozen=True, slots=True, kw_only=True)
class ConcreteLaw:
    """σ = strength · (1 - (1 - ε / peak_strain)^exponent) + slope · ε, and no tension.

    The first term stays at `strength` past the peak. With no slope this is the parabola-rectangle,
    with no strength it is cracked and elastic, and with both it is Lam and Teng's confined law.
    """

    strength: Values = 0.0
    peak_strain: Values = 0.002
    exponent: float = 2.0
    slope: Values = 0.0
    ultimate_strain: Values = 0.0035
    uniform_strain: Values | None = None  # the limit in pure compression; None: the peak strain


@dataclass(frozen=True, slots=True, kw_only=True)
class Layer:
    """Steel, a tendon or FRP at one depth: elastic, then flat. With no area it has no limit."""

    area: Values
    depth: Values
    modulus: Values
    yield_stress: Values = inf
    tension_only: bool = False
    # Its own tensile strain while the section is unstrained: positive in a tendon, negative in FRP
    # bonded to a face that was already stretched.
    prestrain: Values = 0.0
    limit: Values = inf  # of its own tensile strain


@dataclass(frozen=True, slots=True)
class Slice:
    """A trapezoid of concrete between two depths."""

    top: Values
    bottom: Values
    top_width: Values
    bottom_width: Values


@dataclass(frozen=True, slots=True)
class CrossSection:
    slices: tuple[Slice, ...]  # they may overlap, and then add up
    concrete: ConcreteLaw
    layers: tuple[Layer, ...] = ()
    reference: Values | None = None  # the depth of the axial force; None: the concrete's centroid

    @property
    def axial_depth(self) -> Values:
        return gross_properties(self.slices)[1] if self.reference is None else self.reference


@dataclass(frozen=True, slots=True)
class Plane:
    """A plane of strain; NaN where there is no solution."""

    top_strain: Array  # at depth 0
    curvature: Array

    def strain(self, depth: Values) -> Array:
        return self.top_strain - self.curvature * depth

    def layer_strain(self, layer: Layer) -> Array:
        return layer.prestrain - self.strain(layer.depth)

    def layer_stress(self, layer: Layer) -> Array:
        stress = np.minimum(layer.modulus * self.layer_strain(layer), layer.yield_stress)
        return np.maximum(stress, 0.0 if layer.tension_only else -layer.yield_stress)

    @property
    def neutral_depth(self) -> Array:
        """Where the strain is zero; far away under a uniform strain."""
        return self.top_strain / np.where(self.curvature == 0, 1e-30, self.curvature)


def slices_of(outline: Ring, voids: tuple[Ring, ...] = ()) -> tuple[Slice, ...]:
    """Cuts a polygon of (offset, depth) points into trapezoids, exactly."""
    edges = [*_edges(outline, 1.0), *(edge for void in voids for edge in _edges(void, -1.0))]
    levels = sorted({depth for edge in edges for depth in edge[:2]})
    slices = []
    for top, bottom in pairwise(levels):
        cut = [edge for edge in edges if edge[0] <= top and bottom <= edge[1]]
        widths = [sum(x + lean * (y - y0) for y0, _, x, lean in cut) for y in (top, bottom)]
        slices.append(Slice(top, bottom, *widths))
    return tuple(slices)


def _edges(ring: Ring, sign: float) -> list[tuple[float, float, float, float]]:
    """Each side's top, bottom, and its signed share of the width: at its top, and per depth."""
    points = [(x, round(y, 6)) for x, y in ring]
    sides = list(zip(points, [*points[1:], points[0]], strict=True))
    if sum(a[0] * b[1] - b[0] * a[1] for a, b in sides) < 0:
        sign = -sign
    edges = []
    for a, b in sides:
        if a[1] != b[1]:
            upper, lower, side = (a, b, sign) if a[1] < b[1] else (b, a, -sign)
            lean = (lower[0] - upper[0]) / (lower[1] - upper[1])
            edges.append((upper[1], lower[1], side * upper[0], side * lean))
    return edges


def gross_properties(slices: tuple[Slice, ...]) -> tuple[Values, Values, Values]:
    """The concrete's area, the depth of its centroid, and its second moment about that."""
    area: Values = 0.0
    first: Values = 0.0
    second: Values = 0.0
    for part in slices:
        height, middle = part.bottom - part.top, (part.top + part.bottom) / 2
        own = (part.top_width + part.bottom_width) / 2 * height
        taper = (part.bottom_width - part.top_width) * height * height / 12
        area = area + own
        first = first + own * middle + taper
        second = second + own * (middle * middle + height * height / 12) + 2 * middle * taper
    return area, first / area, second - first * first / area
