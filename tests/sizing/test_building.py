"""Layouts made to agree across a building."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from renfort.assessment import Analysis, Assessment
from renfort.building import Building, Element
from renfort.member import Bearing, Span
from renfort.quantities import cuts_by_element, cutting_list
from renfort.results import Check, Verdict
from renfort.shapes import Frame, rectangle
from renfort.sizing.building import harmonise
from renfort.sizing.proposals import Change
from renfort.verdict import assess_members
from tests.notes import codes
from tests.rules.members import PRODUCTS, assess, bars, built_in, member, options, simple, states

SPAN = 6000.0
STEEL = (bars(4, 20, 450), bars(3, 16, 50))
ALONG = {"x": (1.0, 0.0, 0.0), "y": (0.0, 1.0, 0.0)}
BACK = {"x": (-1.0, 0.0, 0.0), "y": (0.0, -1.0, 0.0)}


def continuous(load):
    return member(built_in(rectangle(300, 500), STEEL, SPAN, load, "continuous"))


def slab(loads):
    mats = (bars(8, 12, 170), bars(5, 10, 30))
    runs = [
        replace(
            built_in(rectangle(1000, 200), mats, SPAN, load, "continuous", stirrups=()),
            direction="x",
            band_mm=(1000.0 * index, 1000.0 * (index + 1)),
        )
        for index, load in enumerate(loads)
    ]
    return member(*runs, kind="slab")


def settled(*placed, products=None):
    """From (member, origin, axes): the verdicts before, and the assessment after."""
    members = tuple(replace(each[0], global_id=f"m{i}") for i, each in enumerate(placed))
    elements = tuple(
        Element(
            global_id=one.global_id,
            name=one.name,
            kind=one.kind,
            section=one.section,
            length_mm=SPAN,
            frame=Frame(origin=origin, **axes),
        )
        for one, (_, origin, axes) in zip(members, placed, strict=True)
    )
    building, chosen = Building(elements=elements), options(products)
    before = assess_members(members, chosen)
    assert before[0].status == "strengthen"
    return before, Assessment(
        model_name="",
        building=building,
        options=chosen,
        analysis=Analysis(members=members),
        verdicts=harmonise(members, before, building, chosen),
    )


def assert_they_pass(after):
    for one, verdict in zip(after.analysis.members, after.verdicts, strict=True):
        assert (verdict.status, verdict.installed) == ("strengthen", False)
        assert assess(replace(one, installed=verdict.strengthening)).status == "adequate"


@pytest.mark.parametrize(("origin", "axes", "index"), [(SPAN, ALONG, 0), (2 * SPAN, BACK, 1)])
def test_a_shared_support_gets_the_heavier_strips_once(origin, axes, index):
    before, after = settled(
        (continuous(46), (0.0, 0.0, 0.0), ALONG), (continuous(56), (origin, 0.0, 0.0), axes)
    )
    light, heavy = after.verdicts[0].strengthening[1], after.verdicts[1].strengthening[index]
    assert heavy == before[1].strengthening[index]
    assert (light.counted_with, light.width_mm, light.count) == ("m1", heavy.width_mm, heavy.count)
    world = origin + axes["x"][0] * np.array([heavy.start_mm, heavy.end_mm])
    assert [light.start_mm, light.end_mm] == sorted(world)
    assert len(cutting_list(after)) == 3
    assert [len(cuts) for cuts in cuts_by_element(after).values()] == [2, 2]
    assert all("strips_shared" in codes(verdict.assumptions) for verdict in after.verdicts)
    assert_they_pass(after)


def test_a_row_of_beams_has_one_set_on_each_support():
    loads = (46, 56, 50, 46)
    _, after = settled(*((continuous(q), (SPAN * i, 0.0, 0.0), ALONG) for i, q in enumerate(loads)))
    middles = [
        cut.element.frame.origin[0] + (cut.layout.start_mm + cut.layout.end_mm) / 2
        for cut in cutting_list(after)
    ]
    assert sorted(middles) == approx(SPAN * np.arange(5), abs=200)
    assert_they_pass(after)


@pytest.mark.parametrize(
    ("origin", "axes"),
    [
        ((SPAN, 0.0, 3000.0), ALONG),
        ((SPAN, 1000.0, 0.0), ALONG),
        ((SPAN, 0.0, 0.0), {"x": (0.0, 1.0, 0.0), "y": (-1.0, 0.0, 0.0)}),
    ],
)
def test_strips_above_beside_or_across_are_not_shared(origin, axes):
    before, after = settled(
        (continuous(46), (0.0, 0.0, 0.0), ALONG), (continuous(56), origin, axes)
    )
    assert [each.strengthening for each in after.verdicts] == [v.strengthening for v in before]


def test_slabs_share_strips_over_the_width_that_either_needs():
    _, after = settled(
        (slab([8, 14, 14, 8, 8]), (0.0, 0.0, 0.0), ALONG),
        (slab([8, 8, 13, 13, 8]), (SPAN, 0.0, 0.0), ALONG),
    )
    one, other = after.verdicts[0].strengthening[1], after.verdicts[1].strengthening[0]
    assert one.offsets_mm == other.offsets_mm and len(cutting_list(after)) == 3
    half = one.spacing_mm / 2
    assert one.offsets_mm[0] - half <= 1000 and one.offsets_mm[-1] + half >= 4000
    assert_they_pass(after)


def test_strips_that_cannot_be_shared_say_so():
    """The slabs are staggered, so neither has room for a set as wide as both need."""
    before, after = settled(
        (slab([13] * 5), (0.0, 0.0, 0.0), ALONG), (slab([14] * 5), (SPAN, 2000.0, 0.0), ALONG)
    )
    assert [each.strengthening for each in after.verdicts] == [v.strengthening for v in before]
    assert all("strips_overlap_neighbour" in codes(each.assumptions) for each in after.verdicts)


def test_strips_that_would_end_in_the_air_are_not_relied_on():
    """Strips beside a column lie on the first beam's flange, which the second does not have."""
    flange = {"flange_mm": (500.0, 500.0), "flange_thickness_mm": 150.0}
    run = built_in(rectangle(300, 500), STEEL, SPAN, 56, "continuous", blocked=300, **flange)
    _, after = settled(
        (member(run), (0.0, 0.0, 0.0), ALONG), (continuous(46), (SPAN, 0.0, 0.0), ALONG)
    )
    assert codes(after.verdicts[0].reasons) == {"strip_end_on_neighbour"}


