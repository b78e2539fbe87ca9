"""`axial_bending` and `axial`: each station and combination by the method that serves it best."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from renfort.arrays import Array, Mask
from renfort.columns import wraps
from renfort.columns.confinement import Confinement, confine
from renfort.columns.context import Context, Finding
from renfort.columns.cuts import Cut, Laminates
from renfort.columns.diagrams import interaction_diagrams
from renfort.columns.interaction import Loads, Surface
from renfort.columns.laminates import laminates_at
from renfort.columns.methods import Method, bare_method, method
from renfort.columns.moments import AXES
from renfort.columns.stacks import Stack
from renfort.columns.storeys import Storey
from renfort.layout import Layout
from renfort.loads import State
from renfort.results import Check, Value

CLAUSE = "EN 1992-1-1 5.8, 6.1"


@dataclass(frozen=True, slots=True)
class _Group:
    """The stations that have the same section."""

    cut: Cut
    wrap: Layout | None
    laminates: Laminates
    stations: tuple[int, ...]


def bare_bending(context: Context, stack: Stack) -> list[list[Finding]]:
    """The findings of each storey of a stack."""
    groups = _groups(context, stack.first, ()) if stack.actions.given - {"shear"} else []
    methods = [method(context, stack, group.cut, group.stations) for group in groups]
    return [
        [
            _finding(context, bare, own, int(bare.worst[own].argmax()), bare, bare)
            for bare in methods
        ]
        for _, own in stack.parts
    ]


def bending_findings(
    context: Context, storey: Storey, layouts: Sequence[Layout] = (), state: State = "ultimate"
) -> Iterator[Finding]:
    actions = storey.actions.get(state)
    if actions is None or not actions.given - {"shear"}:
        return
    for group in _groups(context, storey, layouts):
        yield from _findings(context, Stack((storey,), state), group)


def _groups(context: Context, storey: Storey, layouts: Sequence[Layout]) -> list[_Group]:
    places = storey.position.tolist()
    sections = []
    for position, of in zip(places, storey.cuts, strict=True):
        wrap = wraps.wrap_at(layouts, position, places[0], places[-1])
        laminates = laminates_at(context, storey, layouts, position) if wrap else ()
        sections.append((of, wrap, laminates))
    firsts = [sections.index(section) for section in sections]  # a layout is slow to hash
    return [
        _Group(*sections[first], tuple([at for at, each in enumerate(firsts) if each == first]))
        for first in dict.fromkeys(firsts)
    ]


def _findings(context: Context, stack: Stack, group: _Group) -> Iterator[Finding]:
    """`axial` comes first: it is quick, and all that sizing needs to see of most failing wraps."""
    place, wrap = (context, stack, group.cut, group.stations), group.wrap
    bare, own = bare_method(*place), stack.parts[0][1]
    confining = wrap and wrap.role == "confinement"
    found = confine(context, stack.first, group.cut, wrap) if wrap and confining else None
    confinement = found if isinstance(found, Confinement) else None
    settled = np.zeros(bare.worst.size, dtype=bool)
    if confinement:
        share, shown = _centred(bare, confinement)
        if confinement.centred is not None:
            settled = shown
        if shown.any():
            load = int(np.where(shown, share, -1.0).argmax())
            yield Finding(
                "axial",
                float(share[load]),
                partial(_axial_record, context, bare, confinement, load),
                lambda: interaction_diagrams(bare, method(*place, confinement), own),
            )
    if settled.all():
        return
    methods = [bare, method(*place, confinement)] if confinement else [bare]
    if group.laminates:
        methods.append(method(*place, confinement, group.laminates))
    # A load takes one method for all its cases.
    worst = np.array([each.worst.ravel() for each in methods])
    load = int(np.where(settled, -1.0, worst.min(axis=0)).argmax())
    best = methods[worst[:, load].argmin()]
    yield _finding(context, best, own, load, bare, methods[-1] if best is bare else best)


def _centred(bare: Method, confinement: Confinement) -> tuple[Array, Mask]:
    """Each load's share of the resistance to a centred load, and whether it is checked so."""
    share = bare.loads.axial[: bare.worst.size] / confinement.resistance
    # A wrap takes nothing away: a load that the bare section carries needs no centred method.
    shown = (share > 0) & ((share <= 1) | (bare.worst.ravel() > 1))
    if confinement.centred is not None:
        offset = bare.moments.stack.actions.eccentricity.max(axis=1)
        shown &= (offset <= confinement.centred + 1e-9).repeat(len(bare.stations))
    return share, shown


def _finding(
    context: Context, used: Method, own: slice, load: int, bare: Method, drawn: Method
) -> Finding:
    """The worst case of one load, which is counted from the first of the `own` combinations."""
    combination, station = divmod(load, len(used.stations))
    cases = used.usage[:, own.start + combination, station]
    case = int(cases.argmax())
    record = partial(_record, context, used, case, own.start + combination, station)
    diagrams = partial(interaction_diagrams, bare, drawn, own)
    return Finding("axial_bending", float(cases[case]), record, diagrams)


