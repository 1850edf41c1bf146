"""Gathers a file's lines into a study document, and remembers where each value came from."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property
from itertools import islice
from typing import Any

from msgspec import inspect as types

from apps.engine.inputs import Fault, Path, did_you_mean
from apps.engine.inputs.faults import excerpt
from apps.engine.inputs.reader import MISSING, NOT_OBJECT, UNKNOWN_FIELD, read_what_fits
from apps.engine.study import FORMAT, Network, Study
from apps.engine.study.places import place_in
from apps.engine.text import Text

from ..cells import as_text
from ..columns import Column, heading_index, plain
from ..places import Place
from ..records import put
from ..tables import Line, Tables
from . import layout
from .layout import COMMON, DEVICE_SEGMENT, FIELD, NETWORK, NO_OPENINGS, OPENING_ROOM, VALUE
from .pointers import CONTAINER, EMPTY, EMPTY_LIST, follow_pointer
from .sheet_one import SEGMENT

NO_NETWORK = Text("Say which network this row belongs to.")
NO_FIELD = Text("Say which field this value is for.")
CONFLICT = Text("Another value is given for the same thing: {place}.")
NO_METER = Text("No meter node is given for the network “{name}”.{hint}")
NO_SEGMENTS = Text("The network “{name}” has no segments.{hint}")
METER_FOUND = Text("No meter node is given. Node “{node}” is taken, since no segment feeds it.")
NO_OWNER = Text("No row has “{value}”.{hint}")
UNNAMED = "1"

_ROWS = {
    "segments": layout.SEGMENT_COLUMNS,
    "appliances": layout.APPLIANCE_COLUMNS,
    "regulators": layout.REGULATOR_COLUMNS,
    "rooms": layout.ROOM_COLUMNS,
    "devices": layout.DEVICE_COLUMNS,
    "openings": layout.OPENING_COLUMNS,
}
OWNERS = {column: key for key, columns in _ROWS.items() for column in columns}
"""The list in which a column's row goes."""
_INSIDE = {"devices": ("segments", "to", DEVICE_SEGMENT), "openings": ("rooms", "name", OPENING_ROOM)}
"""The lists inside another row: that row's list, the field by which it is named, and the column that names it."""


