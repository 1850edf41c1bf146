"""Guesses what one unit of a drawing is. Most real drawings name no unit, or a wrong one, so what is drawn wins."""

import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from apps.engine.text import Text

from .model import NO_UNIT, Array

UNITS = {
    1.0: Text("metres"),
    0.01: Text("centimetres"),
    0.001: Text("millimetres"),
    0.0254: Text("inches"),
    0.3048: Text("feet"),
}
_HEADER_UNITS = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0}
_DOOR_M = (0.6, 1.1)
_LONG_LINE_M = (0.25, 25)
"""The length that a tenth of a plan's lines pass."""
_POINT_M = 0.0254 / 72
_SCALES = (20, 25, 50, 75, 100, 125, 200, 250, 500)

BY_DOORS = Text("The door swings have the size of doors if the unit is {unit}.")
BY_DIMENSIONS = Text("The written dimensions fit the drawing if the unit is {unit}.")
BY_HEADER = Text("The file says that its unit is {unit}, and nothing in it disagrees.")
BY_SIZE = Text("The drawing has the size of a building only if the unit is {unit}.")
HEADER_DIFFERS = Text("The file itself says {unit}.")
BY_TITLE = Text("The page says 1:{scale}. That holds only if it was not resized.")
BY_PAGE_DIMENSIONS = Text("The written dimensions fit their lines at 1:{scale}.")

Guess = tuple[float | None, Text]


def unit_of_drawing(header: int, lengths: Array, door_radii: list[float], dimensions: list[tuple[str, float]]) -> Guess:
    """`dimensions` are each one's words, beside what it measures in the file's units."""
    long_line, named = float(np.percentile(lengths, 90)), _HEADER_UNITS.get(header)
    likely = [unit for unit in UNITS if _LONG_LINE_M[0] <= long_line * unit <= _LONG_LINE_M[1]]
    # Small curves outnumber the walls in a furnished plan, so evidence may also point to a unit one step smaller.
    possible = [unit for unit in UNITS if _LONG_LINE_M[0] / 10 <= long_line * unit <= _LONG_LINE_M[1]]
    doors = (unit for radius in door_radii for unit in possible if _DOOR_M[0] <= radius * unit <= _DOOR_M[1])
    in_feet = [each for each in dimensions if "'" in each[0]]
    for unit, reason in (
        (_commonest(_fitting(in_feet, UNITS)), BY_DIMENSIONS),
        (_commonest(doors), BY_DOORS),
        (_commonest(_fitting(dimensions, possible)), BY_DIMENSIONS),
        (named if named in likely else None, BY_HEADER),
        (likely[0] if len(likely) == 1 else None, BY_SIZE),
    ):
        if unit:
            differs = [HEADER_DIFFERS.format(unit=UNITS[named])] if named and named != unit else []
            return unit, Text.join([reason.format(unit=UNITS[unit]), *differs], " ")
    return None, NO_UNIT


def unit_of_page(words: str, dimensions: list[tuple[str, float]]) -> Guess:
    """`dimensions` are numbers on the page, each beside the length in points of a line under it."""
    fitting = list(_fitting(dimensions, [scale * _POINT_M for scale in _SCALES]))
    if (unit := _commonest(fitting)) and fitting.count(unit) >= 3:
        return unit, BY_PAGE_DIMENSIONS.format(scale=round(unit / _POINT_M))
    scales = {int(scale) for scale in re.findall(r"(?<![\d.,:/])1 ?[:/] ?(\d{2,3})(?![\d.,:/]?\d)", words)} & {*_SCALES}
    if len(scales) == 1:
        return min(scales) * _POINT_M, BY_TITLE.format(scale=min(scales))
    return None, NO_UNIT


def metres_in(words: str) -> float | None:
    """Of a dimension whose form tells its unit: 3.50, or 11'-6"."""
    if feet := re.match(r"\s*(\d{1,3})'(?:[ -]*(\d{1,2}))?", words):
        return int(feet[1]) * 0.3048 + int(feet[2] or 0) * 0.0254
    metres = re.fullmatch(r"\s*(\d{1,2})[.,](\d\d) ?m?\s*", words)
    return float(f"{metres[1]}.{metres[2]}") if metres else None


def _fitting(dimensions: list[tuple[str, float]], units: Iterable[float]) -> Iterable[float]:
    stated = [(metres, measured) for words, measured in dimensions if (metres := metres_in(words))]
    return (unit for unit in units for metres, measured in stated if abs(measured * unit / metres - 1) < 0.02)


def _commonest(votes: Iterable[float]) -> float | None:
    """None unless one has clearly more than any other."""
    (first, most), (_, next_most) = [*Counter(votes).most_common(2), (None, 0), (None, 0)][:2]
    return first if most > 1.5 * next_most else None
