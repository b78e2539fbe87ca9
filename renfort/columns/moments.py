"""Design moments of a storey: first order, imperfection, second order, least eccentricity."""

from dataclasses import dataclass

import numpy as np

from renfort.arrays import Array, Indices
from renfort.columns import second_order
from renfort.columns.actions import Actions
from renfort.columns.context import Context
from renfort.columns.interaction import Loads
from renfort.columns.stacks import Stack
from renfort.columns.storeys import Storey, sways
from renfort.results import Value
from renfort.rules.ruleset import Materials

AXES = ("", "minor_")  # what sets the keys of each axis apart
# Which axes take the imperfection. In the first case each is checked alone (5.8.9(2)), with the
# least eccentricity of 6.1(4); in the others they are checked together.
CASES = np.array([[1.0, 1.0], [1.0, 0.0], [0.0, 1.0]])


@dataclass(frozen=True, slots=True, kw_only=True)
class Moments:
    """Arrays are axis × combination × station, or broadcast to it."""

    stack: Stack
    effective_length: Array
    slenderness: Array
    first: Array  # M_0, or the equivalent moment where that governs
    second: Array  # M_2, as far as it reaches the station
    imperfection: Array  # e_i
    least: Array  # e_0
    creep: Array
    limit: Array  # λ_lim
    demand: Array  # axis × sense × case × combination × station

    def loads(self, stations: Indices) -> Loads:
        """Rows run over the cases, the combinations, then these stations."""
        demand, through = self.demand.take(stations, axis=4), self.stack.first.cut
        axial = self.stack.actions.axial.take(stations, axis=1)
        separate = np.zeros((len(CASES), *axial.shape), dtype=bool)
        if through.outline == "rectangle":
            major, minor = (
                np.maximum(*demand[axis]) / view.height for axis, view in enumerate(through.views)
            )
            separate = second_order.axes_separate(self.slenderness, major, minor) & (axial > 0)
        separate[0] = True
        return Loads(
            np.concatenate([axial.ravel()] * len(CASES)), demand.reshape(4, -1), separate.ravel()
        )

    def values(self, case: int, combination: int, station: int) -> dict[str, Value]:
        """The working of one row."""
        found: dict[str, Value] = {}
        pressed = self.stack.actions.axial.item(combination, station) > 0
        for axis, name in enumerate(AXES):
            here, storey = (axis, combination, station), (axis, combination, 0)
            counted = bool(pressed and CASES[case, axis])
            found |= {
                f"{name}effective_length_mm": self.effective_length.item(storey),
                f"{name}slenderness": self.slenderness.item(storey),
                f"{name}slenderness_limit": min(self.limit.item(storey), 999.0),
                f"{name}creep_ratio": self.creep.item(storey),
                f"{name}first_order_knm": abs(self.first.item(here)) / 1e6,
                f"{name}imperfection_mm": self.imperfection.item(storey) * counted,
                f"{name}second_order_knm": self.second.item(here) / 1e6,
            }
            if counted and not case:
                found[f"{name}least_eccentricity_mm"] = self.least.item(axis)
        return found


