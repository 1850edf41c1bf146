from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from typing import Any

from msgspec import inspect as types

from apps.engine.inputs import Fault, InputError, Path, did_you_mean, refusal
from apps.engine.inputs.faults import excerpt
from apps.engine.inputs.reader import NOT_OBJECT, UNKNOWN_FIELD, read_what_fits
from apps.engine.rule_examples import under_given_rules
from apps.engine.rules import RuleSet
from apps.engine.study import FORMAT, Network, Study, parse_study
from apps.engine.study.parsing import MAX_SEGMENTS, TOO_LARGE
from apps.engine.study.places import place_in
from apps.engine.text import LANGUAGES, Text

from ..cells import DecimalMark, as_text
from ..columns import Column, heading_index, plain
from ..grid import Cell
from ..places import Place
from ..records import NO_ROWS, put
from ..tables import SHEET_SKIPPED, Line, Tables
from . import layout
from .layout import FIELD, NETWORK, VALUE
from .pointers import CONTAINER, EMPTY, EMPTY_LIST, follow_pointer

NO_NETWORK = Text("Say which network this row belongs to.")
NO_FIELD = Text("Say which field this value is for.")
CONFLICT = Text("Another value is given for the same thing: {place}.")
NO_METER = Text("No meter node is given for the network “{name}”.{hint}")
NO_SEGMENTS = Text("The network “{name}” has no segments.{hint}")
METER_FOUND = Text("No meter node is given. Node “{node}” is taken, since no segment feeds it.")
UNNAMED = "1"

_ROWS = {"segments": layout.SEGMENT_COLUMNS, "appliances": layout.APPLIANCE_COLUMNS}
_OWNERS = {column: key for key, columns in _ROWS.items() for column in columns}
_TABLE_SHEETS = (layout.STUDY_SHEET, layout.NETWORKS_SHEET, layout.SEGMENTS_SHEET, layout.APPLIANCES_SHEET)


@dataclass(frozen=True)
class Imported:
    study: Study
    notes: tuple[Text, ...] = ()


def study_from_tables(
    content: bytes, decimal_mark: DecimalMark | None = None, *, rules: RuleSet | None = None
) -> Imported:
    tables = Tables(content, layout.ALL_COLUMNS, decimal_mark)
    _check_sheets(tables)
    builder = _Builder(tables)
    document = builder.document()
    try:
        study = parse_study(under_given_rules(document, rules))
    except InputError as error:
        tables.add_faults(builder.locate(fault, document) for fault in error.faults if not builder.is_echo(fault))
    tables.raise_faults()
    return Imported(study, tuple(tables.notes))


def _check_sheets(tables: Tables) -> None:
    for name in tables.skipped_sheets:
        cause = SHEET_SKIPPED.format(name=excerpt(name))
        if any(plain(name) == plain(sheet[language]) for sheet in _TABLE_SHEETS for language in LANGUAGES):
            tables.add_faults([Place(name, 1).fault("no-headings", cause)])
        elif name not in (layout.GUIDE_SHEET.en, layout.GUIDE_SHEET.el):
            tables.notes.append(cause)
    counts = Counter(owner for line in tables.lines for owner in set(map(_OWNERS.get, line.cells)) if owner)
    if (count := max(counts.values(), default=0)) > MAX_SEGMENTS:
        raise refusal("too-large", TOO_LARGE.format(count=count, limit=MAX_SEGMENTS))
    if not counts["segments"]:
        head = next((line for line in tables.headings if layout.SEGMENT_COLUMNS[0] in line.positions), None)
        cause = Text.join([layout.SEGMENTS_SHEET, NO_ROWS], ": ")
        tables.add_faults([head.place().fault("empty", cause) if head else Fault("empty", (), cause)])
        tables.raise_faults()


