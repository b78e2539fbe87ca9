"""The design strips and the punching forces of each slab in a solution."""

from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import accumulate

import numpy as np
import shapely
from scipy.sparse import csr_array

from renfort.analysis.combinations import Plan
from renfort.analysis.drafts import MOMENT, Draft, Envelope
from renfort.analysis.fem.fields import FIELDS, M_X, M_XY, M_Y, V_X, V_Y
from renfort.analysis.fem.locating import Locator
from renfort.analysis.fem.plates import Plate
from renfort.analysis.fem.solution import Solution
from renfort.analysis.slabs.holds import Holds, Survey
from renfort.analysis.slabs.moments import ALONG, SHEAR, TWIST, design_rows
from renfort.analysis.slabs.phrases import LOADED_AREA, STRIP_MOMENTS, TIPS_NOT_CHECKED
from renfort.analysis.slabs.punching import Puncher
from renfort.analysis.slabs.sampling import Strip, sample_points
from renfort.analysis.slabs.strip_method import HingedSpan, StripMethod
from renfort.analysis.slabs.strips import lay_strips, swapped
from renfort.analysis.stations import Course
from renfort.arrays import Array, Indices, Point
from renfort.member import PunchingPoint, Run, Span
from renfort.notes import Note
from renfort.reinforcement import Direction
from renfort.shapes import rectangle

STRIP_WIDTH_MM = 1000.0
KEPT_SLABS = 1500  # whose strips are kept, for the like slabs of the next floors
# Below this share of a one-way slab's moment, the other direction has only what the model leaves.
_IDLE = 0.1
_MOST_PLACES = 12  # listed in one note


@dataclass(frozen=True, slots=True, eq=False)
class _Layout:
    """All the strips of a plate, with their stations end to end."""

    strips: list[tuple[Direction, Strip]]
    averages: csr_array  # from the nodes to the stations
    sources: Indices  # (action, station): which field of which station stands for it
    factors: Array
    strip_method: StripMethod


class SlabDesigner:
    """Make one for a whole solution: like slabs share their work."""

    def __init__(self, solution: Solution, plan: Plan) -> None:
        self._solution, self._plan, self._structure = solution, plan, solution.structure
        self._survey = Survey(solution.structure)
        self._puncher = Puncher(solution, plan, self._survey)
        self._layout = lru_cache(maxsize=KEPT_SLABS)(partial(_lay_out, solution))
        self._course = lru_cache(maxsize=KEPT_SLABS)(_course)

    def strips(self, element_id: str) -> list[Draft]:
        """For each panel, runs with no bars, and forces for each metre of width."""
        return [draft for panel in self._panels(element_id) if (draft := self._strips(panel))]

    def punching(self, element_id: str) -> tuple[PunchingPoint, ...]:
        """Points with no steel and no depths."""
        panels = self._panels(element_id)
        points = [p for panel in panels for p in self._puncher.points(panel)]
        return tuple({point.centre_mm: point for point in points}.values())

    def assumptions(self, element_id: str) -> tuple[Note, ...]:
        panels, notes = self._panels(element_id), [STRIP_MOMENTS()]
        if any(map(self._puncher.guesses_a_size, panels)):
            notes.append(LOADED_AREA())
        if tips := sorted({tip for panel in panels for tip in self._puncher.unchecked(panel)}):
            places = "; ".join(f"{x:.0f}, {y:.0f}" for x, y in tips[:_MOST_PLACES])
            notes.append(TIPS_NOT_CHECKED(places=places + "; …" * (len(tips) > _MOST_PLACES)))
        return tuple(notes)

    def _panels(self, element_id: str) -> list[int]:
        return self._structure.panels_of[element_id] if self._solution.solved(element_id) else []

    def _strips(self, number: int) -> Draft | None:
        plate, panel = self._structure.meshes.plates[number], self._structure.sheets.panels[number]
        layout = self._layout(plate, self._survey.holds(number)[0])
        if layout is None:
            return None
        envelope = design_rows(
            _unit_results(layout, self._solution.plate_fields(number)), self._plan
        )
        if not panel.twisting:
            for _, rows in envelope.rows.values():
                layout.strip_method.settle(envelope.of(MOMENT)[rows])
        x, y = self._structure.sheets.corners[number].tolist()
        course = self._course(layout, (x, y), panel.thickness_mm)
        draft = Draft(course, (envelope,))
        if not panel.one_way or not envelope.rows:
            return draft
        working = _working(course, envelope, panel.one_way)
        return draft.only(working) if any(working) else None


