from math import cos, pi, radians, sin

import numpy as np
import pytest

from ifc_mapping.reading import meshes
from tests.notes import code_list
from tests.reading.drafting import BOX_FACES, Draft, X, Y, box_corners, size

BEAM = ("rectangle", 300, 500, 6000)
LOW, HIGH = (0, -150, -500), (6000, 150, 0)
RECTANGLE = [(-150, -500), (150, -500), (150, 0), (-150, 0)]


def clipped(draft):
    plane = draft.new("IfcPlane", draft.axes())
    above = draft.new("IfcHalfSpaceSolid", plane, False)
    tall = draft.box(LOW, (6000, 150, 400))
    return [draft.new("IfcBooleanClippingResult", "DIFFERENCE", tall, above)]


def tessellated(kind, faces=BOX_FACES):
    return lambda draft: [draft.faces(kind, box_corners(LOW, HIGH), faces)]


BODIES = {
    "along": lambda d: [d.along_x(RECTANGLE, 6000)],
    "across": lambda d: [d.across_y([(0, -500), (6000, -500), (6000, 0), (0, 0)], 300)],
    "upwards": lambda d: [d.box(LOW, HIGH)],
    "clipped": clipped,
    "end to end": lambda d: [d.along_x(RECTANGLE, 2000), d.along_x(RECTANGLE, 4000, 2000)],
    "overlapping": lambda d: [d.box(LOW, (6000, 150, -100)), d.box((0, -150, -300), HIGH)],
    "mirrored": lambda d: d.mapped(
        [d.box((0, 0, -500), (6000, 300, 0))], (0, 150, 0), y=(0, -1, 0)
    ),
    "brep": tessellated("IfcFacetedBrep"),
    "polygons": tessellated("IfcPolygonalFaceSet"),
    "triangles": tessellated("IfcTriangulatedFaceSet"),
    "miswound": tessellated("IfcFacetedBrep", [f[:: (-1) ** at] for at, f in enumerate(BOX_FACES)]),
}


@pytest.mark.parametrize("body", BODIES)
@pytest.mark.parametrize("unit_mm", [1.0, 304.8])
def test_one_beam_drawn_in_many_ways(tmp_path, body, unit_mm):
    draft = Draft(tmp_path, unit_mm=unit_mm)
    draft.product("IfcBeam", *BODIES[body](draft), Name="200x400")
    beam = draft.element()
    assert size(beam) == BEAM
    assert beam.frame.origin == pytest.approx((0, 0, 0), abs=1e-3)
    assert beam.frame.axes == pytest.approx(np.eye(3))
    assert beam.volume_mm3 == pytest.approx(300 * 500 * 6000)
    assert meshes.volume(beam.solid) >= 0.999 * beam.volume_mm3
    assert beam.reasons == beam.assumptions == ()


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
@pytest.mark.parametrize("degrees", [30, 45, 117, 200])
def test_frames_turn_with_a_far_off_building(tmp_path, schema, degrees):
    def elements(**placement):
        draft = Draft(tmp_path, schema, **placement)
        draft.beam()
        draft.opening(draft.slab(), draft.box((1000, 1000, -100), (2000, 1500, 50)))
        draft.product("IfcColumn", draft.box((0, 0, -3000), (500, 300, -500)))
        draft.product("IfcWall", draft.box((0, 3800, 0), (6000, 4000, 2500)))
        return draft.read().elements

    turn, origin = radians(degrees), (6.5e8, 5.2e9, 2.5e6)
    matrix = np.array([[cos(turn), sin(turn), 0], [-sin(turn), cos(turn), 0], [0, 0, 1]])
    for near, far in zip(elements(), elements(unit_mm=1000, origin=origin, turn=turn), strict=True):
        assert (far.section, far.plates, far.length_mm) == (
            near.section,
            near.plates,
            near.length_mm,
        )
        assert far.frame.axes == pytest.approx(near.frame.axes @ matrix, abs=1e-9)
        assert far.frame.origin == pytest.approx(near.frame.origin @ matrix + origin, abs=0.01)
        assert np.linalg.det(far.frame.axes) == pytest.approx(1)


def test_a_column_runs_upwards_and_its_height_is_its_longer_side(draft):
    outline = [(-250, -150), (250, -150), (250, 150), (-250, 150)]
    draft.product("IfcColumn", draft.extrusion(outline, 3000, (0, 0, 3000), (0, 0, -1)))
    column = draft.element()
    assert size(column) == ("rectangle", 300, 500, 3000)
    assert column.frame.x == (0, 0, 1)
    assert column.frame.to_world(np.array([0, 0, -250])) == pytest.approx((0, 0, 0), abs=1e-9)


