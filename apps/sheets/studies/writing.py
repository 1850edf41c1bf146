from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from apps.engine.catalogue import PIPES, SIZES
from apps.engine.study import FORMAT, Study
from apps.engine.text import Language, Text

from ..cells import LIST_SEPARATOR, NO, YES
from ..columns import Column
from ..sheet import Sheet, Value, in_words
from ..text_files import write_csv
from ..workbook_writer import MAX_CELL_LENGTH, write_workbook
from . import layout
from .layout import FIELD, HINT, NETWORK, VALUE
from .pointers import leaves, write_pointer

Entry = dict[Column, Value]

GUIDE = (
    Text("Fill in Networks, Segments and Appliances, one to a row. Study holds what concerns the whole building."),
    Text(
        "A network is the piping of one property, from its meter to its appliances. It needs a name and a meter node."
    ),
    Text(
        "A segment needs its network, its two nodes in the direction of flow, a length and a pipe. "
        "Leave the size blank to have it chosen automatically. Under each fitting, write how many."
    ),
    Text("An appliance needs its network, a node, a kind, and its connection value or its power."),
    Text("Separate the items of a list, such as the names of identical units, with |."),
    Text(
        "Regulators, devices, rooms and their openings have a sheet each. A device names its segment by its end node."
    ),
    Text("Columns that you do not need can be deleted or moved. A fact left blank stays open."),
    *(
        Text.same("{pipe}: {sizes}").format(pipe=PIPES[pipe], sizes=", ".join(sizes))
        for pipe, sizes in SIZES.items()
        if sizes
    ),
)

_SHEETS = {
    layout.NETWORKS_SHEET: (NETWORK, *layout.NETWORK_COLUMNS),
    layout.SEGMENTS_SHEET: (NETWORK, *layout.SEGMENT_COLUMNS),
    layout.APPLIANCES_SHEET: (NETWORK, *layout.APPLIANCE_COLUMNS),
    layout.REGULATORS_SHEET: (NETWORK, *layout.REGULATOR_COLUMNS),
    layout.DEVICES_SHEET: (NETWORK, layout.DEVICE_SEGMENT, *layout.DEVICE_COLUMNS),
    layout.ROOMS_SHEET: (NETWORK, layout.COMMON, *layout.ROOM_COLUMNS, layout.NO_OPENINGS),
    layout.OPENINGS_SHEET: (NETWORK, layout.COMMON, layout.OPENING_ROOM, *layout.OPENING_COLUMNS),
    layout.STUDY_SHEET: (FIELD, VALUE, NETWORK, HINT),
}
_ROWS = {
    "segments": (layout.SEGMENTS_SHEET, layout.SEGMENT_COLUMNS),
    "appliances": (layout.APPLIANCES_SHEET, layout.APPLIANCE_COLUMNS),
    "regulators": (layout.REGULATORS_SHEET, layout.REGULATOR_COLUMNS),
    "rooms": (layout.ROOMS_SHEET, layout.ROOM_COLUMNS),
    "devices": (layout.DEVICES_SHEET, layout.DEVICE_COLUMNS),
    "openings": (layout.OPENINGS_SHEET, layout.OPENING_COLUMNS),
}
_INNER = {"segments": ("devices", "to", layout.DEVICE_SEGMENT), "rooms": ("openings", "name", layout.OPENING_ROOM)}
"""The list inside a row, the field by which its rows name that row, and their column for it."""


def study_csv(study: Study, language: Language | None) -> bytes:
    """Only the columns that the study uses."""
    entries = [entry for table in _Entries(study.to_dict(), language, blanks=False).tables.values() for entry in table]
    used = {column for entry in entries for column in entry}
    return write_csv(
        _sheet(layout.STUDY_SHEET, [each for each in layout.ALL_COLUMNS if each in used], entries), language
    )


def study_workbook(study: Study, language: Language) -> bytes:
    return _workbook(study.to_dict(), language)


def blank_workbook(language: Language) -> bytes:
    return _workbook({"format": FORMAT, "networks": []}, language)


