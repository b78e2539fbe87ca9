"""BCF 2.1: a topic with a viewpoint for each element that needs action."""

import io
import re
import uuid
import zipfile
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import cache
from math import dist, hypot, radians, sin
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

from ifc_mapping.reading.opening import END_BYTES, step_text
from ifc_mapping.writing.wording import describe
from renfort import vocabulary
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
    packed = io.BytesIO()  # zipping goes back over each entry, which is slow in a file
    with zipfile.ZipFile(packed, "w") as archive:
        _store(archive, "bcf.version", version)
        for verdict in assessment.verdicts:
            element = elements[verdict.global_id]
            if not needs_action(element, verdict):
                continue
            layouts = cuts.get(element.global_id, [])
            guid, view = _guid("topic", element), _guid("viewpoint", element)
            topic = _topic(guid, element, verdict, layouts, created, language)
            _store(archive, f"{guid}/markup.bcf", _markup(assessment, topic, view))
            _store(archive, f"{guid}/viewpoint.bcfv", _viewpoint(view, element, verdict))
    target.write_bytes(packed.getbuffer())


def needs_action(element: Element, verdict: Verdict) -> bool:
    """A failure, or a concrete member left unassessed. What is out of scope calls for nothing."""
    if verdict.status != "not_assessed":
        return verdict.status != "adequate"
    in_scope = element.use == "structure" and element.material in ("concrete", "unknown")
    return in_scope and not any("on_ground" in reason.code for reason in verdict.reasons)


def _guid(use: str, element: Element) -> str:
    """The same in every run, so that a new file updates the topics of the last."""
    return str(uuid.uuid5(NAMESPACE, f"{use} {element.global_id!a}"))


def _model_date(source: Path) -> datetime:
    with source.open("rb") as stream:
        start = stream.read(END_BYTES)
    found = TIME_STAMP.search(step_text(source) if start.startswith(b"PK") else start, 0, END_BYTES)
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


def _markup(assessment: Assessment, topic: str, view: str) -> str:
    return (
        f"<Markup><Header><File>{_tag('Filename', assessment.model_name)}</File></Header>{topic}"
        f'<Viewpoints Guid="{view}"><Viewpoint>viewpoint.bcfv</Viewpoint></Viewpoints></Markup>'
    )


def _topic(
    guid: str,
    element: Element,
    verdict: Verdict,
    cuts: list[Cut],
    created: datetime,
    language: Language,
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


def _viewpoint(guid: str, element: Element, verdict: Verdict) -> str:
    """The element selected and coloured, in a box cut out of the building. BCF is in metres."""
    least = most = element.frame.origin
    if solid := element.solid:
        least, most = solid.vertices.min(axis=0).tolist(), solid.vertices.max(axis=0).tolist()
    low, high = [x / 1000 - MARGIN_M for x in least], [x / 1000 + MARGIN_M for x in most]
    component = f"<Component IfcGuid={quoteattr(element.global_id)}/>"
    if not IFC_GUID.fullmatch(element.global_id):
        component = f"<Component>{_tag('AuthoringToolId', element.global_id)}</Component>"
    colour = STATUS_COLOUR[verdict.status][1:].upper()
    planes = "".join(
        f"<ClippingPlane>{corner}{away}</ClippingPlane>"
        for corner, sign in ((_xyz("Location", low), -1), (_xyz("Location", high), 1))
        for away in _axis_directions(sign)
    )
    return (
        f'<VisualizationInfo Guid="{guid}"><Components>'
        f'<Selection>{component}</Selection><Visibility DefaultVisibility="true"/>'
        f'<Coloring><Color Color="{colour}">{component}</Color></Coloring></Components>'
        f"{_camera(element, verdict, low, high)}<ClippingPlanes>{planes}</ClippingPlanes>"
        "</VisualizationInfo>"
    )


def _camera(element: Element, verdict: Verdict, low: list[float], high: list[float]) -> str:
    """Seen from the side and from below, as on site; from above where all the FRP is on top."""
    frame = element.frame
    ahead = frame.z if element.kind == "column" else frame.x
    x, y = frame.y[0] + 0.5 * ahead[0], frame.y[1] + 0.5 * ahead[1]
    on_top = {layout.face for layout in verdict.strengthening} == {"top"}
    rise = {"column": 0.1, "beam": 0.5, "slab": 1.0}[element.kind] * (1 if on_top else -1)
    plan = (x / hypot(x, y), y / hypot(x, y)) if x or y else (1.0, 0.0)
    slant = hypot(1, rise)
    look = [-each / slant for each in (*plan, rise)]
    up = [(z - each * look[2]) * slant for z, each in zip((0, 0, 1), look, strict=True)]
    distance = dist(low, high) / 2 / sin(radians(FIELD_OF_VIEW_DEG / 2))
    eye = [(a + b) / 2 - distance * each for a, b, each in zip(low, high, look, strict=True)]
    return (
        f"<PerspectiveCamera>{_xyz('CameraViewPoint', eye)}"
        f"{_xyz('CameraDirection', look)}{_xyz('CameraUpVector', up)}"
        f"<FieldOfView>{FIELD_OF_VIEW_DEG}</FieldOfView></PerspectiveCamera>"
    )


@cache
def _axis_directions(sign: int) -> list[str]:
    return [_xyz("Direction", each) for each in ((sign, 0, 0), (0, sign, 0), (0, 0, sign))]


def _xyz(name: str, vector: Sequence[float]) -> str:
    x, y, z = vector
    return f"<{name}><X>{x:z.4f}</X><Y>{y:z.4f}</Y><Z>{z:z.4f}</Z></{name}>"
