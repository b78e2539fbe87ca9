"""Forces to four figures, so that noise and distant load changes leave a member's bytes alone."""

from dataclasses import replace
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


def _rounded(values: Array, least: float) -> Array:
    step = _step(float(abs(values).max(initial=0.0)), least)
    return np.ascontiguousarray(np.rint(values / step) * step + 0.0)


def _forces(forces: Forces) -> Forces:
    given = {name: values for name in FLOORS if (values := getattr(forces, name)) is not None}
    rounded = {name: _rounded(values, FLOORS[name]) for name, values in given.items()}
    return Forces(combinations=forces.combinations, **rounded)


def rounded_run(run: Run) -> Run:
    forces = {state: _forces(forces) for state, forces in run.forces.items()}
    return replace(run, position_mm=np.round(run.position_mm, 2) + 0.0, forces=forces)


def rounded_point(point: PunchingPoint) -> PunchingPoint:
    moments = point.moments and (
        figures(point.moments[0], LEAST_MOMENT_NMM),
        figures(point.moments[1], LEAST_MOMENT_NMM),
    )
    forces = {state: figures(force, LEAST_FORCE_N) for state, force in point.forces.items()}
    return replace(point, forces=forces, moments=moments)
