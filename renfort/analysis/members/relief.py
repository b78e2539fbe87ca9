"""Moves hogging moment from supports into the spans, keeping every span in equilibrium.

It serves an end whose top steel is too weak for the elastic moment, and the redistribution that
the user asks for (EN 1992-1-1 5.5). Shares have a row for each span, and a column for each end.
"""

from collections.abc import Sequence
from math import sqrt

import numpy as np

from renfort.analysis import phrases
from renfort.analysis.members.spans import faces, span_of_station
from renfort.analysis.releases import embedment
from renfort.arrays import Array
from renfort.building import Element
from renfort.completeness import bars_known, face_of
from renfort.member import Run, Span
from renfort.notes import Note
from renfort.reinforcement import Bar
from renfort.rules.ec2 import bond

# An end is relieved when its moment passes the first share of what its top bars can take, and down
# to the second, which leaves room for their checks in service.
TRIGGER, TARGET = 0.83, 0.67
ELASTIC_STATES = ("characteristic", "quasi_permanent", "bonding")
GAMMA_C, GAMMA_S = 1.5, 1.15  # only to choose the model: the checks apply their own


def lift(spans: tuple[Span, ...], position: Array, relief: Array) -> tuple[Array, Array]:
    """The moments and shears that come of adding `relief[..., span, end]` at the faces."""
    span = span_of_station(spans, position)
    start, end = np.array([faces(one) for one in spans])[span].T
    length = np.maximum(end - start, 1.0)
    left, right = relief[..., span, 0], relief[..., span, 1]
    return left + (right - left) * (position - start) / length, (right - left) / length


def weak_end_shares(element: Element, run: Run, hogging: Array, needed: list[bool]) -> Array:
    """`hogging` is the ultimate moment at the faces; `needed`, where a cantilever relies on it."""
    shares = np.zeros_like(hogging)
    if not (bars_known(element) and element.steel and element.concrete) or run.tendons:
        return shares
    for number, span in enumerate(run.spans):
        if "free" in (span.start.kind, span.end.kind):
            continue
        for end, bearing in enumerate((span.start, span.end)):
            fixed = element.analysis.ends == "fixed"
            if bearing.kind == "continuous" or fixed or needed[number + end]:
                continue
            if (moment := hogging[number, end]) > 0:
                # A beam's own bars do not cross its pin: only the slab holds a moment there.
                own = () if bearing.kind == "pinned" and not run.direction else run.bars
                capacity = top_capacity(element, (*own, *run.flange_bars), faces(span)[end])
                shares[number, end] = (moment > TRIGGER * capacity) * (
                    1 - TARGET * capacity / moment
                )
    return shares


def top_capacity(element: Element, bars: Sequence[Bar], position: float) -> float:
    """About what the top bars can take at a section, as far as they are anchored there."""
    if not (element.steel and element.concrete and element.section):
        return 0.0
    height, fyd = element.section.height_mm, element.steel.fyk_mpa / GAMMA_S
    bars = [bar for bar in bars if face_of(bar, height) == "top"]
    if not bars:
        return 0.0
    area, depth, diameter, held = np.array(
        [(b.area_mm2, b.depth_mm, b.diameter_mm or 20.0, embedment(b, position)) for b in bars]
    ).T
    good = bond.good_bond(depth, np.full_like(depth, height))
    strength = bond.f_bd(
        0.7 * element.concrete.fctm_mpa / GAMMA_C, diameter, good, element.steel.ribbed
    )
    anchored = np.minimum(held / (diameter / 4 * fyd / strength), 1.0)
    sound = 1 - element.settings.corrosion_loss
    return float((area * anchored * sound * fyd * 0.9 * (height - depth)).sum())


def redistribution_shares(element: Element, run: Run, hogging: Array, needed: list[bool]) -> Array:
    """The stated share, as far as EN 1992-1-1 5.5 (4) allows it; never from under a cantilever."""
    shares = np.zeros_like(hogging)
    wanted = element.analysis.redistribution
    if not wanted or any(layout.face == "top" for layout in element.installed):
        return shares
    ductile = element.steel is not None and element.steel.ductility in ("B", "C")
    fck = element.concrete.fck_mpa if element.concrete else 20.0
    section = run.section
    squash = section.width_mm * (0.9 * section.height_mm) ** 2 * fck / GAMMA_C
    free = [span.start.kind == "free" or span.end.kind == "free" for span in run.spans]
    for number, end in np.argwhere(hogging > 0).tolist():
        if not any(free[max(number + end - 1, 0) : number + end + 1]) and not needed[number + end]:
            most = min(wanted, 0.3 if ductile else 0.2)
            shares[number, end] = _ductile_share(hogging[number, end] / squash, most, fck)
    return shares


def _ductile_share(mu: float, most: float, fck: float) -> float:
    """The largest 1 - δ with δ ≥ k + 1.25 x_u / d, equations 5.10a and 5.10b."""
    k = 0.44 if fck <= 50 else 0.54
    for share in np.linspace(most, 0.0, 31).tolist():
        depth_ratio = 1.25 * (1 - sqrt(max(1 - 2 * mu * (1 - share), 0.0)))
        if 1 - share >= k + 1.25 * depth_ratio:
            return float(share)
    return 0.0


def weak_end_notes(run: Run, moved: Array) -> list[Note]:
    """Nothing is said of the little that a hinge leaves at the face of its support."""
    kinds = np.array([(span.start.kind, span.end.kind) for span in run.spans])
    return [phrases.WEAK_END()] if moved[kinds != "pinned"].any() else []


def redistribution_notes(element: Element, shares: Array) -> list[Note]:
    if not (wanted := element.analysis.redistribution):
        return []
    return [phrases.REDISTRIBUTED(share=round(100 * shares.max()), wanted=round(100 * wanted))]
