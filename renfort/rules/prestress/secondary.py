"""The moments with which the supports answer the prestress, and the forces with them added."""

from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from renfort.arrays import Array
from renfort.materials import Concrete
from renfort.member import Forces, Member, Run, Span
from renfort.rules.prestress import profiles
from renfort.rules.prestress.profiles import is_held, tendons_of
from renfort.rules.stations.geometry import SCALARS, profile

_SAMPLES = (np.arange(200) + 0.5) / 200  # of a span, to integrate the curvature
_CENTRED_MM = 1.0


class Secondary(NamedTuple):
    source: Literal["none", "stated", "calculated", "unknown"]
    moments: Array  # at each bearing, linear between; N·mm


def is_determinate(member: Member, run: Run) -> bool:
    """Whether the run can camber freely."""
    return sum(map(is_held, run.spans)) < 2 and not _is_framed(member, run)


def _is_framed(member: Member, run: Run) -> bool:
    """Whether anything but its own supports, as knife edges, restrains the run."""
    held = [span for span in run.spans if is_held(span)]
    if not held:
        return False
    outer = (run.spans[0].start, run.spans[-1].end)
    inner = (span.end for span in run.spans[:-1])
    across = (s for other in member.runs if other.direction != run.direction for s in other.spans)
    return (
        any(each.kind in ("restrained", "continuous") for each in outer)
        or any(each.blocked_mm for each in inner)
        or any(map(is_held, across))
    )


def secondary(member: Member, run: Run, concrete: Concrete) -> Secondary:
    none = np.zeros(len(run.spans) + 1)
    stated = [each.secondary_moments_knm for each in tendons_of(run)]
    if stated := [each for each in stated if each]:
        if any(len(each) not in (1, len(none)) for each in stated):
            return Secondary("unknown", none)
        return Secondary("stated", sum((_at_bearings(run, each) for each in stated), none))
    if is_determinate(member, run) or not tendons_of(run):
        return Secondary("none", none)
    primary = [_primary(run, span, concrete) for span in run.spans]
    force = sum(each.area_mm2 * each.stress_mpa for each in tendons_of(run))
    if np.abs(primary).max() < force * _CENTRED_MM:
        return Secondary("none", none)
    if _is_framed(member, run):
        return Secondary("unknown", none)
    return Secondary("calculated", _three_moments(run, primary))


def _at_bearings(run: Run, stated: tuple[float, ...]) -> Array:
    """One value holds all along."""
    return 1e6 * np.full(len(run.spans) + 1, stated, dtype=np.float64)


def _gross(run: Run, span: Span, name: str) -> float:
    return float(profile(run.section, span).scalars[0][SCALARS.index(name)])


def _primary(run: Run, span: Span, concrete: Concrete) -> Array:
    """-P e at the samples of a span."""
    position = span.start.position_mm + _SAMPLES * (span.end.position_mm - span.start.position_mm)
    centroid = _gross(run, span, "centroid") - profile(run.section, span).lift
    moment = np.zeros(len(position))
    for tendon in tendons_of(run):
        force = tendon.area_mm2 * profiles.stress_along(tendon, run, position, concrete)
        moment -= force * (profiles.depth_and_slope(tendon, run, position)[0] - centroid)
    return moment


def _three_moments(run: Run, primary: list[Array]) -> Array:
    """The moments that close the kinks which the primary moment would leave over the supports."""
    size = len(run.spans) + 1
    flexibility, kinks = np.zeros((size, size)), np.zeros(size)
    for index, (span, moment) in enumerate(zip(run.spans, primary, strict=True)):
        softness = (span.end.position_mm - span.start.position_mm) / _gross(run, span, "inertia")
        ends = slice(index, index + 2)
        flexibility[ends, ends] += softness * np.array([[2.0, 1.0], [1.0, 2.0]]) / 6
        kinks[ends] += softness * np.mean(moment * np.array([1 - _SAMPLES, _SAMPLES]), axis=1)
    free = [i for i in range(1, size - 1) if is_held(run.spans[i - 1]) and is_held(run.spans[i])]
    moments = np.zeros(size)
    moments[free] = np.linalg.solve(flexibility[np.ix_(free, free)], -kinks[free])
    return moments


def along(run: Run, moments: Array, position: Array) -> tuple[Array, Array]:
    """The secondary moment and its shear."""
    if not run.spans:
        return np.full(len(position), moments[0]), np.zeros(len(position))
    bearings = [run.spans[0].start.position_mm, *(span.end.position_mm for span in run.spans)]
    slopes = np.diff(moments) / np.diff(bearings)
    return np.interp(position, bearings, moments), slopes[profiles.span_numbers(run, position)]


def with_prestress(member: Member, run: Run, concrete: Concrete) -> Run:
    """The forces with the secondary moments, and the shear less P sin α (EN 1992-1-1 6.2.1).

    The primary moment is no action: it comes from the tendons' strain in each section.
    """
    if not tendons_of(run):
        return run
    position = run.position_mm
    moment, shear = along(run, secondary(member, run, concrete).moments, position)
    for tendon in tendons_of(run):
        slope = profiles.depth_and_slope(tendon, run, position)[1]
        force = tendon.area_mm2 * profiles.stress_along(tendon, run, position, concrete)
        shear = shear - force * slope / np.hypot(1.0, slope)
    # Under the least load, the tendons may shear the web the other way.
    lasting = getattr(run.forces.get("bonding"), "shear", None)
    least = np.abs(shear + (0.0 if lasting is None else lasting[0]))

    def added(forces: Forces) -> Forces:
        if forces.moment is not None:
            forces = replace(forces, moment=forces.moment + moment)
        if forces.shear is None:
            return forces
        net = forces.shear + shear
        return replace(forces, shear=np.where(np.abs(net) < least, np.copysign(least, shear), net))

    return replace(run, forces={state: added(forces) for state, forces in run.forces.items()})
