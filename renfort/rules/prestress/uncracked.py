"""Stresses in the gross section under prestress. Compression is positive."""

from dataclasses import dataclass

import numpy as np

from renfort.arrays import Array
from renfort.rules.bending import Bending
from renfort.rules.findings import Working
from renfort.rules.stations.table import Points
from renfort.sections.model import Values

MOMENT_LIMIT = (
    "[M_lim|resistance] = [P·e|prestress_moment_knm] + (([P|prestress_kn] + [N|axial_kn])"
    " / [A_c|concrete_area_mm2] + [σ_t,lim|tension_limit_mpa])"
    " · [I_c|inertia_mm4] / [y|fibre_distance_mm]"
)


@dataclass(frozen=True)
class Uncracked:
    points: Points
    force: Array  # P
    moment: Array  # P e, positive where it compresses the track's tension face

    def stress(self, depth: Values, moment: Values, axial: Values = 0.0) -> Array:
        points = self.points
        bending = (self.moment - moment) * (depth - points.centroid) / points.inertia
        return (self.force + axial) / points.area + bending

    def moment_at(self, depth: Values, tension: Values, axial: Values = 0.0) -> Array:
        """The moment that brings a fibre below the centroid to a tensile stress."""
        points = self.points
        modulus = points.inertia / np.maximum(depth - points.centroid, 1e-6)
        return np.asarray(self.moment + ((self.force + axial) / points.area + tension) * modulus)

    def working(self, depth: Values, axial: Values) -> Working:
        points = self.points
        return {
            "prestress_kn": self.force,
            "prestress_moment_knm": self.moment,
            "axial_kn": axial,
            "concrete_area_mm2": points.area,
            "inertia_mm4": points.inertia,
            "fibre_distance_mm": depth - points.centroid,
        }


def of_tendons(points: Points) -> Uncracked:
    area, depth, stress = points.tendons[:3]
    force = area * stress
    return Uncracked(points, force.sum(axis=0), (force * (depth - points.centroid)).sum(axis=0))


def with_laminates(bending: Bending, force: Array | None = None) -> Uncracked:
    """The tendons, and any prestressed strips: after losses, unless their force is given."""
    own, strips = of_tendons(bending.points), bending.strips
    if strips is None:
        return own
    pull = strips.count * strips.each(lambda strip: strip.prestress) if force is None else force
    lever = bending.frp_depth - bending.points.centroid
    return Uncracked(own.points, own.force + pull, own.moment + pull * lever)
