"""Where a product may be used: temperature, substrate and the scope of each rule set."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from renfort.catalogue import phrases
from renfort.material_tests.pull_off import Substrate, substrate
from renfort.materials import Concrete
from renfort.notes import Note, unique
from renfort.options import Code
from renfort.products import Product, Resin
from renfort.settings import Settings

MIN_PULL_OFF_MPA = 1.5
MIN_FCK_MPA = 12.0
MIN_TEMPERATURE_C = -20.0
MIN_RUPTURE_STRAIN = 0.0085
LOWEST_GLASS_TRANSITION_C = 40.0  # of any adhesive that SIA 166 admits; used where none is given


@dataclass(frozen=True, slots=True, kw_only=True)
class Suitability:
    resin: Resin | None  # the first that stands the temperature; None if the product lists none
    refusals: tuple[Note, ...]  # empty where the product may be used
    assumptions: tuple[Note, ...]


def suitability(
    product: Product,
    settings: Settings,
    concrete: Concrete,
    codes: Sequence[Code],
    *,
    mounting: Literal["surface", "slotted"] = "surface",
    prestressed: bool = False,
    resin: str | None = None,
) -> Suitability:
    """Whether all the rule sets allow a product on an element, and with which resin."""
    margin = 20.0 if "sia-166" in codes and (prestressed or settings.fatigue) else 10.0
    temperature = settings.service_temperature_c
    chosen = _choose_resin(product, temperature, margin, mounting == "slotted", resin)
    limit, name = temperature_limit(chosen, margin), product.name or product.id
    refusals: list[Note] = []
    assumptions: list[Note] = []
    if temperature is None:
        assumptions.append(phrases.TEMPERATURE_ASSUMED(limit=limit, product=name))
    elif temperature > limit:
        refusals.append(phrases.TOO_HOT(temperature=temperature, limit=limit, product=name))
    elif temperature <= MIN_TEMPERATURE_C and set(codes) != {"sia-166"}:
        refusals.append(phrases.TOO_COLD(temperature=temperature))
    for code in codes:
        surface = substrate(settings, concrete, code)
        assumptions += surface.assumptions
        refusals += _scope_refusals(product, code, settings.fatigue)
        refusals += _substrate_refusals(product, code, surface, mounting == "slotted")
        if code in ("sia-166", "sp-c-laminate") and concrete.fck_mpa < MIN_FCK_MPA:
            refusals.append(phrases.WEAK_CONCRETE(code=code))
    return Suitability(resin=chosen, refusals=unique(refusals), assumptions=unique(assumptions))


def temperature_limit(resin: Resin | None, margin: float = 10.0) -> float:
    """The maker's lasting temperature, and T_g less a margin (AFGC 2.1.1; SIA 166 2.4.2.3)."""
    if resin is None or (resin.glass_transition_c, resin.max_service_temperature_c) == (None, None):
        return LOWEST_GLASS_TRANSITION_C - margin
    limits = []
    if resin.glass_transition_c is not None:
        limits.append(resin.glass_transition_c - margin)
    if resin.max_service_temperature_c is not None:
        # With no T_g, the maker's limit is taken to hold the usual 10 °C and no more.
        extra = margin - 10 if resin.glass_transition_c is None else 0.0
        limits.append(resin.max_service_temperature_c - extra)
    return min(limits)


def _choose_resin(
    product: Product, temperature: float | None, margin: float, slotted: bool, named: str | None
) -> Resin | None:
    """The first resin that stands the temperature, or else the one that comes nearest."""
    if named is not None:
        return next((resin for resin in product.resins if resin.id == named), None)
    resins = [resin for resin in product.resins if slotted or not resin.slots_only]
    for resin in resins:
        if temperature is None or temperature <= temperature_limit(resin, margin):
            return resin
    return max(resins, key=lambda resin: temperature_limit(resin, margin), default=None)


def _scope_refusals(product: Product, code: Code, fatigue: bool) -> Iterator[Note]:
    name = product.name or product.id
    if fatigue and (code != "sia-166" or product.fibre in ("glass", "aramid")):
        yield phrases.NO_FATIGUE(code=code, product=name)
    if code == "sia-166":
        if product.characteristic_strength_mpa is None:
            yield phrases.LACKS_VALUE(code=code, key="characteristic_strength_mpa", product=name)
    elif not _covers(code, product):
        yield phrases.NOT_COVERED(code=code, product=name)
    elif product.strength_mpa is None and product.design_stress_mpa is None:
        yield phrases.LACKS_VALUE(code=code, key="strength_mpa", product=name)
    elif code != "v2c" and _rupture_strain(product) < MIN_RUPTURE_STRAIN:
        yield phrases.BRITTLE(product=name)


def _covers(code: Code, product: Product) -> bool:
    """An approval covers its own products; beside its laminates, S&P's defers to AFGC's fabrics."""
    if code == "v2c" or (code == "sp-c-laminate" and product.form != "fabric"):
        return product.approval == code
    # AFGC 2.2.7 has factors for carbon, and for glass laid up wet.
    return product.fibre == "carbon" or (product.fibre, product.form) == ("glass", "fabric")


def _rupture_strain(product: Product) -> float:
    strength = product.strength_mpa or product.design_stress_mpa or 0.0
    return product.rupture_strain or strength / product.modulus_mpa


def _substrate_refusals(
    product: Product, code: Code, surface: Substrate, slotted: bool
) -> Iterator[Note]:
    limits = [(phrases.MEAN, surface.mean_mpa, product.min_pull_off_mpa or 0.0, product.id)]
    if code == "sia-166" and slotted:
        return  # 4.3.2.9: slots are the way out of a weak surface
    if code == "sia-166":
        floor = 1.0 if product.form == "fabric" else MIN_PULL_OFF_MPA
        limits.append((phrases.LOWEST, surface.lowest_mpa, floor, code))
    if code == "sia-166" or (code == "sp-c-laminate" and product.form != "fabric"):
        limits.append((phrases.CHARACTERISTIC, surface.characteristic_mpa, MIN_PULL_OFF_MPA, code))
    else:
        limits.append((phrases.MEAN, surface.mean_mpa, MIN_PULL_OFF_MPA, code))
    for which, strength, limit, rule in reversed(limits):
        # SIA 166 6.2.4 wants every single test above its floor, not at it.
        if strength < limit or (which is phrases.LOWEST and strength == limit):
            yield phrases.WEAK_SUBSTRATE(which=which(), strength=strength, limit=limit, rule=rule)
            return
