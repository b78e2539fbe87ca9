"""Spans and bays made of several elements, against the statics of the whole."""

import numpy as np
import shapely
from pytest import approx

from renfort.analysis.decks import split


def test_a_cut_that_ends_inside_a_bay_leaves_no_slit_wherever_it_lies():
    for angle in np.linspace(0.0, 1.5, 40):
        turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        shape = shapely.Polygon(np.array([(0, 0), (6000, 0), (6000, 5000), (0, 5000)]) @ turn)
        (face,) = split(shape, [np.array([(2000.0, 0.0), (2000.0, 3000.0)]) @ turn])
        assert (face.area, face.length) == approx((6000 * 5000, 2 * (6000 + 5000)))
