"""One element's runs and links, as its `Reinforcement`."""

from dataclasses import dataclass
from itertools import compress
from math import pi
from statistics import median

import numpy as np
import shapely

from ifc_mapping.reading import phrases
from ifc_mapping.reading.links import Link, stirrup_zones
from ifc_mapping.reading.mats import mats_of
from ifc_mapping.reading.runs import Run, apart
from ifc_mapping.reading.traces import Table
from renfort.building import Element
from renfort.notes import Note
from renfort.reinforcement import Bar, Reinforcement
from renfort.shapes import Section


@dataclass(frozen=True, slots=True)
class Cage:
    steel: Reinforcement
    cover_mm: float
    assumptions: tuple[Note, ...]


def cage_of(element: Element, runs: Table, links: Table) -> Cage | None:
    """Here a slab's lanes are numbered 0 along x and 1 along y."""
    assert element.section is not None
    if element.kind == "slab":
        return _mats(element.section.height_mm, _in_plan(element, runs))
    rows = [Run._make(row) for row in runs.tolist()], [Link._make(row) for row in links.tolist()]
    return _member(element.section, element.length_mm, *rows)


def plan_of(element: Element) -> shapely.MultiPolygon:
    return shapely.MultiPolygon([(plate.outline, plate.holes) for plate in element.plates])


def _member(section: Section, length_mm: float, runs: list[Run], links: list[Link]) -> Cage | None:
    if section.shape != "rectangle":
        area = shapely.Polygon(section.outline, section.voids)
        runs = [r for r in runs if shapely.intersects_xy(area, r.lateral, max(r.depth, 1.0))]
    stirrups = stirrup_zones(links, length_mm, section.height_mm)
    if not runs and not stirrups:
        return None
    single = sorted(apart(runs), key=lambda run: (run.depth, run.lateral, run.start))
    steel = Reinforcement(
        bars=tuple(map(_bar, single)), stirrups=tuple(stirrups), modelled=bool(runs)
    )
    cover = median(link.cover for link in links) if stirrups else _cover(section, runs)
    return Cage(steel, round(cover, 1), _overlaps(runs, single))


def _cover(section: Section, runs: list[Run]) -> float:
    edge = shapely.LinearRing(section.outline)
    return min(edge.distance(shapely.Point(r.lateral, r.depth)) - r.diameter / 2 for r in runs)


def _overlaps(runs: list[Run], single: list[Run]) -> tuple[Note, ...]:
    same = len(runs) == len(single) and set(runs) == set(single)
    return () if same else (phrases.OVERLAPPING_BARS(),)


def _bar(run: Run) -> Bar:
    return Bar(
        area_mm2=pi * run.diameter**2 / 4,
        diameter_mm=run.diameter,
        depth_mm=run.depth,
        offset_mm=run.lateral,
        start_mm=run.start,
        end_mm=run.end,
        hook_start_mm=run.hook_start,
        hook_end_mm=run.hook_end,
    )


def _in_plan(slab: Element, runs: Table) -> list[Run]:
    ends = np.stack([np.column_stack([runs[end], runs["lateral"]]) for end in ("start", "end")], 1)
    ends = np.where(runs["lane"][:, None, None], ends[:, :, ::-1], ends)
    plan = plan_of(slab)
    shapely.prepare(plan)
    meets = np.asarray(shapely.intersects(plan, shapely.linestrings(ends)))
    return [Run._make(row) for row in compress(runs.tolist(), meets.tolist())]


def _mats(thickness_mm: float, runs: list[Run]) -> Cage | None:
    if not runs:
        return None
    x, y = (apart([run for run in runs if run.lane == lane]) for lane in (0, 1))
    mats = (*mats_of(x, "x", thickness_mm), *mats_of(y, "y", thickness_mm))
    cover = min(min(run.depth, thickness_mm - run.depth) - run.diameter / 2 for run in runs)
    return Cage(Reinforcement(mats=mats, modelled=True), round(cover, 1), _overlaps(runs, x + y))
