"""From what a cell holds to the value that its column means."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, Literal

from apps.engine.inputs import parse_number, refusal
from apps.engine.inputs.faults import excerpt
from apps.engine.text import Text, fold

from .columns import Column
from .grid import Cell, Percentage, Spoilt, Whole

DecimalMark = Literal[",", "."]

LIST_SEPARATOR = "|"
YES, NO = Text("yes"), Text("no")
NOT_YES_NO = Text("“{value}” is neither yes nor no.")

_YES_NO = {
    **dict.fromkeys(map(fold, ("yes", "true", "ναι", "αληθές", "1", "x", "χ", "✓", "✔")), True),
    **dict.fromkeys(map(fold, ("no", "false", "όχι", "ψευδές", "0")), False),
}
# A fraction that no reader could take for thousands.
_PLAIN_FRACTION = re.compile(r"[-+−]?(?:0([.,])\d+|\d+([.,])(?:\d{1,2}|\d{4,}))")
_NUMBER = re.compile(r"[-+−]?[0-9.,\s]+(?:[eE][-+]?[0-9]+)?")
_IN_GREEK = {"m": "μ", "cm": "εκ", "mm": "χιλ"}


class CellReader:
    """Reads `1.250` by the decimal mark that was chosen; else as a fraction, if all other fractions use its mark."""

    def __init__(self, chosen: DecimalMark | None, numbers: Iterable[Cell]) -> None:
        fractions = (_PLAIN_FRACTION.fullmatch(cell) for cell in numbers if isinstance(cell, str))
        self._marks = {found[1] or found[2] for found in fractions if found}
        self._chosen = chosen

    def read(self, column: Column, cell: Cell) -> Any:
        if isinstance(cell, Spoilt):
            if column.holds_dates and cell.day:
                return cell.day
            raise refusal(cell.code, cell.cause)
        if not column.many:
            return self._single(column, cell)
        parts = [part.strip() for part in cell.split(LIST_SEPARATOR)] if isinstance(cell, str) else [cell]
        return [self._single(column, part) for part in parts if part != ""]

    def _single(self, column: Column, cell: Cell) -> Any:
        if column.kind == "number":
            return self._number(column, cell)
        text = as_text(cell)
        if column.kind == "text":
            return column.choice_for(text) if column.choices else text
        if fold(text) not in _YES_NO:
            raise refusal("type", NOT_YES_NO.format(value=excerpt(text)))
        return _YES_NO[fold(text)]

    def _number(self, column: Column, cell: Cell) -> Any:
        if isinstance(cell, Percentage):
            return float(Decimal(repr(cell)) * 100) if column.unit == "%" else float(cell)
        if isinstance(cell, str):
            cell = int(cell) if len(cell) < 16 and cell.isascii() and cell.isdigit() else self._parsed(column, cell)
        # A count that is a float would send the whole study the slow way through the reader.
        return int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15 else cell

    def _parsed(self, column: Column, cell: str) -> float:
        digits, mark = _without_unit(cell, column.unit), self._chosen
        if mark is None and len(self._marks) == 1 and self._marks == set(digits) & {",", "."}:
            mark = "," if "," in digits else "."
        return parse_number(digits, mark)


def _without_unit(cell: str, unit: str) -> str:
    """Only the column's own unit comes off, so 250 mm is never read as metres."""
    if _NUMBER.fullmatch(cell):
        return cell
    if "€" in unit:
        return cell.removesuffix(unit).removeprefix("€").removesuffix("€") or cell
    number = _NUMBER.match(cell)
    if unit and number and fold(cell[number.end() :]).removesuffix(".") in (fold(unit), _IN_GREEK.get(unit)):
        return number[0].rstrip()
    return cell.removesuffix(f" {unit}")


def says_none(column: Column, cell: Cell) -> bool:
    """A lone dash, where it cannot be a name."""
    return cell in ("-", "–", "—") and (column.kind != "text" or bool(column.choices))


def as_text(cell: Cell) -> str:
    """A node typed as 2 is the number 2 to Excel, and 2.0 to some programs."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if isinstance(cell, Spoilt) else str(cell)


def is_figure(cell: Cell) -> bool:
    if isinstance(cell, str):
        return bool(_NUMBER.fullmatch(cell)) and any(map(str.isdigit, cell))
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def as_shown(cell: Cell) -> str:
    """As the user typed it, for a preview or a message."""
    return cell.typed if isinstance(cell, Whole) else "…" if isinstance(cell, Spoilt) else as_text(cell)
