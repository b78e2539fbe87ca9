from math import cos, pi, sin

import numpy as np
import pytest
import shapely

from tests.notes import code_list
from tests.reading.drafting import size

SLAB = ("rectangle", 4000, 200, 6000)


def area(element):
    return sum(shapely.Polygon(each.outline, each.holes).area for each in element.plates)


def layer_set(draft, *layers):
    parts = [draft.new("IfcMaterialLayer", draft.new("IfcMaterial", n), t) for n, t in layers]
    return draft.new("IfcMaterialLayerSet", parts)


def test_openings_become_holes_and_may_split_a_slab(draft):
    slab = draft.slab()
    draft.opening(slab, draft.box((1000, 1000, -300), (2000, 1500, 100)))
    draft.opening(slab, draft.box((4000, -100, -200), (4500, 4100, 0)))
    slab = draft.element()
    assert size(slab) == SLAB
    assert [len(each.holes) for each in slab.plates] == [1, 0]
    assert area(slab) == 24e6 - 0.5e6 - 2e6
    assert slab.volume_mm3 == pytest.approx(200 * area(slab))


def test_x_follows_the_main_edges(draft):
    c, s = cos(0.4), sin(0.4)
    outline = [
        (x * c - y * s, x * s + y * c) for x, y in ((0, 0), (6000, 0), (6000, 4000), (0, 4000))
    ]
    draft.product("IfcSlab", draft.extrusion(outline, 200))
    slab = draft.element()
    assert size(slab) == SLAB
    assert slab.frame.x == pytest.approx((c, s, 0))
    assert slab.frame.origin == pytest.approx((0, 0, 200), abs=1e-6)


def test_a_drop_panel_adds_weight_but_no_thickness(draft):
    panel = draft.box((2000, 1000, -350), (4000, 3000, -200))
    draft.product("IfcSlab", draft.box((0, 0, -200), (6000, 4000, 0)), panel)
    slab = draft.element()
    assert (size(slab), code_list(slab.assumptions)) == (SLAB, ["least_thickness"])
    assert slab.volume_mm3 == pytest.approx(24e6 * 200 + 4e6 * 150, rel=1e-4)


def test_a_recess_sets_the_thickness(draft):
    draft.opening(draft.slab(), draft.box((2000, 1000, -40), (4000, 3000, 10)))
    assert draft.element().section.height_mm == 160


def test_hollow_and_ribbed_slabs_are_not_plain(draft):
    outline = [(0, -200), (1200, -200), (1200, 0), (0, 0)]
    cores = [[(y, -160), (y + 150, -160), (y + 150, -40), (y, -40)] for y in (200, 525, 850)]
    draft.product("IfcSlab", draft.along_x(draft.profile(outline, *cores), 6000))
    ribs = [draft.box((0, y, 700), (6000, y + 150, 950)) for y in range(0, 4000, 600)]
    draft.product("IfcSlab", draft.box((0, 0, 950), (6000, 4000, 1000)), *ribs)
    assert [code_list(each.reasons) for each in draft.read().elements] == [["slab_not_plain"]] * 2


@pytest.mark.parametrize("order", [1, -1])
def test_finishes_weigh_but_do_not_carry(draft, order):
    layers = [("Concrete", 200.0), ("Insulation", 40.0), ("Screed", 60.0)][::order]
    draft.slab(300, material=layer_set(draft, *layers))
    slab = draft.element()
    assert size(slab) == SLAB
    assert slab.frame.origin[2] == -100
    assert slab.stated["unit_weight_kn_m3"] * 200 == pytest.approx(200 * 25 + 40 * 1.5 + 60 * 23)


@pytest.mark.parametrize("measured", [True, False])
def test_layers_as_constituents(draft, measured):
    widths = {"Screed": 100.0, "Concrete": 200.0}
    parts = [
        draft.new("IfcMaterialConstituent", n, None, draft.new("IfcMaterial", n)) for n in widths
    ]
    slab = draft.slab(300, material=draft.new("IfcMaterialConstituentSet", None, None, parts))
    if measured:
        lengths = {
            n: draft.new("IfcQuantityLength", "Width", None, None, widths[n]) for n in widths
        }
        layers = [
            draft.new("IfcPhysicalComplexQuantity", n, None, [lengths[n]], "Layer") for n in widths
        ]
        draft.define(slab, draft.rooted("IfcElementQuantity", Quantities=layers))
    slab = draft.element()
    expected = (200, []) if measured else (300, ["layers_unknown"])
    assert (slab.section.height_mm, code_list(slab.reasons)) == expected


def test_layers_as_parts(draft):
    levels = {"Screed": (0, 60), "Concrete C25/30": (-200, 0)}
    parts = [
        draft.product(
            "IfcBuildingElementPart", draft.box((0, 0, a), (6000, 4000, b)), material=name
        )
        for name, (a, b) in levels.items()
    ]
    draft.aggregate(draft.product("IfcSlab"), *parts)
    slab = draft.element()
    assert (size(slab), slab.frame.origin[2], slab.stated["concrete"]) == (SLAB, 0, "C25/30")


def test_a_tiled_pitched_roof_is_a_covering(draft):
    outline = [(0, 0), (6000, 0), (6000, 4000), (0, 4000)]
    material = layer_set(draft, ("Roof tiles", 50.0), ("Default", 150.0))
    body = draft.extrusion(outline, 200, z=(0, -0.6, 0.8))
    draft.product("IfcSlab", body, material=material, Name="Roof - concrete")
    roof = draft.element()
    assert (roof.use, size(roof)) == ("covering", SLAB)
    assert roof.frame.z == pytest.approx((0, -0.6, 0.8))


def test_walls_say_whether_they_bear(draft):
    wall = draft.product("IfcWall", draft.box((0, -100, -3000), (6000, 100, -500)))
    draft.opening(wall, draft.box((1000, -200, -2000), (2000, 200, -1000)))
    draft.pset(wall, "Pset_WallCommon", LoadBearing=False)
    wall = draft.element()
    assert (size(wall), wall.stated) == (("rectangle", 2500, 200, 6000), {"load_bearing": False})
    assert (wall.frame.y, area(wall)) == ((0, 0, 1), 14e6)


def test_a_curved_wall_keeps_its_weight_and_props_nothing(draft):
    arcs = [[(r * cos(a), r * sin(a)) for a in np.linspace(0, pi / 2, 13)] for r in (4000, 4200)]
    outline = arcs[0] + arcs[1][::-1]
    draft.product("IfcWall", draft.extrusion(outline, 3000))
    wall = draft.element()
    assert wall.kind == "other"
    assert wall.volume_mm3 == pytest.approx(shapely.Polygon(outline).area * 3000)


def test_a_sloping_slab_with_plumb_edges(draft):
    draft.product("IfcSlab", draft.across_y([(0, -250), (4000, 2750), (4000, 3000), (0, 0)], 4000))
    slab = draft.element()
    assert (slab.section.height_mm, slab.reasons, slab.assumptions) == (200, (), ())
    assert slab.frame.z == pytest.approx((-0.6, 0, 0.8))
