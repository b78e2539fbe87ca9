"""Expected values are closed forms of EN 1992-1-1 6.4 and AFGC 2011 2.7, or name their source."""

from dataclasses import replace
from itertools import product as grid
from math import atan, cbrt, pi, sqrt

import pytest
from pytest import approx

from renfort.catalogue.loading import catalogue
from renfort.factors import Factors
from renfort.layout import Layout
from renfort.materials import Concrete, Steel
from renfort.member import Member, PunchingPoint
from renfort.options import Options
from renfort.punching.checks import check_punching, complete_punching, punching_notes
from renfort.punching.sizing import punching_obstacles, size_punching
from renfort.settings import Settings

PRODUCTS = {product.id: product for product in catalogue()}
OPTIONS = Options(products=catalogue())
D = 200.0
INTERIOR = 1600 + 4 * pi * D


def slab(force=500.0, settings=None, **fields):
    fields = {"size_mm": (400, 400), "area_mm2_m": (800, 800), "depth_mm": (D, D), **fields}
    forces = {"ultimate": force * 1e3, **fields.pop("forces", {})}
    return Member(
        global_id="s",
        name="S",
        kind="slab",
        concrete=Concrete(fck_mpa=30),
        steel=Steel(fyk_mpa=500),
        settings=Settings(pull_off_mpa=(2.5,), **(settings or {})),
        punching=(PunchingPoint(forces=forces, **fields),),
    )


def box(x0, y0, x1, y1):
    return ((x0, y0), (x1, y0), (x1, y1), (x0, y1))


def punch(member, layouts=(), options=OPTIONS):
    return check_punching(member, options, layouts)[0]


def strips(product="tfc", **fields):
    return Layout(role="punching", product=PRODUCTS[product], **fields)


def test_published_example():
    # The Concrete Centre, Worked examples to Eurocode 2, 3.4.10
    check = punch(slab(1204.8, area_mm2_m=(2210, 1152), depth_mm=(260, 240)))
    assert (check.demand, check.resistance) == (approx(1.17, rel=0.005), approx(0.61, rel=0.01))


@pytest.mark.parametrize(
    ("fields", "length", "beta", "face"),
    [
        ({}, INTERIOR, 1.15, 1600),
        ({"circular": True}, pi * (400 + 4 * D), 1.15, 400 * pi),
        ({"position": "edge"}, 1200 + 2 * pi * D, 1.4, 1000),
        ({"position": "edge", "size_mm": (300, 600)}, 1200 + 2 * pi * D, 1.4, 1200),
        ({"position": "corner"}, 800 + pi * D, 1.5, 600),
        ({"slab_outline": box(-9e3, -9e3, 700, 9e3)}, 2200 + 2 * pi * D, 1.4, 1000),
        (
            {"slab_outline": box(-9e3, -9e3, 700, 9e3), "moments": (0, 0)},
            2200 + 2 * pi * D,
            1.15,
            1600,
        ),
        (
            {"slab_outline": box(-9e3, -9e3, 500, 9e3), "moments": (0, 0)},
            1800 + 2 * pi * D,
            1.4,
            1000,
        ),
        ({"slab_outline": box(-300, -450, 9e3, 9e3)}, 1150 + pi * D, 1.5, 600),
        ({"slab_outline": box(-9e3, -9e3, 1500, 9e3)}, INTERIOR, 1.15, 1600),
        ({"slab_outline": box(-9e3, -9e3, 0, 9e3)}, 800 + 2 * pi * D, 1.4, 1000),
        ({"openings": (box(-200, -200, 200, 200),)}, INTERIOR, 1.15, 1600),
        ({"openings": (box(1500, -300, 2000, 300),)}, INTERIOR, 1.15, 1600),
    ],
)
def test_perimeters(fields, length, beta, face):
    values = punch(slab(**fields)).values
    assert values["perimeter_mm"] == approx(length)
    assert (values["beta"], values["face_perimeter_mm"]) == (beta, approx(face))


def test_an_opening_hides_the_sector_between_its_tangents():
    opening = (box(1000, -250, 1300, 250),)
    square, round_ = (punch(slab(openings=opening, circular=c)).values for c in (False, True))
    assert square["perimeter_mm"] == approx(INTERIOR - 2 * 600 * 250 / 1000)
    assert round_["perimeter_mm"] == approx(600 * (2 * pi - 2 * atan(0.25)), rel=1e-3)


def test_a_long_opening_counts_as_the_square_of_its_area():
    values = punch(slab(openings=(box(1000, -100, 1800, 100),))).values
    assert values["perimeter_mm"] == approx(INTERIOR - 600 * sqrt(800 * 200) / 1000)


def test_the_slab_frame_does_not_matter():
    here = slab(slab_outline=box(-9e3, -9e3, 700, 9e3))
    there = slab(centre_mm=(5e3, 2e3), slab_outline=box(-4e3, 1300, 14e3, 11e3)[::-1])
    assert punch(there).utilisation == approx(punch(here).utilisation)


def test_moment_raises_beta():
    modulus = 400**2 / 2 + 400**2 + 4 * 400 * D + 16 * D**2 + 2 * pi * D * 400
    assert punch(slab(moments=(150e6, 0))).values["beta"] == approx(1 + 180 * INTERIOR / modulus)
    assert punch(slab(moments=(150e6, 200e6))).values["beta"] == approx(1 + 1.8 * 500 / 1200)
    stated = replace(OPTIONS, factors=Factors(punching_beta=1.05))
    assert punch(slab(moments=(150e6, 0)), options=stated).values["beta"] == 1.05


