"""Words in both languages at once, for results and messages whose reader is not yet known."""

import string
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from .translation import greek

Language = Literal["el", "en"]
LANGUAGES: tuple[Language, ...] = ("el", "en")


@dataclass(frozen=True, slots=True, init=False)
class Text:
    """`Text("Bore")` takes its Greek from locale/el. `context` picks between two Greek words for one English one."""

    en: str
    el: str

    def __init__(self, en: str, el: str | None = None, *, context: str = "") -> None:
        object.__setattr__(self, "en", en)
        object.__setattr__(self, "el", greek(en, context) if el is None else el)

    def __getitem__(self, language: Language) -> str:
        return self.el if language == "el" else self.en

    def format(self, **values: Any) -> "Text":
        """Fill the placeholders: numbers get each language's decimal mark, a Text its own wording."""
        return Text(_Wording("en").format(self.en, **values), _Wording("el").format(self.el, **values))

    def escaped(self) -> "Text":
        """As it must be written to come out of `format` unchanged."""
        return Text(*(words.replace("{", "{{").replace("}", "}}") for words in (self.en, self.el)))

    def lower(self) -> "Text":
        return Text(self.en.lower(), self.el.lower())

    @staticmethod
    def same(words: str) -> "Text":
        return Text(words, words)

    @staticmethod
    def join(parts: "list[Text]", separator: str = ", ") -> "Text":
        return Text(separator.join(part.en for part in parts), separator.join(part.el for part in parts))


def format_number(value: float | Decimal, language: Language, spec: str = "") -> str:
    """Write a number with no thousands mark, which the two languages would read differently."""
    written = format(value, spec or ("f" if isinstance(value, Decimal) else ".10g"))
    if written.startswith("-") and not written.strip("-0."):
        written = written[1:]
    return written.replace(".", ",") if language == "el" else written


def fold(words: str) -> str:
    """The form in which names are compared and searched: no case, no accents, single spaces."""
    letters = unicodedata.normalize("NFKD", words.casefold())
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())


_GREEK_TO_LATIN = str.maketrans("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEZHIKMNOPTYX")


def lookalike(words: str) -> str:
    """Equal for names that differ only in case, accents or the alphabet of letters such as Α and A."""
    return fold(words).upper().translate(_GREEK_TO_LATIN)


class _Wording(string.Formatter):
    def __init__(self, language: Language) -> None:
        self.language: Language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Text):
            return value[self.language]
        if isinstance(value, float | int | Decimal):
            return format_number(value, self.language, format_spec)
        return format(value, format_spec)
