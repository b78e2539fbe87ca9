"""Giving each beam, column and slab the bars that are its own, by geometry alone."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import pi
from statistics import median

import numpy as np
import shapely

from ifc_mapping.reading import forms, phrases
from ifc_mapping.reading.boxes import grouped, overlapping, ragged
from ifc_mapping.reading.centrelines import Centrelines
from ifc_mapping.reading.links import LINK, Link, find_links, stirrup_zones
from ifc_mapping.reading.mats import in_rows, mats_of
from ifc_mapping.reading.plates import laid_out
from ifc_mapping.reading.runs import RUN, Run, apart, find_runs
from ifc_mapping.reading.stated import is_cover
from ifc_mapping.reading.traces import Table, lane_boxes, lanes_of, traces
from renfort.arrays import Indices
from renfort.building import ASSESSED_KINDS, Element
from renfort.notes import Note
from renfort.reinforcement import Bar, Mat, Reinforcement
from renfort.shapes import Frame

LEAST_TURN = np.radians(1.0)
Grader = Callable[[Sequence[int]], tuple[str, Note] | None]


def reinforced(elements: Sequence[Element], lines: Centrelines, grade_of: Grader) -> list[Element]:
    """`grade_of` gives the steel grade of some of the bars, and its source."""
    hosts = [
        at
        for at, each in enumerate(elements)
        if each.kind in ASSESSED_KINDS and each.section and each.material in ("concrete", "unknown")
    ]
    elements = _along_bars(elements, [at for at in hosts if elements[at].kind == "slab"], lines)
    lanes = lanes_of(elements, hosts)
    found = [(find_runs(lanes, each), find_links(lanes, each)) for each in traces(lanes, lines)]
    links = np.concatenate([np.zeros(0, LINK), *(links for _, links in found)])
    runs = np.concatenate([np.zeros(0, RUN), *(runs for runs, _ in found)])
    runs = _settled(lanes, _caged(lanes, runs[~np.isin(runs["bar"], links["bar"])], links))
    own_runs, own_links = _by_element(lanes, runs), _by_element(lanes, links)
    directions = lanes["direction"].tolist()
    for at in hosts:
        in_line = [Run._make(row) for row in own_runs.get(at, runs[:0]).tolist()]
        around = [Link._make(row) for row in own_links.get(at, links[:0]).tolist()]
        if elements[at].kind == "slab":
            elements[at] = _slab(elements[at], in_line, directions, grade_of)
        else:
            elements[at] = _member(elements[at], in_line, around, grade_of)
    return elements


def _by_element(lanes: Table, rows: Table) -> dict[int, Table]:
    owners = lanes["element"][rows["lane"]]
    order = np.argsort(owners, kind="stable")
    return {owner: rows[indices] for owner, indices in grouped(owners[order], order)}


def _along_bars(
    elements: Sequence[Element], slabs: Sequence[int], lines: Centrelines
) -> list[Element]:
    """The elements, with each slab's axes turned to follow its bars."""
    turned = list(elements)
    lanes = lanes_of(elements, slabs)[::2]
    owners = ragged(lines.counts)[0]
    longest = np.maximum.reduceat(lines.step_lengths, lines.starts)[owners] == lines.step_lengths
    steps: Indices = np.flatnonzero(longest)
    middles = lines.points[steps] + lines.steps[steps] / 2
    for at, near in grouped(*overlapping(lane_boxes(lanes), np.stack([middles] * 2, axis=1))):
        lane, slab = lanes[at], elements[slabs[at]]
        x, y, depth = lane["axes"] @ (middles[near] - lane["origin"]).T
        sides = lines.steps[steps[near]] @ lane["axes"].T
        inside = (depth > 0) & (depth < lane["height"]) & (np.abs(sides[:, 2]) < lane["height"] / 4)
        inside &= (x > 0) & (x < lane["length"]) & (y > 0) & (y < lane["right"])
        if inside.sum() > 2:
            angle = forms.grid_angle(sides[inside, :2], enough=0.5)
            turned[slabs[at]] = _turned(slab, angle) if abs(angle) > LEAST_TURN else slab
    return turned


def plan_of(element: Element) -> shapely.MultiPolygon:
    return shapely.MultiPolygon([(plate.outline, plate.holes) for plate in element.plates])


def _turned(slab: Element, angle: float) -> Element:
    assert slab.section is not None
    turn = forms.turned(np.eye(3), angle)
    plan = shapely.transform(plan_of(slab), lambda points: points @ turn[:2, :2].T)
    form = laid_out(turn @ slab.frame.axes, plan, 0.0, slab.section.height_mm, slab.volume_mm3)
    rows = np.vstack([form.origin + slab.frame.origin, form.axes]).tolist()
    frame = Frame(*((x, y, z) for x, y, z in rows))
    return replace(
        slab, frame=frame, length_mm=form.length_mm, section=form.section, plates=form.plates
    )


