"""A segment's fittings as one line of text, such as "2 elbows, tee branch, ball valve"."""

import re
from functools import lru_cache
from typing import Any

from apps.engine.catalogue import FITTING_TYPES, FITTINGS
from apps.engine.text import LANGUAGES, Language, fold

NAMES: dict[Language, dict[str, str]] = {
    language: {
        code: (label[language][0].lower() + label[language][1:]).replace(",", "") for code, label in FITTINGS.items()
    }
    for language in LANGUAGES
}
_SPELLINGS = [
    (code, fold(name).replace("-", " ").split())
    for code in FITTINGS
    for name in (code, NAMES["en"][code], NAMES["el"][code], *FITTING_TYPES[code].spellings)
]
_COUNTED = re.compile(r"(?:(\d{1,6})\s*(?:[×*]|[xχ](?!\w))?\s*)?(.*?)(?:\s*(?:[×*:=]|\s[xχ]?)\s*(\d{1,6}))?")


def write_fittings(fittings: dict[str, Any], language: Language) -> str:
    names = NAMES[language]
    ordered = [name for name in names if name in fittings] + [name for name in fittings if name not in names]
    return ", ".join(
        names.get(name, name) if fittings[name] == 1 else f"{fittings[name]}× {names.get(name, name)}"
        for name in ordered
    )


def read_fittings(typed: str) -> dict[str, int]:
    """A name that fits no fitting, or several, is kept as typed, for the study's check to refuse."""
    for label in (label[language] for label in FITTINGS.values() for language in LANGUAGES if "," in label[language]):
        typed = re.sub(re.escape(label) + r"(?=\s*(?:[,;+×*:=\d]|x\s*\d|$))", label.replace(",", ""), typed, flags=re.I)
    counts: dict[str, int] = {}
    for part in filter(None, (" ".join(part.split()) for part in re.split(r"[,;+\n]", typed))):
        match = _COUNTED.fullmatch(part)
        before, name, after = match.groups() if match else (None, part, None)
        if not name or (before and after):
            before, name, after = None, part, None
        code = _meant_by(name) or name
        counts[code] = counts.get(code, 0) + int(before or after or 1)
    return {code: count for code, count in counts.items() if count}


@lru_cache(maxsize=1024)
def _meant_by(name: str) -> str | None:
    codes = candidates(name)
    return codes[0] if len(codes) == 1 else None


def candidates(name: str) -> list[str]:
    """The fittings with the fewest words that fit what was typed."""
    typed = fold(name).replace("-", " ").replace(".", " ").split()
    fits = [(len(known), code) for code, known in _SPELLINGS if typed and _covers(known, typed)]
    return list(dict.fromkeys(code for length, code in fits if length == min(fits)[0]))


def _covers(known: list[str], typed: list[str]) -> bool:
    """Each typed word starts a word of the name, or differs from it only by an ending such as a plural's."""
    left = list(known)
    for word in typed:
        match = next((each for each in left if each.startswith(word[: max(len(each) - 2, len(word) - 2, 3)])), None)
        if match is None:
            return False
        left.remove(match)
    return True
