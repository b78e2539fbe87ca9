"""Forces at and in the supports, which the analysis takes for points."""

from dataclasses import replace

import numpy as np

from renfort.analysis.combinations import Plan
from renfort.analysis.envelopes import AXIAL, MOMENT, MOMENT_MINOR, SHEAR, SHEAR_MINOR
from renfort.analysis.members.relief import lift
from renfort.analysis.members.spans import face_stations, faces
from renfort.arrays import Array
from renfort.loads import State
from renfort.member import Forces, Run

WIDE_DEPTHS = 2.03  # of the member: a narrower support changes its moments little


def joint_forces(run: Run, unit: Array, plan: Plan) -> Forces | None:
    """The greatest and the least ultimate values on the axes, by statics from the faces."""
    if "ultimate" not in plan.rows:
        return None
    position, bearings = run.position_mm, [b for span in run.spans for b in (span.start, span.end)]
    ends = face_stations(run.spans, position)
    face, inner = ends.ravel(), (ends + np.array([1, -1])).ravel()
    reach = np.array([bearing.position_mm for bearing in bearings]) - position[face]
    shears = unit[[SHEAR, SHEAR_MINOR]]
    step = position[inner] - position[face]
    gain = (shears[..., inner] - shears[..., face]) * reach / np.where(step, step, np.inf)
    moments = unit[[MOMENT, MOMENT_MINOR]][..., face] + (shears[..., face] + gain / 2) * reach
    moments *= [bearing.kind != "pinned" for bearing in bearings]
    grouped = plan.groups @ np.concatenate(
        [moments, shears[..., face] + gain, unit[[AXIAL]][..., face]]
    )
    rows = plan.rows["ultimate"]
    base, optional = plan.base[rows] @ grouped, plan.optional[rows]
    most = (base + optional @ np.maximum(grouped, 0)).max(axis=(1, 2))
    least = (base + optional @ np.minimum(grouped, 0)).min(axis=(1, 2))
    moment, moment_minor, shear, shear_minor, axial = np.column_stack([most, least])[..., None]
    return Forces(
        combinations=("most", "least"),
        moment=moment,
        shear=shear,
        axial=axial,
        moment_minor=moment_minor,
        shear_minor=shear_minor,
    )


def at_wide_supports(run: Run, forces: dict[State, Forces]) -> dict[State, Forces]:
    """More hogging at a pier or a thick wall, inside which the member cannot bend.

    The moment on the axis is scaled to the effective span of EN 1992-1-1 5.3.2.2 (1), which ends
    half a depth behind the face. Sagging moments keep the longer span.
    """
    depth = run.section.height_mm
    if all(max(s.start.width_mm, s.end.width_mm) < WIDE_DEPTHS * depth for s in run.spans):
        return forces
    half = np.array([(span.start.width_mm, span.end.width_mm) for span in run.spans]) / 2
    inside, clear = np.minimum(half, depth / 2), np.diff([faces(span) for span in run.spans])
    scale = ((clear + inside.sum(1, keepdims=True)) / (clear + half.sum(1, keepdims=True))) ** 2
    kinds = np.array([(span.start.kind, span.end.kind) for span in run.spans])
    held = (kinds != "pinned") & (kinds != "free").all(axis=1, keepdims=True)
    face = face_stations(run.spans, run.position_mm)
    inner = face + np.array([1, -1])
    step = np.maximum(abs(run.position_mm[inner] - run.position_mm[face]), 1.0)
    # The first step's rise in moment, carried back into the support along an even load's parabola.
    to_axis, to_end = (x * (clear + x) / (step * (clear - step)) for x in (half, inside))

    def stiffened(moment: Array) -> Array:
        own, rise = moment[:, face], np.maximum(moment[:, inner] - moment[:, face], 0)
        added = np.minimum((own - rise * to_axis) * scale + rise * to_end - own, 0)
        change, _ = lift(run.spans, run.position_mm, added * held * (own < 0))
        return np.asarray(moment + change * (moment < 0))

    return {
        state: one if one.moment is None else replace(one, moment=stiffened(one.moment))
        for state, one in forces.items()
    }
