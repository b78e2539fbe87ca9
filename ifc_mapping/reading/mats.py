"""A slab's runs, gathered into mats. Each mat holds exactly the steel of its bars."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import pi

import numpy as np

from ifc_mapping.reading.runs import Run
from ifc_mapping.reading.traces import Table
from renfort.arrays import Array, Mask, Point
from renfort.reinforcement import Direction, Mat

WIDEST_MM = 650.0  # bars further apart are not a mat
LONE_WIDTH_MM = 200.0  # over which a bar on its own is spread
SAME_END_MM = 25.0
SAME_DEPTH_MM = 3.0
EVEN = 0.06  # spacings within this share of each other are one spacing
FAR_MM = 1e9
ROWS_AT_ONCE = 256


def in_rows(runs: Table, others: Table, thickness_mm: float) -> Mask:
    """Which runs continue a row of the others: the same bars, at the same depth and spacing."""
    parts = np.split(runs, range(ROWS_AT_ONCE, len(runs), ROWS_AT_ONCE))
    return np.concatenate([_in_rows(part[:, None], others, thickness_mm) for part in parts])


def _in_rows(runs: Table, others: Table, thickness_mm: float) -> Mask:
    like = (others["diameter"] == runs["diameter"]) & (abs(others["depth"] - runs["depth"]) <= 1)
    shift = abs(others["start"] - runs["start"]) + abs(others["end"] - runs["end"])
    like &= shift <= 0.25 * (runs["end"] - runs["start"])
    gaps = np.where(like, others["lateral"] - runs["lateral"], 0.0)
    # A beam has no main bars at the level of a slab's bottom ones: there the spacing may be odd.
    low = (like & (np.abs(gaps) < WIDEST_MM) & (runs["depth"] > thickness_mm / 2)).any(axis=1)
    return np.asarray(low | _on_pitch(gaps) | _on_pitch(-gaps))


def _on_pitch(gaps: Array) -> Mask:
    """Whether, in each row, the two least positive gaps step back to zero."""
    first = gaps.min(axis=1, where=gaps > 0, initial=FAR_MM)
    second = gaps.min(axis=1, where=gaps > first[:, None], initial=2 * FAR_MM)
    pitches = first / (second - first)
    regular = (pitches > 0.5) & (np.abs(pitches - np.round(pitches)) < 0.1)
    return np.asarray(regular & (first <= 2 * WIDEST_MM))


def mats_of(runs: Sequence[Run], direction: Direction, thickness_mm: float) -> list[Mat]:
    rows = []
    for layer in _layers(runs):
        # First the bars of one length; then the rest, whose ends follow a skew or curved edge.
        even = _rows(layer, tapering=False)
        rest = sorted((row[0] for row in even if len(row) == 1), key=lambda run: run.lateral)
        rows += [row for row in even if len(row) > 1] + _rows(rest, tapering=True)
    return [_mat(row, direction, thickness_mm) for row in rows]


def _layers(runs: Sequence[Run]) -> Iterator[list[Run]]:
    ordered = sorted(runs, key=lambda run: (run.diameter, run.depth))
    for _, like in groupby(ordered, key=lambda run: run.diameter):
        layers: list[list[Run]] = []
        for run in like:
            if not layers or run.depth - layers[-1][0].depth > SAME_DEPTH_MM:
                layers.append([])
            layers[-1].append(run)
        yield from (sorted(layer, key=lambda run: (run.lateral, run.start)) for layer in layers)


def _rows(runs: Sequence[Run], *, tapering: bool) -> list[list[Run]]:
    rows: list[list[Run]] = []
    active: list[list[Run]] = []
    for run in runs:
        active = [row for row in active if run.lateral - row[-1].lateral <= WIDEST_MM]
        row = next((row for row in active if _continues(row, run, tapering)), None)
        if row is None:
            # A row that this bar would continue at another spacing is over.
            active = [row for row in active if not _continues(row[-1:], run, False)]
            rows.append(row := [])
            active.append(row)
        row.append(run)
    return rows


def _continues(row: Sequence[Run], run: Run, tapering: bool) -> bool:
    last = row[-1] if tapering else row[0]
    gap = run.lateral - row[-1].lateral
    slack = 4 * gap if tapering else SAME_END_MM
    if gap < run.diameter / 2 or max(abs(run.start - last.start), abs(run.end - last.end)) > slack:
        return False
    if min(run.end, last.end) <= max(run.start, last.start):
        return False
    pitch = row[1].lateral - row[0].lateral if len(row) > 1 else gap
    return abs(gap - pitch) <= EVEN * pitch


def _mat(row: Sequence[Run], direction: Direction, thickness_mm: float) -> Mat:
    first, last = row[0], row[-1]
    spacing = (last.lateral - first.lateral) / (len(row) - 1) if len(row) > 1 else LONE_WIDTH_MM
    depths = [run.depth for run in row]
    bottom = min(depths) >= thickness_mm / 2 - 1
    outline = _outline(row, spacing)
    return Mat(
        face="bottom" if bottom else "top",
        direction=direction,
        area_mm2_m=round(pi * first.diameter**2 / 4 * 1000 / spacing, 3),
        diameter_mm=first.diameter,
        spacing_mm=round(spacing, 1),
        depth_mm=min(depths) if bottom else max(depths),
        region=tuple(outline if direction == "x" else [(y, x) for x, y in outline[::-1]]),
        hook_start_mm=min(run.hook_start for run in row),
        hook_end_mm=min(run.hook_end for run in row),
    )


def _outline(row: Sequence[Run], spacing: float) -> list[Point]:
    """From bar end to bar end, and half a spacing beyond the outer bars."""
    low, high = round(row[0].lateral - spacing / 2, 2), round(row[-1].lateral + spacing / 2, 2)
    starts, ends = [run.start for run in row], [run.end for run in row]
    if max(max(starts) - min(starts), max(ends) - min(ends)) <= 2 * SAME_END_MM:
        start, end = max(starts), min(ends)
        return [(start, low), (end, low), (end, high), (start, high)]
    laterals = [low, *(run.lateral for run in row), high]
    right = list(zip([ends[0], *ends, ends[-1]], laterals, strict=True))
    left = list(zip([starts[0], *starts, starts[-1]], laterals, strict=True))
    return right + left[::-1]
