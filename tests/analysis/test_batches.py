"""Geometry on many shapes at once, against closed forms."""

import numpy as np
import pytest
import shapely

from renfort.analysis.batches import (
    Frames,
    areas_of,
    enough_near,
    points_around,
    rows_of,
    shapes_of,
)
from renfort.shapes import Frame

SQUARE = ((0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0))


def test_areas_keep_their_own_holes_and_a_crossed_outline_is_mended():
    hole = ((1.0, 1.0), (2.0, 1.0), (2.0, 2.0))
    bow_tie = ((0.0, 0.0), (4.0, 4.0), (4.0, 0.0), (0.0, 4.0))
    areas = areas_of([(SQUARE, ()), (SQUARE, (hole,)), (bow_tie, ())])
    assert shapely.area(areas).tolist() == [16.0, 15.5, 8.0]


def test_a_sloping_face_is_foreshortened_in_plan_and_back():
    sloping = Frame((10.0, 0.0, 0.0), (0.8, 0.0, 0.6), (0.0, 1.0, 0.0), (-0.6, 0.0, 0.8))
    frames = Frames([Frame(), sloping])
    plans = frames.to_plan(areas_of([(SQUARE, ())] * 2))
    assert shapely.bounds(plans) == pytest.approx(np.array([[0, 0, 4, 4], [10, 0, 13.2, 4]]))
    assert shapely.area(frames.from_plan(plans)) == pytest.approx([16.0, 16.0])


def test_points_go_round_each_area():
    points, owners = points_around(shapes_of([shapely.box(x, 0, x + 4, 4) for x in (0, 10)]), 4.0)
    assert owners.tolist() == [0] * 4 + [1] * 4
    assert sorted(points[4:].tolist()) == [[10, 2], [12, 0], [12, 4], [14, 2]]


def test_points_beyond_the_first_few_are_counted():
    triangle = shapely.Polygon([(0, 0), (10, 0), (0, 10)])
    missed, met = [(9.0, 9.0)] * 3, [(1.0, 1.0), (5.2, 5.2)]
    points, owners = np.array((missed + met) * 2), np.repeat([0, 1], 5)
    reaches, needed = np.array([0.3, 0.2]), np.array([2, 2])  # the last point is 0.283 away
    found = enough_near(shapes_of([triangle] * 2), points, owners, reaches, needed)
    assert found.tolist() == [True, False]


def test_rows_are_repeated_for_each_choice():
    rows, choices = rows_of(np.array([0, 0, 2]), np.array([2, 1, 0, 0]))
    assert (rows.tolist(), choices.tolist()) == ([2, 0, 1, 0, 1], [0, 2, 2, 3, 3])
