import numpy as np
import pytest
from pytest import approx

from renfort.analysis.fem.locating import Locator
from renfort.analysis.fem.solve import solve
from tests.fem.models import box, plate

SKEW = ((0, 0), (6000, 400), (7100, 5000), (900, 4300))


@pytest.mark.parametrize("outline", [box(0, 0, 6000, 4000), SKEW])
def test_points_are_found_where_the_shapes_own_index_finds_them(outline):
    skeleton = plate(outline, holes=(box(2000, 1500, 3100, 2700),))
    (mesh,) = solve(skeleton).structure.meshes.plates
    scattered = np.random.default_rng(0).uniform(-500, 7500, (2000, 2))
    points = np.concatenate([scattered, mesh.nodes])
    (nodes, shares), (expected_nodes, expected) = Locator(mesh).shares(points), mesh.shares(points)
    assert (nodes == expected_nodes).all()
    assert shares == approx(expected, abs=1e-9)
