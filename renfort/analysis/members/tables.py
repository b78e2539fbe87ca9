"""Members whose forces come from a table that another program made."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from renfort.analysis import phrases
from renfort.analysis.combinations import plan_combinations
from renfort.analysis.drafts import (
    ACTIONS,
    AXIAL,
    MOMENT,
    MOMENT_MINOR,
    SHEAR,
    Draft,
    Envelope,
    numbered,
)
from renfort.analysis.envelopes import beam_actions, beam_envelopes, column_envelope
from renfort.analysis.members.bars import placed_bars, placed_stirrups, reinforced_strip
from renfort.analysis.members.solved import Found
from renfort.analysis.members.spans import Kind
from renfort.analysis.members.top_bars import top_bar_notes
from renfort.analysis.stations import faces, span_of_station, stations
from renfort.arrays import Array
from renfort.building import Building, Element
from renfort.factors import Factors
from renfort.loads import SELF_WEIGHT, LoadCase, State, TabledForces
from renfort.member import Bearing, Run, Span
from renfort.notes import Note
from renfort.reinforcement import Direction
from renfort.shapes import rectangle

USUAL_STATES = ("characteristic", "quasi_permanent", "accidental", "bonding")
STATIONS = 21


class Tables:
    def __init__(self, building: Building, cases: Sequence[LoadCase], factors: Factors) -> None:
        self.building, self.factors = building, factors
        own = LoadCase(name=SELF_WEIGHT, kind="permanent", at_bonding=1.0)
        self.cases = {own.name: own} | {case.name: case for case in cases}
        self.rows: dict[str, list[TabledForces]] = defaultdict(list)
        for row in building.tabled_forces:
            self.rows[row.element_id].append(row)
        # The cases that load something: those with stated loads, and those tabled for any element.
        self.loaded = {load.case for load in building.loads}
        self.loaded |= {row.name for row in building.tabled_forces if row.state is None}

    def member(self, element: Element, analysed: Found) -> Found:
        """The analysis still gives the supports, the flange and the effective lengths."""
        rows = self.rows[element.global_id]
        found = Found(punching=analysed.punching, carries_others=element.kind != "slab")
        found.assumptions += [phrases.FROM_TABLE(), *(n for row in rows for n in row.assumptions)]
        if element.kind != "slab":
            like = analysed.drafts[0].course.runs[0] if analysed.drafts else None
            found.drafts = (self._draft(element, rows, like, found),)
            found.assumptions += top_bar_notes(element, like) if like else ()
            return found
        for direction in ("x", "y"):
            if own := [row for row in rows if row.direction == direction]:
                found.drafts += (self._draft(element, own, None, found),)
            elif element.analysis.one_way in (None, direction):
                kept = tuple(_strips_along(analysed.drafts, direction))
                found.drafts += kept
                note = phrases.TABLE_LACKS_DIRECTION(direction=direction)
                (found.assumptions if kept else found.reasons).append(note)
        return found

    def _draft(
        self, element: Element, rows: list[TabledForces], like: Run | None, found: Found
    ) -> Draft:
        run = _bare_run(element, rows, like, found)
        forces: dict[State, Envelope] = {}
        if cases := [row for row in rows if row.state is None]:
            complete = len(cases) < len(rows)
            forces = self._combined(element, run, cases, found, complete).by_state()
        for state in dict.fromkeys(row.state for row in rows if row.state):
            given = [row for row in rows if row.state == state]
            forces[state] = _as_given(element, state, given, run.position_mm)
        if "ultimate" not in forces:
            found.reasons.append(phrases.TABLE_LACKS_ULTIMATE())
        elif absent := [state for state in USUAL_STATES if state not in forces]:
            found.assumptions.append(phrases.TABLE_LACKS_STATES(states=", ".join(absent)))
        return Draft.of(run, *forces.values())

    def _combined(
        self, element: Element, run: Run, rows: list[TabledForces], found: Found, complete: bool
    ) -> Envelope:
        names = [row.name for row in rows]
        notes = self._absent_cases(names)
        (found.assumptions if complete else found.reasons).extend(notes)
        if SELF_WEIGHT not in names and not notes:
            found.assumptions.append(phrases.TABLE_HOLDS_SELF_WEIGHT())
        cases = [self.cases[name] for name in names]
        plan = plan_combinations(
            cases, [(name, 0) for name in names], self.factors, self.building.combinations
        )
        unit = np.stack([_resampled(row, run.position_mm) for row in rows], axis=1)
        if element.kind == "column":
            span = span_of_station(run.spans, run.position_mm) if run.spans else None
            return column_envelope(unit, plan, span)
        axial, _, _, _, minor, torsion = (bool(action.any()) for action in unit)
        return beam_envelopes([unit], [beam_actions(axial, torsion, minor)], plan)[0]

    def _absent_cases(self, names: list[str]) -> list[Note]:
        absent = [name for name in self.cases if name in self.loaded and name not in names]
        if not any(self.cases[name].kind == "permanent" for name in names):
            absent = list(dict.fromkeys([SELF_WEIGHT, *absent]))
        return [phrases.TABLE_LACKS_CASE(case=name) for name in absent]


def _strips_along(drafts: Sequence[Draft], direction: Direction) -> Iterator[Draft]:
    for draft in drafts:
        if any(kept := [run.direction == direction for run in draft.course.runs]):
            yield draft.only(kept)


def _as_given(
    element: Element, state: State, rows: list[TabledForces], position: Array
) -> Envelope:
    values = np.stack([_resampled(row, position) for row in rows], axis=1)
    needed = (SHEAR, MOMENT, *((AXIAL, MOMENT_MINOR) if element.kind == "column" else ()))
    actions = [action for action, one in enumerate(values) if action in needed or one.any()]
    return Envelope(tuple(actions), numbered({state: [row.name for row in rows]}), values[actions])


def _bare_run(element: Element, rows: list[TabledForces], like: Run | None, found: Found) -> Run:
    assert element.section is not None
    direction: Direction | None = rows[0].direction
    length = element.section.width_mm if direction == "y" else element.length_mm
    listed = np.concatenate([row.position_mm for row in rows])
    first, last = np.clip([listed.min(), listed.max()], 0.0, length).tolist()
    spans = _spans(first, last, length, rows, like)
    if last - first < 0.8 * length and not (like and _covers(like, first, last)):
        found.assumptions.append(phrases.TABLE_IS_PARTIAL(start=round(first), end=round(last)))
        spans = spans if element.kind == "column" else ()
    jumps = {x for row in rows for x in row.position_mm[1:][np.diff(row.position_mm) == 0].tolist()}
    over = spans or (Span(start=Bearing(position_mm=first), end=Bearing(position_mm=last)),)
    position = stations(over, STATIONS, sorted(jumps))
    extra = [x for x in np.unique(listed) if first < x < last and abs(position - x).min() > 0.5]
    position = np.sort(np.append(position, extra)) if spans or last > first else np.array([first])
    steel, height = element.reinforcement, element.section.height_mm
    if direction:
        band = (0.0, element.length_mm if direction == "y" else element.section.width_mm)
        strip = Run(section=rectangle(1000.0, height), spans=spans, position_mm=position, forces={})
        strip = replace(strip, direction=direction, band_mm=band)
        return reinforced_strip(strip, steel.mats, steel.tendons)
    return Run(
        section=element.section,
        bars=like.bars if like else placed_bars(steel.bars, spans, height),
        flange_bars=like.flange_bars if like else (),
        stirrups=like.stirrups if like else placed_stirrups(steel.stirrups, spans),
        tendons=steel.tendons,
        spans=spans,
        position_mm=position,
        forces={},
    )


def _covers(run: Run, first: float, last: float) -> bool:
    start, end = faces(run.spans[0])[0], faces(run.spans[-1])[1]
    return last - first > 0.8 * (end - start)


def _spans(
    first: float, last: float, length: float, rows: list[TabledForces], like: Run | None
) -> tuple[Span, ...]:
    """The analysis' spans, their faces moved so that every row of the table is checked."""
    if like is None:
        start, end = _end_kinds(rows)
        bearings = Bearing(position_mm=0.0, kind=start), Bearing(position_mm=length, kind=end)
        spans: tuple[Span, ...] = (Span(start=bearings[0], end=bearings[1]),)
    else:
        spans = like.spans
    inner = [replace(span.end, width_mm=0.0) for span in spans[:-1]]
    outer = _facing(spans[0].start, first, 1), _facing(spans[-1].end, last, -1)
    ends = pairwise([outer[0], *inner, outer[1]])
    return tuple(replace(span, start=a, end=b) for span, (a, b) in zip(spans, ends, strict=True))


