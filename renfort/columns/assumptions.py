"""What the verdict on a column takes for granted."""

from collections.abc import Iterator, Sequence

from renfort.columns import checks, phrases, wraps
from renfort.columns.context import Context
from renfort.columns.ends import rotation_stated
from renfort.columns.hinges import CONFIDENCE_FACTOR
from renfort.columns.seismic import is_seismic
from renfort.columns.storeys import Storey
from renfort.layout import Layout
from renfort.notes import Note
from renfort.results import Check
from renfort.rules import phrases as shared
from renfort.rules.sia.phrases import BASE_RULES, SHELTERED, WEB_UNCRACKED
from renfort.rules.v2c.phrases import EXPIRED

_CAVEATS = {"sia-166": BASE_RULES, "v2c": EXPIRED}
_SEISMIC_DEFAULTS = {
    "limit_state": '"significant_damage"',
    "confidence_factor": f"{CONFIDENCE_FACTOR:g}",
    "primary": "true",
    "seismic_detailing": "false",
    "lap_length_mm": "0",
}


def of_column(
    contexts: Sequence[Context], storeys: Sequence[Storey], found: Sequence[Check]
) -> Iterator[Note]:
    first = contexts[0]
    yield phrases.JOINTS()
    for context in contexts:
        if context.code in _CAVEATS:
            yield _CAVEATS[context.code]()
            yield phrases.BY_EUROCODE(code=context.code)
    for storey in storeys:
        known = first.member.column.effective_length_mm or storey.span.effective_length_mm
        if not known and storey.effective_length.any():
            yield phrases.LENGTH_ASSUMED(length=float(storey.effective_length[0]))
    bent = (check for check in found if check.id == "axial_bending")
    if first.factors.creep_coefficient is None and next(bent, None):
        yield phrases.CREEP(creep=first.creep)
    if any(is_seismic(first, storey) for storey in storeys):
        yield from _seismic(first, storeys)


def _seismic(context: Context, storeys: Sequence[Storey]) -> Iterator[Note]:
    column = context.member.column
    unset = [key for key in _SEISMIC_DEFAULTS if getattr(column, key) is None]
    if any(storey.cage.laps for storey in storeys) and "lap_length_mm" in unset:
        unset.remove("lap_length_mm")
    keys = [f"`{key} = {_SEISMIC_DEFAULTS[key]}`" for key in unset]
    yield phrases.SEISMIC_DEFAULTS(keys=", ".join(keys) or "—")
    yield phrases.UNCONFIRMED_SEISMIC()
    if not (column.storey_drift or rotation_stated(context, storeys[0])):
        q = column.behaviour_factor
        yield phrases.ELASTIC_DEMAND() if q is None else phrases.REDUCED_DEMAND(q=q)
    if "seismic" not in storeys[0].actions:
        yield phrases.GRAVITY_AXIAL()


def of_layouts(
    contexts: Sequence[Context], storeys: Sequence[Storey], layouts: Sequence[Layout]
) -> Iterator[Note]:
    member = contexts[0].member
    if member.force_source == "member_file" and not member.length_mm and storeys[0].clear:
        yield phrases.HEIGHT_ASSUMED(length=storeys[0].clear)
    for layout in layouts:
        yield from checks.product_use(contexts, layout.product, layout.resin).assumptions
        banded = layout.role == "confinement" and wraps.gap(layout)
        if banded and any(context.model == "afgc" for context in contexts):
            yield phrases.BANDS(share=(layout.width_mm or 0.0) / (layout.spacing_mm or 1.0))
    for stated, layout in zip(member.installed, layouts, strict=False):
        if layout.corner_radius_mm and not stated.corner_radius_mm:
            yield phrases.RADIUS(radius=wraps.RADIUS_MM)
    if any(layout.role == "flexure" for layout in layouts):
        yield phrases.LAMINATES()
    if member.column.confinement_model == "aci-440":
        yield phrases.UNCONFIRMED_ACI()
    if not member.settings.exposure and any("sia-166" in (c.code, c.model) for c in contexts):
        yield SHELTERED()
    sheared = any(layout.role == "shear" for layout in layouts)
    if (
        sheared
        and member.settings.shear_cracked is None
        and any(c.code == "sia-166" for c in contexts)
    ):
        yield WEB_UNCRACKED()
    if member.settings.fire_protection and any(context.loss_waivable for context in contexts):
        yield shared.FIRE_PROTECTED()
