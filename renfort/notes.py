"""Reasons, assumptions and warnings: a stable code with a sentence in each language."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from string import Formatter
from typing import Literal, TypeAlias

Language: TypeAlias = Literal["en", "fr"]


@dataclass(frozen=True, slots=True)
class Note:
    code: str
    en: str
    fr: str

    def text(self, language: Language) -> str:
        return self.fr if language == "fr" else self.en


@cache
def _pieces(template: str) -> tuple[tuple[str, str | None, str], ...]:
    """Each stretch of plain text, with the name and the format of the field that follows it."""
    return tuple((text, name, spec or "") for text, name, spec, _ in Formatter().parse(template))


def _shown(value: object, spec: str, language: Language) -> str:
    if isinstance(value, Note):
        return value.text(language)
    if isinstance(value, float):
        text = format(value, spec or "g")
        return text.replace(".", ",") if language == "fr" else text
    return format(value, spec)


def _filled(template: str, fields: dict[str, object], language: Language) -> str:
    return "".join(
        text if name is None else text + _shown(fields[name], spec, language)
        for text, name, spec in _pieces(template)
    )


@dataclass(frozen=True, slots=True)
class Phrase:
    """A note's template. Calling it fills the `{fields}`; a field may itself be a note."""

    code: str
    en: str
    fr: str

    def __call__(self, **fields: object) -> Note:
        return Note(self.code, _filled(self.en, fields, "en"), _filled(self.fr, fields, "fr"))


def unique(notes: Iterable[Note]) -> tuple[Note, ...]:
    """The notes in their order, each once."""
    return tuple(dict.fromkeys(notes))
