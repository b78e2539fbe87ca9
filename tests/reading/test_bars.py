from math import cos, pi, sin

import numpy as np
import pytest
import shapely

from ifc_mapping.reading import phrases
from ifc_mapping.reading.building import read_building
from ifc_mapping.reading.centrelines import Centrelines
from ifc_mapping.reading.links import find_links, may_link
from ifc_mapping.reading.opening import open_model
from ifc_mapping.reading.runs import find_runs, may_run
from ifc_mapping.reading.traces import lanes_of, nearby, traces
from renfort.reinforcement import Reinforcement
from renfort.zones import zones
from tests.notes import code_list
from tests.reading.drafting import Draft


def straight(draft, y, z, diameter=20, start=30, end=5970, **values):
    return draft.bar([(start, y, z), (end, y, z)], diameter, **values)


def hoop(x, half=121, top=-29, bottom=-471):
    """For a cover of 25 mm on an 8 mm link; it laps along one side and ends in hooks."""
    corners = [(-half, top), (half, top), (half, bottom), (-half, bottom), (-half, top)]
    return [(x, y, z) for y, z in [(-half + 50, top - 50), *corners, (-half + 55, top - 45)]]


def stirrups(draft, positions, diameter=8, **shape):
    disk = draft.disk(hoop(0, **shape), diameter)
    draft.product("IfcReinforcingBar", *draft.mapped([disk], *[(x, 0, 0) for x in positions]))


def places(element):
    return [(b.diameter_mm, b.offset_mm, b.depth_mm) for b in element.reinforcement.bars]


def links(element):
    return [(s.start_mm, s.end_mm, s.spacing_mm, s.legs) for s in element.reinforcement.stirrups]


def steel_mm3(slab, direction):
    mats = [mat for mat in slab.reinforcement.mats if mat.direction == direction]
    return sum(mat.area_mm2_m / 1000 * shapely.Polygon(mat.region).area for mat in mats)


def steel_at(slab, x, y):
    mats = slab.reinforcement.mats
    return sum(m.area_mm2_m for m in mats if shapely.intersects_xy(shapely.Polygon(m.region), x, y))


@pytest.mark.parametrize("placement", [{}, {"unit_mm": 1000, "origin": (1e8, 2e9, 0), "turn": 2}])
def test_geometry_wins_over_names_and_attributes(tmp_path, placement):
    draft = Draft(tmp_path, **placement)
    draft.beam()
    bar = straight(draft, 100, -45, 12, Name="lower", NominalDiameter=12000.0, SteelGrade="B500B")
    disk = bar.Representation.Representations[0].Items[0]
    disk.StartParam, disk.EndParam = 0.0, 0.5
    straight(draft, -100, -455, SteelGrade="FeE400")
    beam = draft.element()
    assert places(beam) == [(12, 100, 45), (20, -100, 455)]
    assert [(b.start_mm, b.end_mm) for b in beam.reinforcement.bars] == [(30, 5970)] * 2
    assert (beam.material, beam.stated["steel"]) == ("concrete", "FeE400")


def test_a_damaged_bar_leaves_the_next_in_its_place(draft):
    draft.beam()
    damaged = straight(draft, 0, -45).Representation.Representations[0].Items[0]
    straight(draft, -100, -455)
    end = f"#{damaged.Directrix.Points[1].id()}=IFCCARTESIANPOINT("
    lines = draft.save().read_text().splitlines()
    lines = [f"{end}('a','b','c'));" if line.startswith(end) else line for line in lines]
    draft.path.write_text("\n".join(lines))
    building = read_building(open_model(draft.path))
    assert places(building.elements[0]) == [(20, -100, 455)]
    assert [(b.start_mm, b.end_mm) for b in building.elements[0].reinforcement.bars] == [(30, 5970)]
    assert phrases.UNREAD_BARS.code in code_list(building.warnings)


