from itertools import combinations
from math import dist

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from renfort import placing
from renfort.errors import InputError
from renfort.notation import Term, parse_bars
from renfort.shapes import Section, circle, flanged, rectangle


@pytest.mark.parametrize(
    "written",
    ["4HA16", "4 HA 16", "4ha16", "4Ø16", "4⌀16", "4φ16", "4T16", "4d16", "4 x H16", "4-Y16 mm"],
)
def test_counted_bars(written):
    assert parse_bars(written) == (Term(count=4, diameter_mm=16),)


@pytest.mark.parametrize(
    "written",
    [
        *("HA8/200", "Ø8@200", "HA8 e=20cm", "HA 8 e = 20 cm", "T8-200", "d8 c/c 200", "HA8/0,2m"),
        *("5HA8/m", "5 HA 8 p.m.", "HA8 esp. 20 cm", "HA8, e=20cm", "HA8 @ 200 mm c/c", "ø8 s=200"),
    ],
)
def test_spaced_bars(written):
    assert parse_bars(written) == (Term(spacing_mm=200, diameter_mm=8),)


@pytest.mark.parametrize(
    ("written", "details"),
    [
        ("HA8/200 4 legs", {"legs": 4}),
        ("HA8/200 (3 brins)", {"legs": 3}),
        ("HA8/200,4 legs", {"legs": 4}),
        ("4 legs HA8/200", {"legs": 4}),
        ("2 cadres HA8 e=20cm", {"legs": 4}),
        ("HA8/200 over the supports", {"extent": "support"}),
        ("HA8/200 sur appuis", {"extent": "support"}),
        ("HA8/200 (en travée)", {"extent": "span"}),
        ("HA8/200 from 0 to 1,5 m", {"range_mm": (0, 1500)}),
        ("HA8/200 2e lit", {"layer": 2}),
        ("RL8/200", {"plain": True}),
    ],
)
def test_details(written, details):
    assert parse_bars(written) == (Term(spacing_mm=200, diameter_mm=8, **details),)


@pytest.mark.parametrize("joint", [" + ", "+", "; ", ", ", ",", " et ", "\n", " +\n"])
def test_sums(joint):
    terms = parse_bars(f"3 HA 20{joint}2Ø6,3")
    assert [(term.count, term.diameter_mm) for term in terms] == [(3, 20), (2, 6.3)]


@pytest.mark.parametrize(
    ("mesh", "areas"),  # mm²/m in the ADETS range
    [("ST25C", (257, 257)), ("st 25", (257, 128)), ("ST60", (636, 254)), ("ST15C", (142, 142))],
)
def test_meshes(mesh, areas):
    (term,) = parse_bars(mesh)
    found = [1000 * way.bar_area_mm2 / way.spacing_mm for way in (term, term.crosswise)]
    assert found == pytest.approx(areas, abs=0.7)


@pytest.mark.parametrize("written", ["HA8/20", "HA8 e=0.2", "2HA8/200", "4#5"])
def test_ambiguous_forms_say_so(written):
    with pytest.raises(InputError, match="ambiguous"):
        parse_bars(written)


@pytest.mark.parametrize(
    "written",
    ["", "HA20", "3HA", "0HA20", "3HA200", "HA8/0", "HA8/2000", "3HA20 +", "3HA20 2HA12", "ST99"],
)
def test_nonsense(written):
    with pytest.raises(InputError):
        parse_bars(written)


def places(bars):
    return sorted((round(bar.depth_mm, 1), round(bar.offset_mm, 1)) for bar in bars)


def test_one_layer_has_the_first_bars_in_its_corners():
    bars = placing.beam_bars(rectangle(300, 500), "bottom", parse_bars("3HA20 + 2HA12"), 38)
    assert places(bars) == [(452, -102), (452, 0), (452, 102), (456, -51), (456, 51)]


