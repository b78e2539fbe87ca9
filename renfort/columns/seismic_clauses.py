"""EN 1998-3:2005, annex A, for members in bending. N, mm, MPa, rad; before γ_el.

None was checked against the standard's text: docs/columns.md says what confirms each formula.
"""

from collections.abc import Sequence

import numpy as np

from renfort.arrays import Array
from renfort.sections.model import Values


def tie_efficiency(spacing: float, core: tuple[float, float], gaps: Sequence[float]) -> float:
    """α (A.2): the core runs to the ties' centre lines, the gaps between restrained bars."""
    arching = 1 - sum(gap * gap for gap in gaps) / (6 * core[0] * core[1])
    along = (max(1 - spacing / (2 * side), 0.0) for side in core)
    return next(along) * next(along) * max(arching, 0.0)


def wrap_index(ratio: float, strength: float, fc: float) -> float:
    """ρ_f f_u / f_c, held at the top of the parabola below: more plies take nothing away."""
    return min(ratio * strength / fc, 0.5 / 0.7)


def wrap_exponent(shape_factor: float, index: float) -> float:
    """α ρ_f f_f,e / f_c (A.35, A.36)."""
    return shape_factor * index * (1 - 0.7 * index)


def steel_balance(compression: Values, tension: Values) -> Array:
    """max(0.01, ω') / max(0.01, ω)."""
    return np.asarray(np.maximum(compression, 0.01) / np.maximum(tension, 0.01))


def ultimate_rotation(nu: Values, balance: Values, fc: float, aspect: float, c: float) -> Values:
    """θ_um (A.1), without diagonal bars; `aspect` is L_v / h."""
    result: Values = 0.016 * 0.3**nu * (balance * fc) ** 0.225 * min(aspect, 9) ** 0.35 * 25**c
    return result


def plastic_rotation(nu: Values, balance: Values, fc: float, aspect: float, c: float) -> Values:
    """θ_um,pl (A.3)."""
    result: Values = 0.0145 * 0.25**nu * balance**0.3 * fc**0.2 * min(aspect, 9) ** 0.35 * 25**c
    return result


def yield_rotation(curvature: Values, span: float, shift: Values, h: float, slip: float) -> Values:
    """θ_y (A.10b); `shift` is a_v z and `slip` is d_b f_y / √f_c."""
    return curvature * ((span + shift) / 3 + slip / 8) + 0.0014 * (1 + 1.5 * h / span)


def hinge_length(span: float, h: float, slip: float) -> float:
    """L_pl (A.5); `slip` is d_b f_y / √f_c."""
    return 0.1 * span + 0.17 * h + 0.24 * slip


def strut_shear(axial: Values, lever: Values, span: float, crushing: float) -> Array:
    """(h - x) / (2 L_v) · min(N, 0.55 A_c f_c) (A.12); `crushing` is A_c f_c."""
    return np.asarray(np.maximum(lever, 0) / (2 * span) * np.clip(axial, 0, 0.55 * crushing))


def concrete_shear(steel_ratio: float, aspect: float, fc: float, area: Values) -> Values:
    """0.16 max(0.5, 100 ρ_tot) (1 - 0.16 min(5, L_v / h)) √f_c A_c (A.12)."""
    return float(0.16 * max(0.5, 100 * steel_ratio) * (1 - 0.16 * min(5, aspect)) * fc**0.5) * area


def degradation(ductility: Values, rate: float = 0.05) -> Array:
    """1 - 0.05 min(5, μ_pl) (A.12); the rate is 0.02 for web crushing."""
    return np.asarray(1 - rate * np.clip(ductility, 0, 5))


def web_crushing(nu: Values, steel_ratio: float, fc: float, web: float, aspect: float) -> Values:
    """V_R,max of a column with L_v / h ≤ 2, before degradation (A.16); `web` is b_w z."""
    angle = np.arctan(1 / (2 * aspect))
    strength = float(4 / 7 * (1 + 45 * steel_ratio) * min(40, fc) ** 0.5 * np.sin(2 * angle))
    return strength * web * (1 + 1.35 * nu)


def lap_to_yield(slip: float, *, wrapped: bool) -> float:
    """l_oy,min of ribbed bars (A.3.2.4, A.4.4.4); `slip` is d_b f_y / √f_c."""
    return (0.2 if wrapped else 0.3) * slip


def lap_to_rotate(slip: float, clamping: float) -> float:
    """l_ou,min (A.3.2.2, A.4.4.4); `clamping` is α_l ρ f / f_c, of the ties or of the wrap."""
    return slip / (1.05 + 14.5 * clamping)