@pytest.mark.parametrize("turn", [0, 0.6])
@pytest.mark.parametrize("may, find", [(may_run, find_runs), (may_link, find_links)])
def test_no_bar_that_counts_goes_untraced(tmp_path, turn, may, find):
    draft = Draft(tmp_path, turn=turn)
    draft.beam(), draft.slab()
    lanes = lanes_of(draft.read().elements, [0, 1])
    random, count = np.random.default_rng(0), 5000
    steps = np.eye(3)[random.integers(3, size=(count, 5))] + random.normal(0, 0.02, (count, 5, 3))
    steps *= random.normal(0, 300, (count, 5, 1))
    steps[:, 0] = random.uniform((0, -200, -520), (6000, 200, 20), (count, 3))
    site = np.array([(cos(turn), sin(turn), 0), (-sin(turn), cos(turn), 0), (0, 0, 1)])
    points = steps.cumsum(axis=1).reshape(-1, 3) @ site
    lines = Centrelines(points, np.full(count, 5), np.full(count, 8.0), np.arange(count))
    near = nearby(lanes, lines)
    everything = near.only(lanes["kind"][near.lane] != "slab") if find is find_links else near
    expected, found = (
        sorted(row for each in traces(lanes, lines, pairs) for row in find(lanes, each).tolist())
        for pairs in (everything, near.only(may(lanes, lines, near)))
    )
    assert found == expected != []


def test_coincident_copies_count_once(draft):
    draft.beam()
    straight(draft, 100, -455)
    straight(draft, 100, -455.3)
    straight(draft, 100, -455, start=5970, end=30)
    straight(draft, 80, -455)
    stirrups(draft, [*range(50, 6000, 200)] * 2)
    building = draft.read()
    assert places(building.elements[0]) == [(20, 80, 455), (20, 100, 455)]
    assert links(building.elements[0]) == [(0, 6000, 200, 2)]
    assert building.warnings[0].en.startswith("32 of the 64 bars")


def test_a_bar_inside_another_counts_once_but_a_lap_stays(draft):
    draft.beam()
    straight(draft, 100, -455)
    straight(draft, 100, -455, start=1000, end=5000)
    straight(draft, -100, -455, end=3500)
    straight(draft, -100, -455, start=2500)
    beam = draft.element()
    assert [(z.end_mm, len(z.bars), z.laps) for z in zones(beam)] == [
        (2500, 2, 0),
        (3500, 3, 1),
        (6000, 2, 0),
    ]
    assert code_list(beam.assumptions) == ["overlapping_bars"]


def test_hooks_bent_up_bars_and_hairpins(draft):
    draft.beam()
    draft.bar([(30, -100, -255), (30, -100, -455), (5970, -100, -455), (5970, -100, -355)], 20)
    draft.bar([(30, 0, -55), (1000, 0, -55), (1300, 0, -455), (5000, 0, -455)], 16)
    draft.bar([(5000, 90, -50), (5950, 90, -50), (5950, 90, -450), (5000, 90, -450)], 12)
    found = {
        (b.diameter_mm, b.depth_mm, b.start_mm, b.end_mm, b.hook_start_mm, b.hook_end_mm)
        for b in draft.element().reinforcement.bars
    }
    assert found == {
        (20, 455, 30, 5970, 200, 100),
        (16, 55, 30, 1000, 0, 500 + 3700),
        (16, 455, 1300, 5000, 970 + 500, 0),
        (12, 50, 5000, 5950, 0, 400 + 950),
        (12, 450, 5000, 5950, 0, 400 + 950),
    }


def indexed_bend(draft):
    middle = (5800 + 100 * sin(pi / 4), 0, -355 - 100 * cos(pi / 4))
    points = [(30, 0, -455), (5800, 0, -455), middle, (5900, 0, -355), (5900, 0, -155)]
    indices = [("IfcLineIndex", (1, 2)), ("IfcArcIndex", (2, 3, 4)), ("IfcLineIndex", (4, 5))]
    listed = draft.new("IfcCartesianPointList3D", draft.scaled(points))
    return draft.new("IfcIndexedPolyCurve", listed, [draft.new(*each) for each in indices])