def test_what_does_not_fit_goes_into_a_second_layer():
    bars = placing.beam_bars(rectangle(200, 500), "top", parse_bars("5HA20"), 38)
    assert places(bars) == [(48, -52), (48, 0), (48, 52), (88, -52), (88, 52)]


def test_a_stated_layer():
    bars = placing.beam_bars(rectangle(400, 500), "bottom", parse_bars("2T25 + 2T12 layer 2"), 38)
    assert {bar.depth_mm for bar in bars} == {500 - 38 - 12.5, 500 - 38 - 25 - 25 - 6}


def test_bars_of_different_zones_share_a_layer():
    terms = parse_bars("3HA20 in the span + 3HA20 over supports")
    assert {bar.depth_mm for bar in placing.beam_bars(rectangle(200, 500), "top", terms, 38)} == {
        48
    }


def test_column_corners_take_the_thickest_and_long_faces_the_rest():
    bars = placing.column_bars(rectangle(300, 600), parse_bars("2HA12 + 4HA20"), 40)
    assert places(bar for bar in bars if bar.diameter_mm == 12) == [(300, -100), (300, 100)]
    assert places(bars)[:2] == [(50, -100), (50, 100)]


def test_round_column_alternates_its_sizes():
    bars = placing.column_bars(circle(400), parse_bars("3HA20 + 3HA12"), 40)
    assert [dist((b.offset_mm, b.depth_mm), (0, 200)) for b in bars] == pytest.approx([150] * 6)
    assert sum(bar.area_mm2 * (bar.depth_mm - 200) for bar in bars) == pytest.approx(0, abs=0.01)


def test_unzoned_stirrups_hold_only_where_no_others_do():
    named = placing.stirrup_sets(parse_bars("HA8/100 at supports + HA8/200"), both_ways=False)
    assert [(s.spacing_mm, s.extent) for s in named] == [(100, "support"), (200, "span")]
    ranged = placing.stirrup_sets(parse_bars("HA8/200 + HA8/100 from 0 to 900"), both_ways=False)
    assert [(s.spacing_mm, s.start_mm, s.end_mm) for s in ranged] == [
        (200, 900, None),
        (100, 0, 900),
    ]


BOX = Section(
    shape="polygon",
    width_mm=800,
    height_mm=700,
    outline=((-400, 0), (400, 0), (250, 700), (-250, 700)),
    voids=(((-150, 150), (150, 150), (100, 550), (-100, 550)),),
)


@given(
    st.sampled_from([rectangle(250, 450), flanged(250, 600, 120, 0, 500), circle(450), BOX]),
    st.sampled_from(["bottom", "top", "bars"]),
    st.integers(2, 7),
    st.sampled_from([10, 16, 25]),
)
def test_placed_bars_keep_their_cover_and_their_distance(section, place, pairs, diameter):
    count = 2 * pairs if place == "bars" else pairs
    terms = parse_bars(f"{count}HA{diameter}")
    if place == "bars":
        bars = placing.column_bars(section, terms, 35)
    else:
        bars = placing.beam_bars(section, place, terms, 35)
    centres = [(bar.offset_mm, bar.depth_mm) for bar in bars]
    concrete = shapely.Polygon(section.outline, section.voids)
    assert len(bars) == count
    assert shapely.contains(concrete, shapely.points(centres)).all()
    assert shapely.distance(concrete.boundary, shapely.points(centres)).min() > 34.5 + diameter / 2
    assert min(dist(a, b) for a, b in combinations(centres, 2)) >= diameter + 20 - 1e-6


@pytest.mark.parametrize("written", ["20HA32", "HA10/150"])
def test_bars_that_cannot_be_in_a_beam_or_a_column(written):
    with pytest.raises(InputError):
        placing.beam_bars(rectangle(200, 350), "bottom", parse_bars(written), 38)
    with pytest.raises(InputError):
        placing.column_bars(rectangle(200, 350), parse_bars(written), 38)
