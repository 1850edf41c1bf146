"""Finds the appliances in a sheet that lists what each segment carries, as Sheet 1 does."""

import re
from collections import defaultdict
from collections.abc import Iterator

from apps.engine.inputs.faults import excerpt
from apps.engine.text import Text

from ..cells import as_text
from ..columns import Column, plain
from ..grid import Cell
from ..tables import Line, Tables, column_key
from .layout import APPLIANCE_COLUMNS, FIELD, FLOW, FROM, KIND, NETWORK, NODE, POWER, TO, VALUE
from .sheet_one import FACTOR, LOAD, OWN_FLOW

WHOSE_FLOW = Text("“{name}” has a value on segments that feed others. Is it what each segment carries?")
FLOW_CHOICES = {OWN_FLOW.key: Text("Yes: the segment's flow"), FLOW.key: Text("No: an appliance at the segment's end")}
POWER_CHOICES = {"segment": Text("Yes: all that the segment feeds"), "appliance": FLOW_CHOICES[FLOW.key]}
SEGMENT_FLOWS = Text("“{name}” was taken as each segment's flow. The appliances are at the ends.")
WHICH_KIND = Text("Which kind of appliance is at node “{node}”?")
ALL_KINDS = Text("Or choose one kind for all the appliances that have none.")
SURPLUS = Text(
    "The segment carries {flow:.4g} m³/h more than those that it feeds. Which kind of appliance is at node “{node}”?"
)
NO_APPLIANCE = {"none": Text("There is none")}
DO_NOT_ADD_UP = Text("The appliances of this kind do not add up with those of the segments that this one feeds.")
SHARED_OUT = Text("The {count} like appliances at node “{node}” were given equal shares of their {flow:.4g} m³/h.")
FACTORS = Text("The sheet has simultaneity factors below 1, so the study takes them from the rule set's table.")

_ROUNDING_M3H = 0.051
_ROUNDING_KW = 0.51
_MAX_ALIKE = 100
_COUNTED = re.compile(r"(?:(\d{1,4})\s*[x×]?\s*)?(.*?)(?:\s*[:=x×]?\s*(\d{1,4}))?\s*:?", re.DOTALL)
_PLAIN_FLOW = {plain(f"{word}{unit}") for word in ("flow", "παροχή") for unit in ("", "m³/h", "Nm³/h")}

Loads = dict[str, tuple[int, float]]
"""For each kind, how many appliances and the sum of their connection values."""


def find_appliances(tables: Tables) -> None:
    networks: defaultdict[Cell | None, list[Line]] = defaultdict(list)
    for line in tables.lines:
        if TO in line.cells or NODE in line.cells:
            networks[line.cells.get(NETWORK)].append(line)
    for head in tables.headings:
        if TO in head.positions and FLOW in head.positions and OWN_FLOW not in head.positions:
            _settle_flow(tables, head, list(networks.values()))
        if TO in head.positions and POWER in head.positions:
            _settle_power(tables, head, list(networks.values()))
    columns = {column for head in tables.headings for column in head.positions}
    for lines in networks.values() if columns & {LOAD, OWN_FLOW} else ():
        listed = any(LOAD in line.cells for line in lines)
        tables.lines.extend(_from_sums(tables, lines) if listed else _from_flows(tables, lines))
    _take_factors(tables)
    for line in tables.lines:
        if KIND not in line.cells and (FLOW in line.cells or POWER in line.cells):
            _ask_kind(tables, line, WHICH_KIND.format(node=excerpt(_node(line))))
    asked = [each for key, each in tables.dialogue.questions.items() if key.startswith("kind:") and not each.answer]
    if len(asked) > 2 or "kind" in tables.dialogue.used:
        # An offer, which may stay unanswered.
        tables.dialogue.ask("kind", "missing", ALL_KINDS, tables.choices_of(KIND), tables.headings[0].place())


def _node(line: Line) -> str:
    return as_text(line.cells.get(NODE) or line.cells.get(TO, ""))


