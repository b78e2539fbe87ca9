"""The steel that a column with no known bars would need, to rank it for a survey."""

from dataclasses import replace
from math import pi, sqrt

import numpy as np

from renfort.columns.bending import bending_findings
from renfort.columns.context import Context
from renfort.columns.storeys import Storey, storeys
from renfort.member import Member
from renfort.reinforcement import Bar
from renfort.shapes import Section

RATIOS = (0.002, 0.005, 0.01, 0.02, 0.04, 0.08)  # from the least of EN 1992-1-1 9.5.2 to its most
USUAL_RATIO = 0.01
_INSET_MM = 45.0


def required_steel(context: Context) -> tuple[dict[str, float], float | None]:
    """The area of bars that bending needs, and the utilisation with a usual 1 % of steel."""
    area = max(run.section.area_mm2 for run in context.member.runs)
    usages: list[float] = []
    for ratio in RATIOS:
        usages.append(_usage(context, ratio))
        if usages[-1] <= 1 and ratio >= USUAL_RATIO:
            break
    if not usages[0] > 0:
        return {}, None
    # The resistance, unlike the utilisation, grows about evenly with the steel.
    reserves = np.maximum.accumulate(1 / np.array(usages))
    ratio = float(np.interp(1.0, reserves, RATIOS[: len(usages)]))
    return {"bars_mm2": float(round(ratio * area))}, round(usages[RATIOS.index(USUAL_RATIO)], 3)


def _usage(context: Context, ratio: float) -> float:
    member: Member = context.member
    runs = tuple(replace(run, bars=_bars(run.section, ratio)) for run in member.runs)
    found = storeys(replace(member, runs=runs), context.concrete, context.steel)
    checked = (bending_findings(context, each) for each in found if isinstance(each, Storey))
    return max((finding.usage for findings in checked for finding in findings), default=0.0)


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
