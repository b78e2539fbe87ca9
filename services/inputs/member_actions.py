"""The `[actions]` and the `[punching]` of a member file."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import copysign
from typing import Annotated, Any, Literal

import numpy as np
from annotated_types import Interval, Len

from renfort import simple_span
from renfort.arrays import Array, Point
from renfort.completeness import face_of
from renfort.errors import InputError
from renfort.loads import State
from renfort.member import Forces, PunchingPoint, Span
from renfort.reinforcement import Bar, Direction, Face
from renfort.shapes import Section
from services.inputs.keys import Force, Keys, Length, checked_table, require
from services.inputs.member_section import Size

# A key is an action, then the word for its state, then its unit: moment_at_bonding_knm.
STATES: dict[State, str] = {
    "ultimate": "",
    "characteristic": "_characteristic",
    "quasi_permanent": "_quasi_permanent",
    "accidental": "_accidental",
    "permanent": "_permanent",
    "bonding": "_at_bonding",
    "seismic": "_seismic",
}
UNITS = {"moment": "knm", "shear": "kn", "axial": "kn"}
UNITS |= {"moment_minor": "knm", "shear_minor": "kn", "torsion": "knm"}
_SCALE = {"kn": 1e3, "knm": 1e6}

ACTION_KEYS: Keys = {
    **{f"{name}{word}_{unit}": Force for word in STATES.values() for name, unit in UNITS.items()},
    "chord_rotation": Annotated[tuple[Annotated[float, Interval(ge=0, le=0.2)], ...], Len(1, 2)],
    "shear_span_mm": Annotated[tuple[Length, ...], Len(1, 2)],
}
PUNCHING_KEYS: Keys = {
    **dict.fromkeys(("column_width_mm", "column_depth_mm", "column_diameter_mm"), Size),
    "position": Literal["interior", "edge", "corner"],
    "face": Face,
    "column_head": bool,
    **{f"force{word}_kn": Annotated[float, Interval(ge=0, le=1e6)] for word in STATES.values()},
    "moment_x_knm": Force,
    "moment_y_knm": Force,
}


def forces_along(
    actions: Mapping[str, Any], position_mm: Array, span_mm: float
) -> dict[State, Forces]:
    """Each state that has actions: the diagrams of a simple span; with none, constant forces."""
    forces = {}
    for state, word in STATES.items():
        peaks = {
            name: actions[key] * _SCALE[unit]
            for name, unit in UNITS.items()
            if (key := f"{name}{word}_{unit}") in actions
        }
        rows = {name: np.full_like(position_mm, peak) for name, peak in peaks.items()}
        if span_mm:
            rows |= _diagrams(peaks, position_mm, span_mm)
        if rows:
            arrays = {name: row[np.newaxis] for name, row in rows.items()}
            forces[state] = Forces(combinations=(state.replace("_", "-"),), **arrays)
    return forces


def _diagrams(peaks: Mapping[str, float], position_mm: Array, span_mm: float) -> dict[str, Array]:
    rows = {}
    for moment, shear in (("moment", "shear"), ("moment_minor", "shear_minor")):
        if moment in peaks:
            rows[moment] = simple_span.moment_diagram(peaks[moment], position_mm, span_mm)
        if shear in peaks:
            at_support = copysign(peaks[shear], peaks.get(moment, 1.0))  # shear is dM/dx
            rows[shear] = simple_span.shear_diagram(at_support, position_mm, span_mm)
    return rows


def with_seismic_demand(span: Span, actions: Mapping[str, Any]) -> Span:
    """One rotation acts in the plane of `moment`; one shear span holds for both planes."""
    rotation, shear_span = actions.get("chord_rotation"), actions.get("shear_span_mm")
    return replace(
        span,
        chord_rotation=(rotation[0], sum(rotation[1:], 0.0)) if rotation else None,
        shear_span_mm=(shear_span[0], shear_span[-1]) if shear_span else None,
    )


def read_punching(
    table: Mapping[str, object],
    place: str,
    section: Section,
    bars: Mapping[Direction, Sequence[Bar]],
) -> PunchingPoint:
    values = checked_table(table, PUNCHING_KEYS, place)
    circular = "column_diameter_mm" in values
    sides = ["column_diameter_mm"] * 2 if circular else ["column_width_mm", "column_depth_mm"]
    require(values, [*sides, "force_kn"], place)
    if circular and values.keys() & {"column_width_mm", "column_depth_mm"}:
        raise InputError(f"{place}: give the column's diameter or its sides, not both")
    require(values, ["position"], place)
    face = values.get("face", "top")
    x, y = (_tension_steel(bars[way], way, face, section, place) for way in ("x", "y"))
    moments = (values.get("moment_x_knm", 0.0) * 1e6, values.get("moment_y_knm", 0.0) * 1e6)
    return PunchingPoint(
        size_mm=(values[sides[0]], values[sides[1]]),
        circular=circular,
        position=values["position"],
        column_head=values.get("column_head", False),
        face=face,
        area_mm2_m=(x[0], y[0]),
        depth_mm=(x[1], y[1]),
        forces={
            state: values[key] * 1e3
            for state, word in STATES.items()
            if (key := f"force{word}_kn") in values
        },
        moments=moments if values.keys() & {"moment_x_knm", "moment_y_knm"} else None,
        combination="ultimate",
    )


def _tension_steel(
    bars: Sequence[Bar], direction: str, face: Face, section: Section, place: str
) -> Point:
    """The area per metre and the effective depth of one direction's bars on the face in tension."""
    tense = [
        bar for bar in bars if face_of(bar, section.height_mm) == face and bar.extent != "span"
    ]
    if not tense:
        raise InputError(
            f"{place}: there are no {face} bars along {direction}; add [[bars]] with direction = "
            f'"{direction}" and depth_mm from the top face, or name the other face as the one in '
            "tension with the key face"
        )
    area = sum(bar.area_mm2 for bar in tense)
    depth = sum(bar.area_mm2 * bar.depth_mm for bar in tense) / area
    return area * 1000 / section.width_mm, depth if face == "bottom" else section.height_mm - depth
