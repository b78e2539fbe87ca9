"""Opens users' files, however their editor saved them."""

import codecs
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from renfort.errors import InputError

FORMAT = 1
MOST_BYTES = 200_000_000
ZIP_MARK = b"PK\x03\x04"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_WESTERN = re.compile(
    rb"[\x81\x8d\x8f\x90\x9d]|[\xc0-\xff]{3}|[\x80-\x9f\xa1-\xff]{4}|[\xc2\xc3][\x80-\xbf]"
)


def read_bytes(path: Path, label: str) -> bytes:
    try:
        if not path.is_file():
            raise InputError(f"{label}: there is no such file; check its name and folder")
        if path.stat().st_size > MOST_BYTES:
            raise InputError(f"{label}: the file is larger than {MOST_BYTES // 10**6} MB; split it")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{label}: the file cannot be read ({error.strerror})") from error


def decode(data: bytes, label: str) -> str:
    """Text with plain line ends, from UTF-8, UTF-16, UTF-32 or else Windows-1252."""
    marked = [encoding for mark, encoding in _MARKS if data.startswith(mark)]
    if not marked and data.count(0) > len(data) / 4:
        marked = ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    unknown = InputError(f"{label}: this is not a text file in a known encoding; save it as UTF-8")
    try:
        text = data.decode(marked[0] if marked else "utf-8")
    except UnicodeDecodeError:
        if marked:
            raise unknown from None
        text = _western(data, label)
    if "\0" in text:
        raise unknown
    return re.sub(r"\r+\n?", "\n", text.replace("\ufeff", "").rstrip("\x1a"))


def _western(data: bytes, label: str) -> str:
    """Windows-1252, unless the bytes look like another code page, or like damaged UTF-8."""
    if found := _NOT_WESTERN.search(data):
        line = data.count(b"\n", 0, found.start()) + 1
        raise InputError(
            f"{label}, line {line}: the text is neither UTF-8 nor Windows-1252 throughout; "
            "save the file as UTF-8"
        )
    return data.decode("cp1252")


@dataclass(frozen=True, slots=True)
class Document:
    """A TOML file, which can say where each of its tables is."""

    label: str
    text: str
    values: dict[str, Any]

    def table(self, name: str) -> tuple[dict[str, Any], str]:
        """The table `[name]`, empty where it is absent, with its place."""
        table = self.values.get(name, {})
        if not isinstance(table, dict):
            raise InputError(f"{self.label}: {name} must be a table; write [{name}] above its keys")
        return table, f"{self.label}, [{name}]"

    def blocks(self, name: str) -> Iterator[tuple[dict[str, Any], str]]:
        """Each `[[name]]`, with its place."""
        blocks = self.values.get(name, [])
        if not isinstance(blocks, list) or not all(isinstance(block, dict) for block in blocks):
            raise InputError(
                f"{self.label}: write [[{name}]], with double brackets, above each block's keys"
            )
        header = re.compile(rf"\s*\[\[\s*{name}\s*\]\]")
        lines = [n for n, line in enumerate(self.text.split("\n"), 1) if header.match(line)]
        for index, block in enumerate(blocks):
            line = f" (line {lines[index]})" if len(lines) == len(blocks) else ""
            yield block, f"{self.label}, [[{name}]] {index + 1}{line}"


def read_toml(path: Path, label: str) -> Document:
    data = read_bytes(path, label)
    if data.startswith(ZIP_MARK):
        raise InputError(f"{label}: this is a workbook or an archive, where a .toml file is wanted")
    if data.startswith(b"ISO-10303-21"):
        raise InputError(f"{label}: this is an IFC model, where a .toml file is wanted")
    text = decode(data, label)
    try:
        values = tomllib.loads(text)
    except RecursionError as error:
        raise InputError(f"{label}: brackets are nested too deeply; remove some") from error
    except ValueError as error:
        raise InputError(
            f"{label}: this is not valid TOML: {error}. {_cure(text, error)}"
        ) from None
    version = values.get("format", FORMAT)
    if type(version) is int and version > FORMAT:
        raise InputError(
            f"{label}: format = {version} is newer than this version of Renfort, which reads "
            f"format {FORMAT}; upgrade Renfort"
        )
    if type(version) is not int or version != FORMAT:
        raise InputError(
            f"{label}: format = {version!r} is not a known format; write format = {FORMAT}"
        )
    return Document(label, text, values)


def _cure(text: str, error: ValueError) -> str:
    found = re.search(r"line (\d+)", str(error))
    line = text.split("\n")[int(found[1]) - 1] if found else ""
    if "overwrite" in str(error):
        return "The key comes twice in one block. Is a [[heading]] missing, or behind a #?"
    if re.search(r"=\s*-?\d+,\d", line):
        return "Write numbers with a decimal point."
    if re.search("[“”‘’«»\u00a0]", line):
        return "Use straight quotes and ordinary spaces."
    if "\\" in line:
        return "Write paths with / in place of \\, or put the text in single quotes."
    return 'Write key = value, once for each key, with text in quotes: concrete = "C25/30".'


def referenced(name: str, folder: Path, root: Path | None, place: str) -> Path:
    """The file that a project file names. With a `root`, it must lie inside that folder."""
    path = folder / name.replace("\\", "/")
    try:
        outside = root is not None and not path.resolve().is_relative_to(root.resolve())
        found = not outside and path.is_file()
    except (OSError, ValueError, RuntimeError):
        outside = found = False
    if outside:
        raise InputError(
            f'{place}: "{name}" lies outside the submitted files; '
            "submit it with the project file, and name it by a relative path"
        )
    if not found:
        raise InputError(
            f'{place}: there is no file "{name}"; paths are relative to the project file'
        )
    return path
