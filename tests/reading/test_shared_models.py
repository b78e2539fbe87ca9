import json
from collections import Counter
from functools import cache

import pytest

from ifc_mapping.reading.building import read_building
from ifc_mapping.reading.opening import open_model
from renfort.building import ASSESSED_KINDS, Building
from renfort.zones import zones
from services.codec import decode, encode
from tests.shared import shared_file

FRAME = "revit25-ifc4-frame-rebar"
# Beams, columns and slabs with a body, counted in each file's text.
COUNTS = {
    FRAME: (25, 11, 6),
    "revit21-ifc2x3-slab-rebar": (0, 0, 1),
    "revit15-ifc2x3-mesh-rebar": (0, 0, 0),
    "tekla-ifc4x3-bridge-rebar": (61, 8, 1),
    "allplan-ifc2x3-foundation-rebar": (0, 2, 0),
    "trex-ifc4x1-columns-mesh-bars": (0, 3, 0),
    "geomgym-ifc4-reinforcing-assembly": (1, 0, 0),
    "axisvm-ifc2x3-slab-on-columns": (0, 4, 1),
    "blenderbim-ifc4-house-analysis": (0, 0, 2),
    "revit17-ifc2x3-ten-storey-frame": (279, 180, 13),
    "revit22-ifc4-concrete-building": (107, 42, 46),
    "revit21-ifc2x3-mixed-frame": (43, 42, 9),
    "archicad-ifc2x3-office": (0, 10, 8),
    "bsi-ifc4x3-grid-placement": (10, 25, 0),
    "bsi-ifc4x3-slab-openings": (0, 0, 1),
}


@cache
def building(name):
    return read_building(open_model(shared_file(f"models/{name}.ifc")))


@pytest.mark.parametrize("name", COUNTS)
def test_every_member_is_read(name):
    members = [each for each in building(name).elements if each.kind in ASSESSED_KINDS]
    counts = Counter(each.kind for each in members)
    assert (counts["beam"], counts["column"], counts["slab"]) == COUNTS[name]
    assert all(each.section and each.volume_mm3 > 0 for each in members)
    stored = encode(building(name))
    assert encode(decode(stored, Building)) == stored


@pytest.mark.parametrize(
    "name", [FRAME, "tekla-ifc4x3-bridge-rebar", "allplan-ifc2x3-foundation-rebar"]
)
def test_bars_match_the_separate_measurements(name):
    elements = {each.global_id: each for each in building(name).elements}
    for row in json.loads(shared_file("models/expected.json").read_text("utf-8"))[f"{name}.ifc"]:
        element = elements[row["global_id"]]
        zone = next(each for each in zones(element) if each.end_mm > row["position_mm"])
        assert (
            row
            | {
                "width_mm": element.section.width_mm,
                "height_mm": element.section.height_mm,
                "length_mm": element.length_mm,
                "bar_diameters_mm": sorted(bar.diameter_mm for bar in zone.bars),
                "stirrup_diameter_mm": zone.stirrups.diameter_mm,
                "stirrup_spacing_mm": zone.stirrups.spacing_mm,
            }
            == row
        )


def test_the_revit_frame():
    frame = building(FRAME)
    assert frame.warnings[0].en.startswith("243 of the 1843 bars")
    beams = [each for each in frame.elements if each.kind == "beam"]
    bare = [b.global_id for b in beams if all(x.depth_mm < 175 for x in b.reinforcement.bars)]
    assert bare == ["36r3ElbBHASAWSgGOidPpT"]
    assert {mat.face for each in frame.elements for mat in each.reinforcement.mats} == {"bottom"}


def test_what_is_not_structure():
    uses = Counter((e.kind, e.use) for e in building("revit22-ifc4-concrete-building").elements)
    assert uses["beam", "foundation"] == 32
    uses = Counter((e.kind, e.use) for e in building("revit17-ifc2x3-ten-storey-frame").elements)
    assert (uses["slab", "structure"], uses["slab", "covering"]) == (9, 4)
    assert all(
        e.reasons for e in building("trex-ifc4x1-columns-mesh-bars").elements if e.kind == "column"
    )


def test_grid_columns_stand_under_their_beams():
    elements = building("bsi-ifc4x3-grid-placement").elements
    boxes = {
        kind: [
            (e.solid.vertices.min(0), e.solid.vertices.max(0)) for e in elements if e.kind == kind
        ]
        for kind in ("beam", "column")
    }
    for low, high in boxes["column"]:
        assert sum((low <= b + 1).all() and (a <= high + 1).all() for a, b in boxes["beam"]) == 2
