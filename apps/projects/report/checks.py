"""Each rule's outcome in a network. `stated` are those that the description says are met."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from apps.engine import Result, Study
from apps.engine.installation import SUBJECTS, Check
from apps.engine.installation.findings import label_of_fact, name_places, several_nodes
from apps.engine.installation.flues import has_wall_terminal
from apps.engine.installation.room_rulebook import FLUELESS, OUTDOORS
from apps.engine.installation.rulebook import VENT
from apps.engine.results import NetworkResult
from apps.engine.rules.installation_figures import CLEARANCES
from apps.engine.study import Appliance
from apps.engine.text import Text

from .blocks import Block, Cell, Column, Heading, Paragraph, Row, Section, Table, Words, joined, number
from .hydraulic_checks import DEMANDS as DEMANDS
from .hydraulic_checks import hydraulic_rows
from .naming import ALL, both, by_network, gravity, state_cell, tags

COLUMNS = (
    Column(Text("Subject"), 20),
    Column(Text("Requirement"), 84),
    Column(Text("In the study"), 13.5, "num"),
    Column(Text("Outcome"), 14),
)
FINDING_COLUMNS = (Column(Text("Kind"), 13), Column(Text("Remark"), 55), Column(Text("Remedy"), 32))
HYDRAULICS = Text("Hydraulics")
AT = Text("{demand} Node {where}.")
AT_SEVERAL = Text("{demand} Nodes {where}.")
IN_SEGMENT = Text("{demand} Segment {where}.")
IN_ROOM = Text("{demand} Room “{where}”.")
TERMINAL_KEY = Text(
    "The letters are those of the façade in the technical description. –: not on this façade. ?: not given."
)
SEE_COMMON = Text("The checks that are the same in several networks have a chapter of their own.")
SEE_DESCRIPTION = Text("Rules that are met and have no figure are left out where the description states them.")
MARKS = {"borrowed": "†", "own": "‡"}
MARKS_KEY = Text(
    "† Borrowed from another country's rules or another type of appliance. ‡ A precaution with no source. "
    "Neither comes from Greek law."
)
_MOST_FOLDED = 12

Line = tuple[Words | Cell, ...]
"""A check's subject, demand, figure and outcome."""


def common_rows(result: Result, stated: Collection[str] = ()) -> dict[Line, list[int]]:
    """Checks that read the same in several networks, with those networks."""
    lines = by_network(result, lambda each: _lines(each, stated))
    return {line: where for line, where in lines.items() if len(where) > 1}


def common_checks(result: Result, common: dict[Line, list[int]], stated: Collection[str] = ()) -> Iterator[Section]:
    if common:
        order: list[object] = list(SUBJECTS.values())
        lines = [(*line, ALL if len(where) == len(result.networks) else tags(where)) for line, where in common.items()]
        rows = _folded(sorted(lines, key=lambda line: order.index(line[0])))
        table = Table([*COLUMNS, Column(Text("Networks"), 12)], rows)
        yield Section(
            Text("Checks common to several networks"), [table, *_notes(lines, *([SEE_DESCRIPTION] if stated else []))]
        )


def _notes(lines: Iterable[Line], *more: Text) -> Iterator[Block]:
    demands = (each.en for _, each, *_ in lines if isinstance(each, Text))
    marked = any(mark in demand for demand in demands for mark in MARKS.values())
    if notes := [*([MARKS_KEY] if marked else []), *more]:
        yield Paragraph(joined(notes, " "), small=True)


def _lines(result: NetworkResult, stated: Collection[str]) -> Iterator[Line]:
    return ((label, *row) for subject, label in SUBJECTS.items() for row in _rule_rows(result, subject, stated))


def _folded(lines: list[Line]) -> list[Row]:
    """Within a subject, demands that are met and have no figure share a row."""
    met = state_cell("pass")
    alike: dict[Line, list[list[Words]]] = {}
    for subject, demand, *rest in lines:
        folds = rest[0] == "" and rest[1] == met
        demands = alike.setdefault((subject, "" if folds else demand, *rest), [[]])
        if len(demands[-1]) == _MOST_FOLDED:
            demands.append([])
        demands[-1].append(demand.words if isinstance(demand, Cell) else demand)
    rows: list[Row] = []
    last: object = None
    for (subject, _, *rest), demands in alike.items():
        for each in demands:
            rows.append(["" if subject == last else subject, joined(each, " "), *rest])
            last = subject
    return rows


