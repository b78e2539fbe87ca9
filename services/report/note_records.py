"""What `scripts/note.js` draws a calculation note from, in chunks that are opened on demand."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, repeat
from operator import not_
from statistics import median

import numpy as np

from renfort.arrays import Array
from renfort.building import Element
from renfort.layout import Layout
from renfort.member import Member, Run
from renfort.notes import unique
from renfort.options import Options
from renfort.punching.perimeter import counted_lines, surroundings
from renfort.results import Check, Curve, Diagram, Value, Verdict
from renfort.rules.prestress.profiles import depth_and_slope, tendons_of
from services.report import descriptions
from services.report.packing import pack
from services.report.wording import Wording

CHUNK_SIZE = 50
_LAYOUT_FIELDS = (
    "role",
    "count",
    "width_mm",
    "spacing_mm",
    "start_mm",
    "end_mm",
    "face",
    "mounting",
    "direction",
    "offsets_mm",
    "scheme",
    "height_mm",
    "corner_radius_mm",
)


@dataclass(frozen=True, slots=True)
class Subject:
    member: Member
    options: Options
    verdict: Verdict
    element: Element | None = None  # None for a member file


def note_chunks(subjects: Sequence[Subject], wording: Wording, model: str = "") -> list[str]:
    chunks = []
    for start in range(0, len(subjects), CHUNK_SIZE):
        forms = _Forms(wording)
        records = [
            {"model": model, **_record(subject, wording), **forms.store(subject.verdict.checks)}
            for subject in subjects[start : start + CHUNK_SIZE]
        ]
        chunks.append(pack({"forms": forms.forms, "records": records}))
    return chunks


class _Forms:
    """Like checks differ only in their numbers, so their clause and formulas are stored once."""

    def __init__(self, wording: Wording) -> None:
        self.forms: list[dict[str, object]] = []
        self._places: dict[tuple[object, ...], int] = {}
        self._wording = wording

    def store(self, checks: Sequence[Check]) -> dict[str, object]:
        rows = []
        numbers: list[Value] = []  # None becomes NaN
        for check in checks:
            place, floats = self._form(check)
            numbers += check.demand, check.resistance, check.utilisation, check.position_mm
            numbers += compress(check.values.values(), floats)
            combination = self._wording.load_name(check.combination or "")
            rows.append((place, combination, bool(check.passed)))
        return {"checks": rows, "numbers": np.array(numbers, dtype=float)}

    def _form(self, check: Check) -> tuple[int, list[bool]]:
        """The place of a check's form, and which of its values are not part of that."""
        values = check.values
        floats = list(map(isinstance, values.values(), repeat(float)))
        keys = tuple(compress(values, floats))
        constants = tuple(compress(values.items(), map(not_, floats)))
        names = (check.id, check.stage, check.code, check.clause, check.unit)
        likeness = (names, check.formula, check.not_run, keys, constants)
        place = self._places.setdefault(likeness, len(self.forms))
        if place == len(self.forms):
            not_run = check.not_run.text(self._wording.language) if check.not_run else None
            self.forms.append(
                {
                    "id": check.id,
                    "stage": check.stage,
                    "code": check.code,
                    "clause": self._wording.clause(check.clause),
                    "unit": check.unit,
                    "formula": check.formula,
                    "not_run": not_run,
                    "keys": keys,
                    "constants": constants,
                }
            )
        return place, floats


def _record(subject: Subject, wording: Wording) -> dict[str, object]:
    member, verdict, language = subject.member, subject.verdict, wording.language
    diagrams = verdict.diagrams or _force_diagrams(member)
    drawn = {0, *(diagram.run for diagram in diagrams), *_strengthened_runs(member, verdict)}
    runs = [_run(run, index in drawn) for index, run in enumerate(member.runs)]
    with_frp = verdict.status == "adequate" and verdict.installed
    return {
        "global_id": member.global_id,
        "name": member.name,
        "kind": member.kind,
        "storey": member.storey,
        "length_mm": member.length_mm,
        "codes": subject.options.codes,
        "status": verdict.status,
        "finding": wording.say("finding_installed" if with_frp else f"finding_{verdict.status}"),
        "reasons": [note.text(language) for note in unique(verdict.reasons)],
        "assumptions": [note.text(language) for note in unique(verdict.assumptions)],
        "facts": descriptions.member_facts(member, subject.options, verdict, wording),
        "steel_needed": descriptions.steel_needed(verdict, wording),
        "installed": verdict.installed,
        "layouts": [_layout(item, n, wording) for n, item in enumerate(verdict.strengthening, 1)],
        "diagrams": diagrams,
        "runs": runs or _bare_section(subject),
        "plates": subject.element.plates if subject.element else (),
        "punching": [{"centre_mm": p.centre_mm, "size_mm": p.size_mm} for p in member.punching],
        "perimeters": list(_perimeters(member, verdict)),
    }


