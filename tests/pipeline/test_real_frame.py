"""The Revit frame from end to end, against calculations that share no code with the product."""

from math import pi

import numpy as np
import pytest
from scipy.optimize import brentq

from services.library import assess
from tests.shared import shared_file

FCD, FYD = 25 / 1.5, 500 / 1.15
PERMANENT = 1.35 * (0.15 * 25 + 1.0)  # kN/m², slab and finishes
FLOOR, ROOF = PERMANENT + 1.5 * 3.0, PERMANENT + 1.5 * 0.8
EDGE_BEAM = 1.35 * 25 * (0.2 * 0.35 - 0.1 * 0.15)  # kN/m, less what the slab overlaps


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    model = shared_file("models/revit25-ifc4-frame-rebar.ifc")
    return assess(model, project=model.with_suffix(".toml"), out=tmp_path_factory.mktemp("out"))


def element(results, ending):
    return next(e for e in results["elements"] if e["global_id"].endswith(ending))


def existing(record, check_id):
    return next(c for c in record["checks"] if c["id"] == check_id and c["stage"] == "existing")


def moment_resistance(width, height, layers, axial=0.0):
    """kNm about mid-depth, by 2,000 slices of the parabola-rectangle; layers are (area, depth)."""
    depths = (np.arange(2000) + 0.5) * height / 2000
    areas, levels = np.array(layers).T

    def forces(x):
        ratio = np.clip(0.0035 * (1 - depths / x) / 0.002, 0, 1)
        concrete = FCD * ratio * (2 - ratio) * width * height / 2000
        steel = areas * np.clip(200_000 * 0.0035 * (1 - levels / x), -FYD, FYD)
        return np.concatenate([concrete, steel])

    x = brentq(lambda x: forces(x).sum() - axial * 1e3, 0.5, height)
    return forces(x) @ (height / 2 - np.concatenate([depths, levels])) / 1e6


def test_all_but_two_elements_get_a_verdict(results):
    assert len(results["elements"]) == 42
    left = {e["global_id"][-5:] for e in results["elements"] if e["status"] == "not_assessed"}
    assert left == {"idPrL", "idPpT"}  # the slab on the ground, the beam with no bottom bars


def test_the_office_load_reaches_the_ground(results):
    office = next(case for case in results["load_cases"] if case["name"] == "Office")
    assert office["applied_kn"] == pytest.approx([0, 0, -3.0 * (6 * 4 + 2 * 2)], abs=1e-3)
    assert office["reactions_kn"] == pytest.approx([0, 0, 84], abs=1e-3)


def test_the_long_roof_beam(results):
    """It spans 6 m under a 45° trapezoid of the 6 x 4 m slab, on two bars of 6.3 mm."""
    beam = element(results, "idPpR")
    free_moment = ROOF * 2 * (3 * 6**2 - 4 * 2**2) / 24 + EDGE_BEAM * 6**2 / 8
    flexure = existing(beam, "flexure")
    assert flexure["demand"] == pytest.approx(free_moment, rel=0.1)
    bar = pi * 6.3**2 / 4
    flange = 200 + 0.2 * 1900 + 0.1 * 5100  # EN 1992-1-1 (5.7a)
    bars = [(bar, 314), (bar, 309), (bar, 41), (bar, 36)]
    assert flexure["resistance"] == pytest.approx(moment_resistance(flange, 350, bars), rel=0.01)
    assert beam["status"] == "inadequate"


def test_the_large_floor_slab(results):
    """A 4 x 6 m panel with no top bars: between Rankine-Grashof's share and spanning one way."""
    one_way = FLOOR * 4**2 / 8
    flexure = existing(element(results, "idPad"), "flexure")
    assert one_way * 6**4 / (6**4 + 4**4) <= flexure["demand"] <= one_way
    bars = [(pi * 10**2 / 4 * 1000 / 297.5, 115)]
    assert flexure["resistance"] == pytest.approx(moment_resistance(1000, 150, bars), rel=0.01)


def test_the_corner_column(results):
    """It carries a quarter of the large slab on two floors, on four bars of 10 mm."""
    column = element(results, "idQ8h")
    tributary = 6 * (FLOOR + PERMANENT) + 2 * 5 * EDGE_BEAM + 1.35 * 25 * 0.2**2 * 7.1
    assert column["envelope"]["axial_max_kn"] == pytest.approx(tributary, rel=0.1)
    values = existing(column, "axial_bending")["values"]
    pair = 2 * pi * 10**2 / 4
    resistance = moment_resistance(200, 200, [(pair, 36.3), (pair, 163.7)], values["axial_kn"])
    assert values["minor_moment_resistance_knm"] == pytest.approx(resistance, rel=0.03)
