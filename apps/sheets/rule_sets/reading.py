from dataclasses import replace
from typing import Any

from apps.engine.inputs import Fault, InputError, Path, load_json, refusal
from apps.engine.inputs.faults import excerpt
from apps.engine.inputs.reader import MISSING
from apps.engine.rules import RuleSet, parse_rule_set
from apps.engine.rules.validation import MAX_ROWS_IN_ALL, TOO_MANY_ROWS
from apps.engine.text import Text

from ..cells import DecimalMark
from ..dialogue import Dialogue
from ..places import CellFault
from ..records import locate_in, put
from ..tables import Line, Tables
from . import layout
from .layout import Part

MAX_LINES = 4 * MAX_ROWS_IN_ALL
"""In all sheets. The tables' own limit is lower."""

WHICH_PART = Text("The sheet needs exactly one of the columns that say what its rows are, such as: {columns}.")
NOT_HERE = Text("This column belongs on another sheet.")
TWICE = Text("“{value}” is given on an earlier row too.")
DIFFERS = Text("An earlier row gives this table another value here. Give it once, on the table's first row.")
NO_MATERIAL = Text("No row of the materials has the code “{value}”.")
NO_HEAD = Text("The workbook needs one row under the heading “{heading}”.")


def rule_set_from_tables(
    content: bytes, decimal_mark: DecimalMark | None = None, dialogue: Dialogue | None = None
) -> tuple[RuleSet, tuple[Text, ...]]:
    tables = Tables(content, layout.ALL_COLUMNS, decimal_mark, dialogue=dialogue)
    if len(tables.lines) > MAX_LINES:
        raise refusal("too-large", TOO_MANY_ROWS.format(count=len(tables.lines), limit=MAX_ROWS_IN_ALL))
    builder = _Builder(tables)
    document = builder.build()
    tables.raise_faults()
    if "name" not in document:
        raise refusal("missing", NO_HEAD.format(heading=layout.HEAD.key.label))
    try:
        rules = parse_rule_set(document)
    except InputError as error:
        raise InputError(map(builder.locate, error.faults)) from None
    return rules, tables.closing_notes()


class _Builder:
    """Gathers the rows into a rule set's document, and remembers which row gave each part of it."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.document: dict[str, Any] = {}
        self.origins: dict[Path, Line] = {}

    def build(self) -> dict[str, Any]:
        parts = {head.sheet: self._part_of(head) for head in self.tables.headings}
        for part in layout.PARTS:
            for line in self.tables.lines:
                if parts[line.sheet] is part:
                    self._take(part, line)
        for index, example in enumerate(self.document.get("examples", ())):
            try:
                example["study"] = load_json(example.get("study", "").encode())
            except InputError as error:
                place = self.origins["examples", index].place(layout.STUDY)
                self.tables.add_faults(map(place.locate, error.faults))
        return self.document

    def locate(self, fault: Fault) -> Fault:
        for length in range(len(fault.path), -1, -1):
            if line := self.origins.get(fault.path[:length]):
                found = locate_in(line, fault, fault.path[length:])
                # A table's fault keeps its own words for the place: the table's name, and its row.
                return replace(found, subject=fault.place) if isinstance(found, CellFault) else found
        return fault

    def _part_of(self, head: Line) -> Part | None:
        found = [part for part in layout.PARTS if part.key in head.positions]
        if len(found) == 1:
            return found[0]
        columns = Text.join([part.key.label for part in found or layout.PARTS[:3]], " / ")
        self.tables.add_faults([head.place().fault("missing-column", WHICH_PART.format(columns=columns))])
        return None

    def _take(self, part: Part, line: Line) -> None:
        values = {column: self.tables.value(column, cell, line.place(column)) for column, cell in line.cells.items()}
        values.pop(layout.ABOUT, None)
        key = values.pop(part.key, None)
        if key is None:
            if values or part.key in line.cells:
                self.tables.add_faults([line.place(part.key).fault("missing", MISSING)])
            return
        self.tables.add_faults(
            line.place(column).fault("unknown-column", NOT_HERE) for column in values if column not in part.columns
        )
        entry: dict[str, Any] = {}
        for column, value in values.items():
            if part is layout.TABLES and column in layout.OF_WHOLE_TABLE:
                if self.document.setdefault("tables", {}).setdefault(key, {}).setdefault(column.key, value) != value:
                    self.tables.add_faults([line.place(column).fault("conflict", DIFFERS)])
            else:
                put(entry, column.path or (column.key,), value)
        self._place(part, key, entry, line)

    def _place(self, part: Part, key: Any, entry: dict[str, Any], line: Line) -> None:
        document = self.document
        if part is layout.HEAD and "name" not in document:
            document |= {"name": key, **entry}
            self.origins[()] = line
        elif part is layout.TABLES:
            self.origins.setdefault(("tables", key), line)
            self._append(document.setdefault("tables", {}).setdefault(key, {}), ("tables", key, "rows"), entry, line)
        elif part is layout.PROCEDURES:
            self._append(document, ("procedures",), entry | {"above_mbar": key}, line)
        elif part is layout.SIZES:
            if key in document.get("materials", {}):
                self._append(document["materials"][key], ("materials", key, "sizes"), entry, line)
            else:
                self._refuse(part, line, NO_MATERIAL, key)
        elif part is layout.EXAMPLES:
            last = document.get("examples", [{}])[-1]
            if last.get("name") == key and "verdict" not in entry:
                last["study"] = last.get("study", "") + entry.get("study", "")
            else:
                self._append(document, ("examples",), entry | {"name": key}, line)
        elif part is layout.TO_CHECK:
            self._append(document, ("to_check",), key, line)
        elif part is layout.HEAD or key in document.setdefault(part.name, {}):
            self._refuse(part, line, TWICE, part.key.label if part is layout.HEAD else key)
        else:
            document[part.name][key] = entry
            self.origins[part.name, key] = line

    def _append(self, owner: dict[Any, Any], path: Path, entry: Any, line: Line) -> None:
        listed = owner.setdefault(path[-1], [])
        self.origins[*path, len(listed)] = line
        listed.append(entry)

    def _refuse(self, part: Part, line: Line, cause: Text, value: Any) -> None:
        words = cause.format(value=value if isinstance(value, Text) else excerpt(value))
        self.tables.add_faults([line.place(part.key).fault("conflict", words)])
