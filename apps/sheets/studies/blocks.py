"""Turns a segment's rows as engineers lay them out into one line for the segment, and one for each further load."""

import re
from dataclasses import replace
from itertools import groupby, pairwise

from apps.engine.inputs.faults import excerpt
from apps.engine.text import Text

from ..cells import as_shown, as_text
from ..columns import Column
from ..grid import Cell, Spoilt, Whole
from ..tables import Line, Tables
from .equipment import take_equipment
from .layout import APPLIANCE_COLUMNS, FLOW, FROM, KIND, METER, NETWORK, NODE, POWER, SEGMENT_COLUMNS, TO
from .sheet_one import FACTOR, LOAD, NOMINAL, SEGMENT, SUM_ZETA

NOT_TWO_NODES = Text("“{value}” does not name two nodes. Write a segment as 1-2 or A-B.")
SECOND_VALUE = Text("The segment has another value in row {row}. Give it once, as the sum if that is meant.")
MERGED = Text("“{name}” has one value, {value}, merged over the rows {first} to {last}. Which row has it?")
MERGED_CHOICES = {"each": Text("Each of them"), "first": Text("Only the first"), "last": Text("Only the last")}
ONE_APPLIANCE = Text("The appliance that is merged over the rows {first} to {last} was taken as one, at node “{node}”.")

_BETWEEN = re.compile(r"\s*(?:->|=>|[-–—−→>÷])\s*|\s+(?:έως|προς|to)\s+")
_OF_SEGMENT, _OF_APPLIANCE = {*SEGMENT_COLUMNS, NOMINAL, SUM_ZETA}, set(APPLIANCE_COLUMNS)
_LOADS = {*_OF_APPLIANCE, LOAD, FACTOR}
# A bore or a roughness describes each pipe that it spans. These could be shared out.
_AMOUNTS = {SUM_ZETA, FLOW, POWER} | {
    each for each in SEGMENT_COLUMNS if each.path[0] in ("length_m", "rise_m", "fittings", "zeta", "sleeves")
}


def keep_node_spellings(lines: list[Line]) -> None:
    """`1.0` is the node 1 as some programs write it, unless a column or a segment has both."""
    nodes = [(line, column) for line in lines for column in (FROM, TO, NODE, METER) if column in line.cells]
    if not (wholes := [(line, column) for line, column in nodes if isinstance(line.cells[column], Whole)]):
        return
    bare = {(column, line.cells[column]) for line, column in nodes if not isinstance(line.cells[column], Whole)}
    if any((column, line.cells[column]) in bare or _is_loop(line) for line, column in wholes):
        for line, column in wholes:
            line.cells[column] = as_shown(line.cells[column])


def _is_loop(line: Line) -> bool:
    return FROM in line.cells and line.cells[FROM] == line.cells.get(TO)


def split_segments(tables: Tables) -> None:
    """«Τμήμα» holds both nodes. Beside From and To it is only a label."""
    for head in tables.headings:
        if SEGMENT in head.positions and TO not in head.positions:
            head.positions.update(dict.fromkeys((FROM, TO), head.positions[SEGMENT]))
    for at, line in enumerate(tables.lines):
        cell = line.cells.pop(SEGMENT, None)
        if cell is None or line.positions[SEGMENT] != line.positions[TO]:
            continue
        ends: list[Cell] = [cell, cell] if isinstance(cell, Spoilt) else list(_ends(as_text(cell)[:500]))
        if len(ends) != 2 or not all(ends):
            ends = [Spoilt("segment", NOT_TWO_NODES.format(value=excerpt(as_shown(cell))))] * 2
        line.cells[FROM], line.cells[TO] = ends
        if SEGMENT in line.merged:
            tables.lines[at] = replace(line, merged=line.merged | {FROM, TO})


def _ends(words: str) -> list[str]:
    """Two capital letters, as in geometry, need nothing between them."""
    return list(words) if len(words) == 2 and all(map(str.isupper, words)) else _BETWEEN.split(words)


