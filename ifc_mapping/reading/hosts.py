"""Giving each beam, column and slab the bars that are its own, by geometry alone."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ifc_mapping.reading import forms, phrases
from ifc_mapping.reading.boxes import grouped, overlapping, ragged
from ifc_mapping.reading.cages import Cage, cage_of, plan_of
from ifc_mapping.reading.centrelines import Centrelines
from ifc_mapping.reading.links import LINK, find_links, may_link
from ifc_mapping.reading.mats import in_rows
from ifc_mapping.reading.plates import laid_out
from ifc_mapping.reading.runs import RUN, find_runs, may_run
from ifc_mapping.reading.stated import is_cover
from ifc_mapping.reading.traces import Table, lane_boxes, lanes_of, nearby, traces
from renfort.arrays import Indices
from renfort.building import ASSESSED_KINDS, Element
from renfort.shapes import Frame

LEAST_TURN = np.radians(1.0)
FROM_BARS = phrases.FROM_BARS()
Grader = Callable[[Indices], str | None]


def reinforced(elements: Sequence[Element], lines: Centrelines, grade_of: Grader) -> list[Element]:
    """`grade_of` gives the steel grade of some of the bars."""
    hosts = [
        at
        for at, each in enumerate(elements)
        if each.kind in ASSESSED_KINDS and each.section and each.material in ("concrete", "unknown")
    ]
    elements = _along_bars(elements, [at for at in hosts if elements[at].kind == "slab"], lines)
    lanes = lanes_of(elements, hosts)
    runs, links = _traced(lanes, lines)
    runs = _settled(lanes, _caged(lanes, runs[~np.isin(runs["bar"], links["bar"])], links))
    runs = _reinforcing(lanes, runs)
    own_runs, own_links = _by_element(lanes, runs), _by_element(lanes, links)
    cages: dict[object, Cage | None] = {}  # like elements with like bars share theirs
    for at in sorted(own_runs.keys() | own_links.keys()):
        element, own = elements[at], (own_runs.get(at, runs[:0]), own_links.get(at, links[:0]))
        grade = grade_of(np.concatenate([each["bar"] for each in own]))
        for each in own:
            each["lane"], each["bar"] = lanes["direction"][each["lane"]] == "y", 0
        key = (element.section, element.length_mm, element.plates, *(x.tobytes() for x in own))
        if key not in cages:
            cages[key] = cage_of(element, *own)
        if cage := cages[key]:
            elements[at] = _with_cage(element, cage, grade)
    return elements


def _traced(lanes: Table, lines: Centrelines) -> tuple[Table, Table]:
    """The runs and the links. Most bars near a lane are neither, and are never traced."""
    near = nearby(lanes, lines)
    along, around = near.only(may_run(lanes, lines, near)), near.only(may_link(lanes, lines, near))
    runs = [find_runs(lanes, each) for each in traces(lanes, lines, along)]
    links = [find_links(lanes, each) for each in traces(lanes, lines, around)]
    return np.concatenate([np.zeros(0, RUN), *runs]), np.concatenate([np.zeros(0, LINK), *links])


def _by_element(lanes: Table, rows: Table) -> dict[int, Table]:
    owners = lanes["element"][rows["lane"]]
    order = np.argsort(owners, kind="stable")
    return {owner: rows.take(indices) for owner, indices in grouped(owners[order], order)}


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
    lane, near = overlapping(lane_boxes(lanes), np.stack([middles] * 2, axis=1))
    axes, height = lanes["axes"][lane], lanes["height"][lane]
    x, y, depth = np.einsum("nij,nj->in", axes, middles[near] - lanes["origin"][lane])
    sides = np.einsum("nij,nj->ni", axes, lines.steps[steps[near]])
    inside = (depth > 0) & (depth < height) & (np.abs(sides[:, 2]) < height / 4)
    inside &= (x > 0) & (x < lanes["length"][lane]) & (y > 0) & (y < lanes["right"][lane])
    across, along = np.sort(np.abs(sides[:, :2]), axis=1).T
    askew = inside & (across > along * LEAST_TURN / 2)
    rows = np.flatnonzero(inside & np.isin(lane, lane[askew]))
    for at, own in grouped(lane[rows], rows):
        if len(own) > 2 and abs(angle := forms.grid_angle(sides[own, :2], enough=0.5)) > LEAST_TURN:
            turned[slabs[at]] = _turned(elements[slabs[at]], angle)
    return turned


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
    return runs.compress(runs["depth"] > tops[runs["lane"]])


def _settled(lanes: Table, runs: Table) -> Table:
    """A bar in both a beam and a slab is the slab's if it is one of a row, else the beam's."""
    kinds = lanes["kind"][runs["lane"]]
    in_slab = kinds == "slab"
    contested = in_slab & np.isin(runs["bar"], runs["bar"][kinds == "beam"])
    won = np.zeros(len(runs), bool)
    rows = np.flatnonzero(in_slab)
    for lane, own in grouped(runs["lane"][rows], rows):
        doubtful, sure = own[contested[own]], own[~contested[own]]
        if len(doubtful) and len(sure):
            won[doubtful] = in_rows(runs[doubtful], runs[sure], lanes["height"][lane])
    slabs_own = np.isin(runs["bar"], runs["bar"][won])
    return runs[np.where(in_slab, ~contested | slabs_own, ~slabs_own)]


def _reinforcing(lanes: Table, runs: Table) -> Table:
    """The ends of its neighbours' bars do not show how an element itself is reinforced."""
    lane, start, end = runs["lane"], runs["start"], runs["end"]
    length = lanes["length"][lane]
    within = np.minimum(end, length) - np.maximum(start, 0)
    own = within >= np.minimum(end - start, length) / 2
    own &= (runs["lateral"] > lanes["left"][lane]) & (runs["lateral"] < lanes["right"][lane])
    own &= (lanes["kind"][lane] != "column") | ((start < length / 2) & (end > length / 2))
    owners = lanes["element"][lane]
    return runs.compress(np.isin(owners, owners[own]))


def _with_cage(element: Element, cage: Cage, grade: str | None) -> Element:
    stated, sources = dict(element.stated), dict(element.sources)
    found = {"cover_mm": cage.cover_mm if is_cover(cage.cover_mm) else None, "steel": grade}
    for key, value in found.items():
        if value and key not in stated:
            stated[key], sources[key] = value, FROM_BARS
    shown = {"stirrups": bool(cage.steel.stirrups), "reinforcement": cage.steel.modelled}
    sources |= {key: FROM_BARS for key in shown if shown[key]}
    sources.setdefault("material", FROM_BARS)
    return replace(
        element,
        material="concrete",
        reinforcement=cage.steel,
        stated=stated,
        sources=sources,
        assumptions=element.assumptions + cage.assumptions,
    )
