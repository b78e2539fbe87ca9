"""Runs: the stretches of bars that lie along a lane, with their ends and hooks."""

from typing import NamedTuple

import numpy as np

from ifc_mapping.reading.centrelines import Centrelines
from ifc_mapping.reading.traces import BEYOND_MM, SLAB_ABOVE_MM, Pairs, Table, Traces, table
from renfort.arrays import Array, Indices, Mask

ALONG = 0.98  # the cosine of 11.5°: a crank of 1 in 6 does not end a run
BEND_DIAMETERS = 4.0  # a step shorter than this many diameters is part of a bend
HOOK_DIAMETERS = 20.0  # a run shorter than this is the tail of a hook
LEG_DIAMETERS = 50.0  # and one longer than this counts, wherever the rest of the bar goes
MAIN_SHARE = 0.4
CRANK_DIAMETERS = 2.5
LAP_DIAMETERS = 80.0


class Run(NamedTuple):
    lane: int
    bar: int
    diameter: float
    start: float
    end: float
    lateral: float
    depth: float
    hook_start: float
    hook_end: float


RUN = np.dtype(list(Run.__annotations__.items()))


def may_run(lanes: Table, lines: Centrelines, pairs: Pairs) -> Mask:
    """False only where `_main` would refuse every run, by bounds that need no tracing."""
    lane, bar = pairs
    along = np.abs(lanes["axes"][:, 0]).take(lane, axis=0)
    slack = lines.counts[bar]  # a millimetre a corner, which is more than rounding adds
    sizes = (
        lines.boxes[:, 1] - lines.boxes[:, 0],
        np.add.reduceat(np.abs(lines.steps), lines.starts),
    )
    reach, travel = (np.einsum("ij,ij->i", along, x.take(bar, axis=0)) + slack for x in sizes)
    main = travel >= MAIN_SHARE * lines.length_mm[bar]
    leg = reach >= LEG_DIAMETERS * lines.diameter_mm[bar]
    return np.asarray((reach >= _least_reach(lanes)[lane]) & (main | leg))


def find_runs(lanes: Table, traces: Traces) -> Table:
    reach = traces.steps[:, 0]
    straight = np.abs(reach) > ALONG * traces.step_lengths + 1e-3
    bend = traces.step_lengths <= BEND_DIAMETERS * traces.diameter[traces.pair]
    bend &= np.abs(reach) > 0.05 * traces.step_lengths + 1e-3
    steps = np.flatnonzero(straight | bend)
    if not len(steps):
        return np.zeros(0, RUN)
    # Repeated corners make steps of no length, which must not end a run.
    travelled = np.cumsum(traces.step_lengths) - traces.step_lengths
    skipped = travelled[steps[1:]] - travelled[steps[:-1] + 1]
    breaks = (skipped > 0.5) | (np.diff(traces.pair[steps]) != 0) | (np.diff(reach[steps] > 0))
    firsts = np.flatnonzero(np.append(True, breaks))
    first, last = steps[firsts], steps[np.append(firsts[1:], len(steps)) - 1] + 1
    pair = traces.pair[first]
    before = travelled[first] - travelled[traces.starts[pair]]
    after = traces.length[pair] - (travelled[last] - travelled[traces.starts[pair]])
    forward = reach[first] > 0
    ends = traces.points[first, 0], traces.points[last, 0]
    curls = _curls(traces, steps, straight[steps], firsts, (ends[0] + ends[1]) / 2)
    lateral, depth, within = _places(lanes, traces, steps, straight[steps], firsts)
    runs = table(
        RUN,
        lane=traces.lane[pair],
        bar=traces.bar[pair],
        diameter=traces.diameter[pair],
        start=np.minimum(*ends),
        end=np.maximum(*ends),
        lateral=lateral,
        depth=depth,
        hook_start=np.where(forward, before, after) + curls[0],
        hook_end=np.where(forward, after, before) + curls[1],
    )
    for name in Run._fields[3:]:
        runs[name] = np.round(runs[name], 1) + 0.0
    return runs[(within > 0) & _inside(lanes, runs) & _main(lanes, traces, runs, pair, within)]


