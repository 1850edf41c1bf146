"""Finds the tables in a file: their headings, under whatever title, and their rows."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from apps.engine.inputs import Fault, InputError, did_you_mean, refusal
from apps.engine.inputs.decoding import EMPTY, MAX_BYTES, TOO_LARGE
from apps.engine.inputs.faults import MOST_FAULTS, at_most, excerpt
from apps.engine.inputs.reader import CHOOSE_FROM, UNKNOWN_CHOICE
from apps.engine.text import LANGUAGES, Text

from .cells import CellReader, DecimalMark, as_text, says_none
from .columns import Column, heading_index, plain
from .grid import Cell, Grid, Row
from .places import Place, in_file_order
from .text_files import read_csv
from .workbook_reader import read_workbook

OLD_WORKBOOK = Text("This is an old (.xls) or password-protected workbook. Save it as .xlsx with no password.")
NO_HEADINGS = Text("No row of headings was found. It should name columns such as: {headings}.")
UNKNOWN_COLUMN = Text("There is no column “{value}”.{hint}")
REPEATED_COLUMN = Text("The column “{value}” is given twice.")
NO_HEADING = Text("This value stands under no heading.")
TOO_WIDE = Text(
    "The row has {found} fields, but there are {expected} headings. A decimal comma or a name may have been split."
)
TWO_TABLES = Text("This row has headings too. Keep one table, with one row of headings, on each sheet.")
COLUMN_SKIPPED = Text("The column “{name}” was not read.")
SHEET_SKIPPED = Text("The sheet “{name}” has no known headings and was not read.")

_REMARKS = {plain(word) for word in ("notes", "note", "comments", "remarks", "σημειώσεις", "σχόλια", "παρατηρήσεις")}
_SERIAL_NUMBERS = {plain(word) for word in ("#", "α/α")}


@dataclass(frozen=True, slots=True)
class Line:
    """A row under its headings."""

    sheet: str
    number: int
    cells: dict[Column, Cell]
    positions: dict[Column, int]

    def place(self, column: Column | None = None) -> Place:
        if column is None:
            return Place(self.sheet, self.number)
        return Place(self.sheet, self.number, self.positions.get(column), column.label)

    def in_own_words(self, column: Column, fault: Fault) -> Fault:
        """The engine offers its codes in place of an unknown choice. A table takes the labels, in either language."""
        if fault.code != "unknown-choice" or not column.choices or column.many:
            return fault
        typed, labels = as_text(self.cells[column]), list(column.choices.values())
        hint = did_you_mean(typed, [label[language] for label in labels for language in LANGUAGES])
        hint = hint if hint.en else CHOOSE_FROM.format(choices=Text.join(labels, " / "))
        return replace(fault, cause=UNKNOWN_CHOICE.format(value=excerpt(typed), hint=hint))


class Tables:
    """The lines of every table in a file. It gathers faults as they are met, so that all are told at once."""

    def __init__(
        self,
        content: bytes,
        columns: Sequence[Column],
        decimal_mark: DecimalMark | None = None,
        *,
        skip_unknown_columns: bool = False,
    ) -> None:
        self._faults: dict[Text | Fault | None, Fault] = {}
        self.notes: list[Text] = []
        self.lines: list[Line] = []
        self.headings: list[Line] = []
        self.skipped_sheets: list[str] = []
        self._columns, self._index = columns, heading_index(columns)
        self._skip_unknown = skip_unknown_columns
        self._grids = self._read_grids(content)
        for grid in self._grids:
            self._take(grid)
        if not self.headings:
            wanted = [column.label for column in columns if column.required] or [column.label for column in columns]
            raise refusal("no-headings", NO_HEADINGS.format(headings=Text.join(wanted[:8])))
        numbers = (cell for line in self.lines for column, cell in line.cells.items() if column.kind == "number")
        self._cells = CellReader(decimal_mark, numbers)

    def value(self, column: Column, cell: Cell, place: Place) -> Any:
        """What the cell means, or None once its fault is noted."""
        try:
            return self._cells.read(column, cell)
        except InputError as error:
            self.add_faults(map(place.locate, error.faults))
            return None

    def hint(self, typed: str, columns: Iterable[Column]) -> Text:
        """The likely heading. The search is slow, so only the first faults get one."""
        if len(self._faults) > 50:
            return Text.same("")
        return did_you_mean(typed, [column.heading(language) for column in columns for language in LANGUAGES])

    def add_faults(self, faults: Iterable[Fault]) -> None:
        """One fault to a cell, so that a cell that could not be read is not blamed again for being blank."""
        for fault in faults:
            self._faults.setdefault(fault.place if getattr(fault, "column", "") else fault, fault)
        if len(self._faults) >= MOST_FAULTS:
            self.raise_faults()

    def raise_faults(self) -> None:
        if self._faults:
            ordered = in_file_order(list(self._faults.values()), [grid.name for grid in self._grids])
            raise InputError(dict.fromkeys(at_most(ordered)))

    def _read_grids(self, content: bytes) -> list[Grid]:
        if len(content) > MAX_BYTES:
            raise refusal("too-large", TOO_LARGE.format(limit=MAX_BYTES // 2**20))
        if content.startswith(b"\xd0\xcf\x11\xe0"):
            raise refusal("workbook", OLD_WORKBOOK)
        grids = read_workbook(content) if content.startswith(b"PK\x03\x04") else [read_csv(content, self._known_in)]
        if not any(grid.rows for grid in grids):
            raise refusal("empty", EMPTY)
        return grids

    def _known_in(self, row: Row) -> int:
        texts = [cell for cell in row.cells.values() if isinstance(cell, str)][:500]
        return len({self._index.get(plain(text)) for text in texts} - {None})

    def _take(self, grid: Grid) -> None:
        head = max(grid.rows[:50], key=self._known_in, default=None)
        if head is None or self._known_in(head) < min(2, len(self._columns)):
            if head and not grid.hidden:
                self.skipped_sheets.append(grid.name)
            return
        body = [row for row in grid.rows if row.number > head.number and row.cells != head.cells]
        above = (row for row in grid.rows[:50] if row.number < head.number and self._known_in(row) > 1)
        self.add_faults(Place(grid.name, row.number).fault("two-tables", TWO_TABLES) for row in above)
        positions = self._positions(grid, head, body)
        columns = {position: column for column, position in positions.items()}
        self.headings.append(Line(grid.name, head.number, {}, positions))
        usual_width = max([head.width, *(width for width, _ in Counter(row.width for row in body).most_common(1))])
        for row in body:
            if faults := list(_misfits(grid, head, row, usual_width)):
                self.add_faults(faults)
            headed = ((columns[position], cell) for position, cell in row.cells.items() if position in columns)
            cells = {column: cell for column, cell in headed if not says_none(column, cell)}
            if cells and not (row is body[0] and _are_units(cells)):
                self.lines.append(Line(grid.name, row.number, cells, positions))

    def _positions(self, grid: Grid, head: Row, body: list[Row]) -> dict[Column, int]:
        filled = {position for row in body for position in row.cells}
        positions: dict[Column, int] = {}
        for position, cell in head.cells.items():
            heading, place = excerpt(as_text(cell)), Place(grid.name, head.number, position)
            column = self._index.get(plain(as_text(cell)))
            if column and column not in positions:
                positions[column] = position
            elif position not in filled or plain(heading) in _SERIAL_NUMBERS:
                continue
            elif column:
                self.add_faults([place.fault("repeated-column", REPEATED_COLUMN.format(value=heading))])
            elif self._skip_unknown or plain(heading) in _REMARKS:
                self.notes.append(COLUMN_SKIPPED.format(name=heading))
            else:
                cause = UNKNOWN_COLUMN.format(value=heading, hint=self.hint(heading, self._columns))
                self.add_faults([place.fault("unknown-column", cause)])
        return positions


def _are_units(cells: dict[Column, Cell]) -> bool:
    return all(isinstance(cell, str) and plain(cell) in ("", plain(column.unit)) for column, cell in cells.items())


def _misfits(grid: Grid, head: Row, row: Row, usual_width: int) -> Iterator[Fault]:
    unheaded = row.cells.keys() - head.cells.keys()
    if row.width > usual_width or (row.width > head.width and unheaded):
        yield Place(grid.name, row.number).fault("too-wide", TOO_WIDE.format(found=row.width, expected=head.width))
    elif unheaded:
        yield Place(grid.name, row.number, min(unheaded)).fault("no-heading", NO_HEADING)
