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
    Text("Columns that you do not need can be deleted or moved. A fact left blank stays open."),
    *(
        Text.same("{pipe}: {sizes}").format(pipe=PIPES[pipe], sizes=", ".join(sizes))
        for pipe, sizes in SIZES.items()
        if sizes
    ),
)


def study_csv(study: Study, language: Language | None) -> bytes:
    """Only the columns that the study uses."""
    entries = [entry for table in _Entries(study.to_dict(), language, blanks=False).tables for entry in table]
    used = {column for entry in entries for column in entry}
    return write_csv(
        _sheet(layout.STUDY_SHEET, [each for each in layout.ALL_COLUMNS if each in used], entries), language
    )


def study_workbook(study: Study, language: Language) -> bytes:
    return _workbook(study.to_dict(), language)


def blank_workbook(language: Language) -> bytes:
    return _workbook({"format": FORMAT, "networks": []}, language)


def _workbook(document: dict[str, Any], language: Language) -> bytes:
    networks, segments, appliances, fields = _Entries(document, language, blanks=True).tables
    sheets = [
        _sheet(layout.NETWORKS_SHEET, (NETWORK, *layout.NETWORK_COLUMNS), networks),
        _sheet(layout.SEGMENTS_SHEET, (NETWORK, *layout.SEGMENT_COLUMNS), segments),
        _sheet(layout.APPLIANCES_SHEET, (NETWORK, *layout.APPLIANCE_COLUMNS), appliances),
        _sheet(layout.STUDY_SHEET, (FIELD, VALUE, NETWORK, HINT), fields),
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
        networks: list[Entry] = []
        segments: list[Entry] = []
        appliances: list[Entry] = []
        listed = document.pop("networks")
        fields = list(self._fields(document, layout.STUDY_FIELDS, blanks=blanks))
        for network in listed:
            named: Entry = {NETWORK: network.pop("name")}
            networks.append(named | self._cells(network, layout.NETWORK_COLUMNS))
            left = {}
            for key, columns, entries in (
                ("segments", layout.SEGMENT_COLUMNS, segments),
                ("appliances", layout.APPLIANCE_COLUMNS, appliances),
            ):
                rows = network.pop(key, [])
                entries += [named | self._cells(row, columns) for row in rows]
                if unplaced := {index: row for index, row in enumerate(rows) if row}:
                    left[key] = unplaced
            fields += [named | entry for entry in self._fields(network | left, layout.NETWORK_FIELDS, blanks=False)]
        self.tables = networks, segments, appliances, fields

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
