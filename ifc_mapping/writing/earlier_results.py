"""Taking an earlier run's results out of a model's text.

They are found by their names, never by their place or numbers: another program may have saved the
file since, merged like entities, or put the strips into its own relationships and layers.
"""

import re

import numpy as np

from ifc_mapping.writing import names
from ifc_mapping.writing.step_index import REFERENCE, StepIndex
from renfort.arrays import Mask

Edit = tuple[int, int, bytes]  # the offsets of what is replaced, and the new text

RESULT_SETS = [
    f"'{name}'".encode() for name in (names.ASSESSMENT, names.STRENGTHENING, names.LAYOUT)
]
# These describe the entity that they refer to: they do not keep it alive, and go with it.
DEPENDANTS = (
    "IfcStyledItem",
    "IfcMaterialDefinitionRepresentation",
    "IfcMaterialProperties",
    "IfcExtendedMaterialProperties",
    "IfcPresentationLayer",
)
DESCRIPTIONS = (
    "IfcSurfaceStyle",
    "IfcPresentationStyleAssignment",
    "IfcStyledRepresentation",
    "IfcPropertySingleValue",
)
LINE_END = re.compile(rb"[ \t]*\r?\n|")


def without_earlier_results(index: StepIndex) -> StepIndex:
    if names.ASSESSMENT.encode() not in index.text and names.FRP_TYPE.encode() not in index.text:
        return index
    gone, touched = _spread(index, index.mask(_results(index)))
    edits = [_deletion(index, row) for row in np.flatnonzero(gone).tolist()]
    for row in np.flatnonzero(touched & ~gone).tolist():
        edits += _shortened_lists(index, row, gone)
    parts, done = [], 0
    for start, end, text in sorted(edits):
        parts += [index.text[done:start], text]
        done = end
    return StepIndex(b"".join([*parts, index.text[done:]]))


def _results(index: StepIndex) -> list[int]:
    """The result sets, and the strips and wraps."""
    ours = index.mask(index.holding(b"'Renfort"))
    sets, proxies = (
        rows[ours[rows]].tolist()
        for rows in (index.of_type("IfcPropertySet"), index.of_type("IfcBuildingElementProxy"))
    )
    set_names = {row: index.attributes(row)[2] for row in sets}
    frp_type = f"'{names.FRP_TYPE}".encode()
    return [row for row, name in set_names.items() if name in RESULT_SETS] + [
        row for row in proxies if index.attributes(row)[4].startswith(frp_type)
    ]


def _spread(index: StepIndex, gone: Mask) -> tuple[Mask, Mask]:
    """Adds what only served the entities that go; also gives the rows that refer to any of them."""
    sources, targets = index.references()
    dependant = index.mask(index.of_type(*DEPENDANTS, prefix=True))
    weak = dependant[sources] & ~index.mask(index.of_type(*DESCRIPTIONS))[targets]
    links = dependant | index.mask(index.of_type("IfcRel", prefix=True))
    while True:
        touched = index.mask(sources[gone[targets]])
        held = index.mask(targets[~gone[sources] & ~weak])
        orphans = np.flatnonzero(index.mask(targets[gone[sources]]) & ~held & ~gone).tolist()
        new = [row for row in orphans if not _stands_alone(index, row)]
        broken = np.flatnonzero(touched & links & ~gone).tolist()
        new += [row for row in broken if _loses_an_attribute(index, row, gone)]
        if not new:
            return gone, touched
        gone[new] = True


def _stands_alone(index: StepIndex, row: int) -> bool:
    """Objects and contexts are the user's, even where nothing else refers to them."""
    name = index.type_name(row)
    if name in ("IFCPROPERTYSET", "IFCELEMENTQUANTITY", "IFCPROPERTYSINGLEVALUE", "IFCMATERIAL"):
        return False
    rooted = re.match(rb"[^(]*\(\s*'[\w$]{22}'", index.statement(row))
    return bool(rooted) or name.startswith("IFCGEOMETRICREPRESENTATION")


def _kept(index: StepIndex, attribute: bytes, gone: Mask) -> list[bytes] | None:
    """The references of an attribute that stay; None where it loses none."""
    numbers = [] if attribute.lstrip().startswith(b"'") else REFERENCE.findall(attribute)
    if not numbers:
        return None
    rows = index.rows_of(int(number) for number in numbers)
    lost = ((rows >= 0) & gone[rows]).tolist()
    kept = [b"#" + number for number, goes in zip(numbers, lost, strict=True) if not goes]
    return kept if any(lost) else None


def _loses_an_attribute(index: StepIndex, row: int, gone: Mask) -> bool:
    return any(_kept(index, attribute, gone) == [] for attribute in index.attributes(row))


def _shortened_lists(index: StepIndex, row: int, gone: Mask) -> list[Edit]:
    edits = []
    for start, end in index.attribute_spans(row):
        kept = _kept(index, index.code[start:end], gone)
        if kept is not None:
            edits.append((start, end, b"(" + b",".join(kept) + b")" if kept else b"$"))
    return edits


def _deletion(index: StepIndex, row: int) -> Edit:
    end = int(index.ends[row])
    rest = LINE_END.match(index.text, end)
    return int(index.starts[row]), rest.end() if rest else end, b""
