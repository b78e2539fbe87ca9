"""The N-M diagrams of a section about its two axes, and how far loads lie inside them."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from renfort.arrays import Array, Mask
from renfort.sections.equilibrium import forces
from renfort.sections.model import CrossSection, Plane

Outline: TypeAlias = Literal["rectangle", "circle", "other"]

# Neutral-axis depths over the height: closest near the face, where the diagram turns fastest.
_DEPTHS = np.concatenate(
    [
        -np.geomspace(1e6, 0.02, 8),
        np.linspace(0.003, 1, 80) ** 1.5,
        1 + np.geomspace(0.02, 30, 40),
        [1e9],
    ]
)
_TIP = 0.98  # past this share of the axial capacity, a diagram is closed by a straight line
_NEAR_TIP = 0.9  # past this share, M_Rd is too small to measure any load by
_STEPS = np.linspace(0, 1, 65)


@dataclass(frozen=True, slots=True)
class Branch:
    """One side of a diagram: the greatest moment of one sense, by rising axial force."""

    axial: Array
    moment: Array

    def at(self, axial: Array) -> Array:
        return np.interp(axial, self.axial, self.moment)

    def within(self, other: "Branch", scale: float) -> "Branch":
        return Branch(self.axial, np.minimum(self.moment, scale * other.at(self.axial)))

    def reach(self) -> tuple[float, float]:
        """The least and the greatest axial force that need no moment of the other sense."""
        peak = int(self.moment.argmax())
        rising, falling = slice(peak + 1), slice(None, peak - 1 if peak else None, -1)
        ends = (np.interp(0, self.moment[side], self.axial[side]) for side in (rising, falling))
        return float(next(ends)), float(next(ends))


def branches(section: CrossSection) -> tuple[Branch, Branch]:
    """The sagging and the hogging side, from the planes of strain at which a limit is reached.

    Chords join the points: within 0.5 % of the curve, and inside it unless the law hardens.
    """
    top, bottom = float(section.slices[0].top), float(section.slices[-1].bottom)
    height, law = bottom - top, section.concrete
    ultimate = float(law.ultimate_strain)
    uniform = min(float(law.uniform_strain or law.peak_strain), ultimate)
    face, sign = np.array([[top], [bottom]]), np.array([[1.0], [-1.0]])
    depth = (np.array([layer.depth for layer in section.layers]) - face) * sign
    stretch = np.array([layer.limit - layer.prestrain for layer in section.layers])
    yielding = np.array([layer.yield_stress / layer.modulus for layer in section.layers])
    # The diagram has a corner wherever a layer yields or breaks just as the concrete crushes.
    reaches = (ultimate + np.minimum(stretch, yielding), np.maximum(ultimate - yielding, 1e-6))
    corners = (depth * ultimate / reach for reach in reaches)
    neutral = np.sort(np.hstack([np.tile(_DEPTHS * height, (2, 1)), *corners]))
    radius = np.maximum.reduce(
        [
            neutral / ultimate,
            (neutral - height * (1 - uniform / ultimate)) / uniform,
            (height - neutral) / 1.0,  # bars with a flat top branch stretch without limit
            ((depth[:, :, None] - neutral[:, None]) / stretch[:, None]).max(axis=1),
        ]
    )
    plane = Plane((neutral + sign * face) / radius, sign / radius)
    axial, moment = forces(section, plane)
    axial = np.maximum.accumulate(np.minimum(axial, axial[:, -1:]), axis=1)
    return Branch(axial[0], moment[0]), Branch(axial[1], -moment[1])


@dataclass(frozen=True, slots=True)
class Loads:
    """Design forces, row by row."""

    axial: Array
    moment: Array  # sense × row, for the major axis and then the minor: four lines, none negative
    separate: Mask  # the two axes may be checked one at a time

    def row(self, index: int) -> "Loads":
        pick = slice(index, index + 1)
        return Loads(self.axial[pick], self.moment[:, pick], self.separate[pick])


@dataclass(frozen=True, slots=True, eq=False)
class Surface:
    """Both diagrams, joined by the interaction of EN 1992-1-1 5.8.9(4)."""

    sides: tuple[Branch, ...]  # in the order of `Loads.moment`
    shape: Outline
    squash: float  # A_c f_cd + A_s f_yd
    tension: float  # negative
    compression: float
    balance: float  # the axial force at the greatest moment

    def exponent(self, axial: Array) -> Array:
        if self.shape == "rectangle":
            return np.interp(axial / self.squash, (0.1, 0.7, 1.0), (1.0, 1.5, 2.0))
        return np.full_like(axial, 2.0 if self.shape == "circle" else 1.0)

    def resistances(self, axial: Array) -> Array:
        return np.asarray(np.maximum([side.at(axial) for side in self.sides], 1e-6))

    def moment_ratio(self, loads: Loads) -> Array:
        """Both moments over what the section resists in their direction, at the same force."""
        return self.joined(loads, loads.moment / self.resistances(loads.axial))

    def joined(self, loads: Loads, ratios: Array) -> Array:
        """From M_Ed / M_Rd of each line of `Loads.moment`."""
        major, minor = np.maximum(ratios[0], ratios[1]), np.maximum(ratios[2], ratios[3])
        power = self.exponent(loads.axial)
        joint = (major**power + minor**power) ** (1 / power)
        return np.asarray(np.where(loads.separate, np.maximum(major, minor), joint))

    def usage(self, loads: Loads, eccentric: Mask | bool = False) -> tuple[Array, Mask]:
        """A finite measure that is 1 on the surface, and whether the axial force leads it.

        An `eccentric` load is measured by M_Ed / M_Rd. That says nothing of a centred one, nor near
        either tip, where M_Rd vanishes: those are measured along their own eccentricity, against
        the chord from the diagram to the tip.
        """
        pulled = loads.axial < 0
        tip = np.where(pulled, self.tension, self.compression)
        share = loads.axial / tip
        level = np.clip(share, np.where(pulled, 0.0, self.balance / self.compression), _TIP)
        on_chord = self.moment_ratio(Loads(level * tip, loads.moment, loads.separate))
        beyond = np.where(pulled, share > 0.5, share >= level)
        axial_leads = beyond | (share > on_chord * np.where(pulled, 1.0, level))
        axial_leads &= ~(eccentric & (share <= _NEAR_TIP))
        by_moment = self.moment_ratio(loads)
        return np.where(axial_leads, share + on_chord * (1 - level), by_moment), axial_leads

    def axial_resistance(self, load: Loads) -> float:
        """The axial force at which one load's eccentricities meet the surface, as a magnitude."""
        force = float(load.axial[0])
        tip = (self.compression if force > 0 else self.tension) / force
        if not load.moment.any():
            return abs(tip * force)
        inside = tip > 1 and self.moment_ratio(load)[0] <= 1
        low, high = (1.0, tip) if inside else (0.0, min(tip, 1.0))
        for _ in range(3):
            scale = low + (high - low) * _STEPS
            ratio = self.moment_ratio(Loads(force * scale, load.moment * scale, load.separate))
            ratio[-1] = np.inf
            first = int((ratio[1:] > 1).argmax())
            low, high = scale[first], scale[first + 1]
        return abs(float(low) * force)


def surface(sides: tuple[Branch, ...], shape: Outline, squash: float) -> Surface:
    least, most = zip(*(side.reach() for side in sides), strict=True)
    peak = min(float(side.axial[side.moment.argmax()]) for side in sides)
    compression = min(most)
    balance = min(max(peak, 0.05 * compression), 0.6 * compression)
    return Surface(sides, shape, squash, min(max(least), -1e-6), compression, balance)
