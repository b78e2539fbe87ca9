"""Existing concrete and steel, by their characteristic values. Rule sets add the factors."""

from dataclasses import dataclass
from math import log
from typing import Literal


@dataclass(frozen=True, slots=True, kw_only=True)
class Concrete:
    fck_mpa: float
    name: str = ""

    @property
    def fcm_mpa(self) -> float:
        """Mean compressive strength, EN 1992-1-1 table 3.1."""
        return self.fck_mpa + 8

    @property
    def fctm_mpa(self) -> float:
        """Mean tensile strength, EN 1992-1-1 table 3.1."""
        if self.fck_mpa <= 50:
            return float(0.30 * self.fck_mpa ** (2 / 3))
        return 2.12 * log(1 + self.fcm_mpa / 10)

    @property
    def modulus_mpa(self) -> float:
        """Secant modulus E_cm, EN 1992-1-1 table 3.1."""
        return float(22_000 * (self.fcm_mpa / 10) ** 0.3)


@dataclass(frozen=True, slots=True, kw_only=True)
class Steel:
    fyk_mpa: float
    name: str = ""
    ribbed: bool = True
    modulus_mpa: float = 200_000.0
    ductility: Literal["A", "B", "C"] | None = None  # EN 1992-1-1 annex C; None is unknown
