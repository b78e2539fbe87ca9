"""The report's sentences, terms and numbers in one language."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files

from renfort import vocabulary
from renfort.loads import SELF_WEIGHT
from renfort.notes import Language
from renfort.vocabulary import Terms

_FACTORS = re.compile(r"(?:^|(?<=[+−±-] ))\d(?:\.\d+)?(?:/\d(?:\.\d+)?)?(?= )")  # 1.5 or 1/1.35
_CLAUSE_WORDS = {
    "S&P approval": "Avis Technique S&P",
    "V2C approval": "Avis Technique V2C",
    ", by ": ", selon ",
    ", class ": ", classe ",
    "with no web steel": "sans armatures d’âme",
}


@cache
def word_tables() -> dict[str, Terms]:
    """The report's own tables, with the vocabulary that all outputs share."""
    sources = (files(__package__) / name for name in ("words.toml", "values.toml"))
    text = "\n".join(source.read_text(encoding="utf-8") for source in sources)
    return tomllib.loads(text) | {
        "status": vocabulary.STATUS,
        "kind": vocabulary.KIND,
        "stage": vocabulary.STAGE,
        "role": vocabulary.ROLE,
        "face": vocabulary.FACE,
        "scheme": vocabulary.SCHEME,
        "mounting": vocabulary.MOUNTING,
        "form": vocabulary.FORM,
        "check": vocabulary.CHECK,
        "code": vocabulary.CODE,
        "load_kind": vocabulary.LOAD_KIND,
        "state": vocabulary.STATE,
        "force_source": vocabulary.FORCE_SOURCE,
        "change": vocabulary.CHANGE,
    }


class Wording:
    def __init__(self, language: Language) -> None:
        self.language = language
        self._tables = word_tables()
        self.load_name = cache(self._load_name)  # asked for with every check
        self.number = lru_cache(maxsize=4096)(self._number)
        self.plain = lru_cache(maxsize=4096)(self._plain)

    def say(self, key: str, **fields: object) -> str:
        return self._tables["words"][key][self.language == "fr"].format(**fields)

    def term(self, group: str, key: str) -> str:
        return vocabulary.term(self._tables[group], key, self.language)

    def _number(self, value: float | None, decimals: int = 0) -> str:
        return vocabulary.number(value, decimals, self.language)

    def _plain(self, value: float | None, decimals: int = 3) -> str:
        """A dimension or a factor: no trailing zeros, and no mark between thousands."""
        text = self.number(value, decimals).replace(vocabulary.THOUSANDS[self.language], "")
        return text.rstrip("0").rstrip(".,") if decimals else text

    def ratio(self, value: float | None) -> str:
        return vocabulary.utilisation(value, self.language)

    def clause(self, text: str) -> str:
        """A reference to a standard, with its few words translated."""
        for english, french in _CLAUSE_WORDS.items() if self.language == "fr" else ():
            text = text.replace(english, french)
        return text

    def _load_name(self, name: str) -> str:
        """A case's or a combination's name, with the parts that Renfort wrote translated."""
        if name in vocabulary.STATE:
            return self.term("state", name)
        name = name.replace(SELF_WEIGHT, self.say("self_weight"))
        return _FACTORS.sub(self._factors, name)

    def _factors(self, match: re.Match[str]) -> str:
        low, _, high = match[0].replace(".", vocabulary.DECIMAL[self.language]).partition("/")
        return self.say("either", low=low, high=high) if high else low

    def for_scripts(self) -> dict[str, object]:
        column = self.language == "fr"
        terms = {
            group: {key: pair[column] for key, pair in table.items()}
            for group, table in self._tables.items()
        }
        return {
            "words": terms.pop("words"),
            "terms": terms,
            "decimal": vocabulary.DECIMAL[self.language],
            "no_value": vocabulary.NO_VALUE,
            "symbols": vocabulary.STATUS_SYMBOL,
            "colours": vocabulary.STATUS_COLOUR | {"frp": vocabulary.FRP_COLOUR},
        }
