from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

from renfort.analysis.combinations import plan_combinations
from renfort.analysis.drafts import AXIAL, MOMENT, MOMENT_MINOR, SHEAR
from renfort.analysis.envelopes import beam_envelopes, column_envelope
from renfort.analysis.fem.solve import solve
from renfort.analysis.skeleton import Skeleton
from renfort.factors import Factors
from renfort.loads import Combination, LoadCase
from tests.fem.models import (
    DEAD,
    LIVE,
    beam,
    line_forces,
    plan_of,
    support,
    uniform,
)

ROOF = LoadCase(name="R", kind="imposed", category="H")
STORE = LoadCase(name="A", kind="imposed", category="E")
SNOW = LoadCase(name="S", kind="snow")
WINDS = [LoadCase(name=name, kind="wind") for name in ("Wx", "Wy")]
QUAKES = [LoadCase(name=name, kind="seismic") for name in ("Ex", "Ey")]


def plan(*cases, written=(), **factors):
    return plan_combinations(cases, [(case.name, 0) for case in cases], Factors(**factors), written)


def beam_forces(unit, plan):
    return beam_envelopes([unit], [(MOMENT, SHEAR)], plan)[0].forces()


def extremes(plan, state, *moments):
    unit = np.zeros((6, len(moments), 1))
    unit[MOMENT, :, 0] = np.multiply(moments, 1e6)
    found = beam_forces(unit, plan)[state].moment / 1e6
    return found.min(), found.max()


@pytest.mark.parametrize(
    "state, expected",
    [
        ("ultimate", 135 + 1.5 * 50 + 0.75 * 20),
        ("characteristic", 100 + 50 + 0.5 * 20),
        ("quasi_permanent", 100 + 0.3 * 50),
        ("accidental", 100 + 0.5 * 50),
        ("bonding", 100),
        ("permanent", 135),
    ],
)
def test_states(state, expected):
    assert extremes(plan(DEAD, LIVE, SNOW), state, 100, 50, 20)[1] == approx(expected)


def test_each_action_leads_in_turn_and_winds_exclude_each_other():
    found = extremes(plan(DEAD, LIVE, *WINDS), "ultimate", 100, 10, 80, 70)
    assert found[1] == approx(135 + 1.05 * 10 + 1.5 * 80)


def test_floors_act_together_and_roofs_never_with_snow():
    assert extremes(plan(DEAD, LIVE, STORE), "ultimate", 0, 10, 20)[1] == approx(45)
    assert extremes(plan(DEAD, ROOF, SNOW), "ultimate", 0, 20, 10)[1] == approx(30)
    assert extremes(plan(DEAD, ROOF, LIVE), "ultimate", 0, 20, 10)[1] == approx(30 + 10.5)


def test_permanent_load_is_favourable_where_that_governs():
    assert extremes(plan(DEAD, WINDS[0]), "ultimate", 100, -90) == approx((100 - 135, 135))
    parapet = replace(DEAD, name="P")
    assert extremes(plan(DEAD, parapet), "ultimate", 100, -40)[1] == approx(135 - 40)


def test_earthquakes_act_both_ways():
    found = extremes(plan(DEAD, LIVE, *QUAKES), "seismic", 100, 50, 200, -60)
    assert found == approx((100 - 218, 115 + 218))
    upright = LoadCase(name="Ez", kind="seismic")
    found = extremes(plan(DEAD, *QUAKES, upright), "seismic", 100, 200, -60, 40)
    assert found == approx((100 - 230, 100 + 230))
    assert "seismic" not in plan(DEAD, LIVE).rows


def test_factors_can_be_set():
    own = plan(
        DEAD, replace(LIVE, psi=(1, 0.8, 0.4), at_bonding=0.2), gamma_g=1.2, gamma_q=1.6, fire_psi=2
    )
    assert own.names("ultimate") == ("1.2 G + 1.6 Q", "G + 1.6 Q")
    assert [extremes(own, state, 100, 50)[1] for state in ("accidental", "bonding")] == approx(
        [120, 110]
    )


