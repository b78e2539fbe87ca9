"""Where a tendon lies along a run, and how much of its force has reached the concrete."""

from itertools import pairwise

import numpy as np

from renfort.arrays import Array, Indices
from renfort.materials import Concrete
from renfort.member import Bearing, Run, Span
from renfort.reinforcement import Tendon
from renfort.rules.ec2.materials import f_ctd

STRAND_MM = 15.7  # the largest usual strand, where no diameter is stated
_FLATTENING = 0.1  # of a span: over an inner support a tendon curves back to the horizontal
_EARLY_STRENGTH = 0.7  # f_ctm(t) / f_ctm when strands are released
_STRESS_AT_RELEASE = 0.75  # of f_pk, EN 1992-1-1 5.10.3 (2)


def tendons_of(run: Run) -> list[Tendon]:
    """Those that run along it. A member file's slab is checked along x."""
    return [each for each in run.tendons if each.direction in (None, run.direction or "x")]


def is_held(span: Span) -> bool:
    return "free" not in (span.start.kind, span.end.kind)


def span_numbers(run: Run, position: Array) -> Indices:
    """A position that comes twice on a support's axis is in each span once."""
    again = np.diff(position, prepend=-np.inf) == 0
    inner = [span.end.position_mm for span in run.spans[:-1]]
    return np.searchsorted(inner, position + np.where(again, 1e-3, -1e-3))


def depth_and_slope(tendon: Tendon, run: Run, position: Array) -> tuple[Array, Array]:
    """A parabola in each span, and a straight line in a cantilever."""
    if not run.spans:
        return np.full(len(position), tendon.depth_mm), np.zeros(len(position))
    bearings = [run.spans[0].start, *(span.end for span in run.spans)]
    inner = [_is_inner(each, index, len(bearings)) for index, each in enumerate(bearings)]
    levels = _bearing_depths(tendon, run, bearings, inner)
    facts = [
        (a, tendon.depth_mm if is_held(span) else (a + b) / 2, b, *flat)
        for span, (a, b), flat in zip(run.spans, pairwise(levels), pairwise(inner), strict=True)
    ]
    number = span_numbers(run, position)
    first, middle, last, flat_start, flat_end = np.array(facts, dtype=float)[number].T
    ends = np.array([each.position_mm for each in bearings])
    length = np.diff(ends)[number]
    along = (position - ends[number]) / length
    sag = middle - (first + last) / 2
    depth = first + (last - first) * along + 4 * sag * along * (1 - along)
    slope = (last - first + 4 * sag * (1 - 2 * along)) / length
    room = np.minimum(np.where(flat_start, along, 1.0), np.where(flat_end, 1 - along, 1.0))
    return depth, slope * np.clip(room / _FLATTENING, 0.0, 1.0)


def _is_inner(bearing: Bearing, index: int, count: int) -> bool:
    return 0 < index < count - 1 or bearing.kind == "continuous"


def _bearing_depths(
    tendon: Tendon, run: Run, bearings: list[Bearing], inner: list[bool]
) -> list[float]:
    end = tendon.end_depth_mm or tendon.depth_mm
    if not any(map(is_held, run.spans)):  # a cantilever alone is deepest, or highest, at its root
        root = tendon.support_depth_mm or tendon.depth_mm
        return [end if each.kind == "free" else root for each in bearings]
    return [(tendon.support_depth_mm or end) if is_inner else end for is_inner in inner]


def from_the_end(run: Run, position: Array) -> Array:
    """The distance to the nearer end of the concrete."""
    if not run.spans:
        return np.full(len(position), np.inf)
    first, last = run.spans[0].start, run.spans[-1].end
    start, end = first.position_mm - first.width_mm / 2, last.position_mm + last.width_mm / 2
    return np.maximum(np.minimum(position - start, end - position), 0.0)


def transmission_length(tendon: Tendon, concrete: Concrete) -> float:
    """l_pt2 of a strand released suddenly, in good bond: EN 1992-1-1 (8.15), (8.16), (8.18)."""
    bond = 3.2 * f_ctd(_EARLY_STRENGTH * concrete.fctm_mpa, 1.5)
    stress = max(_STRESS_AT_RELEASE * tendon.fpk_mpa, tendon.stress_mpa)
    return 1.2 * 1.25 * 0.19 * (tendon.diameter_mm or STRAND_MM) * stress / bond


def stress_along(tendon: Tendon, run: Run, position: Array, concrete: Concrete) -> Array:
    if tendon.bond != "pretensioned":
        return np.full(len(position), tendon.stress_mpa)
    grown = from_the_end(run, position) / transmission_length(tendon, concrete)
    return tendon.stress_mpa * np.minimum(grown, 1.0)


def anchored_stress(tendon: Tendon, run: Run, position: Array, concrete: Concrete) -> Array:
    """The most that a strand's bond holds in cracked concrete: (8.20), (8.21), figure 8.17."""
    bond = 1.2 * f_ctd(min(concrete.fctm_mpa, 4.4), 1.5)
    beyond = np.maximum(from_the_end(run, position) - transmission_length(tendon, concrete), 0.0)
    gain = beyond * bond / (0.19 * (tendon.diameter_mm or STRAND_MM))
    return stress_along(tendon, run, position, concrete) + gain
