"""N-M diagrams against structuralcodes, and against the section solver."""

from dataclasses import replace
from math import hypot, inf, pi, sqrt

import numpy as np
import pytest
from pytest import approx
from shapely import Polygon
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

from renfort.columns.cuts import Rod, cut, surface_of
from renfort.columns.interaction import Loads
from renfort.rules.ec2.materials import concrete_law
from renfort.sections.model import ConcreteLaw, Layer
from renfort.sections.ultimate import resistance
from renfort.shapes import Section, circle, rectangle
from tests.columns.builders import eight_bars

FYD = 500 / 1.15


def rods_of(bars):
    return tuple(Rod(b.area_mm2, b.offset_mm, b.depth_mm, b.diameter_mm) for b in bars)


def oracle(section, rods, fcd):
    """With its origin at the centroid."""
    shape = Polygon([(x, -y) for x, y in section.outline])
    x0, y0 = shape.centroid.coords[0]
    shape = Polygon([(x - x0, y - y0) for x, y in shape.exterior.coords])
    geometry = SurfaceGeometry(shape, GenericMaterial(2400, ParabolaRectangle(fcd)), True)
    steel = GenericMaterial(7850, ElasticPlastic(200e3, FYD, eps_su=0.5))
    for rod in rods:
        place = (rod.offset - x0, -rod.depth - y0)
        geometry = add_reinforcement(geometry, place, sqrt(4 * rod.area / pi), steel)
    return BeamSection(geometry).section_calculator


@pytest.mark.parametrize("seed", range(6))
def test_points_agree_with_structuralcodes(seed):
    rng = np.random.default_rng(seed)
    width, height, fcd = rng.uniform(250, 500), rng.uniform(300, 700), rng.uniform(10, 33)
    section = circle(height) if seed == 5 else rectangle(width, height)
    rods = rods_of(eight_bars(section, rng.choice([12, 16, 25])))
    rods = (rods[0]._replace(area=3 * rods[0].area), *rods[1:]) if seed % 2 else rods
    ours = surface_of(cut(section, rods), ConcreteLaw(strength=fcd), 200e3, FYD)
    theirs = oracle(section, rods, fcd)
    # structuralcodes has no pivot C, so the points keep the neutral axis within the section.
    for line, angle in enumerate((0, pi, pi / 2, -pi / 2)):
        for axial in rng.uniform(0.5 * ours.tension, 0.7 * ours.compression, 2):
            found = theirs.calculate_bending_strength(theta=angle, n=-axial, tol=1.0)
            expected = abs(found.m_z if line > 1 else found.m_y)
            assert ours.sides[line].at(axial) == approx(expected, rel=0.005)


@pytest.mark.parametrize(
    "law",
    [
        concrete_law(30, 20.0),
        concrete_law(80, 53.3),
        ConcreteLaw(
            strength=20, peak_strain=0.0025, slope=900, ultimate_strain=0.008, uniform_strain=0.008
        ),
    ],
)
@pytest.mark.parametrize("limit", [inf, 0.01])
def test_chords_follow_the_solved_diagram_and_lie_inside_a_convex_one(law, limit):
    section = rectangle(300, 500)
    of = cut(section, rods_of(eight_bars(section, 20)))
    strip = Layer(area=240.0, depth=500.0, modulus=165e3, tension_only=True, limit=0.006)
    for laminates in ((), (strip,)):
        surface = surface_of(of, law, 200e3, FYD, limit, laminates)
        axial = np.linspace(0.8 * surface.tension, 0.97 * surface.compression, 150)
        solved = resistance(of.views[0].section(law, 200e3, FYD, limit, laminates), axial).moment
        share = surface.sides[0].at(axial) / solved
        assert share == approx(1, abs=0.005)
        assert law.slope or share.max() < 1.0005


def test_the_tips_are_the_closed_forms():
    section = rectangle(400, 400)
    surface = surface_of(
        cut(section, rods_of(eight_bars(section))), ConcreteLaw(strength=20), 200e3, FYD
    )
    assert surface.compression == approx(160e3 * 20 + 512 * pi * 400, rel=1e-6)
    assert surface.tension == approx(-512 * pi * FYD, rel=1e-6)


def test_an_l_section_is_not_overrated_in_any_direction():
    outline = ((-250, 0), (250, 0), (250, 200), (-50, 200), (-50, 500), (-250, 500))
    section = Section(shape="polygon", width_mm=500, height_mm=500, outline=outline)
    places = ((-210, 40), (210, 40), (210, 160), (-90, 160), (-90, 460), (-210, 460))
    rods = tuple(Rod(314.0, x, y, 20.0) for x, y in places)
    of, theirs = cut(section, rods), oracle(section, rods, 20.0)
    surface = surface_of(of, ConcreteLaw(strength=20.0), 200e3, FYD)
    ratios = []
    for angle in np.linspace(0, 2 * pi, 36, endpoint=False):
        found = theirs.calculate_bending_strength(theta=angle, n=-8e5, tol=1.0)
        major, minor = of.turn @ (-found.m_y, -found.m_z)
        assert hypot(major, minor) == approx(hypot(found.m_y, found.m_z))
        lines = np.maximum([[major], [-major], [minor], [-minor]], 0)
        ratios.append(surface.moment_ratio(Loads(np.array([8e5]), lines, np.array([False])))[0])
    assert min(ratios) > 0.99


def test_usage_and_the_recorded_resistance_agree_on_pass_and_fail():
    section, rng = rectangle(300, 500), np.random.default_rng(1)
    surface = surface_of(
        cut(section, rods_of(eight_bars(section))), ConcreteLaw(strength=20), 200e3, FYD
    )
    axial = rng.uniform(1.2 * surface.tension, 1.2 * surface.compression, 400)
    moment = np.repeat(rng.uniform(0, 1.5e8, (2, 400)) * rng.uniform(0.1, 1, 400), 2, axis=0)
    loads = Loads(axial, moment, np.zeros(400, dtype=bool))
    usage, axial_leads = surface.usage(loads)
    assert 50 < (usage <= 1).sum() < 350
    assert ((usage <= 1) == (surface.moment_ratio(loads) <= 1)).all()
    for row in np.flatnonzero(axial_leads):
        load = loads.row(row)
        scale = surface.axial_resistance(load) / abs(axial[row])
        assert (scale >= 1) == (usage[row] <= 1)
        at_limit = replace(load, axial=load.axial * scale, moment=load.moment * scale)
        assert surface.moment_ratio(at_limit) == approx(1, abs=2e-3)
