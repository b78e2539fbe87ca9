"""The forces on the supports' axes, which a member's envelope shows and no check needs."""

import numpy as np

from renfort.analysis.combinations import Plan
from renfort.analysis.envelopes import AXIAL, MOMENT, MOMENT_MINOR, SHEAR, SHEAR_MINOR
from renfort.analysis.members.spans import face_stations
from renfort.arrays import Array
from renfort.member import Forces, Run


def joint_forces(run: Run, unit: Array, plan: Plan) -> Forces | None:
    """The greatest and the least ultimate values, with each span's diagrams run on by statics."""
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
