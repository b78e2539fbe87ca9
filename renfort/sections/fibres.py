"""Sections packed into rows, and their forces and stiffness under a plane of strain."""

from dataclasses import dataclass
from math import inf, prod

import numpy as np

from renfort.arrays import Array, Indices
from renfort.sections.integrals import Zone, curve, parabola
from renfort.sections.model import CrossSection, Layer, Values

_WORTH_SORTING = 300  # sections; fewer are solved sooner than the like ones are found
_SCATTER = np.uint64(0x9E3779B97F4A7C15)  # odd, with well mixed bits


@dataclass(slots=True)
class Rows:
    """One column for each section. Levels `y` run down from the reference depth."""

    slices: Array  # (top, bottom, width at y = 0, its growth per mm) × slice × row
    layers: Array  # (area, y, modulus, most stress, least stress, prestrain, limit) × layer × row
    law: Array  # (strength, peak strain, slope, ultimate strain, uniform strain) × row
    exponent: float  # 0: the law has no curved branch
    tapered: bool  # False spares terms that are zero in every row
    sloped: bool  # likewise, for the law's slope

    def take(self, keep: Indices) -> "Rows":
        slices, layers, law = (each.take(keep, -1) for each in (self.slices, self.layers, self.law))
        return Rows(slices, layers, law, self.exponent, self.tapered, self.sloped)

    def mirror(self, sign: Array) -> None:
        """Turns upside down the rows whose sign is negative."""
        self.slices[:2] = np.where(sign < 0, -self.slices[1::-1], self.slices[:2])
        self.slices[3] *= sign
        self.layers[1] *= sign

    def respond(self, strain: Array, curvature: Array) -> Array:
        """N, -M and the tangent's ∫E, ∫E y, ∫E y², for the strain at y = 0 and the curvature."""
        slices = self.slices.shape[1]
        terms = np.empty((slices + self.layers.shape[1], 5, len(strain)))
        self._concrete(strain, curvature, terms[:slices].swapaxes(0, 1))
        self._layers(strain, curvature, terms[slices:].swapaxes(0, 1))
        # Summed over the outer axis, part after part, so the batch cannot change the rounding.
        return np.asarray(np.add.reduce(terms))

    def _layers(self, strain: Array, curvature: Array, terms: Array) -> None:
        area, y, modulus, most, least, prestrain = self.layers[:6]
        elastic = modulus * (prestrain - strain + curvature * y)
        stress = np.maximum(np.minimum(elastic, most), least)
        force, stiffness = -area * stress, area * modulus * (stress == elastic)
        lever = stiffness * y
        terms[0], terms[1], terms[2], terms[3], terms[4] = (
            force,
            force * y,
            stiffness,
            lever,
            lever * y,
        )

    def _concrete(self, strain: Array, curvature: Array, terms: Array) -> None:
        """The full strength over the compressed zone, less what the curve lacks; then the slope."""
        top, bottom, width, taper = self.slices
        strength, peak, slope = self.law[:3]
        tapers = taper if self.tapered else None
        bent = np.where(curvature == 0, 1e-30, curvature)
        neutral = np.minimum(np.maximum(strain / bent, top), bottom)
        face = np.where(bent > 0, top, bottom)
        compressed = Zone(neutral, face, width, tapers)
        area, first = compressed.area, compressed.first
        if self.exponent:
            knee = np.minimum(np.maximum((strain - peak) / bent, top), bottom)
            curved, growth = Zone(neutral, knee, width, tapers), curvature / peak
            rest = (1 - strain / peak) + growth * curved.middle
            if self.exponent == 2:
                lack, lack_first, *tangent = parabola(curved, rest, growth)
            else:
                lack, lack_first, *tangent = curve(curved, rest, growth, self.exponent)
            np.multiply(area - lack, strength, out=terms[0])
            np.multiply(first - lack_first, strength, out=terms[1])
            modulus = self.exponent * strength / peak
            for term, integral in zip(terms[2:], tangent, strict=True):
                np.multiply(integral, modulus, out=term)
        else:
            terms[:] = 0.0
        if self.sloped:
            second = compressed.second
            pull = (strain * area - curvature * first, strain * first - curvature * second)
            terms += slope * np.array([*pull, area, first, second])


def pack(section: CrossSection, *extra: Values) -> tuple[Rows, Array, Indices]:
    """The rows; the reference depth and each of `extra`, row by row; and the batch, as row numbers.

    Sections that are the same in everything, like the stations of a plain beam, may share a row.
    """
    law = section.concrete
    uniform = law.peak_strain if law.uniform_strain is None else law.uniform_strain
    values: list[Values] = [law.strength, law.peak_strain, law.slope, law.ultimate_strain, uniform]
    values += _by_field([(e.top, e.bottom, e.top_width, e.bottom_width) for e in section.slices])
    values += _by_field([_layer_fields(layer) for layer in section.layers])
    table, batch = _table([*values, section.axial_depth, *extra])
    split, count = 5 + 4 * len(section.slices), table.shape[1]
    slices = table[5:split].reshape(4, len(section.slices), count)
    layers = table[split : len(values)].reshape(7, len(section.layers), count)
    rest = table[len(values) :]
    slices[:2] -= rest[0]
    slices[3] = (slices[3] - slices[2]) / np.maximum(slices[1] - slices[0], 1e-9)
    slices[2] -= slices[3] * slices[0]
    layers[1] -= rest[0]
    layers[6][layers[0] <= 0] = inf
    exponent = law.exponent if isinstance(law.strength, np.ndarray) or law.strength else 0.0
    tapered, sloped = bool(slices[3].any()), bool(table[2].any())
    return Rows(slices, layers, table[:5], exponent, tapered, sloped), rest, batch


def _layer_fields(layer: Layer) -> tuple[Values, ...]:
    least = 0.0 if layer.tension_only else -layer.yield_stress
    stresses = (layer.modulus, layer.yield_stress, least)
    return layer.area, layer.depth, *stresses, layer.prestrain, layer.limit


def _by_field(parts: list[tuple[Values, ...]]) -> list[Values]:
    return [value for field in zip(*parts, strict=True) for value in field]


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
    if table.shape[1] >= _WORTH_SORTING:
        first, batch = _distinct(table)
        if len(first) < len(batch):
            return table.take(first, 1), batch.reshape(shape)
    return table, np.arange(table.shape[1]).reshape(shape)


def _distinct(table: Array) -> tuple[Indices, Indices]:
    """One column of each kind, and every column's kind. A hash brings like columns together."""
    bits = table.view(np.uint64)
    bits = bits[(bits != bits[:, :1]).any(axis=1)]
    factors = np.cumprod(np.full(len(bits), _SCATTER))
    order = np.einsum("i,ij->j", factors, bits ^ (bits >> 32)).argsort()
    bits = bits.take(order, 1)
    new = np.ones(len(order), dtype=bool)
    new[1:] = (bits[:, 1:] != bits[:, :-1]).any(axis=0)
    kind = np.empty(len(order), dtype=np.int64)
    kind[order] = np.cumsum(new) - 1
    return order[new], kind