class _Builder:
    """Gathers the cells into a study document, and remembers where each value came from."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._networks: dict[str, int] = {}
        self._counts: dict[Path, int] = {}
        self._values: dict[Path, Any] = {}
        self._origins: dict[Path, tuple[Line, Column]] = {}
        self._rows: dict[Path, tuple[Line, Sequence[Column]]] = {}
        # A fault in a whole record, such as a gas that does not add up, goes to the record's first value.
        self._records: dict[Path, Place] = {}
        lines = sorted(tables.lines, key=lambda line: (FIELD in line.cells, any(map(_OWNERS.get, line.cells))))
        named = [self._network(line) if NETWORK in line.cells else None for line in lines]
        for line, network in zip(lines, named, strict=True):
            self._add_field(line, network)
            if line.cells.keys() - {NETWORK, FIELD, VALUE, layout.HINT}:
                self._add_rows(line, network or self._only_network(line))

    def document(self) -> dict[str, Any]:
        self._find_meter()
        nested: dict[Any, Any] = {"format": FORMAT}
        for path, value in sorted(self._values.items(), key=lambda item: len(item[0])):
            try:
                put(nested, path, value)
            except (TypeError, AttributeError, IndexError):  # A list was given both whole and item by item.
                self._tables.add_faults([self.locate(Fault("conflict", path, CONFLICT.format(place=path[-2])))])
        document: dict[str, Any] = _with_lists(nested)
        return document

    def locate(self, fault: Fault, document: Any = None) -> Fault:
        network = fault.path[:2]
        if network in self._rows and fault.code == "missing" and fault.path[2:] in (("meter_node",), ("segments",)):
            return self._rows[network][0].place(NETWORK).fault("missing", self._half_a_network(fault.path))
        if fault.path in self._origins:
            line, column = self._origins[fault.path]
            fault = line.in_own_words(column, fault)
        place = self._place_of(fault.path)
        if place is None:
            return fault
        row = fault.path[:4] if fault.path[:4] in self._rows else network
        return replace(place.locate(fault), subject=place_in(document, row) if document else None)

    def is_echo(self, fault: Fault) -> bool:
        """An appliance whose power could not be read is not blamed again for having no load."""
        return (
            fault.code == "missing"
            and fault.path[-1:] == ("flow_m3h",)
            and (*fault.path[:-1], "power_kw") in self._values
        )

    def _half_a_network(self, path: Path) -> Text:
        """Most often a mistyped name, or a row of totals."""
        name = self._values[(*path[:2], "name")]
        others = [other for other in islice(self._networks, 200) if other != name]
        wording = NO_METER if (*path[:2], "segments") in self._counts else NO_SEGMENTS
        return wording.format(name=excerpt(name), hint=did_you_mean(name, others))

    def _place_of(self, path: Path) -> Place | None:
        for length in range(len(path), 0, -1):
            if path[:length] in self._origins:
                line, column = self._origins[path[:length]]
                return line.place(column)
            if path[:length] in self._rows:
                line, columns = self._rows[path[:length]]
                named = next((column for column in columns if column.path == path[length:]), None)
                return line.place(named) if named else self._records.get(path) or line.place()
        return self._records.get(path)

    def _network(self, line: Line) -> Path:
        cell = line.cells.get(NETWORK, UNNAMED)
        typed = self._tables.value(NETWORK, cell, line.place(NETWORK)) or UNNAMED
        name = read_what_fits(str, typed)[0] or typed
        path = ("networks", self._networks.setdefault(name, len(self._networks)))
        self._rows.setdefault(path, (line, (NETWORK, *layout.NETWORK_COLUMNS)))
        self._values[(*path, "name")] = name
        return path

    def _only_network(self, line: Line) -> Path | None:
        if len(self._networks) > 1:
            self._tables.add_faults([line.place(NETWORK).fault("missing", NO_NETWORK)])
            return None
        return ("networks", 0) if self._networks else self._network(line)

    def _add_rows(self, line: Line, network: Path | None) -> None:
        if network is None:
            return
        rows: dict[str | None, Path] = {None: network}
        for column, cell in line.cells.items():
            if not column.path or column is NETWORK:
                continue
            owner = _OWNERS.get(column)
            if owner and owner not in rows:
                count = self._counts.get((*network, owner), 0)
                self._counts[(*network, owner)] = count + 1
                rows[owner] = (*network, owner, count)
                self._rows[rows[owner]] = line, _ROWS[owner]
            self._set((*rows[owner], *column.path), column, cell, line, column)
        if "segments" in rows and "appliances" in rows:
            # An appliance on a segment's row stands at that segment's end.
            self._values.setdefault((*rows["appliances"], "node"), self._values.get((*rows["segments"], "to")))

    def _add_field(self, line: Line, network: Path | None) -> None:
        if VALUE not in line.cells:
            return
        name = as_text(line.cells.get(FIELD, ""))
        labelled, root = _fields(of_network=network is not None)
        column = labelled.get(plain(name))
        found = (column.path, column) if column else follow_pointer(root, name)
        if found is None:
            hint = self._tables.hint(name, labelled.values())
            cause = UNKNOWN_FIELD.format(value=excerpt(name), hint=hint) if name else NO_FIELD
            self._tables.add_faults([line.place(FIELD).fault("unknown-field", cause)])
        elif found[1] is not CONTAINER:
            self._set((*(network or ()), *found[0]), found[1], line.cells[VALUE], line, VALUE)
            for length in range(1, len(found[0])):
                self._records.setdefault((*(network or ()), *found[0][:length]), line.place())
        elif line.cells[VALUE] in (EMPTY, EMPTY_LIST):
            self._values.setdefault((*(network or ()), *found[0]), {} if line.cells[VALUE] == EMPTY else [])
        else:
            self._tables.add_faults([line.place(VALUE).fault("type", NOT_OBJECT)])

    def _set(self, path: Path, meaning: Column, cell: Cell, line: Line, column: Column) -> None:
        value = self._tables.value(meaning, cell, line.place(column))
        first_line, first_column = self._origins.setdefault(path, (line, column))
        if self._values.setdefault(path, value) != value:
            cause = CONFLICT.format(place=first_line.place(first_column).words)
            self._tables.add_faults([line.place(column).fault("conflict", cause)])

    def _find_meter(self) -> None:
        """Only for a lone network: among several, a mistyped name would pass for one more."""
        meter = ("networks", 0, "meter_node")
        if len(self._networks) != 1 or meter in self._values:
            return
        rows = [("networks", 0, "segments", index) for index in range(self._counts.get(("networks", 0, "segments"), 0))]
        ends = {self._values.get((*row, "to")) for row in rows}
        starts = [start for row in rows if (start := self._values.get((*row, "from"))) and start not in ends]
        if starts:
            self._values[meter] = starts[0]
            self._tables.notes.append(METER_FOUND.format(node=excerpt(starts[0])))


@cache
def _fields(*, of_network: bool) -> tuple[dict[str, Column], types.Type]:
    if of_network:
        return heading_index((*layout.NETWORK_COLUMNS, *layout.NETWORK_FIELDS)), types.type_info(Network)
    return heading_index(layout.STUDY_FIELDS), types.type_info(Study)


def _with_lists(nested: Any) -> Any:
    """A mapping whose keys are positions is a list."""
    if not isinstance(nested, dict):
        return nested
    if nested and all(isinstance(key, int) for key in nested):
        return [_with_lists(nested[position]) for position in sorted(nested)]
    return {key: _with_lists(value) for key, value in nested.items()}
