"""Members, supports, releases and links, against closed forms."""

from math import inf

import numpy as np
import pytest
from pytest import approx

from ifc_mapping.reading.selection import Selector
from renfort.analysis.drafts import MOMENT
from renfort.analysis.fem.solve import solve
from tests.fem.models import line_forces
from tests.notes import code_list
from tests.structural.drafts import FIXED, PINNED, Draft

START, END = (0, 0, 0), (6, 0, 0)
SQUARE = ((0, 0, 0), (4, 0, 0), (4, 4, 0), (0, 4, 0))


@pytest.fixture
def draft(tmp_path):
    return Draft(tmp_path)


def moments(draft, member, *positions_mm, element=None):
    """In kNm, under 10 kN/m."""
    draft.act("LinearAction", member, draft.load("LinearForce", 0, 0, -10))
    solution = solve(draft.read().skeleton)
    forces = line_forces(solution, (element or member).GlobalId, np.array(positions_mm, float))
    return (forces[MOMENT, 0] / 1e6).tolist()


def box(element):
    return [*element.solid.vertices.min(axis=0), *element.solid.vertices.max(axis=0)]


@pytest.mark.parametrize(
    ("schema", "values", "expected"),
    [
        ("IFC4", (True, False, 2000, True, False, 5000), (inf, 0, 2000, inf, 0, 5e9)),
        ("IFC2X3", (-1, 0, 2000, -1, 0, 5000), (inf, 0, 2000, inf, 0, 5e9)),
        ("IFC2X3", (1e10,) * 6, (inf,) * 6),
    ],
)
def test_supports_in_each_convention(tmp_path, schema, values, expected):
    draft = Draft(tmp_path, schema)
    draft.member(START, END, held=(values, (False,) * 6))
    draft.node(START, values)  # again, joined to nothing
    (support,) = draft.read().skeleton.supports
    assert support.stiffness == approx(expected)


@pytest.mark.parametrize(
    ("x", "expected"), [((0, 1, 0), [(inf, 0, inf, 0, 0, 0)]), ((1, 1, 0), [])]
)
def test_a_roller_in_axes_of_its_own(draft, x, expected):
    axes = draft.axes(START, (0, 0, 1), x)
    roller = draft.node(
        END, (False, True, True, False, False, False), ConditionCoordinateSystem=axes
    )
    draft.join(draft.member(START, END), roller)
    building = draft.read()
    assert [support.stiffness for support in building.skeleton.supports] == expected
    assert code_list(building.elements[0].reasons) == (
        [] if expected else ["condition_not_understood"]
    )


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, [-30, 15, -30]),
        ({"released": (PINNED, None)}, [0, 22.5, -45]),
        ({"released": ((True,) * 3 + (False,) * 3,) * 2}, [0, 45, 0]),
        ({"PredefinedType": "PIN_JOINED_MEMBER"}, [0, 45, 0]),
        # Its z is level, so it is the release about z that frees it in the vertical plane.
        ({"z": (0, 1, 0), "released": ((True,) * 5 + (False,), None)}, [0, 22.5, -45]),
    ],
)
def test_releases(draft, options, expected):
    beam = draft.member(START, END, held=(FIXED, FIXED), **options)
    assert moments(draft, beam, 0, 3000, 6000) == approx(expected, abs=0.2)


def test_end_springs_of_2ei_over_l_halve_the_end_moments(draft):
    spring = (True, True, True, True, 2 * 30e6 * 0.3 * 0.5**3 / 12 / 6, True)
    beam = draft.member(START, END, held=(FIXED, FIXED), released=(spring, spring))
    assert moments(draft, beam, 0, 3000) == approx([-15, 30], rel=0.02)


def test_a_member_that_stops_at_the_faces_spans_between_its_nodes(draft):
    beam = draft.member((0.5, 0, 0), (5.5, 0, 0), held=(PINNED, PINNED), nodes=(START, END))
    assert moments(draft, beam, 2500) == approx([25 * 3 - 10 * 2.5**2 / 2])


def test_an_eccentric_member_is_joined_by_rigid_arms(draft):
    draft.member((0, 0, -0.25), (6, 0, -0.25), nodes=(START, END))
    (line,) = draft.read().skeleton.lines
    assert (line.start, line.start_offset, line.end_offset) == (START, (0, 0, -250), (0, 0, -250))


def test_members_alone_become_elements_with_bodies(draft):
    beam = draft.member((0, 0, 3), (6, 0, 3), cardinal=8)
    column = draft.member((0, 0, 3), START, z=(0, 1, 0), profile=draft.rectangle(0.6, 0.3))
    slab = draft.surface(*[(x, y, 3) for x, y, _ in SQUARE[::-1]])
    wall = draft.surface((0, 4, 0), (4, 4, 0), (4, 4, 3), (0, 4, 3))
    elements = draft.read().elements
    assert [(e.kind, e.section.height_mm, e.stated["concrete"]) for e in elements[:3]] == [
        ("beam", 500, "C30/37"),
        ("column", 600, "C30/37"),
        ("slab", 200, "C30/37"),
    ]
    assert box(elements[0]) == approx([0, -150, 2500, 6000, 150, 3000])
    assert box(elements[1]) == approx([-300, -150, 0, 300, 150, 3000])
    assert box(elements[2]) == approx([0, 0, 2800, 4000, 4000, 3000])
    assert (elements[1].frame.x, elements[2].frame.z) == ((0, 0, 1), (0, 0, 1))
    assert code_list(elements[3].reasons) == ["wall"]
    for query, member in {"Beam": beam, "Column": column, "Slab": slab, "Wall": wall}.items():
        assert Selector(draft.model).select(f"Ifc{query}") == (member.GlobalId,)


