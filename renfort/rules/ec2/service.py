"""Crack width and deflection to EN 1992-1-1 7.3.4 and 7.4.3, with strips counted in stages."""

from collections.abc import Iterator

import numpy as np

from renfort.arrays import Array, Indices, Mask
from renfort.notes import Phrase
from renfort.rules.bending import Bending
from renfort.rules.ec2 import cracking
from renfort.rules.findings import Finding
from renfort.rules.flexure import service_assumptions
from renfort.rules.stations.table import Points
from renfort.sections.equilibrium import equilibrium
from renfort.sections.model import Plane, Values

CRACK_WIDTH_MM, SPAN_RATIO = 0.3, 250.0
_SAMPLES = (0.3, 0.4, 0.45, 0.5, 0.55, 0.6, 0.7)  # of the span, where the deflection is worked out

CRACK_LIMIT = Phrase(
    "crack_width_limit_assumed",
    "Cracks may be {width:g} mm wide under the quasi-permanent load (`crack_width_mm`).",
    "L'ouverture des fissures est limitée à {width:g} mm sous charges quasi permanentes"
    " (`crack_width_mm`).",
)
DEFLECTION_LIMIT = Phrase(
    "deflection_limit_assumed",
    "Deflection may reach span / {ratio:g} under the quasi-permanent load, without shrinkage"
    " (`deflection_span_ratio`).",
    "La flèche est limitée à portée / {ratio:g} sous charges quasi permanentes, hors retrait"
    " (`deflection_span_ratio`).",
)


def is_cracked(bending: Bending) -> Mask:
    """A section that the characteristic load cracks stays cracked, 7.1 (2)."""
    moment = np.maximum(bending.moment("characteristic"), bending.moment("quasi_permanent"))
    return (moment > bending.cracking_moment) & (moment > 0)


def crack_spacing(bending: Bending, plane: Plane, added: Values = 0.0) -> tuple[Array, Array]:
    """s_r,max and ρ_p,eff, from the member's own bars and an added area of steel."""
    points = bending.points
    x = np.minimum(np.maximum(plane.neutral_depth, 0.0), 0.99 * points.height)
    effective = points.area_near_face(cracking.effective_height(points.height, points.depth, x))
    rho = (points.web_steel + added) / effective
    k_1 = 0.8 if bending.rules.basis.steel.ribbed else 1.6
    k_2 = cracking.strain_factor(-plane.strain(points.height), -plane.top_strain)
    spacing = cracking.crack_spacing(
        points.cover, points.diameter, rho, points.bar_spacing, points.height - x, k_1 * k_2
    )
    return spacing, rho


def crack_width(bending: Bending, clause: str, added: Values = 0.0) -> Iterator[Finding]:
    """`added` is FRP that the rule set counts as steel in the crack spacing."""
    points, basis = bending.points, bending.rules.basis
    if not points.table.has("quasi_permanent"):
        return
    plane, concrete = bending.service("quasi_permanent"), basis.concrete
    modulus, limit = basis.steel.modulus_mpa, basis.factors.crack_width_mm
    stress = modulus * np.maximum(-plane.strain(points.depth), 0.0)
    spacing, rho = crack_spacing(bending, plane, added)
    strain = cracking.mean_strain(stress, rho, concrete.fctm_mpa, modulus, concrete.modulus_mpa)
    cracked = is_cracked(bending)
    yield Finding(
        id="crack_width",
        clause=clause,
        unit="mm",
        points=points,
        demand=np.where(cracked, spacing * strain, 0.0),
        resistance=limit or CRACK_WIDTH_MM,
        state="quasi_permanent",
        values=lambda: {
            "moment_knm": bending.moment("quasi_permanent"),
            "cracking_moment_knm": bending.cracking_moment,
            "cracked": cracked,
            "steel_stress_mpa": stress,
            "cover_mm": points.cover,
            "diameter_mm": points.diameter,
            "effective_steel_ratio": rho,
            "crack_spacing_mm": spacing,
            "mean_strain": strain * cracked,
        },
        formula=("[w_k|demand] = [s_r,max|crack_spacing_mm] · [(ε_sm - ε_cm)|mean_strain]",),
        assumes=() if limit else (CRACK_LIMIT(width=CRACK_WIDTH_MM),),
    )


