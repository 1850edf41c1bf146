"""A calculated study as a workbook: the summary, the findings, and each network's two standard sheets."""

from collections.abc import Iterator
from dataclasses import replace

from apps.engine import Result, standard_sheets
from apps.engine.findings import SEVERITIES, VERDICTS
from apps.engine.results import NetworkResult
from apps.engine.rules import regulation_of
from apps.engine.text import Language, Text

from ..columns import Column
from ..sheet import Sheet, Total, Value
from ..workbook_writer import write_workbook
from .layout import NETWORK

SUMMARY = Text("Summary", context="report")
FINDINGS = Text("Findings")
VERDICT = Text("Verdict: {verdict}. Rule set: {rules}.")
SHEET_NAME = Text("{network}. Sheet {sheet}")
OVER = Text("over the limit")

_SUMMARY_COLUMNS = (
    Column("number", Text("No.")),
    NETWORK,
    Column("copies", Text("Identical units")),
    Column("worst_node", Text("Worst path ends at")),
    Column("worst_dp_mbar", Text("Pressure drop"), "mbar", decimals=3),
    Column("limit_mbar", Text("Limit"), "mbar"),
    Column("pipe_volume_m3", Text("Volume of the pipes"), "m³", decimals=5),
    Column("verdict", Text("Verdict")),
)
_FINDING_COLUMNS = (
    NETWORK,
    Column("severity", Text("State")),
    Column("message", Text("Finding")),
    Column("remedy", Text("How to fix it")),
    Column("rule", Text("Rule")),
)
_CHECK_COLUMNS = (Column("limit", Text("Limit of (17)"), "mbar"), Column("check", Text("Check")))
_SEGMENTS_ACROSS = 250


def results_workbook(result: Result, language: Language) -> bytes:
    sheets = [_summary(result), _findings(result, language)]
    for number, network in enumerate(result.networks, 1):
        sheets += [_sheet_1(network, number), *_sheet_2(result, network, number)]
    return write_workbook(sheets, language)


def _summary(result: Result) -> Sheet:
    rows: list[list[Value]] = [
        [
            *(number, each.name, each.network.copies, each.worst_node, each.worst_dp_mbar, each.known_limit_mbar),
            *(each.hydraulics.pipe_volume_m3, VERDICTS[each.verdict]),
        ]
        for number, each in enumerate(result.networks, 1)
    ]
    title = Text.same(result.study.name) if result.study.name else SUMMARY
    verdict = VERDICT.format(
        verdict=VERDICTS[result.verdict], rules=regulation_of(result.study.rules_in_force, short=True)
    )
    return Sheet(SUMMARY, _SUMMARY_COLUMNS, rows, title, [verdict])


def _findings(result: Result, language: Language) -> Sheet:
    rows: list[list[Value]] = [
        [network.name, SEVERITIES[finding.severity], finding.message(language), finding.advice(language), finding.rule]
        for network in result.networks
        for finding in network.findings
    ]
    return Sheet(FINDINGS, _FINDING_COLUMNS, rows)


def _sheet_1(network: NetworkResult, number: int) -> Sheet:
    standard = standard_sheets.sheet_1(network)
    columns = [
        replace(column, label=Text.same("({number}) {label}").format(number=position, label=column.label))
        for position, column in enumerate(_columns(standard), 1)
    ]
    rows: list[list[Value]] = [
        [*(cell.value for cell in row), row[-1].limit, OVER if any(cell.broken for cell in row) else None]
        for row in standard.rows
    ]
    name, notes = SHEET_NAME.format(network=number, sheet=1), [Text.same(network.name), *standard.head]
    return Sheet(name, [*columns, *_CHECK_COLUMNS], rows, standard.title, notes)


def _sheet_2(result: Result, network: NetworkResult, number: int) -> Iterator[Sheet]:
    """A worksheet has only so many columns, so a very long network goes on over several."""
    standard = standard_sheets.sheet_2(result.study, network)
    columns, fixed = _columns(standard), len(standard.columns) - len(network.segments)
    values = [[cell.value for cell in row] for row in standard.rows]
    for start in range(fixed, len(columns), _SEGMENTS_ACROSS):
        part = slice(start, start + _SEGMENTS_ACROSS)
        *body, sums = ([*row[:fixed], *row[part]] for row in values)
        name, shown = SHEET_NAME.format(network=number, sheet=2), [*columns[:fixed], *columns[part]]
        yield Sheet(name, shown, [*body, Total(sums)], standard.title, [Text.same(network.name)])


def _columns(standard: standard_sheets.Sheet) -> list[Column]:
    return [
        Column(str(position), column.heading, column.unit, decimals=_decimals(cells))
        for position, (column, *cells) in enumerate(zip(standard.columns, *standard.rows, strict=True))
    ]


def _decimals(cells: list[standard_sheets.Cell]) -> int | None:
    """A column with plain counts in it shows each figure as it is."""
    numbers = [cell.decimals for cell in cells if cell.is_number]
    return None if None in numbers else max((each for each in numbers if each is not None), default=None)
