"""The diagrams of a simply supported member under uniform load."""

from collections.abc import Iterable

import numpy as np

from renfort.arrays import Array
from renfort.member import Bearing, Span

STATIONS = 161  # one at mid-span, and close enough to interpolate the forces at a strip's end


def simple_span(span_mm: float, support_width_mm: float = 0.0) -> Span:
    return Span(
        start=Bearing(position_mm=0.0, width_mm=support_width_mm),
        end=Bearing(position_mm=span_mm, width_mm=support_width_mm),
    )


def stations(span: Span, cut_offs_mm: Iterable[float] = ()) -> Array:
    """From the face of one support to the face of the other, and wherever the steel changes."""
    first = span.start.position_mm + span.start.width_mm / 2
    last = span.end.position_mm - span.end.width_mm / 2
    inner = [position for position in cut_offs_mm if first < position < last]
    return np.union1d(np.linspace(first, last, STATIONS).round(6), inner)


def moment_diagram(mid_span: float, position_mm: Array, span_mm: float) -> Array:
    """A parabola. A hogging moment gives the mirror image of a sagging one."""
    share = position_mm / span_mm
    return 4 * mid_span * share * (1 - share)


def shear_diagram(at_support: float, position_mm: Array, span_mm: float) -> Array:
    """A straight line, from `at_support` on the axis of the first support."""
    return at_support * (1 - 2 * position_mm / span_mm)
