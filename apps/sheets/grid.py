"""What a CSV file and a worksheet have in common: numbered rows of cells."""

from dataclasses import dataclass

from apps.engine.inputs import InputError, refusal
from apps.engine.text import Text

MAX_ROWS = 120_000
MAX_CELLS = 8_000_000

TOO_MANY_CELLS = Text("The file has more rows or cells than can be read: the limit is {rows} rows.")
A_DATE = Text(
    "“{value}” is a date. Excel makes dates of entries such as 1-2, 3/4 and 1.5. "
    "Format the cell as text and type it again; in a CSV file, put ' before it."
)
AN_ERROR = Text("The cell holds the error {value}.")


@dataclass(frozen=True, slots=True)
class Spoilt:
    """A cell whose value the spreadsheet has lost. It is a fault only if a column reads it."""

    code: str
    cause: Text


class Percentage(float):
    """A number that its cell shows a hundred times larger, with a per cent sign."""


Cell = str | int | float | bool | Spoilt


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    cells: dict[int, Cell]
    """By position from 0. Blank cells are left out."""
    width: int = 0
    """In a CSV file, how many fields the line has."""


@dataclass(frozen=True, slots=True)
class Grid:
    name: str
    """The worksheet's name; blank for a CSV file."""
    rows: list[Row]
    """Blank rows are left out."""
    hidden: bool = False


def too_many_cells() -> InputError:
    return refusal("too-large", TOO_MANY_CELLS.format(rows=MAX_ROWS))
