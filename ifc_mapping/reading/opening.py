"""Opening a plain or zipped IFC file, or refusing it with a message that says why."""

import codecs
import re
import tempfile
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ifcopenshell
import numpy as np
from ifcopenshell import ifcopenshell_wrapper

from ifc_mapping.reading import limits, phrases
from ifc_mapping.reading.units import Units, read_units
from renfort.errors import InputError
from renfort.notes import Note

EXPORT_AGAIN = "Export the model again as IFC (STEP text, .ifc or .ifczip)."
SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
STRING_OR_COMMENT = re.compile(rb"'[^']*'|/\*.*?(?:\*/|\Z)", re.DOTALL)
COMMENT = re.compile(rb"/\*.*?\*/", re.DOTALL)
NOT_BRACKETS = bytes(set(range(256)) - set(b"()'"))
END_BYTES = 1024**2  # the header and the trailer are looked for this far from either end


@dataclass(frozen=True, slots=True, kw_only=True)
class Model:
    path: Path
    file: ifcopenshell.file
    schema: str  # as the header states it; `file.schema` is the one it was opened with
    units: Units
    warnings: tuple[Note, ...] = ()

    @property
    def has_analysis_model(self) -> bool:
        return any(map(self.file.by_type, ("IfcStructuralMember", "IfcStructuralAction")))


def open_model(path: Path | str) -> Model:
    path = Path(path)
    text = step_text(path)
    header = SCHEMA.search(text, 0, END_BYTES)
    if header is None:
        raise InputError(f"{path}: the header has no FILE_SCHEMA. {EXPORT_AGAIN}")
    _check_brackets(path, text)
    schema = header[1].decode("ascii", "replace")
    known = _known_schema(path, schema).encode()
    if known == header[1] and len(text) == path.stat().st_size and not zipfile.is_zipfile(path):
        del text, header
        file, faults = _parse(path, path)
    else:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            copy = Path(folder) / "model.ifc"
            with copy.open("wb") as stream:
                view = memoryview(text)
                stream.writelines((view[: header.start(1)], known, view[header.end(1) :]))
            file, faults = _parse(path, copy)
    if not (file.by_type("IfcProject") or file.by_type("IfcRoot")):
        raise InputError(f"{path}: the DATA section holds no model. {EXPORT_AGAIN}")
    try:
        units = read_units(file)
    except ValueError as error:
        message = f"{path}: the unit {error} has no usable size. {EXPORT_AGAIN}"
        raise InputError(message) from error
    warnings = [phrases.FILE_FAULTS(count=len(faults), first=faults[0])] if faults else []
    if "LENGTHUNIT" not in units.declared:
        warnings.append(phrases.NO_LENGTH_UNIT())
    return Model(path=path, file=file, schema=schema, units=units, warnings=tuple(warnings))


def step_text(path: Path) -> bytes:
    """The STEP text of a plain or zipped file, whole, without a byte order mark."""
    try:
        if not path.is_file():
            raise InputError(f"{path}: there is no such file. Check the model's path.")
        _check_size(path, "the file", path.stat().st_size)
        with path.open("rb") as stream:
            start = stream.read(END_BYTES)
        if start.startswith(b"PK"):
            text = _unzip(path)
        else:
            _check_start(path, start)
            text = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check access.") from error
    if not COMMENT.sub(b"", text[-END_BYTES:]).strip(b" \t\r\n\0\x1a").endswith(b"10303-21;"):
        raise InputError(
            f"{path}: the file is truncated: it does not end with END-ISO-10303-21; so part of "
            "the model is missing. Copy or export it again."
        )
    return text.removeprefix(codecs.BOM_UTF8)


def _check_size(path: Path, what: str, size: int) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(
            f"{path}: {what} has {size / 1024**2:,.0f} MB, past the limit of "
            f"{limits.FILE_BYTES / 1024**2:,.0f} MB. Export the structure alone, or one building."
        )


