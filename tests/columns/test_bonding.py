"""The elastic plane of strain under the loads at bonding."""

from math import inf

import numpy as np
import pytest

from renfort.columns.bonding import elastic_plane
from renfort.columns.cuts import Rod, cut
from renfort.sections.equilibrium import forces
from renfort.sections.model import ConcreteLaw
from renfort.shapes import rectangle


@pytest.mark.parametrize("moment_knm", [-300.0, -40.0, 0.0, 40.0, 300.0])
def test_the_plane_balances_the_loads_on_a_lopsided_section_cracked_or_not(moment_knm):
    rods = (Rod(200.0, 0.0, 50.0, 16.0), Rod(2400.0, 0.0, 450.0, 25.0))
    view = cut(rectangle(300, 500), rods).views[0]
    plane = elastic_plane(view, 200e3, 15.0, np.array([moment_knm * 1e6]), np.array([1.2e6]))
    axial, moment = forces(view.section(ConcreteLaw(slope=200e3 / 15), 200e3, inf), plane)
    assert axial[0] == pytest.approx(1.2e6, rel=1e-7)
    assert moment[0] == pytest.approx(moment_knm * 1e6, abs=10)