@pytest.mark.parametrize(("overhangs", "side"), [((0.0, 500.0), 1), ((500.0, 0.0), -1)])
def test_strips_move_to_the_side_on_which_the_next_beam_has_a_slab(overhangs, side):
    def flanged(load, flange_mm):
        slab = {"blocked": 300, "flange_mm": flange_mm, "flange_thickness_mm": 150.0}
        return member(built_in(rectangle(300, 500), STEEL, SPAN, load, "continuous", **slab))

    before, after = settled(
        (flanged(56, (500.0, 500.0)), (0.0, 0.0, 0.0), ALONG),
        (flanged(20, overhangs), (SPAN, 0.0, 0.0), ALONG),
    )
    assert (
        min(before[0].strengthening[-1].offsets_mm)
        < 0
        < max(before[0].strengthening[-1].offsets_mm)
    )
    strips = after.verdicts[0].strengthening[-1]
    for offset in strips.offsets_mm:  # beside the column, and within the flange
        assert 150 + strips.width_mm / 2 <= side * offset <= 650 - strips.width_mm / 2
    beam = replace(after.analysis.members[0], installed=after.verdicts[0].strengthening)
    assert assess(beam).status == "adequate"


def cantilever(root_knm):
    """A slab under a uniform load, which hogs all the way to its tip."""
    (run, *_) = runs = slab([8] * 5).runs
    spans = (replace(run.spans[0], end=Bearing(position_mm=SPAN, kind="free")),)
    left = 1 - run.position_mm / SPAN
    forces = states(-root_knm * 1e6 * left**2, 2e6 * root_knm * left / SPAN)
    return member(*(replace(each, spans=spans, forces=forces) for each in runs), kind="slab")


