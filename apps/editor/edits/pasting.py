"""Cells copied from a spreadsheet: lines of tab-separated text."""

import csv
import io
import re
from typing import get_args

from apps.engine.inputs import refusal
from apps.engine.inputs.faults import excerpt
from apps.engine.text import Text
from apps.sheets.columns import Column, heading_index, plain

from .cells import FIELDS, fields_of
from .commands import AddRow, Paste, Table
from .rows import MOST_ROWS, Row, find, new_id, table_rows
from .segments import add_row, type_cell

TOO_MANY = Text("Paste up to {limit} rows at a time, or import the file.")
UNREADABLE = Text("The pasted text is not a table.")
LEFT_OUT = Text("These columns were left out: {columns}.")
_HEADINGS = {table: heading_index(FIELDS[table].values()) for table in get_args(Table)}


def paste(network: Row, edit: Paste) -> list[Text]:
    """Gives a note that names any column which had no place to go."""
    lines = _lines(edit.text)
    columns: list[Column | None] = [fields_of(edit.table).get(key) for key in edit.fields]
    names = [str(number) for number in range(1, max(map(len, lines), default=0) + 1)]
    for position, line in enumerate(lines[:5]):
        headed = [_HEADINGS[edit.table].get(plain(cell)) for cell in line]
        if sum(map(bool, headed)) >= 2:
            names[: len(line)] = (cell or name for cell, name in zip(line, names, strict=False))
            columns, lines = [each and fields_of(edit.table)[each.key] for each in headed], lines[position + 1 :]
            break
    rows = table_rows(network, edit.table)
    rows = rows[rows.index(find(network, edit.table, edit.row)) :] if edit.row else []
    for position, line in enumerate(lines):
        if any(line):
            is_new = position >= len(rows)
            row = add_row(network, AddRow(edit.network, edit.table, new_id())) if is_new else rows[position]
            cells = [(column, cell) for column, cell in zip(columns, line, strict=False) if column]
            for column, cell in sorted(cells, key=lambda pair: pair[0].key != "pipe"):
                type_cell(network, row, column, cell)
    homeless = {
        at for line in lines for at, cell in enumerate(line) if cell and not (at < len(columns) and columns[at])
    }
    return [LEFT_OUT.format(columns=", ".join(excerpt(names[at]) for at in sorted(homeless)[:20]))] if homeless else []


def _lines(text: str) -> list[list[str]]:
    try:
        lines = list(csv.reader(io.StringIO(text.lstrip("\ufeff"), newline=""), delimiter="\t"))
    except csv.Error:
        raise refusal("paste", UNREADABLE) from None
    if len(lines) > MOST_ROWS:
        raise refusal("too-many", TOO_MANY.format(limit=MOST_ROWS))
    # Copying puts an apostrophe before what a spreadsheet would take for a formula.
    return [[re.sub(r"^'(?=[=+@-])", "", cell.strip()) for cell in line] for line in lines]
