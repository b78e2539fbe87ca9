from dataclasses import replace

import numpy as np
import pytest
from shapely import Polygon
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import ElasticMaterial, GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

from renfort.sections.equilibrium import equilibrium, forces
from renfort.sections.model import (
    ConcreteLaw,
    CrossSection,
    Layer,
    Plane,
    Slice,
    gross_properties,
    slices_of,
)
from renfort.sections.ultimate import COMPRESSION, CRUSHING, resistance
from renfort.shapes import circle, flanged, rectangle

RECTANGLE = slices_of(rectangle(300, 500).outline)
C30 = ConcreteLaw(strength=20.0)


def steel(area, depth, **more):
    return Layer(area=area, depth=depth, modulus=200e3, yield_stress=435.0, **more)


def random_batch(count, seed=1):
    rng = np.random.default_rng(seed)
    height, width = rng.uniform(150, 900, count), rng.uniform(150, 500, count)
    flange = rng.uniform(0, 1500, count) * rng.integers(0, 2, count)
    slices = (Slice(0.0, height, width, width), Slice(0.0, 0.2 * height, flange, flange))
    frp = Layer(
        area=rng.uniform(0, 400, count) * rng.integers(0, 2, count),
        depth=height,
        modulus=165e3,
        tension_only=True,
        prestrain=-rng.uniform(0, 0.002, count),
        limit=0.008,
    )
    area = width * height * rng.uniform(0.001, 0.02, (2, count))
    layers = (steel(area[0], 0.9 * height), steel(area[1], 0.1 * height), frp)
    law = ConcreteLaw(strength=rng.uniform(8, 33, count))
    section = CrossSection(slices, law, layers)
    concrete = (width + 0.2 * flange) * height * law.strength
    least, most = -435 * area.sum(axis=0), concrete + 400 * area.sum(axis=0)
    axial = rng.uniform(0.5 * least, 0.98 * most) * rng.integers(0, 2, count)
    return section, axial, rng.choice([-1.0, 1.0], count)


def test_rectangle_matches_the_closed_form():
    # Parabola-rectangle: the block fills 17/21 of x, and acts at 99/238 x from the top.
    x = 1000 * 435 / (17 / 21 * 300 * 20)
    failure = resistance(CrossSection(RECTANGLE, C30, (steel(1000.0, 450.0),)))
    assert failure.moment == pytest.approx(435e3 * (450 - 99 / 238 * x), rel=1e-9)
    assert failure.plane.neutral_depth == pytest.approx(x, rel=1e-9)
    assert failure.governing == CRUSHING


def test_cracked_elastic_matches_the_closed_form():
    ratio = 15 * 1000 / (300 * 450)
    x = 450 * (np.sqrt(ratio**2 + 2 * ratio) - ratio)
    bars = Layer(area=1000.0, depth=450.0, modulus=200e3)
    plane = equilibrium(CrossSection(RECTANGLE, ConcreteLaw(slope=200e3 / 15), (bars,)), 100e6)
    assert plane.layer_stress(bars) == pytest.approx(100e6 / (1000 * (450 - x / 3)), rel=1e-8)


def test_axial_force_beyond_the_capacity_has_no_number():
    section = CrossSection(RECTANGLE, C30, (steel(1000.0, 450.0), steel(1000.0, 50.0)))
    squash = 300 * 500 * 20 + 2000 * 400
    failure = resistance(section, np.outer([-870e3, squash], [0.999999, 1.000001]).ravel())
    assert failure.feasible.tolist() == [True, False, True, False]
    assert failure.governing[2] == COMPRESSION


def test_plain_concrete_resists_no_moment():
    section = CrossSection(RECTANGLE, C30, (steel(0.0, 450.0),))
    assert resistance(section).moment == 0
    assert np.isnan(equilibrium(section, 1e6).curvature)


def test_lam_teng_law_in_its_published_form():
    fc, modulus, slope = 30.0, 26e3, 1500.0
    law = ConcreteLaw(strength=fc, peak_strain=2 * fc / (modulus - slope), slope=slope)
    strain = np.array([0.001, 0.006])
    axial, _ = forces(CrossSection(RECTANGLE, law), Plane(strain, np.zeros(2)))
    rising = modulus * 0.001 - (modulus - slope) ** 2 * 0.001**2 / (4 * fc)
    assert axial / 150e3 == pytest.approx([rising, fc + slope * 0.006])


