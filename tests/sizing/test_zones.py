"""Where top strips lie when bars stop short, and what is said when none will do."""

from dataclasses import replace

import numpy as np

from renfort.analysis.phrases import USUAL_CURTAILMENT
from renfort.member import Bearing, Run, Span
from renfort.reinforcement import Stirrups
from renfort.shapes import rectangle
from tests.notes import codes
from tests.rules.members import LINKS, PRODUCTS, assess, bars, member, simple, states

SECTION = rectangle(300, 500)
BOTTOM = bars(4, 20, 450)


def two_spans(top, load, blocked=0.0):
    """Of 6 m each, where statics gives M = w x (3 L / 8 - x / 2) from the outer supports."""
    half = np.linspace(0, 5850, 40)
    moment, shear = load * half * (2250 - half / 2), load * (2250 - half)
    middle = Bearing(position_mm=6000.0, width_mm=300.0, kind="continuous", blocked_mm=blocked)
    first, last = Bearing(position_mm=0.0), Bearing(position_mm=12000.0)
    return Run(
        section=SECTION,
        bars=(BOTTOM, *top),
        stirrups=LINKS,
        spans=(Span(start=first, end=middle), Span(start=middle, end=last)),
        position_mm=np.append(half, 12000 - half[::-1]),
        forces=states(np.append(moment, moment[::-1]), np.append(shear, -shear[::-1])),
    )


# The two thin bars resist 43 kNm. Under 30 kN/m, hogging passes that 5065 mm from the outer
# supports, or 4860 mm once it is shifted by z / 2; on the middle one's face it is 118 kNm.
CUT_OFF = (bars(2, 12, 50), bars(5, 20, 50, start_mm=5000.0, end_mm=7000.0))


def passes_as_stated(one, verdict):
    return assess(replace(one, installed=verdict.strengthening)).status == "adequate"


def test_shortfalls_at_both_cut_offs_share_the_strips_that_cross_their_support():
    one = member(two_spans(CUT_OFF, 30))
    verdict = assess(one)
    (layout,) = verdict.strengthening
    assert layout.start_mm == 12000 - layout.end_mm < 4860
    assert passes_as_stated(one, verdict)
    short = replace(layout, start_mm=5000.0)
    assert codes(assess(replace(one, installed=(short,))).reasons) == {"stated_frp_fails"}


def short_span(knm, **ends):
    """3 m, with bars that resist 110 kNm."""
    links = (Stirrups(diameter_mm=10, spacing_mm=100),)
    steel = (bars(3, 16, 450, **ends),)
    return member(simple(SECTION, steel, 3000, knm, stirrups=links, seat=300))


def test_a_short_span_is_told_that_anchors_would_cure_it():
    laminate = PRODUCTS["carbodur-s"]
    (reason,) = assess(short_span(162), [laminate]).reasons
    assert reason.code == "no_room_to_anchor"
    assert "at 1500 mm" in reason.en and "anchor_resistance_kn" in reason.fr
    anchored = replace(laminate, anchor_resistance_kn=150.0)
    assert assess(short_span(162), [anchored]).status == "strengthen"


def test_anchors_are_not_suggested_where_the_shortfall_reaches_the_support():
    (reason,) = assess(short_span(100, start_mm=100.0)).reasons
    assert reason.code == "no_room_to_anchor" and "anchor_resistance_kn" not in reason.en


def test_strips_over_a_cut_off_stop_short_of_what_stands_on_the_support():
    top = (bars(2, 12, 50), bars(5, 20, 50, start_mm=4500.0, end_mm=7500.0))
    run = two_spans(top, 30, blocked=300.0)
    # Hogging that grows evenly from the outer supports: 50 kNm at the cut-offs, 43 kNm at 3870 mm.
    moment = -50e6 * (6000 - abs(run.position_mm - 6000)) / 4500
    one = member(replace(run, forces=states(moment)))
    verdict = assess(one)
    first, second = verdict.strengthening
    assert first.start_mm < 3870 and 4500 < first.end_mm <= 5800
    assert (second.start_mm, second.end_mm) == (12000 - first.end_mm, 12000 - first.start_mm)
    assert passes_as_stated(one, verdict)


def test_a_shortfall_at_the_support_itself_cannot_be_reached_past_it():
    verdict = assess(member(two_spans((bars(3, 16, 50),), 30, blocked=300.0)))
    assert (verdict.status, codes(verdict.reasons)) == ("inadequate", {"no_room_for_frp"})


def test_a_failure_at_assumed_bar_ends_says_that_they_are_assumed():
    seen = short_span(100, start_mm=100.0)
    assumed = replace(seen, assumptions=(USUAL_CURTAILMENT(),))
    told = [("are assumed" in assess(one).reasons[-1].en) for one in (seen, assumed)]
    assert told == [False, True]
