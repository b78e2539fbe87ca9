"""Forces to four figures, so that noise and distant load changes leave a member's bytes alone."""

from dataclasses import replace
from itertools import accumulate
from math import floor, isfinite, log10

import numpy as np

from renfort.arrays import Array
from renfort.member import Forces, PunchingPoint, Run

LEAST_FORCE_N = 10.0
LEAST_MOMENT_NMM = 5000.0
FLOORS = {
    "moment": LEAST_MOMENT_NMM,
    "shear": LEAST_FORCE_N,
    "axial": LEAST_FORCE_N,
    "moment_minor": LEAST_MOMENT_NMM,
    "shear_minor": LEAST_FORCE_N,
    "torsion": LEAST_MOMENT_NMM,
}


def _step(peak: float, least: float) -> float:
    return max(10.0 ** (floor(log10(peak)) - 3), least) if peak > 0 and isfinite(peak) else least


def figures(value: float, least: float) -> float:
    step = _step(abs(value), least)
    return float(np.rint(value / step) * step + 0.0)


def rounded_forces(states: list[Forces]) -> list[Forces]:
    """Each action is rounded to its greatest value, in one pass over all states."""
    actions = {name: _rounded([getattr(f, name) for f in states], FLOORS[name]) for name in FLOORS}
    return [
        Forces(combinations=forces.combinations, **dict(zip(actions, values, strict=True)))
        for forces, *values in zip(states, *actions.values(), strict=True)
    ]


def rounded_runs(runs: tuple[Run, ...]) -> tuple[Run, ...]:
    rounded = iter(rounded_forces([forces for run in runs for forces in run.forces.values()]))
    return tuple(
        replace(
            run,
            position_mm=run.position_mm.round(2) + 0.0,
            forces={state: next(rounded) for state in run.forces},
        )
        for run in runs
    )


def _rounded(arrays: list[Array | None], least: float) -> list[Array | None]:
    given = [array for array in arrays if array is not None]
    if not given:
        return arrays
    flat = np.concatenate(given, axis=None)
    step = _step(float(abs(flat).max(initial=0.0)), least)
    flat = np.rint(flat / step) * step + 0.0
    ends = accumulate(0 if array is None else array.size for array in arrays)
    return [
        None if array is None else flat[end - array.size : end].reshape(array.shape)
        for array, end in zip(arrays, ends, strict=True)
    ]


def rounded_point(point: PunchingPoint) -> PunchingPoint:
    moments = point.moments and (
        figures(point.moments[0], LEAST_MOMENT_NMM),
        figures(point.moments[1], LEAST_MOMENT_NMM),
    )
    forces = {state: figures(force, LEAST_FORCE_N) for state, force in point.forces.items()}
    return replace(point, forces=forces, moments=moments)
