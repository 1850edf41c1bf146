"""Reads a route as people type it, in Greek or English: "2 m east, 1,5 m up", "2α 1,5π", "up 30 cm" or "2e 30°"."""

import re
from dataclasses import dataclass
from functools import lru_cache

from apps.engine.inputs import InputError, did_you_mean, parse_number, refusal
from apps.engine.inputs.faults import excerpt
from apps.engine.text import Text, fold

from .route import BEARINGS, DIRECTIONS, Direction, Leg, Route

MAX_LEGS = 60
SHORTEST_M, LONGEST_M = 0.001, 10_000

EMPTY = Text("Write a route such as “2 m east, 1.5 m up”.")
UNKNOWN_WORD = Text("“{word}” is not a direction.{hint} Use east, west, north, south, up or down.")
NO_DIRECTION = Text("Run {number} of the route has no direction.")
NO_LENGTH = Text("Run {number} of the route has no length.")
BAD_LENGTH = Text("Run {number} of the route must be from {least} to {most} m long.")
TOO_MANY = Text("A route has at most {limit} runs. Split the segment.")
BAD_ANGLE = Text("An angle follows a level direction, and is from -45° to 45°, such as “2 m east 30°”.")
NORTH_OR_SOUTH = Text("“N” could be north or the Greek “νότια” (south). Write the word.")

# The first two words of each may be cut short, and the letters stand alone.
_WORDS: dict[Direction, str] = {
    "east": "east ανατολικα ανατολη right δεξια e α",
    "west": "west δυτικα δυση left αριστερα w δ",
    "north": "north βορεια βορρασ βορρα forward εμπροσ μπροστα n β",
    "south": "south νοτια νοτοσ νοτο back πισω s ν",
    "up": "up πανω επανω ανω upwards u π",
    "down": "down κατω downwards d κ",
}
_MEANINGS: dict[str, Direction] = {
    spelling: direction
    for direction, words in _WORDS.items()
    for position, word in enumerate(words.split())
    for spelling in ([word[:end] for end in range(2, len(word) + 1)] if position < 2 else [word])
}
_PER_METRE = {
    **dict.fromkeys(["m", "μ", "metre", "metres", "meter", "meters", "μετρο", "μετρα"], 1),
    **dict.fromkeys(["cm", "εκ", "εκατοστα"], 100),
    **dict.fromkeys(["mm", "χιλ", "χιλιοστα"], 1000),
}
_FILLERS = {"to", "the", "then", "and", "προσ", "τα", "το", "την", "τη", "και", "μετα"}
_TOKEN = re.compile(
    r"(?P<angle>[-−]?\d{1,3}(?:[.,]\d{1,9})?) ?°|"
    r"(?P<number>[-−]?(?:\d+(?:[.,]\d+)*|(?<!\S)[.,]\d+))|(?P<word>[^\W\d_]+|[^\s,.;·+>→])"
)


@dataclass
class _Run:
    direction: Direction | None = None
    length: float | None = None
    per_metre: int | None = None
    degrees: float = 0.0


@lru_cache(maxsize=4096)
def parse_route(typed: str) -> Route:
    """Raises InputError. A length with no unit is in metres."""
    tokens = [match.group("angle", "number", "word") for match in _TOKEN.finditer(fold(typed))]
    _refuse_doubtful_n([word for *_, word in tokens if word in _MEANINGS])
    runs = [_Run()]
    for angle, number, word in tokens:
        if (number and runs[-1].length is not None) or (word in _MEANINGS and runs[-1].direction):
            runs.append(_Run())
        if number:
            runs[-1].length = parse_number(number)
        elif angle:
            _take_angle(runs[-1], float(angle.replace(",", ".").replace("−", "-")))
        else:
            _take_word(runs[-1], word)
    if runs == [_Run()]:
        raise refusal("route", EMPTY)
    if len(runs) > MAX_LEGS:
        raise refusal("route", TOO_MANY.format(limit=MAX_LEGS))
    return Route(tuple(_leg(run, number) for number, run in enumerate(runs, 1)))


def route_or_none(typed: object) -> Route | None:
    """For callers that can do without a route that is missing or cannot be read."""
    try:
        return parse_route(typed) if typed and isinstance(typed, str) and len(typed) <= 2000 else None
    except InputError:
        return None


def doubtful_length(typed: str) -> str | None:
    """In "2 east ,5 up" the comma may part the runs. It is read as a decimal sign, which stored studies rest on."""
    numbers = [match["number"] for match in _TOKEN.finditer(typed) if match["number"]]
    return next((number for number in numbers[1:] if number[0] in ".,"), None)


def _take_angle(run: _Run, degrees: float) -> None:
    if run.direction not in BEARINGS or run.degrees or abs(degrees) > 45:
        raise refusal("route", BAD_ANGLE)
    run.degrees = degrees


def _take_word(run: _Run, word: str) -> None:
    if word in _MEANINGS:
        run.direction = _MEANINGS[word]
    elif word in _PER_METRE and run.length is not None and run.per_metre is None:
        run.per_metre = _PER_METRE[word]
    elif word not in _FILLERS:
        hint = did_you_mean(word, [name for text in DIRECTIONS.values() for name in (text.en, text.el)])
        raise refusal("route", UNKNOWN_WORD.format(word=excerpt(word), hint=hint))


def _leg(run: _Run, number: int) -> Leg:
    if run.length is None:
        raise refusal("route", NO_LENGTH.format(number=number))
    if run.direction is None:
        raise refusal("route", NO_DIRECTION.format(number=number))
    metres = round(run.length / (run.per_metre or 1), 9)
    if not SHORTEST_M <= metres <= LONGEST_M:
        raise refusal("route", BAD_LENGTH.format(number=number, least=SHORTEST_M, most=LONGEST_M))
    return Leg(run.direction, metres, run.degrees)


def _refuse_doubtful_n(words: list[str]) -> None:
    """Latin N and Greek Ν look the same and point opposite ways, so a route that mixes alphabets cannot use them."""
    if {"n", "ν"} & set(words) and len({word.isascii() for word in words}) > 1:
        raise refusal("route", NORTH_OR_SOUTH)
