"""Puts the loads and combinations of a project file on a building."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import compress
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.arrays import Array, Ring
from renfort.building import Building, Element, Space
from renfort.errors import InputError
from renfort.loads import SELF_WEIGHT, Load, LoadCase
from renfort.notes import Note, unique
from services.inputs import phrases
from services.inputs.keys import shown, suggestion
from services.inputs.load_blocks import CombinationBlock, LoadBlock

FLOOR_REACH_MM = 600.0  # from a space's floor to the top of the slab that carries it
OVERHANG_MM = 1.0
Plans = Callable[[str], BaseGeometry]  # of an element, by its GlobalId


def add_loads(
    building: Building,
    blocks: Sequence[LoadBlock],
    selections: Mapping[str, tuple[str, ...]],
    tabled_cases: Sequence[str] = (),
) -> Building:
    cases = _cases(building, blocks, tabled_cases)
    elements = {element.global_id: element for element in building.elements}
    known = {item.global_id for item in building.spaces} | elements.keys()
    known |= {storey.global_id for storey in building.storeys}
    modelled = {case.name for case in building.load_cases}
    loads, warnings = list(building.loads), list(building.warnings)
    plan = cache(lambda global_id: plan_of(elements[global_id]))
    for block in blocks:
        keys = block.keys
        if keys.amount is None:
            continue
        _check_sign(block, cases[keys.case])
        loads += _loads(block, building, elements, selections, plan)
        if unread := [i for i in selections.get(keys.select or "", ()) if i not in known]:
            note = phrases.LOAD_ON_UNREAD(case=keys.case, count=len(unread), example=unread[0])
            warnings.append(note)
        if keys.case in modelled:
            warnings.append(phrases.LOAD_ADDED_TO_MODEL_CASE(case=keys.case))
    return replace(
        building, load_cases=tuple(cases.values()), loads=tuple(loads), warnings=unique(warnings)
    )


def _cases(
    building: Building, blocks: Sequence[LoadBlock], tabled_cases: Sequence[str]
) -> dict[str, LoadCase]:
    """The model's cases and the user's. What a block says of a case holds for the whole case."""
    cases = {case.name: case for case in building.load_cases}
    stated: dict[str, dict[str, Any]] = {}
    for block in blocks:
        values = stated.setdefault(block.keys.case, {})
        for key in ("kind", "category", "psi", "at_bonding"):
            value = getattr(block.keys, key)
            if value is not None and values.setdefault(key, value) != value:
                raise InputError(
                    f'{block.place}: an earlier block gives the case "{block.keys.case}" '
                    f"{key} = {shown(values[key])}; use the same, or another case"
                )
    used = [*cases, *tabled_cases, *(block.keys.case for block in blocks if block.keys.amount)]
    for block in blocks:
        name, values = block.keys.case, stated[block.keys.case]
        if name not in used:
            raise InputError(
                f"{block.place}: add area_kn_m2, line_kn_m, point_kn or force_kn, "
                "or name a case of the model or of the force table"
            )
        if name not in cases and "kind" not in values:
            raise InputError(
                f'{block.place}: add kind = "permanent", "imposed", "snow", "wind" or "seismic"'
            )
        if "kind" in values and (name not in cases or cases[name].kind != values["kind"]):
            values.setdefault("at_bonding", float(values["kind"] == "permanent"))
        cases[name] = (
            replace(cases[name], **values) if name in cases else LoadCase(name=name, **values)
        )
    return cases


def _check_sign(block: LoadBlock, case: LoadCase) -> None:
    """A minus sign meant as "downwards" would relieve the structure."""
    keys = block.keys
    amount = keys.area_kn_m2 or keys.line_kn_m or keys.point_kn or 0.0
    if amount < 0 and case.kind not in ("wind", "seismic"):
        raise InputError(
            f"{block.place}: the {case.kind} load of {amount:g} would act upwards; "
            "write it as a positive number, which acts downwards"
        )


def _loads(
    block: LoadBlock,
    building: Building,
    elements: Mapping[str, Element],
    selections: Mapping[str, tuple[str, ...]],
    plan: Plans,
) -> list[Load]:
    keys = block.keys
    assert keys.amount is not None
    load = Load(case=keys.case, form=keys.amount[0], value=keys.amount[1])
    selected = selections.get(keys.select or "", ())
    targets = [elements[global_id] for global_id in selected if global_id in elements]
    if keys.force_kn and not targets:
        return [replace(load, storey=name) for name in _storeys(block, building, set(selected))]
    if load.form == "area" and (keys.region or not targets):
        wanted = set(selections[keys.region] if keys.region else selected)
        spaces = [space for space in building.spaces if space.global_id in wanted]
        if not spaces or (keys.region and keys.select and not targets):
            raise InputError(f"{block.place}: select slabs, or spaces that have a body")
        return list(_on_spaces(load, spaces, targets or building.elements, plan, block.place))
    if not targets:
        raise InputError(f"{block.place}: select matches no structural element; correct it")
    for element in targets:
        _check_target(block, element)
    ids = [element.global_id for element in targets]
    if keys.region_mm:
        ids = _touched(ids, plan, _polygon(keys.region_mm, block.place), "region_mm", block.place)
    if keys.path_mm:
        ids = _touched(ids, plan, shapely.LineString(keys.path_mm), "path_mm", block.place)
    placed = replace(
        load,
        element_ids=tuple(ids),
        region=keys.region_mm,
        position_mm=keys.position_mm,
        start_mm=keys.start_mm,
        end_mm=keys.end_mm,
        path=keys.path_mm,
    )
    return [placed]


def _storeys(block: LoadBlock, building: Building, selected: set[str]) -> list[str]:
    names = [storey.name for storey in building.storeys]
    if (name := block.keys.storey) is not None:
        if name not in names:
            raise InputError(f'{block.place}: unknown storey "{name}"; {suggestion(name, names)}')
        return [name]
    if found := [storey.name for storey in building.storeys if storey.global_id in selected]:
        return found
    raise InputError(f"{block.place}: select matches no structural element or storey; correct it")


def _check_target(block: LoadBlock, element: Element) -> None:
    keys, slab = block.keys, element.kind == "slab"
    start = f'{block.place}: the {element.kind} "{element.name}" {element.global_id}'
    if keys.area_kn_m2 is not None and element.kind in ("beam", "column"):
        raise InputError(f"{start} cannot take area_kn_m2; select slabs, or give line_kn_m")
    if keys.line_kn_m is not None and slab != (keys.path_mm is not None):
        raise InputError(f"{start}: a line load needs path_mm on a slab, and takes none elsewhere")
    if keys.position_mm is not None and len(keys.position_mm) != (2 if slab else 1):
        raise InputError(f"{start}: position_mm is [x, y] on a slab, and one number on a member")
    if slab and keys.position_mm and element.plates:
        plates = [shapely.Polygon(plate.outline, plate.holes) for plate in element.plates]
        if shapely.distance(plates, shapely.Point(keys.position_mm)).min() > OVERHANG_MM:
            raise InputError(
                f"{start} has no concrete at position_mm = {shown(keys.position_mm)}; "
                "give it in the slab's own axes, which `renfort inspect --json` shows"
            )
    along = [] if slab else [*(keys.position_mm or ()), keys.start_mm or 0, keys.end_mm or 0]
    if element.section and any(not 0 <= x <= element.length_mm + OVERHANG_MM for x in along):
        raise InputError(f"{start} is {element.length_mm:.0f} mm long; place the load on it")


def _polygon(ring: Ring, place: str) -> shapely.Polygon:
    polygon = shapely.Polygon(ring)
    if not polygon.is_valid or polygon.area < 10_000:
        raise InputError(
            f"{place}: region_mm crosses itself or has next to no area; "
            "list its corners in order, in millimetres"
        )
    return polygon


def plan_of(element: Element) -> BaseGeometry:
    """The element's plates in the world plan."""

    def seen(ring: Ring) -> Array:
        return element.frame.to_world(np.array([(x, y, 0.0) for x, y in ring]))[:, :2]

    plates = (
        shapely.Polygon(seen(plate.outline), [seen(hole) for hole in plate.holes]).buffer(0)
        for plate in element.plates
    )
    return shapely.union_all(list(plates))