def test_a_sloping_beam(draft):
    draft.product("IfcBeam", draft.extrusion(RECTANGLE, 6000, z=(0.8, 0, 0.6), x=Y))
    beam = draft.element()
    assert size(beam) == BEAM
    assert beam.frame.axes == pytest.approx(np.array([(0.8, 0, 0.6), Y, (-0.6, 0, 0.8)]))


def test_a_slender_member_follows_its_edges_not_its_diagonals(draft):
    draft.product("IfcBeam", draft.box((0, 0, 0), (30_000, 20, 40)))
    assert size(draft.element()) == ("rectangle", 20, 40, 30_000)


def test_tee_and_ell(draft):
    web = [(-150, -500), (150, -500), (150, -120)]
    tee = [*web, (500, -120), (500, 0), (-500, 0), (-500, -120), (-150, -120)]
    ell = [*web, (500, -120), (500, 0), (-150, 0)]
    for outline in (tee, ell):
        draft.product("IfcBeam", draft.along_x(outline, 6000))
    tee, ell = (each.section for each in draft.read().elements)
    assert (tee.shape, tee.width_mm, tee.flange_width_mm, tee.flange_thickness_mm) == (
        "tee",
        300,
        1000,
        120,
    )
    assert (ell.shape, ell.width_mm, ell.flange_width_mm, ell.web_offset_mm) == (
        "ell",
        300,
        650,
        -175,
    )


def test_circles_chamfers_and_voids(draft):
    position = draft.new("IfcAxis2Placement2D", draft.point((0, 0)))
    round_ = draft.new("IfcCircleProfileDef", "AREA", None, position, 200.0)
    facets = [(200 * cos(at * pi / 8), 200 * sin(at * pi / 8)) for at in range(16)]
    corner = [(150, 130), (130, 150)]
    chamfered = [
        (x * c - y * s, x * s + y * c)
        for c, s in ((1, 0), (0, 1), (-1, 0), (0, -1))
        for x, y in corner
    ]
    hollow = draft.profile(RECTANGLE, [(-50, -400), (50, -400), (50, -100), (-50, -100)])
    for at, profile in enumerate((round_, facets, chamfered, hollow)):
        draft.product("IfcColumn", draft.extrusion(profile, 3000, (1000 * at, 0, 0)))
    columns = draft.read().elements
    assert [size(each)[:3] for each in columns] == [
        ("circle", 400, 400),
        ("circle", 400, 400),
        ("rectangle", 300, 300),
        ("polygon", 300, 500),
    ]
    assert columns[3].section.area_mm2 == 300 * 500 - 100 * 300


def test_a_tapered_beam_has_its_weakest_section(draft):
    draft.product("IfcBeam", draft.across_y([(0, -800), (6000, -400), (6000, 0), (0, 0)], 300))
    beam = draft.element()
    assert beam.section.height_mm == pytest.approx(400, abs=1)
    assert beam.frame.x == X
    assert beam.volume_mm3 == pytest.approx(300 * 600 * 6000)
    assert code_list(beam.assumptions) == ["weakest_section"]


def test_haunches_add_nothing(draft):
    soffit = [(0, -900), (1000, -500), (5000, -500), (6000, -900)]
    draft.product("IfcBeam", draft.across_y([*soffit, (6000, 0), (0, 0)], 300))
    assert size(draft.element()) == BEAM


@pytest.mark.parametrize(
    ("low", "high", "height", "reasons", "assumptions"),
    [
        ((2000, -200, -350), (2400, 200, -150), 500, ["web_opening"], []),
        ((100, -200, -350), (300, 200, -150), 500, ["web_opening"], []),
        ((2000, -200, -270), (2040, 200, -230), 500, [], ["small_holes"]),
        ((2000, -200, -100), (2400, 200, 50), 400, [], ["weakest_section"]),
        ((-10, -200, -600), (200, 200, -250), 500, ["notched_end"], []),
        ((2000, -200, -600), (2400, 200, 50), 500, ["member_in_parts"], []),
    ],
)
def test_cuts_never_pass_unseen(draft, low, high, height, reasons, assumptions):
    draft.opening(draft.beam(), draft.box(low, high))
    beam = draft.element()
    assert beam.section.height_mm == height
    assert (code_list(beam.reasons), code_list(beam.assumptions)) == (reasons, assumptions)


