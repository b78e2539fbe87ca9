"""The steel that a column with no known bars would need, to rank it for a survey."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import pi, sqrt

import numpy as np

from renfort.columns.bending import bare_bending
from renfort.columns.context import Context
from renfort.columns.stacks import in_stacks
from renfort.columns.storeys import Storey, storeys
from renfort.reinforcement import Bar
from renfort.shapes import Section

RATIOS = (0.002, 0.005, 0.01, 0.02, 0.04, 0.08)  # from the least of EN 1992-1-1 9.5.2 to its most
USUAL_RATIO = 0.01
_INSET_MM = 45.0


def required_steel(contexts: Sequence[Context]) -> list[tuple[dict[str, float], float | None]]:
    """For each column, the area of bars that bending needs, and its utilisation with 1 %."""
    usages: dict[Context, list[float]] = {context: [] for context in contexts}
    waiting = list(contexts)
    for ratio in RATIOS:
        for context, usage in zip(waiting, _usages(waiting, ratio), strict=True):
            usages[context].append(usage)
        if ratio >= USUAL_RATIO:
            waiting = [context for context in waiting if not usages[context][-1] <= 1]
    return [_need(context, usages[context]) for context in contexts]


def _need(context: Context, usages: list[float]) -> tuple[dict[str, float], float | None]:
    if not usages[0] > 0:
        return {}, None
    # The resistance, unlike the utilisation, grows about evenly with the steel.
    reserves = np.maximum.accumulate(1 / np.array(usages))
    ratio = float(np.interp(1.0, reserves, RATIOS[: len(usages)]))
    area = max(run.section.area_mm2 for run in context.member.runs)
    return {"bars_mm2": float(round(ratio * area))}, round(usages[RATIOS.index(USUAL_RATIO)], 3)


def _usages(contexts: Sequence[Context], ratio: float) -> list[float]:
    subjects = [(context, storey) for context in contexts for storey in _storeys(context, ratio)]
    usages: dict[Context, list[float]] = {context: [] for context in contexts}
    for (context, _), findings in zip(subjects, in_stacks(subjects, bare_bending), strict=True):
        usages[context] += (finding.usage for finding in findings)
    return [max(usages[context], default=0.0) for context in contexts]


def _storeys(context: Context, ratio: float) -> list[Storey]:
    runs = tuple(replace(run, bars=_bars(run.section, ratio)) for run in context.member.runs)
    found = storeys(replace(context.member, runs=runs), context.concrete, context.steel)
    return [each for each in found if isinstance(each, Storey)]


@lru_cache(maxsize=256)
def _bars(section: Section, ratio: float) -> tuple[Bar, ...]:
    """A bar inside each corner of the outline, or eight round a circle."""
    corners = np.array(section.outline)
    if section.shape == "circle":
        corners = corners[:: len(corners) // 8]
    centre, half = (corners.max(axis=0) + corners.min(axis=0)) / 2, np.ptp(corners, axis=0) / 2
    places = centre + (corners - centre) * np.maximum(1 - _INSET_MM / half, 0.5)
    area = ratio * section.area_mm2 / len(places)
    return tuple(
        Bar(area_mm2=area, diameter_mm=sqrt(4 * area / pi), offset_mm=x, depth_mm=y)
        for x, y in places.tolist()
    )