def composite_bend(draft):
    radian = draft.new("IfcSIUnit", None, "PLANEANGLEUNIT", None, "RADIAN")
    degree = draft.new("IfcPlaneAngleMeasure", pi / 180)
    draft.add_unit(draft.converted("PLANEANGLEUNIT", degree, radian))
    circle = draft.new("IfcCircle", draft.axes((5800, 0, -355), (0, -1, 0)), 100.0)
    trims = [[draft.new("IfcParameterValue", angle)] for angle in (270.0, 360.0)]
    parts = [
        draft.polyline([(30, 0, -455), (5800, 0, -455)]),
        draft.new("IfcTrimmedCurve", circle, *trims, True, "PARAMETER"),
        draft.polyline([(5900, 0, -155), (5900, 0, -355)]),
    ]
    senses = zip(parts, (True, True, False), strict=True)
    segments = [draft.new("IfcCompositeCurveSegment", "CONTINUOUS", s, p) for p, s in senses]
    return draft.new("IfcCompositeCurve", segments, False)


@pytest.mark.parametrize("curve", [indexed_bend, composite_bend])
def test_arcs_keep_the_developed_length(draft, curve):
    draft.beam()
    draft.bar(curve(draft), 20)
    (bar,) = draft.element().reinforcement.bars
    assert (bar.depth_mm, bar.end_mm) == (455, pytest.approx(5900, abs=1))
    assert bar.end_mm - bar.start_mm + bar.hook_end_mm == pytest.approx(5770 + 50 * pi + 200, abs=1)


def tube(path, normals, sides, capped):
    """A 20 mm bar in the plane y = 0, as rings of corners."""
    turns = [2 * pi * at / sides for at in range(sides)]
    points = [
        np.array(centre) + 10 * (cos(a) * np.array(normal) + sin(a) * np.array((0, 1, 0)))
        for centre, normal in zip(path, normals, strict=True)
        for a in turns
    ]
    pairs = [(at, (at + 1) % sides) for at in range(sides)]
    starts = range(0, len(points) - sides, sides)
    faces = [(s + a, s + b, s + sides + b, s + sides + a) for s in starts for a, b in pairs]
    caps = [range(sides)[::-1], range(len(points) - sides, len(points))]
    return points, faces + caps * capped


@pytest.mark.parametrize(("sides", "capped"), [(4, True), (6, False), (12, True)])
def test_a_bent_bar_as_a_mesh(draft, sides, capped):
    draft.beam()
    angles = np.linspace(0, pi / 2, 7)
    bend = [(5800 + 100 * sin(a), 0, -355 - 100 * cos(a)) for a in angles]
    normals = [(-sin(a), 0, cos(a)) for a in (0, *angles, pi / 2)]
    mesh = tube([(30, 0, -455), *bend, (5900, 0, -155)], normals, sides, capped)
    draft.product("IfcReinforcingBar", draft.faces("IfcTriangulatedFaceSet", *mesh))
    (bar,) = draft.element().reinforcement.bars
    assert (bar.diameter_mm, bar.start_mm) == (20, 30)
    assert bar.depth_mm == pytest.approx(455, abs=0.2)
    assert bar.end_mm + bar.hook_end_mm == pytest.approx(5800 + 50 * pi + 200, abs=1)


def test_straight_bars_as_solids(draft):
    draft.beam()
    mesh = tube([(30, 0, -455), (5970, 0, -455)], [(0, 0, 1)] * 2, 8, True)
    draft.product("IfcReinforcingBar", draft.faces("IfcFacetedBrep", *mesh))
    position = draft.new("IfcAxis2Placement2D", draft.point((100, -50)))
    profile = draft.new("IfcCircleProfileDef", "AREA", None, position, 6.0)
    draft.product("IfcReinforcingBar", draft.along_x(profile, 5000))
    draft.product("IfcReinforcingBar", draft.box((0, -100, -400), (6000, 100, -100)))
    building = draft.read()
    assert places(building.elements[0]) == [(12, 100, 50), (20, 0, 455)]
    assert code_list(building.warnings) == ["bars_unreadable"]


