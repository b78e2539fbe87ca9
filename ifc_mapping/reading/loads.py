"""Loads written in the property sets of slabs, beams and spaces."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, cast, get_args

import numpy as np
import shapely

from ifc_mapping.reading import boxes, phrases
from ifc_mapping.reading.neighbours import bounds
from ifc_mapping.reading.properties import Properties, Property, PropertySet
from renfort.building import Element, Space
from renfort.errors import InputError
from renfort.loads import SELF_WEIGHT, Load, LoadCase, LoadKind
from renfort.notes import Note, unique

Form = Literal["area", "line"]
LOAD_SET = "Renfort_Load"  # and any name that starts so: one set for each case
AMOUNTS: dict[Form, tuple[str, ...]] = {
    "area": ("areaknm2", "areaload"),
    "line": ("lineknm", "lineload"),
}
OWN_NAMES = ("case", "kind", "category", "atbonding", *AMOUNTS["area"], *AMOUNTS["line"])
PER_KN: dict[Form, float] = {"area": 1e-3, "line": 1.0}  # from kN/m² and kN/m, to N and mm
PLAUSIBLE_KN = (0.02, 500.0)
# IFC has no standard property for a floor load: these are the names that offices give theirs.
USUAL_NAMES: dict[LoadKind, tuple[str, ...]] = {
    "imposed": ("imposedload", "liveload", "chargedexploitation", "nutzlast"),
    "permanent": ("superimposeddeadload", "finishesload", "chargepermanente", "ausbaulast"),
}
WRITTEN = re.compile(r"(\d+(?:[.,]\d+)?) ?(kn/m[2²]?|kpa|dan/m[2²]|kg/m[2²])?", re.IGNORECASE)
FLOOR_MM = (-600.0, 200.0)  # where a slab's top may lie, from the floor of a space on it


@dataclass
class LoadReader:
    source: str  # the file's name, for messages
    properties: Properties
    elements: Sequence[Element]
    cases: dict[str, LoadCase] = field(default_factory=dict)
    loads: list[Load] = field(default_factory=list)
    _warnings: list[Note] = field(default_factory=list)

    @property
    def warnings(self) -> tuple[Note, ...]:
        names = ", ".join(self.cases)
        return unique([*self._warnings, *([phrases.MODEL_LOADS(cases=names)] if names else [])])

    def on_element(self, element: Element, sets: Sequence[PropertySet]) -> None:
        if element.kind in ("slab", "beam") and element.section:
            form: Form = "area" if element.kind == "slab" else "line"
            for load in self._stated(sets, form, element.global_id):
                self.loads.append(replace(load, element_ids=(element.global_id,)))

    def on_spaces(
        self, spaces: Sequence[tuple[str, Sequence[Space], Sequence[PropertySet]]]
    ) -> None:
        """Each space is its GlobalId, its parts and its property sets."""
        loaded = []
        for global_id, parts, sets in spaces:
            loads = list(self._stated(sets, "area", global_id))
            loaded += [(part, loads) for part in parts if loads]
            if loads and not parts:
                self._warnings.append(phrases.SPACE_WITHOUT_FLOOR(space=global_id))
        floors = _floors([space for space, _ in loaded], self.elements) if loaded else []
        for (space, loads), ids in zip(loaded, floors, strict=True):
            if ids:
                self.loads += [replace(x, element_ids=ids, region=space.outline) for x in loads]
            else:
                self._warnings.append(phrases.SPACE_WITHOUT_FLOOR(space=space.global_id))

    def _stated(self, sets: Sequence[PropertySet], form: Form, owner: str) -> Iterator[Load]:
        own: dict[str, PropertySet] = {}
        for each in sets:  # a product's own set hides its type's
            if each.name.startswith(LOAD_SET):
                own.setdefault(each.name, each)
        for each in own.values():
            yield from self._own(each, form, f"{self.source}: {each.name} of {owner}")
        if form == "area" and not own:
            yield from self._usual(sets, owner)

    def _own(self, own: PropertySet, form: Form, place: str) -> Iterator[Load]:
        key = "area_kn_m2" if form == "area" else "line_kn_m"
        found = self.properties.find([own], *AMOUNTS[form])
        amount = _amount(found[0], form) if found else None
        if amount is None:
            raise InputError(
                f"{place}: give {key}, a downward load from {PLAUSIBLE_KN[0]:g} to "
                f"{PLAUSIBLE_KN[1]:g}; if it is a measure, check the model's units."
            )
        if unknown := [each.Name for name, each in own.entries.items() if name not in OWN_NAMES]:
            raise InputError(
                f"{place}: {unknown[0]!r} is unknown; use case, kind, category, at_bonding, {key}."
            )
        case = self._case(own, place)
        if self.cases.setdefault(case.name, case) != case:
            raise InputError(
                f'{place}: the case "{case.name}" has another kind, category or at_bonding '
                "elsewhere; use the same, or another case."
            )
        if amount:
            yield Load(case=case.name, form=form, value=(0.0, 0.0, -amount))

    def _case(self, own: PropertySet, place: str) -> LoadCase:
        values = {n: x.value for n in OWN_NAMES for x in self.properties.find([own], n)}
        kind = str(values.get("kind", "")).lower()
        category = str(values.get("category", "")).upper()
        share = values.get("atbonding", float(kind == "permanent"))
        name = str(values.get("case") or own.name.removeprefix(LOAD_SET).strip("_ ") or kind)
        if kind not in get_args(LoadKind)[:3] or name == SELF_WEIGHT:
            raise InputError(
                f"{place}: give a case of its own, of kind permanent, imposed or snow."
            )
        if not re.fullmatch(r"([A-H]\d?)?", category):
            raise InputError(f"{place}: category is a letter from A to H (EN 1991-1-1).")
        if isinstance(share, str) or not 0 <= share <= 1:
            raise InputError(f"{place}: at_bonding is a number from 0 to 1.")
        return LoadCase(
            name=name,
            kind=cast(LoadKind, kind),
            category=category[:1] or None,
            at_bonding=float(share),
        )

    def _usual(self, sets: Sequence[PropertySet], owner: str) -> Iterator[Load]:
        for kind, names in USUAL_NAMES.items():
            for found in self.properties.find(sets, *names, *(f"{n}knm2" for n in names))[:1]:
                amount = _amount(found, "area")
                if amount is None:
                    self._warnings.append(phrases.LOAD_NOT_READ(place=found.place, owner=owner))
                elif amount:
                    share = float(kind == "permanent")
                    case = LoadCase(name=f"{kind} (model)", kind=kind, at_bonding=share)
                    self.cases.setdefault(case.name, case)
                    yield Load(case=case.name, form="area", value=(0.0, 0.0, -amount))


def _amount(found: Property, form: Form) -> float | None:
    """In N and mm; None where it cannot be a floor's load. A bare number is in kN and m."""
    value = found.value
    if isinstance(value, str):
        if not (written := WRITTEN.fullmatch(value)):
            return None
        value = float(written[1].replace(",", "."))
        value /= 100 if (written[2] or "").lower().startswith(("dan", "kg")) else 1
    kilonewtons = value / PER_KN[form] if found.measured else value
    if isinstance(value, bool) or (value and not PLAUSIBLE_KN[0] <= kilonewtons <= PLAUSIBLE_KN[1]):
        return None
    return kilonewtons * PER_KN[form]


def _floors(spaces: Sequence[Space], elements: Sequence[Element]) -> list[tuple[str, ...]]:
    """The slabs under each space."""
    slabs = [
        (e.global_id, e.solid)
        for e in elements
        if e.kind == "slab" and e.solid and e.use != "covering"
    ]
    slab_boxes = bounds([solid for _, solid in slabs])
    slab_boxes[:, 0, 2] = slab_boxes[:, 1, 2]
    plans = [shapely.Polygon(space.outline) for space in spaces]
    levels = np.add.outer([space.floor_mm for space in spaces], FLOOR_MM)
    space_boxes = np.dstack([shapely.bounds(plans).reshape(-1, 2, 2), levels])
    floors: list[tuple[str, ...]] = [() for _ in spaces]
    for at, near in boxes.grouped(*boxes.overlapping(space_boxes, slab_boxes)):
        hulls = {slabs[i][0]: shapely.multipoints(slabs[i][1].vertices[:, :2]) for i in near}
        floors[at] = tuple(
            key for key, hull in hulls.items() if hull.convex_hull.intersection(plans[at]).area > 1
        )
    return floors
