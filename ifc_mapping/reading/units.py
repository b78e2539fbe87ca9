"""The file's units, as factors to newtons, millimetres, radians, kilograms and seconds."""

from dataclasses import dataclass
from math import isfinite, prod

from ifcopenshell import entity_instance, file

PREFIXES = {
    "EXA": 1e18, "PETA": 1e15, "TERA": 1e12, "GIGA": 1e9, "MEGA": 1e6, "KILO": 1e3, "HECTO": 1e2,
    "DECA": 1e1, "DECI": 1e-1, "CENTI": 1e-2, "MILLI": 1e-3, "MICRO": 1e-6, "NANO": 1e-9,
    "PICO": 1e-12, "FEMTO": 1e-15, "ATTO": 1e-18,
}  # fmt: skip
POWERS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}
SI_NAMES = {"METRE": 1e3, "SQUARE_METRE": 1e6, "CUBIC_METRE": 1e9, "PASCAL": 1e-6, "GRAM": 1e-3}
# A unit that the file does not declare is the SI one; here, its power of the metre.
METRE_POWERS = {
    "LENGTHUNIT": 1, "AREAUNIT": 2, "VOLUMEUNIT": 3, "PRESSUREUNIT": -2, "PLANARFORCEUNIT": -2,
    "LINEARFORCEUNIT": -1, "TORQUEUNIT": 1, "MODULUSOFELASTICITYUNIT": -2, "SHEARMODULUSUNIT": -2,
    "MASSDENSITYUNIT": -3, "MASSPERLENGTHUNIT": -1, "LINEARSTIFFNESSUNIT": -1,
    "ROTATIONALSTIFFNESSUNIT": 1, "MOMENTOFINERTIAUNIT": 4, "SECTIONMODULUSUNIT": 3,
    "MODULUSOFLINEARSUBGRADEREACTIONUNIT": -2, "MODULUSOFSUBGRADEREACTIONUNIT": -3,
}  # fmt: skip
UNIT_DEPTH = 8


@dataclass(frozen=True, slots=True)
class Units:
    """A value of the file times its unit's scale is in N, mm, MPa, N·mm, rad or kg."""

    declared: dict[str, float]  # by IFC unit type, such as "LENGTHUNIT" or "PLANARFORCEUNIT"

    def scale(self, unit_type: str) -> float:
        return self.declared.get(unit_type, 1e3 ** METRE_POWERS.get(unit_type, 0))

    @property
    def length_mm(self) -> float:
        return self.scale("LENGTHUNIT")

    @property
    def angle_rad(self) -> float:
        return self.scale("PLANEANGLEUNIT")


def read_units(model: file) -> Units:
    """Raises ValueError, naming the entity, for a unit that geometry cannot be read with."""
    assignments = [project.UnitsInContext for project in model.by_type("IfcProject")]
    assignments += model.by_type("IfcUnitAssignment")
    units = next(filter(None, (getattr(each, "Units", None) for each in assignments)), ())
    declared: dict[str, float] = {}
    for unit in units:
        kind = getattr(unit, "UnitType", None)
        try:
            if kind:
                declared.setdefault(kind, unit_scale(unit))
        except (ValueError, TypeError, AttributeError, ArithmeticError) as error:
            # The kernel, which reads these for itself, would crash on them.
            if kind in ("LENGTHUNIT", "PLANEANGLEUNIT") or unit.is_a("IfcConversionBasedUnit"):
                raise ValueError(f"#{unit.id()}") from error
    return Units(declared)


def unit_scale(unit: entity_instance, depth: int = 0) -> float:
    """The scale of one IfcUnit."""
    if depth > UNIT_DEPTH:
        raise ValueError("a unit is defined by itself")
    if unit.is_a("IfcSIUnit"):
        scale = _si_scale(unit.Prefix, unit.Name)
    elif unit.is_a("IfcDerivedUnit"):
        scale = prod(unit_scale(each.Unit, depth + 1) ** each.Exponent for each in unit.Elements)
    else:
        measure = unit.ConversionFactor
        scale = measure.ValueComponent.wrappedValue * unit_scale(measure.UnitComponent, depth + 1)
    if not (isfinite(scale) and scale > 0):
        raise ValueError("a unit has no size")
    return float(scale)


def _si_scale(prefix: str | None, name: str) -> float:
    factor, power = PREFIXES.get(prefix or "", 1.0), POWERS.get(name, 1)
    # MILLI SQUARE_METRE is mm², but ETABS writes mm² as MICRO and mm³ as NANO: prefixes on the
    # whole unit. No building is measured in square micrometres, so the two cannot be confused.
    if factor <= 1e-6:
        power = 1
    return SI_NAMES.get(name, 1.0) * factor**power