@pytest.mark.parametrize(
    ("own", "other", "reasons"),
    [
        ("Concrete", "Concrete", []),
        ("Concrete", "Steel", ["member_in_parts"]),
        ("Precast concrete", "Concrete", ["member_in_parts"]),
    ],
)
def test_a_beam_that_stops_at_a_columns_faces(draft, own, other, reasons):
    spans = draft.along_x(RECTANGLE, 2800), draft.along_x(RECTANGLE, 2800, 3200)
    draft.product("IfcBeam", *spans, material=own)
    draft.product("IfcColumn", draft.box((2800, -200, -3000), (3200, 200, 0)), material=other)
    beam = draft.element()
    assert (size(beam), code_list(beam.reasons)) == (BEAM, reasons)


def test_a_beam_rebated_by_its_slab_is_whole(draft):
    rebated = [(-150, -500), (150, -500), (150, -200), (0, -200), (0, 0), (-150, 0)]
    draft.product("IfcBeam", draft.along_x(rebated, 6000))
    assert draft.element().section.shape == "polygon"
    draft.slab()
    assert size(draft.element()) == BEAM


def test_a_curved_beam(draft):
    angles = np.linspace(0, pi / 3, 13)
    arcs = [[(r * cos(a), r * sin(a)) for a in angles] for r in (6000, 6300)]
    draft.product("IfcBeam", draft.extrusion(arcs[0] + arcs[1][::-1], 500))
    assert code_list(draft.element().reasons) == ["axis_not_straight"]


def test_a_member_of_the_wrong_class(draft):
    draft.product("IfcBeam", draft.box((0, 0, 0), (300, 300, 3000)))
    draft.product("IfcColumn", draft.box(LOW, HIGH))
    reasons = [code_list(each.reasons) for each in draft.read().elements]
    assert reasons == [["beam_upright"], ["column_not_upright"]]


def test_a_bad_body_stops_nothing_else(draft):
    draft.product("IfcBeam", draft.along_x(RECTANGLE, 0))
    draft.product("IfcBeam", draft.along_x([(0, 0), (1, 1), (2, 2)], 6000))
    draft.beam().ObjectPlacement.RelativePlacement.Axis = draft.direction((0, 0, 0))
    draft.beam()
    *bad, good = draft.read().elements
    assert [(each.section, code_list(each.reasons)) for each in bad] == [
        (None, ["body_unreadable"])
    ] * 3
    assert size(good) == BEAM


def test_bodiless_parents_and_copies(draft):
    parent, child = draft.product("IfcBeam"), draft.beam()
    draft.aggregate(parent, child)
    draft.beam()
    first, copy = draft.read().elements
    assert first.global_id == child.GlobalId
    assert (copy.section, code_list(copy.reasons)) == (None, ["coincident_element"])


@pytest.mark.parametrize("schema", ["IFC4", "IFC4X3_ADD2"])
def test_grid_placement(tmp_path, schema):
    draft = Draft(tmp_path, schema, origin=(100, 200, 300))
    lines = ([(0, 4000), (1000, 4000)], [(6000, 0), (6000, 1000)])
    u, v = (draft.new("IfcGridAxis", None, draft.polyline(each), True) for each in lines)
    draft.product("IfcGrid", UAxes=[u], VAxes=[v])
    column = draft.product("IfcColumn", draft.box((-150, -150, 0), (150, 150, 3000)))
    crossing = draft.new("IfcVirtualGridIntersection", [u, v], [50.0, 70.0, 90.0])
    column.ObjectPlacement = draft.new("IfcGridPlacement", PlacementLocation=crossing)
    # Each offset is to the left of its axis: +y of the first, -x of the second.
    base = draft.element().frame.to_world(np.array([0, 0, -150]))
    assert base == pytest.approx((100 + 6000 - 70, 200 + 4000 + 50, 300 + 90))


def test_a_soffit_that_rises_to_the_support_counts(draft):
    soffit = [(0, -300), (800, -500), (6000, -500)]
    draft.product("IfcBeam", draft.across_y([*soffit, (6000, 0), (0, 0)], 300))
    assert draft.element().section.height_mm == pytest.approx(300, abs=1)


def test_a_sloping_beam_with_plumb_ends_is_whole(draft):
    elevation = [(0, -625), (4000, 2375), (4000, 3000), (0, 0)]
    draft.product("IfcBeam", draft.across_y(elevation, 300))
    beam = draft.element()
    assert (size(beam)[:3], beam.reasons, beam.assumptions) == (BEAM[:3], (), ())


def test_a_bad_opening_leaves_the_body_for_the_analysis(draft):
    hole = draft.box((2000, -200, -350), (2400, 200, -150))
    hole.ExtrudedDirection = draft.direction((0, 0, 0))
    draft.opening(draft.beam(), hole)
    beam = draft.element()
    assert (size(beam), code_list(beam.reasons)) == (BEAM, ["opening_unreadable"])
