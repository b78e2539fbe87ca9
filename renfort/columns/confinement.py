"""The three models of confined concrete, each within its own limits."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import hypot, pi, sqrt

from renfort.columns import phrases, wraps
from renfort.columns.cage import ties_at
from renfort.columns.context import Context
from renfort.columns.cuts import Cut
from renfort.columns.storeys import Storey
from renfort.layout import Layout
from renfort.notes import Note
from renfort.results import Value
from renfort.rules.afgc.clauses import design_strain
from renfort.sections.model import ConcreteLaw

MOST_PLIES = 8  # SIA 166 5.2.12; sizing keeps to it under every model
CENTRED_MM = 20.0  # the greatest eccentricity of a centred load, AFGC 2.8.2


@dataclass(frozen=True, slots=True, kw_only=True)
class Confinement:
    clause: str
    law: ConcreteLaw  # for compression with bending
    resistance: float  # under a centred load; no load that relies on the wrap may exceed it
    # Up to this first-order eccentricity `axial` stands in for `axial_bending`. None: both hold.
    centred: float | None
    values: dict[str, Value]
    strength_formula: tuple[str, ...]
    axial_formula: tuple[str, ...]


def confine(context: Context, storey: Storey, of: Cut, wrap: Layout) -> Confinement | Note:
    """What a wrap gives, or the first of the model's limits that it breaks."""
    limits, model = _MODELS[context.model]
    if not of.solid:
        return phrases.SHAPE()
    return next(limits(context, storey, wrap), None) or model(context, storey, of, wrap)


def afgc_pressure(thickness: float, modulus: float, strain: float, side: float) -> float:
    """f_l (2.8.1 to 2.8.3); `side` is the diameter or the longer side."""
    return 2 * thickness * modulus * strain / side


def afgc_gain(pressure: float, k_c: float, k_h: float, *, circle: bool) -> float:
    """f_cd,c - f_cd (2.8.4, 2.8.5)."""
    return (0.8 if circle else 0.6) * 3.45 * k_c * k_h * pressure


def band_factor(wrap: Layout, of: Cut) -> float:
    """k_h (2.8.8, 2.8.9)."""
    long, short = of.sides
    arching = max(1 - wraps.gap(wrap) / (2 * long), 0) * max(1 - wraps.gap(wrap) / (2 * short), 0)
    pitch = 1 + (wrap.spacing_mm or 0.0) / (pi * long) if wrap.helix else 1.0
    return min(arching / (1 - of.steel / of.area), 1.0) / pitch


def sia_pressure(thickness: float, stress: float, of: Cut, radius: float) -> float:
    """σ_1d (38 to 40)."""
    long, short = of.sides
    if of.outline == "circle":
        return 2 * thickness / long * 0.5 * stress
    radius = min(radius, 50.0)
    efficiency = 0.5 * radius / 50 * (2 - radius / 50)
    shape = (short / long) ** 2 * of.shape_factor(radius)
    return shape * thickness * (long + short) / (long * short) * efficiency * stress


@dataclass(frozen=True, slots=True)
class LamTeng:
    kappa_a: float
    kappa_b: float
    pressure: float
    strength: float
    ultimate_strain: float


def lam_teng(fc: float, stiffness: float, strain: float, of: Cut, radius: float) -> LamTeng:
    """ACI 440.2R-08 12.1; `stiffness` is E_f n t_f and `strain` is ε_fe."""
    long, short = of.sides
    kappa_a, kappa_b, diameter = 1.0, 1.0, long
    if of.outline != "circle":
        loose = short / long * (long - 2 * radius) ** 2 + long / short * (short - 2 * radius) ** 2
        ratio = of.steel / of.area
        held = max(1 - loose / (3 * of.area) - ratio, 0.0) / (1 - ratio)
        kappa_a, kappa_b = held * (short / long) ** 2, held * sqrt(long / short)
        diameter = hypot(long, short)
    pressure = 2 * stiffness * strain / diameter
    gain = 0.95 * 3.3 * kappa_a * pressure
    reach = 0.002 * (1.5 + 12 * kappa_b * pressure / fc * (strain / 0.002) ** 0.45)
    # Past 0.01 the curve is cut short, and the strength with it.
    return LamTeng(kappa_a, kappa_b, pressure, fc + gain * min(0.01 / reach, 1), min(reach, 0.01))


