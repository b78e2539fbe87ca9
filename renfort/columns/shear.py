"""Shear in a column, in both directions: EN 1992-1-1 6.2, with closed wraps to AFGC or SIA 166."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import radians, sin

import numpy as np

from renfort.arrays import Array
from renfort.columns import phrases, wraps
from renfort.columns.actions import Actions
from renfort.columns.cage import tie_density, ties_at
from renfort.columns.confinement import MOST_PLIES
from renfort.columns.context import Context, Finding
from renfort.columns.stacks import Stack
from renfort.columns.storeys import Storey
from renfort.layout import Layout
from renfort.loads import State
from renfort.results import Check, Value
from renfort.rules.afgc.wraps import MOST_COT
from renfort.rules.ec2 import shear as clauses
from renfort.rules.ec2.materials import f_ctd
from renfort.rules.phrases import STIRRUPS_UNKNOWN
from renfort.rules.ruleset import Materials
from renfort.rules.sia.clauses import LEAST_RADIUS_MM, WRAP_FACTOR

Working = dict[str, Array]  # each broadcasts to axis × combination × station

_FORMULA = (
    "[V_Rd,c|concrete_kn] = ([v_Rd,c|concrete_stress_mpa] + 0.15 · [σ_cp|axial_stress_mpa])"
    " · [b_w|web_width_mm] · [d|effective_depth_mm]",
    "[V_Rd,s|steel_kn] = [A_sw/s|stirrups_mm2_m] · 0.9 · [d|effective_depth_mm] · [f_ywd|fywd_mpa]"
    " · [cot θ|cot_theta]",
    "[V_Rd,1|main_resistance_kn] = max([V_Rd,c|concrete_kn]; min([V_Rd,s|steel_kn]"
    " + [V_Rd,f|frp_kn]; [V_Rd,max|struts_kn]))",
    "[V_Rd|resistance] = [V_Ed|demand] / √(([V_1|main_shear_kn] / [V_Rd,1|main_resistance_kn])²"
    " + ([V_2|cross_shear_kn] / [V_Rd,2|cross_resistance_kn])²)",
)


def bare_shear(context: Context, stack: Stack) -> list[list[Finding]]:
    """The findings of each storey of a stack."""
    return _findings(context, stack, ())


def shear_findings(
    context: Context, storey: Storey, layouts: Sequence[Layout] = (), state: State = "ultimate"
) -> list[Finding]:
    return (
        _findings(context, Stack((storey,), state), layouts)[0] if state in storey.actions else []
    )


def _findings(context: Context, stack: Stack, layouts: Sequence[Layout]) -> list[list[Finding]]:
    """The two directions' shears are joined on an ellipse."""
    actions, design = stack.actions, context.materials(stack.state)
    if "shear" not in actions.given:
        return [[] for _ in stack.storeys]
    working = _concrete(context, design, stack.first, actions)
    working |= _truss(context, design, stack.first, layouts, working)
    resistance = np.maximum(np.maximum(working["concrete_kn"], working["truss_kn"]), 1e-9)
    usage = np.hypot(*np.abs(actions.shear) / 1e3 / resistance)

    def of_storey(storey: Storey, own: slice) -> Iterator[Finding]:
        row, station = divmod(int(usage[own].argmax()), usage.shape[1])
        worst = usage.item(own.start + row, station)
        record = partial(_record, context, stack, working, resistance, own.start + row, station)
        # A wrap that carries the shear makes the unknown ties of no account.
        if worst > 1 and not context.member.stirrups_known:
            yield Finding.of(replace(record(), resistance=None, not_run=STIRRUPS_UNKNOWN()))
        else:
            yield Finding("shear", worst, record)
        if stack.state == "ultimate" and actions.torsion[own].any():
            concrete = working["concrete_kn"][:, own] * 1e3
            yield _torsion(context, storey, storey.actions["ultimate"], concrete)

    return [list(of_storey(*part)) for part in stack.parts]


def _concrete(context: Context, design: Materials, storey: Storey, actions: Actions) -> Working:
    """6.2.2(1), within the limit of (6.5)."""
    table = [(view.web, view.depth, view.tension_steel) for view in storey.cut.views]
    web, depth, steel = np.array(table).T[:, :, None, None]
    fck = context.concrete.fck_mpa
    stress = clauses.v_rd_c(depth, steel / (web * depth), fck, design.gamma_c, context.factors)
    pressure = np.minimum(actions.axial / storey.cut.area, 0.2 * design.fcd)
    total = stress + clauses.axial_term(pressure, design.fcd)
    return {
        "web_width_mm": web,
        "effective_depth_mm": depth,
        "axial_stress_mpa": pressure[None],
        "concrete_stress_mpa": stress,
        "concrete_kn": np.clip(total, 0, 0.5 * clauses.nu(fck) * design.fcd) * web * depth / 1e3,
    }


