"""Members with tendons, against closed forms and structuralcodes."""

from dataclasses import replace
from math import sqrt

import numpy as np
import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004
from structuralcodes.geometry import RectangularGeometry, add_reinforcement
from structuralcodes.materials.basic import ElasticMaterial, ElasticPlasticMaterial, GenericMaterial
from structuralcodes.materials.constitutive_laws import ParabolaRectangle
from structuralcodes.sections import BeamSection

from renfort.member import Bearing, Run, Span
from tests.notes import codes
from tests.prestress.samples import (
    AREA,
    BARS,
    FORCE,
    INERTIA,
    MODULUS,
    SECTION,
    SERVICE,
    assess,
    girder,
    prestressed,
    tendon,
    worst,
)
from tests.rules.members import LINKS, alone, built_in, ids, one_way_slab, states, strips

FCTM = 0.3 * 40 ** (2 / 3)
CODES = ("afgc-2011", "sia-166", "sp-c-laminate", "v2c")
DRAPED = {"end_depth_mm": 300.0}


def oracle(area, frp):
    concrete = GenericMaterial(2400, ParabolaRectangle(40 / 1.5))
    geometry = RectangularGeometry(300, 600, concrete, concrete=True)
    bar = ElasticPlasticMaterial(200e3, 500 / 1.15, 7850, eps_su=1.0)
    strand = ElasticPlasticMaterial(
        195e3, 1600 / 1.15, 7850, eps_su=1.0, initial_strain=1100 / 195e3
    )
    layers = [*((each.area_mm2, each.depth_mm, bar) for each in BARS), (area, 480, strand)]
    if frp:
        mm2, strain = frp
        strip = ElasticMaterial(170e3, 1600, initial_strain=strain, ultimate_strain=0.0085)
        layers.append((mm2, 600, strip))
    for mm2, depth, material in layers:
        geometry = add_reinforcement(geometry, (0, 300 - depth), sqrt(4 * mm2 / np.pi), material)
    return -BeamSection(geometry).section_calculator.calculate_bending_strength(tol=1e-3).m_y / 1e6


@pytest.mark.parametrize(("area", "count"), [(300, 0), (1500, 0), (300, 1), (600, 2), (1200, 2)])
def test_resistance_agrees_with_structuralcodes(area, count):
    run = alone(SECTION, BARS, 300, shares={"bonding": 0.3})
    installed = strips(count, 100, 1.2) if count else ()
    verdict = assess(prestressed(run, tendon(area_mm2=area), installed=installed))
    found = worst(verdict, "flexure", "strengthened" if count else "existing")
    frp = count and (120 * count, -found.values["initial_strain"])
    assert found.resistance == approx(oracle(area, frp), rel=0.005)


def test_an_unbonded_tendon_keeps_its_force():
    verdict = assess(prestressed(alone(SECTION, (), 200), tendon(bond="unbonded")))
    x = FORCE / (17 / 21 * 300 * 40 / 1.5)
    assert worst(verdict, "flexure").resistance == approx(FORCE * (480 - 99 / 238 * x) / 1e6, 1e-3)


def test_corrosion_takes_from_the_tendons_too():
    whole, rusty = (assess(girder(300, settings={"corrosion_loss": loss})) for loss in (0.0, 0.2))
    assert worst(rusty, "decompression").resistance == approx(
        0.8 * worst(whole, "decompression").resistance
    )


def test_decompression_of_the_concrete_round_the_duct():
    found = worst(assess(girder(400)), "decompression")
    fibre = 180 + 15 + 50
    assert found.demand == approx(0.45 * 400)
    assert found.resistance == approx(FORCE * (180 + INERTIA / AREA / fibre) / 1e6)


@pytest.mark.parametrize(
    ("code", "exposure", "share"),
    [
        ("afgc-2011", "sheltered", None),
        ("afgc-2011", "exposed", 0.45),
        ("afgc-2011", "severe", 0.5),
        ("sp-c-laminate", "sheltered", 0.45),
    ],
)
def test_exposure_sets_the_load_for_decompression(code, exposure, share):
    verdict = assess(girder(400, settings={"exposure": exposure}), code)
    demands = [each.demand for each in verdict.checks if each.id == "decompression"]
    assert demands == ([approx(400 * share)] if share else [])


def test_passive_frp_does_not_cure_decompression():
    verdict = assess(girder(400, shares=SERVICE | {"quasi_permanent": 0.6}))
    assert verdict.status == "inadequate"
    assert "Decompression" in verdict.reasons[0].en


def test_an_uncracked_tendon_gains_what_the_concrete_gives_back():
    found = worst(assess(girder(250)), "tendon_stress")
    gain = 195e3 / (22e3 * 4.8**0.3) * (0.7 - 0.3) * 250e6 * 180 / INERTIA
    assert (found.demand, found.resistance) == (approx(1100 + gain), approx(0.8 * 1860))


