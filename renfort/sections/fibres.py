"""Sections packed into rows, and their forces and stiffness under a plane of strain."""

from dataclasses import dataclass
from math import inf, prod

import numpy as np
from numpy.polynomial.legendre import leggauss

from renfort.arrays import Array, Indices
from renfort.sections.model import CrossSection, Values


def _gauss(count: int) -> tuple[Array, Array]:
    points, weights = leggauss(count)
    return (points[:, None, None] + 1) / 2, weights[:, None, None] / 2


# Exact for a straight and for a parabolic law; within 2e-5 for the exponents of high grades.
_STRAIGHT, _PARABOLIC, _CURVED = _gauss(2), _gauss(3), _gauss(6)


@dataclass(slots=True)
class Rows:
    """One column for each section. Levels `y` run down from the reference depth."""

    slices: Array  # (top, bottom, width at y = 0, its growth per mm) × slice × row
    layers: Array  # (area, y, modulus, most stress, least stress, prestrain, limit) × layer × row
    law: Array  # (strength, peak strain, slope, ultimate strain, uniform strain) × row
    exponent: float  # 0: the law has no curved branch

    def take(self, keep: Indices) -> "Rows":
        slices, layers, law = (each.take(keep, -1) for each in (self.slices, self.layers, self.law))
        return Rows(slices, layers, law, self.exponent)

    def mirror(self, sign: Array) -> None:
        """Turns upside down the rows whose sign is negative."""
        self.slices[:2] = np.where(sign < 0, -self.slices[1::-1], self.slices[:2])
        self.slices[3] *= sign
        self.layers[1] *= sign

    def respond(self, strain: Array, curvature: Array) -> Array:
        """N, -M and the tangent's ∫E, ∫E y, ∫E y², for the strain at y = 0 and the curvature."""
        parts = [*self._concrete(strain, curvature), self._layers(strain, curvature)]
        y, force, stiffness = (np.concatenate(each) for each in zip(*parts, strict=True))
        terms = np.empty((len(y), 5, len(strain)))
        terms[:, 0], terms[:, 2] = force, stiffness
        np.multiply(force, y, out=terms[:, 1])
        np.multiply(stiffness, y, out=terms[:, 3])
        np.multiply(terms[:, 3], y, out=terms[:, 4])
        # Summed over the outer axis, fibre after fibre, so the batch cannot change the rounding.
        return np.asarray(np.add.reduce(terms))

    def _layers(self, strain: Array, curvature: Array) -> tuple[Array, Array, Array]:
        area, y, modulus, most, least, prestrain, _ = self.layers
        elastic = modulus * (prestrain - strain + curvature * y)
        stress = np.maximum(np.minimum(elastic, most), least)
        return y, -area * stress, area * modulus * (stress == elastic)

    def _concrete(self, strain: Array, curvature: Array) -> list[tuple[Array, Array, Array]]:
        top, bottom = self.slices[0], self.slices[1]
        strength, peak, slope = self.law[:3]
        bent = np.where(curvature == 0, 1e-30, curvature)
        neutral = np.minimum(np.maximum(strain / bent, top), bottom)
        face = np.where(bent > 0, top, bottom)
        if not self.exponent:
            y, area = self._points(neutral, face, _STRAIGHT)
            stiffness = area * slope
            return [(y, stiffness * (strain - curvature * y), stiffness)]
        knee = np.minimum(np.maximum((strain - peak) / bent, top), bottom)
        y, area = self._points(knee, face, _STRAIGHT)
        flat = (y, area * (strength + slope * (strain - curvature * y)), area * slope)
        y, area = self._points(neutral, knee, _PARABOLIC if self.exponent == 2 else _CURVED)
        local = strain - curvature * y
        rest = np.maximum(1 - local / peak, 0.0)
        fall = strength * (rest if self.exponent == 2 else rest ** (self.exponent - 1))
        stress = strength - fall * rest + slope * local
        return [flat, (y, area * stress, area * (fall * (self.exponent / peak) + slope))]

    def _points(self, start: Array, end: Array, rule: tuple[Array, Array]) -> tuple[Array, Array]:
        length = end - start
        y = start + length * rule[0]
        area = (self.slices[2] + self.slices[3] * y) * (np.abs(length) * rule[1])
        return y.reshape(-1, y.shape[-1]), area.reshape(-1, y.shape[-1])


def pack(section: CrossSection, *extra: Values) -> tuple[Rows, Array, Indices]:
    """The rows; the reference depth and each of `extra`, row by row; and the batch, as row numbers.

    Neighbours that are the same in everything, like the stations of a plain beam, share a row.
    """
    law = section.concrete
    uniform = law.peak_strain if law.uniform_strain is None else law.uniform_strain
    values: list[Values] = [law.strength, law.peak_strain, law.slope, law.ultimate_strain, uniform]
    for part in section.slices:
        values += [part.top, part.bottom, part.top_width, part.bottom_width]
    for layer in section.layers:
        least = 0.0 if layer.tension_only else -layer.yield_stress
        values += [layer.area, layer.depth, layer.modulus, layer.yield_stress, least]
        values += [layer.prestrain, layer.limit]
    table, batch = _table([*values, section.axial_depth, *extra])
    split, count = 5 + 4 * len(section.slices), table.shape[1]
    slices = table[5:split].reshape(len(section.slices), 4, count).swapaxes(0, 1)
    layers = table[split : len(values)].reshape(len(section.layers), 7, count).swapaxes(0, 1)
    rest = table[len(values) :]
    slices[:2] -= rest[0]
    slices[3] = (slices[3] - slices[2]) / np.maximum(slices[1] - slices[0], 1e-9)
    slices[2] -= slices[3] * slices[0]
    layers[1] -= rest[0]
    layers[6][layers[0] <= 0] = inf
    exponent = law.exponent if isinstance(law.strength, np.ndarray) or law.strength else 0.0
    return Rows(slices, layers, table[:5], exponent), rest, batch


def stack(values: list[Values]) -> Array:
    """The values, broadcast together, along a new first axis."""
    shapes = {value.shape for value in values if isinstance(value, np.ndarray)}
    shape = shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
    table = np.empty((len(values), *shape))
    for index, value in enumerate(values):
        table[index] = value
    return table


def _table(values: list[Values]) -> tuple[Array, Indices]:
    table = stack(values)
    shape = table.shape[1:]
    table = table.reshape(len(values), prod(shape))
    new = np.ones(table.shape[1], dtype=bool)
    new[1:] = (table[:, 1:] != table[:, :-1]).any(axis=0)
    return table if new.all() else table.compress(new, axis=1), (np.cumsum(new) - 1).reshape(shape)
