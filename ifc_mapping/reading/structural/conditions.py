"""Boundary conditions, as six stiffnesses in N and mm: 0 is free, infinity rigid."""

from math import inf

import numpy as np
from ifcopenshell import entity_instance

from ifc_mapping.reading.structural.load_units import derived
from ifc_mapping.reading.units import Units
from renfort.arrays import Array

# The unit types of translation and rotation, and the power of length in the first.
UNITS = {
    "IfcBoundaryNodeCondition": ("LINEARSTIFFNESSUNIT", "ROTATIONALSTIFFNESSUNIT", -1),
    "IfcBoundaryEdgeCondition": (
        "MODULUSOFLINEARSUBGRADEREACTIONUNIT",
        "MODULUSOFROTATIONALSUBGRADEREACTIONUNIT",
        -2,
    ),
    "IfcBoundaryFaceCondition": ("MODULUSOFSUBGRADEREACTIONUNIT", "", -3),
}
RIGID = 1e10  # some programs write this, or more, for "fixed" in every direction
RIGID_ROTATION_N_MM = 1e15
SKEW = 0.02


def stiffness(condition: entity_instance, units: Units, unstated: float) -> Array:
    """`unstated` stands for a missing value: free at a support, rigid at a member's end."""
    linear, rotational, power = next(UNITS[name] for name in UNITS if condition.is_a(name))
    count = 6 if rotational else 3
    values = [_number(condition[at], unstated) for at in range(1, count + 1)] + [0.0] * (6 - count)
    turn = derived(units, rotational, power + 2)
    scaled = np.array(values) * np.repeat([derived(units, linear, power), turn], 3)
    # 1e10 N·mm/rad is a real spring: a rotation is rigid only beside a translation of its value.
    rigid = [value >= RIGID and value in values[:3] for value in values]
    return np.where(rigid | (scaled >= RIGID_ROTATION_N_MM), inf, scaled)


def _number(value: entity_instance | float | None, unstated: float) -> float:
    number = getattr(value, "wrappedValue", value)
    if isinstance(number, bool):
        return inf if number else 0.0
    if not isinstance(number, int | float):
        return unstated
    return inf if number < 0 else float(number)  # IFC2X3 writes -1 for rigid


def in_axes(values: Array, own: Array, wanted: Array) -> tuple[Array, bool]:
    """Stiffnesses along other axes (rows), and whether they are the same condition.

    A skew one cannot be expressed: the softest of the directions that it mixes is given.
    """
    mixed = np.abs(wanted @ own.T) > SKEW
    parts = values.reshape(2, 1, 3)
    softest = np.where(mixed, parts, inf).min(axis=2).ravel()
    stiffest = np.where(mixed, parts, 0.0).max(axis=2).ravel()
    return softest, bool((softest == stiffest).all())
