"""Cross-sections and local frames.

A point of a section is (offset, depth): the offset runs from the middle of the overall width, the
depth down from the top face.
"""

from dataclasses import dataclass
from math import cos, sin, sqrt, tau
from typing import Literal, TypeAlias

import numpy as np

from renfort.arrays import Array, Ring, Vector

Shape: TypeAlias = Literal["rectangle", "tee", "ell", "circle", "polygon"]
CIRCLE_SIDES = 48


@dataclass(frozen=True, slots=True, kw_only=True)
class Section:
    shape: Shape
    width_mm: float  # the web of a tee or an ell, the diameter of a circle, else overall
    height_mm: float
    outline: Ring
    voids: tuple[Ring, ...] = ()
    flange_width_mm: float | None = None
    flange_thickness_mm: float | None = None
    web_offset_mm: float = 0.0  # of the web's centre line

    @property
    def area_mm2(self) -> float:
        return _area(self.outline) - sum(_area(void) for void in self.voids)


def _area(ring: Ring) -> float:
    sides = zip(ring, (*ring[1:], ring[0]), strict=True)
    return abs(sum(a[0] * b[1] - b[0] * a[1] for a, b in sides)) / 2


def rectangle(width_mm: float, height_mm: float) -> Section:
    half = width_mm / 2
    outline = ((-half, 0.0), (half, 0.0), (half, height_mm), (-half, height_mm))
    return Section(shape="rectangle", width_mm=width_mm, height_mm=height_mm, outline=outline)


def flanged(
    width_mm: float, height_mm: float, thickness_mm: float, left_mm: float, right_mm: float
) -> Section:
    """A tee or an ell. The flange overhangs the web by `left_mm` towards negative offsets."""
    half = (left_mm + width_mm + right_mm) / 2
    left, right = left_mm - half, half - right_mm
    outline = [(-half, 0.0), (half, 0.0)]
    outline += [(half, thickness_mm), (right, thickness_mm)] if right_mm else []
    outline += [(right, height_mm), (left, height_mm)]
    outline += [(left, thickness_mm), (-half, thickness_mm)] if left_mm else []
    return Section(
        shape="tee" if left_mm and right_mm else "ell",
        width_mm=width_mm,
        height_mm=height_mm,
        outline=tuple(outline),
        flange_width_mm=2 * half,
        flange_thickness_mm=thickness_mm,
        web_offset_mm=(left + right) / 2,
    )


def circle(diameter_mm: float) -> Section:
    """A circle, drawn as a regular polygon of the same area."""
    step = tau / CIRCLE_SIDES
    radius = diameter_mm / 2 * sqrt(step / sin(step))
    angles = [(side + 0.5) * step for side in range(CIRCLE_SIDES)]
    outline = tuple((radius * sin(a), diameter_mm / 2 - radius * cos(a)) for a in angles)
    return Section(shape="circle", width_mm=diameter_mm, height_mm=diameter_mm, outline=outline)


@dataclass(frozen=True, slots=True)
class Frame:
    """Right-handed local axes, in world millimetres.

    Beam and column: x runs along the member (upwards in a column) and z is the normal of the top
    face; the origin is on that face at the start, at offset 0. Slab and wall: x and y span the top
    face and the origin is on it. Either way (position, offset, depth) is local (x, y, -z).
    """

    origin: Vector = (0.0, 0.0, 0.0)
    x: Vector = (1.0, 0.0, 0.0)
    y: Vector = (0.0, 1.0, 0.0)
    z: Vector = (0.0, 0.0, 1.0)

    @property
    def axes(self) -> Array:
        """The three axes, as rows."""
        return np.array([self.x, self.y, self.z])

    def to_world(self, local: Array) -> Array:
        return np.asarray(local @ self.axes + self.origin)

    def to_local(self, world: Array) -> Array:
        return np.asarray((world - self.origin) @ self.axes.T)