def _below(lines: list[Line]) -> defaultdict[str, list[Line]]:
    below: defaultdict[str, list[Line]] = defaultdict(list)
    for line in lines:
        if FROM in line.cells and TO in line.cells:
            below[as_text(line.cells[FROM])].append(line)
    return below


def _settle_flow(tables: Tables, head: Line, networks: list[list[Line]]) -> None:
    """«Παροχή» on a segment's row is an appliance's, unless the segments that feed others have it too."""
    words = tables.words[head.sheet, FLOW]
    key, doubts = column_key(words), [doubt for lines in networks for doubt in _inner_flows(tables, lines, head)]
    if key in tables.dialogue.used or not doubts or plain(words) not in _PLAIN_FLOW:
        return
    if not all(doubts):
        tables.ask(key, "whose-flow", WHOSE_FLOW.format(name=excerpt(words)), FLOW_CHOICES, head.place(FLOW))
        tables.raise_faults()
    tables.notes.append(SEGMENT_FLOWS.format(name=excerpt(words)))
    tables.reinterpret(head, FLOW, OWN_FLOW)


def _inner_flows(tables: Tables, lines: list[Line], head: Line) -> Iterator[bool]:
    """For each flow that could be its segment's, whether it surely is."""
    segments = [line for line in lines if line.sheet == head.sheet and TO in line.cells and NODE not in line.cells]
    below = _below(segments)
    for line in (each for each in segments if FLOW in each.cells):
        fed = [tables.figure(each, FLOW) for each in below.get(_node(line), ())]
        flow, known = tables.figure(line, FLOW), [each for each in fed if each is not None]
        if flow is not None and known and flow >= max(known) - _ROUNDING_M3H:
            yield flow <= sum(known) + _ROUNDING_M3H and not line.cells.keys() & set(APPLIANCE_COLUMNS) - {FLOW}


def _settle_power(tables: Tables, head: Line, networks: list[list[Line]]) -> None:
    """A power with no kind beside it, on a segment that feeds others, may be the sum of theirs."""
    surpluses = []
    for lines in networks:
        segments = [line for line in lines if line.sheet == head.sheet and TO in line.cells and NODE not in line.cells]
        below = _below(segments)
        for line in (each for each in segments if POWER in each.cells and KIND not in each.cells):
            fed = [tables.figure(each, POWER) or 0 for each in below.get(_node(line), ())]
            if any(fed) and (power := tables.figure(line, POWER) or 0) >= max(fed) - _ROUNDING_KW:
                surpluses.append((line, round(power - sum(fed), 9)))
    if not surpluses:
        return
    words = excerpt(tables.words[head.sheet, POWER])
    answer = tables.ask(f"power:{words}", "whose-flow", WHOSE_FLOW.format(name=words), POWER_CHOICES, head.place(POWER))
    if answer is None:
        tables.raise_faults()
    for line, surplus in surpluses if answer == "segment" else ():
        if surplus > _ROUNDING_KW:
            line.cells[POWER] = surplus
        else:
            del line.cells[POWER]


def _from_flows(tables: Tables, lines: list[Line]) -> Iterator[Line]:
    """An end has an appliance of its segment's flow. So has any node at which flow goes missing."""
    below, loaded = _below(lines), {_node(line) for line in lines if FLOW in line.cells or POWER in line.cells}
    for line in (each for each in lines if OWN_FLOW in each.cells and TO in each.cells and _node(each) not in loaded):
        if not (fed := below.get(_node(line))):
            if tables.figure(line, OWN_FLOW) != 0:
                line.cells[FLOW] = line.cells[OWN_FLOW]
                line.positions.setdefault(FLOW, line.positions[OWN_FLOW])
            continue
        # On an inner row, the kind only says what lies further on.
        line.cells.pop(KIND, None)
        flows = [tables.figure(each, OWN_FLOW) for each in (line, *fed)]
        if None not in flows and (surplus := round(2 * (flows[0] or 0) - sum(filter(None, flows)), 9)) > _ROUNDING_M3H:
            added = _appliance(line, {FLOW: surplus})
            _ask_kind(tables, added, SURPLUS.format(flow=surplus, node=excerpt(_node(line))), NO_APPLIANCE)
            if added.cells.get(KIND) in tables.choices_of(KIND):
                yield added


