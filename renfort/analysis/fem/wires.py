"""Where things touch: every line, edge and hinge is cut into pieces between shared points."""

from dataclasses import dataclass

import numpy as np

from renfort.analysis.fem.proximity import boxes, crossings, merge, overlapping, project
from renfort.analysis.fem.sheets import Sheets
from renfort.analysis.skeleton import TOLERANCE_MM
from renfort.arrays import Array, Indices

# Merging moves a point by up to the tolerance, and it must still lie on what it touched.
REACH_MM = 1.5 * TOLERANCE_MM


@dataclass(frozen=True, slots=True)
class Wires:
    """A piece is the stretch between two neighbouring points; segments that overlap share it.

    A step is one segment's use of a piece. Steps are in order along each segment.
    """

    points: Array
    segment_ends: Indices
    marks: Indices  # the point of each point that was asked for
    pieces: Indices
    step_segment: Indices
    step_piece: Indices
    step_ends: Indices
    panel_points: tuple[Indices, Indices]  # pairs of a panel and a point in it, by panel
    panel_pieces: tuple[Indices, Indices]


def connect(segments: Array, marks: Array, sheets: Sheets) -> Wires:
    """The given segments keep their numbers; the panels' own edges and hinges follow them."""
    hinges = np.reshape([hinge for panel in sheets.panels for hinge in panel.hinges], (-1, 2, 3))
    segments = np.concatenate([segments, sheets.edges, hinges, sheets.intersections()])
    start, end = segments[:, 0], segments[:, 1]
    found = [crossings(start, end, TOLERANCE_MM), sheets.piercings(start, end)]
    candidates = np.concatenate([segments.reshape(-1, 3), marks, *found])
    first, point_of = merge(candidates, TOLERANCE_MM)
    points = candidates[first]
    ends = point_of[: 2 * len(segments)].reshape(-1, 2)
    step_segment, step_ends = _steps(points, ends)
    pieces, step_piece = np.unique(np.sort(step_ends, axis=1), axis=0, return_inverse=True)
    panel_points = sheets.at(points, REACH_MM)
    return Wires(
        points=points,
        segment_ends=ends,
        marks=point_of[2 * len(segments) :][: len(marks)],
        pieces=pieces,
        step_segment=step_segment,
        step_piece=step_piece.ravel(),
        step_ends=step_ends,
        panel_points=panel_points,
        panel_pieces=_pieces_in_panels(points, pieces, sheets, panel_points),
    )


def _steps(points: Array, ends: Indices) -> tuple[Indices, Indices]:
    start, end = points[ends[:, 0]], points[ends[:, 1]]
    segment, point = overlapping(boxes(start, end), (points, points), REACH_MM)
    share, gap = project(points[point], start[segment], end[segment])
    is_end = (point[:, None] == ends[segment]).any(axis=1)
    on = is_end | ((gap <= REACH_MM) & (share > 0) & (share < 1))
    order = np.lexsort((share[on], segment[on]))
    segment, point = segment[on][order], point[on][order]
    same = segment[:-1] == segment[1:]
    return segment[:-1][same], np.stack([point[:-1], point[1:]], axis=1)[same]


def _pieces_in_panels(
    points: Array, pieces: Indices, sheets: Sheets, panel_points: tuple[Indices, Indices]
) -> tuple[Indices, Indices]:
    panel, piece = sheets.at(points[pieces].mean(axis=1), REACH_MM)
    known = panel_points[0] * len(points) + panel_points[1]
    inside = np.isin(panel[:, None] * len(points) + pieces[piece], known).all(axis=1)
    return panel[inside], piece[inside]