def design_moments(
    context: Context, design: Materials, stack: Stack, stretch: float | None = None
) -> Moments:
    """EN 1992-1-1 5.8.8 and 5.8.9(2).

    A strengthened section carries more than n_u and bends further before it fails, so K_r gives
    way to `stretch`, its curvature over that of the bare section at balance.
    """
    storey, actions, through = stack.first, stack.actions, stack.first.cut
    table = [(view.gyration, view.curvature_depth, view.height) for view in through.views]
    gyration, depth, height = np.array(table).T[:, :, None, None]
    effective = stack.by_combination([each.effective_length for each in stack.storeys])
    slenderness = effective / gyration
    pressed = np.maximum(actions.axial, 0.0)
    force = pressed.max(axis=1, keepdims=True)
    squash = through.area * design.fcd
    n, omega = force / squash, through.steel * design.fyd / squash
    tilt = np.asarray(second_order.imperfection(effective, storey.height))
    imperfect = force * tilt
    lesser, greater, sense = _end_moments(actions.moment, imperfect, sways(storey.span))
    creep = _effective_creep(context, stack, greater + imperfect, tilt)
    ratio = (lesser + imperfect) / np.maximum(greater + imperfect, 1e-9)
    limit = second_order.slenderness_limit(n, omega, creep, np.where(greater > 0, ratio, 1))
    second = (
        force
        * (slenderness > limit)
        * (stretch or second_order.axial_correction(n, omega))
        * second_order.creep_correction(context.concrete.fck_mpa, slenderness, creep)
        * second_order.deflection(design.fyd / context.steel.modulus_mpa, depth, effective)
    )
    equivalent = sense * second_order.equivalent_moment(lesser, greater)
    first, second = _along(storey, actions.moment, equivalent, second)
    least = second_order.minimum_eccentricity(height)
    both = np.stack([second + first, second - first], axis=1)
    tilted = CASES.T[:, :, None, None] * (pressed * tilt)[:, None]
    demand = np.maximum(both[:, :, None] + tilted[:, None], 0.0)
    demand[:, :, 0] = np.maximum(demand[:, :, 0], (pressed * least)[:, None])
    return Moments(
        stack=stack,
        effective_length=effective,
        slenderness=slenderness,
        first=first,
        second=second,
        imperfection=tilt,
        least=least,
        creep=creep,
        limit=limit,
        demand=demand,
    )


def _effective_creep(context: Context, stack: Stack, total: Array, tilt: Array) -> Array:
    """φ_ef = φ M_0Eqp / M_0Ed (5.19), where `total` is M_0Ed."""
    peaks = stack.by_combination([_lasting(storey, stack.actions) for storey in stack.storeys])
    held = peaks[1:] + peaks[0] * tilt
    return np.asarray(context.creep * np.minimum(held / np.maximum(total, 1e-9), 1.0))


def _lasting(storey: Storey, actions: Actions) -> Array:
    """The greatest quasi-permanent N, M_y and M_z. With none on record, all load lasts."""
    lasting = storey.actions.get("quasi_permanent")
    if lasting is None or not actions.given - {"shear"} <= lasting.given:
        return np.array([0.0, np.inf, np.inf])
    return np.array([max(lasting.axial.max(), 0), *np.abs(lasting.moment).max(axis=(1, 2))])


def _end_moments(moment: Array, imperfect: Array, swaying: bool) -> tuple[Array, Array, Array]:
    """M_01, M_02 and the sign of M_02.

    The two are equal where the storey sways, or where loads between the floors or the imperfection
    lead (5.8.3.1(1)).
    """
    foot, head = moment[..., :1], moment[..., -1:]
    peak = np.take_along_axis(moment, np.abs(moment).argmax(axis=2)[..., None], axis=2)
    sense, greater = np.where(peak < 0, -1.0, 1.0), np.abs(peak)
    lesser = sense * np.where(np.abs(foot) < np.abs(head), foot, head)
    between = greater > 1.001 * np.maximum(np.abs(foot), np.abs(head))
    return np.where(swaying | between | (greater < imperfect), greater, lesser), greater, sense


def _along(storey: Storey, moment: Array, equivalent: Array, second: Array) -> tuple[Array, Array]:
    """The first- and second-order moments at each station (5.8.8.2).

    A braced storey takes M_2 as a sine over its height, on top of its own moment or of M_0e, and
    half of it at the end of the lesser moment, since its effective length is shorter than it.
    """
    if sways(storey.span) or not storey.clear:
        return moment, np.broadcast_to(second, moment.shape)
    along = (storey.position - storey.start) / storey.clear
    shape = np.sin(np.pi * along)
    raised = (shape > 0.5) & (second > 0) & (np.abs(equivalent) > np.abs(moment))
    foot, head = np.abs(moment[..., :1]), np.abs(moment[..., -1:])
    lesser_end = ((along == 0) & (foot < 0.999 * head)) | ((along == 1) & (head < 0.999 * foot))
    return np.where(raised, equivalent, moment), second * np.where(lesser_end, 0.5, shape)
