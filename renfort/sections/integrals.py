"""Integrals over the compressed parts of trapezoids, for arrays of slice × row."""

import numpy as np
from numpy.polynomial.legendre import leggauss

from renfort.arrays import Array

# Within 2e-5 for the exponents of high grades.
_POINTS, _WEIGHTS = (each[:, None, None] / 2 for each in leggauss(6))


class Zone:
    """The part of each slice between two levels, where the width is `width` + `taper` · y."""

    __slots__ = ("area", "length", "middle", "skew", "spread")

    def __init__(self, start: Array, end: Array, width: Array, taper: Array | None) -> None:
        self.length, self.middle = np.abs(end - start), (start + end) * 0.5
        self.spread = self.length * self.length * (1 / 12)  # the mean square from the middle
        self.area = (width if taper is None else width + taper * self.middle) * self.length
        # The first moment about the middle; None where no slice tapers.
        self.skew = None if taper is None else taper * self.length * self.spread

    @property
    def first(self) -> Array:
        first = self.area * self.middle
        return first if self.skew is None else first + self.skew

    @property
    def second(self) -> Array:
        second = self.area * (self.middle * self.middle + self.spread)
        return np.asarray(second if self.skew is None else second + 2 * self.middle * self.skew)


def parabola(zone: Zone, rest: Array, growth: Array) -> tuple[Array, ...]:
    """∫r², ∫r² y, ∫r, ∫r y and ∫r y², for r = 1 - ε / ε_peak: `rest` in the zone's middle."""
    middle = zone.middle
    plain = zone.area * rest
    first, second = zone.area * zone.spread * growth, plain * zone.spread  # about the middle
    if zone.skew is not None:
        plain, first = plain + zone.skew * growth, first + zone.skew * rest
        second += 1.8 * zone.skew * zone.spread * growth
    square, lever = rest * plain + growth * first, first + middle * plain
    square_lever = rest * first + growth * second + middle * square
    return square, square_lever, plain, lever, second + middle * (first + lever)


def curve(zone: Zone, rest: Array, growth: Array, exponent: float) -> tuple[Array, ...]:
    """The same, with r^n for r² and r^(n - 1) for r, by Gauss's rule."""
    offset = zone.length * _POINTS
    y, local = zone.middle + offset, np.maximum(rest + growth * offset, 0.0)
    area = zone.area
    if zone.skew is not None:
        area = area + 12 * zone.skew * _POINTS / np.maximum(zone.length, 1e-30)
    tangent = area * _WEIGHTS * local ** (exponent - 1)
    terms = np.stack(
        [tangent * local, tangent * local * y, tangent, tangent * y, tangent * y * y], 1
    )
    return tuple(np.add.reduce(terms))
