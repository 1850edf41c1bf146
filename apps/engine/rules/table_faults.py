"""What is wrong with a rule set's tables, and what is doubtful, by table and row."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from apps.engine.inputs import Fault, Path, did_you_mean
from apps.engine.inputs.faults import excerpt, write_path
from apps.engine.inputs.reader import UNKNOWN_CHOICE
from apps.engine.inputs.records import description_of
from apps.engine.rounding import Beside
from apps.engine.text import Text

from .baseline import BASELINE, table_definition
from .conditions import Range, When
from .coverage import Span, coverage_of
from .definition import Definition
from .tables import Row, Table

Known = Mapping[str, Mapping[str, Text]]
"""For the conditions `pipe` and `kind`, the codes that exist under a rule set, with their labels."""

OUT_OF_RANGE = Text("It is {value}, but must lie between {least} and {most}.")
UNKNOWN_TABLE = Text("There is no limit “{value}” that can be a table.{hint}")
NOT_HERE = Text("This limit cannot depend on “{name}”. It can depend on: {conditions}.")
EMPTY_RANGE = Text("No value lies in this range. Give a lower bound, an upper one, or both in order.")
NOT_A_FLUE_TYPE = Text("“{value}” is no flue type. Write one such as C13, or its start, such as B or C1.")
YES_OR_NO = Text("This must be 1 for yes or 0 for no.")
GAP = Text("No row holds for: {case}. The check stays open there.")
DEAD_ROW = Text("This row is never reached: the rows above it take all of its cases.")
INTRICATE = Text("The table has too many combinations to be searched for gaps. A case with no row stays open.")
TABLE, ROW = Text("Table “{name}”"), Text("row {number}")

_FLUE_TYPE = re.compile(r"[ABC]([1-9]([1-9])?)?(x|AS|BS|CS|P|D)?")
_BOUND_WORDS = {
    "above": Text("above {bound}"),
    "at_least": Text("from {bound}"),
    "up_to": Text("up to {bound}"),
    "below": Text("below {bound}"),
}
_HIGHEST = {"supply_mbar": 1000.0, "nominal": 600.0}


def table_faults(tables: Mapping[str, Table], known: Known) -> Iterator[Fault]:
    for name, table in tables.items():
        definition = table_definition(name)
        if definition is None:
            hint = did_you_mean(name, [each.table_name for each in BASELINE.values() if each.conditions])
            cause = UNKNOWN_TABLE.format(value=excerpt(name), hint=hint)
            yield Fault("unknown-table", ("tables", excerpt(name)), cause)
            continue
        for index, row in enumerate(table.rows):
            path = ("tables", name, "rows", index)
            yield from condition_faults(row.when, definition.conditions, known, (*path, "when"))
            yield from _value_faults(row, definition, path)


def table_doubts(tables: Mapping[str, Table], known: Known) -> Iterator[Fault]:
    """Gaps and dead rows. They are shown to whoever edits or loads the rule set, and refuse nothing."""
    for name, table in tables.items():
        coverage = coverage_of(table, {condition: list(codes) for condition, codes in known.items()})
        if not coverage.complete:
            yield placed(Fault("intricate", ("tables", name), INTRICATE))
        for gap in coverage.gaps if table.otherwise == "open" else ():
            yield placed(Fault("gap", ("tables", name), GAP.format(case=in_words(gap, known))))
        yield from (placed(Fault("dead-row", ("tables", name, "rows", at), DEAD_ROW)) for at in coverage.dead_rows)


def condition_faults(when: When, allowed: tuple[str, ...], known: Known, path: Path) -> Iterator[Fault]:
    for name, condition in when.given.items():
        if name not in allowed:
            yield Fault("unknown-condition", (*path, name), NOT_HERE.format(name=name, conditions=", ".join(allowed)))
        elif isinstance(condition, Range):
            if _is_empty(condition):
                yield Fault("empty-range", (*path, name), EMPTY_RANGE)
        elif name == "flue_type":
            for choice in (each for each in condition if not _FLUE_TYPE.fullmatch(each)):
                yield Fault("unknown-choice", (*path, name), NOT_A_FLUE_TYPE.format(value=choice))
        elif name in known:
            for choice in (each for each in condition if each not in known[name]):
                cause = UNKNOWN_CHOICE.format(value=choice, hint=did_you_mean(choice, known[name]))
                yield Fault("unknown-choice", (*path, name), cause)


def range_fault(value: float, definition: Definition, path: Path) -> Iterator[Fault]:
    if not definition.least <= value <= definition.most:
        nearest = min(max(value, definition.least), definition.most)
        cause = OUT_OF_RANGE.format(value=Beside(value, nearest), least=definition.least, most=definition.most)
        yield Fault("out-of-range", path, cause)


def placed(fault: Fault) -> Fault:
    """Names the table and counts its rows from 1, as the editor does."""
    if fault.path[:1] != ("tables",) or len(fault.path) < 2:
        return fault
    words, rest = [TABLE.format(name=fault.path[1])], fault.path[2:]
    if len(rest) > 1 and rest[0] == "rows" and isinstance(rest[1], int):
        words, rest = [*words, ROW.format(number=rest[1] + 1)], rest[2:]
    return replace(fault, place=Text.join([*words, *([Text.same(write_path(rest))] if rest else [])]))


def in_words(conditions: Mapping[str, Span], known: Known | None = None) -> Text:
    return Text.join([_in_words(name, span, known or {}) for name, span in conditions.items()], "; ")


def _in_words(name: str, span: Span, known: Known) -> Text:
    about = description_of(When, name)
    if isinstance(span, Range):
        bounds = [(words, getattr(span, field)) for field, words in _BOUND_WORDS.items()]
        parts = [words.format(bound=bound) for words, bound in bounds if bound is not None]
        return Text.join([about.label, *parts, Text.same(about.unit)], " ")
    labels = known.get(name, about.choices)
    return Text.join([about.label, Text.join([labels.get(each) or Text.same(each) for each in span])], ": ")


def _is_empty(span: Range) -> bool:
    bounds = span.bounds
    return not bounds or not any(value in span for value in _samples(bounds))


def _samples(bounds: list[float]) -> list[float]:
    return [0.0, *bounds, max(bounds) + 1, *((low + high) / 2 for low in bounds for high in bounds)]


def _value_faults(row: Row, definition: Definition, path: Path) -> Iterator[Fault]:
    if definition.yes_no and (row.plus or row.value not in (0, 1)):
        yield Fault("out-of-range", (*path, "value"), YES_OR_NO)
    elif row.plus is None:
        yield from range_fault(row.value, definition, (*path, "value"))
    elif row.plus.of not in definition.conditions:
        cause = NOT_HERE.format(name=row.plus.of, conditions=", ".join(definition.conditions))
        yield Fault("unknown-condition", (*path, "plus", "of"), cause)
    elif row.plus.rate < 0 and _ends(row)[1] is None:
        # It would fall without end.
        yield from range_fault(row.value_at(1e9), definition, (*path, "plus", "rate"))
    else:
        # The value is linear, so its ends decide. It may start below the least, as 0 + 5 % of the supply does.
        low, high = _ends(row)
        start, end = row.value_at(low), row.value_at(low + 1 if high is None else high)
        worst = start if start < 0 or start > definition.most or (start < definition.least and low) else end
        yield from range_fault(worst, definition, (*path, "value"))


def _ends(row: Row) -> tuple[float, float | None]:
    """Of the amounts for which a row with a rate holds."""
    assert row.plus
    span = getattr(row.when, row.plus.of) or Range()
    highs = [each for each in (span.up_to, span.below, _HIGHEST.get(row.plus.of)) if each is not None]
    return max(span.above or 0.0, span.at_least or 0.0), min(highs, default=None)