def test_strips_that_cannot_be_shared_end_under_the_neighbours_own_moments():
    before, after = settled(
        (slab([13] * 5), (0.0, 0.0, 0.0), ALONG), (cantilever(48), (SPAN, 2000.0, 0.0), ALONG)
    )
    assert_they_pass(after)
    assert "strips_overlap_neighbour" in codes(after.verdicts[0].assumptions)

    def anchorage(verdict):
        """AFGC 2.4.8.1, with the same strips stated on the cantilever."""
        layout = verdict.strengthening[1]
        x = layout.end_mm - SPAN
        stated = replace(layout, start_mm=-x, end_mm=x)
        checks = assess(replace(cantilever(48), installed=(stated,))).checks
        ends = [each for each in checks if each.id in ("anchorage", "cover_separation")]
        assert ends[0].values["strip_end_mm"] in (-x, x)
        at = x - ends[0].values["transfer_length_mm"]
        moment = max(each.values.get("moment_knm", 0) for each in ends)
        assert moment == approx(48 * (1 - at / SPAN) ** 2, rel=0.01)
        return max(each.utilisation for each in ends)

    assert anchorage(after.verdicts[0]) <= 1 < anchorage(before[0])


def test_a_shared_set_is_still_counted_when_its_member_loses_its_strips():
    _, after = settled(
        (slab([13] * 5), (0.0, 0.0, 0.0), ALONG),
        (cantilever(54), (SPAN, 2000.0, 0.0), ALONG),
        (slab([13] * 5), (-SPAN, 0.0, 0.0), ALONG),
        products=[PRODUCTS["sp-c-laminate-sm"]],
    )
    lost, _, heir = after.verdicts
    assert codes(lost.reasons) == {"strip_end_on_neighbour"}
    assert [layout.counted_with for layout in heir.strengthening] == [None, None]
    assert "strips_shared" not in codes((*lost.assumptions, *heir.assumptions))


def test_like_beams_get_the_same_strips_only_where_that_costs_little():
    def beam(knm):
        return member(simple(rectangle(300, 500), (bars(3, 16, 450),), SPAN, knm))

    moments = (125, 160, 163)
    before, after = settled(*((beam(m), (0.0, 3e3 * i, 0.0), ALONG) for i, m in enumerate(moments)))
    assert before[1].strengthening != before[2].strengthening
    assert [each.strengthening for each in after.verdicts] == [
        before[index].strengthening for index in (0, 2, 2)
    ]
    assert "same_frp_as_like_beams" in codes(after.verdicts[1].assumptions)
    assert_they_pass(after)


def hogging(length, far_share, far_end):
    """A well reinforced neighbour, whose hogging falls in a straight line from the support's."""
    x = np.linspace(150, length, 21)
    moment = -56 * SPAN**2 / 12 * (1 - (1 - far_share) * x / length)
    span = Span(
        start=Bearing(position_mm=0.0, width_mm=300.0, kind="continuous"),
        end=Bearing(position_mm=length, kind=far_end),
    )
    run = simple(rectangle(300, 500), (bars(4, 20, 450), bars(4, 20, 50)), length, 1)
    return member(replace(run, spans=(span,), position_mm=x, forces=states(moment)))


def beside(neighbour):
    before, after = settled(
        (continuous(56), (0.0, 0.0, 0.0), ALONG),
        (neighbour, (SPAN, 0.0, 0.0), ALONG),
        products=[PRODUCTS["sp-c-laminate-sm"]],
    )
    assert after.verdicts[1] is before[1] and before[1].status == "adequate"
    return before[0], after.verdicts[0]


def test_strips_go_further_on_to_a_neighbour_that_hogs_for_longer():
    before, after = beside(hogging(3000.0, 0.0, "free"))
    assert after.status == "strengthen"
    assert before.strengthening[1].end_mm < after.strengthening[1].end_mm < SPAN + 3000


def test_strips_with_nowhere_to_end_are_not_relied_on():
    _, after = beside(hogging(3000.0, 1.0, "restrained"))
    assert (after.status, after.strengthening) == ("not_assessed", ())
    assert codes(after.reasons) == {"strip_end_on_neighbour"}