def test_a_tee_has_its_flange_on_top(draft):
    tee = draft.new("IfcTShapeProfileDef", "AREA", None, None, 0.6, 1.0, 0.25, 0.12)
    draft.member(START, END, profile=tee, z=(0, 0, 1))
    section = draft.read().elements[0].section
    assert (section.shape, section.width_mm, section.flange_thickness_mm) == ("tee", 250, 120)


def test_a_member_with_no_section_leaves_only_its_surroundings_unassessed(draft):
    draft.member(START, END, profile=None)
    draft.member((0, 20, 0), (6, 20, 0))
    draft.member((0, 40, 0), (0, 40, 0))
    reasons = {
        e.length_mm and e.frame.origin[1]: code_list(e.reasons) for e in draft.read().elements
    }
    assert reasons[20_000] == [] and reasons[0][0] == "analysis_member_unreadable"


@pytest.mark.parametrize("link", ["to the element", "to the member", "none"])
def test_forces_reach_the_physical_beam_in_its_own_axes(draft, link):
    beam = draft.physical("IfcBeam", (5.8, 0, -0.25), (-1, 0, 0), (0, 1, 0), 0.3, 0.5, 5.6)
    member = draft.member(START, END, held=(FIXED, PINNED))
    if link != "none":
        related, relating = (member, beam) if link == "to the element" else (beam, member)
        draft.rooted("IfcRelAssignsToProduct", RelatedObjects=[related], RelatingProduct=relating)
    # Propped cantilever: 3qL/8 at the pin, 0.2 m from the beam's start.
    expected = [22.5 * x - 5 * x**2 for x in (0.2, 5.8)]
    assert moments(draft, member, 0, 5600, element=beam) == approx(expected, abs=0.2)
    (element,) = draft.read().elements
    assert (element.global_id, element.stated["concrete"]) == (beam.GlobalId, "C30/37")


def test_one_member_through_two_physical_beams(draft):
    beams = [
        draft.physical("IfcBeam", (x, 0, 0), (1, 0, 0), (0, 1, 0), 0.3, 0.5, 3) for x in (0, 3)
    ]
    member = draft.member(START, END, held=(PINNED, PINNED))
    assert moments(draft, member, 0, 1500, element=beams[1]) == approx([45, 33.75])


def test_one_surface_over_two_physical_slabs(draft):
    slabs = [
        draft.physical("IfcSlab", (x, 2, -0.2), (0, 0, 1), (1, 0, 0), 1.8, 4, 0.2) for x in (1, 3)
    ]
    draft.act("PlanarAction", draft.surface(*SQUARE), draft.load("PlanarForce", 0, 0, -5))
    skeleton = draft.read().skeleton
    assert [panel.element_id for panel in skeleton.panels] == [slab.GlobalId for slab in slabs]
    assert [np.ptp(panel.outline, axis=0).prod() for panel in skeleton.panels] == approx(
        [8e6] * 2, rel=0.06
    )
    assert len(skeleton.area_actions) == 2


def test_an_unloaded_model_without_supports_gives_way_to_the_geometry(draft):
    draft.physical("IfcBeam", START, (1, 0, 0), (0, 1, 0), 0.3, 0.5, 6)
    draft.member(START, END)
    building = draft.read()
    assert (building.skeleton, code_list(building.warnings)) == (None, ["analysis_model_not_used"])


def test_a_slab_hinged_to_a_clamped_edge_puts_no_moment_on_it(draft):
    slab = draft.surface(*SQUARE)
    for x in (0, 4):
        edge = draft.rooted(
            "IfcStructuralCurveConnection",
            Representation=draft.shape((x, 0, 0), (x, 4, 0)),
            AppliedCondition=draft.condition(FIXED, "Edge"),
        )
        draft.join(slab, edge, draft.condition((True, True, True, False, True, True), "Edge"))
    draft.act("PlanarAction", slab, draft.load("PlanarForce", 0, 0, -5))
    reactions = solve(draft.read().skeleton).reactions("G")
    assert reactions[:, 2] == approx([40e3] * 2, rel=1e-3)
    assert reactions[:, 4] == approx([0, 0], abs=1e5)


def test_a_bedded_slab_is_on_the_ground(draft):
    slab = draft.surface(*SQUARE)
    soil = draft.condition((1e4, 1e4, 3e4), "Face")
    draft.join(slab, draft.rooted("IfcStructuralSurfaceConnection", AppliedCondition=soil))
    building = draft.read()
    assert sum(each.stiffness[2] for each in building.skeleton.supports) == approx(3e4 * 16)
    assert building.elements[0].stated["on_ground"] is True


def test_an_absurd_modulus_and_density_are_reported_and_not_used(draft):
    values = {
        "YoungModulus": draft.new("IfcModulusOfElasticityMeasure", 30.0),
        "MassDensity": draft.new("IfcMassDensityMeasure", 2.5),
    }
    entries = [draft.new("IfcPropertySingleValue", key, None, v) for key, v in values.items()]
    draft.new("IfcMaterialProperties", "P", None, entries, draft.concrete)
    draft.member(START, END)
    draft.group("G", weight=(0, 0, -1))
    building = draft.read()
    assert code_list(building.warnings) == ["modulus_not_believed", "density_not_believed"]
    assert building.skeleton.lines[0].modulus_mpa == 30_000
    assert "unit_weight_kn_m3" not in building.elements[0].stated


def test_of_two_analysis_models_only_the_larger_is_solved(draft):
    small, *large = (draft.member(START, END), draft.member(START, END), draft.surface(*SQUARE))
    for members in ([small], large):
        draft.assign(draft.rooted("IfcStructuralAnalysisModel"), *members)
    building = draft.read()
    assert len(building.skeleton.lines) == 1
    assert code_list(building.elements[0].reasons) == ["other_analysis_model"]