def _truss(
    context: Context, design: Materials, storey: Storey, layouts: Sequence[Layout], known: Working
) -> Working:
    """6.2.3, with the wrap wherever that gives more than the ties alone at their flatter angle."""
    lever, places = 0.9 * known["effective_depth_mm"], storey.position.tolist()
    zones = [ties_at(storey.run.stirrups, x) for x in places]
    spacing = np.array([zone.spacing_mm if zone else 0.0 for zone in zones])
    density = np.array([[[tie_density(zone, axis) for zone in zones]] for axis in (0, 1)])
    density *= (spacing <= lever) * storey.cut.hoop_factor
    density *= 1 - context.member.settings.corrosion_loss
    ties = clauses.stirrup_resistance(density, lever, design.fyd, 1.0)
    crushing = known["web_width_mm"] * lever * clauses.nu(context.concrete.fck_mpa) * design.fcd
    crushing = np.broadcast_to(crushing, ties.shape)

    def truss(steel: Array, frp: Array, most: float) -> Working:
        fixed = context.factors.cot_theta
        cot = clauses.best_cot(crushing, steel + frp, 0.0, fixed or 1.0, fixed or most)
        struts = clauses.strut_resistance(crushing, 1.0, 1.0, cot)
        return {
            "cot_theta": cot,
            "steel_kn": steel * cot / 1e3,
            "frp_kn": frp * cot / 1e3,
            "struts_kn": struts / 1e3,
            "truss_kn": np.minimum((steel + frp) * cot, struts) / 1e3,
        }

    found = truss(ties, np.zeros_like(ties), 2.5)
    if layouts:
        here = (wraps.wrap_at(layouts, x, storey.start, storey.end) for x in places)
        force, adds, pitch = np.array([_band(context, storey, wrap) for wrap in here]).T
        frp = force * lever * storey.cut.hoop_factor * (pitch < lever / 0.9)
        most = 1.0 if context.code == "sia-166" else MOST_COT
        wrapped = truss(ties * adds, frp, most)
        better = wrapped["truss_kn"] > found["truss_kn"]
        found = {key: np.where(better, wrapped[key], found[key]) for key in found}
    return found | {"stirrups_mm2_m": density * 1e3, "fywd_mpa": np.full((1, 1, 1), design.fyd)}


def _band(context: Context, storey: Storey, wrap: Layout | None) -> tuple[float, ...]:
    """A wrap's force per mm of height, whether the ties add to it, and its bands' pitch."""
    if wrap is None:
        return 0.0, 1.0, 0.0
    pitch = (wrap.spacing_mm or 0.0) if wraps.gap(wrap) else 0.0
    product, strain = wrap.product, context.design_strain(wrap.product)
    # Shear in a column reverses, so a slope gains nothing.
    legs = 2 * wraps.smeared(wrap) * sin(radians(wrap.angle_deg))
    if context.code != "sia-166":
        return legs * product.modulus_mpa * strain, 1.0, pitch  # AFGC 2.6.6
    rounded = storey.cut.outline == "circle" or (wrap.corner_radius_mm or 0.0) >= LEAST_RADIUS_MM
    allowed = rounded and wrap.layers <= MOST_PLIES and not context.member.settings.shear_cracked
    force = legs * WRAP_FACTOR * context.sia_strength(product)  # SIA 166 (35), (36)
    adds = WRAP_FACTOR * strain >= context.design.fyd / context.steel.modulus_mpa
    return force * allowed, float(adds), pitch


def _record(
    context: Context, stack: Stack, working: Working, resistance: Array, row: int, station: int
) -> Check:
    actions = stack.actions
    forces, resisted = np.abs(actions.shear[:, row, station]) / 1e3, resistance[:, row, station]
    ratios = forces / resisted
    axis = int(ratios.argmax())
    values: dict[str, Value] = {key: _at(each, axis, row, station) for key, each in working.items()}
    for name, index in (("main", axis), ("cross", 1 - axis)):
        values[f"{name}_shear_kn"] = float(forces[index])
        values[f"{name}_resistance_kn"] = float(resisted[index])
    demand, clause = float(np.hypot(forces[0], forces[1])), "EN 1992-1-1 6.2.2, 6.2.3"
    if values["frp_kn"]:
        clause += "; SIA 166 4.3.5" if context.code == "sia-166" else "; AFGC 2011 2.6.3"
    return Check(
        id="shear",
        stage="existing",
        code=context.code,
        clause=clause,
        demand=demand,
        resistance=demand / float(np.hypot(*ratios)) if demand else float(resisted[axis]),
        unit="kN",
        position_mm=float(stack.first.position[station]),
        combination=actions.names[row],
        values=values | {"minor_axis": bool(axis)},
        formula=_FORMULA if demand else (*_FORMULA[:-1], "[V_Ed|demand] ≤ [V_Rd|resistance]"),
    )


def _at(array: Array, axis: int, row: int, station: int) -> float:
    """An item of the array that this one broadcasts to."""
    axes, rows, stations = array.shape
    return array.item(axis % axes, row % rows, station % stations)


def _torsion(context: Context, storey: Storey, actions: Actions, concrete: Array) -> Finding:
    """Uncracked torsion with shear (6.31). A column that it would crack is left to its engineer."""
    major, minor = storey.cut.views
    sides = np.array([major.web, minor.web, major.height - major.depth])
    wall, core, _ = clauses.thin_wall(sides[0], sides[1], sides[2])
    cracking = float(2 * core * wall * f_ctd(context.concrete.fctm_mpa, context.design.gamma_c))
    sheared = np.hypot(*(actions.shear / np.maximum(concrete, 1e-9)))
    resistance = cracking * np.maximum(1 - sheared, 0.01)  # a hundredth of it is negligible
    usage = np.abs(actions.torsion) / resistance
    row, station = divmod(int(usage.argmax()), usage.shape[1])
    check = Check(
        id="torsion",
        stage="existing",
        code=context.code,
        clause="EN 1992-1-1 6.3.2(5)",
        demand=abs(float(actions.torsion[row, station])) / 1e6,
        resistance=float(resistance[row, station]) / 1e6,
        unit="kNm",
        position_mm=float(storey.position[station]),
        combination=actions.names[row],
        values={"cracking_knm": cracking / 1e6, "shear_ratio": float(sheared[row, station])},
        formula=(
            "[T_Rd|resistance] = [T_Rd,c|cracking_knm] · max(1 - [V_Ed/V_Rd,c|shear_ratio]; 0.01)",
        ),
        not_run=None if usage.max() <= 1 else phrases.TORSION(),
    )
    return Finding.of(check)
