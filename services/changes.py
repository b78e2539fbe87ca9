"""What differs between two runs, and whether the FRP sized in the first still suffices."""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeAlias, get_args

import msgspec

from renfort.assessment import Change, ChangeKind
from renfort.layout import Layout
from renfort.member import Member
from renfort.options import Options
from services.outputs.records import Record
from services.outputs.results_json import read_outline
from services.pipeline.out_folder import CACHE, reusable_plan
from services.pipeline.store import MissingRecord, Store
from services.pipeline.stored import whole_members

Members: TypeAlias = Callable[[Collection[str]], tuple[Sequence[Member], Options]]  # by GlobalId

_SEVERITY = {"adequate": 0, "strengthen": 1, "inadequate": 2}
_GRAVITY = get_args(ChangeKind)
_NOTICEABLE = 0.01  # a smaller change of utilisation is not listed


def compare_folders(old: Path, new: Path) -> tuple[Change, ...]:
    plan = reusable_plan(new)
    stored = partial(whole_members, Store(new / CACHE), plan) if plan else None
    return compare(read_outline(old), read_outline(new), stored)


def compare(old: Record, new: Record, stored: Members | None) -> tuple[Change, ...]:
    """The gravest first. Earlier layouts are checked again on the new run's `stored` members."""
    before = {element["global_id"]: element for element in old["elements"]}
    after = {element["global_id"]: element for element in new["elements"]}
    kinds = {key: _kind(before.get(key), after.get(key)) for key in after | before}
    sized = {
        key: before[key]["strengthening"]
        for key, kind in kinds.items()
        if kind and key in after and before.get(key, {}).get("status") == "strengthen"
    }
    suffices = {key: True for key in sized if _still_stands(sized[key], after[key])}
    doubtful = {key: layouts for key, layouts in sized.items() if key not in suffices}
    if stored and doubtful:
        with suppress(MissingRecord):  # the store is only a cache
            suffices |= _recheck(doubtful, *stored(doubtful))
    changes = [
        _change(kind, before.get(key, {}), after.get(key, {}), suffices.get(key))
        for key, kind in kinds.items()
        if kind
    ]
    return tuple(sorted(changes, key=lambda change: _GRAVITY.index(change.change)))


def _change(kind: ChangeKind, old: Record, new: Record, suffices: bool | None) -> Change:
    return Change(
        global_id=(new or old)["global_id"],
        name=(new or old)["name"],
        # A layout that no longer passes must be added to, even if its successor is no larger.
        change="more_frp" if suffices is False and kind in ("less_frp", "utilisation") else kind,
        status_before=old.get("status"),
        status_after=new.get("status"),
        utilisation_before=old.get("utilisation_before"),
        utilisation_after=new.get("utilisation_before"),
        earlier_frp_suffices=suffices,
    )


def _kind(old: Record | None, new: Record | None) -> ChangeKind | None:
    if old is None or new is None:
        return "added" if old is None else "removed"
    if old["status"] != new["status"]:
        return _status_change(old["status"], new["status"])
    if old["strengthening"] != new["strengthening"]:
        return "more_frp" if _frp_volume(new) >= _frp_volume(old) else "less_frp"
    moved = abs((new["utilisation_before"] or 0) - (old["utilisation_before"] or 0))
    return "utilisation" if moved >= _NOTICEABLE else None


def _status_change(old: str, new: str) -> ChangeKind:
    if old not in _SEVERITY:
        return "newly_assessed" if new == "adequate" else "newly_failing"
    if new not in _SEVERITY:
        return "no_longer_assessed"
    return "newly_failing" if _SEVERITY[new] > _SEVERITY[old] else "improved"


def _frp_volume(element: Record) -> float:
    """A measure for comparing an element's layouts with each other, not a quantity to order."""
    section, volume = element["section"], 0.0
    for layout in element["strengthening"]:
        run = layout.get("end_mm", element["length_mm"] or 0) - layout.get("start_mm", 0)
        thickness = layout["layers"] * layout.get("thickness_mm", 0)
        width = layout.get("width_mm", 0)
        if layout["role"] in ("flexure", "punching"):
            volume += thickness * width * layout.get("count", 1) * run
        else:
            covered = width / layout["spacing_mm"] if "spacing_mm" in layout else 1.0
            volume += thickness * covered * run * 2 * (section["width_mm"] + section["height_mm"])
    return volume


def _still_stands(layouts: list[Record], new: Record) -> bool:
    return bool(new["status"] == "strengthen" and new["strengthening"] == layouts)


def _recheck(
    layouts: dict[str, list[Record]], members: Sequence[Member], options: Options
) -> dict[str, bool]:
    """Whether each member passes with its earlier layouts installed; left out where unknown."""
    from renfort.verdict import assess_members

    products = {product.id: product for product in options.products}
    strengthened = [
        replace(member, installed=tuple(_layout(r, products[r["product"]]) for r in records))
        for member in members
        if (records := layouts.get(member.global_id))
        and all(record["product"] in products for record in records)
    ]
    return {
        verdict.global_id: verdict.status == "adequate"
        for verdict in assess_members(strengthened, options)
        if verdict.status != "not_assessed"
    }


def _layout(record: Record, product: object) -> Layout:
    return msgspec.convert(record | {"product": product}, Layout)
