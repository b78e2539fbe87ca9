"""Reasons, assumptions and warnings: a stable code with a sentence in each language."""

from collections.abc import Iterable
from dataclasses import dataclass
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


class _Filler(Formatter):
    def __init__(self, language: Language) -> None:
        self.language = language

    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, Note):
            return value.text(self.language)
        if isinstance(value, float):
            text = format(value, format_spec or "g")
            return text.replace(".", ",") if self.language == "fr" else text
        return format(value, format_spec)


@dataclass(frozen=True, slots=True)
class Phrase:
    """A note's template. Calling it fills the `{fields}`; a field may itself be a note."""

    code: str
    en: str
    fr: str

    def __call__(self, **fields: object) -> Note:
        en = _Filler("en").vformat(self.en, (), fields)
        return Note(self.code, en, _Filler("fr").vformat(self.fr, (), fields))


def unique(notes: Iterable[Note]) -> tuple[Note, ...]:
    """The notes in their order, each once."""
    return tuple(dict.fromkeys(notes))