def test_a_tendon_near_its_limit_fails_once_the_section_cracks():
    verdict = assess(girder(480, tendon(stress_mpa=1400.0), shares={"characteristic": 0.8}))
    assert worst(verdict, "tendon_stress").utilisation > 1


def test_prestress_crushes_the_soffit_where_no_load_relieves_it():
    verdict = assess(
        girder(200, tendon(area_mm2=1200.0), steel=(BARS[0], replace(BARS[1], area_mm2=2e3)))
    )
    assert worst(verdict, "concrete_stress").demand >= 2 * FORCE * (1 / AREA + 180 / MODULUS) - 1e-6
    assert verdict.status == "inadequate"


def test_a_draped_tendon_carries_shear():
    one = girder(400, tendon(**DRAPED), force_source="member_file")
    verdict = assess(one)
    (diagram,) = (each for each in verdict.diagrams if each.kind == "shear")
    slope = 4 * 180 / 10_000
    assert diagram.curves[0].y[0] == approx(160 - 660 * slope / sqrt(1 + slope**2), abs=0.01)
    assert verdict.envelope.shear_max_kn == approx(160)


@pytest.mark.parametrize(("knm", "cracked"), [(0, False), (330, True)])
def test_a_web_without_stirrups_agrees_with_structuralcodes(knm, cracked):
    x = np.array([4000.0, 5000.0])
    span = Span(start=Bearing(position_mm=0.0), end=Bearing(position_mm=9000.0))
    forces = states(np.full(2, knm * 1e6), np.full(2, 100e3))
    run = Run(section=SECTION, spans=(span,), position_mm=x, forces=forces)
    found = worst(assess(prestressed(run, tendon(depth_mm=380.0))), "shear")
    if cracked:
        expected = ec2_2004.VRdc(40, 380, 600, 300, FORCE, AREA, 40 / 1.5)
    else:
        fctd = 0.7 * FCTM / 1.5
        expected = ec2_2004.VRdc_prin_stress(INERTIA, 300, 300 * 600**2 / 8, fctd, FORCE, AREA)
        expected = min(expected, 0.5 * 300 * 380 * 0.6 * (1 - 40 / 250) * 40 / 1.5)
    assert found.resistance == approx(expected / 1e3, rel=1e-3)


def test_a_duct_narrows_the_web():
    found = worst(assess(girder(400, tendon(duct_mm=80.0))), "shear")
    assert found.values["web_width_mm"] == approx(300 - 40)


def test_a_strand_holds_only_what_its_bond_anchors_in_cracked_concrete():
    def resistance(bond):
        x = np.array([900.0, 901.0])
        span = Span(start=Bearing(position_mm=0.0), end=Bearing(position_mm=9000.0))
        run = Run(section=SECTION, spans=(span,), position_mm=x, forces=states(np.full(2, 250e6)))
        return worst(assess(prestressed(run, tendon(bond=bond))), "flexure")

    # EN 1992-1-1 (8.15), (8.16) and (8.18), for 15.7 mm at 0.75 f_pk and 0.7 of the strength.
    length = 1.2 * 1.25 * 0.19 * 15.7 * 1395 / (3.2 * 0.7 * 0.7 * FCTM / 1.5)
    assert resistance("pretensioned").values["steel_force_kn"] == approx(660 * 900 / length, 2e-3)
    assert resistance("grouted").values["steel_force_kn"] == approx(600 * 1.6 / 1.15)


@pytest.mark.parametrize("code", CODES)
def test_sized_strips_are_anchored_behind_the_last_crack_and_pass_when_stated(code):
    shares = SERVICE | {"characteristic": 0.58, "quasi_permanent": 0.38, "accidental": 0.4}
    one = girder(475, tendon(**DRAPED), shares=shares, settings={"prestress_class": 2})
    verdict = assess(one, code)
    assert verdict.status == "strengthen", verdict.reasons
    (layout,) = (each for each in verdict.strengthening if each.role == "flexure")
    x = layout.start_mm / 10_000
    eccentricity = 4 * 180 * x * (1 - x)
    cracking = FORCE * (eccentricity + MODULUS / AREA) + 0.7 * FCTM * MODULUS
    assert 4 * 475e6 * x * (1 - x) < cracking
    assert assess(replace(one, installed=verdict.strengthening), code).status == "adequate"


def test_a_strip_that_ends_among_the_cracks_fails():
    installed = strips(2, 100, 1.2, start_mm=2500.0, end_mm=7500.0)
    verdict = assess(girder(430, installed=installed))
    found = worst(verdict, "last_crack", "strengthened")
    assert found.resistance == approx((FORCE * 280 + 0.7 * FCTM * MODULUS) / 1e6)
    assert found.utilisation > 1 and verdict.status == "inadequate"


