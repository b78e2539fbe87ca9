"""BCF 2.1: a topic with a viewpoint for each element that needs action."""

import re
import uuid
import zipfile
from datetime import UTC, datetime
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from ifc_mapping.reading.opening import END_BYTES, step_text
from ifc_mapping.writing.wording import describe
from renfort import vocabulary
from renfort.arrays import Array
from renfort.assessment import Assessment
from renfort.building import Element
from renfort.notes import Language, Phrase
from renfort.quantities import Cut, cuts_by_element
from renfort.results import Verdict
from renfort.vocabulary import CHECK, KIND, STATUS, STATUS_COLOUR, term

NAMESPACE = uuid.UUID("7c1f0d52-3b6e-4a8b-9d47-52e0f6a1c9b3")
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
IFC_GUID = re.compile(r"[0-9A-Za-z_$]{22}")
TIME_STAMP = re.compile(rb"FILE_NAME\s*\(.*?'(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)", re.DOTALL)
UNDATED = datetime(2000, 1, 1, tzinfo=UTC)
TYPE_AND_PRIORITY = {
    "inadequate": ("Error", "Critical"),
    "strengthen": ("Issue", "Major"),
    "not_assessed": ("Request", "Normal"),
}
FIELD_OF_VIEW_DEG = 60
MARGIN_M = 1.0  # between the element and the planes that cut the rest of the building away

TITLE = Phrase("topic", "{status}: {kind} {name}", "{status} : {kind} {name}")
GOVERNING = {
    "existing": Phrase(
        "before",
        "Utilisation as it stands: {value} ({check}, {clause}).",
        "Taux de travail en l’état : {value} ({check}, {clause}).",
    ),
    "strengthened": Phrase(
        "after",
        "Utilisation with the FRP: {value} ({check}, {clause}).",
        "Taux de travail après renforcement : {value} ({check}, {clause}).",
    ),
}


def write_bcf(
    assessment: Assessment, target: Path, language: Language = "en", source: Path | None = None
) -> None:
    """Topics bear the date of the `source` model, so that the same run gives the same file."""
    created = _model_date(source) if source else UNDATED
    elements = {element.global_id: element for element in assessment.building.elements}
    cuts = cuts_by_element(assessment)
    version = '<Version VersionId="2.1"><DetailedVersion>2.1</DetailedVersion></Version>'
    with zipfile.ZipFile(target, "w") as archive:
        _store(archive, "bcf.version", version)
        for verdict in assessment.verdicts:
            element = elements[verdict.global_id]
            if not needs_action(element, verdict):
                continue
            layouts = cuts.get(element.global_id, [])
            topic = _topic(element, verdict, layouts, created, language)
            folder = _guid("topic", element)
            _store(archive, f"{folder}/markup.bcf", _markup(assessment, element, topic))
            _store(archive, f"{folder}/viewpoint.bcfv", _viewpoint(element, verdict))


def needs_action(element: Element, verdict: Verdict) -> bool:
    """A failure, or a concrete member left unassessed. What is out of scope calls for nothing."""
    if verdict.status != "not_assessed":
        return verdict.status != "adequate"
    in_scope = element.use == "structure" and element.material in ("concrete", "unknown")
    return in_scope and not any("on_ground" in reason.code for reason in verdict.reasons)


def _guid(use: str, element: Element) -> uuid.UUID:
    """The same in every run, so that a new file updates the topics of the last."""
    return uuid.uuid5(NAMESPACE, f"{use} {element.global_id!a}")


def _model_date(source: Path) -> datetime:
    found = TIME_STAMP.search(step_text(source), 0, END_BYTES)
    try:
        return datetime.fromisoformat(f"{found[1].decode()}Z") if found else UNDATED
    except ValueError:
        return UNDATED


def _store(archive: zipfile.ZipFile, name: str, xml: str) -> None:
    entry = zipfile.ZipInfo(name)  # undated
    entry.create_system = 0
    archive.writestr(entry, DECLARATION + NOT_XML.sub(" ", xml), zipfile.ZIP_DEFLATED)


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"


def _markup(assessment: Assessment, element: Element, topic: str) -> str:
    view = _guid("viewpoint", element)
    return (
        f"<Markup><Header><File>{_tag('Filename', assessment.model_name)}</File></Header>{topic}"
        f'<Viewpoints Guid="{view}"><Viewpoint>viewpoint.bcfv</Viewpoint></Viewpoints></Markup>'
    )


