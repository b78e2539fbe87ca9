"""The meshes that are read directly, against IfcOpenShell's own for the same products."""

import ifcopenshell.geom
import ifcopenshell.util.shape
import numpy as np
import pytest

from ifc_mapping.reading.building import read_building
from ifc_mapping.reading.opening import open_model
from renfort.building import ASSESSED_KINDS
from tests.shared import shared_file


@pytest.mark.parametrize(
    "name",
    ["revit22-ifc4-concrete-building", "revit21-ifc2x3-mixed-frame", "tekla-ifc4x3-bridge-rebar"],
)
def test_bounds_and_volumes(name):
    model = open_model(shared_file(f"models/{name}.ifc"))
    settings = ifcopenshell.geom.settings()
    members = [each for each in read_building(model).elements if each.kind in ASSESSED_KINDS]
    for element in members[::4]:
        shape = ifcopenshell.geom.create_shape(settings, model.file.by_guid(element.global_id))
        theirs = 1000 * ifcopenshell.util.shape.get_shape_vertices(shape, shape.geometry)
        for bound in (np.min, np.max):
            assert bound(element.solid.vertices, 0) == pytest.approx(bound(theirs, 0), abs=3, rel=0)
        volume = 1e9 * ifcopenshell.util.shape.get_volume(shape.geometry)
        # The kernel draws a circle with few sides, and so a little too small.
        assert element.volume_mm3 == pytest.approx(volume, rel=0.015)