def _afgc_limits(context: Context, storey: Storey, wrap: Layout) -> Iterator[Note]:
    long, short = storey.cut.sides
    limits = [
        ("λ", float(storey.slenderness.max()), 50.0),
        ("b / a", long / short, 1.5),
        ("f_ck", context.concrete.fck_mpa, 60.0),
    ]
    yield from _breaches("AFGC 2.8.2", limits, _radius_limit(storey, wrap, 35.0))
    if gap := wraps.gap(wrap):
        ties = (ties_at(storey.run.stirrups, x) for x in storey.position.tolist())
        spacing = min((each.spacing_mm for each in ties if each), default=400.0)
        widest = min(400.0, 15 * min(rod.diameter for rod in storey.cut.rods), spacing)
        if gap >= widest:
            yield phrases.BAND_GAP(gap=gap, limit=widest)


def _sia_limits(context: Context, storey: Storey, wrap: Layout) -> Iterator[Note]:
    long, short = storey.cut.sides
    least = ("D", short, 150.0) if storey.cut.outline == "circle" else ("B", short, 200.0)
    floors = [least, *_radius_limit(storey, wrap, 25.0)]
    yield from _breaches(
        "SIA 166 4.3.7.3", [("A / B", long / short, 2.0), ("n", wrap.layers, MOST_PLIES)], floors
    )
    if (wrap.overlap_mm or 0.0) < 150:
        yield phrases.OVERLAP(least=150.0)
    if wraps.gap(wrap):
        yield phrases.CONTINUOUS_ONLY(model="SIA 166 4.3.7.3")


def _aci_limits(context: Context, storey: Storey, wrap: Layout) -> Iterator[Note]:
    long, short = storey.cut.sides
    if storey.cut.outline != "circle":
        limits = [("h / b", long / short, 2.0), ("h", long, 900.0)]
        yield from _breaches("ACI 440.2R 12.1", limits, _radius_limit(storey, wrap, 13.0))
    if wraps.gap(wrap):
        yield phrases.CONTINUOUS_ONLY(model="ACI 440.2R 12.1")


Limit = tuple[str, float, float]


def _radius_limit(storey: Storey, wrap: Layout, least: float) -> list[Limit]:
    return [] if storey.cut.outline == "circle" else [("R", wrap.corner_radius_mm or 0.0, least)]


def _breaches(model: str, ceilings: list[Limit], floors: list[Limit]) -> Iterator[Note]:
    for sign, mark, limits in ((1, "≤", ceilings), (-1, "≥", floors)):
        for symbol, value, limit in limits:
            if sign * (value - limit) > 1e-6 * limit:
                yield phrases.OUT_OF_SCOPE(
                    model=model, symbol=symbol, mark=mark, limit=limit, value=round(value, 2)
                )


def _values(context: Context, of: Cut, wrap: Layout, strength: float) -> dict[str, Value]:
    return {
        "confinement_model": context.model,
        "wrap_thickness_mm": wraps.thickness(wrap),
        "corner_radius_mm": wrap.corner_radius_mm,
        "concrete_area_mm2": of.area,
        "steel_area_mm2": of.steel,
        "concrete_strength_mpa": context.design.fcd,
        "steel_strength_mpa": context.design.fyd,
        "confined_strength_mpa": strength,
    }


_SQUASH = (
    "[A_c|concrete_area_mm2] · [f_cd,c|confined_strength_mpa]"
    " + [A_s|steel_area_mm2] · [f_yd|steel_strength_mpa]"
)


def _afgc(context: Context, storey: Storey, of: Cut, wrap: Layout) -> Confinement:
    design, product, circle = context.design, wrap.product, of.outline == "circle"
    strain = design_strain(product, context.factors.gamma_f)
    pressure = afgc_pressure(wraps.thickness(wrap), product.modulus_mpa, strain, of.sides[0])
    k_c, k_h = of.shape_factor(wrap.corner_radius_mm or 0.0), band_factor(wrap, of)
    strength = design.fcd + afgc_gain(pressure, k_c, k_h, circle=circle)
    slenderness = float(storey.slenderness.max())
    reduction = 0.85 / (1 + 0.2 * (slenderness / 35) ** 2)
    return Confinement(
        clause="AFGC 2011 2.8",
        law=replace(design.concrete, strength=strength),
        resistance=reduction * (of.area * strength + of.steel * design.fyd),
        centred=CENTRED_MM,
        values=_values(context, of, wrap, strength)
        | {
            "wrap_modulus_mpa": product.modulus_mpa,
            "wrap_strain": strain,
            "side_mm": of.sides[0],
            "confining_pressure_mpa": pressure,
            "psi_f": 0.8 if circle else 0.6,
            "k_c": k_c,
            "k_h": k_h,
            "greatest_slenderness": slenderness,
            "gamma_lambda": reduction,
        },
        strength_formula=(
            "[f_l|confining_pressure_mpa] = 2 · [t_f|wrap_thickness_mm] · [E_f|wrap_modulus_mpa]"
            " · [ε_fud|wrap_strain] / [b|side_mm]",
            "[f_cd,c|confined_strength_mpa] = [f_cd|concrete_strength_mpa] + [ψ_f|psi_f] · 3.45"
            " · [k_c|k_c] · [k_h|k_h] · [f_l|confining_pressure_mpa]",
        ),
        axial_formula=(
            "[γ_λ|gamma_lambda] = 0.85 / (1 + 0.2 · ([λ|greatest_slenderness] / 35)²)",
            f"[N_Rd|resistance] = [γ_λ|gamma_lambda] · ({_SQUASH})",
        ),
    )