def _perimeters(member: Member, verdict: Verdict) -> Iterator[dict[str, object]]:
    """The plan round each column at which a punching check is recorded, from the column's axis."""
    checks = [check.values for check in verdict.checks if check.id == "punching"]
    governing = {(values.get("x_mm"), values.get("y_mm")) for values in checks}
    for point in member.punching:
        if point.centre_mm in governing:
            (plan, perimeter), depth = surroundings(point), sum(point.depth_mm) / 2
            rings = () if plan.outline is None else (plan.outline,)
            yield {
                "centre_mm": point.centre_mm,
                "size_mm": point.size_mm,
                "circular": point.circular,
                "depth_mm": depth,
                "length_mm": perimeter.length,
                "outline": [ring.tolist() for ring in rings],
                "openings": [ring.tolist() for ring in plan.openings],
                "lines": counted_lines(plan, perimeter, depth).round(1).tolist(),
            }


def _strengthened_runs(member: Member, verdict: Verdict) -> Iterator[int]:
    """The design strips under the middle of each of a slab's layouts."""
    for layout in verdict.strengthening:
        if not layout.offsets_mm:
            continue
        middle = median(layout.offsets_mm)
        for index, run in enumerate(member.runs):
            band = run.band_mm
            if band and run.direction == layout.direction and band[0] <= middle <= band[1]:
                yield index


def _layout(layout: Layout, number: int, wording: Wording) -> dict[str, object]:
    product = layout.product
    resin = next((item.name for item in product.resins if item.id == layout.resin), layout.resin)
    return {name: getattr(layout, name) for name in _LAYOUT_FIELDS} | {
        "mark": f"F{number}",
        "product": " / ".join(filter(None, (product.name or product.id, resin))),
        "size": descriptions.layout_size(layout, wording),
        "placing": descriptions.layout_placing(layout, wording),
    }


def _run(run: Run, drawn: bool) -> dict[str, object]:
    record: dict[str, object] = {"direction": run.direction, "band_mm": run.band_mm}
    if drawn:
        names = ("section", "bars", "flange_bars", "stirrups", "spans")
        record |= {name: getattr(run, name) for name in names}
        record["tendons"] = [
            {
                "area_mm2": tendon.area_mm2,
                "stress_mpa": tendon.stress_mpa,
                "stations": run.position_mm,
                "depths": depth_and_slope(tendon, run, run.position_mm)[0],
            }
            for tendon in tendons_of(run)
        ]
    forces = run.forces.get("ultimate")
    if run.band_mm and forces and forces.moment is not None and forces.moment.size:
        highest, lowest = _envelope(forces.moment, 1e6)
        record |= {"stations": run.position_mm, "bottom": highest, "top": -lowest}
    return record


def _envelope(rows: Array, unit: float) -> tuple[Array, Array]:
    return rows.max(axis=0, initial=0.0) / unit, rows.min(axis=0, initial=0.0) / unit


def _force_diagrams(member: Member) -> tuple[Diagram, ...]:
    """A beam that could not be checked still shows its forces."""
    run = member.runs[0] if member.runs and member.kind == "beam" else None
    if run is None or not (forces := run.forces.get("ultimate")):
        return ()

    def demands(rows: Array | None, unit: float) -> tuple[Curve, ...]:
        sides = () if rows is None else _envelope(rows, unit)
        return tuple(Curve(role="demand", x=run.position_mm, y=side) for side in sides)

    return (
        Diagram(kind="moment", curves=demands(forces.moment, 1e6)),
        Diagram(kind="shear", curves=demands(forces.shear, 1e3)),
    )


def _bare_section(subject: Subject) -> list[dict[str, object]]:
    """A beam or column that could not be analysed still shows what was read."""
    member, element = subject.member, subject.element
    if member.section is None or member.kind == "slab":
        return []
    run = Run(
        section=member.section,
        bars=element.reinforcement.bars if element else (),
        stirrups=element.reinforcement.stirrups if element else (),
        position_mm=np.zeros(0),
        forces={},
    )
    return [_run(run, drawn=True)]