def test_gross_properties_of_a_triangle_with_a_void():
    void = ((-10, 200), (10, 200), (10, 260), (-10, 260))
    area, depth, inertia = gross_properties(slices_of(((0, 0), (-100, 300), (100, 300)), (void,)))
    assert area == pytest.approx(30_000 - 1200)
    assert depth == pytest.approx((30_000 * 200 - 1200 * 230) / area)
    solid = 200 * 300**3 / 36 + 30_000 * (200 - depth) ** 2
    assert inertia == pytest.approx(solid - 20 * 60**3 / 12 - 1200 * (230 - depth) ** 2)


def test_forces_balance_at_failure_and_below_it():
    section, axial, sign = random_batch(5000)
    failure = resistance(section, axial, sign)
    force, moment = forces(section, failure.plane)
    assert force == pytest.approx(axial, abs=0.1)
    assert moment * sign == pytest.approx(failure.moment, abs=1)
    other = resistance(section, axial, -sign).moment
    share = np.random.default_rng(2).uniform(0.001, 0.999, len(axial))
    wanted = sign * (share * failure.moment - (1 - share) * other)
    force, moment = forces(section, equilibrium(section, wanted, axial))
    assert force == pytest.approx(axial, abs=0.1)
    assert moment == pytest.approx(wanted, abs=100)


def test_a_row_does_not_depend_on_its_batch():
    slices = slices_of(circle(500).outline)
    axial = np.linspace(-2e5, 3e6, 9)
    section = CrossSection(slices, replace(C30, exponent=1.6), (steel(900.0, 440.0),))
    together = resistance(section, axial).moment
    assert [float(resistance(section, force).moment) for force in axial] == together.tolist()
    planes = equilibrium(section, 0.9 * together, axial).curvature
    alone = [
        equilibrium(section, 0.9 * m, n).curvature for m, n in zip(together, axial, strict=True)
    ]
    np.testing.assert_array_equal(alone, planes)


def test_hogging_mirrors_sagging():
    outline = flanged(250, 600, 120, 300, 500).outline
    upright = CrossSection(slices_of(outline), C30, (steel(900.0, 50.0), steel(400.0, 550.0)))
    flipped = slices_of(tuple((x, 600 - y) for x, y in outline))
    mirror = CrossSection(flipped, C30, (steel(900.0, 550.0), steel(400.0, 50.0)))
    assert resistance(upright, 2e5, -1.0).moment == pytest.approx(resistance(mirror, 2e5).moment)


@pytest.mark.parametrize("seed", range(16))
def test_agrees_with_structuralcodes(seed):
    rng = np.random.default_rng(seed)
    width, height = rng.uniform(250, 500), rng.uniform(400, 900)
    box = ((-60, 0.2 * height), (60, 0.2 * height), (40, 0.7 * height), (-40, 0.7 * height))
    outline, voids = [
        (rectangle(width, height).outline, ()),
        (flanged(width, height, 100, 300, 300).outline, ()),
        (((-width, 0), (width, 0), (width / 2, height), (-width / 2, height)), (box,)),
        (circle(height).outline, ()),
    ][seed % 4]
    law = ConcreteLaw(strength=rng.uniform(10, 33))
    if seed % 5 == 4:  # C70/85
        law = ConcreteLaw(strength=46.7, peak_strain=0.0024, exponent=1.45, ultimate_strain=0.0027)
    layers = [steel(rng.uniform(400, 3000), 0.9 * height, limit=0.045), steel(300.0, 0.1 * height)]
    if seed % 3:
        strip = Layer(area=rng.uniform(60, 400), depth=height, modulus=165e3, tension_only=True)
        layers.append(replace(strip, prestrain=-rng.uniform(0, 0.0015), limit=0.0085))
    axial = rng.uniform(-1e5, 8e5) * (seed >= 6)
    ours = resistance(CrossSection(slices_of(outline, voids), law, tuple(layers), 0.0), axial)
    theirs = oracle(outline, voids, law, layers).calculate_bending_strength(n=-axial, tol=1e-3)
    assert ours.moment == pytest.approx(-theirs.m_y, rel=1e-3)


