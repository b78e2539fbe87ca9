"""Shapes and quantities against dimensions worked out from the layouts."""

from dataclasses import replace
from math import hypot, pi, sqrt

import numpy as np
import pytest
from pytest import approx

from renfort.frp_shapes import solids
from renfort.layout import Layout
from renfort.member import Bearing, Member, Run, Span
from renfort.quantities import cut, cutting_list, total
from renfort.shapes import Frame, Section, flanged, rectangle
from tests.writing import samples
from tests.writing.samples import JACKET, STRIPS, U_WRAPS, bounds, volume

BEAM = replace(samples.BEAM, frame=Frame())
SQUARE = replace(BEAM, kind="column", section=rectangle(400, 400), length_mm=3000)


@pytest.mark.parametrize(
    ("host", "layout", "box", "size"),
    [
        (BEAM, STRIPS, [200, -110, -502.4, 5200, 110, -500], 2 * 80 * 2.4 * 5000),
        (samples.BEAM, STRIPS, [9890, 2200, 2497.6, 10110, 7200, 2500], 2 * 80 * 2.4 * 5000),
        (samples.SLAB, samples.SLAB_STRIPS, [960, 200, 3200, 1540, 5200, 3201.2], 960_000),
        (
            BEAM,
            replace(STRIPS, mounting="slotted", width_mm=15, layers=1),
            [200, -70.6, -499, 5200, 70.6, -484],
            2 * 15 * 1.2 * 5000,
        ),
        (BEAM, U_WRAPS, [100, -150.5, -500.5, 950, 150.5, -150], 400 * 0.5 * (700 + 301)),
        (BEAM, replace(U_WRAPS, scheme="sides"), [100, -150.5, -500, 950, 150.5, -150], 140_000),
        (SQUARE, JACKET, [0, -201.5, -401.5, 3000, 201.5, 1.5], (403**2 - 400**2) * 3000),
        (
            replace(BEAM, section=flanged(300, 500, 200, 600, 0)),
            U_WRAPS,  # stops under the flange, on the web
            [100, 149.5, -500.5, 950, 450.5, -200],
            400 * 0.5 * (600 + 301),
        ),
    ],
)
def test_pieces_lie_on_the_concrete_with_their_true_size(host, layout, box, size):
    found = solids(host, layout)
    assert bounds(*found) == approx(box)
    assert volume(*found) == approx(size)


def test_a_round_jacket_is_a_tube():
    assert volume(*solids(samples.COLUMN, JACKET)) == approx(pi * 401.5 * 1.5 * 3000, rel=2e-3)


def test_a_wrap_follows_sloping_sides():
    outline = ((-250, 0), (250, 0), (100, 500), (-100, 500))
    taper = Section(shape="polygon", width_mm=500, height_mm=500, outline=outline)
    piece = cut(replace(BEAM, section=taper), U_WRAPS)
    assert piece.piece_length_mm == approx(200 + 2 * hypot(350, 105))


def test_top_strips_lie_on_the_slab_that_a_beam_carries():
    span = Span(start=Bearing(position_mm=0), end=Bearing(position_mm=5400), flange_rise_mm=180)
    run = Run(section=BEAM.section, spans=(span,), position_mm=np.zeros(1), forces={})
    member = Member(global_id="", name="", kind="beam", runs=(run,))
    assert bounds(*solids(BEAM, replace(STRIPS, face="top"), member))[2] == approx(180)


def test_inclined_bands_rise_towards_the_support():
    layout = replace(U_WRAPS, scheme="sides", angle_deg=45, count=1)
    x, _, z = solids(BEAM, layout)[0].vertices.T
    assert x[z > -200].mean() - x[z < -400].mean() == approx(-350)
    assert cut(BEAM, layout).piece_length_mm == approx(350 * sqrt(2))


def test_a_helix_is_one_piece_that_stays_on_its_column():
    layout = replace(JACKET, helix=True, width_mm=100, layers=1)
    low, *_, high, _, _ = bounds(*solids(SQUARE, layout))
    assert 0 <= low < high <= 3000
    piece = cut(SQUARE, layout)
    assert (piece.pieces, piece.piece_length_mm) == (1, approx(10 * hypot(1600, 300) + 150))


def test_a_layout_with_no_size_has_no_shape():
    assert solids(BEAM, Layout(role="flexure", product=samples.LAMINATE)) == []


def test_quantities_of_strips():
    piece = cut(BEAM, STRIPS)
    assert (piece.pieces, piece.piece_length_mm, piece.anchors) == (4, 5000, 0)
    assert (piece.area_m2, piece.bonded_area_m2) == approx((1.6, 0.8))
    assert (piece.adhesive_kg, piece.cost) == approx((6.4, 1.6 * 300 + 6.4 * 20))


def test_a_jacket_is_cut_round_its_corners_with_the_lap():
    piece = cut(SQUARE, replace(JACKET, corner_radius_mm=35))
    assert (piece.pieces, piece.piece_length_mm) == (30, approx(4 * 330 + 2 * pi * 35 + 150))


def test_the_last_band_of_a_jacket_laps_over_its_neighbour():
    piece = cut(SQUARE, replace(JACKET, end_mm=2750))
    assert (piece.pieces, piece.bonded_area_m2) == (30, approx(1.6 * 2.75))


def test_every_free_end_has_an_anchor():
    assert cut(BEAM, U_WRAPS).anchors == 8
    assert cut(BEAM, replace(U_WRAPS, scheme="sides")).anchors == 16
    assert cut(BEAM, replace(U_WRAPS, scheme="closed")).anchors == 0


def test_a_total_with_an_unknown_term_is_unknown():
    sums = total([cut(BEAM, STRIPS), cut(BEAM, U_WRAPS)])
    assert (sums.elements, sums.adhesive_kg, sums.cost) == (1, None, None)


def test_frp_already_in_place_is_not_ordered():
    verdict = replace(samples.cured(BEAM, STRIPS), installed=True, status="adequate")
    assert cutting_list(samples.assessment((BEAM, verdict))) == []