def _caged(lanes: Table, runs: Table, links: Table) -> Table:
    """A bar above a beam's top is the beam's only where its stirrups reach around it."""
    tops = np.zeros(len(lanes))
    np.minimum.at(tops, links["lane"], links["top"])
    return runs[runs["depth"] > tops[runs["lane"]]]


def _settled(lanes: Table, runs: Table) -> Table:
    """A bar in both a beam and a slab is the slab's if it is one of a row, else the beam's."""
    kinds = lanes["kind"][runs["lane"]]
    in_slab = kinds == "slab"
    contested = in_slab & np.isin(runs["bar"], runs["bar"][kinds == "beam"])
    won = np.zeros(len(runs), bool)
    rows = np.flatnonzero(in_slab)
    for _, own in grouped(runs["lane"][rows], rows):
        doubtful, sure = own[contested[own]], own[~contested[own]]
        if len(doubtful) and len(sure):
            won[doubtful] = in_rows(runs[doubtful], runs[sure])
    slabs_own = np.isin(runs["bar"], runs["bar"][won])
    return runs[np.where(in_slab, ~contested | slabs_own, ~slabs_own)]


def _member(element: Element, runs: list[Run], links: list[Link], grade_of: Grader) -> Element:
    section = element.section
    assert section is not None
    if section.shape != "rectangle":
        area = shapely.Polygon(section.outline, section.voids)
        runs = [r for r in runs if shapely.intersects_xy(area, r.lateral, max(r.depth, 1.0))]
    single = apart(runs)
    stirrups = stirrup_zones(links, element.length_mm, section.height_mm)
    if not runs and not stirrups:
        return element
    bars = tuple(map(_bar, sorted(single, key=lambda run: (run.depth, run.lateral, run.start))))
    half, height = section.width_mm / 2, section.height_mm
    clear = [
        min(height - r.depth, abs(r.depth), abs(half - abs(r.lateral))) - r.diameter / 2
        for r in runs
    ]
    cover = median(link.cover for link in links) if stirrups else min(clear)
    steel = Reinforcement(bars=bars, stirrups=tuple(stirrups), modelled=bool(bars))
    grade = grade_of([each.bar for each in (*runs, *links)])
    return _with_steel(element, steel, cover, grade, overlaps=set(single) != set(runs))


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


def _slab(
    element: Element, runs: list[Run], directions: Sequence[str], grade_of: Grader
) -> Element:
    if not runs or element.section is None:
        return element
    ends = np.array([((run.start, run.lateral), (run.end, run.lateral)) for run in runs])
    along_x = np.array([directions[run.lane] == "x" for run in runs])
    plan = plan_of(element)
    shapely.prepare(plan)
    lines = shapely.linestrings(np.where(along_x[:, None, None], ends, ends[:, :, ::-1]))
    runs = [run for run, meets in zip(runs, shapely.intersects(plan, lines), strict=True) if meets]
    if not runs:
        return element
    thickness = element.section.height_mm
    along = [apart([run for run in runs if directions[run.lane] == way]) for way in "xy"]
    mats: list[Mat] = mats_of(along[0], "x", thickness) + mats_of(along[1], "y", thickness)
    cover = min(min(run.depth, thickness - run.depth) - run.diameter / 2 for run in runs)
    steel = Reinforcement(mats=tuple(mats), modelled=True)
    overlaps = {*along[0], *along[1]} != set(runs)
    return _with_steel(
        element, steel, cover, grade_of([run.bar for run in runs]), overlaps=overlaps
    )


def _with_steel(
    element: Element,
    steel: Reinforcement,
    cover_mm: float,
    grade: tuple[str, Note] | None,
    *,
    overlaps: bool,
) -> Element:
    stated, sources = dict(element.stated), dict(element.sources)
    source = phrases.FROM_BARS()
    keys = {"stirrups": bool(steel.stirrups), "reinforcement": steel.modelled}
    sources |= {key: source for key, found in keys.items() if found}
    if is_cover(cover_mm) and "cover_mm" not in stated:
        stated["cover_mm"], sources["cover_mm"] = round(cover_mm, 1), source
    if grade and "steel" not in stated:
        stated["steel"], sources["steel"] = grade
    sources.setdefault("material", source)
    return replace(
        element,
        material="concrete",
        reinforcement=steel,
        stated=stated,
        sources=sources,
        assumptions=(*element.assumptions, *([phrases.OVERLAPPING_BARS()] if overlaps else [])),
    )