def _touched(slabs: list[str], plan: Plans, shape: BaseGeometry, key: str, place: str) -> list[str]:
    if touched := list(compress(slabs, shapely.intersects(shape, [*map(plan, slabs)]))):
        return touched
    raise InputError(
        f"{place}: {key} misses every selected slab; give it in the model's world axes, in "
        "millimetres"
    )


def _on_spaces(
    load: Load, spaces: list[Space], elements: Sequence[Element], plan: Plans, place: str
) -> Iterator[Load]:
    """Each space loads the slabs under its floor, and none that lies under another of them."""
    slabs = [e for e in elements if e.kind == "slab" and e.plates and e.use != "covering"]
    plans = [plan(slab.global_id) for slab in slabs]
    tree = shapely.STRtree(plans)
    for space in spaces:
        bare = shapely.Polygon(space.outline).buffer(0)
        gaps = {i: abs(slabs[i].frame.origin[2] - space.floor_mm) for i in tree.query(bare)}
        loaded = []
        for index in sorted(gaps, key=lambda i: (gaps[i], i)):
            if gaps[index] <= FLOOR_REACH_MM and (bare & plans[index]).area > 10_000:
                loaded.append(slabs[index].global_id)
                bare -= plans[index]
        if not loaded:
            raise InputError(
                f'{place}: no selected slab lies under the space "{space.name}" '
                f"{space.global_id}; leave it out, or select its slab and give region_mm"
            )
        yield replace(load, element_ids=tuple(loaded), region=space.outline)


def add_combinations(building: Building, blocks: Sequence[CombinationBlock]) -> Building:
    """The user's combinations replace the model's own of the same state."""
    if not blocks:
        return building
    names = [SELF_WEIGHT, *(case.name for case in building.load_cases)]
    weighed = any(case.self_weight_factor for case in building.load_cases)
    for block in blocks:
        for name in block.combination.factors:
            if name not in names:
                raise InputError(f'{block.place}: unknown case "{name}"; {suggestion(name, names)}')
        if not weighed and SELF_WEIGHT not in block.combination.factors:
            raise InputError(
                f'{block.place}: factors leaves out the self weight; add "{SELF_WEIGHT}" with its '
                "factor, or with 0 where another case holds it"
            )
    written = [block.combination for block in blocks]
    states = {combination.state for combination in written}
    kept = [one for one in building.combinations if one.state not in states]
    combined = {name for one in written if one.state == "ultimate" for name in one.factors}
    left_out: list[Note] = [
        phrases.CASE_IN_NO_COMBINATION(case=case.name)
        for case in building.load_cases
        if combined and case.name not in combined and case.kind != "seismic"
    ]
    return replace(
        building, combinations=(*kept, *written), warnings=(*building.warnings, *left_out)
    )