def test_strips_must_hold_on_a_neighbour_that_is_inadequate():
    (run,) = hogging(3000.0, 1.0, "restrained").runs
    before, after = settled(
        (continuous(56), (0.0, 0.0, 0.0), ALONG),
        (member(replace(run, bars=STEEL)), (SPAN, 0.0, 0.0), ALONG),
        products=[PRODUCTS["sp-c-laminate-sm"]],
    )
    assert after.verdicts[1] is before[1] and before[1].status == "inadequate"
    assert codes(after.verdicts[0].reasons) == {"strip_end_on_neighbour"}


def test_a_set_shared_across_a_short_span_must_end_on_the_member_beyond():
    """The short span's own narrow strip would fit there. The wide one that it shares does not."""
    run = built_in(rectangle(300, 500), STEEL, 1500.0, 10, "continuous")
    x = run.position_mm - 750
    short = member(replace(run, forces=states(-115e6 - 5 * x**2, -10 * x)))
    (run,) = hogging(SPAN, 0.0, "pinned").runs
    narrow = member(replace(run, section=rectangle(180, 700), bars=(bars(2, 20, 650), run.bars[1])))
    before, after = settled(
        (continuous(56), (0.0, 0.0, 0.0), ALONG),
        (short, (SPAN, 0.0, 0.0), ALONG),
        (narrow, (SPAN + 1500, 0.0, 0.0), ALONG),
    )
    assert before[1].strengthening[0].width_mm < 180 < before[0].strengthening[1].width_mm
    for verdict in after.verdicts[:2]:
        assert codes(verdict.reasons) == {"strip_end_on_neighbour"}


def middle_span(least_knm):
    """Between longer spans it hogs throughout, though its heavy top bars stop at the quarters."""
    top = (bars(2, 12, 50), bars(3, 20, 50, end_mm=1575.0), bars(3, 20, 50, start_mm=4425.0))
    run = built_in(rectangle(300, 500), (STEEL[0], *top), SPAN, 20, "continuous")
    beyond = run.position_mm - SPAN / 2
    return member(replace(run, forces=states(-least_knm * 1e6 - 10 * beyond**2, -20 * beyond)))


def test_a_span_that_hogs_throughout_has_all_the_next_one_to_end_its_strips_in():
    neighbour = hogging(SPAN, 0.0, "pinned")
    _, after = settled((middle_span(80), (0.0, 0.0, 0.0), ALONG), (neighbour, (SPAN, 0, 0), ALONG))
    (layout,) = after.verdicts[0].strengthening
    assert 1.5 * SPAN < layout.end_mm < 2 * SPAN
    assert assess(replace(middle_span(80), installed=(layout,))).status == "adequate"


def test_strips_that_pass_a_neighbours_own_must_still_end_on_it():
    """They need 4.9 m of a floor that stops after 4."""
    (run,) = hogging(4000.0, 0.0, "pinned").runs
    neighbour = member(replace(run, bars=STEEL))
    before, after = settled(
        (middle_span(80), (0.0, 0.0, 0.0), ALONG), (neighbour, (SPAN, 0.0, 0.0), ALONG)
    )
    assert before[1].status == "strengthen"
    assert codes(after.verdicts[0].reasons) == {"strip_end_on_neighbour"}


def test_strips_that_find_no_end_on_the_mirror_image_say_so():
    (reason,) = assess(middle_span(120)).reasons
    assert reason.code == "frp_limit"
    assert "as one element" in reason.en and "d'un seul tenant" in reason.fr


@pytest.mark.parametrize(("failing", "holds"), [("last_crack", False), ("flexure", True)])
def test_an_end_on_a_prestressed_neighbour_must_lie_in_uncracked_concrete(failing, holds):
    """The neighbour's own shortfall is no matter for the end, whereas a crack under it is."""
    check = Check(
        id=failing, stage="strengthened", code="", clause="", demand=2.0, resistance=1.0, unit="kNm"
    )
    verdict = Verdict(global_id="host", status="inadequate", checks=(check,))
    assert Change(None, (), borrowed=True).holds(verdict) == holds
