"""A rule set in words, and how one differs from another."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from apps.engine.rules import BASELINE, Definition, Limit, Procedure, RuleSet, Stage
from apps.engine.rules.additions import ADDITIONS
from apps.engine.rules.tables import Table
from apps.engine.study.facts import description_of
from apps.engine.text import Text
from apps.web.language import say

from .comparison import NOTHING
from .rule_words import entry_words, figure_words, table_words

PROCEDURE = Text("Pressure tests for supplies above {above} and up to {up_to} mbar")
STAGE = Text(
    "{name}: {pressure} mbar, settling {settling} min, duration {duration} min, allowed drop {drop} mbar{gauge}."
)
GAUGE = Text(", on a gauge that shows {step} mbar")
UNCONFIRMED = Text(" (unconfirmed)")
TABLE = Text("{title} (table)")
EXAMPLES = Text("Example studies")


@dataclass(frozen=True)
class RuleChange:
    label: Text
    before: Text
    after: Text
    source: str


def rule_changes(old: RuleSet, new: RuleSet) -> Iterator[RuleChange]:
    """Of all but the name."""
    for field in ("title", "citation", "extends"):
        before, after = getattr(old, field), getattr(new, field)
        if before != after:
            words = (Text.same(each) if each else NOTHING for each in (before, after))
            yield RuleChange(description_of(RuleSet, field).label, next(words), next(words), "")
    yield from _limit_changes(old, new)
    yield from _procedure_changes(old, new)
    for part, addition in ADDITIONS.items():
        yield from _entry_changes(addition.title, getattr(old, part), getattr(new, part))
    yield from _entry_changes(EXAMPLES, *({each.name: each for each in rules.examples} for rules in (old, new)))


def _limit_changes(old: RuleSet, new: RuleSet) -> Iterator[RuleChange]:
    for key, definition in BASELINE.items():
        before, after = old.figure(key), new.figure(key)
        if before != after:
            words = _figure(definition, before), _figure(definition, after)
            yield RuleChange(definition.title, *words, say(after.source) if after else "")
        was, now = (rules.tables.get(definition.table_name) for rules in (old, new))
        if was != now:
            words = _table(old, definition, was), _table(new, definition, now)
            yield RuleChange(TABLE.format(title=definition.title), *words, now.source if now else "")


def _entry_changes(title: Text, old: dict[str, Any], new: dict[str, Any]) -> Iterator[RuleChange]:
    for code in old | new:
        was, now = old.get(code), new.get(code)
        if was != now:
            before, after = (entry_words(each) if each else NOTHING for each in (was, now))
            yield RuleChange(Text.join([title, Text.same(code)], ": "), before, after, getattr(now, "source", ""))


def _procedure_changes(old: RuleSet, new: RuleSet) -> Iterator[RuleChange]:
    earlier, later = ({title_of(each): each for each in rules.procedures} for rules in (old, new))
    for title in earlier | later:
        was, now = earlier.get(title), later.get(title)
        if was != now:
            yield RuleChange(title, _tests(was), _tests(now), now.source if now else "")


def title_of(procedure: Procedure) -> Text:
    return PROCEDURE.format(above=procedure.above_mbar, up_to=procedure.up_to_mbar)


def tests_of(procedure: Procedure) -> list[Text]:
    return [_stage(name, getattr(procedure, name)) for name in ("strength", "tightness")]


def _tests(procedure: Procedure | None) -> Text:
    return Text.join(tests_of(procedure), " ") if procedure else NOTHING


def _stage(name: str, stage: Stage) -> Text:
    return STAGE.format(
        name=description_of(Procedure, name).label,
        pressure=stage.pressure_mbar,
        settling=stage.settling_min,
        duration=stage.duration_min,
        drop=stage.allowed_drop_mbar,
        gauge=GAUGE.format(step=stage.resolution_mbar) if stage.resolution_mbar else "",
    )


def _figure(definition: Definition, figure: Limit | None) -> Text:
    if figure is None:
        return NOTHING
    return Text.join([figure_words(definition, figure), *([] if figure.confirmed else [UNCONFIRMED])], "")


def _table(rules: RuleSet, definition: Definition, table: Table | None) -> Text:
    return table_words(rules, definition, table) if table else NOTHING