def test_stirrup_zones_legs_and_cover(draft):
    draft.beam()
    ends = [*range(50, 1051, 100), *range(4850, 6000, 100)]
    stirrups(draft, [*ends, *range(1250, 4800, 200)])
    stirrups(draft, [x + 8 for x in ends[:11]], half=40)
    beam = draft.element()
    assert links(beam) == [(0, 1050, 100, 4), (1050, 4850, 200, 2), (4850, 6000, 100, 2)]
    assert (beam.stated["cover_mm"], beam.reinforcement.bars) == (25, ())


def test_no_stirrups_are_counted_across_a_gap(draft):
    draft.beam()
    stirrups(draft, [*range(50, 2051, 200), *range(3950, 6000, 200)])
    assert links(draft.element()) == [(0, 2150, 200, 2), (3850, 6000, 200, 2)]


def test_two_lapped_u_bars_are_one_stirrup(draft):
    draft.beam()
    for x in range(50, 6000, 200):
        for shift, base, tip in ((0, -471, -120), (8, -29, -380)):
            corners = [(-121, tip), (-121, base), (121, base), (121, tip)]
            draft.bar([(x + shift, y, z) for y, z in corners], 8)
    assert links(draft.element()) == [(0, 6000, 200, 2)]


def test_a_spiral(draft):
    position = draft.new("IfcAxis2Placement2D", draft.point((0, 0)))
    profile = draft.new("IfcCircleProfileDef", "AREA", None, position, 200.0)
    draft.product("IfcColumn", draft.extrusion(profile, 3000))
    angles = np.linspace(0, 58 * pi, 29 * 24 + 1)
    draft.bar([(170 * cos(a), 170 * sin(a), 50 + 100 * a / (2 * pi)) for a in angles], 8)
    column = draft.element()
    assert [each[2:] for each in links(column)] == [(100, 2)]
    assert column.reinforcement.bars == ()


def test_each_bar_goes_to_its_own_hosts(draft):
    """Two spans on a column, under a slab that overlaps them."""
    draft.beam()
    draft.product("IfcBeam", draft.box((6400, -150, -500), (12_400, 150, 0)))
    draft.product("IfcColumn", draft.box((6000, -200, -3000), (6400, 200, 0)))
    draft.product("IfcSlab", draft.box((0, -2000, -200), (12_400, 2000, 0)))
    stirrups(draft, range(50, 12_400, 200))
    straight(draft, 100, -45, 10, end=12_370)  # the beams', though as deep as the slab's top bars
    draft.bar([(4000, -100, -45), (6350, -100, -45), (6350, -100, -700)], 20)
    draft.bar([(6200, 150, -3000), (6200, 150, -30)], 25)
    for y in range(-1950, 2000, 150):
        straight(draft, y, -45, 10, end=12_370)
    for x in range(100, 12_400, 200):
        draft.bar([(x, -1970, -170), (x, 1970, -170)], 12)
    first, second, column, slab = draft.read().elements
    assert places(first) == [(20, -100, 45), (10, 100, 45)]
    assert [(b.start_mm, b.end_mm) for b in second.reinforcement.bars] == [(-6370, 5970)]
    assert [b.diameter_mm for b in column.reinforcement.bars] == [25]
    assert column.reinforcement.stirrups == ()
    mats = [(m.face, m.direction, m.spacing_mm, m.depth_mm) for m in slab.reinforcement.mats]
    assert mats == [("top", "x", 150, 45), ("bottom", "y", 200, 170)]


