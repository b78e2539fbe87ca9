"""Members, verdicts and layouts as the plain records of the result files."""

from dataclasses import fields
from math import copysign, isinf, isnan
from typing import Any, TypeAlias

import numpy as np

from renfort.layout import Layout
from renfort.member import Member
from renfort.notes import Note, unique
from renfort.results import Check, Verdict, governing
from renfort.shapes import Section

Record: TypeAlias = dict[str, Any]

# JSON has no infinity. A demand that nothing resists shows as this utilisation.
UNBOUNDED_UTILISATION = 999.0
_HUGE = 1e30
_UNUSED_DEFAULTS = {
    "flexure": ("angle_deg",),
    "punching": ("angle_deg",),
    "shear": ("mounting",),
    "confinement": ("mounting", "angle_deg"),
}


def plain(value: Any) -> Any:
    """JSON's own types, with numbers to seven digits; NaN becomes null."""
    if isinstance(value, float):
        if isnan(value):
            return None
        return copysign(_HUGE, value) if isinf(value) else float(f"{value:.7g}") + 0.0
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    return plain(value.item()) if isinstance(value, np.generic) else value


def note_records(notes: tuple[Note, ...]) -> list[Record]:
    return [{"code": note.code, "message": note.en} for note in unique(notes)]


def field_record(record: Any) -> Record:
    return {field.name: getattr(record, field.name) for field in fields(record)}


def section_record(section: Section | None) -> Record | None:
    if section is None:
        return None
    record: Record = {
        "shape": section.shape,
        "width_mm": section.width_mm,
        "height_mm": section.height_mm,
    }
    if section.shape == "circle":
        record["diameter_mm"] = section.width_mm
    elif section.shape == "polygon":
        record |= {"outline_mm": section.outline, "voids_mm": section.voids}
    elif section.shape != "rectangle":
        record["flange_width_mm"] = section.flange_width_mm
        record["flange_thickness_mm"] = section.flange_thickness_mm
    return record


def layout_record(layout: Layout) -> Record:
    """The keys of `[[frp]]` that the layout uses, so that it can be given back as it is."""
    record = field_record(layout) | {"product": layout.product.id}
    unused = _UNUSED_DEFAULTS[layout.role]
    return {
        key: value
        for key, value in record.items()
        if value is not None and value is not False and value != () and key not in unused
    }


def _capped(utilisation: float | None) -> float | None:
    return None if utilisation is None else min(utilisation, UNBOUNDED_UTILISATION)


def _check_record(check: Check) -> Record:
    record = {
        "id": check.id,
        "stage": check.stage,
        "code": check.code,
        "clause": check.clause,
        "demand": check.demand,
        "resistance": check.resistance,
        "unit": check.unit,
        "utilisation": _capped(check.utilisation),
        "position_mm": check.position_mm,
        "combination": check.combination,
        "values": check.values,
    }
    return record | ({"not_run": note_records((check.not_run,))[0]} if check.not_run else {})


def element_record(member: Member, verdict: Verdict) -> Record:
    worst = governing(verdict.checks, "existing")
    record = {
        "global_id": member.global_id,
        "name": member.name,
        "kind": member.kind,
        "storey": member.storey,
        "status": verdict.status,
        "reasons": note_records(verdict.reasons),
        "assumptions": note_records(verdict.assumptions),
        "length_mm": member.length_mm,
        "section": section_record(member.section),
        "force_source": member.force_source,
        "envelope": field_record(verdict.envelope) if verdict.envelope else None,
        "utilisation_before": _capped(verdict.utilisation("existing")),
        "utilisation_after": _capped(verdict.utilisation("strengthened")),
        "governing_check": worst.id if worst else None,
        "governing_code": worst.code if worst else None,
        "checks": [_check_record(check) for check in verdict.checks],
        "strengthening": [layout_record(layout) for layout in verdict.strengthening],
        "frp_installed": verdict.installed,
        "required_steel": verdict.required_steel or None,
        "survey_priority": verdict.survey_priority,
    }
    return dict(plain(record))
