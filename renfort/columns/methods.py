"""How hard a section works under each load: bare, confined, or with laminates too."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from renfort.arrays import Array, Indices, Mask
from renfort.columns.confinement import CENTRED_MM, Confinement
from renfort.columns.context import Context
from renfort.columns.cuts import Cut, Laminates, surface_of
from renfort.columns.interaction import Loads, Surface
from renfort.columns.moments import CASES, Moments, design_moments
from renfort.columns.stacks import Stack
from renfort.rules.ruleset import Materials


@dataclass(frozen=True, slots=True, kw_only=True)
class Method:
    """One way to resist the loads of some stations. Rows are those of `loads`."""

    design: Materials
    surface: Surface
    moments: Moments
    stations: Indices
    loads: Loads
    usage: Array  # case × combination × station
    worst: Array  # of the cases
    axial_leads: Mask
    confinement: Confinement | None

    def row(self, case: int, combination: int, station: int) -> int:
        """`station` counts within `stations`."""
        _, combinations, stations = self.usage.shape
        return int((case * combinations + combination) * stations + station)


def method(
    context: Context,
    stack: Stack,
    of: Cut,
    at: tuple[int, ...],
    confinement: Confinement | None = None,
    laminates: Laminates = (),
) -> Method:
    design = context.materials(stack.state)
    law, modulus = confinement.law if confinement else design.concrete, context.steel.modulus_mpa
    stretch = None
    if confinement or laminates:
        yielding = design.fyd / modulus
        pull = max([yielding, *(layer.limit - layer.prestrain for layer in laminates)])
        stretch = max(
            float((law.ultimate_strain + pull) / (design.concrete.ultimate_strain + yielding)), 1
        )
    surface = surface_of(of, law, modulus, design.fyd, design.steel_limit, laminates)
    moments, loads, eccentric = _loading(context, stack, at, stretch)
    usage, axial_leads = surface.usage(loads, eccentric)
    if confinement:
        share = loads.axial / confinement.resistance
        capped = (share > usage) & (axial_leads | (share > 1))
        usage, axial_leads = np.where(capped, share, usage), axial_leads | capped
    usage = usage.reshape(len(CASES), -1, len(at))
    return Method(
        design=design,
        surface=surface,
        moments=moments,
        stations=np.array(at),
        loads=loads,
        usage=usage,
        worst=usage.max(axis=0),
        axial_leads=axial_leads,
        confinement=confinement,
    )


# Sizing tries many wraps on one storey, and each trial needs these again.
bare_method = lru_cache(maxsize=16)(method)


@lru_cache(maxsize=16)
def _loading(
    context: Context, stack: Stack, at: tuple[int, ...], stretch: float | None
) -> tuple[Moments, Loads, Mask]:
    """The design forces, and which of their rows are eccentric."""
    moments = design_moments(context, context.materials(stack.state), stack, stretch)
    eccentric = stack.actions.eccentricity.take(at, axis=1).ravel() > CENTRED_MM + 1e-9
    return moments, moments.loads(np.array(at)), np.concatenate([eccentric] * len(CASES))