def _sia(context: Context, storey: Storey, of: Cut, wrap: Layout) -> Confinement:
    design, stress = context.design, context.sia_strength(wrap.product)
    pressure = sia_pressure(wraps.thickness(wrap), stress, of, wrap.corner_radius_mm or 0.0)
    strength = design.fcd + 4 * pressure
    return Confinement(
        clause="SIA 166 4.3.7",
        law=replace(design.concrete, strength=strength),
        resistance=of.area * strength + of.steel * design.fyd,
        centred=None,
        values=_values(context, of, wrap, strength)
        | {"wrap_strength_mpa": stress, "confining_pressure_mpa": pressure},
        strength_formula=(
            "[f_cd,c|confined_strength_mpa] = [f_cd|concrete_strength_mpa]"
            " + 4 · [σ_1d|confining_pressure_mpa]",
        ),
        axial_formula=(f"[N_Rd|resistance] = {_SQUASH}",),
    )


def _aci(context: Context, storey: Storey, of: Cut, wrap: Layout) -> Confinement | Note:
    fck, product = context.concrete.fck_mpa, wrap.product
    strain = min(0.55 * wraps.rupture_strain(product), context.design_strain(product))
    centred, bent = (
        lam_teng(fck, wraps.stiffness(wrap), each, of, wrap.corner_radius_mm or 0.0)
        for each in (strain, min(strain, 0.004))
    )
    for breach in _breaches("ACI 440.2R 12.1", [], [("f_l / f_c", centred.pressure / fck, 0.08)]):
        return breach
    scale, law = context.design.fcd / fck, context.design.concrete
    if bent.pressure >= 0.08 * fck:
        slope = (bent.strength - fck) / bent.ultimate_strain
        law = ConcreteLaw(
            strength=scale * fck,
            peak_strain=2 * fck / (4700 * sqrt(fck) - slope),
            slope=scale * slope,
            ultimate_strain=bent.ultimate_strain,
            uniform_strain=bent.ultimate_strain,
        )
    steel = of.steel * context.steel.fyk_mpa
    return Confinement(
        clause="ACI 440.2R-08 12.1, 12.2 (limits unconfirmed)",
        law=law,
        resistance=0.8 * 0.65 * (0.85 * centred.strength * (of.area - of.steel) + steel),
        # ACI 318 neglects the second order up to λ = 22.
        centred=0.1 * of.sides[1] if storey.slenderness.max() <= 22 else -1.0,
        values=_values(context, of, wrap, scale * centred.strength)
        | {
            "fck_mpa": fck,
            "fyk_mpa": context.steel.fyk_mpa,
            "wrap_strain": strain,
            "kappa_a": centred.kappa_a,
            "kappa_b": centred.kappa_b,
            "confining_pressure_mpa": centred.pressure,
            "fcc_mpa": centred.strength,
            "strength_in_bending_mpa": float(law.strength + law.slope * law.ultimate_strain),
            "ultimate_strain": float(law.ultimate_strain),
        },
        strength_formula=(
            "[f_cc|fcc_mpa] ≤ [f_ck|fck_mpa] + 0.95 · 3.3 · [κ_a|kappa_a]"
            " · [f_l|confining_pressure_mpa]",
        ),
        axial_formula=(
            "[N_Rd|resistance] = 0.8 · 0.65 · (0.85 · [f_cc|fcc_mpa] · ([A_c|concrete_area_mm2]"
            " - [A_s|steel_area_mm2]) + [A_s|steel_area_mm2] · [f_yk|fyk_mpa])",
        ),
    )


_MODELS: dict[
    str,
    tuple[
        Callable[[Context, Storey, Layout], Iterator[Note]],
        Callable[[Context, Storey, Cut, Layout], Confinement | Note],
    ],
] = {"afgc": (_afgc_limits, _afgc), "sia-166": (_sia_limits, _sia), "aci-440": (_aci_limits, _aci)}
