"""Design moments of a storey: first order, imperfection, second order, least eccentricity."""

from dataclasses import dataclass

import numpy as np

from renfort.arrays import Array, Indices
from renfort.columns import second_order
from renfort.columns.context import Context
from renfort.columns.interaction import Loads
from renfort.columns.storeys import Actions, Storey, sways
from renfort.results import Value
from renfort.rules.ruleset import Materials

AXES = ("", "minor_")  # what sets the keys of each axis apart
# Which axes take the imperfection. In the first case each is checked alone (5.8.9(2)), with the
# least eccentricity of 6.1(4); in the others they are checked together.
CASES = np.array([[1.0, 1.0], [1.0, 0.0], [0.0, 1.0]])


@dataclass(frozen=True, slots=True, kw_only=True)
class Moments:
    """Arrays are axis × combination × station, or broadcast to it."""

    storey: Storey
    actions: Actions
    first: Array  # M_0, or the equivalent moment where that governs
    second: Array  # M_2, as far as it reaches the station
    imperfection: Array  # e_i
    least: Array  # e_0
    creep: Array
    limit: Array  # λ_lim
    demand: Array  # case × axis × sense × combination × station

    def loads(self, stations: Indices) -> Loads:
        """Rows run over the cases, the combinations, then these stations."""
        moment = self.demand[..., stations].transpose(1, 2, 0, 3, 4).reshape(4, -1)
        axial = np.tile(self.actions.axial[:, stations].ravel(), len(CASES))
        alone = np.arange(len(axial)) < len(axial) // len(CASES)
        through = self.storey.cut
        if through.outline != "rectangle":
            return Loads(axial, moment, alone)
        major, minor = (
            np.maximum(moment[2 * axis], moment[2 * axis + 1]) / view.height
            for axis, view in enumerate(through.views)
        )
        separate = second_order.axes_separate(self.storey.slenderness, major, minor)
        return Loads(axial, moment, alone | (separate & (axial > 0)))

    def values(self, case: int, combination: int, station: int) -> dict[str, Value]:
        """The working of one row."""
        found: dict[str, Value] = {}
        for axis, name in enumerate(AXES):
            here = (axis, combination, station)
            counted = bool(CASES[case, axis] and self.actions.axial[combination, station] > 0)
            found |= {
                f"{name}effective_length_mm": float(self.storey.effective_length[axis]),
                f"{name}slenderness": float(self.storey.slenderness[axis]),
                f"{name}slenderness_limit": min(float(self.limit[axis, combination, 0]), 999.0),
                f"{name}creep_ratio": float(self.creep[axis, combination, 0]),
                f"{name}first_order_knm": abs(float(self.first[here])) / 1e6,
                f"{name}imperfection_mm": float(self.imperfection[axis, 0, 0]) * counted,
                f"{name}second_order_knm": float(self.second[here]) / 1e6,
            }
            if counted and not case:
                found[f"{name}least_eccentricity_mm"] = float(self.least[axis, 0, 0])
        return found


def design_moments(
    context: Context,
    design: Materials,
    storey: Storey,
    actions: Actions,
    stretch: float | None = None,
) -> Moments:
    """EN 1992-1-1 5.8.8 and 5.8.9(2).

    A strengthened section carries more than n_u and bends further before it fails, so K_r gives
    way to `stretch`, its curvature over that of the bare section at balance.
    """
    through, length = storey.cut, storey.span.end.position_mm - storey.span.start.position_mm
    effective, slenderness = _by_axis(storey.effective_length), _by_axis(storey.slenderness)
    pressed = np.maximum(actions.axial, 0.0)
    force = pressed.max(axis=1, keepdims=True)
    squash = through.area * design.fcd
    n, omega = force / squash, through.steel * design.fyd / squash
    tilt = np.asarray(second_order.imperfection(effective, length))
    creep = _effective_creep(context, storey, actions, force, tilt)
    lesser, greater, sense = _end_moments(actions.moment, force * tilt, sways(storey.span))
    ratio = (lesser + force * tilt) / np.maximum(greater + force * tilt, 1e-9)
    limit = second_order.slenderness_limit(n, omega, creep, np.where(greater > 0, ratio, 1))
    depth = _by_axis(np.array([view.curvature_depth for view in through.views]))
    second = (
        force
        * (slenderness > limit)
        * (stretch or second_order.axial_correction(n, omega))
        * second_order.creep_correction(context.concrete.fck_mpa, slenderness, creep)
        * second_order.deflection(design.fyd / context.steel.modulus_mpa, depth, effective)
    )
    equivalent = sense * second_order.equivalent_moment(lesser, greater)
    first, second = _along(storey, actions.moment, equivalent, second)
    least = second_order.minimum_eccentricity(_by_axis(np.array([v.height for v in through.views])))
    both = np.stack([second + first, second - first], axis=1)
    demand = np.maximum(both + CASES[:, :, None, None, None] * (pressed * tilt)[:, None], 0.0)
    demand[0] = np.maximum(demand[0], (pressed * least)[:, None])
    return Moments(
        storey=storey,
        actions=actions,
        first=first,
        second=second,
        imperfection=tilt,
        least=least,
        creep=creep,
        limit=limit,
        demand=demand,
    )


def _by_axis(values: Array) -> Array:
    return values[:, None, None]


def _effective_creep(
    context: Context, storey: Storey, actions: Actions, force: Array, tilt: Array
) -> Array:
    """φ_ef = φ M_0Eqp / M_0Ed (5.19). With no quasi-permanent loads on record, all load lasts."""
    total = np.abs(actions.moment).max(axis=2, keepdims=True) + force * tilt
    lasting = storey.actions.get("quasi_permanent")
    if lasting is None or not actions.given - {"shear"} <= lasting.given:
        return np.full(total.shape, context.creep)
    held = _by_axis(np.abs(lasting.moment).max(axis=(1, 2))) + max(lasting.axial.max(), 0) * tilt
    return np.asarray(context.creep * np.minimum(held / np.maximum(total, 1e-9), 1.0))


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
