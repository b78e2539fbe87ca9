"""What tendons add to the table of stations, and change in it."""

import numpy as np

from renfort.arrays import Array
from renfort.member import Run
from renfort.reinforcement import Tendon
from renfort.rules.ec2.materials import partial_factors
from renfort.rules.prestress import profiles
from renfort.rules.prestress.secondary import along, secondary
from renfort.rules.prestress.uncracked import of_tendons
from renfort.rules.ruleset import Basis
from renfort.rules.stations.table import Points, Table

COVER_ZONE_MM = 50.0  # of concrete beyond a duct, that is to stay compressed
_SLIDING_MPA = 1.0  # as a modulus: the force of an unbonded tendon ignores the section's strain
_USUAL_PROOF = 0.88  # f_p0.1k / f_pk


def with_tendons(table: Table, basis: Basis) -> Table:
    """Adds `Points.tendons`, and "decompression": the moment that leaves the face unstressed."""
    size, count = len(table.axis.line), max(len(run.tendons) for run in table.runs)
    if not count:
        return table.with_columns(tendons=np.zeros((6, 0, size)), decompression=np.zeros(size))
    tendons, (radius, duct, bonded, strand, anchored) = np.split(
        _gathered(table, basis, count), [6]
    )
    points = table.with_columns(tendons=tendons).stations(np.arange(size))
    gross, there = of_tendons(points), tendons[0] > 0
    decompression = gross.moment_at(points.height, 0.0)
    # EN 1992-1-1 8.10.2.3 (1): a strand's anchorage matters only where the concrete is cracked.
    cracking = gross.moment_at(points.height, 0.7 * basis.concrete.fctm_mpa)
    held = np.maximum(anchored * partial_factors(basis.factors)[1], 1.0)
    tendons[5] = np.where(points.moment("ultimate") > cracking, held, np.inf).clip(max=tendons[5])
    stretched = tendons[0] * (tendons[1] > points.height / 2)
    return table.with_columns(
        tendons=tendons,
        decompression=decompression,
        tolerance=np.maximum(points.tolerance + np.minimum(decompression, 0.0), 0.0),
        depth=_effective_depth(points, stretched * tendons[5], basis.steel.fyk_mpa),
        web=_web_less_ducts(points.web, duct, bonded),
        outer_steel=np.maximum(points.depth * (points.present > 0), (tendons[1] * there).max(0)),
        cover_zone=np.minimum(
            ((tendons[1] + radius + COVER_ZONE_MM) * there).max(0), points.height
        ),
        bonded_tendons=(bonded * there).max(axis=0),
        pretensioned=(strand * there).max(axis=0),
        tendon_steel=(stretched * bonded).sum(axis=0),
        secondary_moment=_secondary_moments(table, basis),
    )


def _gathered(table: Table, basis: Basis, count: int) -> Array:
    """Fact × tendon × station, for both senses."""
    axis, half = table.axis, len(table.axis.line) // 2
    facts = np.zeros((11, count, half))
    facts[3:6] = 1.0
    for index, run in enumerate(table.runs):
        rows = slice(axis.first[index], axis.last[index] + 1)
        for number, tendon in enumerate(profiles.tendons_of(run)):
            facts[:, number, rows] = _facts(tendon, run, axis.position[rows], basis)
    facts[1] += table.columns["lift"][:half]
    mirrored = facts.copy()
    mirrored[1] = table.columns["height"][:half] - facts[1]
    return np.concatenate([facts, mirrored], axis=2)


def _facts(tendon: Tendon, run: Run, position: Array, basis: Basis) -> Array:
    concrete, strand = basis.concrete, tendon.bond == "pretensioned"
    bonded = tendon.bond != "unbonded"
    # A duct is about half full of steel.
    usual = 2 * np.sqrt(2 * tendon.area_mm2 / np.pi)
    outer = (tendon.diameter_mm or profiles.STRAND_MM) if strand else tendon.duct_mm or usual
    facts = (
        tendon.area_mm2 * (1 - basis.settings.corrosion_loss),
        profiles.depth_and_slope(tendon, run, position)[0],
        profiles.stress_along(tendon, run, position, concrete),
        tendon.modulus_mpa if bonded else _SLIDING_MPA,
        tendon.fpk_mpa,
        tendon.fp01k_mpa or _USUAL_PROOF * tendon.fpk_mpa,
        outer / 2,
        tendon.duct_mm or 0.0,
        bonded,
        strand,
        profiles.anchored_stress(tendon, run, position, concrete) if strand else np.inf,
    )
    return np.array([np.broadcast_to(each, position.shape) for each in facts], dtype=float)


def _effective_depth(points: Points, strength: Array, fyk: float) -> Array:
    """The centroid of the tension steel's strength. With bars, it stays at 0.8 h at least."""
    bars = points.present * fyk
    total = bars + strength.sum(axis=0)
    first = bars * points.depth + (strength * points.tendons[1]).sum(axis=0)
    least = np.where(bars > 0, np.minimum(points.depth, 0.8 * points.height), points.height / 2)
    prestressed = points.tendons[0].any(axis=0)
    return np.where(prestressed, np.maximum(first / np.maximum(total, 1e-9), least), points.depth)


def _web_less_ducts(web: Array, duct: Array, bonded: Array) -> Array:
    """b_w,nom, EN 1992-1-1 6.2.3 (6), at the worst duct."""
    lost = np.where(bonded > 0, 0.5 * duct * (duct > web / 8), 1.2 * duct).max(axis=0)
    return np.asarray(np.maximum(web - lost, 0.1 * web))


def _secondary_moments(table: Table, basis: Basis) -> Array:
    axis, parts = table.axis, []
    for index, run in enumerate(table.runs):
        moments = secondary(table.members[table.owner[index]], run, basis.concrete).moments
        parts.append(
            along(run, moments, axis.position[axis.first[index] : axis.last[index] + 1])[0]
        )
    sagging = np.concatenate(parts)
    return np.concatenate([sagging, -sagging])
