"""Whether a storey is checked for earthquakes, and at which of its ends."""

from collections.abc import Iterator, Sequence

from renfort.columns import phrases
from renfort.columns.context import Context, Finding
from renfort.columns.ends import End, hinged, not_run
from renfort.columns.storeys import Storey
from renfort.layout import Layout


def is_seismic(context: Context, storey: Storey) -> bool:
    return "seismic" in storey.actions or _has_demand(context, storey)


def _has_demand(context: Context, storey: Storey) -> bool:
    stated = context.member.column.storey_drift or any(storey.span.chord_rotation or ())
    actions = storey.actions.get("seismic")
    return bool(stated or (actions and actions.given - {"axial"}))


def seismic_findings(
    context: Context, storey: Storey, layouts: Sequence[Layout] = ()
) -> Iterator[Finding]:
    if not is_seismic(context, storey):
        return
    actions = storey.actions.get("seismic") or storey.actions.get("ultimate")
    if context.code in ("sp-c-laminate", "v2c"):
        yield not_run(context, "chord_rotation", phrases.NO_SEISMIC(code=context.code))
    elif not (
        actions and "axial" in actions.given and storey.clear and _has_demand(context, storey)
    ):
        yield not_run(context, "chord_rotation", phrases.SEISMIC_DATA())
    else:
        axial = (float(actions.axial.min()),) * 2 + (float(actions.axial.max()),) * 2
        ends = [head for head, hinge in zip((False, True), hinged(storey), strict=True) if hinge]
        for end in (End(context, storey, layouts, h, axis, axial) for h in ends for axis in (0, 1)):
            yield from end.findings()
