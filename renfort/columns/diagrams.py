"""The N-M diagrams of a column's calculation note."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from renfort.columns.interaction import Surface
from renfort.columns.methods import Method
from renfort.results import Curve, Diagram

Region = tuple[Surface, float]  # with the greatest axial force that it may be used for


def interaction_diagrams(bare: Method, wrapped: Method, own: slice) -> tuple[Diagram, ...]:
    """About each axis: the outlines, and each of the `own` combinations at its worst station."""
    usage = wrapped.worst[own]
    rows = np.arange(own.start, own.stop) * usage.shape[1] + usage.argmax(axis=1)
    axial, lines = wrapped.loads.axial[rows] / 1e3, wrapped.loads.moment.take(rows, axis=1)
    sagging, hogging = lines[0::2], lines[1::2]
    moments = np.where(sagging >= hogging, sagging, -hogging) / 1e6
    station = wrapped.stations[usage.max(axis=0).argmax()]
    diagrams = []
    for axis in (0, 1):
        curves = [Curve(role="demand", x=moments[axis], y=axial), _outline(axis, _region(bare))]
        if wrapped is not bare:
            both = _outline(axis, _region(bare), _region(wrapped))
            curves.append(replace(both, role="strengthened"))
        diagrams.append(
            Diagram(
                kind="interaction_minor" if axis else "interaction",
                curves=tuple(curves),
                position_mm=float(wrapped.moments.stack.first.position[station]),
            )
        )
    return tuple(diagrams)


def _region(method: Method) -> Region:
    most = method.confinement.resistance if method.confinement else np.inf
    return method.surface, min(method.surface.compression, most)


@lru_cache(maxsize=256)
def _outline(axis: int, *regions: Region) -> Curve:
    """Round all that any of the regions holds."""
    tops = [top for _, top in regions]
    steps = np.linspace(min(surface.tension for surface, _ in regions), max(tops), 25)
    corners = [top + step for top in tops for step in (0, 1) if top < max(tops)]
    axial = np.array(sorted({*steps.tolist(), *corners}))
    sagging, hogging = (
        np.max([surface.sides[line].at(axial) * (axial <= top) for surface, top in regions], axis=0)
        for line in (2 * axis, 2 * axis + 1)
    )
    moment = np.concatenate([sagging, -hogging[::-1], sagging[:1]])
    force = np.concatenate([axial, axial[::-1], axial[:1]])
    return Curve(role="existing", x=moment / 1e6, y=force / 1e3)
