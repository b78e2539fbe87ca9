"""The choices that hold for a whole assessment."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from renfort.factors import Factors
from renfort.products import Product

Code: TypeAlias = Literal["afgc-2011", "sia-166", "sp-c-laminate", "v2c"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    codes: tuple[Code, ...] = ("afgc-2011",)  # all of them at once
    factors: Factors = field(default_factory=Factors)
    products: tuple[Product, ...] = ()  # what sizing may choose from
