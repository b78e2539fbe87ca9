"""A column of the Revit frame, 200 x 200 with four bars of 10, against a separate calculation."""

from math import pi, sqrt

from pytest import approx

from renfort.analysis.analyse import analyse
from renfort.options import Options
from services.pipeline.model_source import read_alone
from tests.columns.builders import assess_column, check
from tests.columns.test_bare import FYD, resisted
from tests.shared import shared_file


def test_the_most_loaded_column():
    model = shared_file("models/revit25-ifc4-frame-rebar.ifc")
    options = Options()
    members = analyse(read_alone(model, model.with_suffix(".toml")), options.factors).members
    (member,) = (each for each in members if each.global_id == "36r3ElbBHASAWSgGOidQ8h")
    found = check(assess_column(member, options), "axial_bending")
    values, force = found.values, found.values["axial_kn"]
    assert force < 0.1 * 803  # of A_c f_cd + A_s f_yd, so the axes add up linearly and K_r = 1

    ratios, tilts = [], []
    for axis, arm in (("", 59.2), ("minor_", 63.7)):
        length, creep = values[f"{axis}effective_length_mm"], values[f"{axis}creep_ratio"]
        slenderness = length * sqrt(12) / 200
        limit = 20 * 0.7 * sqrt(1 + 2 * 100 * pi * FYD / 666_667) / (1 + 0.2 * creep)
        curvature = (
            FYD / 200e3 / (0.45 * (100 + arm)) * max(1 + (0.475 - slenderness / 150) * creep, 1)
        )
        second = force * curvature * length**2 / 1e4 * (slenderness > limit / sqrt(force / 666.7))
        capacity = resisted(force, 200, 25 / 1.5, (100 - arm, 100 + arm), (50 * pi, 50 * pi))
        ratios.append((values[f"{axis}first_order_knm"] + second) / capacity)
        tilts.append(force * length / 400e3 / capacity)
    assert found.utilisation == approx(sum(ratios) + max(tilts), rel=5e-3)
