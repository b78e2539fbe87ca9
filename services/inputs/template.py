"""`renfort init`: a commented project file and a survey workbook that fit one model."""

import json
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from renfort.building import ASSESSED_KINDS, Building, Element
from renfort.completeness import is_covering, out_of_scope
from renfort.errors import InputError
from services.files import write_atomically
from services.inputs.files import FORMAT
from services.inputs.survey_template import gaps, survey_workbook

PROJECT, SURVEY = "project.toml", "survey.xlsx"
_CLASSES = {"beam": "IfcBeam", "slab": "IfcSlab", "column": "IfcColumn"}


def write_templates(building: Building, model_name: str, out: Path) -> None:
    """Writes both files, or neither: what a user may have filled in is never replaced."""
    for name in (PROJECT, SURVEY):
        if (out / name).exists():
            raise InputError(
                f"{out / name} already exists and is left as it is; "
                "move it away, or choose another folder with --out"
            )
    elements = [e for e in building.elements if e.kind in ASSESSED_KINDS and not out_of_scope(e)]
    project = _project_text(building, elements, model_name).encode()
    write_atomically(out / SURVEY, survey_workbook(building, elements))
    write_atomically(out / PROJECT, project)


def _project_text(building: Building, elements: Sequence[Element], model_name: str) -> str:
    """Every example is a comment: nothing is assumed until the user says so."""
    templates = Environment(
        loader=PackageLoader("services.inputs", "."),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters["quoted"] = _quoted
    kinds = Counter(element.kind for element in elements)
    classes = [name for kind, name in _CLASSES.items() if kind in kinds]
    floors = {element.storey for element in elements if element.kind == "slab"}
    if building.skeleton is not None:
        classes.append("IfcStructuralMember")
        floors.clear()  # a selector cannot find analysis members by their storey
    return templates.get_template("project.toml.j2").render(
        format=FORMAT,
        survey=SURVEY,
        model_name=model_name,
        building=building,
        kinds=kinds,
        everything=", ".join(classes),
        first=elements[0] if elements else None,
        gaps=Counter(key for element in elements for key in gaps(element)),
        floors={s.name: _floor(building, s.name) for s in building.storeys if s.name in floors},
    )


def _floor(building: Building, storey: str) -> tuple[str, int]:
    """A selector of a storey's slabs, and how many coverings it leaves out.

    A roof or a finish hands its loads to the floor under it, which would then have them twice.
    """
    slabs = [e for e in building.elements if e.kind == "slab" and e.storey == storey]
    coverings = [slab.global_id for slab in slabs if is_covering(slab)]
    floors = [slab.global_id for slab in slabs if not is_covering(slab)]
    if len(floors) <= len(coverings):
        return ", ".join(floors), len(coverings)
    whole = f"IfcSlab, location={_selected(storey)}"
    return ", ! ".join([whole, *coverings]), len(coverings)


def _quoted(text: str) -> str:
    """A TOML string on one line, whatever the text holds."""
    if text.isprintable() and '"' in text and "'" not in text:
        return f"'{text}'"
    return "".join(
        letter if letter.isprintable() else f"\\U{ord(letter):08x}"
        for letter in json.dumps(text, ensure_ascii=False)
    )


def _selected(name: str) -> str:
    """A name as IfcOpenShell's selector syntax quotes it."""
    return '"' + name.replace('"', '\\"') + '"'
