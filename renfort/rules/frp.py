"""FRP as the checks see it: a few kinds, and which of them lies at each row of a batch."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Generic, Literal, Self, TypeVar

import numpy as np

from renfort.arrays import Array, Indices, Mask
from renfort.products import Product, Resin


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Ply:
    """A product in one size. Kinds are told apart by identity, which is quick to look up."""

    product: Product
    resin: Resin | None
    width_mm: float
    thickness_mm: float  # of one layer
    layers: int = 1

    @property
    def total_mm(self) -> float:
        return self.layers * self.thickness_mm

    @property
    def area_mm2(self) -> float:
        return self.width_mm * self.total_mm


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Strip(Ply):
    mounting: Literal["surface", "slotted"] = "surface"  # in a slot, the width stands upright
    prestress: float = 0.0  # N in one strip, after losses
    anchor: float = 0.0  # N, declared for an end anchor that sizing lays it with

    @property
    def sunk_mm(self) -> float:
        """From the face down to the strip's centre."""
        return self.width_mm / 2 + 1 if self.mounting == "slotted" else 0.0

    @property
    def footprint_mm(self) -> float:
        """How much of the face's width it takes."""
        return self.total_mm + 2 if self.mounting == "slotted" else self.width_mm


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Wrap(Ply):
    scheme: Literal["closed", "u", "sides"]
    height_mm: float = float("inf")  # bonded on each side; never more than the free web
    angle_deg: float = 90.0
    anchorage_length_mm: float | None = None
    corner_radius_mm: float | None = None
    anchored: bool = False
    anchor_resistance: float | None = None  # N, declared for one end of one band


Kind = TypeVar("Kind", bound=Ply)


@dataclass(frozen=True)
class _Rows(Generic[Kind]):
    kinds: Sequence[Kind]
    index: Indices

    @cached_property
    def _used(self) -> list[int]:
        return list(np.bincount(self.index).nonzero()[0].tolist())

    def each(self, value: Callable[[Kind], float]) -> Array:
        """A value of each row's kind, worked out once for a kind."""
        values = np.zeros(len(self.kinds))
        values[self._used] = [value(self.kinds[each]) for each in self._used]
        return values[self.index]

    def take(self, rows: Indices | Mask) -> Self:
        return type(self)(self.kinds, *(getattr(self, f.name)[rows] for f in fields(self)[1:]))


@dataclass(frozen=True)
class Strips(_Rows[Strip]):
    count: Array  # across the section; in a slab, per metre. Zero is a bare row
    length: Array  # from end to end
    anchor: Array  # the declared resistance of one strip's end anchor, N; zero with none

    @cached_property
    def area(self) -> Array:
        return self.count * self.each(lambda strip: strip.area_mm2)

    @cached_property
    def width(self) -> Array:
        """w_f, of all the strips side by side."""
        return self.count * self.each(lambda strip: strip.width_mm)

    @property
    def thickness(self) -> Array:
        """t_f, of all the layers."""
        return self.each(lambda strip: strip.total_mm)


@dataclass(frozen=True)
class Wraps(_Rows[Wrap]):
    spacing: Array
