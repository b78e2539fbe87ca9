"""The units of loads and springs, which files often leave undeclared."""

from collections.abc import Iterator

import numpy as np
from ifcopenshell import entity_instance

from ifc_mapping.reading.opening import Model
from ifc_mapping.reading.structural import phrases
from ifc_mapping.reading.structural.findings import Findings
from ifc_mapping.reading.units import Units
from renfort.arrays import Array

# By load class: its unit type, its power of length, the sizes (N and mm) between which a model's
# greatest load is believed, and the unit in which it is reported, with that unit's size.
FORCES = {
    "IfcStructuralLoadSingleForce": ("FORCEUNIT", 0, (500.0, np.inf), ("kN", 1e3)),
    "IfcStructuralLoadLinearForce": ("LINEARFORCEUNIT", -1, (0.2, 500.0), ("kN/m", 1.0)),
    "IfcStructuralLoadPlanarForce": ("PLANARFORCEUNIT", -2, (1e-4, 0.2), ("kN/m²", 1e-3)),
}
MOMENTS = {
    "IfcStructuralLoadSingleForce": ("TORQUEUNIT", 1),
    "IfcStructuralLoadLinearForce": ("LINEARMOMENTUNIT", 0),
}


def derived(units: Units, unit_type: str, length_power: int) -> float:
    """A unit of force times a power of length. Undeclared, it is made of the file's own two."""
    own = units.scale("FORCEUNIT") * units.length_mm**length_power
    return units.declared.get(unit_type, own)


def load_class(load: entity_instance) -> str | None:
    return next((name for name in FORCES if load.is_a(name)), None)


def applied_loads(action: entity_instance) -> list[entity_instance]:
    """One load, or the samples of a varying one."""
    load = action.AppliedLoad
    if load is None:
        return []
    later = getattr(action, "SubsequentAppliedLoads", None) or ()
    return [*(getattr(load, "Values", None) or [load]), *later]


class LoadUnits:
    def __init__(self, model: Model, findings: Findings) -> None:
        self.units = model.units
        greatest = dict.fromkeys(FORCES, 0.0)
        for name, size in _sizes(model):
            greatest[name] = max(greatest[name], size)
        self._forces = {name: self._scale(name, size) for name, size in greatest.items()}
        guessed = [
            name
            for name, size in greatest.items()
            if size and FORCES[name][0] not in self.units.declared
        ]
        # A declared force with lengths in metres can be read in one way only.
        plain = "FORCEUNIT" in self.units.declared and self.units.length_mm == 1e3
        for name in () if plain else guessed:
            unit_type, _, _, (unit, size) = FORCES[name]
            scale = self._forces[name] / size
            findings.warnings.append(phrases.UNIT_TAKEN(kind=unit_type, size=scale, unit=unit))
        tiny = [greatest[name] * self._forces[name] < FORCES[name][2][0] for name in guessed]
        if "FORCEUNIT" not in self.units.declared and tiny and all(tiny):
            findings.lose(phrases.TINY_LOADS(), None)

    def values(self, load: entity_instance) -> Array:
        """Three forces and three moments, in N and mm."""
        name = load_class(load) or ""
        forces = [(load[at] or 0.0) * self._forces[name] for at in (1, 2, 3)]
        if name not in MOMENTS:
            return np.array([*forces, 0.0, 0.0, 0.0])
        scale = derived(self.units, *MOMENTS[name])
        return np.array([*forces, *((load[at] or 0.0) * scale for at in (4, 5, 6))])

    def _scale(self, name: str, greatest: float) -> float:
        """Per the file's length unit or per metre: the heavier reading that can be believed."""
        unit_type, power, (_, limit), _ = FORCES[name]
        if unit_type in self.units.declared:
            return self.units.declared[unit_type]
        readings = (
            derived(self.units, unit_type, power),
            self.units.scale("FORCEUNIT") * 1e3**power,
        )
        return max(readings) if max(readings) * greatest <= limit else min(readings)


def _sizes(model: Model) -> Iterator[tuple[str, float]]:
    for action in model.file.by_type("IfcStructuralAction"):
        for load in applied_loads(action):
            if name := load_class(load):
                yield name, max(abs(load[at] or 0.0) for at in (1, 2, 3))
