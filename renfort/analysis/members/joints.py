"""Forces at and in the supports, which the analysis takes for points."""

from collections.abc import Sequence

import numpy as np

from renfort.analysis.combinations import Plan
from renfort.analysis.drafts import (
    AXIAL,
    MOMENT,
    MOMENT_MINOR,
    SHEAR,
    SHEAR_MINOR,
    Envelope,
    numbered,
)
from renfort.analysis.stations import Course, faces, joined
from renfort.arrays import Array
from renfort.member import Run

WIDE_DEPTHS = 2.03  # of the member: a narrower support changes its moments little
_ACTIONS = (MOMENT, MOMENT_MINOR, SHEAR, SHEAR_MINOR, AXIAL)


def joint_forces(runs: Sequence[Run], units: Sequence[Array], plan: Plan) -> list[Envelope | None]:
    """Each run's greatest and least ultimate values on the axes, by statics from the faces."""
    if "ultimate" not in plan.rows:
        return [None] * len(runs)
    grouped = plan.grouped(_on_axes(Course(runs), joined(units)[0]))
    rows, starts = plan.rows["ultimate"], np.cumsum([0, *(2 * len(run.spans) for run in runs[:-1])])
    base, optional = plan.base[rows] @ grouped, plan.optional[rows]
    most = (base + optional @ np.maximum(grouped, 0)).max(axis=1)
    least = (base + optional @ np.minimum(grouped, 0)).min(axis=1)
    extremes = np.maximum.reduceat(most, starts, axis=1), np.minimum.reduceat(least, starts, axis=1)
    labels = numbered({"ultimate": ("most", "least")})
    return [Envelope(_ACTIONS, labels, own[..., None]) for own in np.transpose(extremes)]


def _on_axes(course: Course, unit: Array) -> Array:
    """(action, column, each end of each span)."""
    position, bearings = course.position, [b for s in course.spans for b in (s.start, s.end)]
    face, inner = course.ends.ravel(), (course.ends + np.array([1, -1])).ravel()
    reach = np.array([bearing.position_mm for bearing in bearings]) - position[face]
    step, at_face, sides = position[inner] - position[face], unit[..., face], [SHEAR, SHEAR_MINOR]
    gain = (unit[..., inner][sides] - at_face[sides]) * reach / np.where(step, step, np.inf)
    moments = at_face[[MOMENT, MOMENT_MINOR]] + (at_face[sides] + gain / 2) * reach
    moments *= [bearing.kind != "pinned" for bearing in bearings]
    return np.concatenate([moments, at_face[sides] + gain, at_face[[AXIAL]]])


def _has_wide_support(run: Run) -> bool:
    least = WIDE_DEPTHS * run.section.height_mm
    return any(span.start.width_mm >= least or span.end.width_mm >= least for span in run.spans)


def at_wide_supports(course: Course, envelope: Envelope) -> Envelope:
    """More hogging at a pier or a thick wall, inside which the member cannot bend.

    The moment on the axis is scaled to the effective span of EN 1992-1-1 5.3.2.2 (1), which ends
    half a depth behind the face. Sagging moments keep the longer span.
    """
    wide = [_has_wide_support(run) for run in course.runs]
    if not any(wide):
        return envelope
    spans, depth = course.spans, course.runs[0].section.height_mm
    half = np.array([(span.start.width_mm, span.end.width_mm) for span in spans]) / 2
    inside, clear = np.minimum(half, depth / 2), np.diff([faces(span) for span in spans])
    scale = ((clear + inside.sum(1, keepdims=True)) / (clear + half.sum(1, keepdims=True))) ** 2
    kinds = np.array([(span.start.kind, span.end.kind) for span in spans])
    held = (kinds != "pinned") & (kinds != "free").all(axis=1, keepdims=True)
    held &= np.repeat(wide, [len(run.spans) for run in course.runs])[:, None]
    face, inner = course.ends, course.ends + np.array([1, -1])
    step = np.maximum(abs(course.position[inner] - course.position[face]), 1.0)
    # The first step's rise in moment, carried back into the support along an even load's parabola.
    to_axis, to_end = (x * (clear + x) / (step * (clear - step)) for x in (half, inside))
    stiffened = envelope.with_values(envelope.values.copy())
    moment = stiffened.of(MOMENT)
    own, rise = moment[:, face], np.maximum(moment[:, inner] - moment[:, face], 0)
    added = np.minimum((own - rise * to_axis) * scale + rise * to_end - own, 0)
    moment += course.lift(added * held * (own < 0))[0] * (moment < 0)
    return stiffened
