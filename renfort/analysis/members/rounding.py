"""Forces to four figures, so that noise and distant load changes leave a member's bytes alone."""

from collections.abc import Sequence
from dataclasses import replace
from math import floor, isfinite, log10

import numpy as np

from renfort.analysis.drafts import MOMENT, MOMENT_MINOR, TORSION, Draft, Envelope
from renfort.member import Forces, PunchingPoint, Run

LEAST_FORCE_N = 10.0
LEAST_MOMENT_NMM = 5000.0
_MOMENTS = (MOMENT, MOMENT_MINOR, TORSION)


def _step(peak: float, least: float) -> float:
    return max(10.0 ** (floor(log10(peak)) - 3), least) if peak > 0 and isfinite(peak) else least


def figures(value: float, least: float) -> float:
    step = _step(abs(value), least)
    return float(np.rint(value / step) * step + 0.0)


def _steps(envelopes: Sequence[Envelope]) -> dict[int, float]:
    """Each action is rounded to its greatest value in any state."""
    peaks: dict[int, float] = {}
    for envelope in envelopes:
        sizes = np.abs(envelope.values).max(axis=(1, 2), initial=0.0).tolist()
        for action, size in zip(envelope.actions, sizes, strict=True):
            peaks[action] = max(size, peaks.get(action, 0.0))
    return {
        action: _step(peak, LEAST_MOMENT_NMM if action in _MOMENTS else LEAST_FORCE_N)
        for action, peak in peaks.items()
    }


def _rounded(envelope: Envelope, steps: dict[int, float]) -> Envelope:
    step = np.array([steps[action] for action in envelope.actions])[:, None, None]
    return envelope.with_values(np.rint(envelope.values / step) * step + 0.0)


def rounded_runs(drafts: Sequence[Draft]) -> tuple[Run, ...]:
    steps = _steps([envelope for draft in drafts for envelope in draft.envelopes])
    rounded = (Draft(d.course, tuple(_rounded(e, steps) for e in d.envelopes)) for d in drafts)
    return tuple(run for draft in rounded for run in draft.runs())


def rounded_extremes(envelope: Envelope) -> Forces:
    return _rounded(envelope, _steps([envelope])).forces()["ultimate"]


def rounded_point(point: PunchingPoint) -> PunchingPoint:
    moments = point.moments and (
        figures(point.moments[0], LEAST_MOMENT_NMM),
        figures(point.moments[1], LEAST_MOMENT_NMM),
    )
    forces = {state: figures(force, LEAST_FORCE_N) for state, force in point.forces.items()}
    return replace(point, forces=forces, moments=moments)