def _workbook(document: dict[str, Any], language: Language) -> bytes:
    entries = _Entries(document, language, blanks=True)
    sheets = [
        *(_sheet(name, columns, entries.tables[name]) for name, columns in _SHEETS.items()),
        Sheet(layout.GUIDE_SHEET, [Column("guide", layout.GUIDE_SHEET)], [[line] for line in GUIDE]),
    ]
    return write_workbook(sheets, language)


def _sheet(name: Text, columns: Sequence[Column], entries: list[Entry]) -> Sheet:
    rows = [[entry.get(column) for column in columns] for entry in entries]
    return Sheet(name, columns, rows, to_fill_in=VALUE not in columns)


class _Entries:
    """Takes each value out of the document as it finds it a cell. What is left at the end goes by its pointer."""

    def __init__(self, document: dict[str, Any], language: Language | None, *, blanks: bool) -> None:
        self._language = language
        self.tables: dict[Text, list[Entry]] = {name: [] for name in _SHEETS}
        listed, fields = document.pop("networks"), self.tables[layout.STUDY_SHEET]
        self._take_rows(document, "rooms", {layout.COMMON: True})
        fields += self._fields(document, layout.STUDY_FIELDS, blanks=blanks)
        for network in listed:
            named: Entry = {NETWORK: network.pop("name")}
            self.tables[layout.NETWORKS_SHEET].append(named | self._cells(network, layout.NETWORK_COLUMNS))
            for key in ("segments", "appliances", "regulators", "rooms"):
                self._take_rows(network, key, named)
            fields += [named | entry for entry in self._fields(network, layout.NETWORK_FIELDS, blanks=False)]

    def _take_rows(self, parent: dict[str, Any], key: str, named: Entry) -> None:
        """What a row's cells cannot hold stays in `parent`, under the row's position."""
        (sheet, columns), rows = _ROWS[key], parent.pop(key, [])
        inner, field, column = _INNER.get(key, ("", "", NETWORK))
        names = Counter(row.get(field) for row in rows)
        for row in rows:
            marks: Entry = {}
            if inner == "openings" and row.get(inner) == []:
                marks[layout.NO_OPENINGS] = True
                del row[inner]
            elif inner in row and names[row[field]] == 1:
                self._take_rows(row, inner, named | {column: row[field]})
            self.tables[sheet].append(named | self._cells(row, columns) | marks)
        if unplaced := {index: row for index, row in enumerate(rows) if row}:
            parent[key] = unplaced

    def _cells(self, document: dict[str, Any], columns: Sequence[Column]) -> Entry:
        taken = (
            (column, self._take(document, column.path, column)) for column in columns if column.path[0] in document
        )
        return {column: value for column, value in taken if value is not None}

    def _fields(self, document: dict[str, Any], columns: Sequence[Column], *, blanks: bool) -> Iterator[Entry]:
        cells, language = self._cells(document, columns), self._language
        for column in columns if blanks else cells:
            value = cells.get(column)
            if language is None:
                yield {FIELD: column.key, VALUE: value}
            else:
                entry: Entry = {FIELD: column.heading(language), VALUE: in_words(value, column, language)}
                yield entry | {HINT: _hint(column, language)} if blanks else entry
        for path, value in leaves(document) if document else ():
            yield {FIELD: write_pointer(path), VALUE: value}

    def _take(self, document: dict[str, Any], path: tuple[str, ...], column: Column) -> Any:
        if path[0] not in document:
            return None
        if len(path) > 1:
            value = self._take(document[path[0]], path[1:], column)
        else:
            value = self._joined(document[path[0]], column) if column.many else document[path[0]]
        if value is not None and (len(path) == 1 or not document[path[0]]):
            del document[path[0]]
        return value

    def _joined(self, items: list[Any], column: Column) -> str | None:
        """None if one cell would not give the same list back."""
        if not items or any(not isinstance(item, str) or LIST_SEPARATOR in item for item in items):
            return None
        words = [column.word_for(item, self._language) for item in items] if self._language else items
        joined = f" {LIST_SEPARATOR} ".join(words)
        return joined if len(joined) <= MAX_CELL_LENGTH // 2 else None


def _hint(column: Column, language: Language) -> str:
    choices = [YES, NO] if column.kind == "yes-no" else list(column.choices.values())
    listed = " / ".join(choice[language] for choice in choices) if len(choices) > 1 else ""
    return f"{listed} {column.help[language] if column.help else ''}".strip()
