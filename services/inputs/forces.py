"""A force table checked against the building, and turned to Renfort's signs."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from renfort.building import Building, Element
from renfort.errors import InputError
from renfort.loads import SELF_WEIGHT, TabledForces
from renfort.notes import Note
from services.inputs import phrases
from services.inputs.force_table import Diagram, ForceTable, Signs
from services.inputs.survey import element_by_id

REACH_MM = 1000.0  # beyond an element's end, to the axis of its support
_NEEDED = {"beam": ("shear", "moment"), "slab": ("shear", "moment"), "column": ("axial", "moment")}


def tabled_forces(table: ForceTable, building: Building) -> tuple[TabledForces, ...]:
    elements = {element.global_id: element for element in building.elements}
    cases = [SELF_WEIGHT, *(case.name for case in building.load_cases)]
    for diagram in table.diagrams:
        forces = diagram.forces
        _check(diagram, element_by_id(forces.element_id, elements, diagram.place))
        if forces.state is None and forces.name not in cases:
            raise InputError(
                f'{diagram.place}: the kind of the case "{forces.name}" is unknown; add a [[load]] '
                f'with case = "{forces.name}" and its kind to the project file, or, if it is '
                "already factored, list it under the heading combination"
            )
    _check_signs(table, elements)
    axial = -1.0 if table.signs.axial == "tension" else 1.0
    moment = -1.0 if table.signs.moment == "hogging" else 1.0
    shear = moment * _shear_sign(table, "shear", "moment")
    minor = _shear_sign(table, "shear_minor", "moment_minor")
    return tuple(
        replace(
            forces := diagram.forces,
            axial=axial * forces.axial + 0.0,
            moment=moment * forces.moment + 0.0,
            shear=shear * forces.shear + 0.0,
            shear_minor=minor * forces.shear_minor + 0.0,
            assumptions=_assumptions(diagram, table.signs, elements[forces.element_id]),
        )
        for diagram in table.diagrams
    )


def _check(diagram: Diagram, element: Element) -> None:
    forces = diagram.forces
    start = f'{diagram.place}: the {element.kind} "{element.name}" {element.global_id}'
    if element.kind not in _NEEDED:
        raise InputError(f"{start} is not a beam, a slab or a column; remove its rows")
    if absent := [action for action in _NEEDED[element.kind] if action not in diagram.given]:
        raise InputError(f"{start} needs its {absent[0]}; give it, or 0 where there is none")
    if (element.kind == "slab") != (forces.direction is not None):
        raise InputError(f"{start}: give the direction, x or y, for a slab and for nothing else")
    if element.section is None:
        return
    length = element.section.width_mm if forces.direction == "y" else element.length_mm
    first, last = forces.position_mm[0], forces.position_mm[-1]
    if first < -REACH_MM or last > length + REACH_MM or 0 < last - first < length / 100:
        raise InputError(
            f"{start} is {length:.0f} mm long, but its positions run from {first:g} to {last:g} "
            "mm; measure them from its start, in the unit of the heading"
        )


def _check_signs(table: ForceTable, elements: Mapping[str, Element]) -> None:
    """Under gravity, columns are compressed and spans sag: an unstated convention must agree."""
    axial = sag = 0.0
    for forces in (diagram.forces for diagram in table.diagrams):
        if elements[forces.element_id].kind == "column":
            axial += forces.axial.mean()
        elif len(forces.moment) > 2:
            chord = np.interp(
                forces.position_mm, forces.position_mm[[0, -1]], forces.moment[[0, -1]]
            )
            sag += (forces.moment - chord).mean()
    for wrong, key, choices in (
        (axial < -1.0 and not table.signs.axial, "axial", ("tension", "compression")),
        (sag < -1e3 and not table.signs.moment, "moment", ("hogging", "sagging")),
    ):
        if wrong:
            raise InputError(
                f"{table.label}: {choices[0]} seems to be positive in this table; state "
                f'forces_positive.{key} = "{choices[0]}" or "{choices[1]}" in the project file'
            )


def _shear_sign(table: ForceTable, shear: str, moment: str) -> float:
    """Programs differ on the sign of shear; Renfort's is that of the moment's slope."""
    agreement = 0.0
    for diagram in table.diagrams:
        values = getattr(diagram.forces, shear)
        agreement += np.dot(values[1:] + values[:-1], np.diff(getattr(diagram.forces, moment)))
    return -1.0 if agreement < 0 else 1.0


def _assumptions(diagram: Diagram, signs: Signs, element: Element) -> tuple[Note, ...]:
    notes = list(diagram.forces.assumptions)
    if not signs.moment or (not signs.axial and "axial" in diagram.given):
        notes.append(phrases.SIGNS_ASSUMED())
    expected = {"beam": ("axial", "torsion"), "column": ("shear", "moment_minor")}
    if absent := [a for a in expected.get(element.kind, ()) if a not in diagram.given]:
        notes.append(phrases.FORCES_ABSENT(names=", ".join(absent)))
    return tuple(notes)
