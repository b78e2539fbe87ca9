"""Moves hogging moment from supports into the spans, keeping every span in equilibrium.

It serves an end whose top steel is too weak for the elastic moment, and the redistribution that
the user asks for (EN 1992-1-1 5.5). Shares have a row for each span, and a column for each end.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from math import sqrt
from typing import NamedTuple

import numpy as np

from renfort.analysis import phrases
from renfort.analysis.drafts import Draft
from renfort.analysis.releases import embedment
from renfort.analysis.stations import faces
from renfort.arrays import Array
from renfort.building import Element
from renfort.completeness import bars_known, face_of
from renfort.loads import State
from renfort.member import Run, Span
from renfort.notes import Note
from renfort.reinforcement import Bar
from renfort.rules.assumed import LEAST_SAGGING
from renfort.rules.ec2 import bond

# An end is relieved when its moment passes the first share of what its top bars can take, and down
# to the second, which leaves room for their checks in service.
TRIGGER, TARGET = 0.83, 0.67
ELASTIC_STATES: tuple[State, ...] = ("characteristic", "quasi_permanent", "bonding")
GAMMA_C, GAMMA_S = 1.5, 1.15  # only to choose the model: the checks apply their own


class Relief(NamedTuple):
    weak: Array  # the shares that the weak ends shed, in every state
    wanted: Array  # those of the stated redistribution, which do not hold in service
    notes: list[Note]

    @property
    def shares(self) -> Array:
        return np.maximum(self.weak, self.wanted)

    @property
    def redistributed(self) -> bool:
        return bool((self.wanted > self.weak).any())


def find_relief(
    element: Element, draft: Draft, needed: Callable[[float], bool] = lambda _: False
) -> Relief | None:
    """None where nothing moves. `needed` tells the bearings that a cantilever relies on."""
    moment = draft.ultimate_moments()
    if moment is None:
        return None
    hogging = iter((-moment.min(axis=0)[draft.course.ends]).tolist())
    greatest, stretches = moment.max(axis=0).tolist(), iter(draft.course.ends.tolist())
    weak, wanted, noted = [], [], False
    for run in draft.course.runs:
        for number, span in enumerate(run.spans):
            first, last = next(stretches)
            sagging = max(greatest[first : last + 1], default=0.0)
            for end, (bearing, own) in enumerate(
                zip((span.start, span.end), next(hogging), strict=True)
            ):
                shed = _weak_share(element, run, span, end, own)
                asked = _wanted_share(element, run, number + end, own)
                moves = (shed or asked) and _may_move(run, span, end, sagging > LEAST_SAGGING * own)
                moves = moves and not needed(bearing.position_mm)
                weak.append(shed if moves else 0.0)
                wanted.append(asked if moves else 0.0)
                # Nothing is said of the little that a hinge leaves at the face of its support.
                noted |= bool(weak[-1]) and bearing.kind != "pinned"
    if not any(weak) and not any(wanted):
        return None
    notes = [phrases.WEAK_END()] if noted else []
    return Relief(np.reshape(weak, (-1, 2)), np.reshape(wanted, (-1, 2)), notes)


def _may_move(run: Run, span: Span, end: int, sags: bool) -> bool:
    """Not at an end that lies in another element, nor if the span's other end is not known.

    Nor if the span hardly sags: it then carries its other end, as a balcony does its edge beam.
    """
    own = [run.position_mm[0] - 1 < face < run.position_mm[-1] + 1 for face in faces(span)]
    return own[end] and (sags or not own[1 - end]) and not (span.start.cut or span.end.cut)


def _weak_share(element: Element, run: Run, span: Span, end: int, hogging: float) -> float:
    """Of the ultimate moment at one face of a span."""
    kind = span.end.kind if end else span.start.kind
    if kind == "continuous" or not hogging > 0 or "free" in (span.start.kind, span.end.kind):
        return 0.0
    known = element.steel and element.concrete and bars_known(element)
    if not known or run.tendons or element.analysis.ends == "fixed":
        return 0.0
    # A beam's own bars do not cross its pin: only the slab holds a moment there.
    own = () if kind == "pinned" and not run.direction else run.bars
    capacity = top_capacity(element, (*own, *run.flange_bars), faces(span)[end])
    return 1 - TARGET * capacity / hogging if hogging > TRIGGER * capacity else 0.0


def top_capacity(element: Element, bars: Iterable[Bar], position: float) -> float:
    """About what the top bars can take at a section, as far as they are anchored there."""
    if not (element.steel and element.concrete and element.section):
        return 0.0
    height, fyd = element.section.height_mm, element.steel.fyk_mpa / GAMMA_S
    fctm, ribbed, total = element.concrete.fctm_mpa, element.steel.ribbed, 0.0
    for bar in bars:
        if face_of(bar, height) == "top":
            diameter = bar.diameter_mm or 20.0
            length = diameter / 4 * fyd / _bond(fctm, ribbed, diameter, bar.depth_mm, height)
            anchored = min(embedment(bar, position) / length, 1.0)
            total += bar.area_mm2 * anchored * fyd * 0.9 * (height - bar.depth_mm)
    return total * (1 - element.settings.corrosion_loss)


@lru_cache(maxsize=4096)
def _bond(fctm: float, ribbed: bool, diameter: float, depth: float, height: float) -> float:
    good = bond.good_bond(np.array(depth), np.array(height))
    return float(bond.f_bd(0.7 * fctm / GAMMA_C, np.array(diameter), good, ribbed))


def _wanted_share(element: Element, run: Run, bearing: int, hogging: float) -> float:
    """The stated share, as far as EN 1992-1-1 5.5 (4) allows it; never from under a cantilever."""
    wanted = element.analysis.redistribution
    if not wanted or not hogging > 0 or any(layout.face == "top" for layout in element.installed):
        return 0.0
    beside = run.spans[max(bearing - 1, 0) : bearing + 1]
    if any("free" in (span.start.kind, span.end.kind) for span in beside):
        return 0.0
    ductile = element.steel is not None and element.steel.ductility in ("B", "C")
    fck = element.concrete.fck_mpa if element.concrete else 20.0
    squash = run.section.width_mm * (0.9 * run.section.height_mm) ** 2 * fck / GAMMA_C
    return _ductile_share(hogging / squash, min(wanted, 0.3 if ductile else 0.2), fck)


def _ductile_share(mu: float, most: float, fck: float) -> float:
    """The largest 1 - δ with δ ≥ k + 1.25 x_u / d, equations 5.10a and 5.10b."""
    k = 0.44 if fck <= 50 else 0.54
    for share in np.linspace(most, 0.0, 31).tolist():
        depth_ratio = 1.25 * (1 - sqrt(max(1 - 2 * mu * (1 - share), 0.0)))
        if 1 - share >= k + 1.25 * depth_ratio:
            return float(share)
    return 0.0


def redistribution_notes(element: Element, share: float) -> list[Note]:
    if not (wanted := element.analysis.redistribution):
        return []
    return [phrases.REDISTRIBUTED(share=round(100 * share), wanted=round(100 * wanted))]