def join_blocks(tables: Tables) -> None:
    """A segment may take several rows, merged or left blank, for its several loads."""
    head = before = None
    for line in tables.lines:
        follows = before is not None and (before.sheet, before.number + 1) == (line.sheet, line.number)
        unplaced = TO in line.positions and NODE not in line.positions and not line.cells.keys() & {FROM, TO}
        if head and head.sheet == line.sheet and (TO in line.merged or (follows and unplaced and _has_load(line))):
            if not take_equipment(tables, head, line):
                _join(tables, head, line)
        else:
            head = line if TO in line.cells else None
        before = line
    if any(line.merged for line in tables.lines):
        _place_merged_appliances(tables)
        _ask_of_merged_amounts(tables)
    tables.lines[:] = [line for line in tables.lines if line.cells]


def _has_load(line: Line) -> bool:
    return not _LOADS.isdisjoint(line.cells)


def _join(tables: Tables, head: Line, line: Line) -> None:
    has_own_load = any(column in _LOADS and column not in line.merged for column in line.cells)
    for column in list(line.cells):
        if column in _LOADS and has_own_load:
            continue
        cell = line.cells.pop(column)
        if column in line.merged or (head.cells.get(column) == cell and column not in _AMOUNTS):
            continue
        if column in head.cells and (column in _OF_SEGMENT or column is NETWORK):
            tables.add_faults([line.place(column).fault("conflict", SECOND_VALUE.format(row=head.number))])
        head.cells.setdefault(column, cell)
    if has_own_load:
        line.cells.setdefault(NODE, head.cells[TO])
        if NETWORK in head.cells:
            line.cells[NETWORK] = head.cells[NETWORK]


def _spans(lines: list[Line], column: Column) -> list[list[Line]]:
    """The lines that share one merged cell."""
    spans: list[list[Line]] = []
    for line in (each for each in lines if column in each.cells):
        if column in line.merged and spans:
            spans[-1].append(line)
        else:
            spans.append([line])
    return [span for span in spans if len(span) > 1]


def _place_merged_appliances(tables: Tables) -> None:
    """Beside segments that follow one another, a merged appliance is the one at their end."""
    for span in _spans(tables.lines, KIND):
        whole = all(line.cells.keys() & _OF_APPLIANCE <= line.merged for line in span[1:])
        steps = pairwise(span)
        if whole and all(TO in line.cells and line.cells[TO] == after.cells.get(FROM) for line, after in steps):
            for line in span[:-1]:
                for column in _OF_APPLIANCE.intersection(line.cells):
                    span[-1].cells.setdefault(column, line.cells.pop(column))
            node = excerpt(as_shown(span[-1].cells.get(TO, "")))
            tables.notes.append(ONE_APPLIANCE.format(first=span[0].number, last=span[-1].number, node=node))
            tables.lines[tables.lines.index(span[-1])] = replace(span[-1], merged=span[-1].merged - _OF_APPLIANCE)


def _ask_of_merged_amounts(tables: Tables) -> None:
    for _, grouped in groupby(tables.lines, lambda line: line.sheet):
        lines = list(grouped)
        for column in sorted(_AMOUNTS & set().union(*(line.merged for line in lines)), key=lambda each: each.key):
            for span in _spans(lines, column):
                first, last, place = span[0], span[-1], span[0].place(column)
                value = excerpt(as_shown(first.cells[column]))
                cause = MERGED.format(name=column.label, value=value, first=first.number, last=last.number)
                key = f"merged:{first.sheet}!{place.letter}{first.number}"
                answer = tables.ask(key, "merged", cause, MERGED_CHOICES, place)
                for line in {"first": span[1:], "last": span[:-1]}.get(answer or "", ()):
                    # The row keeps no half of an appliance.
                    for each in _OF_APPLIANCE & (last.merged | {NODE}) if column in _OF_APPLIANCE else (column,):
                        line.cells.pop(each, None)