def _topic(
    element: Element, verdict: Verdict, cuts: list[Cut], created: datetime, language: Language
) -> str:
    kind, priority = TYPE_AND_PRIORITY[verdict.status]
    status = term(STATUS, verdict.status, language)
    name = element.name or element.global_id
    title = TITLE(status=status, kind=term(KIND, element.kind, language), name=name)
    lines = _utilisations(verdict, language)
    lines += [reason.text(language) for reason in verdict.reasons]
    lines += [describe(cut, language) for cut in cuts]
    fields = [
        _tag("Title", title.text(language)),
        _tag("Priority", priority),
        *(_tag("Labels", label) for label in (status, element.storey) if label),
        _tag("CreationDate", created.isoformat()),
        _tag("CreationAuthor", "Renfort"),
        _tag("Description", "\n".join(lines)),
    ]
    guid = _guid("topic", element)
    return f'<Topic Guid="{guid}" TopicType="{kind}" TopicStatus="Open">{"".join(fields)}</Topic>'


def _utilisations(verdict: Verdict, language: Language) -> list[str]:
    checks = [verdict.governing(stage) for stage in ("existing", "strengthened")]
    return [
        GOVERNING[check.stage](
            value=vocabulary.utilisation(check.utilisation, language),
            check=term(CHECK, check.id, language),
            clause=check.clause,
        ).text(language)
        for check in checks
        if check
    ]


def _viewpoint(element: Element, verdict: Verdict) -> str:
    """The element selected and coloured, in a box cut out of the building. BCF is in metres."""
    points = element.solid.vertices if element.solid else np.array([element.frame.origin])
    low, high = points.min(axis=0) / 1000 - MARGIN_M, points.max(axis=0) / 1000 + MARGIN_M
    component = f"<Component IfcGuid={quoteattr(element.global_id)}/>"
    if not IFC_GUID.fullmatch(element.global_id):
        component = f"<Component>{_tag('AuthoringToolId', element.global_id)}</Component>"
    colour = STATUS_COLOUR[verdict.status][1:].upper()
    planes = "".join(
        f"<ClippingPlane>{_xyz('Location', corner)}{_xyz('Direction', away)}</ClippingPlane>"
        for corner, sign in ((low, -1), (high, 1))
        for away in sign * np.eye(3)
    )
    return (
        f'<VisualizationInfo Guid="{_guid("viewpoint", element)}"><Components>'
        f'<Selection>{component}</Selection><Visibility DefaultVisibility="true"/>'
        f'<Coloring><Color Color="{colour}">{component}</Color></Coloring></Components>'
        f"{_camera(element, verdict, low, high)}<ClippingPlanes>{planes}</ClippingPlanes>"
        "</VisualizationInfo>"
    )


def _camera(element: Element, verdict: Verdict, low: Array, high: Array) -> str:
    """Seen from the side and from below, as on site; from above where all the FRP is on top."""
    frame = element.frame
    side = np.array(frame.y) + 0.5 * np.array(frame.z if element.kind == "column" else frame.x)
    on_top = {layout.face for layout in verdict.strengthening} == {"top"}
    rise = {"column": 0.1, "beam": 0.5, "slab": 1.0}[element.kind] * (1 if on_top else -1)
    plan = side[:2] / np.hypot(*side[:2]) if side[:2].any() else (1.0, 0.0)
    look = -np.array([*plan, rise]) / np.hypot(1, rise)
    up = (np.array([0.0, 0.0, 1.0]) - look * look[2]) * np.hypot(1, rise)
    distance = np.linalg.norm(high - low) / 2 / np.sin(np.radians(FIELD_OF_VIEW_DEG / 2))
    return (
        f"<PerspectiveCamera>{_xyz('CameraViewPoint', (low + high) / 2 - distance * look)}"
        f"{_xyz('CameraDirection', look)}{_xyz('CameraUpVector', up)}"
        f"<FieldOfView>{FIELD_OF_VIEW_DEG}</FieldOfView></PerspectiveCamera>"
    )


def _xyz(name: str, vector: Array) -> str:
    x, y, z = vector.tolist()
    return f"<{name}><X>{x:z.4f}</X><Y>{y:z.4f}</Y><Z>{z:z.4f}</Z></{name}>"
