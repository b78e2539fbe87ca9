"""A column's verdict does not depend on those that are checked with it."""

from dataclasses import replace

import pytest

from renfort.columns.assess import assess_columns
from renfort.options import Options
from renfort.reinforcement import Stirrups
from renfort.shapes import circle
from services.codec import encode
from tests.columns.builders import PRODUCTS, assess_column, column

LOADS = {"axial": 1500, "moment": (60, -30), "moment_minor": 20, "shear": 90}
VARIANTS = (
    {},
    {"axial": 3900},
    {"axial": -200},
    {"shear": 260},
    {"torsion": 4},
    {"effective": 7000.0},
    {"effective": 7000.0, "states": {"quasi_permanent": {**LOADS, "axial": 500, "moment": 10}}},
    {"span": {"effective_length_mm": (2000.0, 8000.0)}},
    {"span": {"braced": False}},
    {"length": 4200.0},
    {"fck": 20},
    {"section": circle(450)},
    {"ties": (Stirrups(diameter_mm=10, spacing_mm=100),)},
    {"settings": {"corrosion_loss": 0.2}},
    {"own": {"lap_length_mm": 300.0}},
    {"own": {"storey_drift": 0.01}},
    {"bars": ()},
    {"bars": (), "axial": 4500},
    {"axial": float("nan")},
)


@pytest.mark.parametrize("codes", [("afgc-2011",), ("afgc-2011", "sia-166")])
def test_columns_checked_together_get_the_verdicts_that_they_get_alone(codes):
    options = Options(codes=codes, products=(PRODUCTS["tfc"],))
    members = [column(**LOADS | variant) for variant in VARIANTS]
    members.append(replace(column(**LOADS | {"shear": 400}), stirrups_known=False))
    members += [column(**LOADS | {"axial": 100 * step}) for step in range(20)]
    together = assess_columns(members, options)
    assert {verdict.status for verdict in together} >= {"adequate", "strengthen", "not_assessed"}
    for member, verdict in zip(members, together, strict=True):
        assert encode(verdict) == encode(assess_column(member, options))