@pytest.mark.parametrize(
    ("grade", "check", "fibre", "tension"),
    [(1, "decompression", 300, 0.0), (2, "concrete_tension", 245, 3.0)],
)
def test_bpel_classes(grade, check, fibre, tension):
    verdict = assess(girder(300, settings={"prestress_class": grade}), "v2c")
    limit = FORCE * 180 + (FORCE / AREA + tension) * INERTIA / fibre
    limit = min(limit, FORCE * 280 + 1.5 * tension * MODULUS)
    assert (worst(verdict, check).demand, worst(verdict, check).resistance) == approx(
        (210, limit / 1e6)
    )


def test_strips_move_a_section_to_the_next_bpel_class():
    installed = strips(2, 80, 1.2, "cfk-150-2000")
    verdict = assess(girder(400, settings={"prestress_class": 2}, installed=installed), "v2c")
    assert "tendon_stress" not in ids(verdict)
    assert worst(verdict, "tendon_stress", "strengthened").resistance in (approx(186), approx(100))


def test_v2c_needs_the_class():
    verdict = assess(girder(300), "v2c")
    assert (verdict.status, codes(verdict.reasons)) == ("not_assessed", {"prestress_class_unknown"})


def two_spans(*tendons):
    half = np.linspace(0, 10_000, 21)
    moment, shear = 10 * half * (7500 - half) / 2, 10 * (3750 - half)
    a, c = Bearing(position_mm=0.0), Bearing(position_mm=20_000.0)
    b = Bearing(position_mm=10_000.0, kind="continuous")
    run = Run(
        section=SECTION,
        bars=BARS,
        stirrups=LINKS,
        spans=(Span(start=a, end=b), Span(start=b, end=c)),
        position_mm=np.append(half, half + 10_000),
        forces=states(np.append(moment, moment[::-1]), np.append(shear, -shear[::-1]), SERVICE),
    )
    return assess(prestressed(run, *tendons))


@pytest.mark.parametrize(
    ("profile", "knm"),
    [
        ({"depth_mm": 400.0}, 1.5 * 66),  # straight: 1.5 P e
        (DRAPED, 660 * 0.18),  # a parabola between the centroids: P f
        (DRAPED | {"depth_mm": 400.0, "support_depth_mm": 100.0}, 0.0),  # concordant
    ],
)
def test_secondary_moments_of_two_spans(profile, knm):
    verdict = two_spans(tendon(**profile))
    (note,) = (each for each in verdict.assumptions if each.code == "secondary_moments_counted")
    assert float(note.en.split("up to ")[1].split()[0]) == approx(knm, abs=0.06)
    found = worst(verdict, "flexure")
    x = min(found.position_mm, 20_000 - found.position_mm)
    expected = 10 * x * (7500 - x) / 2e6 + knm * x / 10_000
    assert found.values["moment_knm"] == approx(abs(expected), abs=0.1)


@pytest.mark.parametrize("kind", ["restrained", "continuous"])
def test_a_restrained_member_needs_its_secondary_moments(kind):
    run = built_in(SECTION, BARS, 10_000, 12.0, kind, SERVICE)
    for stated in ((), (1.0, 2.0, 3.0)):
        verdict = assess(prestressed(run, tendon(secondary_moments_knm=stated)))
        assert (verdict.status, codes(verdict.reasons)) == (
            "not_assessed",
            {"secondary_moments_unknown"},
        )
    stated = assess(prestressed(run, tendon(secondary_moments_knm=(118.8, 118.8))))
    assert worst(stated, "decompression").demand == approx(0.45 * 50 + 118.8)
    assert assess(prestressed(run, tendon(depth_mm=300.0))).status != "not_assessed"


def test_a_slab_has_tendons_only_along_their_direction():
    def resistance(*tendons):
        one = one_way_slab([30])
        one = replace(one, runs=tuple(replace(run, tendons=tendons) for run in one.runs))
        return worst(assess(one), "flexure").resistance

    along, across = (tendon(area_mm2=300.0, depth_mm=150.0, direction=way) for way in "xy")
    assert resistance(across) == approx(resistance())
    assert resistance(along) > 2 * resistance()


def test_jacks_can_crack_the_top_of_a_prestressed_beam():
    heavy, installed = tendon(area_mm2=1000.0, depth_mm=520.0, **DRAPED), strips(1, 100, 1.2)
    verdict = assess(girder(400, heavy, installed=installed, settings={"jacked_share": 1.0}))
    found = worst(verdict, "camber_cracking", "strengthened")
    assert found.demand == approx(1100 * (0.22 - 0.1))
    assert found.utilisation > 1
