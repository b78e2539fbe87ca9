"""Design values of concrete and steel, EN 1992-1-1 sections 2.4 and 3. MPa."""

from renfort.factors import Factors
from renfort.sections.model import ConcreteLaw, Values


def concrete_law(fck: float, fcd: Values) -> ConcreteLaw:
    """The parabola-rectangle of 3.1.7 and table 3.1, for every class up to C90/105."""
    if fck <= 50:
        return ConcreteLaw(strength=fcd)
    decline = (max(90 - fck, 0.0) / 100) ** 4
    ultimate = (2.6 + 35 * decline) / 1000
    return ConcreteLaw(
        strength=fcd,
        peak_strain=min((2 + 0.085 * (fck - 50) ** 0.53) / 1000, ultimate),
        exponent=1.4 + 23.4 * decline,
        ultimate_strain=ultimate,
    )


def partial_factors(factors: Factors, accidental: bool = False) -> tuple[float, float]:
    """γ_c and γ_s, table 2.1N."""
    if accidental:
        return factors.gamma_c_accidental or 1.2, factors.gamma_s_accidental or 1.0
    return factors.gamma_c or 1.5, factors.gamma_s or 1.15


def f_ctd(fctm: float, gamma_c: float) -> float:
    """The design tensile strength (3.16), with f_ctk,0.05 = 0.7 f_ctm."""
    return 0.7 * fctm / gamma_c


def f_ctd_plain(fctm: float, gamma_c: float) -> float:
    """The design tensile strength of plain concrete (12.1), with α_ct,pl = 0.8."""
    return 0.8 * f_ctd(fctm, gamma_c)