def test_written_combinations_replace_those_of_their_state():
    written = [
        Combination(name="mine", state="ultimate", factors={"G": 1.1, "Wx": -2.0, "empty": 1})
    ]
    own = plan(DEAD, WINDS[0], written=written)
    assert own.names("ultimate") == ("mine",)
    assert extremes(own, "ultimate", 100, 10) == approx((90, 90))
    assert own.names("characteristic") == ("G + Wx",)


def test_imposed_load_is_placed_span_by_span():
    span = 6000.0
    line = beam("b", (0, 0, 0), (3 * span, 0, 0))
    parts = [
        uniform(line, 10, "Q", part=n + 1, start=(n * span, 0, 0), end=((n + 1) * span, 0, 0))
        for n in range(3)
    ]
    supports = tuple(support((n * span, 0, 0)) for n in range(4))
    solution = solve(Skeleton(lines=(line,), supports=supports, line_actions=tuple(parts)))
    unit = line_forces(solution, "b", span * np.array([0.45, 1, 1, 1.5]))
    found = beam_forces(unit, plan_of(solution))["ultimate"]
    # The coefficients of three equal spans.
    assert found.moment.max(axis=0)[[0, 3]] / (15 * span**2) == approx([0.10125, 0.075])
    assert found.moment.min(axis=0)[[1, 3]] / (15 * span**2) == approx([-7 / 60, -0.05])
    assert np.abs(found.shear).max(axis=0)[1:3] / (15 * span) == approx([37 / 60, 35 / 60])
    assert len(found.combinations) == 3


# Sagging in the first span, and hogging and shear at its inner end, of equal spans.
@pytest.mark.parametrize(
    "spans, expected",
    [(2, (0.096, 0.125, 0.625)), (4, (0.100, 0.121, 0.621)), (5, (0.100, 0.120, 0.620))],
)
def test_textbook_coefficients_of_imposed_load(spans, expected):
    line = beam("b", (0, 0, 0), (spans * 1e4, 0, 0))
    ends = [(n * 1e4, 0, 0) for n in range(spans + 1)]
    parts = [
        uniform(line, 1, "Q", part=n + 1, start=ends[n], end=ends[n + 1]) for n in range(spans)
    ]
    solution = solve(
        Skeleton(lines=(line,), supports=tuple(map(support, ends)), line_actions=tuple(parts))
    )
    unit = line_forces(solution, "b", np.linspace(0, 1e4, 41))
    found = beam_forces(unit, plan_of(solution))["ultimate"]
    peaks = np.array(
        [found.moment.max() / 1e8, -found.moment.min() / 1e8, -found.shear.min() / 1e4]
    )
    assert peaks / 1.5 == approx(expected, abs=6e-4)


def every_placement(unit):
    choices = product((1.0, 1.35), *[(0.0, 1.5)] * (unit.shape[1] - 1))
    return np.einsum("rc,acs->ars", np.array(list(choices)), unit)


PATTERNED = plan_combinations([DEAD, LIVE], [("G", 0), *(("Q", n) for n in range(1, 6))], Factors())


@pytest.mark.parametrize("seed", range(5))
def test_beam_rows_are_real_placements_and_miss_no_extreme(seed):
    unit = np.random.default_rng(seed).normal(0, 1e6, (6, 6, 9))
    every, found = every_placement(unit), beam_forces(unit, PATTERNED)["ultimate"]
    for sign in (1, -1):
        most = np.maximum((sign * every[MOMENT]).max(axis=0), 0)
        assert np.maximum((sign * found.moment).max(axis=0), 0) == approx(most, abs=2e4)
    assert np.abs(found.shear).max(axis=0) == approx(np.abs(every[SHEAR]).max(axis=0), abs=2e4)
    gaps = abs(found.moment[:, None] - every[MOMENT]) + abs(found.shear[:, None] - every[SHEAR])
    assert gaps.min(axis=1).max() < 1e-3