def _check_start(path: Path, start: bytes) -> None:
    start = COMMENT.sub(b"", start.removeprefix(codecs.BOM_UTF8)).lstrip()
    if not start:
        raise InputError(f"{path}: the file is empty. {EXPORT_AGAIN}")
    if start.startswith(b"<"):
        raise InputError(f"{path}: this is XML or HTML, not IFC text. {EXPORT_AGAIN}")
    if not start.startswith(b"ISO-10303-21"):
        message = f"{path}: not an IFC file: line 1 is not ISO-10303-21; {EXPORT_AGAIN}"
        raise InputError(message)


def _unzip(path: Path) -> bytes:
    try:
        with zipfile.ZipFile(path) as archive:
            entry = _only_model(path, archive)
            _check_size(path, "the unzipped model", entry.file_size)
            allowed = max(limits.ZIP_RATIO_FROM_BYTES, limits.ZIP_RATIO * entry.compress_size)
            if entry.file_size > allowed:
                raise InputError(
                    f"{path}: the unzipped model is past the limit of {limits.ZIP_RATIO} times its "
                    "zipped size. If it really is a model, unzip it and give the .ifc file."
                )
            with archive.open(entry) as stream:
                text = stream.read(entry.file_size)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(
            f"{path}: the archive is truncated, damaged or encrypted ({error}). "
            "Copy it again, or give the .ifc file itself."
        ) from error
    _check_start(path, text[:END_BYTES])
    return text


def _only_model(path: Path, archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    entries = [
        entry
        for entry in archive.infolist()
        if entry.filename.lower().endswith(".ifc") and not entry.filename.startswith("__MACOSX/")
    ]
    if len(entries) != 1:
        raise InputError(
            f"{path}: the archive holds {len(entries)} .ifc files. Give one that holds exactly one."
        )
    return entries[0]


def _check_brackets(path: Path, text: bytes) -> None:
    """The parser recurses on brackets, and would crash on too many."""
    # Only a comment can hold a lone apostrophe; past the last one, apostrophes come in pairs.
    commented = at + 2 if (at := text.rfind(b"*/")) >= 0 else 0
    head = STRING_OR_COMMENT.sub(lambda m: m[0] if m[0][0] == ord("'") else b"", text[:commented])
    marks = np.frombuffer((head + text[commented:]).translate(None, NOT_BRACKETS), np.uint8)
    quoted = np.logical_xor.accumulate(marks == ord("'"))
    steps = ((marks == ord("(")).view(np.int8) - (marks == ord(")")).view(np.int8))[~quoted]
    if np.cumsum(steps, dtype=np.int32).max(initial=0) > limits.BRACKET_DEPTH:
        raise InputError(
            f"{path}: brackets are nested past the limit of {limits.BRACKET_DEPTH}, so the file is "
            f"damaged. {EXPORT_AGAIN}"
        )


def _known_schema(path: Path, schema: str) -> str:
    name = schema.strip().upper()
    if name.startswith("IFC2X3"):
        return "IFC2X3"
    if re.match(r"IFC4X[1-4]", name):
        return "IFC4X3_ADD2"
    if re.match(r"IFC4($|_|RC|ADD)", name):
        return "IFC4"
    raise InputError(
        f"{path}: the header's schema {schema[:40]!r} is not read. "
        "Export the model as IFC2X3, IFC4 or IFC4X3."
    )


def memory_log() -> Any:
    """A log of its own for each call: the library's default one belongs to the whole process."""
    log: Any = ifcopenshell_wrapper.logger()
    log.output_format(log.FMT_INMEMORY)
    return log


def _parse(path: Path, source: Path) -> tuple[ifcopenshell.file, list[str]]:
    log = memory_log()
    try:
        file: Any = ifcopenshell.open(source, format=".ifc", logger=log)
    except (ifcopenshell.Error, OSError, RuntimeError) as error:
        place = next((each.message for each in log.log_messages()), error)
        message = f"{path}: the IFC text cannot be parsed ({place}). {EXPORT_AGAIN}"
        raise InputError(message) from error
    file.log = log  # the parser keeps a bare pointer to it
    return file, [each.message for each in log.log_messages() if each.severity >= log.LOG_ERROR]