def test_a_cage_that_rises_into_the_slab_above(draft):
    draft.product("IfcBeam", draft.box((0, -150, -500), (6000, 150, -200)))
    stirrups(draft, range(50, 6000, 200))
    straight(draft, 100, -45)
    straight(draft, 0, 100)
    assert places(draft.element()) == [(20, 100, -155)]


def test_mats_hold_exactly_the_steel_that_is_there(draft):
    draft.slab()
    ys = [*range(100, 1001, 100), *range(1200, 2001, 200), *range(3000, 3901, 150)]
    wires = [draft.disk([(30, y, -170), (5970, y, -170)], 10) for y in ys]
    draft.product("IfcReinforcingMesh", *wires)
    slab = draft.element()
    assert steel_mm3(slab, "x") == pytest.approx(len(ys) * 25 * pi * 5940, rel=1e-5)
    per_metre = [steel_at(slab, 3000, y) / (25 * pi) for y in (500, 1600, 2500, 3500)]
    assert per_metre == pytest.approx([10, 5, 0, 1000 / 150], rel=1e-5)
    assert slab.stated["cover_mm"] == 25


def test_staggered_and_tapering_bars(draft):
    draft.slab()
    for at, y in enumerate(range(100, 2000, 150)):
        straight(draft, y, -170, 10, *((30, 5970) if at % 2 else (1000, 5000)))
    for y in range(2500, 4000, 200):
        straight(draft, y, -30, 10, end=y)
    slab = draft.element()
    points = [(500, 1000), (3000, 1000), (3000, 2700), (3000, 3500)]
    per_metre = [steel_at(slab, *point) / (25 * pi) for point in points]
    assert per_metre == pytest.approx([1000 / 300, 1000 / 150, 0, 5], rel=1e-5)


def test_a_slab_turns_to_its_bars(draft):
    draft.slab()
    along, across = np.array([cos(0.5), sin(0.5), 0]), np.array([-sin(0.5), cos(0.5), 0])
    for at in range(-5, 6):
        middle = (3000, 2000, -170) + 150 * at * across
        draft.bar([middle - 1500 * along, middle + 1500 * along], 10)
    slab = draft.element()
    assert slab.frame.x == pytest.approx(along)
    assert [(m.direction, m.spacing_mm) for m in slab.reinforcement.mats] == [("x", 150)]
    corners = slab.frame.to_world(np.array([(x, y, 0) for x, y in slab.plates[0].outline]))
    assert np.ptp(corners, axis=0) == pytest.approx((6000, 4000, 0), abs=0.01)


def test_tendons_mark_what_they_run_along(draft):
    draft.beam()
    draft.product("IfcColumn", draft.box((0, -150, -3000), (300, 150, 0)))
    draft.product("IfcTendon", draft.disk([(0, 0, -250), (3000, 0, -420), (6000, 0, -250)], 80))
    elements = draft.read().elements
    assert [each.reinforcement.tendons_modelled for each in elements] == [True, False]
    assert elements[0].reinforcement.bars == ()


def test_a_slabs_edge_bar_is_not_the_edge_beams(draft):
    draft.beam()
    draft.slab()
    for y in (40, 200, 400, 600):
        straight(draft, y, -170, 10)
    beam, slab = draft.read().elements
    assert beam.reinforcement.bars == ()
    assert steel_mm3(slab, "x") == pytest.approx(4 * 25 * pi * 5940, rel=1e-5)


def test_a_neighbours_bars_do_not_make_an_element_known(draft):
    draft.beam()
    draft.product("IfcBeam", draft.box((6000, -150, -500), (12_000, 150, 0)))
    draft.product("IfcColumn", draft.box((0, -150, 0), (300, 150, 3000)))
    straight(draft, 100, -455, end=6500)
    stirrups(draft, range(50, 6000, 100))
    draft.bar([(100, 100, -400), (100, 100, 900)], 16)
    known, *others = (each.reinforcement for each in draft.read().elements)
    assert known.modelled
    assert others == [Reinforcement()] * 2
