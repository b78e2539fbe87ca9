"""`axial_bending` and `axial`: each station and combination by the method that serves it best."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from renfort.arrays import Array, Indices, Mask
from renfort.columns import wraps
from renfort.columns.confinement import CENTRED_MM, Confinement, confine
from renfort.columns.context import Context, Finding
from renfort.columns.cuts import Cut, Laminates, surface_of
from renfort.columns.interaction import Loads, Surface
from renfort.columns.laminates import laminates_at
from renfort.columns.moments import AXES, CASES, Moments, design_moments
from renfort.columns.storeys import Actions, Storey
from renfort.layout import Layout
from renfort.loads import State
from renfort.results import Check, Curve, Diagram, Value
from renfort.rules.ruleset import Materials

CLAUSE = "EN 1992-1-1 5.8, 6.1"


@dataclass(frozen=True, slots=True, kw_only=True)
class Method:
    """One way to resist the rows of some stations: bare, confined, or with laminates too."""

    design: Materials
    surface: Surface
    moments: Moments
    stations: Indices
    loads: Loads
    usage: Array
    axial_leads: Mask
    confinement: Confinement | None

    def place(self, row: int) -> tuple[int, int, int]:
        """The case, the combination and the station."""
        rest, station = divmod(row, len(self.stations))
        return *divmod(rest, len(self.moments.actions.names)), int(self.stations[station])


def bending_findings(
    context: Context, storey: Storey, layouts: Sequence[Layout] = (), state: State = "ultimate"
) -> Iterator[Finding]:
    actions = storey.actions.get(state)
    if actions is None or not actions.given - {"shear"}:
        return
    design = context.design if state == "ultimate" else context.accidental
    for (of, wrap, laminates), stations in _groups(context, storey, layouts).items():
        place = (context, design, storey, actions, of, tuple(stations))
        methods = [_bare_method(*place, None, ())]
        found = confine(context, storey, of, wrap) if wrap and wrap.role == "confinement" else None
        confinement = found if isinstance(found, Confinement) else None
        if confinement:
            methods.append(_method(*place, confinement, ()))
        if laminates:
            methods.append(_method(*place, confinement, laminates))
        yield from _findings(context, methods, confinement)


def _groups(
    context: Context, storey: Storey, layouts: Sequence[Layout]
) -> dict[tuple[Cut, Layout | None, Laminates], list[int]]:
    """The stations that have the same section."""
    groups = defaultdict(list)
    for station, (position, of) in enumerate(zip(storey.position, storey.cuts, strict=True)):
        wrap = wraps.wrap_at(layouts, position, storey.start, storey.end)
        laminates = laminates_at(context, storey, layouts, position) if wrap else ()
        groups[of, wrap, laminates].append(station)
    return groups


def _method(
    context: Context,
    design: Materials,
    storey: Storey,
    actions: Actions,
    of: Cut,
    at: tuple[int, ...],
    confinement: Confinement | None,
    laminates: Laminates,
) -> Method:
    law, modulus = confinement.law if confinement else design.concrete, context.steel.modulus_mpa
    stretch = None
    if confinement or laminates:
        yielding = design.fyd / modulus
        pull = max([yielding, *(layer.limit - layer.prestrain for layer in laminates)])
        stretch = max(
            float((law.ultimate_strain + pull) / (design.concrete.ultimate_strain + yielding)), 1
        )
    surface = surface_of(of, law, modulus, design.fyd, design.steel_limit, laminates)
    moments, stations = _moments(context, design, storey, actions, stretch), np.array(at)
    loads = moments.loads(stations)
    offset = _eccentricity(actions)[:, stations]
    eccentric = np.tile(offset.ravel() > CENTRED_MM + 1e-9, len(CASES))
    usage, axial_leads = surface.usage(loads, eccentric)
    if confinement:
        share = loads.axial / confinement.resistance
        capped = (share > usage) & (axial_leads | (share > 1))
        usage, axial_leads = np.where(capped, share, usage), axial_leads | capped
    return Method(
        design=design,
        surface=surface,
        moments=moments,
        stations=stations,
        loads=loads,
        usage=usage,
        axial_leads=axial_leads,
        confinement=confinement,
    )


# Sizing tries many wraps on one storey, and each trial needs these again.
_moments = lru_cache(maxsize=16)(design_moments)
_bare_method = lru_cache(maxsize=16)(_method)


def _findings(
    context: Context, methods: list[Method], confinement: Confinement | None
) -> Iterator[Finding]:
    bare = methods[0]
    # A load takes one method for all its cases.
    worst = np.array([method.usage.reshape(len(CASES), -1).max(axis=0) for method in methods])
    best, usage = worst.argmin(axis=0), worst.min(axis=0)
    if confinement:
        share = bare.loads.axial[: len(usage)] / confinement.resistance
        # A wrap takes nothing away: a load that the bare section carries needs no centred method.
        shown = (share > 0) & ((share <= 1) | (worst[0] > 1))
        if confinement.centred is not None:
            eccentricity = _eccentricity(bare.moments.actions).max(axis=1)
            shown &= np.repeat(eccentricity <= confinement.centred + 1e-9, len(bare.stations))
            usage = np.where(shown, -1.0, usage)
        if shown.any():
            row = int(np.where(shown, share, -1.0).argmax())
            record = partial(_axial_record, context, bare, confinement, row)
            yield Finding("axial", float(share[row]), record, partial(_diagrams, bare, methods[1]))
    row = int(usage.argmax())
    if not usage[row] < 0:
        method = methods[best[row]]
        row += len(usage) * int(method.usage[row :: len(usage)].argmax())
        record = partial(_record, context, method, row)
        drawn = partial(_diagrams, bare, method if method is not bare else methods[-1])
        yield Finding("axial_bending", float(method.usage[row]), record, drawn)


def _eccentricity(actions: Actions) -> Array:
    """From the loads alone, as combination × station."""
    return np.asarray(np.hypot(*actions.moment) / np.maximum(np.abs(actions.axial), 1e-9))


def _axial_record(context: Context, bare: Method, confinement: Confinement, row: int) -> Check:
    _, combination, station = bare.place(row)
    actions = bare.moments.actions
    eccentricity = float(_eccentricity(actions)[combination].max())
    return Check(
        id="axial",
        stage="strengthened",
        code=context.code,
        clause=confinement.clause,
        demand=float(bare.loads.axial[row]) / 1e3,
        resistance=confinement.resistance / 1e3,
        unit="kN",
        position_mm=float(bare.moments.storey.position[station]),
        combination=actions.names[combination],
        values=confinement.values | {"eccentricity_mm": eccentricity},
        formula=(*confinement.strength_formula, *confinement.axial_formula),
    )


def _record(context: Context, method: Method, row: int) -> Check:
    case, combination, station = method.place(row)
    load, surface, confinement = method.loads.row(row), method.surface, method.confinement
    force, storey = float(load.axial[0]), method.moments.storey
    values: dict[str, Value] = {
        "axial_kn": force / 1e3,
        "axial_capacity_kn": (surface.tension if force < 0 else surface.compression) / 1e3,
        "concrete_strength_mpa": method.design.fcd,
        "steel_area_mm2": storey.cuts[station].steel,
        **(confinement.values if confinement else {}),
        **method.moments.values(case, combination, station),
        **_moment_values(surface, load),
    }
    if method.axial_leads[row]:
        most = confinement.resistance if confinement and force > 0 else np.inf
        demand, resistance = abs(force) / 1e3, min(surface.axial_resistance(load), most) / 1e3
        unit, result = "kN", "[N_Ed|demand] ≤ [N_Rd(e_y, e_z)|resistance]"
    else:
        demand, resistance = _governing_moment(surface, load, float(method.usage[row]))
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
        combination=method.moments.actions.names[combination],
        values=values,
        formula=(*(confinement.strength_formula if confinement else ()), *_formula(values), result),
    )


def _governing_moment(surface: Surface, load: Loads, usage: float) -> tuple[float, float]:
    """M_Ed and M_Rd in kNm: about the worse axis, or in the direction of the two together."""
    moment, resisted = load.moment[:, 0] / 1e6, surface.resistances(load.axial)[:, 0] / 1e6
    if load.separate[0] or not usage:
        line = (moment / resisted).argmax()
        return float(moment[line]), float(resisted[line])
    demand = float(np.hypot(moment[:2].max(), moment[2:].max()))
    return demand, demand / usage


def _moment_values(surface: Surface, load: Loads) -> dict[str, Value]:
    resisted = surface.resistances(load.axial)[:, 0]
    carried = surface.tension < load.axial[0] < surface.compression
    values: dict[str, Value] = {
        "biaxial": not load.separate[0],
        "exponent": float(surface.exponent(load.axial)[0]),
        "moment_ratio": float(surface.moment_ratio(load)[0]) if carried else None,
    }
    ratios = (load.moment[:, 0] / resisted).reshape(2, 2)
    for axis, name in enumerate(AXES):
        line = 2 * axis + int(ratios[axis].argmax())
        values[f"{name}moment_knm"] = float(load.moment[line, 0]) / 1e6
        values[f"{name}moment_resistance_knm"] = float(resisted[line]) / 1e6 * bool(carried)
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


def _diagrams(bare: Method, wrapped: Method) -> tuple[Diagram, ...]:
    """About each axis: the outlines, and each combination at its worst station."""
    shape = (len(CASES), len(wrapped.moments.actions.names), -1)
    usage = wrapped.usage.reshape(shape).max(axis=0)
    worst = (np.arange(len(usage)), usage.argmax(axis=1))
    axial = wrapped.loads.axial.reshape(shape)[0][worst]
    position = wrapped.moments.storey.position[wrapped.stations[usage.max(axis=0).argmax()]]
    diagrams = []
    for axis in (0, 1):
        sagging, hogging = (
            line.reshape(shape)[0][worst] for line in wrapped.loads.moment[2 * axis :][:2]
        )
        moment = np.where(sagging >= hogging, sagging, -hogging)
        curves = [Curve(role="demand", x=moment / 1e6, y=axial / 1e3), _outline([bare], axis)]
        if wrapped is not bare:
            curves.append(replace(_outline([bare, wrapped], axis), role="strengthened"))
        diagrams.append(
            Diagram(
                kind="interaction_minor" if axis else "interaction",
                curves=tuple(curves),
                position_mm=float(position),
            )
        )
    return tuple(diagrams)


def _outline(methods: list[Method], axis: int) -> Curve:
    """Round all that any of the methods carries."""
    tops = [
        min(m.surface.compression, m.confinement.resistance if m.confinement else np.inf)
        for m in methods
    ]
    steps = np.linspace(min(m.surface.tension for m in methods), max(tops), 25)
    axial = np.union1d(steps, [top + step for top in tops for step in (0, 1) if top < max(tops)])
    sagging, hogging = (
        np.max(
            [
                m.surface.sides[line].at(axial) * (axial <= top)
                for m, top in zip(methods, tops, strict=True)
            ],
            axis=0,
        )
        for line in (2 * axis, 2 * axis + 1)
    )
    moment = np.concatenate([sagging, -hogging[::-1], sagging[:1]])
    force = np.concatenate([axial, axial[::-1], axial[:1]])
    return Curve(role="existing", x=moment / 1e6, y=force / 1e3)