def checks(
    study: Study,
    result: NetworkResult,
    common: Collection[Line] = (),
    *,
    remarks: bool = True,
    stated: Collection[str] = (),
) -> Iterator[Block]:
    yield Heading(Text("Checks"))
    own = [line for line in _lines(result, stated) if line not in common]
    yield Table(COLUMNS, _folded([*((HYDRAULICS, *row) for row in hydraulic_rows(result)), *own]))
    yield from _notes(own, *([SEE_COMMON] if common else [SEE_DESCRIPTION] if stated else []))
    yield from _terminals(study, result)
    if remarks and result.findings:
        rows: list[Row] = [
            [state_cell(each.severity), both(each.message), both(each.advice)]
            for each in sorted(result.findings, key=lambda finding: gravity(finding.severity))
        ]
        yield Heading(Text("Remarks"))
        yield Table(FINDING_COLUMNS, rows)


def _rule_rows(result: NetworkResult, subject: str, stated: Collection[str]) -> Iterator[Row]:
    """Appliances with the same outcome share a row."""
    alike: dict[tuple[Text, Words, str, str], list[Check]] = {}
    for check in result.inspection.checks:
        if check.rule.subject == subject and not _said_elsewhere(check, stated):
            room = check.room.name if check.room else ""
            alike.setdefault((_demand(check), _given(result, check), check.state, room), []).append(check)
    for (demand, given, state, room), same in alike.items():
        appliances = sorted(index for check in same for index in check.appliances)
        where = name_places(result.network, appliances, same[0].segments)
        wording = AT_SEVERAL if several_nodes(result.network, appliances) else AT if appliances else IN_SEGMENT
        if room:
            wording, where = IN_ROOM, room
        placed = wording.format(demand=demand, where=where) if where else demand
        yield [placed, given, state_cell(state)]


def _said_elsewhere(check: Check, stated: Collection[str]) -> bool:
    """A caution is among the remarks, a terminal has its own table, and the description says what needs nothing."""
    if check.state == "pass" and check.value is None and check.rule.code in stated:
        return True
    outdoors = check.rule.code == VENT.code and check.state == "pass" and check.value is None and check.fact
    exempt = outdoors or check.rule.code in (OUTDOORS.code, FLUELESS.code)
    return bool(exempt or check.state == "warning" or check.fact.startswith("terminal_m"))


def _demand(check: Check) -> Text:
    if check.rule.force == "doubt":
        is_blank = check.state == "open" and not check.is_unchecked
        return joined([label_of_fact(check.fact), "."], "") if is_blank else check.demand
    mark = MARKS.get(check.standing) if check.confirmed else None  # An unconfirmed limit says so itself.
    return joined([check.demand, mark], "") if mark else check.demand


def _given(result: NetworkResult, check: Check) -> Words:
    if check.state == "pass" and check.rule.code == VENT.code and check.value is None:
        return result.network.appliances[check.appliances[0]].flue_type or ""
    return check.given or ""


def _terminals(study: Study, result: NetworkResult) -> Iterator[Block]:
    appliances = {at: each for at, each in enumerate(result.network.appliances) if has_wall_terminal(each)}
    if not appliances:
        return
    limits = {
        (at, letter): (found := study.rules_in_force.limit(f"terminal.{letter}", survey.case)) and found.value
        for survey in result.inspection.of_appliances
        for at in filter(appliances.__contains__, survey.appliances)
        for letter in CLEARANCES
    }
    # Where a table gives the appliances different limits, each stands by its distance.
    shared = {letter: len({limits[at, letter] for at in appliances}) == 1 for letter in CLEARANCES}
    first = next(iter(appliances))
    columns = [
        Column(letter, 1, "mid", _least(limits[first, letter]) if same else "") for letter, same in shared.items()
    ]

    def cell(at: int, letter: str) -> Cell:
        given = _distance(appliances[at], letter, (at, f"terminal_m.{letter}") in broken)
        return given if shared[letter] else replace(given, words=joined([given.words, _least(limits[at, letter])], " "))

    errors = (check for check in result.inspection.checks if check.state == "error")
    broken = {(at, check.fact) for check in errors for at in check.appliances}
    rows: list[Row] = [[each.node, *(cell(at, letter) for letter in CLEARANCES)] for at, each in appliances.items()]
    yield Heading(Text("Distances of the flue terminals, in m"))
    yield Table([Column(Text("Node"), 2), *columns], rows, "sheet")
    yield Paragraph(TERMINAL_KEY, small=True)


def _least(limit: float | None) -> Text:
    return joined(["≥", "?" if limit is None else number(limit)], " ")


def _distance(appliance: Appliance, letter: str, broken: bool) -> Cell:
    placement = appliance.placement
    distances: dict = placement.terminal_m if placement else {}
    if letter not in distances:
        return Cell("–") if placement and letter in placement.terminal_absent else Cell("?", "open")
    if broken:
        return Cell(joined(["✗", number(distances[letter])], " "), "fail")
    return Cell(number(distances[letter]))