def deflection(bending: Bending, first: Array, clause: str) -> Iterator[Finding]:
    """Curvatures integrated over each span, between its supports; a cantilever's root is held."""
    points, basis = bending.points, bending.rules.basis
    if not points.table.has("quasi_permanent") or not len(points):
        return
    ratio, creep = bending.rules.modular_ratio, basis.factors.creep_coefficient
    if creep is not None:
        ratio = basis.steel.modulus_mpa * (1 + creep) / basis.concrete.modulus_mpa  # (7.20)
    curvature, share = _curvature(bending, ratio)
    group = np.cumsum(first).astype(np.int64) - 1
    starts = np.flatnonzero(first)
    sag, along = _integrate(points, curvature, group, len(starts))
    length = (points.span_end - points.span_start)[starts]
    place = points.span_start[starts] + along * length
    here = points.table.at(points.track[starts], place)
    most = np.zeros((2, len(starts)))
    np.fmax.at(most[0], group, curvature)
    np.fmax.at(most[1], group, share)
    stated = basis.factors.deflection_span_ratio
    limit = length / (stated or SPAN_RATIO)
    yield Finding(
        id="deflection",
        clause=clause,
        unit="mm",
        points=here,
        demand=np.maximum(sag, 0.0),
        resistance=limit,
        where=(points.cut[starts] == 0) | (sag > limit),  # a piece can fail a span, but not pass it
        state="quasi_permanent",
        values=lambda: {
            "span_mm": length,
            "span_ratio": stated or SPAN_RATIO,
            "modular_ratio": ratio,
            "cracked_share": most[1],
            "least_radius_mm": 1 / most[0],
        },
        formula=(
            "[δ_lim|resistance] = [L|span_mm] / [n_L|span_ratio]",
            "[δ|demand] ≤ [δ_lim|resistance]",
        ),
        assumes=(
            *(() if stated else (DEFLECTION_LIMIT(ratio=SPAN_RATIO),)),
            *(service_assumptions(bending) if creep is None else ()),
        ),
    )


def _curvature(bending: Bending, ratio: float) -> tuple[Array, Array]:
    """The mean curvature (7.18), and ζ. Moments of the other sense act on uncracked sections."""
    points = bending.points
    moment, inertia, area = points.moment("quasi_permanent"), points.inertia, points.area
    first = np.zeros(len(points))
    for steel, depth in zip(points.layer_area, points.layer_depth - points.centroid, strict=True):
        added = (ratio - 1) * steel
        area, first, inertia = area + added, first + added * depth, inertia + added * depth * depth
    for steel, depth, stress, *_ in points.tendons.swapaxes(0, 1):
        moment = moment - steel * stress * (depth - points.centroid)
    rigidity = bending.rules.basis.steel.modulus_mpa / ratio * (inertia - first * first / area)
    curvature, share = moment / rigidity, np.zeros(len(points))
    rows = is_cracked(bending)
    if rows.any():
        part = bending.take(rows)
        lasting = part.moment("quasi_permanent")
        section = part.elastic(ratio=ratio).whole
        open_ = equilibrium(section, lasting, part.axial("quasi_permanent")).curvature
        share[rows] = cracking.cracked_share(lasting, part.cracking_moment)
        curvature[rows] += share[rows] * (open_ - curvature[rows])
    return curvature, share


def _integrate(points: Points, curvature: Array, group: Indices, count: int) -> tuple[Array, Array]:
    """By virtual work: each span's greatest deflection, and where along the span it lies."""
    length = points.span_end - points.span_start
    along = (points.position - points.span_start) / length
    inner = np.flatnonzero(group[1:] == group[:-1])
    a, b, left, right = along[inner], along[inner + 1], curvature[inner], curvature[inner + 1]
    # Simpson's rule over each interval, with the curvature linear in it.
    at = np.concatenate([a, (a + b) / 2, b])
    weight = np.concatenate([left, 2 * (left + right), right]) * np.tile((b - a) / 6, 3)
    rows = np.tile(inner, 3)
    weight *= length[rows] * length[rows]
    held_start, held_end = points.held_start[rows] > 0, points.held_end[rows] > 0
    sags = []
    for sample in _SAMPLES:
        between = np.minimum(at * (1 - sample), sample * (1 - at))
        unit_moment = np.where(held_start & held_end, between, np.where(held_start, 1 - at, at))
        sags.append(np.bincount(group[rows], weight * unit_moment, count))
    starts = np.flatnonzero(np.diff(group, prepend=-1))
    held = (points.held_start * points.held_end)[starts] > 0
    place = np.where(held, np.array(_SAMPLES)[np.argmax(sags, axis=0)], points.held_start[starts])
    return np.max(sags, axis=0), place
