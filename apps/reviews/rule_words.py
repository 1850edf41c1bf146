"""The parts of a rule set in words, for its page and for the list of changes."""

from typing import Any

from apps.engine.findings import VERDICTS
from apps.engine.inputs import Record
from apps.engine.rules import STANDINGS, Definition, Limit, RuleSet
from apps.engine.rules.additions import Example
from apps.engine.rules.table_faults import in_words
from apps.engine.rules.tables import AMOUNTS, OTHERWISE, Row, Table
from apps.engine.rules.validation import known_choices
from apps.engine.text import Text
from apps.sheets import columns_of

ALWAYS = Text("In every case")
PLUS = Text.same("{value} + {rate} × ({of} − {above})")
ELSE = Text("If no row holds")
YES, NO = Text("Yes"), Text("No")
_UNITS = {"months": Text("months")}


def unit_of(definition: Definition) -> Text:
    return _UNITS.get(definition.unit, Text.same(definition.unit))


def value_words(definition: Definition, value: float) -> Text:
    if definition.yes_no:
        return YES if value else NO
    return Text.same("{value} {unit}" if definition.unit else "{value}").format(value=value, unit=unit_of(definition))


def figure_words(definition: Definition, figure: Limit) -> Text:
    return _with_standing(value_words(definition, figure.value or 0), figure.standing)


def table_rows(rules: RuleSet, definition: Definition, table: Table) -> list[tuple[Text, Text]]:
    """The conditions and the value of each row."""
    known = known_choices(rules)
    rows = [
        (in_words(row.when.given, known) if row.when.given else ALWAYS, _row_value(definition, row))
        for row in table.rows
    ]
    return [*rows, (ELSE, OTHERWISE[table.otherwise])] if table.rows[-1].when.given else rows


def table_words(rules: RuleSet, definition: Definition, table: Table) -> Text:
    rows = [Text.join(list(row), " → ") for row in table_rows(rules, definition, table)]
    return Text.join([*rows, STANDINGS[table.standing]], "\n")


def entry_words(entry: Record, without: tuple[str, ...] = ("source",)) -> Text:
    """Each field that is given, after its label."""
    if isinstance(entry, Example):
        return VERDICTS[entry.verdict]
    lines = []
    for column in columns_of(type(entry)):
        value = getattr(entry, column.key, None)
        if column.key not in without and value not in (None, "", ()):
            words = Text.join([_word(each, column.choices) for each in (value if column.many else [value])], " · ")
            lines.append(Text.same("{label}: {words} {unit}").format(label=column.label, words=words, unit=column.unit))
    lines += [
        Text.same("DN{dn}: {outer} × {wall} mm, {kg} kg/m").format(
            dn=each.nominal, outer=each.outer_mm, wall=each.wall_mm, kg=each.kg_m
        )
        for each in getattr(entry, "sizes", ())
    ]
    when = getattr(entry, "when", None)
    return Text.join([*lines, *([in_words(when.given)] if when and when.given else [])], "\n")


def _word(value: Any, choices: Any) -> Text:
    if isinstance(value, bool):
        return YES if value else NO
    word: Text = choices.get(value) or Text.same("{value}").format(value=value)
    return word


def _row_value(definition: Definition, row: Row) -> Text:
    value = value_words(definition, row.value)
    if row.plus is None:
        return value
    return PLUS.format(value=value, rate=row.plus.rate, of=AMOUNTS[row.plus.of], above=row.plus.above)


def _with_standing(words: Text, standing: str) -> Text:
    return Text.same("{words} ({standing})").format(words=words, standing=STANDINGS[standing].lower())