def _facing(bearing: Bearing, position: float, inwards: int) -> Bearing:
    reach = inwards * (position - bearing.position_mm)
    if reach < 0:
        return replace(bearing, position_mm=position, width_mm=0.0)
    return replace(bearing, width_mm=min(bearing.width_mm, 2 * reach))


def _end_kinds(rows: list[TabledForces]) -> list[Kind]:
    """With no model to go by, the forces tell how each end is held."""
    moments, shears = (
        max(abs(getattr(r, name)).max() for r in rows) for name in ("moment", "shear")
    )
    kinds: list[Kind] = []
    for end in (0, -1):
        held = any(abs(row.moment[end]) > 0.05 * moments for row in rows)
        borne = any(abs(row.shear[end]) > 0.05 * shears for row in rows)
        kinds.append("restrained" if held else "pinned" if borne else "free")
    return kinds


def _resampled(row: TabledForces, position: Array) -> Array:
    """The six actions at the stations; of two stations at a jump, the first is before it."""
    x, values = row.position_mm, np.array([getattr(row, name) for name in ACTIONS])
    if len(x) == 1:
        return np.repeat(values, len(position), axis=1)
    before = np.diff(position, append=np.inf) < 1e-6
    before[-1] = True
    i = np.searchsorted(x, position + np.where(before, -1e-6, 1e-6)).clip(1, len(x) - 1) - 1
    step = x[i + 1] - x[i]
    t = np.clip((position - x[i]) / np.maximum(step, 1e-9), 0.0, 1.0)
    result = values[:, i] * (1 - t) + values[:, i + 1] * t
    # Where the shears agree with a parabola between two rows, the moment follows it.
    v0, v1 = row.shear[i], row.shear[i + 1]
    slope = (row.moment[i + 1] - row.moment[i]) / np.maximum(step, 1e-9)
    parabola = abs(slope - (v0 + v1) / 2) < 0.05 * abs(v0 - v1)
    result[MOMENT] += parabola * (v0 - v1) * step * t * (1 - t) / 2
    return np.asarray(result)
