"""The bare column under the loads that are in place when the FRP is bonded."""

from collections.abc import Iterator
from math import inf

import numpy as np

from renfort.arrays import Array
from renfort.columns.context import Context, Finding
from renfort.columns.cuts import View
from renfort.columns.storeys import Storey
from renfort.results import Check
from renfort.sections.equilibrium import equilibrium
from renfort.sections.model import ConcreteLaw, Plane, gross_properties


def bonding_planes(context: Context, storey: Storey) -> list[Plane]:
    """Cracked and elastic, about each axis, as combination × station."""
    actions, modulus = storey.actions["bonding"], context.steel.modulus_mpa
    return [
        elastic_plane(view, modulus, context.modular_ratio, moment, actions.axial)
        for view, moment in zip(storey.cut.views, actions.moment, strict=True)
    ]


def elastic_plane(view: View, modulus: float, ratio: float, moment: Array, axial: Array) -> Plane:
    """In closed form where the section stays wholly compressed, as most columns do."""
    area, _, inertia = gross_properties(view.slices)
    bars = [(depth - view.centroid, ratio * each) for depth, each in view.levels]
    area += sum(each for _, each in bars)
    shift = sum(arm * each for arm, each in bars) / area  # to the centroid with the bars
    inertia += sum(arm * arm * each for arm, each in bars) - area * shift * shift
    concrete = modulus / ratio
    curvature = (moment + axial * shift) / (concrete * inertia)
    whole = Plane(axial / (concrete * area) + curvature * (view.centroid + shift), curvature)
    if np.minimum(whole.top_strain, whole.strain(view.slices[-1].bottom)).min() > 0:
        return whole
    return equilibrium(view.section(ConcreteLaw(slope=concrete), modulus, inf), moment, axial)


def elastic_bars(context: Context, storey: Storey) -> Iterator[Finding]:
    """σ_s ≤ 0.8 f_yk in the most stretched corner, the two axes' bending added up."""
    if "bonding" not in storey.actions:
        return
    actions, through = storey.actions["bonding"], storey.cut
    ratio, modulus = context.modular_ratio, context.steel.modulus_mpa
    pulls = [
        -modulus * np.minimum(plane.strain(view.levels[0][0]), plane.strain(view.levels[-1][0]))
        for view, plane in zip(through.views, bonding_planes(context, storey), strict=True)
    ]
    # Each axis holds the stress of the axial force, which must count once.
    area = np.where(actions.axial > 0, through.area / ratio, 0.0) + through.steel
    stress = np.maximum(pulls[0] + pulls[1] + actions.axial / area, 0.0)
    row, station = np.unravel_index(stress.argmax(), stress.shape)
    check = Check(
        id="state_at_bonding",
        stage="strengthened",
        code=context.code,
        clause="AFGC 2011 2.4.3",
        demand=float(stress[row, station]),
        resistance=0.8 * context.steel.fyk_mpa,
        unit="MPa",
        position_mm=float(storey.position[station]),
        combination=actions.names[row],
        values={
            "axial_kn": float(actions.axial[row, station]) / 1e3,
            "moment_knm": float(actions.moment[0, row, station]) / 1e6,
            "minor_moment_knm": float(actions.moment[1, row, station]) / 1e6,
            "modular_ratio": ratio,
            "fyk_mpa": context.steel.fyk_mpa,
        },
        formula=(
            "[σ_s,lim|resistance] = 0.8 · [f_yk|fyk_mpa]",
            "[σ_s|demand] ≤ [σ_s,lim|resistance]",
        ),
    )
    yield Finding.of(check)
