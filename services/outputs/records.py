"""Members, verdicts and layouts as the plain records of the result files."""

from dataclasses import fields
from functools import lru_cache
from math import copysign, isfinite, isnan
from typing import Any, TypeAlias

import numpy as np

from renfort.layout import Layout
from renfort.member import Member
from renfort.notes import Note, unique
from renfort.results import Check, Verdict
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
        return _rounded(value)
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, dict):
        return {k: _rounded(v) if type(v) is float else plain(v) for k, v in value.items()}
    if isinstance(value, (tuple, list)):
        return [plain(item) for item in value]
    return plain(value.item()) if isinstance(value, np.generic) else value


@lru_cache(maxsize=8192)  # checks repeat their strengths, sizes and factors
def _rounded(value: float) -> float | None:
    if isfinite(value):
        return float(f"{value:.7g}") + 0.0
    return None if isnan(value) else copysign(_HUGE, value)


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


def _utilisation(check: Check | None) -> float | None:
    utilisation = check.utilisation if check else None
    return None if utilisation is None else _rounded(min(utilisation, UNBOUNDED_UTILISATION))


def _check_record(check: Check) -> Record:
    record = {
        "id": check.id,
        "stage": check.stage,
        "code": check.code,
        "clause": check.clause,
        "demand": plain(check.demand),
        "resistance": plain(check.resistance),
        "unit": check.unit,
        "utilisation": _utilisation(check),
        "position_mm": plain(check.position_mm),
        "combination": check.combination,
        "values": plain(check.values),
    }
    if check.not_run:
        record["not_run"] = note_records((check.not_run,))[0]
    return record


def element_record(member: Member, verdict: Verdict) -> Record:
    worst = verdict.governing("existing")
    return {
        "global_id": member.global_id,
        "name": member.name,
        "kind": member.kind,
        "storey": member.storey,
        "status": verdict.status,
        "reasons": note_records(verdict.reasons),
        "assumptions": note_records(verdict.assumptions),
        "length_mm": plain(member.length_mm),
        "section": plain(section_record(member.section)),
        "force_source": member.force_source,
        "envelope": plain(field_record(verdict.envelope)) if verdict.envelope else None,
        "utilisation_before": _utilisation(worst),
        "utilisation_after": _utilisation(verdict.governing("strengthened")),
        "governing_check": worst.id if worst else None,
        "governing_code": worst.code if worst else None,
        "checks": [_check_record(check) for check in verdict.checks],
        "strengthening": [plain(layout_record(layout)) for layout in verdict.strengthening],
        "frp_installed": verdict.installed,
        "required_steel": plain(verdict.required_steel) or None,
        "survey_priority": plain(verdict.survey_priority),
    }
