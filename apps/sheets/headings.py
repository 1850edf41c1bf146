"""Finds a sheet's headings: under any title, over one row or two, numbered or not."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from .cells import as_text, is_figure
from .columns import Column, plain
from .grid import Grid, Row

SEARCHED_ROWS = 50

_NUMBERED = re.compile(r"^\(\d{1,2}\)\s+")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]{1,12})[)\]]\s*$")
_UNITS = set(map(plain, ("m", "cm", "mm", "km", "ft", "in", "kW", "W", "kcal/h", "BTU/h", "mbar", "bar", "Pa", "kPa")))
_UNITS |= set(map(plain, ("m³/h", "l/h", "l/min", "l/s", "m³/s", "kg/h", "m²", "cm²", "mm²", "m³", "l", "mmH2O")))


@dataclass(frozen=True)
class Head:
    row: Row
    words: dict[int, str]
    """Each position's heading, with the line under it where there is one."""
    rows: frozenset[int]
    """The numbers of the rows that make it up."""


class Headings:
    def __init__(self, index: Mapping[str, Column]) -> None:
        self._index = index

    def column_of(self, words: str) -> Column | None:
        return self._index.get(plain(words)) or self._index.get(plain(_NUMBERED.sub("", words)))

    def known_in(self, row: Row) -> int:
        texts = [cell for at, cell in row.cells.items() if isinstance(cell, str) and at not in row.merged][:500]
        return len({self.column_of(text) for text in texts} - {None})

    def find(self, grid: Grid, least: int) -> Head | None:
        """The early row with the most known headings, if it has `least`."""
        early = grid.rows[:SEARCHED_ROWS]
        at = max(range(len(early)), key=lambda at: self.known_in(early[at]), default=None)
        return None if at is None or self.known_in(early[at]) < least else self._head(grid, at)

    def guess(self, grid: Grid) -> Head | None:
        """For a sheet in the engineer's own words: a row of text as wide as the figures under it."""
        for at, (row, below) in enumerate(zip(grid.rows[:SEARCHED_ROWS], grid.rows[1:], strict=False)):
            wide = len(row.cells) >= max(3, len(below.cells))
            if wide and not any(map(is_figure, row.cells.values())) and any(map(is_figure, below.cells.values())):
                return self._head(grid, at)
        return None

    def _head(self, grid: Grid, at: int) -> Head:
        head = grid.rows[at]
        words, rows = {position: as_text(cell) for position, cell in head.cells.items()}, {head.number}
        above = grid.rows[at - 1] if at else None
        if above and above.number == head.number - 1 and head.merged and len(above.cells) > 1:
            upper = {position: as_text(cell) for position, cell in above.cells.items()}
            words, rows = self._joined(upper, head), {above.number, head.number}
        for row in grid.rows[at + 1 : at + 4]:
            if self._is_lower_line(words, row):
                words = self._joined(words, row)
            elif not _numbers_the_columns(row):
                break
            rows.add(row.number)
        return Head(head, words, frozenset(rows))

    def _is_lower_line(self, words: dict[int, str], row: Row) -> bool:
        """It has units, symbols or the parts of a heading, and nothing that could be data."""
        own = {position: cell for position, cell in row.cells.items() if position not in row.merged}
        if not all(isinstance(cell, str) and not is_figure(cell) for cell in own.values()):
            return False
        joined, fitting = self._joined(words, row), 0
        for position, cell in own.items():
            upper = self.column_of(words.get(position, ""))
            if plain(as_text(cell)) and self.column_of(joined[position]):
                fitting += 1
            elif upper and plain(as_text(cell)) and plain(as_text(cell)) not in _UNITS:
                return False
        named = [column for each in joined.values() if (column := self.column_of(each))]
        if len(set(named)) < len(named):
            # A row of data whose names happen to be headings.
            return False
        return fitting > 0 or all(plain(as_text(cell)) in ("", *_UNITS) for cell in own.values())

    def _joined(self, upper: dict[int, str], lower: Row) -> dict[int, str]:
        joined = dict(upper)
        for position, cell in lower.cells.items():
            top, bottom = upper.get(position, ""), as_text(cell)
            if position in lower.merged or not plain(bottom):
                continue
            both = f"{top} ({bottom.strip('()[] ')})" if is_unit(bottom) and top else f"{top} {bottom}".strip()
            # A unit that a heading already names, or a part such as "From" under "Segment".
            if self.column_of(both) is None and (named := self.column_of(top)) and plain(bottom) == plain(named.unit):
                both = top
            elif self.column_of(both) is None and self.column_of(bottom):
                both = bottom
            joined[position] = both
        return joined


def is_unit(words: str) -> bool:
    return plain(words) in _UNITS


def names_another_unit(words: str, column: Column) -> bool:
    """Such as `Length (cm)`, which no answer can make metres."""
    unit = plain(found[1]) if (found := _BRACKETED.search(words)) else ""
    return column.kind == "number" and unit in _UNITS and bool(column.unit) and unit != plain(column.unit)


def _numbers_the_columns(row: Row) -> bool:
    """The regulation's sheets have 1, 2, 3… under their headings."""
    written = [as_text(row.cells[position]).strip("()") for position in sorted(row.cells)]
    return len(written) >= 6 and written == [str(number) for number in range(1, len(written) + 1)]