def test_a_small_column_crushes_the_slab_at_its_face():
    member = slab(330, size_mm=(100, 100), area_mm2_m=(1400, 1400))
    check = punch(member)
    assert check.demand == approx(1.15 * 330e3 / (400 * D))
    assert check.resistance == approx(0.4 * 0.6 * 0.88 * 20)
    assert size_punching(member, OPTIONS) == ()
    assert punching_obstacles(member, OPTIONS)[-1].code == "punching_at_column_face"


def test_crossed_strips_are_held_to_the_equivalent_steel():
    check = punch(slab(), [strips(count=2, width_mm=300)])
    printed = 2 * 2.5 * 1200 * 300 * 0.48 * (0.65 * 1700 / 1.4) / (INTERIOR**2 * 1.15 * D)
    ratio = (0.8 + 600 * 0.48 * 105 / 200 / 1600) / D
    assert check.values["frp_mpa"] == approx(printed)
    assert check.resistance == approx(0.24 * cbrt(100 * ratio * 30))


def test_full_surface_shows_the_printed_value_and_does_not_rest_on_it():
    check = punch(slab(), [strips(width_mm=300, spacing_mm=300)])
    assert check.values["frp_mpa"] == approx(2.5 * 0.48 / 1.15 * 2 * (0.65 * 1700 / 1.4) / 800)
    assert check.resistance == approx(0.24 * cbrt(100 * (0.8 + 0.252) / D * 30))


@pytest.mark.parametrize(("offset", "shown"), [(400, True), (900, False)])
def test_strips_that_fall_on_those_for_bending_are_pointed_out(offset, shown):
    place = {"face": "top", "direction": "x", "start_mm": -2000, "end_mm": 2000}
    bending = replace(strips("lfc", width_mm=100, offsets_mm=(offset,), **place), role="flexure")
    notes = punching_notes(slab(), OPTIONS, [strips(count=2, width_mm=300), bending])
    assert ("punching_strips_overlap" in {note.code for note in notes}) == shown


@pytest.mark.parametrize(
    ("fields", "layout", "code", "note"),
    [
        ({}, {}, "sia-166", "punching_frp_not_counted"),
        ({"column_head": True}, {}, "afgc-2011", "punching_column_head"),
        ({"area_mm2_m": (1500, 1500)}, {}, "afgc-2011", "punching_steel_ratio"),
        ({}, {"start_mm": -900, "end_mm": 900}, "afgc-2011", "punching_strips_short"),
        ({"settings": {"service_temperature_c": 70}}, {}, "afgc-2011", "temperature_too_high"),
    ],
)
def test_frp_out_of_scope_adds_nothing(fields, layout, code, note):
    layouts, options = (strips(count=2, **layout),), Options(codes=(code,))
    member = replace(slab(**fields), installed=layouts)
    assert punch(member, layouts, options).resistance == punch(member, (), options).resistance
    assert note in {each.code for each in punching_notes(member, options, layouts)}


@pytest.mark.parametrize(("force", "position"), [(430, "interior"), (215, "edge"), (115, "corner")])
def test_sized_strips_pass_and_keep_clear_of_the_column(force, position):
    member = slab(force, position=position)
    layouts = size_punching(member, OPTIONS)
    assert not punch(member).passed
    assert punch(member, layouts).passed
    assert complete_punching(member, OPTIONS, layouts) == layouts
    for layout in layouts:
        assert min(map(abs, layout.offsets_mm)) - layout.width_mm / 2 >= 200
        assert layout.anchored == (layout.end_mm == 200)
    assert any(layout.anchored for layout in layouts) == (position != "interior")


def test_no_fewer_strips_of_one_size_pass():
    member, product = slab(430), replace(PRODUCTS["lfc"], sizes_mm=((50.0, 1.2),))
    options = Options(products=(product,))
    first, _ = size_punching(member, options)
    for count, layers in grid(range(2, 16, 2), (1, 2)):
        if count * layers < first.count * first.layers:
            lighter = strips("lfc", count=count, layers=layers, width_mm=50, spacing_mm=55)
            assert not punch(member, [lighter]).passed


def test_no_cure_says_how_far_frp_gets():
    member = slab(650)
    assert size_punching(member, OPTIONS) == ()
    assert [n.code for n in punching_obstacles(member, OPTIONS)] == [
        "check_fails",
        "frp_falls_short",
    ]


def test_the_bare_slab_carries_the_fire_combination_unless_protected():
    layouts, forces = [strips(count=2)], {"accidental": 600e3}
    _, loss = check_punching(slab(forces=forces), OPTIONS, layouts)
    assert (loss.id, loss.resistance) == ("frp_loss", approx(0.3 * cbrt(12)))
    assert (
        len(
            check_punching(
                slab(forces=forces, settings={"fire_protection": True}), OPTIONS, layouts
            )
        )
        == 1
    )


def test_an_unknown_depth_is_not_a_pass():
    check = punch(slab(depth_mm=(0.0, 0.0)))
    assert not check.passed
    assert check.not_run.code == "punching_without_depth"
