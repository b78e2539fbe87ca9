"""What could not be read of an analysis model, and which elements that leaves in doubt."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from ifcopenshell import entity_instance

from renfort.arrays import Array, Mask
from renfort.building import ASSESSED_KINDS, Element
from renfort.errors import RenfortError
from renfort.notes import Note, unique

REACH_MM = 500.0
MOST_REASONS = 3  # of an element's, for what was lost around it
MOST_WARNINGS = 10  # of one kind


class NotReadError(RenfortError):
    """One member or action is of a form that is not read."""

    def __init__(self, cause: Note) -> None:
        super().__init__(cause.en)
        self.cause = cause


@dataclass(slots=True)
class Findings:
    warnings: list[Note] = field(default_factory=list)
    reasons: dict[str, list[Note]] = field(default_factory=lambda: defaultdict(list))
    assumptions: dict[str, list[Note]] = field(default_factory=lambda: defaultdict(list))
    _losses: list[tuple[Note, Array | None]] = field(default_factory=list)

    def lose(self, note: Note, points: Array | None) -> None:
        """A load or a member is missing at these points; with None, it could be anywhere.

        What stands there or under it would carry too little, so it is not assessed.
        """
        self.warnings.append(note)
        self._losses.append((note, points))

    def noted(self, elements: Sequence[Element]) -> tuple[Element, ...]:
        lost = self._lost_loads(elements)
        return tuple(
            replace(
                element,
                reasons=unique([*element.reasons, *self.reasons[element.global_id], *notes]),
                assumptions=unique([*element.assumptions, *self.assumptions[element.global_id]]),
            )
            if element.kind in ASSESSED_KINDS
            else element
            for element, notes in zip(elements, lost, strict=True)
        )

    def chief_warnings(self) -> tuple[Note, ...]:
        """The first few of each kind: the elements concerned each bear their own reason."""
        kinds: dict[str, list[Note]] = defaultdict(list)
        for note in unique(self.warnings):
            kinds[note.code].append(note)
        lost = {note.code for note, _ in self._losses}
        limits = {code: MOST_WARNINGS if code in lost else None for code in kinds}
        return tuple(note for code, notes in kinds.items() for note in notes[: limits[code]])

    def _lost_loads(self, elements: Sequence[Element]) -> list[list[Note]]:
        found: list[list[Note]] = [[] for _ in elements]
        if not self._losses or not elements:
            return found
        shapes = [e.solid.vertices if e.solid else np.array([e.frame.origin]) for e in elements]
        low = np.array([shape.min(axis=0) for shape in shapes]) - REACH_MM
        high = np.array([shape.max(axis=0) for shape in shapes]) + REACH_MM
        counts = np.zeros(len(elements))
        for note, points in self._losses:
            hit = counts < MOST_REASONS
            if points is not None:
                hit &= _beneath(low, high, points.min(axis=0), points.max(axis=0))
            counts += hit
            for at in np.flatnonzero(hit).tolist():
                found[at].append(note)
        return found


def _beneath(low: Array, high: Array, start: Array, end: Array) -> Mask:
    """The boxes that a load passes through: those it touches, their neighbours, and all below."""
    touched = (low <= end).all(axis=1) & (high >= start).all(axis=1)
    start = np.minimum(start, low[touched].min(axis=0, initial=np.inf) + REACH_MM)
    plan_end = np.maximum(end, high[touched].max(axis=0, initial=-np.inf) - REACH_MM)[:2]
    in_plan = (low[:, :2] <= plan_end).all(axis=1) & (high[:, :2] >= start[:2]).all(axis=1)
    return np.asarray(in_plan & (low[:, 2] + REACH_MM <= end[2]) | touched)


def named(entity: entity_instance) -> str:
    return f"#{entity.id()} {getattr(entity, 'Name', None) or entity.is_a()}"