@pytest.mark.parametrize("seed", range(8))
def test_column_rows_are_whole_placements_and_miss_no_interaction(seed):
    random = np.random.default_rng(seed)
    unit = np.zeros((6, 6, 3))
    unit[AXIAL] = random.uniform(2e4, 1e5, (6, 1)) * np.array([[8], *[[1]] * 5])
    for action in (MOMENT, MOMENT_MINOR):
        unit[action] = random.normal(0, 2e7, (6, 2)) @ [[1, 0.5, 0], [0, 0.5, 1]]
    every, found = every_placement(unit), column_envelope(unit, PATTERNED).forces()["ultimate"]

    def utilisation(axial, major, minor, squash):
        share = axial / squash
        return (np.hypot(major, minor) / 1e8 + 4 * (share - 0.1) * (share - 0.7)).max()

    for squash in (1.2e6, 2e6, 8e6):
        worst = utilisation(*every[[AXIAL, MOMENT, MOMENT_MINOR]], squash)
        ours = utilisation(found.axial, found.moment, found.moment_minor, squash)
        assert ours == approx(worst, abs=0.03)
    assert found.axial.max() == approx(every[AXIAL].max(), rel=0.005)
    assert np.abs(found.moment[:, None] - every[MOMENT]).max(axis=2).min(axis=1).max() < 1e-3


def test_a_column_near_balance_gets_the_placement_between_most_force_and_most_moment():
    """Two loads add force and relieve the moment, at eccentricities of 70 and 20 mm."""
    unit = np.zeros((6, 6, 2))
    unit[AXIAL, :3] = [[1e6], [2e5], [2e5]]
    unit[MOMENT, :3] = [[1e8], [-14e6], [-4e6]]
    found = column_envelope(unit, PATTERNED).forces()["ultimate"]
    worst = 40 * (1.35e6 + 1.5 * 2e5) + 1.35e8 - 1.5 * 4e6  # the second load alone
    assert (40 * found.axial + found.moment).max() == approx(worst)


def test_a_beams_rows_do_not_depend_on_the_others_in_its_batch():
    random = np.random.default_rng(0)
    units = [
        random.normal(0, size, (6, 6, count)) for size, count in ((1e8, 9), (1e4, 4), (1e6, 7))
    ]
    actions = [(MOMENT, SHEAR), (MOMENT, SHEAR), (MOMENT, SHEAR, AXIAL)]
    for unit, own, found in zip(
        units, actions, beam_envelopes(units, actions, PATTERNED), strict=True
    ):
        (alone,) = beam_envelopes([unit], [own], PATTERNED)
        assert (found.actions, found.rows) == (alone.actions, alone.rows)
        assert found.values == approx(alone.values, rel=1e-12)


def test_rounding_noise_does_not_choose_between_a_columns_equal_rows():
    """With both permanent cases unfavourable, "1/1.35" gives just what "1.35" does."""
    combined = plan(DEAD, replace(DEAD, name="F"), LIVE)
    random = np.random.default_rng(0)
    unit = random.normal(0, 2e7, (6, 3, 5))
    expected = column_envelope(unit, combined).rows
    for _ in range(20):
        noisy = unit * (1 + random.normal(0, 1e-15, unit.shape))
        assert column_envelope(noisy, combined).rows == expected


def test_a_column_with_nan_forces_shows_them_in_every_state():
    unit = np.random.default_rng(0).normal(0, 2e7, (6, 6, 5))
    unit[AXIAL, 1, 2] = np.nan
    found = column_envelope(unit, PATTERNED).forces()
    assert found.keys() == PATTERNED.rows.keys()
    assert all(np.isnan(forces.axial).any() for forces in found.values())