def _axial_record(context: Context, bare: Method, confinement: Confinement, load: int) -> Check:
    combination, station = divmod(load, len(bare.stations))
    stack = bare.moments.stack
    offset = float(stack.actions.eccentricity[combination].max())
    return Check(
        id="axial",
        stage="strengthened",
        code=context.code,
        clause=confinement.clause,
        demand=float(bare.loads.axial[load]) / 1e3,
        resistance=confinement.resistance / 1e3,
        unit="kN",
        position_mm=float(stack.first.position[bare.stations[station]]),
        combination=stack.actions.names[combination],
        values=confinement.values | {"eccentricity_mm": offset},
        formula=(*confinement.strength_formula, *confinement.axial_formula),
    )


def _record(context: Context, used: Method, case: int, combination: int, place: int) -> Check:
    row, station = used.row(case, combination, place), int(used.stations[place])
    load, surface, confinement = used.loads.row(row), used.surface, used.confinement
    force, storey = float(load.axial[0]), used.moments.stack.first
    resisted = surface.resistances(load.axial)
    values: dict[str, Value] = {
        "axial_kn": force / 1e3,
        "axial_capacity_kn": (surface.tension if force < 0 else surface.compression) / 1e3,
        "concrete_strength_mpa": used.design.fcd,
        "steel_area_mm2": storey.cuts[station].steel,
        **(confinement.values if confinement else {}),
        **used.moments.values(case, combination, station),
        **_moment_values(surface, load, resisted),
    }
    if used.axial_leads[row]:
        most = confinement.resistance if confinement and force > 0 else np.inf
        demand, resistance = abs(force) / 1e3, min(surface.axial_resistance(load), most) / 1e3
        unit, result = "kN", "[N_Ed|demand] ≤ [N_Rd(e_y, e_z)|resistance]"
    else:
        demand, resistance = _governing_moment(load, resisted, used.usage.item(row))
        unit, result = "kNm", "[M_Ed|demand] ≤ [M_Rd(N_Ed)|resistance]"
    return Check(
        id="axial_bending",
        stage="existing",
        code=context.code,
        clause=f"{CLAUSE}; {confinement.clause}" if confinement else CLAUSE,
        demand=demand,
        resistance=resistance,
        unit=unit,
        position_mm=float(storey.position[station]),
        combination=used.moments.stack.actions.names[combination],
        values=values,
        formula=(*(confinement.strength_formula if confinement else ()), *_formula(values), result),
    )


def _governing_moment(load: Loads, resistances: Array, usage: float) -> tuple[float, float]:
    """M_Ed and M_Rd in kNm: about the worse axis, or in the direction of the two together."""
    moment, resisted = load.moment[:, 0] / 1e6, resistances[:, 0] / 1e6
    if load.separate[0] or not usage:
        line = (moment / resisted).argmax()
        return float(moment[line]), float(resisted[line])
    demand = float(np.hypot(moment[:2].max(), moment[2:].max()))
    return demand, demand / usage


def _moment_values(surface: Surface, load: Loads, resisted: Array) -> dict[str, Value]:
    ratios = load.moment / resisted
    carried = surface.tension < load.axial.item() < surface.compression
    values: dict[str, Value] = {
        "biaxial": not load.separate[0],
        "exponent": surface.exponent(load.axial).item(),
        "moment_ratio": surface.joined(load, ratios).item() if carried else None,
    }
    for axis, name in enumerate(AXES):
        line = 2 * axis + int(ratios[2 * axis : 2 * axis + 2].argmax())
        values[f"{name}moment_knm"] = load.moment.item(line) / 1e6
        values[f"{name}moment_resistance_knm"] = resisted.item(line) / 1e6 * carried
    return values


def _formula(values: dict[str, Value]) -> Iterator[str]:
    ratios = []
    for name, axis in zip(AXES, "yz", strict=True):
        slenderness, limit = (values[f"{name}slenderness{end}"] or 0 for end in ("", "_limit"))
        mark = ">" if float(slenderness) > float(limit) else "≤"
        yield f"[λ_{axis}|{name}slenderness] {mark} [λ_lim,{axis}|{name}slenderness_limit]"
        moment = (
            f"[M_0|{name}first_order_knm] + [N_Ed|axial_kn] · [e_i|{name}imperfection_mm]"
            f" + [M_2|{name}second_order_knm]"
        )
        if f"{name}least_eccentricity_mm" in values:
            moment = f"max({moment} ; [N_Ed|axial_kn] · [e_0|{name}least_eccentricity_mm])"
        yield f"[M_Ed,{axis}|{name}moment_knm] = {moment}"
        ratios.append(f"[M_Ed,{axis}|{name}moment_knm] / [M_Rd,{axis}|{name}moment_resistance_knm]")
    if values["moment_ratio"] is not None and values["biaxial"]:
        terms = " + ".join(f"({ratio})^([a|exponent])" for ratio in ratios)
        yield f"[η|moment_ratio] = ({terms})^(1 / [a|exponent])"
    elif values["moment_ratio"] is not None:
        yield f"[η|moment_ratio] = max({' ; '.join(ratios)})"