class Builder:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._networks: dict[str, int] = {}
        self._counts: dict[Path, int] = {}
        self._values: dict[Path, Any] = {}
        self._origins: dict[Path, tuple[Line, Column]] = {}
        self._rows: dict[Path, tuple[Line, Sequence[Column]]] = {}
        # A fault in a whole record, such as a gas that does not add up, goes to the record's first value.
        self._records: dict[Path, Place] = {}
        self._named: dict[Path, dict[str, Path]] = {}
        self._names: dict[Any, Path] = {}
        lines = sorted(tables.lines, key=_turn)
        named = [self._network(line) if NETWORK in line.cells else None for line in lines]
        for line, network in zip(lines, named, strict=True):
            self._add_field(line, network)
            if COMMON in line.cells and tables.read(line, COMMON):
                self._add_rows(line, ())
            elif any(column.path and column is not NETWORK for column in line.cells):
                self._add_rows(line, network or self._only_network(line))

    def lines_of_rows(self) -> Iterator[tuple[Path, Line]]:
        """Of each network's segments, appliances and so on."""
        return ((path, line) for path, (line, _) in self._rows.items() if len(path) == 4 and path[0] == "networks")

    def document(self) -> dict[str, Any]:
        self._find_meters()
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
        """A row is not blamed again for lacking what was asked about, or a load whose power could not be read."""
        field = fault.path[-1] if fault.code == "missing" and len(fault.path) == 5 else None
        if field == "flow_m3h":
            return (*fault.path[:-1], "power_kw") in self._values
        return field in ("pipe", "kind") and field in self._asked_of

    @cached_property
    def _asked_of(self) -> set[str]:
        return {key.partition(":")[0] for key, each in self._tables.dialogue.questions.items() if not each.answer}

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
        if cell in self._names:
            return self._names[cell]
        typed = self._tables.value(NETWORK, cell, line.place(NETWORK)) or UNNAMED
        name = read_what_fits(str, typed)[0] or typed
        path = ("networks", self._networks.setdefault(name, len(self._networks)))
        self._rows.setdefault(path, (line, (NETWORK, *layout.NETWORK_COLUMNS)))
        self._values[(*path, "name")] = name
        self._names[cell] = path
        return path

    def _only_network(self, line: Line) -> Path | None:
        if len(self._networks) > 1:
            self._tables.add_faults([line.place(NETWORK).fault("missing", NO_NETWORK)])
            return None
        return ("networks", 0) if self._networks else self._network(line)

    def _add_rows(self, line: Line, parent: Path | None) -> None:
        """`parent` is a network, or the study itself for its common rooms."""
        if parent is None:
            return
        rows: dict[str | None, Path | None] = {None: parent}
        # Segments and rooms come first, since the other rows of the line may lie in them.
        for column in sorted(line.cells, key=_is_inside) if _has_inner(line) else line.cells:
            if column.path and column is not NETWORK:
                if (owner := OWNERS.get(column)) not in rows:
                    rows[owner] = self._new_row(line, parent, owner or "", rows)
                if (row := rows[owner]) is not None:
                    self._set(row + column.path, self._tables.read(line, column), line, column)
        if segment := rows.get("segments"):
            # What stands on a segment's row stands at that segment's end.
            for row in filter(None, (rows.get("appliances"), rows.get("regulators"))):
                self._values.setdefault((*row, "node"), self._values.get((*segment, "to")))
        if (room := rows.get("rooms")) and NO_OPENINGS in line.cells and self._tables.read(line, NO_OPENINGS):
            self._set((*room, "openings"), [], line, NO_OPENINGS)

    def _new_row(self, line: Line, parent: Path, owner: str, others: dict[str | None, Path | None]) -> Path | None:
        if owner in _INSIDE:
            rows, field, column = _INSIDE[owner]
            outer = others.get(rows) if column not in line.cells else None
            if (outer := outer or self._row_named(line, (*parent, rows), field, column)) is None:
                return None
            parent = outer
        count = self._counts.get((*parent, owner), 0)
        self._counts[(*parent, owner)] = count + 1
        self._rows[(*parent, owner, count)] = line, _ROWS[owner]
        return (*parent, owner, count)

    def _row_named(self, line: Line, rows: Path, field: str, column: Column) -> Path | None:
        if rows not in self._named:
            paths = [(*rows, index) for index in range(self._counts.get(rows, 0))]
            self._named[rows] = {self._values.get((*path, field), ""): path for path in paths}
        name = self._tables.read(line, column) if column in line.cells else ""
        if not name or name not in self._named[rows]:
            cause = NO_OWNER.format(value=excerpt(name), hint=did_you_mean(name or "", islice(self._named[rows], 200)))
            self._tables.add_faults([line.place(column).fault("missing", cause if name else MISSING)])
            return None
        return self._named[rows][name]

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
            value = self._tables.value(found[1], line.cells[VALUE], line.place(VALUE))
            self._set((*(network or ()), *found[0]), value, line, VALUE)
            for length in range(1, len(found[0])):
                self._records.setdefault((*(network or ()), *found[0][:length]), line.place())
        elif line.cells[VALUE] in (EMPTY, EMPTY_LIST):
            self._values.setdefault((*(network or ()), *found[0]), {} if line.cells[VALUE] == EMPTY else [])
        else:
            self._tables.add_faults([line.place(VALUE).fault("type", NOT_OBJECT)])

    def _set(self, path: Path, value: Any, line: Line, column: Column) -> None:
        first_line, first_column = self._origins.setdefault(path, (line, column))
        if self._values.setdefault(path, value) != value:
            cause = CONFLICT.format(place=first_line.place(first_column).words)
            self._tables.add_faults([line.place(column).fault("conflict", cause)])

    def _find_meters(self) -> None:
        """For a lone network, and for Sheet 1. Among several in one table, a mistyped name would pass for one more."""
        alone = {
            head.sheet for head in self._tables.headings if SEGMENT in head.positions and NETWORK not in head.positions
        }
        for network in (("networks", index) for index in range(len(self._networks))):
            rows = [(*network, "segments", index) for index in range(self._counts.get((*network, "segments"), 0))]
            if (*network, "meter_node") in self._values or not rows:
                continue
            if len(self._networks) == 1 or self._rows[rows[0]][0].sheet in alone:
                ends = {self._values.get((*row, "to")) for row in rows}
                starts = (start for row in rows if (start := self._values.get((*row, "from"))) and start not in ends)
                if meter := next(starts, None):
                    self._values[(*network, "meter_node")] = meter
                    self._tables.notes.append(METER_FOUND.format(node=excerpt(meter)))


def _is_inside(column: Column) -> bool:
    return OWNERS.get(column) in _INSIDE


def _has_inner(line: Line) -> bool:
    return not _INNER_COLUMNS.isdisjoint(line.cells)


_INNER_COLUMNS = frozenset(filter(_is_inside, OWNERS))


def _turn(line: Line) -> int:
    """Networks first, then their rows, then what names a row, and last what goes by a row's position."""
    if FIELD in line.cells:
        return 3
    if DEVICE_SEGMENT in line.cells or OPENING_ROOM in line.cells:
        return 2
    return 0 if OWNERS.keys().isdisjoint(line.cells) else 1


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
