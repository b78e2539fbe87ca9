"""The design values of a ply on one member, with the factors of SIA 166 2.4, 2.5 and 4.2."""

from dataclasses import dataclass
from functools import lru_cache
from math import inf

from renfort.notes import Note
from renfort.rules.frp import Ply, Strip
from renfort.rules.ruleset import Basis, RuleSet
from renfort.rules.sia import clauses, phrases

_LEAST_MPA = 1e-6  # scattered tests can leave no characteristic strength at all


@dataclass(frozen=True, slots=True, kw_only=True)
class StripValues:
    modulus: float  # E_fd
    eta: float  # η_u η_l
    f_hd: float
    limit_strain: float  # ε_fd,lim
    force: float  # F_b0 of one strip
    length: float  # l_b0


def strength(basis: Basis, ply: Ply, permanent: bool = False) -> float:
    """f_fud. Fatigue has the factor of permanent loads, table 3."""
    exposure, permanent = (
        basis.settings.exposure or "sheltered",
        permanent or basis.settings.fatigue,
    )
    return clauses.f_fud(ply.product, exposure, basis.factors.gamma_f, permanent=permanent)


@lru_cache(maxsize=2048)
def strip_values(rules: RuleSet, strip: Strip, permanent: bool = False) -> StripValues:
    basis, product, slotted = rules.basis, strip.product, strip.mounting == "slotted"
    eta = clauses.eta_u(product, basis.settings.exposure or "sheltered", slotted=slotted)
    eta *= clauses.eta_l(product, permanent=permanent or basis.settings.fatigue)
    f_hk = max(rules.substrate.characteristic_mpa, _LEAST_MPA)
    f_hd, modulus = f_hk / (basis.factors.gamma_h or clauses.GAMMA_H), clauses.e_fd(product)
    f_fud = strength(basis, strip, permanent)
    rupture = inf if product.form == "plate" else clauses.eps_fud(product, f_fud)  # steel yields
    if slotted:
        cut = clauses.slot(strip.width_mm, strip.total_mm)
        force, length = clauses.slot_anchorage(cut, modulus * strip.area_mm2, eta * f_hd)
        limit, force = 0.8 * rupture, min(force, f_fud * strip.area_mm2)  # (34), (20)
    else:
        force, length = clauses.surface_anchorage(modulus * strip.total_mm, eta * f_hd)
        stretched = strip.prestress / (strip.area_mm2 * modulus)  # ε_p∞
        limit = clauses.debonding_strain(product, strip.total_mm, eta, f_hd) + stretched
        limit, force = min(limit, rupture), force * strip.width_mm
    if basis.settings.fatigue:
        length *= 1.5  # (42)
    return StripValues(
        modulus=modulus, eta=eta, f_hd=f_hd, limit_strain=limit, force=force, length=length
    )


def exposure_notes(basis: Basis) -> tuple[Note, ...]:
    return () if basis.settings.exposure else (phrases.SHELTERED(),)
