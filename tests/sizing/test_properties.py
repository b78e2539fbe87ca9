"""Seeded properties of checking and sizing, on random beams and slabs."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

from renfort.reinforcement import Stirrups
from renfort.shapes import flanged, rectangle
from renfort.verdict import assess_members
from tests.rules.members import (
    PRODUCTS,
    bars,
    built_in,
    member,
    one_way_slab,
    options,
    simple,
    strips,
)  # fmt: skip


def random_member(seed, scale=1.0, shapes=4, link=6):
    rng = np.random.default_rng(seed)
    width, height = rng.choice([250, 300, 400]), rng.choice([400, 500, 650])
    length, number = 100.0 * rng.integers(45, 80), int(rng.integers(3, 6))
    shares = {"characteristic": 0.7, "quasi_permanent": 0.45, "accidental": 0.5}
    shares["bonding"] = rng.uniform(0.15, 0.45)
    steel = (bars(number, 16, height - 45), bars(3, 16, 45))
    links = (Stirrups(diameter_mm=link, spacing_mm=rng.choice([120, 200, 300])),)
    overload = scale * rng.uniform(1.0, 1.6)
    knm = overload * number * 201 * 435 * 0.9 * (height - 45) / 1e6
    slab = {"flange_mm": (500.0, 500.0), "flange_thickness_mm": 150.0}
    match seed % shapes:
        case 0:
            run = simple(rectangle(width, height), steel, length, knm, shares, links, 200)
        case 1:
            cut = (*steel, bars(1, 16, height - 45, start_mm=0.25 * length, end_mm=0.8 * length))
            run = simple(flanged(width, height, 120, 400, 0), cut, length, knm, shares, links)
        case 2:
            kind, load = (
                str(rng.choice(["continuous", "restrained"])),
                14e6 * knm * 3 / number / length**2,
            )
            run = built_in(
                rectangle(width, height), steel, length, load, kind, shares, 300.0, links, **slab
            )
        case _:
            return one_way_slab(32 * overload * rng.uniform(0.6, 1.1, 4), shares, 4500.0)
    return member(run)


def test_a_sized_layout_passes_when_given_back():
    members = [random_member(seed) for seed in range(80)]
    pairs = zip(members, assess_members(members, options()), strict=True)
    sized = [(each, verdict) for each, verdict in pairs if verdict.status == "strengthen"]
    assert len(sized) > 60
    given = [replace(each, installed=verdict.strengthening) for each, verdict in sized]
    for (_, verdict), again in zip(sized, assess_members(given, options()), strict=True):
        assert again.status == "adequate"
        assert again.utilisation("strengthened") == verdict.utilisation("strengthened")


@pytest.mark.parametrize("seed", range(6))
def test_no_cheaper_layout_passes(seed):
    catalogue = [
        replace(PRODUCTS["lfc"], price_m2=400.0, sizes_mm=((50.0, 1.2), (80.0, 1.2)), max_layers=1),
        replace(PRODUCTS["tfc"], price_m2=130.0, sizes_mm=((150.0, 0.48),), max_layers=3),
    ]
    (run,) = random_member(seed, 1.1, shapes=1, link=10).runs
    beam, length = member(run, settings={"cover_mm": 30.0}), run.spans[0].end.position_mm

    def cost(layout):
        area = layout.count * layout.layers * layout.width_mm * (layout.end_mm - layout.start_mm)
        return area * layout.product.price_m2

    (verdict,) = assess_members([beam], options(catalogue))
    best = cost(verdict.strengthening[0]) if verdict.status == "strengthen" else np.inf
    cheaper = []
    for item, count, start in product(catalogue, range(1, 7), np.arange(150, length / 2 - 499, 50)):
        for (width, thickness), layers in product(item.sizes_mm, range(1, item.max_layers + 1)):
            edge = 10 if item.form == "fabric" else 30
            ends = {"start_mm": float(start), "end_mm": float(length - start), "layers": layers}
            (layout,) = strips(count, width, thickness, item, **ends)
            fits = count * (width + 5) - 5 + 2 * edge <= run.section.width_mm
            if fits and cost(layout) < 0.999 * best:
                cheaper.append(replace(beam, installed=(layout,)))
    assert cheaper
    assert {each.status for each in assess_members(cheaper, options())} == {"inadequate"}


@pytest.mark.parametrize("with_frp", [False, True])
def test_scaling_the_actions_up_never_turns_a_failure_into_a_pass(with_frp):
    seeds, scales = range(16), np.linspace(0.6, 1.5, 10)
    sized = assess_members([random_member(seed) for seed in seeds], options())
    members = [
        replace(random_member(seed, scale), installed=verdict.strengthening * with_frp)
        for seed, verdict in zip(seeds, sized, strict=True)
        for scale in scales
    ]
    verdicts = assess_members(members, replace(options(), products=()))
    passes = np.array([each.status == "adequate" for each in verdicts]).reshape(len(seeds), -1)
    assert passes.any() and not passes.all()
    assert (np.diff(passes.astype(int), axis=1) <= 0).all()


def upside_down(beam):
    (run,) = beam.runs
    forces = {state: replace(each, moment=-each.moment) for state, each in run.forces.items()}
    steel = tuple(replace(bar, depth_mm=run.section.height_mm - bar.depth_mm) for bar in run.bars)
    return replace(beam, runs=(replace(run, bars=steel, forces=forces),))


def assert_hogging_mirrors_sagging(beams, chosen):
    sagging = assess_members(beams, chosen)
    hogging = assess_members([upside_down(beam) for beam in beams], chosen)
    assert any(each.strengthening for each in sagging)
    for one, other in zip(sagging, hogging, strict=True):
        assert one.status == other.status
        assert {c.id: c.utilisation for c in other.checks} == approx(
            {c.id: c.utilisation for c in one.checks}
        )
        flipped = [replace(each, face=each.face and "bottom") for each in other.strengthening]
        assert flipped == list(one.strengthening)


def test_hogging_mirrors_sagging():
    beams = [random_member(seed, shapes=1, link=10) for seed in range(12)]
    assert_hogging_mirrors_sagging(beams, options())


def test_forces_balance_in_every_record_of_bending():
    verdicts = assess_members([random_member(seed, shapes=1) for seed in range(12)], options())
    for seed, verdict in enumerate(verdicts):
        width = random_member(seed, shapes=1).section.width_mm
        for each in (each for each in verdict.checks if each.id == "flexure"):
            values = each.values
            x, top = values["neutral_axis_mm"], values["concrete_strain"]
            strain = top * (np.arange(2000) + 0.5) / 2000
            concrete = width * x * 25 / 1.5 * np.mean(1 - np.maximum(1 - strain / 0.002, 0) ** 2)
            hangers = 3 * 64 * np.pi * np.clip(200e3 * top * (1 - 45 / x), 0, 500 / 1.15)
            pull = values["steel_force_kn"] + values.get("frp_force_kn", 0.0)
            assert (concrete + hangers) / 1e3 == approx(pull, rel=1e-5)
