"""The lines that a note draws are the perimeter that the check counts."""

import numpy as np
import pytest

from renfort.member import PunchingPoint
from renfort.punching.perimeter import counted_lines, surroundings


def test_the_part_that_an_opening_hides_is_not_drawn():
    # Seen from the axis, the opening spans ±0.2 in slope: 280 mm of the side at x = 700.
    hole = ((1000, -200), (1200, -200), (1200, 200), (1000, 200))
    point = PunchingPoint(
        size_mm=(400, 400), openings=(hole,), area_mm2_m=(900, 900), depth_mm=(250, 250), forces={}
    )
    plan, perimeter = surroundings(point)
    lines = counted_lines(plan, perimeter, 250)
    drawn = np.hypot(*(lines[:, 1] - lines[:, 0]).T).sum()
    assert [drawn, perimeter.length] == pytest.approx([1600 + 1000 * np.pi - 280] * 2, rel=1e-3)
