"""The assumptions that the model of a beam or slab rests on, where it does rest on them."""

from collections.abc import Iterator, Sequence

import numpy as np

from renfort.layout import Layout
from renfort.member import Member, Run
from renfort.notes import Note
from renfort.rules import phrases
from renfort.rules.bending import Bending
from renfort.rules.placing import extent
from renfort.rules.prestress.scope import layout_notes
from renfort.rules.ruleset import RuleSet
from renfort.rules.stations.steel import LARGEST_BAR_MM
from renfort.rules.stations.table import Table

_NOTICEABLE = 0.02  # of the moment that plain concrete may take
LEAST_SAGGING = 0.15  # of the hogging; a span with a clamped end has about half
_ANCHORS = {"flexure": phrases.END_ANCHORS, "shear": phrases.WRAP_ANCHORS}


def modelling_notes(rules: RuleSet, table: Table) -> Iterator[tuple[int, Note]]:
    """Each with its member. The table has its shifts."""
    points = table.stations(np.arange(len(table.axis.line)))
    moment = points.moment("ultimate")
    plain = (points.main == 0) & (moment > _NOTICEABLE * points.tolerance)
    plain |= points.column("by_free_end") > 0
    plain &= moment <= points.tolerance
    plain[plain] = Bending(rules, points.take(plain)).excused
    sparse = (points.column("sparse_stirrups") > 0) & table.has("ultimate", "shear")
    for phrase, where in (
        (phrases.PLAIN_CONCRETE, plain),
        (phrases.SPARSE_STIRRUPS, sparse),
        (phrases.LATERAL_BENDING, points.column("lateral") > 0),
        (phrases.DEEP_BEAM, points.column("deep") > 1),
        (phrases.SPAN_IN_PIECES, (points.cut > 0) & table.has("quasi_permanent")),
    ):
        note = phrase()
        yield from ((owner, note) for owner in np.unique(points.owner[where]).tolist())
    anchored = phrases.BARS_ANCHORED()
    diameter = phrases.DIAMETER_ASSUMED(diameter=f"{LARGEST_BAR_MM[rules.basis.kind]:g}")
    for owner, member in enumerate(table.members):
        bars = [bar for run in member.runs for bar in run.bars]
        if any(bar.start_mm is None or bar.end_mm is None for bar in bars):
            yield owner, anchored
        if table.has("quasi_permanent") and any(bar.diameter_mm is None for bar in bars):
            yield owner, diameter
        if member.kind == "slab" and _carries_its_edge(member.runs):
            yield owner, phrases.EDGE_CARRIED()


def _carries_its_edge(runs: Sequence[Run]) -> bool:
    """Whether a slab hogs most in an end span that hardly sags, as a balcony with an edge beam."""
    lasting = [(run, run.forces.get("quasi_permanent")) for run in runs if run.spans]
    moments = [(run, own.moment) for run, own in lasting if own and own.moment is not None]
    if not moments:
        return False
    run, moment = min(moments, key=lambda each: each[1].min())
    for span in (run.spans[0], run.spans[-1]):
        kinds = {span.start.kind, span.end.kind}
        within = (span.start.position_mm <= run.position_mm) & (
            run.position_mm <= span.end.position_mm
        )
        if "free" not in kinds and kinds != {"continuous"} and within.any():
            sagging, hogging = moment[:, within].max(), -moment[:, within].min()
            if hogging > -moment.min() / 2 > 0 and sagging < LEAST_SAGGING * hogging:
                return True
    return False


def strip_notes(member: Member, layouts: Sequence[Layout]) -> Iterator[Note]:
    if layouts and member.settings.corrosion_loss:
        yield phrases.CORROSION_STOPPED()
    for layout in layouts:
        if layout.anchor_resistance_kn and layout.role in _ANCHORS:
            yield _ANCHORS[layout.role](force=layout.anchor_resistance_kn)
    strips = [layout for layout in layouts if layout.role == "flexure"]
    yield from layout_notes(strips)
    if strips and not member.runs[0].spans:
        yield phrases.ENDS_NOT_CHECKED()
    if strips and "bonding" not in member.runs[0].forces:
        yield phrases.NOTHING_AT_BONDING()
    for layout in strips:
        start, end = extent(layout)
        runs = [
            run for run in member.runs if run.spans and run.direction in (None, layout.direction)
        ]
        ends = [(run.spans[0].start, run.spans[-1].end) for run in runs]
        if any(a.kind == "continuous" and start < a.position_mm for a, _ in ends) or any(
            b.kind == "continuous" and end > b.position_mm for _, b in ends
        ):
            yield phrases.RUNS_ON()
