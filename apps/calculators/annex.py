"""What a project's saved calculations add to its report and its bill of materials."""

from collections.abc import Iterator, Sequence

from apps.drawing.plot import plot_svg
from apps.engine.calculators import Outcome, Step, Table
from apps.engine.calculators.outcome import write_formula, write_value
from apps.engine.money import Line, safety_valve
from apps.engine.text import Language, Text
from apps.projects.models import Project
from apps.projects.report import blocks
from apps.projects.report.blocks import Block, Cell, Column, Row, Section

from .givens import givens
from .markup import with_scripts
from .models import SavedRun
from .wording import INPUT, REMARKS, RESULTS, SOURCES, WORKING, for_print, numeric_columns, ranked_remarks

METHOD = Text("Method: {method}. {reason}")
SET_AT = Text("{valve}, set at {set} barg")
_VALUE_COLUMNS = (Column(Text("Quantity", context="calculators"), 6), Column(Text("Value"), 3, "num"), Column("", 1.3))


def stamp(project: Project) -> str:
    return " ".join(f"{pk}@{saved}" for pk, saved in project.saved_runs.values_list("pk", "updated_at"))


def sections(project: Project, language: Language) -> list[Section]:
    return [_section(run, language) for run in project.saved_runs.all()]


def chosen_valves(project: Project) -> list[Line]:
    chosen = project.saved_runs.exclude(valve="").values_list("valve", "valve_count", "inputs")
    return [safety_valve(SET_AT.format(valve=valve, set=inputs["set_barg"]), count) for valve, count, inputs in chosen]


def _section(run: SavedRun, language: Language) -> Section:
    title = Text.join([run.definition.title, *([Text.same(run.title)] if run.title else [])], ": ")
    return Section(title, list(_blocks(run, for_print(run.outcome), language)))


def _blocks(run: SavedRun, outcome: Outcome, language: Language) -> Iterator[Block]:
    if outcome.verdict:
        yield blocks.Note("pass" if outcome.verdict.ok else "fail", outcome.verdict.message)
    yield blocks.Paragraph(METHOD.format(method=outcome.method, reason=outcome.reason))
    for remark in ranked_remarks(outcome):
        tone, label = REMARKS[remark.kind]
        yield blocks.Note(tone, remark.message, label)
    given = givens(run.definition, run.inputs)
    yield blocks.Heading(INPUT)
    rows: list[Row] = [
        [_marked(line.label[language]), line.value, line.unit] if line.value else [Cell(line.label, "group", span=3)]
        for line in given.lines
    ]
    yield blocks.Table(_VALUE_COLUMNS, rows)
    yield from _tables(given.tables, language)
    yield blocks.Heading(RESULTS)
    rows = [
        [_marked(figure.label[language]), Cell(figure.written(language), "strong" if figure.main else ""), figure.unit]
        for figure in outcome.figures
        if figure.value is not None
    ]
    yield blocks.Table(_VALUE_COLUMNS, rows)
    yield from (blocks.Figure(plot_svg(plot, language), plot.title) for plot in outcome.plots)
    yield from _tables(outcome.tables, language)
    yield blocks.Heading(WORKING)
    columns = (Column(_VALUE_COLUMNS[0].heading, 3), Column(Text("Formula"), 6), Column(Text("Value"), 2, "num"))
    yield blocks.Table(columns, list(_working(outcome.steps, language)))
    if run.definition.sources:
        yield blocks.Paragraph(Text.join([SOURCES, Text.join(list(run.definition.sources), " ")], ": "), small=True)


def _tables(tables: Sequence[Table], language: Language) -> Iterator[Block]:
    for table in (table for table in tables if table.rows):
        rows = [[write_value(value, language) for value in row] for row in table.rows]
        widths = [min(max(12, *map(len, cells)), 40) for cells in zip(*rows, strict=True)]
        columns = [
            Column(column.label, width, "num" if numeric else "", column.unit)
            for column, width, numeric in zip(table.columns, widths, numeric_columns(table), strict=True)
        ]
        yield blocks.Heading(table.title)
        yield blocks.Table(columns, rows)


def _working(steps: Sequence[Step], language: Language) -> Iterator[Row]:
    part = None
    for step in steps:
        if step.part and step.part != part:
            yield [Cell(step.part, "group", span=3)]
        part = step.part
        equation = " = ".join(dict.fromkeys(filter(None, (step.symbol, step.formula, step.numbers))))
        value = f"{write_value(step.value, language)} {step.unit}"
        yield [_marked(step.label[language]), _marked(write_formula(equation, language)), value]


def _marked(words: str) -> Cell:
    return Cell(svg=with_scripts(words))