def _from_sums(tables: Tables, lines: list[Line]) -> Iterator[Line]:
    """Columns 2 and 3 count all that a segment feeds. What its branches do not account for is at its end."""
    loads: defaultdict[str, Loads] = defaultdict(dict)
    for line in lines:
        if load := _load(tables, line):
            count, flow = loads[_node(line)].get(load[0], (0, 0.0))
            loads[_node(line)][load[0]] = count + load[1], flow + load[2]
        for column in (KIND, LOAD, NODE):
            line.cells.pop(column, None)
    tables.raise_faults()
    below = _below(lines)
    for line in (each for each in lines if TO in each.cells):
        own, fed = loads[_node(line)], [loads[_node(each)] for each in below.get(_node(line), ())]
        for kind in dict.fromkeys([*own, *(kind for each in fed for kind in each)]):
            count, flow = own.get(kind, (0, 0.0))
            for further, their_flow in (each[kind] for each in fed if kind in each):
                count, flow = count - further, flow - their_flow
            if not 0 <= count <= _MAX_ALIKE or (flow <= 0 if count else abs(flow) > _ROUNDING_M3H):
                tables.add_faults([line.place(LOAD).fault("conflict", DO_NOT_ADD_UP)])
                continue
            if count > 1:
                tables.notes.append(SHARED_OUT.format(count=count, node=excerpt(_node(line)), flow=flow))
            yield from (_appliance(line, {KIND: kind, FLOW: round(flow / count, 9)}) for _ in range(count))


def _load(tables: Tables, line: Line) -> tuple[str, int, float] | None:
    """From `2 ΘΑ` or `ΘΑ: 2`. The printed form has a line for each kind, used or not."""
    counted = _COUNTED.fullmatch(as_text(line.cells.get(KIND, ""))[:200])
    assert counted
    count = int(counted[1] or counted[3] or 0)
    flow = tables.read(line, LOAD) if LOAD in line.cells else 0
    if not (count or flow):
        return None
    if counted[2]:
        line.cells[KIND] = counted[2]
    else:
        _ask_kind(tables, line, WHICH_KIND.format(node=excerpt(_node(line))))
    return (tables.read(line, KIND), count or 1, flow or 0.0) if KIND in line.cells else None


def _appliance(segment: Line, cells: dict[Column, Cell]) -> Line:
    named = {NETWORK: segment.cells[NETWORK]} if NETWORK in segment.cells else {}
    return Line(segment.sheet, segment.number, {**named, NODE: segment.cells[TO], **cells}, segment.positions)


def _ask_kind(tables: Tables, line: Line, cause: Text, further: dict[str, Text] | None = None) -> None:
    """`kind` answers for every node at once."""
    choices = {**tables.choices_of(KIND), **(further or {})}
    network = f"{excerpt(as_text(line.cells[NETWORK]))}/" if NETWORK in line.cells else ""
    key = f"kind:{network}{excerpt(_node(line))}"
    answer = tables.dialogue.answer(key, choices) is None and not further and tables.dialogue.answer("kind", choices)
    if answer := answer or tables.ask(key, "missing", cause, choices, line.place(KIND)):
        line.cells[KIND] = answer


def _take_factors(tables: Tables) -> None:
    reduced = next((line for line in tables.lines if FACTOR in line.cells and tables.figure(line, FACTOR) != 1), None)
    stated = any(plain(as_text(line.cells[FIELD])) in _SIMULTANEITY for line in tables.lines if FIELD in line.cells)
    if reduced and LOAD in reduced.positions and not stated and 0 < (tables.figure(reduced, FACTOR) or 0) < 1:
        tables.notes.append(FACTORS)
        tables.lines.append(Line(reduced.sheet, reduced.number, {FIELD: "simultaneity", VALUE: "table"}, {}))


_SIMULTANEITY = {plain("simultaneity"), plain(Text("Simultaneity").el)}