def _curls(
    traces: Traces, steps: Indices, straight: Mask, firsts: Indices, middles: Array
) -> list[Array]:
    """By how much the bends at each run's start, and at its end, are longer than they reach."""
    extra = (traces.step_lengths[steps] - np.abs(traces.steps[steps, 0])) * ~straight
    early = traces.points[steps, 0] < np.repeat(middles, np.diff(firsts, append=len(steps)))
    return [np.add.reduceat(extra * side, firsts) for side in (early, ~early)]


def _places(
    lanes: Table, traces: Traces, steps: Indices, straight: Mask, firsts: Indices
) -> tuple[Array, Array, Array]:
    """Each run's lateral place and depth within its lane, and its length there."""
    lane = traces.lane[traces.pair[steps]]
    start, step = traces.points[steps], traces.steps[steps]
    ends = [np.clip(x, 0, lanes["length"][lane]) for x in (start[:, 0], start[:, 0] + step[:, 0])]
    weight = np.abs(ends[1] - ends[0]) * straight
    within = np.add.reduceat(weight, firsts)
    a, b = (start[:, 1:] + step[:, 1:] * ((x - start[:, 0]) / step[:, 0])[:, None] for x in ends)
    mean = (
        np.add.reduceat((a + b) / 2 * weight[:, None], firsts) / np.maximum(within, 1e-9)[:, None]
    )
    counts = weight > 0
    low = np.minimum.reduceat(np.where(counts, np.minimum(a, b)[:, 1], 1e9), firsts)
    high = np.maximum.reduceat(np.where(counts, np.maximum(a, b)[:, 1], -1e9), firsts)
    # A sloping bar is taken where it has the least lever arm.
    sloping = high - low > CRANK_DIAMETERS * traces.diameter[traces.pair[steps[firsts]]]
    worst = np.clip(lanes["height"][lane[firsts]] / 2, low, high)
    return mean[:, 0], np.where(sloping, worst, mean[:, 1]), within


def _inside(lanes: Table, runs: Table) -> Mask:
    lane = runs["lane"]
    beside = np.where(lanes["kind"] == "slab", BEYOND_MM, 0.0)
    above = np.where(lanes["kind"] == "beam", SLAB_ABOVE_MM, 0.0)
    return np.asarray(
        (runs["lateral"] > (lanes["left"] - beside)[lane])
        & (runs["lateral"] < (lanes["right"] + beside)[lane])
        & (runs["depth"] > -above[lane])
        & (runs["depth"] < lanes["height"][lane])
    )


def _least_reach(lanes: Table) -> Array:
    size = np.maximum(lanes["web_width"] * (lanes["kind"] != "slab"), lanes["height"])
    return np.asarray(np.minimum(1.2 * size, 0.8 * lanes["length"]))


def _main(lanes: Table, traces: Traces, runs: Table, pair: Indices, within: Array) -> Mask:
    """Not the sides of ties, the tails of hooks, or the legs that other members' bars end in."""
    length = runs["end"] - runs["start"]
    share = np.bincount(pair, length)[pair] / traces.length[pair]
    return np.asarray(
        ((traces.high - traces.low)[pair, 0] >= _least_reach(lanes)[runs["lane"]])
        & (length >= np.minimum(HOOK_DIAMETERS * runs["diameter"], traces.length[pair] / 2))
        & ((share >= MAIN_SHARE) | (within >= LEG_DIAMETERS * runs["diameter"]))
    )


def apart(runs: list[Run]) -> list[Run]:
    """Two bars cannot lie on one axis for longer than a lap: what does is counted once."""
    kept: list[list[Run]] = []
    lines: list[list[Run]] = []
    for run in sorted(runs, key=lambda run: run.lateral):
        lines = [line for line in lines if run.lateral - line[0].lateral < run.diameter / 2]
        line = next((x for x in lines if abs(x[0].depth - run.depth) < run.diameter / 2), None)
        if line is None:
            lines.append(line := [])
            kept.append(line)
        line.append(run)
    return [run for line in kept for run in (line if len(line) == 1 else _end_to_end(line))]


def _end_to_end(line: list[Run]) -> list[Run]:
    kept: list[Run] = []
    for run in sorted(line, key=lambda run: (run.start, -run.end, run.diameter)):
        lap = LAP_DIAMETERS * run.diameter
        if not kept or kept[-1].end - run.start <= min(lap, 0.5 * (run.end - run.start)):
            kept.append(run)
        elif run.end > kept[-1].end + lap / 4:
            kept.append(run._replace(start=max(run.start, kept[-1].end - lap), hook_start=0.0))
    return kept