def _course(layout: _Layout, corner: Point, thickness: float) -> Course:
    """The strips as runs, in the slab's own frame."""
    section, runs = rectangle(STRIP_WIDTH_MM, thickness), []
    for direction, strip in layout.strips:
        along, across = corner if direction == "x" else corner[::-1]
        run = Run(
            section=section,
            spans=tuple(_shifted(span, along) for span in strip.spans),
            position_mm=strip.positions + along,
            forces={},
            direction=direction,
            band_mm=(strip.band[0] + across, strip.band[1] + across),
        )
        runs.append(run)
    return Course(runs)


def _shifted(span: Span, by: float) -> Span:
    if not by:
        return span
    start, end = (replace(b, position_mm=b.position_mm + by) for b in (span.start, span.end))
    return Span(start=start, end=end)


def _lay_out(solution: Solution, plate: Plate, holds: Holds) -> _Layout | None:
    bay = plate.grid.bay_mm
    laid: list[tuple[Direction, Strip]] = [("x", s) for s in lay_strips(plate.polygon, holds, bay)]
    laid += [("y", strip) for strip in lay_strips(*swapped(plate.polygon, holds), bay)]
    if not laid:
        return None
    counts = [len(strip.positions) for _, strip in laid]
    along_y = np.repeat([direction == "y" for direction, _ in laid], counts)
    samples = sample_points([strip for _, strip in laid])
    samples[along_y] = samples[along_y, :, ::-1]
    hinged, loose, faces = [], [], []
    for (direction, strip), first in zip(laid, accumulate(counts, initial=0), strict=False):
        faces += [(first + face, first + beside) for face, beside in strip.at_inner_column]
        loose += [first + station for station in strip.loose_ends]
        for span, own in zip(strip.spans, strip.stations, strict=True):
            if span.start.kind == span.end.kind == "pinned":
                at = np.array(own)
                hinged.append(HingedSpan(direction, strip.band, strip.positions[at], first + at))
    fields = np.where(along_y, [[M_Y], [M_X], [M_XY], [V_Y]], [[M_X], [M_Y], [M_XY], [V_X]])
    sources = FIELDS * np.arange(len(samples)) + fields
    factors = np.full(sources.shape, STRIP_WIDTH_MM)
    factors[ALONG, [station for station in loose if _is_square(plate, samples[station])]] = 0
    face, beside = np.array(faces, dtype=np.int64).reshape(-1, 2).T
    # Twisting changes sign across an inner column: at its face it is the point support's artefact.
    factors[TWIST, face] = 0
    # So does shear, which the column's node averages away: the next station's stands in for it.
    sources[SHEAR, face] = sources[SHEAR, beside]
    averages = _averages(plate, solution.locator(plate), samples)
    return _Layout(laid, averages, sources, factors, StripMethod(hinged))


def _is_square(plate: Plate, samples: Array) -> bool:
    """Whether a station lies on the slab's edge over its whole band, at right angles to it."""
    if np.ptp(samples, axis=0).min() >= 5.0:
        return False
    return bool(shapely.dwithin(plate.polygon.boundary, shapely.points(samples), 5.0).all())


def _averages(plate: Plate, locator: Locator, samples: Array) -> csr_array:
    """Over those of each station's samples that lie in the slab; with none, over the nearest."""
    shapely.prepare(plate.polygon)
    inside = shapely.intersects_xy(plate.polygon, samples[..., 0], samples[..., 1])
    inside |= ~inside.any(axis=1, keepdims=True)
    nodes, shares = locator.shares(samples[inside])
    counts = inside.sum(axis=1)
    weights, starts = shares / counts.repeat(counts)[:, None], np.append(0, counts.cumsum())
    entries = weights.ravel(), nodes.ravel(), nodes.shape[1] * starts
    averages = csr_array(entries, (len(samples), len(plate.nodes)))
    averages.sum_duplicates()
    return averages


def _unit_results(layout: _Layout, fields: Array) -> Array:
    values = layout.averages @ fields.reshape(len(fields), -1)
    chosen = values.reshape(FIELDS * len(values), fields.shape[2]).take(layout.sources, axis=0)
    return np.asarray(np.multiply(chosen.mT, layout.factors[:, None], order="C"))


def _working(course: Course, envelope: Envelope, one_way: Direction) -> list[bool]:
    """Which strips of a one-way slab have work to do."""
    _, rows = next(iter(envelope.rows.values()))
    sizes = np.maximum.reduceat(np.abs(envelope.of(MOMENT)[rows]).max(axis=0), course.bounds[:-1])
    busy = (sizes > _IDLE * sizes.max()).tolist()
    return [run.direction == one_way or own for run, own in zip(course.runs, busy, strict=True)]