def oracle(outline, voids, law, layers):
    curve = ParabolaRectangle(law.strength, -law.peak_strain, -law.ultimate_strain, law.exponent)
    rings = [[(x, -y) for x, y in ring] for ring in (outline, *voids)]
    geometry = SurfaceGeometry(Polygon(rings[0], rings[1:]), GenericMaterial(2400, curve), True)
    for layer in layers:
        if layer.tension_only:
            material = ElasticMaterial(
                layer.modulus, 1600, initial_strain=layer.prestrain, ultimate_strain=layer.limit
            )
        else:
            material = GenericMaterial(7850, ElasticPlastic(200e3, 435.0, eps_su=0.045))
        diameter = np.sqrt(4 * layer.area / np.pi)
        geometry = add_reinforcement(geometry, (0, -layer.depth), diameter, material)
    if law.exponent == 2:
        return BeamSection(geometry).section_calculator
    return BeamSection(geometry, integrator="fiber", mesh_size=5e-5).section_calculator


def elastic_batch(count):
    """Tapered tees, with FRP that is slack, taut or prestressed, bent either way."""
    section, axial, sign = random_batch(count)
    (web, flange), (*bars, frp) = section.slices, section.layers
    rng = np.random.default_rng(2)
    layers = (
        *(replace(each, yield_stress=np.inf) for each in bars),
        replace(frp, prestrain=rng.uniform(-0.002, 0.002, count)),
    )
    slices = (replace(web, bottom_width=0.6 * web.top_width), flange)
    moment = sign * web.top_width * web.bottom**2 * rng.uniform(0, 2, count)
    moment *= rng.random(count) > 0.2
    return CrossSection(slices, ConcreteLaw(slope=200e3 / 15), layers), moment, 0.3 * axial


def test_cracked_elastic_planes_balance_when_summed_fibre_by_fibre():
    section, moment, axial = elastic_batch(400)
    plane, centroid = equilibrium(section, moment, axial), gross_properties(section.slices)[1]
    share = (np.arange(4000)[:, None] + 0.5) / 4000
    parts = [(-each.area * plane.layer_stress(each), each.depth) for each in section.layers]
    for part in section.slices:
        depth, height = part.top + share * (part.bottom - part.top), part.bottom - part.top
        width = part.top_width + share * (part.bottom_width - part.top_width)
        stress = section.concrete.slope * np.maximum(plane.strain(depth), 0.0)
        parts += zip(stress * width * height / 4000, depth, strict=True)
    assert sum(force for force, _ in parts) == pytest.approx(axial, abs=50)
    assert sum(force * (centroid - y) for force, y in parts) == pytest.approx(moment, abs=2e4)


def test_a_cracked_elastic_row_does_not_depend_on_its_batch():
    bars = Layer(area=1000.0, depth=450.0, modulus=200e3)
    frp = Layer(area=200.0, depth=500.0, modulus=165e3, tension_only=True, prestrain=-5e-4)
    section = CrossSection(slices_of(circle(500).outline), ConcreteLaw(slope=13e3), (bars, frp))
    moments = np.linspace(-20e6, 120e6, 8)
    alone = [float(equilibrium(section, moment, 2e5).curvature) for moment in moments]
    assert equilibrium(section, moments, 2e5).curvature.tolist() == alone


def test_cracked_concrete_with_no_bars_carries_no_moment():
    section = CrossSection(
        RECTANGLE, ConcreteLaw(slope=13e3), (Layer(area=0.0, depth=450.0, modulus=200e3),)
    )
    np.testing.assert_array_equal(equilibrium(section, np.array([0.0, 1e6])).curvature, [0, np.nan])


def test_like_sections_scattered_in_a_batch_each_get_their_own_resistance():
    area = np.random.default_rng(3).choice([500.0, 1000.0, 1000.001, 1500.0], 2000)
    x = area * 435 / (17 / 21 * 300 * 20)
    failure = resistance(CrossSection(RECTANGLE, C30, (steel(area, 450.0),)))
    assert failure.moment == pytest.approx(area * 435 * (450 - 99 / 238 * x), rel=1e-8)


def test_one_layer_in_the_middle_of_a_tie_takes_the_whole_force():
    area = np.linspace(300.0, 900.0, 200)
    bars = Layer(area=area, depth=250.0, modulus=200e3)
    plane = equilibrium(CrossSection(RECTANGLE, ConcreteLaw(slope=13e3), (bars,)), 0.0, -123_456.7)
    assert plane.layer_stress(bars) == pytest.approx(123_456.7 / area, rel=1e-8)
